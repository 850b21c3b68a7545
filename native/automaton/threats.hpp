// The states of the prefix automaton. Number the m unused values 0 … m-1. A threat is the rest of
// a pattern whose beginning the prefix has matched, with an interval of unused values for each
// entry. A state is a set of threats, and it decides how the prefix can be completed.
#pragma once

#include <cstring>
#include <map>

#include "containment.hpp"

namespace permrank {

constexpr size_t kLongestAutomaton = 2000;

using Bound = std::int16_t;

// The intervals are low ≤ value < high, in the order of the pattern's values.
struct Threat {
    Bound low[kLongestPattern], high[kLongestPattern];
    Entry shape;
};

using Threats = std::vector<Threat>;

class Rules {
public:
    explicit Rules(const std::vector<Pattern>& basis) {
        std::map<std::pair<std::vector<Entry>, Word>, Entry> known;
        for (const Pattern& pattern : basis) {
            Entry rest = 0;
            for (size_t from = pattern.size(); from--;) {
                Pattern suffix{{pattern.entries.begin() + from, pattern.entries.end()},
                               pattern.bonds >> from};
                for (size_t i = 0; i < suffix.size(); ++i)
                    suffix.entries[i] =
                        Entry(std::count_if(pattern.entries.begin() + from, pattern.entries.end(),
                                            [&](Entry other) { return other < pattern.entries[from + i]; }));
                const auto [at, is_new] =
                    known.try_emplace({suffix.entries, suffix.bonds}, Entry(shapes_.size()));
                if (is_new)
                    shapes_.push_back({suffix, suffix.size(), suffix.entries[0], suffix.bonded(0), rest});
                rest = at->second;
            }
            roots_.push_back(rest);
        }
        if (shapes_.size() > kMostShapes) throw std::length_error("the basis has too many patterns");
        for (const Shape& small : shapes_)
            for (const Shape& large : shapes_) {
                first_embedding_.push_back(Entry(embeddings_.size()));
                Embedding places{};
                embed(small.pattern, large.pattern, 0, 0, places, embeddings_.size() + kMostEmbeddings);
                Watch::poll();
            }
        first_embedding_.push_back(Entry(embeddings_.size()));
    }

    // The state of the empty prefix.
    void start(size_t m, Threats& state) const {
        state.clear();
        for (const Entry root : roots_) {
            Threat threat{{}, {}, root};
            std::fill_n(threat.high, shapes_[root].size, Bound(m));
            if (tighten(threat)) add(threat, state);
        }
    }

    // The state after placing the unused value number `value`. False if that dooms the prefix.
    bool place(const Threats& state, Bound value, Threats& next) const {
        next.clear();
        for (const Threat& threat : state) {
            const Shape& shape = shapes_[threat.shape];
            if (value < threat.low[shape.first] || threat.high[shape.first] <= value) continue;
            if (shape.size == 1) return false;
            Threat rest{{}, {}, shape.rest};
            for (size_t i = 0; i < shape.first; ++i)
                rest.low[i] = threat.low[i], rest.high[i] = std::min(threat.high[i], value);
            for (size_t i = shape.first + 1; i < shape.size; ++i)
                rest.low[i - 1] = std::max(Bound(threat.low[i] - 1), value),
                             rest.high[i - 1] = threat.high[i] - 1;
            if (!tighten(rest)) continue;
            if (shape.size == 2 && !shapes_[shape.rest].pinned) return false;  // Its last entry must come.
            add(rest, next);
        }
        for (Threat threat : state) {
            if (shapes_[threat.shape].pinned) continue;
            for (size_t i = 0; i < kLongestPattern; ++i)
                threat.low[i] -= threat.low[i] > value, threat.high[i] -= threat.high[i] > value;
            if (tighten(threat)) add(threat, next);
        }
        return true;
    }

