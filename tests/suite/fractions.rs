//! Fractions and parameters, held to identities in every kind of field.

use fastrand::Rng;

use crate::common::run;
use crate::random::{FIELDS, all_hold, poly, settings};

/// Binds the fractions f, g and h, none of them 0, and the polynomials p, q and r, which have x.
fn setup(rng: &mut Rng) -> String {
    let (ring, names) = rng.choice(FIELDS).unwrap();
    let mut script = settings(rng, ring) + "def N(u) = if u*x == 0 { x + 1 } else { u }\n";
    for name in ["p", "q", "r"] {
        let [lead, rest] = [["y"], ["x"]].map(|vars| poly(rng, names, &vars, 1));
        script += &format!("{name} = N({lead})*x^{} + {rest}*y\n", rng.u8(2..4));
    }
    for (name, shared) in [("f", "p/q"), ("g", "1/q"), ("h", "q^2/p")] {
        let [top, bottom] = [(); 2].map(|()| poly(rng, names, &["x", "y"], 2));
        script += &format!("{name} = N({top})/N({bottom})*({shared})\n");
    }
    script
}

#[test]
fn fractions_are_a_field_in_lowest_terms() {
    all_hold(27, |rng| {
        setup(rng)
            + "assert (f + g) + h == f + (g + h) and f*(g + h) == f*g + f*h and f - f == 0
               assert f/f == 1 and (f*g)/g == f and f^-2*f^3 == f and sum([f, g, -f, p]) == g + p
               for u in [f + g, f*h, f/g, diff(g, x)] { assert gcd(numer(u), denom(u)) == 1 }
               u = f + g
               verify numer(u)*denom(f)*denom(g) == denom(u)*(numer(f)*denom(g) + numer(g)*denom(f))
               verify (f + g)*h/p == u*h/p; verify diff(f*g, x) == diff(f, x)*g + f*diff(g, x)
               assert subs(p/q, x=1/z) == subs(p, x=1/z)/subs(q, x=1/z)"
    });
}

#[test]
fn verify_refuses_a_wrong_identity_of_fractions() {
    for seed in 0..18 {
        let script =
            setup(&mut Rng::with_seed(seed)) + "u = (f + g)*h; verify (f + g)*h + 1/(p*q) == u";
        assert!(run(&[], script).out.starts_with("failed:"), "seed {seed}");
    }
}

#[test]
fn what_is_printed_or_saved_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved").display().to_string();
    for seed in 0..18 {
        let setup = setup(&mut Rng::with_seed(seed));
        let forms = "[f, factor(h), squarefree(h), apart(g, x), collect(p/(y + 1), x), p]";
        let printed = run(&[], format!("{setup}{forms}; L = {forms}; save {file:?}"));
        let claims = format!("assert {forms} == {}", printed.out);
        assert_eq!(run(&[], setup + &claims).status, 0, "seed {seed}: {printed:?}");
        assert_eq!(run(&[&file, "-"], claims + "assert L[1] == f").status, 0, "seed {seed}");
    }
}

#[test]
fn pseudo_division_is_division_with_its_denominators_cleared() {
    all_hold(27, |rng| {
        setup(rng)
            + "u = (p*r + x)/(y + 1); v = q/y; Q, R = div(u, v, x); c = lc(v, x)^(deg(u, x) - deg(v, x) + 1)
               assert pdiv(u, v, x) == [c*Q, c*R] and prem(u, v, x) == c*R and deg(R, x) < deg(v, x)
               verify u == Q*v + R
               Q, R, k = spdiv(u, v, x); verify lc(v, x)^k*u == Q*v + R; assert sprem(u, v, x) == R
               D, S, T = xgcd(p*(x + y), v*(x + y), x); verify D == (S*p + T*v)*(x + y)
               assert lc(D, x) == 1 and rem(v*(x + y), D, x) == 0 and rem(p*(x + y), D, x) == 0
               assert resultant(p/y, v, x) == det(sylvester(p/y, v, x))"
    });
}

#[test]
fn expansions_add_up_to_their_fraction() {
    all_hold(27, |rng| {
        setup(rng)
            + "u = r/((x + y)^3*q); P, L = partfrac(u, x)
               verify u == P + sum([e[1]/e[2]^e[3] for e in L])
               for e in L { assert deg(e[1], x) < deg(e[2], x) }
               u = p/(x*q + y); S = series(u, x, 10)
               assert deg(S, x) < 10 and rem(S*(x*q + y) - p, x^10, x) == 0 and pade(S, 4, 5, x) == u"
    });
}

#[test]
fn integrals_and_sums_undo_derivatives_and_differences() {
    all_hold(12, |rng| {
        let [p, q] = [(); 2].map(|()| poly(rng, &["1/3"], &["x", "x", "y"], 5));
        format!(
            "p = {p}; u = p/((x^2 + 1 + x^6*{q}^2)*(x - y)^2); assert diff(integrate(diff(u, x), x) - u, x) == 0
             S = sum(subs(p, x=k), k=m..n)
             for b = -3..3 {{ assert subs(S, m=-2, n=b) == sum(subs(p, x=k), k=-2..b) }}"
        )
    });
}

#[test]
fn a_basis_over_parameters_is_one_of_its_ideal() {
    all_hold(20, |rng| {
        let (ring, names) = FIELDS[7 + rng.usize(..2)];
        let [p, q, r] = [(); 3].map(|()| poly(rng, names, &["x", "y"], 2));
        settings(rng, ring)
            + &format!(
                "F = [x*y + {p}, t*x^2 + {q}]; G = groebner(F); u = {r}*x
                 for f in F {{ assert reduce(f, G)[2] == 0 }}
                 for g in G {{ assert lc(g) == 1; verify g == dot(lift(g, F), F) }}
                 for f in G {{ for g in G {{ assert reduce(spoly(f, g), G)[2] == 0 }} }}
                 Q, R = reduce(u, F); verify u == dot(Q, F) + R"
            )
    });
}
