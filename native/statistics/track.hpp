// What a part asks of a statistic, and the reader that follows it.
#pragma once

#include <functional>
#include <stdexcept>
#include <variant>

#include "readers/consecutive.hpp"
#include "readers/in_gaps.hpp"
#include "readers/occurrences.hpp"
#include "statistics/catalogue.hpp"

namespace permrank {

// One statistic that an automaton follows.
struct Track {
    std::variant<std::string, Pattern> reader;  // Its name, or a pattern whose occurrences it reads.
    bool is_flipped;                            // Whether it reads the complement.
    bool is_property;                           // If so, its total is 1 from the first fault on.
    Word least, most;                           // The bounds on its total.
    bool is_tallied;                            // Whether its gains are wanted too.

    bool counts_pairs() const {
        const auto* name = std::get_if<std::string>(&reader);
        return name && *name == "inversions";
    }

    bool needs_values() const {
        const auto* name = std::get_if<std::string>(&reader);
        return name && rule_named(*name).slots == Slots::kValues;
    }

    // With so much needed and so much room, the least total that need not be told from greater ones.
    Word cap(Word need, Word room) const { return room < kNoBound ? room + 1 : is_tallied ? kNoBound : need; }
};

using ReaderMaker = std::function<std::unique_ptr<Reader>()>;

inline ReaderMaker named_reader(std::string_view name, const Code& code, bool is_narrow) {
    const NamedRule& named = rule_named(name);
    if (named.slots == Slots::kValues && !code.has_single_slots())
        throw std::invalid_argument("that rule needs slots that are single values");
    if (named.slots == Slots::kValues && is_narrow)
        return [named] { return std::make_unique<RuleReader<Rule, true>>(named.rule, named.end_rule); };
    const bool needs_sizes = named.slots == Slots::kGaps && code.has_single_slots();
    return [needs_sizes, rule = named.rule]() -> std::unique_ptr<Reader> {
        auto reader = std::make_unique<RuleReader<Rule>>(rule);
        if (needs_sizes) return std::make_unique<InGaps>(std::move(reader));
        return reader;
    };
}

inline ReaderMaker pattern_reader(const Pattern& pattern, const Code& code, size_t n, Word cap) {
    if (pattern.is_mesh) throw std::invalid_argument("a mesh pattern has no reader");
    if (pattern.bonds + 2 == bit(pattern.size()))
        return [rule = rules::Consecutive(pattern)] {
            return std::make_unique<RuleReader<rules::Consecutive>>(rule);
        };
    // A price counts occurrences of a beginning of the pattern, among the other entries.
    Word dearest = 1;
    for (Word j = 1, ways = 1; j < std::min(pattern.size(), n) && dearest < cap && dearest < bit(32); ++j)
        dearest = std::max(dearest, ways = ways * (n - j) / j);
    dearest = std::min(dearest, cap);
    if (dearest > Occurrences<Entry>::kDearest) throw OverBudget();
    const auto endings = std::make_shared<const Endings>(pattern, code.has_single_slots(), n);
    return [endings, dearest]() -> std::unique_ptr<Reader> {
        if (dearest > Occurrences<std::uint8_t>::kDearest)
            return std::make_unique<Occurrences<Entry>>(endings);
        return std::make_unique<Occurrences<std::uint8_t>>(endings);
    };
}

// For lengths up to n. With `is_narrow`, every slot fits a byte.
inline ReaderMaker reader_for(const Track& track, const Code& code, size_t n, bool is_narrow) {
    if (const auto* name = std::get_if<std::string>(&track.reader))
        return named_reader(*name, code, is_narrow);
    return pattern_reader(*std::get_if<Pattern>(&track.reader), code, n, track.cap(track.least, track.most));
}

}  // namespace permrank
