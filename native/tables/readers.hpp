// Statistics that can be read off an automaton's letters, with a little memory of the letters before.
#pragma once

#include <array>

#include "support/words.hpp"

namespace permrank {

enum class Readable { kInversions, kDescents, kMajorIndex, kPeaks, kValleys, kLeftToRightMaxima };

// What one move adds to each statistic, and the memory after it. Memory starts as 0.
struct Reading {
    std::array<Entry, 6> gains{};
    Entry memory = 0;

    Entry& operator[](Readable statistic) { return gains[size_t(statistic)]; }
};

// The statistics are those of the permutation before any symmetry. Only the wanted ones take memory.
struct Reader {
    size_t n;
    bool of_insertions;  // Upwards, or downwards if reversed. Otherwise the letters are Lehmer digits.
    bool reverse, complement;
    Word wanted = 0;

    Reading read(Entry memory, Entry letter, size_t left, size_t slots) const {
        return of_insertions ? read_insertion(memory, letter, slots)
                             : read_digit(memory, letter, Entry(left));
    }

private:
    bool wants(Readable statistic) const { return wanted >> size_t(statistic) & 1; }
    bool wants_turns() const { return wants(Readable::kPeaks) || wants(Readable::kValleys); }

    // The memory holds the unused values below the last entry and below the greatest, and whether the
    // last entry was a step up or down.
    Reading read_digit(Entry memory, Entry letter, Entry left) const {
        constexpr Entry kUp = 1, kDown = 2;
        const Entry digit = complement ? left - 1 - letter : letter, depth = Entry(n) - left;
        const Entry under_last = memory & 0xfff, under_greatest = memory >> 12 & 0xfff,
                    last_step = memory >> 24;
        const Entry step = !depth ? 0 : digit < under_last ? kDown : kUp;
        Reading reading;
        reading[Readable::kInversions] = reverse ? left - 1 - digit : digit;
        reading[Readable::kDescents] = step == (reverse ? kUp : kDown);
        reading[Readable::kMajorIndex] = reading[Readable::kDescents] * (reverse ? left : depth);
        reading[Readable::kPeaks] = last_step == kUp && step == kDown;
        reading[Readable::kValleys] = last_step == kDown && step == kUp;
        reading[Readable::kLeftToRightMaxima] = reverse ? digit == left - 1 : digit >= under_greatest;
        if (wants(Readable::kDescents) || wants(Readable::kMajorIndex) || wants_turns())
            reading.memory = digit;
        if (wants(Readable::kLeftToRightMaxima) && !reverse)
            reading.memory |= (digit >= under_greatest ? digit : under_greatest - 1) << 12;
        if (wants_turns()) reading.memory |= step << 24;
        return reading;
    }

    // Slots are runs of empty positions, so a letter says which neighbours come later. The memory
    // holds whether the first and the last position are filled.
    Reading read_insertion(Entry memory, Entry letter, size_t slots) const {
        constexpr Entry kFirst = 1, kLast = 2;
        const bool left_later = letter & 2, right_later = letter & 1, in_first_slot = letter / 4 == 0;
        const bool is_first = in_first_slot && !left_later && !(memory & kFirst);
        const bool is_last = letter / 4 + 1 == slots && !right_later && !(memory & kLast);
        const Readable early_turn = reverse ? Readable::kPeaks : Readable::kValleys;
        const Readable late_turn = reverse ? Readable::kValleys : Readable::kPeaks;
        Reading reading;
        reading[Readable::kDescents] = reverse ? right_later : left_later;
        reading[early_turn] = left_later && right_later;
        reading[late_turn] = !left_later && !right_later && !is_first && !is_last;
        reading[Readable::kLeftToRightMaxima] = in_first_slot && (reverse ? !(memory & kFirst) : !left_later);
        if (wants(late_turn) || (reverse && wants(Readable::kLeftToRightMaxima)))
            reading.memory = memory | is_first * kFirst | is_last * kLast;
        return reading;
    }
};

}  // namespace permrank
