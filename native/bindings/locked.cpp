// The insertion automaton with a stack.
#include "bindings/building.hpp"
#include "pushdown/pair_kernels.hpp"

namespace permrank {

void bind_locked(nb::module_& module) {
    nb::class_<PairGraph>(module, "PairGraph")
        .def_prop_ro("peak_memory", [](const PairGraph& graph) { return graph.budget.peak(); })
        .def_prop_ro("pairs", [](const PairGraph& graph) { return graph.pairs.size(); })
        .def_prop_ro("is_closed", [](const PairGraph& graph) { return graph.is_closed(); })
        .def_ro("work", &PairGraph::work)
        .def_ro("cells", &PairGraph::cells)
        .def_ro("additions", &PairGraph::additions)
        .def_ro("products", &PairGraph::products)
        .def_prop_ro("whole",
                     [](const PairGraph& graph) -> std::int64_t {
                         return graph.whole == PairGraph::kNone ? -1 : std::int64_t(graph.whole);
                     })
        .def("real_letters",
             [](const PairGraph& graph, const std::vector<std::pair<Entry, Entry>>& run) {
                 RealSlots slots;
                 std::vector<Entry> letters;
                 for (const auto& [pair, letter] : run) {
                     const PairGraph::Node& node = graph.nodes[graph.pairs.at(pair).node];
                     if (node.kind == PairGraph::Node::kCall && letter) {
                         slots.leave();
                     } else if (node.kind == PairGraph::Node::kCall) {
                         slots.enter(node.fusion.hidden);
                     } else {
                         slots.move(letters.emplace_back(slots.real_letter(letter)));
                     }
                 }
                 return letters;
             })
        .def("equation", [](const PairGraph& graph, Entry pair) {
            const PairGraph::Equation& equation = graph.equations.at(pair);
            nb::list terms;
            for (size_t at = equation.first_term; at < equation.end_term; ++at) {
                const PairGraph::Term& term = graph.terms[at];
                const unsigned gains = equation.height ? 0 : graph.gains_of(pair, term);
                terms.append(nb::make_tuple(term.first, term.rest, gains));
            }
            return nb::make_tuple(equation.shortest, equation.longest, equation.height, terms);
        });

    module.def("stack_can_follow", [](const std::string& rule) { return StackReaders::can_follow(rule); });

    module.def(
        "pair_graph",
        [](const Rules& rules, const StackReaders::Names& readers, size_t n, size_t max_memory,
           const Allowance& allowance) {
            return reporting(allowance, [&](Build& build) {
                return std::make_unique<PairGraph>(rules, readers, checked(n), max_memory, build);
            });
        },
        nb::keep_alive<0, 1>());

    nb::class_<PairTable>(module, "PairTable").def("size", [](const PairTable& table, size_t length) {
        return to_int(table.size(length));
    });

    module.def(
        "count_pairs",
        [](const PairGraph& graph, const Allowance& allowance) {
            return reporting(allowance,
                             [&](Build& build) { return std::make_unique<PairTable>(graph, build); });
        },
        nb::keep_alive<0, 1>());

    nb::class_<PairSampler, Kernel>(module, "PairSampler")
        .def(nb::init<const PairTable&>(), nb::keep_alive<1, 2>());
    nb::class_<PairKernel, Kernel>(module, "PairKernel")
        .def(nb::init<const PairTable&>(), nb::keep_alive<1, 2>());
}

}  // namespace permrank
