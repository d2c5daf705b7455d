use num_bigint::BigInt;
use num_integer::Integer;

use super::*;

fn edge_integer(rng: &mut fastrand::Rng) -> BigInt {
    let bits = rng.choice([0u32, 1, 31, 32, 62, 63, 64, 126, 127, 128, 192, 500]).unwrap();
    let mut n = (BigInt::from(1) << bits) + rng.i32(-2..=2);
    if rng.bool() {
        n = (0..bits / 60).fold(BigInt::from(rng.u64(..)), |n, _| (n << 60) + rng.u64(..));
    }
    if rng.bool() { -n } else { n }
}

#[test]
fn int_agrees_with_bigint_at_every_word_boundary() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let (a, b) = (edge_integer(&mut rng), edge_integer(&mut rng));
        let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
        assert_eq!(&x + &y, (&a + &b).into());
        assert_eq!(&x - &y, (&a - &b).into());
        assert_eq!(&x * &y, (&a * &b).into());
        assert_eq!(-&x, (-&a).into());
        assert_eq!((x.cmp(&y), x.bits(), x.to_string()), (a.cmp(&b), a.bits(), a.to_string()));
        let mut z = x.clone();
        z *= &y;
        z += &x;
        z -= &(&x * &y);
        assert_eq!(z, x);
        if !y.is_zero() {
            assert_eq!(x.div_mod(&y), (a.div_floor(&b).into(), a.mod_floor(&b).into()));
        }
        let mut bytes = a.to_signed_bytes_le();
        bytes.resize(bytes.len().next_multiple_of(8), if x.is_negative() { 255 } else { 0 });
        let limbs: Vec<_> = bytes.as_chunks().0.iter().map(|b| u64::from_le_bytes(*b)).collect();
        assert_eq!(Int::from_limbs(&limbs), x);
    }
}

#[test]
fn lehmer_agrees_with_the_binary_gcd() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..5_000 {
        let common = edge_integer(&mut rng);
        let (a, b) = (edge_integer(&mut rng) * &common, edge_integer(&mut rng) * &common);
        assert_eq!(Int::from(a.clone()).gcd(&b.clone().into()), a.gcd(&b).into());
    }
}

#[test]
fn half_gcds_and_inverses_agree_with_num_bigint() {
    let rng = &mut fastrand::Rng::with_seed(4);
    for _ in 0..3_000 {
        let (a, n) = (edge_integer(rng), BigInt::from(edge_integer(rng).magnitude() + 2u8));
        assert_eq!(
            Int::from(a.clone()).inverse_modulo(&n.clone().into()),
            a.modinv(&n).map(Int::from)
        );
    }
    for limbs in [30, 100, 2500] {
        let [a, b, c] = [limbs, limbs - 7, 40].map(|count| {
            Int::from_limbs(&(0..count).map(|_| rng.u64(..)).collect::<Vec<_>>()).abs()
        });
        let common = BigInt::from(lehmer::gcd(a.big().magnitude(), b.big().magnitude())).into();
        assert_eq!((&a * &c).gcd(&-&(&b * &c)), &common * &c);
        let (a, b) = (a.over(&common), b.over(&common));
        assert!((&a.inverse_modulo(&b).unwrap() * &a).div_mod(&b).1.is_one());
    }
}

#[test]
fn fixed_width_residues_agree_with_division() {
    let rng = &mut fastrand::Rng::with_seed(5);
    for _ in 0..3_000 {
        let n: BigInt =
            BigInt::from(edge_integer(rng).magnitude() | num_bigint::BigUint::from(3u8));
        let field = Montgomery::new(&n.clone().into()).unwrap();
        let (a, b) = (edge_integer(rng), edge_integer(rng));
        let [x, y] = [&a, &b].map(|value| field.residue(&value.clone().into()));
        let found = [field.add(&x, &y), field.sub(&x, &y), field.mul(&x, &y)];
        assert_eq!(
            found.map(|r| field.value(&r)),
            [&a + &b, &a - &b, a * b].map(|v| v.mod_floor(&n).into())
        );
    }
}

