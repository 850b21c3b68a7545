// Sums of statistics, and their remainders, on top of a product whose readers give the gains.
//
// A state has the running value of each sum. It is dropped once no later gains could meet a condition, and
// forgets a value once none could miss it.
#pragma once

#include "contract/automaton.hpp"
#include "readers/reader.hpp"
#include "support/bytes.hpp"

namespace permrank {

// A constant, plus multiples of some tracks' totals and of some earlier remainders. The caller sees to it
// that every partial sum is within kNoBound of 0.
struct Sum {
    using Number = std::int64_t;
    using Multiples = std::vector<std::pair<size_t, Number>>;  // Indices and coefficients.

    enum class Role {
        kRemainder,  // It is reduced by `modulus`, for later sums to use.
        kCondition,  // It must end from `least` to `most`, or if `is_negated` outside that.
        kTally,      // Its gains are wanted. It has no negative coefficient, and no constant.
    };

    Role role;
    Multiples tracks, remainders;
    Number constant = 0, modulus = 0, least = 0, most = 0;
    bool is_negated = false;
};

// A key is the product's, then a number for each sum, and last the size of those numbers.
class Sums : public Automaton {
public:
    Sums(std::unique_ptr<Automaton> product, std::vector<Sum> sums)
        : Automaton(product->code), product_(std::move(product)), sums_(std::move(sums)) {}

    std::unique_ptr<Cursor> cursor() override { return std::make_unique<SumsCursor>(*this); }
    bool has_tickets() const override { return product_->has_tickets(); }
    void open_level(size_t left) override { product_->open_level(left); }

private:
    using Number = Sum::Number;
    using Wide = __int128;
    using Role = Sum::Role;

    static constexpr Number kForgotten = INT64_MIN;
    // The first stands for gains with no bound, and no sum of some thousand of those reaches the second.
    static constexpr Wide kEndless = Wide{1} << 110, kBeyond = Wide{1} << 125;

    const std::unique_ptr<Automaton> product_;
    const std::vector<Sum> sums_;

    enum class Verdict { kOpen, kMet, kMissed };

    // Of a condition whose sum will end from `low` to `high`.
    static Verdict verdict_on(const Sum& sum, Wide low, Wide high) {
        const Wide least = sum.least > -Number(kNoBound) ? sum.least : -kBeyond;
        const Wide most = sum.most < Number(kNoBound) ? sum.most : kBeyond;
        const bool is_inside = least <= low && high <= most, is_outside = high < least || most < low;
        if (!is_inside && !is_outside) return Verdict::kOpen;
        return is_inside != sum.is_negated ? Verdict::kMet : Verdict::kMissed;
    }

    static Number reduced(Wide value, Number modulus) {
        const Number rest = Number(value % modulus);
        return rest < 0 ? rest + modulus : rest;
    }

    class SumsCursor : public Cursor {
    public:
        explicit SumsCursor(Sums& of)
            : Cursor(of.code),
              sums_(of.sums_),
              product_(of.product_->cursor()),
              before_(sums_.size()),
              after_(sums_.size()) {
            for (const Sum& sum : sums_)
                if (sum.role == Role::kTally) gains.push_back(0);
        }

        std::string_view start(size_t n) override {
            for (size_t i = 0; i < sums_.size(); ++i) after_[i] = sums_[i].constant;
            return n || finish() ? joined(product_->start(n)) : std::string_view();
        }

        void load(std::string_view key, size_t left) override {
            std::uint16_t size;
            std::memcpy(&size, key.data() + key.size() - sizeof size, sizeof size);
            key.remove_suffix(sizeof size + size);
            const char* at = key.data() + key.size();
            for (Number& value : before_) value = decoded(take_number(at));
            product_->load(key, left);
        }

        bool is_barred(Entry slot) const override { return product_->is_barred(slot); }

        std::string_view follow(const Step& step) override {
            const std::string_view target = product_->follow(step);
            was_cut |= product_->was_cut;
            if (target.empty()) return {};
            add_gains();
            return (step.slots_after() ? settle() : finish()) ? joined(target) : std::string_view();
        }

