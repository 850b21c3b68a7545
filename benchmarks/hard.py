"""Hard counts: in memory, on disk and on a local cluster."""

import tempfile
import time
from typing import Any

from insertion import cost
from timing import best, peak_megabytes, row, seconds, shell

from permrank import Av
from permrank._engines.automata import insertion, planes
from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Image, rules_of
from permrank._engines.frontier.cluster import OnDask
from permrank._engines.frontier.levels import FrontierSpec, InMemory
from permrank._native import build_graph
from permrank._planning.builder import Allowance

BASIS, N = 25314, 25
HARDEST_SIXES = (145236, 154326)
"""Of the 115 symmetry classes of length six, `explain` expects these to take the longest."""

SPEC = FrontierSpec(planes.AUTOMATON, Image(Av(BASIS)._basis), N)


def in_memory() -> None:
    for basis, n in ((25314, 22), (43251, 22), (35214, 22), (52341, 18), (53421, 26)):
        row(f"`count {basis} 0..{n}`", cost(lambda: Av(basis).counts(n)), " P")


def alone(title: str, call: str) -> None:
    """In a process of its own, for its peak memory."""
    peaks = []
    time = cost(lambda: peaks.append(peak_megabytes(f"from permrank import Av; {call}")))
    row(f"{title}, in {peaks[0]:,.0f} MB", time, " P")


def link_patterns() -> None:
    row("1,000 samples of Av(1324), n=30", cost(lambda: Av(1324).of_length(30).sample(1000)), " P")
    for n in (30, 34, 36):
        alone(f"`count 1324 0..{n}`", f"Av(1324).counts({n})")
    alone("`count 1324 0..40`", "Av(1324).counts(40, max_memory=10 << 30)")


def cycles() -> None:
    for basis in (321, 231):
        alone(f"`count {basis} 27 --where cycles=1`", f"Av({basis}).where(cycles=1).count(27)")


def length_six() -> None:
    for basis in (246135, 135246, 163254):
        row(f"`count {basis} 18`", cost(lambda: Av(basis).count(18)), " P")
    for basis in HARDEST_SIXES:
        row(f"`count {basis} 19`", cost(lambda: Av(basis).count(19)), " P")
        row(f"`sample {basis} 18`", cost(lambda: Av(basis).of_length(18).random()), " P")


def endless() -> None:
    command = "permrank count 25314 0.. --max-memory 200M 2> /dev/null"
    with tempfile.NamedTemporaryFile("r") as lines:
        whole = seconds(lambda: shell(f"{command} > {lines.name}"))
        last = lines.readlines()[-1].split()[0]
    alone = seconds(lambda: shell(f"{command.replace('0..', last)} > /dev/null"))
    row(f"`count 25314 0..` in 200 MiB, which ends at {last}", whole / alone, "× the last count")


def moves() -> None:
    def graph(basis: int, n: int, automaton: Automaton) -> None:
        recipe = automaton.recipe(rules_of(Av(basis)._basis, foresight=True), n)
        build_graph(recipe, n, False, 0, 2**31, Allowance(1))

    ratios = []
    for basis, n in ((25314, 18), (23415, 18), (14325, 15), (1324, 22)):
        slow, quick = best(
            lambda: graph(basis, n, insertion.AUTOMATON),
            lambda: graph(basis, n, planes.AUTOMATON),
            rounds=2,
        )
        ratios.append(slow / quick)
    row("a graph from threats, against one from planes", ratios, "×")


def on_disk() -> None:
    def spilled() -> None:
        with tempfile.TemporaryDirectory() as folder:
            Av(BASIS).count(N, checkpoint=folder, max_memory=int(levels.peak_memory / 10))

    levels = InMemory(SPEC, 2**31, Allowance(2))
    while levels.depth < N:
        levels.advance()
    disk, memory = best(spilled, lambda: Av(BASIS).count(N), rounds=2)
    row(f"`count {BASIS} {N}` on disk, in a tenth of the memory", disk / memory, "× the time")


def on_a_cluster() -> None:
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        threads = seconds(lambda: Av(BASIS).count(N))
        dask = seconds(lambda: Av(BASIS).count(N, executor=client))
        row("the same on two Dask workers", dask / threads, "× two threads")
        two, many = best(
            lambda: Av(BASIS).count(21, executor=client),
            lambda: Av(BASIS).count(21, executor=client, workers=24),
            rounds=3,
        )
        row(f"`count {BASIS} 21` on those workers, planned for 24", many / two, "× the time")
        for threads in (2, 256):
            planned_for(threads, client)


def planned_for(threads: int, client: Any) -> None:
    """Two workers run the tasks that so many threads would get. The scheduler is our process."""

    def workers_seconds() -> float:
        return sum(client.run(time.process_time).values())

    levels, states = OnDask(SPEC, 2**31, Allowance(threads), client), 0
    scheduler, workers = -time.process_time(), -workers_seconds()
    while levels.depth < N:
        levels.advance()
        states += levels.states
    scheduler, workers = scheduler + time.process_time(), workers + workers_seconds()
    share = 100 * scheduler / (scheduler + workers)
    row(f"the scheduler's and caller's processor time, for {threads} threads", share, "%")
    row(f"shuffled for each state, for {threads} threads", levels.shuffled / states, " bytes")


PARTS = [in_memory, link_patterns, cycles, length_six, endless, moves, on_disk, on_a_cluster]
