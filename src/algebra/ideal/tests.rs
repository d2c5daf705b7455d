use fastrand::Rng;

use super::*;
use crate::poly::model::*;
use crate::poly::{Context, GroebnerMethod, Order, Poly};
use crate::ring::{Int, Ring, WordModulus};

fn plain(cx: &Context) -> Context {
    let mut cx = cx.clone();
    cx.methods.groebner = GroebnerMethod::Buchberger;
    cx
}

fn models(polys: &[Poly], cx: &Context) -> Vec<Model> {
    polys.iter().map(|poly| Model::of(poly, cx)).collect()
}

fn random_system(rng: &mut Rng) -> (Vec<Poly>, Context) {
    let primes = [2, 7, 32003, (1 << 31) - 1, (1 << 61) - 1].map(modulo);
    let rings = [&primes[..], &vec![Ring::Rationals; 5], &extension_fields()[4..6]].concat();
    let cx = Context { budget: budget(rng.usize(1..3)), ..random_context(rng, &rings) };
    let (vars, spread) = pick(rng, &[(2, 3), (3, 1), (4, 1)]);
    let shape =
        Shape { bits: pick(rng, &[2, 2, 40]), ..Shape::small(vars, rng.usize(2..5), spread) };
    ((0..rng.usize(1..5)).map(|_| shape.poly(rng, &cx)).collect(), cx)
}

#[test]
fn f4_and_changes_of_order_agree_with_buchberger() {
    for_seeds(500, |rng| {
        let (generators, cx) = &random_system(rng);
        let expected = groebner(generators, &plain(cx)).unwrap();
        let found = basis::of_large_system(generators, u64::MAX, cx).unwrap();
        assert_eq!(models(&found, cx), models(&expected, cx));
    });
}

#[test]
fn elimination_agrees_with_a_lex_basis_and_dimension_with_elimination() {
    for_seeds(200, |rng| {
        let (generators, cx) = &random_system(rng);
        let (lex, count) = (&Context { order: Order::Lex, ..plain(cx) }, rng.usize(0..3));
        let mut expected = groebner(&laid_out(generators, cx, lex).unwrap(), lex).unwrap();
        expected.retain(|poly| (0..count).all(|v| poly.degree_in(&var(v)) == 0));
        let expected = groebner(&laid_out(&expected, lex, cx).unwrap(), cx).unwrap();
        let unwanted: Vec<_> = (0..count).map(var).collect();
        for cx in [cx, &plain(cx)] {
            assert_eq!(
                models(&eliminate(generators, &unwanted, cx).unwrap(), cx),
                models(&expected, cx)
            );
        }
        // The dimension is the most variables among which the ideal has no relation.
        let is_free = |kept: &u32| {
            let others: Vec<_> = (0..4).filter(|v| kept >> v & 1 == 0).map(var).collect();
            eliminate(generators, &others, cx).unwrap().is_empty()
        };
        let most = (0..16).filter(is_free).map(|kept| kept.count_ones() as usize).max();
        assert_eq!(dimension::dimension(generators, 4, cx).unwrap(), most);
    });
}

#[test]
fn a_strong_basis_reduces_every_member_and_depends_only_on_the_ideal() {
    for_seeds(300, |rng| {
        let cx = &random_context(rng, &[Ring::Integers]);
        let mut polys = |count, terms| {
            (0..count).map(|_| Shape::small(2, terms, 2).poly(rng, cx)).collect::<Vec<_>>()
        };
        let (generators, multipliers) = (polys(3, 2), polys(3, 3));
        let dot = |by: &[Poly]| {
            Poly::sum_of_products(&by.iter().zip(&generators).collect::<Vec<_>>(), cx).unwrap()
        };
        let (basis, member) = (groebner(&generators, cx).unwrap(), dot(&multipliers));
        assert!(reduce(&member, &basis, cx).unwrap().1.is_zero());
        for element in basis.iter().chain([&member]) {
            let Lifted::Cofactors(found) = lift(element, &generators, cx).unwrap() else {
                panic!()
            };
            assert_eq!(Model::of(&dot(&found), cx), Model::of(element, cx));
        }
        let others: Vec<_> = generators.iter().chain([&member]).rev().cloned().collect();
        assert_eq!(models(&groebner(&others, cx).unwrap(), cx), models(&basis, cx));
    });
}

/// Modulo the first primes tried, each system looks like a different one.
#[test]
fn unlucky_primes_cost_only_time() {
    for_seeds(60, |rng| {
        let cx = &random_context(rng, &[Ring::Rationals]);
        let primes = WordModulus::primes_below(pick(rng, &[1 << 31, 1 << 31, 1 << 62]), 2);
        let primes = primes.skip(rng.usize(..2)).take(rng.usize(1..12));
        let n = Poly::integer(primes.fold(Int::ONE, |n, p| &n * &p.get().into()), cx);
        let mut poly = || Shape::small(2, 3, 2).poly(rng, cx);
        let (f, one) = (poly(), Poly::one(cx));
        let near = |f: &Poly, g: &Poly| Poly::sum_of_products(&[(f, &one), (&n, g)], cx).unwrap();
        for generators in [[f.clone(), near(&f, &poly())], [near(&f, &poly()), near(&one, &poly())]]
        {
            let expected = groebner(&generators, &plain(cx)).unwrap();
            let found = basis::of_large_system(&generators, u64::MAX, cx).unwrap();
            assert_eq!(models(&found, cx), models(&expected, cx));
        }
    });
}

#[test]
fn normal_forms_agree_with_division_even_across_gaps() {
    for_seeds(60, |rng| {
        let cx = &random_context(rng, &[Ring::Rationals, modulo(32003), modulo(i128::MAX)]);
        let power = |v: usize, e: u64| Poly::power_of(&var(v), e, cx).unwrap();
        let lead = Poly::integer(2u64, cx).mul(&power(0, 2), cx).unwrap();
        let first = lead.add(&Shape::small(1, 2, 1).poly(rng, cx).numerator(), cx);
        let generators = [first, power(1, 2).sub(&power(0, 1), cx)];
        let basis = groebner(&generators.map(Result::unwrap), cx).unwrap();
        let far = power(0, pick(rng, &[0, 9, 9, 1300])).mul(&power(1, rng.u64(..4)), cx).unwrap();
        let f = Shape::small(2, 3, 3).poly(rng, cx).mul(&far, cx).unwrap();
        let found = normal_form::normal_form(&f, &basis, cx).unwrap();
        assert_eq!(Model::of(&found, cx), Model::of(&reduce(&f, &basis, cx).unwrap().1, cx));
    });
}
