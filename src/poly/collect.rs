//! A polynomial seen in some of its variables, the others being part of its coefficients.

use rustc_hash::FxHashMap;

use super::gather::Gatherer;
use super::monomial::{MAX_DEGREE, Packing};
use super::{Arrange, Context, Order, Poly, Terms, Var};
use crate::fault::Outcome;

/// Packed monomials, greatest first, each with a coefficient that is not zero.
pub type Collected = Vec<(Vec<u64>, Poly)>;

/// The variables to collect by, greatest first, and the order of their monomials.
pub struct Collector {
    pub vars: Vec<Var>,
    pub packing: Packing,
}

impl Collector {
    pub fn new(vars: Vec<Var>, order: Order) -> Collector {
        Collector { packing: Packing::new(order, vars.len(), MAX_DEGREE), vars }
    }

    /// By every variable of `polys` that is no parameter.
    pub fn over_parameters<'a>(polys: impl IntoIterator<Item = &'a Poly>, cx: &Context) -> Self {
        Collector::new(Poly::true_vars_of(polys), cx.order)
    }

    pub fn split(&self, f: &Poly, cx: &Context) -> Outcome<Collected> {
        let flat = f.flat(cx)?;
        let (frame, mut groups) = (flat.frame(), FxHashMap::<Vec<u64>, Terms>::default());
        let places: Vec<_> = self.vars.iter().map(|v| frame.vars.binary_search(v).ok()).collect();
        for (monomial, value) in flat.terms().iter() {
            cx.budget.poll()?;
            let (mut key, mut rest) = (self.packing.one(), monomial.to_vec());
            for (own, place) in places.iter().enumerate() {
                let Some(place) = *place else { continue };
                let exponent = frame.packing.exponent(monomial, place);
                self.packing.raise(&mut key, own, exponent);
                frame.packing.lower(&mut rest, place, exponent);
            }
            // The terms of a group are all divided by the same monomial, so they stay in order.
            let group = groups.entry(key).or_insert_with(|| Terms::new(frame.packing));
            group.push(rest.into_iter(), value.clone());
        }
        let coefficient = |(key, terms)| {
            Ok((key, Poly::from_distributed(frame.holding(terms), cx)?.over(f.denominator(), cx)?))
        };
        let mut collected = groups.into_iter().map(coefficient).collect::<Outcome<Collected>>()?;
        collected.arrange_by(|a, b| self.packing.compare(&b.0, &a.0));
        Ok(collected)
    }

    pub fn monomial(&self, packed: &[u64], cx: &Context) -> Outcome<Poly> {
        let mut powers = self.vars.iter().zip(self.packing.exponents(packed));
        powers.try_fold(Poly::one(cx), |all, (var, e)| all.mul(&Poly::power_of(var, e, cx)?, cx))
    }

    pub fn join(&self, terms: &[(Vec<u64>, Poly)], cx: &Context) -> Outcome<Poly> {
        Gatherer::sum(terms.iter().map(|(key, c)| c.mul(&self.monomial(key, cx)?, cx)), cx)
    }

    /// The leading coefficient, where parameters are part of the coefficients.
    pub fn leading(f: &Poly, cx: &Context) -> Outcome<Poly> {
        match f.has_parameters() {
            true => Ok(Collector::over_parameters([f], cx).split(f, cx)?.swap_remove(0).1),
            false => f.leading_coefficient(cx),
        }
    }
}
