// The calls on an order. A "row" holds 0-based entries as the kernel sees them.
#include "order/view.hpp"

#include <deque>

#include "bindings/python.hpp"

namespace permrank {
namespace {

constexpr size_t kShortRow = 128;  // Single rows up to this length live on the stack.

template <class Value>
nb::object to_tuple(size_t n, Value value) {
    nb::object tuple = nb::steal(PyTuple_New(n));
    if (!tuple) throw nb::python_error();
    for (size_t i = 0; i < n; ++i) {
        PyObject* entry = PyLong_FromLong(value(i));
        if (!entry || (i % (1 << 20) == 1 << 19 && PyErr_CheckSignals())) throw nb::python_error();
        PyTuple_SET_ITEM(tuple.ptr(), i, entry);
    }
    if (n) PyObject_GC_UnTrack(tuple.ptr());  // It is in no cycle, and the collector need not find that out.
    return tuple;
}

nb::object member_tuple(const View& view, const Entry* perm) {
    const Symmetry symmetry = view.symmetry;
    return to_tuple(
        view.n, [&](size_t i) { return symmetry.value(perm[symmetry.reverse ? symmetry.n - 1 - i : i]); });
}

// The two shortcuts take the usual input of a single call, and return None for any other.
nb::object quick_unrank(const View& view, nb::handle rank) {
    if (!PyLong_CheckExact(rank.ptr()) || view.n > kShortRow) return nb::none();
    Word word = PyLong_AsUnsignedLongLong(rank.ptr());
    if (word >= view.kernel.word_size()) return PyErr_Clear(), nb::none();
    Entry perm[kShortRow];
    view.kernel.unrank(&(word = view.turn(word)), 1, perm);
    return member_tuple(view, perm);
}

nb::object quick_rank(const View& view, nb::handle member) {
    Entry entries[kShortRow], perm[kShortRow];
    Word rank;
    if (view.n > kShortRow || !view.kernel.word_size() || !read_ints(member, entries, view.n) ||
        !view.symmetry.read(entries, 1, perm) || !view.kernel.rank(perm, 1, &rank))
        return nb::none();
    return nb::int_(view.turn(rank));
}

}  // namespace

void bind_view(nb::module_& module) {
    using Row = nb::handle;
    using Rows = nb::handle;
    nb::class_<View>(module, "View")
        .def(nb::init<const Kernel&, bool, bool, Entry>(), nb::keep_alive<1, 2>())
        .def("quick_unrank", quick_unrank, nb::arg().none())
        .def("quick_rank", quick_rank, nb::arg().none())
        .def("to_tuple",
             [](const View& view, Row row) {
                 return member_tuple(view, Buffer(row, Buffer::kRead).items<Entry>(view.n));
             })
        .def("write",
             [](const View& view, Row row, Rows out) {
                 const Buffer from(row, Buffer::kRead), to(out, Buffer::kWrite);
                 to.visit(view.n,
                          [&](auto* entries) { view.symmetry.write(from.items<Entry>(view.n), 1, entries); });
             })
        .def("read",
             [](const View& view, Rows entries, Row row) {
                 const Buffer from(entries, Buffer::kRead), to(row, Buffer::kWrite);
                 Entry* perm = to.items<Entry>(view.n);
                 return from.visit(view.n, [&](const auto* items) {
                     return without_gil(view.n, [&] { return view.symmetry.read(items, 1, perm) == 1; });
                 });
             })
        .def("unrank",
             [](const View& view, nb::handle ranks, Rows out, size_t threads) {
                 const Buffer from(ranks, Buffer::kRead), to(out, Buffer::kWrite);
                 const size_t count = from.size();
                 const Word* words = from.items<Word>(count);
                 to.visit(count * view.n, [&](auto* rows) {
                     without_gil(to.size(), [&] { view.unrank(words, count, rows, threads); });
                 });
             })
        .def("rank",
             [](const View& view, Rows entries, nb::handle out, size_t threads) {
                 const Buffer from(entries, Buffer::kRead), to(out, Buffer::kWrite);
                 const size_t count = to.size();
                 Word* ranks = to.items<Word>(count);
                 return from.visit(count * view.n, [&](const auto* rows) {
                     return without_gil(from.size(), [&] { return view.rank(rows, count, ranks, threads); });
                 });
             })
        .def("sample",
             [](const View& view, const Key& key, Word first_row, Rows out, size_t threads) {
                 const Buffer to(out, Buffer::kWrite);
                 to.visit(to.rows() * view.n, [&](auto* rows) {
                     without_gil(to.size(), [&] { view.sample(key, first_row, to.rows(), rows, threads); });
                 });
             })
        .def("start",
             [](const View& view, Row row, bool forward) {
                 const Buffer perm(row, Buffer::kWrite);
                 return without_gil(kUnknownCost,
                                    [&] { return view.start(perm.items<Entry>(view.n), forward); });
             })
        .def("step",
             [](const View& view, Row row, bool forward) {
                 const Buffer perm(row, Buffer::kWrite);
                 return without_gil(kUnknownCost,
                                    [&] { return view.step(perm.items<Entry>(view.n), forward); });
             })
        .def("list", [](const View& view, const std::vector<Row>& starts, size_t part_rows, bool forward,
                        size_t stride, size_t count, Rows out) {
            std::deque<Buffer> held;
            std::vector<Entry*> perms;
            for (const Row row : starts)
                perms.push_back(held.emplace_back(row, Buffer::kWrite).items<Entry>(view.n));
            const Buffer to(out, Buffer::kWrite);
            return to.visit(count * view.n, [&](auto* rows) {
                return without_gil(kUnknownCost,
                                   [&] { return view.list(perms, part_rows, forward, stride, count, rows); });
            });
        });

    module.def("to_tuples", [](Rows entries, size_t count, size_t n) {
        return Buffer(entries, Buffer::kRead).visit(count * n, [&](const auto* rows) {
            nb::list tuples;
            for (size_t row = 0; row < count; ++row)
                tuples.append(to_tuple(n, [&](size_t i) { return long(rows[row * n + i]); }));
            return tuples;
        });
    });

    module.def("random_words", [](const Key& key, Word first_row, Word bound, nb::handle out) {
        const Buffer to(out, Buffer::kWrite);
        Word* words = to.items<Word>(0);
        without_gil(to.size(), [&] {
            parallel_for(to.size(), 1 << 20, 1, [&](size_t begin, size_t end) {
                for (size_t row = begin; row < end; ++row)
                    words[row] = Random(key, first_row + row).below(bound);
            });
        });
    });
    module.def("random_below", [](const Key& key, Word row, const nb::bytes& bound) {
        return to_bytes(Random(key, row).below(to_natural(bound)));
    });
}

}  // namespace permrank
