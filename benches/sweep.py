"""Looks for cliffs: each operation, in each kind of ring, on each shape of input.

The peers are run only where polycalc takes over 50 ms, and those cases are printed. A cliff is a
case that is ten times behind a peer, or runs out of time where a peer does not. Only times are
compared; crosscheck.py compares answers.
"""

import argparse
import multiprocessing
import re
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Any

import flint

from programs import GP, POLYCALC, SINGULAR

NOTICEABLE = 0.05
PATIENCE = 3.0
CLIFF = 10
NAMES = "xyzuvw"


@dataclass
class Ring:
    """Z/p, or Z or Q if p is 0, with a root `a` of the modulus if there is one."""

    name: str
    p: int = 0
    modulus: str = ""

    def __str__(self) -> str:
        base = f"Z/{self.p}" if self.p else "Z" if self.name == "Z" else "Q"
        return f"{base}[a]/({self.modulus})" if self.modulus else base

    def number(self, rng: Random) -> str:
        """Never 0."""
        whole = rng.randrange(1, min(self.p or 100, 2**200))
        if self.modulus:
            return f"({whole} + a*{rng.randrange(100)} + a^2*{rng.randrange(100)})"
        return f"({whole}*Q/{rng.randrange(1, 9)})" if self.name == "Q" else f"({whole})"


RINGS = [
    Ring("Z/2", 2),
    Ring("small prime", 17),
    Ring("middling prime", 1367),
    Ring("word prime", 2**61 - 1),
    Ring("long prime", 2**255 - 19),
    Ring("GF(2^64)", 2, "a^64 + a^4 + a^3 + a + 1"),
    Ring("GF(7^5)", 7, "a^5 + a + 4"),
    Ring("GF(2^233)", 2, "a^233 + a^74 + 1"),
    Ring("word prime squared", 2**61 - 1, "a^2 + 1"),
    Ring("number field", 0, "a^3 - 2"),
    Ring("Z"),
    Ring("Q"),
]


def terms(ring: Ring, rng: Random, monomials: list[str]) -> str:
    return (
        "(" + " + ".join([monomials[0], *(f"{ring.number(rng)}*{m}" for m in monomials[1:])]) + ")"
    )


def dense(ring: Ring, rng: Random, degree: int) -> str:
    return terms(ring, rng, [f"x^{e}" for e in range(degree, -1, -1)])


def sparse(ring: Ring, rng: Random, names: str, degree: int, count: int) -> str:
    drawn = {"*".join(f"{v}^{rng.randint(0, degree)}" for v in names) for _ in range(count)}
    return terms(ring, rng, [*sorted(drawn - {"*".join(f"{v}^0" for v in names)}), "x^0"])


def listed(poly: Any) -> str:
    return "(" + " + ".join(f"({c})*x^{e}" for e, c in enumerate(poly.coeffs()) if c) + ")"


# Each makes one of the three polynomials f, g and h.
SHAPES: dict[str, Callable[[Ring, Random], str]] = {
    "dense": lambda k, r: dense(k, r, 60),
    "few terms": lambda k, r: sparse(k, r, "x", 300, 3),
    "few terms in two": lambda k, r: sparse(k, r, "xy", 40, 3),
    "small factors": lambda k, r: "*".join(dense(k, r, r.randint(1, 2)) for _ in range(20)),
    "small factors in two": lambda k, r: "*".join(sparse(k, r, "xy", 2, 3) for _ in range(6)),
    "repeated factors": lambda k, r: "*".join(f"{sparse(k, r, 'xy', 2, 3)}^{e}" for e in (2, 7)),
    "many variables": lambda k, r: sparse(k, r, NAMES, 3, 12),
    "cyclotomic": lambda k, r: f"(x^{r.choice([60, 84, 105, 120])} - 1)",
    "orthogonal": lambda k, r: listed(flint.fmpz_poly.chebyshev_u(2 * r.randint(25, 35))),
    "small, 1000 times": lambda k, r: sparse(k, r, "xy", 2, 3),
}


@dataclass
class Operation:
    """`inputs` gives A and B; the rest is the call in polycalc, FLINT, PARI/GP and Singular."""

    inputs: tuple[str, str]
    ours: str
    in_flint: str
    in_gp: str
    in_singular: str = ""


