// The random stream of one sampled row: Blackman and Vigna's xoshiro256++, started from the
// call's entropy and the row's index. A row is therefore the same for any threads or batch size.
#pragma once

#include <array>

#include "support/natural.hpp"

namespace permrank {

using Entropy = std::array<Word, 4>;

class Random {
public:
    Random(const Entropy& entropy, Word row) {
        for (size_t i = 0; i < 4; ++i) {  // SplitMix64's output function.
            Word z = entropy[i] + (4 * row + i + 1) * 0x9e3779b97f4a7c15;
            z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
            z = (z ^ z >> 27) * 0x94d049bb133111eb;
            state_[i] = z ^ z >> 31;
        }
    }

    Word word() {
        auto& [a, b, c, d] = state_;
        const Word result = rotate(a + d, 23) + a, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = rotate(d, 45);
        return result;
    }

    bool coin() { return word() >> 63; }

    // Exactly uniform on 0 … bound-1, by Lemire's rejection method.
    Word below(Word bound) {
        for (;;) {
            const DoubleWord wide = DoubleWord(word()) * bound;
            if (Word(wide) >= bound || Word(wide) >= -bound % bound) return Word(wide >> 64);
        }
    }

    // The same for a bound of any size, into as many words. A long value is redrawn until it fits.
    void below(const Natural& bound, Word* value) {
        if (bound.size() == 1) {
            *value = below(bound.low());
            return;
        }
        do {
            std::generate_n(value, bound.size(), [&] { return word(); });
            value[bound.size() - 1] >>= 63 - highest_bit(bound.words.back());
        } while (!is_less(value, bound.words.data(), bound.size()));
    }

private:
    static Word rotate(Word x, int by) { return x << by | x >> (64 - by); }
    Entropy state_;
};

}  // namespace permrank
