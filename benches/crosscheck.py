"""Holds random results of polycalc to those of FLINT, PARI/GP, Singular and msolve."""

import argparse
import random
from collections import Counter
from collections.abc import Callable, Iterator

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mod_poly_ctx, nmod_mpoly_ctx

import complex_roots
import everyday
import number_rings
import random_fractions
import random_shapes
import random_systems
from jobs import text
from programs import GP, POLYCALC, output
from random_factors import Case, factorisation, long_factorisation, real_roots
from workloads import Poly, context, sparse

# Cases in one run, which has a time limit.
BATCH = 100
REPRESENTATIONS = ["distributed", "recursive", "recursive dense"]
SYSTEMS_SOLVED = 200
Maker = Callable[[random.Random], Iterator[Case]]


def against_flint(rng: random.Random) -> Iterator[Case]:
    ring = rng.choice(["Z", "Q", "Z/2", "Z/32003", f"Z/{2**61 - 1}"])
    names = "xyzt"[: rng.randint(1, 4)]
    if ring.startswith("Z/"):
        polys = context(names, nmod_mpoly_ctx, modulus=int(ring[2:]))
    else:
        polys = context(names, fmpq_mpoly_ctx) if ring == "Q" else context(names)

    def make() -> Poly:
        poly = sparse(polys, rng, rng.randint(2, 4), 4, rng.choice([3, 62, 64, 130]))
        if ring.startswith("Z/"):
            # from_dict keeps a coefficient that reduces to zero.
            poly = polys.from_dict({m: c for m, c in poly.terms() if c != 0})
        return poly * fmpq(1, rng.randint(1, 99)) if ring == "Q" else poly

    f, g, h = make(), make(), make()
    if min(p.degrees()[0] for p in (f, g, h)) < 1:
        return
    setup = f"ring {ring}; order grevlex; vars x, y, z, t; f = {f}; g = {g}; h = {h}"
    yield "arithmetic", setup, "f*g - h^3", str(f * g - h**3)
    yield "power", setup, "f^17", str(f**17)
    yield "exact division", setup, f"({f * g * h})/g", str(f * h)
    yield "derivative", setup, "diff(f*g, x)", str((f * g).derivative("x"))
    yield "gcd", setup, "gcd(f*h, g*h)", str((f * h).gcd(g * h))
    yield "resultant", setup, "resultant(f, g, x)", str(f.resultant(g, "x"))
    if ring != "Z/2":
        yield "discriminant", setup, "discriminant(f, x)", str(f.discriminant("x"))


def long_against_flint(rng: random.Random) -> Iterator[Case]:
    """Sizes that reach the transforms, Newton's division and the half-gcd."""
    prime = rng.choice([0, 2, 32003, 2**61 - 1, 2**64 - 59, 2**127 - 1, 2**521 - 1, 2**607 - 1])
    most = 1200 if prime else 40

    def make() -> Poly:
        values = [rng.randint(-(2**130), 2**130) for _ in range(rng.randint(2, most))] + [1]
        return fmpz_mod_poly_ctx(prime)(values) if prime else fmpq_poly(values)

    f, g, h = make(), make(), make()
    ring = f"Z/{prime}" if prime else "Q"
    setup = f"ring {ring}; f = {text(f)}; g = {text(g)}; h = {text(h)}"
    yield "long remainder", setup, "rem(f*g, h)", text(f * g % h)
    yield "long xgcd", setup, "xgcd(f*h, g*h)[2]", text((f * h).xgcd(g * h)[1])
    yield "long resultant", setup, "resultant(f, g)", str(f.resultant(g))
    yield "long quotient", setup, "(f*g)/g", text(f)
    inner = f.truncate(rng.randint(2, 3))
    yield "composition", setup, f"subs(g, x={text(inner)})", text(g(inner))
    yield "long power", setup, f"({text(inner)})^150", text(inner**150)
    common, left, right = (rng.getrandbits(rng.choice([3_000, 150_000])) for _ in range(3))
    yield (
        "long gcd",
        "ring Z",
        f"gcd({common}*{left}, {common}*{right})",
        str(common * fmpz(left).gcd(right)),
    )
    a, b, n = rng.randint(2, 99), rng.randint(2, 99), rng.randint(9_000, 40_000)
    yield (
        "long integers",
        "ring Z",
        f"mod({a}^{2 * n}, {b}^{n} + 1)",
        str(fmpz(a) ** (2 * n) % (fmpz(b) ** n + 1)),
    )


