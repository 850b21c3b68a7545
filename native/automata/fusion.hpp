// Setting locked slots aside. A slot is locked if no move in it leads to a live state. While some
// stay locked, the constraints among them cannot matter, so adjacent ones can be fused into one.
//
// 1. Fuse each group of adjacent locked slots into one, and keep only the inner part of a threat with a bound
//   inside a group. If that would lose something that it says of an unlocked slot, do not fuse at its bounds.
// 2. Save those threats, and mark the locked slots as the caller's.
// 3. Run the fused state until a marked slot unlocks. The state reached is an exit.
// 4. Lift the exit: widen the slots again, add the saved threats, and go on.
//
// The fused state has fewer constraints, so a slot that is locked in it is locked in truth, and no move is
// missed. It has the same constraints on the other slots, so none is added. Every member is thus one path,
// cut in one way.
#pragma once

#include "automata/mover.hpp"

namespace permrank {

using SlotSet = std::vector<bool>;

// How a state was fused, which is what it takes to undo that later.
struct Fusion {
    SlotSet locked;
    SlotSet hidden;  // The slots that were fused into the one below.
    Threats saved;   // Their bounds count only the locked slots.

    // Which slots of the fused state come from locked ones.
    SlotSet marks() const {
        SlotSet marks;
        for (size_t slot = 0; slot < locked.size(); ++slot)
            if (!hidden[slot]) marks.push_back(locked[slot]);
        return marks;
    }

    // Where a cut lies in the fused state.
    size_t fused_cut(size_t cut) const { return std::count(hidden.begin(), hidden.begin() + cut, false); }
};

class Fuser {
public:
    explicit Fuser(const Rules& rules)
        : shapes_(rules.shapes), inference_(shapes_, rules.foresight), kept_(shapes_) {}

    size_t work() const { return work_; }

    // The key of the fused state, or none if nothing can be fused. Nothing is fused across `cuts`.
    std::string_view fuse(std::string_view key, const SlotSet& locked, const std::vector<size_t>& cuts,
                          Fusion& fusion) {
        unpack(shapes_, key, state_);
        fusion = {locked, SlotSet(state_.slots + 1), {}};
        for (size_t slot = 1; slot < state_.slots; ++slot)
            fusion.hidden[slot] = locked[slot - 1] && locked[slot];
        for (const size_t cut : cuts) fusion.hidden[cut] = false;
        do {
            if (std::find(fusion.hidden.begin(), fusion.hidden.end(), true) == fusion.hidden.end()) return {};
            keep_inner_parts(fusion.hidden);
        } while (unfuse_where_needed(fusion));
        const std::vector<Bound> locked_below = sums(locked);
        for (const Threat& threat : state_.threats) {
            Threat saved = mapped(threat, locked_below, locked_below);
            if (is_odd(threat, fusion.hidden) && shapes_.tighten(saved, kAnySpare))
                fusion.saved.push_back(saved);
        }
        return pack(shapes_, next_, buffer_);
    }

    // Widens the marked slots of a later state again. Their marks become the caller's own, and
    // `bounds` says where each cut has gone.
    std::string_view lift(std::string_view key, SlotSet& marks, const Fusion& fusion,
                          const SlotSet& caller_marks, std::vector<Bound>& bounds) {
        unpack(shapes_, key, state_);
        bounds = {0};
        std::vector<Bound> starts, ends{0};  // By the number of locked slots.
        SlotSet lifted;
        size_t source = 0;
        for (size_t slot = 0; slot < state_.slots; ++slot) {
            if (marks[slot]) {
                while (!fusion.locked[source]) ++source;
                do {
                    starts.push_back(Bound(lifted.size()));
                    lifted.push_back(caller_marks[source++]);
                    ends.push_back(Bound(lifted.size()));
                } while (fusion.hidden[source]);
            } else {
                lifted.push_back(false);
            }
            bounds.push_back(Bound(lifted.size()));
        }
        for (const Threat& threat : state_.threats) inference_.propose(mapped(threat, bounds, bounds));
        for (const Threat& threat : fusion.saved) inference_.propose(mapped(threat, starts, ends));
        marks = lifted;
        settle(lifted.size());
        return pack(shapes_, next_, buffer_);
    }

private:
    const Shapes& shapes_;
    Inference inference_;
    State state_, next_;
    ThreatSet kept_;
    std::string buffer_;
    size_t work_ = 0;

    // For each bound, how many slots of the set lie below it.
    static std::vector<Bound> sums(const SlotSet& set) {
        std::vector<Bound> below{0};
        for (const bool member : set) below.push_back(below.back() + member);
        return below;
    }

    Threat mapped(Threat threat, const std::vector<Bound>& lows, const std::vector<Bound>& highs) const {
        for (size_t i = 0; i < shapes_.of(threat).size; ++i) {
            threat.low[i] = lows[threat.low[i]];
            threat.high[i] = highs[threat.high[i]];
        }
        return threat;
    }

    // Whether it has a bound inside a fused group.
    bool is_odd(const Threat& threat, const SlotSet& hidden) const {
        for (size_t i = 0; i < shapes_.of(threat).size; ++i)
            if (hidden[threat.low[i]] || hidden[threat.high[i]]) return true;
        return false;
    }

    // Makes the fused state from the inner part of each threat, and the same with the slots unfused.
    void keep_inner_parts(const SlotSet& hidden) {
        std::vector<Bound> rounded_up, rounded_down, unfused;
        for (size_t bound = 0; bound < hidden.size(); ++bound) {
            rounded_up.push_back(Bound(unfused.size()));
            if (!hidden[bound]) unfused.push_back(Bound(bound));
            rounded_down.push_back(Bound(unfused.size() - 1));
        }
        for (const Threat& threat : state_.threats)
            inference_.propose(mapped(threat, rounded_up, rounded_down));
        settle(unfused.size() - 1);
        Threats kept;
        for (const Threat& threat : next_.threats) kept.push_back(mapped(threat, unfused, unfused));
        kept_.take(kept);
    }

    // What an odd threat says of an unlocked slot must not be lost. If it would be, its bounds stay.
    bool unfuse_where_needed(Fusion& fusion) const {
        const SlotSet hidden = fusion.hidden;
        for (const Threat& threat : state_.threats) {
            if (!is_odd(threat, hidden) || is_kept_where_unlocked(threat, fusion.locked)) continue;
            for (size_t i = 0; i < shapes_.of(threat).size; ++i) {
                fusion.hidden[threat.low[i]] = false;
                fusion.hidden[threat.high[i]] = false;
            }
        }
        return fusion.hidden != hidden;
    }

    bool is_kept_where_unlocked(const Threat& threat, const SlotSet& locked) const {
        for (size_t i = 0; i < shapes_.of(threat).size; ++i)
            for (Bound slot = threat.low[i]; slot < threat.high[i]; ++slot) {
                if (locked[slot]) continue;
                Threat part = threat;
                part.low[i] = slot;
                while (slot < threat.high[i] && !locked[slot]) ++slot;
                part.high[i] = slot;
                if (shapes_.tighten(part, kAnySpare) && !kept_.covers(part, kept_.begin())) return false;
            }
        return true;
    }

    void settle(size_t slots) {
        next_.slots = slots;
        next_.threats.clear();
        const size_t compared = inference_.settle(next_.threats);
        work_ += 1000 + 30 * state_.slots + compared * (150 + 4 * next_.threats.size());
    }
};

}  // namespace permrank
