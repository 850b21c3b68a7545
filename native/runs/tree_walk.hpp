// A member of Av(231), along the heavy path of its tree. The weight is the product of c(size)
// over the subtrees still open. A step either splits the first of them at its root, or takes it
// whole as one digit in base c(size). The smaller side of a split is always taken whole.
// Steps with a side longer than kLongest are left to the Python side.
#pragma once

#include "formulas/wide_trees.hpp"
#include "runs/walk.hpp"

namespace permrank {

class TreeWalk : public Walk {
public:
    struct Subtree {
        Entry base, size;  // Its values start at `base`.
        bool whole;
    };

    TreeWalk(const Primes* primes, Entry* perm, size_t at, Entry base, Entry size)
        : Walk(primes), perm_(perm), at_(at) {
        open(base, size, false);
    }

    bool done() const override { return open_.empty(); }
    size_t position() const { return at_; }
    Subtree next() const { return open_.at(open_.size() - 1); }

    // Moves past a whole subtree.
    void skip() {
        at_ += next().size;
        open_.pop_back();
    }

    // Moves past a root with `lower` values below it.
    void split(Entry lower) {
        const auto [base, size, whole] = next();
        const Entry higher = size - 1 - lower;
        open_.pop_back();
        perm_[at_++] = base + lower;
        open(base + lower + 1, higher, higher <= lower);
        open(base, lower, lower < higher);
    }

    // A guess at the split that holds a fraction of the weight. It looks at `most` + 1 splits from
    // the nearer end.
    static Entry likely_split(Entry size, double fraction, Entry most) {
        const double s = size;
        double rest = std::min(fraction, 1 - fraction), term = (s + 1) / (4 * s - 2);
        Entry light = 0;
        for (most = std::min(most, (size - 1) / 2); light < most && rest >= term; ++light) {
            const double j = light;
            rest -= term;
            term *= (4 * j + 2) * (s - j) / ((j + 2) * (4 * (s - j) - 6));
        }
        return fraction < 0.5 ? light : size - 1 - light;
    }

private:
    // Schoolbook arithmetic on eight words beats a call into Python.
    static constexpr size_t kLongest = 256;

    const WideTrees trees_{};
    Entry* const perm_;
    size_t at_;
    std::vector<Subtree> open_;
    Run run_;  // Scratch, kept to spare allocations.
    Natural mirrored_;

    void open(Entry base, Entry size, bool whole) {
        if (size) open_.push_back({base, size, whole || size <= kLongest});
    }

    bool advance(bool) override { return next().whole ? take_whole(next()) : take_split(next()); }

    bool take_whole(Subtree tree) {
        if (tree.size > kLongest) return false;
        run_.factor.assign(1);
        run_.divisor = catalan(tree.size);
        Word rank[kCatalanWords] = {};
        if (aim && tree.size == 1) {
            perm_[at_] = tree.base;
        } else if (aim) {
            flush();
            if (aim->is_spent()) return false;
            run_.offset = aim->digit(run_.divisor);
            if (aim->locate(run_) != Aim::kInside) return false;
            run_.offset.write(rank, kCatalanWords);
            trees_.unrank(tree.size, tree.base, rank, 1, perm_ + at_);
        } else {
            trees_.rank(tree.size, tree.base, perm_ + at_, rank);
            run_.offset.assign(rank, run_.divisor.size());
        }
        if (tree.size > 1) take_run();
        skip();
        return true;
    }

    bool take_split(Subtree tree) {
        if (aim) flush();
        if (aim && aim->is_spent()) return false;
        Entry lower =
            aim ? likely_split(tree.size, aim->estimate().first, kLongest + 1) : perm_[at_] - tree.base;
        for (;;) {
            if (std::min(lower, tree.size - 1 - lower) > kLongest) return false;
            set_split_run(tree.size, lower);
            const Aim::Place place = aim ? aim->locate(run_) : Aim::kInside;
            if (place == Aim::kUnsure) return false;
            if (place == Aim::kInside) break;
            place == Aim::kBelow ? --lower : ++lower;
        }
        const Word heavy = std::max(lower, tree.size - 1 - lower);
        for (Word t = tree.size; t > heavy; --t) ledger.divide(2 * t - 1);
        for (Word t = tree.size; t > heavy; --t) ledger.multiply(t + 1);
        take_run();
        split(lower);
        return true;
    }

    // With h = s-1-k, the split's share is c(k) c(h) / c(s), and the shares before it add up to
    // 1/2 - share * (s-2k) (k+1) (2h+1) / (s (s+1)).
    void set_split_run(Word s, Word k) {
        const Word h = s - 1 - k, light = std::min(k, h);
        auto& [factor, divisor, offset] = run_;
        factor = catalan(light);
        divisor.assign(1);
        for (Word t = s; t >= s - light; --t) {
            factor.multiply(t + 1);
            divisor.multiply(4 * t - 2);
        }
        offset.assign(0);
        if (light) {  // The sum for the lighter side. The other one mirrors it.
            Natural excess = factor * ((s - 2 * light) * (light + 1));
            excess.multiply(2 * (s - light) - 1);
            excess.divide(s);
            excess.divide(s + 1);
            offset = divisor;
            offset.divide(2);
            offset.subtract(excess);
        }
        if (k > h) {
            offset.add(factor);
            std::swap(offset, mirrored_ = divisor);
            offset.subtract(mirrored_);
        }
    }

    void take_run() {
        if (run_.divisor.bits() > 62) return take(run_);
        take(WordRun{run_.factor.low(), run_.divisor.low(), run_.offset.low()});
    }
};

}  // namespace permrank
