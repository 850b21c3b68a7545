// A mark follows one occurrence of a pattern while a member is spelt. `_engines/moments/stages.py` says
// what it must remember at each stage.
#pragma once

#include "contract/code.hpp"
#include "patterns/pattern.hpp"
#include "support/bytes.hpp"

namespace permrank {

// Some of a pattern's entries have been matched. Its values are 1 … k, and 0 and kTop bound them all.
struct MarkStage {
    static constexpr Entry kTop = kLongestPattern + 1;

    Entry next;               // The value to match next, or 0 at the end. The next stage follows this.
    Entry unmatched;          // How many entries are still to match.
    std::vector<Entry> kept;  // The values whose places are remembered, in order.
    Word shaded;              // Bit i bars an unmatched entry with i of those below it.
    std::vector<std::pair<Entry, Entry>> spans;  // Matched values that must have a slot between them.
};

struct Mark {
    std::uint32_t stage = 0;
    // Of each value: twice its cut if it is matched, and otherwise one more than twice its slot.
    std::array<std::uint16_t, MarkStage::kTop + 1> place{};
};

class Marker {
public:
    explicit Marker(std::vector<MarkStage> stages) : stages_(std::move(stages)) {}

    Mark first(Entry stage) const {
        Mark mark{stage};
        for (const Entry value : stages_.at(stage).kept) mark.place[value] = 1;
        return mark;
    }

    // Adds the marks that this one may become, if at most `left` entries follow the step.
    void follow(const Mark& mark, const Step& step, size_t left, std::vector<Mark>& found) const {
        const MarkStage& stage = stages_[mark.stage];
        const auto add = [&](const Mark& next) {
            if (can_end(next, step.slots_after(), left)) found.push_back(next);
        };
        // The entry has from `fewest` to `most` of the kept values below it. The others share its slot.
        const Entry own = 2 * step.slot + 1;
        size_t fewest = 0, most = 0, before_next = 0;
        for (const Entry value : stage.kept) {
            fewest += mark.place[value] < own;
            most += mark.place[value] <= own;
            before_next += value < stage.next;
        }
        const auto has_room = [&](size_t below, size_t above_from) {
            return fewest <= below && above_from <= most && (step.below || below == fewest) &&
                   (step.above || above_from == most);
        };
        for (size_t below = fewest; below <= most; ++below)
            if (!(stage.shaded >> below & 1) && has_room(below, below)) add(moved(mark, step, below));
        const bool is_next_kept = before_next < stage.kept.size() && stage.kept[before_next] == stage.next;
        if (!stage.next || !has_room(before_next, before_next + is_next_kept)) return;
        Mark matched = moved(mark, step, before_next);
        matched.place[stage.next] = std::uint16_t(2 * step.cut());
        ++matched.stage;
        add(matched);
    }

    char* write(const Mark& mark, char* out) const {
        put_number(mark.stage, out);
        for (const Entry value : stages_[mark.stage].kept) put_number(mark.place[value], out);
        return out;
    }

    Mark read(const char*& at) const {
        Mark mark{Entry(take_number(at))};
        for (const Entry value : stages_[mark.stage].kept) mark.place[value] = std::uint16_t(take_number(at));
        return mark;
    }

private:
    const std::vector<MarkStage> stages_;

    // So many of the kept values are below the new entry.
    Mark moved(Mark mark, const Step& step, size_t below) const {
        const std::vector<Entry>& kept = stages_[mark.stage].kept;
        for (size_t i = below; i < kept.size(); ++i) mark.place[kept[i]] += 2 * (step.below + step.above - 1);
        return mark;
    }

    bool can_end(const Mark& mark, Entry slots, size_t left) const {
        const MarkStage& stage = stages_[mark.stage];
        for (const auto& [lower, upper] : stage.spans)
            if (mark.place[lower] >= (upper == MarkStage::kTop ? 2 * slots : mark.place[upper])) return false;
        return stage.unmatched <= left;
    }
};

}  // namespace permrank
