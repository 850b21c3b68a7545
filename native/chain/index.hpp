// Sets of positions as bits, and an index that finds a permutation's entries in a rectangle.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "support/words.hpp"

namespace permrank {

// The least of from … until-1 whose bit is set in word_at(i), or else `until` or more.
template <class WordAt>
int first_bit(int from, int until, WordAt word_at) {
    if (from >= until) return until;
    int at = from >> 6;
    Word word = word_at(at) & ~Word{0} << (from & 63);
    while (!word) {
        if (64 * ++at >= until) return until;
        word = word_at(at);
    }
    return 64 * at + lowest_bit(word);
}

// The greatest such, or else something less than `from`.
template <class WordAt>
int last_bit(int from, int until, WordAt word_at) {
    if (from >= until) return from - 1;
    int at = (until - 1) >> 6;
    Word word = word_at(at) & ~Word{0} >> (-until & 63);
    while (!word) {
        if (64 * at-- <= from) return from - 1;
        word = word_at(at);
    }
    return 64 * at + highest_bit(word);
}

// Some of the gaps 0 … n. Gap x lies just before position x.
class Gaps {
public:
    void fill(int n) {
        words_.assign(n / 64 + 1, ~Word{0});
        words_.back() >>= 63 - n % 64;
    }

    int first(int from, int until) const {
        return first_bit(from, until, [&](int at) { return words_[at]; });
    }
    int last(int from, int until) const {
        return last_bit(from, until, [&](int at) { return words_[at]; });
    }

    void remove(int first, int last) {
        Word mask = ~Word{0} << (first & 63);
        for (int at = first >> 6; at < last >> 6; ++at, mask = ~Word{0}) words_[at] &= ~mask;
        words_[last >> 6] &= ~(mask & ~Word{0} >> (~last & 63));
    }

    bool empty() const {
        return std::all_of(words_.begin(), words_.end(), [](Word word) { return !word; });
    }

    size_t size() const {
        size_t total = 0;
        for (const Word word : words_) total += __builtin_popcountll(word);
        return total;
    }

    int operator[](size_t index) const {
        int gap = first(0, 64 * int(words_.size()));
        while (index--) gap = first(gap + 1, 64 * int(words_.size()));
        return gap;
    }

private:
    std::vector<Word> words_;
};

// The positions from … until-1, and the values low … high-1.
struct Rectangle {
    int from, until, low, high;
};

class Index {
    auto inside(const Rectangle& in) const {
        const Word *lesser = row(in.low), *greater = row(in.high);
        return [=](int at) { return greater[at] & ~lesser[at]; };
    }

public:
    using Value = std::int16_t;

    void set(const std::vector<Value>& perm) {
        const size_t n = perm.size();
        blocks_ = n / 256 + 1;
        below_.resize((n + 1) * blocks_ / 2 + 1);
        inverse_.resize(n);
        for (size_t i = 0; i < n; ++i) inverse_[perm[i]] = Value(i);
        size_t block = 0;
        for (; block + 1 < blocks_; block += 2) set_blocks<2>(block);
        if (block < blocks_) set_blocks<1>(block);
    }

    // The position of the first entry in it, or -1.
    int first(const Rectangle& in) const {
        const int at = first_bit(in.from, in.until, inside(in));
        return at < in.until ? at : -1;
    }
    int last(const Rectangle& in) const {
        const int at = last_bit(in.from, in.until, inside(in));
        return at >= in.from ? at : -1;
    }

private:
    static constexpr size_t kBlock = 4;
    using Block = Word __attribute__((vector_size(8 * kBlock), aligned(8)));
    struct alignas(64) Line {  // To write whole lines of the cache saves a tenth of a move at length 1,000.
        Block blocks[2];
    };

    size_t blocks_ = 0;  // In a row.
    std::vector<Value> inverse_;
    std::vector<Line> below_;  // For each value, a row with the positions of the lesser ones.

    const Word* row(size_t value) const {
        return reinterpret_cast<const Word*>(below_.data()) + value * blocks_ * kBlock;
    }

    // For each of a block's positions, just its bit. The last is blank.
    alignas(64) static inline const auto kOnly = [] {
        std::array<std::array<Word, kBlock>, 64 * kBlock + 1> only{};
        for (unsigned at = 0; at < 64 * kBlock; ++at) only[at][at / 64] = bit(at % 64);
        return only;
    }();

    template <size_t kCount>
    void set_blocks(size_t first) {
        const size_t stride = blocks_ * kBlock;
        Word* out = reinterpret_cast<Word*>(below_.data()) + first * kBlock;
        Block seen[kCount]{}, only;
        __builtin_memcpy(out, seen, sizeof seen);
        for (const Value position : inverse_) {
            out += stride;
            for (size_t i = 0; i < kCount; ++i) {
                __builtin_memcpy(&only, &kOnly[std::min(position - 64 * kBlock * (first + i), 64 * kBlock)],
                                 sizeof only);
                seen[i] |= only;
                __builtin_memcpy(out + i * kBlock, &seen[i], sizeof only);
            }
        }
    }
};

}  // namespace permrank
