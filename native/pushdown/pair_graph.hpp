// The pairs of a pushdown automaton as equations. The runs of a plain pair are a move and then
// another pair's run. Those of a call are a run of the callee, and then one from the lifted exit.
#pragma once

#include "automata/pushdown.hpp"

namespace permrank {

class PairGraph : public Pushdown {
public:
    struct Term {
        Entry first;  // A letter, or the callee's pair.
        Entry rest;   // A pair.
    };

    struct Equation {
        size_t first_term = 0, end_term = 0;
        Entry height = 0;  // How deep calls nest before a move is made: 0 unless this is a call.
        // The lengths of the runs that are part of some member of length at most n.
        std::int32_t shortest = kFar, longest = -1;
    };

    PairGraph(const Rules& rules, const StackReaders::Names& readers, size_t length, size_t max_memory,
              Build& build)
        : Pushdown(rules, readers, length, max_memory, build),
          equations(pairs.size(), Equation{}, budget),
          terms(budget) {
        for (size_t pair = 0; pair < pairs.size(); ++pair) write_equation(pair);
        whole = root == kNone ? kNone : pair_of(root, finished);
        size_t sweeps = 2;
        while (shorten()) ++sweeps;
        if (whole != kNone) equations[whole].longest = std::int32_t(n);
        while (lengthen()) ++sweeps;
        build.spend(5 * sweeps * terms.size());
        for (const Equation& equation : equations) tally(equation);
        work = build.work;
    }

    Counted<Equation> equations;
    Counted<Term> terms;
    Entry whole;  // The pair whose runs are the members.
    size_t cells = 0, additions = 0, products = 0, work;

    // Those of the move with which a term of a plain pair starts.
    std::uint8_t gains_of(Entry pair, const Term& term) const {
        const Node& node = nodes[pairs[pair].node];
        const auto move = std::find(node.letters.begin(), node.letters.end(), term.first);
        return node.gains[move - node.letters.begin()];
    }

private:
    static constexpr std::int32_t kFar = 1 << 20;

    void write_equation(size_t pair) {
        const Node& node = nodes[pairs[pair].node];
        Equation& equation = equations[pair];
        equation.first_term = terms.size();
        for (size_t i = 0; i < node.next.size(); ++i) {
            const Entry rest = pair_of(node.next[i], pairs[pair].exit);
            if (rest == kNone) continue;
            make_room(terms, terms.size() + 1);
            terms.push_back({node.kind == Node::kCall ? nodes[node.callee].pairs[i] : node.letters[i], rest});
        }
        equation.end_term = terms.size();
        for (const Node* at = &node; at->kind == Node::kCall; at = &nodes[at->callee]) ++equation.height;
        if (node.kind == Node::kExit) equation.shortest = 0;
        if (pair % 4096 == 0) Watch::poll();
    }

    std::int32_t shortest_first(const Equation& equation, const Term& term) const {
        return equation.height ? equations[term.first].shortest : 1;
    }

    // Each of these two is one sweep towards the bounds, and says whether it moved any.

    bool shorten() {
        bool moved = false;
        for (Equation& equation : equations)
            for (size_t at = equation.first_term; at < equation.end_term; ++at) {
                const std::int32_t length =
                    shortest_first(equation, terms[at]) + equations[terms[at].rest].shortest;
                moved |= length < equation.shortest;
                equation.shortest = std::min(equation.shortest, length);
            }
        Watch::poll();
        return moved;
    }

    bool lengthen() {
        bool moved = false;
        const auto allow = [&](Equation& part, std::int32_t length) {
            moved |= length > part.longest;
            part.longest = std::max(part.longest, length);
        };
        for (auto equation = equations.rbegin(); equation != equations.rend(); ++equation)
            for (size_t at = equation->first_term; at < equation->end_term; ++at) {
                Equation& rest = equations[terms[at].rest];
                allow(rest, equation->longest - shortest_first(*equation, terms[at]));
                if (equation->height) allow(equations[terms[at].first], equation->longest - rest.shortest);
            }
        Watch::poll();
        return moved;
    }

    void tally(const Equation& equation) {
        cells += std::max(equation.longest - equation.shortest + 1, 0);
        for (size_t at = equation.first_term; at < equation.end_term; ++at) {
            const std::int32_t least =
                shortest_first(equation, terms[at]) + equations[terms[at].rest].shortest;
            const size_t lengths = std::max(equation.longest - least + 1, 0);
            if (equation.height) products += lengths * (lengths + 1) / 2;
            if (!equation.height) additions += lengths;
        }
    }
};

}  // namespace permrank
