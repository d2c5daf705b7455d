"""Everyday jobs: each is one call in polycalc, timed beside a peer and held to its answer."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import prod
from random import Random

import flint

from programs import GP, output, polycalc
from workloads import Poly

REPEATS = 3
sys.set_int_max_str_digits(0)
# Gives its seconds, and a statement about the result h that is true if h is right.
Peer = Callable[[], tuple[float, str]]


@dataclass
class Job:
    ring: str
    inputs: dict[str, Poly]
    call: str
    peer: Peer


Jobs = dict[str, Callable[[Random], Job]]


def text(value: Poly) -> str:
    if not hasattr(value, "coeffs") or hasattr(value, "monoms"):
        return str(value)
    terms = [f"{c}*x^{e}" for e, c in enumerate(value.coeffs()) if c != 0]
    return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


def by_flint(
    work: Callable[[], Poly], claim: Callable[[Poly], str] = lambda result: f"h == {text(result)}"
) -> Peer:
    def peer() -> tuple[float, str]:
        times = []
        for flint.ctx.threads in (1, os.cpu_count() or 1, 1):
            started = time.perf_counter()
            result = work()
            times.append(time.perf_counter() - started)
        return min(times), claim(result)

    return peer


def by_gp(setup: str, work: str, shown: str = "h", claim: str = "h == {}") -> Peer:
    """PARI/GP's clock counts milliseconds, so the least time is one."""

    def peer() -> tuple[float, str]:
        timed = f"T = getwalltime(); h = {work}; print(getwalltime() - T); print({shown});"
        milliseconds, result = output(GP, f"[x, a];\n{setup};\n{timed}\n").lines[-2:]
        return max(int(milliseconds), 1) / 1000, claim.format(result)

    return peer


def in_polycalc(job: Job, claim: str) -> float:
    setup = "".join(f"{name} = {text(value)};\n" for name, value in job.inputs.items())
    script = f"ring {job.ring}\n{setup}time h = {job.call};\n"
    runs = [polycalc(script + check)[0] for check in [claim] + [""] * (REPEATS - 1)]
    if runs[0][-1].get("value") != "true":
        raise AssertionError(f"{job.call}: the answers differ")
    return min(float(printed[0]["seconds"]) for printed in runs)


def rows(jobs: Jobs, seed: int) -> Iterator[list[str]]:
    ratios = []
    for name, make in jobs.items():
        job = make(Random(seed))
        theirs, claim = job.peer()
        ours = in_polycalc(job, claim)
        ratios.append(theirs / ours)
        yield [name, f"{ours:.3f}", f"{theirs:.3f}", f"{ratios[-1]:.2f}"]
    yield ["Geometric mean", "", "", f"{prod(ratios) ** (1 / len(ratios)):.2f}"]
