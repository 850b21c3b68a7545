"""Print the tables of the performance page. It needs the extra `benchmark`.

python benchmarks/run.py                   # everything
python benchmarks/run.py short long.memory # some sections, or parts of them
"""

import sys
from importlib import import_module

SECTIONS = [
    "short",
    "wide",
    "long",
    "longest",
    "cells",
    "threes",
    "any_basis",
    "insertion",
    "parts",
    "symmetric",
    "occurrences",
    "expressions",
    "moments",
    "hard",
    "stalls",
    "regret",
    "silence",
    "seeds",
    "structures",
    "chains",
    "enumeration",
    "formulas",
    "sweeps",
]


def main() -> None:
    for wanted in sys.argv[1:] or SECTIONS:
        section, _, name = wanted.partition(".")
        module = import_module(section)
        print(f"\n## {wanted}\n\n| Work | Measured |\n|---|---|")
        for part in [getattr(module, name)] if name else module.PARTS:
            part()


if __name__ == "__main__":
    main()
