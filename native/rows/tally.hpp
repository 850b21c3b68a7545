// Statistics over a batch of rows: their joint distribution, and the rows on which they are within bounds.
#pragma once

#include <map>
#include <variant>

#include "patterns/counter.hpp"
#include "statistics/catalogue.hpp"
#include "support/parallel.hpp"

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

// The indices, counted from `first`, of the rows on which each measure is within its two bounds.
inline std::vector<Word> select_rows(const std::vector<Measure>& measures,
                                     const std::vector<std::pair<Word, Word>>& bounds, const Entry* rows,
                                     size_t count, size_t n, Word first, size_t threads) {
    std::vector<std::uint8_t> passes(count, true);
    parallel_for(count, count / (8 * threads) + 1, threads, [&](size_t begin, size_t end) {
        std::vector<Entry> scratch(scratch_size(measures, n));
        for (size_t row = begin; row < end; ++row)
            for (size_t i = 0; i < measures.size() && passes[row]; ++i) {
                Word value;
                measure_rows(measures[i], rows + row * n, 1, n, scratch.data(), &value);
                passes[row] = bounds.at(i).first <= value && value <= bounds[i].second;
            }
    });
    std::vector<Word> indices;
    for (size_t row = 0; row < count; ++row)
        if (passes[row]) indices.push_back(first + row);
    return indices;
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
