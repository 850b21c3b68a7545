// The moves of the prefix automaton. A state is a set of threats, and it decides how a prefix can
// be completed. Any threat that the others imply may be added or dropped; the rules do so to make
// prefixes with the same completions meet in the same state.
#pragma once

#include <cstring>
#include <string_view>

#include "automaton/shapes.hpp"

namespace permrank {

constexpr size_t kLongestAutomaton = 2000;

using Threats = std::vector<Threat>;

class Rules {
public:
    // Foresight halves the speed of a move, and for some bases saves most of the states.
    Rules(const std::vector<Pattern>& basis, bool foresight) : shapes_(basis), foresight_(foresight) {}

    // The state of the empty prefix.
    void start(size_t m, Threats& state) const {
        state.clear();
        for (const Entry root : shapes_.roots()) {
            Threat threat{{}, {}, root};
            std::fill_n(threat.high, shapes_.of(threat).size, Bound(m));
            add(threat, state);
        }
    }

    // The state after placing the unused value number `value`. False if that dooms the prefix.
    bool place(const Threats& state, Bound value, Threats& next) const {
        const auto begins_with_value = [&](const Threat& threat) {
            const size_t first = shapes_.of(threat).first;
            return (threat.low[first] <= value) & (value < threat.high[first]);
        };
        for (const Threat& threat : state) {
            if (shapes_.of(threat).size > 2 || !begins_with_value(threat)) continue;
            if (shapes_.of(threat).size == 1) return false;
            const Threat last = shapes_.after(threat, value);
            if (!shapes_.of(last).pinned && last.low[0] < last.high[0]) return false;  // It is sure to come.
        }
        // Renumbering merges only the bounds value and value + 1. So threats without the second stay
        // tight, and still do not cover each other.
        next.clear();
        for (const Threat& threat : state)
            if (!shapes_.of(threat).pinned && !has_bound(threat, value + 1))
                next.push_back(renumbered(threat, value));
        for (const Threat& threat : state)
            if (begins_with_value(threat)) add(renumbered(shapes_.after(threat, value), value), next);
        for (const Threat& threat : state)
            if (!shapes_.of(threat).pinned && has_bound(threat, value + 1))
                add(renumbered(threat, value), next);
        for (size_t left = 64; left && (join_two(next) || (foresight_ && foresee(next))); --left) {
        }
        return true;
    }

    // The bytes of a state, which are the same in whatever order its threats come.
    std::string_view pack(const Threats& state, size_t m, std::string& buffer) const {
        std::vector<const Threat*> spilt(state.size() > 64 ? state.size() : 0);
        const Threat *few[64], **sorted = spilt.empty() ? few : spilt.data();
        for (size_t i = 0; i < state.size(); ++i) sorted[i] = &state[i];
        std::sort(sorted, sorted + state.size(), [](const Threat* a, const Threat* b) {
            return a->shape != b->shape ? a->shape < b->shape : std::memcmp(a, b, 2 * sizeof a->low) < 0;
        });
        if (buffer.size() <= state.size() * sizeof(Threat))
            buffer.resize(2 * state.size() * sizeof(Threat) + 2);
        char* out = buffer.data();
        const auto put = [&out, width = width(m)](Bound number) {
            std::memcpy(out, &number, 2), out += width;
        };
        for (size_t at = 0; at < state.size(); ++at) {
            const Threat& threat = *sorted[at];
            put(Bound(threat.shape));
            for (size_t i = 0, size = shapes_.of(threat).size; i < size; ++i)
                put(threat.low[i]), put(threat.high[i]);
        }
        return {buffer.data(), size_t(out - buffer.data())};
    }

    void unpack(std::string_view key, size_t m, Threats& state) const {
        size_t at = 0;
        const auto get = [&, wide = width(m) == 2] {
            const unsigned low = std::uint8_t(key[at++]);
            return Bound(wide ? low | std::uint8_t(key[at++]) << 8 : low);
        };
        for (state.clear(); at < key.size();) {
            Threat& threat = state.emplace_back();
            threat.shape = get();
            for (size_t i = 0; i < shapes_.of(threat).size; ++i)
                threat.low[i] = get(), threat.high[i] = get();
        }
    }

private:
    const Shapes shapes_;
    const bool foresight_;

