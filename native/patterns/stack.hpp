// 231, or its reverse, complement or both, in linear time.
#pragma once

#include <algorithm>
#include <memory>

#include "patterns/pattern.hpp"

namespace permrank {

// The unused values form intervals, and in a member each entry lies in the lowest. One that does
// not is the 3, after that interval's end and before its start.
inline Occurrence find_stack_pattern(const Entry* perm, size_t n, bool reverse, bool complement) {
    const auto place = [&](size_t i) { return reverse ? n - 1 - i : i; };
    const auto value = [&](size_t i) { return complement ? Entry(n - 1) - perm[place(i)] : perm[place(i)]; };
    const auto place_of = [&](Entry entry) {
        return size_t(std::find(perm, perm + n, complement ? Entry(n - 1) - entry : entry) - perm);
    };
    struct Interval {
        Entry low, high;
    };
    const std::unique_ptr<Interval[]> stack(new Interval[n / 2 + 3]);
    Interval* lowest = &stack[1];
    *lowest = {0, Entry(n)};
    for (size_t i = 0; i < n; ++i) {
        const Entry entry = value(i), low = lowest->low, high = lowest->high;
        if (entry >= high) return {place_of(reverse ? low : high), place(i), place_of(reverse ? high : low)};
        lowest->low = entry + 1;
        lowest += entry + 1 < high;
        *lowest = {low, entry};
        lowest -= entry == low;
    }
    return {};
}

}  // namespace permrank