OPERATIONS = {
    "product": Operation(("f*g", "g*h"), "A*B", "A*B", "A*B", "A*B"),
    "quotient": Operation(("f*g*h", "h"), "A/B", "A/B", "A/B", "A/B"),
    "gcd": Operation(("f*h", "g*h"), "gcd(A, B)", "A.gcd(B)", "gcd(A, B)", "gcd(A, B)"),
    "factor": Operation(("f*g", "f"), "factors(A)", "A.factor()", "factor(A)", "factorize(A)"),
    "squarefree": Operation(
        ("f*g^2", "f"), "squarefree(A)", "A.factor_squarefree()", "gcd(A, A')", "sqrfree(A)"
    ),
    "resultant": Operation(
        ("f", "g + 1"),
        "resultant(A, B, x)",
        "A.resultant(B, 'x') if hasattr(A, 'monoms') else A.resultant(B)",
        "polresultant(A, B, x)",
        "resultant(A, B, x)",
    ),
}
MATRIX_SHAPES: dict[str, tuple[int, Callable[[Ring, Random], str]]] = {
    "numbers": (40, lambda k, r: k.number(r)),
    "linear entries": (14, lambda k, r: dense(k, r, 1)),
}
MATRIX_OPERATIONS = {
    "det": Operation(("M", "1"), "det(A)", "A.det()", "matdet(A)"),
    "charpoly": Operation(("M", "1"), "charpoly(A, t)", "A.charpoly()", "charpoly(A, t)"),
    "rank": Operation(("M", "1"), "rank(A)", "A.rank()", "matrank(A)"),
    "square": Operation(("M", "1"), "A*A", "A*A", "A*A"),
}


@dataclass
class Case:
    ring: Ring
    operation: Operation
    # In polycalc's syntax. `Q` stands for a rational 1, so that Python divides exactly.
    values: dict[str, str]
    repeats: int = 1

    def bindings(self) -> list[tuple[str, str]]:
        return [*self.values.items(), *zip("AB", self.operation.inputs, strict=True)]

    def variables(self) -> list[str]:
        return [v for v in NAMES if any(v in text for text in self.values.values())]


def seconds_of(command: list[str], script: str, pattern: str, unit: float) -> float:
    """The patience, if it runs out or the program has no answer."""
    try:
        done = subprocess.run(
            command, input=script, capture_output=True, text=True, timeout=PATIENCE, check=False
        )
    except subprocess.TimeoutExpired:
        return PATIENCE
    found = re.findall(pattern, done.stdout)
    return float(found[-1]) * unit if found and "?" not in done.stdout else PATIENCE


def in_polycalc(case: Case) -> float:
    setup = "".join(f"{name} = {text}\n" for name, text in case.bindings()).replace("*Q", "")
    work = f"time for k = 1..{case.repeats} {{ H = {case.operation.ours} }}"
    return seconds_of([POLYCALC], f"ring {case.ring}\n{setup}{work}", r"time: (\S+) s", 1)


def in_gp(case: Case) -> float:
    ring = case.ring
    one = f"Mod(1, {ring.p})" if ring.p else "1"
    if ring.modulus:
        root = f"ffgen({one}*({ring.modulus}), 'a)" if ring.p else f"Mod(a, {ring.modulus})"
        one = f"(a = {root})^0"
    setup = "".join(f"{name} = U*({text});\n" for name, text in case.bindings())
    setup = setup.replace("], [", "; ").replace("[[", "[").replace("]]", "]")
    work = f"for(k = 1, {case.repeats}, H = {case.operation.in_gp})"
    timed = f'T = getwalltime(); {work}; print("took ", getwalltime() - T)'
    return seconds_of(
        GP, f"[t, x, y, z, u, v, w, a]; Q = 1; U = {one};\n{setup}{timed}\n", r"took (\d+)", 1e-3
    )


def in_singular(case: Case) -> float:
    ring = case.ring
    if not ring.modulus or not case.operation.in_singular:
        return PATIENCE
    start = f"ring R = ({ring.p}, a), ({', '.join(NAMES)}), dp; minpoly = {ring.modulus};"
    setup = "".join(f"poly {name} = {text};\n" for name, text in case.bindings())
    work = f"for (int k = 0; k < {case.repeats}; k++) {{ def H = {case.operation.in_singular}; kill H; }}"
    timed = f'int T = rtimer; {work} "took " + string(rtimer - T); quit;'
    script = f'system("--ticks-per-sec", 1000); {start}\n{setup}{timed}\n'
    return seconds_of(SINGULAR, script, r"took (\d+)", 1e-3)


