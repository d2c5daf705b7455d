"""Gröbner bases and a lift, beside Singular's."""

from collections.abc import Iterator

from contenders import REPEATS, singular_timing
from programs import REDUCED_BASIS, SINGULAR, as_list, output, polycalc

System = tuple[list[str], list[str]]


def cyclic(n: int) -> System:
    x = [f"x{i}" for i in range(n)]
    runs = [
        "+".join("*".join(x[(i + j) % n] for j in range(length)) for i in range(n))
        for length in range(1, n)
    ]
    return x, [*runs, "*".join(x) + "-1"]


def katsura(n: int) -> System:
    """With n + 1 variables."""
    x = [f"x{i}" for i in range(n + 1)]
    both_ways = range(-n, n + 1)
    quadrics = [
        "+".join(f"{x[abs(i)]}*{x[abs(m - i)]}" for i in both_ways if abs(m - i) <= n) + f"-{x[m]}"
        for m in range(n)
    ]
    return x, ["+".join(x[abs(i)] for i in both_ways) + "-1", *quadrics]


def setups(system: System, characteristic: int) -> tuple[str, str]:
    names, polys = ",".join(system[0]), ",".join(system[1])
    ring = f"Z/{characteristic}" if characteristic else "Q"
    return (
        f"ring {ring}[{names}]; G = [{polys}]\n",
        f"ring r = {characteristic}, ({names}), dp; short = 0; ideal G = {polys};\n",
    )


def best_time(setup: str, statement: str) -> float:
    printed, _ = polycalc(setup + f"time {statement}\n" * REPEATS)
    return float(min(line["seconds"] for line in printed))


def bases(name: str, system: System, characteristic: int) -> list[str]:
    ours, theirs = setups(system, characteristic)
    timing = singular_timing("B = std(G)")
    ticks, basis = output(SINGULAR, f"{theirs}ideal B; {timing} {REDUCED_BASIS}").lines[-2:]
    printed, _ = polycalc(f"{ours}groebner(G) == {as_list(basis)}")
    if printed[0]["value"] != "true":
        raise AssertionError(f"{name}: the bases differ")
    field = f"Z/{characteristic}" if characteristic else "Q"
    return row(f"{name} over {field}", best_time(ours, "B = groebner(G)"), int(ticks) / 1e6)


def lift(name: str, system: System, target: str) -> list[str]:
    ours, theirs = setups(system, 0)
    timing = singular_timing("L = lift(G, f)")
    script = f"{theirs}matrix L; poly f = {target}; {timing} string(L);"
    ticks, cofactors = output(SINGULAR, script).lines[-2:]
    count = "sum(nterms(L[k]), k=1..len(L))"
    printed, _ = polycalc(
        f"{ours}f = {target}; L = [{cofactors}]; verify f == dot(L, G); {count}; L = lift(f, G); {count}"
    )
    if printed[0]["kind"] != "verified":
        raise AssertionError(f"{name}: Singular's cofactors do not verify")
    label = f"{name} ({printed[2]['value']} terms; Singular's {printed[1]['value']})"
    return row(label, best_time(ours, f"L = lift({target}, G)"), int(ticks) / 1e6)


def row(name: str, ours: float, theirs: float) -> list[str]:
    return [name, f"{ours:.4f}", f"{theirs:.4f}", f"{ours / theirs:.2f}"]


def rows() -> Iterator[list[str]]:
    for characteristic in (0, 32003):
        yield bases("cyclic-6", cyclic(6), characteristic)
        yield bases("katsura-7", katsura(7), characteristic)
    curve = ["3*x^2+p*z^2", "-2*y*z", "-y^2+2*p*x*z+3*q*z^2"]
    yield lift("lift, Weierstrass", (list("pqxyz"), curve), "((27*q^2+4*p^3)*x)^4")
    yield lift("lift, cyclic-5", cyclic(5), "x4^15+122*x4^10-122*x4^5-1")