    size_t width(size_t m) const { return m > 255 || shapes_.count() > 256 ? 2 : 1; }

    static bool has_bound(const Threat& threat, Bound bound) {
        Bound found = 0;
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i)
            found |= -Bound(threat.low[i] == bound) | -Bound(threat.high[i] == bound);
        return found;
    }

    static Threat renumbered(Threat threat, Bound placed) {
        PERMRANK_VECTOR_LOOP
        for (size_t i = 0; i < kLongestPattern; ++i)
            threat.low[i] -= threat.low[i] > placed, threat.high[i] -= threat.high[i] > placed;
        return threat;
    }

    // Adds a threat unless it is impossible or covered, and drops those that it covers.
    bool add(Threat threat, Threats& state) const {
        if (!shapes_.tighten(threat)) return false;
        for (const Threat& other : state)
            if (shapes_.covers(other, threat)) return false;
        const auto covered = [&](const Threat& other) { return shapes_.covers(threat, other); };
        state.erase(std::remove_if(state.begin(), state.end(), covered), state.end());
        state.push_back(threat);
        return true;
    }

    static bool runs_into(const Threat& a, const Threat& b, size_t i) {
        return (a.low[i] < b.low[i]) & (b.low[i] <= a.high[i]) & (a.high[i] < b.high[i]);
    }

    // Two threats of one shape whose intervals for some entry touch imply a third, with the union
    // for that entry and the intersections for the others.
    bool join_two(Threats& state) const {
        for (const Threat& a : state)
            for (const Threat& b : state) {
                Bound touching = 0;  // Usually none, which this finds without a branch.
                PERMRANK_VECTOR_LOOP
                for (size_t i = 0; i < kLongestPattern; ++i) touching |= -Bound(runs_into(a, b, i));
                if (!(touching & -Bound(a.shape == b.shape))) continue;
                for (size_t i = 0, size = shapes_.of(a).size; i < size; ++i) {
                    if (!runs_into(a, b, i)) continue;
                    Threat joined = a;
                    PERMRANK_VECTOR_LOOP
                    for (size_t j = 0; j < kLongestPattern; ++j)
                        joined.low[j] = std::max(a.low[j], b.low[j]),
                        joined.high[j] = std::min(a.high[j], b.high[j]);
                    joined.low[i] = a.low[i], joined.high[i] = b.high[i];
                    if (add(joined, state)) return true;
                }
            }
        return false;
    }

    // A threat of two entries forces the values of its second interval to come before those of its
    // first. If those can be the first two entries of a longer threat, its first is as good as placed.
    bool foresee(Threats& state) const {
        for (const Threat& pair : state) {
            if (shapes_.of(pair).size != 2 || shapes_.of(pair).pattern.bonds) continue;
            const size_t late = shapes_.of(pair).first, early = 1 - late;
            for (const Threat& longer : state) {
                const Shape& shape = shapes_.of(longer);
                if (shape.size < 3 || shape.pinned || shape.pattern.bonded(1)) continue;
                const size_t second = shape.pattern.entries[1];
                const Bound low = std::max(pair.low[early], longer.low[shape.first]);
                const Bound high = std::min(pair.high[early], longer.high[shape.first]);
                if ((shape.first < second) != (early < late) || low >= high) continue;
                Threat narrowed = longer;
                narrowed.low[second] = std::max(longer.low[second], pair.low[late]);
                narrowed.high[second] = std::min(longer.high[second], pair.high[late]);
                if (add(shapes_.after(narrowed, low), state) || add(shapes_.after(narrowed, high - 1), state))
                    return true;
            }
        }
        return false;
    }
};

}  // namespace permrank
