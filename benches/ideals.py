"""Gröbner bases and a lift, beside msolve's and Singular's."""

from collections import Counter
from collections.abc import Iterable, Iterator

from contenders import REPEATS, singular_timing
from programs import REDUCED_BASIS, SINGULAR, as_list, msolve, output, polycalc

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
        collected([x[abs(i)], x[abs(m - i)]] for i in both_ways if abs(m - i) <= n) + f"-{x[m]}"
        for m in range(n)
    ]
    return x, [collected([x[abs(i)]] for i in both_ways) + "-1", *quadrics]


def collected(products: Iterable[list[str]]) -> str:
    """Their sum, with each monomial and variable once: msolve misreads a repeat."""
    powers = (sorted(Counter(product).items()) for product in products)
    monomials = Counter("*".join(f"{x}^{e}" for x, e in each) for each in powers)
    return "+".join(f"{count}*{monomial}" for monomial, count in monomials.items())


def eco(n: int) -> System:
    x = [f"x{i}" for i in range(n)]
    sums = [
        "+".join([x[k], *(f"{x[i]}*{x[i + k + 1]}" for i in range(n - k - 2))])
        for k in range(n - 1)
    ]
    polys = [f"{s.replace('+', f'*{x[-1]}+')}*{x[-1]}-{k + 1}" for k, s in enumerate(sums)]
    return x, [*polys, "+".join(x[:-1]) + "+1"]


def noon(n: int) -> System:
    x = [f"x{i}" for i in range(n)]
    return x, ["+".join(f"10*{a}*{b}^2" for b in x if b != a) + f"-11*{a}+10" for a in x]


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


def bases(name: str, system: System, characteristic: int, order: str = "grevlex") -> list[str]:
    ours, theirs = setups(system, characteristic)
    if order == "lex":
        theirs, timing = theirs.replace("dp", "lp"), singular_timing("G = stdfglm(F)")
        script = f"{theirs}ideal F = G; {timing} {REDUCED_BASIS}"
        ticks, basis = output(SINGULAR, script).lines[-2:]
        seconds = int(ticks) / 1e6
    else:
        flags = ["-g", "2", "-t", "2"]
        runs = [msolve(",".join(system[0]), characteristic, system[1], *flags) for _ in range(3)]
        seconds, basis = min(runs)[0], runs[0][1].strip("[]:")
    ours += f"order {order}\n"
    printed, _ = polycalc(f"{ours}B = {as_list(basis)}; groebner(G) == [b/lc(b) for b in B]")
    if printed[0]["value"] != "true":
        raise AssertionError(f"{name}: the bases differ")
    field = f"Z/{characteristic}" if characteristic else "Q"
    return row(f"{name} over {field}, {order}", best_time(ours, "B = groebner(G)"), seconds)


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
    return [name, f"{ours:.4f}", f"{theirs:.4f}", f"{theirs / ours:.2f}"]


def rows() -> Iterator[list[str]]:
    yield bases("cyclic-7", cyclic(7), 32003)
    yield bases("katsura-9", katsura(9), 32003)
    yield bases("eco-11", eco(11), 32003)
    yield bases("noon-7", noon(7), 32003)
    yield bases("cyclic-7", cyclic(7), 0)
    yield bases("katsura-8", katsura(8), 0)
    yield bases("katsura-5", katsura(5), 0, "lex")
    yield bases("katsura-7", katsura(7), 32003, "lex")
    curve = ["3*x^2+p*z^2", "-2*y*z", "-y^2+2*p*x*z+3*q*z^2"]
    yield lift("lift, Weierstrass", (list("pqxyz"), curve), "((27*q^2+4*p^3)*x)^4")
    yield lift("lift, cyclic-5", cyclic(5), "x4^15+122*x4^10-122*x4^5-1")
