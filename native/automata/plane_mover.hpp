// The moves of an automaton whose threats are bits in planes.
//
// Each step is written once for an ending of any size. The size is a template parameter, so that the loops
// over its entries unroll.
#pragma once

#include "automata/plane_rules.hpp"

namespace permrank {

// All the planes of one state.
class PlaneBoard {
public:
    explicit PlaneBoard(const PlaneRules& rules) : lanes_(rules.planes * kPlaneSlots) {}

    SlotBits* plane(size_t index) { return &lanes_[index * kPlaneSlots]; }
    const SlotBits* plane(size_t index) const { return &lanes_[index * kPlaneSlots]; }

private:
    std::vector<SlotBits> lanes_;
};

// It makes the next board from the last. Bits outside an ending's masks mean nothing, and may be left set.
class PlaneMove {
public:
    // After the step, the slots hold at most `spare` more values than one each.
    PlaneMove(const PlaneRules& rules, const PlaneBoard& before, PlaneBoard& after, const Step& step,
              size_t spare)
        : rules_(rules),
          old_(before),
          new_(after),
          step_(step),
          slots_(step.slots_after()),
          renumbered_(step),
          is_tight_(!spare),
          has_one_spare_(spare == 1) {}

    // It is told whether the least and the greatest value were placed before. No ending has more than
    // kLongest entries, so short patterns do not pay for the code of long ones.
    template <size_t kLongest>
    void make(bool has_least, bool has_greatest) {
        const std::vector<Ending>& endings = rules_.endings;
        for (const Ending& ending : endings)
            by_size<kLongest>(ending, [&](auto size) { carry<size>(ending); });
        for (const Seed& seed : rules_.seeds)
            by_size<kLongest>(endings[seed.ending],
                              [&](auto size) { start_threats<size>(seed, has_least, has_greatest); });
        for (const Ending& ending : endings)
            if (kLongest == 2 || ending.size() == 2)
                clear_bits(new_.plane(ending.start), ~plane_at(ending.masks_for(slots_)));
        if constexpr (kLongest > 2)
            for (const size_t index : rules_.foreseen)
                by_size<kLongest, 3>(endings[index], [&](auto size) { foresee<size>(endings[index]); });
        for (const Ending& ending : endings)
            by_size<kLongest>(ending, [&](auto size) { clear<size>(ending); });
    }

private:
    using Ending = PlaneRules::Ending;
    using Head = PlaneRules::Head;
    using Seed = PlaneRules::Seed;

    const PlaneRules& rules_;
    const PlaneBoard& old_;
    PlaneBoard& new_;
    const Step step_;
    const Entry slots_;
    const Renumbering renumbered_;
    const bool is_tight_, has_one_spare_;

    // Calls use(size) with the ending's size as a constant, which is known to lie between the two bounds.
    template <size_t kLongest, size_t kShortest = 2, class Use>
    PERMRANK_INLINE static void by_size(const Ending& ending, Use use) {
        if constexpr (kLongest > kShortest)
            if (ending.size() < kLongest) return by_size<kLongest - 1, kShortest>(ending, use);
        use(std::integral_constant<size_t, kLongest>());
    }

    // The number of a plane, from the slots of a head for which a bit is set.
    PERMRANK_INLINE static size_t index_of(const Head& head, Word kept) {
        size_t index = 0;
        for (size_t i = 0; i < head.size(); ++i)
            index = kept >> i & 1 ? index * kPlaneSlots + head[i] : index;
        return index;
    }

    template <size_t kSize>
    PERMRANK_INLINE static size_t index_of(const Head& head) {
        return index_of(head, bit(kSize - 2) - 1);
    }

    // Calls visit(head) for each plane of the new board that is in use.
    template <size_t kSize, class Visit>
    PERMRANK_INLINE void each_head(const Ending& ending, Visit visit) const {
        if constexpr (kSize == 4) {
            each_bit(plane_at(new_.plane(ending.heads())),
                     [&](auto first, auto second) { visit(Head{first, second}); });
        } else {
            for (Entry first = 0; first < (kSize == 3 ? slots_ : 1); ++first) visit(Head{first, 0});
        }
    }

