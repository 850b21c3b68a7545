"""Write docs/reference.md from the public docstrings: python docs/make_reference.py"""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import permrank
import permrank.plot

PAGE = Path(__file__).with_name("reference.md")
HEAD = """# Reference

`python docs/make_reference.py` writes this page from the docstrings. The examples start from:

```pycon
>>> from permrank import *
>>> from permrank.plot import *
```
"""


def public() -> Iterator[tuple[str, object]]:
    """Every public name, each class followed by its members. Dyck words share the sequences'."""
    for module in (permrank, permrank.plot):
        for name in module.__all__:
            value = getattr(module, name)
            yield name if module is permrank else f"plot.{name}", value
            if name in ("Av", "Permutations"):
                members = (member for member in dir(value) if not member.startswith("_"))
                yield from ((f"{name}.{member}", getattr(value, member)) for member in members)


def parameters(value: object) -> str:
    if not callable(value) or value in (permrank.LimitError, permrank.Permutations):
        return ""
    named = inspect.signature(value).parameters.values()
    return str(
        inspect.Signature([p.replace(annotation=p.empty) for p in named if p.name != "self"])
    )


def page() -> str:
    parts = [HEAD]
    for name, value in public():
        text = re.sub(
            r"^>>> .*(?:\n.+)*", r"```pycon\n\g<0>\n```", inspect.getdoc(value) or "", flags=re.M
        )
        level = "###" if name.startswith(("Av.", "Permutations.")) else "##"
        parts.append(f"{level} `{name}{parameters(value)}`\n\n{text}\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
