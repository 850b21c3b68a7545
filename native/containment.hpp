// Finding an occurrence of a pattern in a permutation.
#pragma once

#include <numeric>
#include <stdexcept>

#include "support/parallel.hpp"

namespace permrank {

constexpr size_t kLongestPattern = 16;

// A permutation of 0 … k-1. Bit i of `bonds` says that entry i must directly follow entry i-1.
struct Pattern {
    std::vector<Entry> entries;
    Word bonds = 0;

    size_t size() const { return entries.size(); }
    bool bonded(size_t i) const { return bonds >> i & 1; }
};

using Occurrence = std::vector<size_t>;  // Empty if there is none.

// A monotone pattern, by patience sorting: pile i ends the best run of i+1 entries so far.
inline Occurrence find_monotone(const Entry* perm, size_t n, size_t length, bool increasing) {
    const Entry flip = increasing ? 0 : ~Entry{0};
    const std::unique_ptr<Entry[]> previous(new Entry[n]);
    Entry ends[kLongestPattern + 1] = {}, values[kLongestPattern];
    std::fill_n(values, length, ~Entry{0});
    for (size_t i = 0; i < n; ++i) {
        const Entry value = perm[i] ^ flip;
        size_t pile = 0;
        for (size_t j = 0; j + 1 < length; ++j) pile += values[j] < value;
        values[pile] = value, previous[i] = ends[pile], ends[pile + 1] = Entry(i);
        if (pile + 1 < length) continue;
        Occurrence found(length);
        for (size_t j = length, at = i; j--; at = previous[at]) found[j] = at;
        return found;
    }
    return {};
}

// 231, or its reverse, complement or both. The unused values form intervals, and in a member each
// entry lies in the lowest. One that does not is the 3, after that interval's end and before its start.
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
    Interval* lowest = &(stack[1] = {0, Entry(n)});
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

// How a search places a pattern's entries from left to right.
struct SearchPlan {
    struct Step {
        int lower = -1, upper = -1;               // The earlier entries that bound this one.
        bool is_lower = false, is_upper = false;  // Whether this one bounds a later entry.
        int memo_key = -1;                        // The one earlier entry that still matters, if so.
    };
    Pattern pattern;
    std::vector<Step> steps;
    size_t cost = 0;  // Grows with the exponent of n in the worst case.

    explicit SearchPlan(Pattern of) : pattern(std::move(of)), steps(pattern.size()) {
        const std::vector<Entry>& entries = pattern.entries;
        Word live = 0;
        for (size_t i = pattern.size(); i--;) {
            Step& step = steps[i];
            for (int j = 0; j < int(i); ++j) {
                if (entries[j] < entries[i] && (step.lower < 0 || entries[j] > entries[step.lower]))
                    step.lower = j;
                if (entries[j] > entries[i] && (step.upper < 0 || entries[j] < entries[step.upper]))
                    step.upper = j;
            }
            live &= ~bit(i);
            if (step.lower >= 0) steps[step.lower].is_lower = true, live |= bit(step.lower);
            if (step.upper >= 0) steps[step.upper].is_upper = true, live |= bit(step.upper);
            if (__builtin_popcountll(live) == 1 && !pattern.bonded(i)) step.memo_key = lowest_bit(live);
            if (pattern.bonded(i + 1)) step.is_lower = step.is_upper = true;  // Its position matters.
        }
        for (size_t i = 0, exponent = 0; i < pattern.size(); ++i) {
            exponent += !pattern.bonded(i) && (steps[i].is_lower || steps[i].is_upper);
            if (steps[i].memo_key >= 0) exponent = std::min<size_t>(exponent, 2);
            cost += bit(3 * exponent);
        }
    }
};

// Backtracking, which skips a candidate when an earlier one that failed was at least as good.
// Bit i of `joined` says that an occurrence may count on entry i directly following entry i-1.
class Search {
public:
    Search(const SearchPlan& plan, const Entry* perm, const Entry* inverse, size_t n, Word joined)
        : plan_(plan),
          perm_(perm),
          inverse_(inverse),
          n_(n),
          joined_(joined),
          at_(plan.steps.size()),
          failed_from_(plan.steps.size()) {}

    Occurrence run() { return extend(0, 0) ? at_ : Occurrence{}; }

private:
    static constexpr size_t kLongestIndexed = 16384;
    const SearchPlan& plan_;
    const Entry *perm_, *inverse_;
    const size_t n_;
    const Word joined_;
    Occurrence at_;
    std::vector<std::vector<Entry>> failed_from_;
    std::vector<Word> below_;  // For each value, the positions of the lesser ones as bits.
    size_t scanned_ = 0;
    Pulse pulse_;

