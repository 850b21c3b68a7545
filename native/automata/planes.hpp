// The insertion automaton of classical patterns of four or five entries, up to length 32. A state has a bit
// for each pair and each triple of slots that would complete a pattern, so a move is a few vector operations.
//
// There are at most 16 slots, so the pairs are a square of bits that fits one vector, and the triples are a
// square for each slot. The array for all but a pattern's first entry need not be kept, since some earlier
// entry lies between any two slots. A triple that holds a forbidden pair is cleared, and foresight is one
// more pass. In a count, a state with as many slots as entries left also forgets the threats that need two
// entries in one slot.
#pragma once

#include "automata/plane_rules.hpp"
#include "contract/automaton.hpp"
#include "contract/insertion_code.hpp"
#include "support/budget.hpp"

namespace permrank {

// A key has the slots, whether the least and the greatest value are placed, and the packed planes.
class Planes : public Automaton {
public:
    // With `by_level`, a key holds only for the number of entries left that it was made for.
    Planes(const std::vector<Pattern>& basis, bool by_level)
        : Automaton(kInsertionCode), rules_(basis), by_level_(by_level) {}

    std::unique_ptr<Cursor> cursor() override { return std::make_unique<PlaneCursor>(*this); }

private:
    using Seed = PlaneRules::Seed;

    const PlaneRules rules_;
    const bool by_level_;

    // The falling pairs, the rising pairs, and the planes of each triple, with a spare plane at each end.
    class Board {
    public:
        explicit Board(size_t triples) : lanes_((4 + triples * kPlaneSlots) * kPlaneSlots) {}

        SlotBits* pairs(bool rising) { return &lanes_[(1 + rising) * kPlaneSlots]; }
        SlotBits* triple(size_t index) { return &lanes_[(3 + index * kPlaneSlots) * kPlaneSlots]; }

    private:
        std::vector<SlotBits> lanes_;
    };

    class PlaneCursor : public Cursor {
    public:
        explicit PlaneCursor(const Planes& of)
            : Cursor(of.code),
              rules_(of.rules_),
              by_level_(of.by_level_),
              old_(rules_.triples.size()),
              new_(rules_.triples.size()),
              key_((3 + (kPlaneSlots + 1) * rules_.triples.size()) * sizeof(Plane), 0),
              loaded_(key_) {}

        std::string_view start(size_t n) override {
            new_ = Board(rules_.triples.size());
            return pack(n > 0, 0);
        }

        void load(std::string_view key, size_t left) override {
            const size_t slots = slots_of(key);
            std::copy(key.begin(), key.end(), loaded_.begin());
            placed_ = key[2];
            left_ = left;
            fastest([&] {
                const char* in = loaded_.data() + 3;
                each_stack(old_, slots, [&](SlotBits* planes, const SlotBits* masks, size_t count) {
                    in = unpack_planes(in, masks, count, planes);
                });
            });
            work_ += move_work(slots);
        }

        bool is_barred(Entry slot) const override {
            return (old_.pairs(false)[slot] | old_.pairs(true)[slot]) & ~bit(slot);
        }

        std::string_view follow(const Step& step) override {
            const SlotBits within = (step.below ? old_.pairs(false)[step.slot] : 0) |
                                    (step.above ? old_.pairs(true)[step.slot] : 0);
            if (within || is_barred(step.slot)) return {};
            if (step.slots_after() > kPlaneSlots) throw OverBudget();
            work_ += move_work(step.slots_after()) + (by_level_ ? 0 : kGraphWork);
            return fastest([&] { return move(step); });
        }

        size_t take_work() override { return std::exchange(work_, 0); }

    private:
        static constexpr char kLeast = 1, kGreatest = 2;
        static constexpr size_t kGraphWork = 300;  // To keep a move in a graph takes longer than to make it.

        const PlaneRules& rules_;
        const bool by_level_;
        mutable Board old_;
        Board new_;
        std::string key_, loaded_;
        char placed_ = 0;
        size_t left_ = 0, work_ = 0;

        size_t move_work(size_t slots) const { return 30 + 10 * slots * rules_.triples.size(); }

        template <class Use>
        void each_stack(Board& board, size_t slots, Use use) const {
            for (const bool rising : {false, true})
                if (rules_.has_pair[rising]) use(board.pairs(rising), rules_.pair_mask(slots, rising), 1);
            for (size_t index = 0; index < rules_.triples.size(); ++index)
                use(board.triple(index), rules_.triples[index].masks_for(slots), slots);
        }

        std::string_view pack(size_t slots, char placed) {
            key_[0] = char(slots);
            key_[2] = placed;
            char* out = key_.data() + 3;
            each_stack(new_, slots, [&](const SlotBits* planes, const SlotBits* masks, size_t count) {
                out = pack_planes(planes, masks, count, out);
            });
            return {key_.data(), size_t(out - key_.data())};
        }

