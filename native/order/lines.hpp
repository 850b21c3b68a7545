// Answers to consecutive plain lines, up to the first that needs more care.
#pragma once

#include "order/view.hpp"
#include "rows/plain_lines.hpp"
#include "rows/text.hpp"

namespace permrank {

struct Answers {
    std::string text;
    size_t lines = 0;
    const char* end;  // Of the last line that is answered.
};

constexpr size_t kMostAnswered = 1 << 17;  // The entries in one call, which bounds its time and memory.

// In both calls the text ends in a line feed, and n is not 0.

inline Answers unrank_lines(const View& view, const char* at, const char* end, const RowFormat& format) {
    const size_t n = view.n, width = view.kernel.rank_words();
    Answers answers{{}, 0, at};
    std::vector<Word> ranks;
    for (; answers.end != end && answers.lines * n < kMostAnswered; ++answers.lines) {
        ranks.resize(ranks.size() + width);
        Word* const rank = &ranks[answers.lines * width];
        const char* const next = read_plain_rank(answers.end, rank, width);
        if (!next || !view.is_in_range(rank)) break;
        answers.end = next;
    }
    std::vector<Entry> rows(answers.lines * n);
    view.unrank(ranks.data(), answers.lines, rows.data(), 1);
    std::string& text = answers.text;
    text.resize(format.room(answers.lines, n, n));
    text.resize(format.write(rows.data(), answers.lines, n, text.data()) - text.data());
    return answers;
}

// The blocks start small, so that little is read in vain before a non-member.
inline Answers rank_lines(const View& view, const char* at, const char* end) {
    const size_t n = view.n, width = view.kernel.rank_words();
    Answers answers{{}, 0, at};
    std::vector<Entry> rows;
    std::vector<Word> ranks;
    const char* ends[Kernel::kBlock];
    for (size_t block = 1; answers.lines * n < kMostAnswered; block = std::min(2 * block, Kernel::kBlock)) {
        rows.resize(block * n);
        ranks.resize(block * width);
        size_t count = 0;
        for (; count < block && at != end; ++count) {
            at = read_plain_row(at, end, &rows[count * n], n);
            if (!at) break;
            ends[count] = at;
        }
        const size_t members = view.rank(rows.data(), count, ranks.data(), 1);
        for (size_t i = 0; i < members; ++i) write_plain_rank(&ranks[i * width], width, answers.text);
        answers.lines += members;
        if (members) answers.end = ends[members - 1];
        if (members < block) break;
    }
    return answers;
}

}  // namespace permrank
