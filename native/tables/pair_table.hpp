// The number of runs of each pair of a pushdown automaton, for each length.
#pragma once

#include "tables/pair_graph.hpp"

namespace permrank {

// A number that lies in a table, with no leading zero.
struct Digits {
    const Word* words = nullptr;
    size_t size = 0;
};

inline Digits digits_of(const Natural& number) { return {number.words.data(), number.size()}; }

// A sum of products. Its carries are put off to the end, which keeps the inner loop short.
class Accumulator {
public:
    void add(Digits a, Digits b) {
        if (columns_.size() < a.size + b.size) columns_.resize(a.size + b.size);
        for (size_t i = 0; i < a.size; ++i)
            for (size_t j = 0; j < b.size; ++j) {
                Column& column = columns_[i + j];
                column.carries +=
                    __builtin_add_overflow(column.sum, DoubleWord(a.words[i]) * b.words[j], &column.sum);
            }
    }

    void add(Digits number) {
        if (columns_.size() < number.size) columns_.resize(number.size);
        for (size_t i = 0; i < number.size; ++i) columns_[i].sum += number.words[i];
    }

    // Takes the sum, and starts again from 0.
    void move_to(Natural& total) {
        total.words.clear();
        DoubleWord carry = 0;
        for (const Column& column : columns_) {
            const Word high = column.carries + __builtin_add_overflow(column.sum, carry, &carry);
            total.words.push_back(Word(carry));
            carry = carry >> 64 | DoubleWord(high) << 64;
        }
        total.words.push_back(Word(carry));
        total.words.push_back(Word(carry >> 64));
        total.trim();
        columns_.clear();
    }

private:
    struct Column {
        DoubleWord sum = 0;
        Word carries = 0;
    };
    std::vector<Column> columns_;
};

class PairTable {
public:
    PairTable(const PairGraph& of, Build& build) : graph(of), series_(of.pairs.size(), Series(of.budget)) {
        std::vector<std::vector<Entry>> by_height;
        for (Entry pair = 0; pair < series_.size(); ++pair) {
            const PairGraph::Equation& equation = graph.equations[pair];
            if (equation.shortest > equation.longest) continue;
            series_[pair].shortest = equation.shortest;
            series_[pair].ends.reserve(equation.longest - equation.shortest + 2);
            series_[pair].ends.push_back(0);
            by_height.resize(std::max<size_t>(by_height.size(), equation.height + 1));
            by_height[equation.height].push_back(pair);
        }
        // A call may need its callee's runs of the same length, and all else needs only shorter ones.
        for (int length = 0; length <= int(graph.n); ++length)
            for (const std::vector<Entry>& pairs : by_height) extend(pairs, length, build);
    }

    const PairGraph& graph;

    Digits runs(Entry pair, size_t length) const {
        const Series& series = series_[pair];
        const size_t at = length - series.shortest;
        if (length < series.shortest || at + 1 >= series.ends.size()) return {};
        return {series.words.data() + series.ends[at], series.ends[at + 1] - series.ends[at]};
    }

    Natural size(size_t length) const {
        const Digits count = graph.whole == PairGraph::kNone ? Digits{} : runs(graph.whole, length);
        return length ? Natural(count.words, count.size) : 1;
    }

private:
    struct Series {
        size_t shortest = 0;
        Counted<Word> words;
        Counted<Entry> ends;

        explicit Series(Budget& budget) : words(budget), ends(budget) {}
    };

    std::vector<Series> series_;
    std::vector<Natural> latest_;

    void extend(const std::vector<Entry>& pairs, int length, Build& build) {
        std::vector<Entry> active;
        for (const Entry pair : pairs)
            if (graph.equations[pair].shortest <= length && length <= graph.equations[pair].longest)
                active.push_back(pair);
        latest_.resize(std::max(latest_.size(), active.size()));
        parallel_for(active.size(), 2048 / (length + 1) + 16, build.threads, [&](size_t begin, size_t end) {
            Accumulator sum;
            size_t work = 0;
            for (size_t i = begin; i < end; ++i) {
                work += fastest([&] { return add_runs(graph.equations[active[i]], length, sum); });
                sum.move_to(latest_[i]);
                if (!length) latest_[i].assign(1);  // Only an exit has a run of no moves.
            }
            build.work += work;
        });
        for (size_t i = 0; i < active.size(); ++i) {
            Series& series = series_[active[i]];
            make_room(series.words, series.words.size() + latest_[i].size());
            series.words.insert(series.words.end(), latest_[i].words.begin(), latest_[i].words.end());
            series.ends.push_back(Entry(series.words.size()));
        }
    }

    // Returns the work.
    size_t add_runs(const PairGraph::Equation& equation, int length, Accumulator& sum) const {
        size_t work = 0;
        for (size_t at = equation.first_term; at < equation.end_term; ++at) {
            const auto [first, rest] = graph.terms[at];
            work += 20;
            if (!equation.height) {
                sum.add(runs(rest, length - 1));
                continue;
            }
            const int most = length - graph.equations[rest].shortest;
            for (int inner = graph.equations[first].shortest; inner <= most; ++inner) {
                const Digits before = runs(first, inner), after = runs(rest, length - inner);
                sum.add(before, after);
                work += 10 + 2 * before.size * after.size;
            }
        }
        return work;
    }
};

}  // namespace permrank
