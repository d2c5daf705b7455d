use super::*;

#[test]
fn powers_by_recurrence_agree_with_repeated_products() {
    for_seeds(60, |rng| {
        let cx = &random_context(
            rng,
            &[Ring::Integers, Ring::Rationals, Ring::residues(Int::small(101))],
        );
        let (shape, n) = match rng.usize(1..=3) {
            1 => (Shape::small(1, 4, 6), rng.u64(16..40)),
            variables => (Shape::small(variables, 5, 2), rng.u64(8..15)),
        };
        let f = Shape { bits: pick(rng, &[2, 50, 64]), ..shape }.poly(rng, cx);
        let expected = (0..n).fold(Poly::one(cx), |power, _| power.mul(&f, cx).unwrap());
        assert_eq!(Model::of(&f.pow_u64(n, cx).unwrap(), cx), Model::of(&expected, cx));
    });
}
