use super::*;

#[test]
fn every_division_satisfies_its_identity() {
    for_seeds(1500, |rng| {
        let cx = &random_context(rng, &rings());
        let (vars, x) = (rng.usize(1..4), &var(rng.usize(..2)));
        let (mut f, mut g) = (small_in(rng, vars, 6, cx), small_in(rng, vars, 3, cx));
        if rng.u8(..6) == 0 {
            // Gaps large enough to be crossed by squaring.
            g = small_in(rng, 1, 2, cx)
                .add(&Poly::power_of(x, rng.u64(1..4), cx).unwrap(), cx)
                .unwrap();
            g = if x == &var(0) {
                g
            } else {
                Poly::power_of(x, 2, cx).unwrap().sub(&Poly::integer(3i64, cx), cx).unwrap()
            };
            let far = Poly::power_of(x, rng.u64(100..140), cx).unwrap();
            f = f.mul(&far, cx).unwrap().add(&small_in(rng, vars, 6, cx), cx).unwrap();
        }
        if rng.u8(..40) == 0 && x == &var(0) {
            // Long enough to be divided in blocks.
            (f, g) =
                (Shape::small(1, 300, 350).poly(rng, cx), Shape::small(1, 90, 110).poly(rng, cx));
        }
        let kind = pick(rng, &[Kind::Pseudo, Kind::Sparse, Kind::Ordinary]);
        let (problem, lead) = (
            Problem { f: &f, g: &g, var: x, kind, cx },
            Univariate::of(&g, x, cx).unwrap().leading(),
        );
        if lead.require_regular("lc", cx).is_err() {
            return assert!(problem.divide(true).is_err() && problem.remainder().is_err());
        }
        if kind == Kind::Ordinary && is_refused_as_divisor(&lead, cx) {
            return;
        }
        let mut steps = 0;
        let observed = problem.divide_observed(&mut |_| {
            steps += 1;
            Ok(())
        });
        let Ok(division) = problem.divide(true).unwrap() else {
            return assert!(kind == Kind::Ordinary && problem.remainder().unwrap().is_err());
        };
        let full =
            if f.is_zero() { 0 } else { (f.degree_in(x) + 1).saturating_sub(g.degree_in(x)) };
        assert_eq!(
            division.power,
            match kind {
                Kind::Pseudo => full,
                Kind::Sparse => steps,
                Kind::Ordinary => 0,
            }
        );
        let scale = lead.pow_u64(division.power, cx).unwrap();
        assert_eq!(
            dot(&[(&scale, &f)], cx),
            dot(&[(&division.quotient, &g), (&division.remainder, &Poly::one(cx))], cx)
        );
        assert!(division.remainder.is_zero() || division.remainder.degree_in(x) < g.degree_in(x));
        assert_eq!(
            Model::of(&problem.remainder().unwrap().unwrap(), cx),
            Model::of(&division.remainder, cx)
        );
        assert_eq!(
            Model::of(&observed.unwrap().unwrap().quotient, cx),
            Model::of(&division.quotient, cx)
        );
    });
}

#[test]
fn every_row_of_a_remainder_sequence_follows_from_the_two_before() {
    for_seeds(400, |rng| {
        let (_, kind) = pick(rng, &prs::Kind::NAMED);
        let cx = &random_context(
            rng,
            &if kind == prs::Kind::Primitive { gcd_rings() } else { domains() },
        );
        let (vars, x) = (rng.usize(1..3), &var(0));
        let [f, g] = [(); 2].map(|()| Shape::small(vars, 6, 9 - 3 * vars as u64).poly(rng, cx));
        let rows = gcd::remainder_sequence(&f, &g, x, kind, cx).unwrap();
        let polys: Vec<Poly> = rows.iter().map(|row| row.poly.to_poly(x, cx).unwrap()).collect();
        for (at, pair) in polys.windows(2).enumerate() {
            let remainder = Problem { f: &pair[0], g: &pair[1], var: x, kind: Kind::Pseudo, cx }
                .divide(true)
                .unwrap()
                .unwrap()
                .remainder;
            let next = rows
                .get(at + 2)
                .map(|row| dot(&[(row.divisor.as_ref().unwrap(), &polys[at + 2])], cx));
            assert_eq!(Model::of(&remainder, cx), next.unwrap_or_default());
        }
    });
}

#[test]
fn dense_quotients_agree_with_products() {
    for_seeds(100, |rng| {
        let cx = &random_context(rng, &[Ring::Integers, Ring::Rationals]);
        let shape = Shape { bits: pick(rng, &[1, 30]), ..Shape::small(1, 30, 30) };
        let (mut a, mut b) = (shape.poly(rng, cx), shape.poly(rng, cx));
        if rng.bool() {
            // The product's coefficients are far shorter than the factors' together.
            let x = Poly::power_of(&var(0), 1, cx).unwrap();
            [a, b] = [1i64, -1]
                .map(|c| x.add(&Poly::integer(c, cx), cx).unwrap().pow_u64(40, cx).unwrap());
        }
        let product = a.mul(&b, cx).unwrap();
        if b.degree() > 0 {
            assert_eq!(Model::of(&product.known_quotient(&b, cx).unwrap(), cx), Model::of(&a, cx));
            let problem = Problem { f: &product, g: &b, var: &var(0), kind: Kind::Ordinary, cx };
            let Ok(division) = problem.divide(true).unwrap() else { panic!("stuck") };
            assert!(division.quotient.equals(&a, cx).unwrap() && division.remainder.is_zero());
            assert!(product.add(&Poly::one(cx), cx).unwrap().exact_div(&b, cx).unwrap().is_none());
        }
    });
}

#[test]
fn remainders_across_gaps_agree_with_long_division() {
    for_seeds(20, |rng| {
        let cx = &random_context(rng, &[Ring::residues(Int::small(101))]);
        let most = pick(rng, &[4, 60]);
        let (f, g) = (
            Shape::small(1, 3, 9000).poly(rng, cx),
            Shape::small(1, most, most as u64).poly(rng, cx),
        );
        let problem = Problem {
            f: &f,
            g: &g,
            var: &var(0),
            kind: pick(rng, &[Kind::Ordinary, Kind::Pseudo]),
            cx,
        };
        if let (Ok(Ok(rest)), Ok(Ok(division))) = (problem.remainder(), problem.divide(true)) {
            assert_eq!(Model::of(&rest, cx), Model::of(&division.remainder, cx));
        } else {
            assert!(g.is_zero());
        }
    });
}
