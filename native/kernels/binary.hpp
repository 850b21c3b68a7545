// The classes with two or three patterns of length three that grow exponentially.
// A member is a word of n-1 letters, and the classes differ in how it is read and ordered.
#pragma once

#include <numeric>

#include "kernels/coded.hpp"

namespace permrank {

// In the first three forms, a member is a direct sum of blocks and a 1 joins two neighbours.
enum class Form {
    kLeastLast,      // Av(312, 321): blocks 2 3 … k 1.
    kGreatestFirst,  // Av(231, 321): blocks k 1 2 … k-1.
    kLayered,        // Av(231, 312): blocks k … 2 1.
    kValley,         // Av(132, 231): from the top value down, a 1 puts it left of the least.
    kExtremes,       // Av(213, 231): a 1 takes the greatest unused value, a 0 the least.
    kShuffle,        // Av(132, 312): after the first entry, a 1 is a new maximum, a 0 a new minimum.
};

// Every word is a member, and its rank is its value in binary.
class BinaryKernel : public CodedKernel {
public:
    BinaryKernel(size_t length, Form form) : CodedKernel(length, length - 1), form_(form) {}

    Word word_size() const override { return n <= 64 ? bit(n - 1) : 0; }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        Letter code[kLongest];
        for (size_t row = 0; row < count; ++row) {
            unrank_code(ranks[row], code);
            decode(code, rows + row * n);
        }
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        return fastest([&] { return rank_rows(rows, count, ranks); });
    }

    size_t rank_rows(const Entry* rows, size_t count, Word* ranks) const {
        Letter code[kLongest];
        Entry member[kLongest];
        for (size_t row = 0; row < count; ++row, rows += n) {
            encode(rows, code);
            decode(code, member);
            if (!std::equal(rows, rows + n, member) || !rank_code(code, ranks[row])) return row;
        }
        return count;
    }

    void encode(const Entry* __restrict perm, Letter* __restrict code) const final {
        const Entry last = Entry(code_length);
        switch (form_) {
            case Form::kLeastLast:
                for (Entry i = 0; i < last; ++i) code[i] = perm[i] > i;
                break;
            case Form::kGreatestFirst:
                for (Entry i = 0; i < last; ++i) code[i] = perm[i + 1] == i;
                break;
            case Form::kValley:
                for (Entry i = 0, left = 1; i <= last; ++i) {
                    left &= perm[i] != 0;  // The least entry has no letter: it repeats a neighbour's.
                    const Entry at = select(perm[i] != 0, i, i ? i - 1 : 1);
                    code[last - perm[at]] = Letter(left | (at < i));
                }
                break;
            case Form::kShuffle:
                for (size_t i = 0; i < last; ++i) code[i] = perm[i] < perm[i + 1];
                break;
            default:
                for (size_t i = 0; i < last; ++i) code[i] = perm[i] > perm[i + 1];
        }
    }

    void decode(const Letter* __restrict code, Entry* __restrict perm) const final {
        const Entry last = Entry(code_length);
        Entry low = 0, high = last;
        switch (form_) {
            case Form::kLeastLast:
                for (Entry i = 0; i < last; ++i) {
                    perm[i] = select<Entry>(code[i], i + 1, low);
                    low = select<Entry>(code[i], low, i + 1);
                }
                perm[last] = low;
                break;
            case Form::kGreatestFirst:
                for (Entry i = last; i--;) {
                    perm[i + 1] = select<Entry>(code[i], i, high);
                    high = select<Entry>(code[i], high, i);
                }
                perm[0] = high;
                break;
            case Form::kLayered:  // An entry and its index add up to the two ends of the block.
                perm[0] = 0;
                for (Entry i = 0; i < last; ++i) perm[i + 1] = low = select<Entry>(code[i], low, i + 1);
                for (Entry i = last; i--;) perm[i] += (high = select<Entry>(code[i], high, i)) - i;
                break;
            case Form::kValley:
                for (Entry i = 0; i < last; ++i) {
                    perm[low] = perm[high] = last - i;
                    low += code[i];
                    high -= 1 - code[i];
                }
                perm[low] = 0;
                break;
            case Form::kExtremes:
                for (Entry i = 0; i < last; ++i) {
                    perm[i] = select<Entry>(code[i], high, low);
                    high -= code[i];
                    low += 1 - code[i];
                }
                perm[last] = low;
                break;
            case Form::kShuffle:
                for (Entry i = last; i--;) {
                    perm[i + 1] = select<Entry>(code[i], high, low);
                    high -= code[i];
                    low += 1 - code[i];
                }
                perm[0] = low;
        }
    }

    std::unique_ptr<Stepper> stepper() const override {
        return form_ == Form::kValley ? std::make_unique<ValleyStepper>(*this) : CodedKernel::stepper();
    }

protected:
    static constexpr size_t kLongest = 92;  // The Fibonacci class fits a word up to here.

    virtual void unrank_code(Word rank, Letter* code) const {
        for (size_t i = code_length; i--; rank >>= 1) code[i] = rank & 1;
    }

    virtual bool rank_code(const Letter* code, Word& rank) const {
        rank = std::accumulate(code, code + code_length, Word{0},
                               [](Word sum, Letter letter) { return 2 * sum + letter; });
        return true;
    }

    void sample_code(Random& random, Letter* code) const override {
        std::generate_n(code, code_length, [&] { return random.coin(); });
    }

    void start_code(Letter* code, bool forward) const override { std::fill_n(code, code_length, !forward); }

    bool step_code(Letter* code, bool forward) const override {
        for (size_t i = code_length; i--;)
            if ((code[i] ^= 1) == forward) return true;
        return false;
    }

private:
    const Form form_;

    // The least values change most often, and they stand together at the bottom of the valley.
    struct ValleyStepper : CodeStepper {
        using CodeStepper::CodeStepper;

        size_t window_start(const Entry* perm) const override {
            return std::find_if(perm, perm + n, [](Entry entry) { return entry < kWindow; }) - perm;
        }
        Word tail_key(const Entry*, const Entry*, size_t) override { return 0; }
    };
};

// Av(132, 312). The first entry is the number of 0s, so words go by that number, then in lex order.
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

// Av(231, 312, 321): blocks of one or two, so no two 1s in a row. The word is the rank's
// Zeckendorf form.
class FibonacciKernel : public BinaryKernel {
public:
    explicit FibonacciKernel(size_t length) : BinaryKernel(length, Form::kLeastLast) {
        for (size_t i = 2; i < kLongest; ++i) words_[i] = words_[i - 1] + words_[i - 2];
    }

    Word word_size() const override { return n <= kLongest ? words_[n - 1] : 0; }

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
            for (at = 0; at < n; ++at, pulse.beat())
                if (!golden_coin(random) && ++at < n) code[at - 1] = 1;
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
