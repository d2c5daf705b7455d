//! Lean text, held to a model of the tactics that shares no code with the prover.

use std::collections::HashMap;

use fastrand::Rng;

use crate::common::*;

/// The model works modulo this prime, at random points.
const P: u128 = (1 << 61) - 1;

fn power(base: u128, exponent: u128) -> u128 {
    (0..64).rev().fold(1, |power, bit| {
        power * power % P * if exponent >> bit & 1 == 1 { base } else { 1 } % P
    })
}

#[derive(Clone, Copy, Debug)]
enum Value {
    Numeral(u128),
    Element(u128),
    /// A proof that this difference is zero, or that it is not.
    Zero(u128),
    NotZero(u128),
}
use Value::*;

impl Value {
    fn number(self) -> u128 {
        let (Numeral(n) | Element(n) | Zero(n) | NotZero(n)) = self;
        n
    }

    fn is_constant(self) -> bool {
        matches!(self, Numeral(_) | Element(_))
    }
}

#[derive(Clone, Copy)]
struct Type {
    binders: &'static str,
    name: &'static str,
    is_domain: bool,
    is_field: bool,
    is_char_zero: bool,
}

const TYPES: [Type; 6] = [
    Type { binders: "", name: "ℚ", is_domain: true, is_field: true, is_char_zero: true },
    Type { binders: "", name: "ℤ", is_domain: true, is_field: false, is_char_zero: true },
    Type {
        binders: "[CommRing R]",
        name: "R",
        is_domain: false,
        is_field: false,
        is_char_zero: false,
    },
    Type {
        binders: "[CommRing R] [CharZero R]",
        name: "R",
        is_domain: false,
        is_field: false,
        is_char_zero: true,
    },
    Type {
        binders: "[CommRing R] [IsDomain R]",
        name: "R",
        is_domain: true,
        is_field: false,
        is_char_zero: false,
    },
    Type { binders: "[Field R]", name: "R", is_domain: true, is_field: true, is_char_zero: false },
];

/// Evaluates a term, and panics on whatever Lean would refuse.
struct Reader<'a> {
    tokens: Vec<&'a str>,
    names: &'a HashMap<String, Value>,
    ty: Type,
}

