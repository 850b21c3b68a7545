// Long division. A divisor that is used many times needs only one hardware division.
#pragma once

#include "support/natural.hpp"

namespace permrank {

class LongDivisor {
public:
    explicit LongDivisor(Natural divisor = 1) : shift_(63 - highest_bit(divisor.words.back())) {
        divisor.multiply(bit(shift_));
        words_ = std::move(divisor.words);
        top_ = words_.back();
        reciprocal_ = Word(~DoubleWord{0} / top_);
    }

    // For a divisor of one word. Divides in place, and returns the remainder.
    Word divide(Word* number, size_t size) const {
        Word rest = shifted(0, number[size - 1]);
        for (size_t i = size; i--;) number[i] = digit(rest, shifted(number[i], i ? number[i - 1] : 0));
        return rest >> shift_;
    }

    // Knuth's Algorithm D. The number has `size` words, at least as many as the divisor, and room for
    // one more. It becomes the remainder. The quotient gets one word more than the two differ by.
    template <class Width>
    void reduce(Word* number, Width size, Word* quotient) const {
        const size_t length = words_.size();
        number[size] = 0;
        for (size_t i = size; i; --i) number[i] = shifted(number[i], number[i - 1]);
        number[0] <<= shift_;
        for (size_t i = size - length + 1; i--;) {
            Word* window = number + i;
            Word high = window[length];
            Word guess = high < top_ ? digit(high, window[length - 1]) : ~Word{0};
            window[length] -= subtract_multiple(window, words_.data(), length, guess);
            for (; window[length]; --guess)  // It is at most two too large.
                window[length] += add_words(window, words_.data(), length);
            quotient[i] = guess;
        }
        for (size_t i = 0; i < length; ++i)
            number[i] = number[i] >> shift_ | number[i + 1] << 1 << (63 - shift_);
    }

private:
    unsigned shift_;
    std::vector<Word> words_;  // Shifted until the top bit is set.
    Word top_, reciprocal_;

    Word shifted(Word high, Word low) const { return high << shift_ | low >> 1 >> (63 - shift_); }

    // Divides two words by the top word, as Möller and Granlund do. `high` becomes the remainder.
    Word digit(Word& high, Word low) const {
        Word quotient = 0;
        const Word fraction = multiply_add(reciprocal_, high, low, quotient);
        quotient += high + 1;
        high = low - quotient * top_;
        const bool over = high > fraction;
        quotient -= over;
        high += select(over, top_, Word{0});
        if (__builtin_expect(high >= top_, 0)) {
            ++quotient;
            high -= top_;
        }
        return quotient;
    }
};

// Rounded down.
inline Natural quotient(Natural number, const Natural& divisor) {
    Natural found;
    if (number < divisor) return found;
    const size_t size = number.size();
    number.words.push_back(0);
    found.words.resize(size - divisor.size() + 1);
    LongDivisor(divisor).reduce(number.words.data(), size, found.words.data());
    found.trim();
    return found;
}

}  // namespace permrank