def flint_names(case: Case) -> dict[str, Any]:
    p, is_word, names = case.ring.p, case.ring.p < 2**64, case.variables()
    is_whole = case.ring.name == "Z"
    scope: dict[str, Any] = {"Q": flint.fmpq(1)}
    if "M" in case.values:
        modular = flint.nmod_mat if is_word else flint.fmpz_mod_mat
        modulus = p if is_word else flint.fmpz_mod_ctx(p)
        exact = flint.fmpz_mat if is_whole else flint.fmpq_mat
        return {**scope, "matrix": (lambda rows: modular(rows, modulus)) if p else exact}
    if names == ["x"]:
        exact = flint.fmpz_poly if is_whole else flint.fmpq_poly
        if p:
            x = flint.nmod_poly([0, 1], p) if is_word else flint.fmpz_mod_poly_ctx(p).gen()
        return {**scope, "x": x if p else exact([0, 1])}
    if p:
        kind = flint.nmod_mpoly_ctx if is_word else flint.fmpz_mod_mpoly_ctx
        context = kind.get(names, modulus=p)
    else:
        context = (flint.fmpz_mpoly_ctx if is_whole else flint.fmpq_mpoly_ctx).get(names)
    return {**scope, **dict(zip(names, context.gens(), strict=True))}


def flint_process(case: Case) -> float:
    scope = flint_names(case)
    for name, text in case.bindings():
        value = eval(text.replace("^", "**"), scope)
        scope[name] = scope["matrix"](value) if name == "M" else value
    work, started = compile(case.operation.in_flint, "work", "eval"), time.perf_counter()
    for _ in range(case.repeats):
        # python-flint fails to sort factors modulo a long prime, once it has found them.
        with suppress(OverflowError):
            eval(work, scope)
    return time.perf_counter() - started


def in_flint(case: Case) -> float:
    if case.ring.modulus or "M" in case.values and case.variables():
        return PATIENCE
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(flint_process, [case]).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return PATIENCE


def cases(seed: int) -> Iterator[tuple[str, Case]]:
    for (name, operation), (shape, make), ring in product(
        OPERATIONS.items(), SHAPES.items(), RINGS
    ):
        rng = Random(f"{seed} {shape}")
        values = {letter: make(ring, rng) for letter in "fgh"}
        yield (
            f"{name} | {shape} | {ring.name}",
            Case(ring, operation, values, 1000 if "1000" in shape else 1),
        )
    for (name, operation), (shape, (size, make)), ring in product(
        MATRIX_OPERATIONS.items(), MATRIX_SHAPES.items(), RINGS
    ):
        rng = Random(f"{seed} {shape}")
        rows = ("[" + ", ".join(make(ring, rng) for _ in range(size)) + "]" for _ in range(size))
        yield (
            f"{name} | {shape} | {ring.name}",
            Case(ring, operation, {"M": f"[{', '.join(rows)}]"}),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("words", nargs="*", help="run only the cases whose names have all of these")
    options = parser.parse_args()
    chosen = [
        pair for pair in cases(options.seed) if all(word in pair[0] for word in options.words)
    ]
    print("| Operation | Shape | Ring | polycalc, s | Peer, s | |\n" + "| --- " * 6 + "|")
    slow = cliffs = 0
    for name, case in chosen:
        if (ours := in_polycalc(case)) > NOTICEABLE:
            theirs = PATIENCE
            for peer in (in_flint, in_singular, in_gp):
                # PARI/GP is dense in each variable, so with several it is the last resort.
                is_apt = peer is not in_gp or len(case.variables()) < 2 or theirs == PATIENCE
                if is_apt:
                    theirs = min(theirs, peer(case))
            is_cliff = ours > CLIFF * theirs or theirs < ours == PATIENCE
            slow, cliffs = slow + 1, cliffs + is_cliff
            print(f"| {name} | {ours:.3f} | {theirs:.3f} | {'cliff' * is_cliff} |", flush=True)
    print(
        f"\n{len(chosen)} cases, {slow} over 50 ms, {cliffs} cliffs. {PATIENCE} s means no answer by then."
    )


if __name__ == "__main__":
    main()
