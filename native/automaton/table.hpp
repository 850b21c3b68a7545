// The automaton for one length with each state's number of completions. A move is a Lehmer digit.
#pragma once

#include "automaton/rules.hpp"
#include "automaton/state_set.hpp"
#include "kernels/lehmer.hpp"

namespace permrank {

class Table {
public:
    // With `every_length`, each level also gets the empty prefix of that length.
    // `moves` counts the moves tried so far, for another thread to watch.
    Table(const Rules& rules, size_t n, bool every_length, size_t max_memory, size_t threads,
          std::atomic<size_t>& moves)
        : n_(n), budget_(max_memory) {
        levels_.reserve(n + 1);
        for (size_t m = 0; m <= n; ++m) levels_.emplace_back(budget_);
        std::unique_ptr<StateSet> above;
        for (size_t m = n + 1; m--;) {
            auto states = std::make_unique<StateSet>(budget_);
            if (above) expand(rules, m + 1, *above, *states, threads, moves);
            if (m == n || every_length) {
                Threats start;
                std::string key;
                rules.start(m, start);
                levels_[m].start = states->insert(rules.pack(start, m, key));
            }
            states->close();
            levels_[m].states = states->size();
            levels_[m].start = states->number(levels_[m].start);
            if (above) renumber(levels_[m + 1].moves, *states, threads);
            above = std::move(states);
        }
        above.reset();
        levels_[0].counts.assign(levels_[0].states + 1, 1);
        levels_[0].counts[0] = 0;
        for (size_t m = 1; m <= n; ++m) add_up(m, threads);
    }

    size_t length() const { return n_; }
    size_t peak_memory() const { return budget_.peak(); }

    size_t states() const {
        size_t total = 0;
        for (const Level& level : levels_) total += level.states;
        return total;
    }

    size_t moves() const {
        size_t total = 0;
        for (size_t m = 0; m <= n_; ++m) total += m * levels_[m].states;
        return total;
    }

    Natural count(size_t length) const {
        const Level& level = levels_.at(length);
        return {level.count(level.start), level.words};
    }

    Entry start() const { return levels_[n_].start; }

    // Where a move from a state with m values leads, or 0 if that has no completion.
    Entry live_move(Entry state, size_t m, size_t digit) const {
        const Entry next = levels_[m].from(state, m)[digit];
        const Word* count = levels_[m - 1].count(next);
        return std::any_of(count, count + levels_[m - 1].words, [](Word word) { return word; }) ? next : 0;
    }

