"""Random remainders, gcds, resultants and factorisations over extensions, with PARI/GP's answers."""

import random
from collections.abc import Iterator

from programs import GP, output
from random_factors import Case

# The base, and a modulus that is irreducible over it.
FIELDS = [
    (0, "a^2 + 1"),
    (0, "a^2 - 5"),
    (0, "a^3 - 2"),
    (0, "a^4 + a^3 + a^2 + a + 1"),
    (0, "a^4 - 10*a^2 + 1"),
    (0, "a^2 - a/3 - 1/2"),
    (0, "a^5 - a - 1"),
    (2, "a^2 + a + 1"),
    (2, "a^8 + a^4 + a^3 + a + 1"),
    (3, "a^3 - a - 1"),
    (32003, "a^2 + 1"),
    (2**61 - 1, "a^2 + 1"),
    (2**127 - 1, "a^2 + 1"),
]
# Holds the factors to a list of monic ones with their multiplicities, in any order.
SAME_FACTORS = (
    "def same(F, G) = len(F) == len(G) and len([1 for f in F for g in G if f == g]) == len(G)"
)
PRELUDE = """[x, y, a];
monic(f) = f / pollead(f, x);
shown(f) = print(liftall(f));
factored(f) = my(F = factor(f)); shown([[monic(F[k, 1]), F[k, 2]] | k <- [1..#F~]]);
"""


def polynomial(rng: random.Random, degree: int) -> str:
    def element() -> str:
        size = rng.choice([2, 9, 2**40])
        return " + ".join(f"({rng.randint(-size, size)})*a^{k}" for k in range(rng.randint(1, 4)))

    lead = rng.choice(["1", "a", "(a + 1)", "(a^2 + 6*a)"])
    return " + ".join([f"{lead}*x^{degree}", *(f"({element()})*x^{k}" for k in range(degree))])


def against_gp(rng: random.Random, count: int) -> Iterator[Case]:
    questions, script = [], PRELUDE
    for _ in range(count):
        prime, modulus = rng.choice(FIELDS)
        f, g, h = (polynomial(rng, rng.randint(1, 14 if prime else 3)) for _ in range(3))
        split = rng.choice(["1", "x^4 + 1", "x^3 - 2", "x^5 - 1", "x^2 - 5"])
        field = f"ring {f'Z/{prime}' if prime else 'Q'}[a]/({modulus})"
        inputs = f"f = {f}; g = {g}; h = {h}"
        one = f"Mod(Mod(1, {prime}), Mod(1, {prime})*({modulus}))" if prime else None
        # PARI/GP factors over a number field only if its modulus is integral.
        is_integral = "/" not in modulus
        script += f"{inputs}; u = {one or f'Mod(1, {modulus})'}; f *= u; g *= u; h *= u;\n"
        asked = [
            ("remainder", field, "rem(f*g, h)", "shown(f*g % h)"),
            ("gcd", field, "gcd(f*h, g*h)", "shown(monic(gcd(f*h, g*h)))"),
            ("resultant", field, "resultant(f, g)", "shown(polresultant(f, g, x))"),
        ]
        if is_integral:
            product = f"f*g^2*({split})"
            asked.append(("factors", field, f"factors({product})[2]", f"factored({product})"))
        if is_integral and not prime:
            domain, power = field.replace("Q", "Z"), "poldegree(f*g*h) - poldegree(h) + 1"
            remainder = f"shown(pollead(h)^({power})*(f*g*h + f) % h)"
            asked.append(("pseudo-remainder", domain, "prem(f*g*h + f, h)", remainder))
        script += "".join(f"{theirs};\n" for *_, theirs in asked)
        questions += [(kind, f"{ring}; {inputs}", ours) for kind, ring, ours, _ in asked]
    for (kind, setup, ours), answer in zip(questions, output(GP, script).lines, strict=True):
        if kind == "factors":
            yield "extension factors", f"{SAME_FACTORS}; {setup}", f"same({ours}, {answer})", "true"
        else:
            yield f"extension {kind}", setup, ours, answer
