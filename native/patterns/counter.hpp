// Counts the occurrences of one pattern.
#pragma once

#include "contract/lehmer_code.hpp"
#include "patterns/fours.hpp"
#include "patterns/mesh_search.hpp"

namespace permrank {

class Counter {
public:
    explicit Counter(const Pattern& pattern) : plan_(pattern) {
        if (pattern.is_classical() && pattern.size() == 4) four_.emplace(pattern.entries);
    }

    // `scratch` has room for n entries.
    DoubleWord count(const Entry* perm, size_t n, Entry* scratch) const {
        const Pattern& pattern = plan_.pattern;
        if (n < pattern.size()) return 0;
        if (four_ && n > kLongestSearched) return four_->count(perm, n, scratch);
        if (!pattern.is_classical() || pattern.size() > 3) return search(perm, n, scratch);
        if (pattern.size() == 1) return n;
        if (n <= 64) {
            Word unused = ~Word{0};
            for (size_t i = 0; i < n; ++i) {
                unused ^= bit(perm[i]);
                scratch[i] = __builtin_popcountll(unused & (bit(perm[i]) - 1));
            }
            return from_code<Entry>(perm, Entry(n), scratch);
        }
        to_lehmer(perm, n, scratch);
        return from_code<DoubleWord>(perm, Entry(n), scratch);
    }

private:
    static constexpr size_t kLongestSearched = 8;  // Up to here, a search was measured to be quicker.

    MeshPlan plan_;
    std::optional<FourCounter> four_;

    // A pattern of two or three entries, from the Lehmer code. Up to a complement it starts below its end.
    // 123 is the sum over entries of (lesser before) × (greater after). Two of the greater after an entry
    // make a 123 or a 132 with it, and two of the lesser before it make a 123 or a 213.
    template <class Sum>
    Sum from_code(const Entry* perm, Entry n, const Entry* lesser_after) const {
        const std::vector<Entry>& entries = plan_.pattern.entries;
        const bool complement = entries.front() > entries.back();
        const Entry middle = complement ? 2 - entries[1] : entries[1];
        Sum pairs = 0, monotone = 0, twice_with_monotone = 0;
        for (Entry i = 0; i < n; ++i) {
            const Entry lesser_before = perm[i] - lesser_after[i];
            const Entry before = complement ? i - lesser_before : lesser_before;
            const Entry after = complement ? lesser_after[i] : n - 1 - i - lesser_after[i];
            const Entry either = middle == 2 ? after : before;
            pairs += after;
            monotone += Sum(before) * after;
            twice_with_monotone += Sum(either) * either - either;
        }
        if (entries.size() == 2) return pairs;
        return middle == 1 ? monotone : twice_with_monotone / 2 - monotone;
    }

    __attribute__((noinline)) Word search(const Entry* perm, size_t n, Entry* inverse) const {
        for (size_t i = 0; i < n; ++i) inverse[perm[i]] = Entry(i);
        return MeshSearch(plan_, perm, inverse, n).count();
    }
};

}  // namespace permrank
