"""Random ideals, with Singular's bases and msolve's counts of solutions."""

import ast
import random
import re
from collections.abc import Iterator
from math import prod

from flint import fmpz

from programs import REDUCED_BASIS, SINGULAR, as_list, msolve, polycalc, run
from random_factors import Case
from workloads import Poly, context, sparse

ORDERS = {"grevlex": "dp", "grlex": "Dp", "lex": "lp"}
# The primes that F4 tries first over Q.
UNLUCKY = prod([p for p in range(2**31 - 1, 2**31 - 120, -2) if fmpz(p).is_prime()])


def dense(names: str, degree: int, rng: random.Random) -> Poly:
    ring = context(names)
    full = (1 + sum(ring.gens())) ** degree
    chosen = {m: rng.choice([-9, -2, -1, 1, 3, 7]) for m, _ in full.terms() if rng.random() < 0.6}
    return ring.from_dict(chosen) + ring.gens()[rng.randrange(len(names))] ** degree * 10


def system(rng: random.Random, kind: str) -> list[Poly]:
    if kind == "sparse":
        return [sparse(context("xyz"), rng, rng.randint(2, 3), 2, 3) for _ in range(3)]
    f, g, h = (dense("xyz", rng.randint(2, 3 if kind == "square" else 2), rng) for _ in range(3))
    line = dense("xyz", 1, rng)
    return {
        "square": [f, g, h],
        "curve": [f * line, g],
        "mixed": [f * line, g * line, h * line],
        "repeated": [f, g * line**2, h],
        "unlucky": [f, g, f + UNLUCKY * h],
        "empty": [f, g, h, dense("xyz", 3, rng)],
    }[kind]


def against_singular(rng: random.Random, count: int) -> Iterator[Case]:
    """Leaves out a system that Singular takes over a second on."""
    for _ in range(count):
        prime, order = rng.choice([0, 0, 0, 2, 32003, 2**31 - 1]), rng.choice(list(ORDERS))
        kind = rng.choice(["sparse", "square", "curve", "mixed", "repeated", "unlucky", "empty"])
        polys = ",".join(map(str, system(rng, kind)))
        setup = f"ring {f'Z/{prime}' if prime else 'Q'}[x, y, z]; order {order}; F = [{polys}]"
        script = (
            f"ring r = {prime}, (x,y,z), {ORDERS[order]}; short = 0; ideal F = {polys};"
            f"option(redSB); ideal G = groebner(F); {REDUCED_BASIS} dim(std(R)); kill R;"
            f"G = eliminate(F, x); {REDUCED_BASIS}\n"
        )
        if finished := run(SINGULAR, script, limit=1):
            basis, dimension, eliminated = finished.lines
            yield f"Gröbner basis, {kind}", setup, "groebner(F)", as_list(basis)
            yield "dimension", setup, "dim(F)", dimension
            yield "elimination", setup, "eliminate(F, [x])", as_list(eliminated)


def counts_that_differ(rng: random.Random, count: int) -> Iterator[str]:
    """Systems on which `solve` and msolve disagree in the real solutions, or how many there are."""
    for _ in range(count):
        polys = [str(f) for f in system(rng, rng.choice(["square", "square", "repeated"]))]
        answer = msolve("x,y,z", 0, polys, "-P", "1")[1]
        fraction = r"(-?\d+) ?/ ?(\d+)(?:\^(\d+))?"
        answer = re.sub(fraction, lambda m: str(int(m[1]) / int(m[2]) ** int(m[3] or 1)), answer)
        theirs = ast.literal_eval(answer.strip().rstrip(":"))
        [ours], _ = polycalc(f"solve [{', '.join(polys)}]")
        lines = ours["text"].splitlines()
        if theirs[0] != 0:
            agrees = lines[0].startswith("infinitely" if theirs[0] == 1 else "no solution")
        else:
            points, degree = sorted(p[:3] for p in theirs[2][1]), theirs[1][5][1][0][0]
            others = int(re.findall(r"\d+", lines.pop())[0]) if "not real" in lines[-1] else 0
            agrees = len(lines) + others == degree and len(lines) == len(points)
            # msolve may have put the variables in another order.
            names = theirs[1][3][:3]
            for point in points if agrees else []:
                wanted = [point[names.index(name)][0] for name in "xyz"]
                agrees &= any(is_near(line, wanted) for line in lines)
        if not agrees:
            yield ", ".join(polys)


def is_near(line: str, point: list[float]) -> bool:
    def value(text: str) -> float:
        top, _, bottom = re.split("[=≈]", text)[-1].replace("*10^", "e").partition("/")
        return float(top) / float(bottom or 1)

    pairs = zip(map(value, line.split(",")), point, strict=True)
    return all(abs(ours - theirs) <= 5.1e-10 * abs(theirs) + 1e-18 for ours, theirs in pairs)
