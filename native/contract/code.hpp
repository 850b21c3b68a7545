// How a permutation of length n is spelt as n letters. Each says in which slot of unused values the
// next entry lies, counted from the lowest, and whether part of that slot is left below it and above it.
//
// The codes of symmetric permutations also give each letter a colour. See symmetric_codes.hpp.
#pragma once

#include <vector>

#include "support/words.hpp"

namespace permrank {

enum class Colour : std::uint8_t {
    kPlain,   // Any entry of an ordinary code, and an entry that is its own mirror image.
    kOpener,  // The lesser index of a cycle of two.
    kCloser,  // The greater one.
    kBlank,   // It places nothing, and stands for the mirror image of the next entry.
    kLow,     // An entry in the first half, whose value is in the lower half.
    kHigh,    // The same, in the upper half.
};

// The symmetry that leaves every member as it is: inversion, or a half turn.
enum class Mirror { kNone, kDiagonal, kCentre };

// The placing of one entry, which is what a letter means.
struct Step {
    Entry letter, slot;
    bool below, above;
    Entry slots;  // Before it.
    Colour colour = Colour::kPlain;

    Entry slots_after() const { return slots + below + above - 1; }

    // The cut of an entry is the number of slots below it. These give the new entry's, and another's.
    Entry cut() const { return slot + below; }
    Entry moved(Entry old_cut) const { return slot < old_cut ? old_cut + below + above - 1 : old_cut; }

    // The same step in the complement. A distance from the nearer end of the values stays as it is.
    Step flipped() const {
        if (colour == Colour::kLow) return {letter, slot, below, above, slots, Colour::kHigh};
        if (colour == Colour::kHigh) return {letter, slot, below, above, slots, Colour::kLow};
        return {letter, slots - 1 - slot, above, below, slots, colour};
    }
};

// All the steps that are left, where slots are single values.
struct Completion {
    std::vector<std::uint8_t> slots;    // That of each step.
    std::vector<std::uint8_t> entries;  // The same, as they are numbered before the first step.

    void prepend(std::uint8_t slot) {
        for (std::uint8_t& entry : entries) entry += entry >= slot;
        entries.insert(entries.begin(), slot);
        slots.insert(slots.begin(), slot);
    }
};

// A letter has 16 bits, of which the colour takes the top three. The slots of high entries count
// downwards, because they are distances from the greatest value.
constexpr Entry kColourUnit = 1 << 13, kLastSlot = kColourUnit / 4 - 1;

struct Code {
    void (*encode)(const Entry* perm, size_t n, Entry* letters);
    void (*decode)(Entry* letters, size_t n);  // In place.
    Entry letters_per_slot;                    // Of each colour.
    Mirror mirror = Mirror::kNone;

    // Whether a slot is one value. Otherwise it is a run of them.
    bool has_single_slots() const { return letters_per_slot == 1; }

    bool is_coloured() const { return mirror != Mirror::kNone; }

    // Whether the letters are the digits of the Lehmer code.
    bool is_lehmer() const { return has_single_slots() && !is_coloured(); }

    // A bit for each colour that a letter may have.
    Word colours() const {
        return mirror == Mirror::kDiagonal ? 0b111 : mirror == Mirror::kCentre ? 0b111001 : 1;
    }

    // `sides` is less than letters_per_slot. It has a bit for leaving part of the slot below, and above.
    Entry letter(Colour colour, Entry slot, Entry sides) const {
        const Entry place = colour == Colour::kHigh ? kLastSlot - slot : slot;
        return Entry(colour) * kColourUnit + place * letters_per_slot + sides;
    }

    Step step(Colour colour, Entry slot, Entry sides, Entry slots) const {
        const bool below = sides & 2 || colour == Colour::kBlank;  // A blank leaves its slot whole.
        return {letter(colour, slot, sides), slot, below, bool(sides & 1), slots, colour};
    }
};

}  // namespace permrank
