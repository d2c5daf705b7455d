use fastrand::Rng;

use super::arithmetic::{add_scaled, scaled};
use super::division::long_division;
use super::zech::Zech;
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
    check(&Zech::new(&residues(3), 9), 60, 6);
    for (p, degree) in [(2, 5), (32003, 3), (u64::MAX - 58, 2)] {
        check(&galois_field(&residues(p), degree, "a", &Budget::default()).unwrap(), 40, 3);
    }
    for (p, degree, most) in [(2, 5, 900), (2, 100, 500), (3, 7, 120), ((1 << 31) - 1, 2, 120)] {
        let ring = galois_field(&residues(p), degree, "a", &Budget::default()).unwrap();
        check(&Packed::of(&ring).unwrap(), most, 2);
        check(&Wide::of(&ring).unwrap(), most * 2 / 3, 1);
    }
}

/// Against integer polynomials in the generator, which are reduced at the end.
fn check_elements<F: Field<Element: std::fmt::Debug>>(field: &F, ring: &Ring, rng: &mut Rng) {
    let greatest = field.image_of(&ring.element(vec![Int::small(-1); ring.degree()]));
    for round in 0..4 {
        let all: Vec<_> =
            (0..9).map(|_| if round == 0 { greatest.clone() } else { field.random(rng) }).collect();
        let plain: Vec<_> = all.iter().map(|a| field.preimage(a).unwrap()).collect();
        let dot = |count: usize| {
            let whole = |at: usize| {
                plain[at].parts().iter().map(|part| part.clone().into()).collect::<Vec<_>>()
            };
            let products =
                (0..count).map(|at| schoolbook(&Ring::Integers, &whole(at), &whole(at + 1)));
            let sum = products.fold(Vec::new(), |sum, product| add(&Ring::Integers, sum, &product));
            ring.element(Ring::Integers.retract_all(&sum))
        };
        let ([a, b, ..], [c, d, ..]) = (&all[..], &plain[..]) else { unreachable!() };
        let expected = [Field::add(ring, c, d), Field::sub(ring, c, d), dot(1), dot(8)];
        let found = [field.add(a, b), field.sub(a, b), field.mul(a, b), field.dot(&all, &all[1..])];
        assert_eq!(ring.mul(c, d), expected[2]);
        assert_eq!(found, expected.map(|c| field.image_of(&c)), "{ring}");
        assert_eq!(field.mul(a, &field.inverse(a)), field.one());
    }
}

#[test]
fn each_form_of_an_extension_has_the_arithmetic_of_its_ring() {
    let (budget, rng) = (&Budget::default(), &mut Rng::with_seed(0));
    let binary = [2, 8, 63, 64, 65, 127, 128, 129, 192].map(|degree| (2, degree));
    let packed =
        [(3, 42), (3, 40), (7, 12), (7, 32), (127, 13), (65537, 4), (1031, 3), ((1 << 31) - 1, 2)];
    let wide = [(3, 43), ((1 << 20) - 3, 9), ((1 << 20) + 7, 7), ((1 << 63) - 25, 5)];
    for (p, degree) in binary.into_iter().chain(packed).chain(wide) {
        let ring = galois_field(&Ring::residues(Int::small(p)), degree, "a", budget).unwrap();
        Packed::of(&ring).inspect(|field| check_elements(field, &ring, rng));
        check_elements(&Wide::of(&ring).unwrap(), &ring, rng);
    }
}

#[test]
fn a_larger_field_keeps_products_and_gives_back_only_what_it_holds() {
    let (budget, rng) = (&Budget::default(), &mut Rng::with_seed(0));
    for (p, own, points) in [
        (2u64, 10, 1e12),
        (1031, 2, 1e9),
        (3, 2, 500.0),
        (3, 2, 1e30),
        (101, 1, 1e3),
        (101, 1, 1e5),
    ] {
        let base = Ring::residues(p.into());
        let small = if own == 1 { base } else { galois_field(&base, own, "t", budget).unwrap() };
        let [a, b] = [(); 2].map(|()| small.random(rng));
        with_points!(Larger::around(&small, points, budget).unwrap(), small, |field| {
            let product = Field::mul(field, &field.image_of(&a), &field.image_of(&b));
            assert_eq!(field.preimage(&product), Some(small.mul(&a, &b)));
            assert!((0..20).any(|_| field.preimage(&field.random(rng)).is_none()));
        });
    }
}

#[test]
fn the_conjugate_factors_of_an_irreducible_are_those_of_the_general_method() {
    let budget = &Budget::default();
    for (p, degree, own) in
        [(2u64, 2, 2), (2, 12, 8), (2, 9, 4), (3, 6, 6), (3, 4, 12), (65537, 2, 6)]
    {
        let [field, small] =
            [degree, own].map(|k| galois_field(&Ring::residues(p.into()), k, "a", budget).unwrap());
        let (field, prime) = (&Packed::of(&field).unwrap(), &WordModulus::new(p).unwrap());
        let poly = &small.extension().unwrap().minimal;
        let mut found =
            conjugate_factors(field, degree, prime, prime.embed_all(poly), budget).unwrap();
        let mut expected = irreducibles(field, field.embed_all(poly), budget).unwrap();
        found.sort();
        expected.sort();
        assert_eq!(found, expected);
    }
}
