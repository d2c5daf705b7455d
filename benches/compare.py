"""Times polycalc and its peers on the same inputs, checks that they agree, and prints tables."""

import argparse
import os
import random
from collections.abc import Iterable

import bounds
import ideals
import jobs
from arithmetic import ARITHMETIC
from contenders import Result, in_flint, in_gp, in_polycalc, in_singular
from factoring import FACTOR, ROOTS
from programs import TIME_LIMIT
from reported import REPORTED
from values import VALUES
from workloads import WORKLOADS

GROUPS = {
    "arithmetic": ARITHMETIC,
    "factor": FACTOR,
    "roots": ROOTS,
    "reported": REPORTED,
    "values": VALUES,
}
# A peer is left out where it lacks the operation or the modulus, or cannot read the input.
FOR_GP = {"mul-fateman", "mul-univariate", "prem-univariate", "prem-multivariate", "resultant"}
NOT_FOR_SINGULAR = {"verify-modular", "mul-univariate", "prem-univariate", "prem-multivariate"}


def describe(result: Result | None) -> str:
    if result is None:
        return f"over {TIME_LIMIT} s"
    return f"{result.seconds:.3f} s, {result.megabytes:.0f} MB"


def workload_row(name: str, seed: int) -> list[str]:
    work = WORKLOADS[name](random.Random(seed))
    counts = {1, os.cpu_count() or 1}
    ours = min((in_polycalc(work, n) for n in counts), key=lambda result: result.seconds)
    peers: dict[str, Result | None] = {
        "FLINT": min((in_flint(name, seed, n) for n in counts), key=lambda result: result.seconds)
    }
    if name in FOR_GP:
        peers["GP"] = in_gp(work)
    if name not in NOT_FOR_SINGULAR:
        peers["Singular"] = in_singular(work)
    finished = [result for result in peers.values() if result]
    if ours.answer == "failed" or any(result.answer != ours.answer for result in finished):
        raise AssertionError(f"{name}: the answers differ: {ours} {peers}")
    ratio = min(result.seconds for result in finished) / ours.seconds
    others = [
        describe(peers[peer]) if peer in peers else "" for peer in ("FLINT", "GP", "Singular")
    ]
    return [name, describe(ours), *others, f"{ratio:.1f}"]


def table(headings: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    parts = [*WORKLOADS, *GROUPS, "bounds", "ideals"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(parts)}")
    options = parser.parse_args()
    names = options.names or parts
    if unknown := set(names) - set(parts):
        parser.error(f"unknown: {', '.join(unknown)}")
    if chosen := [name for name in names if name in WORKLOADS]:
        headings = ["Workload", "polycalc", "FLINT", "PARI/GP", "Singular", "Ratio"]
        table(headings, (workload_row(name, options.seed) for name in chosen))
    for group in [name for name in names if name in GROUPS]:
        table(["Job", "polycalc, s", "Peer, s", "Ratio"], jobs.rows(GROUPS[group], options.seed))
    if "bounds" in names:
        table(["Measure", "Result"], bounds.rows(options.seed))
    if "ideals" in names:
        table(["Problem", "polycalc, s", "Peer, s", "Ratio"], ideals.rows())


if __name__ == "__main__":
    main()
