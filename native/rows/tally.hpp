// The joint distribution of statistics over a batch of rows.
#pragma once

#include <map>
#include <variant>

#include "patterns/counter.hpp"
#include "rows/statistics.hpp"

namespace permrank {

// The caller sees to it that a number of occurrences fits a word.
using Measure = std::variant<Statistic, const Counter*>;
using Tally = std::vector<std::pair<std::vector<Word>, Word>>;  // Values, and how many rows have them.

inline void measure_rows(const Measure& wanted, const Entry* perms, size_t count, size_t n, Entry* scratch,
                         Word* values) {
    if (const Counter* const* counter = std::get_if<const Counter*>(&wanted)) {
        for (size_t row = 0; row < count; ++row)
            values[row] = Word((*counter)->count(perms + row * n, n, scratch));
        return;
    }
    const Statistic statistic = std::get<Statistic>(wanted);
    for (size_t row = 0; row < count; ++row)
        values[row] = measure(statistic, perms + row * n, Entry(n), scratch);
}

// The joint distribution over rows whose least entry is `base`.
template <class T>
Tally tally(const std::vector<Measure>& measures, const T* rows, size_t count, size_t n, Entry base) {
    size_t room = n;
    for (const Measure& wanted : measures)
        if (const Statistic* statistic = std::get_if<Statistic>(&wanted))
            room = std::max(room, scratch_size(*statistic, n));
    return fastest([&]() -> Tally {
        const size_t block = std::clamp<size_t>(4096 / (n + 1), 1, 64), width = measures.size();
        std::vector<Entry> perms(block * n), scratch(room);
        std::vector<Word> columns(width * block), values(width);
        std::map<std::vector<Word>, Word> counts;
        // Neighbours have similar values, so a small cache spares nearly every search of the map.
        std::vector<std::pair<const std::vector<Word>, Word>*> recent(4096);
        for (size_t at = 0; at < count; at += block) {
            Watch::poll();
            const size_t part = std::min(block, count - at);
            for (size_t i = 0; i < part * n; ++i) perms[i] = Entry(rows[at * n + i]) - base;
            for (size_t i = 0; i < width; ++i)
                measure_rows(measures[i], perms.data(), part, n, scratch.data(), &columns[i * block]);
            for (size_t row = 0; row < part; ++row) {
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
