//! Turns a run of plain terms into packed terms, without the evaluator's work for each.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use crate::fault::Outcome;
use crate::meaning::Meanings;
use crate::poly::distributed::Frame;
use crate::poly::monomial::checked_degree;
use crate::poly::{Context, Terms, Var};
use crate::ring::{Coeff, Int};
use crate::syntax::PlainTerms;

/// A run's terms as written, over one denominator.
pub struct Packed {
    pub monomials: Vec<u64>,
    pub values: Vec<Coeff>,
    pub denominator: Int,
}

impl Meanings {
    /// Calls `visit(index into vars, exponent)` for each power in a term, and returns that of the generator.
    #[inline]
    fn expand(&self, term: &[(u32, u64)], mut visit: impl FnMut(usize, u64)) -> u128 {
        let mut roots = 0;
        for &(name, exponent) in term {
            match &self.powers[name as usize][..] {
                [] => roots += u128::from(exponent),
                [others @ .., (last, own)] => {
                    others.iter().for_each(|&(var, exponent)| visit(var, exponent));
                    visit(*last, own * exponent);
                }
            }
        }
        roots
    }

    pub fn degree(&self, run: &PlainTerms) -> Outcome<u64> {
        let degrees = run.monomials().map(|term| {
            let mut degree = 0;
            self.expand(term, |_, exponent| degree += u128::from(exponent));
            degree
        });
        checked_degree(degrees.max().unwrap_or(0))
    }

    /// The frame of the run's variables and `others`.
    pub fn frame(&self, run: &PlainTerms, others: Vec<Var>, cx: &Context) -> Outcome<Frame> {
        let mut vars = [others, self.vars.clone()].concat();
        vars.sort();
        vars.dedup();
        Frame::new(Arc::from(vars), self.degree(run)?, cx)
    }

    /// `frame` must have room for the run, and its denominators must be units.
    pub fn pack(&self, run: &PlainTerms, frame: &Frame, cx: &Context) -> Outcome<Packed> {
        let (packing, positions) = (frame.packing, frame.positions(&self.vars));
        cx.budget.foresee(run.numerators.len() as f64 * Terms::bytes_per_term(&packing))?;
        let mut monomials = vec![0; run.numerators.len() * packing.words()];
        let mut values: Vec<Coeff> = run.numerators.iter().cloned().map(Coeff::from).collect();
        for (term, monomial) in run.monomials().zip(monomials.chunks_exact_mut(packing.words())) {
            self.expand(term, |var, exponent| packing.raise(monomial, positions[var], exponent));
        }
        let scale = self.include_generator(run, &mut values, cx)?;
        let denominator = &clear_denominators(&mut values, &run.denominators, cx)? * &scale;
        Ok(Packed { monomials, values, denominator })
    }

    /// Multiplies each value by its power of the generator, over the denominator returned.
    fn include_generator(
        &self,
        run: &PlainTerms,
        values: &mut [Coeff],
        cx: &Context,
    ) -> Outcome<Int> {
        let Some((root, scale)) = cx.ring.generator() else { return Ok(Int::ONE) };
        let exponents: Vec<u128> =
            run.monomials().map(|term| self.expand(term, |_, _| ())).collect();
        let power = |base: &Coeff, e: u128| cx.ring.pow(base, &Int::small(e as i128), &cx.budget);
        let (greatest, scale) =
            (exponents.iter().copied().max().unwrap_or(0), scale.clone().into());
        let mut factors = HashMap::new();
        for (value, exponent) in values.iter_mut().zip(exponents) {
            *value *= match factors.entry(exponent) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    slot.insert(&power(&root, exponent)? * &power(&scale, greatest - exponent)?)
                }
            };
        }
        Ok(power(&scale, greatest)?.integer().clone())
    }
}

/// In a ring with fractions, puts `values` over the denominator returned. Elsewhere, divides them.
fn clear_denominators(
    values: &mut [Coeff],
    denominators: &[(usize, Int)],
    cx: &Context,
) -> Outcome<Int> {
    if !cx.ring.has_fractions() || denominators.is_empty() {
        for (term, denominator) in denominators {
            values[*term] *= &cx.ring.inverse(&denominator.clone().into()).unwrap_or_default();
        }
        return Ok(Int::ONE);
    }
    let common = denominators
        .iter()
        .fold(Int::ONE, |lcm, (_, d)| if lcm.exact_div(d).is_some() { lcm } else { lcm.lcm(d) });
    cx.budget.foresee(values.len() as f64 * common.bits() as f64 / 8.0)?;
    let mut denominators = denominators.iter().peekable();
    for (term, value) in values.iter_mut().enumerate() {
        *value *= &denominators
            .next_if(|(at, _)| *at == term)
            .map_or_else(|| common.clone(), |(_, d)| common.over(d))
            .into();
    }
    Ok(common)
}
