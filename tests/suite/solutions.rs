//! Solutions, held to roots that are known, to sampled signs, to trial and to substitution.

use fastrand::Rng;

use crate::common::run;
use crate::random::{all_hold, poly};

#[test]
fn complex_roots_are_those_that_were_multiplied_together() {
    all_hold(25, |rng| {
        let part = |rng: &mut Rng| {
            format!("({}/10^{})", rng.i32(-3..=3), rng.choice([0, 0, 1, 30]).unwrap())
        };
        let pair = |_| format!("[{} + {}, {}]", part(rng), part(rng), part(rng));
        format!(
            "L = [{}]; R = complexroots(prod([(x - r[1])^2 + r[2]^2 for r in L]), 40); assert len(R) == 12
             for r in L {{ for s in [r, [r[1], -r[2]]] {{ assert len([t for t in R if t == s]) > 0 }} }}",
            (0..6).map(pair).collect::<Vec<_>>().join(", ")
        )
    });
}

#[test]
fn complex_roots_have_the_sums_of_powers_that_newton_gives() {
    let families = [
        "prod(x - k, k=1..20) + x^19/2^23",
        "x^30 - 2*(1000x - 1)^2",
        "x^31 - 1",
        "sum(x^k/factorial(k), k=0..50)",
    ];
    for f in families {
        let script = format!(
            "f = {f}; n = deg(f); R = complexroots(f, 50); a = coeff(f, x, n - 1)/lc(f); b = coeff(f, x, n - 2)/lc(f)
             assert len(R) == n and len([r for r in R if r[2] == 0]) == len(realroots(f))
             assert (sum([r[1] for r in R]) + a)^2 < 1/10^90
             assert (sum([r[1]^2 - r[2]^2 for r in R]) - a^2 + 2b)^2 < 1/10^85"
        );
        assert_eq!(run(&[], script).status, 0, "{f}");
    }
}

#[test]
fn inequalities_agree_with_sampled_signs() {
    all_hold(40, |rng| {
        let factor = |_| {
            format!("(2x - ({}))^({})", rng.i32(-4..=4), rng.choice([-2, -1, 1, 1, 2]).unwrap())
        };
        let factors: Vec<String> = (0..4).map(factor).collect();
        let (f, relation) = (factors.join("*"), rng.choice(["<", "<=", ">", ">="]).unwrap());
        let printed = run(&[], format!("solve {f} {relation} 0")).out;
        let as_test = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
            ["no", ..] => "false".into(),
            ["every", ..] => "true".into(),
            [low, a, _, b, high] => format!("({low} {a} x and x {b} {high})"),
            _ => line.replace(" = ", " == "),
        };
        let poles = factors
            .iter()
            .filter_map(|factor| factor.split_once("^(-"))
            .map(|(base, _)| format!("{base} != 0 and "));
        format!(
            "for k = -10..10 {{ for x in [k/4] {{ assert ({}) == ({}{f} {relation} 0) }} }}",
            printed.lines().map(as_test).collect::<Vec<_>>().join(" or "),
            poles.collect::<String>()
        )
    });
}

#[test]
fn congruences_agree_with_trial() {
    all_hold(60, |rng| {
        let n = rng.choice([1, 4, 8, 9, 12, 27, 32, 45, 64, 100, 125, 243]).unwrap();
        let [f, g] = [(); 2].map(|()| poly(rng, &["2", "3"], &["x"], 3));
        format!(
            "ring Z/{n}; f = {f}^{}*{g} + 0*x
             assert solutions(f, x) == [k for k = 0..{n} - 1 if subs(f, x=k)*y == 0]",
            rng.u8(1..4)
        )
    });
}

/// In a small field every value of the parameters can be tried.
#[test]
fn solutions_with_parameters_hold_wherever_their_conditions_do() {
    let printed = all_hold(40, |rng| {
        let [a, b, c, d] = [(); 4].map(|()| poly(rng, &[], &["s", "t"], 1));
        let system = format!("[{a}*x + {b}*y - 1, (x - {c})*({d}*y - 1)]");
        let answer = run(&[], format!("ring Z/5; solve {system}, [x, y]")).out;
        let conditions = answer.lines().last().and_then(|line| line.split_once("where "));
        let product = conditions.map_or("1".into(), |(_, all)| {
            all.replace(" != 0", "").replace(" = 0", "").replace(", ", ")*(").replace(" or ", ")*(")
        });
        let points = answer.lines().filter(|line| line.starts_with("x = "));
        let points: Vec<_> = points
            .map(|line| format!("[{}]", line.replace("x = ", "").replace("y = ", "")))
            .collect();
        if answer.starts_with("infinitely") {
            return String::new();
        }
        format!(
            "ring Z/5; F = {system}; P = [{}]; C = ({product})*z
             def lacks(L, p) = len([q for q in L if [q[1]*z, q[2]*z] == [p[1]*z, p[2]*z]]) == 0
             for u = 0..4 {{ for v = 0..4 {{ if C(s=u, t=v) != 0 {{
                 A = solutions(F(s=u, t=v), [x, y]); B = P(s=u, t=v); print len(A)
                 assert [p for p in A if lacks(B, p)] == [] and [p for p in B if lacks(A, p)] == []
             }} }} }}",
            points.join(", ")
        )
    });
    assert!(printed.lines().filter(|count| *count == "2").count() > 100);
}
