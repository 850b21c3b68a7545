// The insertion automaton with a stack, for classical patterns.
//
// A node is a state in which some slots are marked as a caller's. It is an exit if one of those is
// unlocked, or if it is finished. It is a call if it can fuse locked slots: the fused state then runs
// to an exit, which is lifted and gone on from. Any other node makes plain moves.
#pragma once

#include <deque>
#include <unordered_map>

#include "automata/avoiders.hpp"
#include "automata/fusion.hpp"
#include "automata/stack_readers.hpp"

namespace permrank {

class Pushdown {
public:
    static constexpr Entry kNone = ~Entry{0};

    using Memories = StackReaders::Memories;

    // The runs from a node to one of its exits.
    struct Pair {
        Entry node, exit;
    };

    struct Node {
        enum Kind { kExit, kCall, kPlain } kind = kExit;
        StateSet::Ticket state;
        SlotSet marks;
        Memories memories;
        Fusion fusion;
        Entry callee = kNone;
        std::vector<Entry> next;             // After each move, or after each of the callee's pairs.
        std::vector<std::uint16_t> letters;  // Of the moves.
        std::vector<std::uint8_t> gains;     // Of the same, with a bit for each reader.
        std::vector<Entry> pairs;
        std::vector<Entry> heirs, callers;  // Those that have its exits, and those that lift them.
    };

    Pushdown(const Rules& rules, const StackReaders::Names& readers, size_t length, size_t max_memory,
             Build& build)
        : n(length),
          budget(max_memory),
          pairs(budget),
          states_(budget),
          live_(rules, states_),
          has_dead_ends_(rules.has_dead_ends),
          avoiders_(rules, kInsertionCode),
          cursor_(avoiders_.cursor()),
          fuser_(rules),
          readers_(readers) {
        if (!rules.is_classical) throw std::invalid_argument("locked slots need classical patterns");
        finished = node_of(live_.if_alive(cursor_->start(0)), {}, readers_.start());
        root = n ? node_of(live_.if_alive(cursor_->start(n)), {false}, readers_.start()) : finished;
        for (size_t opened = 0, spread = 0; opened < nodes.size() || spread < pairs.size();) {
            const size_t before = fuser_.work() + work_;
            if (opened < nodes.size()) {
                open(Entry(opened++));
            } else {
                spread_exit(Entry(spread++));
            }
            build.spend(cursor_->take_work() + live_.take_work() + fuser_.work() + work_ - before);
            pulse_.beat(1000);
        }
    }

    const size_t n;
    mutable Budget budget;
    std::deque<Node> nodes;
    Counted<Pair> pairs;
    Entry root, finished;

    // Whether no move and no call was left out for want of length, so that it serves every length.
    bool is_closed() const { return n && !was_cut_ && !cursor_->was_cut; }

    Entry pair_of(Entry node, Entry exit) const {
        const auto found = pair_numbers_.find(Word(node) << 32 | exit);
        return found == pair_numbers_.end() ? kNone : found->second;
    }

private:
    static constexpr size_t kNodeBytes = 400, kPairBytes = 48, kEdgeBytes = 16,
                            kMemoryBytes = 60;  // In plain containers.

    StateSet states_;
    LiveStates live_;
    const bool has_dead_ends_;
    Avoiders avoiders_;
    const std::unique_ptr<Cursor> cursor_;
    Fuser fuser_;
    const StackReaders readers_;
    std::unordered_map<std::string, Entry> node_numbers_;
    std::unordered_map<Word, Entry> pair_numbers_;
    std::unordered_map<StateSet::Ticket, SlotSet> locked_;
    size_t work_ = 0;
    bool was_cut_ = false;
    Pulse pulse_;

    // It takes k - 1 entries to open k slots, and k to fill them.
    bool is_too_wide(size_t slots) {
        was_cut_ |= 2 * slots > n + 1;
        return 2 * slots > n + 1;
    }

    Entry node_of(StateSet::Ticket state, const SlotSet& marks, const Memories& memories) {
        if (!state || is_too_wide(marks.size())) return kNone;
        std::string key = std::to_string(state) + ' ';
        for (const bool mark : marks) key += char(mark);
        for (const Numbers& memory : memories) (key += char(memory.size())) += bytes_of(memory);
        work_ += 200 + 5 * marks.size();
        const auto [at, is_new] = node_numbers_.try_emplace(std::move(key), Entry(nodes.size()));
        if (is_new) {
            budget.take(kNodeBytes + 2 * marks.size() + kMemoryBytes * memories.size());
            Node& node = nodes.emplace_back();
            node.state = state;
            node.marks = marks;
            node.memories = memories;
        }
        return at->second;
    }

