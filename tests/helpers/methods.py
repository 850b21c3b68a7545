"""Sequences and counts from chosen methods, in place of the cheapest."""

from permrank import Av, _native
from permrank import _registry as registry
from permrank._engines.automata import insertion, planes, prefix
from permrank._engines.automata.images import rules_of
from permrank._notation.statistics import read_statistic
from permrank._permutations import Permutations
from permrank._planning.builder import Allowance
from permrank._planning.counts import counts
from permrank._planning.description import Description
from permrank._planning.offers import Method
from permrank._planning.planner import Planner

METHODS = {name: registry.method(name) for name in registry.MODULES}
TABLES = ["prefix", "insertion"]
PREFIX, INSERTION, PLANES = prefix.AUTOMATON, insertion.AUTOMATON, planes.AUTOMATON


class Forced(Planner):
    def size(self):
        return counts(self)[0]

    def sizes(self):
        return counts(self, every_length=True)

    def all_offers(self, service, **changes):
        """Also those that a cheap one would hide."""
        return list(self.every_offer(service, **changes))


def as_class(basis):
    return basis if isinstance(basis, Av) else Av(basis)


def tallies(method, basis, n, names):
    wanted = tuple(map(read_statistic, names))
    return [
        offer.build()
        for offer in planner(method, basis, n).all_offers("tallies", statistics=wanted)
    ]


def planner(method, basis, n, order="lex", max_memory=2**31):
    chosen = [METHODS.get(each, each) for each in (method if type(method) is list else [method])]
    cls = as_class(basis)
    return Forced(Description(cls._basis, n, order, cls._conditions), max_memory, lambda: chosen)


def sequence(method, basis, n, order="lex", zero_based=False, **options):
    chosen = planner(method, basis, n, order, **options)
    return Permutations._of(chosen, as_class(basis)._checker, base=0 if zero_based else 1)


def every_sequence(basis, n, order, names=METHODS):
    """A sequence from each offer of ranks that these methods make."""
    for name in names:
        for offer in planner(name, basis, n, order).rank_offers(order):
            only = METHODS[name]._replace(ranks=lambda problem, offer=offer: [offer])
            yield sequence(only._replace(steps=Method().steps), basis, n, order)


def logged(name, log):
    """The method, but each table that it builds adds its service to a list."""

    def service(field):
        def offers(problem):
            for offer in getattr(METHODS[name], field)(problem):
                offer.build = lambda *work, build=offer.build: (
                    log.append(f"{name} {field}") or build(*work)
                )
                yield offer

        return offers

    return METHODS[name]._replace(
        **{f: service(f) for f in ("counts", "ranks", "tallies", "samples")}
    )


def graph(basis, n, automaton=INSERTION, *, foresight=True, threads=2):
    recipe = automaton.recipe(rules_of(basis, foresight=foresight), n)
    return _native.build_graph(recipe, n, False, 2**30, Allowance(threads))
