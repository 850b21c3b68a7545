// Work on permutations that needs no order: checks, patterns, statistics and text.
#include <nanobind/stl/variant.h>

#include "bindings/python.hpp"
#include "contract/insertion_code.hpp"
#include "order/symmetry.hpp"
#include "patterns/finder.hpp"
#include "patterns/separable.hpp"
#include "rows/tally.hpp"
#include "rows/text.hpp"

namespace permrank {

void bind_rows(nb::module_& module) {
    // Writes a permutation of 0 … n-1 or 1 … n as a row, through a symmetry. False for anything else.
    module.def("read_image",
               [](nb::handle entries, bool inverse, bool reverse, bool complement, nb::handle row) {
                   const Buffer to(row, Buffer::kWrite);
                   const size_t n = to.size();
                   const Symmetry symmetry{n, inverse, reverse, complement};
                   const auto read = [&](const auto* items) {
                       return without_gil(n, [&] {
                           return fastest([&] { return symmetry.read(items, 1, to.items<Entry>(n)) == 1; });
                       });
                   };
                   if (PyObject_CheckBuffer(entries.ptr()))
                       return Buffer(entries, Buffer::kRead).visit(n, read);
                   std::vector<Entry> items(n);
                   return read_ints(entries, items.data(), n) && read(items.data());
               });

    nb::class_<Pattern>(module, "Pattern")
        .def("__init__", [](Pattern* self, std::vector<Entry> entries, const std::vector<Entry>& columns) {
            if (entries.empty() || columns.size() != entries.size() + 1 || entries.size() > kLongestPattern ||
                least_of_permutation(entries.data(), entries.size()))
                throw nb::value_error("not a pattern");
            Pattern::Shading shading{};
            std::copy(columns.begin(), columns.end(), shading.begin());
            new (self) Pattern(std::move(entries), shading);
        });

    nb::class_<Finder>(module, "Finder")
        .def(nb::init<const Pattern&>())
        .def("occurs_in", &Finder::occurs_in)
        .def("find", [](const Finder& finder, nb::handle row) {
            const Buffer perm(row, Buffer::kRead);
            const size_t n = perm.size();
            return without_gil(n > 20 ? kUnknownCost : n,
                               [&] { return finder.find(perm.items<Entry>(n), n); });
        });

    nb::class_<Counter>(module, "Counter")
        .def(nb::init<const Pattern&>())
        .def("count", [](const Counter& counter, nb::handle row) {  // The high word and the low one.
            const Buffer perm(row, Buffer::kRead);
            const size_t n = perm.size();
            const DoubleWord count = without_gil(n > 20 ? kUnknownCost : n, [&] {
                std::vector<Entry> scratch(n);
                return counter.count(perm.items<Entry>(n), n, scratch.data());
            });
            return std::pair(Word(count >> 64), Word(count));
        });

    module.def("find_inseparable", [](nb::handle row) {
        const Buffer perm(row, Buffer::kRead);
        return without_gil(perm.size(), [&] { return find_inseparable(perm.items<Entry>(0), perm.size()); });
    });

    nb::class_<Statistic>(module, "Statistic")
        .def("__init__",
             [](Statistic* self, const std::string& name) { new (self) Statistic(statistic_named(name)); })
        .def("measure", [](const Statistic& statistic, nb::handle row) {
            const Buffer perm(row, Buffer::kRead);
            const Entry n = Entry(perm.size());
            return without_gil(n, [&] {
                std::vector<Entry> scratch(statistic.scratch_size(n));
                Word value;
                statistic.measure_rows(perm.items<Entry>(n), 1, n, scratch.data(), &value);
                return value;
            });
        });

    // These two trust their caller for a permutation, and for the word of one.
    module.def("to_insertion_word", [](nb::handle row, nb::handle letters) {
        const Buffer from(row, Buffer::kRead), to(letters, Buffer::kWrite);
        const size_t n = from.size();
        to_insertion_word(from.items<Entry>(n), n, to.items<Entry>(n));
    });

    module.def("from_insertion_word", [](nb::handle letters) {
        const Buffer word(letters, Buffer::kWrite);
        from_insertion_word(word.items<Entry>(0), word.size());
    });

    module.def("measure_batch",
               [](const std::vector<Measure>& measures, nb::handle rows, nb::handle values, size_t threads) {
                   const Buffer from(rows, Buffer::kRead), to(values, Buffer::kWrite);
                   Word* const out = to.items<Word>(measures.size() * from.rows());
                   return from.visit(0, [&](const auto* entries) {
                       return without_gil(kUnknownCost, [&] {
                           return measure_batch(measures, entries, from.rows(), from.columns(), out, threads);
                       });
                   });
               });

    module.def("tally", [](const std::vector<Measure>& measures, nb::handle rows, Entry base) {
        const Buffer from(rows, Buffer::kRead);
        return from.visit(0, [&](const auto* entries) {
            return without_gil(kUnknownCost,
                               [&] { return tally(measures, entries, from.rows(), from.columns(), base); });
        });
    });

    module.def("tally_cells", [](nb::handle rows, Entry base, nb::handle grid) {
        const Buffer from(rows, Buffer::kRead), to(grid, Buffer::kWrite);
        const size_t n = from.columns(), bins = to.columns();
        Word* cells = to.items<Word>(bins * bins);
        from.visit(0, [&](const auto* entries) {
            without_gil(from.size(), [&] {
                std::vector<Entry> bin(n);
                for (size_t i = 0; i < n; ++i) bin[i] = Entry(i * bins / n);
                for (size_t at = 0; at < from.size(); at += n)
                    for (size_t i = 0; i < n; ++i) ++cells[bin[i] * bins + bin.at(entries[at + i] - base)];
            });
        });
    });

    module.def("format_rows",
               [](nb::handle rows, std::string open, std::string separator, std::string close, bool wrap) {
                   const Buffer from(rows, Buffer::kRead);
                   const RowFormat format{std::move(open), std::move(separator), std::move(close), wrap};
                   return from.visit(0, [&](const auto* entries) {
                       std::remove_cv_t<std::remove_reference_t<decltype(*entries)>> greatest = 0;
                       for (size_t i = 0, size = from.size(); i < size; ++i) greatest |= entries[i];
                       nb::bytes text(nullptr, format.room(from.rows(), from.columns(), greatest));
                       char* start = PyBytes_AsString(text.ptr());
                       const char* end = without_gil(from.size(), [&] {
                           return format.write(entries, from.rows(), from.columns(), start);
                       });
#ifdef Py_LIMITED_API
                       return nb::bytes(start, end - start);
#else
                       PyObject* trimmed = text.release().ptr();
                       if (_PyBytes_Resize(&trimmed, end - start)) throw nb::python_error();
                       return nb::steal<nb::bytes>(trimmed);
#endif
                   });
               });
}

}  // namespace permrank
