// The shapes that threats can have, and what can be said of one or two threats from their shapes.
#pragma once

#include <array>
#include <map>
#include <stdexcept>

#include "support/parallel.hpp"
#include "threats/shape.hpp"

namespace permrank {

// The endings of a basis's patterns, and how they lie in each other.
class Shapes {
public:
    explicit Shapes(const std::vector<Pattern>& basis) {
        // Patterns share their endings, as long as those have no shading but bonds.
        std::map<std::pair<std::vector<Entry>, Word>, std::uint16_t> known;
        for (const Pattern& pattern : basis) {
            std::uint16_t rest = 0;
            for (size_t from = pattern.size() + 1; from--;) {
                Shape shape(pattern, from);
                shape.rest = rest;
                rest = std::uint16_t(shapes_.size());
                if (!shape.is_shaded)
                    rest =
                        known.try_emplace({shape.pattern.entries, shape.pattern.bonds}, rest).first->second;
                if (rest == shapes_.size()) shapes_.push_back(std::move(shape));
            }
            roots_.push_back(rest);
            if (shapes_.size() > kMostShapes + 1) throw std::length_error("the basis has too many patterns");
        }
        count_ = shapes_.size();
        for (const Shape& small : shapes_) {
            for (const Shape& large : shapes_) {
                first_embedding_.push_back(Entry(embeddings_.size()));
                Embedding image{};
                if (small.size && !small.is_shaded)
                    embed(small.pattern, large.pattern, 0, 0, image, embeddings_.size() + kMostEmbeddings);
            }
            Watch::poll();
        }
        first_embedding_.push_back(Entry(embeddings_.size()));
    }

    size_t count() const { return count_; }
    const Shape& of(const Threat& threat) const { return shapes_[threat.shape]; }
    const std::vector<std::uint16_t>& roots() const { return roots_; }

    // Narrows the intervals by the order of the entries, which are at least `apart` slots apart.
    // False if one is empty.
    bool tighten(Threat& threat, Bound apart) const {
        const size_t last = of(threat).size - 1;
        for (size_t i = 1; i <= last; ++i)
            threat.low[i] = std::max(threat.low[i], Bound(threat.low[i - 1] + apart));
        bool possible = threat.low[last] < threat.high[last];
        for (size_t i = last; i--;) {
            threat.high[i] = std::min(threat.high[i], Bound(threat.high[i + 1] - apart));
            possible &= threat.low[i] < threat.high[i];
        }
        return possible;
    }

    bool can_begin_in(const Threat& threat, Bound slot) const {
        const size_t first = of(threat).first;
        return (threat.low[first] <= slot) & (slot < threat.high[first]);
    }

    // What is left of a threat once its first entry is placed above the slots before `under`, and
    // below those from `over` on.
    Threat after(const Threat& threat, Bound under, Bound over) const {
        const Shape& shape = of(threat);
        Threat rest{{}, {}, shape.rest};
        for (size_t i = 0; i < shape.first; ++i) {
            rest.low[i] = threat.low[i];
            rest.high[i] = std::min(threat.high[i], under);
        }
        for (size_t i = shape.first + 1; i < shape.size; ++i) {
            rest.low[i - 1] = std::max(threat.low[i], over);
            rest.high[i - 1] = threat.high[i];
        }
        return rest;
    }

    // Calls test(part) for each way in which a shape lies in a threat, until one returns true. A
    // threat of that shape that covers such a part covers the whole.
    template <class Test>
    bool any_part(size_t shape, const Threat& large, Test test) const {
        if (shape == large.shape) return test(large);
        const Entry* range = &first_embedding_[shape * count_ + large.shape];
        for (Entry at = range[0]; at < range[1]; ++at) {
            Threat part{{}, {}, std::uint16_t(shape)};
            for (size_t i = 0, size = shapes_[shape].size; i < size; ++i) {
                part.low[i] = large.low[embeddings_[at][i]];
                part.high[i] = large.high[embeddings_[at][i]];
            }
            if (test(part)) return true;
        }
        return false;
    }

    // Calls use(whole) with the widest threats of a shape that a threat covers.
    template <class Use>
    void each_whole(const Threat& small, size_t shape, Use use) const {
        if (shape == small.shape) return use(small);
        const Entry* range = &first_embedding_[small.shape * count_ + shape];
        for (Entry at = range[0]; at < range[1]; ++at) {
            Threat whole{{}, {}, std::uint16_t(shape)};
            std::fill_n(whole.high, kLongestPattern, kPastEverySlot);
            for (size_t i = 0, size = of(small).size; i < size; ++i) {
                whole.low[embeddings_[at][i]] = small.low[i];
                whole.high[embeddings_[at][i]] = small.high[i];
            }
            use(whole);
        }
    }

private:
    static constexpr size_t kMostShapes = 2048, kMostEmbeddings = 32;
    static constexpr Bound kPastEverySlot = 1 << 14;
    using Embedding = std::array<std::uint8_t, kLongestPattern>;  // From values to values.

    size_t count_;
    std::vector<Shape> shapes_;
    std::vector<std::uint16_t> roots_;
    std::vector<Entry> first_embedding_;
    std::vector<Embedding> embeddings_;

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
};

}  // namespace permrank
