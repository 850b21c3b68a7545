// Ranks from a table: a member's rank adds up the completions of the moves that it passes over.
// Rows advance together, one level at a time, so that their cache misses overlap.
#pragma once

#include "tables/table.hpp"

namespace permrank {

class TableKernel : public Kernel {
public:
    explicit TableKernel(const Table& table) : Kernel(table.graph.n), table_(table), graph_(table.graph) {
        set_size(table.size(n));
    }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        const size_t width = rank_words();
        Word short_rests[kBlock];
        std::vector<Word> long_rests(width > 1 ? count * width : 0);
        Word* const rests = width > 1 ? long_rests.data() : short_rests;
        Entry state[kBlock];
        std::copy_n(ranks, count * width, rests);
        std::fill_n(state, count, graph_.start(n));
        for (size_t m = n; m; --m) {
            const Table::Level& below = table_.level(m - 1);
            // No count on a member's path is greater than the size, nor any rest than its count.
            const size_t words = std::min(width, table_.level(m).words);
            for (size_t row = 0; row < count; ++row) {
                const Moves moves = graph_.moves(m, state[row]);
                const size_t move = words == 1 ? choose(below, moves, rests[row * width])
                                               : choose(below, moves, rests + row * width, words);
                rows[row * n + n - m] = moves.letter(move);
                state[row] = moves.targets[move];
                graph_.prefetch(m - 1, state[row]);
            }
        }
        for (size_t row = 0; row < count; ++row) graph_.code.decode(rows + row * n, n);
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        const size_t width = rank_words();
        std::vector<Entry> letters(count * n);
        Entry state[kBlock];
        for (size_t row = 0; row < count; ++row)
            graph_.code.encode(rows + row * n, n, letters.data() + row * n);
        std::fill_n(ranks, count * width, 0);
        std::fill_n(state, count, graph_.start(n));
        for (size_t m = n; m; --m) {
            const Table::Level& below = table_.level(m - 1);
            for (size_t row = 0; row < count; ++row) {
                const Moves moves = graph_.moves(m, state[row]);
                const Entry letter = letters[row * n + n - m];
                const size_t move = moves.before(letter);
                if (width == 1) {
                    Word passed = 0;
                    for (size_t i = 0; i < move; ++i) passed += *below.count(moves.targets[i]);
                    ranks[row] += passed;
                } else {
                    add_counts(below, moves.targets, move, ranks + row * width, width);
                }
                state[row] = move < moves.size && moves.letter(move) == letter ? moves.targets[move] : 0;
                graph_.prefetch(m - 1, state[row]);
            }
        }
        return std::find(state, state + count, 0) - state;
    }

    std::unique_ptr<Stepper> stepper() const override { return std::make_unique<TableStepper>(table_); }

private:
    const Table& table_;
    const Graph& graph_;

    // The move whose completions hold number `rest`, which becomes its number among those.
    static size_t choose(const Table::Level& below, const Moves& moves, Word& rest) {
        for (size_t move = 0;; ++move) {
            const Word count = *below.count(moves.targets[move]);
            if (rest < count) return move;
            rest -= count;
        }
    }

    static size_t choose(const Table::Level& below, const Moves& moves, Word* rest, size_t words) {
        const size_t shared = std::min(words, below.words);
        for (size_t move = 0;; ++move) {
            if (!moves.targets[move]) continue;
            const Word* count = below.count(moves.targets[move]);
            if ((shared == words || !rest[shared]) && is_less(rest, count, shared)) return move;
            if (subtract_words(rest, count, shared)) --rest[shared];
        }
    }

    static void add_counts(const Table::Level& below, const Entry* targets, size_t size, Word* rank,
                           size_t width) {
        DoubleWord sum = 0;
        for (size_t i = 0; i < width; ++i) {
            sum += rank[i];
            if (i < below.words)
                for (size_t move = 0; move < size; ++move) sum += below.count(targets[move])[i];
            rank[i] = Word(sum);
            sum >>= 64;
        }
    }

    class TableStepper : public PathStepper {
    public:
        explicit TableStepper(const Table& table)
            : PathStepper(table.graph.n, table.graph.code),
              table_(table),
              path_(n + 1, table.graph.start(n)) {}

        Word tail_key(const Entry*, const Entry*, size_t length) override { return path_[n - length]; }

    private:
        const Table& table_;
        std::vector<Entry> path_;  // The state before each entry of the current member.

        bool has_member(bool) override { return table_.size(n).size(); }

        std::optional<Entry> enter(size_t depth, Letter letter, bool forward) override {
            const Moves moves = table_.graph.moves(n - depth, path_[depth]);
            const Table::Level& below = table_.level(n - depth - 1);
            // Backwards, the index leaves the range by wrapping round.
            size_t move = forward ? moves.before(letter) : moves.before(letter + 1) - 1;
            for (; move < moves.size; move += forward ? 1 : -1) {
                if (!below.is_alive(moves.targets[move])) continue;
                path_[depth + 1] = moves.targets[move];
                return moves.letter(move);
            }
            return {};
        }

        void follow(size_t depth, Entry letter) override {
            if (enter(depth, letter, true) != letter) throw std::invalid_argument("not a member");
        }
    };
};

}  // namespace permrank
