// The statistics that compare values with positions. For their rules, slots must be single values.
#pragma once

#include <algorithm>

#include "statistics/records.hpp"
#include "support/permutation.hpp"

namespace permrank::measures {

inline Word excedances(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (Entry i = 0; i < n; ++i) count += perm[i] > i;
    return count;
}

inline Word fixed_points(const Entry* perm, Entry n, Entry*) {
    Entry count = 0;
    for (Entry i = 0; i < n; ++i) count += perm[i] == i;
    return count;
}

inline Word cycles(const Entry* perm, Entry n, Entry* seen) {
    Entry count = 0;
    std::fill_n(seen, n, 0);
    for (Entry i = 0; i < n; ++i) {
        count += !seen[i];
        for (Entry at = i; !seen[at]; at = perm[at]) seen[at] = 1;
    }
    return count;
}

inline Word is_involution(const Entry* perm, Entry n, Entry*) { return is_own_inverse(perm, n); }

inline Word is_even(const Entry* perm, Entry n, Entry* seen) { return (n - cycles(perm, n, seen) + 1) % 2; }

inline Word is_centrosymmetric(const Entry* perm, Entry n, Entry*) {
    return is_own_reverse_complement(perm, n);
}

inline Word displacement(const Entry* perm, Entry n, Entry*) {
    Word sum = 0;
    for (Entry i = 0; i < n; ++i) sum += std::max(perm[i], i) - std::min(perm[i], i);
    return sum;
}

// Two identities give these in the time of the inversions. With d entries below the diagonal,
//     inversions = d + crossings + 2 nestings  and  displacement / 2 = d + crossings + nestings.

inline Word nestings(const Entry* perm, Entry n, Entry* scratch) {
    return inversions(perm, n, scratch) - displacement(perm, n, scratch) / 2;
}

inline Word crossings(const Entry* perm, Entry n, Entry* scratch) {
    const Entry below = Entry(n - excedances(perm, n, scratch) - fixed_points(perm, n, scratch));
    return displacement(perm, n, scratch) - inversions(perm, n, scratch) - below;
}

}  // namespace permrank::measures

