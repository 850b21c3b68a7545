// The moves of an automaton for one length, with states as numbers. Level m has the states in which
// m entries may be left to place, numbered from 1. State 0 stands for every doomed prefix.
#pragma once

#include <algorithm>
#include <deque>

#include "contract/code.hpp"
#include "support/budget.hpp"

namespace permrank {

// The moves from one state in the order of their letters. They lead to the level below.
struct Moves {
    const Entry* targets = nullptr;
    const std::uint16_t* letters = nullptr;  // Null if move i has the letter i.
    Entry size = 0;
    Entry least = 0;  // No completion has fewer entries.

    Entry letter(size_t i) const { return letters ? letters[i] : Entry(i); }

    // Where a letter leads, or 0.
    Entry target_of(Entry wanted) const {
        const size_t move = before(wanted);
        return move < size && letter(move) == wanted ? targets[move] : 0;
    }

    // How many moves have a lesser letter.
    size_t before(size_t letter) const {
        return letters ? std::lower_bound(letters, letters + size, letter) - letters
                       : std::min<size_t>(letter, size);
    }
};

class Graph {
public:
    Graph(size_t length, size_t max_memory, const Code& spelling, size_t gains_of_a_move = 0)
        : n(length),
          gains(gains_of_a_move),
          code(spelling),
          budget(max_memory),
          levels_(n + 1),
          sparse_(budget),
          first_gains_(budget) {}

    const size_t n;
    const size_t gains;  // Each move keeps what it adds to so many of the automaton's statistics.
    const Code& code;
    mutable Budget budget;  // Tables over the graph draw on it too.

    size_t distinct_states = 0, distinct_moves = 0, work = 0;
    size_t most_moves = 1;            // From one state.
    size_t cells = 0, additions = 0;  // The counts in a table over the graph, and their terms.
    bool is_closed =
        false;  // Whether no move was left out for want of length, so that it serves every length.

    size_t states(size_t m) const { return levels_[m].states; }

    // The state of the empty prefix for length m, or 0 if there is none or that length is left out.
    Entry start(size_t m) const { return levels_[m].start; }

    Moves moves(size_t m, size_t state) const {
        return sparse_.empty() ? Moves{levels_[m].targets + state * m, nullptr, Entry(m), Entry(m)}
                               : sparse_[levels_[m].first + state];
    }

    // Calls visit(step, target) for the moves that leave an entry for each slot. Letters have no colour.
    template <class Visit>
    void each_step(size_t m, size_t state, Visit visit) const {
        const Moves from = moves(m, state);
        const Entry sides = code.letters_per_slot;
        for (size_t move = 0; move < from.size; ++move) {
            const Entry letter = from.letter(move), target = from.targets[move];
            const Step step = code.step(Colour::kPlain, letter / sides, letter % sides, from.least);
            if (target && step.slots_after() < m) visit(step, target);
        }
    }

    // Those of the state's first move, which the others' follow.
    const Word* gains_from(size_t m, size_t state) const { return first_gains_[levels_[m].first + state]; }

    void prefetch(size_t m, size_t state) const { __builtin_prefetch(moves(m, state).targets); }

private:
    friend class GraphBuilder;

    struct Level {
        size_t states = 0;
        Entry start = 0;
        const Entry* targets = nullptr;  // In a dense graph, m for each state.
        size_t first = 0;                // In any other, where its states begin in `sparse_`.
    };

    std::vector<Level> levels_;
    Counted<Moves> sparse_;
    Counted<const Word*> first_gains_;  // Beside `sparse_`, if there are gains.
    std::deque<Counted<Word>> gains_;
    std::deque<Counted<Entry>> targets_;
    std::deque<Counted<std::uint16_t>> letters_;
};

}  // namespace permrank
