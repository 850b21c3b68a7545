// Whether a permutation is simple.
#pragma once

#include <algorithm>

#include "statistics/statistic.hpp"

namespace permrank::measures {

// It takes linear time, and five entries of scratch for each of n + 1.
//
// A stack keeps the positions at which an interval may yet start: those since which the entries
// straddle no earlier value. If the last of them starts no interval that ends here, a value between
// its entries is still to come, and then none does. Values count from 1, between two sentinels.
inline Word is_simple(const Entry* perm, Entry n, Entry* scratch) {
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

}  // namespace permrank::measures

namespace permrank::rules {

// A suffix of the prefix may yet be an interval while no earlier entry lies among its values. It is
// one once it has two entries and no slot inside. The memory has the cuts of each such suffix, from the
// longest, and its flags.
inline Reading simplicity(const Step& step, size_t, Numbers& memory) {
    constexpr std::uint16_t kTouchesBelow = 1, kTouchesAbove = 2, kWhole = 4;
    const bool is_first = memory.empty();
    size_t kept = 0;
    const auto keep = [&](Entry low, Entry high, Entry flags) {
        if (kept && memory[kept - 3] == low && memory[kept - 2] == high && memory[kept - 1] == flags) return;
        if (kept == memory.size()) memory.resize(kept + 3);
        for (const Entry number : {low, high, flags}) memory[kept++] = number;
    };
    for (size_t at = 0; at < memory.size(); at += 3) {
        Entry low = memory[at], high = memory[at + 1], flags = memory[at + 2];
        if (step.slot + 1 == low && flags & kTouchesBelow) {
            flags ^= step.below ? 0 : kTouchesBelow;
        } else if (step.slot == high && flags & kTouchesAbove) {
            flags ^= step.above ? 0 : kTouchesAbove;
        } else if (step.slot < low || step.slot >= high) {
            continue;
        }
        low = std::min(step.moved(low), step.cut());
        high = std::max(step.moved(high), step.cut());
        if (low == high && !(flags & kWhole && !step.slots_after())) return {1};
        keep(low, high, flags);
    }
    if (step.below || step.above)
        keep(step.cut(), step.cut(),
             step.below * kTouchesBelow + step.above * kTouchesAbove + is_first * kWhole);
    memory.resize(kept);
    return {0};
}

}  // namespace permrank::rules

namespace permrank {

inline constexpr Statistic kSimpleStatistics[] = {{"is_simple", on_rows<measures::is_simple>, 5}};
inline constexpr NamedRule kSimpleRules[] = {{"simplicity", rules::simplicity, Slots::kGaps}};

}  // namespace permrank
