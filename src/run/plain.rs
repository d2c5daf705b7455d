//! Turns a run of plain terms into a polynomial, without the evaluator's work for each term.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::Evaluator;
use crate::error::Eval;
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::monomial::checked_degree;
use crate::poly::{Context, Poly, Terms, Var};
use crate::ring::{Coeff, Int};
use crate::syntax::{Expr, Follower, PlainName, PlainTerms, Span};

/// What the names of a run stand for.
#[derive(Default)]
pub struct Meanings {
    pub vars: Vec<Var>,
    /// For each name, its powers `(index into vars, exponent)`. An exponent written after the
    /// name raises the last of them. The ring's generator has none.
    pub powers: Vec<Vec<(usize, u64)>>,
}

/// A run's terms as written, over one denominator.
pub struct Packed {
    pub monomials: Vec<u64>,
    pub values: Vec<Coeff>,
    pub denominator: Int,
}

impl Evaluator<'_> {
    /// `None` if the run needs the general path.
    pub fn plain_meanings(&mut self, run: &PlainTerms, span: Span) -> Option<Meanings> {
        let is_unit = |(_, denominator): &(usize, Int)| {
            Poly::integer(denominator.clone(), &self.cx).is_constant_unit(&self.cx)
        };
        if run.names.is_empty() || !run.denominators.iter().all(is_unit) {
            return None;
        }
        let start = Span::new(span.start, span.start);
        let (mut meanings, mut places) = (Meanings::default(), HashMap::new());
        for PlainName { text, is_raised } in &run.names {
            let pieces = match self.pieces(text, start).ok()? {
                _ if self.cx.ring.is_generator(text) && !self.is_local_name(text) => {
                    let has_scale = self.cx.ring.extension().is_some_and(|by| !by.scale.is_one());
                    (!(has_scale && *is_raised)).then(Vec::new)?
                }
                Some(pieces) if *is_raised && pieces.last()?.1 > 1 => return None,
                Some(pieces) => {
                    self.check_run(text, Follower::Operand, start).ok().map(|()| pieces)?
                }
                None => vec![(text.to_string(), 1)],
            };
            let mut powers = Vec::with_capacity(pieces.len());
            for (name, exponent) in pieces {
                if !places.contains_key(&name) {
                    places.insert(name.clone(), meanings.vars.len());
                    meanings.vars.push(self.plain_variable(&name, start)?);
                }
                powers.push((places[&name], exponent));
            }
            meanings.powers.push(powers);
        }
        Some(meanings)
    }

    /// A run of plain terms as the grammar alone reads it.
    pub fn reparsed(&self, run: &Expr) -> Eval<Expr> {
        Ok(self.parse(false, |parser| parser.item(run.span, 0))?)
    }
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
