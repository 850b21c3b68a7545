// Sums of products of natural numbers, for convolutions.
#pragma once

#include "support/budget.hpp"
#include "support/natural.hpp"

namespace permrank {

// A number that lies in a table, with no leading zero.
struct Digits {
    const Word* words = nullptr;
    size_t size = 0;
};

inline Digits digits_of(const Natural& number) { return {number.words.data(), number.size()}; }

// A series of numbers up to some last index, stored by word: a row has the same word of each number
// from the first that needs it. A convolution is then a few long dot products.
class WordRows {
public:
    struct Row {
        int first;
        size_t offset;
    };

    explicit WordRows(Budget& budget) : words_(budget) {}

    const std::vector<Row>& rows() const { return rows_; }
    const Word* at(const Row& row, int index) const { return &words_[row.offset + (index - row.first)]; }

    void set(int index, int last, Digits number) {
        while (rows_.size() < number.size) {
            rows_.push_back({index, words_.size()});
            const size_t size = words_.size() + last - index + 1;
            make_room(words_, size);
            words_.resize(size);
        }
        for (size_t i = 0; i < number.size; ++i)
            words_[rows_[i].offset + (index - rows_[i].first)] = number.words[i];
    }

private:
    std::vector<Row> rows_;
    Counted<Word> words_;
};

// Its carries are put off to the end, which keeps the inner loops short.
class Accumulator {
public:
    void add(Digits number) {
        widen(number.size);
        for (size_t i = 0; i < number.size; ++i) columns_[i].add(number.words[i]);
    }

    void add(Digits a, Digits b) {
        widen(a.size + b.size);
        for (size_t i = 0; i < a.size; ++i)
            for (size_t j = 0; j < b.size; ++j) columns_[i + j].add(DoubleWord(a.words[i]) * b.words[j]);
    }

    // Adds the products whose indices add up to `total`, and returns how many words it multiplied.
    size_t add_convolution(const WordRows& a, const WordRows& b, int total) {
        widen(a.rows().size() + b.rows().size());
        size_t products = 0;
        for (size_t i = 0; i < a.rows().size(); ++i)
            for (size_t j = 0; j < b.rows().size(); ++j) {
                const int first = a.rows()[i].first, count = total - b.rows()[j].first - first + 1;
                if (count <= 0) break;
                const Word *rising = a.at(a.rows()[i], first), *falling = b.at(b.rows()[j], total - first);
                Column column = columns_[i + j];
#pragma GCC unroll 4
                for (int at = 0; at < count; ++at) column.add(DoubleWord(rising[at]) * falling[-at]);
                columns_[i + j] = column;
                products += count;
            }
        return products;
    }

    // Takes the sum, and starts again from 0.
    void move_to(Natural& total) {
        total.words.clear();
        DoubleWord carry = 0;
        for (Column& column : columns_) {
            column.add(carry);
            total.words.push_back(Word(column.sum));
            carry = column.sum >> 64 | DoubleWord(column.carries) << 64;
        }
        total.words.push_back(Word(carry));
        total.words.push_back(Word(carry >> 64));
        total.trim();
        columns_.clear();
    }

private:
    struct Column {
        DoubleWord sum = 0;
        Word carries = 0;

        void add(DoubleWord term) {
            sum += term;
            carries += sum < term;
        }
    };
    std::vector<Column> columns_;

    void widen(size_t size) {
        if (columns_.size() < size) columns_.resize(size);
    }
};

}  // namespace permrank
