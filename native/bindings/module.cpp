#include "bindings/python.hpp"

NB_MODULE(_native, module) {
    module.doc() = "permrank's inner loops. Private: the Python side validates what reaches them.";
    nb::set_leak_warnings(false);  // A daemon thread may hold objects at exit.
    permrank::bind_formulas(module);
    permrank::bind_view(module);
    permrank::bind_rows(module);
    permrank::bind_runs(module);
    permrank::bind_automata(module);
    permrank::bind_tables(module);
    permrank::bind_locked(module);
    permrank::bind_structures(module);
    permrank::bind_chain(module);
    permrank::bind_links(module);
}
