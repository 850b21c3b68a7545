"""The list of all methods. Of two offers that cost the same, the earlier one is taken."""

from permrank._planning.methods import MODULES

MODULES.update(
    {
        "empty": "permrank._classes.empty",
        "formula": "permrank._classes.threes.offers",
        "all-moments": "permrank._classes.threes.moments",
        "separable": "permrank._classes.separable.offers",
        "separable-lex": "permrank._classes.separable.lex",
        "baxter": "permrank._classes.baxter",
        "monotone": "permrank._classes.monotone.offers",
        "longest": "permrank._classes.monotone.longest",
        "derangements": "permrank._classes.threes.derangements",
        "box": "permrank._classes.monotone.box",
        "bona": "permrank._classes.av1342.offers",
        "bona-lex": "permrank._classes.av1342.lex",
        "links": "permrank._classes.av1324",
        "few-simples": "permrank._classes.few_simples",
        "cycle-types": "permrank._classes.cycle_types.offers",
        "prefix": "permrank._engines.automata.prefix",
        "insertion": "permrank._engines.automata.insertion",
        "planes": "permrank._engines.automata.planes",
        "symmetric": "permrank._engines.automata.symmetric",
        "frontier": "permrank._engines.frontier.offers",
        "locked": "permrank._engines.locked",
        "upward": "permrank._engines.upward",
        "sorted": "permrank._engines.sorting",
        "subclass": "permrank._classes.subclasses.offers",
        "marked-subclass": "permrank._classes.subclasses.statistics",
        "marked-stack": "permrank._engines.marked.stack",
        "complement": "permrank._engines.complements",
        "rejection": "permrank._engines.rejection",
        "rational": "permrank._series.offers",
        "filtered": "permrank._engines.filtering",
    }
)
