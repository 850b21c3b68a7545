"""Methods of `Av` as fingerprints under rules 1 know them, since those read permrank's code too.

They are never called. Only their bytecode matters, so they must stay exactly as they are.
"""

from typing import Any

from permrank._notation.permutation import read_permutation


def occurrence(self: Any, perm: object) -> Any:
    """The indices, from 0, of one forbidden occurrence, or None for a member."""
    found = self._checker.find(read_permutation(perm))
    return None if found is None else found[1]


def contains(self: Any, perm: object) -> bool:
    try:
        row = read_permutation(perm)
    except (TypeError, ValueError):
        return False
    return self._checker.find(row) is None


FUNCTIONS = {
    ("permrank", "Av.occurrence"): occurrence,
    ("permrank", "Av.__contains__"): contains,
}
