// Samples and ranks from the table of a pushdown automaton.
//
// A sample chooses each move, and the exit and length of each call, by the table's counts. A rank keeps, for
// each open call, the completions after each exit.
#pragma once

#include <map>

#include "contract/kernel.hpp"
#include "pushdown/pair_table.hpp"

namespace permrank {

// The slots of the permutation itself, of which a node sees only those that no call has hidden.
class RealSlots {
public:
    void enter(const SlotSet& hidden) {
        ++depth_;
        size_t slot = 0;
        for (Entry& by : hidden_by_)
            if (!by && hidden[slot++]) by = depth_;
    }

    void leave() {
        std::replace(hidden_by_.begin(), hidden_by_.end(), depth_, Entry{0});
        --depth_;
    }

    Entry real_letter(Entry letter) const {
        size_t real = 0;
        for (size_t skipped = 0; hidden_by_[real] || skipped < letter / 4; ++real)
            skipped += !hidden_by_[real];
        return Entry(4 * real + letter % 4);
    }

    void move(Entry real_letter) {
        if (real_letter % 4 == 0) hidden_by_.erase(hidden_by_.begin() + real_letter / 4);
        if (real_letter % 4 == 3) hidden_by_.insert(hidden_by_.begin() + real_letter / 4, 0);
    }

private:
    std::vector<Entry> hidden_by_{0};  // The depth of the call, or 0.
    Entry depth_ = 0;
};

// Chooses each move, and the exit and length of each call, by the number of runs that have them.
class PairSampler : public Kernel {
public:
    explicit PairSampler(const PairTable& table)
        : Kernel(table.graph.n), table_(table), graph_(table.graph) {}

    bool has_sampler() const override { return true; }
    bool is_slow() const override { return n > 50; }

    void sample(Random& random, Entry* perm) const override {
        RealSlots slots;
        Natural rest, term;
        Entry* letters = perm;
        std::vector<Task> tasks{{graph_.whole, int(n)}};
        while (!tasks.empty()) {
            const Task task = tasks.back();
            tasks.pop_back();
            if (task.length < 0) slots.leave();
            if (task.length <= 0) continue;
            const Digits count = table_.runs(task.pair, task.length);
            term.assign(count.words, count.size);
            rest.words.resize(count.size);
            random.below(term, rest.words.data());
            rest.trim();
            if (graph_.equations[task.pair].height) {
                slots.enter(graph_.nodes[graph_.pairs[task.pair].node].fusion.hidden);
                choose_call(task, rest, term, tasks);
            } else {
                *letters = slots.real_letter(choose_move(task, rest, term, tasks));
                slots.move(*letters++);
            }
        }
        from_insertion_word(perm, n);
    }

private:
    // A run to be chosen, or with a negative length the end of a call.
    struct Task {
        Entry pair;
        int length;
    };

    const PairTable& table_;
    const PairGraph& graph_;

    // Whether the rest falls in a term. If not, it moves past it.
    static bool falls_in(Natural& rest, const Natural& term) {
        if (rest < term) return true;
        rest.subtract(term);
        return false;
    }

    Entry choose_move(Task task, Natural& rest, Natural& term, std::vector<Task>& tasks) const {
        for (size_t at = graph_.equations[task.pair].first_term;; ++at) {
            const Digits count = table_.runs(graph_.terms[at].rest, task.length - 1);
            term.assign(count.words, count.size);
            if (!falls_in(rest, term)) continue;
            tasks.push_back({graph_.terms[at].rest, task.length - 1});
            return graph_.terms[at].first;
        }
    }

    // Very short and very long calls are the likeliest, so lengths are tried from both ends.
    void choose_call(Task task, Natural& rest, Natural& term, std::vector<Task>& tasks) const {
        const PairGraph::Equation& equation = graph_.equations[task.pair];
        Accumulator product;
        for (int tried = 0;; ++tried) {
            const int inner = tried % 2 ? task.length - tried / 2 : 1 + tried / 2;
            for (size_t at = equation.first_term; at < equation.end_term; ++at) {
                const auto [first, after] = graph_.terms[at];
                product.add(table_.runs(first, inner), table_.runs(after, task.length - inner));
                product.move_to(term);
                if (!falls_in(rest, term)) continue;
                tasks.insert(tasks.end(), {{after, task.length - inner}, {0, -1}, {first, inner}});
                return;
            }
        }
    }
};

// Follows a member's letters. For each open call it keeps the completions after each exit.
class PairWalk {
public:
    explicit PairWalk(const PairTable& table)
        : table_(table), graph_(table.graph), left_(graph_.n), node_(graph_.root) {
        frames_.push_back({PairGraph::kNone, {{graph_.finished, {1}}}});
    }