#[test]
fn a_running_sum_agrees_with_bigint() {
    let (rng, mut running) = (&mut fastrand::Rng::with_seed(6), RunningSum::default());
    for _ in 0..3_000 {
        let divisor: BigInt = (edge_integer(rng) | BigInt::from(1)) << rng.u32(..3);
        let mut sum = BigInt::ZERO;
        for _ in 0..rng.usize(..6) {
            let (a, b) = (edge_integer(rng), edge_integer(rng));
            sum += &a * &b;
            running.add_product(&(a * &divisor).into(), &b.into());
        }
        assert_eq!(running.take_over(&divisor.into()), sum.into());
    }
}

#[test]
fn word_arithmetic_agrees_with_division() {
    let mut rng = fastrand::Rng::with_seed(3);
    for n in [1, 2, 6, 32003, 1 << 32, (1 << 61) - 1, 1 << 62, (1 << 63) - 1] {
        let modulus = WordModulus::new(n).unwrap();
        for _ in 0..3_000 {
            let (a, b, big) = (n - 1 - rng.u64(..n), rng.u64(..), edge_integer(&mut rng));
            assert_eq!(modulus.mul(a, b), (u128::from(a) * u128::from(b) % u128::from(n)) as u64);
            assert_eq!(BigInt::from(modulus.reduce(&big.clone().into())), big.mod_floor(&n.into()));
            assert_eq!(
                modulus.inverse(a).map(|i| modulus.mul(a, i)),
                (a.gcd(&n) == 1).then_some(1 % n)
            );
        }
    }
}

#[test]
fn long_numbers_are_read_exactly() {
    let digits = "1234567890".repeat(777);
    assert_eq!(Int::from_digits(digits.as_bytes()).to_string(), digits);
}

#[test]
fn long_integers_agree_with_num_bigint() {
    use num_bigint::BigInt;
    use num_integer::Integer;
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut long = |limbs: usize| {
        let (limbs, fill) = (rng.usize(limbs / 2..limbs), rng.usize(..4));
        let limb = |_| if fill < 2 && rng.u8(..) > 0 { [0, u64::MAX][fill] } else { rng.u64(..) };
        let value = Int::from_limbs(&(0..limbs).map(limb).chain([1]).collect::<Vec<_>>());
        if rng.bool() { -&value } else { value }
    };
    for (left, right) in [(200, 200), (4000, 250), (2500, 1200), (1500, 4000)].repeat(5) {
        let (a, b) = (long(left), long(right));
        let product = &a * &b;
        assert_eq!(*product.big(), &*a.big() * &*b.big());
        for dividend in [&product - &Int::ONE, a.clone(), product] {
            let (quotient, remainder) = dividend.big().div_mod_floor(&b.big());
            assert_eq!(dividend.div_mod(&b), (quotient.into(), remainder.into()));
        }
        assert_eq!(a.to_string(), a.big().to_string());
    }
    assert_eq!(*Int::small(-6).pow(30_001).big(), BigInt::from(-6).pow(30_001));
    assert_eq!(Int::small(10).pow(64_000).to_string(), format!("1{}", "0".repeat(64_000)));
}

#[test]
fn integers_split_into_their_published_primes() {
    let (two, budget) = (Int::small(2), &crate::budget::Budget::default());
    let listed = |n: &Int| -> Vec<String> {
        primes::factors(n, budget).unwrap().iter().map(|(p, e)| format!("{p}^{e}")).collect()
    };
    assert_eq!(listed(&(&two.pow(67) - &Int::ONE)), ["193707721^1", "761838257287^1"]);
    let (mersenne, long) = (&two.pow(61) - &Int::ONE, &two.pow(607) - &Int::ONE);
    assert_eq!(
        listed(&(&mersenne.pow(6) * &Int::small(12).pow(777))),
        ["2^1554", "3^777", &format!("{mersenne}^6")]
    );
    assert_eq!(
        listed(&(&long * &Int::small(65_537 * 65_539))),
        ["65537^1", "65539^1", &format!("{long}^1")]
    );
}
