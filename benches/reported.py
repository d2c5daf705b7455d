"""The kinds of input that people report to the peers as slow."""

from collections.abc import Callable
from math import prod

from flint import fmpz_mat, fmpz_poly, nmod_mpoly_ctx

from arithmetic import over_z
from factoring import MULTIPLIED_BACK, factored, isolated
from jobs import Job, Jobs, Peer, by_flint, by_gp
from workloads import Poly, Rng, context, numbered


def matrix(rng: Rng, size: int) -> list[list[int]]:
    return [[rng.randint(-256, 256) for _ in range(size)] for _ in range(size)]


def determinant(rows: list[list[int]]) -> Job:
    return Job("Z", {"M": rows}, "det(M)", by_flint(fmpz_mat(rows).det))


def characteristic(rows: list[list[int]], call: str) -> Job:
    inputs = {"M": rows, "N": f"x*identity({len(rows)}) - M"}
    return Job("Z", inputs, call, by_flint(fmpz_mat(rows).charpoly))


def interpolation(rng: Rng, count: int, p: int) -> Job:
    values = {"X": rng.sample(range(10**6), count), "Y": [rng.randrange(p) for _ in range(count)]}
    setup = "; ".join(f"{name} = Mod({value}, {p})" for name, value in values.items())
    return Job(
        f"Z/{p}", values, "interpolate(X, Y)", by_gp(setup, "polinterpolate(X, Y)", "lift(h)")
    )


def factored_modulo(p: int, names: str, make: Callable[..., Poly]) -> Job:
    return factored(make(*context(names, nmod_mpoly_ctx, modulus=p).gens()), f"Z/{p}")


def over_extension(
    p: int, modulus: str, inputs: dict[str, str], call: str, peer: tuple[str, str, str]
) -> Job:
    """The inputs are in x and a root `a` of the modulus. `peer` has the rest of `by_gp`'s arguments."""
    field = f"a = ffgen(Mod(1, {p})*({modulus}), 'a)" if p else f"a = Mod(a, {modulus})"
    setup = "; ".join([field, *(f"{name} = ({value})*a^0" for name, value in inputs.items())])
    return Job(f"{f'Z/{p}' if p else 'Q'}[a]/({modulus})", inputs, call, by_gp(setup, *peer))


def factored_over(p: int, modulus: str, f: str) -> Job:
    peer = ("factor(f)", "#h~", f"[len(h[2]), {MULTIPLIED_BACK}] == [{{}}, f]")
    return over_extension(p, modulus, {"f": f}, "factors(f)", peer)


def in_x_and_a(rng: Rng, degree: int, width: int, bound: int) -> str:
    parts = (
        " + ".join(f"{rng.randrange(bound)}*a^{j}" for j in range(width)) for _ in range(degree)
    )
    return f"x^{degree} + " + " + ".join(f"({part})*x^{e}" for e, part in enumerate(parts))


def resultant(f: Poly, g: Poly) -> Job:
    setup = f"f = Polrev({f.coeffs()}); g = Polrev({g.coeffs()})"
    peers: list[Peer] = [by_flint(lambda: f.resultant(g)), by_gp(setup, "polresultant(f, g)")]
    return Job("Z", {"f": f, "g": g}, "resultant(f, g)", lambda: min(peer() for peer in peers))


def small_gcds(p: int, count: int) -> Job:
    x, y = context("xy", nmod_mpoly_ctx, modulus=p).gens()
    peer = by_flint(lambda: [(x**2 - k * y**2).gcd(x**3 - y**3) for k in range(1, count + 1)])
    return Job(f"Z/{p}", {}, f"[gcd(x^2 - k*y^2, x^3 - y^3) for k = 1..{count}]", peer)


def binomials(t: Poly, *others: Poly) -> Job:
    return factored(prod(t * v**2 - 1 for v in others))


X = fmpz_poly([0, 1])
REPORTED: Jobs = {
    "det-integers": lambda r: determinant(matrix(r, 150)),
    "det-univariate": lambda r: characteristic(matrix(r, 50), "det(N)"),
    "interpolate": lambda r: interpolation(r, 1000, 2**255 - 19),
    "resultant-sparse": lambda r: resultant(X**1024 + 1, 4 * X**828 + X**271 + r.randint(2, 9)),
    "gcd-small-field": lambda r: small_gcds(101, 100),
    "resultant-number-field": lambda r: over_extension(
        0,
        "a^5 - a - 1",
        {name: in_x_and_a(r, 40, 5, 100) for name in "fg"},
        "resultant(f, g)",
        ("polresultant(f, g)", "lift(h)", "h == {}"),
    ),
    "factor-chebyshev": lambda r: factored(fmpz_poly.chebyshev_t(594)),
    "factor-binomials": lambda r: binomials(*context(numbered(16)).gens()),
    "factor-two-binomials": lambda r: factored_modulo(
        101, "xy", lambda x, y: (x**113 + y**28) * (x**60 + y**67)
    ),
    "factor-seven-terms": lambda r: factored_modulo(
        17,
        "xy",
        lambda x, y: (
            (x * y) ** 150 * ((x * y) ** 150 + x * y + x) + x**2 * y + 12 * x * y + 5 * x - 2
        ),
    ),
    "factor-middle-prime": lambda r: factored_modulo(
        1367, "xyztuv", lambda x, y, z, *rest: (x + (1 + y + z + sum(rest)) ** 8) * (x + y * z + 1)
    ),
    "factor-binary-field": lambda r: factored_over(
        2, "a^128 + a^7 + a^2 + a + 1", in_x_and_a(r, 48, 128, 2)
    ),
    "factor-cyclotomic-field": lambda r: factored_over(0, "(a^31 - 1)/(a - 1)", "x^31 - 1"),
    "roots-binomial": lambda r: isolated(X**6400 - r.randint(2, 9)),
    "roots-rational": lambda r: isolated(prod(X - k for k in range(1, 321))),
    "roots-random": lambda r: isolated(over_z(r, 1000, 30)),
}
