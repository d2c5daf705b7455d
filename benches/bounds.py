"""Reading, early exit, sparsity, start-up and loops."""

import random
import subprocess
import time
from collections.abc import Callable, Iterator

import flint

from contenders import REPEATS, term_list
from programs import POLYCALC, polycalc
from workloads import WORKLOADS, Workload, context, numbered, sparse, verify_sparse

# Each step reads the same in polycalc and in PARI/GP.
LOOP_STEPS = ["s = s + k*k", "s = s + f(k)", "s = 2*x + k"]


def best(action: Callable[[], object], repeats: int = REPEATS) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return min(times)


def timed(script: str) -> list[float]:
    """The best time of each `time` statement."""
    runs = [
        [line["seconds"] for line in polycalc(script)[0] if line["kind"] == "time"]
        for _ in range(REPEATS)
    ]
    return [min(times) for times in zip(*runs, strict=True)]


def launch(command: list[str], text: str = "") -> Callable[[], object]:
    data = text.encode()
    return lambda: subprocess.run(command, input=data, capture_output=True, check=True)


def term_products(certificate: Workload) -> int:
    inputs = certificate.inputs
    return sum(len(inputs[name]) * len(inputs[f"f{name[1:]}"]) for name in inputs if name[0] == "l")


def rows(seed: int) -> Iterator[list[str]]:
    rng = random.Random(seed)
    work = WORKLOADS["verify-sparse"](rng)
    setup, texts = work.setup(), [str(poly) for poly in work.inputs.values()]
    ours = best(launch([POLYCALC], setup))
    ring = work.inputs["f"].context()
    theirs = best(lambda: [flint.fmpz_mpoly(text, ring) for text in texts])
    size = len(setup) / 1e6
    yield [
        f"Loading the {size:.0f} MB script",
        f"{ours:.3f} s; FLINT {theirs:.3f} s ({theirs / ours:.1f}x)",
    ]

    polys = [sparse(context(numbered(6)), rng, terms, 20, 16) for terms in (100_000, 1_000_000)]
    arrangements: dict[str, Callable[[list[str]], None]] = {
        "descending": lambda _: None,
        "ascending": list.reverse,
        "shuffled": rng.shuffle,
    }
    for name, arrange in arrangements.items():
        times = []
        for poly in polys:
            terms = term_list(poly).split(",")
            arrange(terms)
            times += timed("time f = " + "+".join(terms).replace("+-", "-"))
        yield [
            f"Reading 10^5, then 10^6 terms, {name}",
            f"{times[0]:.3f} s, {times[1]:.3f} s ({times[1] / times[0]:.1f}x)",
        ]

    full, early = timed(f"{setup}time {work.statement}\nl1 = l1 + lt(l1)\ntime {work.statement}")
    yield [
        "A wrong leading term in verify-sparse",
        f"{early:.5f} s, {early / full:.2%} of a full check",
    ]

    larger = verify_sparse(rng, terms=215)
    [longer] = timed(f"{larger.setup()}time {larger.statement}")
    growth = term_products(larger) / term_products(work)
    yield [
        f"verify-sparse with {growth:.1f} times the products",
        f"{longer / full:.1f} times the time",
    ]

    a, b, c = (sparse(context(numbered(6)), rng, terms, 20, 16) for terms in (1500, 1500, 3))
    for claim in ["(a*b + 1)*c == a*(b*c) + c", "2*a*b/2 == b*a"]:
        printed, megabytes = polycalc(f"ring Z; a = {a}; b = {b}; c = {c}; time verify {claim}")
        yield [
            f"`verify {claim}`, a and b of 1,500 terms",
            f"{printed[-1]['seconds']:.3f} s, {megabytes:.0f} MB",
        ]

    gaps = timed(
        "time rem(x^1000000000 + 1, x^2 + 1); ring Z; time prem(x^1000000000 + 1, x^2 + 1)"
    )
    yield ["`rem` and `prem` of x^1000000000 + 1 by x^2 + 1", f"{gaps[0]:.5f} s, {gaps[1]:.5f} s"]

    fateman = "f = ({})^20; time h = f*(f + 1);"
    plain, gaussian = timed(
        f"ring Z; {fateman.format('1 + x + y + z + t')} ring Z[i]; "
        + fateman.format("1 + i + x + i*y + z + t")
    )
    yield [
        "mul-fateman over Z[i], with f = (1 + i + x + iy + z + t)^20",
        f"{gaussian:.3f} s, {gaussian / plain:.1f} times its time over Z",
    ]

    ours = best(launch([POLYCALC, "-e", "1+1"]), 100)
    theirs = best(launch(["gp", "-q"], "1+1"), 100)
    yield ["Start-up, `1+1`", f"{ours * 1000:.1f} ms; `gp -q` {theirs * 1000:.1f} ms"]
    yield from loops()


def loops() -> Iterator[list[str]]:
    for step in LOOP_STEPS:
        script = f"def f(n) = n + 1; s = 0; for k = 1..10^6 {{ {step} }}"
        ours = best(launch([POLYCALC, "-e", script]), 3)
        theirs = best(launch(["gp", "-q"], f"f(n) = n + 1;\ns = 0; for(k = 1, 10^6, {step})"), 3)
        yield [f"A million steps of `{step}`", f"{ours:.2f} s; PARI/GP {theirs:.2f} s"]
