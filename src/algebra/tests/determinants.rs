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

fn fields_and_integers() -> Vec<Ring> {
    let extension =
        |p, degree| crate::dense::galois_field(&modulo(p), degree, "t", &budget(1)).unwrap();
    vec![
        Ring::Integers,
        Ring::Rationals,
        modulo(2),
        modulo(7),
        modulo((1 << 64) + 13),
        extension(3, 2),
        extension(2, 70),
        extension(2, 130),
    ]
}

#[test]
fn determinants_from_images_are_those_of_berkowitz() {
    for_seeds(42, |rng| {
        let (cx, size, vars) = (
            &random_context(rng, &[fields_and_integers(), vec![modulo(1 << 64)]].concat()),
            rng.usize(6..8),
            rng.usize(..3),
        );
        let bits = pick(rng, &[2, 70]);
        let mut entry = |_| Shape { bits, ..Shape::small(vars, rng.usize(..4), 1) }.poly(rng, cx);
        let matrix: Vec<Vec<Poly>> =
            (0..size).map(|_| (0..size).map(&mut entry).collect()).collect();
        let found = matrices::at_points::determinant(&matrix, cx).unwrap().unwrap();
        let expected = determinant::without_division(&matrix, cx).unwrap();
        assert_eq!(Model::of(&found, cx), Model::of(&expected, cx));
    });
}

#[test]
fn echelon_forms_from_images_are_those_of_elimination_unless_the_prime_is_unlucky() {
    let unlucky = Int::from(crate::ring::WordModulus::primes().next().unwrap().get());
    for_seeds(100, |rng| {
        let (cx, rank, width) =
            (&random_context(rng, &fields_and_integers()), rng.usize(..8), rng.usize(6..10));
        let (height, is_unlucky) = (rng.usize(6..10), cx.ring.is_ordered() && rng.bool());
        let mut entry = |_| Poly::integer(rng.i64(-2..3), cx);
        let columns: Vec<Vec<Poly>> =
            (0..width).map(|_| (0..rank).map(&mut entry).collect()).collect();
        let mut row = |_| {
            let weights: Vec<Poly> = (0..rank).map(&mut entry).collect();
            let sum = |column: &Vec<Poly>| {
                Poly::sum_of_products(&weights.iter().zip(column).collect::<Vec<_>>(), cx).unwrap()
            };
            columns.iter().map(sum).collect()
        };
        let mut rows: Vec<Vec<Poly>> = (0..height).map(&mut row).collect();
        if is_unlucky {
            let at = rng.usize(..width);
            rows[0][at] = rows[0][at].add(&Poly::integer(unlucky.clone(), cx), cx).unwrap();
        }
        let Some(found) = matrices::echelon::from_images(&rows, cx).unwrap() else {
            return assert!(is_unlucky);
        };
        let plain = matrices::elimination::without_fractions(rows, cx).unwrap();
        assert_eq!(found.pivots, plain.pivots);
        for (a, b) in found.rows.iter().flatten().zip(plain.rows.iter().flatten()) {
            assert_eq!(dot(&[(a, &plain.scale)], cx), dot(&[(b, &found.scale)], cx));
        }
    });
}

#[test]
fn interpolation_by_halves_agrees_with_divided_differences() {
    for_seeds(60, |rng| {
        let (cx, count) = (
            &random_context(rng, &[fields_and_integers(), vec![modulo(32003)]].concat()),
            rng.usize(..70),
        );
        let (reach, line) = (pick(rng, &[40, 1 << 20]), rng.bool());
        let mut number = |_| {
            let below = Int::small(if cx.ring.has_fractions() { rng.i64(1..4).into() } else { 1 });
            Poly::integer(rng.i64(-reach..reach), cx).over(&below, cx).unwrap().into()
        };
        let points: Vec<fraction::Fraction> = (0..count).map(&mut number).collect();
        let values = if line { points.clone() } else { (0..count).map(&mut number).collect() };
        let found = [interpolation::interpolant, interpolation::by_differences].map(|method| {
            method(&points, values.clone(), &var(0), cx).unwrap().map(|f| Model::of(f.top(), cx))
        });
        assert_eq!(found[0], found[1]);
    });
}

