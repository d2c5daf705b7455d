//! Residues of fixed width, for odd moduli beyond a word (Montgomery, "Modular multiplication
//! without trial division"). With R = 2^(64 * width), the value x is held as x*R.

use super::int::Int;
use super::running_sum::inverse_of_odd;

const MAX_WIDTH: usize = 9;

/// Least first. Those past the width are zero.
pub type Limbs = [u64; MAX_WIDTH];

#[derive(Clone, Debug)]
pub struct Montgomery {
    modulus: Int,
    limbs: Limbs,
    width: usize,
    /// -1 / modulus, modulo 2^64.
    negated_inverse: u64,
    /// 1, R and R^2, reduced.
    powers: [Limbs; 3],
}

/// Calls a method with the width as a constant, which unrolls its loops.
macro_rules! unrolled {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match $self.width {
            1 => $self.$method::<1>($($argument),*),
            2 => $self.$method::<2>($($argument),*),
            4 => $self.$method::<4>($($argument),*),
            6 => $self.$method::<6>($($argument),*),
            _ => $self.$method::<MAX_WIDTH>($($argument),*),
        }
    };
}

impl Montgomery {
    /// `None` if the modulus is even or has more than 576 bits.
    pub fn new(modulus: &Int) -> Option<Montgomery> {
        let width =
            [1, 2, 4, 6, MAX_WIDTH].into_iter().find(|&w| modulus.bits() <= 64 * w as u64)?;
        let limbs = padded(modulus.limbs());

        let power = |k: u64| Int::small(2).pow(64 * k * width as u64).div_mod(modulus).1;
        (limbs[0] % 2 == 1).then(|| Montgomery {
            modulus: modulus.clone(),
            limbs,
            width,
            negated_inverse: inverse_of_odd(limbs[0]).wrapping_neg(),
            powers: [0, 1, 2].map(|k| padded(power(k).limbs())),
        })
    }

    pub fn get(&self) -> &Int {
        &self.modulus
    }

    pub fn one(&self) -> Limbs {
        self.powers[1]
    }

    pub fn residue(&self, value: &Int) -> Limbs {
        if value.is_negative() || value.bits() > 64 * self.width as u64 {
            return self.residue(&value.div_mod(&self.modulus).1);
        }
        self.mul(&padded(value.limbs()), &self.powers[2])
    }

    pub fn value(&self, residue: &Limbs) -> Int {
        let mut limbs = [0; MAX_WIDTH + 1];
        limbs[..MAX_WIDTH].copy_from_slice(&self.mul(residue, &self.powers[0]));
        Int::from_limbs(&limbs[..=self.width])
    }

    /// The residue that a sum of products of residues stands for. It is below R^3.
    pub fn reduce(&self, sum: &[u64]) -> Limbs {
        let parts = sum.chunks(self.width).zip(&self.powers);
        parts.fold(Limbs::default(), |total, (part, power)| {
            self.add(&total, &self.mul(&padded(part.iter().copied()), power))
        })
    }

    pub fn add(&self, a: &Limbs, b: &Limbs) -> Limbs {
        unrolled!(self.sum(a, b))
    }

    pub fn sub(&self, a: &Limbs, b: &Limbs) -> Limbs {
        unrolled!(self.difference(a, b))
    }

    /// One factor must be reduced; the other may be anything below R.
    pub fn mul(&self, a: &Limbs, b: &Limbs) -> Limbs {
        unrolled!(self.product(a, b))
    }

    /// `sum += factor * poly`, as far as both go.
    pub fn add_multiple(&self, sum: &mut [Limbs], factor: &Limbs, poly: &[Limbs]) {
        unrolled!(self.add_row(sum, factor, poly))
    }

    fn add_row<const N: usize>(&self, sum: &mut [Limbs], factor: &Limbs, poly: &[Limbs]) {
        for (slot, c) in sum.iter_mut().zip(poly) {
            let total = self.sum::<N>(slot, &self.product::<N>(factor, c));
            slot[..N].copy_from_slice(&total[..N]);
        }
    }

    #[inline(always)]
    fn sum<const N: usize>(&self, a: &Limbs, b: &Limbs) -> Limbs {
        let (sum, carry) = rippled::<N>(a, b, u64::carrying_add);
        self.settled::<N>(sum, carry)
    }

    #[inline(always)]
    fn difference<const N: usize>(&self, a: &Limbs, b: &Limbs) -> Limbs {
        let (difference, borrow) = rippled::<N>(a, b, u64::borrowing_sub);
        let raised = rippled::<N>(&difference, &self.limbs, u64::carrying_add).0;
        std::hint::select_unpredictable(borrow, raised, difference)
    }

    #[inline(always)]
    fn product<const N: usize>(&self, a: &Limbs, b: &Limbs) -> Limbs {
        let (mut total, mut overflow) = (Limbs::default(), false);
        for &factor in &a[..N] {
            let (low, mut carry) = factor.carrying_mul_add(b[0], total[0], 0);
            let multiple = low.wrapping_mul(self.negated_inverse);
            let (_, mut other_carry) = multiple.carrying_mul_add(self.limbs[0], low, 0);
            for at in 1..N {
                let limb;
                (limb, carry) = factor.carrying_mul_add(b[at], total[at], carry);
                (total[at - 1], other_carry) =
                    multiple.carrying_mul_add(self.limbs[at], limb, other_carry);
            }
            (total[N - 1], overflow) = carry.carrying_add(other_carry, overflow);
        }
        self.settled::<N>(total, overflow)
    }

    /// Reduces a value below twice the modulus.
    #[inline(always)]
    fn settled<const N: usize>(&self, value: Limbs, overflow: bool) -> Limbs {
        let (less, borrow) = rippled::<N>(&value, &self.limbs, u64::borrowing_sub);
        std::hint::select_unpredictable(borrow && !overflow, value, less)
    }
}

#[inline(always)]
fn rippled<const N: usize>(
    a: &Limbs,
    b: &Limbs,
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> (Limbs, bool) {
    let (mut result, mut carry) = (Limbs::default(), false);
    (0..N).for_each(|at| (result[at], carry) = step(a[at], b[at], carry));
    (result, carry)
}

fn padded(mut limbs: impl Iterator<Item = u64>) -> Limbs {
    std::array::from_fn(|_| limbs.next().unwrap_or(0))
}
