use fastrand::Rng;

use super::*;
use crate::algebra::resultant::resultant;
use crate::algebra::substitute::substitute;
use crate::dense;
use crate::poly::model::*;
use crate::ring::{Ring, WordModulus};

fn integers() -> Context {
    Context::default().in_ring(Ring::Integers)
}

fn power(v: usize, exponent: u64, cx: &Context) -> Poly {
    Poly::power_of(&var(v), exponent, cx).unwrap()
}

fn sum(pairs: &[(&Poly, &Poly)], cx: &Context) -> Poly {
    Poly::sum_of_products(pairs, cx).unwrap()
}

/// `(1 + prime*a)*x^k + prime*(x*b + 1)`, with a and b free of x: irreducible by Eisenstein's criterion.
fn eisenstein(prime: &Poly, vars: usize, rng: &mut Rng, cx: &Context) -> Poly {
    let (one, k, shape) = (
        Poly::one(cx),
        rng.u64(2..5),
        Shape { bits: pick(rng, &[2, 70]), ..Shape::small(vars, 2, 2) },
    );
    let [a, b] = [(); 2].map(|()| {
        substitute(&shape.poly(rng, cx).numerator(), &[(var(0), one.clone())], cx).unwrap()
    });
    let (lead, tail) =
        (sum(&[(&one, &one), (prime, &a)], cx), sum(&[(&power(0, 1, cx), &b), (&one, &one)], cx));
    sum(&[(&lead, &power(0, k, cx)), (prime, &tail)], cx)
}

/// Holds `factor` and `squarefree` of a product of irreducibles to what it was made from.
fn assert_rebuilds(powers: &[(Poly, u64)], cx: &Context) {
    let multiplied = |powers: &mut dyn Iterator<Item = (&Poly, u64)>| {
        powers.fold(Poly::one(cx), |product, (p, e)| {
            product.mul(&p.pow_u64(e, cx).unwrap(), cx).unwrap()
        })
    };
    let f = multiplied(&mut powers.iter().map(|(p, e)| (p, *e)));
    let [found, parts] = [factor, squarefree].map(|split| split(&f, cx).unwrap());
    for Factorisation { unit, powers } in [&found, &parts] {
        let product = multiplied(&mut powers.iter().map(|(p, e)| (p, *e as u64)));
        assert_eq!(Model::of(&product.mul(unit, cx).unwrap(), cx), Model::of(&f, cx));
        assert!(powers.iter().all(|(p, _)| p.is_well_formed(cx) && !p.is_constant()));
    }
    assert_eq!(
        found.powers.iter().map(|(_, e)| *e as u64).sum::<u64>(),
        powers.iter().map(|(_, e)| e).sum::<u64>()
    );
    let expected = squarefree::grouped(found.powers, cx).unwrap();
    let models = |powers: &[(Poly, i64)]| {
        powers.iter().map(|(p, e)| (Model::of(p, cx), *e)).collect::<Vec<_>>()
    };
    assert_eq!(models(&parts.powers), models(&expected));
}

#[test]
fn products_of_irreducibles_are_rebuilt_in_several_variables() {
    let fields = [2, 3, 1031, (1 << 61) - 1, (1 << 64) + 13].map(modulo);
    for_seeds(60, |rng| {
        let cx = &random_context(rng, &[&fields[..], &[Ring::Integers, Ring::Rationals]].concat());
        let vars = rng.usize(2..5);
        let mut powers: Vec<_> =
            (0..2).map(|_| (eisenstein(&power(1, 1, cx), vars, rng, cx), rng.u64(1..3))).collect();
        powers.push((
            power(vars - 1, 1, cx).add(&Poly::integer(rng.i64(0..2), cx), cx).unwrap(),
            rng.u64(1..5),
        ));
        assert_rebuilds(&powers, cx);
    });
}

#[test]
fn products_of_irreducibles_are_rebuilt_over_extensions() {
    for_seeds(40, |rng| {
        let cx = &random_context(rng, &extension_fields());
        let root = Poly::generator(cx).unwrap().unwrap();
        let (prime, line) =
            (power(1, 1, cx).add(&root, cx).unwrap(), power(0, 1, cx).sub(&root, cx));
        let multiplicity = pick(rng, &[1, 2, 7]);
        assert_rebuilds(&[(eisenstein(&prime, 2, rng, cx), 1), (line.unwrap(), multiplicity)], cx);
    });
}