    // Offers the moves in order to take(letter, completions), until it returns true. False if it never does.
    template <class Take>
    bool step(Take take) {
        settle();
        if (node_ == PairGraph::kNone) return false;
        const Node& node = graph_.nodes[node_];
        for (size_t i = 0; i < node.next.size(); ++i) {
            const Entry letter = slots_.real_letter(node.letters[i]);
            count_completions(node.next[i], left_ - 1, count_);
            if (!take(letter, count_)) continue;
            slots_.move(letter);
            node_ = node.next[i];
            --left_;
            return true;
        }
        return false;
    }

private:
    using Node = PairGraph::Node;

    struct Frame {
        Entry caller;
        std::map<Entry, std::vector<Natural>> after;  // By exit, and then by the entries left.
    };

    const PairTable& table_;
    const PairGraph& graph_;
    size_t left_;
    Entry node_;
    RealSlots slots_;
    std::vector<Frame> frames_;
    Accumulator sum_;
    Natural count_;
    Pulse pulse_;

    void count_completions(Entry node, size_t left, Natural& count) {
        for (size_t i = 0; node != PairGraph::kNone && i < graph_.nodes[node].pairs.size(); ++i) {
            const Entry pair = graph_.nodes[node].pairs[i];
            const std::vector<Natural>& after = frames_.back().after.at(graph_.pairs[pair].exit);
            for (size_t then = 0; then <= left && then < after.size(); ++then)
                sum_.add(table_.runs(pair, left - then), digits_of(after[then]));
            pulse_.beat(16 * left);
        }
        sum_.move_to(count);
    }

    // Makes calls and lifts exits until the node makes plain moves.
    void settle() {
        while (node_ != PairGraph::kNone && graph_.nodes[node_].kind != Node::kPlain) {
            if (graph_.nodes[node_].kind == Node::kCall) {
                enter();
            } else {
                leave();
            }
        }
    }

    void enter() {
        const Node& node = graph_.nodes[node_];
        Frame frame{node_, {}};
        for (size_t i = 0; i < node.next.size(); ++i) {
            const Entry inner = graph_.nodes[node.callee].pairs[i];
            std::vector<Natural>& after = frame.after[graph_.pairs[inner].exit];
            after.resize(std::max(int(left_) + 1 - graph_.equations[inner].shortest, 0));
            for (size_t left = 0; left < after.size(); ++left)
                count_completions(node.next[i], left, after[left]);
        }
        frames_.push_back(std::move(frame));
        slots_.enter(node.fusion.hidden);
        node_ = node.callee;
    }

    void leave() {
        const Node& caller = graph_.nodes.at(frames_.back().caller);
        size_t i = 0;
        while (graph_.pairs[graph_.nodes[caller.callee].pairs[i]].exit != node_) ++i;
        frames_.pop_back();
        slots_.leave();
        node_ = caller.next[i];
    }
};

// Ranks in the order of insertion words.
class PairKernel : public Kernel {
public:
    explicit PairKernel(const PairTable& table) : Kernel(table.graph.n), table_(table) {
        set_size(table.size(n));
    }

    bool is_slow() const override { return true; }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        for (size_t row = 0; row < count; ++row, rows += n) {
            Natural rest(ranks + row * rank_words(), rank_words());
            PairWalk walk(table_);
            for (size_t at = 0; at < n; ++at)
                walk.step([&](Entry letter, const Natural& completions) {
                    rows[at] = letter;
                    if (rest < completions) return true;
                    rest.subtract(completions);
                    return false;
                });
            from_insertion_word(rows, n);
        }
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        std::vector<Entry> letters(n);
        for (size_t row = 0; row < count; ++row, rows += n) {
            to_insertion_word(rows, n, letters.data());
            Natural rank;
            PairWalk walk(table_);
            for (const Entry wanted : letters) {
                const auto take = [&](Entry letter, const Natural& completions) {
                    if (letter < wanted) rank.add(completions);
                    return letter == wanted && completions.size();
                };
                if (!walk.step(take)) return row;
            }
            rank.words.resize(rank_words());
            std::copy(rank.words.begin(), rank.words.end(), ranks + row * rank_words());
        }
        return count;
    }

private:
    const PairTable& table_;
};

}  // namespace permrank
