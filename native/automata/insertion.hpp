// The insertion automaton. A slot is a run of unused values, of which we know only that it is not
// empty. So a state does not depend on the length, and its moves are worked out once.
#pragma once

#include "automata/insertion_code.hpp"
#include "automata/live_states.hpp"
#include "tables/graph.hpp"

namespace permrank {

// States are numbered by their depth, the fewest entries that reach them. Length n needs only those
// whose depth and slots add up to at most n, and level m only those of depth at most n - m.
// States with more than `most_slots` slots are left out: the caller knows that they are dead.
class InsertionGraph : public Graph {
public:
    InsertionGraph(const Rules& rules, size_t length, size_t max_memory, Build& build, size_t most_slots)
        : Graph(length, kInsertionCode, max_memory), most_slots_(most_slots), tickets_(budget) {
        is_closed_ = n > 0;
        StateSet states(budget);
        LiveStates first(rules, states);
        sparse_.emplace_back();
        levels_[0].start = number(states, first.finished());
        const Entry start = n ? number(states, first.start()) : 0;
        build.work += first.take_work();
        for (size_t depth = 0; depth <= n; ++depth) {
            const size_t m = n - depth, end = tickets_.size();
            levels_[m].states = end;
            if (m) levels_[m].start = start;
            while (sparse_.size() <= end)
                expand(rules, states, m, std::min(kSlab, end + 1 - sparse_.size()), build);
        }
        distinct_states_ = tickets_.size();
    }

private:
    using Ticket = StateSet::Ticket;

    static constexpr size_t kSlab = 1 << 12;  // The moves of this many states are made outside the budget.

    struct Found {
        size_t slots = 0;
        std::vector<Ticket> targets;
        std::vector<std::uint16_t> letters;
    };

    const size_t most_slots_;
    Counted<Ticket> tickets_;  // In the order of their numbers.
    std::deque<Counted<Entry>> targets_;
    std::deque<Counted<std::uint16_t>> letters_;

    Entry number(StateSet& states, Ticket ticket) {
        if (!ticket) return 0;
        Entry& mark = states.mark(ticket);
        if (LiveStates::is_number(mark)) return mark;
        make_room(tickets_, tickets_.size() + 1);
        tickets_.push_back(ticket);
        mark = Entry(tickets_.size());
        return mark;
    }

    // Works out the moves of the next `count` states, from which `left` entries may be placed.
    void expand(const Rules& rules, StateSet& states, size_t left, size_t count, Build& build) {
        std::vector<Found> found(count);
        const Ticket* tickets = tickets_.data() + sparse_.size() - 1;
        const size_t threads = last_work_ > kThreadWork ? build.threads : 1, before = build.work;
        parallel_for(count, count / (16 * threads) + 1, threads, [&](size_t begin, size_t end) {
            LiveStates live(rules, states);
            for (size_t i = begin; i < end; ++i) {
                find_moves(live, tickets[i], std::min(left, most_slots_ + 1), found[i]);
                build.work += live.take_work();
            }
        });
        last_work_ = build.work - before;
        keep(states, found, left);
    }

    static void find_moves(LiveStates& live, Ticket state, size_t left, Found& found) {
        found.slots = live.each_move(state, left, [&](Entry letter, Ticket target) {
            found.targets.push_back(target);
            found.letters.push_back(std::uint16_t(letter));
        });
    }

    void keep(StateSet& states, const std::vector<Found>& found, size_t left) {
        size_t total = 0;
        for (const Found& state : found) total += state.targets.size();
        Entry* targets = targets_.emplace_back(total, 0, budget).data();
        std::uint16_t* letters = letters_.emplace_back(total, 0, budget).data();
        make_room(sparse_, sparse_.size() + found.size());
        for (const Found& state : found) {
            const size_t size = state.targets.size(), levels = left + 1 - std::min(state.slots, left);
            sparse_.push_back({targets, letters, Entry(size), Entry(state.slots)});
            for (const Ticket ticket : state.targets) *targets++ = number(states, ticket);
            letters = std::copy(state.letters.begin(), state.letters.end(), letters);
            additions_ += size * levels;
            if (state.slots + 2 > left) is_closed_ = false;
        }
        distinct_moves_ += total;
    }

    static constexpr size_t kThreadWork = 300'000;  // A slab of less work is not worth a thread.
    size_t last_work_ = 0;
};

}  // namespace permrank
