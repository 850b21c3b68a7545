"""Sequences and counts from chosen methods, in place of the cheapest."""

from permrank import Av, _native
from permrank._engines.automata import insertion, planes, prefix
from permrank._engines.automata.images import rules_of
from permrank._notation.statistics import read_statistic
from permrank._planning import methods as registry
from permrank._planning.builder import Allowance
from permrank._planning.description import Description
from permrank._planning.planner import Planner
from permrank._public.permutations import Permutations
from permrank._questions.counting import count
from permrank._questions.counts import Terms
from permrank._questions.ranks import Ranks, Steps
from permrank._questions.tallies import Tallies
from permrank._questions.terms import every_count

METHODS = {name: registry.method(name) for name in registry.MODULES}
TABLES = ["prefix", "insertion"]
PREFIX, INSERTION, PLANES = prefix.AUTOMATON, insertion.AUTOMATON, planes.AUTOMATON


class Forced(Planner):
    def size(self):
        return count(self)

    def sizes(self):
        return every_count(self)

    def sizes_by_each_offer(self):
        """As `terms` has them: a method counts the lengths that a condition on n leaves out too."""
        offers = self.about(self.description.at_all_lengths()).every_offer(Terms())
        allows = self.description.allows_length
        return [[size * allows(n) for n, size in enumerate(offer.build())] for offer in offers]

    def offers(self, question):
        return question.offers(self)

    def all_offers(self, question):
        """Also those that a cheap one would hide."""
        return list(self.every_offer(question))


def as_class(basis):
    return basis if isinstance(basis, Av) else Av(basis)


def tallies(method, basis, n, names):
    wanted = tuple(map(read_statistic, names))
    return [offer.build() for offer in planner(method, basis, n).all_offers(Tallies(wanted))]


def planner(method, basis, n, order="lex", max_memory=2**31):
    listed = method if type(method) is list else [method]
    chosen = [METHODS[each] if type(each) is str else each for each in listed]
    cls = as_class(basis)
    return Forced(Description(cls._basis, n, order, cls._conditions), max_memory, lambda: chosen)


def sequence(method, basis, n, order="lex", zero_based=False, **options):
    chosen = planner(method, basis, n, order, **options)
    return Permutations._of(chosen, as_class(basis)._checker, base=0 if zero_based else 1)


def every_sequence(basis, n, order, names=METHODS):
    """A sequence from each offer of ranks that these methods make."""
    for name in names:
        for offer in planner(name, basis, n, order).offers(Ranks(order)):
            answers = {**METHODS[name].answers, Ranks: lambda *asked, offer=offer: [offer]}
            answers.pop(Steps, None)
            yield sequence(METHODS[name]._replace(answers=answers), basis, n, order)


def logged(name, log):
    """The method, but each table that it builds adds its question to a list."""

    def logging(kind, answer):
        def offers(problem, question):
            for offer in answer(problem, question):
                offer.build = lambda *work, build=offer.build: (
                    log.append(f"{name} {kind.__name__.lower()}") or build(*work)
                )
                yield offer

        return answer if kind is Steps else offers

    answers = METHODS[name].answers
    return METHODS[name]._replace(answers={k: logging(k, each) for k, each in answers.items()})


def graph(basis, n, automaton=INSERTION, *, foresight=True, threads=2):
    recipe = automaton.recipe(rules_of(basis, foresight=foresight), n)
    return _native.build_graph(recipe, n, False, 0, 2**30, Allowance(threads))
