"""Reading the bytes of a file as the commands do."""

import io

from permrank._files.items import read_items
from permrank._files.kinds import DYCK_WORDS, PERMUTATIONS
from permrank._notation.dyck import read_dyck


def short(value):
    return getattr(value, "noun", ascii(value)[:50])


def read(data, kind=PERMUTATIONS, column=None, notes=None, step=None, max_length=10**7):
    """The values in the file, with "line N: cause" for each bad row."""
    stream = io.BytesIO(data if isinstance(data, bytes) else data.encode())
    items = read_items(
        lambda size: stream.read(min(step or size, size)),
        kind,
        column=column,
        max_length=max_length,
        note=(notes if notes is not None else []).append,
    )
    values = []
    for line, text in items:
        try:
            if isinstance(text, ValueError):
                raise text
            value = read_dyck(text) if kind is DYCK_WORDS else kind.read(text)
            values.append(tuple(entry + 1 for entry in value) if kind is PERMUTATIONS else value)
        except ValueError as error:
            values.append(f"line {line}: {error}")
    return values
