// Av(1324) by link patterns.
#include "bindings/building.hpp"
#include "links/levels.hpp"

namespace permrank {

void bind_links(nb::module_& module) {
    nb::class_<LinkLevels, Kernel>(module, "LinkLevels")
        .def("__init__",
             [](LinkLevels* self, size_t n, size_t max_memory, bool keeps_all) {
                 if (n > kLongestLinks) throw nb::value_error("too long for link patterns");
                 new (self) LinkLevels(n, max_memory, keeps_all);
             })
        .def_prop_ro("peak_memory", [](const LinkLevels& levels) { return levels.budget.peak(); })
        .def_prop_ro("words_done", [](const LinkLevels& levels) { return levels.words_done.load(); })
        .def("advance", [](LinkLevels& levels, const Allowance& allowance) {
            return to_int(reporting(allowance, [&](Build& build) { return levels.advance(build.threads); }));
        });
}

}  // namespace permrank
