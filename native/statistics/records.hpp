// The statistics that compare an entry with all the earlier ones, or all the later ones.
#pragma once

#include <algorithm>
#include <numeric>

#include "contract/lehmer_code.hpp"
#include "statistics/statistic.hpp"

namespace permrank::measures {

inline Word inversions(const Entry* perm, Entry n, Entry* digits) {
    to_lehmer(perm, n, digits);
    return std::accumulate(digits, digits + n, Word{0});
}

// The entries that are greater, or less, than all those to their left, or right.
template <bool kFromRight, bool kLeast>
Word records(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (Entry i = 0, top = 0; i < n; ++i) {
        const Entry entry = perm[kFromRight ? n - 1 - i : i], height = kLeast ? ~entry : entry;
        top = std::max(top, height);
        count += top == height;
    }
    return count;
}

inline Word components(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (Entry i = 0, top = 0; i < n; ++i) {
        top = std::max(top, perm[i]);
        count += top == i;
    }
    return count;
}

// Patience sorting.
template <bool kFalling>
Word longest_monotone(const Entry* perm, Entry n, Entry* tops) {
    Entry piles = 0;
    for (Entry i = 0; i < n; ++i) {
        const Entry height = kFalling ? ~perm[i] : perm[i];
        Entry* pile = std::lower_bound(tops, tops + piles, height);
        piles += pile == tops + piles;
        *pile = height;
    }
    return piles;
}

// These two are of the Dyck path over the left-to-right maxima.

inline Word area(const Entry* perm, Entry n, Entry*) {
    Word sum = 0;
    for (Entry i = 0, top = 0; i < n; ++i) {
        top = std::max(top, perm[i]);
        sum += top - i;
    }
    return sum;
}

inline Word height(const Entry* perm, Entry n, Entry*) {
    Entry most = 0;
    for (Entry i = 0; i < n; ++i) most = std::max(most, std::max(perm[i], i) - i + 1);
    return most;
}

}  // namespace permrank::measures

namespace permrank::rules {

inline Reading inversions(const Step& step, size_t left, Numbers&) {
    return {step.slot, left * (left - 1) / 2};
}

inline Reading right_to_left_maxima(const Step& step, size_t left, Numbers&) {
    return {step.cut() == step.slots_after(), left, 1};
}

// The memory has the cut of the greatest entry.
inline Reading left_to_right_maxima(const Step& step, size_t left, Numbers& memory) {
    memory.resize(1);
    const bool is_maximum = step.slot >= memory[0];
    memory[0] = is_maximum ? step.cut() : step.moved(memory[0]);
    return {is_maximum, left, memory[0] < step.slots_after()};
}

inline Reading components(const Step& step, size_t left, Numbers& memory) {
    left_to_right_maxima(step, left, memory);
    return {memory[0] == 0, left, 1};
}

// With no 321, a fixed point is a component of one entry. An excedance is any other left-to-right
// maximum, and the rest of the entries lie below the diagonal.

inline Reading lone_entries(const Step& step, size_t left, Numbers& memory) {
    return {left_to_right_maxima(step, left, memory).gain && step.cut() == 0, left};
}

inline Reading raised_maxima(const Step& step, size_t left, Numbers& memory) {
    return {left_to_right_maxima(step, left, memory).gain && step.cut() > 0, left};
}

inline Reading non_maxima(const Step& step, size_t left, Numbers& memory) {
    return {!left_to_right_maxima(step, left, memory).gain, left};
}

// Patience sorting. The memory has the cuts of the piles' tops, but for those below every slot.
inline Reading longest_increasing(const Step& step, size_t left, Numbers& memory) {
    const size_t pile = std::upper_bound(memory.begin(), memory.end(), step.slot) - memory.begin();
    const bool is_new = pile == memory.size();
    for (std::uint16_t& cut : memory) cut = step.moved(cut);
    memory.resize(memory.size() + is_new);
    memory[pile] = step.cut();
    const bool will_grow = memory.back() < step.slots_after();
    memory.erase(memory.begin(), std::upper_bound(memory.begin(), memory.end(), 0));
    return {is_new, left, will_grow};
}

}  // namespace permrank::rules

namespace permrank {

inline constexpr Statistic kRecordStatistics[] = {
    {"inversions", on_rows<measures::inversions>},
    {"left_to_right_maxima", on_rows<measures::records<false, false>>},
    {"right_to_left_maxima", on_rows<measures::records<true, false>>},
    {"left_to_right_minima", on_rows<measures::records<false, true>>},
    {"right_to_left_minima", on_rows<measures::records<true, true>>},
    {"components", on_rows<measures::components>},
    {"longest_increasing_subsequence", on_rows<measures::longest_monotone<false>>},
    {"longest_decreasing_subsequence", on_rows<measures::longest_monotone<true>>},
    {"area", on_rows<measures::area>},
    {"height", on_rows<measures::height>},
};

inline constexpr NamedRule kRecordRules[] = {
    {"inversions", rules::inversions, Slots::kValues},
    {"maxima", rules::left_to_right_maxima, Slots::kAny, Cuts::kFirst},
    {"last_maxima", rules::right_to_left_maxima, Slots::kAny, Cuts::kNone},
    {"components", rules::components, Slots::kAny, Cuts::kFirst},
    {"lone_entries", rules::lone_entries, Slots::kAny, Cuts::kFirst},
    {"raised_maxima", rules::raised_maxima, Slots::kAny, Cuts::kFirst},
    {"non_maxima", rules::non_maxima, Slots::kAny, Cuts::kFirst},
    {"piles", rules::longest_increasing, Slots::kAny},
};

}  // namespace permrank
