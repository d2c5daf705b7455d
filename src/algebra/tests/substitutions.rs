use super::*;

#[test]
fn evaluation_in_one_pass_agrees_with_substituting_each_term() {
    for_seeds(200, |rng| {
        let cx = &random_context(rng, &rings());
        let shape = if rng.bool() { Shape::small(4, 40, 5) } else { Shape::small(1, 90, 150) };
        let f = shape.poly(rng, cx);
        let chosen: Vec<usize> = (0..5).filter(|_| rng.bool()).collect();
        let point: Vec<_> =
            chosen.iter().map(|&v| (var(v), Shape::small(0, 1, 0).poly(rng, cx))).collect();
        let value = |poly: &Poly| Model::of(&substitute::substitute(poly, &point, cx).unwrap(), cx);
        let terms = f.terms(0..usize::MAX, cx).unwrap();
        assert_eq!(
            value(&f),
            terms.iter().fold(Model::default(), |sum, term| sum.add(&value(term), &cx.ring))
        );
    });
}

#[test]
fn shifts_and_compositions_agree_with_horners_rule() {
    for_seeds(100, |rng| {
        let cx = &random_context(rng, &rings());
        let (f, mut g) =
            (Shape::small(1, 20, 30).poly(rng, cx), Shape::small(1, 2, 2).poly(rng, cx));
        if rng.bool() {
            g = Poly::power_of(&var(1), 1, cx)
                .unwrap()
                .add(&Poly::integer(rng.i64(-3..4), cx), cx)
                .unwrap();
        }
        let parts = Univariate::of(&f, &var(0), cx).unwrap();
        let step = |sum: Poly, e| sum.mul(&g, cx).unwrap().add(&parts.coefficient(e), cx).unwrap();
        let expected = (0..=parts.degree()).rev().fold(Poly::ZERO, step);
        let found = substitute::substitute(&f, &[(var(0), g.clone())], cx).unwrap();
        assert_eq!(Model::of(&found, cx), Model::of(&expected, cx));
    });
}