#[test]
fn a_product_of_matrices_of_constants_is_that_of_the_model() {
    for_seeds(60, |rng| {
        let cx = &random_context(
            rng,
            &[
                fields_and_integers(),
                vec![modulo(1), modulo(12), modulo(1 << 64), modulo((1 << 70) + 1)],
            ]
            .concat(),
        );
        let (bits, length) = (pick(rng, &[3, 48, 90]), rng.usize(1..6));
        let mut line = |_| {
            (0..length).map(|_| Shape { bits, ..Shape::small(0, 1, 1) }.poly(rng, cx)).collect()
        };
        let [rows, columns]: [Vec<Vec<Poly>>; 2] =
            [2, 3].map(|count| (0..count).map(&mut line).collect());
        let found = matrices::dot_products::product(&rows, &columns, cx).unwrap().unwrap();
        for (at, entry) in found.concat().iter().enumerate() {
            let pairs: Vec<_> = rows[at / 3].iter().zip(&columns[at % 3]).collect();
            assert_eq!(Model::of(entry, cx), dot(&pairs, cx));
        }
    });
}

#[test]
fn determinants_and_characteristic_polynomials_in_number_rings_are_those_of_berkowitz() {
    for_seeds(20, |rng| {
        let (cx, size) = (&random_context(rng, &number_rings()), rng.usize(8..10));
        let (bits, vars) = (pick(rng, &[2, 70]), rng.usize(..2));
        let mut entry =
            |_| Shape { bits, ..Shape::small(vars, rng.usize(..3), 1) }.poly(rng, cx).numerator();
        let matrix: Vec<Vec<Poly>> =
            (0..size).map(|_| (0..size).map(&mut entry).collect()).collect();
        let found = matrices::at_points::determinant(&matrix, cx).unwrap().unwrap();
        let expected = determinant::without_division(&matrix, cx).unwrap();
        assert_eq!(Model::of(&found, cx), Model::of(&expected, cx));

        let rows = matrix.iter().map(|row| row.iter().map(|entry| entry.clone().into()).collect());
        let found = matrices::characteristic(&rows.collect(), &var(3), cx).unwrap();
        let terms = (0..=size as u64).rev().zip(determinant::characteristic(&matrix, cx).unwrap());
        let expected = Univariate::new(terms.collect()).to_poly(&var(3), cx).unwrap();
        assert_eq!(Model::of(found.top(), cx), Model::of(&expected, cx));
    });
}

#[test]
fn p_adic_solutions_are_those_of_elimination() {
    for_seeds(150, |rng| {
        let (cx, size) = (&random_context(rng, &[Ring::Integers]), rng.usize(1..12));
        // A common factor is a part of the determinant that no denominator shows.
        let (reach, common) = pick(rng, &[(1, 1), (2, 6), (1 << 20, 1 << 30), ((1 << 59) - 1, 1)]);
        let mut entry = |_| Poly::integer(rng.i64(-reach..=reach) * common, cx);
        let rows: Vec<Vec<Poly>> =
            (0..size).map(|_| (0..size + 2).map(&mut entry).collect()).collect();
        let minor = |replaced: usize, by: usize| {
            let row = |row: &Vec<Poly>| {
                (0..size).map(|at| row[if at == replaced { by } else { at }].clone()).collect()
            };
            let found = determinant::by_elimination(
                rows.iter().map(row).collect(),
                cx,
                &mut |_, _, _, _| Ok(()),
            );
            found.unwrap().constant_numerator()
        };
        let others = (size..size + 2).flat_map(|by| (0..size).map(move |at| minor(at, by)));
        let expected: Vec<Int> = [minor(0, 0)].into_iter().chain(others).collect();
        let common = expected.iter().fold(Int::ZERO, |gcd, minor| gcd.gcd(minor));
        let common = if expected[0].is_negative() { -&common } else { common };
        let least = (!expected[0].is_zero())
            .then(|| expected.iter().map(|minor| minor.over(&common)).collect());
        assert_eq!(matrices::p_adic::solutions(&rows, cx).unwrap(), least);
        let square: Vec<_> = rows.iter().map(|row| row[..size].to_vec()).collect();
        let found = matrices::p_adic::determinant(&square, cx).unwrap();
        assert_eq!(found.map_or(Int::ZERO, |found| found.constant_numerator()), expected[0]);
    });
}
