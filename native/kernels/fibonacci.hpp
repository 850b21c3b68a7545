// Av(231, 312, 321): blocks of one or two, so no two 1s in a row. The word is the rank's
// Zeckendorf form.
#pragma once

#include "kernels/binary.hpp"

namespace permrank {

class FibonacciKernel : public BinaryKernel {
public:
    explicit FibonacciKernel(size_t length) : BinaryKernel(length, Form::kLeastLast) {
        for (size_t i = 2; i < kLongest; ++i) words_[i] = words_[i - 1] + words_[i - 2];
        if (n <= kLongest) set_size(words_[n - 1]);
    }

private:
    Word words_[kLongest] = {1, 2};  // How many there are of each length.

    void unrank_code(Word rank, Letter* code) const override {
        for (size_t left = code_length; left--;) {
            const bool one = rank >= words_[left];
            *code++ = one;
            rank -= select(one, words_[left], Word{0});
        }
    }

    bool rank_code(const Letter* code, Word& rank) const override {
        Word sum = 0;
        Letter previous = 0, doubled = 0;
        for (size_t left = code_length; left--; previous = *code++) {
            sum += words_[left] * *code;
            doubled |= previous & *code;
        }
        rank = sum;
        return !doubled;
    }

    // True with probability exactly p = 1/φ, which solves p = 1/2 + (1-p) p/2: heads gives true,
    // and on tails a nested draw gives false if it is true, and otherwise starts over.
    static bool golden_coin(Random& random) {
        for (size_t depth = 0;;) {
            if (!random.coin())
                ++depth;
            else if (depth < 2)
                return depth == 0;
            else
                depth -= 2;
        }
    }

    // Blocks of one with probability 1/φ and of two with 1/φ² make all members equally likely.
    // A draw whose last block overshoots is thrown away.
    void sample_code(Random& random, Letter* code) const override {
        Pulse pulse;
        for (size_t at = 0; at != n;) {
            std::fill_n(code, code_length, 0);
            for (at = 0; at < n; ++at, pulse.beat()) {
                if (golden_coin(random)) continue;
                ++at;
                if (at < n) code[at - 1] = 1;
            }
        }
    }

    void start_code(Letter* code, bool forward) const override { finish(code, 0, forward); }

    bool step_code(Letter* code, bool forward) const override {
        for (size_t i = code_length; i--;)
            if (forward ? !code[i] && !(i && code[i - 1]) : code[i]) {
                code[i] = forward;
                finish(code, i + 1, forward);
                return true;
            }
        return false;
    }

    void finish(Letter* code, size_t from, bool least) const {
        for (size_t i = from; i < code_length; ++i) code[i] = !least && (i - from) % 2 == 0;
    }
};

}  // namespace permrank
