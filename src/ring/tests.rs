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