    // Appends the bytes of a state, which are the same in whatever order its threats come.
    void pack(Threats& state, size_t m, std::string& key) const {
        std::sort(state.begin(), state.end(), [](const Threat& a, const Threat& b) {
            return a.shape != b.shape ? a.shape < b.shape : std::memcmp(&a, &b, 2 * sizeof a.low) < 0;
        });
        const bool wide = is_wide(m);
        const auto put = [&](unsigned number) {
            key.push_back(char(number));
            if (wide) key.push_back(char(number >> 8));
        };
        for (const Threat& threat : state) {
            put(threat.shape);
            for (size_t i = 0; i < shapes_[threat.shape].size; ++i) put(threat.low[i]), put(threat.high[i]);
        }
    }

    void unpack(std::string_view key, size_t m, Threats& state) const {
        const bool wide = is_wide(m);
        size_t at = 0;
        const auto get = [&] {
            const unsigned low = std::uint8_t(key[at++]);
            return Bound(wide ? low | std::uint8_t(key[at++]) << 8 : low);
        };
        for (state.clear(); at < key.size();) {
            Threat& threat = state.emplace_back();
            threat.shape = get();
            for (size_t i = 0; i < shapes_[threat.shape].size; ++i)
                threat.low[i] = get(), threat.high[i] = get();
        }
    }

private:
    static constexpr size_t kMostShapes = 4096, kMostEmbeddings = 32;

    // The rest of some pattern. It is pinned if its first entry must come next.
    struct Shape {
        Pattern pattern;
        size_t size, first;
        bool pinned;
        Entry rest;
    };
    using Embedding = std::array<std::uint8_t, kLongestPattern>;  // From values to values.

    std::vector<Shape> shapes_;
    std::vector<Entry> roots_, first_embedding_;
    std::vector<Embedding> embeddings_;

    bool is_wide(size_t m) const { return m > 255 || shapes_.size() > 256; }

    // Lists occurrences of one shape in another that keep its adjacencies. To miss some is safe:
    // it only leaves a state larger.
    void embed(const Pattern& small, const Pattern& large, size_t depth, size_t from, Embedding& image,
               size_t most) {
        if (depth == small.size()) return embeddings_.push_back(image);
        for (size_t at = from; at + small.size() - depth <= large.size() && embeddings_.size() < most; ++at) {
            if (small.bonded(depth) && (at > from || !large.bonded(at))) return;
            bool fits = true;
            for (size_t i = 0; i < depth; ++i)
                fits &= (small.entries[i] < small.entries[depth]) ==
                        (image[small.entries[i]] < large.entries[at]);
            image[small.entries[depth]] = std::uint8_t(large.entries[at]);
            if (fits) embed(small, large, depth + 1, at + 1, image, most);
        }
    }

    // Narrows the intervals by the order of the entries. False if one is empty.
    bool tighten(Threat& threat) const {
        const size_t last = shapes_[threat.shape].size - 1;
        for (size_t i = 1; i <= last; ++i)
            threat.low[i] = std::max(threat.low[i], Bound(threat.low[i - 1] + 1));
        bool possible = threat.low[last] < threat.high[last];
        for (size_t i = last; i--;) {
            threat.high[i] = std::min(threat.high[i], Bound(threat.high[i + 1] - 1));
            possible &= threat.low[i] < threat.high[i];
        }
        return possible;
    }

    // Whether every way to complete `large` also completes `small`.
    bool covers(const Threat& small, const Threat& large) const {
        const Entry* range = &first_embedding_[small.shape * shapes_.size() + large.shape];
        const size_t size = shapes_[small.shape].size;
        for (Entry at = range[0]; at < range[1]; ++at) {
            const Embedding& image = embeddings_[at];
            size_t i = 0;
            while (i < size && small.low[i] <= large.low[image[i]] && large.high[image[i]] <= small.high[i])
                ++i;
            if (i == size) return true;
        }
        return false;
    }

    void add(const Threat& threat, Threats& state) const {
        for (const Threat& other : state)
            if (covers(other, threat)) return;
        state.erase(std::remove_if(state.begin(), state.end(),
                                   [&](const Threat& other) { return covers(threat, other); }),
                    state.end());
        state.push_back(threat);
    }
};

}  // namespace permrank
