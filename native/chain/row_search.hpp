// Finds the gaps in which a new entry of a given value leaves a member of a classical class.
//
// The new entry plays each entry of each pattern in turn. An occurrence of the other entries then shuts
// the gaps between its two neighbours. `_engines/chain/searches.py` plans in what order they are sought.
#pragma once

#include "chain/index.hpp"
#include "patterns/pattern.hpp"
#include "support/parallel.hpp"

namespace permrank {

// Bounds are named by their place: these four, and then the entries in the order of their steps.
enum Place { kBeforeAll, kAfterAll, kJustBelowNew, kJustAboveNew, kFirstStep };

struct SearchStep {
    int left, right, lower, upper;  // The places that bound the entry.
    int gaps_after, gaps_before;    // The places that are nearest the new entry so far.
    int side;                       // -1 or 1 if it comes nearer on the left or the right, and otherwise 0.
    bool goes_right;
    // Once a candidate has been tried, a later one is of use only if it is lower, or higher.
    bool needs_lower, needs_higher;
};

// One way to play an entry of a pattern. A last step, with no entry, names the gaps to shut.
struct Role {
    std::vector<SearchStep> steps;
};

class RowSearch {
public:
    RowSearch(const std::vector<const Role*>& roles, size_t most_probes)
        : roles_(roles), most_probes_(most_probes) {}

    size_t probes() const { return probes_; }

    void set(const std::vector<Index::Value>& perm) {
        perm_ = perm.data();
        index_.set(perm);
        position_[kBeforeAll] = value_[kBeforeAll] = -1;
        position_[kAfterAll] = value_[kAfterAll] = int(perm.size());
    }

    // The new entry goes just below the one that has this value now.
    void find(int value, Gaps& open) {
        open_ = &open;
        open.fill(position_[kAfterAll]);
        value_[kJustBelowNew] = value - 1;
        value_[kJustAboveNew] = value;
        for (const Role* role : roles_) {
            play(*role);
            if (open.empty()) return;
        }
    }

private:
    const std::vector<const Role*>& roles_;
    const size_t most_probes_;
    size_t probes_ = 0, next_poll_ = 0;
    Index index_;
    const Index::Value* perm_ = nullptr;
    Gaps* open_ = nullptr;
    int position_[kFirstStep + kLongestPattern], value_[kFirstStep + kLongestPattern];
    Rectangle waiting_[kFirstStep + kLongestPattern];

    // Backtracking. Each step has a rectangle in which its candidates are yet to be tried.
    void play(const Role& role) {
        const SearchStep *const first = role.steps.data(), *const last = &role.steps.back();
        if (first == last) return shut(*last);
        const SearchStep* step = first;
        int place = kFirstStep, shut_under = 0;  // Gaps were shut since the places up to this were set.
        Rectangle within = start(*step);
        for (;;) {
            if (++probes_ > next_poll_) poll();
            if (const int at = next(*step, within); at >= 0) {
                position_[place] = at;
                value_[place] = perm_[at];
                pass(*step, at, within);
                if (step + 1 != last) {
                    waiting_[place++] = within;
                    within = start(*++step);
                    continue;
                }
                shut(*last);
                shut_under = place;
            } else {
                if (step == first) return;
                --step;
                within = waiting_[--place];
            }
            if (shut_under == place) {
                --shut_under;
                narrow(*step, within);
            }
        }
    }

    Rectangle start(const SearchStep& step) const {
        Rectangle within{position_[step.left] + 1, position_[step.right], value_[step.lower] + 1,
                         value_[step.upper]};
        if (step.side) narrow(step, within);
        return within;
    }

    int next(const SearchStep& step, const Rectangle& within) const {
        if (within.low >= within.high) return -1;
        return step.goes_right ? index_.first(within) : index_.last(within);
    }

    // Leaves out a candidate, and any that it beats.
    void pass(const SearchStep& step, int at, Rectangle& within) const {
        if (step.needs_lower) within.high = perm_[at];
        if (step.needs_higher) within.low = perm_[at] + 1;
        if (step.goes_right) {
            within.from = at + 1;
        } else {
            within.until = at;
        }
    }

    // Leaves out the candidates that could shut no open gap.
    void narrow(const SearchStep& step, Rectangle& within) const {
        const int from = position_[step.gaps_after] + 1, until = position_[step.gaps_before] + 1;
        if (step.side < 0) {
            within.until = std::min(within.until, open_->last(from, until));
        } else if (const int gap = open_->first(from, until); gap >= until) {
            within.until = 0;
        } else if (step.side) {
            within.from = std::max(within.from, gap);
        }
    }

    void shut(const SearchStep& last) {
        open_->remove(position_[last.gaps_after] + 1, position_[last.gaps_before]);
    }

    __attribute__((noinline)) void poll() {
        if (probes_ > most_probes_) throw Overrun();
        next_poll_ = std::min(most_probes_, probes_ + (1 << 18));
        Watch::poll();
    }
};

}  // namespace permrank
