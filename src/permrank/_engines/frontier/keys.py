"""Whether a level that was made elsewhere, or earlier, has keys that mean what ours do."""

from __future__ import annotations

import hashlib
import zlib
from functools import lru_cache

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.frontier.levels import FrontierSpec
from permrank._patterns.pattern import spell_basis
from permrank._statistics.conditions import Condition

_VERSION = 1
"""Raise it for a change to the records of a level, or to keys that the sample would seldom hold."""

_FIRST_BUILD = "c8fb0d1adafa141451b4e0594373f2d93e3e577d1e67fee1207c64bc784c049a"
"""Release a1d01cc wrote this digest of its source where the signature now is. Its keys still mean
what ours do, and a test fails whenever our moves change."""

_NAMES_IN_KEYS = {
    "prefix automaton": "True False",
    "insertion automaton": "False False",
    "bit planes": "False True",
}
"""By their ids. Stored levels name these automata so."""

_DIRECTION_IDS = (("rightwards", "leftwards"), ("upwards", "downwards"))

_SHORT_LENGTH, _SHORT_STATES = 12, 128
"""So many states of each level at a short length, where most rules of inference come into play."""

_LONG_STATES, _MOST_LEVELS = 4, 64
"""And so many at the spec's own length, which have more slots. It all takes some milliseconds."""


def offer_id(automaton: Automaton, direction: Direction) -> str:
    """What names a method's own folder in a verified count. No wording on display may change it."""
    symmetry, equivalent = direction
    way = _DIRECTION_IDS[symmetry.inverse][symmetry.reverse]
    return f"frontier of the {automaton.id}, {way}" + (
        f" on {spell_basis(equivalent)}" if equivalent else ""
    )


@lru_cache(maxsize=8)
def keys_of(spec: FrontierSpec) -> str:
    """Two levels of one length have keys that agree if this text is the same for both."""
    return f"{signature(spec)} {_description(spec)}"


def with_keys(spec: FrontierSpec, stored: str) -> FrontierSpec | None:
    """The form of the spec that can go on from a level that was stored with this text."""
    build, _, description = stored.partition(" ")
    if description != _description(spec):
        return None
    if stored == keys_of(spec):
        return spec
    plain = spec._replace(may_tabulate=False)
    return plain if build == _FIRST_BUILD or stored == keys_of(plain) else None


def signature(spec: FrontierSpec) -> str:
    """A digest of the moves from a fixed sample of the automaton's states."""
    automaton = spec.portable()
    digest = hashlib.sha256(b"%d %b" % (_VERSION, automaton.start(spec.n)))
    for n, states in ((min(spec.n, _SHORT_LENGTH), _SHORT_STATES), (spec.n, _LONG_STATES)):
        keys = [key for key in [automaton.first_key(n)] if key]
        for left in range(n, max(n - _MOST_LEVELS, 0), -1):
            moves = [automaton.moves(key, left) for key in keys]
            digest.update(repr((moves, spec.width(n - left))).encode())
            targets = {target for each in moves for target in each.values() if target}
            keys = sorted(targets, key=lambda key: (zlib.crc32(key), key))[:states]
    return digest.hexdigest()


def _description(spec: FrontierSpec) -> str:
    basis = [pattern.spell() for pattern in spec.image.basis]
    readers = [
        (
            track.reader.spell(),
            track.reader.is_flipped,
            Condition(track.statistic, track.least, track.most).spell(),
        )
        for track in spec.image.tracks
    ]
    name = _NAMES_IN_KEYS.get(spec.automaton.id, spec.automaton.id)
    return " ".join([f"{basis} {readers} {name}", *(s.condition.spell() for s in spec.image.sums)])
