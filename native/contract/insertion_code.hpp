// The insertion word of a permutation. A slot is a gap: a maximal interval of unused values. Each entry's
// letter says which slot it lies in, counted from the lowest, and whether that slot keeps unused values
// below it and above it. This is Albert, Linton and Ruškuc's insertion encoding, transposed.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "contract/code.hpp"

namespace permrank {

inline Entry insertion_letter(size_t slot, bool below, bool above) {
    return Entry(4 * slot + 2 * below + above);
}

// A slot's number is that of the gaps that start at or below its values.
inline void to_insertion_word(const Entry* perm, size_t n, Entry* letters) {
    std::vector<std::uint8_t> unused(n + 2, 1);  // Value v is at index v + 1.
    unused.front() = 0;
    unused.back() = 0;
    std::vector<Entry> starts{0};
    for (size_t i = 0; i < n; ++i) {
        const Entry value = perm[i];
        const bool below = unused[value], above = unused[value + 2];
        const auto start = std::upper_bound(starts.begin(), starts.end(), value) - 1;
        letters[i] = insertion_letter(start - starts.begin(), below, above);
        unused[value + 1] = 0;
        if (below && above) starts.insert(start + 1, value + 1);
        if (!below && above) ++*start;
        if (!below && !above) starts.erase(start);
    }
}

// The entries are kept in a list by value, and a slot is known by the entry just under it. The letters
// are random, so nothing branches on them, and the later slots move in one piece of a usual size.
inline void from_insertion_word(Entry* letters, size_t n) {
    constexpr size_t kUsual = 16;
    std::vector<Entry> scratch(2 * (n + 1) + kUsual + 2);
    Entry *const next_up = scratch.data(), *const under = next_up + n + 1;
    Entry spare;
    under[0] = Entry(n);  // Index n heads the list.
    for (Entry i = 0, slots = 1; i < n; ++i) {
        const bool below = letters[i] & 2, above = letters[i] & 1;
        Entry* const slot = under + letters[i] / 4;
        next_up[i] = next_up[*slot];
        next_up[*slot] = i;
        if (const size_t later = slots - 1 - letters[i] / 4; later > kUsual) {
            std::memmove(slot + below + above, slot + 1, later * sizeof(Entry));
        } else {
            Entry piece[kUsual];
            std::memcpy(piece, slot + 1, sizeof piece);
            std::memcpy(slot + below + above, piece, sizeof piece);
        }
        *(above ? slot + below : &spare) = i;
        slots += below + above - 1;
    }
    for (Entry value = 0, at = next_up[n]; value < n; ++value, at = next_up[at]) letters[at] = value;
}

inline constexpr Code kInsertionCode{to_insertion_word, from_insertion_word, 4};

}  // namespace permrank
