// A kernel seen through a symmetry: the batch calls, written once for every class.
#pragma once

#include <mutex>

#include "order/lister.hpp"

namespace permrank {

class View {
public:
    // If `turned`, the view has the kernel's order backwards.
    View(const Kernel& of, const Symmetry& through, bool turned)
        : kernel(of), symmetry(through), n(of.n), turned_(turned) {}

    const Kernel& kernel;
    const Symmetry symmetry;
    const size_t n;

    // Maps ranks between the view and the kernel, either way.
    void turn(Word* ranks, size_t count) const {
        if (!turned_) return;
        const size_t width = kernel.rank_words();
        const Word* size = kernel.size().words.data();
        if (width == 1) {
            for (size_t i = 0; i < count; ++i) ranks[i] = *size - 1 - ranks[i];
            return;
        }
        for (size_t i = 0; i < count; ++i) mirror_rank(ranks + i * width, size, width);
    }

    // The cost of work on so many entries, as `without_gil` takes it.
    size_t cost(size_t entries) const {
        return kernel.is_slow() ? ~size_t{0} : entries * kernel.rank_words();
    }

    bool is_in_range(const Word* rank) const {
        const Natural& size = kernel.size();
        return size.size() == 1 ? *rank < size.low() : is_less(rank, size.words.data(), size.size());
    }

    template <class T>
    void unrank(const Word* ranks, size_t count, T* rows, size_t threads) const {
        const size_t width = kernel.rank_words();
        unrank_each(count, rows, threads, [&](size_t first, size_t part, Word* own) {
            std::copy_n(ranks + first * width, part * width, own);  // Another thread may be writing.
            for (size_t i = 0; i < part; ++i)
                if (!is_in_range(own + i * width)) throw std::out_of_range("a rank is out of range");
        });
    }

    // Returns the index of the first row that is no member, or `count`.
    template <class T>
    size_t rank(const T* rows, size_t count, Word* ranks, size_t threads) const {
        const size_t width = kernel.rank_words();
        std::atomic<size_t> first_bad{count};
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            std::vector<Entry> perms(std::min(block(), count) * n);
            for (size_t at = begin; at < end && at < first_bad; at += block()) {
                const size_t part = std::min(block(), end - at);
                const size_t read = fastest([&] { return symmetry.read(rows + at * n, part, perms.data()); });
                const size_t good = kernel.rank(perms.data(), read, ranks + at * width);
                turn(ranks + at * width, good);
                for (size_t known = first_bad; good < part && at + good < known;)
                    first_bad.compare_exchange_weak(known, at + good);
            }
        });
        return first_bad;
    }

    // Draws the rows by their ranks, each from its own stream.
    template <class T>
    void sample_by_rank(const Entropy& entropy, Word first_row, size_t count, T* rows, size_t threads) const {
        if (!kernel.size().size()) throw std::out_of_range("cannot draw from an empty sequence");
        unrank_each(count, rows, threads, [&](size_t first, size_t part, Word* ranks) {
            for (size_t i = 0; i < part; ++i)
                Random(entropy, first_row + first + i).below(kernel.size(), ranks + i * kernel.rank_words());
        });
    }

    // The same with the kernel's own sampler.
    template <class T>
    void sample(const Entropy& entropy, Word first_row, size_t count, T* rows, size_t threads) const {
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            std::unique_ptr<Entry[]> scratch;
            for (size_t row = begin; row < end; ++row) {
                Random random(entropy, first_row + row);
                symmetry.write_made(1, rows + row * n, scratch, [&](Entry* perm) {
                    kernel.sample(random, perm);
                    Watch::poll();
                });
            }
        });
    }

    // These three take and leave permutations as the kernel sees them.

    bool start(Entry* perm, bool forward) const {
        return Borrowed(*this)->stepper().start(perm, forward != turned_);
    }

    bool step(Entry* perm, bool forward) const {
        return Borrowed(*this)->stepper().step(perm, forward != turned_);
    }

    // Lists up to `count` members in parts of `part_rows`, each from its own start and on its own
    // thread. Returns how many it listed.
    template <class T>
    size_t list(const std::vector<Entry*>& starts, size_t part_rows, bool forward, size_t stride,
                size_t count, T* rows) const {
        std::atomic<size_t> listed{0};
        parallel_for(count, part_rows, starts.size(), [&](size_t begin, size_t end) {
            listed += Borrowed(*this)->list(starts.at(begin / part_rows), forward != turned_, stride,
                                            end - begin, rows + begin * n);
        });
        return listed;
    }

private:
    // Listers are kept between calls for what they have learnt, one for each concurrent caller.
    static constexpr size_t kMostIdle = 16;
    const bool turned_;
    mutable std::mutex idle_lock_;
    mutable std::vector<std::unique_ptr<Lister>> idle_;

    class Borrowed {
    public:
        explicit Borrowed(const View& view) : view_(view) {
            std::unique_lock guard(view.idle_lock_);
            if (view.idle_.empty()) {
                view.idle_.reserve(kMostIdle);
                guard.unlock();
                lister_ = std::make_unique<Lister>(view.kernel, view.symmetry);
            } else {
                lister_ = std::move(view.idle_.back());
                view.idle_.pop_back();
            }
        }
        ~Borrowed() {
            const std::lock_guard guard(view_.idle_lock_);
            if (view_.idle_.size() < kMostIdle) view_.idle_.push_back(std::move(lister_));
        }
        Lister* operator->() const { return lister_.get(); }

    private:
        const View& view_;
        std::unique_ptr<Lister> lister_;
    };

    size_t block() const {
        return kernel.is_slow() ? 1
                                : std::clamp<size_t>(4096 * kernel.rank_words() / (n + 1), 1, Kernel::kBlock);
    }
    size_t grain() const {
        return kernel.is_slow() ? 1 : std::max<size_t>((1 << 17) / (n + 1) / kernel.rank_words(), block());
    }

    // `fetch(first, part, ranks)` writes the ranks of some consecutive rows.
    template <class T, class Fetch>
    void unrank_each(size_t count, T* rows, size_t threads, Fetch fetch) const {
        parallel_for(count, grain(), threads, [&](size_t begin, size_t end) {
            const size_t most = std::min(block(), count);
            std::unique_ptr<Entry[]> scratch;
            std::vector<Word> ranks(most * kernel.rank_words());
            for (size_t at = begin; at < end; at += most) {
                const size_t part = std::min(most, end - at);
                fetch(at, part, ranks.data());
                turn(ranks.data(), part);
                symmetry.write_made(part, rows + at * n, scratch,
                                    [&](Entry* perms) { kernel.unrank(ranks.data(), part, perms); });
            }
        });
    }
};

}  // namespace permrank
