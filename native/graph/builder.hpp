// Fills a graph from any automaton, in a wave for each entry that is placed.
//
// If slots are single values, a state belongs to one level, and only two levels' keys are held at a time.
// Otherwise it has the same number and moves at every level. States are then numbered by their depth, the
// fewest entries that reach them, and level m has those of depth at most n - m.
#pragma once

#include <stdexcept>
#include <tuple>

#include "contract/automaton.hpp"
#include "graph/graph.hpp"
#include "support/parallel.hpp"
#include "support/state_set.hpp"

namespace permrank {

class GraphBuilder {
public:
    GraphBuilder(Graph& graph, Automaton& automaton, Build& build)
        : graph_(graph), automaton_(automaton), build_(build), is_graded_(graph.code.has_single_slots()) {}

    // With `every_length`, each level gets the empty prefix of its length. That is free unless graded.
    void fill(bool every_length) {
        const size_t n = graph_.n;
        const std::unique_ptr<Cursor> cursor = automaton_.cursor();
        if (graph_.gains > cursor->gains.size()) throw std::invalid_argument("no such statistics");
        Ticket start = 0;
        for (size_t m = n + 1; m--;) {
            automaton_.open_level(m);
            std::unique_ptr<Layer> above = std::move(layer_);
            layer_ =
                above && !is_graded_ ? std::move(above) : std::make_unique<Layer>(graph_.budget, automaton_);
            if (m == n || (is_graded_ ? every_length : m == 0)) {
                start = ticket_of(cursor->start(m));
            } else if (is_graded_) {
                start = 0;
            }
            const size_t first_block = graph_.targets_.size();
            if (m < n) expand(m + 1, above ? *above : *layer_);
            above.reset();
            if (is_graded_) layer_->states.close();
            graph_.levels_[m].start = layer_->number(start);
            for (size_t block = first_block; block < graph_.targets_.size(); ++block)
                for (Entry& target : graph_.targets_[block]) target = layer_->number(target);
            graph_.levels_[m].states = layer_->tickets.size();
            graph_.cells += graph_.states(m);
        }
        expand(0, *layer_);
        graph_.distinct_states = is_graded_ ? graph_.cells : graph_.states(0);
        graph_.work = build_.work;
        graph_.is_closed = n && !is_graded_ && !was_cut_ && !cursor->was_cut;
    }

private:
    using Ticket = StateSet::Ticket;

    static constexpr size_t kSlab = 1 << 12;  // The moves of this many states are made outside the budget.
    static constexpr size_t kThreadWork = 300'000;  // A slab of less work is not worth a thread.

    struct Layer {
        StateSet states;
        Counted<Ticket> tickets;  // In the order of their numbers.
        size_t expanded = 0;

        Layer(Budget& budget, const Automaton& of) : states(budget, of.has_tickets()), tickets(budget) {}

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

    // The moves that one cursor has found.
    struct Piece {
        std::vector<std::pair<Ticket, Entry>> moves;  // Targets and letters.
        std::vector<Word> gains;
    };

    // Those of one state.
    struct Found {
        const Piece* piece;
        Entry first, size, slots;
    };

    Graph& graph_;
    Automaton& automaton_;
    Build& build_;
    const bool is_graded_;
    std::unique_ptr<Layer> layer_;  // Where targets go.
    std::atomic<bool> was_cut_{false};
    size_t last_work_ = 0;

    Ticket ticket_of(std::string_view key) { return key.empty() ? 0 : layer_->states.insert(key).first; }

