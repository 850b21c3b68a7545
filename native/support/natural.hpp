// Natural numbers of a few dozen words, with schoolbook arithmetic. Longer ones are left to
// gmpy2: linking GMP here would make installing depend on a system package.
#pragma once

#include <algorithm>
#include <type_traits>
#include <vector>

#include "support/words.hpp"

namespace permrank {

// The low word of a * b + addend + carry. The high word becomes the carry.
inline Word multiply_add(Word a, Word b, Word addend, Word& carry) {
    const DoubleWord product = DoubleWord(a) * b;
    Word low = Word(product), high = Word(product >> 64);
    high += __builtin_add_overflow(low, addend, &low);
    high += __builtin_add_overflow(low, carry, &low);
    carry = high;
    return low;
}

// sum[0 … size-1] += term[0 … size-1] * factor. Returns the carry.
inline Word add_multiple(Word* sum, const Word* term, size_t size, Word factor) {
    Word carry = 0;
    for (size_t i = 0; i < size; ++i) sum[i] = multiply_add(term[i], factor, sum[i], carry);
    return carry;
}

// rest[0 … size-1] -= term[0 … size-1] * factor. Returns the borrow.
inline Word subtract_multiple(Word* rest, const Word* term, size_t size, Word factor) {
    Word borrow = 0;
    for (size_t i = 0; i < size; ++i) {
        const DoubleWord wide = DoubleWord(term[i]) * factor + borrow;
        borrow = Word(wide >> 64) + (rest[i] < Word(wide));
        rest[i] -= Word(wide);
    }
    return borrow;
}

// sum[0 … size-1] += term[0 … size-1]. Returns the carry.
inline bool add_words(Word* sum, const Word* term, size_t size) {
    Word carry = 0;
    for (size_t i = 0; i < size; ++i) {
        const Word first = __builtin_add_overflow(term[i], carry, &carry);
        carry = first + __builtin_add_overflow(sum[i], carry, &sum[i]);
    }
    return carry;
}

// rest[0 … size-1] -= term[0 … size-1]. Returns the borrow.
inline bool subtract_words(Word* rest, const Word* term, size_t size) {
    bool borrow = false;
    for (size_t i = 0; i < size; ++i) {
        const DoubleWord difference = DoubleWord(rest[i]) - term[i] - borrow;
        rest[i] = Word(difference);
        borrow = difference >> 64;
    }
    return borrow;
}

// rank = size - 1 - rank, which turns an order around.
inline void mirror_rank(Word* rank, const Word* size, size_t width) {
    for (size_t i = 0; i < width; ++i) rank[i] = ~rank[i];  // That is -1 - rank.
    add_words(rank, size, width);
}

inline bool is_less(const Word* a, const Word* b, size_t size) {
    while (size--)
        if (a[size] != b[size]) return a[size] < b[size];
    return false;
}

// That of an odd number, modulo 2^64.
inline Word inverse_of(Word odd) {
    Word inverse = odd;  // Right to three bits, and each of Newton's steps doubles that.
    for (int i = 0; i < 5; ++i) inverse *= 2 - inverse * odd;
    return inverse;
}

// Calls use(width), with a constant for the least widths, so that its loops over words unroll.
template <class Use>
void with_width(size_t width, Use use) {
    if (width == 2) return use(std::integral_constant<size_t, 2>());
    if (width == 3) return use(std::integral_constant<size_t, 3>());
    use(width);
}

struct Natural {
    std::vector<Word> words;  // Least significant first, with no leading zero.

    Natural(Word value = 0) { assign(value); }
    Natural(const Word* first, size_t size) { assign(first, size); }

    void assign(Word value) {
        words.clear();
        if (value) words.push_back(value);
    }
    void assign(const Word* first, size_t size) {
        words.assign(first, first + size);
        trim();
    }
    void write(Word* out, size_t width) const {
        std::fill(std::copy(words.begin(), words.end(), out), out + width, 0);
    }
    void trim() {
        while (!words.empty() && !words.back()) words.pop_back();
    }
    size_t size() const { return words.size(); }
    size_t bits() const { return words.empty() ? 0 : 64 * size() - 63 + highest_bit(words.back()); }
    Word low() const { return words.empty() ? 0 : words[0]; }

