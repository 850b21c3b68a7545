// Any mesh pattern, by backtracking.
#pragma once

#include "patterns/mesh_plan.hpp"
#include "patterns/points.hpp"

namespace permrank {

// The permutation is at least as long as the pattern.
class MeshSearch {
public:
    MeshSearch(const MeshPlan& plan, const Entry* perm, const Entry* inverse, size_t n)
        : plan_(plan),
          perm_(perm),
          inverse_(inverse),
          n_(n),
          k_(plan.steps.size()),
          points_(perm, inverse, n) {}

    Occurrence find() {
        return extend(0, nullptr) ? Occurrence(at_.begin(), at_.begin() + k_) : Occurrence{};
    }

    // For a permutation that is itself a pattern: whether some occurrence has its shaded boxes inside these.
    bool find_within(const Pattern::Shading& shading) { return extend(0, &shading); }

    // The number of occurrences that go on from the first `depth` entries.
    Word count(size_t depth = 0) {
        if (depth == k_) return 1;
        Area room = room_for(depth);
        Word total = 0;
        if (depth + 1 == k_ && plan_.steps[depth].tests.empty()) {
            if (room.is_void()) return 0;
            pulse_.beat(room.until - room.from);
            const Entry low = Entry(room.low), height = Entry(room.high - room.low);
            for (size_t at = room.from; at < room.until; ++at) total += perm_[at] - low < height;
            return total;
        }
        while (place_next(depth, room)) total += count(depth + 1);
        return total;
    }

private:
    struct Area {
        size_t from, until, low, high;  // Positions and values. Upper ends are excluded.

        bool is_void() const { return from >= until || low >= high; }
    };

    const MeshPlan& plan_;
    const Entry *perm_, *inverse_;
    const size_t n_, k_;
    Points points_;
    std::array<size_t, kLongestPattern> at_{};
    Pulse pulse_;

    bool extend(size_t depth, const Pattern::Shading* within) {
        if (depth == k_) return !within || lies_within(*within);
        const MeshPlan::Step& step = plan_.steps[depth];
        Area room = room_for(depth);
        while (place_next(depth, room)) {
            if (extend(depth + 1, within)) return true;
            if (within) continue;
            // Skip the candidates that can do no better than this one.
            if (!step.is_upper) room.high = perm_[at_[depth]];
            if (!step.is_lower) room.low = perm_[at_[depth]] + 1;
        }
        return false;
    }

    // Puts an entry at the first place in its room that passes the tests, and takes that from the room.
    bool place_next(size_t depth, Area& room) {
        const std::vector<MeshPlan::Run>& tests = plan_.steps[depth].tests;
        const auto is_empty = [&](const MeshPlan::Run& run) {
            const Area area = area_of(run);
            return first_in(area) >= area.until;
        };
        while (true) {
            pulse_.beat(16);
            const size_t at = first_in(room);
            if (at >= room.until) return false;
            at_[depth] = at;  // Always a position, since area_of looks up entries not yet placed too.
            room.from = at + 1;
            if (std::all_of(tests.begin(), tests.end(), is_empty)) return true;
        }
    }

    // Where the earlier entries, and the shading that they fix, let an entry lie.
    Area room_for(size_t depth) {
        const MeshPlan::Step& step = plan_.steps[depth];
        Area room = area_of({depth, step.lower, step.upper});
        room.until = n_ - (k_ - 1 - depth);
        if (room.is_void()) return room;
        if (step.just_above) room.high = room.low + 1;
        if (step.just_below) room.low = (step.upper < 0 ? n_ : perm_[at_[step.upper]]) - 1;
        for (const MeshPlan::Run& run : step.walls) {
            Area wall = area_of(run);
            wall.until = room.until;
            room.until = std::min(room.until, first_in(wall) + 1);
        }
        if (step.ceilings.empty() && step.floors.empty()) return room;
        room.from = first_in(room);  // Finding no candidate is quicker than finding these bounds.
        if (room.is_void()) return room;
        for (const MeshPlan::Run& run : step.ceilings) {
            Area area = area_of(run);
            area.high = room.high;
            room.high = lowered_top(area);
        }
        for (const MeshPlan::Run& run : step.floors) {
            Area area = area_of(run);
            area.low = room.low;
            room.low = raised_bottom(area);
        }
        return room;
    }

    // A side that belongs to an entry not yet placed is left for the caller to set.
    Area area_of(const MeshPlan::Run& run) const {
        return {run.column ? at_[run.column - 1] + 1 : 0, run.column < k_ ? at_[run.column] : n_,
                run.bottom < 0 ? 0 : perm_[at_[run.bottom]] + size_t{1},
                run.top < 0 ? n_ : perm_[at_[run.top]]};
    }

    size_t first_in(const Area& area) { return points_.next(area.from, area.until, area.low, area.high); }

    // The greatest `high`, up to its own, that leaves the area empty. It tries values, then positions.
    size_t lowered_top(Area area) {
        const size_t width = area.until - area.from;
        pulse_.beat(width);
        for (size_t value = area.low; value < area.low + width; ++value) {
            if (value >= area.high) return area.high;
            if (inverse_[value] - area.from < width) return value;
        }
        Entry high = Entry(area.high);
        for (size_t at = area.from; at < area.until; ++at)
            high = std::min(high, perm_[at] >= area.low ? perm_[at] : high);
        return high;
    }

    // Likewise the least `low`.
    size_t raised_bottom(Area area) {
        const size_t width = area.until - area.from;
        pulse_.beat(width);
        for (size_t value = area.high; value + width > area.high; --value) {
            if (value <= area.low) return area.low;
            if (inverse_[value - 1] - area.from < width) return value;
        }
        Entry low = Entry(area.low);
        for (size_t at = area.from; at < area.until; ++at)
            low = std::max(low, perm_[at] < area.high ? perm_[at] + 1 : low);
        return low;
    }

    bool lies_within(const Pattern::Shading& shading) const {
        for (const MeshPlan::Step& step : plan_.steps) {
            for (const auto* runs : {&step.walls, &step.floors, &step.ceilings, &step.tests}) {
                for (const MeshPlan::Run& run : *runs) {
                    const Area area = area_of(run);
                    const Word rows = bit(area.high + 1) - bit(area.low);
                    for (size_t column = area.from; column <= area.until; ++column)
                        if (rows & ~Word{shading[column]}) return false;
                }
            }
        }
        return true;
    }
};

}  // namespace permrank