def wide_against_flint(rng: random.Random) -> Iterator[Case]:
    """Sparse gcds in many variables, some with a monomial factor."""
    prime, names = rng.choice([0, 0, 2, 101, 32003]), "abcdejklmn"[: rng.randint(2, 10)]
    polys = context(names, nmod_mpoly_ctx, modulus=prime) if prime else context(names)

    def make() -> Poly:
        poly = sparse(polys, rng, rng.randint(2, 20), 5, rng.choice([3, 130]))
        return polys.from_dict({m: c for m, c in poly.terms() if c != 0})

    f, g, h = make(), make(), make()
    ring = f"Z/{prime}" if prime else "Z"
    setup = f"ring {ring}; order grevlex; vars {', '.join(names)}; f = {f}; g = {g}; h = {h}"
    yield "wide gcd", setup, "gcd(f*h, g*h)", str((f * h).gcd(g * h))


def against_gp(rng: random.Random, count: int) -> Iterator[Case]:
    pairs: list[tuple[Poly, Poly]] = []
    while len(pairs) < count:
        polys = context("xyz"[: rng.randint(1, 3)])
        f, g = sparse(polys, rng, 6, 7, 64), sparse(polys, rng, 3, 3, 64)
        if f.degrees()[0] >= g.degrees()[0] > 0:
            pairs.append((f, g))
    script = "[x, y, z];\n" + "".join(
        f"f = {f}; g = {g}; "
        "print(divrem(pollead(g, x)^(poldegree(f, x) - poldegree(g, x) + 1)*f, g, x)~);\n"
        for f, g in pairs
    )
    for (f, g), answer in zip(pairs, output(GP, script).lines, strict=True):
        yield "pseudo-division", "ring Z", f"pdiv({f}, {g}, x)", answer


def repeated(count: int, make: Callable[[random.Random], Iterator[Case]]) -> Maker:
    return lambda rng: (case for _ in range(count) for case in make(rng))


GROUPS: dict[str, list[Maker]] = {
    "arithmetic": [
        repeated(400, against_flint),
        lambda rng: against_gp(rng, 300),
        lambda rng: number_rings.against_gp(rng, 400),
        repeated(40, long_against_flint),
        repeated(200, wide_against_flint),
    ],
    "factors": [
        repeated(3000, factorisation),
        repeated(300, long_factorisation),
        repeated(500, real_roots),
    ],
    "shapes": [
        repeated(600, random_shapes.skewed_factors),
        repeated(60, random_shapes.structured_roots),
        repeated(30, random_shapes.large_determinant),
        lambda rng: random_shapes.factors_in_number_fields(rng, 200),
        lambda rng: random_shapes.against_gp(rng, 100),
    ],
    "complex": [repeated(150, complex_roots.against_flint)],
    "everyday": [
        lambda rng: everyday.against_gp(rng, 60),
        lambda rng: everyday.against_singular(rng, 60),
    ],
    "systems": [lambda rng: random_systems.against_singular(rng, 400)],
    "fractions": [
        lambda rng: random_fractions.against_gp(rng, 100),
        lambda rng: random_fractions.against_singular(rng, 80),
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("groups", nargs="*", help=f"some of: {', '.join(GROUPS)}")
    options = parser.parse_args()
    rng, groups = random.Random(options.seed), options.groups or list(GROUPS)
    cases = [case for group in groups for make in GROUPS[group] for case in make(rng)]
    lines = [
        f"clear; ring Q; repr {rng.choice(REPRESENTATIONS)}; {setup}; {ours} == {theirs}\n"
        for _, setup, ours, theirs in cases
    ]
    scripts = ("".join(lines[start : start + BATCH]) for start in range(0, len(lines), BATCH))
    printed = [line for script in scripts for line in output([POLYCALC, "--json"], script).lines]
    wrong = [case for case, line in zip(cases, printed, strict=True) if '"true"' not in line]
    for kind, count in Counter(case[0] for case in cases).items():
        print(f"{kind}: {count} compared, {sum(case[0] == kind for case in wrong)} differ")
    unsolved = []
    if "systems" in groups:
        unsolved = list(random_systems.counts_that_differ(rng, SYSTEMS_SOLVED))
        print(f"solutions: {SYSTEMS_SOLVED} systems compared, {len(unsolved)} differ")
    if wrong or unsolved:
        raise SystemExit(f"the first that differs: {[*wrong, *unsolved][0]}")


if __name__ == "__main__":
    main()
