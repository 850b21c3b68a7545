// Rows of entries as decimal text.
#pragma once

#include <charconv>
#include <cstring>
#include <string>

#include "support/parallel.hpp"

namespace permrank {

struct RowFormat {
    std::string open, separator, close;
    bool wrap;  // Whether entries of two or more digits stand in parentheses.

    // Writes an entry and a separator, and returns the end.
    __attribute__((noinline)) char* put(Word entry, char* out) const {
        const bool wrapped = wrap && entry > 9;
        if (wrapped) *out++ = '(';
        out = std::to_chars(out, out + 20, entry).ptr;
        if (wrapped) *out++ = ')';
        return std::copy(separator.begin(), separator.end(), out);
    }

    // Enough bytes for `write`, whose entries are at most `greatest`.
    size_t room(size_t count, size_t n, Word greatest) const {
        const size_t entry = std::to_string(greatest).size() + 2 * wrap + separator.size();
        return count * (open.size() + n * entry + close.size()) + 32;
    }

    template <class T>
    char* write(const T* rows, size_t count, size_t n, char* out) const {
        // Small entries are spelt once: up to seven characters, and their number in the top byte.
        const size_t spelt = separator.size() <= 2 && count * n > 2000 ? std::min<size_t>(n + 1, 1000) : 0;
        Word spellings[1000];
        for (size_t entry = 0; entry < spelt; ++entry) {
            char text[32] = {};
            text[7] = char(put(entry, text) - text);
            std::memcpy(spellings + entry, text, 8);
        }
        // Writing a char may change anything, so the loop keeps what it needs in local variables.
        const std::string_view opening = open, closing = close;
        const size_t last_separator = n ? separator.size() : 0;
        Pulse pulse;
        for (size_t row = 0; row < count; ++row, rows += n) {
            for (const char letter : opening) *out++ = letter;
#pragma GCC unroll 4
            for (size_t i = 0; i < n; ++i) {
                if (const Word entry = rows[i]; __builtin_expect(entry < spelt, 1)) {
                    const Word spelling = spellings[entry];
                    std::memcpy(out, &spelling, 8);
                    out += spelling >> 56;
                } else {
                    out = put(entry, out);
                    pulse.beat();
                }
            }
            out -= last_separator;
            for (const char letter : closing) *out++ = letter;
        }
        return out;
    }
};

}  // namespace permrank