namespace permrank::rules {

// With t entries placed, the memory marks which of the values t, t+1, … are used. As many unused values
// lie below t.
inline Entry unused_below(const Numbers& marks) {
    std::uint16_t count = 0;
    for (const std::uint16_t mark : marks) count += mark > 0;
    return count;
}

// How far above t the new entry is, or -1 if it is below.
inline std::ptrdiff_t height_of(const Step& step, const Numbers& marks, Entry lower) {
    if (step.slot < lower) return -1;
    size_t passed = step.slot - lower, height = 0;
    for (; height < marks.size() && (marks[height] || passed); ++height) passed -= !marks[height];
    return height + passed;
}

inline std::ptrdiff_t height_of(const Step& step, const Numbers& marks) {
    return height_of(step, marks, unused_below(marks));
}

// Marks the new entry's value, and goes on to the next position.
inline void advance(std::ptrdiff_t height, Entry mark, Numbers& marks) {
    if (height > 0) {
        marks.resize(std::max<size_t>(marks.size(), height + 1));
        marks[height] = mark;
    }
    if (!marks.empty()) marks.erase(marks.begin());
}

// It counts the entries whose height has this sign.
template <int kSign>
Reading heights(const Step& step, size_t left, Numbers& marks) {
    const std::ptrdiff_t height = height_of(step, marks);
    advance(height, 1, marks);
    return {std::min<std::ptrdiff_t>(height, 1) == kSign, left};
}

// How many of the marked values are from one height up to, but not at, another.
inline Word marked(const Numbers& marks, size_t from, size_t to) {
    from = std::min(from, marks.size());
    to = std::clamp(to, from, marks.size());
    return to - from - std::count(marks.begin() + from, marks.begin() + to, 0);
}

// It is twice the sum, over t, of the first t entries that are above t.
inline Reading displacement(const Step& step, size_t left, Numbers& marks) {
    advance(height_of(step, marks), 1, marks);
    const Word above = marked(marks, 0, marks.size());
    return {2 * above, 2 * left * above + left * left / 2, above ? above * (above - 1) : 0};
}

// An entry on or above the diagonal nests in the used values above it. One below the diagonal has the
// unused values below it nested in it.
inline Reading nestings(const Step& step, size_t left, Numbers& marks) {
    const std::ptrdiff_t height = height_of(step, marks);
    const Word gain = height < 0 ? step.slot : marked(marks, height, marks.size());
    advance(height, 1, marks);
    return {gain, left * (left + marks.size())};
}

// An entry crosses the values between itself and the diagonal: the used ones if it is above, and the unused
// ones if it is below. The value on the diagonal counts for the entries above. In an inverse, it counts for
// those below.
template <bool kOfInverse>
Reading crossings(const Step& step, size_t left, Numbers& marks) {
    const std::ptrdiff_t height = height_of(step, marks);
    const Word gain =
        height < 0 ? marked(marks, 0, marks.size()) - 1 - step.slot + (kOfInverse && !marked(marks, 0, 1))
                   : marked(marks, kOfInverse, height);
    advance(height, 1, marks);
    return {gain, left * (left + marks.size())};
}

// The arrows from positions to their values make paths, each from an unused value to an empty position.
// A mark is one more than the slot of the value at which the path to there starts.
inline Reading cycles(const Step& step, size_t left, Numbers& marks) {
    const Entry lower = unused_below(marks);
    const bool is_reached = !marks.empty() && marks[0];
    const std::uint16_t own = is_reached ? marks[0] : lower + 1, taken = step.slot + 1;
    advance(height_of(step, marks, lower), own, marks);
    const std::uint16_t joined = own - (own > taken);
    for (std::uint16_t& mark : marks) mark = mark == taken ? joined : mark - (mark > taken);
    return {own == taken, left, 1};
}

// The cycles that a completion of up to 64 entries closes. A position with no mark is a path by itself.
inline Word last_cycles(const Completion& ending, bool is_flipped, const Numbers& marks) {
    const Entry left = Entry(ending.entries.size());
    Entry bare = unused_below(marks);
    std::uint8_t next[64];
    for (Entry i = 0; i < left; ++i) {
        const Entry mark = i < marks.size() ? marks[i] : 0, entry = ending.entries[i];
        next[select(mark, mark - 1, bare)] = std::uint8_t(is_flipped ? left - 1 - entry : entry);
        bare += !mark;
    }
    Word count = 0;
    for (Word unseen = ~Word{0} >> (64 - left); unseen; ++count)
        for (Entry at = lowest_bit(unseen); unseen & bit(at); at = next[at]) unseen ^= bit(at);
    return count;
}

inline Reading involution(const Step& step, size_t left, Numbers& marks) {
    const bool is_reached = !marks.empty() && marks[0];
    if (is_reached ? step.slot + 1 != marks[0] : height_of(step, marks) < 0) return {1};
    cycles(step, left, marks);
    return {0};
}

}  // namespace permrank::rules

namespace permrank {

inline constexpr Statistic kDiagonalStatistics[] = {
    {"excedances", on_rows<measures::excedances>},
    {"fixed_points", on_rows<measures::fixed_points>},
    {"cycles", on_rows<measures::cycles>},
    {"is_involution", on_rows<measures::is_involution>},
    {"is_even", on_rows<measures::is_even>},
    {"is_centrosymmetric", on_rows<measures::is_centrosymmetric>},
    {"displacement", on_rows<measures::displacement>},
    {"crossings", on_rows<measures::crossings>},
    {"nestings", on_rows<measures::nestings>},
};

inline constexpr NamedRule kDiagonalRules[] = {
    {"fixed_points", rules::heights<0>, Slots::kValues},
    {"excedances", rules::heights<1>, Slots::kValues},
    {"deficiencies", rules::heights<-1>, Slots::kValues},
    {"cycles", rules::cycles, Slots::kValues, Cuts::kUnknown, rules::last_cycles},
    {"involution", rules::involution, Slots::kValues},
    {"displacement", rules::displacement, Slots::kValues},
    {"nestings", rules::nestings, Slots::kValues},
    {"crossings", rules::crossings<false>, Slots::kValues},
    {"inverse_crossings", rules::crossings<true>, Slots::kValues},
};

}  // namespace permrank