#[test]
fn a_finite_field_is_the_roots_of_one_polynomial() {
    for (p, degree) in [(2, 4), (3, 3), (5, 2), (2, 6)] {
        let ring = dense::galois_field(&modulo(p), degree, "t", &budget(1)).unwrap();
        let (cx, size) = (&Context::default().in_ring(ring), (p as u64).pow(degree as u32));
        let f = power(0, size, cx).sub(&power(0, 1, cx), cx).unwrap();
        assert_eq!(factor(&f, cx).unwrap().powers.len() as u64, size);
        let root = Poly::generator(cx).unwrap().unwrap();
        let mut all: Vec<_> = (1..size).map(|k| root.pow_u64(k, cx).unwrap()).collect();
        all.push(Poly::ZERO);
        all.sort_by(|a, b| a.compare_numbers(b, cx));
        let found = roots(&f, &var(0), cx).unwrap();
        assert!(
            found.iter().map(|(r, _)| Model::of(r, cx)).eq(all.iter().map(|r| Model::of(r, cx)))
        );
    }
}

#[test]
fn products_of_irreducibles_are_rebuilt_over_the_integers() {
    for_seeds(20, |rng| {
        let cx = &random_context(rng, &[Ring::Integers, Ring::Rationals]);
        let count = pick(rng, &[2, 5, 16]);
        let powers: Vec<_> = (0..count)
            .map(|_| (eisenstein(&Poly::integer(3i64, cx), 1, rng, cx), 1 + rng.u64(..4) / 3))
            .collect();
        assert_rebuilds(&powers, cx);
    });
}

#[test]
fn rational_roots_are_those_of_the_linear_factors() {
    for_seeds(60, |rng| {
        let cx = &random_context(rng, &[Ring::Rationals]);
        let mut part = |spread| {
            Shape { bits: pick(rng, &[2, 70]), ..Shape::small(1, 4, spread) }.poly(rng, cx)
        };
        let f = Poly::product(&[part(1), part(1), part(2), part(5)], cx).unwrap();
        if !f.is_zero() {
            let linear =
                factor(&f, cx).unwrap().powers.into_iter().filter(|(p, _)| p.degree() == 1);
            let found = roots(&f, &var(0), cx).unwrap();
            assert_eq!(
                found.iter().map(|(_, e)| e).sum::<i64>(),
                linear.map(|(_, e)| e).sum::<i64>()
            );
            assert!(
                found
                    .into_iter()
                    .all(|(r, _)| substitute(&f, &[(var(0), r)], cx).unwrap().is_zero())
            );
        }
    });
}

#[test]
fn the_lattice_sees_through_swinnerton_dyer_polynomials() {
    let cx = &integers();
    let (x, y, one) = (power(0, 1, cx), power(1, 1, cx), Poly::one(cx));
    let adjoined = |f: Poly, p: i64| {
        let shifted = substitute(&f, &[(var(0), x.add(&y, cx).unwrap())], cx).unwrap();
        resultant(&shifted, &sum(&[(&y, &y), (&one, &Poly::integer(-p, cx))], cx), &var(1), cx)
            .unwrap()
    };
    let [f, g] = [&[2, 3, 5, 7, 11, 13][..], &[2, 3, 5, 7, 17]]
        .map(|primes| primes.iter().copied().fold(x.clone(), adjoined));
    assert_rebuilds(&[(f, 1), (g, 1)], cx);
}

#[test]
fn every_method_finds_as_many_irreducibles_as_gauss_counted() {
    // x^(p^n) - x is the product of the monic irreducibles whose degree divides n.
    for (p, n, count) in [(2, 8, 36), (3, 5, 51), (17, 2, 153)] {
        let cx = &Context::default().in_ring(modulo(p));
        let f = power(0, p.pow(n) as u64, cx).sub(&power(0, 1, cx), cx).unwrap();
        let field = cx.ring.word_modulus().unwrap();
        assert_eq!(
            dense::irreducibles(field, f.to_dense(field, cx).unwrap(), &cx.budget).unwrap().len(),
            count
        );
        assert_eq!(univariate::irreducibles(&f, &var(0), cx).unwrap().len(), count);
        assert_eq!(factor(&f, cx).unwrap().powers.len(), count);
        assert_eq!(roots(&f, &var(0), cx).unwrap().len(), p as usize);
    }
}

#[test]
fn known_and_strided_factors_agree_with_the_general_method() {
    let cx = &integers();
    for (n, constant) in [(105, -1), (90, 1), (72, 4), (84, -64), (75, 32), (68, 3)] {
        let f = power(0, n, cx).add(&Poly::integer(constant as i64, cx), cx).unwrap();
        let general = univariate::irreducibles(&f, &var(0), cx).unwrap();
        assert_eq!(factor(&f, cx).unwrap().powers.len(), general.len());
    }
}

