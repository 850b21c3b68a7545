// Looks for the entries of a permutation that lie in a rectangle.
#pragma once

#include "support/parallel.hpp"

namespace permrank {

class Points {
public:
    Points(const Entry* perm, const Entry* inverse, size_t n) : perm_(perm), inverse_(inverse), n_(n) {}

    // The first position from `from` on with a value in low … high-1, or else `until` or more.
    size_t next(size_t from, size_t until, size_t low, size_t high) {
        if (from >= until || low >= high) return until;
        const size_t stride = n_ / 64 + 1;
        if (!below_.empty()) {
            const Word *lesser = &below_[low * stride], *greater = &below_[high * stride];
            Word mask = ~Word{0} << from % 64;
            for (size_t i = from / 64; 64 * i < until; ++i) {
                const Word inside = mask & (greater[i] ^ lesser[i]);
                if (inside) return 64 * i + lowest_bit(inside);
                mask = ~Word{0};
            }
            return until;
        }
        size_t found = from;
        const size_t stop = std::min(until, from + high - low);
        while (found < stop && perm_[found] - low >= high - low) ++found;
        const size_t work = found - from + 1;
        if (found == stop) {  // There are fewer values to try than positions left.
            found = until;
            for (size_t value = low; stop < until && value < high; ++value)
                found = std::min<size_t>(found, inverse_[value] < from ? until : inverse_[value]);
        }
        pulse_.beat(work);
        scanned_ += work;
        if (scanned_ > n_ * stride && n_ <= kLongestIndexed) {  // An index pays from here on.
            below_.resize((n_ + 1) * stride);
            for (size_t value = 0; value < n_; ++value) {
                std::copy_n(&below_[value * stride], stride, &below_[(value + 1) * stride]);
                below_[(value + 1) * stride + inverse_[value] / 64] |= bit(inverse_[value] % 64);
            }
        }
        return found;
    }

private:
    static constexpr size_t kLongestIndexed = 16384;
    const Entry *perm_, *inverse_;
    const size_t n_;
    std::vector<Word> below_;  // For each value, the positions of the lesser ones as bits.
    size_t scanned_ = 0;
    Pulse pulse_;
};

}  // namespace permrank
