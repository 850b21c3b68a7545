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

    // Up to kBlock members on the values from `base` on. The trees are split together, a depth at a time,
    // so no branch depends on their shapes. A member has at most four long subtrees at one depth.
    void unrank(size_t size, Entry base, const Word* ranks, size_t count, Entry* rows) const {
        struct Task {
            Word rank, place;
        };
        Task wave[kBlock * 8], splits[kBlock * 4 + 1], leaves[kBlock * (kWordLength + 1)];
        std::uint8_t bytes[kBlock * kWordLength + 8];
        std::memset(bytes, 0, count * size + 8);
        for (size_t row = 0; row < count; ++row) wave[row] = {ranks[row], place_of(row * size, 0, size)};
        Task* last_leaf = leaves;
        for (Task* end = wave + count; end != wave;) {
            Task* last_split = splits;
            for (const Task* task = wave; task != end; ++task) {
                const Task copy = *task;
                *last_split = *last_leaf = copy;
                // As comparisons, these two would be compiled to one unpredictable branch.
                last_split += ~Word{0} << (kLeaf + 1) >> copy.place % 64 & 1;
                last_leaf += (bit(kLeaf + 1) - 2) >> copy.place % 64 & 1;
            }
            end = wave;
            for (const Task* task = splits; task != last_split; ++task) {
                auto [rank, place] = *task;
                const size_t length = std::uint8_t(place);
                const Split* split = splits_[length] + guide_[length][rank >> guide_shift_[length]];
                split += rank >= split[1].before;
                while (rank >= split[1].before) ++split;
                rank -= split->before;
                const Word higher = place + split->to_higher;
                bytes[place >> 16] = std::uint8_t((higher >> 8) - 1);
                *end++ = {split->higher_count.divide(rank), place + split->to_lower};
                *end++ = {rank, higher};
            }
        }
        for (const Task* task = leaves; task != last_leaf; ++task) {
            const auto [rank, place] = *task;
            const size_t length = std::uint8_t(place);
            Word window;
            std::memcpy(&window, bytes + (place >> 16), 8);
            window |= leaves_[first_leaf_[length] + rank] + ones_[length] * std::uint8_t(place >> 8);
            std::memcpy(bytes + (place >> 16), &window, 8);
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
            const Split& split = splits_[high - low][value - low];
            sum += split.before * weight[high];
            weight[value] = weight[high] * split.higher_count.value;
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
        if (size <= kWordLength) {
            rank(size, base, member, word);
            return word;
        }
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

    // A subtree's position, least value and length in one word, so that one sum gives a child's.
    static Word place_of(size_t at, size_t low, size_t length) { return at << 16 | low << 8 | length; }

    struct Split {
        Word before = 0;  // The members with a lesser first entry.
        Divisor higher_count;
        std::int32_t to_lower = 0, to_higher = 0;
    };

    Natural catalan_[kLongest + 1];
    Split splits_[kWordLength + 1][kWordLength + 1];
    std::uint8_t guide_[kWordLength + 1][512] = {};  // A lower bound on k, by a rank's top bits.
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
            for (size_t k = 0; k < s; ++k) {
                Split& split = splits_[s][k];
                split.higher_count = Divisor(catalan_[s - 1 - k].low());
                split.to_lower = std::int32_t(place_of(1, 0, k) - s);
                split.to_higher = std::int32_t(place_of(1 + k, k + 1, s - 1 - k) - s);
                splits_[s][k + 1].before = split.before + catalan_[k].low() * split.higher_count.value;
            }
            guide_shift_[s] = unsigned(std::max<size_t>(catalan_[s].bits(), 9) - 9);
            for (size_t top = 0, k = 0; top < 512; ++top) {
                while (k + 1 < s && splits_[s][k + 1].before <= Word(top) << guide_shift_[s]) ++k;
                guide_[s][top] = std::uint8_t(k);
            }
        }
        for (size_t s = 1; s <= kLeaf; ++s) {
            ones_[s] = ones_[s - 1] << 8 | 1;
            first_leaf_[s] = leaves_.size();
            for (size_t k = 0; k < s; ++k)
                for (Word lower = 0; lower < catalan_[k].low(); ++lower)
                    for (Word higher = 0; higher < catalan_[s - 1 - k].low(); ++higher) {
                        const Word tail =
                            leaves_[first_leaf_[s - 1 - k] + higher] + ones_[s - 1 - k] * (k + 1);
                        leaves_.push_back(k | (leaves_[first_leaf_[k] + lower] | tail << 8 * k) << 8);
                    }
        }
    }
};

}  // namespace permrank
