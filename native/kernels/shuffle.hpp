// Av(132, 312). The first entry is the number of 0s, so words go by that number, then in lex order.
#pragma once

#include "kernels/binary.hpp"

namespace permrank {

class ShuffleKernel : public BinaryKernel {
public:
    explicit ShuffleKernel(size_t length) : BinaryKernel(length, Form::kShuffle) {
        if (n > 64) return;
        binomial_.resize(n);
        for (size_t m = 0; m < n; ++m) {
            binomial_[m][1] = 1;
            for (size_t k = 2; k <= m + 1; ++k)
                binomial_[m][k] = binomial_[m - 1][k - 1] + binomial_[m - 1][k];
        }
        std::partial_sum(binomial_[n - 1].begin(), binomial_[n - 1].end(), fewer_zeros_.begin());
    }

private:
    std::vector<std::array<Word, 65>> binomial_;  // binom(m, k) is at [m][k + 1].
    std::array<Word, 65> fewer_zeros_{};

    void unrank_code(Word rank, Letter* code) const override {
        size_t zeros = 0;
        for (size_t step = 32; step; step /= 2)
            zeros += select<size_t>(fewer_zeros_[zeros + step] <= rank, step, 0);
        rank -= fewer_zeros_[zeros];
        const auto* row = binomial_.data() + code_length;
        for (Letter* end = code + code_length; code != end; ++code) {
            const Word after_zero = (*--row)[zeros];
            const bool one = rank >= after_zero;
            *code = one;
            rank -= select(one, after_zero, Word{0});
            zeros -= !one;
        }
    }

    bool rank_code(const Letter* code, Word& rank) const override {
        size_t zeros = 0;
        Word sum = 0;
        for (size_t left = 0; left < code_length; ++left) {
            const Letter letter = code[code_length - 1 - left];
            sum += binomial_[left][zeros] * letter;
            zeros += 1 - letter;
        }
        rank = sum + fewer_zeros_[zeros];
        return true;
    }

    void start_code(Letter* code, bool forward) const override { std::fill_n(code, code_length, forward); }

    bool step_code(Letter* code, bool forward) const override {
        Letter* end = code + code_length;
        if (forward ? std::next_permutation(code, end) : std::prev_permutation(code, end)) return true;
        Letter* turn = std::find(code, end, forward);  // The word is sorted now: change its number of 0s.
        if (turn == end) return false;
        *turn = !forward;
        return true;
    }
};

}  // namespace permrank
