// The insertion automaton with a stack.
#include "bindings/building.hpp"
#include "pushdown/pair_kernels.hpp"

namespace permrank {

void bind_locked(nb::module_& module) {
    nb::class_<PairGraph>(module, "PairGraph")
        .def_prop_ro("peak_memory", [](const PairGraph& graph) { return graph.budget.peak(); })
        .def_prop_ro("pairs", [](const PairGraph& graph) { return graph.pairs.size(); })
        .def_ro("work", &PairGraph::work)
        .def_ro("cells", &PairGraph::cells)
        .def_ro("additions", &PairGraph::additions)
        .def_ro("products", &PairGraph::products);

    module.def(
        "pair_graph",
        [](const Rules& rules, size_t n, size_t max_memory, const Allowance& allowance) {
            return reporting(allowance, [&](Build& build) {
                return std::make_unique<PairGraph>(rules, checked(n), max_memory, build);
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
