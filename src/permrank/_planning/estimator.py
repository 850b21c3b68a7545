"""What a builder is expected to cost at a length, from trials at shorter ones.

A trial is a real build. Each is about twice the work of the one before, and a `Growth` is fitted to
each measure of their results. The constants were tuned on `benchmarks/regret.py`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Generic, NamedTuple

from permrank._native import OverBudget, Overrun
from permrank._planning.builder import Allowance, Builder, Built, Size
from permrank._planning.growth import Growth
from permrank._planning.offers import SLIGHT_WORK
from permrank._support.limits import LimitError
from permrank._support.phrases import message_of

FIXED_WORK = 50_000
"""What a trial costs beside its counted work: the calls from Python, and setting up."""

FIXED_BYTES = 32 << 10
"""What even the least sets of states take. The budget is not charged for it."""

_TINY_WORK = 2e6
"""What a first trial of the whole may take. A build that ends within it is slight work."""

_MOST_WORK_PER_BYTE = 1000
"""A graph takes far less work than this to fill a byte. So a trial that fails though it was allowed
this much for each byte of the budget is taken to have run out of memory."""

_TRIALS_FOR_A_FIT = 3
"""A `Growth` has three parameters."""


class Trial(NamedTuple):
    length: int
    size: Size


class _Setbacks(NamedTuple):
    """What the builds that failed have shown."""

    trial_work: float = 0
    """The next trial takes more than this."""
    whole_work: float = 0
    """The whole build is expected to take at least this."""
    is_too_large: bool = False
    """Whether the next trial does not fit in memory."""


class Estimator(Generic[Built]):
    """One for each builder and sequence. All the offers that rest on the builder share it."""

    def __init__(self, builder: Builder[Built], n: int, max_memory: int, threads: int) -> None:
        self.builder, self.n, self.threads = builder, n, threads
        self.max_memory = max_memory + FIXED_BYTES
        self.schedule = schedule = builder.schedule()
        self.trials: list[Trial] = []
        self.counted: list[Trial] = []
        """Builds for a user, not trials, whose size is known. A longer problem may learn from
        them."""
        self.obstacle: LimitError | None = None
        self.revision = 0
        """It goes up whenever the estimates change."""
        self._growths = {measure: Growth(schedule.origin) for measure in Size._fields}
        self._setbacks = _Setbacks()
        self._whole: tuple[Built, Size] | None = None
        self._may_be_tiny = n <= schedule.tiny_up_to
        self._next_length = schedule.origin + 4 + schedule.origin % schedule.stride

    @property
    def has_fit(self) -> bool:
        return len(self.trials) >= _TRIALS_FOR_A_FIT

    def learn_from(self, shorter: Estimator[Built]) -> None:
        """Take what the same builder has shown for a shorter problem, in place of the first
        trials."""
        for trial in (*shorter.trials, *shorter.counted):
            last = self.trials[-1].length if self.trials else 0
            if last < trial.length < self.n:
                self._record(trial)

    def expected(self, length: int, *, at_least: bool = False) -> Size:
        """With `at_least`, growth is taken to be polynomial from the last trial on."""
        if self._whole and length == self.n:
            return self._whole[1]
        size = Size(*(growth.at(length, at_least=at_least) for growth in self._growths.values()))
        setbacks = self._setbacks
        if setbacks.is_too_large and length >= self._next_length:
            size = size._replace(memory=math.inf)
        if self.obstacle or (not self.has_fit and self.next_trial() < math.inf):
            return size._replace(work=math.inf)
        work = size.work
        if length >= self._next_length and not setbacks.is_too_large:
            # If the next trial has overrun, the fit is too low from there on.
            work *= max(setbacks.trial_work / (self._foreseen_trial() + 1), 1)
        if length >= self.n:
            work = max(work, setbacks.whole_work)
        return size._replace(work=work + FIXED_WORK)

    def next_trial(self) -> float:
        """Its expected work, or infinity if there is nothing more to learn."""
        if self._may_be_tiny:
            return 0  # So that it comes before the trials that it may spare.
        setbacks = self._setbacks
        if self._whole or self.obstacle or setbacks.is_too_large or self._next_length >= self.n:
            return math.inf
        last = _trial_work(self.trials[-1].size) if self.trials else 0
        return max(self._foreseen_trial(), 2 * last, 2 * setbacks.trial_work) + FIXED_WORK

    def run_trial(self) -> float:
        """It gives the work to charge."""
        try:
            return self._try_whole() if self._may_be_tiny else self._try_next()
        except LimitError as error:  # Another image of the basis may be within the limits.
            self.obstacle = LimitError(
                message_of(error)
            )  # With no traceback, which would hold frames.
            return FIXED_WORK
        finally:
            self.revision += 1

    def build(self, lengths: range, allowance: Allowance) -> Built:
        if self._whole:
            return self._whole[0]
        with self.heeding_overrun(allowance.most_work):
            return self._quickest_builder().build(lengths, self.max_memory, allowance)

    @contextmanager
    def heeding_overrun(self, most_work: float) -> Iterator[None]:
        """If the whole build overruns in here, it is expected to take twice what it was allowed."""
        try:
            yield
        except Overrun:
            self._setbacks = self._setbacks._replace(whole_work=2 * most_work)
            self.revision += 1
            raise

    def _quickest_builder(self) -> Builder[Built]:
        if len(self.trials) > _TRIALS_FOR_A_FIT and (variant := self.builder.variant()):
            length, size = self.trials[-2]
            with suppress(OverBudget, Overrun):
                variant.build(_only(length), self.max_memory, Allowance(self.threads, size.work))
                return variant
        return self.builder

    def _try(self, length: int, most_work: float) -> tuple[Built, Size]:
        allowance = Allowance(self.threads, most_work)
        built = self.builder.build(_only(length), self.max_memory, allowance)
        return built, self.builder.measure(length, built, allowance)

    def _try_whole(self) -> float:
        self._may_be_tiny = False
        with suppress(OverBudget, Overrun):
            built, size = self._try(self.n, _TINY_WORK)
            self._whole = built, size._replace(work=1)  # It is done, but must not pass for free.
        return _TINY_WORK

    def _try_next(self) -> float:
        length, most_work = self._next_length, 4 * self.next_trial() + SLIGHT_WORK
        if length >= self.n:  # Another thread has just run the last one.
            return 0
        try:
            _, size = self._try(length, most_work)
        except (OverBudget, Overrun):
            # Which of the two comes first may depend on timing, so they count alike.
            is_too_large = most_work > _MOST_WORK_PER_BYTE * self.max_memory
            self._setbacks = self._setbacks._replace(
                trial_work=most_work, is_too_large=is_too_large
            )
            return most_work
        self._setbacks = self._setbacks._replace(trial_work=0)
        self._record(Trial(length, size))
        return _trial_work(size) + FIXED_WORK

    def _record(self, trial: Trial) -> None:
        self.trials.append(trial)
        for growth, value in zip(self._growths.values(), trial.size, strict=True):
            growth.add(trial.length, value)
        self._next_length = self._length_after(trial.length, _trial_work(trial.size))

    def _foreseen_trial(self, length: int | None = None) -> float:
        length = self._next_length if length is None else length
        return self._growths["work"].at(length) + self._growths["side_work"].at(length)

    def _length_after(self, last: int, last_work: float) -> int:
        """The next trial should be about twice the work, and at most 1.5 times the length."""
        length = last + (2 if last_work < 10 * FIXED_WORK else 1)
        while self.has_fit and length < 1.5 * last:
            if self._foreseen_trial(length) >= 1.8 * last_work:
                break
            length += 1 + last // 30
        return length + length % self.schedule.stride


def _only(length: int) -> range:
    return range(length, length + 1)


def _trial_work(size: Size) -> float:
    return size.work + size.side_work
