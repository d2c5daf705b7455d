//! Fractions, products and polynomials over parameters, as text that reads back.

use std::sync::Arc;

use super::polynomial::Power;
use super::{Notation, Printer};
use crate::algebra::factor::Factorisation;
use crate::algebra::fraction::Fraction;
use crate::algebra::fraction::partial::PartialFractions;
use crate::fault::Outcome;
use crate::poly::{Collector, Context, Poly, Var};
use crate::ring::{Coeff, Extension, Int};

/// Whether it is one term that needs no brackets before `*` or `/`.
fn is_simple(f: &Poly, cx: &Context) -> bool {
    let is_sum = |(c, by): (&Coeff, &Arc<Extension>)| by.as_printed(c.parts()).len() > 1;
    f.term_count() <= 1
        && f.denominator().is_one()
        && !f.as_constant().zip(cx.ring.extension()).is_some_and(is_sum)
}

/// Whether it needs no brackets after `/`: a number, or a power of one variable.
fn is_atom(f: &Poly) -> bool {
    f.as_integer().is_some_and(|n| !n.is_negative())
        || f.term_count() == 1
            && f.denominator().is_one()
            && f.vars().len() == 1
            && f.all_coefficients(|c| c.is_one())
}

impl Printer<'_> {
    /// As in `(x + 1)/(2*y)`. With only parameters below the line, it prints as a polynomial.
    pub fn fraction(&mut self, f: &Fraction) -> Outcome<()> {
        let (top, cx) = (f.top(), self.cx);
        let has_parameters = || f.as_poly().is_none_or(Poly::has_parameters);
        if self.notation == Notation::Stored
            && f.bottom().is_coefficient()
            && has_parameters()
            && !top.is_coefficient()
        {
            return self.collected_by(f, &Collector::over_parameters([top], cx));
        }
        match f.as_poly() {
            Some(poly) => self.poly(poly),
            None => self.signed_quotient(true, f, &[]),
        }
    }

    /// A numerator and a denominator whose coefficients are decimals.
    pub fn decimals(&mut self, [top, bottom]: &[Poly; 2]) -> Outcome<()> {
        self.in_decimals = true;
        let printed = self.in_brackets(!bottom.is_one() && top.term_count() > 1, top);
        let printed = printed
            .and_then(|()| self.denominator(&[(bottom, 1)][..usize::from(!bottom.is_one())]));
        self.in_decimals = false;
        printed
    }

    /// By the powers of `var`, which the denominator lacks.
    pub fn collected_in(&mut self, f: &Fraction, var: &Var) -> Outcome<()> {
        match f.top().degree_in(var) {
            0 => self.fraction(f),
            _ => self.collected_by(f, &Collector::new(vec![var.clone()], self.cx.order)),
        }
    }

    fn collected_by(&mut self, f: &Fraction, collector: &Collector) -> Outcome<()> {
        for (index, (key, c)) in collector.split(f.top(), self.cx)?.iter().enumerate() {
            if self.is_full() {
                break;
            }
            let powers = collector.vars.iter().map(Var::name).zip(collector.packing.exponents(key));
            let powers: Vec<Power> = powers.filter(|power| power.1 > 0).collect();
            self.fraction_times(index == 0, &f.with_top(c, self.cx)?, &powers)?;
        }
        Ok(())
    }

    /// ` + coefficient*monomial`.
    pub fn fraction_times(
        &mut self,
        first: bool,
        coefficient: &Fraction,
        monomial: &[Power],
    ) -> Outcome<()> {
        if let Some(poly) = coefficient.as_poly() {
            return self.summand_times(first, poly, monomial);
        }
        self.signed_quotient(first, coefficient, &[])?;
        self.powers(monomial, true);
        Ok(())
    }

    /// ` + f`, or ` - f` if its top is one negative term, further divided by the powers `below`.
    fn signed_quotient(
        &mut self,
        first: bool,
        f: &Fraction,
        below: &[(&Poly, u64)],
    ) -> Outcome<()> {
        let ([mut top, bottom], cx) = (f.parts(self.cx)?, self.cx);
        if !first {
            let is_negative = top.term_count() == 1
                && top.all_coefficients(|c| c.as_integer().is_some_and(Int::is_negative));
            top = if is_negative { top.neg(cx)? } else { top };
            self.text(if is_negative { " - " } else { " + " });
        }
        self.in_brackets(!is_simple(&top, cx), &top)?;
        let own = (!bottom.is_one()).then_some((&bottom, 1));
        self.denominator(&own.into_iter().chain(below.iter().copied()).collect::<Vec<_>>())
    }

    fn in_brackets(&mut self, needs_them: bool, f: &Poly) -> Outcome<()> {
        self.text(if needs_them { "(" } else { "" });
        self.fraction(&f.clone().into())?;
        self.text(if needs_them { ")" } else { "" });
        Ok(())
    }

    /// `/` and the product of the powers, if there are any.
    fn denominator(&mut self, powers: &[(&Poly, u64)]) -> Outcome<()> {
        self.text(if powers.is_empty() { "" } else { "/" });
        match powers {
            [] => Ok(()),
            [(only, 1)] => self.in_brackets(!is_atom(only), only),
            [_] => self.factors(powers, "*"),
            _ => {
                self.text("(");
                self.factors(powers, "*").map(|()| self.text(")"))
            }
        }
    }

    fn factors(&mut self, powers: &[(&Poly, u64)], joint: &str) -> Outcome<()> {
        for (index, &(factor, exponent)) in powers.iter().enumerate() {
            if self.is_full() {
                break;
            }
            self.text(if index > 0 { joint } else { "" });
            let is_bare = factor.term_count() == 1 && (factor.degree() <= 1 || exponent == 1);
            self.in_brackets(!is_bare, factor)?;
            if exponent > 1 {
                self.text(&format!("^{exponent}"));
            }
        }
        Ok(())
    }

    /// As in `-2*x*(x + 1)^2`, `3/2^2` or `x/(2*(x + 1))`.
    pub fn product(&mut self, Factorisation { unit, powers }: &Factorisation) -> Outcome<()> {
        let side = |sign: i64| -> Vec<(&Poly, u64)> {
            let own = powers.iter().filter(|(_, e)| e.signum() == sign);
            own.map(|(factor, e)| (factor, e.unsigned_abs())).collect()
        };
        let (above, mut below) = (side(1), side(-1));
        let is_fraction = below.iter().any(|(factor, _)| !factor.is_constant());
        let [unit, scale] = match is_fraction {
            true => Fraction::from(unit.clone()).parts(self.cx)?,
            false => [unit.clone(), Poly::one(self.cx)],
        };
        match unit.as_integer() {
            _ if above.is_empty() => {
                self.in_brackets(is_fraction && !is_simple(&unit, self.cx), &unit)?
            }
            Some(value) if value.abs().is_one() => self.text(if value.is_one() { "" } else { "-" }),
            _ => self.summand(true, &unit, ("", 0)).map(|()| self.text("*"))?,
        }
        match above[..] {
            [(only, 1)] if unit.is_one() && below.is_empty() => self.in_brackets(false, only)?,
            _ => self.factors(&above, "*")?,
        }
        if is_fraction {
            below.splice(..0, (!scale.is_one()).then_some((&scale, 1)));
            return self.denominator(&below);
        }
        self.text(if below.is_empty() { "" } else { "/" });
        self.factors(&below, "/")
    }

    pub fn partial_fractions(&mut self, expansion: &PartialFractions) -> Outcome<()> {
        let has_polynomial = !expansion.polynomial.is_zero() || expansion.parts.is_empty();
        if has_polynomial {
            self.fraction(&expansion.polynomial)?;
        }
        for (index, part) in expansion.parts.iter().enumerate() {
            if !self.is_full() {
                let first = index == 0 && !has_polynomial;
                self.signed_quotient(first, &part.top, &[(&part.base, part.exponent)])?;
            }
        }
        Ok(())
    }
}
