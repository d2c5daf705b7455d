//! GF(p^k) with an element's k digits side by side in 128 bits, so that nothing is allocated.

use std::ops::Range;
use std::slice::from_ref;

use fastrand::Rng;

use super::carryless::Carryless;
use super::field::Field;
use super::finite_fields::Parts;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::transform::Sum;
use crate::ring::{Coeff, Int, Ring, WordModulus};

/// That of GF(3^k), whose digits are the narrowest but for bits.
const MAX_ODD_DEGREE: usize = 128 / 3;

pub struct Packed {
    /// This field, or the one in it that coefficients come from.
    ring: Ring,
    prime: WordModulus,
    degree: usize,
    /// Of a digit. For an odd prime it has a bit to spare, so that sums do not carry.
    width: u32,
    /// A 1 in every digit.
    ones: u128,
    /// The digits of the generator's k-th power.
    tail: Vec<u64>,
    binary: Option<Carryless>,
    /// How many products may be added up before they are reduced.
    room: usize,
    /// Of a smaller `ring`: the images of the powers of its generator.
    basis: Vec<u128>,
    /// The same in echelon form: the place of a row's first digit, which is 1; the row; and its parts in `ring`.
    rows: Vec<(usize, u128, u128)>,
}

impl Packed {
    fn width_for(p: u64) -> u32 {
        if p == 2 { 1 } else { p.ilog2() + 2 }
    }

    /// Whether the digits of GF(p^degree) fit, and a product's sums fit a word.
    pub fn fits(p: u64, degree: usize) -> bool {
        let sums = p.checked_mul(p).and_then(|square| square.checked_mul(2 * degree as u64));
        sums.is_some() && Packed::width_for(p) as usize * degree <= 128
    }

    /// `None` unless `ring` is an extension of Z/p that fits.
    pub fn of(ring: &Ring) -> Option<Packed> {
        let (by, prime) = (ring.extension()?, WordModulus::new(ring.modulus()?.to_u64()?)?);
        let (p, degree) = (prime.get(), by.degree());
        Packed::fits(p, degree).then_some(())?;
        let tail: Vec<u64> =
            by.minimal[..degree].iter().map(|c| prime.sub(0, prime.reduce(c))).collect();
        let (width, room) =
            (Packed::width_for(p), (u64::MAX / (degree as u64 * p * p) - 1) as usize);
        let joined =
            |digits: &[u64]| digits.iter().rfold(0, |sum, &digit| sum << width | u128::from(digit));
        let (ones, binary) = (
            joined(&vec![1; degree]),
            (p == 2).then(|| Carryless::new(degree as u32, joined(&tail))),
        );
        let (basis, rows) = Default::default();
        Some(Packed {
            ring: ring.clone(),
            prime,
            degree,
            width,
            ones,
            tail,
            binary,
            room,
            basis,
            rows,
        })
    }

    /// The same field, with coefficients from a smaller one whose generator is `root` here.
    pub fn holding(mut self, ring: &Ring, root: u128) -> Packed {
        let mut power = 1;
        for exponent in 0..ring.degree() as u32 {
            let (rest, parts) = self.reduced(power);
            let place = (rest.trailing_zeros() / self.width) as usize;
            let scale = Field::inverse(&self.prime, &self.digit(rest, place)).into();
            let parts = self.sub(&(1 << (exponent * self.width)), &parts);
            self.rows.push((place, self.mul(&rest, &scale), self.mul(&parts, &scale)));
            self.basis.push(power);
            power = self.mul(&power, &root);
        }
        Packed { ring: ring.clone(), ..self }
    }

    /// What the rows leave of an element, and the parts of what they took.
    fn reduced(&self, element: u128) -> (u128, u128) {
        self.rows.iter().fold((element, 0), |(rest, taken), (place, row, parts)| {
            let times = self.digit(rest, *place).into();
            (self.sub(&rest, &self.mul(row, &times)), self.add(&taken, &self.mul(parts, &times)))
        })
    }

    #[inline]
    fn digit(&self, element: u128, place: usize) -> u64 {
        (element >> (place as u32 * self.width)) as u64 & ((1 << self.width) - 1)
    }

    #[inline]
    fn joined(&self, digits: impl DoubleEndedIterator<Item = u64>) -> u128 {
        digits.rfold(0, |sum, digit| sum << self.width | u128::from(digit))
    }

    /// From digits below 2p.
    #[inline]
    fn settled(&self, sum: u128) -> u128 {
        let (p, spare) = (u128::from(self.prime.get()), self.width - 1);
        sum - p * ((sum + ((self.ones << spare) - self.ones * p)) >> spare & self.ones)
    }

    /// The element that a polynomial in the generator comes to. Each of its sums has room for k more products.
    #[inline(always)]
    fn of_sums(&self, sums: &mut [u64], degree: usize) -> u128 {
        for shift in (0..sums.len() - degree).rev() {
            let top = self.prime.reduce_double(sums[shift + degree].into());
            sums[shift..]
                .iter_mut()
                .zip(&self.tail[..degree])
                .for_each(|(sum, digit)| *sum += top * digit);
        }
        self.joined(sums[..degree].iter().map(|&sum| self.prime.reduce_double(sum.into())))
    }

