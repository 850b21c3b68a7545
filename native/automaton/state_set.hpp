// The packed states of one level. Threads insert into it side by side, each locking one shard.
#pragma once

#include <deque>
#include <mutex>
#include <string_view>

#include "automaton/budget.hpp"

namespace permrank {

class StateSet {
public:
    explicit StateSet(Budget& budget) {
        for (size_t i = 0; i < kShards; ++i) shards_.emplace_back(budget);
    }

    // Returns a ticket, never 0, that stands for the state until the set is closed.
    Entry insert(std::string_view key) {
        const size_t hash = std::hash<std::string_view>()(key), which = hash >> 58;
        Shard& shard = shards_[which];
        const std::lock_guard guard(shard.lock);
        return Entry(shard.insert(key, Entry(hash)) * kShards + which);
    }

    // Ends the inserting, and numbers the states from 1.
    void close() {
        for (size_t i = 0; i < kShards; ++i) {
            Counted<Slot>(shards_[i].slots.get_allocator()).swap(shards_[i].slots);
            before_[i + 1] = Entry(before_[i] + shards_[i].ends.size() - 1);
        }
    }

    size_t size() const { return before_[kShards]; }
    Entry number(Entry ticket) const { return Entry(before_[ticket % kShards] + ticket / kShards); }

    std::string_view key(size_t number) const {
        const size_t which = std::lower_bound(before_, before_ + kShards, number) - before_ - 1;
        return shards_[which].key(number - before_[which]);
    }

private:
    static constexpr size_t kShards = 64;

    struct Slot {
        Entry hash = 0, index = 0;
    };

    struct Shard {
        std::mutex lock;
        Counted<char> bytes;
        Counted<Entry> ends;
        Counted<Slot> slots;

        explicit Shard(Budget& budget) : bytes(budget), ends(1, 0, budget), slots(budget) {}

        std::string_view key(size_t index) const {
            return {bytes.data() + ends[index - 1], ends[index] - ends[index - 1]};
        }

        size_t insert(std::string_view wanted, Entry hash) {
            if (4 * ends.size() > 3 * slots.size()) grow();
            Slot* slot = probe(slots, hash,
                               [&](const Slot& at) { return at.hash == hash && key(at.index) == wanted; });
            if (slot->index) return slot->index;
            const size_t end = bytes.size() + wanted.size();
            if (end >> 32 || ends.size() * kShards >> 32) throw OverBudget();
            if (end > bytes.capacity()) bytes.reserve(end + end / 4);  // Doubling would waste the budget.
            bytes.insert(bytes.end(), wanted.begin(), wanted.end());
            ends.push_back(Entry(end));
            *slot = {hash, Entry(ends.size() - 1)};
            return slot->index;
        }

        template <class Matches>
        static Slot* probe(Counted<Slot>& in, Entry hash, Matches matches) {
            size_t at = Word(hash) * in.size() >> 32;
            while (in[at].index && !matches(in[at])) at = at + 1 < in.size() ? at + 1 : 0;
            return &in[at];
        }

        void grow() {
            Counted<Slot> larger(slots.size() * 3 / 2 + 4, Slot{}, slots.get_allocator());
            for (const Slot& slot : slots)
                if (slot.index) *probe(larger, slot.hash, [](const Slot&) { return false; }) = slot;
            slots.swap(larger);
        }
    };

    std::deque<Shard> shards_;
    Entry before_[kShards + 1] = {};
};

}  // namespace permrank
