//! Reduces a long polynomial by short ones, on a geobucket.
//!
//! In a ring with fractions the work is fraction-free: where a leading coefficient does not divide, everything so
//! far is scaled up until it does.

use std::collections::BTreeMap;

use crate::fault::{Fault, Outcome};
use crate::poly::geobucket::Geobucket;
use crate::poly::monomial::{Packing, quotient};
use crate::poly::{Context, Terms};
use crate::ring::{Coeff, Int};

pub struct Divisor {
    pub terms: Terms,
    pub degree: u64,
    /// The degree it would have if the computation were homogenised.
    pub sugar: u64,
}

impl Divisor {
    pub fn new(terms: Terms) -> Divisor {
        Divisor { degree: terms.degree(), sugar: terms.degree(), terms }
    }

    /// Refuses a multiplier whose product with this would not fit the packing.
    pub fn check_room(&self, multiplier: &[u64]) -> Outcome<()> {
        let packing = self.terms.packing();
        (packing.degree(multiplier) + self.degree <= packing.capacity())
            .then_some(())
            .ok_or(Fault::DegreeOverflow)
    }
}

/// `scale * dividend = sum of quotient * divisor + remainder`.
pub struct Reduced {
    pub remainder: Terms,
    pub scale: Int,
    /// By divisor; empty unless they were asked for.
    pub quotients: BTreeMap<usize, Terms>,
    /// The greatest sugar of a multiple that was subtracted.
    pub sugar: u64,
    /// Terms of those multiples, as a measure of work.
    pub cost: u64,
}

pub struct Reducer<'a> {
    packing: Packing,
    divisors: &'a [Divisor],
    /// Which divisors to use, in order of preference, and their leading monomials side by side.
    usable: &'a [usize],
    leads: Vec<u64>,
    keep_quotients: bool,
    cx: &'a Context,
}

impl<'a> Reducer<'a> {
    pub fn new(
        packing: Packing,
        divisors: &'a [Divisor],
        usable: &'a [usize],
        keep_quotients: bool,
        cx: &'a Context,
    ) -> Self {
        let leads = usable.iter().flat_map(|&at| divisors[at].terms.monomial(0)).copied().collect();
        Reducer { packing, divisors, usable, leads, keep_quotients, cx }
    }

    pub fn reduce(&self, mut dividend: Geobucket) -> Outcome<Reduced> {
        let (cx, packing) = (self.cx, self.packing);
        let mut out = Reduced {
            remainder: Terms::new(packing),
            scale: Int::ONE,
            quotients: BTreeMap::new(),
            sugar: 0,
            cost: 0,
        };
        let (mut multiplier, mut steps) = (Vec::new(), 0u64);
        while let Some((monomial, value)) = dividend.leading() {
            let Some((at, factor, scale)) = self.first_fit(monomial, value) else {
                dividend.move_leading_to(&mut out.remainder)?;
                continue;
            };
            let divisor = &self.divisors[at];
            multiplier.clear();
            multiplier.extend(quotient(monomial, divisor.terms.monomial(0)));
            divisor.check_room(&multiplier)?;
            if !scale.is_one() {
                dividend.scale(&scale)?;
                out.scale *= scale.integer();
                out.quotients
                    .values_mut()
                    .chain([&mut out.remainder])
                    .try_for_each(|terms| terms.scale(&scale, &cx.budget))?;
            }
            dividend.cancel_leading(
                (&multiplier, &cx.ring.neg(&factor)),
                &divisor.terms,
                divisor.terms.len(),
            )?;
            out.sugar = out.sugar.max(divisor.sugar.saturating_add(packing.degree(&multiplier)));
            out.cost += divisor.terms.len() as u64;
            if self.keep_quotients {
                let terms = out.quotients.entry(at).or_insert_with(|| Terms::new(packing));
                terms.reserve(1, &cx.budget)?;
                terms.push(multiplier.iter().copied(), factor);
            }
            steps += 1;
            if steps % 16 == 0 {
                cx.budget.poll()?;
            }
        }
        Ok(out)
    }

    /// The first divisor that fits a term, with `factor` and `scale` such that
    /// `scale * value = factor * lc(divisor)`.
    #[inline]
    fn first_fit(&self, monomial: &[u64], value: &Coeff) -> Option<(usize, Coeff, Coeff)> {
        let leads = self.usable.iter().zip(self.leads.chunks_exact(self.packing.words()));
        leads.filter(|(_, lead)| self.packing.divides(lead, monomial)).find_map(|(&at, _)| {
            let lead = self.divisors[at].terms.term(0).1;
            if lead.is_one() {
                return Some((at, value.clone(), Coeff::ONE));
            }
            if !self.cx.ring.has_fractions() {
                return self.cx.ring.solve(value, lead).map(|factor| (at, factor, Coeff::ONE));
            }
            cancelled(value, lead).map(|(factor, scale)| (at, factor, scale.into()))
        })
    }
}

/// The fraction `a / b` in lowest terms, over a positive integer; `None` if `b` is a zero divisor.
pub fn cancelled(a: &Coeff, b: &Coeff) -> Option<(Coeff, Int)> {
    let (multiplier, b) = b.rationalised();
    let a = if multiplier.is_one() { a } else { &(a * &multiplier) };
    let common = if b.is_negative() { -&a.content_with(&b) } else { a.content_with(&b) };
    (!b.is_zero()).then(|| (a.over(&common), b.over(&common)))
}
