//! Finds which modular factors make up each true one.
//!
//! The modular factors are kept in groups that no true factor parts. A divisor made of some groups
//! is irreducible if no fewer of them meet the conditions.

use super::lattice::{ENTRY_BITS, Lattice, Setback};
use super::traces::{Condition, Traces};
use crate::algebra::factor::powers::normalised;
use crate::budget::Budget;
use crate::dense::{self, Field, with_modulus};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

/// Subsets of one size are tried only if there are no more than this, at a few nanoseconds each.
const MAX_SUBSETS: f64 = 2e6;
const CONDITIONS_FOR_SUBSETS: usize = 12;

pub struct Recombination<'a> {
    pub found: Vec<Poly>,
    /// The product of the groups.
    pub rest: Poly,
    groups: Vec<Vec<usize>>,
    /// These two give way when a lattice outgrows its floats.
    entry_bits: u64,
    max_subsets: f64,
    var: &'a Var,
    cx: &'a Context,
}

impl<'a> Recombination<'a> {
    pub fn new(f: &Poly, count: usize, var: &'a Var, cx: &'a Context) -> Self {
        let groups = (0..count).map(|at| vec![at]).collect();
        Recombination {
            found: Vec::new(),
            rest: f.clone(),
            groups,
            entry_bits: *ENTRY_BITS.end(),
            max_subsets: MAX_SUBSETS,
            var,
            cx,
        }
    }

    /// False if it needs the factors to more digits.
    pub fn finishes(
        &mut self,
        factors: &[Vec<Int>],
        traces: &Traces,
        ring: &Ring,
    ) -> Outcome<bool> {
        while !self.by_subsets(factors, traces, ring)? {
            let classes = self.by_lattice(traces)?;
            if classes.len() == self.groups.len() {
                return Ok(false);
            }
            self.groups = classes.iter().map(|class| self.members(class)).collect();
        }
        self.found.push(self.rest.clone());
        Ok(true)
    }

    fn members(&self, chosen: &[usize]) -> Vec<usize> {
        chosen.iter().flat_map(|&at| &self.groups[at]).copied().collect()
    }

    /// Zassenhaus's search, while it is cheap. True if it shows that the rest is irreducible.
    fn by_subsets(&mut self, factors: &[Vec<Int>], traces: &Traces, ring: &Ring) -> Outcome<bool> {
        for size in 1.. {
            let count = self.groups.len();
            let subsets: f64 =
                (0..size).map(|k| count.saturating_sub(k) as f64 / (k + 1) as f64).product();
            if 2 * size > count || subsets > self.max_subsets {
                return Ok(2 * size > count);
            }
            let conditions: Vec<_> =
                traces.conditions(&self.groups).take(CONDITIONS_FOR_SUBSETS).collect();
            let (mut taken, mut is_settled) = (Vec::new(), true);
            for chosen in meeting(&conditions, count, size, &self.cx.budget) {
                let chosen = chosen?;
                // The last factor is the quotient, and needs no digits.
                if taken.len() + size < count && chosen.iter().all(|at| !taken.contains(at)) {
                    match self.divides_out(&chosen, factors, ring)? {
                        true => taken.extend(chosen),
                        false => is_settled = false,
                    }
                }
                if !is_settled && size > 1 {
                    break;
                }
            }
            self.groups = (0..count)
                .filter(|at| !taken.contains(at))
                .map(|at| self.groups[at].clone())
                .collect();
            if !is_settled {
                break;
            }
        }
        Ok(self.groups.len() == 1)
    }

    /// Whether these groups make a divisor, which is then taken from the rest.
    pub fn divides_out(
        &mut self,
        chosen: &[usize],
        factors: &[Vec<Int>],
        ring: &Ring,
    ) -> Outcome<bool> {
        self.take(self.candidate(chosen, factors, ring)?)
    }

    /// The only divisor of the rest that these groups could make.
    pub fn candidate(&self, chosen: &[usize], factors: &[Vec<Int>], ring: &Ring) -> Outcome<Poly> {
        let (cx, lead) = (self.cx, self.rest.leading_coefficient(self.cx)?);
        let residues = with_modulus!(*ring, |field| {
            let start = field.embed_all(lead.as_integer().map_or(&[], std::slice::from_ref));
            let times = |product: Vec<_>, at: usize| {
                dense::mul(field, &product, &field.embed_all(&factors[at]), &cx.budget)
            };
            field.retract_all(&self.members(chosen).into_iter().try_fold(start, times)?)
        });
        let (modulus, half) = (ring.characteristic(), ring.characteristic().shifted_down(1));
        let values =
            residues.into_iter().map(|value| if value > half { &value - &modulus } else { value });
        normalised(&Poly::from_integers(values.collect(), self.var, cx)?, cx)
    }

    /// Divides the rest by it, if it can.
    pub fn take(&mut self, candidate: Poly) -> Outcome<bool> {
        let Some(quotient) = self.rest.exact_div(&candidate, self.cx)? else { return Ok(false) };
        self.rest = quotient;
        self.found.push(candidate);
        Ok(true)
    }

