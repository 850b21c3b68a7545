// What is left of a long rank while counts are taken from it. A window of eight bytes nearly always
// shows whether a count fits, so the long subtractions wait, and are then done many at once.
#pragma once

#include <cstring>

#include "graph/table.hpp"

namespace permrank {

// It is below a limit, which the caller lowers as it goes. No count is greater than the limit.
class Remainder {
public:
    static constexpr size_t kFew = 12;

    // The limit and the counts have at least `width` words.
    void start(Word* words, const Word* limit, size_t width) {
        words_ = words;
        used_ = width;
        waiting_ = 0;
        aim(limit);
    }

    size_t width() const { return used_; }

    // Takes a count away if it fits.
    bool take(const Word* count, const Word* limit) {
        if (top_ < window(count)) return false;
        if (top_ - window(count) < slack_ || waiting_ >= kMost) return take_exactly(count, limit);
        top_ -= window(count);
        counts_[waiting_++] = count;
        return true;
    }

    // Takes those of a few targets' counts that surely fit in turn, with no branch on them. Gives their
    // number. Inlined, its loop would run out of registers.
    __attribute__((noinline)) size_t take_sure(const Table::Level& level, const Entry* targets, size_t few) {
        if (top_ < slack_ || waiting_ >= kMost) return 0;
        const Word room = top_ - slack_;
        Word sums[kFew + 1];
        sums[0] = 0;
        Word sum = 0;
        size_t taken = 0;
#pragma GCC unroll 4
        for (size_t i = 0; i < few; ++i) {
            counts_[waiting_ + i] = level.count(targets[i]);
            sum += window(counts_[waiting_ + i]);
            sums[i + 1] = sum;
            taken += sum <= room;
        }
        top_ -= sums[taken];
        waiting_ += taken;
        return taken;
    }

    // Takes counts from one end until one does not fit, where they are a word shorter than the limit.
    size_t take_shorter(const Table::Level& level, const Moves& moves, bool backward) {
        settle();
        Word& extra = words_[--used_];
        for (size_t move = backward ? moves.size - 1 : 0;; move += backward ? -1 : 1) {
            const Word* const count = level.count(moves.targets[move]);
            if (!extra && is_less(words_, count, used_)) {
                aim(count);
                return move;
            }
            extra -= subtract_words(words_, count, used_);
        }
    }

    // Counts from the other end.
    void mirror(const Word* limit) {
        settle();
        mirror_rank(words_, limit, used_);
        aim(limit);
    }

private:
    static constexpr size_t kMost = 64;

    Word* words_;
    size_t used_, offset_;
    Word top_, slack_;  // The top is too great by at most one for each count that waits.
    size_t waiting_;
    const Word* counts_[kMost + kFew];

    Word window(const Word* number) const {
        Word bytes;
        std::memcpy(&bytes, reinterpret_cast<const char*>(number) + offset_, sizeof bytes);
        return bytes;
    }

    // Brings the words up to date. The wrapped sum of a column and that of its high halves give the whole.
    void settle() {
        using Lanes = Word __attribute__((vector_size(8 * Table::kLanes)));
        fastest([&] {
            DoubleWord owed = 0;
            for (size_t first = 0; first < used_; first += Table::kLanes) {
                Lanes wrapped = {}, high = {}, words;
                for (size_t i = 0; i < waiting_; ++i) {
                    std::memcpy(&words, counts_[i] + first, sizeof words);
                    wrapped += words;
                    high += words >> 32;
                }
                for (size_t lane = 0; lane < std::min(Table::kLanes, used_ - first); ++lane) {
                    Word& word = words_[first + lane];
                    owed += (DoubleWord(high[lane]) << 32) + (wrapped[lane] - (high[lane] << 32));
                    const bool borrow = __builtin_sub_overflow(word, Word(owed), &word);
                    owed = (owed >> 64) + borrow;
                }
            }
        });
        waiting_ = 0;
    }

    // Moves the window to the limit's top bytes.
    void aim(const Word* limit) {
        while (used_ > 1 && !limit[used_ - 1]) --used_;
        offset_ = used_ == 1 ? 0 : 8 * used_ - 15 + highest_bit(limit[used_ - 1]) / 8;
        slack_ = offset_ ? kMost + kFew : 0;
        top_ = window(words_);
    }

    __attribute__((noinline)) bool take_exactly(const Word* count, const Word* limit) {
        settle();
        const bool fits = !is_less(words_, count, used_);
        if (fits) subtract_words(words_, count, used_);
        aim(limit);
        return fits;
    }
};

}  // namespace permrank
