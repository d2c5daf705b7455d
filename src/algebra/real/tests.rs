use super::*;
use crate::algebra::substitute::substitute;
use crate::poly::model::*;
use crate::ring::Int;

fn sign(number: &Poly) -> i8 {
    let top = number.as_constant().unwrap().integer();
    i8::from(!top.is_zero()) - 2 * i8::from(top.is_negative())
}

/// Holds the intervals to Sturm's count of the roots in each, and in all.
fn assert_isolates(f: &Poly, cx: &Context) {
    let x = &var(0);
    let simple = f.known_quotient(sturm(f, x, cx).unwrap().last().unwrap(), cx).unwrap();
    let sequence = sturm(&simple, x, cx).unwrap();
    let at =
        |p: &Poly, point: &Poly| sign(&substitute(p, &[(x.clone(), point.clone())], cx).unwrap());
    let changes = |point: &Poly| {
        let signs: Vec<i8> =
            sequence.iter().map(|p| at(p, point)).filter(|&sign| sign != 0).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    let count = |a: &Poly, b: &Poly| changes(a) - changes(b) + usize::from(at(&simple, a) == 0);
    let (found, far) =
        (roots(f, x, cx).unwrap(), Poly::integer(Int::ONE.shifted_up(f.bits() + 2), cx));
    let mut reached = far.neg(cx).unwrap();
    assert_eq!(found.len(), count(&reached, &far));
    for mut root in found {
        let [a, b] = root.interval(cx).unwrap();
        assert_eq!((sign(&a.sub(&reached, cx).unwrap()), count(&a, &b)), (1, 1));
        reached = b;
        root.narrow_to(&Int::ONE, &Int::small(1 << 80), &cx.budget).unwrap();
        let [a, b] = root.interval(cx).unwrap();
        assert!(
            count(&a, &b) == 1
                && (&root.ends[1] - &root.ends[0]).shifted_up(80)
                    <= Int::ONE.shifted_up(root.scale)
        );
    }
}

fn from(values: &[i64], cx: &Context) -> Poly {
    Poly::from_integers(values.iter().map(|&c| c.into()).collect(), &var(0), cx).unwrap()
}

#[test]
fn isolation_agrees_with_sturm() {
    for_seeds(120, |rng| {
        let cx = &random_context(rng, &[Ring::Rationals]);
        let mut factor = || match (rng.u8(..4), rng.i64(1..1000)) {
            (0, _) => from(&[rng.i64(-8..9), 1 << rng.u8(..3)], cx),
            // A close pair, real or not.
            (1, a) => from(&[a * a + rng.i64(-1..2), -2_000 * a, 1_000_000], cx),
            _ => from(&[rng.i64(-9..9), rng.i64(-9..9), rng.i64(-9..9), rng.i64(1..9)], cx),
        };
        assert_isolates(&Poly::product(&[factor(), factor(), factor(), factor()], cx).unwrap(), cx);
    });
}

#[test]
fn chebyshev_and_mignotte_polynomials_take_the_shortcuts_rightly() {
    let cx = &Context::default();
    let step = |[a, b]: [Poly; 2], _| {
        [b.clone(), from(&[0, 2], cx).mul(&b, cx).unwrap().sub(&a, cx).unwrap()]
    };
    assert_isolates(&(0..70).fold([from(&[1], cx), from(&[0, 1], cx)], step)[0], cx);
    for sign in [1, -1] {
        let square = from(&[2 * sign, -404 * sign, 20_402 * sign], cx);
        assert_isolates(&Poly::power_of(&var(0), 30, cx).unwrap().add(&square, cx).unwrap(), cx);
    }
}

#[test]
fn deflation_and_rational_roots_give_the_roots_that_bisection_does() {
    let cx = &Context::default();
    for_seeds(80, |rng| {
        let mut factor =
            |_| from(&[rng.i64(1..40) * pick(rng, &[1, -1]), rng.i64(1..9), rng.i64(0..2)], cx);
        let f = Poly::product(&(0..5).map(&mut factor).collect::<Vec<_>>(), cx).unwrap();
        let f =
            substitute(&f, &[(var(0), Poly::power_of(&var(0), rng.u64(1..6), cx).unwrap())], cx)
                .unwrap();
        let values = squarefree_parts(&f, cx).unwrap()[0].0.to_integers(cx).unwrap();
        let [fast, plain] = [0, usize::MAX].map(|degree| {
            let roots = isolate::roots_from(degree, values.clone(), &cx.budget).unwrap();
            let mut roots: Vec<_> = roots.into_iter().map(|root| (root, ())).collect();
            root::separate(&mut roots, &cx.budget).unwrap();
            roots
                .iter_mut()
                .map(|(root, ())| root.decimal(20, &cx.budget).unwrap().to_string())
                .collect::<Vec<_>>()
        });
        assert_eq!(fast, plain);
    });
}
