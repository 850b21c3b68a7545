// Numbers under 256 as a key: two to a byte if all are under 15, and otherwise one to a byte after a mark.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "support/words.hpp"

namespace permrank {

using Numbers = std::vector<std::uint16_t>;

constexpr unsigned kNoNibble = 15, kNoNibbles = 255;

// The key lasts as long as the buffer.
inline std::string_view pack_nibbles(const Numbers& numbers, std::vector<std::uint8_t>& buffer) {
    const size_t size = numbers.size();
    if (buffer.size() <= size) buffer.resize(size + 1);
    const std::uint16_t* const in = numbers.data();
    std::uint8_t *const first = buffer.data(), *out = first;
    unsigned raised = 0;
    for (size_t i = 0; i < size; i += 2) {
        const bool is_pair = i + 1 < size;
        const unsigned second = in[i + is_pair];
        raised |= (in[i] + 1) | (second + 1);
        *out++ = std::uint8_t(in[i] | (is_pair ? second : kNoNibble) << 4);
    }
    if (raised > kNoNibble) {
        *first = kNoNibbles;
        out = std::copy_n(in, size, first + 1);
    }
    return {reinterpret_cast<const char*>(first), size_t(out - first)};
}

inline void unpack_nibbles(std::string_view key, Numbers& numbers) {
    const auto* const in = reinterpret_cast<const std::uint8_t*>(key.data());
    if (key.empty()) return numbers.clear();
    if (*in == kNoNibbles) return numbers.assign(in + 1, in + key.size());
    numbers.resize(2 * key.size());
    for (size_t i = 0; i < key.size(); ++i) {
        numbers[2 * i] = in[i] & 15;
        numbers[2 * i + 1] = in[i] >> 4;
    }
    numbers.resize(numbers.size() - (numbers.back() == kNoNibble));
}

}  // namespace permrank
