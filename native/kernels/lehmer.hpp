// All permutations, by Lehmer code: digit i counts the later entries below entry i.
#pragma once

#include <numeric>

#include "kernels/kernel.hpp"

namespace permrank {

// The values not yet placed: a bit for each, and a Fenwick tree over the words of bits.
class UnusedValues {
public:
    explicit UnusedValues(size_t n)
        : bits_(size_t{2} << highest_bit(n / 64 + 1), ~Word{0}), sums_(bits_.size()) {
        for (size_t i = 1; i < sums_.size(); ++i) sums_[i] = Entry(64 * (i & -i));
    }

    // Removes a value, and returns how many unused ones are below it.
    Entry take_value(Entry value) {
        Word& word = bits_[value / 64];
        Entry below = __builtin_popcountll(word & (bit(value % 64) - 1));
        word ^= bit(value % 64);
        for (size_t step = sums_.size() / 2, at = 0; step; step /= 2) {
            const bool right = value / 64 & step;
            below += select<Entry>(right, sums_[at + step], 0);
            sums_[at + step] -= !right;
            at += select<size_t>(right, step, 0);
        }
        return below;
    }

    // Removes and returns the value that has `below` unused ones below it.
    Entry take_index(Entry below) {
        size_t at = 0;
        for (size_t step = sums_.size() / 2; step; step /= 2) {
            const bool right = sums_[at + step] <= below;
            below -= select<Entry>(right, sums_[at + step], 0);
            sums_[at + step] -= !right;
            at += select<size_t>(right, step, 0);
        }
        Word word = bits_[at];
        while (below--) word &= word - 1;
        bits_[at] ^= word & -word;
        return Entry(64 * at + lowest_bit(word));
    }

private:
    std::vector<Word> bits_;
    std::vector<Entry> sums_;
};

constexpr size_t kQuadraticLehmer = 64;  // Up to here plain double loops are quicker.

inline void to_lehmer(const Entry* perm, size_t n, Entry* digits) {
    return fastest([&] {
        if (n <= kQuadraticLehmer) {
            for (size_t i = 0; i < n; ++i) {
                Entry below = 0;
                for (size_t j = i + 1; j < n; ++j) below += perm[j] < perm[i];
                digits[i] = below;
            }
            return;
        }
        UnusedValues unused(n);
        Pulse pulse;
        for (size_t i = 0; i < n; ++i, pulse.beat()) digits[i] = unused.take_value(perm[i]);
    });
}

// Turns the digits into the permutation, in place.
inline void from_lehmer(Entry* digits, size_t n) {
    if (n <= kQuadraticLehmer) {
        std::uint8_t unused[2 * kQuadraticLehmer] = {}, above[kQuadraticLehmer];
        std::iota(unused, unused + n, 0);
        for (size_t i = 0; i < n; ++i) {
            std::uint8_t* at = unused + digits[i];
            digits[i] = *at;
            std::copy_n(at + 1, kQuadraticLehmer, above);  // A fixed size needs no call and no loop.
            std::copy_n(above, kQuadraticLehmer, at);
        }
        return;
    }
    UnusedValues unused(n);
    Pulse pulse;
    for (size_t i = 0; i < n; ++i, pulse.beat()) digits[i] = unused.take_index(digits[i]);
}

class LehmerKernel : public Kernel {
public:
    explicit LehmerKernel(size_t length) : Kernel(length) {
        for (size_t i = 1; i <= kLongest; ++i) factorial_[i] = Divisor(factorial_[i - 1].value * i);
        if (n <= kLongest) set_size(factorial_[n].value);
    }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        for (size_t row = 0; row < count; ++row, rows += n) {
            Word rest = ranks[row];
            for (size_t i = 0; i < n; ++i) rows[i] = Entry(factorial_[n - 1 - i].divide(rest));
            from_lehmer(rows, n);
        }
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        for (size_t row = 0; row < count; ++row, rows += n) {
            Entry digits[kLongest];
            to_lehmer(rows, n, digits);
            ranks[row] = 0;
            for (size_t i = 0; i < n; ++i) ranks[row] += digits[i] * factorial_[n - 1 - i].value;
        }
        return count;
    }

    bool has_sampler() const override { return true; }
    void sample(Random& random, Entry* perm) const override {
        Pulse pulse;
        for (size_t i = 0; i < n; ++i, pulse.beat()) {
            perm[i] = Entry(i);
            std::swap(perm[i], perm[random.below(i + 1)]);
        }
    }

    std::unique_ptr<Stepper> stepper() const override { return std::make_unique<LehmerStepper>(n); }

private:
    static constexpr size_t kLongest = 20;
    Divisor factorial_[kLongest + 1];

    struct LehmerStepper : Stepper {
        using Stepper::Stepper;

        bool start(Entry* perm, bool forward) override {
            for (size_t i = 0; i < n; ++i) perm[i] = Entry(forward ? i : n - 1 - i);
            return true;
        }
        bool step(Entry* perm, bool forward) override {
            return forward ? std::next_permutation(perm, perm + n) : std::prev_permutation(perm, perm + n);
        }
        size_t tail_length() const override { return 6; }
    };
};

}  // namespace permrank
