use super::*;

#[test]
fn every_method_gives_the_determinant_of_leibniz_s_formula() {
    fn leibniz(rows: &[Vec<Poly>], columns: &[usize], cx: &Context) -> Poly {
        let Some((first, rest)) = rows.split_first() else { return Poly::one(cx) };
        (0..columns.len()).rev().fold(Poly::ZERO, |later, at| {
            let others = [&columns[..at], &columns[at + 1..]].concat();
            first[columns[at]]
                .mul(&leibniz(rest, &others, cx), cx)
                .unwrap()
                .sub(&later, cx)
                .unwrap()
        })
    }
    for_seeds(150, |rng| {
        let (cx, size, vars) = (&random_context(rng, &rings()), rng.usize(..6), rng.usize(..4));
        let mut entry = |_| Shape::small(vars, rng.usize(..3), 1).poly(rng, cx);
        let matrix: Vec<Vec<Poly>> =
            (0..size).map(|_| (0..size).map(&mut entry).collect()).collect();
        let mut found = vec![
            determinant::determinant(matrix.clone(), cx),
            determinant::by_minors(&matrix, cx),
            determinant::without_division(&matrix, cx),
        ];
        found.extend(
            cx.ring
                .is_domain()
                .then(|| determinant::by_elimination(matrix.clone(), cx, &mut |_, _, _, _| Ok(()))),
        );
        let expected = Model::of(&leibniz(&matrix, &Vec::from_iter(0..size), cx), cx);
        found.into_iter().for_each(|found| assert_eq!(Model::of(&found.unwrap(), cx), expected));
    });
}
