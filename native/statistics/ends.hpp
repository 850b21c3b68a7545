// The length, the first and the last entry, and the positions of the least and the greatest. Each counts
// from 1, and is 0 at length 0.
#pragma once

#include <algorithm>

#include "statistics/statistic.hpp"

namespace permrank::measures {

inline Word length(const Entry*, Entry n, Entry*) { return n; }
inline Word first_entry(const Entry* perm, Entry n, Entry*) { return n ? perm[0] + 1 : 0; }
inline Word last_entry(const Entry* perm, Entry n, Entry*) { return n ? perm[n - 1] + 1 : 0; }

template <bool kOfGreatest>
Word position(const Entry* perm, Entry n, Entry*) {
    const Entry wanted = kOfGreatest ? n - 1 : 0;
    Entry found = 0;
    for (Entry i = 0; i < n; ++i) found += perm[i] == wanted ? i + 1 : 0;
    return found;
}

}  // namespace permrank::measures

namespace permrank::rules {

// Every code has a letter for each entry, and at least one more to come for each open slot.
inline Reading letters(const Step& step, size_t left, Numbers&) { return {1, left, step.slots_after()}; }

// It gains 1 itself, and 1 for each later entry below it. The memory has its cut.
inline Reading first_entry(const Step& step, size_t left, Numbers& memory) {
    const bool is_counted = memory.empty() || step.slot < memory[0];
    memory.assign(1, memory.empty() ? step.cut() : step.moved(memory[0]));
    return {is_counted, memory[0] ? left : 0, memory[0]};
}

// Whether the greatest entry has been placed, with this step. The memory is empty until then.
inline bool has_greatest(const Step& step, Numbers& memory) {
    if (step.cut() == step.slots_after()) memory.resize(1);
    return !memory.empty();
}

// The entries up to the greatest, and those from it on.

inline Reading until_greatest(const Step& step, size_t left, Numbers& memory) {
    const bool was_placed = !memory.empty(), is_placed = has_greatest(step, memory);
    return {!was_placed, is_placed ? 0 : left, !is_placed};
}

inline Reading from_greatest(const Step& step, size_t left, Numbers& memory) {
    const bool is_placed = has_greatest(step, memory);
    return {is_placed, left, is_placed ? step.slots_after() : 1};
}

}  // namespace permrank::rules

namespace permrank {

inline constexpr Statistic kEndStatistics[] = {
    {"n", on_rows<measures::length>},
    {"first_entry", on_rows<measures::first_entry>},
    {"last_entry", on_rows<measures::last_entry>},
    {"position_of_max", on_rows<measures::position<true>>},
    {"position_of_min", on_rows<measures::position<false>>},
};

inline constexpr NamedRule kEndRules[] = {
    {"letters", rules::letters, Slots::kAny},
    {"first_entry", rules::first_entry, Slots::kAny},
    {"until_greatest", rules::until_greatest, Slots::kAny},
    {"from_greatest", rules::from_greatest, Slots::kAny},
};

}  // namespace permrank
