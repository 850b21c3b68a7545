"""The stated limits. GMP aborts the process when memory runs out, so they are checked first."""

from permrank._support.phrases import Phrase, message_of

MAX_LENGTH = 10**8
"""The longest permutation that can be sampled, checked or stepped from."""

MAX_RANKED_LENGTH = 10**7
"""The longest permutation whose class can be counted, ranked or unranked."""

MAX_RANK_DIGITS = 70_000_000
"""The longest rank. The factorial of 10**7 has 65,657,060 digits."""

MAX_PATTERN_LENGTH = 16
"""The longest pattern in a basis."""

MAX_PATTERNS = 100_000
MAX_BASIS_TEXT = 2_000_000
"""The most patterns in a basis, and the most characters in its text."""

MAX_MERGES = 5_000_000
"""The most ways to merge a pattern of one basis with one of another, for a union."""

MAX_AUTOMATON_LENGTH = 2000
"""The longest permutation in a class that has no special method."""

MAX_BATCH_BYTES = 4 * 2**30
"""The largest array or list that one call returns."""

MAX_SWEPT_MEMBERS = 10**16
"""The most members whose built-in statistics are swept: years of work for a core."""

MAX_BOUND = 10**18
"""The greatest number in a condition or an expression."""

MAX_EXPRESSION_TEXT = 10_000
MAX_TERMS = 200
MAX_BRACKETS = 32
MAX_REMAINDERS = 8
"""The most characters and statistics in an expression, and how deeply its brackets and its
remainders may nest."""

MAX_WEIGHT_BITS = 10**7
"""The longest weight of a member, once fractions are cleared."""

MIN_SPARE_TERMS = 10
"""A guess is tested on at least so many terms that it was not made from."""

MAX_GUESSED_TERMS = 2000
MAX_GUESSED_BITS = 10**8
"""The most terms that a guess is made from, and the most bits in all of them."""

MAX_MARKED_FACTOR = 1000
"""The greatest number in an expression that a generating function marks."""

MAX_PREDICATE_LENGTH = 11
"""A basis is found from a function by calling it on every permutation up to this length."""

MAX_COUNT_WORK = 1e17
"""Of a count on disk or on a cluster: a few years of one core."""

MAX_FILTER_WORK = 2e12
"""The most work, about half an hour's for a core, in finding a part by testing every member."""

MAX_CHAIN_LENGTH = 2000
"""The longest member that a Markov chain draws. Its entries have 16 bits."""

MAX_CHAIN_WORK = 3.6e12
MAX_CHAIN_SWEEPS = 10_000
"""Markov chains that still disagree are given up after about an hour of one core, or once each
has made this many times n moves."""


class _Unstated(int):
    """It is told from an equal number that a caller states."""


DEFAULT_MAX_MEMORY: int = _Unstated(2 * 2**30)
"""The budget for a table of counts, unless a container allows less."""


class LimitError(Exception):
    """A request is past a stated limit or the memory budget. The message says what would fit.

    >>> Av("1324").of_length(10**4)
    Traceback (most recent call last):
        ...
    permrank.LimitError: Av(1324) has no special method, so its length is limited to 2,000...
    """

    __module__ = "permrank"


class _RankTooLong(LimitError, IndexError):
    """No sequence has a rank this long, so it is out of range as well."""

    # Tracebacks show the public name.
    __module__ = "permrank"
    __qualname__ = "LimitError"

    def __reduce__(self) -> tuple[object, ...]:
        return _rank_too_long, ()


_RankTooLong.__name__ = "LimitError"


def _rank_too_long() -> LimitError:
    return _RankTooLong(f"a rank has at most {MAX_RANK_DIGITS:,} digits")


def check_rank_length(rank: int) -> None:
    if rank.bit_length() > 10 * MAX_RANK_DIGITS // 3:
        raise _rank_too_long()


def check_ranked_length(n: int) -> None:
    if n > MAX_RANKED_LENGTH:
        raise refused(
            f"counts and ranks are limited to length {MAX_RANKED_LENGTH:,}",
            f"sampling, membership and stepping go up to {MAX_LENGTH:,}",
        )


class _Refusal(Phrase):
    cause: str


def refused(cause: str, *advice: str) -> LimitError:
    """Why a request is refused, and what to try instead. Empty advice is left out."""
    message = _Refusal(cause, *(Phrase("; ", each) for each in advice if each))
    message.cause = cause
    return LimitError(message)


def with_advice(error: LimitError, advice: str) -> LimitError:
    message = _Refusal(message_of(error), "; ", advice)
    message.cause = cause_of(error)
    return LimitError(message)


def cause_of(error: LimitError) -> str:
    """For a caller to whom its advice does not apply."""
    message = message_of(error)
    return message.cause if isinstance(message, _Refusal) else message
