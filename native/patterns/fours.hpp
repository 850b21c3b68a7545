// Counts a classical pattern of four entries in about n² steps.
//
// Fix two entries of an occurrence. They cut the plane into nine boxes. If the other two lie in boxes that
// share no row and no column, their choices multiply. Every pattern but 2413 and 3142 has such a pair. In
// those, the two outer entries share a row, so the product also counts the pattern with them swapped.
#pragma once

#include <optional>

#include "patterns/pattern.hpp"
#include "support/parallel.hpp"

namespace permrank {

class FourCounter {
public:
    explicit FourCounter(std::vector<Entry> entries) {
        for (const auto& [first, last] : {std::pair(0, 2), std::pair(0, 3), std::pair(1, 3)}) {
            if (entries[first] + 1 == entries[last] || entries[last] + 1 == entries[first]) continue;
            counted_ = Product(entries, first, last);
            return;
        }
        counted_ = Product(entries, 0, 3);
        std::swap(entries[0], entries[3]);
        surplus_ = FourCounter(entries).counted_;
    }

    // `scratch` has room for n entries.
    DoubleWord count(const Entry* perm, size_t n, Entry* scratch) const {
        return counted_.sum(perm, n, scratch) - (surplus_ ? surplus_->sum(perm, n, scratch) : 0);
    }

private:
    struct Product {
        struct Box {
            unsigned column, row;
        };
        std::array<Box, 2> boxes{};
        bool rises = false;  // From the first fixed entry to the second.

        Product() = default;

        // The entries at these two indices are the free ones.
        Product(const std::vector<Entry>& entries, unsigned first, unsigned last) {
            std::vector<unsigned> fixed;
            for (unsigned index = 0; index < 4; ++index)
                if (index != first && index != last) fixed.push_back(index);
            rises = entries[fixed[0]] < entries[fixed[1]];
            for (const unsigned index : fixed) {
                boxes[0].column += index < first;
                boxes[1].column += index < last;
                boxes[0].row += entries[index] < entries[first];
                boxes[1].row += entries[index] < entries[last];
            }
        }

        // Over all fixed entries, at i and j. `lesser[j]` is how many before i are less than that at j.
        DoubleWord sum(const Entry* perm, size_t n, Entry* lesser) const {
            DoubleWord total = 0;
            Pulse pulse;
            std::vector<Entry> own(n);  // How many entries before each are less than it.
            for (size_t j = 0; j < n; pulse.beat(j++))
                for (size_t i = 0; i < j; ++i) own[j] += perm[i] < perm[j];
            std::fill_n(lesser, n, 0);
            for (size_t i = 0; i < n; pulse.beat(n), ++i) {
                Word between = 0;  // The entries after i and before j that are less than that at i.
                for (size_t j = i + 1; j < n; ++j) {
                    const bool is_rise = perm[i] < perm[j];
                    // In each column: the entries under the first fixed one, under the second, and all.
                    const Word under_first[] = {own[i], between, perm[i] - own[i] - between - !is_rise};
                    const Word under_second[] = {lesser[j], own[j] - lesser[j] - is_rise, perm[j] - own[j]};
                    const Word all[] = {i, j - i - 1, n - 1 - j};
                    const auto size = [&](const Box& box) {
                        const Word lower = (rises ? under_first : under_second)[box.column];
                        const Word upper = (rises ? under_second : under_first)[box.column];
                        return box.row == 0 ? lower : box.row == 1 ? upper - lower : all[box.column] - upper;
                    };
                    total += select(is_rise == rises, size(boxes[0]) * size(boxes[1]), Word{0});
                    between += !is_rise;
                    lesser[j] += is_rise;
                }
            }
            return total;
        }
    };

    Product counted_;
    std::optional<Product> surplus_;
};

}  // namespace permrank
