// Lex ranks, one position at a time, from the counts of members with each prefix.
//
// Upwards, the values 1, 2, … are placed in turn, and the slots are intervals of empty positions. Fix π(1) …
// π(t). When the value v is placed, a fixed position is empty exactly if its value is v or more, so the
// number j of intervals of empty fixed positions is known, and those intervals lie in the first j slots.
//
// - If v is π(p), its slot and `below` are determined, and so is `above` unless p = t.
// - Otherwise v lies past t. Its slot is j or later or, if position t is empty, slot j − 1 with `below`
//   true.
//
// A member with that prefix meets these conditions. Conversely, a path that meets them puts nothing else
// among the fixed entries, and closes each gap between them just when the prefix does. So the paths that
// remain count the members with the prefix, and a rank is the sum of such counts over the lesser choices for
// each entry.
//
// To choose π(t+1), one pass goes up the values while position t+1 is empty, and one comes down while it is
// filled. Their product at v counts the members with π(t+1) = v, for every v at once. A rank therefore walks
// the graph n times, which is polynomial whenever the graph is. Downwards is the same on the complement.
#pragma once

#include "contract/kernel.hpp"
#include "graph/prefix_counter.hpp"

namespace permrank {

// The table, which need hold only the sizes, is of the inverse class.
class LexKernel : public Kernel {
public:
    explicit LexKernel(const Table& table) : Kernel(table.graph.n), graph_(table.graph) {
        set_size(table.size(n));
    }

    bool is_slow() const override { return true; }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        PrefixCounter counter(graph_);
        for (size_t row = 0; row < count; ++row, rows += n) {
            Natural rest(ranks + row * rank_words(), rank_words());
            for (size_t at = 0; at < n; ++at) {
                const std::vector<Natural>& counts = counter.count(rows, at, n);
                for (rows[at] = 0; !(rest < counts.at(rows[at])); ++rows[at]) rest.subtract(counts[rows[at]]);
            }
        }
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        PrefixCounter counter(graph_);
        for (size_t row = 0; row < count; ++row, rows += n) {
            if (!is_member(rows)) return row;
            Natural rank;
            for (size_t at = 0; at < n; ++at) {
                if (*std::min_element(rows + at, rows + n) == rows[at]) continue;
                for (const Natural& passed : counter.count(rows, at, rows[at])) rank.add(passed);
            }
            rank.words.resize(rank_words());
            std::copy(rank.words.begin(), rank.words.end(), ranks + row * rank_words());
        }
        return count;
    }

private:
    const Graph& graph_;

    bool is_member(const Entry* perm) const {
        std::vector<Entry> inverse(n), letters(n);
        for (size_t at = 0; at < n; ++at) inverse[perm[at]] = Entry(at);
        to_insertion_word(inverse.data(), n, letters.data());
        Entry state = graph_.start(n);
        for (size_t value = 0; value < n; ++value)
            state = graph_.moves(n - value, state).target_of(letters[value]);
        return state;
    }
};

}  // namespace permrank
