"""Count, rank, unrank, list and sample pattern-avoiding permutations, exactly.

>>> Av("231").of_length(7).rank((2, 1, 7, 3, 5, 4, 6))
162
"""

from permrank import _methods  # noqa: F401  It lists the methods for the planner.
from permrank._long.ballots import ballot, catalan
from permrank._public.av import Av
from permrank._public.dyck import DyckWords, from_dyck, to_dyck
from permrank._public.growth import growth
from permrank._public.guess import guess
from permrank._public.measuring import measure
from permrank._public.names import publish
from permrank._public.operations import (
    complement,
    direct_sum,
    inverse,
    left_to_right_maxima,
    reverse,
    skew_sum,
    standardize,
)
from permrank._public.patterns import mesh, occurrences
from permrank._public.permutations import Permutations
from permrank._support.limits import LimitError

__version__ = "1.1.0"

__all__ = [
    "Av",
    "DyckWords",
    "LimitError",
    "Permutations",
    "ballot",
    "catalan",
    "complement",
    "direct_sum",
    "from_dyck",
    "growth",
    "guess",
    "inverse",
    "left_to_right_maxima",
    "measure",
    "mesh",
    "occurrences",
    "reverse",
    "skew_sum",
    "standardize",
    "to_dyck",
]

publish(map(globals().get, __all__))
