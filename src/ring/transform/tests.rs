use fastrand::Rng;
use num_bigint::BigInt;
use pulp::Arch;

use super::ntt::PRIMES;
use super::*;
use crate::ring::{Int, WordModulus};

fn instruction_sets() -> Vec<Arch> {
    let mut all = vec![Arch::Scalar, Arch::new()];
    #[cfg(target_arch = "x86_64")]
    all.extend(pulp::x86::V3::try_new().map(Arch::V3));
    all
}

#[test]
fn the_primes_are_as_near_their_bound_as_the_estimates_assume() {
    assert!(PRIMES.iter().all(|p| (1 << 30..1 << 40).contains(&((1 << 50) - p.get()))));
}

#[test]
fn every_instruction_set_gives_the_schoolbook_s_cyclic_product() {
    let (rng, modulus) = (&mut Rng::with_seed(1), WordModulus::new((1 << 63) - 25).unwrap());
    for (log, bits) in [(6, 20), (7, 45), (8, 64), (9, 1), (11, 64), (12, 64), (13, 17), (15, 64)] {
        let (length, most) = (1usize << log, u64::MAX >> (64 - bits));
        for (arch, is_extreme) in
            instruction_sets().into_iter().flat_map(|a| [(a, true), (a, false)])
        {
            let mut word = |_| if is_extreme { most } else { rng.u64(..=most) };
            let [a, b]: [Vec<u64>; 2] = [(); 2].map(|()| (0..length).map(&mut word).collect());
            let spare_bits = if log == 9 { 160 } else { 0 };
            let mut convolution = Convolution::new(length, 2 * bits + log + spare_bits);
            convolution.transforms.iter_mut().for_each(|ntt| ntt.arch = arch);
            let places = convolution.product(&a, &b);
            for at in [0, length - 1, rng.usize(..length), rng.usize(..length)] {
                let term = |i: usize| BigInt::from(a[i]) * b[(at + length - i) % length];
                let (expected, mut limbs) =
                    (Int::from((0..length).map(term).sum::<BigInt>()), Vec::new());
                places.carry(at..at + 1, &mut limbs);
                assert_eq!(Int::from_limbs(&limbs), expected);
                assert_eq!(places.modulo(at..at + 1, &modulus), [modulus.reduce(&expected)]);
            }
        }
    }
}
