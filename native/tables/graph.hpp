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
    size_t size = 0;

    Entry letter(size_t i) const { return letters ? letters[i] : Entry(i); }

    // How many moves have a lesser letter.
    size_t before(size_t letter) const {
        return letters ? std::lower_bound(letters, letters + size, letter) - letters : std::min(letter, size);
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
        : n(length), code(spelling), budget(max_memory), levels_(n + 1) {}
    virtual ~Graph() = default;

    const size_t n;
    const Code& code;
    mutable Budget budget;  // Tables over the graph draw on it too.

    size_t states(size_t m) const { return levels_[m].states; }

    // The state of the empty prefix for length m, or 0 if the graph leaves that length out.
    Entry start(size_t m) const { return levels_[m].start; }

    Moves moves(size_t m, size_t state) const { return {levels_[m].targets + state * m, nullptr, m}; }

    void prefetch(size_t m, size_t state) const { __builtin_prefetch(levels_[m].targets + state * m); }

    size_t distinct_states() const { return distinct_states_; }
    size_t distinct_moves() const { return distinct_moves_; }

protected:
    struct Level {
        size_t states = 0;
        Entry start = 0;
        const Entry* targets = nullptr;  // m for each state.
    };

    std::vector<Level> levels_;
    size_t distinct_states_ = 0, distinct_moves_ = 0;
};

}  // namespace permrank
