// Ranks of short members of Av(231). A member of length s is a first entry k, then a member of
// length k on the lower values, then one of length s-1-k on the higher values. Its rank is
//     sum(c(i) c(s-1-i) for i < k) + rank(lower) c(s-1-k) + rank(higher).
#pragma once

#include <cstring>

#include "support/natural.hpp"

namespace permrank {

class Subtrees {
public:
    static constexpr size_t kWordLength = 36;  // The longest whose ranks fit a word.
    static constexpr size_t kLongest = 256;
    static constexpr size_t kBlock = 64;

    static const Subtrees& tables() {
        static const Subtrees instance;
        return instance;
    }

    const Natural& catalan(size_t size) const { return catalan_[size]; }

    // Up to kBlock members on the values from `base` on. All pending subtrees wait in one queue,
    // so no branch depends on the shape of a tree.
    void unrank(size_t size, Entry base, const Word* ranks, size_t count, Entry* rows) const {
        struct Task {
            Word rank;
            std::uint16_t at, size, low;
        };
        Task splits[kBlock * kWordLength], leaves[kBlock * (kWordLength + 1) + 1];
        std::uint8_t bytes[kBlock * kWordLength + 8];
        size_t split_count = 0, leaf_count = 0;
        const auto push = [&](Word rank, size_t at, size_t length, size_t low) {
            splits[split_count] =
                leaves[leaf_count] = {rank, std::uint16_t(at), std::uint16_t(length), std::uint16_t(low)};
            split_count += length > kLeaf;
            leaf_count += length - 1 < kLeaf;
        };
        std::memset(bytes, 0, count * size + 8);
        for (size_t row = 0; row < count; ++row) push(ranks[row], row * size, size, 0);
        for (size_t next = 0; next < split_count; ++next) {
            auto [rank, at, length, low] = splits[next];
            const Word* before = before_[length];
            size_t k = guide_[length][rank >> guide_shift_[length]];
            k += rank >= before[k + 1];
            while (rank >= before[k + 1]) ++k;
            rank -= before[k];
            bytes[at] = std::uint8_t(low + k);
            push(divisor_[length - 1 - k].divide(rank), at + 1, k, low);
            push(rank, at + 1 + k, length - 1 - k, low + k + 1);
        }
        for (size_t next = 0; next < leaf_count; ++next) {
            const auto [rank, at, length, low] = leaves[next];
            Word window;
            std::memcpy(&window, bytes + at, 8);
            window |= leaves_[first_leaf_[length] + rank] + ones_[length] * low;
            std::memcpy(bytes + at, &window, 8);
        }
        for (size_t i = 0; i < count * size; ++i) rows[i] = base + bytes[i];
    }

    // False for a non-member. The unused values form intervals, and the next entry of a member
    // lies in the lowest. An interval's weight counts the ways to fill those above it.
    bool rank(size_t size, Entry base, const Entry* perm, Word& rank) const {
        Word weight[kWordLength + 1], used = bit(size), sum = 0;  // Weights go by upper end.
        weight[size] = 1;
        for (size_t i = 0; i < size; ++i) {
            const size_t value = perm[i] - base, low = lowest_bit(~used);
            const size_t high = lowest_bit(used & (used + 1));
            if (value >= high) return false;
            sum += before_[high - low][value - low] * weight[high];
            weight[value] = weight[high] * divisor_[high - 1 - value].value;
            used |= bit(value);
        }
        rank = sum;
        return true;
    }

    // The same for lengths up to kLongest.
    void unrank(size_t size, Entry base, Natural rank, Entry* perm) const {
        if (size <= kWordLength) {
            const Word word = rank.low();
            return unrank(size, base, &word, 1, perm);
        }
        // The terms are symmetric and heaviest at both ends, so count from the nearer end.
        Natural mirror = catalan_[size], term;
        mirror.subtract(rank);
        mirror.subtract(1);
        const bool mirrored = mirror < rank;
        if (mirrored) std::swap(rank, mirror);
        size_t k = 0;
        for (;; ++k) {
            term.words.clear();
            term.add_product(catalan_[k], catalan_[size - 1 - k]);
            if (rank < term) break;
            rank.subtract(term);
        }
        if (mirrored) {
            term.subtract(rank);
            term.subtract(1);
            std::swap(rank, term);
            k = size - 1 - k;
        }
        *perm = Entry(base + k);
        if (k) unrank(k, base, rank.reduce(catalan_[size - 1 - k]), perm + 1);
        unrank(size - 1 - k, Entry(base + k + 1), std::move(rank), perm + 1 + k);
    }

    Natural rank(size_t size, Entry base, const Entry* member) const {
        Word word = 0;
        if (size <= kWordLength) return rank(size, base, member, word), word;
        const size_t k = *member - base, higher = size - 1 - k;
        Natural sum = rank(higher, Entry(base + k + 1), member + 1 + k), far;
        sum.add_product(rank(k, base, member + 1), catalan_[higher]);
        if (k > higher) sum.add(catalan_[size]);
        for (size_t i = 0; i < std::min(k, higher + 1); ++i)
            (k > higher ? far : sum).add_product(catalan_[i], catalan_[size - 1 - i]);
        sum.subtract(far);
        return sum;
    }

private:
    static constexpr size_t kLeaf = 8;  // Members this short are looked up, a byte for each entry.

    Natural catalan_[kLongest + 1];
    Divisor divisor_[kWordLength + 1];
    Word before_[kWordLength + 1][kWordLength + 1] = {};  // Members with a first entry below k.
    std::uint8_t guide_[kWordLength + 1][256] = {};       // A lower bound on k, by a rank's top bits.
    unsigned guide_shift_[kWordLength + 1] = {};
    std::vector<Word> leaves_{0};
    size_t first_leaf_[kLeaf + 1] = {};
    Word ones_[kLeaf + 1] = {};

    Subtrees() {
        catalan_[0] = 1;
        for (size_t s = 1; s <= kLongest; ++s) {
            catalan_[s] = catalan_[s - 1] * (4 * s - 2);
            catalan_[s].divide(s + 1);
        }
        for (size_t s = 1; s <= kWordLength; ++s) {
            divisor_[s] = Divisor(catalan_[s].low());
            for (size_t k = 0; k < s; ++k)
                before_[s][k + 1] = before_[s][k] + divisor_[k].value * divisor_[s - 1 - k].value;
            guide_shift_[s] = unsigned(std::max<size_t>(catalan_[s].bits(), 8) - 8);
            for (size_t top = 0, k = 0; top < 256; guide_[s][top++] = std::uint8_t(k))
                while (k + 1 < s && before_[s][k + 1] <= Word(top) << guide_shift_[s]) ++k;
        }
        for (size_t s = 1; s <= kLeaf; ++s) {
            ones_[s] = ones_[s - 1] << 8 | 1;
            first_leaf_[s] = leaves_.size();
            for (size_t k = 0; k < s; ++k)
                for (Word lower = 0; lower < divisor_[k].value; ++lower)
                    for (Word higher = 0; higher < divisor_[s - 1 - k].value; ++higher) {
                        const Word tail =
                            leaves_[first_leaf_[s - 1 - k] + higher] + ones_[s - 1 - k] * (k + 1);
                        leaves_.push_back(k | (leaves_[first_leaf_[k] + lower] | tail << 8 * k) << 8);
                    }
        }
    }
};

}  // namespace permrank
