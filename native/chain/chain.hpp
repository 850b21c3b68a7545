// A Markov chain on the members of a classical class that have one length.
#pragma once

#include "chain/row_search.hpp"
#include "support/random.hpp"

namespace permrank {

// It moves members, one at a time. `Chance` has the `below` of `Random`.
class Walker {
public:
    using Member = std::vector<Index::Value>;

    Walker(const std::vector<const Role*>& roles, size_t most_probes) : search_(roles, most_probes) {}

    size_t probes() const { return search_.probes(); }

    // An entry is deleted, and a new value is picked. The old value has m open gaps, and the new one m′.
    // The new one is taken with the chance min(1, m′/m), and its gap is uniform. So two members that
    // differ in one entry go to each other with the same chance, and the uniform distribution stays.
    template <class Chance>
    void move(Member& member, Chance& chance) {
        const size_t n = member.size();
        const int old_value = erase(member, chance.below(n)), new_value = int(chance.below(n));
        search_.set(member);
        search_.find(old_value, old_gaps_);
        search_.find(new_value, new_gaps_);
        const bool is_taken = chance.below(old_gaps_.size()) < new_gaps_.size();
        const Gaps& gaps = is_taken ? new_gaps_ : old_gaps_;
        insert(member, gaps[chance.below(gaps.size())], is_taken ? new_value : old_value);
    }

    // Random insertions, up to length n or the end of its tries. At a dead end it deletes some entries.
    void grow(Member& member, size_t n, size_t tries, Random& random) {
        for (size_t failures = 0; member.size() < n && tries--;) {
            const int value = int(random.below(member.size() + 1));
            search_.set(member);
            search_.find(value, new_gaps_);
            if (new_gaps_.size()) {
                insert(member, new_gaps_[random.below(new_gaps_.size())], value);
                failures = 0;
            } else if (++failures > 3 * member.size() && !member.empty()) {  // Most values have been tried.
                const size_t most = random.below(member.size()) + 1;
                for (size_t count = random.below(most) + 1; count--;)
                    erase(member, random.below(member.size()));
                failures = 0;
            }
        }
    }

    // The open gaps of so many random values, in all.
    size_t extensions(const Member& member, size_t values, Random& random) {
        search_.set(member);
        size_t total = 0;
        while (values--) {
            search_.find(int(random.below(member.size() + 1)), new_gaps_);
            total += new_gaps_.size();
        }
        return total;
    }

private:
    RowSearch search_;
    Gaps old_gaps_, new_gaps_;

    static int erase(Member& member, size_t position) {
        const Index::Value gone = member[position];
        member.erase(member.begin() + position);
        for (Index::Value& value : member) value -= value > gone;
        return gone;
    }

    static void insert(Member& member, int gap, int value) {
        const Index::Value added = Index::Value(value);
        for (Index::Value& other : member) other += other >= added;
        member.insert(member.begin() + gap, added);
    }
};

}  // namespace permrank
