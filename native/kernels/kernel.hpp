// The contract of a kernel: lex order on one class at one length, over entries 0 … n-1.
#pragma once

#include <memory>
#include <stdexcept>

#include "support/parallel.hpp"
#include "support/random.hpp"

namespace permrank {

constexpr size_t kWindow = 8;  // The adjacent entries that change most often from member to member.

// Steps from member to member with no rank arithmetic. One thread uses it at a time.
class Stepper {
public:
    explicit Stepper(size_t length) : n(length) {}
    virtual ~Stepper() = default;

    // Writes the first member, or the last if not `forward`. False if the class is empty.
    virtual bool start(Entry* perm, bool forward) = 0;

    // Moves a member to its neighbour. False at the end, and then `perm` is unspecified.
    virtual bool step(Entry* perm, bool forward) = 0;

    // Members with the same tail key can rearrange the last tail_length() entries of their window in the same
    // ways. With patterns of length three, that depends only on which of the gaps between the
    // tail's values hold an earlier entry.
    virtual size_t tail_length() const { return kWindow; }
    virtual size_t window_start(const Entry* /*perm*/) const { return n - kWindow; }
    virtual Word tail_key(const Entry* /*perm*/, const Entry* sorted_tail, size_t length) {
        Word key = sorted_tail[0] > 0;
        for (size_t i = 1; i < length; ++i) key = 2 * key + (sorted_tail[i] > sorted_tail[i - 1] + 1);
        return 2 * key + (sorted_tail[length - 1] + 1 < n);
    }

protected:
    const size_t n;
};

class Kernel {
public:
    static constexpr size_t kBlock = 64;  // The most rows in one call of unrank or rank.

    explicit Kernel(size_t length) : n(length) {}
    virtual ~Kernel() = default;

    const size_t n;

    // The number of members if it fits a word, else 0. Only then are unrank and rank called.
    virtual Word word_size() const = 0;
    virtual void unrank(const Word* ranks, size_t count, Entry* rows) const = 0;

    // Ranks permutations up to the first that is no member, and returns how many that was.
    virtual size_t rank(const Entry* rows, size_t count, Word* ranks) const = 0;

    // A uniform member, in linear time.
    virtual void sample(Random& random, Entry* perm) const {
        if (!word_size()) throw std::logic_error("this class is sampled by its ranks");
        const Word rank = random.below(word_size());
        unrank(&rank, 1, perm);
    }

    virtual std::unique_ptr<Stepper> stepper() const = 0;
};

}  // namespace permrank
