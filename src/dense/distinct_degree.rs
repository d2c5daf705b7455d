//! Parts a square-free polynomial by the degrees of its factors, in baby steps and giant steps
//! (Kaltofen and Shoup, "Subquadratic-time factoring of polynomials over finite fields").
//!
//! Over a field of q elements, an irreducible of degree d divides x^(q^i) - x^(q^j) just when d
//! divides i - j.

use super::arithmetic::{Dense, sub};
use super::composition::Composition;
use super::division::divide;
use super::equal_degree::Splitting;
use super::euclid::gcd;
use super::field::Field;
use super::residues::Residues;
use crate::budget::Budget;
use crate::fault::Outcome;

/// From this degree, a giant step's products are shared among threads.
const SHARED_DEGREE: usize = 200;

pub struct ByDegree<F: Field> {
    /// Each degree that occurs, with the product of the factors that have it.
    parts: Vec<(usize, Dense<F>)>,
    /// x^q.
    frobenius: Dense<F>,
}

impl<F: Field> ByDegree<F> {
    /// Of a monic square-free polynomial that is not constant.
    pub fn of(field: &F, poly: Dense<F>, budget: &Budget) -> Outcome<Self> {
        let whole = Residues::new(field, poly, budget)?;
        let (frobenius, stride) =
            (whole.power_of_x(&field.size())?, (whole.degree() / 2).isqrt().max(1));
        let mut babies =
            vec![whole.reduce(vec![Default::default(), field.one()])?, frobenius.clone()];
        let step = Composition::new(&whole, &frobenius, stride)?;
        while babies.len() <= stride {
            babies.push(step.of(&babies[babies.len() - 1])?);
        }
        drop(step);
        let mut giant = babies.pop().unwrap_or_default();
        let (mut leap, mut rest) = (giant.clone(), whole.modulus);
        let (mut parts, mut reached) = (Vec::new(), 0);
        // Each round works modulo what is left, until that has shrunk enough to start another.
        while rest.len() > 2 * (reached + 1) {
            let residues = Residues::new(field, rest.clone(), budget)?;
            for residue in babies.iter_mut().chain([&mut giant, &mut leap]) {
                *residue = residues.reduce(std::mem::take(residue))?;
            }
            let mut step = None;
            while rest.len() > (2 * (reached + 1)).max(residues.degree() * 2 / 3) {
                budget.report("degrees of factors", reached as u64, rest.len() as u64 / 2);
                if reached > 0 {
                    let uses = (rest.len() / 2 - reached) / stride / 2 + 1;
                    let made =
                        step.take().map_or_else(|| Composition::new(&residues, &leap, uses), Ok)?;
                    giant = step.insert(made).of(&giant)?;
                }
                let found =
                    gcd(field, rest.clone(), interval(&residues, &giant, &babies)?, budget)?;
                if found.len() > 1 {
                    rest = divide(field, &mut rest, &found, budget)?;
                    parts.extend(refined(&residues, found, &giant, &babies, reached)?);
                }
                reached += stride;
            }
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(ByDegree { parts, frobenius })
    }

    /// With repeats.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts
            .iter()
            .flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub fn split(self, field: &F, budget: &Budget) -> Outcome<Vec<Dense<F>>> {
        let split =
            |(degree, part)| Splitting { field, degree, budget }.factors(part, &self.frobenius);
        Ok(budget.map(self.parts, self.frobenius.len() > SHARED_DEGREE, split)?.concat())
    }
}

/// The product of the giant step less each baby step.
fn interval<F: Field>(
    residues: &Residues<F>,
    giant: &Dense<F>,
    babies: &[Dense<F>],
) -> Outcome<Dense<F>> {
    let (field, budget) = (residues.field, residues.budget);
    let product = |factors: Vec<Dense<F>>| {
        factors.iter().try_fold(vec![field.one()], |product, factor| residues.mul(&product, factor))
    };
    let shares = babies.chunks(babies.len().div_ceil(budget.threads())).collect();
    product(budget.map(shares, residues.degree() > SHARED_DEGREE, |share: &[Dense<F>]| {
        product(share.iter().map(|baby| sub(field, giant.clone(), baby)).collect())
    })?)
}

/// Parts a product of factors whose degrees lie within one giant step above `reached`.
fn refined<F: Field>(
    &Residues { field, budget, .. }: &Residues<F>,
    mut found: Dense<F>,
    giant: &Dense<F>,
    babies: &[Dense<F>],
    reached: usize,
) -> Outcome<Vec<(usize, Dense<F>)>> {
    let mut parts = Vec::new();
    for (degree, baby) in (reached + 1..).zip(babies.iter().rev()) {
        if found.len() <= 2 * degree {
            break;
        }
        let part = gcd(field, sub(field, giant.clone(), baby), found.clone(), budget)?;
        if part.len() > 1 {
            found = divide(field, &mut found, &part, budget)?;
            parts.push((degree, part));
        }
    }
    parts.extend((found.len() > 1).then(|| (found.len() - 1, found)));
    Ok(parts)
}

/// The monic irreducible factors of a monic square-free polynomial that is not constant.
pub fn irreducibles<F: Field>(
    field: &F,
    poly: Dense<F>,
    budget: &Budget,
) -> Outcome<Vec<Dense<F>>> {
    ByDegree::of(field, poly, budget)?.split(field, budget)
}

/// The distinct monic linear factors of a polynomial that is not constant.
pub fn linear_factors<F: Field>(
    field: &F,
    poly: Dense<F>,
    budget: &Budget,
) -> Outcome<Vec<Dense<F>>> {
    let residues = Residues::new(field, poly, budget)?;
    let all = sub(field, residues.power_of_x(&field.size())?, &[Default::default(), field.one()]);
    Splitting { field, degree: 1, budget }.factors(gcd(field, residues.modulus, all, budget)?, &[])
}
