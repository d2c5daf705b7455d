"""Random factorisations and real roots for crosscheck.py, with FLINT's answers."""

from collections.abc import Iterator
from contextlib import suppress
from math import prod

from flint import fmpq, fmpz_mod_poly_ctx, fmpz_poly, nmod_mpoly_ctx

from jobs import text
from workloads import Poly, Rng, context

# What is checked, the settings, and two expressions that polycalc must find equal.
Case = tuple[str, str, str, str]
# python-flint cannot sort multivariate factors modulo a longer prime.
PRIMES = [0, 0, 0, 0, 2, 2, 3, 5, 101, 1031, 32003, 2**31 - 1]


def factorisation(rng: Rng) -> Iterator[Case]:
    """With repeats, contents, p-th powers of variables, norms, and factors that miss variables."""
    prime, names = rng.choice(PRIMES), "xyztuv"[: rng.choice([1, 1, 2, 2, 3, 3, 4, 6])]
    polys = context(names, nmod_mpoly_ctx, modulus=prime) if prime else context(names)
    most = rng.choice([2, 4, 30] if len(names) == 1 else [1, 2, 4])

    def make() -> Poly:
        strides = [rng.choice([0, 1, 1, 1, 1, 2, prime if 0 < prime < 6 else 1]) for _ in names]
        bound, total = 2 ** rng.choice([1, 1, 8, 90]), polys.constant(rng.randint(0, 1))
        for _ in range(rng.randint(2, 6)):
            powers = (v ** (s * rng.randint(0, most)) for v, s in zip(polys.gens(), strides))
            total += rng.randint(-bound, bound) * prod(powers)
        if rng.random() < 0.1:
            # A norm, which splits at many points or in a larger field.
            return total**2 - rng.choice([-1, 2, *polys.gens()]) * polys.gen(0) ** 2
        return total ** rng.choice([1, 1, 1, 1, 2, 3])

    f: Poly = prod(make() for _ in range(rng.randint(1, 4)))
    if f.is_constant() or len(f) > 3000:
        return
    setup = f"ring {f'Z/{prime}' if prime else 'Z'}; vars {', '.join(names)}; order grevlex"
    # It fails in the same way on some long coefficients.
    with suppress(OverflowError):
        yield same_factors("factors", setup, f)


def long_factorisation(rng: Rng) -> Iterator[Case]:
    """In one variable, with many modular factors or a long prime."""
    prime = rng.choice([0, 0, 0, 2, 3, 32003, 2**61 - 1, 2**64 - 59, 2**255 - 19, 2**607 - 1])

    def make() -> Poly:
        bound = 2 ** rng.choice([1, 4, 100])
        values = [rng.randint(-bound, bound) for _ in range(rng.choice([1, 2, 5, 30]))] + [1]
        if prime:
            return fmpz_mod_poly_ctx(prime)(values)
        hard = [
            fmpz_poly.swinnerton_dyer(rng.randint(2, 5)),
            fmpz_poly.cyclotomic(rng.randint(1, 120)),
        ]
        inner = fmpz_poly([rng.randint(-3, 3), rng.randint(1, 3)])
        return rng.choice([fmpz_poly(values), *hard])(inner)

    f = prod(make() for _ in range(rng.randint(1, 6)))
    yield same_factors("long factors", f"ring Z/{prime}" if prime else "ring Z", f)


def same_factors(name: str, setup: str, f: Poly) -> Case:
    listed = ", ".join(f"[{text(p)}, {e}]" for p, e in f.factor()[1])
    # Lists of one length, in which each of theirs meets one of ours.
    matches = "len([1 for a in A for b in B if a == b])"
    lists = f"f = {text(f)}; A = factors(f)[2]; B = [{listed}]"
    return name, f"{setup}; {lists}", f"[len(A), {matches}]", "[len(B), len(B)]"


def real_roots(rng: Rng) -> Iterator[Case]:
    def make() -> Poly:
        bound = 2 ** rng.choice([2, 2, 10, 60])
        values = [rng.randint(-bound, bound) for _ in range(rng.choice([1, 2, 3, 20]))]
        return fmpz_poly([*values, rng.randint(1, bound)]) ** rng.choice([1, 1, 2])

    f: Poly = prod(make() for _ in range(rng.randint(1, 4))) + rng.choice([0, 0, 1, -1])
    yield same_roots("real roots", f)


def same_roots(name: str, f: Poly) -> Case:
    """Each of our intervals must meet FLINT's enclosure of the same root."""
    real = [root.real for root, _ in f.complex_roots() if root.imag == 0]
    exact = [(fraction(root.mid()), fraction(root.rad())) for root in real]
    listed = ", ".join(f"[{mid - radius}, {mid + radius}]" for mid, radius in sorted(exact))
    meets = "len([k for k = 1..len(B) if A[k][1] <= B[k][2] and B[k][1] <= A[k][2]])"
    setup = f"ring Q; A = realroots({text(f)}, 1/10^12); B = [{listed}]"
    return name, setup, f"[len(A), {meets}]", "[len(B), len(B)]"


def fraction(exact: Poly) -> Poly:
    mantissa, exponent = exact.man_exp()
    return mantissa * fmpq(2) ** int(exponent)
