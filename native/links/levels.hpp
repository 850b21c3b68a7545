// Av(1324) by the link patterns of Conway, Guttmann and Zinn-Justin. A level holds, for each word, the
// prefixes of one length that lead to it. Every word occurs, so a level is plain arrays and needs no keys.
#pragma once

#include <cstring>
#include <deque>
#include <optional>

#include "contract/insertion_code.hpp"
#include "contract/kernel.hpp"
#include "links/words.hpp"

namespace permrank {

constexpr size_t kLongestLinks = 60;  // A word has 64 bits, and a count has 192.

template <size_t kWords>
using LinkCount = std::array<Word, kWords>;

// The counts of a level's words with so many arcs, each in as few bytes as the greatest needs.
class LinkBlock {
public:
    static constexpr size_t kMostWords = 3;

    // Every word has the same count, and nothing is stored.
    LinkBlock(Word count, Budget& budget) : constant_(count), bytes_(budget) {}

    LinkBlock(const Words& words, size_t width, Budget& budget)
        : words_(&words), width_(width), bytes_(words.size() * width + sizeof masks_, budget) {
        std::memset(masks_.data(), 0xff, width);
    }

    size_t width() const { return width_; }

    // Adds the counts of a word and of those that follow it, each to its own sum.
    template <size_t kWords>
    void add_to(LinkCount<kWords>* sums, size_t count, Word word) const {
        if (!words_) {
            const LinkCount<kWords> term{constant_};
            for (size_t i = 0; i < count; ++i) add_words(sums[i].data(), term.data(), kWords);
            return;
        }
        // Copies, since for all that the compiler knows a sum may overlap the members.
        const size_t width = width_;
        const LinkCount<kMostWords> masks = masks_;
        const char* at = &bytes_[words_->number(word) * width];
        for (size_t i = 0; i < count; ++i, at += width) {
            LinkCount<kWords> term;
            std::memcpy(&term, at, sizeof term);
            for (size_t j = 0; j < kWords; ++j) term[j] &= masks[j];
            add_words(sums[i].data(), term.data(), kWords);
        }
    }

    // False if a count is too wide. The counts are packed in place first, since threads share the block.
    template <size_t kWords>
    bool store(std::vector<LinkCount<kWords>>& counts, Word first_word) {
        char* const packed = reinterpret_cast<char*>(counts.data());
        Word excess = 0;
        for (size_t i = 0; i < counts.size(); ++i) {
            const LinkCount<kWords> count = counts[i];
            for (size_t j = 0; j < kWords; ++j) excess |= count[j] & ~masks_[j];
            std::memcpy(packed + i * width_, &count, sizeof count);
        }
        std::memcpy(&bytes_[words_->number(first_word) * width_], packed, counts.size() * width_);
        return !excess;
    }

private:
    const Words* words_ = nullptr;
    size_t width_ = 0;
    Word constant_ = 0;
    LinkCount<kMostWords> masks_{};
    Counted<char> bytes_;
};

// A level has only the words that can still lead to a member of length n. With `keeps_all`, it can sample.
class LinkLevels : public Kernel {
public:
    LinkLevels(size_t length, size_t max_memory, bool keeps_all)
        : Kernel(length), budget(max_memory), keeps_all_(keeps_all), levels_(1) {}

    Budget budget;
    std::atomic<size_t> words_done{0};

    // Goes on by one entry, and gives the number of members of that length.
    Natural advance(size_t threads) {
        const size_t depth = levels_.size();
        if (depth > n) throw std::logic_error("there is no further level");
        std::deque<LinkBlock> level;
        for (size_t arcs = 0; arcs < depth && arcs <= n - depth; ++arcs) {
            if (words_.size() == arcs) words_.emplace_back(int(arcs), budget);
            add_block(level, depth, words_[arcs], threads);
        }
        levels_.push_back(std::move(level));
        if (!keeps_all_) levels_[depth - 1].clear();
        Count members{};
        block(depth, 0).add_to(&members, 1, 0);
        return members_ = Natural(members.data(), members.size());
    }

    bool has_sampler() const override { return keeps_all_ && levels_.size() > n; }

