//! Small finite fields as tables of Zech's logarithms, for speed, or for more points than a ring has.

use fastrand::Rng;

use super::arithmetic::evaluate;
use super::field::Field;
use crate::ring::{Coeff, Int, Ring};

/// An element is 0, or 1 + its logarithm.
pub struct Zech {
    /// The field that this holds.
    ring: Ring,
    /// The element that is the ring's root.
    root: u32,
    /// By element: the ring's parts of it, written in base p, if it has any.
    preimages: Vec<Option<u32>>,
    p: u32,
    /// By logarithm: the element as a polynomial in the generator, written in base p.
    powers: Vec<u32>,
    /// The inverse table: by polynomial, the element.
    elements: Vec<u32>,
    /// By logarithm: that power plus one.
    successors: Vec<u32>,
}

impl Zech {
    /// The extension of that degree of a finite field. It must have few elements.
    pub fn new(ring: &Ring, degree_over_ring: u32) -> Zech {
        let p = ring.characteristic().to_u64().expect("the field is small") as u32;
        let degree = ring.degree() as u32 * degree_over_ring;
        let size = p.pow(degree);
        let powers = (p..size)
            .find_map(|tail| Self::cycle(p, degree, tail))
            .expect("a primitive polynomial exists");
        let mut elements = vec![0; size as usize];
        powers.iter().zip(1..).for_each(|(&power, element)| elements[power as usize] = element);
        let successors =
            powers.iter().map(|&n| elements[(n - n % p + (n + 1) % p) as usize]).collect();
        let (ring, preimages) = (ring.clone(), vec![None; size as usize]);
        Zech { ring, root: 0, preimages, p, powers, elements, successors }.holding_ring()
    }

    fn holding_ring(mut self) -> Zech {
        if let Some(extension) = self.ring.extension() {
            let minimal = self.embed_all(&extension.minimal);
            let root = (0..=self.order()).find(|point| evaluate(&self, &minimal, point) == 0);
            self.root = root.expect("a finite field holds all those whose degrees divide its own");
        }
        let mut images = vec![0];
        for digits in 1..self.p.pow(self.ring.degree() as u32) {
            let higher = self.mul(&images[(digits / self.p) as usize], &self.root);
            images.push(self.add(&higher, &self.elements[(digits % self.p) as usize]));
        }
        images
            .into_iter()
            .zip(0..)
            .for_each(|(at, digits)| self.preimages[at as usize] = Some(digits));
        self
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

impl Field for Zech {
    type Element = u32;

    fn embed(&self, value: &Int) -> u32 {
        self.elements[value.div_mod(&u64::from(self.p).into()).1.to_u64().unwrap_or(0) as usize]
    }

    fn retract(&self, element: &u32) -> Option<Int> {
        let value = element.checked_sub(1).map_or(0, |logarithm| self.powers[logarithm as usize]);
        (value < self.p).then(|| u64::from(value).into())
    }

    fn image_of(&self, value: &Coeff) -> u32 {
        let horner =
            |sum: u32, part: &Int| self.add(&self.mul(&sum, &self.root), &self.embed(part));
        value.parts().iter().rev().fold(0, horner)
    }

    fn preimage(&self, element: &u32) -> Option<Coeff> {
        let digits = self.preimages[*element as usize]?;
        let part = |k: usize| u64::from(digits / self.p.pow(k as u32) % self.p).into();
        Some(self.ring.element((0..self.ring.degree()).map(part).collect()))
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
