// A pattern, and where it occurs.
#pragma once

#include <vector>

#include "support/words.hpp"

namespace permrank {

constexpr size_t kLongestPattern = 16;

// A permutation of 0 … k-1. Bit i of `bonds` says that entry i must directly follow entry i-1.
struct Pattern {
    std::vector<Entry> entries;
    Word bonds = 0;

    size_t size() const { return entries.size(); }
    bool bonded(size_t i) const { return bonds >> i & 1; }
};

using Occurrence = std::vector<size_t>;  // Positions, in order. Empty if there is none.

}  // namespace permrank
