// How a search places the entries of a mesh pattern from left to right.
#pragma once

#include <cmath>

#include "patterns/search.hpp"

namespace permrank {

// Each run of shaded boxes in a column is dealt with once the last entry that borders on it is placed.
struct MeshPlan {
    struct Run {
        size_t column;
        int bottom, top;  // The entries whose values bound it, or -1 for the edge.
    };
    struct Step : SearchPlan::Step {
        bool just_above = false, just_below = false;  // Whether a shaded row ties its value to a bound.
        std::vector<Run> walls;                       // Runs that bound its position.
        std::vector<Run> floors, ceilings;            // Runs that bound its value.
        std::vector<Run> tests;                       // Runs that depend on both.
    };
    Pattern pattern;
    std::vector<Step> steps;
    double cost = 0;  // Grows with the exponent of n in the worst case.

    explicit MeshPlan(Pattern of) : pattern(std::move(of)), steps(pattern.size()) {
        const size_t k = pattern.size();
        const SearchPlan unshaded{Pattern(pattern.entries)};
        std::vector<int> under_row(k + 2, -1);  // The entry whose value is just under each row.
        Entry whole_rows = ~Entry{0};
        for (size_t column = 0; column <= k; ++column) whole_rows &= pattern.shading[column];
        for (size_t i = 0; i < k; ++i) under_row[pattern.entries[i] + 1] = int(i);
        for (size_t i = 0; i < k; ++i) {
            const Entry value = pattern.entries[i];
            static_cast<SearchPlan::Step&>(steps[i]) = unshaded.steps[i];
            steps[i].just_above = (whole_rows >> value & 1) && under_row[value] < int(i);
            steps[i].just_below = (whole_rows >> value & 2) && under_row[value + 2] < int(i);
        }
        for (size_t column = 0; column <= k; ++column) {
            for (Word rows = pattern.shading[column]; rows;) {
                const unsigned first = lowest_bit(rows);
                const unsigned end = first + lowest_bit(~(rows >> first));
                add({column, under_row[first], under_row[end]});
                rows &= ~(bit(end) - 1);
            }
        }
        int exponent = 0;
        for (size_t i = 0; i < k; ++i) {
            const Step& step = steps[i];
            const bool forced = step.just_above || step.just_below || pattern.shading[i] == bit(k + 1) - 1;
            if (!forced) exponent += step.tests.empty() ? step.is_lower + step.is_upper : 2;
            cost += std::ldexp(1, 2 * exponent);
        }
    }

private:
    // A search needs to know which later candidates may do better than one that failed: a greater
    // value where `is_upper`, and a lesser one where `is_lower`. A run shrinks as its sides move in.
    void add(const Run& run) {
        const int column = int(run.column);
        const int last = std::max({std::min(column, int(steps.size()) - 1), run.bottom, run.top});
        Step& step = steps[last];
        if (column < last) {
            (run.top == last ? step.ceilings : step.floors).push_back(run);
        } else if (column == last && run.bottom != last && run.top != last) {
            step.walls.push_back(run);
        } else {
            step.tests.push_back(run);
        }
        if (run.bottom >= 0 && run.bottom < last) steps[run.bottom].is_upper = true;
        if (run.top >= 0 && run.top < last) steps[run.top].is_lower = true;
        if (column > 0 && column <= last) {
            steps[column - 1].is_lower = true;
            steps[column - 1].is_upper = true;
        }
    }
};

}  // namespace permrank
