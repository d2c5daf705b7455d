"""One workload in each program: its time, its peak memory, and its answer.

An answer is `verified`, or the result's value at a fixed point modulo a prime.
Run as a script, this file is FLINT's process: contenders.py NAME SEED THREADS
"""

import random
import re
import sys
import time
from dataclasses import dataclass
from typing import Any

import flint

from programs import GP, SINGULAR, output, polycalc, run
from workloads import WORKLOADS, Workload

CHECK_PRIME = 536_870_909
REPEATS = 5
# Repeating stops once this many seconds have been spent.
PATIENCE = 4.0


@dataclass
class Result:
    seconds: float
    megabytes: float
    answer: str


def point(work: Workload) -> dict[str, int]:
    return {name: 1_000_003 * (index + 2) for index, name in enumerate(work.names)}


def is_verify(work: Workload) -> bool:
    return work.statement.startswith("verify")


def in_polycalc(work: Workload, threads: int) -> Result:
    script = f"{work.setup()}time {work.statement}\n"
    runs = [polycalc(script, f"--threads={threads}") for _ in range(REPEATS)]
    answer = runs[0][0][0]["kind"]
    if not is_verify(work):
        values = ", ".join(f"{name}={value}" for name, value in point(work).items())
        answer = polycalc(f"{script}ring Z/{CHECK_PRIME}; subs(h, {values})")[0][-1]["value"]
    seconds = min(printed[-1]["seconds"] for printed, _ in runs)
    return Result(seconds, max(megabytes for _, megabytes in runs), answer)


def in_flint(name: str, seed: int, threads: int) -> Result:
    finished = output([sys.executable, __file__, name, str(seed), str(threads)])
    return Result(float(finished.lines[0]), finished.peak_megabytes, finished.lines[1])


def flint_process(name: str, seed: int, threads: int) -> None:
    work = WORKLOADS[name](random.Random(seed))
    flint.ctx.threads = threads
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < PATIENCE:
        result: Any = None
        started = time.perf_counter()
        result = work.flint()
        times.append(time.perf_counter() - started)
    print(min(times))
    if is_verify(work):
        print("verified" if result else "failed")
    else:
        modular = flint.nmod_mpoly_ctx.get(work.names, modulus=CHECK_PRIME)
        terms = {monomial: int(c % CHECK_PRIME) for monomial, c in result.terms()}
        print(modular.from_dict(terms)(*point(work).values()))


def term_list(poly: Any) -> str:
    """Comma-separated terms: neither peer reads a very long sum in reasonable time."""
    return str(poly).replace(" - ", ",-").replace(" + ", ",")


def timed_lines(command: list[str], script: str, unit: float) -> Result | None:
    finished = run(command, script)
    if finished is None:
        return None
    ticks, answer = finished.lines[-2:]
    return Result(float(ticks) * unit, finished.peak_megabytes, answer)


def in_gp(work: Workload) -> Result | None:
    names, values = ",".join(work.names), ",".join(map(str, point(work).values()))
    lines = [f"[{names}];", 'install("RgX_pseudorem", "GG", "prem");']
    for name, poly in work.inputs.items():
        if len(work.names) == 1:
            dense = flint.fmpz_poly([poly[(e,)] for e in range(poly.degrees()[0] + 1)])
            lines.append(f"{name} = Polrev({dense.coeffs()});")
        else:
            lines.append(f"{name} = vecsum([{term_list(poly)}]);")
    # In one variable, scaling and then taking the remainder is GP's faster way.
    scaled = "(pollead(g)^(poldegree(f) - poldegree(g) + 1)*f) % g"
    statement = work.statement.replace(
        "prem(f, g, x)", scaled if len(work.names) == 1 else "prem(f, g)"
    )
    lines += [
        (
            f"best = oo; spent = 0; for(k = 1, {REPEATS}, start = getwalltime(); "
            f"{statement.replace('resultant', 'polresultant')}; took = getwalltime() - start; "
            f"best = min(best, took); spent += took; if(spent > {PATIENCE * 1000}, break));"
        ),
        "print(best);",
        f"print(lift(substvec(h, [{names}], Mod([{values}], {CHECK_PRIME}))));",
    ]
    return timed_lines(GP, "\n".join(lines) + "\n", 1e-3)


def singular_timing(statement: str) -> str:
    return (
        f"int best = 2000000000; int spent; int start; int took;"
        f"for (int k = 0; k < {REPEATS} && spent < {int(PATIENCE * 1e6)}; k++) {{"
        f"start = rtimer; {statement}; took = rtimer - start; spent = spent + took;"
        "if (took < best) { best = took; } } best;"
    )


def in_singular(work: Workload) -> Result | None:
    names = ",".join(work.names)
    lines = [f"ring r = 0, ({names}), dp; poly h;"]
    for name, poly in work.inputs.items():
        terms = term_list(poly).split(",")
        lines.append(f"poly {name};")
        for start in range(0, len(terms), 1000):
            lines.append(f"{name} = {name} + ({'+'.join(terms[start : start + 1000])});")
    statement = re.sub(r"verify f == (.*)", r"h = \1 - f", work.statement)
    lines.append(singular_timing(statement))
    if is_verify(work):
        lines.append('if (h == 0) { "verified"; } else { "failed"; }')
    else:
        lines.append(f"ring s = {CHECK_PRIME}, ({names}), lp; poly v = imap(r, h);")
        # From the last variable, so that equal monomials are neighbours and add up at once.
        lines += [
            f"v = subst(v, {name}, {value});" for name, value in reversed(point(work).items())
        ]
        lines.append(f"(int(v) + {CHECK_PRIME}) mod {CHECK_PRIME};")
    return timed_lines(SINGULAR, "\n".join(lines) + "\n", 1e-6)


if __name__ == "__main__":
    flint_process(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