    // The new slots that are higher than the new entry, or lower.
    SlotBits side(bool higher) const {
        return slots_before(step_.cut()) ^ (higher ? slots_before(slots_) : 0);
    }

    // Threats stay, and one that the new entry begins leaves its rest.
    template <size_t kSize>
    void carry(const Ending& ending) {
        const Entry cut = step_.cut(), growth = slots_ - step_.slots;
        if (kSize == 4)
            store(new_.plane(ending.heads()),
                  renumbered_(old_.plane(ending.heads())) & plane_at(ending.head_mask(slots_)));
        each_head<kSize>(ending, [&](const Head& head) {
            Head old = head;
            for (Entry& slot : old) slot -= slot < cut ? 0 : growth;
            store(new_.plane(ending.start + index_of<kSize>(head)),
                  renumbered_(old_.plane(ending.start + index_of<kSize>(old))));
        });
        if constexpr (kSize > 2) {
            const size_t from = ending.start + step_.slot * PlaneRules::planes_of(kSize - 1);
            const size_t rest = ending.part_starts[bit(kSize) - 2];
            const Plane box =
                whole_lanes(side(ending.rises(0, kSize - 2))) & side(ending.rises(0, kSize - 1));
            // The rest of three entries has one plane, and that of four has one for each slot.
            for (Word left = kSize == 3 ? 1 : side(ending.rises(0, 1)); left; left &= left - 1) {
                const Entry slot = lowest_bit(left), old = kSize == 3 || slot < cut ? slot : slot - growth;
                if (kSize == 4 && !(old_.plane(ending.heads())[step_.slot] >> old & 1)) continue;
                set_bits(new_.plane(rest + slot), renumbered_(old_.plane(from + old)) & box);
            }
        }
    }

    template <size_t kSize>
    void start_threats(const Seed& seed, bool has_least, bool has_greatest) {
        const Ending& ending = rules_.endings[seed.ending];
        constexpr int kLane = kSize - 2;
        SlotBits open[kSize];  // Where each later entry may lie.
        for (size_t i = 0; i < kSize; ++i) open[i] = side(seed.is_higher[i]);
        // The neighbours of the earlier entry, which must be in different slots.
        const int first = seed.needs_earlier_entry ? std::min(seed.under, seed.over) : Seed::kNothing;
        const int second = std::max(seed.under, seed.over);
        const SlotBits remnant = slots_before(step_.below + step_.above) << step_.slot;
        if (first == Seed::kNewEntry) open[second] &= ~remnant;
        const bool is_low = seed.under == first;
        if (seed.needs_earlier_entry && first == Seed::kNothing && !(is_low ? has_least : has_greatest)) {
            const bool is_at_edge = step_.slot == (is_low ? 0 : step_.slots - 1);
            if (second == Seed::kNewEntry && is_at_edge) return;
            if (second >= 0) open[second] &= ~(is_at_edge ? remnant : bit(is_low ? 0 : slots_ - 1));
        }
        const Plane box =
            whole_lanes(open[kLane]) & open[kLane + 1] & ~(first == kLane ? diagonal() : Plane{});
        const auto add = [&](const Head& head, bool is_in_use) {
            const SlotBits own = 0 <= first && first < kLane ? SlotBits(bit(head[first])) : 0;
            const Plane shared = second == kLane  ? whole_lanes(own)
                                 : second > kLane ? Plane{} + own
                                                  : Plane{};
            SlotBits* const plane = new_.plane(ending.start + index_of<kSize>(head));
            store(plane, (plane_at(plane) & SlotBits(-is_in_use)) | (box & ~shared));
        };
        if constexpr (kSize == 4) {
            SlotBits* const in_use = new_.plane(ending.heads());
            Plane heads =
                whole_lanes(open[0]) & open[1] & plane_at(ending.head_mask(slots_)) & ~shut_heads(ending);
            if (first == 0 && second == 1) heads &= ~diagonal();
            each_bit(heads, [&](auto lane, auto slot) { add(Head{lane, slot}, in_use[lane] >> slot & 1); });
            set_bits(in_use, heads);
        } else {
            for (Word left = kSize == 3 ? open[0] : 1; left; left &= left - 1)
                add(Head{Entry(lowest_bit(left)), 0}, true);
        }
    }

