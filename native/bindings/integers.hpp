// Python ints to and from ranks of a fixed number of words.
#pragma once

#include "bindings/python.hpp"

namespace permrank {

// False if it is no plain int, is negative or does not fit.
inline bool read_words(nb::handle number, Word* words, size_t width) {
    if (!PyLong_CheckExact(number.ptr())) return false;
    auto* bytes = reinterpret_cast<unsigned char*>(words);
    bool fits;
    if (width == 1) {
        *words = PyLong_AsUnsignedLongLong(number.ptr());
        fits = *words != ~Word{0} || !PyErr_Occurred();
    } else {
#if PY_VERSION_HEX >= 0x030D0000
        constexpr int kFlags = Py_ASNATIVEBYTES_LITTLE_ENDIAN | Py_ASNATIVEBYTES_UNSIGNED_BUFFER |
                               Py_ASNATIVEBYTES_REJECT_NEGATIVE;
        fits = size_t(PyLong_AsNativeBytes(number.ptr(), bytes, 8 * width, kFlags)) <= 8 * width;
#else
        fits = !_PyLong_AsByteArray(reinterpret_cast<PyLongObject*>(number.ptr()), bytes, 8 * width, 1, 0);
#endif
    }
    if (!fits) PyErr_Clear();
    return fits;
}

inline nb::object to_int(const Word* words, size_t width) {
    if (width <= 1) return nb::int_(width ? *words : 0);
#if PY_VERSION_HEX >= 0x030D0000
    PyObject* number = PyLong_FromUnsignedNativeBytes(words, 8 * width, Py_ASNATIVEBYTES_LITTLE_ENDIAN);
#else
    PyObject* number = _PyLong_FromByteArray(reinterpret_cast<const unsigned char*>(words), 8 * width, 1, 0);
#endif
    if (!number) throw nb::python_error();
    return nb::steal(number);
}

inline nb::object to_int(const Natural& number) { return to_int(number.words.data(), number.size()); }

inline nb::list to_ints(const Word* words, size_t count, size_t width) {
    nb::list numbers;
    for (size_t i = 0; i < count; ++i) numbers.append(to_int(words + i * width, width));
    return numbers;
}

}  // namespace permrank
