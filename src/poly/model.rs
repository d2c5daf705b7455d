//! For tests: random polynomials, and a naive model to hold the real arithmetic to.
//!
//! The model is a map from exponent vectors to fractions, with an extension's root as one more
//! variable. It shares no code with the packed monomials, the coefficient types or the kernels.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;

use super::distributed::Frame;
use super::{
    BucketRoute, Context, GroebnerMethod, LeadPlace, Methods, MulMethod, Order, Poly, ReadMethod,
    Repr, Scan, Terms, Var, VerifyMethod,
};
use crate::budget::Budget;
use crate::machine::Machine;
use crate::ring::{Coeff, Int, Ring};

pub const NAMES: [&str; 12] = ["a", "b", "c", "d", "e", "f", "g", "h", "j", "k", "l", "m"];

pub fn var(index: usize) -> Var {
    Var::new(NAMES[index], None)
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model(pub BTreeMap<[u64; NAMES.len()], Vec<BigRational>>);

impl Model {
    pub fn of(poly: &Poly, cx: &Context) -> Model {
        assert!(poly.is_well_formed(cx), "{poly:?}");
        let flat = poly.flat(cx).unwrap();
        let fraction =
            |n: &Int| BigRational::new(n.big().into_owned(), poly.denominator().big().into_owned());
        let term = |(monomial, value): (&[u64], &Coeff)| {
            let mut exponents = [0; NAMES.len()];
            for (var, exponent) in
                flat.vars().iter().zip(flat.terms().packing().exponents(monomial))
            {
                exponents[NAMES.iter().position(|&name| name == var.name()).unwrap()] = exponent;
            }
            (exponents, value.parts().iter().map(fraction).collect())
        };
        Model(flat.terms().iter().map(term).collect())
    }

    fn normalised(mut self, ring: &Ring) -> Model {
        for parts in self.0.values_mut() {
            while let Some(by) = ring.extension().filter(|by| parts.len() > by.degree()) {
                let (top, shift) = (parts.pop().unwrap(), parts.len() - by.degree());
                let lowered = parts[shift..].iter_mut().zip(&by.minimal);
                lowered.for_each(|(part, m)| *part -= &top * m.big().into_owned());
            }
            if let Some(n) = ring.modulus() {
                parts.iter_mut().for_each(|a| *a = a.to_integer().mod_floor(&n.big()).into());
            }
            while parts.pop_if(|top| top.is_zero()).is_some() {}
        }
        self.0.retain(|_, parts| !parts.is_empty());
        self
    }

    pub fn add(&self, other: &Model, ring: &Ring) -> Model {
        let mut sum = self.clone();
        for (exponents, parts) in &other.0 {
            let slot = sum.0.entry(*exponents).or_default();
            slot.resize(slot.len().max(parts.len()), BigRational::zero());
            slot.iter_mut().zip(parts).for_each(|(a, b)| *a += b);
        }
        sum.normalised(ring)
    }

    pub fn mul(&self, other: &Model, ring: &Ring) -> Model {
        // Fractions are added unreduced, over one denominator, to keep the tests quick.
        let cleared = |model: &Model| {
            let lcm = model.0.values().flatten().fold(BigInt::from(1), |lcm, a| lcm.lcm(a.denom()));
            let whole = |x: &BigRational| x.numer() * (&lcm / x.denom());
            let term = |(e, parts): (&[u64; NAMES.len()], &Vec<_>)| {
                (*e, parts.iter().map(whole).collect::<Vec<_>>())
            };
            (model.0.iter().map(term).collect::<Vec<_>>(), lcm)
        };
        let ((left, m), (right, n)) = (cleared(self), cleared(other));
        let mut product: BTreeMap<_, Vec<BigInt>> = BTreeMap::new();
        for (e, a) in &left {
            for (f, b) in &right {
                let slot = product.entry(std::array::from_fn(|v| e[v] + f[v])).or_default();
                slot.resize(2 * ring.degree() - 1, BigInt::ZERO);
                for (shift, a) in a.iter().enumerate() {
                    slot[shift..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
                }
            }
        }
        let fraction = |x: BigInt| {
            if m == n && m == 1.into() || x.is_zero() {
                x.into()
            } else {
                BigRational::new(x, &m * &n)
            }
        };
        let terms =
            product.into_iter().map(|(e, parts)| (e, parts.into_iter().map(fraction).collect()));
        Model(terms.collect()).normalised(ring)
    }

    /// The greatest or least term alone, by the textbook definition of the order.
    pub fn end(&self, order: Order, scan: Scan) -> Model {
        let key = |(exponents, _): &(&[u64; NAMES.len()], _)| {
            let signed = exponents.map(i128::from);
            match order {
                Order::Lex => (0, signed.to_vec()),
                Order::Grlex => (signed.iter().sum::<i128>(), signed.to_vec()),
                Order::Eliminating(_) => unreachable!("no polynomial is stored so"),
                Order::Grevlex => (signed.iter().sum(), signed.iter().rev().map(|e| -e).collect()),
            }
        };
        let term = if scan == Scan::Leading {
            self.0.iter().max_by_key(key)
        } else {
            self.0.iter().min_by_key(key)
        };
        Model(term.into_iter().map(|(e, c)| (*e, c.clone())).collect())
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

pub fn modulo(n: i128) -> Ring {
    Ring::residues(Int::small(n))
}

/// With a root of the monic polynomial that has these coefficients, from the constant up.
pub fn extended(base: Ring, minimal: &[i128]) -> Ring {
    base.extended("θ", minimal.iter().copied().map(Int::small).collect(), |_| ())
}

/// Those that are extensions.
pub fn extension_fields() -> Vec<Ring> {
    vec![
        Ring::Rationals.with_square_root(&Int::small(-1)).unwrap(),
        Ring::Rationals.with_square_root(&Int::small(5)).unwrap(),
        extended(Ring::Rationals, &[-2, 0, 0, 1]),
        Ring::Rationals
            .extended("θ", [-18, -2, 1].map(Int::small).into(), |by| by.scale = 6u64.into()),
        extended(modulo(2), &[1, 1, 0, 1]),
        extended(modulo(7), &[1, 0, 1]),
        extended(modulo(32003), &[1, 0, 1]),
        extended(modulo(i128::MAX), &[1, 0, 1]),
    ]
}

pub fn domains() -> Vec<Ring> {
    let primes = [2, 7, (1 << 61) - 1, (1 << 64) + 13, i128::MAX].map(modulo);
    let quadratic = [-1, -5, 2].map(|d| Ring::Integers.with_square_root(&Int::small(d)).unwrap());
    let higher = [&[-2, 0, 0, 1][..], &[1, 1, 1, 1, 1]].map(|m| extended(Ring::Integers, m));
    let rational = [Ring::Integers, Ring::Rationals].into_iter().cycle().take(6).collect();
    [rational, primes.into(), quadratic.into(), higher.into(), extension_fields()].concat()
}

pub fn rings() -> Vec<Ring> {
    let dual = |base: Ring| {
        let root = vec![Int::ZERO, Int::ONE];
        let square = [&[Int::ZERO], &root[..]].concat();
        base.extended("θ", square, |by| by.zero_divisors = Some([root.clone(), root]))
    };
    let duals = [Ring::Integers, Ring::Rationals, modulo(3)].map(dual).into();
    [domains(), [1, 6, 8, (1 << 63) - 1, 1 << 63, 1 << 64].map(modulo).into(), duals].concat()
}

/// In an extension, a divisor must not lead with a zero divisor.
pub fn is_refused_as_divisor(poly: &Poly, cx: &Context) -> bool {
    let lead = poly.leading_coefficient(cx).unwrap();
    cx.ring.extension().is_some() && lead.require_regular("it", cx).is_err()
}

pub fn budget(threads: usize) -> Arc<Budget> {
    Arc::new(Budget::new(Arc::new(Machine::new(Some(threads), Some(1 << 30), || 0))))
}

/// A context in one of `rings`, with every other choice made at random.
pub fn random_context(rng: &mut Rng, rings: &[Ring]) -> Context {
    use MulMethod::{Auto, Geobucket, Heap, Naive};
    Context {
        ring: pick(rng, rings),
        order: pick(rng, &[Order::Grevlex, Order::Grlex, Order::Lex]),
        repr: pick(
            rng,
            &[Repr::Distributed, Repr::Distributed, Repr::RecursiveSparse, Repr::RecursiveDense],
        ),
        methods: Methods {
            mul: pick(rng, &[Auto, Auto, Naive, Geobucket, Heap]),
            verify: pick(rng, &[VerifyMethod::Auto, VerifyMethod::Heap, VerifyMethod::Expand]),
            scan: pick(rng, &[Scan::Leading, Scan::Trailing]),
            buckets: pick(rng, &[BucketRoute::Hybrid, BucketRoute::Merge, BucketRoute::Split]),
            growth: rng.usize(2..6),
            lead: pick(rng, &[LeadPlace::Largest, LeadPlace::Search]),
            read: pick(rng, &[ReadMethod::Auto, ReadMethod::Naive, ReadMethod::Geobucket]),
            groebner: GroebnerMethod::Auto,
        },
        budget: budget(1),
    }
}

/// What random polynomials look like.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub vars: usize,
    pub terms: usize,
    /// Exponents are up to `spread`, or within that of `2^exponent_bits`.
    pub spread: u64,
    pub exponent_bits: u32,
    pub bits: u32,
}

impl Shape {
    pub fn small(vars: usize, terms: usize, spread: u64) -> Shape {
        Shape { vars, terms, spread, exponent_bits: 0, bits: 3 }
    }

    /// Coefficients and exponents that straddle the word and field boundaries.
    pub fn straddling(rng: &mut Rng) -> Shape {
        Shape {
            vars: pick(rng, &[1, 2, 3, 3, 6, 12]),
            terms: rng.usize(0..12),
            spread: 2,
            exponent_bits: pick(rng, &[0, 0, 0, 3, 4, 8, 9, 15, 16, 20, 21, 31, 32, 56]),
            bits: pick(rng, &[1, 3, 31, 32, 62, 63, 64, 127, 128, 200]),
        }
    }

    pub fn integer(&self, rng: &mut Rng) -> Int {
        let top = Int::small(2).pow(self.bits.into());
        let random = (0..=self.bits / 64)
            .fold(Int::ZERO, |n, _| &(&n * &Int::small(1 << 64)) + &rng.u64(..).into());
        let value =
            if rng.bool() { &top - &Int::from(rng.i64(0..3)) } else { random.div_mod(&top).1 };
        if rng.bool() { -&value } else { value }
    }

    pub fn poly(&self, rng: &mut Rng, cx: &Context) -> Poly {
        let vars: Arc<[Var]> = (0..self.vars).filter(|_| rng.u8(..8) > 0).map(var).collect();
        let mut exponent = || {
            let near_boundary = self.exponent_bits > 0 && rng.u8(..4) == 0;
            rng.u64(0..=self.spread) + if near_boundary { (1 << self.exponent_bits) - 2 } else { 0 }
        };
        let rows: Vec<Vec<u64>> =
            (0..self.terms).map(|_| vars.iter().map(|_| exponent()).collect()).collect();
        let frame =
            Frame::new(vars, rows.iter().map(|row| row.iter().sum()).max().unwrap_or(0), cx)
                .unwrap();
        let monomials: Vec<u64> = rows.iter().flat_map(|row| frame.packing.pack(row)).collect();
        let values = rows.iter().map(|_| {
            let parts = if rng.bool() { 1 } else { cx.ring.degree() };
            cx.ring.element((0..parts).map(|_| self.integer(rng)).collect())
        });
        let terms = Terms::from_unsorted(frame.packing, &monomials, values.collect(), cx).unwrap();
        let denominator =
            if cx.ring.has_fractions() { pick(rng, &[1, 1, 6, 35, 1 << 64]) } else { 1 };
        Poly::from_distributed(frame.holding(terms), cx)
            .unwrap()
            .over(&Int::small(denominator), cx)
            .unwrap()
    }
}

/// Runs a property on seeds 0, 1, ..., naming the seed if it fails.
pub fn for_seeds(count: u64, property: impl Fn(&mut Rng)) {
    for seed in 0..count {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "failed with seed {seed}");
    }
}
