// The moves of an automaton for one length, with states as numbers. Level m has the states in which
// m entries may be left to place, numbered from 1. State 0 stands for every doomed prefix.
#pragma once

#include "kernels/path_stepper.hpp"
#include "tables/budget.hpp"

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

// What a build is given, and how it tells another thread of its progress.
struct Build {
    size_t threads = 1;
    std::atomic<size_t> work{0};
};

class Graph {
public:
    Graph(size_t length, const Code& spelling, size_t max_memory)
        : n(length), code(spelling), budget(max_memory), levels_(n + 1), sparse_(budget) {}
    virtual ~Graph() = default;

    const size_t n;
    const Code& code;
    mutable Budget budget;  // Tables over the graph draw on it too.

    size_t states(size_t m) const { return levels_[m].states; }

    // The state of the empty prefix for length m, or 0 if the graph leaves that length out.
    Entry start(size_t m) const { return levels_[m].start; }

    Moves moves(size_t m, size_t state) const {
        return sparse_.empty() ? Moves{levels_[m].targets + state * m, nullptr, Entry(m), Entry(m)}
                               : sparse_[state];
    }

    void prefetch(size_t m, size_t state) const { __builtin_prefetch(moves(m, state).targets); }

    size_t distinct_states() const { return distinct_states_; }
    size_t distinct_moves() const { return distinct_moves_; }

    // Whether no move was left out for want of length, so that the graph serves every length.
    bool is_closed() const { return is_closed_; }

    // The counts in a table over the graph, and the terms that they have in all.
    size_t cells() const {
        size_t total = 0;
        for (const Level& level : levels_) total += level.states;
        return total;
    }
    size_t additions() const { return additions_; }

protected:
    struct Level {
        size_t states = 0;
        Entry start = 0;
        const Entry* targets = nullptr;  // m for each state, unless the moves are sparse.
    };

    std::vector<Level> levels_;
    Counted<Moves> sparse_;  // By state, if states have the same numbers and moves at every level.
    size_t distinct_states_ = 0, distinct_moves_ = 0, additions_ = 0;
    bool is_closed_ = false;
};

}  // namespace permrank
