// 2-41-3, 3-14-2, 2-14-3 or 3-41-2, with a few word operations for each entry.
#pragma once

#include "patterns/pattern.hpp"
#include "support/parallel.hpp"

namespace permrank {

// A set of numbers up to n. Each layer has a bit for each word of the one below that is not 0.
class BitTree {
public:
    static constexpr size_t kNone = ~size_t{0};

    explicit BitTree(size_t n) {
        for (; n; n /= 64) layers_.emplace_back(n / 64 + 1);
    }

    void insert(size_t number) {
        for (std::vector<Word>& layer : layers_) {
            layer[number / 64] |= bit(number % 64);
            number /= 64;
        }
    }

    void erase(size_t number) {
        for (std::vector<Word>& layer : layers_) {
            layer[number / 64] &= ~bit(number % 64);
            number /= 64;
            if (layer[number]) return;
        }
    }

    size_t least_above(size_t number) const {
        for (size_t height = 0; height < layers_.size(); ++height, number /= 64) {
            const Word above = layers_[height][number / 64] & ~Word{1} << number % 64;
            if (!above) continue;
            number = number / 64 * 64 + lowest_bit(above);
            while (height--) number = 64 * number + lowest_bit(layers_[height][number]);
            return number;
        }
        return kNone;
    }

private:
    std::vector<std::vector<Word>> layers_;
};

// The 2 and the 3 can be taken to be adjacent values. So it is enough to keep the used values whose
// next one up is unused, and to look for one between the two middle entries.
inline Occurrence find_baxter_pattern(const Entry* perm, size_t n, const std::vector<Entry>& pattern) {
    const bool complement = pattern[0] > pattern[3], descent = (pattern[1] > pattern[2]) != complement;
    const auto image = [&](size_t value) { return complement ? n - 1 - value : value; };
    const auto place_of = [&](size_t value) {
        return size_t(std::find(perm, perm + n, image(value)) - perm);
    };
    BitTree under_unused(n);
    std::vector<bool> used(n + 1);
    for (size_t i = 0; i + 1 < n; poll_at(++i)) {
        const size_t entry = image(perm[i]), next = image(perm[i + 1]);
        if ((entry > next) == descent) {
            const size_t two = under_unused.least_above(std::min(entry, next));
            if (two < std::max(entry, next) - 1) return {place_of(two), i, i + 1, place_of(two + 1)};
        }
        used[entry] = true;
        if (!used[entry + 1]) under_unused.insert(entry);
        if (entry) under_unused.erase(entry - 1);
    }
    return {};
}

}  // namespace permrank
