// The paths of an automaton, counted by the gains of their moves. It goes forwards, a level at a time. A
// cell is a state and the totals of all statistics but the first, and holds a polynomial in that one.
#pragma once

#include "contract/automaton.hpp"
#include "support/natural.hpp"
#include "support/parallel.hpp"
#include "support/state_set.hpp"

namespace permrank {

class Distribution {
public:
    // It is of the first so many statistics that the automaton follows.
    Distribution(size_t statistics, size_t max_memory)
        : budget(max_memory), totals_bytes_((statistics - 1) * sizeof(Entry)) {}

    Budget budget;
    size_t work = 0;

    void fill(Automaton& automaton, size_t n, Build& build) {
        automaton.open_level(n);
        level_ = std::make_unique<Level>(budget, automaton);
        std::string key(automaton.cursor()->start(n));
        if (key.empty()) return;
        level_->cells.push_back({level_->states.insert(key.append(totals_bytes_, 0)).first, 0, 1, 0});
        level_->coefficients.assign(1, 1);
        for (size_t left = n; left; --left) {
            const size_t before = build.work;
            automaton.open_level(left - 1);
            auto next = std::make_unique<Level>(budget, automaton);
            const std::vector<Edges> edges = find_edges(automaton, left, next->states, build);
            lay_out(edges, *next, build);
            add_up(edges, *next);
            level_ = std::move(next);
            threads_ = build.work - before > kThreadWork ? build.threads : 1;
        }
        work = build.work;
    }

    // Calls visit(totals, count, words) with parts that add up to the distribution.
    template <class Visit>
    void each(Visit visit) const {
        std::vector<Entry> totals(1 + totals_bytes_ / sizeof(Entry));
        for (const Cell& cell : level_->cells) {
            const std::string_view key = level_->states.key(cell.ticket);
            std::memcpy(totals.data() + 1, key.data() + key.size() - totals_bytes_, totals_bytes_);
            for (totals[0] = cell.low; totals[0] < cell.high; ++totals[0])
                visit(totals, level_->coefficient(cell, totals[0]), level_->words);
        }
    }

private:
    static constexpr size_t kGrain = 64, kThreadWork = 500'000;

    struct Cell {
        StateSet::Ticket ticket;
        Entry low, high;  // The powers that it has.
        size_t first;     // Its first coefficient.
    };

    struct Edge {
        Entry from, to, gain;  // `to` is a ticket, whose mark is one more than the index of its cell.
    };
    using Edges = Counted<Edge>;

    struct Level {
        StateSet states;
        Counted<Cell> cells;
        Counted<Word> coefficients;
        size_t words = 1;

        Level(Budget& budget, const Automaton& of)
            : states(budget, of.has_tickets()), cells(budget), coefficients(budget) {}

        Word* coefficient(const Cell& cell, Entry power) {
            return &coefficients[(cell.first + power - cell.low) * words];
        }
    };

    const size_t totals_bytes_;
    std::unique_ptr<Level> level_;
    size_t threads_ = 1;

    static Entry add(Entry total, Word gain) {
        if ((total + gain) >> 31) throw OverBudget();
        return Entry(total + gain);
    }

    std::vector<Edges> find_edges(Automaton& automaton, size_t left, StateSet& targets, Build& build) {
        const Counted<Cell>& cells = level_->cells;
        std::vector<Edges> edges(cells.size() / kGrain + 1, Edges(budget));
        parallel_for(cells.size(), kGrain, threads_, [&](size_t begin, size_t end) {
            const std::unique_ptr<Cursor> cursor = automaton.cursor();
            std::vector<Edge> found;
            std::string joined;
            for (size_t from = begin; from < end; ++from) {
                const std::string_view key = level_->states.key(cells[from].ticket);
                const size_t size = key.size() - totals_bytes_;
                cursor->each_move(key.substr(0, size), left, [&](const Step& step, std::string_view target) {
                    if (!step.slots_after() && left > 1) return;
                    if (totals_bytes_) joined = target;
                    for (size_t at = size, i = 1; at < key.size(); at += sizeof(Entry), ++i) {
                        Entry total;
                        std::memcpy(&total, &key[at], sizeof total);
                        total = add(total, cursor->gains[i]);
                        target = joined.append(reinterpret_cast<const char*>(&total), sizeof total);
                    }
                    found.push_back({Entry(from), targets.insert(target).first, add(0, cursor->gains[0])});
                });
                build.spend(cursor->take_work());
            }
            edges[begin / kGrain].assign(found.begin(), found.end());
        });
        targets.close();
        return edges;
    }

    // With half a word to spare in each coefficient, whole polynomials add as long numbers.
    void leave_room() {
        const size_t words = level_->words, terms = level_->coefficients.size() / words;
        Word top = 0;
        for (size_t term = 0; term < terms; ++term) top |= level_->coefficients[term * words + words - 1];
        if (!(top >> 32)) return;
        Counted<Word> wider(terms * (words + 1), 0, budget);
        for (size_t term = 0; term < terms; ++term)
            std::copy_n(&level_->coefficients[term * words], words, &wider[term * (words + 1)]);
        level_->coefficients.swap(wider);
        ++level_->words;
    }

    void lay_out(const std::vector<Edges>& edges, Level& next, Build& build) {
        leave_room();
        next.words = level_->words;
        size_t count = 0, terms = 0;
        for (const Edges& part : edges) {
            size_t added = 0;
            for (const Edge& edge : part) {
                const Cell& from = level_->cells[edge.from];
                const Entry low = from.low + edge.gain, high = add(from.high, edge.gain);
                Entry& mark = next.states.mark(edge.to);
                if (!mark) {
                    make_room(next.cells, next.cells.size() + 1);
                    next.cells.push_back({edge.to, low, high, 0});
                    mark = Entry(next.cells.size());
                }
                Cell& to = next.cells[mark - 1];
                to.low = std::min(to.low, low);
                to.high = std::max(to.high, high);
                added += high - low;
                poll_at(++count);
            }
            build.spend(30 * part.size() + added * next.words);
        }
        if (count >> 32) throw OverBudget();
        for (Cell& cell : next.cells) cell.first = std::exchange(terms, terms + cell.high - cell.low);
        next.coefficients.resize(terms * next.words);
    }

    // Each thread has its own share of the targets.
    void add_up(const std::vector<Edges>& edges, Level& next) {
        parallel_for(threads_, 1, threads_, [&](size_t share, size_t) {
            Pulse pulse;
            for (const Edges& part : edges)
                for (const Edge& edge : part) {
                    if (edge.to % threads_ != share) continue;
                    const Cell &from = level_->cells[edge.from],
                               &to = next.cells[next.states.mark(edge.to) - 1];
                    const size_t size = (from.high - from.low) * next.words;
                    add_words(next.coefficient(to, from.low + edge.gain), level_->coefficient(from, from.low),
                              size);
                    pulse.beat(size + 16);
                }
        });
    }
};

}  // namespace permrank
