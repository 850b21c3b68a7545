// The kernel for any basis. It steps at once, and ranks after it has been given a table.
#pragma once

#include "automaton/explorer.hpp"

namespace permrank {

class AutomatonKernel : public Kernel {
public:
    AutomatonKernel(const Rules& rules, size_t length, size_t max_memory)
        : Kernel(length), rules_(rules), explorer_memory_(max_memory / 4) {}

    // Called once, before any ranking.
    void adopt(const Table& table) {
        const Natural size = table.count(n);
        table_ = &table;
        size_ = size.size() == 1 ? size.low() : 0;
    }

    Word word_size() const override { return size_; }
    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        table().unrank(ranks, count, rows);
    }
    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        return table().rank(rows, count, ranks);
    }

    void sample(Random& random, Entry* perm) const override {
        table().unrank(random.below(table().count(n)), perm);
    }

    std::unique_ptr<Stepper> stepper() const override {
        return std::make_unique<Explorer>(rules_, table_, n, explorer_memory_);
    }

private:
    const Rules& rules_;
    const size_t explorer_memory_;
    std::atomic<const Table*> table_{nullptr};
    std::atomic<Word> size_{0};

    const Table& table() const {
        if (!table_) throw std::logic_error("the table is not built");
        return *table_;
    }
};

}  // namespace permrank
