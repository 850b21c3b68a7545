// All that makes an automaton, but a length and a budget.
#pragma once

#include <functional>

#include "automata/product.hpp"
#include "automata/remembered.hpp"

namespace permrank {

// It knows no automaton by name. A binding for each one gives the two makers.
struct Recipe {
    const Code& code;
    std::function<std::unique_ptr<Automaton>(Budget&)> make_class;
    // One that remembers nothing, so that its keys mean the same in any process.
    std::function<std::unique_ptr<Automaton>()> make_portable_class;
    std::vector<Track> tracks;

    std::unique_ptr<Automaton> make(size_t n, Budget& budget) const {
        if (tracks.empty()) return make_class(budget);
        return std::make_unique<Product>(std::make_unique<Remembered>(make_class(budget), budget), tracks, n);
    }

    std::unique_ptr<Automaton> make_portable(size_t n) const {
        if (tracks.empty()) return make_portable_class();
        return std::make_unique<Product>(make_portable_class(), tracks, n);
    }
};

}  // namespace permrank
