"""Factoring beside the faster of FLINT and PARI/GP, and real roots beside PARI/GP."""

from collections.abc import Callable
from math import prod

from flint import fmpz_poly

from arithmetic import FIELD, in_n, modulo, over_z, vandermonde
from jobs import Job, Jobs, Peer, by_flint, by_gp
from workloads import PRIME, Poly, context, dense

MULTIPLIED_BACK = "h[1]*prod(h[2][k][1]^h[2][k][2], k=1..len(h[2]))"


def in_gp(f: Poly, call: str, unit: str = "1") -> Peer:
    """Its claim is about the length of the result."""
    return by_gp(f"f = Polrev({[int(c) for c in f.coeffs()]})*{unit}", call, "#h", "len(h) == {}")


def factored(f: Poly, ring: str = "Z") -> Job:
    """As many factors as FLINT finds, with the right product, are all irreducible."""

    def claim(found: Poly) -> str:
        return f"[len(h[2]), {MULTIPLIED_BACK}] == [{len(found[1])}, f]"

    def peer() -> tuple[float, str]:
        seconds, statement = by_flint(f.factor, claim)()
        if not hasattr(f, "monoms"):
            unit = f"Mod(1, {ring[2:]})" if "/" in ring else "1"
            seconds = min(seconds, in_gp(f, "factor(f)", unit)()[0])
        return seconds, statement

    return Job(ring, {"f": f}, "factors(f)", peer)


def product(count: int, make: Callable[[], Poly]) -> Job:
    return factored(prod(make() for _ in range(count)))


def two_powers(degree: int) -> Poly:
    f = (1 + sum(context("xyzt").gens())) ** degree + 1
    return f * (f + 1)


def isolated(f: Poly) -> Job:
    """To 38 digits, which is what PARI/GP gives."""
    return Job("Q", {"f": f}, "realroots(f, 1/10^38)", in_gp(f, "polrootsreal(f)"))


def mignotte(degree: int) -> Poly:
    return fmpz_poly([0, 1]) ** degree - 2 * fmpz_poly([-1, 101]) ** 2


FACTOR: Jobs = {
    "factor-cyclotomic": lambda r: factored(fmpz_poly([0, 1]) ** 1260 - 1),
    "factor-swinnerton-dyer": lambda r: factored(fmpz_poly.swinnerton_dyer(8)),
    "factor-univariate": lambda r: product(4, lambda: over_z(r, 200, 64)),
    "factor-many": lambda r: product(80, lambda: over_z(r, 4, 12)),
    "factor-prime": lambda r: factored(modulo(r, 1500, PRIME), FIELD),
    "factor-gf2": lambda r: factored(modulo(r, 5000, 2), "Z/2"),
    "factor-bivariate": lambda r: product(3, lambda: dense(context("xy"), r, 30, 16)),
    "factor-dense": lambda r: factored(two_powers(12)),
    "factor-sparse": lambda r: product(3, lambda: in_n(10, r, 40, 3, 16, support=4)),
    "factor-vandermonde": lambda r: factored(prod(vandermonde(8))),
}

ROOTS: Jobs = {
    "Chebyshev, degree 500": lambda r: isolated(fmpz_poly.chebyshev_t(500)),
    "Mignotte, x^100 - 2(101x - 1)^2": lambda r: isolated(mignotte(100)),
}
