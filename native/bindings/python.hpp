// What every binding needs: buffers, big numbers as bytes, and work without the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <cstring>
#include <thread>

#include "support/natural.hpp"
#include "support/parallel.hpp"

namespace nb = nanobind;

namespace permrank {

void bind_formulas(nb::module_& module);
void bind_view(nb::module_& module);
void bind_rows(nb::module_& module);
void bind_runs(nb::module_& module);
void bind_automata(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_locked(nb::module_& module);
void bind_structures(nb::module_& module);
void bind_chain(nb::module_& module);
void bind_links(nb::module_& module);

// The contiguous memory of an array, an ndarray or a bytes-like object.
class Buffer {
public:
    enum Access { kRead = PyBUF_C_CONTIGUOUS, kWrite = PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE };

    Buffer(nb::handle object, Access access) {
        if (PyObject_GetBuffer(object.ptr(), &view_, access)) throw nb::python_error();
    }
    Buffer(const Buffer&) = delete;
    ~Buffer() { PyBuffer_Release(&view_); }

    size_t size() const { return view_.len / view_.itemsize; }
    size_t columns() const { return view_.ndim ? view_.shape[view_.ndim - 1] : 1; }
    size_t rows() const { return view_.ndim == 2 ? view_.shape[0] : 1; }

    template <class T>
    T* items(size_t count) const {
        if (view_.itemsize != sizeof(T) || size() < count)
            throw nb::value_error("a buffer has the wrong size");
        return static_cast<T*>(view_.buf);
    }

    // Calls use(items) with unsigned integers of the buffer's width.
    template <class Use>
    auto visit(size_t count, Use use) const {
        switch (view_.itemsize) {
            case 1:
                return use(items<std::uint8_t>(count));
            case 2:
                return use(items<std::uint16_t>(count));
            case 4:
                return use(items<std::uint32_t>(count));
            default:
                return use(items<std::uint64_t>(count));
        }
    }

private:
    Py_buffer view_;
};

inline Natural to_natural(const nb::bytes& bytes) {
    Natural number;
    number.words.resize(bytes.size() / 8 + 1);
    std::memcpy(number.words.data(), bytes.data(), bytes.size());
    number.trim();
    return number;
}

inline nb::bytes to_bytes(const Natural& number) {
    return number.size() ? nb::bytes(number.words.data(), 8 * number.size()) : nb::bytes("");
}

// Python ends a daemon thread that asks for the GIL at exit by unwinding its stack, which would
// abort the process in a destructor. Such a thread waits for the exit instead.
inline void retake_gil(PyThreadState* state) {
    struct Trap {
        bool armed = true;
        ~Trap() {
            while (armed) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } trap;
    PyEval_RestoreThread(state);
    trap.armed = false;
}

// Runs `work` with the GIL released, unless its `cost` in entries is too small to be worth it.
// Twenty times a second it takes the GIL to look for Ctrl-C and to call `tick`.
template <class Work>
auto without_gil(size_t cost, Work work, const std::function<void()>& tick = {}) {
    if (cost < 4096) return work();
    using Clock = std::chrono::steady_clock;
    struct Released {
        PyThreadState* state = PyEval_SaveThread();
        ~Released() {
            if (state) retake_gil(state);
        }
    } released;
    Clock::time_point last = Clock::now();
    const Watch watch([&] {
        if (Clock::now() - last < std::chrono::milliseconds(50)) return;
        PyThreadState* const state = std::exchange(released.state, nullptr);
        retake_gil(state);
        if (PyErr_CheckSignals()) throw nb::python_error();
        if (tick) tick();
        released.state = PyEval_SaveThread();
        last = Clock::now();
    });
    return work();
}

constexpr size_t kUnknownCost = ~size_t{0};

// A tuple or list of plain ints as entries. False for anything else.
inline bool read_ints(nb::handle object, Entry* entries, size_t n) {
    PyObject* items = object.ptr();
    const bool is_tuple = PyTuple_Check(items);
    if (!is_tuple && !PyList_Check(items)) return false;
    if (size_t(is_tuple ? NB_TUPLE_GET_SIZE(items) : NB_LIST_GET_SIZE(items)) != n) return false;
    for (size_t i = 0; i < n; ++i) {
        PyObject* item = is_tuple ? NB_TUPLE_GET_ITEM(items, i) : NB_LIST_GET_ITEM(items, i);
        int overflow;
        const long value = PyLong_CheckExact(item) ? PyLong_AsLongAndOverflow(item, &overflow) : -1;
        if (size_t(value) > n) return false;
        entries[i] = Entry(value);
    }
    return true;
}

}  // namespace permrank
