// Av(321) and Av(312). In both, a member is fixed by its running maximum, which is a Dyck word
// (1 is up, 0 is down), and lex order on members is lex order on words.
#pragma once

#include "kernels/coded.hpp"

namespace permrank {

// The ups before the i-th down number one more than the maximum of the first i+1 entries.
template <class T>
void dyck_encode(const T* perm, size_t n, Letter* code) {
    std::fill_n(code, 2 * n, 1);
    size_t ups = 0;
    for (size_t i = 0; i < n; ++i) {
        ups = std::min(n, std::max<size_t>(ups, perm[i] + size_t{1}));
        code[ups + i] = 0;
    }
}

inline bool is_dyck(const Letter* code, size_t n) {
    std::ptrdiff_t height = 0, lowest = 0;
    for (size_t i = 0; i < 2 * n; ++i) lowest = std::min(lowest, height += 2 * code[i] - 1);
    return !lowest && !height;
}

// Each up stores the next value, and each down puts one out: the newest after an up, and
// otherwise the newest again (a stack, for 312) or the oldest (a queue, for 321).
template <bool kStack>
void dyck_decode(const Letter* code, size_t n, Entry* perm) {
    const std::unique_ptr<Entry[]> stored(new Entry[n + 2]);  // Pages stay untouched until used.
    size_t oldest = 1, end = 1, written = 0;
    bool after_up = false;
    for (size_t i = 0; i < 2 * n; ++i) {
        const bool up = code[i], newest = kStack || after_up;
        stored[end] = Entry(i - written);
        perm[written] = stored[select(up, end, select(newest, end - 1, oldest))];
        written += !up;
        end += size_t{up} - (!up & newest);
        oldest += !up & !newest;
        after_up = up;
    }
}

// A uniform Dyck word, by the cycle lemma: of the rotations of n ups and n+1 downs, just the one
// that starts after the first lowest point is a Dyck word followed by a down.
inline void dyck_sample(Random& shared, size_t n, Letter* code) {
    Random random = shared;  // A local copy stays in registers.
    const std::unique_ptr<Letter[]> cycle(new Letter[2 * n + 1]);
    size_t ups = n, cut = 0;
    std::ptrdiff_t height = 0, lowest = 0;
    for (size_t i = 0; i <= 2 * n; ++i) {
        const bool up = random.below(2 * n + 1 - i) < ups;
        cycle[i] = up;
        ups -= up;
        height += 2 * up - 1;
        if (height < lowest) lowest = height, cut = i;
    }
    std::copy_n(cycle.get(), cut, std::copy_n(cycle.get() + cut + 1, 2 * n - cut, code));
}

template <bool kStack>
class DyckKernel : public CodedKernel {
public:
    explicit DyckKernel(size_t length) : CodedKernel(length, 2 * length) {
        if (n > kLongest) return;
        // A point of a path has the index ups * kRow + downs.
        std::vector<Word> paths((n + 2) * kRow);
        after_down_.resize(paths.size());
        skipped_.resize(paths.size());
        for (size_t ups = n + 1; ups--;)
            for (size_t downs = ups + 1; downs--;) {
                const size_t at = ups * kRow + downs;
                after_down_[at] = paths[at + 1];
                paths[at] = downs == n ? 1 : paths[at + 1] + paths[at + kRow];
            }
        size_ = paths[0];
        // A down at (ups, downs) ends one column of ups and starts the next. So the rank is a sum
        // over the downs, of differences of the column sums; it is right modulo 2^64.
        for (size_t downs = 0; downs < n; ++downs)
            for (size_t at = downs + kRow; at < (n + 1) * kRow; at += kRow)
                skipped_[at] = skipped_[at - kRow] + after_down_[at - kRow] - after_down_[at - kRow + 1];
    }

    Word word_size() const override { return size_; }

    void unrank(const Word* ranks, size_t count, Entry* rows) const override {
        return fastest([&] {
            size_t done = 0;
            for (; done + 4 <= count; done += 4) unrank_lanes<4>(ranks + done, rows + done * n);
            for (; done < count; ++done) unrank_lanes<1>(ranks + done, rows + done * n);
        });
    }

