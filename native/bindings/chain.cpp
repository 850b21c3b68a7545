// Markov chains that run side by side.
#include "chain/chain.hpp"

#include <nanobind/stl/function.h>

#include "bindings/python.hpp"

namespace permrank {
namespace {

using Roles = std::vector<const Role*>;

// Each chain has its own random stream, so the threads make no difference.
struct Chains {
    std::vector<Walker::Member> members;
    std::vector<Random> streams;

    Chains(const Entropy& entropy, size_t count) : members(count) {
        for (size_t i = 0; i < count; ++i) streams.emplace_back(entropy, i);
    }

    // Calls work(walker, chain) for each, and gives their probes. One with too many raises Overrun.
    template <class Work>
    size_t each(const Roles& roles, size_t most_probes, size_t threads, Work work) {
        std::atomic<size_t> probes{0};
        without_gil(kUnknownCost, [&] {
            parallel_for(members.size(), 1, threads, [&](size_t chain, size_t) {
                Walker walker(roles, most_probes);
                fastest([&] { work(walker, chain); });
                probes += walker.probes();
            });
        });
        return probes;
    }
};

struct GivenChance {
    std::function<Word(Word)> below;
};

}  // namespace

void bind_chain(nb::module_& module) {
    nb::class_<SearchStep>(module, "SearchStep")
        .def(nb::init<int, int, int, int, int, int, int, bool, bool, bool>());
    nb::class_<Role>(module, "Role").def(nb::init<std::vector<SearchStep>>());

    nb::class_<Chains>(module, "Chains")
        .def(nb::init<const Entropy&, size_t>())
        .def("lengths",
             [](const Chains& chains) {
                 std::vector<size_t> lengths;
                 for (const Walker::Member& member : chains.members) lengths.push_back(member.size());
                 return lengths;
             })
        .def("grow",
             [](Chains& chains, const Roles& roles, size_t n, size_t tries, size_t most_probes,
                size_t threads) {
                 return chains.each(roles, most_probes, threads, [&](Walker& walker, size_t chain) {
                     walker.grow(chains.members[chain], n, tries, chains.streams[chain]);
                 });
             })
        .def("run",  // It fills rounds of a row for each chain, with so many moves before each.
             [](Chains& chains, const Roles& roles, nb::handle rows, size_t moves, size_t most_probes,
                size_t threads) {
                 const Buffer to(rows, Buffer::kWrite);
                 auto* const out = to.items<Index::Value>(0);
                 const size_t n = to.columns(), count = chains.members.size();
                 for (const Walker::Member& member : chains.members)
                     if (!n || member.size() != n || to.rows() % count)
                         throw nb::value_error("the rows do not suit");
                 return chains.each(roles, most_probes, threads, [&](Walker& walker, size_t chain) {
                     Walker::Member member = chains.members[chain];  // Threads share no line of the cache.
                     Random random = chains.streams[chain];
                     for (size_t row = chain; row < to.rows(); row += count) {
                         for (size_t done = 0; done < moves; ++done) walker.move(member, random);
                         std::copy(member.begin(), member.end(), out + row * n);
                     }
                     chains.members[chain] = member;
                     chains.streams[chain] = random;
                 });
             })
        .def("extensions",  // The probes, and for each chain the open gaps of some values. No chain changes.
             [](Chains& chains, const Roles& roles, const Entropy& entropy, size_t values, size_t most_probes,
                size_t threads) {
                 std::vector<size_t> gaps(chains.members.size());
                 const size_t probes =
                     chains.each(roles, most_probes, threads, [&](Walker& walker, size_t chain) {
                         Random random(entropy, chain);
                         gaps[chain] = walker.extensions(chains.members[chain], values, random);
                     });
                 return std::pair(probes, gaps);
             });

    // For checking the balance: `below` makes each choice.
    module.def("chain_move", [](const Roles& roles, Walker::Member member, std::function<Word(Word)> below) {
        GivenChance chance{std::move(below)};
        Walker(roles, kUnknownCost).move(member, chance);
        return member;
    });
}

}  // namespace permrank
