// Factoring by table, for numbers whose odd part is at most a limit.
#pragma once

#include "runs/run.hpp"
#include "support/parallel.hpp"

namespace permrank {

class Primes {
public:
    explicit Primes(size_t limit) : odd_(limit / 2 + 1) {
        Pulse pulse;
        for (size_t number = 3; number <= limit; number += 2, pulse.beat()) {  // A linear sieve.
            Split& split = odd_[number / 2];
            if (!split.prime) {
                split = {Entry(primes_.size()), 0};
                primes_.push_back(Entry(number));
            }
            for (Entry i = 1; i <= split.prime && number * primes_[i] <= limit; ++i)
                odd_[number * primes_[i] / 2] = {i, Entry(number / 2)};
        }
    }

    size_t count() const { return primes_.size(); }
    Entry operator[](size_t index) const { return primes_[index]; }

    // Calls visit(index) for each odd prime factor of a positive number, with multiplicity.
    template <class Visit>
    void each_odd_factor(Word number, Visit visit) const {
        for (size_t at = number >> lowest_bit(number) >> 1; at; at = odd_[at].rest) visit(odd_[at].prime);
    }

    // The odd parts of c(low) / c(high) in lowest terms, from c(t-1) / c(t) = (t+1) / (4t-2).
    std::pair<Product, Product> catalan_ratio(size_t low, size_t high) {
        exponents_.resize(count());
        std::vector<Entry> touched;
        const auto add = [&](Word number, int sign) {
            each_odd_factor(number, [&](Entry prime) {
                if (!exponents_[prime]) touched.push_back(prime);
                exponents_[prime] += sign;
            });
        };
        Pulse pulse;
        for (size_t t = high; t > low; --t, pulse.beat(8)) {
            add(t + 1, 1);
            add(2 * t - 1, -1);
        }
        std::pair<Product, Product> ratio;
        for (const Entry prime : touched)
            for (int& exponent = exponents_[prime]; exponent; exponent -= exponent > 0 ? 1 : -1)
                (exponent > 0 ? ratio.first : ratio.second).multiply(primes_[prime]);
        return ratio;
    }

private:
    struct Split {
        Entry prime = 0, rest = 0;  // The least prime's index, and the cofactor's place in the table.
    };
    std::vector<Split> odd_;
    std::vector<Entry> primes_{2};
    std::vector<int> exponents_;  // All zero between calls.
};

// binom(n, k) from its prime factors. By Kummer's theorem, p divides it once for each carry when
// k and n-k are added in base p.
inline Product binomial(Entry n, Entry k) {
    Product product;
    std::vector<std::uint8_t> composite(n / 2 + 1);
    Pulse pulse;
    for (Entry p = 2; p <= n; p += 1 + p % 2, pulse.beat(4)) {
        if (p > 2 && composite[p / 2]) continue;
        for (Word multiple = Word(p) * p; p > 2 && multiple <= n; multiple += 2 * p)
            composite[multiple / 2] = 1;
        for (Entry sum = n, a = k, b = n - k; sum >= p;)
            if ((sum /= p) > (a /= p) + (b /= p)) product.multiply(p);
    }
    return product;
}

}  // namespace permrank
