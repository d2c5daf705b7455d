use super::distributed::Frame;
use super::gather::Gatherer;
use super::geobucket::Geobucket;
use super::model::*;
use super::*;

#[test]
fn arithmetic_agrees_with_the_model() {
    for_seeds(1500, |rng| {
        let cx = &random_context(rng, &rings());
        let (f, g) = (Shape::straddling(rng).poly(rng, cx), Shape::straddling(rng).poly(rng, cx));
        let (a, b) = (Model::of(&f, cx), Model::of(&g, cx));
        assert_eq!(Model::of(&f.add(&g, cx).unwrap(), cx), a.add(&b, &cx.ring));
        assert_eq!(Model::of(&f.mul(&g, cx).unwrap(), cx), a.mul(&b, &cx.ring));
        assert_eq!(Model::of(&f.sub(&g, cx).unwrap(), cx).add(&b, &cx.ring), a);
        assert_eq!(Model::of(&f.leading_term(cx).unwrap(), cx), a.end(cx.order, Scan::Leading));
        assert_eq!(f.equals(&g, cx).unwrap(), a == b);
        let x = var(rng.usize(..3));
        assert_eq!(Model::of(&Univariate::of(&f, &x, cx).unwrap().to_poly(&x, cx).unwrap(), cx), a);
        let other = &random_context(rng, std::slice::from_ref(&cx.ring));
        assert_eq!(
            Model::of(
                &f.reranked(|v| Var::new(v.name(), (v.name() == "c").then_some(0)), other).unwrap(),
                other
            ),
            a
        );
    });
}

#[test]
fn the_ring_laws_hold() {
    for_seeds(300, |rng| {
        let cx = &random_context(rng, &rings());
        let shape = Shape::straddling(rng);
        let [f, g, h] = [(); 3].map(|()| shape.poly(rng, cx));
        let add = |a: &Poly, b: &Poly| a.add(b, cx).unwrap();
        let mul = |a: &Poly, b: &Poly| a.mul(b, cx).unwrap();
        let same = |a: Poly, b: Poly| assert!(a.is_well_formed(cx) && a.equals(&b, cx).unwrap());
        same(add(&f, &g), add(&g, &f));
        same(mul(&f, &g), mul(&g, &f));
        same(add(&add(&f, &g), &h), add(&f, &add(&g, &h)));
        same(mul(&mul(&f, &g), &h), mul(&f, &mul(&g, &h)));
        same(mul(&f, &add(&g, &h)), Poly::sum_of_products(&[(&f, &g), (&h, &f)], cx).unwrap());
        same(add(&f, &f.neg(cx).unwrap()), Poly::ZERO);
        same(mul(&f, &Poly::one(cx)), f);
    });
}

#[test]
fn short_sums_and_products_agree_with_the_model() {
    for_seeds(300, |rng| {
        let cx = &Context { methods: Methods::default(), ..random_context(rng, &rings()) };
        let shape = Shape { terms: rng.usize(1..5), bits: 2, ..Shape::straddling(rng) };
        let [f, g] = [(); 2].map(|()| shape.poly(rng, cx));
        let agrees = |found: Poly, expected: Model| {
            assert!(found.is_well_formed(cx));
            assert_eq!(Model::of(&found, cx), expected);
        };
        let (a, constant) = (Model::of(&f, cx), Poly::integer(rng.i64(-3..4), cx));
        agrees(f.mul(&g, cx).unwrap(), a.mul(&Model::of(&g, cx), &cx.ring));
        agrees(constant.add(&f, cx).unwrap(), a.add(&Model::of(&constant, cx), &cx.ring));
        // More than a batch of multiples, whose running total often cancels.
        let scalars: Vec<i64> = (0..1200).map(|_| rng.i64(-2..3)).collect();
        let multiples = scalars.iter().map(|&n| f.mul(&Poly::integer(n, cx), cx));
        let total = Model::of(&Poly::integer(scalars.iter().sum::<i64>(), cx), cx);
        agrees(Gatherer::sum(multiples, cx).unwrap(), a.mul(&total, &cx.ring));
    });
}

#[test]
fn powers_are_repeated_products() {
    for_seeds(400, |rng| {
        let cx = &random_context(rng, &rings());
        let f = Shape { terms: rng.usize(0..5), bits: 5, ..Shape::straddling(rng) }.poly(rng, cx);
        let n = rng.u64(0..9);
        let expected = (0..n).fold(Model::of(&Poly::one(cx), cx), |power, _| {
            power.mul(&Model::of(&f, cx), &cx.ring)
        });
        assert_eq!(Model::of(&f.pow_u64(n, cx).unwrap(), cx), expected);
    });
}

