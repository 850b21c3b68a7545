// A kernel seen through a symmetry: the batch calls, written once for every class.
#pragma once

#include <mutex>

#include "order/lister.hpp"

namespace permrank {

class View {
public:
    View(const Kernel& of, bool complement, bool reverse, Entry base)
        : kernel(of), symmetry{of.n, complement, reverse, base}, n(of.n) {}

    const Kernel& kernel;
    const Symmetry symmetry;
    const size_t n;

    // The complement turns lex order around, and this maps ranks either way.
    Word turn(Word rank) const { return symmetry.complement ? kernel.word_size() - 1 - rank : rank; }

    template <class T>
    void unrank(const Word* ranks, size_t count, T* rows, size_t threads) const {
        const Word size = kernel.word_size();
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            std::vector<Entry> perms(std::min(block(), count) * n);
            Word turned[Kernel::kBlock];
            for (size_t at = begin; at < end; at += block()) {
                const size_t part = std::min(block(), end - at);
                for (size_t i = 0; i < part; ++i) {
                    const Word rank = ranks[at + i];  // Read once: another thread may be writing.
                    if (rank >= size) throw std::out_of_range("a rank is out of range");
                    turned[i] = symmetry.complement ? size - 1 - rank : rank;
                }
                kernel.unrank(turned, part, perms.data());
                fastest([&] { symmetry.write(perms.data(), part, rows + at * n); });
            }
        });
    }

    // Returns the index of the first row that is no member, or `count`.
    template <class T>
    size_t rank(const T* rows, size_t count, Word* ranks, size_t threads) const {
        const Word size = kernel.word_size();
        if (!size) return 0;
        std::atomic<size_t> first_bad{count};
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            std::vector<Entry> perms(std::min(block(), count) * n);
            for (size_t at = begin; at < end && at < first_bad; at += block()) {
                const size_t part = std::min(block(), end - at);
                const size_t read = fastest([&] { return symmetry.read(rows + at * n, part, perms.data()); });
                const size_t good = kernel.rank(perms.data(), read, ranks + at);
                if (symmetry.complement)
                    for (size_t i = 0; i < good; ++i) ranks[at + i] = size - 1 - ranks[at + i];
                for (size_t known = first_bad; good < part && at + good < known;)
                    first_bad.compare_exchange_weak(known, at + good);
            }
        });
        return first_bad;
    }

    template <class T>
    void sample(const Key& key, Word first_row, size_t count, T* rows, size_t threads) const {
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            const std::unique_ptr<Entry[]> perm(new Entry[n]);
            for (size_t row = begin; row < end; ++row) {
                Random random(key, first_row + row);
                kernel.sample(random, perm.get());
                Watch::poll();
                symmetry.write(perm.get(), 1, rows + row * n);
            }
        });
    }

    bool start(Entry* perm, bool forward) const {
        return with_lister(
            [&](Lister& lister) { return lister.stepper().start(perm, forward != symmetry.complement); });
    }

    bool step(Entry* perm, bool forward) const {
        return with_lister(
            [&](Lister& lister) { return lister.stepper().step(perm, forward != symmetry.complement); });
    }

    // Lists `count` members in parts of `part_rows`, each from its own start and on its own thread.
    // Returns how many there were.
    template <class T>
    size_t list(const std::vector<Entry*>& starts, size_t part_rows, bool forward, size_t stride,
                size_t count, T* rows) const {
        std::atomic<size_t> listed{0};
        parallel_for(count, part_rows, starts.size(), [&](size_t begin, size_t end) {
            listed += with_lister([&](Lister& lister) {
                return lister.list(starts.at(begin / part_rows), forward != symmetry.complement, stride,
                                   end - begin, rows + begin * n);
            });
        });
        return listed;
    }

private:
    // Listers are kept between calls for what they have learnt, one for each concurrent caller.
    static constexpr size_t kMostIdle = 16;
    mutable std::mutex idle_lock_;
    mutable std::vector<std::unique_ptr<Lister>> idle_;

    size_t block() const { return std::clamp<size_t>(4096 / (n + 1), 1, Kernel::kBlock); }
    size_t grain() const { return std::max<size_t>((1 << 17) / (n + 1), 1); }

    template <class Use>
    std::invoke_result_t<Use, Lister&> with_lister(Use use) const {
        std::unique_ptr<Lister> lister;
        if (const std::lock_guard guard(idle_lock_); !idle_.empty()) {
            lister = std::move(idle_.back());
            idle_.pop_back();
        }
        if (!lister) lister = std::make_unique<Lister>(kernel, symmetry);
        const auto result = use(*lister);
        const std::lock_guard guard(idle_lock_);
        if (idle_.size() < kMostIdle) idle_.push_back(std::move(lister));
        return result;
    }
};

}  // namespace permrank
