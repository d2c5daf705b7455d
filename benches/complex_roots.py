"""Complex roots beside FLINT's, on random input and on the classic hard families."""

import math
import random
from collections.abc import Iterator

from flint import arb, ctx, fmpz_poly

from jobs import text
from random_factors import Case


def family(rng: random.Random) -> tuple[str, fmpz_poly]:
    x, n = fmpz_poly([0, 1]), rng.randint(5, 60)
    bits = rng.choice([2, 30, 300])
    some = [rng.randint(-9, 9) * 2 ** rng.randrange(bits) for _ in range(n)]
    families = {
        "random": fmpz_poly([*some, 1]),
        "repeated": fmpz_poly([*some[:4], 1]) ** 3 * fmpz_poly([*some[:7], 3]),
        "even": fmpz_poly([*some[:9], 1])(x**2) * (x**3 - 2),
        "Wilkinson": math.prod(x - k for k in range(1, n)) * 2**23 + x ** (n - 2),
        "Mignotte": x**n - rng.choice([2, -2]) * (rng.randint(2, 10**6) * x - 1) ** 2,
        "Chebyshev": fmpz_poly.chebyshev_t(n),
        "exponential": fmpz_poly([math.perm(n, n - k) for k in range(n + 1)]),
        "unity": x**n - 1,
    }
    return rng.choice(list(families.items()))


def decimal(part: arb, digits: int) -> str:
    """FLINT cannot tell that a real part is 0, so one that it cannot tell from 0 counts as that."""
    if part.contains(0):
        return "0"
    return str(part.mid().str(digits, radius=False, more=True)).replace("e", "*10^")


def against_flint(rng: random.Random) -> Iterator[Case]:
    """Both are rounded to nearest, and so agree exactly; FLINT's are rounded from more digits."""
    (kind, f), digits = family(rng), rng.choice([3, 10, 30, 100])
    with ctx.workdps(digits + 800):
        roots = [root for root, repeats in f.complex_roots() for _ in range(repeats)]
        theirs = [[decimal(part, digits + 700) for part in (z.real, z.imag)] for z in roots]
    listed = ", ".join(f"[{re}, {im}]" for re, im in theirs)
    setup = f"R = complexroots({text(f)}, {digits}); T = approx([{listed}], {digits})"
    matched = "[len([r for r in R if r == t]) - len([u for u in T if u == t]) for t in T]"
    yield (
        f"complex roots, {kind}",
        setup,
        f"[len(R), {matched}]",
        str([len(roots), [0] * len(roots)]),
    )
