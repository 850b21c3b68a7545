// A class with no member of this length.
#pragma once

#include "kernels/kernel.hpp"

namespace permrank {

class EmptyKernel : public Kernel {
public:
    using Kernel::Kernel;

    Word word_size() const override { return 0; }
    void unrank(const Word*, size_t, Entry*) const override {}
    size_t rank(const Entry*, size_t, Word*) const override { return 0; }
    std::unique_ptr<Stepper> stepper() const override { return std::make_unique<Nowhere>(n); }

private:
    struct Nowhere : Stepper {
        using Stepper::Stepper;
        bool start(Entry*, bool) override { return false; }
        bool step(Entry*, bool) override { return false; }
    };
};

}  // namespace permrank
