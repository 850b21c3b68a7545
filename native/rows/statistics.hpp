// The built-in statistics of a permutation of 0 … n-1.
#pragma once

#include <map>

#include "kernels/lehmer.hpp"

namespace permrank {

enum class Statistic {
    kInversions,
    kDescents,
    kMajorIndex,
    kExcedances,
    kFixedPoints,
    kPeaks,
    kLeftToRightMaxima,
    kCycles,
    kLongestIncreasing,
};

// `scratch` has room for n entries.
inline Word measure(Statistic statistic, const Entry* perm, Entry n, Entry* scratch) {
    Entry count = 0;
    Word sum = 0;
    switch (statistic) {
        case Statistic::kInversions:
            to_lehmer(perm, n, scratch);
            return std::accumulate(scratch, scratch + n, sum);
        case Statistic::kDescents:
            for (size_t i = 1; i < n; ++i) count += perm[i - 1] > perm[i];
            break;
        case Statistic::kMajorIndex:
            for (size_t i = 1; i < n; ++i) sum += select<Word>(perm[i - 1] > perm[i], i, 0);
            return sum;
        case Statistic::kExcedances:
            for (Entry i = 0; i < n; ++i) count += perm[i] > i;
            break;
        case Statistic::kFixedPoints:
            for (Entry i = 0; i < n; ++i) count += perm[i] == i;
            break;
        case Statistic::kPeaks:
            for (size_t i = 2; i < n; ++i) count += (perm[i - 2] < perm[i - 1]) & (perm[i - 1] > perm[i]);
            break;
        case Statistic::kLeftToRightMaxima:
            for (Entry i = 0, top = 0; i < n; ++i) {
                top = std::max(top, perm[i]);
                count += top == perm[i];
            }
            break;
        case Statistic::kCycles:
            std::fill_n(scratch, n, 0);
            for (Entry i = 0; i < n; ++i) {
                count += !scratch[i];
                for (Entry at = i; !scratch[at]; at = perm[at]) scratch[at] = 1;
            }
            break;
        case Statistic::kLongestIncreasing:  // Patience sorting.
            for (Entry i = 0; i < n; ++i) {
                Entry* pile = std::lower_bound(scratch, scratch + count, perm[i]);
                count += pile == scratch + count;
                *pile = perm[i];
            }
    }
    return count;
}

using Tally = std::vector<std::pair<std::vector<Word>, Word>>;  // Values, and how many rows have them.

// The joint distribution over rows whose least entry is `base`.
template <class T>
Tally tally(const std::vector<Statistic>& statistics, const T* rows, size_t count, size_t n, Entry base) {
    return fastest([&]() -> Tally {
        const size_t block = std::clamp<size_t>(4096 / (n + 1), 1, 64), width = statistics.size();
        std::vector<Entry> perms(block * n), scratch(n);
        std::vector<Word> values(width);
        std::map<std::vector<Word>, Word> counts;
        // Neighbours have similar values, so a small cache spares nearly every search of the map.
        std::vector<std::pair<const std::vector<Word>, Word>*> recent(4096);
        Pulse pulse;
        for (size_t at = 0; at < count; at += block, pulse.beat(4096 + n)) {
            const size_t part = std::min(block, count - at);
            for (size_t i = 0; i < part * n; ++i) perms[i] = Entry(rows[at * n + i]) - base;
            for (size_t row = 0; row < part; ++row) {
                Word hash = 0;
                for (size_t i = 0; i < width; ++i) {
                    values[i] = measure(statistics[i], perms.data() + row * n, Entry(n), scratch.data());
                    hash = 67 * hash + values[i];
                }
                auto*& known = recent[hash % 4096];
                bool same = known;
                for (size_t i = 0; same && i < width; ++i) same = known->first[i] == values[i];
                if (!same) known = &*counts.try_emplace(values).first;
                ++known->second;
            }
        }
        return {counts.begin(), counts.end()};
    });
}

}  // namespace permrank
