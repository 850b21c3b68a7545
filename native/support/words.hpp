// The integer types and bit operations that every kernel uses.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/dispatch.hpp"

namespace permrank {

using std::size_t;
using Entry = std::uint32_t;  // One entry of a permutation of 0 … n-1.
using Word = std::uint64_t;
using DoubleWord = unsigned __int128;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "words are exchanged as little-endian bytes");

inline Word bit(unsigned index) { return Word{1} << index; }
inline unsigned lowest_bit(Word word) { return __builtin_ctzll(word); }
inline unsigned highest_bit(Word word) { return 63 ^ __builtin_clzll(word); }
inline Word high_product(Word a, Word b) { return Word(DoubleWord(a) * b >> 64); }

// `condition ? yes : no` by masks, for conditions that a branch predictor cannot learn.
template <class T>
T select(bool condition, T yes, T no) {
    return no ^ ((yes ^ no) & (T{0} - T(condition)));
}

// A divisor stored with its reciprocal, which makes a division two products.
struct Divisor {
    Word value = 1, reciprocal = ~Word{0};

    Divisor() = default;
    explicit Divisor(Word divisor) : value(divisor), reciprocal(~Word{0} / divisor) {}

    // Returns the quotient and leaves the remainder in `number`.
    Word divide(Word& number) const {
        const Word quotient = high_product(number, reciprocal);  // Exact, or one too small.
        number -= quotient * value;
        const bool short_by_one = number >= value;
        number -= select(short_by_one, value, Word{0});
        return quotient + short_by_one;
    }
};

}  // namespace permrank