    bool operator<(const Natural& other) const {
        if (size() != other.size()) return size() < other.size();
        return is_less(words.data(), other.words.data(), size());
    }

    // *this += term * factor * 2^(64 * shift)
    void add(const Natural& term, Word factor = 1, size_t shift = 0) {
        words.resize(std::max(size(), term.size() + shift) + 1);
        Word carry = add_multiple(words.data() + shift, term.words.data(), term.size(), factor);
        for (size_t i = term.size() + shift; carry; ++i) {
            words[i] += carry;
            carry = words[i] < carry;
        }
        trim();
    }

    // Subtracts, and stops at zero.
    void subtract(const Natural& term) {
        if (*this < term) return words.clear();
        Word borrow = subtract_words(words.data(), term.words.data(), term.size());
        for (size_t i = term.size(); borrow; ++i) borrow = words[i]-- == 0;
        trim();
    }

    // *this = *this * factor + carry
    void multiply(Word factor, Word carry = 0) {
        for (Word& word : words) word = multiply_add(word, factor, 0, carry);
        if (carry) words.push_back(carry);
        trim();
    }

    void add_product(const Natural& a, const Natural& b) {
        if (a.size() < b.size()) return add_product(b, a);
        for (size_t i = 0; i < b.size(); ++i) add(a, b.words[i], i);
    }

    Natural operator*(const Natural& other) const {
        Natural product;
        product.words.reserve(size() + other.size() + 1);
        product.add_product(*this, other);
        return product;
    }

    // Divides in place, rounding down, and returns the remainder.
    Word divide(Word divisor) {
        Word rest = 0;
        if (divisor >> 32) {
            for (size_t i = size(); i--;) {
                const DoubleWord wide = DoubleWord(rest) << 64 | words[i];
                words[i] = Word(wide / divisor);
                rest = Word(wide) - words[i] * divisor;
            }
        } else {  // Two half words by a reciprocal are quicker than one hardware division.
            const Divisor small(divisor);
            for (size_t i = size(); i--;) {
                rest = rest << 32 | words[i] >> 32;
                const Word high = small.divide(rest);
                rest = rest << 32 | (words[i] & 0xffffffff);
                words[i] = high << 32 | small.divide(rest);
            }
        }
        trim();
        return rest;
    }

    // Multiplies by a fraction that leaves it whole. One pass divides by the odd part, as below.
    void scale(Word above, Word below) {
        const unsigned twos = lowest_bit(below);
        const Word odd = below >> twos, inverse = inverse_of(odd);
        Word carry = 0, borrow = 0;
        words.push_back(0);
        for (Word& word : words) {
            const bool is_short = __builtin_sub_overflow(multiply_add(word, above, 0, carry), borrow, &word);
            word *= inverse;
            borrow = high_product(word, odd) + is_short;
        }
        for (size_t i = 0; i + 1 < size(); ++i)
            words[i] = words[i] >> twos | words[i + 1] << 1 << (63 - twos);
        words.back() >>= twos;
        trim();
    }

    // Divides by an odd factor, from the low words up (Jebelean's exact division).
    void divide_exactly(const Natural& factor) {
        if (words.empty()) return;
        const Word inverse = inverse_of(factor.low());
        words.resize(size() - factor.size() + 1);
        for (size_t i = 0; i < size(); ++i) {
            const Word digit = words[i] * inverse;
            const size_t length = std::min(factor.size(), size() - i);
            Word borrow = subtract_multiple(&words[i], factor.words.data(), length, digit);
            for (size_t j = i + length; borrow && j < size(); ++j)
                borrow = __builtin_sub_overflow(words[j], borrow, &words[j]);
            words[i] = digit;
        }
        trim();
    }
};

}  // namespace permrank
