// A monotone pattern, by patience sorting, in linear time.
#pragma once

#include <algorithm>
#include <memory>

#include "patterns/pattern.hpp"

namespace permrank {

// Pile i ends the best run of i+1 entries so far.
inline Occurrence find_monotone(const Entry* perm, size_t n, size_t length, bool increasing) {
    const Entry flip = increasing ? 0 : ~Entry{0};
    const std::unique_ptr<Entry[]> previous(new Entry[n]);
    Entry ends[kLongestPattern + 1] = {}, values[kLongestPattern];
    std::fill_n(values, length, ~Entry{0});
    for (size_t i = 0; i < n; ++i) {
        const Entry value = perm[i] ^ flip;
        size_t pile = 0;
        for (size_t j = 0; j + 1 < length; ++j) pile += values[j] < value;
        values[pile] = value;
        previous[i] = ends[pile];
        ends[pile + 1] = Entry(i);
        if (pile + 1 < length) continue;
        Occurrence found(length);
        for (size_t j = length, at = i; j--; at = previous[at]) found[j] = at;
        return found;
    }
    return {};
}

}  // namespace permrank
