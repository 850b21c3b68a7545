// Lists consecutive members. Those that share all but their last few entries form a block, and
// few kinds of block exist. Each kind is stepped through once, and from then on copied.
#pragma once

#include <cstring>
#include <unordered_map>

#include "kernels/kernel.hpp"
#include "order/symmetry.hpp"

namespace permrank {

class Lister {
public:
    explicit Lister(const Kernel& kernel)
        : stepper_(kernel.stepper()),
          n_(kernel.n),
          tail_(n_ > stepper_->tail_length() ? stepper_->tail_length() : 0) {}

    Stepper& stepper() { return *stepper_; }

    // Writes `perm` and every stride-th member after it, `count` in all, and leaves `perm` at the
    // last one written. Returns how many there were.
    template <class T>
    size_t list(const Symmetry& symmetry, Entry* perm, bool forward, size_t stride, size_t count, T* rows) {
        const size_t tail = stride == 1 && count > 32 ? tail_ : 0, head = n_ - tail;
        std::vector<Entry> prefix(perm, perm + (tail ? head : 0));
        Pulse pulse;
        Block learning;
        bool is_learning = false;
        Word key = 0;
        Entry values[8];  // The current block's tail, sorted.
        if (count) symmetry.write(perm, 1, rows);
        for (size_t done = 1; done < count;) {
            for (size_t i = 0; i < stride; ++i, pulse.beat(n_ + 64))
                if (!stepper_->step(perm, forward)) return done;
            if (tail && !std::equal(prefix.begin(), prefix.end(), perm)) {
                if (is_learning) remember(key, std::move(learning));
                std::copy_n(perm, head, prefix.begin());
                std::partial_sort_copy(perm + head, perm + n_, values, values + tail);
                key = 2 * stepper_->tail_key(perm, values, tail) + forward;
                const auto known = blocks_.find(key);
                is_learning = known == blocks_.end();
                learning.clear();
                if (!is_learning) {
                    const size_t copied = std::min(known->second.size(), count - done);
                    copy_block(symmetry, known->second.data(), copied, values, perm, rows + done * n_);
                    done += copied;
                    continue;
                }
            }
            if (is_learning) {
                Ending& ending = learning.emplace_back();
                for (size_t i = 0; i < tail; ++i)
                    ending[i] = std::uint8_t(std::find(values, values + tail, perm[head + i]) - values);
            }
            symmetry.write(perm, 1, rows + done++ * n_);
        }
        return count;
    }

private:
    using Ending = std::array<std::uint8_t, 8>;  // Indices into the sorted tail.
    using Block = std::vector<Ending>;
    static constexpr size_t kMostEndings = 1 << 19;

    const std::unique_ptr<Stepper> stepper_;
    const size_t n_, tail_;
    std::unordered_map<Word, Block> blocks_;
    size_t endings_ = 0;

    void remember(Word key, Block block) {
        if ((endings_ += block.size() + 8) > kMostEndings) blocks_.clear(), endings_ = 0;
        blocks_.emplace(key, std::move(block));
    }

    template <class T>
    void copy_block(const Symmetry& symmetry, const Ending* endings, size_t count, const Entry* values,
                    Entry* perm, T* rows) const {
        const size_t n = n_, tail = tail_;
        symmetry.write(perm, 1, rows);
        for (size_t filled = 1; filled < count; filled *= 2)
            std::memcpy(rows + filled * n, rows, std::min(filled, count - filled) * n * sizeof(T));
        T shown[8];
        for (size_t i = 0; i < tail; ++i) shown[i] = T(symmetry.value(values[i]));
        const std::ptrdiff_t direction = symmetry.reverse ? -1 : 1;
        T* first = rows + (symmetry.reverse ? tail - 1 : n - tail);
        for (size_t row = 1; row < count; ++row) {
            T* out = first + row * n;
            for (size_t i = 0; i < 8 && i < tail; ++i)
                out[direction * std::ptrdiff_t(i)] = shown[endings[row][i]];
        }
        for (size_t i = 0; i < tail; ++i) perm[n - tail + i] = values[endings[count - 1][i]];
    }
};

}  // namespace permrank
