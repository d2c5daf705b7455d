use super::*;

#[test]
fn verify_accepts_true_certificates_and_names_the_wrong_term() {
    let budgets = [1, 2].map(budget);
    for_seeds(800, |rng| {
        let cx = &Context { budget: pick(rng, &budgets), ..random_context(rng, &rings()) };
        let shape = Shape::straddling(rng);
        let mut pairs: Vec<[Poly; 2]> =
            (0..rng.usize(1..5)).map(|_| [(); 2].map(|()| shape.poly(rng, cx))).collect();
        let total = pairs
            .iter()
            .fold(Poly::ZERO, |sum, [a, b]| sum.add(&a.mul(b, cx).unwrap(), cx).unwrap());
        pairs.push([total, Poly::integer(-1i64, cx)]);
        // Spoil one term: by a coefficient that a narrow accumulator would lose, or an exponent.
        let (which, side) = (rng.usize(..pairs.len()), rng.usize(..2));
        let spoiled = &mut pairs[which][side];
        let at = rng.usize(..spoiled.term_count().max(1));
        if let (Some(term), 1..) = (spoiled.terms(at..at + 1, cx).unwrap().pop(), rng.u8(..4)) {
            let shift = Poly::power_of(&var(0), 1, cx).unwrap().sub(&Poly::one(cx), cx).unwrap();
            let change = [0, 64, 128].map(|bits| Poly::integer(Int::small(2).pow(bits), cx));
            let change = pick(rng, &[&change[..], &[shift]].concat());
            *spoiled = spoiled.add(&term.mul(&change, cx).unwrap(), cx).unwrap();
        }
        let difference = dot(&pairs.iter().map(|[a, b]| (a, b)).collect::<Vec<_>>(), cx);
        let mut as_buckets = |poly: &Poly| {
            let part = shape.poly(rng, cx);
            if rng.bool() {
                poly.clone().into()
            } else {
                let square = part.mul(&part, cx).unwrap();
                let rest = poly.sub(&part, cx).unwrap().sub(&square, cx).unwrap();
                Factor { buckets: vec![rest, part.clone()], pairs: vec![(part.clone(), part)] }
            }
        };
        let products =
            pairs.iter().map(|pair| pair.iter().map(&mut as_buckets).collect()).collect();
        let Some(failure) = verify::check(products, cx).unwrap() else {
            return assert_eq!(difference, Model::default());
        };
        let wrong = difference.end(cx.order, cx.methods.scan);
        assert!(!wrong.0.is_empty() && Model::of(&failure.term, cx) == wrong);
        let monomial = wrong.0.keys().next().unwrap();
        for (index, [a, b]) in pairs.iter().enumerate() {
            let reported = failure.contributions.iter().find(|(owner, _)| *owner == index);
            let reported =
                reported.and_then(|(_, value)| Model::of(value, cx).0.into_values().next());
            assert_eq!(reported.as_ref(), dot(&[(a, b)], cx).0.get(monomial));
        }
    });
}