    // When the size fits a word, so does every count on the way. Rows advance together, one level
    // at a time, so that their cache misses overlap.
    void unrank(const Word* ranks, size_t count, Entry* rows) const {
        Word rest[Kernel::kBlock];
        Entry state[Kernel::kBlock];
        std::copy_n(ranks, count, rest);
        std::fill_n(state, count, levels_[n_].start);
        for (size_t m = n_; m; --m)
            for (size_t row = 0; row < count; ++row) {
                const Level& below = levels_[m - 1];
                const Entry* moves = levels_[m].from(state[row], m);
                Entry digit = 0;
                for (Word skip; rest[row] >= (skip = *below.count(moves[digit])); ++digit) rest[row] -= skip;
                rows[row * n_ + n_ - m] = digit;
                __builtin_prefetch(below.from(state[row] = moves[digit], m - 1));
            }
        for (size_t row = 0; row < count; ++row) from_lehmer(rows + row * n_, n_);
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const {
        std::vector<Entry> digits(count * n_);
        Entry state[Kernel::kBlock];
        for (size_t row = 0; row < count; ++row) to_lehmer(rows + row * n_, n_, digits.data() + row * n_);
        std::fill_n(ranks, count, 0);
        std::fill_n(state, count, levels_[n_].start);
        for (size_t m = n_; m; --m)
            for (size_t row = 0; row < count; ++row) {
                const Level& below = levels_[m - 1];
                const Entry *moves = levels_[m].from(state[row], m), digit = digits[row * n_ + n_ - m];
                Word skipped = 0;
                for (size_t i = 0; i < digit; ++i) skipped += *below.count(moves[i]);
                ranks[row] += skipped;
                __builtin_prefetch(below.from(state[row] = moves[digit], m - 1));
            }
        return std::find(state, state + count, 0) - state;
    }

    void unrank(Natural rank, Entry* perm) const {
        if (!(rank < count(n_))) throw std::out_of_range("the rank is out of range");
        Natural skip;
        for (size_t m = n_, state = levels_[n_].start; m; --m) {
            const Level& below = levels_[m - 1];
            const Entry* moves = levels_[m].from(state, m);
            Entry& digit = perm[n_ - m] = 0;
            for (; skip.assign(below.count(moves[digit]), below.words), !(rank < skip); ++digit)
                rank.subtract(skip);
            state = moves[digit];
        }
        from_lehmer(perm, n_);
    }

    Natural rank(const Entry* member) const {
        std::vector<Entry> digits(n_);
        to_lehmer(member, n_, digits.data());
        Natural rank, skip;
        for (size_t m = n_, state = levels_[n_].start; m; --m) {
            const Level& below = levels_[m - 1];
            const Entry *moves = levels_[m].from(state, m), digit = digits[n_ - m];
            for (size_t i = 0; i < digit; ++i)
                skip.assign(below.count(moves[i]), below.words), rank.add(skip);
            state = moves[digit];
        }
        return rank;
    }

private:
    // The states with m values left. State 0 stands for every doomed prefix.
    struct Level {
        size_t states = 0, words = 1;
        Entry start = 0;
        Counted<Entry> moves;  // m for each state.
        Counted<Word> counts;  // `words` for each state.

        explicit Level(Budget& budget) : moves(budget), counts(budget) {}

        const Entry* from(size_t state, size_t m) const { return moves.data() + state * m; }
        const Word* count(size_t state) const { return counts.data() + state * words; }
    };

    const size_t n_;
    Budget budget_;
    std::vector<Level> levels_;

    void expand(const Rules& rules, size_t m, const StateSet& states, StateSet& below, size_t threads,
                std::atomic<size_t>& tried) {
        Counted<Entry>& moves = levels_[m].moves;
        moves.resize((states.size() + 1) * m);
        parallel_for(states.size(), 1024 / m + 1, threads, [&](size_t begin, size_t end) {
            Threats state, next;
            Pulse pulse;
            std::string key;
            for (size_t number = begin + 1; number <= end; ++number) {
                rules.unpack(states.key(number), m, state);
                for (size_t value = 0; value < m; ++value) {
                    if (fastest([&] { return rules.place(state, Bound(value), next); }))
                        moves[number * m + value] = below.insert(rules.pack(next, m - 1, key));
                    pulse.beat(16 * state.size() * state.size());
                }
            }
            tried += (end - begin) * m;
        });
    }

    static void renumber(Counted<Entry>& moves, const StateSet& states, size_t threads) {
        parallel_for(moves.size(), 1 << 18, threads, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) moves[i] = states.number(moves[i]);
        });
    }

    void add_up(size_t m, size_t threads) {
        Level& level = levels_[m];
        const Level& below = levels_[m - 1];
        Word top = 0;
        for (size_t state = 1; state <= below.states; ++state)
            top = std::max(top, below.count(state)[below.words - 1]);
        level.words = below.words + (top >= ~Word{0} / m);
        level.counts.resize((level.states + 1) * level.words);
        parallel_for(level.states + 1, (1 << 16) / m + 1, threads, [&](size_t begin, size_t end) {
            for (size_t state = begin; state < end; ++state) {
                const Entry* moves = level.from(state, m);
                DoubleWord sum = 0;
                for (size_t i = 0; i < level.words; ++i, sum >>= 64) {
                    if (i < below.words)
                        for (size_t digit = 0; digit < m; ++digit) sum += below.count(moves[digit])[i];
                    level.counts[state * level.words + i] = Word(sum);
                }
            }
        });
    }
};

}  // namespace permrank
