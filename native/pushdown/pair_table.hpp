// The number of runs of each pair of a pushdown automaton, for each length.
#pragma once

#include "pushdown/pair_graph.hpp"
#include "pushdown/sums.hpp"

namespace permrank {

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
            for (size_t at = equation.first_term; equation.height && at < equation.end_term; ++at) {
                series_[graph.terms[at].first].is_factor = true;
                series_[graph.terms[at].rest].is_factor = true;
            }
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
        bool is_factor = false;  // Whether a call multiplies it, and so wants it by rows too.
        WordRows rows;

        explicit Series(Budget& budget) : words(budget), ends(budget), rows(budget) {}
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
            build.spend(work);
        });
        // Only now is no thread reading the series.
        parallel_for(active.size(), 2048, build.threads, [&](size_t begin, size_t end) {
            for (size_t i = begin; i < end; ++i) append(active[i], length, latest_[i]);
        });
    }

    void append(Entry pair, int length, const Natural& count) {
        Series& series = series_[pair];
        make_room(series.words, series.words.size() + count.size());
        series.words.insert(series.words.end(), count.words.begin(), count.words.end());
        series.ends.push_back(Entry(series.words.size()));
        if (series.is_factor) series.rows.set(length, graph.equations[pair].longest, digits_of(count));
    }

    // Returns the work.
    size_t add_runs(const PairGraph::Equation& equation, int length, Accumulator& sum) const {
        size_t work = 0;
        for (size_t at = equation.first_term; at < equation.end_term; ++at) {
            const auto [first, rest] = graph.terms[at];
            work += 40;
            if (equation.height) {
                work += 2 * sum.add_convolution(series_[first].rows, series_[rest].rows, length);
            } else {
                sum.add(runs(rest, length - 1));
            }
        }
        return work;
    }
};

}  // namespace permrank
