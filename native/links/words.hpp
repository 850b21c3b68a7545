// Link patterns, which are words of balanced brackets, and the moves that lead to one.
//
// A word has its first bracket in its highest bit, and 1 opens. A position is the number of brackets after
// it.
#pragma once

#include "support/budget.hpp"

namespace permrank {

// A low is a position whose height is at most `floor`, and at most every earlier height in this piece.
inline Word lows_of(Word brackets, int size, int height, int floor) {
    for (Word lows = 0;; height += brackets >> --size & 1 ? 1 : -1) {
        if (height <= floor) {
            lows |= bit(size);
            floor = height;
        }
        if (!size) return lows;
    }
}

// For the start of a word. The floor is where its first run of opening brackets ends.
inline Word lows_of(Word brackets, int size) {
    int run = 0;
    while (run < size && brackets >> (size - 1 - run) & 1) ++run;
    return lows_of(brackets, size - run, run, run);
}

// The entry of a move lies in the gap of an arc, and leaves values of that gap below it, above it, both or
// neither. A new least entry counts as one with values below it, in the gap -1.
struct LinkMove {
    Word source;
    int gap;
    bool below, above;
};

// The forest at depth j is what the jth bracket of the first run encloses, or the whole word for j = 0.
// Its trees end at the lows of height j. A move inserts such a forest. If no values stay below the entry, it
// first removes the brackets of the last tree's outer arc.
//
// This visits the moves for each forest whose lows it is given, from `depth` on.
template <class Visit>
void each_move_to(Word word, int arcs, int depth, Word lows, Visit visit) {
    for (; lows; ++depth) {
        const int end = lowest_bit(lows), size = 2 * arcs - depth - end;
        const Word forest = word >> end & (bit(size) - 1), tail = word & (bit(end) - 1);
        const auto from = [&](Word before, bool below) {
            const int gap = size / 2 - below;
            visit(LinkMove{(((before + 1) << depth) - 1) << end | tail, gap, below, false});
            if (depth == 1) visit(LinkMove{before << (end - 1) | tail, gap, below, true});
        };
        const auto from_arc_over = [&](int inside) {
            from((forest + (forest >> inside << inside) + bit(inside)) << 1, false);
        };
        from(forest, true);
        int low;
        do {
            low = lowest_bit(lows);
            lows &= lows - 1;
            from_arc_over(low - end);
        } while (lows && !(lows >> low & 2));  // Two lows side by side are of different heights.
        if (size) from_arc_over(size);
    }
}

// The words with so many arcs, numbered in order. Those with one left half are a row.
class Words {
public:
    using Half = std::uint32_t;

    // A row's lows are deep if they are above its floor, which is its least height after the first run.
    struct Row {
        Word first_word, deep_lows, floor_lows;
        int floor;
        const Counted<Half>&rights, &right_lows;
    };

    const int arcs;

    Words(int count, Budget& budget)
        : arcs(count),
          lefts_(budget),
          first_(bit(arcs), budget),
          place_(bit(arcs), budget),
          rights_(arcs + 1, Counted<Half>(budget)),
          right_lows_((arcs + 1) * (arcs + 1), Counted<Half>(budget)) {
        Pulse pulse;
        for (Half half = 0; half < bit(arcs); ++half, pulse.beat(arcs * arcs)) add_right(half);
        for (Half half = 0; half < bit(arcs); ++half, pulse.beat(arcs)) add_left(half);
    }

    Word size() const { return size_; }
    size_t rows() const { return lefts_.size(); }
    Word number(Word word) const { return first_[word >> arcs] + place_[word & (bit(arcs) - 1)]; }

    Row row(size_t index) const {
        const Word left = lefts_[index], lows = lows_of(left, arcs) << arcs, falls = lows & lows << 1;
        const Word deep = lows & -(falls & -falls);
        const int height = 2 * __builtin_popcountll(left) - arcs;
        const int floor = 2 * arcs - (lows ? highest_bit(lows) : 0) - __builtin_popcountll(falls);
        return {left << arcs | rights_[height][0],       deep, lows ^ deep, floor, rights_[height],
                right_lows_[height * (arcs + 1) + floor]};
    }

private:
    Word size_ = 0;
    Counted<Half> lefts_;
    Counted<Word> first_;                    // By the left half, the number of its first word.
    Counted<Half> place_;                    // By the right half, its place in a row.
    std::vector<Counted<Half>> rights_;      // By the height at which they start.
    std::vector<Counted<Half>> right_lows_;  // The lows of those, by that height and the floor.

    void add_right(Half half) {
        int height = 0;
        for (int at = 0; at < arcs; ++at)
            if ((height += half >> at & 1 ? -1 : 1) < 0) return;
        place_[half] = Half(rights_[height].size());
        rights_[height].push_back(half);
        for (int floor = 0; floor <= height; ++floor)
            right_lows_[height * (arcs + 1) + floor].push_back(Half(lows_of(half, arcs, height, floor)));
    }

    void add_left(Half half) {
        int height = 0;
        for (int at = arcs; at--;)
            if ((height += half >> at & 1 ? 1 : -1) < 0) return;
        lefts_.push_back(half);
        first_[half] = size_;
        size_ += rights_[height].size();
    }
};

}  // namespace permrank
