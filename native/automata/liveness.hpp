// Whether a state can be finished with one entry in each slot.
#pragma once

#include <utility>
#include <vector>

#include "support/words.hpp"

namespace permrank {

enum class Verdict : std::uint8_t { kUnknown, kAlive, kDead };

// A depth-first search that leaves a verdict on every state that it meets. `Space` has:
//   Node, a handle on a state;
//   verdict(node) and decide(node, verdict), where a state with no slot is alive;
//   next_filling(node, tried), the state after the first legal filling of a slot from number `tried`
//     on, which it moves past that slot; or a null node;
//   without_last_tried(node, tried), the state with that slot removed, or a null node if members are
//     not closed under deletion.
template <class Space>
class Liveness {
public:
    using Node = typename Space::Node;

    struct Frame {
        Node node;
        size_t tried = 0, failures = 0;
        bool awaits_removal = false;
    };

    const std::vector<Frame>& open_frames() const { return stack_; }

    bool is_alive(Space& space, Node root) {
        stack_.clear();
        Verdict last = open(space, root);  // Of the state that the top frame last asked about.
        while (!stack_.empty()) {
            Frame& frame = stack_.back();
            const bool was_removal = std::exchange(frame.awaits_removal, false);
            if (last == (was_removal ? Verdict::kDead : Verdict::kAlive)) {
                close(space, last);
                continue;
            }
            // What cannot be finished without a slot cannot be finished with it. Asking that after
            // the first failure spares a search through every order of the harmless slots.
            if (last == Verdict::kDead && frame.failures++ == 0) {
                if (const Node smaller = space.without_last_tried(frame.node, frame.tried)) {
                    frame.awaits_removal = true;
                    last = open(space, smaller);
                    continue;
                }
            }
            if (const Node next = space.next_filling(frame.node, frame.tried)) {
                last = open(space, next);
            } else {
                last = Verdict::kDead;
                close(space, last);
            }
        }
        return last == Verdict::kAlive;
    }

private:
    std::vector<Frame> stack_;

    Verdict open(Space& space, Node node) {
        const Verdict known = space.verdict(node);
        if (known == Verdict::kUnknown) stack_.push_back({node});
        return known;
    }

    void close(Space& space, Verdict verdict) {
        space.decide(stack_.back().node, verdict);
        stack_.pop_back();
    }
};

}  // namespace permrank
