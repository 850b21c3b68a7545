// For each position and value, the members that have that value there.
//
// An entry's value is the number of entries below it, earlier and later. Going backwards, each state and cut
// has its completions by the later entries below the cut. Going forwards, each state and slot has its
// prefixes by the earlier entries below a value that is still to come in that slot. Where an entry takes
// that value, the two polynomials multiply.
#pragma once

#include "graph/table.hpp"

namespace permrank {

class Marginals {
    const Graph& graph_;
    const Table table_;

public:
    const size_t n, words;  // Each count has so many words.
    size_t work = 0;

    // The memory comes from the graph's budget.
    Marginals(const Graph& graph, Build& build)
        : graph_(graph),
          table_(graph, true, build),
          n(graph.n),
          words(table_.level(n).words),
          counts_(n * n * words, 0, graph.budget) {
        const Entry start = graph.start(n);
        if (!is_alive(n, start)) return;
        std::vector<Level> later;
        for (size_t left = 0; left < n; ++left) later.push_back(completions(left, later, build));
        Level earlier = blank(n, [](Entry) { return 1; });
        for (Entry slot = 0; slot < graph.moves(n, start).least; ++slot) *earlier.at(start, slot) = 1;
        for (size_t left = n; left; --left, later.pop_back())
            earlier = advance(earlier, left, later.back(), build);
        work = build.work;
    }

    const Word* count(size_t position, size_t value) const {
        return &counts_[(position * n + value) * words];
    }

private:
    Counted<Word> counts_;

    // For each live state, a polynomial for each of its cuts or slots. No coefficient carries into the next.
    struct Level {
        Counted<size_t> first, span;  // Where a state's polynomials start, and the words of each.
        Counted<Word> coefficients;

        Word* at(Entry state, Entry index) { return &coefficients[first[state] + index * span[state]]; }
    };

    bool is_alive(size_t left, Entry state) const { return table_.level(left).is_alive(state); }

    template <class Terms>
    Level blank(size_t left, Terms terms_for_slots) const {
        const Counted<size_t> zeros(graph_.states(left) + 1, 0, graph_.budget);
        Level level{zeros, zeros, Counted<Word>(graph_.budget)};
        size_t size = 0;
        for (Entry state = 1; state <= graph_.states(left); ++state) {
            if (!is_alive(left, state)) continue;
            const Entry slots = graph_.moves(left, state).least;
            level.span[state] = terms_for_slots(slots) * words;
            level.first[state] = std::exchange(size, size + (slots + 1) * level.span[state]);
        }
        level.coefficients.resize(size);
        return level;
    }

    // Calls use(state, step, target), which gives its work, for the moves between live states.
    template <class Use>
    void each_move(size_t left, Build& build, Use use) const {
        for (Entry state = 1; state <= graph_.states(left); ++state) {
            size_t spent = 0;
            if (is_alive(left, state))
                graph_.each_step(left, state, [&](const Step& step, Entry target) {
                    if (is_alive(left - 1, target)) spent += use(state, step, target);
                });
            build.spend(spent + 10);
            if (spent >> 14 || state % 256 == 0) Watch::poll();
        }
    }

    // Each slot gets an entry, so a power counts only the later entries below the cut beyond those.
    Level completions(size_t left, std::vector<Level>& later, Build& build) const {
        Level level = blank(left, [&](Entry slots) { return left - slots + 1; });
        if (!left) {
            for (Entry state = 1; state <= graph_.states(0); ++state)
                if (is_alive(0, state)) *level.at(state, 0) = 1;
            return level;
        }
        Level& next = later.back();
        each_move(left, build, [&](Entry state, const Step& step, Entry target) {
            for (Entry cut = 0; cut <= step.slots; ++cut) {
                const size_t power = step.slot < cut ? step.below + step.above : 0;
                add_words(level.at(state, cut) + power * words, next.at(target, step.moved(cut)),
                          next.span[target]);
            }
            return (step.slots + 1) * (next.span[target] + 8);
        });
        return level;
    }

    Level advance(Level& earlier, size_t left, Level& later, Build& build) {
        const size_t position = n - left;
        Level next = blank(left - 1, [&](Entry) { return position + 2; });
        each_move(left, build, [&](Entry state, const Step& step, Entry target) {
            const size_t span = earlier.span[state];
            for (Entry slot = 0; slot < step.slots; ++slot) {
                const Word* ways = earlier.at(state, slot);
                if (slot < step.slot || (slot == step.slot && step.below))
                    add_words(next.at(target, slot), ways, span);
                if (slot > step.slot || (slot == step.slot && step.above))
                    add_words(next.at(target, step.moved(slot + 1) - 1) + words, ways, span);
            }
            Word* const row = &counts_[(position * n + step.cut()) * words];
            return step.slots * (span + 8) + add_product(row, earlier.at(state, step.slot), span,
                                                         later.at(target, step.cut()), later.span[target]);
        });
        return next;
    }

    // The second polynomial is taken as one long number. It gives its work.
    size_t add_product(Word* sum, const Word* first, size_t first_words, const Word* second,
                       size_t second_words) const {
        while (second_words && !second[second_words - 1]) --second_words;
        size_t spent = first_words;
        for (size_t i = 0; i < first_words; ++i) {
            if (!first[i]) continue;
            Word carry = add_multiple(sum + i, second, second_words, first[i]);
            for (Word* at = sum + i + second_words; carry; ++at)
                carry = __builtin_add_overflow(*at, carry, at);
            spent += second_words;
        }
        return spent;
    }
};

}  // namespace permrank
