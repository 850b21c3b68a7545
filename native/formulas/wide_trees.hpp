// Members of Av(231) whose ranks may take several words. Long subtrees are split at their roots, by
// the formula in subtrees.hpp, until every part is short.
#pragma once

#include <utility>

#include "formulas/ladder.hpp"
#include "formulas/subtrees.hpp"
#include "support/division.hpp"

namespace permrank {

// Each rank has as many words as c(size), and each member has the values from `base` on.
class WideTrees {
public:
    void unrank(size_t size, Entry base, const Word* ranks, size_t count, Entry* rows) const {
        Subtrees::Part parts[Subtrees::kBlock];
        Task tasks[kLongestCatalan / kShort + 1];  // Long subtrees that do not overlap.
        size_t waiting = 0, open = 0;
        const auto add = [&](size_t length, Entry least, const Word* rank, Entry* out) {
            if (length > kShort) {
                Task& task = tasks[open++];
                task.size = length;
                task.base = least;
                task.out = out;
                if (rank != task.rank) std::copy_n(rank, catalan(length).size(), task.rank);
                return;
            }
            parts[waiting] = {*rank, Entry(length), least, out};
            waiting += length > 0;
            if (waiting < Subtrees::kBlock) return;
            trees_.unrank(parts, waiting);
            waiting = 0;
        };
        const size_t width = catalan(size).size();
        for (size_t row = 0; row < count; ++row) {
            add(size, base, ranks + row * width, rows + row * size);
            while (open) {
                Task& task = tasks[--open];
                const Entry least = task.base;
                Entry* const out = task.out;
                Word lower_rank[kCatalanWords + 1];
                size_t lower = lower_rank[0] = 0;
                with_width(catalan(task.size).size(), [&](auto words) {
                    lower = take_split(task.size, task.rank, words);
                    if (lower > 1) divisor(task.size - 1 - lower).reduce(task.rank, words, lower_rank);
                });
                const size_t higher = task.size - 1 - lower;
                *out = Entry(least + lower);
                add(higher, *out + 1, task.rank, out + 1 + lower);
                add(lower, least, lower_rank, out + 1);
            }
        }
        trees_.unrank(parts, waiting);
    }

    // False for a non-member. The entries must be different.
    bool rank(size_t size, Entry base, const Entry* perm, Word* rank) const {
        struct Node {
            Entry at, base, size;
        };
        // Each long subtree adds its two sides, so a node comes before its children, and the children
        // of the nodes come in the same order as the nodes.
        Node nodes[2 * kLongestCatalan];
        size_t count = 1;
        nodes[0] = {0, base, Entry(size)};
        for (size_t i = 0; i < count; ++i) {
            const Node node = nodes[i];
            if (node.size <= kShort) continue;
            const Entry lower = perm[node.at] - node.base;
            if (lower >= node.size) return false;
            nodes[count++] = {node.at + 1, node.base, lower};
            nodes[count++] = {node.at + 1 + lower, node.base + lower + 1, node.size - 1 - lower};
        }
        // So, backwards, their ranks pass through a queue. It holds subtrees that do not overlap, from
        // two depths.
        constexpr size_t kQueue = 128;
        static_assert(kQueue > 4 * (kLongestCatalan / kShort));
        Word queue[kQueue][kCatalanWords + 1];
        for (size_t i = count, child = count; i--;) {
            const Node node = nodes[i];
            Word* const sum = queue[i % kQueue];
            if (node.size <= kShort) {
                if (!trees_.rank(node.size, node.base, perm + node.at, *sum)) return false;
                continue;
            }
            child -= 2;
            join(nodes[child].size, queue[child % kQueue], nodes[child + 1].size, queue[(child + 1) % kQueue],
                 sum);
        }
        std::copy_n(queue[0], catalan(size).size(), rank);
        return true;
    }

private:
    static constexpr size_t kShort = Subtrees::kWordLength;

    struct Task {
        size_t size;
        Entry base;
        Entry* out;
        Word rank[kCatalanWords + 1];
    };

    const Subtrees& trees_ = Subtrees::tables();

    // Rung k counts the members whose first entry is less than k.
    static const Ladder& splits(size_t size) {
        static SharedRows<Ladder, kLongestLadder> ladders;
        return ladders.get(size, [](size_t s) {
            Ladder ladder(catalan(s), s);
            Natural members;
            for (size_t k = 0; k + 1 < s; ++k) {
                with_first(s, k, members);
                ladder.add(members.words.data(), members.size());
            }
            return ladder;
        });
    }

    // Gives the first entry of the member with this rank, and leaves its rank among those that have it.
    template <class Width>
    static size_t take_split(size_t size, Word* rank, Width words) {
        return size <= kLongestLadder ? splits(size).take(rank, words) : search_split(size, rank);
    }

    // With no ladder, the first entries are tried from the nearer end, where most members are.
    __attribute__((noinline)) static size_t search_split(size_t size, Word* rank) {
        const size_t width = catalan(size).size();
        Natural rest(rank, width), members;
        mirror_rank(rank, catalan(size).words.data(), width);
        const bool is_high = Natural(rank, width) < rest;
        if (is_high) rest.assign(rank, width);
        size_t light = 0;
        for (; !(rest < with_first(size, light, members)); ++light) rest.subtract(members);
        rest.write(rank, width);
        if (!is_high) return light;
        members.words.resize(width);
        mirror_rank(rank, members.words.data(), width);
        return size - 1 - light;
    }

    // Adds the members whose first entry is less than `first`.
    static void add_split(size_t size, size_t first, Word* rank) {
        const size_t width = catalan(size).size();
        if (size <= kLongestLadder) return void(add_words(rank, splits(size).rung(first), width));
        Natural nearer, members;
        for (size_t k = 0; k < std::min(first, size - first); ++k) nearer.add(with_first(size, k, members));
        nearer.words.resize(width);
        if (first <= size - first) return void(add_words(rank, nearer.words.data(), width));
        add_words(rank, catalan(size).words.data(), width);
        subtract_words(rank, nearer.words.data(), width);
    }

    // The number of members with this first entry.
    static const Natural& with_first(size_t size, size_t first, Natural& members) {
        members.assign(0);
        members.add_product(catalan(first), catalan(size - 1 - first));
        return members;
    }

    static const LongDivisor& divisor(size_t size) {
        static SharedRows<LongDivisor, kLongestCatalan> divisors;
        return divisors.get(size, [](size_t s) { return LongDivisor(catalan(s)); });
    }

    // The rank of a long tree from those of its sides. `sum` has a word to spare.
    static void join(size_t lower, const Word* lower_rank, size_t higher, const Word* higher_rank,
                     Word* sum) {
        const size_t size = lower + 1 + higher;
        const Natural& scale = catalan(higher);
        const size_t length = scale.size(), steps = catalan(lower).size();
        std::fill_n(sum, catalan(size).size() + 1, 0);
        std::copy_n(higher_rank, length, sum);
        for (size_t i = 0; i < steps; ++i)
            sum[i + length] = add_multiple(sum + i, scale.words.data(), length, lower_rank[i]);
        add_split(size, lower, sum);
    }
};

}  // namespace permrank
