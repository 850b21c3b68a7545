// Lets a reader that needs gaps of unused values follow single values. It remembers the gaps' sizes.
#pragma once

#include <memory>
#include <utility>

#include "readers/reader.hpp"

namespace permrank {

// Its memory is the number of gaps, their sizes, and the other reader's memory.
class InGaps : public Reader {
public:
    explicit InGaps(std::unique_ptr<Reader> inner) : inner_(std::move(inner)) {}

    void load(std::string_view bytes, size_t slots) override {
        sizes_.assign(1, slots);
        if (!bytes.empty()) {
            read_numbers(bytes.substr(0, 2), sizes_);
            read_numbers(bytes.substr(2, 2 * sizes_[0]), sizes_);
            bytes.remove_prefix(2 + 2 * sizes_.size());
        }
        inner_->load(bytes, sizes_.size());
    }

    Reading read(const Step& step, size_t left, Word cap) override {
        Entry gap = 0, below = step.slot;
        while (below >= sizes_[gap]) below -= sizes_[gap++];
        const Entry above = sizes_[gap] - 1 - below;
        const Step in_gaps{0, gap, below > 0, above > 0, Entry(sizes_.size())};
        const Reading reading = inner_->read(in_gaps, left, cap);
        after_.assign(1, in_gaps.slots_after());
        after_.insert(after_.end(), sizes_.begin(), sizes_.begin() + gap);
        if (below) after_.push_back(below);
        if (above) after_.push_back(above);
        after_.insert(after_.end(), sizes_.begin() + gap + 1, sizes_.end());
        memory = bytes_.assign(bytes_of(after_)).append(inner_->memory);
        work += 40 + std::exchange(inner_->work, 0);
        return reading;
    }

private:
    std::unique_ptr<Reader> inner_;
    Numbers sizes_, after_;
    std::string bytes_;
};

}  // namespace permrank
