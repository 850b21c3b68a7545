// A threat is the rest of a pattern whose beginning a prefix has matched, with an interval for each
// of its entries. The intervals range over slots, which are the places that unused values may take.
// A state is a set of threats, and it decides how a prefix can be completed.
#pragma once

#include <algorithm>
#include <cstring>

#include "patterns/pattern.hpp"

namespace permrank {

using Bound = std::int16_t;

// Compares four bounds at once, and sets a bit for each that is less. None is negative.
inline Word less(const Bound* a, const Bound* b) {
    constexpr Word kSigns = 0x8000'8000'8000'8000;
    Word left, right;
    std::memcpy(&left, a, 8);
    std::memcpy(&right, b, 8);
    return ~((left | kSigns) - right) & kSigns;
}

// The intervals are low ≤ slot < high, in the order of the pattern's values. Spare ones are 0.
struct Threat {
    Bound low[kLongestPattern], high[kLongestPattern];
    std::uint16_t shape;
    bool is_fresh = false;  // Whether its consequences are still to be drawn.

    bool has_bound(Bound bound) const {
        Bound found = 0;
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i)
            found |= -Bound(low[i] == bound) | -Bound(high[i] == bound);
        return found;
    }

    // For a threat of the same shape: whether every way to complete that one completes this one.
    bool covers(const Threat& other) const {
        for (size_t i = 0; i < kLongestPattern; i += 4)
            if (less(other.low + i, low + i) | less(high + i, other.high + i)) return false;
        return true;
    }

    // Whether, for one of four entries, the two intervals touch and neither holds the other.
    bool runs_together(const Threat& other, size_t i) const {
        const Word earlier = less(low + i, other.low + i) & less(high + i, other.high + i);
        const Word later = less(other.low + i, low + i) & less(other.high + i, high + i);
        return (earlier & ~less(high + i, other.low + i)) | (later & ~less(other.high + i, low + i));
    }

    // With every bound above a slot moved.
    Threat shifted(Bound slot, Bound by) const {
        Threat moved = *this;
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i) {
            moved.low[i] += -Bound(low[i] > slot) & by;
            moved.high[i] += -Bound(high[i] > slot) & by;
        }
        return moved;
    }

    // A shift keeps this order, unless it merges two bounds.
    bool operator<(const Threat& other) const {
        if (shape != other.shape) return shape < other.shape;
        for (size_t i = 0; i < kLongestPattern; ++i) {
            if (low[i] != other.low[i]) return low[i] < other.low[i];
            if (high[i] != other.high[i]) return high[i] < other.high[i];
        }
        return false;
    }
};

using Threats = std::vector<Threat>;

struct State {
    size_t slots = 0;
    Threats threats;  // In order, and none covers another.
};

}  // namespace permrank
