// Whether a permutation is simple, in linear time.
#pragma once

#include <algorithm>

#include "support/words.hpp"

namespace permrank {

inline size_t simple_scratch_size(size_t n) { return 5 * n + 4; }

// A stack keeps the positions at which an interval may yet start: those since which the entries
// straddle no earlier value. If the last of them starts no interval that ends here, a value between
// its entries is still to come, and then none does. Values count from 1, between two sentinels.
inline bool is_simple(const Entry* perm, Entry n, Entry* scratch) {
    Entry* const below = scratch;  // For each value, the nearest ones among the entries before it.
    Entry* const above = below + n + 2;
    Entry* const starts = above + n + 2;
    Entry* const least = starts + n;  // Of the entries from one start to the next.
    Entry* const greatest = least + n;
    for (Entry value = 1; value <= n; ++value) {
        below[value] = value - 1;
        above[value] = value + 1;
    }
    for (Entry i = n; i--;) {
        const Entry value = perm[i] + 1;
        above[below[value]] = above[value];
        below[above[value]] = below[value];
    }
    size_t size = 0;
    for (Entry i = 0; i < n; ++i) {
        const Entry value = perm[i] + 1;
        for (Entry low = value, high = value; size; --size) {
            const size_t top = size - 1;
            const Entry first = perm[starts[top]] + 1;
            low = std::min(low, least[top]);
            high = std::max(high, greatest[top]);
            if (low < below[first] || high > above[first]) continue;
            if (high - low == i - starts[top] && high - low + 1 < n) return false;
            least[top] = low;
            greatest[top] = high;
            break;
        }
        starts[size] = i;
        least[size] = value;
        greatest[size] = value;
        ++size;
    }
    return true;
}

}  // namespace permrank
