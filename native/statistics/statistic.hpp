// How a statistic is declared. A header for each family has the statistics' measures, which take a
// whole permutation of 0 … n-1, and their readers' rules, which take a step at a time. It ends with a
// table of each, by the names that Python uses. A rule for a property gains 1 at a fault.
#pragma once

#include "readers/reader.hpp"
#include "support/dispatch.hpp"

namespace permrank {

struct Statistic {
    std::string_view name;
    void (*measure_rows)(const Entry* perms, size_t count, Entry n, Entry* scratch, Word* values);
    size_t scratch_per_entry = 1;

    size_t scratch_size(size_t n) const { return scratch_per_entry * (n + 1); }
};

// Makes the loop over rows for one measure, so that the measure is compiled into it.
template <Word (*kMeasure)(const Entry* perm, Entry n, Entry* scratch)>
void on_rows(const Entry* perms, size_t count, Entry n, Entry* scratch, Word* values) {
    fastest([&] {
        for (size_t row = 0; row < count; ++row) values[row] = kMeasure(perms + row * n, n, scratch);
    });
}

using Rule = Reading (*)(const Step&, size_t left, Numbers& memory);

// What a rule needs a slot to be: a single unused value, a gap of them, or either.
enum class Slots { kValues, kGaps, kAny };

// Which numbers in a rule's memory are cuts. If that is known, and the rule gains at most 1 from how a
// step lies to those cuts and to the two ends, then locked slots can be fused under it.
enum class Cuts { kUnknown, kNone, kFirst };

struct NamedRule {
    std::string_view name;
    Rule rule;
    Slots slots;
    Cuts cuts = Cuts::kUnknown;
    EndRule end_rule = nullptr;  // If that is much quicker than the rule at every step.
};

}  // namespace permrank