        std::string_view move(const Step& step) {
            const Entry slots = step.slots_after();
            const bool is_tight = by_level_ && slots + 1 == left_;  // Each slot is then one value.
            carry(step);
            for (const Seed& seed : rules_.seeds) start_threat(seed, step);
            for (const bool rising : {false, true})
                clear_bits(new_.pairs(rising), ~plane_at(rules_.pair_mask(slots, rising)));
            for (size_t index = 0; index < rules_.triples.size(); ++index) foresee(index, slots);
            for (const bool rising : {false, true})
                if (is_tight) clear_bits(new_.pairs(rising), diagonal());
            for (size_t index = 0; index < rules_.triples.size(); ++index) clear(index, slots, is_tight);
            char placed = placed_;
            if (rules_.needs_least && step.cut() == 0) placed |= kLeast;
            if (rules_.needs_greatest && step.cut() == slots) placed |= kGreatest;
            return pack(slots, placed);
        }

        // The new slots that are higher than the new entry, or lower.
        static SlotBits side(const Step& step, bool higher) {
            return slots_before(step.cut()) ^ (higher ? slots_before(step.slots_after()) : 0);
        }

        // Threats stay, and a triple that the new entry begins leaves a pair.
        void carry(const Step& step) {
            const Renumbering renumbered(step);
            const Entry slots = step.slots_after(), cut = step.cut(), growth = slots - step.slots;
            for (const bool rising : {false, true}) store(new_.pairs(rising), renumbered(old_.pairs(rising)));
            for (size_t index = 0; index < rules_.triples.size(); ++index) {
                const auto [to_second, to_third, rising] = rules_.triples[index].rises;
                const SlotBits* const old = old_.triple(index);
                SlotBits* const planes = new_.triple(index);
                set_bits(new_.pairs(rising), renumbered(old + step.slot * kPlaneSlots) &
                                                 whole_lanes(side(step, to_second)) & side(step, to_third));
                for (Entry first = 0; first < slots; ++first)
                    store(planes + first * kPlaneSlots,
                          renumbered(old + (first - (first < cut ? 0 : growth)) * kPlaneSlots));
            }
        }

        // Adds the threats of a pattern whose second entry is the new one.
        void start_threat(const Seed& seed, const Step& step) {
            const Entry slots = step.slots_after();
            const SlotBits remnant = slots_before(step.below + step.above) << step.slot;
            SlotBits open[3];  // Where each later entry may lie.
            for (size_t i = 0; i < 3; ++i) open[i] = side(step, seed.is_higher[i]);
            const int first = std::min(seed.under, seed.over), second = std::max(seed.under, seed.over);
            if (first == Seed::kNewEntry) open[second] &= ~remnant;
            if (const bool is_low = seed.under == first;
                first == Seed::kNothing && !(placed_ & (is_low ? kLeast : kGreatest))) {
                const bool is_at_edge = step.slot == (is_low ? 0 : step.slots - 1);
                if (second == Seed::kNewEntry && is_at_edge) return;
                if (second >= 0) open[second] &= ~(is_at_edge ? remnant : bit(is_low ? 0 : slots - 1));
            }
            const size_t lane = seed.size - 2;
            Plane box = whole_lanes(open[lane]) & open[lane + 1];
            if (first == int(lane)) box &= ~diagonal();
            if (seed.size == 2) {
                set_bits(new_.pairs(seed.target), box);
                return;
            }
            SlotBits* const planes = new_.triple(seed.target);
            for (Entry rest = open[0]; rest; rest &= rest - 1) {
                const SlotBits own = first == 0 ? SlotBits(rest & -rest) : 0;
                set_bits(planes + lowest_bit(rest) * kPlaneSlots,
                         box & ~(second == 1 ? whole_lanes(own) : Plane{} + own));
            }
        }

        // A pair may force a triple's first slot to be filled before its second. Its first entry is then
        // as good as placed.
        void foresee(size_t index, Entry slots) {
            const PlaneRules::Triple& triple = rules_.triples[index];
            if (!rules_.has_pair[!triple.rises[0]]) return;
            const Plane forcing = plane_at(new_.pairs(!triple.rises[0])) & ~diagonal();
            Plane found{};
            for (Entry first = 0; first < slots; ++first) {
                const SlotBits own = SlotBits(bit(first));
                found |= plane_at(new_.triple(index), first) & plane_at(triple.masks_for(slots), first) &
                         Plane((forcing & own) == own);
            }
            set_bits(new_.pairs(triple.rises[2]), found);
        }

        // Clears the triples that hold a forbidden pair, so that states meet.
        void clear(size_t index, Entry slots, bool is_tight) {
            const auto [to_second, to_third, rising] = rules_.triples[index].rises;
            const SlotBits *const seconds = new_.pairs(to_second), *const thirds = new_.pairs(to_third);
            SlotBits* const planes = new_.triple(index);
            const Plane shut = plane_at(new_.pairs(rising)) | (is_tight ? diagonal() : Plane{});
            for (Entry first = 0; first < slots; ++first) {
                const SlotBits own = SlotBits(is_tight << first);
                clear_bits(planes + first * kPlaneSlots,
                           shut | whole_lanes(seconds[first] | own) | SlotBits(thirds[first] | own));
            }
        }
    };
};

}  // namespace permrank
