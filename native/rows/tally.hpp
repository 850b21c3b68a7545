// Statistics over a batch of rows: their values, and their joint distribution.
#pragma once

#include <map>
#include <variant>

#include "patterns/counter.hpp"
#include "statistics/catalogue.hpp"
#include "support/parallel.hpp"
#include "support/permutation.hpp"

namespace permrank {

// The caller sees to it that a number of occurrences fits a word.
using Measure = std::variant<const Statistic*, const Counter*>;
using Tally = std::vector<std::pair<std::vector<Word>, Word>>;  // Values, and how many rows have them.

inline void measure_rows(const Measure& wanted, const Entry* perms, size_t count, size_t n, Entry* scratch,
                         Word* values) {
    if (const Counter* const* counter = std::get_if<const Counter*>(&wanted)) {
        for (size_t row = 0; row < count; ++row)
            values[row] = Word((*counter)->count(perms + row * n, n, scratch));
        return;
    }
    std::get<const Statistic*>(wanted)->measure_rows(perms, count, Entry(n), scratch, values);
}

inline size_t scratch_size(const std::vector<Measure>& measures, size_t n) {
    size_t room = n;
    for (const Measure& wanted : measures)
        if (const Statistic* const* statistic = std::get_if<const Statistic*>(&wanted))
            room = std::max(room, (*statistic)->scratch_size(n));
    return room;
}

// Copies rows with entries from 0, up to the first that is no permutation, and gives how many that was.
template <class T>
size_t read_rows(const T* __restrict rows, size_t count, size_t n, Entry* __restrict perms) {
    for (size_t i = 0; i < count * n; ++i) perms[i] = Entry(std::min<Word>(rows[i], ~Entry{0}));
    for (size_t row = 0; row < count; ++row, perms += n) {
        const int least = least_of_permutation(perms, n);
        if (least < 0) return row;
        for (size_t i = 0; i < n; ++i) perms[i] -= least;
    }
    return count;
}

// Writes a line of `count` values for each measure. It gives the index of the first row that is a permutation
// of neither 0 … n-1 nor 1 … n, or `count`.
template <class T>
size_t measure_batch(const std::vector<Measure>& measures, const T* rows, size_t count, size_t n,
                     Word* values, size_t threads) {
    std::atomic<size_t> first_fault{count};
    const size_t block = std::clamp<size_t>(4096 / (n + 1), 1, 64);
    parallel_for(count, 64 * block, threads, [&](size_t begin, size_t end) {
        std::vector<Entry> perms(block * n), scratch(scratch_size(measures, n));
        for (size_t at = begin; at < end; at += block) {
            Watch::poll();
            const size_t wanted = std::min(block, end - at);
            const size_t taken = fastest([&] { return read_rows(rows + at * n, wanted, n, perms.data()); });
            for (size_t i = 0; i < measures.size(); ++i)
                measure_rows(measures[i], perms.data(), taken, n, scratch.data(), values + i * count + at);
            if (taken == wanted) continue;
            for (size_t known = first_fault; at + taken < known;)
                first_fault.compare_exchange_weak(known, at + taken);
            return;
        }
    });
    return first_fault;
}

// The joint distribution over rows whose least entry is `base`.
template <class T>
Tally tally(const std::vector<Measure>& measures, const T* rows, size_t count, size_t n, Entry base) {
    const size_t room = scratch_size(measures, n);
    return fastest([&]() -> Tally {
        const size_t block = std::clamp<size_t>(4096 / (n + 1), 1, 64), width = measures.size();
        std::vector<Entry> perms(block * n), scratch(room);
        std::vector<Word> columns(width * block), values(width);
        std::map<std::vector<Word>, Word> counts;
        // Neighbours have similar values, so a small cache spares nearly every search of the map.
        std::vector<std::pair<const std::vector<Word>, Word>*> recent(4096);
        for (size_t at = 0; at < count; at += block) {
            Watch::poll();
            const size_t taken = std::min(block, count - at);
            for (size_t i = 0; i < taken * n; ++i) perms[i] = Entry(rows[at * n + i]) - base;
            for (size_t i = 0; i < width; ++i)
                measure_rows(measures[i], perms.data(), taken, n, scratch.data(), &columns[i * block]);
            for (size_t row = 0; row < taken; ++row) {
                Word hash = 0;
                for (size_t i = 0; i < width; ++i) {
                    values[i] = columns[i * block + row];
                    hash = 67 * hash + values[i];
                }
                auto*& known = recent[hash % 4096];
                bool same = known;
                for (size_t i = 0; same && i < width; ++i) same = known->first[i] == values[i];
                if (!same) known = &*counts.try_emplace(values).first;
                ++known->second;
            }
        }
        return {counts.begin(), counts.end()};
    });
}

}  // namespace permrank
