use super::*;

/// By Laplace expansion over sets of columns, in the model.
fn sylvester_determinant(f: &Poly, g: &Poly, x: &Var, cx: &Context) -> Model {
    let (f, g) = (Univariate::of(f, x, cx).unwrap(), Univariate::of(g, x, cx).unwrap());
    let size = (f.degree() + g.degree()) as usize;
    let rows =
        (0..g.degree()).map(|shift| (&f, shift)).chain((0..f.degree()).map(|shift| (&g, shift)));
    let mut minors = std::collections::BTreeMap::from([(0u32, Model::of(&Poly::one(cx), cx))]);
    for (poly, shift) in rows {
        for (used, minor) in std::mem::take(&mut minors) {
            for (exponent, entry) in poly.terms() {
                let column = poly.degree() - exponent + shift;
                if used >> column & 1 == 0 {
                    let signed = if (used >> column).count_ones() % 2 == 1 {
                        entry.neg(cx).unwrap()
                    } else {
                        entry.clone()
                    };
                    let slot = minors.entry(used | 1 << column).or_default();
                    *slot = slot.add(&minor.mul(&Model::of(&signed, cx), &cx.ring), &cx.ring);
                }
            }
        }
    }
    minors.remove(&((1 << size) - 1)).unwrap_or_default()
}

#[test]
fn resultants_are_sylvester_determinants() {
    for_seeds(700, |rng| {
        let cx = &random_context(rng, &domains());
        let (vars, x) = (pick(rng, &[1, 1, 1, 2, 2, 3]), &var(0));
        let common =
            if rng.u8(..6) == 0 { Shape::small(1, 2, 1).poly(rng, cx) } else { Poly::one(cx) };
        let [f, g] = [(); 2]
            .map(|()| small_in(rng, vars, [6, 4, 3][vars - 1], cx).mul(&common, cx).unwrap());
        let found = Model::of(&resultant::resultant(&f, &g, x, cx).unwrap(), cx);
        if f.is_zero() || g.is_zero() {
            return assert_eq!(found, Model::default());
        }
        assert_eq!(found, sylvester_determinant(&f, &g, x, cx));
        assert_eq!(found, Model::of(&resultant::by_subresultants(&f, &g, x, cx).unwrap(), cx));
    });
}

#[test]
fn a_discriminant_is_the_product_of_squared_differences_of_roots() {
    for_seeds(200, |rng| {
        let cx = &random_context(rng, &domains());
        let (x, y) =
            (Poly::power_of(&var(3), 1, cx).unwrap(), Poly::power_of(&var(0), 1, cx).unwrap());
        let roots: Vec<Poly> =
            (0..rng.usize(1..6)).map(|_| Shape::small(1, 2, 1).poly(rng, cx)).collect();
        let lead = y.add(&Poly::one(cx), cx).unwrap();
        let f = roots
            .iter()
            .fold(lead.clone(), |f, root| f.mul(&x.sub(root, cx).unwrap(), cx).unwrap());
        let differences = roots
            .iter()
            .enumerate()
            .flat_map(|(i, a)| roots[..i].iter().map(move |b| a.sub(b, cx).unwrap()));
        let root = differences
            .chain([lead.pow_u64(roots.len() as u64 - 1, cx).unwrap()])
            .collect::<Vec<_>>();
        let root = Poly::product(&root, cx).unwrap();
        assert_eq!(
            Model::of(&resultant::discriminant(&f, &var(3), cx).unwrap(), cx),
            dot(&[(&root, &root)], cx)
        );
    });
}

#[test]
fn resultants_in_residue_fields_and_larger_fields_are_those_of_the_sequence() {
    let tiny = vec![modulo(2), modulo(3), modulo(17)];
    for_seeds(40, |rng| {
        let cx = &random_context(rng, &[number_rings(), tiny.clone()].concat());
        let (vars, x) = (rng.usize(1..3), &var(0));
        let degree = [14, 4][vars - 1];
        let top = Poly::power_of(x, degree + 1, cx).unwrap();
        let [f, g] = [(); 2].map(|()| {
            Shape::small(vars, 20, degree).poly(rng, cx).numerator().add(&top, cx).unwrap()
        });
        let found = resultant::modular::resultant(&f, &g, x, cx).unwrap().unwrap();
        let expected = resultant::by_subresultants(&f, &g, x, cx).unwrap();
        assert_eq!(Model::of(&found, cx), Model::of(&expected, cx));
    });
}
