// The number of completions of each state of a graph, at each level.
#pragma once

#include "graph/graph.hpp"
#include "support/natural.hpp"
#include "support/parallel.hpp"

namespace permrank {

class Table {
public:
    static constexpr size_t kLanes = 4;  // So many words may be read from within any count.

    // The counts of one level, each in the same number of words.
    struct Level {
        size_t words = 1;
        Counted<Word> counts;

        explicit Level(Budget& budget) : counts(budget) {}

        const Word* count(size_t state) const { return counts.data() + state * words; }
        bool is_alive(size_t state) const {
            return std::any_of(count(state), count(state) + words, [](Word word) { return word; });
        }
    };

    // Without `for_ranks`, only two levels are held at a time, and only the sizes are left.
    Table(const Graph& of, bool for_ranks, Build& build) : graph(of), levels_(of.n + 1, Level(of.budget)) {
        levels_[0].counts.resize(graph.states(0) + kLanes);
        for (size_t state = 1; state <= graph.states(0); ++state)
            levels_[0].counts[state] = !graph.moves(0, state).least;
        for (size_t m = 0; m <= graph.n; ++m) {
            if (m) add_up(m, build);
            if (m && !for_ranks) levels_[m - 1] = Level(graph.budget);
            sizes_.emplace_back(levels_[m].count(graph.start(m)), levels_[m].words);
        }
    }

    const Graph& graph;

    const Level& level(size_t m) const { return levels_[m]; }
    const Natural& size(size_t length) const { return sizes_.at(length); }

private:
    std::vector<Level> levels_;
    std::vector<Natural> sizes_;
    std::atomic<Word> top_{1};  // At least the top word of every count in the latest level.

    void add_up(size_t m, Build& build) {
        Level& level = levels_[m];
        const Level& below = levels_[m - 1];
        level.words = below.words + (top_ >= ~Word{0} / graph.most_moves);
        top_ = 0;
        level.counts.resize((graph.states(m) + 1) * level.words + kLanes - 1);
        const size_t state_work = (graph.distinct_moves / (graph.distinct_states + 1) + 4) * level.words;
        parallel_for(graph.states(m) + 1, (1 << 17) / state_work + 1, build.threads,
                     [&](size_t begin, size_t end) {
                         size_t additions = 0;
                         Word top = 0;
                         for (size_t state = begin; state < end; ++state) {
                             const Moves moves = graph.moves(m, state);
                             if (moves.least > m) continue;
                             Word* count = &level.counts[state * level.words];
                             DoubleWord sum = 0;
                             for (size_t i = 0; i < below.words; ++i) {
                                 for (size_t move = 0; move < moves.size; ++move)
                                     sum += below.count(moves.targets[move])[i];
                                 count[i] = Word(sum);
                                 sum >>= 64;
                             }
                             if (level.words > below.words) count[below.words] = Word(sum);
                             additions += moves.size * below.words;
                             top |= count[level.words - 1];
                         }
                         top_ |= top;
                         build.spend(additions);
                     });
    }
};

}  // namespace permrank
