// A table for the whole process, whose rows are made on first use and kept for good.
#pragma once

#include <atomic>
#include <memory>

#include "support/words.hpp"

namespace permrank {

// There is no lock for a fork to inherit: two threads may make the same row, and one copy is dropped.
template <class Row, size_t kLast>
class SharedRows {
public:
    // A row that is known to be made.
    const Row& operator[](size_t index) const { return *rows_[index].load(std::memory_order_acquire); }

    template <class Make>
    const Row& get(size_t index, Make make) {
        if (!rows_[index].load(std::memory_order_acquire)) add(index, make);
        return (*this)[index];
    }

    // Makes the rows up to `last` in order, so that each may read those before it.
    template <class Make>
    const SharedRows& through(size_t last, Make make) {
        if (!rows_[last].load(std::memory_order_acquire))
            for (size_t index = 0; index <= last; ++index) get(index, make);
        return *this;
    }

private:
    std::atomic<const Row*> rows_[kLast + 1] = {};

    template <class Make>
    __attribute__((noinline)) void add(size_t index, Make make) {
        auto row = std::make_unique<const Row>(make(index));
        const Row* none = nullptr;
        if (rows_[index].compare_exchange_strong(none, row.get())) row.release();
    }
};

}  // namespace permrank
