//! A polynomial seen in one variable, the others being part of its coefficients.

use super::gather::Gatherer;
use super::monomial::checked_degree;
use super::recursive::Recursive;
use super::{Body, Context, Poly, Repr, Var};
use crate::fault::Outcome;

/// `(exponent, coefficient)` pairs with no variable named: the paper's anonymous univariate.
/// Exponents strictly descend and no coefficient is zero.
#[derive(Clone, Debug, Default)]
pub struct Univariate(Vec<(u64, Poly)>);

impl Univariate {
    /// `terms` must descend; zeros are dropped.
    pub fn new(mut terms: Vec<(u64, Poly)>) -> Self {
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Univariate(terms)
    }

    pub fn of(poly: &Poly, var: &Var, cx: &Context) -> Outcome<Self> {
        let numerators: Vec<(u64, Poly)> = match poly.body() {
            Body::Constant(_) => vec![(0, poly.numerator())],
            Body::Distributed(flat) if flat.vars()[..] == *std::slice::from_ref(var) => {
                cx.budget.foresee(flat.bytes() + (poly.term_count() * size_of::<Poly>()) as f64)?;
                let degree = |monomial| flat.terms().packing().degree(monomial);
                flat.terms().iter().map(|(m, c)| (degree(m), Poly::constant(c.clone()))).collect()
            }
            Body::Distributed(flat) => {
                let parts = flat.coefficients_in(var, cx)?.into_iter();
                parts
                    .map(|(e, part)| Ok((e, Poly::from_distributed(part, cx)?)))
                    .collect::<Outcome<_>>()?
            }
            Body::Recursive(nested) => nested
                .coefficients_in(var, cx)?
                .into_iter()
                .map(|(e, part)| (e, Poly::from_recursive(part)))
                .collect(),
        };
        Univariate::new(numerators).map(|numerator| numerator.clone().over(poly.denominator(), cx))
    }

    pub fn to_poly(&self, var: &Var, cx: &Context) -> Outcome<Poly> {
        let is_lesser = |c: &Poly| !matches!(c.body(), Body::Recursive(Recursive::Node(node)) if node.var() < var);
        if cx.repr == Repr::Distributed || !self.coefficients().all(is_lesser) {
            return Gatherer::sum(
                self.0.iter().map(|(e, c)| c.mul(&Poly::power_of(var, *e, cx)?, cx)),
                cx,
            );
        }
        let denominator = Poly::common_denominator(self.coefficients());
        let terms = self.0.iter().map(|(exponent, coefficient)| {
            checked_degree(u128::from(*exponent) + u128::from(coefficient.degree()))?;
            Ok((*exponent, coefficient.numerator_for(&denominator, cx)?.nested(cx)?))
        });
        let mut nested = Recursive::node(var, terms.collect::<Outcome<_>>()?, cx);
        if cx.repr == Repr::RecursiveDense {
            nested = nested.with_levels(&nested.vars(false), cx)?;
        }
        Poly::from_recursive(nested).over(&denominator, cx)
    }

    pub fn terms(&self) -> &[(u64, Poly)] {
        &self.0
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Poly> {
        self.0.iter().map(|(_, coefficient)| coefficient)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for zero.
    pub fn degree(&self) -> u64 {
        self.0.first().map_or(0, |&(exponent, _)| exponent)
    }

    pub fn leading(&self) -> Poly {
        self.coefficient(self.degree())
    }

    pub fn coefficient(&self, exponent: u64) -> Poly {
        self.0
            .binary_search_by(|(other, _)| exponent.cmp(other))
            .map_or(Poly::ZERO, |at| self.0[at].1.clone())
    }

    pub fn map(&self, map: impl Fn(&Poly) -> Outcome<Poly>) -> Outcome<Univariate> {
        Ok(Univariate::new(self.0.iter().map(|(e, c)| Ok((*e, map(c)?))).collect::<Outcome<_>>()?))
    }
}
