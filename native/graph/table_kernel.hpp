// Ranks from a table: a member's rank adds up the completions of the moves that it passes over.
// Rows advance together, one level at a time, so that their cache misses overlap.
//
// An unrank compares the leading eight bytes of the counts, with a bound on the error, and does the long
// subtractions together when that no longer settles a move.
#pragma once

#include "contract/path_stepper.hpp"
#include "graph/remainder.hpp"
#include "graph/table.hpp"

namespace permrank {

class TableKernel : public Kernel {
public:
    explicit TableKernel(const Table& table) : Kernel(table.graph.n), table_(table), graph_(table.graph) {
        set_size(table.size(n));
    }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        if (rank_words() == 1)
            spell(ranks, count, rows);
        else
            spell_wide(ranks, count, rows);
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
                    const bool backward = 2 * move > moves.size;  // As in add_passed.
                    const size_t begin = select<size_t>(backward, move, 0);
                    const size_t end = select<size_t>(backward, moves.size, move);
                    Word sum = 0;
                    for (size_t i = begin; i < end; ++i) sum += *below.count(moves.targets[i]);
                    ranks[row] += select(backward, *table_.level(m).count(state[row]) - sum, sum);
                } else {
                    add_passed(m, state[row], moves, move, ranks + row * width, width);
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
    const bool is_large_ = graph_.distinct_moves > 1 << 15;  // Its likely part may not stay in the cache.

    // Writes the letters of the members.
    void spell(const Word* ranks, size_t count, Entry* rows) const {
        Word rests[kBlock];
        Entry state[kBlock];
        std::copy_n(ranks, count, rests);
        std::fill_n(state, count, graph_.start(n));
        for (size_t m = n; m; --m) {
            const Table::Level& below = table_.level(m - 1);
            for (size_t row = 0; row < count; ++row) {
                const Moves moves = graph_.moves(m, state[row]);
                const size_t move = choose(below, moves, rests[row]);
                rows[row * n + n - m] = moves.letter(move);
                state[row] = moves.targets[move];
                graph_.prefetch(m - 1, state[row]);
            }
        }
    }

    // In many classes the likely moves all lie near one end. So among many moves, a row searches from
    // the end that its last move was nearer to, and while that is the far one, its rest counts from there.
    void spell_wide(const Word* ranks, size_t count, Entry* rows) const {
        const size_t width = rank_words();
        std::vector<Word> words(ranks, ranks + count * width);
        const std::unique_ptr<Remainder[]> rests(new Remainder[count]);
        Entry state[kBlock];
        bool backward[kBlock] = {};
        std::fill_n(state, count, graph_.start(n));
        for (size_t row = 0; row < count; ++row)
            rests[row].start(&words[row * width], size().words.data(), width);
        for (size_t m = n; m; --m) {
            const Table::Level &level = table_.level(m), &below = table_.level(m - 1);
            for (size_t row = 0; row < count; ++row) {
                if (const size_t ahead = row + 2; ahead < count && is_large_)
                    prefetch_counts(below, graph_.moves(m, state[ahead]), backward[ahead]);
                const Moves moves = graph_.moves(m, state[row]);
                const size_t move = choose(below, moves, backward[row], rests[row], level.count(state[row]));
                rows[row * n + n - m] = moves.letter(move);
                state[row] = moves.targets[move];
                if (backward[row] != ((moves.size > Remainder::kFew) & (2 * move >= moves.size))) {
                    backward[row] = !backward[row];
                    rests[row].mirror(below.count(state[row]));
                }
                if (is_large_) prefetch_targets(graph_.moves(m - 1, state[row]), backward[row]);
            }
        }
    }

    __attribute__((always_inline)) static void prefetch_targets(const Moves& moves, bool backward) {
        const size_t line = std::min<size_t>(moves.size, 16);
        __builtin_prefetch(moves.targets + (backward ? moves.size : 0));
        __builtin_prefetch(moves.targets + (backward ? moves.size - line : line));
    }

    __attribute__((always_inline)) static void prefetch_counts(const Table::Level& below, const Moves& moves,
                                                               bool backward) {
        const size_t near = std::min<size_t>(moves.size, 8);
        const Entry* const targets = moves.targets + (backward ? moves.size - near : 0);
        for (size_t i = 0; i < near; ++i) __builtin_prefetch(below.count(targets[i]));
    }

    // The move whose completions hold number `rest`, which becomes its number among those.
    static size_t choose(const Table::Level& below, const Moves& moves, Word& rest) {
        for (size_t move = 0;; ++move) {
            const Word count = *below.count(moves.targets[move]);
            if (rest < count) return move;
            rest -= count;
        }
    }

    static size_t choose(const Table::Level& below, const Moves& moves, bool backward, Remainder& rest,
                         const Word* limit) {
        if (rest.width() > below.words) return rest.take_shorter(below, moves, backward);
        size_t move = backward ? moves.size - 1 : 0;
        if (!backward && moves.size <= Remainder::kFew)
            move = rest.take_sure(below, moves.targets, moves.size - 1);
        while (!moves.targets[move] || rest.take(below.count(moves.targets[move]), limit))
            move += backward ? -1 : 1;
        return move;
    }

    // Adds the completions of the moves before `move`. If the others are fewer, it takes theirs from
    // the state's own count.
    void add_passed(size_t m, Entry state, const Moves& moves, size_t move, Word* rank, size_t width) const {
        const Table::Level &level = table_.level(m), &below = table_.level(m - 1);
        const bool backward = 2 * move > moves.size;
        const size_t begin = backward ? move : 0, end = backward ? moves.size : move;
        __int128 sum = 0;
        for (size_t i = 0; i < width; ++i) {
            __int128 column = 0;
            if (i < below.words)
                for (size_t other = begin; other < end; ++other)
                    column += below.count(moves.targets[other])[i];
            if (backward) column = (i < level.words ? level.count(state)[i] : 0) - column;
            sum += column + rank[i];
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
