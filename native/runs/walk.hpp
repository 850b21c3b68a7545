// A walk makes a member's choices in order, and hands them over as short runs, the leaves of a
// product tree. It reads the choices from the member, or, when it has an aim, makes those that
// the aim settles and writes them down.
#pragma once

#include <optional>

#include "runs/aim.hpp"
#include "runs/ledger.hpp"

namespace permrank {

class Walk {
public:
    explicit Walk(const Primes* primes) : ledger(primes) {}
    virtual ~Walk() = default;

    Ledger ledger;
    std::optional<Aim> aim;

    virtual bool done() const = 0;

    // The next leaf, which is pushed on the ledger and cancelled. None if no step could be taken.
    std::optional<Run> leaf(bool one_step) {
        bool moved = false;
        while (!done() && leaf_.divisor.size() < kLeafWords && advance(one_step)) {
            moved = true;
            if (one_step) break;
        }
        if (!moved) return {};
        flush();
        for (const Natural& piece : ledger.close_leaf())
            for (Natural* number : {&leaf_.factor, &leaf_.divisor, &leaf_.offset})
                number->divide_exactly(piece);
        return std::exchange(leaf_, {});
    }

    // A leaf to push, or else a join of the top two runs, and what cancels in that.
    struct Step {
        std::optional<Run> leaf;
        std::vector<Natural> common;
    };

    // For a walk that reads every step natively: some more leaves of a balanced tree, and the joins that
    // they complete. With `finish`, or at the end, the tree is joined into one run and forgotten.
    std::vector<Step> plan(size_t leaves, bool finish) {
        std::vector<Step> steps;
        for (; leaves && !done(); --leaves) {
            steps.push_back({leaf(false), {}});
            ++planned_;
            for (size_t i = lowest_bit(planned_); i; --i) steps.push_back({{}, ledger.join()});
        }
        if (!finish && !done()) return steps;
        for (int i = __builtin_popcountll(planned_); i > 1; --i) steps.push_back({{}, ledger.join()});
        ledger.clear();
        planned_ = 0;
        return steps;
    }

protected:
    // Takes some steps, or just one, and says whether it could.
    virtual bool advance(bool one_step) = 0;

    // Small steps are packed into a word before they touch the long numbers.
    void take(const WordRun& step) {
        if (packed_.absorb(step)) return;
        flush();
        packed_ = step;
    }

    void take(const Run& run) {
        flush();
        leaf_.append(run);
        if (aim) aim->follow(run);
    }

    // Brings the aim up to date.
    void flush() {
        if (packed_.divisor == 1) return;
        const unsigned twos = lowest_bit(packed_.factor | packed_.divisor | packed_.offset);
        leaf_.append(WordRun{packed_.factor >> twos, packed_.divisor >> twos, packed_.offset >> twos});
        if (aim) aim->follow(packed_);
        packed_ = {};
    }

private:
    static constexpr size_t kLeafWords = 96;
    Run leaf_;
    WordRun packed_;
    size_t planned_ = 0;  // The leaves of the unfinished tree.
};

}  // namespace permrank
