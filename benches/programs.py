"""Runs polycalc, PARI/GP, Singular and msolve on scripts."""

import json
import subprocess
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

POLYCALC = str(Path(__file__).resolve().parent.parent / "target/release/polycalc")
GP = ["gp", "-q", "-f", "-D", "parisizemax=8G", "-D", "parisize=64M", "-D", "colors=no"]
SINGULAR = ["Singular", "-q", "--no-warn", "--ticks-per-sec=1000000"]
MSOLVE = str(Path(sysconfig.get_path("purelib"), "sage_wheels/bin/msolve"))
TIME_LIMIT = 90
# Has Singular print the reduced basis of G, monic, least leading monomial first.
REDUCED_BASIS = (
    "option(redSB); ideal R = simplify(std(G), 3);"
    "if (size(R) > 0) { R = R[sortvec(R)]; } string(R);"
)


@dataclass
class Run:
    lines: list[str]
    peak_megabytes: float


def run(command: list[str], script: str | None = None, limit: int = TIME_LIMIT) -> Run | None:
    """Runs a command, with a script file as its last argument. None if it takes too long."""
    with tempfile.TemporaryDirectory() as folder:
        memory, path = Path(folder, "memory"), Path(folder, "script")
        path.write_text(script or "", encoding="utf-8")
        watched = ["/usr/bin/time", "-qf%M", f"-o{memory}", "timeout", "-sKILL", str(limit)]
        done = subprocess.run(
            [*watched, *command, *([] if script is None else [str(path)])],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode in (137, -9):
            return None
        if done.returncode > 1:
            raise RuntimeError(f"{command[0]} failed: {done.stderr[:2000]}")
        return Run(done.stdout.splitlines(), int(memory.read_text()) / 1024)


def output(command: list[str], script: str | None = None) -> Run:
    """As `run`, where running out of time is an error."""
    finished = run(command, script)
    if finished is None:
        raise TimeoutError(f"{command[0]} took more than {TIME_LIMIT} s")
    return finished


def msolve(names: str, characteristic: int, polys: list[str], *flags: str) -> tuple[float, str]:
    """The seconds of the whole process, and what it wrote, without comments."""
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "given"), Path(folder, "found")
        given.write_text(f"{names}\n{characteristic}\n" + ",\n".join(polys).replace(" ", "") + "\n")
        started = time.perf_counter()
        output([MSOLVE, *flags, "-f", str(given), "-o", str(found)])
        seconds, lines = time.perf_counter() - started, found.read_text().splitlines()
        return seconds, "".join(line for line in lines if not line.startswith("#"))


def as_list(basis: str) -> str:
    """What REDUCED_BASIS printed, as the list that polycalc's `groebner` gives."""
    return f"[{','.join(poly for poly in reversed(basis.split(',')) if poly != '0')}]"


def polycalc(script: str, *flags: str) -> tuple[list[dict[str, Any]], float]:
    """The JSON objects printed, and the peak memory."""
    finished = output([POLYCALC, "--json", *flags], script)
    return [json.loads(line) for line in finished.lines], finished.peak_megabytes
