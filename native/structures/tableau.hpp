// Tableaux with few rows or few columns, under Schensted's row insertion.
#pragma once

#include "support/parallel.hpp"
#include "support/random.hpp"

namespace permrank {

// It has few rows, so undoing an insertion is a binary search in each.
class WideTableau {
public:
    explicit WideTableau(size_t rows) : rows_(rows) {}

    // The value must exceed all the others.
    void append(size_t row, Entry value) { rows_[row].push_back(value); }

    // Undoes the insertion that ended in this row, and returns what was inserted.
    Entry eject(size_t row) {
        Entry value = rows_[row].back();
        rows_[row].pop_back();
        while (row--) std::swap(value, greatest_below(rows_[row], value));
        return value;
    }

private:
    std::vector<std::vector<Entry>> rows_;

    static Entry& greatest_below(std::vector<Entry>& row, Entry value) {
        size_t at = 0;
        for (size_t span = row.size(); span > 1; span -= span / 2)
            at += select<size_t>(row[at + span / 2] < value, span / 2, 0);
        return row[at];
    }
};

// It has few columns, so an insertion may pass through very many rows.
class TallTableau {
public:
    explicit TallTableau(size_t columns) : columns_(columns) {}

    // Returns the column that grew. The value must not need a further column.
    size_t insert(Entry value) {
        size_t row = 0;
        for (size_t at = columns_.size() - 1; at; --at) {
            // The path stays in this column while the cell to its left holds less than it carries.
            std::vector<Entry>& column = columns_[at];
            const std::vector<Entry>& left = columns_[at - 1];
            for (; row < left.size() && left[row] < value; ++row) {
                if (row == column.size()) {
                    column.push_back(value);
                    return at;
                }
                std::swap(value, column[row]);
            }
        }
        columns_[0].insert(columns_[0].begin() + row, value);
        return 0;
    }

    // Removes a value, which must be the greatest, and returns its column.
    size_t remove(Entry greatest) {
        size_t at = 0;
        while (columns_[at].back() != greatest) ++at;
        columns_[at].pop_back();
        return at;
    }

private:
    std::vector<std::vector<Entry>> columns_;
};

// The row of each entry in a uniform standard tableau of n cells, by the hook walk of Greene, Nijenhuis
// and Wilf: from a uniform cell, jump within the hook as far as a corner, which gets the greatest entry.
inline std::vector<std::uint8_t> draw_tableau(Random& random, std::vector<Entry> shape, size_t n) {
    std::vector<std::uint8_t> rows(n);
    shape.push_back(0);
    Pulse pulse;
    for (size_t cells = n; cells; --cells) {
        pulse.beat(8);
        size_t row = 0;
        Word column = random.below(cells);
        for (; column >= shape[row]; ++row) column -= shape[row];
        while (shape[row + 1] > column) {  // With no cell beneath, the walk can only end in this row.
            size_t leg = 1;
            while (shape[row + leg + 1] > column) ++leg;
            const Word jump = random.below(leg + shape[row] - 1 - column);
            if (jump < leg) {
                row += jump + 1;
            } else {
                column += jump - leg + 1;
            }
        }
        rows[cells - 1] = std::uint8_t(row);
        --shape[row];
    }
    return rows;
}

}  // namespace permrank
