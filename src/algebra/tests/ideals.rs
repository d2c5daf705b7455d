use super::*;
use crate::poly::Order;

#[test]
fn reduction_by_a_list_satisfies_its_identity_in_every_ring() {
    for_seeds(400, |rng| {
        let cx = &random_context(rng, &rings());
        let (f, divisors) = (small_in(rng, 3, 5, cx), [(); 3].map(|()| small_in(rng, 3, 2, cx)));
        if divisors.iter().any(|divisor| !divisor.is_zero() && is_refused_as_divisor(divisor, cx)) {
            return assert!(ideal::reduce(&f, &divisors, cx).is_err());
        }
        let (quotients, remainder) = ideal::reduce(&f, &divisors, cx).unwrap();
        let pairs: Vec<_> = quotients.iter().zip(&divisors).collect();
        assert_eq!(dot(&pairs, cx).add(&Model::of(&remainder, cx), &cx.ring), Model::of(&f, cx));
        assert!(ideal::reduce(&remainder, &divisors, cx).unwrap().0.iter().all(Poly::is_zero));
    });
}

#[test]
fn s_polynomials_of_a_basis_reduce_to_zero_and_members_are_lifted() {
    for_seeds(260, |rng| {
        let primes = [Ring::Rationals, modulo(2), modulo(32003)];
        let rings = if rng.u8(..4) == 0 { &extension_fields()[..] } else { &primes };
        let cx = &random_context(rng, rings);
        let generators: Vec<Poly> =
            (0..rng.usize(1..4)).map(|_| Shape::small(3, 3, 2).poly(rng, cx)).collect();
        let basis = ideal::groebner(&generators, cx).unwrap();
        let reduces = |f: &Poly| ideal::reduce(f, &basis, cx).unwrap().1.is_zero();
        assert!(generators.iter().all(reduces));
        for (i, f) in basis.iter().enumerate() {
            let others = [&basis[..i], &basis[i + 1..]].concat();
            assert!(
                ideal::reduce(f, &others, cx).unwrap().1.equals(f, cx).unwrap()
                    && f.leading_coefficient(cx).unwrap().is_one()
            );
            for g in &basis[..i] {
                let (a, b) = (f.leading_term(cx).unwrap(), g.leading_term(cx).unwrap());
                let s = f.mul(&b, cx).unwrap().sub(&g.mul(&a, cx).unwrap(), cx).unwrap();
                assert!(reduces(&s.known_quotient(&gcd::gcd(&a, &b, cx).unwrap(), cx).unwrap()));
            }
        }
        let member = generators.iter().fold(Poly::ZERO, |sum, g| {
            sum.add(&g.mul(&Shape::small(3, 2, 1).poly(rng, cx), cx).unwrap(), cx).unwrap()
        });
        for target in [member, Shape::small(3, 3, 2).poly(rng, cx)] {
            let normal_form = ideal::reduce(&target, &basis, cx).unwrap().1;
            match ideal::lift(&target, &generators, cx).unwrap() {
                Lifted::Cofactors(found) => assert_eq!(
                    dot(&found.iter().zip(&generators).collect::<Vec<_>>(), cx),
                    Model::of(&target, cx)
                ),
                Lifted::NormalForm(found) => {
                    assert!(!found.is_zero() && reduces(&found.sub(&normal_form, cx).unwrap()));
                    assert!(cx.order != Order::Grevlex || found.equals(&normal_form, cx).unwrap())
                }
            }
        }
    });
}
