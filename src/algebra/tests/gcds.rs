use super::*;

#[test]
fn the_modular_gcd_agrees_with_the_remainder_sequence() {
    for_seeds(300, |rng| {
        let cx = &random_context(rng, &gcd_rings());
        let vars = rng.usize(1..4);
        let [common, a, b] = [(); 3].map(|()| {
            Shape { bits: pick(rng, &[2, 70]), ..Shape::small(vars, 3, 2) }.poly(rng, cx)
        });
        let (f, g) = (a.mul(&common, cx).unwrap(), b.mul(&common, cx).unwrap());
        let found = gcd::gcd(&f, &g, cx).unwrap();
        if !f.is_zero() && !g.is_zero() {
            let expected =
                gcd::gcd(&gcd::by_remainders(&f, &g, cx).unwrap(), &Poly::ZERO, cx).unwrap();
            assert_eq!(Model::of(&found, cx), Model::of(&expected, cx));
            assert!(found.exact_div(&common, cx).unwrap().is_some());
        }
    });
}

#[test]
fn a_sparse_gcd_in_many_variables_is_found() {
    for_seeds(30, |rng| {
        let cx = &random_context(rng, &gcd_rings());
        let [common, a] = [(); 2].map(|()| Shape::small(9, 8, 3).poly(rng, cx));
        let b = a
            .mul(&Poly::power_of(&var(0), 1, cx).unwrap(), cx)
            .unwrap()
            .add(&Poly::one(cx), cx)
            .unwrap();
        let found =
            gcd::gcd(&a.mul(&common, cx).unwrap(), &b.mul(&common, cx).unwrap(), cx).unwrap();
        assert!(found.equals(&gcd::gcd(&common, &Poly::ZERO, cx).unwrap(), cx).unwrap());
    });
}

#[test]
fn extended_gcd_gives_bezouts_identity() {
    for_seeds(200, |rng| {
        let cx = &random_context(rng, &domains());
        let [f, g] = [(); 2].map(|()| small_in(rng, 1, 6, cx));
        let [d, s, t] = gcd::extended::extended_gcd(&f, &g, &var(0), cx).unwrap();
        assert_eq!(dot(&[(&s, &f), (&t, &g)], cx), Model::of(&d, cx));
        let field = &cx.in_ring(cx.ring.with_fractions());
        let d = if cx.ring.is_field() { d } else { gcd::gcd(&d, &Poly::ZERO, field).unwrap() };
        assert!(d.equals(&gcd::gcd(&f, &g, field).unwrap(), field).unwrap());
    });
}

#[test]
fn the_dense_routes_agree_with_their_twins_on_terms() {
    let mut rings = gcd_rings();
    rings.retain(|ring| ring.is_field() && (ring.is_ordered() || ring.is_finite_field()));
    for_seeds(60, |rng| {
        let (cx, x) = (&random_context(rng, &rings), &var(0));
        let most = if cx.ring.has_fractions() { 12 } else { 70 };
        let mut poly =
            |degree| Shape { bits: 9, ..Shape::small(1, degree as usize, degree) }.poly(rng, cx);
        let (common, a, b) = (poly(3), poly(most + 9), poly(most));
        let model = |poly: &Poly| Model::of(poly, cx);
        assert_eq!(
            (!a.is_zero() && !b.is_zero())
                .then(|| model(&resultant::resultant(&a, &b, x, cx).unwrap())),
            (!a.is_zero() && !b.is_zero())
                .then(|| model(&resultant::by_subresultants(&a, &b, x, cx).unwrap())),
        );
        let (f, g) = (&a.mul(&common, cx).unwrap(), &b.mul(&common, cx).unwrap());
        assert_eq!(
            gcd::extended::extended_gcd(f, g, x, cx).unwrap().each_ref().map(model),
            gcd::extended::by_division(f, g, x, cx).unwrap().each_ref().map(model),
        );
        if cx.ring.has_fractions() && !f.is_zero() && !g.is_zero() {
            assert_eq!(
                gcd::extended::by_primes(f, g, x, cx).unwrap().each_ref().map(model),
                gcd::extended::by_division(f, g, x, cx).unwrap().each_ref().map(model),
            );
        }
        for kind in [Kind::Pseudo, Kind::Ordinary].into_iter().filter(|_| !g.is_zero()) {
            let problem = Problem { f, g, var: x, kind, cx };
            let [fast, plain] = [problem.divide(true), problem.divide_observed(&mut |_| Ok(()))]
                .map(|found| {
                    let found = found.unwrap().unwrap();
                    (model(&found.quotient), model(&found.remainder), found.power)
                });
            assert_eq!(fast, plain);
        }
    });
}

#[test]
fn the_separated_gcd_finds_a_planted_factor_by_itself() {
    use crate::dense::{Field, Larger, with_points};
    use crate::poly::distributed::Frame;
    fn finds<F: Field>(field: &F, p: u64, rng: &mut Rng) -> bool {
        let cx = &Context { ring: Ring::residues(p.into()), ..Context::default() };
        let mut poly = || Shape { bits: 30, ..Shape::small(5, 12, 4) }.poly(rng, cx);
        let common = poly();
        let [f, g] = [poly(), poly()].map(|cofactor| cofactor.mul(&common, cx).unwrap());
        if f.is_zero() || g.is_zero() {
            return false;
        }
        let (expected, frame) =
            (gcd::gcd(&f, &g, cx).unwrap(), Frame::new((0..5).map(var).collect(), 64, cx).unwrap());
        assert!(expected.exact_div(&common, cx).unwrap().is_some());
        let inputs = [f, g].map(|input| input.flat(cx).unwrap().copy_in_frame(&frame, cx).unwrap());
        let degrees: Vec<u32> = (0..5).map(|v| expected.degree_in(&var(v)) as u32).collect();
        let found = gcd::separated::gcd(field, &inputs, &degrees, rng, &cx.budget).unwrap();
        let keys = found
            .into_iter()
            .flatten()
            .rev()
            .map(|(key, _)| key.into_iter().map(u64::from).collect::<Vec<_>>());
        keys.eq(Model::of(&expected, cx).0.keys().map(|key| key[..5].to_vec()))
    }
    let (rng, large) =
        (&mut Rng::with_seed(3), crate::ring::WordModulus::new((1 << 61) - 1).unwrap());
    assert!((0..20).all(|_| finds(&large, large.get(), rng)));
    for p in [2u32, 5] {
        let ring = modulo(p.into());
        with_points!(Larger::around(&ring, 15e3, &budget(1)).unwrap(), ring, |field| {
            assert!((0..20).filter(|_| finds(field, p.into(), rng)).count() >= 15)
        });
    }
}
