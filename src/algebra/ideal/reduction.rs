//! Reduces a long polynomial by short ones, on a geobucket.
//!
//! In a ring with fractions the work is fraction-free: where a leading coefficient does not divide, everything so
//! far is scaled up until it does.

use std::cell::Cell;
use std::collections::BTreeMap;

use crate::fault::{Fault, Outcome};
use crate::poly::geobucket::Geobucket;
use crate::poly::kernel::ProductSum;
use crate::poly::monomial::{Packing, quotient};
use crate::poly::{Context, Terms};
use crate::ring::{Coeff, Int};

/// A term is reduced by squaring if this power of a leading monomial divides it, and the steps so far
/// are this many more than the dividend's terms would explain.
const MIN_GAP: u64 = 1 << 8;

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
    /// Over Z, whether a term of the tail that nothing divides is still brought down to a remainder.
    pub rounds: bool,
    /// Products of words that it may still spend.
    pub effort: Cell<u64>,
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
        Reducer {
            packing,
            divisors,
            usable,
            leads,
            keep_quotients,
            rounds: false,
            effort: Cell::new(u64::MAX),
            cx,
        }
    }

    pub fn reduce(&self, dividend: Geobucket) -> Outcome<Reduced> {
        let patience = MIN_GAP + 4 * dividend.terms_held() as u64;
        self.reduce_within(dividend, if self.keep_quotients { u64::MAX } else { patience })
    }

    /// After `patience` steps, it crosses gaps by squaring.
    fn reduce_within(&self, mut dividend: Geobucket, patience: u64) -> Outcome<Reduced> {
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
            let exact = self.first_fit(monomial, value);
            let (cancels, may_round) = (exact.is_some(), self.rounds && !out.remainder.is_empty());
            let fit =
                exact.or_else(|| may_round.then(|| self.least_fit(monomial, value)).flatten());
            let Some((at, mut factor, mut scale)) = fit else {
                dividend.move_leading_to(&mut out.remainder)?;
                continue;
            };
            let mut divisor = &self.divisors[at];
            let is_gap = cancels && steps >= patience && self.is_far_above(monomial, divisor);
            let shortcut = is_gap.then(|| self.by_squaring(monomial)).transpose()?;
            if let Some(shortcut) = &shortcut {
                (factor, scale) = self.fit(value, shortcut).expect("it leads with a unit");
                divisor = shortcut;
            }
            let words = (1 + factor.bits() / 64) * (1 + divisor.terms.term(0).1.bits() / 64);
            self.spend(words * divisor.terms.len() as u64 + self.leads.len() as u64 / 16)?;
            multiplier.clear();
            multiplier.extend(quotient(monomial, divisor.terms.monomial(0)));
            divisor.check_room(&multiplier)?;
            if !scale.is_one() {
                self.spend(words * (dividend.terms_held() + out.remainder.len()) as u64)?;
                dividend.scale(&scale)?;
                out.scale *= scale.integer();
                out.quotients
                    .values_mut()
                    .chain([&mut out.remainder])
                    .try_for_each(|terms| terms.scale(&scale, &cx.budget))?;
            }
            let (term, count) = ((&multiplier[..], &cx.ring.neg(&factor)), divisor.terms.len());
            if cancels {
                dividend.cancel_leading(term, &divisor.terms, count)?;
            } else {
                dividend.add_multiple(term, &divisor.terms, 0..count)?;
                dividend.move_leading_to(&mut out.remainder)?;
            }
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

    fn spend(&self, effort: u64) -> Outcome<()> {
        self.effort
            .get()
            .checked_sub(effort)
            .map(|left| self.effort.set(left))
            .ok_or(Fault::OutOfEffort)
    }

    fn is_far_above(&self, monomial: &[u64], divisor: &Divisor) -> bool {
        let (lead, value) = divisor.terms.term(0);
        let mut is_far = divisor.terms.len() > 1 && (value.is_one() || self.cx.ring.is_field());
        self.packing
            .each_power(lead, |v, e| is_far &= self.packing.exponent(monomial, v) / MIN_GAP >= e);
        is_far && self.packing.degree(lead) > 0
    }

    /// An element of the ideal that leads with `monomial` and has a low tail: from the square of what
    /// half the monomial reduces to.
    fn by_squaring(&self, monomial: &[u64]) -> Outcome<Divisor> {
        let (packing, cx) = (self.packing, self.cx);
        let exponents = packing.exponents(monomial);
        let [half, odd] = [|e| e / 2, |e| e % 2].map(|part: fn(u64) -> u64| {
            packing.pack(&exponents.iter().copied().map(part).collect::<Vec<_>>())
        });
        let root =
            self.reduce_within(Geobucket::of(Terms::single(packing, &half, Coeff::ONE), cx)?, 0)?;
        let rest = &root.remainder;
        if rest.degree() > (packing.capacity() - packing.degree(&odd)) / 2 {
            return Err(Fault::DegreeOverflow);
        }
        self.spend((rest.len() as u64 * (1 + rest.bits() / 64)).saturating_pow(2))?;
        cx.budget.foresee(rest.len() as f64 * rest.bits() as f64)?;
        let minus = rest.times_term((&odd, &cx.ring.neg(&Coeff::ONE)), cx)?;
        let tail = ProductSum::new(packing, [(rest, &minus)]).collect(cx)?;
        let terms = Terms::single(packing, monomial, root.scale.pow(2).into()).merge(tail, cx)?;
        Ok(Divisor::new(terms))
    }

    /// The first divisor that fits a term, with its `fit`.
    #[inline]
    fn first_fit(&self, monomial: &[u64], value: &Coeff) -> Option<(usize, Coeff, Coeff)> {
        let leads = self.usable.iter().zip(self.leads.chunks_exact(self.packing.words()));
        leads.filter(|(_, lead)| self.packing.divides(lead, monomial)).find_map(|(&at, _)| {
            self.fit(value, &self.divisors[at]).map(|(factor, scale)| (at, factor, scale))
        })
    }

    /// Over Z: the divisor of least leading coefficient c whose monomial fits, and the factor, if not zero,
    /// that leaves a coefficient above -c/2 and up to c/2.
    fn least_fit(&self, monomial: &[u64], value: &Coeff) -> Option<(usize, Coeff, Coeff)> {
        let leads = self.usable.iter().map(|&at| (at, self.divisors[at].terms.term(0)));
        let fitting = leads.filter(|(_, (lead, _))| self.packing.divides(lead, monomial));
        let (at, lead) = fitting.map(|(at, (_, c))| (at, c.integer())).min_by_key(|(_, c)| *c)?;
        let factor = (value.integer() + &(lead - &Int::ONE).shifted_down(1)).div_mod(lead).0;
        (!factor.is_zero()).then(|| (at, factor.into(), Coeff::ONE))
    }

    /// `factor` and `scale` such that `scale * value = factor * lc(divisor)`.
    #[inline]
    fn fit(&self, value: &Coeff, divisor: &Divisor) -> Option<(Coeff, Coeff)> {
        match divisor.terms.term(0).1 {
            lead if lead.is_one() => Some((value.clone(), Coeff::ONE)),
            lead if self.cx.ring.has_fractions() => {
                cancelled(value, lead).map(|(factor, scale)| (factor, scale.into()))
            }
            lead => self.cx.ring.solve(value, lead).map(|factor| (factor, Coeff::ONE)),
        }
    }
}

/// The fraction `a / b` in lowest terms, over a positive integer; `None` if `b` is a zero divisor.
pub fn cancelled(a: &Coeff, b: &Coeff) -> Option<(Coeff, Int)> {
    let (multiplier, b) = b.rationalised();
    let a = if multiplier.is_one() { a } else { &(a * &multiplier) };
    let common = if b.is_negative() { -&a.content_with(&b) } else { a.content_with(&b) };
    (!b.is_zero()).then(|| (a.over(&common), b.over(&common)))
}
