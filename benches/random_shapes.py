"""Structured input for crosscheck.py, which reaches the methods that dense random input does not."""

from collections.abc import Iterator
from math import prod

from flint import fmpz_mat, fmpz_poly, nmod_mpoly_ctx

from programs import GP, SINGULAR, output
from random_factors import Case, same_factors, same_roots
from workloads import Poly, Rng, context, sparse

# The characteristic, and the modulus of an extension.
FIELDS = [
    (0, ""),
    (2, ""),
    (17, ""),
    (2**127 - 1, ""),
    (2, "a^8 + a^4 + a^3 + a + 1"),
    (2, "a^127 + a + 1"),
    (7, "a^5 + a + 4"),
    (2**31 - 1, "a^2 + 1"),
    (2, "a^163 + a^7 + a^6 + a^3 + 1"),
    (3, "a^97 + a^12 + 2"),
    (2**61 - 1, "a^2 + 1"),
    (0, "a^3 - 2"),
    (0, "a^4 + a^3 + a^2 + a + 1"),
]


def skewed_factors(rng: Rng) -> Iterator[Case]:
    """Few terms, in monomials that stand for the variables."""
    prime, names = rng.choice([0, 0, 2, 3, 17, 1367]), "xyz"[: rng.choice([2, 2, 3])]
    polys = context(names, nmod_mpoly_ctx, modulus=prime) if prime else context(names)
    most = 6 if len(names) == 2 else 3
    inner = [prod(v ** rng.randint(0, most) for v in polys.gens()) for _ in range(3)]

    def make() -> Poly:
        terms = (
            rng.choice([1, -1, 2]) * rng.choice(inner) ** rng.randint(0, 2)
            for _ in range(rng.randint(2, 3))
        )
        return sum(terms, polys.constant(0))

    f: Poly = prod(make() for _ in range(rng.randint(1, 3)))
    if not f.is_constant():
        setup = f"ring {f'Z/{prime}' if prime else 'Z'}; vars {', '.join(names)}; order grevlex"
        yield same_factors("skewed factors", setup, f)


def structured_roots(rng: Rng) -> Iterator[Case]:
    """Of degree 48 or more: many rational roots, or a polynomial in a power of x."""
    stride = rng.choice([1, 1, 2, 3, 8, 25])
    parts = (
        fmpz_poly([rng.randint(-99, 99), rng.randint(1, 9), rng.random() < 0.1])
        for _ in range(50 // stride)
    )
    f: Poly = prod(parts)
    yield same_roots("structured roots", f(fmpz_poly([0] * stride + [1])))


def large_determinant(rng: Rng) -> Iterator[Case]:
    """Some are singular, and some have a factor that no solution's denominator shows."""
    size, reach, common = rng.randint(40, 60), rng.choice([1, 99, 2**50]), rng.choice([1, 1, 6])
    rows = [[common * rng.randint(-reach, reach) for _ in range(size)] for _ in range(size)]
    rows[0] = rng.choice([rows[0], rows[0], rows[1]])
    yield "large determinant", "ring Z", f"det({rows})", str(fmpz_mat(rows).det())
    free = size - fmpz_mat(rows[2:]).rank()
    claim = "(len(K) == {} and M*transpose(K) == 0*M*transpose(K) and rank(K) == len(K))"
    yield "large kernel", f"ring Q; M = {rows[2:]}; K = kernel(M)", claim.format(free), "true"


def factors_in_number_fields(rng: Rng, count: int) -> Iterator[Case]:
    """In several variables. polycalc checks its own product, so the number of factors settles it."""
    cases, moduli = [], [modulus for p, modulus in FIELDS if modulus and not p] + ["a^2 + 1"]
    for _ in range(count):
        polys = context("xyz"[: rng.randint(2, 3)] + "a")
        known = rng.choice(["1", "x^2 + y^2", "x^3 - 2*(y + 1)^3", "(x*y)^5 - (y - 1)^5"])
        made = [f"({sparse(polys, rng, 3, 2, 4)} + x^3)" for _ in range(rng.randint(1, 3))]
        cases.append((rng.choice(moduli), [*made, f"({known})"]))
    script = ""
    for at, (modulus, parts) in enumerate(cases):
        # Singular is given the parts, since the whole can take it minutes.
        factors = ", ".join(f"factorize({part}, 1)" for part in parts if part != "(1)")
        script += f"ring R{at} = (0, a), (x, y, z), dp; minpoly = {modulus}; ideal I = {factors};"
        script += "size(simplify(simplify(I, 1), 4));\n"
    answers = output(SINGULAR, script + "quit;").lines
    for (modulus, parts), answer in zip(cases, answers, strict=True):
        ours = f"len(factors({'*'.join(parts)})[2])"
        yield "factors, number field", f"ring Q[a]/({modulus})", ours, answer


def against_gp(rng: Rng, count: int) -> Iterator[Case]:
    """Linear algebra, interpolation and factors, in each form of field."""
    cases: list[tuple[str, str, str, str]] = []
    for _ in range(count):
        (p, modulus), size = rng.choice(FIELDS), rng.randint(6, 9)
        ring, one = (f"Z/{p}", f"Mod(1, {p})") if p else ("Q", "1")
        if modulus:
            root = f"ffgen({one}*({modulus}), 'a)" if p else f"Mod(a, {modulus})"
            ring, one = f"{ring}[a]/({modulus})", f"(a = {root})^0"

        def entry(names: str, has_root: bool = bool(modulus)) -> str:
            return str(sparse(context(names + "a" * has_root or "c"), rng, 2, 1, 5)).replace(
                "c", "1"
            )

        rows = [
            [entry(rng.choice(["", "x"]) if size > 7 else "") for _ in range(size)]
            for _ in range(size)
        ]
        square, thin = (str(part).replace("'", "") for part in (rows, [*rows[:-2], rows[0]]))
        f = "*".join(f"(x^{rng.randint(2, 9)} + {entry('x')})" for _ in range(4))
        g, h = (" + ".join(f"({entry('y')})*x^{e}" for e in range(5)) + " + x^5" for _ in "gh")
        places = [
            f"a^{k}" if modulus and 0 < p < 8 else str(k)
            for k in range(1, 2 if p == 2 and not modulus else 16 if p else 30)
        ]
        xs, ys = (f"[{', '.join(part)}]" for part in (places, [entry("") for _ in places]))
        cases += [
            (ring, one, f"det({square})", f"matdet(U*matconcat({square}~))"),
            (ring, one, f"charpoly({square}, t)", f"charpoly(U*matconcat({square}~), t)"),
            (ring, one, f"resultant({g}, {h}, x)", f"polresultant(U*({g}), U*({h}), x)"),
            (ring, one, f"rank({thin})", f"matrank(U*matconcat({thin}~))"),
            (ring, one, f"interpolate({xs}, {ys})", f"polinterpolate(U*{xs}, U*{ys})"),
            (ring, one, f"len(factors({f})[2])", f"#factor(U*{f})~"),
        ]
    script = "".join(
        f"a = 'a; U = {one}; print(liftall({theirs}));\n" for _, one, _, theirs in cases
    )
    for (ring, _, ours, _), answer in zip(
        cases, output(GP, "[t, x, y, a];\n" + script).lines, strict=True
    ):
        yield (
            f"{ours.removeprefix('len(').partition('(')[0]}, any field",
            f"ring {ring}",
            ours,
            answer,
        )
