// What the bindings of graphs and tables share.
#pragma once

#include <nanobind/stl/tuple.h>

#include "bindings/integers.hpp"
#include "contract/automaton.hpp"

namespace permrank {

// The threads, the most work, and a function that is told of the work so far.
using Allowance = std::tuple<size_t, double, nb::callable>;

template <class Work>
auto reporting(const Allowance& allowance, Work work) {
    Build build{std::get<0>(allowance), std::get<1>(allowance)};
    const auto tell = [&] { std::get<2>(allowance)(build.work.load()); };
    return without_gil(kUnknownCost, [&] { return work(build); }, tell);
}

inline size_t checked(size_t n) {
    if (n > kLongestAutomaton) throw nb::value_error("too long for an automaton");
    return n;
}

}  // namespace permrank
