//! Random polynomials as text, and scripts whose assertions must all hold.

use fastrand::Rng;

use crate::common::run;

/// Each kind of field, with the names that its coefficients may use.
pub const FIELDS: [(&str, &[&str]); 9] = [
    ("Q", &["1/2"]),
    ("Z/2", &[]),
    ("Z/7", &[]),
    ("GF(4)", &["a"]),
    ("Z/(2^127 - 1)", &[]),
    ("Q(i)", &["i"]),
    ("Q[a]/(a^3 - 2)", &["a"]),
    ("Q(s, t)", &["s", "t", "1/t"]),
    ("GF(3)(t)", &["t"]),
];

/// Of total degree at most `degree`. It may be 0.
pub fn poly(rng: &mut Rng, names: &[&str], vars: &[&str], degree: usize) -> String {
    let term = |_| {
        let mut factors = vec![format!("({})", rng.i32(-4..=4))];
        factors.extend(rng.choice(names).filter(|_| rng.bool()).map(|name| format!("({name})")));
        let count = if vars.is_empty() { 0 } else { rng.usize(..=degree) };
        factors.extend((0..count).map(|_| rng.choice(vars).unwrap().to_string()));
        factors.join("*")
    };
    format!("({})", (0..3).map(term).collect::<Vec<_>>().join(" + "))
}

/// A ring's statement, with an order and a representation.
pub fn settings(rng: &mut Rng, ring: &str) -> String {
    let order = rng.choice(["grevlex", "grlex", "lex"]).unwrap();
    let repr = rng.choice(["distributed", "recursive", "recursive dense"]).unwrap();
    format!("clear; ring {ring}; order {order}; repr {repr}\n")
}

/// Runs a script for each seed, and returns what they print.
#[track_caller]
pub fn all_hold(seeds: u64, script: impl Fn(&mut Rng) -> String) -> String {
    let each = |seed| {
        let script = script(&mut Rng::with_seed(seed));
        let run = run(&[], script.clone());
        assert!(run.status == 0, "seed {seed}:\n{script}\n{}{}", run.out, run.err);
        run.out
    };
    (0..seeds).map(each).collect()
}
