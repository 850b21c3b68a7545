"""Random expressions and conditions, as texts that Python itself can evaluate."""

import re

from helpers.definitions import STATISTICS, value

PATTERNS = ["21", "132", "1-32", "2-31", "consecutive:123"]
READABLE = [name for name in STATISTICS if name != "is_centrosymmetric"]


def random_expression(rng, names=READABLE, depth=2):
    def term():
        kind = rng.random()
        if kind < 0.2 and depth:
            return f"({random_expression(rng, names, depth - 1)}) % {rng.choice([2, 2, 3, 5])}"
        name = f"occurrences({rng.choice(PATTERNS)})" if kind < 0.35 else rng.choice(names)
        return rng.choice(["{}", "{}", "2*{}", "{}*3", "-{}", "40*{}", "{} % 2"]).format(name)

    text = term()
    for _ in range(rng.choice([0, 1, 1, 2])):
        text += rng.choice([" + ", " - ", "+"]) + rng.choice(
            [term(), term(), str(rng.randint(1, 4))]
        )
    return text


def random_condition(rng, perm, names=READABLE):
    """One that is near to what the permutation has, so that it cuts the class."""
    left = random_expression(rng, names)
    right = rng.choice([str(evaluate(left, perm))] * 3 + [random_expression(rng, names, 0)])
    return f"{left} {rng.choice(['==', '==', '!=', '<=', '>=', '<', '>'])} {right}"


def evaluate(text, perm):
    """By Python's own rules, on the statistics' definitions."""
    code = re.sub(r"occurrences\((.*?)\)", r"value('occurrences:\1', perm)", text)
    known = {name: value(name, perm) for name in re.findall("[a-z_]+", text) if name in STATISTICS}
    return int(eval(code, {"value": value, "perm": perm, **known}))