    size_t rank(const Entry* rows, size_t count, Word* ranks) const override {
        return fastest([&] {
            for (size_t row = 0; row < count; ++row, rows += n) {
                Word rank = 0, unused = ~Word{0}, wrong = 0;
                Entry top = 0;
                for (size_t i = 0; i < n; ++i) {
                    top = std::max(top, rows[i]);
                    rank += skipped_[(top + 1) * kRow + i];
                    wrong |= entry(unused, top) ^ rows[i];
                    unused ^= bit(rows[i]);
                }
                if (wrong) return row;
                ranks[row] = rank;
            }
            return count;
        });
    }

    void encode(const Entry* perm, Letter* code) const override { dyck_encode(perm, n, code); }
    void decode(const Letter* code, Entry* perm) const override { dyck_decode<kStack>(code, n, perm); }

private:
    static constexpr size_t kLongest = 36, kRow = 40;
    Word size_ = 0;
    std::vector<Word> after_down_, skipped_;

    // The next entry of a member, given the running maximum that includes it.
    static Entry entry(Word unused, Entry top) {
        if (kStack) return highest_bit((unused & ((Word{2} << top) - 1)) | 1);
        return select<Entry>(unused >> top & 1, top, lowest_bit(unused));
    }

    // Several ranks at once and without branches, so that their chains of loads overlap.
    template <size_t kLanes>
    void unrank_lanes(const Word* ranks, Entry* rows) const {
        const size_t length = n;
        const Word* after_down = after_down_.data();
        Word rest[kLanes], early[kLanes], downs[kLanes] = {};
        size_t at[kLanes] = {};
        std::copy_n(ranks, kLanes, rest);
        for (size_t half = 0; half < 2; ++half) {  // A mask holds half of the steps.
            std::copy_n(downs, kLanes, early);
            for (size_t step = 0; step < length; ++step)
                for (size_t lane = 0; lane < kLanes; ++lane) {
                    const Word skip = after_down[at[lane]], down = Word{0} - (rest[lane] < skip);
                    rest[lane] -= skip & ~down;
                    at[lane] += kRow + (down & (1 - kRow));
                    downs[lane] = 2 * downs[lane] - down;
                }
        }
        for (size_t lane = 0; lane < kLanes; ++lane, rows += length) {
            size_t i = length;
            for (Word mask = downs[lane] & (bit(length) - 1); mask; mask &= mask - 1)
                --i, rows[i] = Entry(2 * length - 2 - lowest_bit(mask) - i);
            for (Word mask = early[lane]; mask; mask &= mask - 1)
                --i, rows[i] = Entry(length - 2 - lowest_bit(mask) - i);
            Word unused = ~Word{0};
            for (; i < length; ++i) unused ^= bit(rows[i] = entry(unused, rows[i]));
        }
    }

    void sample_code(Random& random, Letter* code) const override { dyck_sample(random, n, code); }
    void start_code(Letter* code, bool forward) const override { finish(code, n, n, forward); }

    bool step_code(Letter* code, bool forward) const override {
        size_t ups = 0, downs = 0;  // From position i to the end.
        for (size_t i = 2 * n; i--;) {
            ++(code[i] ? ups : downs);
            if (forward ? !code[i] && ups : code[i] && downs > ups) {
                code[i] = forward;
                finish(code + i + 1, ups - forward, downs - !forward, forward);
                return true;
            }
        }
        return false;
    }

    // The least or the greatest way to spend the remaining letters.
    static void finish(Letter* code, size_t ups, size_t downs, bool least) {
        if (!least) return void(std::fill_n(std::fill_n(code, ups, 1), downs, 0));
        code = std::fill_n(code, downs - ups, 0);
        for (size_t i = 0; i < 2 * ups; ++i) code[i] = i % 2 == 0;
    }
};

}  // namespace permrank
