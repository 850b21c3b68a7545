// The rank that a walk aims at, as the fraction rest / weight, known up to a margin.
#pragma once

#include <cmath>

#include "runs/run.hpp"
#include "support/division.hpp"

namespace permrank {

class Aim {
public:
    enum Place { kBelow, kInside, kAbove, kUnsure };

    Aim(Natural rest, Natural weight, Natural margin)
        : rest_(std::move(rest)), weight_(std::move(weight)), margin_(std::move(margin)) {}

    bool is_spent() const { return !(margin_ < weight_); }

    // The fraction, and a bound on its error.
    std::pair<double, double> estimate() const {
        const size_t dropped = std::max<size_t>(weight_.size(), 2) - 2;
        const auto top = [&](const Natural& number) {
            double value = 0;
            for (size_t i = number.size(); i > dropped; --i)
                value = value * 0x1p64 + double(number.words[i - 1]);
            return value;
        };
        const double weight = top(weight_);
        return {top(rest_) / weight, top(margin_) / weight + 0x1p-44};
    }

    // The fraction times `count`, rounded down, and below `count`.
    Natural digit(const Natural& count) const {
        Natural digit = quotient(rest_ * count, weight_);
        if (digit < count) return digit;
        digit = count;
        digit.subtract(1);
        return digit;
    }

    // Where the fraction lies against the run's interval. Below 0 or above 1 it cannot be.
    Place locate(const Run& run) {
        times(scaled_, rest_, run.divisor);
        times(slack_, margin_, run.divisor);
        if (run.offset.size())
            if (const Place place = side(run.offset); place != kAbove) return place;
        end_ = run.offset;
        end_.add(run.factor);
        if (!(end_ < run.divisor)) return kInside;
        const Place place = side(end_);
        return place == kBelow ? kInside : place;
    }

    void follow(const WordRun& run) {
        edge_ = weight_;
        edge_.multiply(run.offset);
        rest_.multiply(run.divisor);
        weight_.multiply(run.factor);
        margin_.multiply(run.divisor);
        finish_step();
    }

    void follow(const Run& run) {
        times(edge_, weight_, run.offset);
        scale(rest_, run.divisor);
        scale(weight_, run.factor);
        scale(margin_, run.divisor);
        finish_step();
    }

private:
    Natural rest_, weight_, margin_;
    Natural scaled_, slack_, edge_, end_;  // Scratch, kept to spare allocations.

    static void times(Natural& product, const Natural& a, const Natural& b) {
        product.words.clear();
        product.add_product(a, b);
    }

    void scale(Natural& number, const Natural& factor) {
        times(scaled_, number, factor);
        std::swap(scaled_, number);
    }

    Place side(const Natural& numerator) {
        times(edge_, weight_, numerator);
        edge_.add(slack_);
        if (edge_ < scaled_) return kAbove;
        edge_.subtract(slack_);
        edge_.subtract(slack_);
        return scaled_ < edge_ ? kBelow : kUnsure;
    }

    // Words far below the margin are noise.
    void finish_step() {
        rest_.subtract(edge_);
        if (margin_.size() <= 2) return;
        const size_t noise = margin_.size() - 2;
        for (Natural* number : {&rest_, &weight_, &margin_})
            number->words.erase(number->words.begin(),
                                number->words.begin() + std::min(noise, number->size()));
    }
};

}  // namespace permrank