    bool extend(size_t depth, size_t from) {
        if (depth == at_.size()) return true;
        const SearchPlan::Step& step = plan_.steps[depth];
        size_t low = step.lower < 0 ? 0 : perm_[at_[step.lower]] + 1;
        size_t high = step.upper < 0 ? n_ : perm_[at_[step.upper]];
        size_t until = n_ - (at_.size() - 1 - depth);
        pulse_.beat(16);
        if (plan_.pattern.bonded(depth))
            return from < until && (from >= 64 || joined_ >> from & 1) && low <= perm_[from] &&
                   perm_[from] < high && extend(depth + 1, (at_[depth] = from) + 1);
        if (step.memo_key >= 0) {
            failed_from_[depth].resize(n_, Entry(until));
            Entry& failed = failed_from_[depth][at_[step.memo_key]];
            until = failed;
            failed = Entry(std::min(until, from));
        }
        while ((at_[depth] = next(from, until, low, high)) < until) {
            if (extend(depth + 1, from = at_[depth] + 1)) return true;
            if (!step.is_upper) high = perm_[at_[depth]];
            if (!step.is_lower) low = perm_[at_[depth]] + 1;
        }
        return false;
    }

    // The first position from `from` on with a value in low … high-1, or else `until` or more.
    size_t next(size_t from, size_t until, size_t low, size_t high) {
        if (from >= until || low >= high) return until;
        const size_t stride = n_ / 64 + 1;
        if (!below_.empty()) {
            const Word *lesser = &below_[low * stride], *greater = &below_[high * stride];
            Word mask = ~Word{0} << from % 64;
            for (size_t i = from / 64; 64 * i < until; ++i, mask = ~Word{0})
                if ((mask &= greater[i] ^ lesser[i])) return 64 * i + lowest_bit(mask);
            return until;
        }
        size_t found = from;
        const size_t stop = std::min(until, from + high - low);
        while (found < stop && perm_[found] - low >= high - low) ++found;
        const size_t work = found - from + 1;
        if (found == stop) {  // There are fewer values to try than positions left.
            found = until;
            for (size_t value = low; stop < until && value < high; ++value)
                found = std::min<size_t>(found, inverse_[value] < from ? until : inverse_[value]);
        }
        pulse_.beat(work);
        if ((scanned_ += work) > n_ * stride && n_ <= kLongestIndexed) {  // An index pays from here on.
            below_.resize((n_ + 1) * stride);
            for (size_t value = 0; value < n_; ++value) {
                std::copy_n(&below_[value * stride], stride, &below_[(value + 1) * stride]);
                below_[(value + 1) * stride + inverse_[value] / 64] |= bit(inverse_[value] % 64);
            }
        }
        return found;
    }
};

// Finds one pattern by the quickest method, in the quickest of its symmetries.
class Finder {
public:
    explicit Finder(const Pattern& pattern) : pattern_(pattern), plan_(pattern) {
        const size_t k = pattern.size();
        for (int symmetry = 1; symmetry < (pattern.bonds ? 2 : 4); ++symmetry) {
            Pattern image{std::vector<Entry>(k)};
            transform(pattern.entries.data(), k, symmetry, image.entries.data());
            for (size_t i = 1; i < k; ++i) image.bonds |= Word(pattern.bonded(k - i)) << i;
            if (SearchPlan plan(image); plan.cost < plan_.cost) plan_ = plan, symmetry_ = symmetry;
        }
    }

    Occurrence find(const Entry* perm, size_t n) const {
        const std::vector<Entry>& entries = pattern_.entries;
        if (n < entries.size()) return {};
        if (!pattern_.bonds) {
            const bool increasing = std::is_sorted(entries.begin(), entries.end());
            if (increasing || std::is_sorted(entries.rbegin(), entries.rend()))
                return find_monotone(perm, n, entries.size(), increasing);
            if (entries.size() == 3) return find_stack_pattern(perm, n, entries[2] == 1, entries[1] == 0);
        }
        std::vector<Entry> image(n), inverse(n);
        transform(perm, n, symmetry_, image.data());
        transform(image.data(), n, kInverse, inverse.data());
        Occurrence found = Search(plan_, image.data(), inverse.data(), n, ~Word{0}).run();
        for (size_t& at : found) at = symmetry_ & kInverse ? image[at] : symmetry_ ? n - 1 - at : at;
        std::sort(found.begin(), found.end());
        return found;
    }

    // Whether every occurrence of `other` holds an occurrence of this pattern.
    bool occurs_in(const Pattern& other) const {
        if (other.size() < pattern_.size()) return false;
        std::vector<Entry> inverse(other.size());
        transform(other.entries.data(), other.size(), kInverse, inverse.data());
        return !Search(SearchPlan(pattern_), other.entries.data(), inverse.data(), other.size(), other.bonds)
                    .run()
                    .empty();
    }

private:
    static constexpr int kReverse = 1, kInverse = 2;  // The inverse is taken first.
    Pattern pattern_;
    SearchPlan plan_;
    int symmetry_ = 0;

    static void transform(const Entry* perm, size_t n, int symmetry, Entry* image) {
        Pulse pulse;
        for (size_t i = 0; i < n; ++i, pulse.beat()) {
            const size_t at = symmetry & kInverse ? perm[i] : i;
            image[symmetry & kReverse ? n - 1 - at : at] = symmetry & kInverse ? Entry(i) : perm[i];
        }
    }
};

}  // namespace permrank
