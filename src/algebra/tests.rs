use fastrand::Rng;

use super::division::{Kind, Problem, sequence as prs};
use super::ideal::{self, Lifted};
use super::verify::{self, Factor};
use super::*;
use crate::poly::model::*;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::{Int, Ring};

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

fn gcd_rings() -> Vec<Ring> {
    let mut rings = domains();
    rings.retain(|ring| !matches!(ring, Ring::Quadratic(_)));
    rings
}

fn dot(pairs: &[(&Poly, &Poly)], cx: &Context) -> Model {
    pairs.iter().fold(Model::default(), |sum, (a, b)| {
        sum.add(&Model::of(a, cx).mul(&Model::of(b, cx), &cx.ring), &cx.ring)
    })
}

fn small_in(rng: &mut Rng, vars: usize, spread: u64, cx: &Context) -> Poly {
    Shape { bits: pick(rng, &[2, 2, 3, 64]), ..Shape::small(vars, rng.usize(0..7), spread) }
        .poly(rng, cx)
}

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
            return assert!(problem.divide().is_err() && problem.remainder().is_err());
        }
        let mut steps = 0;
        let observed = problem.divide_observed(&mut |_| {
            steps += 1;
            Ok(())
        });
        let Ok(division) = problem.divide().unwrap() else {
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
                .divide()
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
        let cx = &random_context(rng, &[Ring::Rationals, modulo(2), modulo(32003)]);
        let [f, g] = [(); 2].map(|()| small_in(rng, 1, 6, cx));
        let [d, s, t] = gcd::extended::extended_gcd(&f, &g, &var(0), cx).unwrap();
        assert_eq!(dot(&[(&s, &f), (&t, &g)], cx), Model::of(&d, cx));
        assert!(d.equals(&gcd::gcd(&f, &g, cx).unwrap(), cx).unwrap());
    });
}

#[test]
fn reduction_by_a_list_satisfies_its_identity_in_every_ring() {
    for_seeds(400, |rng| {
        let cx = &random_context(rng, &rings());
        let (f, divisors) = (small_in(rng, 3, 5, cx), [(); 3].map(|()| small_in(rng, 3, 2, cx)));
        let (quotients, remainder) = ideal::reduce(&f, &divisors, cx).unwrap();
        let pairs: Vec<_> = quotients.iter().zip(&divisors).collect();
        assert_eq!(dot(&pairs, cx).add(&Model::of(&remainder, cx), &cx.ring), Model::of(&f, cx));
        assert!(ideal::reduce(&remainder, &divisors, cx).unwrap().0.iter().all(Poly::is_zero));
    });
}

#[test]
fn s_polynomials_of_a_basis_reduce_to_zero_and_members_are_lifted() {
    for_seeds(200, |rng| {
        let cx = &random_context(rng, &[Ring::Rationals, modulo(2), modulo(32003)]);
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
                    assert!(!found.is_zero() && found.equals(&normal_form, cx).unwrap())
                }
            }
        }
    });
}

#[test]
fn the_dense_routes_agree_with_their_twins_on_terms() {
    let mut rings = gcd_rings();
    rings.retain(|ring| ring.require_field().is_ok());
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
            let [fast, plain] =
                [problem.divide(), problem.divide_observed(&mut |_| Ok(()))].map(|found| {
                    let found = found.unwrap().unwrap();
                    (model(&found.quotient), model(&found.remainder), found.power)
                });
            assert_eq!(fast, plain);
        }
    });
}

#[test]
fn the_separated_gcd_finds_a_planted_factor_by_itself() {
    use crate::dense::{Extension, Field};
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
    for p in [2, 5] {
        let field = Extension::new(p);
        assert!((0..20).filter(|_| finds(&field, p.into(), rng)).count() >= 15);
    }
}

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
            let Ok(division) = problem.divide().unwrap() else { panic!("stuck") };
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
        if let (Ok(Ok(rest)), Ok(Ok(division))) = (problem.remainder(), problem.divide()) {
            assert_eq!(Model::of(&rest, cx), Model::of(&division.remainder, cx));
        } else {
            assert!(g.is_zero());
        }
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
