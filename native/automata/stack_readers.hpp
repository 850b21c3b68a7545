// The readers that follow a pushdown automaton. No two slots are fused across a cut that one of them
// remembers, so a fused state gives every step the gains that it has in truth.
#pragma once

#include <stdexcept>

#include "statistics/catalogue.hpp"

namespace permrank {

class StackReaders {
public:
    using Names = std::vector<std::pair<std::string, bool>>;  // Each rule, and whether it is flipped.
    using Memories = std::vector<Numbers>;

    static constexpr size_t kMost = 8;  // A move has a bit for the gain of each.

    static bool can_follow(std::string_view rule) { return rule_named(rule).cuts != Cuts::kUnknown; }

    explicit StackReaders(const Names& names) {
        for (const auto& [name, is_flipped] : names) {
            if (!can_follow(name) || readers_.size() == kMost)
                throw std::invalid_argument("locked slots cannot follow those rules");
            readers_.push_back({rule_named(name), is_flipped});
        }
    }

    Memories start() const { return Memories(readers_.size()); }

    // Changes the memories, and gives the gains.
    std::uint8_t read(const Step& step, Memories& memories) const {
        unsigned gains = 0;
        for (size_t i = 0; i < readers_.size(); ++i) {
            const Step seen = readers_[i].is_flipped ? step.flipped() : step;
            gains |= unsigned(readers_[i].named.rule(seen, step.slots_after(), memories[i]).gain) << i;
        }
        if (!step.slots_after()) memories = start();  // All members end in one node.
        return std::uint8_t(gains);
    }

    // Replaces each remembered cut by `moved(cut)`, as a state's slots become `new_slots`.
    template <class Moved>
    void move_cuts(Memories& memories, size_t slots, size_t new_slots, Moved moved) const {
        for (size_t i = 0; i < readers_.size(); ++i) {
            if (readers_[i].named.cuts != Cuts::kFirst || memories[i].empty()) continue;
            std::uint16_t& cut = memories[i][0];
            cut = std::uint16_t(readers_[i].is_flipped ? new_slots - moved(slots - cut) : moved(cut));
        }
    }

    std::vector<size_t> cuts(Memories memories, size_t slots) const {
        std::vector<size_t> found;
        move_cuts(memories, slots, slots, [&](size_t cut) { return found.emplace_back(cut); });
        return found;
    }

private:
    struct Reader {
        NamedRule named;
        bool is_flipped;
    };

    std::vector<Reader> readers_;
};

}  // namespace permrank
