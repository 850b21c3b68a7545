// The statistics that compare neighbours, in position or in value.
#pragma once

#include <algorithm>

#include "statistics/statistic.hpp"

namespace permrank::measures {

inline Word descents(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (size_t i = 1; i < n; ++i) count += perm[i - 1] > perm[i];
    return count;
}

inline Word ascents(const Entry* perm, Entry n, Entry*) { return n ? n - 1 - descents(perm, n, nullptr) : 0; }

inline Word major_index(const Entry* perm, Entry n, Entry*) {
    Word sum = 0;
    for (size_t i = 1; i < n; ++i) sum += select<Word>(perm[i - 1] > perm[i], i, 0);
    return sum;
}

inline Word peaks(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (size_t i = 2; i < n; ++i) count += (perm[i - 2] < perm[i - 1]) & (perm[i - 1] > perm[i]);
    return count;
}

inline Word valleys(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (size_t i = 2; i < n; ++i) count += (perm[i - 2] > perm[i - 1]) & (perm[i - 1] < perm[i]);
    return count;
}

template <bool kStartsUp>
Word alternates(const Entry* perm, Entry n, Entry*) {
    for (size_t i = 1; i < n; ++i)
        if ((perm[i - 1] < perm[i]) != (i % 2 == kStartsUp)) return 0;
    return 1;
}

inline Word inverse_descents(const Entry* perm, Entry n, Entry* inverse) {
    for (Entry i = 0; i < n; ++i) inverse[perm[i]] = i;
    return descents(inverse, n, nullptr);
}

}  // namespace permrank::measures

namespace permrank::rules {

// Neighbours in position. The memory starts with the last entry's cut.

inline Reading descents(const Step& step, size_t left, Numbers& memory) {
    const bool falls = !memory.empty() && step.slot < memory[0];
    memory.assign(1, step.cut());
    return {falls, left};
}

inline Reading major_index(const Step& step, size_t left, Numbers& memory) {
    const Word depth = memory.empty() ? 0 : memory[1], falls = descents(step, left, memory).gain;
    memory.push_back(depth + 1);
    return {falls * depth, left * depth + left * (left + 1) / 2};
}

// The same with positions from the right.
inline Reading comajor_index(const Step& step, size_t left, Numbers& memory) {
    return {descents(step, left, memory).gain * (left + 1), left * (left + 1) / 2};
}

enum Slope { kNone, kUp, kDown };

// The slopes into the last entry and into the new one.
inline std::pair<Slope, Slope> slopes(const Step& step, Numbers& memory) {
    const Slope last = memory.empty() ? kNone : Slope(memory[1]);
    const Slope next = memory.empty() ? kNone : step.slot < memory[0] ? kDown : kUp;
    memory = {std::uint16_t(step.cut()), std::uint16_t(next)};
    return {last, next};
}

inline Reading peaks(const Step& step, size_t left, Numbers& memory) {
    const auto [last, next] = slopes(step, memory);
    return {last == kUp && next == kDown, (left + 1) / 2};
}

inline Reading alternation_starting_up(const Step& step, size_t, Numbers& memory) {
    const auto [last, next] = slopes(step, memory);
    return {next == (last ? last : kDown)};
}

inline Reading alternation_ending_up(const Step& step, size_t, Numbers& memory) {
    const auto [last, next] = slopes(step, memory);
    return {next && (next == last || (next == kDown && !step.slots_after()))};
}

// Neighbours in value, which are neighbours in position in the inverse. A step says which come later.

inline Reading inverse_descents(const Step& step, size_t left, Numbers&) {
    return {step.below, left - step.slots_after()};
}

inline Reading inverse_valleys(const Step& step, size_t left, Numbers&) {
    return {step.below && step.above, (left - step.slots_after()) / 2};
}

// Whether the new entry is the least value, and the greatest. The memory has whether each is placed.
inline std::pair<bool, bool> extremes(const Step& step, Numbers& memory) {
    memory.resize(2);
    const bool is_least = !memory[0] && step.cut() == 0;
    const bool is_greatest = !memory[1] && step.cut() == step.slots_after();
    memory[0] |= is_least;
    memory[1] |= is_greatest;
    return {is_least, is_greatest};
}

// The last entry in each inner slot will be one.
inline Reading inverse_peaks(const Step& step, size_t left, Numbers& memory) {
    const auto [is_least, is_greatest] = extremes(step, memory);
    const Word slots = step.slots_after(), outer = 2 - memory[0] - memory[1];
    return {!step.below && !step.above && !is_least && !is_greatest, (left + slots) / 2,
            slots - std::min(slots, outer)};
}

template <bool kStartsUp>
Reading inverse_alternation(const Step& step, size_t, Numbers& memory) {
    const auto [is_least, is_greatest] = extremes(step, memory);
    return {!is_greatest && step.above != (is_least ? kStartsUp : step.below)};
}

}  // namespace permrank::rules

namespace permrank {

inline constexpr Statistic kNeighbourStatistics[] = {
    {"descents", on_rows<measures::descents>},
    {"ascents", on_rows<measures::ascents>},
    {"major_index", on_rows<measures::major_index>},
    {"peaks", on_rows<measures::peaks>},
    {"valleys", on_rows<measures::valleys>},
    {"is_up_down", on_rows<measures::alternates<true>>},
    {"is_down_up", on_rows<measures::alternates<false>>},
    {"inverse_descents", on_rows<measures::inverse_descents>},
};

inline constexpr NamedRule kNeighbourRules[] = {
    {"descents", rules::descents, Slots::kAny, Cuts::kFirst},
    {"major_index", rules::major_index, Slots::kAny},
    {"comajor_index", rules::comajor_index, Slots::kValues},
    {"peaks", rules::peaks, Slots::kAny, Cuts::kFirst},
    {"starts_up", rules::alternation_starting_up, Slots::kAny},
    {"ends_up", rules::alternation_ending_up, Slots::kAny},
    {"inverse_descents", rules::inverse_descents, Slots::kGaps, Cuts::kNone},
    {"inverse_valleys", rules::inverse_valleys, Slots::kGaps, Cuts::kNone},
    {"inverse_peaks", rules::inverse_peaks, Slots::kGaps, Cuts::kNone},
    {"inverse_starts_up", rules::inverse_alternation<true>, Slots::kGaps},
    {"inverse_starts_down", rules::inverse_alternation<false>, Slots::kGaps},
};

}  // namespace permrank
