// What follows from a set of threats. Any threat that the others imply may be added or dropped, and
// doing so makes prefixes with the same completions meet in the same state.
#pragma once

#include "threats/shapes.hpp"

namespace permrank {

class Inference {
public:
    // The entries of a threat are at least `apart` slots apart. Foresight slows every move, and for
    // some bases saves most of the states.
    Inference(const Shapes& shapes, Bound apart, bool foresight)
        : shapes_(shapes), apart_(apart), foresight_(foresight) {}

    // Adds the pending threats and their consequences to threats that have none left to draw.
    // Returns the work, in pairs of threats looked at.
    size_t settle(Threats& threats, Threats& pending) const {
        size_t work = 0, allowed = pending.size() + threats.size() + kSpareThreats;
        do {
            for (const Threat& threat : pending) {
                work += threats.size();
                if (allowed && admit(threat, threats)) --allowed;
            }
            pending.clear();
            for (Threat& threat : threats) {
                if (!threat.is_fresh) continue;
                work += threats.size();
                draw_consequences(threat, threats, pending);
                threat.is_fresh = false;
            }
        } while (!pending.empty());
        return work;
    }

private:
    static constexpr size_t kSpareThreats = 64;  // In theory, consequences may be exponentially many.

    const Shapes& shapes_;
    const Bound apart_;
    const bool foresight_;

    // Adds a threat unless it is impossible or covered, and drops those that it covers.
    bool admit(Threat threat, Threats& threats) const {
        if (!shapes_.tighten(threat, apart_)) return false;
        for (const Threat& other : threats)
            if (shapes_.covers(other, threat)) return false;
        const auto covered = [&](const Threat& other) { return shapes_.covers(threat, other); };
        threats.erase(std::remove_if(threats.begin(), threats.end(), covered), threats.end());
        threat.is_fresh = true;
        threats.insert(std::upper_bound(threats.begin(), threats.end(), threat), threat);
        return true;
    }

    // A pair of fresh threats is taken when the second one's turn comes.
    void draw_consequences(const Threat& threat, const Threats& threats, Threats& found) const {
        for (const Threat& other : threats) {
            if (other.is_fresh) continue;
            if (other.shape == threat.shape) {
                join(threat, other, found);
                join(other, threat, found);
            } else if (foresight_) {
                foresee(threat, other, found);
                foresee(other, threat, found);
            }
        }
    }

    static bool runs_into(const Threat& a, const Threat& b, size_t i) {
        return (a.low[i] < b.low[i]) & (b.low[i] <= a.high[i]) & (a.high[i] < b.high[i]);
    }

    // Two threats of one shape whose intervals for some entry touch imply a third, with the union
    // for that entry and the intersections for the others.
    void join(const Threat& a, const Threat& b, Threats& found) const {
        Bound touching = 0;  // Usually none, which this finds without a branch.
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i) touching |= -Bound(runs_into(a, b, i));
        if (!touching) return;
        Threat common = a;
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i) {
            common.low[i] = std::max(a.low[i], b.low[i]);
            common.high[i] = std::min(a.high[i], b.high[i]);
        }
        for (size_t i = 0, size = shapes_.of(a).size; i < size; ++i) {
            if (!runs_into(a, b, i)) continue;
            Threat joined = common;
            joined.low[i] = a.low[i];
            joined.high[i] = b.high[i];
            offer(joined, a, b, found);
        }
    }

    // A threat of two entries forces the values of its second interval to come before those of its
    // first. If those can be the first two entries of a longer threat, its first is as good as placed.
    void foresee(const Threat& pair, const Threat& longer, Threats& found) const {
        const Shape& shape = shapes_.of(longer);
        if (shapes_.of(pair).size != 2 || shapes_.of(pair).pattern.bonds) return;
        if (shape.size < 3 || shape.pinned || shape.pattern.bonded(1)) return;
        const size_t late = shapes_.of(pair).first, early = 1 - late, second = shape.pattern.entries[1];
        const Bound low = std::max(pair.low[early], longer.low[shape.first]);
        const Bound high = std::min(pair.high[early], longer.high[shape.first]);
        if ((shape.first < second) != (early < late) || low >= high) return;
        Threat narrowed = longer;
        narrowed.low[second] = std::max(longer.low[second], pair.low[late]);
        narrowed.high[second] = std::min(longer.high[second], pair.high[late]);
        offer(shapes_.after(narrowed, low, low + 1), pair, pair, found);
        if (high > low + 1) offer(shapes_.after(narrowed, high - 1, high), pair, pair, found);
    }

    // Most consequences are impossible, or say no more than their sources.
    void offer(Threat threat, const Threat& a, const Threat& b, Threats& found) const {
        if (shapes_.tighten(threat, apart_) && !shapes_.covers(a, threat) && !shapes_.covers(b, threat))
            found.push_back(threat);
    }
};

}  // namespace permrank
