// Any classical or vincular pattern, by backtracking.
#pragma once

#include "patterns/pattern.hpp"
#include "patterns/points.hpp"

namespace permrank {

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
            if (step.lower >= 0) {
                steps[step.lower].is_lower = true;
                live |= bit(step.lower);
            }
            if (step.upper >= 0) {
                steps[step.upper].is_upper = true;
                live |= bit(step.upper);
            }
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
          points_(perm, inverse, n),
          n_(n),
          joined_(joined),
          at_(plan.steps.size()),
          failed_from_(plan.steps.size()) {}

    Occurrence run() { return extend(0, 0) ? at_ : Occurrence{}; }

private:
    const SearchPlan& plan_;
    const Entry* perm_;
    Points points_;
    const size_t n_;
    const Word joined_;
    Occurrence at_;
    std::vector<std::vector<Entry>> failed_from_;
    Pulse pulse_;

    bool extend(size_t depth, size_t from) {
        if (depth == at_.size()) return true;
        const SearchPlan::Step& step = plan_.steps[depth];
        size_t low = step.lower < 0 ? 0 : perm_[at_[step.lower]] + 1;
        size_t high = step.upper < 0 ? n_ : perm_[at_[step.upper]];
        size_t until = n_ - (at_.size() - 1 - depth);
        pulse_.beat(16);
        if (plan_.pattern.bonded(depth)) {
            at_[depth] = from;
            return from < until && (from >= 64 || joined_ >> from & 1) && low <= perm_[from] &&
                   perm_[from] < high && extend(depth + 1, from + 1);
        }
        if (step.memo_key >= 0) {
            failed_from_[depth].resize(n_, Entry(until));
            Entry& failed = failed_from_[depth][at_[step.memo_key]];
            until = failed;
            failed = Entry(std::min(until, from));
        }
        for (size_t at = points_.next(from, until, low, high); at < until;
             at = points_.next(at + 1, until, low, high)) {
            at_[depth] = at;
            if (extend(depth + 1, at + 1)) return true;
            if (!step.is_upper) high = perm_[at];
            if (!step.is_lower) low = perm_[at] + 1;
        }
        return false;
    }
};

}  // namespace permrank
