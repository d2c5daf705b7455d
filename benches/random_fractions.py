"""Random fractions and series beside PARI/GP, and bases over parameters beside Singular."""

import random
from collections.abc import Iterator

from programs import GP, REDUCED_BASIS, SINGULAR, as_list, output, run
from random_factors import Case
from workloads import context, sparse


def against_gp(rng: random.Random, count: int) -> Iterator[Case]:
    cases: list[tuple[str, str, str, str]] = []
    for _ in range(count):
        polys = context("xy"[: rng.randint(1, 2)])
        p, q, r, s = (f"(x*({sparse(polys, rng, 2, 2, 4)}) + {k})" for k in range(1, 5))
        setup = f"f = {p}/({q}*{r}); g = {s}/{q}^2"
        cases += [
            ("fraction", setup, "f + g - f/g", "f + g - f/g"),
            ("fraction's derivative", setup, "diff(f, x)", "deriv(f, x)"),
            (
                "substituted fraction",
                setup,
                "subs(g, x=(x + 2)/(3 - x))",
                "subst(g, x, (x + 2)/(3 - x))",
            ),
            ("series", setup, "series(f, x, 6)", "truncate(f + O(x^6))"),
        ]
    script = "[x, y];\n" + "".join(f"{setup}; print({theirs});\n" for _, setup, _, theirs in cases)
    for (kind, setup, ours, _), answer in zip(cases, output(GP, script).lines, strict=True):
        yield kind, setup, ours, answer


def against_singular(rng: random.Random, count: int) -> Iterator[Case]:
    """Leaves out a system that Singular takes over a second on. In lex, three equations can be far too slow."""
    for _ in range(count):
        prime, order = rng.choice([0, 0, 2, 3, 32003]), rng.choice(["grevlex", "lex"])
        size = 2 if order == "lex" else rng.randint(2, 3)
        polys = ",".join(str(sparse(context("xyzst"), rng, 3, 2, 3)) for _ in range(size))
        setup = f"ring {f'GF({prime})' if prime else 'Q'}(s, t)[x, y, z]; order {order}"
        script = (
            f"ring r = ({prime},s,t), (x,y,z), {'lp' if order == 'lex' else 'dp'}; short = 0;"
            f"ideal G = {polys}; {REDUCED_BASIS}\n"
        )
        if finished := run(SINGULAR, script, limit=1):
            yield "basis over parameters", setup, f"groebner([{polys}])", as_list(finished.lines[0])
