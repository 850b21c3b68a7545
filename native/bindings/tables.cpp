// Graphs, tables over them, and ranks from those.
#include "bindings/building.hpp"
#include "graph/lex_kernel.hpp"
#include "graph/table_kernel.hpp"

namespace permrank {

void bind_tables(nb::module_& module) {
    nb::class_<Graph>(module, "Graph")
        .def_prop_ro("peak_memory", [](const Graph& graph) { return graph.budget.peak(); })
        .def_ro("states", &Graph::distinct_states)
        .def_ro("moves", &Graph::distinct_moves)
        .def_ro("work", &Graph::work)
        .def_ro("cells", &Graph::cells)
        .def_ro("additions", &Graph::additions)
        .def_ro("is_closed", &Graph::is_closed)
        .def("start",
             [](const Graph& graph, size_t length) { return graph.start(std::min(length, graph.n)); })
        .def("states_at",
             [](const Graph& graph, size_t left) { return graph.states(std::min(left, graph.n)); })
        .def("gaining_moves",
             [](const Graph& graph, size_t left, size_t state) {
                 if (left > graph.n || !state || state > graph.states(left) || !graph.gains)
                     throw nb::value_error("no such state, or no gains");
                 const Moves moves = graph.moves(left, state);
                 const Word* gains = graph.gains_from(left, state);
                 nb::list found;
                 for (size_t move = 0; move < moves.size; ++move) {
                     nb::list gained;
                     for (size_t i = 0; i < graph.gains; ++i) gained.append(*gains++);
                     found.append(nb::make_tuple(moves.letter(move), moves.targets[move], nb::tuple(gained)));
                 }
                 return nb::make_tuple(moves.least, found);
             })
        .def("rows", [](const Graph& graph) {
            std::vector<std::pair<Entry, std::vector<Entry>>> rows;
            for (size_t state = 0; graph.is_closed && state <= graph.distinct_states; ++state) {
                const Moves moves = graph.moves(0, state);
                rows.emplace_back(moves.least, std::vector<Entry>(moves.targets, moves.targets + moves.size));
            }
            return rows;
        });

    nb::class_<Table>(module, "Table").def("size", [](const Table& table, size_t length) {
        return to_int(table.size(length));
    });

    module.def(
        "count_paths",
        [](const Graph& graph, bool for_ranks, const Allowance& allowance) {
            return reporting(allowance,
                             [&](Build& build) { return std::make_unique<Table>(graph, for_ranks, build); });
        },
        nb::keep_alive<0, 1>());

    nb::class_<LexKernel, Kernel>(module, "LexKernel").def(nb::init<const Table&>(), nb::keep_alive<1, 2>());
    nb::class_<TableKernel, Kernel>(module, "TableKernel")
        .def(nb::init<const Table&>(), nb::keep_alive<1, 2>());
}

}  // namespace permrank
