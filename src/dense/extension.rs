//! Fields with enough points for a small prime.

use fastrand::Rng;

use super::field::Field;
use crate::ring::Int;

/// GF(p^k) for a small prime, by Zech's logarithms. An element is 0, or 1 + its logarithm.
pub struct Extension {
    p: u32,
    /// By logarithm: the element as a polynomial in the generator, written in base p.
    powers: Vec<u32>,
    /// The inverse table: by polynomial, the element.
    elements: Vec<u32>,
    /// By logarithm: that power plus one.
    successors: Vec<u32>,
}

impl Extension {
    /// Primes below this have too few points of their own, and tables of modest size.
    pub const MAX_PRIME: u64 = 1 << 10;
    const MIN_SIZE: u32 = 1 << 14;

    pub fn new(p: u32) -> Extension {
        let mut degree = 2;
        while p.pow(degree) < Self::MIN_SIZE && p.pow(degree + 1) < 1 << 20 {
            degree += 1;
        }
        let size = p.pow(degree);
        let powers = (p..size)
            .find_map(|tail| Self::cycle(p, degree, tail))
            .expect("a primitive polynomial exists");
        let mut elements = vec![0; size as usize];
        powers.iter().zip(1..).for_each(|(&power, element)| elements[power as usize] = element);
        let successors =
            powers.iter().map(|&n| elements[(n - n % p + (n + 1) % p) as usize]).collect();
        Extension { p, powers, elements, successors }
    }

    /// The powers of t where t^degree = `tail`, if they are all the elements but zero.
    fn cycle(p: u32, degree: u32, tail: u32) -> Option<Vec<u32>> {
        let tail: Vec<u32> = (0..degree).map(|place| tail / p.pow(place) % p).collect();
        if tail[0] == 0 {
            return None;
        }
        let (mut digits, mut powers) = (vec![0; tail.len()], vec![1]);
        digits[0] = 1;
        loop {
            digits.rotate_right(1);
            let carried = std::mem::take(&mut digits[0]);
            digits.iter_mut().zip(&tail).for_each(|(digit, t)| *digit = (*digit + carried * t) % p);
            match digits.iter().rev().fold(0, |n, digit| n * p + digit) {
                1 => break,
                power => powers.push(power),
            }
        }
        (powers.len() as u32 == p.pow(degree) - 1).then_some(powers)
    }

    fn order(&self) -> u32 {
        self.powers.len() as u32
    }

    fn wrap(&self, logarithm: u32) -> u32 {
        logarithm.min(logarithm.wrapping_sub(self.order()))
    }
}

impl Field for Extension {
    type Element = u32;

    fn embed(&self, value: &Int) -> u32 {
        self.elements[value.div_mod(&u64::from(self.p).into()).1.to_u64().unwrap_or(0) as usize]
    }

    fn retract(&self, element: &u32) -> Option<Int> {
        let value = element.checked_sub(1).map_or(0, |logarithm| self.powers[logarithm as usize]);
        (value < self.p).then(|| u64::from(value).into())
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        if *a == 0 || *b == 0 {
            return a + b;
        }
        self.mul(a, &self.successors[self.wrap(b + self.order() - a) as usize])
    }

    fn sub(&self, a: &u32, b: &u32) -> u32 {
        self.add(a, &self.mul(b, &self.elements[self.p as usize - 1]))
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        if *a == 0 || *b == 0 { 0 } else { self.wrap(a + b - 2) + 1 }
    }

    fn inverse(&self, a: &u32) -> u32 {
        self.wrap(self.order() + 1 - a) + 1
    }

    fn size(&self) -> Int {
        u64::from(self.order() + 1).into()
    }

    fn random(&self, rng: &mut Rng) -> u32 {
        rng.u32(1..=self.order())
    }
}
