// What stays fixed when the threats of a basis are kept in planes. Threads share it.
#pragma once

#include <algorithm>
#include <stdexcept>

#include "automata/plane.hpp"
#include "patterns/pattern.hpp"

namespace permrank {

struct PlaneRules {
    // An ending of three entries has a plane for each slot of its first.
    struct Triple {
        std::array<bool, 3> rises;    // From its first entry to its second and its third, and between those.
        std::vector<SlotBits> masks;  // The bits that can be set, for each number of slots and each plane.

        const SlotBits* masks_for(size_t slots) const { return &masks[slots * kPlaneSlots * kPlaneSlots]; }
    };

    // A pattern whose second entry is being placed. Some earlier entry lies between any two slots, so its
    // first entry is matched wherever that entry's neighbours in value are in different slots.
    struct Seed {
        // What is just under the first entry, or just over it: one of the later entries, or one of these.
        static constexpr int kNewEntry = -1, kNothing = -2;

        size_t size;                      // The later entries, two or three.
        size_t target;                    // Whether the two rise, or the index of the triple.
        std::array<bool, 3> is_higher{};  // Than the new entry.
        int under = kNothing, over = kNothing;
    };

    std::vector<Triple> triples;
    std::vector<Seed> seeds;
    std::vector<SlotBits> pair_masks;  // For each number of slots, of the falling plane and the rising one.
    bool has_pair[2] = {};
    bool needs_least = false, needs_greatest = false;  // Whether it matters if those values are placed.

    explicit PlaneRules(const std::vector<Pattern>& basis) {
        for (Entry slots = 0; slots <= kPlaneSlots; ++slots)
            for (const bool rising : {false, true})
                append(triangle(rising) & whole_lanes(slots_before(slots)) & slots_before(slots), pair_masks);
        for (const Pattern& pattern : basis) {
            if (!pattern.is_classical() || pattern.size() < 4 || pattern.size() > 5)
                throw std::invalid_argument("planes hold classical patterns of four or five entries");
            add_seed(pattern.entries);
        }
    }

    const SlotBits* pair_mask(size_t slots, bool rising) const {
        return &pair_masks[(2 * slots + rising) * kPlaneSlots];
    }

private:
    PERMRANK_INLINE static void append(Plane plane, std::vector<SlotBits>& planes) {
        for (Entry lane = 0; lane < kPlaneSlots; ++lane) planes.push_back(plane[lane]);
    }

    void add_seed(const std::vector<Entry>& entries) {
        const Entry* later = &entries[2];
        const bool rising = entries.end()[-2] < entries.back();
        Seed seed{entries.size() - 2, rising};
        if (seed.size == 3) seed.target = triple_for({later[0] < later[1], later[0] < later[2], rising});
        for (int i = Seed::kNewEntry; i < int(seed.size); ++i) {
            if (i >= 0) seed.is_higher[i] = later[i] > entries[1];
            if (later[i] + 1 == entries[0]) seed.under = i;
            if (later[i] == entries[0] + 1) seed.over = i;
        }
        has_pair[rising] = true;
        needs_least |= seed.under == Seed::kNothing;
        needs_greatest |= seed.over == Seed::kNothing;
        seeds.push_back(seed);
    }

    size_t triple_for(std::array<bool, 3> rises) {
        for (size_t at = 0; at < triples.size(); ++at)
            if (triples[at].rises == rises) return at;
        Triple triple{rises, {}};
        for (Entry slots = 0; slots <= kPlaneSlots; ++slots)
            for (Entry first = 0; first < kPlaneSlots; ++first)
                append(plane_at(pair_mask(slots, rises[2])) & whole_lanes(triangle(rises[0])[first]) &
                           triangle(rises[1])[first],
                       triple.masks);
        triples.push_back(std::move(triple));
        return triples.size() - 1;
    }
};

}  // namespace permrank
