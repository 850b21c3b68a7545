// The contract of a reader. It follows an automaton's steps with a small memory, and says what each
// adds to a statistic. A memory is any bytes, and that of the empty prefix has none.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/code.hpp"
#include "readers/nibbles.hpp"

namespace permrank {

constexpr Word kNoBound = Word{1} << 62;

// What a step adds, and bounds on what all later steps will. Only `most` may depend on the entries left.
struct Reading {
    Word gain = 0, most = kNoBound, least = 0;
};

// Each thread has its own.
class Reader {
public:
    virtual ~Reader() = default;

    virtual void load(std::string_view memory, size_t slots) = 0;

    // At most `left` entries follow the step. Totals from `cap` on need not be told apart, so a gain
    // that reaches it may be short of the truth, and leaves no memory.
    virtual Reading read(const Step& step, size_t left, Word cap) = 0;

    // What a completion would add after the last step read, if the reader has a quick way to tell. It leaves
    // no memory.
    virtual std::optional<Word> finish(const Completion&, bool /*is_flipped*/, Word /*cap*/) { return {}; }

    std::string_view memory;  // After the last step that was read.
    size_t work = 0;
};

inline void read_numbers(std::string_view bytes, Numbers& numbers) {
    numbers.resize(bytes.size() / 2);
    if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), bytes.size());
}

inline std::string_view bytes_of(const Numbers& numbers) {
    return {reinterpret_cast<const char*>(numbers.data()), 2 * numbers.size()};
}

// What a completion adds after a memory.
using EndRule = Word (*)(const Completion&, bool is_flipped, const Numbers&);

// Most readers are a rule(step, left, numbers), which changes the numbers that are its memory. With
// kIsNarrow, each of those is known to fit a byte.
template <class Rule, bool kIsNarrow = false>
class RuleReader : public Reader {
public:
    explicit RuleReader(Rule rule, EndRule end_rule = nullptr)
        : rule_(std::move(rule)), end_rule_(end_rule) {}

    void load(std::string_view bytes, size_t) override {
        kIsNarrow ? unpack_nibbles(bytes, before_) : read_numbers(bytes, before_);
    }

    Reading read(const Step& step, size_t left, Word) override {
        after_ = before_;
        const Reading reading = rule_(step, left, after_);
        memory = kIsNarrow ? pack_nibbles(after_, packed_) : bytes_of(after_);
        work += 15 + 2 * after_.size();
        return reading;
    }

    std::optional<Word> finish(const Completion& ending, bool is_flipped, Word cap) override {
        Entry left = Entry(ending.slots.size());
        work += 5 * left;
        if (end_rule_) return end_rule_(ending, is_flipped, after_);
        Word total = 0;
        for (const Entry slot : ending.slots) {
            const Step step{slot, slot, false, false, left--};
            total += rule_(is_flipped ? step.flipped() : step, left, after_).gain;
            work += 10 + after_.size();
            if (total >= cap) break;
        }
        return total;
    }

private:
    const Rule rule_;
    const EndRule end_rule_;
    Numbers before_, after_;
    std::vector<std::uint8_t> packed_;
};

}  // namespace permrank
