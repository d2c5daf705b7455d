use fastrand::Rng;

use super::arithmetic::{add_scaled, scaled};
use super::division::long_division;
use super::*;
use crate::budget::Budget;
use crate::ring::{Int, Ring, WordModulus};

/// Some are sparse, so that remainders drop by many degrees at once.
fn random<F: Field>(field: &F, rng: &mut Rng, most: usize) -> Dense<F> {
    let (length, rarity) = (rng.usize(..most), [1, 1, 3, 100][rng.usize(..4)]);
    let entry = |at| {
        if at == length || rng.usize(..rarity) == 0 {
            field.random(rng)
        } else {
            Default::default()
        }
    };
    (0..=length).map(entry).collect()
}

/// The monic gcd and the resultant, a long division at a time.
fn plain_euclid<F: Field>(field: &F, mut a: Dense<F>, mut b: Dense<F>) -> (Dense<F>, F::Element) {
    let mut product = field.one();
    while !b.is_empty() {
        let (m, n) = (a.len() - 1, b.len() - 1);
        long_division(field, &mut a, &b, &Budget::default()).unwrap();
        product = field.mul(&product, &field.pow(&b[n], (m + 1 - a.len().max(1)) as u64));
        product = if m * n % 2 == 1 { field.neg(&product) } else { product };
        std::mem::swap(&mut a, &mut b);
    }
    let monic = scaled(field, &a, &field.inverse(&a[a.len() - 1]));
    (monic, if a.len() == 1 { product } else { Default::default() })
}

fn check<F: Field<Element: std::fmt::Debug>>(field: &F, most: usize, rounds: u64) {
    let budget = &Budget::default();
    for rng in &mut (0..rounds).map(Rng::with_seed).collect::<Vec<_>>() {
        let common = if rng.bool() { random(field, rng, most / 3) } else { vec![field.one()] };
        let [a, b] = [(); 2].map(|()| schoolbook(field, &random(field, rng, most), &common));
        assert_eq!(product::mul(field, &a, &b, budget).unwrap(), schoolbook(field, &a, &b));
        let (mut fast, mut plain) = (a.clone(), a.clone());
        let quotient = divide(field, &mut fast, &b, budget).unwrap();
        assert_eq!(
            (quotient, fast),
            (long_division(field, &mut plain, &b, budget).unwrap(), plain)
        );

        let (expected, determinant) = plain_euclid(field, a.clone(), b.clone());
        assert_eq!(gcd(field, a.clone(), b.clone(), budget).unwrap(), expected);
        assert_eq!(resultant(field, [a.clone(), b.clone()], budget).unwrap(), determinant);
        let ([d, s, t], found) = extended_gcd(field, [a.clone(), b.clone()], budget).unwrap();
        let mut sum = schoolbook(field, &s, &a);
        add_scaled(field, &mut sum, &field.one(), 0, &schoolbook(field, &t, &b));
        assert_eq!((&d, &sum, found), (&expected, &expected, determinant));
        assert!(s.len() + d.len() <= b.len().max(d.len() + 1));
    }
}

#[test]
fn the_fast_methods_agree_with_the_schoolbook_in_every_field() {
    for p in [2, 3, 32003, (1 << 63) - 25] {
        check(&WordModulus::new(p).unwrap(), 1100, 6);
        check(&WordModulus::new(p).unwrap(), 6, 60);
    }
    for (bits, less) in [(64, 59), (89, 1), (192, 237), (256, 189), (384, 317), (521, 1), (607, 1)]
    {
        let ring = Ring::residues(&Int::small(2).pow(bits) - &Int::small(less));
        with_field!(ring, |field| check(field, if bits < 100 { 300 } else { 60 }, 3));
    }
    let residues = |p: u64| Ring::residues(p.into());
    check(&Zech::around(&residues(3)).unwrap(), 60, 6);
    for (p, degree) in [(2, 5), (32003, 3), (u64::MAX - 58, 2)] {
        check(&galois_field(&residues(p), degree, "a", &Budget::default()).unwrap(), 40, 3);
    }
}

#[test]
fn an_embedding_keeps_products_and_is_undone() {
    let (budget, rng) = (&crate::poly::model::budget(1), &mut Rng::with_seed(0));
    for (p, own, degree) in [(2u64, 10, 4), (1031, 2, 2), (3, 2, 3)] {
        let base = Ring::residues(p.into());
        let small = galois_field(&base, own, "t", budget).unwrap();
        let embedding = Embedding::new(&small, degree, budget).unwrap();
        let [a, b] = [(); 2].map(|()| small.random(rng));
        let product = embedding.large.mul(&embedding.image(&a), &embedding.image(&b));
        assert!(embedding.preimages(&[product], budget).unwrap() == Some(vec![small.mul(&a, &b)]));
        let generator = embedding.large.element(vec![0u64.into(), 1u64.into()]);
        assert!(embedding.preimages(&[generator], budget).unwrap().is_none());
    }
}
