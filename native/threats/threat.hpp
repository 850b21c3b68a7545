// A threat is the rest of a pattern whose beginning a prefix has matched, with an interval for each
// of its entries. The intervals range over slots, which are the places that unused values may take.
// A state is a set of threats, and it decides how a prefix can be completed.
#pragma once

#include <algorithm>

#include "patterns/pattern.hpp"

namespace permrank {

using Bound = std::int16_t;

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

    // Moves every bound above a slot.
    void shift(Bound slot, Bound by) {
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i) {
            low[i] += -Bound(low[i] > slot) & by;
            high[i] += -Bound(high[i] > slot) & by;
        }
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