    /// The groups, in classes that no true factor parts. A lattice that outgrows its floats is made
    /// again with shorter entries. If the shortest fail too, the next search of subsets goes further,
    /// and that alone is sure to finish.
    fn by_lattice(&mut self, traces: &Traces) -> Outcome<Vec<Vec<usize>>> {
        loop {
            match self.lattice_classes(traces) {
                Ok(classes) => return Ok(classes),
                Err(Setback::Fault(fault)) => return Err(fault),
                Err(Setback::Outgrown) if self.entry_bits > *ENTRY_BITS.start() => {
                    self.entry_bits -= 4
                }
                Err(Setback::Outgrown) => {
                    self.max_subsets *= 16.0;
                    return Ok((0..self.groups.len()).map(|at| vec![at]).collect());
                }
            }
        }
    }

    fn lattice_classes(&self, traces: &Traces) -> Result<Vec<Vec<usize>>, Setback> {
        let (count, budget) = (self.groups.len(), &self.cx.budget);
        budget.foresee(64.0 * (count * count) as f64)?;
        let mut lattice = Lattice::new(count, self.entry_bits);
        for condition in traces.conditions(&self.groups) {
            budget.poll()?;
            budget.report(
                "dimensions of the lattice removed",
                count.saturating_sub(lattice.dimension()) as u64,
                count as u64,
            );
            if lattice.feed(&condition, budget)?
                && lattice.classes().len() <= lattice.dimension().min(count - 1)
            {
                break;
            }
        }
        Ok(lattice.classes())
    }
}

/// The subsets of `size` of the `count` groups that meet every condition, in lexicographic order.
pub fn meeting(
    conditions: &[Condition],
    count: usize,
    size: usize,
    budget: &Budget,
) -> impl Iterator<Item = Outcome<Vec<usize>>> {
    let words = |c: &Condition| (c.digits(0), (1 << (64 - c.bits.min(48))) + size as u64);
    let conditions: Vec<(Vec<u64>, u64)> = conditions.iter().map(words).collect();
    // Their sum is one more condition, which turns most subsets away at once.
    let total = |at: usize| conditions.iter().fold(0u64, |sum, c| sum.wrapping_add(c.0[at]));
    let combined = ((0..count).map(total).collect(), conditions.iter().map(|c| c.1).sum());
    let conditions = [vec![combined], conditions].concat();
    let mut next = Some((0..size).collect::<Vec<usize>>());
    std::iter::from_fn(move || {
        loop {
            let chosen = next.as_mut()?;
            let meets = |(digits, slack): &(Vec<u64>, u64)| {
                chosen.iter().fold(*slack, |sum, &at| sum.wrapping_add(digits[at])) <= 2 * slack
            };
            let found = conditions.iter().all(meets).then(|| chosen.clone());
            match (0..size).rfind(|&k| chosen[k] + size < count + k) {
                Some(k) => {
                    // Seldom enough to cost nothing.
                    if k + 3 < size
                        && let Err(fault) = budget.poll_cancelled()
                    {
                        return Some(Err(fault));
                    }
                    (k..size).rev().for_each(|later| chosen[later] = chosen[k] + 1 + later - k)
                }
                None => next = None,
            }
            if found.is_some() {
                return found.map(Ok);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::factor::univariate::hensel::Tree;
    use crate::algebra::factor::univariate::traces::trace_bounds;
    use crate::poly::model::var;
    use crate::ring::WordModulus;

    /// Modulo a prime that is 1 modulo 24, x^24 - 1 has 24 roots; over Z, a factor for each divisor of 24.
    #[test]
    fn a_lattice_that_outgrows_its_floats_is_made_again() {
        let (cx, x) = (&Context::default().in_ring(Ring::Integers), &var(0));
        let f = Poly::power_of(x, 24, cx).unwrap().sub(&Poly::one(cx), cx).unwrap();
        let (prime, values) = (WordModulus::new(73).unwrap(), f.to_integers(cx).unwrap());
        let roots = dense::irreducibles(&prime, prime.embed_all(&values), &cx.budget).unwrap();
        let mut tree = Tree::new(prime, roots, &cx.budget).unwrap();
        let (ring, factors) = tree.lift(&values, 120, &cx.budget).unwrap();
        let traces =
            Traces::new(&values, &factors, &trace_bounds(&values), &ring, &cx.budget).unwrap();
        for entry_bits in [60, *ENTRY_BITS.start()] {
            let mut search = Recombination { entry_bits, ..Recombination::new(&f, 24, x, cx) };
            let has_outgrown = matches!(search.lattice_classes(&traces), Err(Setback::Outgrown));
            assert_eq!(has_outgrown, entry_bits == 60);
            let mut degrees: Vec<_> =
                search.by_lattice(&traces).unwrap().iter().map(Vec::len).collect();
            degrees.sort();
            assert_eq!(degrees, [1, 1, 2, 2, 2, 4, 4, 8]);
        }
    }
}
