// What the bindings of graphs and tables share.
#pragma once

#include "automata/mover.hpp"
#include "bindings/integers.hpp"
#include "tables/graph.hpp"

namespace permrank {

// Runs a build without the GIL, and tells `report` of the work so far, and at the end of all of it.
template <class Work>
auto reporting(size_t threads, const nb::callable& report, Work work) {
    Build build;
    build.threads = threads;
    const auto tell = [&] { report(build.work.load()); };
    auto built = without_gil(kUnknownCost, [&] { return work(build); }, tell);
    tell();
    return built;
}

inline size_t checked(size_t n) {
    if (n > kLongestAutomaton) throw nb::value_error("too long for an automaton");
    return n;
}

}  // namespace permrank