        size_t take_work() override { return std::exchange(work_, 0) + product_->take_work(); }

    private:
        static constexpr size_t kSumWork = 25;

        const std::vector<Sum>& sums_;
        const std::unique_ptr<Cursor> product_;
        std::vector<Number> before_, after_;
        std::string key_;
        size_t work_ = 0;

        static Word encoded(Number value) {
            return value == kForgotten ? 0 : value < 0 ? 2 * Word(-value) : 2 * Word(value) + 1;
        }

        static Number decoded(Word word) {
            return !word ? kForgotten : word % 2 ? word / 2 : -Number(word / 2);
        }

        void add_gains() {
            for (size_t i = 0, tallied = 0; i < sums_.size(); ++i) {
                const Sum& sum = sums_[i];
                Wide gain = 0;
                for (const auto& [track, times] : sum.tracks) gain += Wide(times) * product_->gains[track];
                if (sum.role == Role::kTally) {
                    gains[tallied++] = Word(gain);
                    after_[i] = kForgotten;
                } else if (sum.role == Role::kRemainder) {
                    after_[i] = reduced(before_[i] + gain, sum.modulus);
                } else {
                    after_[i] = before_[i] == kForgotten ? kForgotten : Number(before_[i] + gain);
                }
            }
            work_ += kSumWork * sums_.size();
        }

        // Before the last entry. False if a condition can no longer be met.
        bool settle() {
            for (size_t i = 0; i < sums_.size(); ++i) {
                if (sums_[i].role != Role::kCondition || after_[i] == kForgotten) continue;
                const Verdict verdict = foresee(i, true);
                if (verdict == Verdict::kOpen) continue;
                was_cut |= foresee(i, false) != verdict;
                if (verdict == Verdict::kMissed) return false;
                after_[i] = kForgotten;
            }
            return true;
        }

        // What is sure of a condition, with or without the bounds that rest on the entries left.
        Verdict foresee(size_t i, bool with_entries_left) const {
            Wide low = after_[i], high = after_[i];
            const auto add = [&](Number times, Word least, Word most) {
                const Wide near = Wide(times) * least;
                const Wide far = most < kNoBound ? Wide(times) * most : times < 0 ? -kEndless : kEndless;
                low += std::min(near, far);
                high += std::max(near, far);
            };
            for (const auto& [track, times] : sums_[i].tracks) {
                const Cursor::Future future = product_->futures[track];
                add(times, future.least, with_entries_left ? future.most : kNoBound);
            }
            for (const auto& [earlier, times] : sums_[i].remainders)
                add(times, 0, sums_[earlier].modulus - 1);
            return verdict_on(sums_[i], low, high);
        }

        // At the last entry the remainders are known. False if a condition is missed.
        bool finish() {
            for (size_t i = 0, tallied = 0; i < sums_.size(); ++i) {
                const Sum& sum = sums_[i];
                Wide rest = 0;
                for (const auto& [earlier, times] : sum.remainders) rest += Wide(times) * after_[earlier];
                if (sum.role == Role::kTally) {
                    gains[tallied++] += Word(rest);
                } else if (sum.role == Role::kRemainder) {
                    after_[i] = reduced(after_[i] + rest, sum.modulus);
                } else if (after_[i] != kForgotten) {
                    if (verdict_on(sum, after_[i] + rest, after_[i] + rest) != Verdict::kMet) return false;
                }
            }
            std::fill(after_.begin(), after_.end(), kForgotten);
            return true;
        }

        std::string_view joined(std::string_view product) {
            if (product.empty()) return {};
            const size_t room = product.size() + 10 * sums_.size() + sizeof(std::uint16_t);
            if (key_.size() < room) key_.resize(2 * room);
            char* const numbers = std::copy(product.begin(), product.end(), key_.data());
            char* out = numbers;
            for (const Number value : after_) put_number(encoded(value), out);
            const auto size = std::uint16_t(out - numbers);
            std::memcpy(out, &size, sizeof size);
            return {key_.data(), size_t(out + sizeof size - key_.data())};
        }
    };
};

}  // namespace permrank