#[test]
fn any_number_of_primes_may_be_unlucky() {
    let cx = &integers();
    let primes = WordModulus::primes().take(50).map(|prime| Poly::integer(prime.get(), cx));
    let unlucky = Poly::product(&primes.collect::<Vec<_>>(), cx).unwrap();
    let (one, x, y) = (Poly::one(cx), power(0, 2, cx), power(1, 3, cx));
    let tail = y.add(&one, cx).unwrap();
    // Modulo each prime, a degree drops, a root is zero, or two factors are the same.
    let [f, g] = [[&unlucky, &one], [&one, &unlucky]].map(|[a, b]| sum(&[(a, &x), (b, &tail)], cx));
    let near = x.add(&y, cx).unwrap();
    assert_rebuilds(&[(f, 1), (g, 1)], cx);
    assert_rebuilds(&[(near.add(&unlucky, cx).unwrap(), 1), (near, 1)], cx);
}

#[test]
fn an_extension_gives_way_when_none_of_its_points_serves() {
    let ring = dense::galois_field(&modulo(11), 3, "t", &budget(1)).unwrap();
    let cx = &Context::default().in_ring(ring);
    let (one, root) = (Poly::one(cx), Poly::generator(cx).unwrap().unwrap());
    // The two agree at every point of the field.
    let with_power = |e| (sum(&[(&one, &power(0, 1, cx)), (&root, &power(1, e, cx))], cx), 1);
    assert_rebuilds(&[with_power(1), with_power(11 * 11 * 11)], cx);
}

#[test]
fn a_small_field_gives_way_to_a_larger_one() {
    let cx = &Context::default().in_ring(modulo(1031));
    // Each has more terms beside one power of x than the field has room to tell apart.
    let (one, x) = (Poly::one(cx), power(0, 2, cx));
    let dense = (1..5)
        .fold(one.clone(), |sum, v| sum.add(&power(v, 1, cx), cx).unwrap())
        .pow_u64(8, cx)
        .unwrap();
    let (f, g) = (
        x.add(&dense, cx).unwrap().add(&power(1, 1, cx), cx).unwrap(),
        x.add(&power(2, 3, cx), cx).unwrap(),
    );
    assert_rebuilds(&[(f, 1), (g, 1)], cx);
}

/// The shortcuts of the polytope never act on a shifted polynomial, which is dense.
#[test]
fn sparse_factors_are_as_many_as_those_of_a_dense_shift() {
    for_seeds(150, |rng| {
        let cx = &random_context(rng, &[Ring::Integers, modulo(2), modulo(3), modulo(101)]);
        let vars = rng.usize(2..4);
        let mut monomial = |_| {
            Poly::product(
                &(0..vars).map(|v| power(v, rng.u64(..6 - vars as u64), cx)).collect::<Vec<_>>(),
                cx,
            )
            .unwrap()
        };
        let inner: Vec<Poly> = (0..4).map(&mut monomial).collect();
        let mut part = || {
            let mut term = |at: usize| {
                (
                    Poly::integer(pick(rng, &[1i64, -1, 1, -1, 2, 0]), cx),
                    &inner[(at + rng.usize(..2)) % 4],
                )
            };
            let terms = [term(0), term(2), term(1)];
            sum(&terms.iter().map(|(c, m)| (c, *m)).collect::<Vec<_>>(), cx)
        };
        let f = part().mul(&part(), cx).unwrap();
        let moved = |v: usize| {
            (
                var(v),
                sum(&[(&power(v, 1, cx), &Poly::one(cx)), (&Poly::one(cx), &Poly::one(cx))], cx),
            )
        };
        let dense = substitute(&f, &(0..vars).map(moved).collect::<Vec<_>>(), cx).unwrap();
        let [sparse, dense] = [f, dense].map(|f| {
            let mut shape: Vec<_> =
                factor(&f, cx).unwrap().powers.iter().map(|(p, e)| (p.degree(), *e)).collect();
            shape.sort();
            shape
        });
        assert_eq!(sparse, dense);
    });
}

#[test]
fn a_small_polytope_spares_the_limit_on_degrees() {
    let cx = &integers();
    let (one, monomial) =
        (Poly::one(cx), |a, b| power(0, a, cx).mul(&power(1, b, cx), cx).unwrap());
    let of =
        |monomials: &[Poly]| (sum(&monomials.iter().map(|m| (m, &one)).collect::<Vec<_>>(), cx), 1);
    let [(f, _), (g, _)] = [
        of(&[monomial(200_003, 0), monomial(0, 7_001)]),
        of(&[monomial(3_001, 0), monomial(0, 150_001)]),
    ];
    let found = factor(&f.mul(&g, cx).unwrap(), cx).unwrap().powers;
    assert!(
        found.len() == 2
            && found[0].0.equals(&g, cx).unwrap()
            && found[1].0.equals(&f, cx).unwrap()
    );
    let triangle =
        of(&[monomial(200_003, 0), monomial(1, 150_001), monomial(5, 7), monomial(0, 1)]).0;
    assert_eq!(factor(&triangle, cx).map(|found| found.powers.len()).ok(), Some(1));
}

