// Graphs, tables over them, and ranks and moments from those.
#include "bindings/building.hpp"
#include "graph/lex_kernel.hpp"
#include "graph/table_kernel.hpp"
#include "moments/marginals.hpp"
#include "moments/totals.hpp"

namespace permrank {
namespace {

const Graph& uncoloured(const Graph& graph) {
    if (graph.code.is_coloured()) throw nb::value_error("its letters have colours");
    return graph;
}

void bind_moments(nb::module_& module) {
    nb::class_<MarkStage>(module, "MarkStage")
        .def(nb::init<Entry, Entry, std::vector<Entry>, Word, std::vector<std::pair<Entry, Entry>>>());

    module.def("count_marked", [](const Graph& graph, const std::vector<MarkStage>& stages,
                                  const std::vector<MarkedPaths::Stages>& starts,
                                  const Allowance& allowance) {
        const Marker marker(stages);
        const MarkedPaths paths = reporting(
            allowance, [&](Build& build) { return MarkedPaths(uncoloured(graph), marker, starts, build); });
        nb::list endings;
        for (const auto& [length, last_stages, count] : paths.endings)
            endings.append(nb::make_tuple(length, last_stages, to_int(count)));
        return nb::make_tuple(paths.work, endings);
    });

    module.def("count_marginals", [](const Graph& graph, const Allowance& allowance) {
        const auto found = reporting(
            allowance, [&](Build& build) { return std::make_unique<Marginals>(uncoloured(graph), build); });
        nb::list counts;
        for (size_t position = 0; position < graph.n; ++position)
            for (size_t value = 0; value < graph.n; ++value)
                counts.append(to_int(found->count(position, value), found->words));
        return nb::make_tuple(found->work, counts);
    });
}

}  // namespace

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

    bind_moments(module);

    nb::class_<LexKernel, Kernel>(module, "LexKernel").def(nb::init<const Table&>(), nb::keep_alive<1, 2>());
    nb::class_<TableKernel, Kernel>(module, "TableKernel")
        .def(nb::init<const Table&>(), nb::keep_alive<1, 2>());
}

}  // namespace permrank