    // For a head of four entries, where the last two would leave all four in two slots or one.
    PERMRANK_INLINE static Plane sharing_twice(const Head& head) {
        const SlotBits own = SlotBits(bit(head[0]) | bit(head[1]));
        return head[0] == head[1] ? diagonal() | whole_lanes(own) | own : whole_lanes(own) & own;
    }

    // For four entries, the heads that a pair forbids or that need two entries in a slot of one value.
    PERMRANK_INLINE Plane shut_heads(const Ending& ending) const {
        return plane_at(new_.plane(ending.part_starts[0b11])) | (is_tight_ ? diagonal() : Plane{});
    }

    // A pair may force a threat's first slot to be filled before its second. Its first entry is then as good
    // as placed.
    template <size_t kSize>
    void foresee(const Ending& ending) {
        const size_t pair = rules_.pair_start(!ending.rises(0, 1)), rest = ending.part_starts[bit(kSize) - 2];
        const Plane forcing = plane_at(new_.plane(pair)) & ~diagonal();
        Plane found{};
        each_head<kSize>(ending, [&](const Head& head) {
            const size_t index = index_of<kSize>(head);
            const Plane plane =
                plane_at(new_.plane(ending.start + index)) & plane_at(ending.masks_for(slots_), index);
            const SlotBits own = SlotBits(bit(head[0]));
            if (kSize == 3) {
                found |= plane & Plane((forcing & own) == own);
            } else if (new_.plane(pair)[head[1]] & own && head[0] != head[1]) {
                set_bits(new_.plane(rest + head[1]), plane);
            }
        });
        if (kSize == 3) set_bits(new_.plane(rest), found);
    }

    // Clears the threats that hold a shorter one, or that need two entries in a slot of one value, so that
    // states meet.
    template <size_t kSize>
    void clear(const Ending& ending) {
        constexpr Word kLaneEntry = 1 << (kSize - 2), kBitEntry = 2 * kLaneEntry, kAll = 2 * kBitEntry - 1;
        if (kSize == 4) clear_bits(new_.plane(ending.heads()), shut_heads(ending));
        each_head<kSize>(ending, [&](const Head& head) {
            SlotBits own = 0;
            for (size_t i = 0; i + 2 < kSize; ++i) own |= SlotBits(is_tight_ << head[i]);
            Plane shut = is_tight_ ? diagonal() : Plane{};
            SlotBits shut_lanes = own, shut_bits = own;
            if (kSize == 4 && has_one_spare_) shut |= sharing_twice(head);
            _Pragma("GCC unroll 16") for (Word kept = 3; kept < kAll; ++kept) {
                const Word in_head = kept & (kLaneEntry - 1), last_two = kept - in_head;
                if (__builtin_popcountll(kept) < 2) continue;
                const size_t start = ending.part_starts[kept];
                if (last_two == kLaneEntry + kBitEntry) {
                    shut |= plane_at(new_.plane(start + index_of(head, in_head)));
                } else if (last_two) {  // The part's lane is that of its last entry in the head.
                    (last_two == kLaneEntry ? shut_lanes : shut_bits) |=
                        new_.plane(start)[index_of(head, in_head)];
                }
            }
            const size_t index = index_of<kSize>(head);
            const Plane left =
                plane_at(new_.plane(ending.start + index)) & ~(shut | whole_lanes(shut_lanes) | shut_bits);
            store(new_.plane(ending.start + index), left);
            if (kSize == 4)
                new_.plane(ending.heads())[head[0]] ^=
                    is_empty(left & plane_at(ending.masks_for(slots_), index)) << head[1];
        });
    }
};

}  // namespace permrank
