"""Lex and colex order on separable permutations, up to the automata's greatest length."""

from permrank._classes.catalogue import SEPARABLE
from permrank._classes.completions.offers import Completions
from permrank._classes.separable.offers import COUNTS
from permrank._planning.methods import Method
from permrank._questions.ranks import Ranks

_FORMULA = Completions(
    "stack of blocks",
    SEPARABLE,
    COUNTS,
    "separable.paths.Paths",
    work=lambda n: n * n * (450 + n / 2),
    per_call=lambda n: n * (12_000 + n * (250 + 0.6 * n)),
    # The table has n²/2 numbers of 0.21·n bytes on average, and a deep stack half as many.
    memory=lambda n: 0.75 * n * n * (80 + 0.22 * n),
)

METHOD = Method({Ranks: _FORMULA.ranks})
