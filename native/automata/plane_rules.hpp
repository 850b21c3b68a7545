// What stays fixed when the threats of a basis are kept in planes. Threads share it.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "automata/plane.hpp"
#include "patterns/pattern.hpp"

namespace permrank {

struct PlaneRules {
    static constexpr size_t kShortestPattern = 3, kLongestEnding = 4;

    // The slots of an ending's entries but the last two, which choose one of its planes.
    using Head = std::array<Entry, kLongestEnding - 2>;

    // The last two, three or four entries of some pattern. It has a plane for each head.
    struct Ending {
        std::vector<Entry> entries;  // As a permutation.
        size_t start = 0;            // Where its planes are on a board.
        // Where the planes start for each of its patterns, by a bit for each entry that is kept. Those that
        // are no ending get planes that stay empty.
        std::array<size_t, 1 << kLongestEnding> part_starts{};
        std::vector<SlotBits>
            head_masks;               // For four entries and each number of slots, the heads that can be.
        std::vector<SlotBits> masks;  // The bits that can be set, for each number of slots and each plane.

        size_t size() const { return entries.size(); }
        // For four entries, a plane with a bit for each head whose own plane is in use. Most are not.
        size_t heads() const { return start + planes_of(kLongestEnding); }
        const SlotBits* head_mask(size_t slots) const { return &head_masks[slots * kPlaneSlots]; }
        size_t planes() const { return planes_of(size()); }
        bool rises(size_t earlier, size_t later) const { return entries[earlier] < entries[later]; }
        const SlotBits* masks_for(size_t slots) const { return &masks[slots * planes() * kPlaneSlots]; }
    };

    // What a new entry starts as a pattern's second. Some earlier entry lies between any two slots, so the
    // pattern's first is matched wherever its neighbours in value are in different slots. For a pattern of
    // three, the new entry is the first, and nothing more need be matched.
    struct Seed {
        // What is just under the first entry, or just over it: one of the later entries, or one of these.
        static constexpr int kNewEntry = -1, kNothing = -2;

        size_t ending;
        bool needs_earlier_entry;
        std::array<bool, kLongestEnding> is_higher{};  // For each later entry, than the new one.
        int under = kNothing, over = kNothing;
    };

    std::vector<Ending> endings;  // The shorter come first, and the falling pair before the rising one.
    std::vector<Seed> seeds;
    std::vector<size_t> foreseen;  // The endings whose first two entries a pair can force, the longer first.
    size_t longest = 2;            // The size of the longest ending.
    size_t planes = 0;             // On a board.
    bool needs_least = false, needs_greatest = false;  // Whether it matters if those values are placed.

    explicit PlaneRules(const std::vector<Pattern>& basis) {
        for (const Pattern& pattern : basis) {
            if (!pattern.is_classical() || pattern.size() < kShortestPattern ||
                pattern.size() > kLongestEnding + 2)
                throw std::invalid_argument("planes hold classical patterns of three to six entries");
            for (size_t size = 2; size <= seeded_size(pattern); ++size)
                if (const auto entries = ending_of(pattern, size); !find(entries))
                    endings.emplace_back().entries = entries;
        }
        std::stable_sort(endings.begin(), endings.end(), [](const Ending& a, const Ending& b) {
            return a.size() != b.size() ? a.size() < b.size() : a.size() == 2 && a.entries > b.entries;
        });
        planes = planes_of(kLongestEnding - 1) +
                 1;  // The empty ones. A move reads a lane past either end of a plane.
        for (Ending& ending : endings)
            ending.start =
                std::exchange(planes, planes + ending.planes() + (ending.size() == kLongestEnding));
        ++planes;
        if (!endings.empty()) longest = endings.back().size();
        for (Ending& ending : endings) lay_out(ending);
        for (const Pattern& pattern : basis) add_seed(pattern);
        for (size_t size = kLongestEnding; size > 2; --size)
            for (size_t at = 0; at < endings.size(); ++at)
                if (endings[at].size() == size && pair_start(!endings[at].rises(0, 1)) != kEmptyPlanes)
                    foreseen.push_back(at);
    }

    static constexpr size_t planes_of(size_t entries) { return size_t{1} << 4 * (entries - 2); }

    // For a falling pair or a rising one, where its plane is.
    size_t pair_start(bool rising) const { return pair_starts_[rising]; }

private:
    static constexpr size_t kEmptyPlanes = 0;

    size_t pair_starts_[2] = {kEmptyPlanes, kEmptyPlanes};

    static size_t seeded_size(const Pattern& pattern) { return std::max<size_t>(pattern.size() - 2, 2); }

    static std::vector<Entry> ending_of(const Pattern& pattern, size_t size) {
        return pattern_at(pattern.entries, bit(pattern.size()) - bit(pattern.size() - size));
    }

    const Ending* find(const std::vector<Entry>& entries) const {
        for (const Ending& ending : endings)
            if (ending.entries == entries) return &ending;
        return nullptr;
    }

    void lay_out(Ending& ending) {
        const size_t size = ending.size(), last = size - 1;
        if (size == 2) pair_starts_[ending.rises(0, 1)] = ending.start;
        for (Word kept = 0; kept < bit(size); ++kept) {
            const Ending* part = find(pattern_at(ending.entries, kept));
            ending.part_starts[kept] = part ? part->start : kEmptyPlanes;
        }
        ending.head_masks.resize((kPlaneSlots + 1) * kPlaneSlots);
        ending.masks.resize((kPlaneSlots + 1) * ending.planes() * kPlaneSlots);
        for (size_t index = 0; index < ending.planes(); ++index) {
            Head head{};
            for (size_t i = 0; i + 2 < size; ++i) head[i] = index >> 4 * (size - 3 - i) & 15;
            Plane mask = triangle(ending.rises(last - 1, last));
            bool is_in_order = true;
            for (size_t i = 0; i + 2 < size; ++i) {
                const auto beside = [&](size_t later) { return triangle(ending.rises(i, later))[head[i]]; };
                mask &= whole_lanes(beside(last - 1)) & beside(last);
                for (size_t j = i + 1; j + 2 < size; ++j) is_in_order &= beside(j) >> head[j] & 1;
            }
            const size_t fewest = size == 2 ? 0 : *std::max_element(head.begin(), head.end()) + 1;
            for (size_t slots = fewest; is_in_order && slots <= kPlaneSlots; ++slots) {
                const SlotBits all = slots_before(Entry(slots));
                ending.head_masks[slots * kPlaneSlots + head[0]] |= !is_empty(mask & whole_lanes(all) & all)
                                                                    << head[1];
                store(&ending.masks[(slots * ending.planes() + index) * kPlaneSlots],
                      mask & whole_lanes(all) & all);
            }
        }
    }

    void add_seed(const Pattern& pattern) {
        const size_t size = seeded_size(pattern);
        const Entry* later = &pattern.entries[pattern.size() - size];
        Seed seed{size_t(find(ending_of(pattern, size)) - endings.data()), pattern.size() > kShortestPattern};
        for (int i = Seed::kNewEntry; i < int(size); ++i) {
            if (i >= 0) seed.is_higher[i] = later[i] > later[Seed::kNewEntry];
            if (later[i] + 1 == pattern.entries[0]) seed.under = i;
            if (later[i] == pattern.entries[0] + 1) seed.over = i;
        }
        needs_least |= seed.needs_earlier_entry && seed.under == Seed::kNothing;
        needs_greatest |= seed.needs_earlier_entry && seed.over == Seed::kNothing;
        seeds.push_back(seed);
    }
};

}  // namespace permrank