fn evaluate(text: &str, names: &HashMap<String, Value>, ty: Type) -> Value {
    let spaced = ["(", ")", "-", "⁻¹"]
        .iter()
        .fold(text.to_string(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    let mut reader = Reader { tokens: spaced.split_whitespace().rev().collect(), names, ty };
    let value = reader.sum();
    assert!(reader.tokens.is_empty(), "{text}");
    value
}

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn sum(&mut self) -> Value {
        let mut sum = self.product();
        while let Some(sign) = self.tokens.pop_if(|next| ["+", "-"].contains(next)) {
            let next = self.product();
            let total =
                (sum.number() + if sign == "+" { next.number() } else { P - next.number() }) % P;
            sum = match (sum, next) {
                (Zero(_), Zero(_)) => Zero(total),
                (Numeral(_), Numeral(_)) => Numeral(total),
                _ if sum.is_constant() && next.is_constant() => Element(total),
                _ => panic!("{sum:?} {sign} {next:?}"),
            };
        }
        sum
    }

    fn product(&mut self) -> Value {
        let mut product = self.factor();
        while let Some(joint) = self.tokens.pop_if(|next| ["*", "/"].contains(next)) {
            let next = self.factor();
            product = times(product, if joint == "*" { next } else { self.inverse(next) });
        }
        product
    }

    /// To `ring`, only a numeral in characteristic 0 has an inverse. Any other is an unrelated atom.
    fn inverse(&self, value: Value) -> Value {
        assert!(self.ty.is_field && value.is_constant());
        match value {
            Numeral(n) if self.ty.is_char_zero => Numeral(power(n, P - 2)),
            _ => Element(u128::from(Rng::with_seed(value.number() as u64).u64(..)) % P),
        }
    }

    fn factor(&mut self) -> Value {
        if self.eat("-") {
            return times(Numeral(P - 1), self.factor());
        }
        let base = self.application();
        match self.eat("^").then(|| self.argument().number()) {
            Some(exponent) => (1..exponent).fold(base, |power, _| times(power, base)),
            None => base,
        }
    }

    fn application(&mut self) -> Value {
        if self.eat("mul_inv_cancel₀") {
            let value = self.not_zero();
            Zero((value * self.inverse(Element(value)).number() + P - 1) % P)
        } else if self.eat("mul_ne_zero") {
            assert!(self.ty.is_domain);
            NotZero(self.not_zero() * self.not_zero() % P)
        } else if self.eat("pow_ne_zero") {
            assert!(self.ty.is_domain);
            let exponent = self.argument().number();
            NotZero(power(self.not_zero(), exponent))
        } else if self.eat("by") {
            assert!(self.ty.is_char_zero && self.eat("norm_num") && self.eat(":") && self.eat("("));
            let Numeral(n @ 1..) = self.sum() else { panic!("norm_num needs a numeral") };
            assert!([":", self.ty.name, ")", "≠", "0"].iter().all(|token| self.eat(token)));
            NotZero(n)
        } else {
            self.argument()
        }
    }

    fn not_zero(&mut self) -> u128 {
        let NotZero(value) = self.argument() else { panic!("a proof of ≠ 0 is needed") };
        value
    }

    fn argument(&mut self) -> Value {
        let value = match self.tokens.pop().unwrap() {
            "(" => Some(self.sum()).filter(|_| self.eat(")")).unwrap(),
            token if token.starts_with(|c: char| c.is_ascii_digit()) => {
                Numeral(token.bytes().fold(0, |n, digit| (n * 10 + u128::from(digit - b'0')) % P))
            }
            token => self.names[token],
        };
        if self.eat("⁻¹") { self.inverse(value) } else { value }
    }
}

fn times(a: Value, b: Value) -> Value {
    let product = a.number() * b.number() % P;
    match (a, b) {
        (Numeral(_), Numeral(_)) => Numeral(product),
        (Zero(_), other) | (other, Zero(_)) if other.is_constant() => Zero(product),
        _ if a.is_constant() && b.is_constant() => Element(product),
        _ => panic!("{a:?} * {b:?}"),
    }
}

/// Hypotheses that hold at a point with x = 1, and a goal that follows where `is_provable` says.
struct Case {
    ty: Type,
    hypotheses: Vec<[String; 2]>,
    goal: [String; 2],
    is_provable: bool,
}

const VARIABLES: [&str; 4] = ["x", "y", "z", "w"];

impl Case {
    fn random(rng: &mut Rng) -> Case {
        let (ty, point) = (TYPES[rng.usize(..TYPES.len())], [1, rng.i64(-3..4), rng.i64(-3..4), 2]);
        let mut poly = |terms: usize| {
            let term = |_| {
                let (c, a, b) = (rng.i64(1..5), rng.usize(..4), rng.usize(..4));
                (format!("{c} * {} * {}", VARIABLES[a], VARIABLES[b]), c * point[a] * point[b])
            };
            let (texts, values): (Vec<_>, Vec<_>) = (0..terms).map(term).unzip();
            (format!("({})", texts.join(" + ")), values.iter().sum::<i64>())
        };
        let [(f, a), (g, b), (u, _), (v, _)] = [2, 2, 1, 2].map(&mut poly);
        let (first, is_provable) = match rng.usize(..6) {
            0 => ([format!("(x + 2) * {f}"), format!("(x + 2) * ({a})")], ty.is_domain),
            1 => ([format!("7 * {f}"), format!("7 * ({a})")], ty.is_domain && ty.is_char_zero),
            2 => ([format!("({f} - ({a})) ^ 2"), "0".into()], ty.is_domain),
            3 if ty.is_field => ([format!("{f} / (x + 2)"), format!("({a}) / (x + 2)")], true),
            _ => ([f.clone(), a.to_string()], true),
        };
        let goal = [format!("{u} * {f} + {v} * {g}"), format!("{u} * ({a}) + {v} * ({b})")];
        Case { ty, hypotheses: vec![first, [g, b.to_string()]], goal, is_provable }
    }

    fn text(&self, error: i64, proof: &str) -> String {
        let Type { binders, name, .. } = self.ty;
        let hypotheses =
            self.hypotheses.iter().enumerate().map(|(at, [a, b])| format!("(h{at} : {a} = {b}) "));
        let (hypotheses, [left, right]) = (hypotheses.collect::<String>(), &self.goal);
        format!(
            "example {{R : Type*}} {binders} (x y z w : {name}) (hx : x + 2 ≠ 0) {hypotheses}:\n    \
             {left} = {right} + {error} := by\n  {}\n",
            proof.replace('\n', "\n  ")
        )
    }

    fn assert_accepts(&self, tactics: &str, rng: &mut Rng) {
        let mut names: HashMap<_, _> =
            VARIABLES.map(|name| (name.to_string(), Element(rng.u128(..P)))).into();
        let value = |text: &str, names: &HashMap<_, _>| evaluate(text, names, self.ty);
        let difference = |[a, b]: &[String; 2], names: &HashMap<_, _>| {
            value(&format!("{a} - ({b})"), names).number()
        };
        names.insert("hx".into(), NotZero(value("x + 2", &names).number()));
        for (at, sides) in self.hypotheses.iter().enumerate() {
            names.insert(format!("h{at}"), Zero(difference(sides, &names)));
        }
        let (mut goal, tactics) = (difference(&self.goal, &names), tactics.replace("\n  ", " "));
        for tactic in tactics.lines() {
            if let Some(proof) = tactic.strip_prefix("apply mul_left_cancel₀ ") {
                let (NotZero(factor), true) = (value(proof, &names), self.ty.is_domain) else {
                    panic!("{tactic}")
                };
                goal = goal * factor % P;
            } else if let Some(mut term) = tactic.strip_prefix("linear_combination ") {
                if let Some((exponent, rest)) =
                    term.strip_prefix("(exp := ").and_then(|rest| rest.split_once(')'))
                {
                    assert!(self.ty.is_domain);
                    (goal, term) = (power(goal, exponent.parse().unwrap()), rest);
                }
                let Zero(combination) = value(term, &names) else { panic!("{tactic}") };
                goal = (goal + P - combination) % P;
            } else {
                assert_eq!(tactic, "ring");
            }
        }
        assert_eq!(goal, 0, "{}", self.text(0, &tactics));
    }
}

fn answers(text: &str) -> Vec<serde_json::Value> {
    let run = run(&["--lean", "--json"], text);
    assert!(run.status < 2, "{run:?}");
    run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_model_accepts_each_proof_and_no_false_goal_is_proved_or_verified() {
    let rng = &mut Rng::with_seed(1);
    let cases: Vec<_> = (0..150).map(|_| Case::random(rng)).collect();
    let found = answers(&cases.iter().map(|case| case.text(0, "sorry")).collect::<String>());
    assert_eq!(found.len(), cases.len());
    let (mut to_verify, mut false_ones) = (String::new(), String::new());
    for (case, answer) in cases.iter().zip(&found) {
        false_ones += &case.text(rng.i64(1..4), "sorry");
        let Some(tactics) = answer["tactic"].as_str() else {
            assert!(
                !case.is_provable && answer["kind"] == "failed",
                "{}{answer}",
                case.text(0, "")
            );
            continue;
        };
        assert!(tactics.lines().all(|line| line.chars().count() <= 98));
        (0..2).for_each(|_| case.assert_accepts(tactics, rng));
        if tactics.starts_with("linear_combination") {
            to_verify += &case.text(0, tactics);
            false_ones += &case.text(1, tactics);
        }
    }
    for (text, kind) in [(to_verify, "verified"), (false_ones, "failed")] {
        let found = answers(&text);
        assert!(found.len() > 50 && found.len() == text.matches("example").count());
        found.iter().for_each(|answer| assert_eq!(answer["kind"], kind, "{answer}"));
    }
}

#[test]
fn what_is_false_in_lean_is_neither_proved_nor_verified() {
    let statements = [
        "(s : ℝ) : s / s = 1",
        "(a : ℤ) (h : a / 2 = 1) : a = 2",
        "(a : ℤ) : a / 2 * 2 = a",
        "(m n : ℕ) (h : m - n = 0) : (m : ℝ) = n",
        "(m n : ℕ) (h : ((m - n : ℕ) : ℝ) = 0) : (m - n : ℝ) = 0",
        "(m n : ℕ) (x : ℝ) (h : x = ↑(m - n)) : x = m - n",
        "(m n : ℕ) (x : ℝ) : (m - n) • x = m * x - n * x",
        "(x : ℝ) (m n : ℕ) : x ^ (m - n) * x ^ n = x ^ m",
        "(x : ℝ) (a b : ℕ) : x ^ (↑(a - b) + b) = x ^ a",
        "(x : ℝ) (a b : ℕ) : x ^ ((↑(a - b) : ℕ) + b) = x ^ a",
        "(x : ℝ) (a b : ℕ) : x ^ (↑(a - b) * 2 + 2 * b) = (x ^ a) ^ 2",
        "(x : ℝ) (a b : ℕ) : (↑(a - b) + b) • x = a * x",
        "(x : ℝ) (h : x = 1) : (x : ℝ) → x = 1",
        "(x : ℝ) (h : x = 1) : {x : ℝ} → x = 1",
        "(x : ℝ) (h : x = 1) («x» : ℝ) : x = 1",
        "(f : M → ℝ) (A : M) (h : f Aᵀ = 1) (A : M) : f Aᵀ = 1",
        ": (g \"a\" : ℝ) = (g \"b\" : ℝ)",
        ": π - 1 + 1 = π",
        "{Real : Type} [CommRing Real] (x : Real) (h : 2 * x = 0) : x = 0",
        "{R} [CommRing R] [LieRing R] (x : R) : x + x = 2 * x",
        "{R} [CommRing R] [OfNat R 2] (x : R) : x + x = 2 * x",
        "{R : Type} [CommRing R] [∀ n, OfNat R n] : (2 : R) + 2 = 4",
        "{R : Type} [CommRing R] (i : ∀ n, OfNat R n) : (2 : R) + 2 = 4",
        "{R : Type} [CommRing R] [OfNat R (nat_lit 2)] : (2 : R) + 2 = 4",
        "{R : Type} [CommRing R] [Mul.{0} R] (x y : R) : x * y = y * x",
        "{R : Type} [CommRing R] [Mul (R : Type)] (x y : R) : x * y = y * x",
        "{R : Type} [CommRing R] [Nonempty R → Mul R] (x y : R) : x * y = y * x",
        "{R : Type} [CommRing R] : ∀ [Mul.{0} R] (x y : R), x * y = y * x",
        "{R S : Type} [CommRing R] [HMul R R S] (x y : R) : x * y = y * x",
        "[Add ℕ] (x : ℝ) (n : ℕ) : x ^ (n + 1) = x ^ n * x",
        "[Preorder ℝ] (x : ℝ) (h : 0 ≤ x) : √x ^ 2 = x",
        "(x y : ℝ) : x ^ (y + 1) = x ^ y * x",
        "(x : ℝ) (h : x ^ (1 / 2) = 1) : x = 1",
        "(a : ℝ) (n : ℕ) : a ^ (n + 0.5) = a ^ n * a",
        "(a : ℝ) (n : ℕ) : a ^ (1.5 * n) = a ^ (3 * n)",
        "(a : ℝ) (n : ℕ) : a ^ n ^ 0.5 = a ^ n",
        "(x : ℝ) : √x ^ 2 = x",
        "(x : ℝ) : √(x ^ 3 + 1) ^ 2 = x ^ 3 + 1",
        "(x : ℝ) (h : 0 ≤ x) : x / x = 1",
        "(x : ℝ) (h : -1 < x) : x / x = 1",
        "(x : ℝ) (h : x ≠ 1) : x ^ 2 / x ^ 2 = 1",
        "(x y : ℝ) (h : 0 < x) : (x + y) / (x + y) = 1",
        "(x : ℂ) : (x ^ 2 + 1) / (x ^ 2 + 1) = 1",
        "(n : ℕ) : (n : ℝ) / n = 1",
        "(n : ℤ) : (n + 1 : ℝ) / (n + 1) = 1",
        "(n : ℕ) (h : 0 < n) : ((n / 2 : ℕ) : ℝ) / (n / 2 : ℕ) = 1",
        "(m n : ℕ) (h : 0 ≤ m - n) : √(m - n) ^ 2 = m - n",
        "(a : ℤ) (x : ℝ) (h : x = |a / 2|) : x = (|a / 2| : ℝ)",
        "(a b : ℕ) (x : ℝ) (h : x = min (a - b) 0) : x = (min (a - b) 0 : ℝ)",
        "(a b : ℕ) (z : ℂ) (h : z = id (a - b)) : z = (id (a - b) : ℂ)",
        "(a b : ℕ) (z : ℂ) (h : z = (if p then a - b else 0)) : z = ((if p then a - b else 0) : ℂ)",
        "(a b : ℕ) : √(min (a - b) 0) ^ 2 = (min (a - b) 0 : ℝ)",
        "(a b : ℕ) : ((min (a - b) 0 : ℝ) + 1) / ((min (a - b) 0 : ℝ) + 1) = 1",
        "(a b : ℕ) : √((min (a - b) 0 : ℝ) + 1) / √((min (a - b) 0 : ℝ) + 1) = 1",
        "(a : ℤ) : ((|a / 2|)⁻¹ : ℝ) = 1 / |a / 2|",
        "(a b : ℕ) : √((max (a / 2) b)⁻¹) ^ 2 = 1 / max (a / 2) b",
        "(h : x = (1 : ℝ)) (x : ℝ) : x = 1",
        "(h : π = 3) : ∀ π : ℝ, π = 3",
        "(x : ℝ) (n : ℕ) : x * ↑(π n) / ↑(π n) = x",
        "{R} [CommRing R] (f : R[X]) (x : R) (h : x = AdjoinRoot.root f * 0) : x = 0",
        "{R} [CommRing R] [NormedRing R] (x y : R) : x * y = y * x",
        "(abs : ℝ → ℝ) (x : ℝ) : abs x = |x|",
        "{R} [CommRing R] [LT R] (x : R) (h : x < x) : False",
        "{R} [CommRing R] [SMul R R] (x y : R) : x • y = x * y",
        "{R} [Field R] [CommRing R] (x : R) (k : x ≠ 0) : x * x⁻¹ = 1",
        "(π : ℝ) : π / π = 1",
        "(π : ℝ) : π = Real.pi",
        "(r : ℝ) : π * r / π = r",
        "(r : ℝ) : r * π = r * Real.pi",
        "(x : ℝ) : ⌊x⌋ = ⌈x⌉",
        "(x : ℝ) : (⌊x⌋₊ : ℝ) = ⌊x⌋",
        "(x : ℝ) : ⌊x⌋₊ - 1 + 1 = ⌊x⌋₊",
        "(x : ℝ) : ⌊x⌋ / 2 * 2 = ⌊x⌋",
        "(f : ℕ → ℝ) : (∑ i ∈ s, f i * 0 + 1 : ℝ) = (∑ i ∈ s, (f i * 0 + 1) : ℝ)",
        "(p : ℕ) [Fact p.Prime] (f : (p : ℕ) → ZMod p) (h : f 4 ^ 2 = 0) : f 4 = 0",
        "(p : ℕ) [Fact p.Prime] (P : (p : ℕ) × ZMod p) (h : P.2 ^ 2 = 0) : P.2 = 0",
        "(P : ℤ × ℕ) : P.2 - 1 + 1 = P.2",
        "(P : ℤ × ℕ × ℤ) : P.2.1 - 1 + 1 = P.2.1",
        "(f : ℤ ≃ ℕ) : f 0 - 1 + 1 = f 0",
        "(n : ℕ) : max 0 n - 1 + 1 = max 0 n",
        "(a : ℤ) (x : ℝ) : (discrim (a / 2) 1 1 : ℝ) = discrim (a / 2) 1 1 + 0 * x",
        "(q : ℚ) (x : ℝ) (h : x = ((1 / 2 : ℕ) : ℚ)) : x = 1 / 2",
        "(x : ℝ) (h : x = 1) (x : ℝ) : x = 1",
        "(x : ℝ) (h : x = 1) : ∀ x : ℝ, x = 1",
        "(x : ℝ) (h : x = 1 ∨ x = 2) : x = 1",
        "(x : ℝ) (h : x = 2 → x = 1) : x = 1",
        "(I : ℂ) : I ^ 2 = -1",
        ": 2 - 3 + 1 = 0",
        "(g : ℝ → ℝ) (s t : ℝ) : g (s + t) = g s + g t",
        "(x : ℤ) : x * A * B = B * A * x",
        "(x : ZMod 4) (h : x ^ 2 = 0) : x = 0",
        "(x : ZMod 6) (k : x ≠ 0) (h : x * 2 = 0) : (2 : ZMod 6) = 0",
        "{R} [CommRing R] (h : (1 : R) = 0) : False",
        "{R} [CommRing R] [CharZero R] (s : R) (h : 2 * s = 0) : s = 0",
        "{K} [Field K] (s : K) : s / 2 * 2 = s",
        "{R} [Ring R] (s t : R) : s * t = t * s",
        "{S} [CommSemiring S] (s t u : S) (h : s + u = t + u) : s = t",
    ];
    for proof in
        ["sorry", "linear_combination", "linear_combination h", "linear_combination (exp := 2) h"]
    {
        let found = answers(
            &statements.map(|statement| format!("example {statement} := by {proof}\n")).concat(),
        );
        assert_eq!(found.len(), statements.len());
        for (statement, answer) in statements.iter().zip(found) {
            assert!(
                answer["kind"] == "failed" || answer["kind"] == "skipped",
                "{statement}: {answer}"
            );
        }
    }
}

#[test]
fn a_goal_that_is_false_in_its_context_is_not_proved() {
    let (wraps, doubles) = ("example : n - 1 + 1 = n", "example (x : ℝ) : x + x = 2 * x");
    let domain = "variable {R} [CommRing R] [i : IsDomain R]";
    let nilpotent = "theorem t (x : R) : x ^ 2 = 0 → x = 0";
    let (fib, of_fib) = ("def fib (n : ℕ) : ℤ := n", "(n : ℕ) : fib n - 1 + 1 = fib n");
    let size = "def size (n : ℕ) : ℤ := n\nstructure Box where\n  size : ℕ";
    let of_size = "(s : Box) : size s - 1 + 1 = size s";
    let dbl = "def dbl (a : ZMod n) : ZMod n := a + a";
    let of_dbl = "example (a : ZMod 2) (b : ZMod 3) (h : dbl a + 2 = dbl a) : dbl b + 2 = dbl b";
    for text in [
        "def c : ℝ := 1\nvariable (h : c = 1)\nexample (c : ℝ) : c = 1 := by linear_combination h",
        "def c : ℝ := 1\nvariable (h : c = 1)\nnamespace A\ndef c : ℝ := 2\nexample : c = 1",
        "variable (p : ℕ) (k : Fact p.Prime)\nlemma l (x : ZMod p) (h : x ^ 2 = 0) : x = 0",
        "variable (x : ℝ) (k : NeZero x)\nlemma l : x / x = 1",
        "variable (x : ℝ) (h : x = 1)\ninclude h in lemma k : x = 1 := h\nlemma l : x ^ 3 = 1",
        &format!("namespace A\ndef n : ℕ := 0\nend A\ndef n : ℤ := 0\nnamespace A\n{wraps}"),
        &format!("variable (n : ℕ)\nnamespace A\nvariable (n : ℤ)\nnamespace B\nend A.B\n{wraps}"),
        &format!("variable (n : ℤ)\nsection\nvariable (n : ℕ)\nmutual\ndef a := 1\nend\n{wraps}"),
        "def f (a : α) : α := a\nexample {α} [CommRing α] (n : ℕ) : f n - 1 + 1 = f n",
        "open Complex\nnotation \"I\" => 2 * Complex.I\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        &format!(
            "variable (n : ℕ)\nsection\n  open A in\n  def a := 1\n  variable (n : ℤ)\nend\n{wraps}"
        ),
        &format!("variable (n : ℕ)\nsection\nvariable (n : ℤ)\nend\nunseal a in\n{wraps}"),
        &format!("variable (n : ℕ)\nvariable (n : ℤ) in\nnoncomputable\ndef a := 1\n{wraps}"),
        &format!("variable (n : ℕ)\nvariable (n : ℤ) in @[simp]\ndef a := 1\n{wraps}"),
        &format!("variable (n : ℕ)\nvariable (n : ℤ) in\n  #check n\n{wraps}"),
        &format!("variable (n : ℤ)\nvariable (k : 1 =\nid 1) (n : ℕ)\n{wraps}"),
        "open Complex\ndef I : ℂ := 1\nunseal a in\nexample : I ^ 2 = -1",
        "open Complex\nsection\n  local notation3 \"I\" => (1 : ℂ)\n  example : I ^ 2 = -1",
        "open Real EReal\nexample (x : EReal) : exp x / exp x = 1",
        "open Complex Quaternion\nexample (q : ℍ[ℤ]) : normSq q / 2 * 2 = normSq q",
        "open Real\nnamespace A\nalias sqrt := Nat.sqrt\nexample : sqrt 2 ^ 2 = 2",
        "variable (a b : ℝ) (k : a = b)\nlocal notation \"b\" => 2 * a\nexample : a = b",
        "open Complex hiding I\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "open scoped Complex\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "namespace A\nnamespace Complex\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "namespace Complex\nend Complex\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "open Nat\nexample : sqrt 2 ^ 2 = 2",
        "open Real\ndef exp (x : ℝ) : ℝ := 0\nexample (x : ℝ) : exp x / exp x = 1",
        "open Complex (exp)\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "open Complex\nlocal notation \"I\" => (1 : ℂ)\nexample (z : ℂ) (h : z = I) : z ^ 2 = -1",
        "x y : ℝ\nh : x = 1\n⊢ x = 1\n+ y",
        "x y : ℝ\nh : x = 1\n\n- y\n⊢ x = 1",
        "x y : ℝ\nh : x = g 1\nx\nk : y = g 1\ny\n⊢ x = y",
        &format!("variable (n : ℤ)\nvariables (n : ℕ)\n{wraps}"),
        &format!("variable (n : ℕ)\nmeta section\nvariable (n : ℤ)\nend\n{wraps}"),
        &format!("variable (n : ℕ)\nvariable (n : ℤ) in\nproof_wanted w : n = n\n{wraps}"),
        &format!("variable (n : ℕ)\nvariable (n : ℤ) in proof_wanted w : n = n\n{wraps}"),
        &format!("variable (n : ℤ)\nvariable (n : ℕ) in\nattribute [simp] a in\n{wraps}"),
        &format!("variable (n : ℤ)\nvariable (n : ℕ) in\nunseal a in\n{wraps}"),
        "variable (x : ℝ) (h : x = 1)\ninclude h in\nirreducible_def d := x\nlemma l : x = 1",
        "variable (x y : ℝ) [NeZero (x * y)]\ntheorem t (h : x * x = x) : x = 1",
        "variable (x y : ℝ) [NeZero (x + 0 * y)]\ntheorem t (h : x * x = x) : x = 1",
        "variable {R} [CommRing R] (x : R) [NeZero x]\ntheorem t (h : (1 : R) = 0) : False",
        "variable {R} [Field R] [CharP R 1] (x : R) (h : x = x)\ntheorem t : False",
        &format!("{domain}\nomit [IsDomain _] in\n{nilpotent}"),
        &format!("{domain}\nomit [IsDomain (R)]\n{nilpotent}"),
        &format!("{domain}\nomit i in {nilpotent}"),
        &format!("{domain}\nvariable (i)\n{nilpotent}"),
        &format!("class IsDomain (R : Type) : Prop\n{domain}\n{nilpotent}"),
        &format!("variable (n : ℕ)\nsection variable (n : ℤ)\nsection end end\n{wraps}"),
        &format!("variable (n : ℤ)\nvariable (n : _)\n{wraps}"),
        &format!("abbrev Int := ℕ\nvariable (n : Int)\n{wraps}"),
        "variable (x : ℝ) (h : x = 1)\nexample x : x = 1",
        "variable (a : ℝ)\ndef c : ℝ := a\nexample (h : c ≠ 0) : c / c = 1",
        "variable (a : ℝ) in\ndef c : ℝ := a\nexample (h : c ≠ 0) : c / c = 1",
        "namespace A.Real\ndef sqrt (x : ℝ) : ℝ := x\nexample : Real.sqrt 2 ^ 2 = 2",
        "open Zsqrtd\nexample (z : ℤ√2) : norm z / 2 * 2 = norm z",
        &format!("instance : Add ℝ := ⟨max⟩\n{doubles}"),
        &format!(
            "local instance (priority := high) a {{α}} : Add α where\n  add x _ := x\n{doubles}"
        ),
        &format!("def a : Add Real := ⟨max⟩\nattribute [instance] a\n{doubles}"),
        &format!("local infixl:65 (priority := high) \" + \" => max\n{doubles}"),
        &format!("macro_rules | `($a + $b) => `(max $a $b)\n{doubles}"),
        "open Real\ntheorem Nat.foo : sqrt 2 * sqrt 2 = 2",
        "open Real\ntheorem Nat.Prime.foo : sqrt 2 * sqrt 2 = 2",
        "namespace A\ntheorem Complex.t (z : ℂ) (h : z = I) : z ^ 2 = -1",
        &format!("{fib}\nnamespace Nat\ntheorem t {of_fib} := by linear_combination"),
        &format!("{fib}\ntheorem Nat.t {of_fib}"),
        &format!("open Nat\nnamespace A\nprotected {fib}\ntheorem t {of_fib}"),
        &format!("{size}\ntheorem Box.t {of_size}"),
        &format!("{size}\nnamespace Box\ntheorem t {of_size}"),
        &format!("{size}\nopen Box\ntheorem t {of_size}"),
        "def card (n : ℕ) : ℤ := n\nopen Finset\nexample (s : Finset ℕ) : card s - 1 + 1 = card s",
        "variable {R₁} [CommRing R₁]\ninstance : Mul R₁ := ⟨fun a _ => a⟩\nexample (x y : R₁) : x * y = y * x",
        &format!("abbrev Score := ℝ\ninstance : Mul Score := ⟨max⟩\n{doubles}"),
        &format!("abbrev Score := ℝ\nvariable [Mul Score]\n{doubles}"),
        &format!("instance : ∀ n, OfNat ℝ n := fun _ => ⟨Real.pi⟩\n{doubles}"),
        &format!("structure V where\n  x : ℝ\ninstance {{V}} : Add V := ⟨fun a _ => a⟩\n{doubles}"),
        &format!(
            "structure V where\n  x : ℝ\ninstance : HMul ℝ ℝ V := ⟨fun a _ => ⟨a⟩⟩\n{doubles}"
        ),
        &format!("{dbl}\n{of_dbl} := by linear_combination h"),
        &format!("{dbl}\ndef n : ℕ := 5\n{of_dbl}"),
        "def f (a : α) : α := a\nexample [CommRing α] (n : ℕ) : f n - 1 + 1 = f n",
        "R : Type\ninst✝¹ : CommRing R\ninst✝ : (n : ℕ) → OfNat R n\nx : R\n⊢ x + x = 2 * x",
        "z : ℂ\nh : z = ↑(1 / 2)\nk : 0 * z = ↑(1 / 2)\n⊢ z = 0",
        "x y : ℝ\nh : x = ↑(Nat.find ⋯)\nk : y = ↑(Nat.find ⋯)\n⊢ x = y",
    ] {
        let found = answers(text);
        assert!(
            ["failed", "skipped"].contains(&found.last().unwrap()["kind"].as_str().unwrap()),
            "{text}"
        );
    }
}

#[test]
fn what_brings_no_arithmetic_leaves_a_goal_proved() {
    let of_reals = [
        "structure V where\n  x : ℝ\ninstance : Add V := ⟨fun a b => ⟨a.x + b.x⟩⟩",
        "inductive T (α : Type)\n  | leaf\ninstance : SMul ℝ (T α) := ⟨fun _ t => t⟩",
        "structure V where\n  f : ℝ → ℝ\ninstance : CoeFun V fun _ => ℝ → ℝ := ⟨V.f⟩",
        "instance : Setoid ℤ := ⊤",
    ]
    .map(|before| format!("{before}\ntheorem t (a b : ℝ) (h : a = b) : a ^ 2 = b ^ 2"));
    let of_rings = [
        "CompactSpace R",
        "UniformSpace R",
        "Module.Finite ℤ R",
        "Algebra.IsAlgebraic ℤ R",
        "DiscreteValuationRing R",
        "HenselianLocalRing R",
        "PerfectRing R 2",
        "Module R M",
        "∀ x : R, Decidable (x = 0)",
    ]
    .map(|class| format!("example {{R}} [CommRing R] [{class}] (x y : R) : x * y = y * x"));
    let (f, of_f) = ("def f (x : ℝ) : ℝ := x", "example (n : ℕ) : f n * f 2 = f 2 * f n");
    let others = [
        format!("open Real\n{f}\n{of_f}"),
        format!("namespace A\n{f}\n{of_f}"),
        format!("{f}\nnamespace A\nend A\n{of_f}"),
        "def p : ℕ := 5\ndef c : (ZMod p)[X] := 1\nexample : c + c = 2 * c".into(),
        "theorem Complex.t (z : ℂ) (h : z = I) : z ^ 2 = -1".into(),
        "variable {R} [Ring R]\nexample {R} [CommRing R] (x y : R) : x * y = y * x".into(),
    ];
    for text in of_reals.iter().chain(&of_rings).chain(&others) {
        let found = answers(&format!("{text} := by sorry"));
        assert!(found[0]["tactic"].is_string(), "{text}: {}", found[0]);
    }
}

#[test]
fn damaged_and_deep_text_gets_an_answer() {
    let whole = "variable {K : Type*} [Field K]\n/- c -/ theorem t (x : K) (h : x ≠ 0 ∧ |x| = \"s\") :\n  \
                 x * x⁻¹ = 1 := by\n  linear_combination (exp := 1) mul_inv_cancel₀ h.1\ny✝ : ℝ\n⊢ y✝ = ↑√2 ^ 2\n";
    let (rng, characters) = (&mut Rng::with_seed(2), whole.chars().collect::<Vec<_>>());
    for _ in 0..60 {
        let mut damaged = characters.clone();
        let (from, to) = (rng.usize(..damaged.len()), rng.usize(..damaged.len()));
        damaged[to] = damaged[from];
        damaged.remove(rng.usize(..damaged.len()));
        let run = run(&["--lean"], damaged.iter().collect::<String>());
        assert!(run.status < 2 || run.err.contains("has no closing"), "{run:?}");
    }
    for deep in
        ["(", "-", "↑", "x ^ ", "x * ", "∀ y : ℝ, ", "x = x → ", "|(", "x + ", "⌊", "(⌋", "∑ i, "]
    {
        let found = answers(&format!("example (x : ℝ) : {}x = x := sorry", deep.repeat(20_000)));
        assert!(found.len() == 1 && found[0]["name"] == "example", "{deep}");
    }
    for function in ["sin", "sqrt", "exp", "normSq", "max 0", "eval 1"] {
        let nested = format!("{}y{}", format!("{function} (").repeat(60), ")".repeat(60));
        let found = answers(&format!("open Real\nexample (x : ℝ) : x = {nested} := sorry"));
        assert_eq!(found[0]["kind"], "skipped", "{function}");
    }
}

#[test]
fn an_open_comment_is_an_error_after_the_goals_before_it() {
    let run =
        run(&["--lean"], "lemma l (x : ℚ) : x = x := sorry\n/- /- -/\nlemma m : False := sorry\n");
    assert_eq!((&*run.out, run.status), ("-- l (line 1)\nring\n", 2));
    assert!(run.err.contains("line 2 has no closing `-/`"), "{}", run.err);
}

#[test]
fn a_file_is_known_by_its_name() {
    let folder = tempfile::tempdir().unwrap();
    let text = "\u{FEFF}lemma l (x : ℚ) : x + x = 2 * x := by\r\n  sorry\r\n";
    for name in ["A.lean", "B.LEAN", "C.Lean"] {
        std::fs::write(folder.path().join(name), text).unwrap();
        for arguments in [&[name][..], &["-e", &format!("load \"{name}\"")]] {
            assert_eq!(run_in(folder.path(), arguments, "").out, "-- l (line 1)\nring\n");
        }
    }
}

#[test]
fn a_script_says_that_a_power_in_zmod_needs_a_fact() {
    for claim in ["⊢ x = 0", "verify x = 0 by linear_combination (exp := 2) h"] {
        let run = run(&[], format!("ring Z/7\nx : ZMod 7\nh : x ^ 2 = 0\n{claim}\n"));
        assert!(
            run.status == 0 && (run.out + &run.err).contains("`Fact (Nat.Prime 7)`"),
            "{claim}"
        );
    }
}
