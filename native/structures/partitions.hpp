// Partitions of n with at most d rows, each drawn in proportion to the square of its number of standard
// tableaux. In the levels l[i] = λ[i] + d - 1 - i, that is the square of ∏ (l[i] - l[j]) / ∏ l[i]!.
//
// Each difference g is bounded by its tangent at a centre G, a multiple of ((2G+1) / (2G-1))^g.
// That leaves independent levels with weights (θ^l / l!)², and a chance of acceptance for each pair.
//
// All levels but one are drawn, the sum fixes the last, and the attempt is accepted with the ratio of the
// true weight to the bound. That takes somewhat over √(d!) attempts at any n.
#pragma once

#include <numeric>

#include "structures/chance.hpp"
#include "support/division.hpp"
#include "support/parallel.hpp"

namespace permrank {

class Partitions {
public:
    // `centre` holds levels times `grid`, with the right sum, and `rates` the θ that its tangents give, up
    // to a common factor. There are at least two rows, the grid is at most 64, and each θ is below 2^28.
    Partitions(std::vector<Word> centre, Word grid, const std::vector<LongRatio>& rates)
        : centre_(std::move(centre)),
          grid_(grid),
          total_(std::accumulate(centre_.begin(), centre_.end(), Word{0}) / grid) {
        for (const LongRatio& rate : rates) levels_.push_back(rounded(rate, total_));
    }

    // The lengths of the rows, from the longest.
    std::vector<Entry> draw(Random& random) const {
        const size_t rows = centre_.size();
        std::vector<Word> levels(rows);
        Pulse pulse;
        while (!attempt(random, levels)) pulse.beat(total_);
        std::vector<Entry> shape(rows);
        for (size_t i = 0; i < rows; ++i) shape[i] = Entry(levels[i] - (rows - 1 - i));
        return shape;
    }

private:
    static constexpr Word kScale = 256;

    // A level is proposed with θ rounded up above its whole part and down below it, so that the ratios
    // are short. Two chances for each step from there take the excess back.
    struct Level {
        Word whole;
        LogConcave proposal;
        LongRatio above, below;
    };

    std::vector<Word> centre_;
    Word grid_, total_;
    std::vector<Level> levels_;

    static Level rounded(const LongRatio& rate, Word most) {
        const Natural scaled = rate.above * kScale;
        const Word floor = quotient(scaled, rate.below).low(), whole = floor / kScale;
        const auto rise = [=](Word level) {
            const DoubleWord above = floor + (level >= whole), below = kScale * (level + 1);
            return Ratio{above * above, below * below};
        };
        return {whole,
                LogConcave(0, most, rise),
                {scaled, rate.below * (floor + 1)},
                {rate.below * floor, scaled}};
    }

    // The first level is what the others leave.
    bool attempt(Random& random, std::vector<Word>& levels) const {
        const size_t rows = levels.size();
        Word used = 0;
        for (size_t i = rows; i--;) {
            if (used > total_) return false;
            levels[i] = i ? levels_[i].proposal.draw(random) : total_ - used;
            used += levels[i];
            if (i + 1 < rows && levels[i] <= levels[i + 1]) return false;
            for (size_t j = i + 1; j < rows; ++j)
                if (!accepts_gap(random, levels[i] - levels[j], centre_[i] - centre_[j])) return false;
        }
        if (!levels_[0].proposal.accepts(random, levels[0])) return false;
        for (size_t i = 0; i < rows; ++i)
            if (!accepts_rounding(random, levels_[i], levels[i])) return false;
        return true;
    }

    // True with probability (gap / its tangent)², which is a factor for each step from where they touch.
    bool accepts_gap(Random& random, Word gap, Word centre) const {
        const Word touch = (2 * centre + grid_) / (2 * grid_);
        for (Word at = std::min(gap, touch); at < std::max(gap, touch); ++at) {
            const DoubleWord growth = (at + 1) * (2 * centre - grid_), tangent = at * (2 * centre + grid_);
            const DoubleWord less = std::min(growth, tangent), more = std::max(growth, tangent);
            if (!happens(random, Ratio{less * less, more * more})) return false;
        }
        return true;
    }

    static bool accepts_rounding(Random& random, const Level& level, Word value) {
        const bool up = value > level.whole;
        for (Word chances = 2 * (up ? value - level.whole : level.whole - value); chances; --chances)
            if (!happens(random, up ? level.above : level.below)) return false;
        return true;
    }
};

}  // namespace permrank
