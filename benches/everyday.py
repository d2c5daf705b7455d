"""The everyday functions beside PARI/GP, and the operations on ideals beside Singular."""

import random
from collections.abc import Iterator

from programs import GP, REDUCED_BASIS, SINGULAR, as_list, output, run
from random_factors import Case
from workloads import context, sparse


def against_gp(rng: random.Random, count: int) -> Iterator[Case]:
    cases: list[tuple[str, str, str]] = []
    for _ in range(count):
        n, size = rng.randint(1, 60), rng.randint(2, 6)
        rows = [
            [rng.choice([0, 0, 1, rng.randint(-9, 9)]) for _ in range(size)] for _ in range(size)
        ]
        matrix = f"Mat(matconcat({rows}~))"
        f, g = (f"(x^{k} + {sparse(context('x'), rng, 3, k - 1, 4)})" for k in (5, 3))
        cases += [
            ("Q", f"cyclotomic({n * size})", f"polcyclo({n * size})"),
            ("Q", f"chebyshev({n})", f"polchebyshev({n})"),
            ("Q", f"legendre({n})", f"pollegendre({n})"),
            ("Q", f"hermite({n})", f"polhermite({n})"),
            ("Q", f"laguerre({n})", f"pollaguerre({n})"),
            ("Q", f"bernoulli({n})", f"bernpol({n})"),
            ("Q", f"charpoly({rows})", f"charpoly({matrix})"),
            ("Q", f"minpoly({rows})", f"minpoly({matrix})"),
            ("Q", f"rank({rows})", f"matrank({matrix})"),
            ("Q", f"powmod({g}, {n}, {f})", f"lift(Mod({g}, {f})^{n})"),
            ("Z/7", f"powmod({g}, {n}^20, {f})", f"liftall(Mod(Mod(1, 7)*{g}, {f})^({n}^20))"),
            ("Q", f"isirreducible({f})", f'if(polisirreducible({f}), "true", "false")'),
            ("Q", f"divisors({n**size})", f"divisors({n**size})"),
            ("Q", f"primes({n**size}, {n**size + 99})", f"primes([{n**size}, {n**size + 99}])"),
        ]
    answers = output(GP, "".join(f"print({theirs});\n" for *_, theirs in cases)).lines
    for (ring, ours, _), answer in zip(cases, answers, strict=True):
        yield ours.partition("(")[0], f"ring {ring}", ours, answer


def against_singular(rng: random.Random, count: int) -> Iterator[Case]:
    """Leaves out a pair of ideals that Singular takes over a second on."""
    for _ in range(count):
        prime = rng.choice([0, 2, 32003])
        f, g, h, k = (sparse(context("xyz"), rng, 2, 2, 2) for _ in range(4))
        left, right = f"{f * h}, {g * h * h}", f"{h}, {k}"
        setup = f"ring {f'Z/{prime}' if prime else 'Q'}[x, y, z]; order grevlex"
        operations = ["intersect(A, B)", "quotient(A, B)", "sat(A, B)[1]"]
        script = (
            f'LIB "elim.lib"; ring r = {prime}, (x,y,z), dp; short = 0;'
            f"ideal A = {left}; ideal B = {right}; ideal G;"
            + "".join(f"G = {operation}; {REDUCED_BASIS} kill R;" for operation in operations)
            + "mult(std(A));\n"
        )
        if finished := run(SINGULAR, script, limit=1):
            *bases, degree = finished.lines
            for name, basis in zip(["intersect", "colon", "saturate"], bases, strict=True):
                yield name, setup, f"{name}([{left}], [{right}])", as_list(basis)
            yield "multiplicity", setup, f"multiplicity([{left}])", degree
