"""Parts of a class. Each time includes the set-up."""

from insertion import cost
from timing import best, row

from permrank import Av, measure

SEPARABLE = "2413,3142"
THREES = ["123", "132", "231", "321"]  # Up to the symmetries that keep the diagonal.


def sampled(part: Av, n: int) -> float:
    perms = part.of_length(n, order="any")
    return cost(lambda: (perms.size, perms.random()))


def ranked(part: Av, n: int, order: str = "any") -> float:
    perms = part.of_length(n, order=order)
    return cost(lambda: (perms.rank(perms[perms.size // 3]), perms.random()))


def local() -> None:
    for n, order in ((200, "any"), (100, "lex")):
        texts = f"descents={n // 2}", f"peaks={n // 4}"
        parts = [Av(basis).where(text) for basis in [*THREES, "213", "312"] for text in texts]
        times = [ranked(part, n, order) for part in parts if part.count(n)]
        row(f"rank and sample, `{order}`, n={n}: a three with k descents or peaks", times, " P")
    times = [ranked(Av().where(text), 100, "lex") for text in ("inversions=2475", "descents=50")]
    row("rank and sample, `lex`, n=100: `Av()` with k inversions or descents", times, " P")
    for n, k in ((50, 25), (47, 45)):
        time = cost(lambda: Av(1324).where(f"inversions<={k}").counts(n))
        row(f"`counts({n})`: 1324 with at most {k} inversions", time, " P")
    for basis, text, n in (
        (321, "is_simple", 100),
        (1324, "is_simple", 21),
        (1324, "is_up_down", 22),
    ):
        row(f"`count({n})`: {basis}, `{text}`", cost(lambda: Av(basis).where(text).count(n)), " P")
    row("sample, n=100: 2143 with one component", sampled(Av(2143).where(components=1), 100), " P")


def diagonal() -> None:
    times = [cost(lambda: Av(basis).of_length(30).distribution("fixed_points")) for basis in THREES]
    row("distribution of fixed points, n=30: a three", times, " P")
    times = [ranked(Av(basis).where(fixed_points=0), 30) for basis in THREES]
    row("rank and sample, n=30: the derangements of a three", times, " P")
    times = [sampled(Av(basis).where(cycles=1), 20) for basis in (321, 132)]
    row("sample, n=20: 321 or 132 with one cycle", times, " P")


def equations() -> None:
    separable = Av(SEPARABLE)
    for basis in (SEPARABLE, "132", "213", "231", "312", "321"):
        time = sampled(Av(basis).where(fixed_points=0), 300)
        row(f"count and sample, n=300: the derangements of Av({basis})", time, " P")
    for basis in (SEPARABLE, "132", "231", "321"):
        time = cost(lambda: Av(basis).of_length(80).distribution("fixed_points"))
        row(f"distribution of fixed points, n=80: Av({basis})", time, " P")
    time = cost(lambda: Av(312).where(fixed_points=0).counts(1000))
    row("`counts(1000)`: the derangements of Av(312)", time, " P")
    for name in ("descents", "components", "left_to_right_maxima"):
        time = cost(lambda: separable.of_length(200).distribution(name))
        row(f"distribution, n=200: the separables by {name}", time, " P")
    time = cost(lambda: separable.of_length(40).distribution("inversions"))
    row("distribution, n=40: the separables by inversions", time, " P")
    for name in ("descents", "peaks", "components", "left_to_right_maxima"):
        time = cost(lambda: Av(1342).of_length(60).distribution(name))
        row(f"distribution, n=60: Av(1342) by {name}", time, " P")
    row("sample, n=60: Av(1342) with 20 descents", sampled(Av(1342).where(descents=20), 60), " P")
    time = cost(lambda: separable.of_length(300).sample(10, weights={"descents": 0.5}))
    row("10 samples, n=300: the separables, weighted by descents", time, " P")
    time = cost(lambda: (Av() - Av(1342)).count(10_000))
    row("`count(10000)`: the permutations that contain 1342", time, " P")
    time = cost(lambda: Av().where("longest_increasing_subsequence>=20").count(200))
    row("`count(200)`: an increasing subsequence of 20 or more", time, " P")


def rejection() -> None:
    """The attempts are counted apart, in a sample of the class."""
    n, draws = 10**6, 12
    parts = [(basis, "fixed_points", 0) for basis in ("123", "132", "213", "321")]
    for basis, name, wanted in [*parts, ("2413", "is_even", 1), (SEPARABLE, "components", 1)]:
        share = (measure(name, Av(basis).of_length(2000).sample(2000)) == wanted).mean()
        part = Av(basis).where(f"{name}={wanted}")
        ours, whole = best(
            lambda: part.of_length(n).sample(draws),
            lambda: Av(basis).of_length(n).sample(round(draws / share)),
            rounds=3,
        )
        row(f"an attempt, n=10⁶: Av({basis}) with {name}={wanted}", ours / whole, "× a sample")


def unions() -> None:
    for first, second in (("12345", "54321"), ("12345,25314,41352", "54321,13542,24153")):
        row(f"Av({first}) with Av({second})", cost(lambda: Av(first) | Av(second)), " P")


def separable_derangements() -> None:
    """It takes minutes, and runs only by name."""
    time = cost(lambda: Av(SEPARABLE).where(fixed_points=0).counts(999))
    row("`counts(999)`: the separable derangements", time, " P")


PARTS = [local, diagonal, equations, rejection, unions]
