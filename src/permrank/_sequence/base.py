"""What every ranked sequence offers, whether it holds permutations or Dyck words."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, overload

from permrank._patterns.row import Row, checked_row
from permrank._pickles import reduced
from permrank._planning.planner import Planner
from permrank._questions.orders import concrete_order
from permrank._sequence.span import Span
from permrank._support.arguments import at_least, check_batch, integer, most_rows, thread_count
from permrank._support.limits import LimitError
from permrank._support.messages import brief_number
from permrank._support.phrases import APPROXIMATE, Option

if TYPE_CHECKING:
    from numpy.random import Generator
    from typing_extensions import Self

    from permrank._sequence.arrays import Array
    from permrank._sequence.sampling import Batches, Wanted
    from permrank._sequence.weighted import WeightedSource

    Seed = SupportsIndex | Generator | None

Item = TypeVar("Item")


class RankedSequence(Sequence[Item]):
    """A lazy, immutable sequence that behaves like `range`."""

    _planner: Planner
    _weighted: WeightedSource | None = None
    _span: Span
    _whole: Hashable
    """Equal for sequences that are the same before any slicing, but for their order."""

    @abstractmethod
    def _to_item(self, row: Row) -> Item: ...

    @abstractmethod
    def _to_row(self, item: object) -> Row:
        """The row of a member of the class. Anything else raises ValueError or TypeError."""

    @abstractmethod
    def _to_items(self, rows: Array) -> Array:
        """A batch of rows as users see it."""

    @abstractmethod
    def _to_rows(self, items: object) -> Array | None:
        """A batch as rows of integers, or None if it must be read item by item."""

    @abstractmethod
    def _item_lists(self, *, backward: bool) -> Iterator[list[Item]]: ...

    @abstractmethod
    def _whole_repr(self) -> str:
        """The call that makes the sequence before any slicing."""

    @abstractmethod
    def _stored(self) -> dict[str, Any]:
        """The arguments of that call, for a pickle or a checkpoint."""

    @abstractmethod
    def _statistics(self) -> Mapping[str, str]:
        """The built-in statistics, each with the native one that measures it on a row."""

    @property
    def _item_bytes(self) -> int:
        return self._span.row_bytes

    @property
    def order(self) -> str:
        """The name of the order that ranks refer to. It is never "any".

        >>> Av("231").of_length(4).order
        'lex'
        """
        return concrete_order(self._planner)

    @property
    def n(self) -> int:
        """The length of each permutation, or half the length of each Dyck word.

        >>> Av("231").of_length(4).n
        4
        """
        return self._span.n

    @property
    def size(self) -> int:
        """The number of members. Unlike `len`, it can be of any size.

        >>> Av("231").of_length(40).size
        2622127042276492108820
        """
        return self._span.size

    def unrank(self, rank: SupportsIndex) -> Item:
        """The member at a position, from 0 to size − 1. Like `list(self)[rank]`.

        Any other rank raises IndexError.

        >>> Av("231").of_length(4).unrank(5)
        (2, 1, 3, 4)
        """
        return self._to_item(self._span.unrank(integer(rank, "a rank")))

    def rank(self, member: object) -> int:
        """The position of a member. Like `list(self).index(member)`.

        A non-member raises ValueError, which says where a pattern occurs.

        >>> Av("231").of_length(4).rank("2134")
        5
        """
        rank = self._span.rank(self._to_row(member))
        if rank is None:
            raise self._outside()
        return rank

    def successor(self, member: object) -> Item | None:
        """The member after this one, or None after the last.

        >>> Av("231").of_length(4).successor("2134")
        (2, 1, 4, 3)
        """
        return self._neighbour(member, forward=True)

    def predecessor(self, member: object) -> Item | None:
        """The member before this one, or None before the first.

        >>> Av("231").of_length(4).predecessor("2134")
        (1, 4, 3, 2)
        """
        return self._neighbour(member, forward=False)

    def random(self, seed: Seed = None) -> Item:
        """One uniformly random member: the first of `sample(1, seed=seed)`.

        >>> Av("231").of_length(7).random(seed=1)
        (2, 1, 4, 3, 7, 6, 5)
        """
        from permrank._sequence.sampling import Wanted, sample_batches

        try:
            rows = next(sample_batches(self._span, 1, None, seed, True, 1))
        except LimitError as error:
            raise self._advised(error, Wanted(1, None, 1), "sample(1, approximate=True)") from None
        return self._to_item(checked_row(rows[0]))

    def unrank_many(self, ranks: Iterable[SupportsIndex], *, threads: int | None = None) -> Array:
        """The members at these positions, as an array with one row for each.

        >>> Av("231").of_length(4).unrank_many([0, 5]).tolist()
        [[1, 2, 3, 4], [2, 1, 3, 4]]
        """
        from permrank._sequence.arrays import unrank_given

        threads = thread_count(threads)
        return self._to_items(unrank_given(self._span, ranks, self._item_bytes, threads))

    def rank_many(self, members: Iterable[Any], *, threads: int | None = None) -> Array:
        """The positions of these members: an array of uint64 if `size` fits, or else of int.

        >>> Av("231").of_length(4).rank_many(["2134", (4, 3, 2, 1)]).tolist()
        [5, 13]
        """
        from permrank._sequence.arrays import rank_rest, rank_rows

        threads = thread_count(threads)
        if isinstance(members, str | bytes) or not isinstance(members, Iterable):
            raise TypeError(f"members must be an array or a list, not {type(members).__name__}")
        rows = self._to_rows(members)
        if rows is None:
            return rank_rest(self._span, [], members, self.rank)
        known = rank_rows(self._span, rows, threads)
        return rank_rest(self._span, known, self._to_items(rows[len(known) :]), self.rank)

    def sample(
        self,
        k: int,
        seed: Seed = None,
        *,
        replace: bool = True,
        threads: int | None = None,
        weights: Mapping[str, Any] | None = None,
        approximate: bool = False,
    ) -> Array:
        """An array of k exactly uniform members, all different unless `replace`.

        An int seed gives the same members every time, and in every release unless the order is
        "any". An empty sequence raises IndexError.

        `weights` maps statistics or expressions to positive rationals. A member's chance is then
        exactly proportional to the product of their powers, and a seed repeats within a release.

        `approximate` allows Markov chains, which reach long members of any classical class. Their
        members are only nearly uniform and independent, and LimitError says if they disagree.
        Exact samples are still taken if they are about as quick. The order plays no part, and a
        seed repeats within a release.

        >>> Av("231").of_length(4).sample(10, seed=1, replace=False).shape
        (10, 4)
        >>> Av("231").of_length(30).sample(5, weights={"inversions": 0.9}).shape
        (5, 30)
        """
        from numpy import concatenate

        k = at_least(0, k, "k")
        check_batch(k, self._item_bytes, "draw several samples from one numpy Generator")
        options = {"replace": replace, "weights": weights, "approximate": approximate}
        pieces = list(self._sample_batches(k, None, threads=threads, seed=seed, **options))
        return pieces[0] if len(pieces) == 1 else concatenate([self.unrank_many([]), *pieces])

    def to_array(self, *, threads: int | None = None) -> Array:
        """Every member, in order, as one array.

        >>> Av("231").of_length(4).to_array().shape
        (14, 4)
        """
        from permrank._sequence.arrays import IN_PARTS, to_array

        threads = thread_count(threads)
        size = self._span.size_up_to(most_rows(self._item_bytes) + 1)
        check_batch(size, self._item_bytes, IN_PARTS)
        return self._to_items(to_array(self._span, size, threads))

    def batches(self, rows: int, *, threads: int | None = None) -> Iterator[Array]:
        """Every member, in order, as arrays of `rows` rows. The last may be shorter.

        >>> [len(batch) for batch in Av("231").of_length(4).batches(6)]
        [6, 6, 2]
        """
        from permrank._sequence.arrays import batches

        rows = at_least(1, rows, "rows")
        if rows > most_rows(self._item_bytes) or self._span.ranks is not None:
            rows = self._span.size_up_to(min(rows, most_rows(self._item_bytes) + 1))
        check_batch(rows, self._item_bytes, "ask for fewer rows")
        return map(self._to_items, batches(self._span, rows, thread_count(threads)))

    def explain(self) -> str:
        """Which method would count, rank and sample, at what cost, and how far the budget reaches.

        The text is for people, in no fixed format. It comes from short trials, and builds no table.

        >>> print(Av("231").of_length(9).explain())
        Av('231').of_length(9), within ...
        Count: formula: at once
        ...
        """
        from permrank._questions.explanation import explanation

        return explanation(self._planner)

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """Like `rank`, but as in a list only positions from `start` and before `stop` count.

        >>> Av("231").of_length(4).index("2134")
        5
        """
        try:
            rank = self.rank(value)
        except TypeError as error:
            raise ValueError(str(error)) from None
        if (start or stop is not None) and rank not in range(self.size)[start:stop]:
            raise self._outside()
        return rank

    def count(self, value: object) -> int:
        """How often a value occurs, as in a list: 1 or 0. The number of members is `size`.

        >>> Av("231").of_length(4).count("2341")
        0
        """
        return int(value in self)

    @overload
    def __getitem__(self, key: SupportsIndex) -> Item: ...

    @overload
    def __getitem__(self, key: slice) -> Self: ...

    def __getitem__(self, key: SupportsIndex | slice) -> Item | Self:
        span = self._span
        if isinstance(key, slice):
            return self._with_ranks(span.sliced(key))
        index = integer(key, "an index")
        member = span.member_at(index)
        if member is None:
            raise span.out_of_range(index, "index")
        return self._to_item(member)

    def __len__(self) -> int:
        size = self._span.size_up_to(sys.maxsize + 1)
        if size > sys.maxsize:
            raise OverflowError("the sequence is too long for len(); use its .size")
        return size

    def __bool__(self) -> bool:
        return self._span.size_up_to(1) > 0

    def __contains__(self, value: object) -> bool:
        try:
            row = self._to_row(value)
        except (TypeError, ValueError):
            return False
        return self._span.holds(row)

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(self._item_lists(backward=False))

    def __reversed__(self) -> Iterator[Item]:
        return chain.from_iterable(self._item_lists(backward=True))

    def __eq__(self, other: object) -> bool:
        """Equal sequences are the same ranks of the same class, length, order and notation."""
        if not isinstance(other, RankedSequence):
            return NotImplemented
        if self._whole != other._whole or self.order != other.order:
            return False
        ours, theirs = self._span, other._span
        if ours.ranks is None:
            ours, theirs = theirs, ours
        if ours.ranks is None or theirs.ranks is not None:
            return ours.ranks == theirs.ranks
        return ours.ranks == range(theirs.size_up_to(ours.size + 1))

    def __hash__(self) -> int:
        ranks = self._span.ranks
        return hash((self._whole, ranks[0] if ranks else 0))

    def __repr__(self) -> str:
        ranks = self._span.ranks
        if ranks is None:
            return self._whole_repr()
        stop = brief_number(ranks.stop) if ranks.stop >= 0 else ""
        step = f":{brief_number(ranks.step)}" if ranks.step != 1 else ""
        key = f"{brief_number(ranks.start)}:{stop}{step}" if ranks else "0:0"
        return f"{self._whole_repr()}[{key}]"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self._stored(), self._span.ranks)

    def _with_ranks(self, ranks: range | None) -> Self:
        """The same order at other ranks. The two share any table."""
        span, other = self._span, object.__new__(type(self))
        other.__dict__.update(
            self.__dict__, _span=Span(span.ranker, span.base, ranks), _weighted=None
        )
        return other

    def _sample_batches(
        self, k: int, rows: int | None, *, threads: object = None, **options: Any
    ) -> Batches:
        """The rows of `sample`, in batches. The options are those of `Wanted`."""
        from permrank._sequence.sampling import Wanted

        wanted = Wanted(at_least(0, k, "k"), rows, thread_count(threads), **options)
        if wanted.approximate:
            return self._drawn_approximately(wanted)
        try:
            return self._drawn(wanted)
        except LimitError as error:
            raise self._advised(error, wanted, APPROXIMATE) from None

    def _drawn_approximately(self, wanted: Wanted) -> Batches:
        """That is only a permission."""
        return self._drawn(wanted)

    def _advised(self, error: LimitError, wanted: Wanted, allowing: str | Option) -> LimitError:
        """A refusal of exact samples, which says if allowing approximate ones may help."""
        return error

    def _drawn(self, wanted: Wanted) -> Batches:
        from permrank._sequence.sampling import (
            Batches,
            entropy_of,
            sample_batches,
            weighted_batches,
        )

        k, rows, threads, seed, replace, weights, *_ = wanted
        if weights is not None and (source := self._weighted_source(weights, k, replace)):
            batches = weighted_batches(source, k, rows, entropy_of(seed), threads)
        else:
            batches = sample_batches(self._span, k, rows, seed, replace, threads)
        return Batches(map(self._to_items, batches), k)

    def _weighted_source(self, given: object, k: int, replace: bool) -> WeightedSource | None:
        """None if the weights make no difference. The last one is kept, with its table."""
        from permrank._notation.weights import read_weights
        from permrank._sequence.weighted import WeightedSource

        weights = read_weights(given, self._statistics(), self.n)
        if weights and not replace:
            raise ValueError(
                "a sample with weights is drawn with replacement, and cannot be distinct"
            )
        if not weights or not k:
            return None
        source = self._weighted
        if source is None or source.weights != weights:
            self._weighted = None  # Its table goes before the next is built.
            source = self._weighted = WeightedSource(self._planner, self._span, weights, k)
        source.expect(k)
        return source

    def _prompt_batches(self, rows: int) -> Iterator[Array]:
        """Like `batches`, but a batch is cut short sooner than wait for a slow search."""
        from permrank._sequence.arrays import prompt_batches

        return map(self._to_items, prompt_batches(self._span, rows, thread_count(None)))

    def _neighbour(self, member: object, *, forward: bool) -> Item | None:
        row = self._to_row(member)
        if not self._span.holds(row):
            raise self._outside()
        neighbour = self._span.neighbour(row, forward=forward)
        return None if neighbour is None else self._to_item(neighbour)

    def _outside(self) -> ValueError:
        return ValueError(f"it is in the class, but not in that part of {self!r}")
