"""The files in `tests/data`: published figures, and what releases have written."""

import json
from pathlib import Path


def load_data(name):
    return json.loads((Path(__file__).parents[1] / "data" / f"{name}.json").read_text("utf-8"))
