// One level of a count that goes forwards and needs no graph: for each state, the prefixes that reach it. It
// is made from chunks of the level before, which may have come from memory, a file or another machine.
#pragma once

#include "contract/automaton.hpp"
#include "frontier/key_sums.hpp"
#include "support/natural.hpp"
#include "support/parallel.hpp"

namespace permrank {

// The level of the empty prefix, whose count has one byte.
inline std::string first_chunk(Automaton& automaton, size_t n) {
    const std::string key(automaton.cursor()->start(n));
    char head[10], *end = head;
    put_number(key.size(), end);
    return key.empty() ? key : std::string(head, end) + key + '\1';
}

class Frontier {
    Budget budget_;
    size_t full_;
    std::mutex lock_;

public:
    // If it `may_stop`, it leaves the rest of its input once it is full. Otherwise that raises OverBudget.
    Frontier(size_t width, size_t shards, size_t max_memory, bool may_stop)
        : budget_(may_stop ? ~size_t{0} : max_memory),
          full_(max_memory),
          sums(width, std::max<size_t>(shards, 1), budget_),
          members(width / 8 + 1) {}

    KeySums sums;
    std::vector<Word> members;  // The prefixes that have no slot left.
    size_t work = 0;

    bool is_full() const { return budget_.used() > full_; }

    // Memory that the level before has given up. It is for one that may not stop.
    void allow(size_t bytes) {
        budget_.raise(bytes);
        full_ += bytes;
    }

    // Adds the targets of the states in some chunks, whose counts have `width` bytes.
    void expand(Automaton& automaton, std::vector<std::string_view>& chunks, size_t width, size_t left,
                Build& build) {
        consume(chunks, width, build, [&](KeySums::Outbox& outbox) {
            return [&, cursor = automaton.cursor()](std::string_view key, const Word* count) {
                size_t moving = 0;
                cursor->each_move(key, left, [&](const Step& step, std::string_view target) {
                    moving += kTermWork + target.size() / 2 + sums.width / 2;
                    if (step.slots_after()) return outbox.add(target, count);
                    const std::lock_guard guard(lock_);
                    add_words(members.data(), count, members.size());
                });
                return moving + cursor->take_work();
            };
        });
    }

    // Adds chunks of this level.
    void add(std::vector<std::string_view>& chunks, Build& build) {
        consume(chunks, sums.width, build, [](KeySums::Outbox& outbox) {
            return [&](std::string_view key, const Word* count) {
                outbox.add(key, count);
                return kTermWork + key.size() / 2;
            };
        });
    }

private:
    static constexpr size_t kTermWork = 40, kOutboxBytes = 1 << 19, kUntoldWork = 1 << 18;

    // On each thread, make_user(outbox) gives what uses a key and its count, and returns its work.
    template <class MakeUser>
    void consume(std::vector<std::string_view>& chunks, size_t width, Build& build, MakeUser make_user) {
        if (width > sums.width) throw std::invalid_argument("counts cannot shrink");
        std::atomic<size_t> next{0};
        const size_t threads = std::min(build.threads, chunks.size());
        build.work = work;
        parallel_for(threads, 1, threads, [&](size_t, size_t) {
            KeySums::Outbox outbox(sums, std::min(kOutboxBytes, full_ / 8 / threads));
            const auto use = make_user(outbox);
            std::vector<Word> count(members.size());
            size_t untold = 0;
            for (size_t index; (index = next++) < chunks.size();) {
                std::string_view chunk = chunks[index];
                while (!chunk.empty() && !is_full()) {
                    const std::string_view key = take_record(chunk, width);
                    std::memcpy(count.data(), key.data() + key.size(), width);
                    if ((untold += use(key, count.data())) < kUntoldWork) continue;
                    build.spend(std::exchange(untold, 0));
                    Watch::poll();
                }
                chunks[index] = chunk;
            }
            outbox.flush();
            build.spend(untold);
        });
        work = build.work;
    }
};

}  // namespace permrank