    // Works out the moves of the states that have none yet, and leaves tickets for their targets.
    void expand(size_t left, Layer& from) {
        if (automaton_.is_dense() && !graph_.gains) return expand_densely(left, from);
        if (!from.expanded && (is_graded_ || graph_.sparse_.empty())) {
            graph_.levels_[left].first = graph_.sparse_.size();
            make_room(graph_.sparse_, graph_.sparse_.size() + 1);
            graph_.sparse_.emplace_back();
            if (graph_.gains) graph_.first_gains_.push_back(nullptr);
        }
        while (const size_t count = std::min(kSlab, from.tickets.size() - from.expanded)) {
            std::vector<Found> slab(count);
            std::vector<Piece> pieces(count);
            each_state(from, count, [&](Cursor& cursor, size_t piece, size_t at, std::string_view key) {
                auto& moves = pieces[piece].moves;
                auto& gains = pieces[piece].gains;
                const Entry first = Entry(moves.size());
                cursor.each_move(key, left, [&](const Step& step, std::string_view target) {
                    moves.emplace_back(ticket_of(target), step.letter);
                    for (size_t i = 0; i < graph_.gains; ++i) gains.push_back(cursor.gains[i]);
                });
                slab[at] = {&pieces[piece], first, Entry(moves.size() - first), Entry(slots_of(key))};
            });
            keep(slab, left);
        }
    }

    void expand_densely(size_t left, Layer& from) {
        const size_t count = from.tickets.size();
        Entry* targets = graph_.targets_.emplace_back((count + 1) * left, 0, graph_.budget).data();
        graph_.levels_[left].targets = targets;
        each_state(from, left ? count : 0, [&](Cursor& cursor, size_t, size_t at, std::string_view key) {
            cursor.each_move(key, left, [&](const Step& step, std::string_view target) {
                targets[(at + 1) * left + step.letter] = ticket_of(target);
            });
        });
        graph_.distinct_moves += count * left;
        graph_.additions += count * left;
        graph_.most_moves = std::max(graph_.most_moves, left);
    }

    // Calls use(cursor, piece, index, key) for the next `count` states, on every thread if that pays. The
    // states of one piece share a thread.
    template <class Use>
    void each_state(Layer& from, size_t count, Use use) {
        const Ticket* tickets = from.tickets.data() + from.expanded;
        const size_t threads = last_work_ > kThreadWork ? build_.threads : 1, before = build_.work;
        const size_t grain = threads > 1 ? std::min<size_t>(count / (16 * threads), 256) + 1 : 256;
        parallel_for(count, grain, threads, [&](size_t begin, size_t end) {
            const std::unique_ptr<Cursor> cursor = automaton_.cursor();
            std::string key;
            for (size_t at = begin; at < end; ++at) {
                if (!is_graded_) from.states.copy_key(tickets[at], key);  // Other threads are adding to it.
                use(*cursor, begin / grain, at, is_graded_ ? from.states.key(tickets[at]) : key);
                build_.spend(cursor->take_work());
            }
            if (cursor->was_cut) was_cut_ = true;
        });
        from.expanded += count;
        last_work_ = build_.work - before;
    }

    void keep(const std::vector<Found>& slab, size_t left) {
        size_t total = 0;
        for (const Found& state : slab) total += state.size;
        Entry* targets = graph_.targets_.emplace_back(total, 0, graph_.budget).data();
        std::uint16_t* letters = graph_.letters_.emplace_back(total, 0, graph_.budget).data();
        make_room(graph_.sparse_, graph_.sparse_.size() + slab.size());
        for (const Found& state : slab) {
            const size_t size = state.size;
            graph_.sparse_.push_back({targets, letters, Entry(size), state.slots});
            for (size_t at = state.first; at < state.first + size; ++at)
                std::tie(*targets++, *letters++) = state.piece->moves[at];
            graph_.additions += size * (left + 1 - std::min<size_t>(state.slots, left));
            graph_.most_moves = std::max(graph_.most_moves, size);
        }
        graph_.distinct_moves += total;
        if (graph_.gains) keep_gains(slab, total);
    }

    void keep_gains(const std::vector<Found>& slab, size_t moves) {
        const size_t each = graph_.gains;
        Word* gains = graph_.gains_.emplace_back(moves * each, 0, graph_.budget).data();
        make_room(graph_.first_gains_, graph_.first_gains_.size() + slab.size());
        for (const Found& state : slab) {
            graph_.first_gains_.push_back(gains);
            gains = std::copy_n(state.piece->gains.begin() + state.first * each, state.size * each, gains);
        }
    }
};

}  // namespace permrank
