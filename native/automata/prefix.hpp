// The prefix automaton. A slot is one unused value, and a move's letter is a Lehmer digit, so paths
// come in lex order. A state belongs to one level, and only two levels' states are held at a time.
#pragma once

#include "automata/mover.hpp"
#include "tables/graph.hpp"
#include "tables/state_set.hpp"

namespace permrank {

class PrefixGraph : public Graph {
public:
    // With `every_length`, each level also gets the empty prefix of that length.
    PrefixGraph(const Rules& rules, size_t length, bool every_length, size_t max_memory, Build& build)
        : Graph(length, kLehmerCode, max_memory) {
        std::unique_ptr<Layer> above;
        for (size_t m = n + 1; m--;) {
            auto layer = std::make_unique<Layer>(budget);
            const Ticket start = m == n || every_length
                                     ? layer->states.insert(Mover(rules, Slots::kValues).start(m)).first
                                     : 0;
            if (above) expand(rules, m + 1, *above, layer->states, build);
            above.reset();
            layer->states.close();
            levels_[m].start = layer->number(start);
            if (m < n)
                for (Entry& target : targets_.back()) target = layer->number(target);
            levels_[m].states = layer->tickets.size();
            distinct_states_ += states(m);
            distinct_moves_ += states(m) * m;
            additions_ = distinct_moves_;
            above = std::move(layer);
        }
    }

private:
    using Ticket = StateSet::Ticket;

    struct Layer {
        StateSet states;
        Counted<Ticket> tickets;  // In the order of their numbers.

        explicit Layer(Budget& budget) : states(budget), tickets(budget) {}

        // States are numbered as they are first met, which keeps the targets of a state together.
        Entry number(Ticket ticket) {
            if (!ticket) return 0;
            Entry& mark = states.mark(ticket);
            if (mark) return mark;
            make_room(tickets, tickets.size() + 1);
            tickets.push_back(ticket);
            mark = Entry(tickets.size());
            poll_at(mark);
            return mark;
        }
    };

    std::deque<Counted<Entry>> targets_;

    // Leaves tickets for targets.
    void expand(const Rules& rules, size_t m, const Layer& layer, StateSet& below, Build& build) {
        Counted<Entry>& targets = targets_.emplace_back((states(m) + 1) * m, 0, budget);
        levels_[m].targets = targets.data();
        parallel_for(states(m), 1024 / m + 1, build.threads, [&](size_t begin, size_t end) {
            Mover mover(rules, Slots::kValues);
            for (size_t at = begin; at < end; ++at) {
                mover.load(layer.states.key(layer.tickets[at]));
                for (size_t digit = 0; digit < m; ++digit) {
                    const std::string_view key = mover.place(digit);
                    if (!key.empty()) targets[(at + 1) * m + digit] = below.insert(key).first;
                }
            }
            build.work += mover.work();
        });
    }
};

}  // namespace permrank
