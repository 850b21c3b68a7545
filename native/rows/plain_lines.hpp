// Plain lines of text: a rank in decimal, or a permutation's entries with spaces or nothing between.
// Each reader takes one line that ends in a line feed. It returns the start of the next, or null for
// any line that it is not sure of.
#pragma once

#include <charconv>
#include <cstring>
#include <string>

#include "support/division.hpp"

namespace permrank {

constexpr size_t kWordDigits = 19;
constexpr Word kWordDecimal = 10'000'000'000'000'000'000u;

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

inline const char* read_plain_rank(const char* at, Word* rank, size_t width) {
    if (!is_digit(*at)) return nullptr;
    std::fill_n(rank, width, 0);
    while (is_digit(*at)) {
        Word carry = 0, scale = 1;
        for (; scale < kWordDecimal && is_digit(*at); scale *= 10) carry = 10 * carry + Word(*at++ - '0');
        for (size_t i = 0; i < width; ++i) rank[i] = multiply_add(rank[i], scale, 0, carry);
        if (carry) return nullptr;
    }
    return *at == '\n' ? at + 1 : nullptr;
}

// Entries may have up to three digits.
inline const char* read_plain_row(const char* at, const char* end, Entry* entries, size_t n) {
    if (n <= 10 && size_t(end - at) > n && at[n] == '\n' && std::all_of(at, at + n, is_digit)) {
        for (size_t i = 0; i < n; ++i) entries[i] = Entry(at[i] - '0');
        return at + n + 1;
    }
    if (n < 2 || !is_digit(*at)) return nullptr;
    for (size_t i = 0; i < n; ++i) {  // Four letters at once, so no branch depends on an entry's length.
        if (end - at < 4) return nullptr;
        std::uint32_t letters;
        std::memcpy(&letters, at, 4);
        letters ^= 0x30303030;
        const std::uint32_t others = (letters | (letters + 0x76767676)) & 0x80808080;
        if (!others || others & 0x80) return nullptr;
        const unsigned length = lowest_bit(others) / 8;
        const std::uint32_t digits = letters << 8 * (4 - length);
        entries[i] = 100 * (digits >> 8 & 15) + 10 * (digits >> 16 & 15) + (digits >> 24);
        at += length;
        while (*at == ' ') ++at;
    }
    return *at == '\n' ? at + 1 : nullptr;
}

// Appends a line. The rank is used up.
inline void write_plain_rank(Word* rank, size_t width, std::string& text) {
    static const LongDivisor divisor(kWordDecimal);
    const size_t start = text.size();
    text.append((kWordDigits + 1) * width + 1, '0');
    char* const end = text.data() + text.size();
    char* tail = end - 1;  // The last digits are written first, at the far end.
    *tail = '\n';
    for (;;) {
        while (width > 1 && !rank[width - 1]) --width;
        if (width == 1) break;
        char digits[kWordDigits];
        char* const last = std::to_chars(digits, digits + kWordDigits, divisor.divide(rank, width)).ptr;
        std::copy_backward(digits, last, tail);
        tail -= kWordDigits;
    }
    char* const head = std::to_chars(text.data() + start, tail, *rank).ptr;
    text.erase(head - text.data(), tail - head);
}

}  // namespace permrank