    // From the end backwards. The values under the least entry are one more gap, if a later entry is there.
    void sample(Random& random, Entry* perm) const override {
        Count rank{};
        random.below(members_, rank.data());
        LinkMove move{};
        bool has_lowest_gap = false;
        for (int depth = int(n), arcs = 0; depth--; arcs += 1 - move.below - move.above) {
            move = move_at(rank, depth, arcs, move.source);
            perm[depth] = move.gap < 0 ? insertion_letter(0, std::exchange(has_lowest_gap, true), move.above)
                                       : insertion_letter(move.gap + has_lowest_gap, move.below, move.above);
        }
        from_insertion_word(perm, n);
    }

private:
    using Count = LinkCount<LinkBlock::kMostWords>;
    using Sources = const LinkBlock* [3];  // By how many sides of its gap a move leaves.

    static constexpr size_t kThreadWords = 1 << 14;

    const bool keeps_all_;
    const LinkBlock zeros_{0, budget}, ones_{1, budget};
    std::deque<Words> words_;
    std::deque<std::deque<LinkBlock>> levels_;  // The first is that of the empty prefix.
    Natural members_ = 1;

    // Only one move adds an arc, and a word shows what it came from. So with an arc an entry, all are 1.
    const LinkBlock& block(int depth, int arcs) const {
        return arcs < 0 || arcs > depth ? zeros_ : arcs == depth ? ones_ : levels_[depth][arcs];
    }

    // Counts only grow from level to level. A word has under 256 moves to it, so a sum gains a byte at most.
    void add_block(std::deque<LinkBlock>& level, int depth, const Words& words, size_t threads) {
        const int arcs = words.arcs;
        const Sources sources{&block(depth - 1, arcs + 1), &block(depth - 1, arcs),
                              &block(depth - 1, arcs - 1)};
        const bool is_narrow = std::max({sources[0]->width(), sources[1]->width(), sources[2]->width()}) < 8;
        for (size_t width = std::max<size_t>(sources[1]->width(), 1);; ++width) {
            LinkBlock& made = level.emplace_back(words, width, budget);
            if (is_narrow ? fill<1>(made, words, sources, threads)
                          : fill<LinkBlock::kMostWords>(made, words, sources, threads))
                return;
            level.pop_back();
        }
    }

    // False if the block is too narrow. That is soon seen, since the last rows have the greatest counts.
    template <size_t kWords>
    bool fill(LinkBlock& made, const Words& words, const Sources& sources, size_t threads) {
        std::atomic<bool> fits{true};
        parallel_for(words.rows(), 16, words.size() > kThreadWords ? threads : 1,
                     [&](size_t begin, size_t end) {
                         std::vector<LinkCount<kWords>> sums;
                         for (size_t done = begin; done < end && fits; ++done) {
                             const Words::Row row = words.row(words.rows() - 1 - done);
                             sums.assign(row.rights.size(), {});
                             fastest([&] { add_up(row, words.arcs, sources, sums.data()); });
                             if (!made.store(sums, row.first_word)) fits = false;
                             words_done += sums.size();
                         }
                     });
        return fits;
    }

    // A forest that ends in the left half leaves the right half alone, so its moves add whole ranges.
    template <size_t kWords>
    static void add_up(const Words::Row& row, int arcs, const Sources& sources, LinkCount<kWords>* sums) {
        const size_t size = row.rights.size();
        for (size_t i = 0; i < size; ++i) {
            const Word word = row.first_word >> arcs << arcs | row.rights[i];
            LinkCount<kWords> sum{};
            each_move_to(word, arcs, 0, row.floor_lows | row.right_lows[i], [&](const LinkMove& move) {
                sources[move.below + move.above]->add_to(&sum, 1, move.source);
            });
            sums[i] = sum;
        }
        each_move_to(row.first_word, arcs, row.floor + 1, row.deep_lows, [&](const LinkMove& move) {
            sources[move.below + move.above]->add_to(sums, size, move.source);
        });
    }

    // The move to a word that the prefix with this rank makes last. It leaves the rank before that move.
    LinkMove move_at(Count& rank, int depth, int arcs, Word word) const {
        std::optional<LinkMove> found;
        each_move_to(word, arcs, 0, lows_of(word, 2 * arcs), [&](const LinkMove& move) {
            if (found) return;
            Count prefixes{};
            block(depth, arcs + 1 - move.below - move.above).add_to(&prefixes, 1, move.source);
            if (is_less(rank.data(), prefixes.data(), rank.size())) {
                found = move;
            } else {
                subtract_words(rank.data(), prefixes.data(), rank.size());
            }
        });
        return *found;
    }
};

}  // namespace permrank
