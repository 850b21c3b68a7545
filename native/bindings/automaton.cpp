// The engine for any basis.
#include "automaton/automaton.hpp"

#include "bindings/python.hpp"

namespace permrank {

void bind_automaton(nb::module_& module) {
    nb::exception<OverBudget>(module, "OverBudget", PyExc_MemoryError);

    nb::class_<Rules>(module, "Rules")
        .def("__init__", [](Rules* self, const std::vector<Pattern>& basis, bool foresight) {
            without_gil(kUnknownCost, [&] { new (self) Rules(basis, foresight); });
        });

    nb::class_<Table>(module, "Table")
        .def("__init__",
             [](Table* self, const Rules& rules, size_t n, bool every_length, size_t max_memory,
                size_t threads, const nb::callable& report) {
                 if (n > kLongestAutomaton) throw nb::value_error("too long for the automaton");
                 std::atomic<size_t> moves{0};
                 without_gil(
                     kUnknownCost,
                     [&] { new (self) Table(rules, n, every_length, max_memory, threads, moves); },
                     [&] { report(moves.load()); });
             })
        .def_prop_ro("peak_memory", &Table::peak_memory)
        .def_prop_ro("states", &Table::states)
        .def_prop_ro("moves", &Table::moves)
        .def("count", [](const Table& table, size_t length) { return to_bytes(table.count(length)); })
        .def("unrank",
             [](const Table& table, const nb::bytes& rank, nb::handle row) {
                 table.unrank(to_natural(rank), Buffer(row, Buffer::kWrite).items<Entry>(table.length()));
             })
        .def("rank", [](const Table& table, nb::handle row) {
            return to_bytes(table.rank(Buffer(row, Buffer::kRead).items<Entry>(table.length())));
        });

    nb::class_<AutomatonKernel, Kernel>(module, "AutomatonKernel")
        .def(nb::init<const Rules&, size_t, size_t>(), nb::keep_alive<1, 2>())
        .def("adopt", &AutomatonKernel::adopt, nb::keep_alive<1, 2>());
}

}  // namespace permrank