    /// Of at most `room` pairs, for a degree of at most `N`.
    fn short_dot<const N: usize>(&self, a: &[u128], b: &[u128]) -> u128 {
        let (mut sums, degree) = ([[0u64; N]; 2], if N <= 4 { N } else { self.degree });
        let (sums, mut digits) = (&mut sums.as_flattened_mut()[..2 * degree - 1], [0u32; N]);
        for (&a, &b) in a.iter().zip(b) {
            (0..degree).for_each(|place| digits[place] = self.digit(b, place) as u32);
            for shift in 0..degree {
                let factor = u64::from(self.digit(a, shift) as u32);
                let row = sums[shift..].iter_mut().zip(&digits[..degree]);
                row.for_each(|(sum, &digit)| *sum += factor * u64::from(digit));
            }
        }
        self.of_sums(sums, degree)
    }

    #[inline]
    fn sum_of_few(&self, a: &[u128], b: &[u128]) -> u128 {
        match (&self.binary, self.degree) {
            (Some(binary), _) => binary.dot(a, b),
            (_, 2) => self.short_dot::<2>(a, b),
            (_, 3) => self.short_dot::<3>(a, b),
            (_, 4) => self.short_dot::<4>(a, b),
            (_, ..=12) => self.short_dot::<12>(a, b),
            _ => self.short_dot::<MAX_ODD_DEGREE>(a, b),
        }
    }
}

impl Field for Packed {
    type Element = u128;

    fn embed(&self, value: &Int) -> u128 {
        self.prime.reduce(value).into()
    }

    fn retract(&self, element: &u128) -> Option<Int> {
        (element >> self.width == 0).then(|| (*element as u64).into())
    }

    fn image_of(&self, value: &Coeff) -> u128 {
        let digits = value.parts().iter().map(|part| self.prime.reduce(part));
        match self.basis.len() {
            ..2 => self.joined(digits),
            _ => self.dot(&digits.map(u128::from).collect::<Vec<_>>(), &self.basis),
        }
    }

    fn preimage(&self, element: &u128) -> Option<Coeff> {
        let (rest, parts) =
            if self.rows.is_empty() { (0, *element) } else { self.reduced(*element) };
        let digits = (0..self.ring.degree()).map(|place| self.digit(parts, place).into());
        (rest == 0).then(|| self.ring.element(digits.collect()))
    }

    #[inline]
    fn add(&self, a: &u128, b: &u128) -> u128 {
        if self.binary.is_some() { a ^ b } else { self.settled(a + b) }
    }

    #[inline]
    fn sub(&self, a: &u128, b: &u128) -> u128 {
        if self.binary.is_some() {
            a ^ b
        } else {
            self.settled(a + (self.ones * u128::from(self.prime.get()) - b))
        }
    }

    #[inline]
    fn mul(&self, a: &u128, b: &u128) -> u128 {
        self.sum_of_few(from_ref(a), from_ref(b))
    }

    fn dot(&self, a: &[u128], b: &[u128]) -> u128 {
        let runs = a.chunks(self.room).zip(b.chunks(self.room));
        runs.fold(0, |sum, (a, b)| self.add(&sum, &self.sum_of_few(a, b)))
    }

    /// The power q - 2, unless it is in the prime field.
    fn inverse(&self, a: &u128) -> u128 {
        if a >> self.width == 0 {
            return Field::inverse(&self.prime, &(*a as u64)).into();
        }
        let exponent =
            u128::from(self.prime.get()).wrapping_pow(self.degree as u32).wrapping_sub(2);
        (0..exponent.ilog2()).rev().fold(*a, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    fn one(&self) -> u128 {
        1
    }

    fn random(&self, rng: &mut Rng) -> u128 {
        self.joined((0..self.degree).map(|_| rng.u64(..self.prime.get()))).max(1)
    }

    fn size(&self) -> Int {
        Int::from(self.prime.get()).pow(self.degree as u64)
    }

    fn long_from(&self) -> usize {
        if self.binary.is_some() { 384 } else { 20 }
    }

    fn cyclic_sums(
        &self,
        factors: &[&[u128]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<u128>>> {
        let degree = self.degree;
        let spread = |element: &u128, row: &mut [u64]| {
            (0..degree).for_each(|place| row[place] = self.digit(*element, place))
        };
        let gather = |row: &mut [u64]| match &self.binary {
            None => self.of_sums(row, degree),
            Some(binary) => {
                let [low, high, tail] = [&row[..degree], &row[degree..], &self.tail]
                    .map(|bits| self.joined(bits.iter().copied()));
                low ^ binary.dot(&[high], &[tail])
            }
        };
        Parts { degree, cycle, wanted, budget }.sums(&self.prime, factors, sums, spread, gather)
    }
}