    const SlotSet& locked_slots(StateSet::Ticket state) {
        const auto [at, is_new] = locked_.try_emplace(state);
        if (!is_new) return at->second;
        const Entry slots = Entry(slots_of(states_.key(state)));
        cursor_->load(states_.key(state), n);
        for (Entry slot = 0; slot < slots; ++slot) {
            const Step filling{insertion_letter(slot, false, false), slot, false, false, slots};
            const bool is_barred = cursor_->is_barred(slot);
            at->second.push_back(is_barred || (has_dead_ends_ && !live_.if_alive(cursor_->follow(filling))));
        }
        return at->second;
    }

    bool is_exit(StateSet::Ticket state, const SlotSet& marks) {
        const SlotSet& locked = locked_slots(state);
        for (size_t slot = 0; slot < marks.size(); ++slot)
            if (marks[slot] && !locked[slot]) return true;
        return marks.empty();
    }

    void open(Entry number) {
        Node& node = nodes[number];
        if (is_exit(node.state, node.marks)) return add_pair(number, number);
        const std::string key(states_.key(node.state));
        const std::vector<size_t> cuts = readers_.cuts(node.memories, node.marks.size());
        const StateSet::Ticket fused =
            live_.if_alive(fuser_.fuse(key, locked_slots(node.state), cuts, node.fusion));
        if (fused && !is_exit(fused, node.fusion.marks())) {
            budget.take(node.fusion.saved.size() * sizeof(Threat));
            node.kind = Node::kCall;
            const SlotSet marks = node.fusion.marks();
            Memories memories = node.memories;
            readers_.move_cuts(memories, node.marks.size(), marks.size(),
                               [&](size_t cut) { return node.fusion.fused_cut(cut); });
            node.callee = node_of(fused, marks, memories);
            nodes[node.callee].callers.push_back(number);
            lift_new_exits(number);
        } else {
            node.kind = Node::kPlain;
            node.fusion = {};
            make_moves(number);
        }
    }

    void make_moves(Entry number) {
        Node& node = nodes[number];
        const std::string key(states_.key(node.state));
        cursor_->each_move(key, (n + 1) / 2 + 1, [&](const Step& step, std::string_view target) {
            const StateSet::Ticket state = live_.if_alive(target);
            if (!state) return;
            SlotSet marks = node.marks;
            if (!step.below && !step.above) marks.erase(marks.begin() + step.slot);
            if (step.below && step.above) marks.insert(marks.begin() + step.slot, false);
            node.letters.push_back(std::uint16_t(step.letter));
            Memories memories = node.memories;
            node.gains.push_back(readers_.read(step, memories));
            go_on(number, node_of(state, marks, memories));
        });
    }

    void lift_new_exits(Entry caller) {
        Node& node = nodes[caller];
        const std::vector<Entry>& inner = nodes[node.callee].pairs;
        while (node.next.size() < inner.size()) {
            const Node& exit = nodes[pairs[inner[node.next.size()]].exit];
            SlotSet marks = exit.marks;
            const size_t hidden = node.marks.size() - nodes[node.callee].marks.size();
            Entry next = kNone;
            if (!is_too_wide(marks.size() + hidden)) {
                std::vector<Bound> bounds;
                const std::string_view key =
                    fuser_.lift(states_.key(exit.state), marks, node.fusion, node.marks, bounds);
                Memories memories = exit.memories;
                readers_.move_cuts(memories, exit.marks.size(), marks.size(),
                                   [&](size_t cut) { return bounds[cut]; });
                next = node_of(live_.if_alive(key), marks, memories);
            }
            go_on(caller, next);
        }
    }

    void go_on(Entry number, Entry next) {
        budget.take(kEdgeBytes);
        nodes[number].next.push_back(next);
        if (next == kNone) return;
        nodes[next].heirs.push_back(number);
        for (size_t i = 0; i < nodes[next].pairs.size(); ++i)
            add_pair(number, pairs[nodes[next].pairs[i]].exit);
    }

    void add_pair(Entry node, Entry exit) {
        work_ += 80;
        if (!pair_numbers_.try_emplace(Word(node) << 32 | exit, Entry(pairs.size())).second) return;
        budget.take(kPairBytes);
        nodes[node].pairs.push_back(Entry(pairs.size()));
        pairs.push_back({node, exit});
    }

    void spread_exit(Entry pair) {
        const auto [number, exit] = pairs[pair];
        const Node& node = nodes[number];
        for (const Entry heir : node.heirs) add_pair(heir, exit);
        for (const Entry caller : node.callers) lift_new_exits(caller);
    }
};

}  // namespace permrank
