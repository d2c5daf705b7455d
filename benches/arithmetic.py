"""The wide set of arithmetic, beside FLINT."""

from collections.abc import Callable
from math import prod

from flint import fmpq_poly, fmpz, fmpz_mod_poly_ctx, fmpz_poly, nmod_mpoly_ctx, nmod_poly

from jobs import Job, Jobs, by_flint
from workloads import PRIME, Poly, Rng, context, dense, numbered, sparse

LONG_PRIME = 2**255 - 19
FIELD = f"Z/{PRIME}"


def over_z(rng: Rng, degree: int, bits: int) -> Poly:
    return fmpz_poly([rng.choice((-1, 1)) * rng.randint(1, 2**bits) for _ in range(degree + 1)])


def modulo(rng: Rng, degree: int, p: int) -> Poly:
    values = [rng.randrange(p) for _ in range(degree)] + [1]
    return nmod_poly(values, p) if p < 2**64 else fmpz_mod_poly_ctx(p)(values)


def in_n(count: int, rng: Rng, terms: int, degree: int, bits: int, support: int = 0) -> Poly:
    return sparse(context(numbered(count)), rng, terms, degree, bits, support)


def single(f: Poly, call: str, work: Callable[[Poly], Poly]) -> Job:
    return Job("Z", {"f": f}, call, by_flint(lambda: work(f)))


def pair(ring: str, f: Poly, g: Poly, call: str, work: Callable[[Poly, Poly], Poly]) -> Job:
    return Job(ring, {"f": f, "g": g}, call, by_flint(lambda: work(f, g)))


def product(ring: str, make: Callable[[], Poly]) -> Job:
    return pair(ring, make(), make(), "f*g", lambda f, g: f * g)


def gcd(ring: str, make: Callable[[], Poly]) -> Job:
    a, b, c = make(), make(), make()
    return pair(ring, a * c, b * c, "gcd(f, g)", lambda f, g: f.gcd(g))


def bezout(ring: str, f: Poly, g: Poly) -> Job:
    return pair(ring, f, g, "xgcd(f, g)[2]", lambda f, g: f.xgcd(g)[1])


def balanced(items: list[Poly]) -> Poly:
    half = len(items) // 2
    return balanced(items[:half]) * balanced(items[half:]) if half else items[0]


def vandermonde(n: int) -> list[Poly]:
    x = context(numbered(n)).gens()
    return [x[j] - x[i] for j in range(n) for i in range(j)]


def many_factors(_: Rng) -> Job:
    factors = vandermonde(9)
    return Job("Z", {}, "*".join(f"({f})" for f in factors), by_flint(lambda: prod(factors)))


def linear_factors(_: Rng) -> Job:
    peer = by_flint(lambda: balanced([fmpz_poly([-k, 1]) for k in range(1, 3001)]))
    return Job("Z", {}, "prod(x - k, k=1..3000)", peer)


def integer_power(_: Rng) -> Job:
    peer = by_flint(lambda: fmpz(3) ** 10**7, lambda n: f"ring {FIELD}; h == {n % PRIME}")
    return Job("Z", {}, "3^10000000", peer)


def change_of_variables(rng: Rng) -> Job:
    x, y, z = context("xyz").gens()
    return single(
        dense(x.context(), rng, 30, 16),
        "subs(f, x=x+y+1, y=y-z, z=x+2z)",
        lambda f: f.compose(x + y + 1, y - z, x + 2 * z),
    )


def sparse_quotient(_: Rng) -> Job:
    x, y, z, t, u = context("xyztu").gens()
    g = (1 + u + t + 2 * z**2 + 3 * y**3 + 5 * x**5) ** 9
    f = g * (1 + x + y + 2 * z**2 + 3 * t**3 + 5 * u**5) ** 9
    return pair("Z", f, g, "f/g", lambda f, g: f / g)


def seven_variables(rng: Rng) -> Job:
    def make() -> Poly:
        x = context(numbered(7)).gens()
        linear = 1 + sum(rng.choice((-1, 1)) * (2 * k + 3) * v for k, v in enumerate(x))
        return linear**5 + rng.randint(1, 9)

    return gcd("Z", make)


def over_gf2(rng: Rng) -> Job:
    ctx = context(numbered(4), nmod_mpoly_ctx, modulus=2)
    return gcd("Z/2", lambda: ctx.from_dict(dict.fromkeys(in_n(4, rng, 30, 8, 1).monoms(), 1)))


def long_sum(rng: Rng) -> Poly:
    return in_n(6, rng, 300_000, 20, 16)


ARITHMETIC: Jobs = {
    "mul-small-prime": lambda r: product("Z/32003", lambda: modulo(r, 300_000, 32003)),
    "mul-large-prime": lambda r: product(f"Z/{LONG_PRIME}", lambda: modulo(r, 20_000, LONG_PRIME)),
    "mul-long-coefficients": lambda r: product("Z", lambda: over_z(r, 1000, 10_000)),
    "mul-sparse-long": lambda r: product("Z", lambda: in_n(4, r, 1500, 12, 600)),
    "mul-many-factors": many_factors,
    "prod-linear": linear_factors,
    "pow-binomial": lambda r: single(over_z(r, 1, 2), "f^10000", lambda f: f**10000),
    "pow-dense": lambda r: single(over_z(r, 10, 8), "f^600", lambda f: f**600),
    "pow-multivariate": lambda r: single(in_n(4, r, 7, 1, 1), "f^30", lambda f: f**30),
    "pow-integer": integer_power,
    "add": lambda r: pair("Z", long_sum(r), long_sum(r), "f + g", lambda f, g: f + g),
    "diff": lambda r: single(long_sum(r), "diff(f, x3)", lambda f: f.derivative("x3")),
    "evaluate": lambda r: single(
        in_n(6, r, 200_000, 20, 16),
        "subs(f, x1=2, x2=3, x3=5, x4=7, x5=11, x6=13)",
        lambda f: f(2, 3, 5, 7, 11, 13),
    ),
    "shift": lambda r: single(
        over_z(r, 4000, 64), "subs(f, x=x+1)", lambda f: f(fmpz_poly([1, 1]))
    ),
    "compose": change_of_variables,
    "div-sparse": sparse_quotient,
    "rem-prime": lambda r: pair(
        FIELD, modulo(r, 200_000, PRIME), modulo(r, 100_000, PRIME), "rem(f, g)", lambda f, g: f % g
    ),
    "gcd-univariate": lambda r: gcd("Z", lambda: over_z(r, 2000, 100)),
    "gcd-prime": lambda r: gcd(FIELD, lambda: modulo(r, 20_000, PRIME)),
    "gcd-dense": seven_variables,
    "gcd-sparse": lambda r: gcd("Z", lambda: in_n(9, r, 300, 20, 30)),
    "gcd-wide": lambda r: gcd("Z", lambda: in_n(40, r, 40, 4, 20, support=5)),
    "gcd-gf2": over_gf2,
    "xgcd-rational": lambda r: bezout(
        "Q", fmpq_poly(over_z(r, 120, 16)), fmpq_poly(over_z(r, 119, 16))
    ),
    "xgcd-prime": lambda r: bezout(FIELD, modulo(r, 5000, PRIME), modulo(r, 4999, PRIME)),
    "resultant-univariate": lambda r: pair(
        "Z", over_z(r, 500, 64), over_z(r, 499, 64), "resultant(f, g)", lambda f, g: f.resultant(g)
    ),
}
