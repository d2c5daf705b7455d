"""Fractions, series, parameters, complex roots, solutions and matrices, each beside the best peer."""

import re
from fractions import Fraction
from math import prod

import flint
from flint import fmpz_poly

from arithmetic import FIELD, in_n, modulo, over_z
from contenders import singular_timing
from ideals import System, katsura
from jobs import Job, Jobs, Peer, by_flint, by_gp, text
from programs import SINGULAR, msolve, output
from reported import X, characteristic, matrix
from workloads import PRIME, Poly, Rng, context, dense, numbered


def fraction_sum(pairs: list[tuple[Poly, Poly]]) -> Job:
    """FLINT adds them by Henrici's rule, from the left."""

    def work() -> tuple[Poly, Poly]:
        top, bottom = pairs[0]
        for n, d in pairs[1:]:
            common = bottom.gcd(d)
            top, bottom = top * (d / common) + n * (bottom / common), bottom * (d / common)
            rest = top.gcd(common)
            top, bottom = top / rest, bottom / rest
        return top, bottom

    def claim(found: tuple[Poly, Poly]) -> str:
        return f"A = {found[0]}; B = {found[1]}; c = lc(denom(h))/lc(B); [numer(h), denom(h)] == [c*A, c*B]"

    listed = ", ".join(f"({n})/({d})" for n, d in pairs)
    return Job("Q", {"L": f"[{listed}]"}, "sum(L)", by_flint(work, claim))


def shared_denominators(rng: Rng) -> Job:
    pool = [dense(context(numbered(4)), rng, 2, 4) for _ in range(6)]
    return fraction_sum([(in_n(4, rng, 6, 2, 8), prod(rng.sample(pool, 3))) for _ in range(60)])


def series(f: Poly, terms: int) -> Job:
    peer = by_gp(f"f = Polrev({f.coeffs()})", f"1/(f + O(x^{terms}))", "truncate(h)")
    return Job("Q", {"g": f"1/({text(f)})"}, f"series(g, x, {terms})", peer)


def complex_roots(f: Poly, digits: int) -> Job:
    """The answer is held to the number of roots, and to the sum of their squares."""
    *_, third, second, first = map(int, f.coeffs())
    squares = Fraction(second, first) ** 2 - 2 * Fraction(third, first)
    claim = f"len(h) == {f.degree()} and (sum([r[1]^2 - r[2]^2 for r in h]) - ({squares}))^2 < 1/10^{digits}"

    def work() -> Poly:
        with flint.ctx.workdps(digits):
            return f.complex_roots()

    return Job("Q", {"f": f}, f"complexroots(f, {digits})", by_flint(work, lambda _: claim))


def real_solutions(system: System) -> Job:
    names, polys = ",".join(system[0]), system[1]

    def peer() -> tuple[float, str]:
        seconds, boxes = msolve(names, 0, polys, "-t", "2")
        intervals = re.findall(r"\[[^][]*]", boxes)
        return seconds, f"len(h) == {len(intervals) // len(polys)}"

    return Job("Q", {"F": f"[{', '.join(polys)}]"}, f"solutions(F, [{names}], 30)", peer)


def basis_by_singular(ring: str, listed: str, work: str) -> Peer:
    def peer() -> tuple[float, str]:
        setup = f'LIB "elim.lib"; option(redSB); ring r = {ring}, dp; short = 0; ideal F = {listed}; ideal G;'
        ticks, basis = output(
            SINGULAR, f"{setup} {singular_timing(f'G = {work}')} string(G);"
        ).lines[-2:]
        return int(ticks) / 1e6, f"h == reverse([b/lc(b) for b in [{basis}]])"

    return peer


def with_parameters(rng: Rng) -> Job:
    """Three quadrics, each coefficient linear in one of two parameters."""
    x, y, z, a, b = context("xyzab").gens()
    variables = [1, x, y, z]
    monomials = [u * v for k, u in enumerate(variables) for v in variables[k:]]
    polys = (
        sum((rng.randint(1, 9) + rng.randint(-2, 2) * rng.choice([a, b])) * m for m in monomials)
        for _ in range(3)
    )
    listed = ", ".join(map(str, polys))
    peer = basis_by_singular("(0, a, b), (x, y, z)", listed, "std(F)")
    return Job("Q(a, b)[x, y, z]", {"F": f"[{listed}]"}, "groebner(F)", peer)


def saturation(rng: Rng) -> Job:
    """Five cubics that all vanish on one plane."""
    polys, names = context(numbered(5)), ", ".join(numbered(5))
    x = polys.gens()
    listed = ", ".join(
        str(x[0] * dense(polys, rng, 2, 8) + x[1] * dense(polys, rng, 2, 8)) for _ in x
    )
    peer = basis_by_singular(f"32003, ({names})", listed, f"std(sat(F, {x[0]})[1])")
    return Job(f"Z/32003[{names}]", {"F": f"[{listed}]"}, f"saturate(F, {x[0]})", peer)


def power_modulo(f: Poly, m: Poly) -> Job:
    return Job(
        FIELD, {"f": f, "m": m}, "powmod(f, 10^300, m)", by_flint(lambda: f.pow_mod(10**300, m))
    )


VALUES: Jobs = {
    "fractions-univariate": lambda r: fraction_sum(
        [(x**0 * k, x**2 + k) for x in context("x").gens() for k in range(1, 600)]
    ),
    "fractions-multivariate": shared_denominators,
    "series": lambda r: series(1 + X * over_z(r, 40, 4), 5000),
    "basis-parameters": with_parameters,
    "complex-chebyshev": lambda r: complex_roots(fmpz_poly.chebyshev_t(200), 30),
    "complex-digits": lambda r: complex_roots(over_z(r, 100, 30), 2000),
    "solutions-katsura": lambda r: real_solutions(katsura(7)),
    "charpoly": lambda r: characteristic(matrix(r, 100), "charpoly(M)"),
    "cyclotomic": lambda r: Job(
        "Z", {}, "cyclotomic(255255)", by_flint(lambda: fmpz_poly.cyclotomic(255255))
    ),
    "powmod": lambda r: power_modulo(modulo(r, 999, PRIME), modulo(r, 1000, PRIME)),
    "saturate": saturation,
}
