"""Regret: the time that the planner's choice takes, over that of the best single offer.

Each basis gets a count, a first sample or a distribution, where the best takes 1 to 10 s. It
runs on one core and reads the processor's time, so that other work on the machine matters little.
"""

import math
import os
import random
import signal
import statistics
import time
from collections import Counter
from collections.abc import Callable
from itertools import chain, count, islice

import numpy as np
from classes import mixed_basis
from timing import row

from permrank import Av, LimitError
from permrank._native import OverBudget
from permrank._notation.statistics import read_statistic
from permrank._planning.offers import Offer
from permrank._questions.counts import Count
from permrank._questions.samples import AnySamples
from permrank._questions.tallies import Tallies

BASES = 102
SERVICES = ["counts", "first samples", "distributions"]
STATISTICS = ["descents", "inversions", "peaks", "left_to_right_maxima"]


class Case:
    def __init__(self, basis: str, service: str, statistic: str) -> None:
        self.basis, self.service, self.statistic = basis, service, statistic

    def default(self, n: int) -> object:
        if self.service == "counts":
            return Av(self.basis).count(n)
        perms = Av(self.basis).of_length(n)
        return (
            perms.random()
            if self.service == "first samples"
            else perms.distribution(self.statistic)
        )

    def offers(self, n: int) -> dict[str, Offer]:
        planner = Av(self.basis).of_length(n)._planner
        if self.service == "first samples":
            offers = AnySamples().offers(planner)
        else:
            tallies = Tallies((read_statistic(self.statistic),))
            offers = planner.every_offer(Count() if self.service == "counts" else tallies)
        return {f"{offer} {offer.order}": offer for offer in offers}

    def alone(self, offer: Offer, n: int, limit: float) -> float:
        """A few trials, off the clock, let it set its own options."""

        def work() -> None:
            built = offer.build()
            if self.service == "first samples":
                built.sample_into(np.empty((1, n), np.uint16), [1, 2, 3, 4], range(1), 0, 1)

        while offer.next_trial() < 3e6:
            offer.run_trial()
        return timed(work, limit)

    def ladder(self) -> tuple[int, dict[str, float]] | None:
        """The first length at which the best offer takes a second, and the times of the contenders.

        An offer drops out once it has fallen far behind twice in a row, or once on a longer run.
        """
        n, step, best = 9, 2, 1.0
        times, strikes = dict.fromkeys(self.offers(n), 0.0), Counter[str]()
        while (n := n + step) <= 2000:
            offers, earlier, times = self.offers(n), times, {}
            for name in sorted(offers, key=lambda name: earlier.get(name, math.inf)):
                if strikes[name] < 2:
                    if (least := min(times.values(), default=10)) > 10:
                        return None
                    times[name] = self.alone(
                        offers[name], n, least if least > 0.5 else 2 * least + 0.02
                    )
                    strikes[name] += (
                        1 + (least > 0.05) if times[name] == math.inf else -strikes[name]
                    )
            before, best = best, min(times.values(), default=math.inf)
            if best >= 1:
                return (n, times) if best <= 10 else None
            wanted = 1.5 / best if best > 0.06 else min(8, 0.12 / best)
            step = round(step * math.log(wanted) / math.log(max(best / before, 1.2)))
            step = max(1, min(step, n // 4 if best < 0.003 else n))
        return None


def timed(work: Callable[[], object], limit: float) -> float:
    """Infinite if it is refused or takes too long."""
    signal.signal(signal.SIGPROF, signal.default_int_handler)
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            start = time.process_time()
            work()
            return max(time.process_time() - start, 1e-3)  # The clock moves in ticks.
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except (KeyboardInterrupt, LimitError, OverBudget, IndexError):
        return math.inf


def cases():
    """Those with no such length are passed over."""
    found = 0
    for seed in count():
        case = Case(
            mixed_basis(random.Random(seed)), SERVICES[found % 3], STATISTICS[found // 3 % 4]
        )
        if Av(case.basis).count(9) > 5000 and (ladder := case.ladder()):
            found += 1
            yield case, *ladder


def regret() -> None:
    regrets: dict[str, list[float]] = {service: [] for service in SERVICES}
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [max(cores)])
    for case, n, times in islice(cases(), BASES):
        regrets[case.service].append(timed(lambda: case.default(n), 60) / min(times.values()))
    os.sched_setaffinity(0, cores)
    for service, values in {**regrets, f"all {BASES}": list(chain(*regrets.values()))}.items():
        row(f"{service}: the median", statistics.median(values), "×")
        row(f"{service}: the worst", max(values), "×")


PARTS = [regret]
