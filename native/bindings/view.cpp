// The calls on a kernel through a symmetry. A row is one permutation of 0 … n-1, as users see it
// unless the name says otherwise. A batch has entries from the view's base.
#include "order/view.hpp"

#include "bindings/integers.hpp"
#include "order/lines.hpp"

namespace permrank {
namespace {

constexpr size_t kShortRow = 1024, kShortRank = 64;  // Single rows and ranks up to here live on the stack.

// The interpreter keeps one object for each of these ints, so holding them costs nothing.
std::array<PyObject*, 257> small_ints;

template <class Value>
nb::object to_tuple(size_t n, Value value) {
    nb::object tuple = nb::steal(PyTuple_New(n));
    if (!tuple) throw nb::python_error();
    for (size_t i = 0; i < n; ++i) {
        const long number = value(i);
        const bool is_small = size_t(number) < small_ints.size();
        PyObject* entry = is_small ? small_ints[number] : PyLong_FromLong(number);
        if (is_small && PY_VERSION_HEX < 0x030C0000) Py_INCREF(entry);  // Later they are immortal.
        if (!entry || (i % (1 << 20) == 1 << 19 && PyErr_CheckSignals())) throw nb::python_error();
        NB_TUPLE_SET_ITEM(tuple.ptr(), i, entry);
    }
    if (n) PyObject_GC_UnTrack(tuple.ptr());  // It is in no cycle, and the collector need not find that out.
    return tuple;
}

// Between a row and the permutation that the kernel sees.
void to_kernel(const View& view, const Entry* row, Entry* perm) {
    if (!fastest([&] { return view.symmetry.read(row, 1, perm); }))
        throw std::invalid_argument("not a permutation");
}

void from_kernel(const View& view, const Entry* perm, Entry* row) {
    Symmetry from_zero = view.symmetry;
    from_zero.base = 0;
    from_zero.write(perm, 1, row);
}

// Calls change(perm) on a row's image, and maps it back if that returns true.
template <class Change>
bool through_kernel(const View& view, nb::handle row, bool is_blank, Change change) {
    const Buffer buffer(row, Buffer::kWrite);
    Entry* entries = buffer.items<Entry>(view.n);
    const Symmetry& symmetry = view.symmetry;
    return without_gil(kUnknownCost, [&] {
        if (!symmetry.inverse && !symmetry.reverse && !symmetry.complement) return change(entries);
        const std::unique_ptr<Entry[]> perm(new Entry[view.n]);
        if (!is_blank) to_kernel(view, entries, perm.get());
        if (!change(perm.get())) return false;
        from_kernel(view, perm.get(), entries);
        return true;
    });
}

// The two shortcuts take the usual input of a single call, and return None for any other.
bool is_short(const View& view) {
    return view.n <= kShortRow && view.kernel.has_ranks() && view.kernel.rank_words() <= kShortRank;
}

nb::object quick_unrank(const View& view, nb::handle number) {
    Word rank[kShortRank];
    if (!is_short(view) || !read_words(number, rank, view.kernel.rank_words()) || !view.is_in_range(rank))
        return nb::none();
    Entry perm[kShortRow], entries[kShortRow];
    view.turn(rank, 1);
    view.kernel.unrank(rank, 1, perm);
    view.symmetry.write(perm, 1, entries);
    return to_tuple(view.n, [&](size_t i) { return entries[i]; });
}

nb::object quick_rank(const View& view, nb::handle member) {
    Entry entries[kShortRow], perm[kShortRow];
    Word rank[kShortRank];
    if (!is_short(view) || !read_ints(member, entries, view.n) || !view.symmetry.read(entries, 1, perm) ||
        !view.kernel.rank(perm, 1, rank))
        return nb::none();
    view.turn(rank, 1);
    return to_int(rank, view.kernel.rank_words());
}

// Answers whole lines from an offset on. Gives the answers, their number and the offset after them.
template <class Answer>
nb::tuple answer_lines(const View& view, const nb::bytes& text, size_t start, Answer answer) {
    const char* const first = text.c_str();
    if (!view.n || !view.kernel.has_ranks() || start >= text.size() || first[text.size() - 1] != '\n')
        return nb::make_tuple(nb::bytes(""), 0, start);
    const char* const end = first + text.size();
    const Answers answers = without_gil(kUnknownCost, [&] { return answer(first + start, end); });
    return nb::make_tuple(nb::bytes(answers.text.data(), answers.text.size()), answers.lines,
                          answers.end - first);
}

const View& with_ranks(const View& view) {
    if (!view.kernel.has_ranks()) throw nb::value_error("this kernel has no ranks");
    return view;
}

void unrank_words(const View& view, const Word* ranks, size_t count, nb::handle out, size_t threads) {
    const Buffer to(out, Buffer::kWrite);
    to.visit(count * view.n, [&](auto* rows) {
        without_gil(view.cost(to.size()), [&] { view.unrank(ranks, count, rows, threads); });
    });
}

size_t rank_words(const View& view, nb::handle batch, size_t count, Word* ranks, size_t threads) {
    const Buffer from(batch, Buffer::kRead);
    return from.visit(count * view.n, [&](const auto* rows) {
        return without_gil(view.cost(from.size()), [&] { return view.rank(rows, count, ranks, threads); });
    });
}

size_t list_members(const View& view, const std::vector<nb::handle>& starts, size_t part_rows, bool forward,
                    size_t stride, size_t count, nb::handle out, nb::handle last) {
    const size_t n = view.n;
    const std::unique_ptr<Entry[]> images(new Entry[starts.size() * n]);
    std::vector<Entry*> perms;
    for (const nb::handle row : starts) {
        perms.push_back(images.get() + perms.size() * n);
        to_kernel(view, Buffer(row, Buffer::kRead).items<Entry>(n), perms.back());
    }
    const Buffer to(out, Buffer::kWrite), last_row(last, Buffer::kWrite);
    Entry* const last_entries = last_row.items<Entry>(n);
    return to.visit(count * n, [&](auto* rows) {
        return without_gil(kUnknownCost, [&] {
            const size_t listed = view.list(perms, part_rows, forward, stride, count, rows);
            for (size_t i = 0; listed && i < n; ++i)
                last_entries[i] = Entry(rows[(listed - 1) * n + i]) - view.symmetry.base;
            return listed;
        });
    });
}

}  // namespace

void bind_view(nb::module_& module) {
    using Row = nb::handle;
    using Rows = nb::handle;

    for (size_t i = 0; i < small_ints.size(); ++i) small_ints[i] = nb::int_(i).release().ptr();

    module.attr("Stalled") = nb::steal(PyErr_NewException("permrank._native.Stalled", nullptr, nullptr));
    nb::register_exception_translator(
        [](const std::exception_ptr& error, void* type) {
            try {
                std::rethrow_exception(error);
            } catch (const Stalled& stall) {
                PyErr_SetObject(static_cast<PyObject*>(type), nb::int_(stall.work).ptr());
            }
        },
        nb::object(module.attr("Stalled")).release().ptr());

    nb::class_<View>(module, "View")
        .def(
            "__init__",
            [](View* self, const Kernel& kernel, bool inverse, bool reverse, bool complement, bool turned,
               Entry base) {
                new (self) View(kernel, {kernel.n, inverse, reverse, complement, base}, turned);
            },
            nb::keep_alive<1, 2>())
        .def("quick_unrank", quick_unrank, nb::arg().none())
        .def("quick_rank", quick_rank, nb::arg().none())
        .def("unrank_lines",
             [](const View& view, const nb::bytes& text, size_t start, std::string open,
                std::string separator, std::string close, bool wrap) {
                 const RowFormat format{std::move(open), std::move(separator), std::move(close), wrap};
                 return answer_lines(view, text, start, [&](const char* at, const char* end) {
                     return unrank_lines(view, at, end, format);
                 });
             })
        .def("rank_lines",
             [](const View& view, const nb::bytes& text, size_t start) {
                 return answer_lines(view, text, start, [&](const char* at, const char* end) {
                     return rank_lines(view, at, end);
                 });
             })
        .def("unrank",
             [](const View& view, const nb::list& numbers, Rows out, size_t threads) {
                 const size_t count = numbers.size(), width = with_ranks(view).kernel.rank_words();
                 std::vector<Word> ranks(count * width);
                 for (size_t i = 0; i < count; ++i)
                     if (!read_words(numbers[i], &ranks[i * width], width))
                         throw nb::index_error("a rank is out of range");
                 unrank_words(view, ranks.data(), count, out, threads);
             })
        .def("unrank_words",
             [](const View& view, nb::handle words, Rows out, size_t threads) {
                 const Buffer from(words, Buffer::kRead);
                 const size_t count = from.size() / with_ranks(view).kernel.rank_words();
                 unrank_words(view, from.items<Word>(0), count, out, threads);
             })
        .def("rank",
             [](const View& view, Rows batch, size_t count, size_t threads) {
                 const size_t width = with_ranks(view).kernel.rank_words();
                 std::vector<Word> ranks(count * width);
                 return to_ints(ranks.data(), rank_words(view, batch, count, ranks.data(), threads), width);
             })
        .def("rank_words",
             [](const View& view, Rows batch, nb::handle words, size_t threads) {
                 const Buffer to(words, Buffer::kWrite);
                 const size_t count = to.size() / with_ranks(view).kernel.rank_words();
                 return rank_words(view, batch, count, to.items<Word>(0), threads);
             })
        .def("sample",
             [](const View& view, const Entropy& entropy, Word first_row, bool by_rank, Rows out,
                size_t threads) {
                 const Buffer to(out, Buffer::kWrite);
                 to.visit(to.rows() * view.n, [&](auto* rows) {
                     without_gil(view.cost(to.size()), [&] {
                         if (by_rank)
                             return view.sample_by_rank(entropy, first_row, to.rows(), rows, threads);
                         view.sample(entropy, first_row, to.rows(), rows, threads);
                     });
                 });
             })
        .def("start",
             [](const View& view, Row row, bool forward) {
                 return through_kernel(view, row, true,
                                       [&](Entry* perm) { return view.start(perm, forward); });
             })
        .def("step",
             [](const View& view, Row row, bool forward) {
                 return through_kernel(view, row, false,
                                       [&](Entry* perm) { return view.step(perm, forward); });
             })
        .def("list", list_members);

    // The row whose image this is, with entries from `base` on.
    module.def("write_preimage",
               [](Row row, bool inverse, bool reverse, bool complement, Entry base, Rows out, size_t index) {
                   const Buffer from(row, Buffer::kRead), to(out, Buffer::kWrite);
                   const Symmetry symmetry{from.size(), inverse, reverse, complement, base};
                   to.visit((index + 1) * symmetry.n, [&](auto* rows) {
                       symmetry.write(from.items<Entry>(0), 1, rows + index * symmetry.n);
                   });
               });

    module.def("to_tuple", [](Row row, Entry base) {
        const Buffer from(row, Buffer::kRead);
        const Entry* entries = from.items<Entry>(0);
        return to_tuple(from.size(), [&](size_t i) { return entries[i] + base; });
    });
    module.def("to_tuples", [](Rows entries, size_t count, size_t n) {
        return Buffer(entries, Buffer::kRead).visit(count * n, [&](const auto* rows) {
            nb::list tuples;
            for (size_t row = 0; row < count; ++row)
                tuples.append(to_tuple(n, [&](size_t i) { return long(rows[row * n + i]); }));
            return tuples;
        });
    });

    module.def("random_words", [](const Entropy& entropy, Word first_row, Word bound, nb::handle out) {
        const Buffer to(out, Buffer::kWrite);
        Word* words = to.items<Word>(0);
        without_gil(to.size(), [&] {
            parallel_for(to.size(), 1 << 20, 1, [&](size_t begin, size_t end) {
                for (size_t row = begin; row < end; ++row)
                    words[row] = Random(entropy, first_row + row).below(bound);
            });
        });
    });
    module.def("random_ints",
               [](const Entropy& entropy, Word first_row, const nb::bytes& bytes, size_t count) {
                   const Natural bound = to_natural(bytes);
                   std::vector<Word> words(count * bound.size());
                   for (size_t row = 0; row < count; ++row)
                       Random(entropy, first_row + row).below(bound, &words[row * bound.size()]);
                   return to_ints(words.data(), count, bound.size());
               });
}

}  // namespace permrank
