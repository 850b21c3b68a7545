"""Requests that are far too large, or nearly so: each must end, or say what it expects, within P.

Each runs as a command. It is stopped at its first word on standard error, or after a minute. A
length that a refusal advises is then asked for in the same way, and must not be refused.
"""

import random
import re
import selectors
import subprocess
import sys
import time
from typing import NamedTuple

from any_basis import permuta_time
from classes import mixed_basis
from timing import row

REQUESTS = 200
MINUTE = 60

KNOWN = ["231", "321", "all", "1342", "2413", "1234", "12345", "2413,3142", "2-41-3,3-14-2"]
KNOWN += ["1324", "25314", "246135", "4231,3412", "2413,3142,3412", "231,4123", "consecutive:123"]
CONDITIONS = ["is_simple", "is_involution", "fixed_points=0", "cycles=1", "is_up_down"]
CONDITIONS += ["descents={third}", "inversions={n}", "peaks<=3", "occurrences:231=2"]
CONDITIONS += ["occurrences:mesh:12:11=2", "left_to_right_maxima>={third}"]
LENGTHS = [16, 18, 20, 24, 28, 33, 40, 60, 100, 300, 1000, 2000]
BUDGETS = ["40K", "1M", "4M", "30M", "200M", "2G", "2G"]
ORDERS = ["lex", "colex", "insertion-up", "insertion-left", "any"]
STATISTICS = ["descents", "inversions", "cycles", "occurrences:1324", "peaks major_index"]


class Request(NamedTuple):
    words: str
    """With `{}` for the length."""
    n: int

    def __str__(self) -> str:
        return self.words.replace("{}", str(self.n))


class Outcome(NamedTuple):
    silence: float
    """The seconds before it ended or spoke."""
    said: str


def random_request(seed: int) -> Request:
    rng = random.Random(seed)
    basis = rng.choice(KNOWN) if rng.random() < 0.5 else mixed_basis(rng)
    n, order = rng.choice(LENGTHS), rng.choice(ORDERS)
    service = rng.choice(
        [
            f"count {basis} {{}}",
            f"count {basis} 0..{{}}",
            f"unrank {basis} {{}} 500 --order {order}",
            f"sample {basis} {{}}",
            f"sample {basis} {{}} -k 100 --seed 1 --order {order}",
            f"sample {basis} {{}} --seed 1",
            f"list {basis} {{}} --stop 200 --order {order}",
            f"stats {basis} {{}} {rng.choice(STATISTICS)}",
            f"explain {basis} {{}} --order {order}",
        ]
    )
    words = f"{service} --max-memory {rng.choice(BUDGETS)}"
    if rng.random() < 0.4 or basis in ("231", "321", "all"):
        words += " --where " + rng.choice(CONDITIONS).format(n=n, third=n // 3)
    return Request(words, n)


def ask(request: Request, patience: float) -> Outcome:
    command, began = [sys.executable, "-m", "permrank", *str(request).split()], time.perf_counter()
    with (
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process,
        selectors.DefaultSelector() as selector,
    ):
        selector.register(process.stderr, selectors.EVENT_READ)
        said = ""
        while selector.select(began + patience - time.perf_counter()):
            said = process.stderr.raw.readline().decode()
            if not re.match("Note: (at length|lex order is)", said):  # These say nothing of time.
                break
            said = ""
        silence = time.perf_counter() - began
        process.kill()
    return Outcome(silence, said.strip())


def silence() -> None:
    p, silent, escaped, advised, wrong, refusals = permuta_time(), [], [], [], [], []
    for request in map(random_request, range(REQUESTS)):
        outcome = ask(request, MINUTE)
        is_refused = outcome.said.startswith("Error")
        if is_refused:
            refusals.append(outcome.silence / p)
        elif outcome.silence > p and (outcome.said or outcome.silence >= MINUTE):
            silent.append(request)
        if "Traceback" in outcome.said or "out of memory" in outcome.said:
            escaped.append(request)
        if is_refused and (advice := re.search(r"up to about (\d+) fit", outcome.said)):
            advised.append(shorter := request._replace(n=int(advice[1])))
            if re.match("Error: .*(max-memory|limit|empty|not end)", ask(shorter, MINUTE).said):
                wrong.append(shorter)
        print(f"{outcome.silence:5.1f} s  {request}  {outcome.said}", file=sys.stderr)
    row(f"long and silent for more than P, of {REQUESTS} requests", len(silent), "")
    row(f"the slowest of {len(refusals)} refusals", max(refusals), " P")
    row("exceptions that are not for users", len(escaped), "")
    row(f"refused in their turn, of {len(advised)} advised lengths", len(wrong), "")
    for request in (*silent, *escaped, *wrong):
        print(f"failed: {request}", file=sys.stderr)


PARTS = [silence]
