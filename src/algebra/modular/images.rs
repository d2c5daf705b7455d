//! Coefficients in any ring, from one algorithm that is written for finite fields. Its results must be
//! polynomials in its inputs, as determinants are, so that the image of a result is the result of the images.

use super::driver;
use super::residue_fields::{ResidueField, joined, primes_that_split};
use crate::dense::{Dense, Field, Larger, Wide, with_points};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Extension, Int, Ring, WordModulus};

/// From so many field operations, the primes are shared among threads.
const SHARED_WORK: f64 = 4096.0;
/// Finding one prime's residue fields, or trying whether it splits, costs about this many operations in them.
const WORK_OF_A_PRIME: f64 = 1000.0;

pub type ImageOf<'a, F> = &'a (dyn Fn(&Coeff) -> <F as Field>::Element + Sync);

pub trait Images: Sync {
    /// How many results there are.
    fn count(&self) -> usize;

    /// The least size that a field may have.
    fn points(&self) -> usize {
        0
    }

    /// About how many field operations one image takes.
    fn work(&self) -> f64;

    /// Bounds log2 of each result's size.
    fn bits(&self, sizes: &Sizes) -> f64;

    fn over<F: Field>(&self, field: &F, image_of: ImageOf<F>, cx: &Context) -> Outcome<Dense<F>>;
}

/// For inputs without denominators. `None` in an extension that is no domain, or where the job is too small to gain.
pub fn results(job: &impl Images, cx: &Context) -> Outcome<Option<Vec<Coeff>>> {
    if cx.ring.is_finite_field() {
        return with_points!(
            Larger::around(&cx.ring, job.points() as f64, &cx.budget)?,
            cx.ring,
            |field| {
                Ok(job
                    .over(field, &|c| field.image_of(c), cx)?
                    .iter()
                    .map(|c| field.preimage(c))
                    .collect())
            }
        );
    }
    let Some(by) = cx.ring.extension() else {
        // Modulo a composite, the results are those of the integers behind the residues.
        let image = |prime: &WordModulus| job.over(prime, &|c| prime.image_of(c), cx).map(Some);
        let bits = job.bits(&Sizes::of(&cx.ring));
        let values =
            driver::integers(job.count(), bits, job.work() > SHARED_WORK, &cx.budget, &image)?;
        return Ok(Some(values.into_iter().map(|value| cx.ring.reduce(value.into())).collect()));
    };
    let suits = cx.ring.is_domain() && job.work() > WORK_OF_A_PRIME / 8.0;
    suits.then(|| in_number_ring(job, by, cx)).transpose()
}

fn in_number_ring(job: &impl Images, by: &Extension, cx: &Context) -> Outcome<Vec<Coeff>> {
    fn over<F: Field>(
        job: &impl Images,
        field: &F,
        place: &ResidueField,
        cx: &Context,
    ) -> Outcome<Vec<Coeff>> {
        let found = job.over(field, &|c| field.image_of(&place.image_of(c)), cx)?;
        Ok(found.iter().map(|c| field.preimage(c).unwrap_or_default()).collect())
    }
    let image = |prime: &WordModulus| {
        let fields = ResidueField::all(by, prime, &cx.budget)?;
        let values = fields.iter().map(|place| match Wide::of(&place.ring) {
            Some(field) => over(job, &field, place, cx),
            None => over(job, prime, place, cx),
        });
        let values = values.collect::<Outcome<Vec<_>>>()?;
        Ok((!fields.is_empty()).then(|| joined(&fields, &values, by, prime)))
    };
    let primes = primes_that_split(by, (job.work() / WORK_OF_A_PRIME) as usize, &cx.budget);
    let bits = job.bits(&Sizes::of(&cx.ring)) + Sizes::UNREDUCED_BITS;
    let parts =
        driver::integers_from(primes, job.count() * by.degree(), bits, true, &cx.budget, &image)?;
    Ok(parts.chunks(by.degree()).map(|parts| cx.ring.element(parts.to_vec())).collect())
}

/// The size of an integer is its magnitude. That of an element of Z[a]/(m) is the sum of |c| r^i over its
/// terms c a^i, for an r at which the leading term of m outweighs the rest.
///
/// Take `a` for a variable on the circle of radius r. No input exceeds its size there, so Hadamard's bound holds
/// for a result, and by Cauchy's estimate for the size of each of its terms. Reducing by m makes nothing larger.
pub struct Sizes {
    /// 8 log2(r).
    eighths: u64,
}

impl Sizes {
    /// An unreduced result has fewer than 2^this terms in `a`.
    const UNREDUCED_BITS: f64 = 40.0;

    pub fn of(ring: &Ring) -> Sizes {
        let rest = ring.extension().map_or(&[][..], |by| &by.minimal[..by.degree()]);
        let terms = || {
            rest.iter()
                .rev()
                .zip(1..)
                .filter(|(c, _)| !c.is_zero())
                .map(|(c, gap)| (c.log2(), f64::from(gap)))
        };
        let share = |eighths: u64| {
            terms().map(|(log, gap)| (log - gap * eighths as f64 / 8.0).exp2()).sum::<f64>()
        };
        let least = terms().map(|(log, gap)| (8.0 * log / gap) as u64).max().unwrap_or(0);
        Sizes {
            eighths: (least..)
                .find(|&eighths| share(eighths) < 0.99)
                .expect("twice the least serves"),
        }
    }

    fn of_coefficient(&self, value: &Coeff) -> Int {
        let terms = value
            .parts()
            .iter()
            .zip(0..)
            .map(|(c, i)| c.abs().shifted_up((i * self.eighths).div_ceil(8)));
        terms.fold(Int::ZERO, |sum, term| &sum + &term)
    }

    /// The sum of the coefficients' sizes, each to a power. With 1, it bounds the numerator on the unit torus.
    fn sum(&self, poly: &Poly, power: u64) -> Int {
        let mut sum = Int::ZERO;
        poly.all_coefficients(|value| {
            sum += &self.of_coefficient(value).pow(power);
            true
        });
        sum
    }

    /// Hadamard's bound, in bits, on every minor, and on the sums of minors in a characteristic polynomial.
    pub fn of_minors(&self, rows: &[Vec<Poly>]) -> f64 {
        let row_bits = |row: &Vec<Poly>| {
            let squares =
                row.iter().fold(Int::ZERO, |sum, entry| &sum + &self.sum(entry, 1).pow(2));
            (&Int::from(squares.big().sqrt()) + &Int::small(2)).log2() + 1e-6
        };
        rows.iter().map(row_bits).sum()
    }

    /// The same for the Sylvester matrix of polynomials that have these degrees in the main variable.
    pub fn of_sylvester(&self, [f, g]: [&Poly; 2], [m, n]: [u64; 2]) -> f64 {
        let power = if Poly::vars_of([f, g]).len() == 1 { 2 } else { 1 };
        // The addition covers the rounding of the logarithm.
        let row_bits = |poly| self.sum(poly, power).log2() / power as f64 + 1e-6;
        n as f64 * row_bits(f) + m as f64 * row_bits(g)
    }
}
