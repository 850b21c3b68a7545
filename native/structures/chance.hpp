// Exact chances, and exact draws from log-concave weights.
#pragma once

#include <functional>

#include "support/random.hpp"

namespace permrank {

struct Ratio {
    DoubleWord above, below;
};

// True with exactly this probability, which is at most 1.
inline bool happens(Random& random, const Ratio& chance) {
    const Word high = Word(chance.below >> 64);
    if (!high) return random.below(Word(chance.below)) < chance.above;
    for (;;) {
        const DoubleWord upper = random.below(high + 1);
        const DoubleWord value = upper << 64 | random.word();
        if (value < chance.below) return value < chance.above;
    }
}

// The same for a long fraction.
struct LongRatio {
    Natural above, below;
};

inline bool happens(Random& random, const LongRatio& chance) {
    Natural value;
    value.words.resize(chance.below.size());
    random.below(chance.below, value.words.data());
    value.trim();
    return value < chance.above;
}

// Weights on least … most, given by rise(t) = weight(t+1) / weight(t), which must not increase.
// Both parts of a rise are below 2^96.
//
// A draw proposes a distance from the mode, under an envelope that is flat for `width` steps and then
// falls by 1 - 1/width a step. Each step must be survived, so a draw costs about a standard deviation.
class LogConcave {
public:
    LogConcave(Word least, Word most, std::function<Ratio(Word)> rise)
        : least_(least), most_(most), rise_(std::move(rise)), mode_(least) {
        for (Word end = most; mode_ < end;) {
            const Word middle = (mode_ + end) / 2;
            const Ratio ratio = rise_(middle);
            if (ratio.above > ratio.below) {
                mode_ = middle + 1;
            } else {
                end = middle;
            }
        }
        while (!is_under_tail(true) || !is_under_tail(false)) ++width_;
    }

    Word draw(Random& random) const {
        for (;;) {
            const bool up = random.coin();
            Word distance = std::min(random.below(2 * width_), width_);
            if (!up && !distance) continue;  // The mode belongs to the upper side.
            if (!survives(random, up, distance)) continue;
            if (distance == width_ && !survives_tail(random, up, distance)) continue;
            return up ? mode_ + distance : mode_ - distance;
        }
    }

    // True with probability weight(value) / weight(mode).
    bool accepts(Random& random, Word value) const {
        return value < mode_ ? survives(random, false, mode_ - value) : survives(random, true, value - mode_);
    }

private:
    Word least_, most_;
    std::function<Ratio(Word)> rise_;
    Word mode_, width_ = 2;

    // The weight one step further from the mode, over the weight at this distance.
    Ratio fall(bool up, Word distance) const {
        if (distance >= (up ? most_ - mode_ : mode_ - least_)) return {0, 1};
        if (up) return rise_(mode_ + distance);
        const Ratio ratio = rise_(mode_ - distance - 1);
        return {ratio.below, ratio.above};
    }

    Ratio fall_over_tail(bool up, Word distance) const {
        const Ratio ratio = fall(up, distance);
        return {ratio.above * width_, ratio.below * (width_ - 1)};
    }

    bool is_under_tail(bool up) const {
        const Ratio ratio = fall_over_tail(up, width_);
        return ratio.above <= ratio.below;
    }

    bool survives(Random& random, bool up, Word distance) const {
        for (Word step = 0; step < distance; ++step)
            if (!happens(random, fall(up, step))) return false;
        return true;
    }

    // The tail is as heavy as the flat part, and stops at each step with probability 1/width.
    bool survives_tail(Random& random, bool up, Word& distance) const {
        for (; random.below(width_); ++distance)
            if (!happens(random, fall_over_tail(up, distance))) return false;
        return true;
    }
};

}  // namespace permrank
