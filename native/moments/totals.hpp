// Counts the members with one marked occurrence, or with two. It goes forwards, a level at a time. A cell is
// a state of a graph and its marks, and has the number of ways to reach it.
#pragma once

#include "frontier/key_sums.hpp"
#include "graph/graph.hpp"
#include "moments/marks.hpp"
#include "support/natural.hpp"
#include "support/parallel.hpp"

namespace permrank {

class MarkedPaths {
public:
    using Stages = std::vector<Entry>;  // One for each mark, in order.

    struct Ending {
        size_t length;
        Stages stages;
        Natural count;
    };

    std::vector<Ending> endings;
    size_t work = 0;

    // Each start has one mark or two. The memory comes from the graph's budget.
    MarkedPaths(const Graph& graph, const Marker& marker, const std::vector<Stages>& starts, Build& build)
        : graph_(graph), marker_(marker) {
        if (!graph.start(graph.n)) return;
        KeySums first(1, kShards, graph.budget);
        KeySums::Outbox outbox(first, 0);
        Key key;
        for (const Stages& stages : starts) {
            const Mark second = marker.first(stages.back());
            const Word one = 1;
            outbox.add(key_of(graph.start(graph.n), marker.first(stages.at(0)),
                              stages.size() > 1 ? &second : nullptr, key),
                       &one);
        }
        Level level = take(first, 0);
        for (size_t left = graph.n; left; --left) level = expand(level, left, build);
        work = build.work;
    }

private:
    static constexpr size_t kShards = 16, kOutboxBytes = 1 << 16, kThreadBytes = 1 << 15;
    static constexpr size_t kStepWork = 25, kTermWork = 50;

    // No cell has 2^40 terms, so a sum needs only so many bytes more than its longest term.
    static constexpr size_t kSpareBytes = 5;

    using Key = std::array<char, 16 + 8 * MarkStage::kTop>;

    struct Level {
        std::vector<Counted<char>> chunks;
        size_t width, used = 0, bytes = 0;  // A count has `width` bytes, of which it uses at most so many.
    };

    const Graph& graph_;
    const Marker& marker_;

    // Two marks have the same future in either order, so they are sorted.
    std::string_view key_of(Entry state, const Mark& first, const Mark* second, Key& key) const {
        char* start = key.data();
        put_number(state, start);
        char *const middle = marker_.write(first, start), *end = middle;
        if (second) {
            end = marker_.write(*second, middle);
            if (std::lexicographical_compare(middle, end, start, middle)) std::rotate(start, middle, end);
        }
        return {key.data(), size_t(end - key.data())};
    }

    // Calls use(state, marks, count) for each cell.
    template <class Use>
    void each_cell(const Counted<char>& records, size_t width, Use use) const {
        std::vector<Mark> marks;
        for (std::string_view chunk(records.data(), records.size()); !chunk.empty();) {
            const std::string_view key = take_record(chunk, width);
            const char *at = key.data(), *const end = at + key.size();
            const Entry state = Entry(take_number(at));
            for (marks.clear(); at < end;) marks.push_back(marker_.read(at));
            use(state, marks, end);
        }
    }

    // It also notes the cells that have no slot left.
    Level take(KeySums& sums, size_t length) {
        Level level{{}, sums.width};
        Pulse pulse;
        for (size_t shard = 0; shard < kShards; ++shard) {
            level.bytes += level.chunks.emplace_back(sums.take(shard)).size();
            each_cell(level.chunks.back(), level.width,
                      [&](Entry state, const auto& marks, const char* count) {
                          for (size_t i = level.used; i < level.width; ++i)
                              level.used = count[i] ? i + 1 : level.used;
                          pulse.beat(kStepWork);
                          if (graph_.moves(graph_.n - length, state).least) return;
                          std::vector<Word> words(level.width / 8 + 1);
                          std::memcpy(words.data(), count, level.width);
                          Ending& ending =
                              endings.emplace_back(Ending{length, {}, Natural(words.data(), words.size())});
                          for (const Mark& mark : marks) ending.stages.push_back(mark.stage);
                      });
        }
        return level;
    }

    Level expand(const Level& level, size_t left, Build& build) {
        KeySums next(level.used + kSpareBytes, kShards, graph_.budget);
        parallel_for(kShards, 1, level.bytes > kThreadBytes ? build.threads : 1, [&](size_t shard, size_t) {
            KeySums::Outbox outbox(next, kOutboxBytes);
            std::vector<Word> count(next.width / 8 + 1);
            std::vector<Mark> firsts, seconds;
            Key key;
            size_t untold = 0;
            each_cell(level.chunks[shard], level.width,
                      [&](Entry state, const auto& marks, const char* ways) {
                          std::memcpy(count.data(), ways, level.used);
                          graph_.each_step(left, state, [&](const Step& step, Entry target) {
                              const size_t room = step.slots_after() ? left - 1 : 0;
                              firsts.clear();
                              seconds.clear();
                              marker_.follow(marks[0], step, room, firsts);
                              if (marks.size() > 1) marker_.follow(marks[1], step, room, seconds);
                              for (const Mark& first : firsts) {
                                  if (marks.size() == 1)
                                      outbox.add(key_of(target, first, nullptr, key), count.data());
                                  for (const Mark& second : seconds)
                                      outbox.add(key_of(target, first, &second, key), count.data());
                              }
                              const size_t terms = firsts.size() * (marks.size() > 1 ? seconds.size() : 1);
                              untold += kStepWork * marks.size() + terms * (kTermWork + next.width / 2);
                          });
                          if (untold < 1 << 18) return;
                          build.spend(std::exchange(untold, 0));
                          Watch::poll();
                      });
            outbox.flush();
            build.spend(untold + 2000);
        });
        return take(next, graph_.n - left + 1);
    }
};

}  // namespace permrank
