//! Finds which modular factors make up each true one.
//!
//! The modular factors are kept in groups that no true factor parts. A divisor made of some groups
//! is irreducible if no fewer of them meet the conditions.

use super::lattice::Lattice;
use super::traces::{Condition, Traces};
use crate::algebra::factor::powers::normalised;
use crate::dense::{self, Field, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

/// Subsets of one size are tried only if there are no more than this, at a few nanoseconds each.
const MAX_SUBSETS: f64 = 2e6;
const CONDITIONS_FOR_SUBSETS: usize = 12;

pub struct Recombination<'a> {
    pub found: Vec<Poly>,
    /// The product of the groups.
    rest: Poly,
    groups: Vec<Vec<usize>>,
    var: &'a Var,
    cx: &'a Context,
}

impl<'a> Recombination<'a> {
    pub fn new(f: &Poly, count: usize, var: &'a Var, cx: &'a Context) -> Self {
        let groups = (0..count).map(|at| vec![at]).collect();
        Recombination { found: Vec::new(), rest: f.clone(), groups, var, cx }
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
            if 2 * size > count || subsets > MAX_SUBSETS {
                return Ok(2 * size > count);
            }
            let conditions: Vec<_> =
                traces.conditions(&self.groups).take(CONDITIONS_FOR_SUBSETS).collect();
            let (mut taken, mut is_settled) = (Vec::new(), true);
            for chosen in meeting(&conditions, count, size) {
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
        let (cx, lead) = (self.cx, self.rest.leading_coefficient(self.cx)?);
        let residues = with_field!(*ring, |field| {
            let start = field.embed_all(lead.as_integer().map_or(&[], std::slice::from_ref));
            let times = |product: Vec<_>, at: usize| {
                dense::mul(field, &product, &field.embed_all(&factors[at]), &cx.budget)
            };
            field.retract_all(&self.members(chosen).into_iter().try_fold(start, times)?)
        });
        let (modulus, half) = (ring.characteristic(), ring.characteristic().shifted_down(1));
        let values =
            residues.into_iter().map(|value| if value > half { &value - &modulus } else { value });
        let candidate = normalised(&Poly::from_integers(values.collect(), self.var, cx)?, cx)?;
        let Some(quotient) = self.rest.exact_div(&candidate, cx)? else { return Ok(false) };
        self.rest = quotient;
        self.found.push(candidate);
        Ok(true)
    }

    /// The groups, in classes that no true factor parts.
    fn by_lattice(&self, traces: &Traces) -> Outcome<Vec<Vec<usize>>> {
        let (count, budget) = (self.groups.len(), &self.cx.budget);
        budget.foresee(64.0 * (count * count) as f64)?;
        let mut lattice = Lattice::new(count);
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
fn meeting(
    conditions: &[Condition],
    count: usize,
    size: usize,
) -> impl Iterator<Item = Vec<usize>> {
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
                    (k..size).rev().for_each(|later| chosen[later] = chosen[k] + 1 + later - k)
                }
                None => next = None,
            }
            if found.is_some() {
                return found;
            }
        }
    })
}