#[test]
fn exact_division_undoes_a_product_and_refuses_a_near_miss() {
    for_seeds(700, |rng| {
        let cx = &random_context(rng, &rings());
        let large = Shape { bits: 70, ..Shape::small(rng.usize(1..4), 60, pick(rng, &[4, 40])) };
        let shape = if rng.u8(..5) == 0 { large } else { Shape::straddling(rng) };
        let (q, g) = (shape.poly(rng, cx), shape.poly(rng, cx));
        if g.require_regular("g", cx).is_err() || is_refused_as_divisor(&g, cx) {
            return;
        }
        let f = q.mul(&g, cx).unwrap();
        assert_eq!(Model::of(&f.exact_div(&g, cx).unwrap().unwrap(), cx), Model::of(&q, cx));
        if cx.ring.is_domain() && !g.is_constant() && shape.exponent_bits < 10 {
            assert!(f.add(&Poly::one(cx), cx).unwrap().exact_div(&g, cx).unwrap().is_none());
        }
    });
}

#[test]
fn gathering_agrees_with_the_model_in_any_order() {
    for_seeds(300, |rng| {
        let cx = &random_context(rng, &rings());
        let mut summands: Vec<Poly> =
            (0..rng.usize(..30)).map(|_| Shape::straddling(rng).poly(rng, cx)).collect();
        let long = Shape::small(3, pick(rng, &[10, 10, 10, 1500]), 30).poly(rng, cx);
        let mut sorted = long.terms(0..usize::MAX, cx).unwrap();
        if rng.bool() {
            sorted.reverse();
        }
        let expected = summands
            .iter()
            .fold(Model::of(&long, cx), |sum, p| sum.add(&Model::of(p, cx), &cx.ring));
        let at = rng.usize(..=summands.len());
        summands.splice(at..at, sorted);
        assert_eq!(
            Model::of(&Gatherer::sum(summands.into_iter().map(Ok), cx).unwrap(), cx),
            expected
        );
    });
}

#[test]
fn a_geobucket_keeps_its_invariants_after_every_step() {
    for_seeds(200, |rng| {
        let cx = &random_context(rng, &rings()).in_repr(Repr::Distributed);
        let frame = Frame::new((0..2).map(var).collect(), 100, cx).unwrap();
        let (mut bucket, mut expected) =
            (Geobucket::new(frame.packing, cx), Terms::new(frame.packing));
        for _ in 0..60 {
            if rng.u8(..3) == 0 {
                let mut taken = Terms::new(frame.packing);
                bucket.move_leading_to(&mut taken).unwrap();
                let rest = expected.split_off(expected.len().min(1));
                assert_eq!(taken, std::mem::replace(&mut expected, rest));
            } else {
                let summand = Shape::small(2, pick(rng, &[1, 1, 2, 5, 30]), 5).poly(rng, cx);
                let terms = summand.flat(cx).unwrap().copy_in_frame(&frame, cx).unwrap();
                expected = expected.merge(terms.clone(), cx).unwrap();
                bucket.add(terms).unwrap();
            }
            assert!(bucket.is_well_formed());
            assert_eq!(bucket.leading(), expected.iter().next());
        }
        assert_eq!(bucket.into_terms().unwrap(), expected);
    });
}

#[test]
fn packed_divisibility_is_fieldwise() {
    for_seeds(3000, |rng| {
        let (count, top) = (rng.usize(1..20), (1 << rng.u32(1..58)) - 1);
        let packing = monomial::Packing::new(
            pick(rng, &[Order::Lex, Order::Grevlex]),
            count,
            top * count as u64,
        );
        let a: Vec<u64> = (0..count).map(|_| pick(rng, &[0, 1, top])).collect();
        let b: Vec<u64> =
            a.iter().map(|&e| if rng.u8(..4) == 0 { rng.u64(..=top) } else { e }).collect();
        assert_eq!(
            packing.divides(&packing.pack(&a), &packing.pack(&b)),
            a.iter().zip(&b).all(|(a, b)| a <= b)
        );
    });
}

#[test]
fn arranging_is_a_stable_sort() {
    for_seeds(200, |rng| {
        let mut items: Vec<_> = (0..rng.usize(..60)).map(|at| (rng.u8(..8), at)).collect();
        let mut expected = items.clone();
        expected.sort();
        items.arrange_by_key(|(key, _)| *key);
        assert_eq!(items, expected);
    });
}

#[test]
fn packed_products_are_those_of_the_model() {
    let field =
        |(p, degree)| crate::dense::galois_field(&modulo(p), degree, "t", &budget(1)).unwrap();
    let rings = [(2, 70), (7, 5), (32003, 2), (3, 50)].map(field);
    for_seeds(24, |rng| {
        let (cx, vars) = (&Context::default().in_ring(pick(rng, &rings)), rng.usize(1..4));
        let [a, b] =
            [(); 2].map(|()| Shape { bits: 20, ..Shape::small(vars, 12, 12) }.poly(rng, cx));
        let (found, product) = (
            Poly::sum_of_products(&[(&a, &b), (&b, &a)], cx).unwrap(),
            Model::of(&a, cx).mul(&Model::of(&b, cx), &cx.ring),
        );
        assert!(found.is_well_formed(cx));
        assert_eq!(Model::of(&found, cx), product.add(&product, &cx.ring));
    });
}