#[test]
fn the_norm_of_a_rational_polynomial_is_its_resultant() {
    for_seeds(20, |rng| {
        let minimal = [
            vec![Int::small(2), Int::small((2 * rng.i64(-9..9)).into())],
            vec![Int::ZERO; rng.usize(..4)],
            vec![Int::ONE],
        ];
        let cx =
            &Context::default().in_ring(Ring::Rationals.extended("a", minimal.concat(), |_| ()));
        let values =
            (0..rng.usize(2..9)).map(|_| Int::from(rng.i64(1..1 << 40) * pick(rng, &[1, -1])));
        let (f, shift) = (
            Poly::from_integers(values.collect(), &var(0), cx).unwrap(),
            Int::from(rng.i64(-3..4)),
        );
        let step = Poly::constant(cx.ring.element(vec![Int::ZERO, shift.clone()]));
        let moved =
            substitute(&f, &[(var(0), power(0, 1, cx).sub(&step, cx).unwrap())], cx).unwrap();
        let found = [trager::norm_of_rational(&f, &var(0), &shift, cx), trager::norm(&moved, cx)];
        let [fast, plain] = found.map(|norm| norm.unwrap().to_integers(&integers()).unwrap());
        assert_eq!(fast, plain);
    });
}

#[test]
fn cyclotomic_factors_in_a_field_of_roots_of_unity_are_those_of_the_norm() {
    let (x, z) = (&var(0), &integers());
    for m in [3, 4, 5, 6, 8, 9] {
        let minimal = cyclotomic(m, x, z).unwrap().to_integers(z).unwrap();
        let cx = &Context::default().in_ring(Ring::Rationals.extended("a", minimal, |_| ()));
        for n in [2, 3, 4, 7, 10, 12, 16, 18] {
            let f = cyclotomic(n, x, z).unwrap();
            let known = cyclotomic::among_roots_of_unity(&f, x, cx).unwrap().unwrap();
            assert!(Poly::product(&known, cx).unwrap().equals(&f, cx).unwrap());
            let moved = substitute(
                &f,
                &[(var(0), power(0, 1, cx).add(&Poly::integer(5u64, cx), cx).unwrap())],
                cx,
            );
            assert_eq!(
                known.len(),
                factor(&moved.unwrap(), cx).unwrap().powers.len(),
                "{n} in {m}"
            );
        }
    }
}

#[test]
fn conjugate_factors_are_parted_in_a_number_field_whatever_its_first_primes_do() {
    // The first prime is ramified in the last of these, and takes a term from the last factor.
    let first = Int::from(WordModulus::primes().next().unwrap().get());
    for_seeds(12, |rng| {
        let constant = pick(rng, &[Int::ONE, Int::small(-2), Int::small(12), first.clone()]);
        let ring = Ring::Rationals.extended("a", vec![constant, Int::ZERO, Int::ONE], |_| ());
        let cx = &random_context(rng, &[ring]);
        let (root, vars) = (Poly::generator(cx).unwrap().unwrap(), rng.usize(2..5));
        let line =
            |root: &Poly| sum(&[(&power(1, 1, cx), root), (&Poly::one(cx), &Poly::one(cx))], cx);
        // x^2 - y*(1 + a*y) and its conjugate often split at a point, though they do not as they are.
        let curve = |root: &Poly| {
            power(0, 2, cx).sub(&line(root).mul(&power(1, 1, cx), cx).unwrap(), cx).unwrap()
        };
        let last = sum(
            &[
                (&power(1, 2, cx), &Poly::integer(first.clone(), cx)),
                (&power(0, 3, cx), &Poly::one(cx)),
                (&power(1, 1, cx), &root),
            ],
            cx,
        );
        let factors = [
            curve(&root),
            curve(&root.neg(cx).unwrap()),
            eisenstein(&line(&root), vars, rng, cx),
            last,
        ];
        assert_rebuilds(&factors.map(|factor| (factor, 1)), cx);
        // Modulo each of the first primes, this constant is a short one.
        let line = |constant: Poly| {
            (power(0, 1, cx).add(&power(1, 1, cx), cx).unwrap().add(&constant, cx).unwrap(), 1)
        };
        assert_rebuilds(&[line(Poly::integer(Int::small(1 << 64), cx)), line(root)], cx);
    });
}
