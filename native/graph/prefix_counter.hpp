// Lex order from the upward insertion automaton, which places the values 0, 1, … in turn and whose
// slots are gaps of empty positions. Fixing a prefix only restricts the letters at each step, so the
// members with that prefix are the paths that remain.
#pragma once

#include "contract/insertion_code.hpp"
#include "graph/table.hpp"

namespace permrank {

// Counts the members that go on from a prefix with each value, in one pass up the values while the
// next position is empty, and one pass down them once it is filled.
class PrefixCounter {
public:
    explicit PrefixCounter(const Graph& graph)
        : graph_(graph),
          n_(graph.n),
          steps_(n_ + 1),
          place_(n_),
          seen_(graph.distinct_states + 1),
          counts_(seen_.size()),
          next_counts_(seen_.size()) {}

    // For each unused value below `limit`, how many members have it at position `next`.
    const std::vector<Natural>& count(const Entry* prefix, size_t next, size_t limit) {
        plan(prefix, next);
        go_up(limit);
        come_down();
        return found_;
    }

private:
    struct Letters {
        size_t first = 0, end = 0;
    };

    // What may happen to one value.
    struct Step {
        Letters before, here, after;     // While the next position is empty, into it, and once it is filled.
        size_t most_before, most_after;  // The most slots that can still be filled.
        std::vector<Entry> filled;       // The states before this step in which that position is filled.
        std::vector<Entry> entered;      // The targets of the moves into it,
        std::vector<Word> ways;          // and the paths that reach each of those moves.
        size_t words;
    };

    // Numbers by state, all but a few of which are 0.
    struct Counts {
        size_t words = 1;
        std::vector<Word> values;  // At least `words` for every state.

        explicit Counts(size_t states) : values(states) {}

        Word* of(size_t state) { return &values[state * words]; }
    };

    static constexpr size_t kEveryLetter = 1 << 16, kUnused = ~Entry{0};

    const Graph& graph_;
    const size_t n_;
    std::vector<Step> steps_;
    std::vector<Entry> place_, reached_, next_reached_;
    std::vector<std::uint8_t> seen_;
    Counts counts_, next_counts_;
    std::vector<Natural> found_;
    Pulse pulse_;

    void plan(const Entry* prefix, size_t next) {
        std::fill(place_.begin(), place_.end(), kUnused);
        for (size_t at = 0; at < next; ++at) place_[prefix[at]] = Entry(at);
        size_t unused = n_ - next, gaps = next > 0;  // The gaps of empty positions within the prefix.
        for (size_t value = 0; value < n_; ++value) {
            const auto is_empty = [&](size_t at) { return at < next && prefix[at] >= value; };
            const bool joins = is_empty(next - 1);
            const size_t open = gaps - joins, at = place_[value];  // The slot of the next position.
            Step& step = steps_[value];
            step.most_before = open + unused;
            step.most_after = gaps + unused;
            if (at == kUnused) {
                step.before = {insertion_letter(open, true, false), kEveryLetter};
                step.here = {insertion_letter(open, joins, false), insertion_letter(open, joins, true) + 1};
                step.after = {insertion_letter(gaps, false, false), kEveryLetter};
                --unused;
                continue;
            }
            size_t slot = 0;
            for (size_t i = 0; i < at; ++i) slot += is_empty(i) && !is_empty(i + 1);
            const bool below = is_empty(at - 1), above = is_empty(at + 1);
            const size_t before = insertion_letter(slot, below, above || at + 1 == next);
            const size_t after = insertion_letter(slot, below, above);
            step.before = {before, before + 1};
            step.here = {};
            step.after = {after, after + 1};
            gaps += below + above - 1;
        }
        steps_[n_].most_before = 0;
        steps_[n_].most_after = 0;
    }

    template <class Visit>
    void each_move(size_t value, Entry state, Letters letters, Visit visit) {
        const Moves moves = graph_.moves(n_ - value, state);
        size_t move = moves.before(letters.first);
        for (; move < moves.size && moves.letters[move] < letters.end; ++move) visit(moves.targets[move]);
        pulse_.beat(8 + moves.size);
    }

    // Lists a state once, unless it has too many slots.
    void reach(Entry state, size_t most_slots, std::vector<Entry>& list) {
        if (seen_[state] || graph_.moves(0, state).least > most_slots) return;
        seen_[state] = true;
        list.push_back(state);
    }

    void unsee(const std::vector<Entry>& list) {
        for (const Entry state : list) seen_[state] = false;
    }

    // Makes room in next_counts_ for sums of up to 2^32 of the counts of these states.
    void widen(const std::vector<Entry>& states) {
        Word top = 0;
        for (const Entry state : states) top |= counts_.of(state)[counts_.words - 1];
        next_counts_.words = counts_.words + (top >> 32 != 0);
        next_counts_.values.resize(std::max(next_counts_.values.size(), seen_.size() * next_counts_.words));
    }

    void advance(const std::vector<Entry>& spent) {
        for (const Entry state : spent) std::fill_n(counts_.of(state), counts_.words, 0);
        std::swap(counts_, next_counts_);
    }

    void begin_with(Entry state) {
        counts_.words = 1;
        *counts_.of(state) = 1;
    }

    void go_up(size_t limit) {
        reached_.assign(1, graph_.start(n_));
        begin_with(reached_[0]);
        steps_[0].filled.clear();
        for (size_t value = 0; value < n_; ++value) {
            Step &step = steps_[value], &following = steps_[value + 1];
            step.words = counts_.words;
            step.entered.clear();
            step.ways.clear();
            following.filled.clear();
            for (const Entry state : reached_)
                each_move(value, state, step.here, [&](Entry target) {
                    reach(target, following.most_after, following.filled);
                    if (!seen_[target]) return;
                    step.entered.push_back(target);
                    step.ways.insert(step.ways.end(), counts_.of(state), counts_.of(state) + step.words);
                });
            for (const Entry state : step.filled)
                each_move(value, state, step.after,
                          [&](Entry target) { reach(target, following.most_after, following.filled); });
            unsee(following.filled);
            next_reached_.clear();
            if (value + 1 < limit) push_counts(value);
            advance(reached_);
            reached_.swap(next_reached_);
        }
    }

    void push_counts(size_t value) {
        widen(reached_);
        const size_t words = counts_.words, most = steps_[value + 1].most_before;
        for (const Entry state : reached_) {
            const Word* count = counts_.of(state);
            each_move(value, state, steps_[value].before, [&](Entry target) {
                reach(target, most, next_reached_);
                if (!seen_[target]) return;
                Word* sum = next_counts_.of(target);
                if (add_words(sum, count, words)) ++sum[words];
            });
        }
        unsee(next_reached_);
    }

    void come_down() {
        found_.resize(n_);
        for (const Entry finished : steps_[n_].filled) begin_with(finished);  // There is at most one.
        Natural ways, completions;
        for (size_t value = n_; value--;) {
            const Step& step = steps_[value];
            found_[value].assign(0);
            for (size_t i = 0; i < step.entered.size(); ++i) {
                ways.assign(&step.ways[i * step.words], step.words);
                completions.assign(counts_.of(step.entered[i]), counts_.words);
                found_[value].add_product(ways, completions);
            }
            widen(steps_[value + 1].filled);
            const size_t words = counts_.words;
            for (const Entry state : step.filled) {
                Word* sum = next_counts_.of(state);
                each_move(value, state, step.after, [&](Entry target) {
                    if (add_words(sum, counts_.of(target), words)) ++sum[words];
                });
            }
            advance(steps_[value + 1].filled);
        }
    }
};

}  // namespace permrank
