"""An automaton for one basis, and what building it at small lengths has shown of its cost."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, ClassVar, NamedTuple, TypeVar

from permrank._methods.automata.growth import Growth
from permrank._methods.automata.images import Image, images_of, rules_of
from permrank._native import OverBudget, Overrun, Rules
from permrank._patterns.symmetry import Symmetry
from permrank._planning.offers import Cost
from permrank._planning.plan import SLIGHT_WORK
from permrank._planning.problem import Problem
from permrank._support.arguments import thread_count, usable_cores
from permrank._support.concurrency import cached_property
from permrank._support.limits import MAX_AUTOMATON_LENGTH, LimitError

Kind = TypeVar("Kind", bound="Automaton")

FIXED_WORK = 50_000
"""What a trial costs beside its moves."""

FIXED_BYTES = 32 << 10
"""What even the least sets of states take. The budget is not charged for it."""

_OUTRIGHT_WORK = 2e6

_MOST_WORK_PER_BYTE = 1000
"""A trial that fails with this much work allowed has run out of memory."""


class Size(NamedTuple):
    """The measures of a graph, each of which grows in its own way."""

    work: float
    memory: float
    cells: float
    """The counts in a table over it."""
    additions: float
    products: float = 0
    members: float = 0


class Terms(NamedTuple):
    """For a native build, which raises Overrun once its counted work is too much."""

    threads: int
    most_work: float = math.inf
    report: Callable[[int], object] = lambda work: None


class Automaton(ABC):
    """A subclass is the one declaration of an automaton, for every service."""

    name: ClassVar[str]
    single_slots = False
    """Whether a slot is one unused value, or a run of them."""
    planes = False
    """Whether its threats are bits, and not intervals."""
    longest = MAX_AUTOMATON_LENGTH
    stride = 1
    """Trials keep to multiples of this, if lengths between would spoil the fit."""
    outright = -1
    """Up to this length most graphs are tiny, so the first trial is of the whole."""

    def __init__(self, image: Image, n: int, max_memory: int) -> None:
        self.image, self.n, self.max_memory = image, n, max_memory + FIXED_BYTES
        self.threads = usable_cores()
        self.origin = min((len(pattern.entries) for pattern in image.basis), default=2) - 2
        self.tried: list[tuple[int, Size]] = []
        self._growths = [Growth(self.origin) for _ in Size._fields]
        self._whole: tuple[Any, Size] | None = None
        self._next_length = self.origin + 4 + self.origin % self.stride
        self._may_be_tiny = n <= self.outright
        self._least_trial = self._least_work = 0.0  # What a trial and a build have overrun.
        self._is_too_large = False
        self._expected: dict[tuple[int, bool], Size] = {}

    @abstractmethod
    def make_graph(self, rules: Rules, length: int, every_length: bool, terms: Terms) -> Any: ...

    @abstractmethod
    def make_table(self, graph: Any, for_ranks: bool, terms: Terms) -> Any: ...

    @abstractmethod
    def measure(self, length: int, graph: Any) -> Size: ...

    @abstractmethod
    def cost(self, length: int, size: Size, for_ranks: bool) -> Cost:
        """Of a graph of this size, and its table."""

    @classmethod
    def serves(cls, problem: Problem) -> bool:
        return True

    @classmethod
    def on_images(
        cls: type[Kind], problem: Problem, symmetries: Iterable[Symmetry]
    ) -> Iterator[tuple[Kind, Symmetry]]:
        """The offers for one sequence share each automaton, and so its trials."""
        symmetries = symmetries if cls.serves(problem) else ()
        for image, symmetry in images_of(problem, symmetries, single_slots=cls.single_slots):
            if (key := (cls, image.key)) not in problem.notes:
                problem.notes[key] = cls(image, problem.n, problem.max_memory)
                problem.notes[key].threads = thread_count(problem.means.threads)
            yield problem.notes[key], symmetry

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.image.basis, foresight=True)

    def expected(self, length: int, *, at_least: bool = False) -> Size:
        """Its work is not known before three trials."""
        if self._whole and length == self.n:
            return self._whole[1]
        known = self._expected
        if (size := known.get((length, at_least))) is None:
            size = Size(*(growth.at(length, at_least=at_least) for growth in self._growths))
            work = math.inf
            if len(self.tried) >= 3 or self.next_trial() == math.inf:
                surprise = self._least_trial / (self._growths[0].at(self._next_length) + 1)
                work = max(size.work * max(surprise, 1), self._least_work) + FIXED_WORK
            is_too_large = self._is_too_large and length >= self._next_length
            size = size._replace(work=work, memory=math.inf if is_too_large else size.memory)
            if length == self.n:
                known[length, at_least] = size
        return size

    def next_trial(self) -> float:
        if self._may_be_tiny:
            return 0  # So that it comes before the trials that it may spare.
        length = self._next_length
        if self._is_too_large or self._whole or length >= self.n or self._least_work == math.inf:
            return math.inf
        last_work = self.tried[-1][1].work if self.tried else 0
        return max(self._growths[0].at(length), 2 * last_work, 2 * self._least_trial) + FIXED_WORK

    def run_trial(self) -> float:
        try:
            return self._try_whole() if self._may_be_tiny else self._try_next()
        except LimitError:  # Another image of the basis may have fewer suffixes.
            self._least_work = math.inf
            return 0
        finally:
            self._expected = {}

    def build_graph(self, every_length: bool, terms: Terms) -> Any:
        """Foresight slows every move, so it stays only if a trial without it is more work."""
        if self._whole:
            return self._whole[0]
        rules = self.rules
        if len(self.tried) > 3 and self.image.basis and not self.planes:
            plain = rules_of(self.image.basis, foresight=False)
            length, size = self.tried[-2]
            with suppress(OverBudget, Overrun):
                self._try(plain, length, size.work)
                rules = plain
        with self.heeding_overrun(terms.most_work):
            return self.make_graph(rules, self.n, every_length, terms)

    @contextmanager
    def heeding_overrun(self, most_work: float) -> Iterator[None]:
        try:
            yield
        except Overrun:
            self._least_work, self._expected = 2 * most_work, {}
            raise

    def _try(self, rules: Rules, length: int, allowed: float) -> Any:
        return self.make_graph(rules, length, False, Terms(self.threads, allowed))

    def _try_whole(self) -> float:
        self._may_be_tiny = False
        with suppress(OverBudget, Overrun):
            graph = self._try(self.rules, self.n, _OUTRIGHT_WORK)
            self._whole = graph, self.measure(self.n, graph)._replace(work=1)
        return _OUTRIGHT_WORK

    def _try_next(self) -> float:
        length, allowed = self._next_length, 4 * self.next_trial() + SLIGHT_WORK
        if length >= self.n:  # Another thread has just run the last one.
            return 0
        try:
            graph = self._try(self.rules, length, allowed)
        except (OverBudget, Overrun):
            # Which of the two comes first may depend on timing, so they count alike.
            self._least_trial = allowed
            self._is_too_large = allowed > _MOST_WORK_PER_BYTE * self.max_memory
            return allowed
        self._least_trial = 0
        size = self.measure(length, graph)
        self.tried.append((length, size))
        for growth, value in zip(self._growths, size, strict=True):
            growth.add(length, value)
        self._next_length = self._length_after_last()
        return size.work + FIXED_WORK

    def _length_after_last(self) -> int:
        """Each trial is about twice the work of the one before."""
        last, size = self.tried[-1]
        length = last + (2 if size.work < 10 * FIXED_WORK else 1)
        while length < 1.5 * last and len(self.tried) > 2:
            if self._growths[0].at(length) >= 1.8 * size.work:
                break
            length += 1 + last // 30
        return length + length % self.stride
