// Steps through a class by a depth-first search of the automaton. With no table of counts, it works
// out each move when it is first needed and remembers the dead ends. A table shows them at once.
#pragma once

#include <unordered_map>

#include "automaton/table.hpp"

namespace permrank {

class Explorer : public Stepper {
public:
    Explorer(const Rules& rules, const std::atomic<const Table*>& table, size_t length, size_t max_memory)
        : Stepper(length),
          rules_(rules),
          latest_table_(table),
          max_memory_(max_memory),
          member_(n),
          digits_(n),
          path_(n + 1),
          states_(n + 1) {
        forget();
    }

    bool start(Entry* perm, bool forward) override {
        tidy();
        return search(0, first_digit(0, forward), forward, perm);
    }

    bool step(Entry* perm, bool forward) override {
        if (!n) return false;
        tidy();
        if (!on_member_ || !std::equal(perm, perm + n, member_.begin())) move_to(perm);
        return search(n - 1, forward ? 1 : -1, forward, perm);
    }

    size_t tail_length() const override { return 7; }
    Word tail_key(const Entry*, const Entry*, size_t length) override {
        return table_ ? bit(62) | states_[n - length] : path_[n - length]->serial;
    }

private:
    struct Node {
        const std::string* key = nullptr;
        Word serial = 0;
        bool dead = false;
        std::vector<Node*> moves;  // Null until worked out.
    };

    static constexpr size_t kKeptMemory = 64 << 20;  // Between steps. One search may use max_memory_.

    const Rules& rules_;
    const std::atomic<const Table*>& latest_table_;
    const Table* table_ = nullptr;
    const size_t max_memory_;
    std::unordered_map<std::string, Node> nodes_;  // A key is m in two bytes, then the state.
    Node doomed_{nullptr, 0, true, {}};
    size_t memory_ = 0;
    Word serials_ = 0;

    // The current member, its Lehmer digits, and the state before each entry.
    std::vector<Entry> member_, digits_;
    std::vector<Node*> path_;
    std::vector<Entry> states_;  // In place of the path, once there is a table.
    bool on_member_ = false;

    Threats state_, next_;
    std::string packed_;
    Pulse pulse_;

    Node* intern(Threats& state, size_t m) {
        std::string key{char(m), char(m >> 8)};
        key += rules_.pack(state, m, packed_);
        auto& [stored, node] = *nodes_.try_emplace(std::move(key)).first;
        if (!node.key) {
            node = {&stored, ++serials_, false, std::vector<Node*>(m)};
            memory_ += 160 + stored.capacity() + m * sizeof(Node*);
        }
        return &node;
    }

    void forget() {
        nodes_.clear();
        memory_ = 0;
        rules_.start(n, state_);
        path_[0] = intern(state_, n);
    }

    void tidy() {
        if (memory_ <= kKeptMemory && table_ == latest_table_) return;
        forget();
        on_member_ = false;
        if ((table_ = latest_table_)) states_[0] = table_->start();
    }

    // Extends the path by a move. False if that is known to be a dead end.
    bool enter(size_t depth, size_t digit) {
        if (table_) return (states_[depth + 1] = table_->live_move(states_[depth], n - depth, digit)) != 0;
        return !(path_[depth + 1] = child(depth, digit))->dead;
    }

    Node* child(size_t depth, size_t digit) {
        Node*& move = path_[depth]->moves[digit];
        if (move) return move;
        pulse_.beat(16 * path_[depth]->key->size());
        rules_.unpack(std::string_view(*path_[depth]->key).substr(2), n - depth, state_);
        return move = rules_.place(state_, Bound(digit), next_) ? intern(next_, n - depth - 1) : &doomed_;
    }

    void retrace(size_t depth) {
        for (size_t i = 0; i < depth; ++i)
            if (!enter(i, digits_[i])) throw std::invalid_argument("not a member");
    }

    void move_to(const Entry* perm) {
        on_member_ = false;
        std::copy_n(perm, n, member_.begin());
        to_lehmer(perm, n, digits_.data());
        retrace(n);
        on_member_ = true;
    }

    std::ptrdiff_t first_digit(size_t depth, bool forward) const {
        return forward ? 0 : std::ptrdiff_t(n - depth) - 1;
    }

    // Finds the first member that keeps the digits before `depth`, and there has `digit` or one
    // further on; failing that, it backs up.
    bool search(size_t depth, std::ptrdiff_t digit, bool forward, Entry* perm) {
        size_t kept = depth;  // The states up to this depth have a known completion.
        const bool had_member = std::exchange(on_member_, false) && depth;
        for (size_t allowed = std::max(max_memory_, memory_); depth < n; pulse_.beat(8)) {
            if (digit < 0 || size_t(digit) >= n - depth) {
                if (!depth) return false;
                if (depth > kept) path_[depth]->dead = true;  // With a table, it never is.
                kept = std::min(kept, --depth);
                digit = std::ptrdiff_t(digits_[depth]) + (forward ? 1 : -1);
            } else if (memory_ > allowed) {
                forget();
                retrace(depth);
                allowed = max_memory_ + 2 * memory_;
            } else if (!enter(depth, digit)) {
                digit += forward ? 1 : -1;
            } else {
                digits_[depth] = Entry(digit);
                digit = first_digit(++depth, forward);
            }
        }
        if (!had_member) kept = 0, std::iota(member_.begin(), member_.end(), 0);
        std::sort(member_.begin() + kept, member_.end());
        for (auto at = member_.begin() + kept; at != member_.end(); ++at, ++kept)
            std::rotate(at, at + digits_[kept], at + digits_[kept] + 1);
        std::copy(member_.begin(), member_.end(), perm);
        return on_member_ = true;
    }
};

}  // namespace permrank
