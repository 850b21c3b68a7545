// The passage between a kernel's permutations and the rows that users see.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <type_traits>
#include <vector>

#include "support/permutation.hpp"

namespace permrank {

// A kernel sees a row inverted, then reversed, then complemented, as far as these say.
struct Symmetry {
    size_t n;
    bool inverse = false, reverse = false, complement = false;
    Entry base = 0;  // The least entry of a row that is written.

    // What an entry is written as, in a form that a loop can keep in registers.
    auto values() const {
        const Entry flip = complement ? ~Entry{0} : 0, shift = complement ? Entry(n + base) : base;
        return [flip, shift](Entry entry) { return (entry ^ flip) + shift; };
    }

    // Writes `count` permutations as rows. For speed it treats them as one long row.
    template <class T>
    void write(const Entry* __restrict perms, size_t count, T* __restrict rows) const {
        const size_t length = n, total = count * length;
        const auto value = values();
        if (inverse)
            for (size_t row = 0; row < total; row += length)
                for (size_t i = 0; i < length; ++i)
                    rows[row + (value(perms[row + i]) - base)] = T((reverse ? length - 1 - i : i) + base);
        else if (!reverse)
            for (size_t i = 0; i < total; ++i) rows[i] = T(value(perms[i]));
        else if (length >= kPiece)  // Whole vectors, of which the last overlaps the one before.
            for (size_t row = 0; row < total; row += length)
                for (size_t next = 0; next < length; next += kPiece) {
                    const size_t first = std::min(next, length - kPiece);
                    const Entry* const from = perms + row + length - kPiece - first;
                    T* const to = rows + row + first;
                    PERMRANK_VECTOR_LOOP
                    for (size_t i = 0; i < kPiece; ++i) to[i] = T(value(from[kPiece - 1 - i]));
                }
        else
            for (size_t row = 0; row < total; row += length)
                for (size_t i = 0; i < length; ++i) rows[row + i] = T(value(perms[row + length - 1 - i]));
    }

    // Makes `count` permutations, and writes them as rows. Long rows of 32-bit entries are made in
    // place, since the system takes longer to clear fresh scratch memory than we take to fill it.
    // The scratch is kept for later calls, whose counts must not be greater.
    template <class T, class Make>
    void write_made(size_t count, T* rows, std::unique_ptr<Entry[]>& scratch, Make make) const {
        if constexpr (std::is_same_v<T, Entry>) {
            if (!inverse) {
                make(rows);
                return fastest([&] { rewrite(rows, count); });
            }
        }
        if (!scratch) scratch.reset(new Entry[count * n]);
        make(scratch.get());
        fastest([&] { write(scratch.get(), count, rows); });
    }

    // Reads rows up to the first that is a permutation of neither 0 … n-1 nor 1 … n, and returns
    // how many that was. Only the copy is checked, since another thread may be writing the rows.
    template <class T>
    size_t read(const T* __restrict rows, size_t count, Entry* __restrict perms) const {
        const size_t length = n;
        for (size_t i = 0; i < count * length; ++i) perms[i] = Entry(std::min<Word>(rows[i], ~Entry{0}));
        for (size_t row = 0; row < count; ++row, perms += length) {
            const int least = least_of_permutation(perms, length);
            if (least < 0) return row;
            if (inverse) invert(perms, least);
            const Entry flip = complement ? ~Entry{0} : 0,
                        shift = complement ? Entry(length + least) : -Entry(least);
            for (size_t i = 0; i < length; ++i) perms[i] = (perms[i] ^ flip) + shift;
            if (reverse) std::reverse(perms, perms + length);
        }
        return count;
    }

private:
    static constexpr size_t kPiece = 32;

    void rewrite(Entry* rows, size_t count) const {
        std::transform(rows, rows + count * n, rows, values());
        for (size_t row = 0; reverse && row < count; ++row)
            std::reverse(rows + row * n, rows + (row + 1) * n);
    }

    void invert(Entry* perm, Entry least) const {
        const std::vector<Entry> entries(perm, perm + n);
        for (size_t i = 0; i < n; ++i) perm[entries[i] - least] = Entry(i) + least;
    }
};

}  // namespace permrank
