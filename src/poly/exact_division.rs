//! Exact division: `f / g` when `g` divides `f`.
//!
//! Small problems are long division on a geobucket. Large ones are halved: the top half of the
//! dividend gives the top of the quotient, whose product with the divisor, in the band of the
//! bottom half only, comes from the product kernels.

use super::distributed::Frame;
use super::geobucket::Geobucket;
use super::kernel::{Band, ProductSum};
use super::monomial::{MAX_DEGREE, quotient};
use super::terms::pace;
use super::{Context, MulMethod, Poly, Terms};
use crate::fault::{Fault, Outcome};
use crate::ring::{Coeff, Int, Ring};

/// Dividends with no more terms than this are not halved.
const LONG_DIVISION_TERMS: usize = 48;
/// Nor are any, for a divisor this short.
const SHORT_DIVISOR_TERMS: usize = 8;

impl Poly {
    pub fn is_constant_unit(&self, cx: &Context) -> bool {
        self.as_constant().is_some_and(|value| match cx.ring.has_fractions() {
            _ if cx.ring.is_field() => !value.is_zero(),
            true => !value.rationalised().1.is_zero(),
            false => cx.ring.inverse(value).is_some(),
        })
    }

    /// Refuses zero, and a polynomial that some constant annihilates; by McCoy's theorem
    /// there is no other kind of zero divisor.
    pub fn require_regular(&self, what: &'static str, cx: &Context) -> Outcome<()> {
        if self.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        let Some(witness) = self.annihilator(cx) else { return Ok(()) };
        Err(Fault::ZeroDivisor { what, ring: cx.ring.to_string(), witness })
    }

    /// As text, a constant other than 0 whose product with this is 0.
    fn annihilator(&self, cx: &Context) -> Option<String> {
        let Some(extension) = cx.ring.extension() else {
            let n = cx.ring.modulus()?;
            let common = self.content_with(n.clone());
            return (!common.is_one()).then(|| n.over(&common).to_string());
        };
        let mut witness = Coeff::ONE;
        let annihilates = |value: &Coeff| {
            let (multiplier, integer) = cx.ring.mul(value, &witness).rationalised();
            witness = cx.ring.mul(&witness, &multiplier);
            integer.is_zero() && !witness.is_zero()
        };
        (!cx.ring.is_domain() && self.all_coefficients(annihilates)).then(|| {
            let top = &witness.parts()[witness.parts().len() - 1];
            let monic = cx.ring.solve(&witness, &top.clone().into()).unwrap_or(witness.clone());
            extension.text(monic.parts())
        })
    }

    /// The quotient, or `None` if there is none in the ring.
    pub fn exact_div(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
        if cx.ring.is_trivial() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        divisor.require_regular("the divisor", cx)?;
        if cx.ring.extension().is_some() {
            return self.divide_in_extension(divisor, cx);
        }
        if !cx.ring.has_fractions() {
            return self.divide_numerators(divisor, cx);
        }
        if let Some(value) = divisor.as_constant().map(Coeff::integer) {
            let top = if value.is_negative() {
                -divisor.denominator()
            } else {
                divisor.denominator().clone()
            };
            return self.times_fraction(&top, &value.abs(), cx).map(Some);
        }
        // By Gauss's lemma, a primitive divisor leaves a quotient with integer coefficients.
        let content = divisor.content_with(Int::ZERO);
        let Some(whole) =
            self.numerator().divide_numerators(&divisor.numerator_over(&content, cx)?, cx)?
        else {
            return Ok(None);
        };
        let scaled = whole.numerator_times(&divisor.denominator().clone().into(), cx)?;
        scaled.over(&(&content * self.denominator()), cx).map(Some)
    }

    /// The quotient of a division that theory says is exact.
    pub fn known_quotient(&self, divisor: &Poly, cx: &Context) -> Outcome<Poly> {
        self.exact_div(divisor, cx)?.ok_or(Fault::Internal("a division that must be exact was not"))
    }

    /// Makes the divisor's leading coefficient an integer first, so that each step divides by that.
    fn divide_in_extension(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
        let lead = divisor.flat(cx)?.terms().term(0).1.clone();
        Poly::constant(lead.clone()).require_regular("the divisor's leading coefficient", cx)?;
        if cx.ring.modulus().is_some() {
            return self.divide_numerators(divisor, cx);
        }
        let (multiplier, integer) = lead.rationalised();
        let (f, g) =
            (self.numerator_times(&multiplier, cx)?, divisor.numerator_times(&multiplier, cx)?);
        if !cx.ring.has_fractions() {
            return f.divide_numerators(&g, cx);
        }
        let quotient = match cx.ring.extension().filter(|_| !g.is_constant()) {
            None => Some(f.over(&integer, cx)?),
            Some(_) if !cx.ring.is_domain() => f.divide_by_terms(&g, cx)?,
            // By Gauss's lemma for ideals, the leading coefficient times the quotient is integral.
            // The derivative of the minimal polynomial takes every algebraic integer into Z[a].
            Some(extension) => {
                let slope = extension.minimal.iter().zip(0u64..).skip(1);
                let slope = cx.ring.element(slope.map(|(part, k)| part * &k.into()).collect());
                let scale = &lead * &slope;
                let whole = f.numerator_times(&scale, cx)?.divide_numerators(&g, cx)?;
                let (inverse, norm) = scale.rationalised();
                whole
                    .map(|whole| whole.numerator_times(&inverse, cx)?.over(&norm, cx))
                    .transpose()?
            }
        };
        let scale =
            Poly::integer(divisor.denominator().clone(), cx).over(self.denominator(), cx)?;
        quotient.map(|quotient| quotient.mul(&scale, cx)).transpose()
    }

    /// With fractions and nilpotents, nothing bounds the quotient's denominator. `divisor` leads with
    /// an integer.
    fn divide_by_terms(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
        let lead = divisor.leading_coefficient(cx)?.constant_numerator();
        let monomial = divisor.leading_term(cx)?.over(&lead, cx)?;
        let (mut quotient, mut rest) = (Poly::ZERO, self.clone());
        while !rest.is_zero() {
            cx.budget.poll()?;
            let top = rest.leading_term(cx)?;
            let Some(term) = top.numerator().divide_numerators(&monomial, cx)? else {
                return Ok(None);
            };
            let term = term.over(&(&lead * top.denominator()), cx)?;
            (quotient, rest) = (quotient.add(&term, cx)?, rest.sub(&term.mul(divisor, cx)?, cx)?);
        }
        Ok(Some(quotient))
    }

    fn divide_numerators(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        if let Some(value) = divisor.as_constant() {
            if let Some(inverse) = cx.ring.inverse(value) {
                return self.numerator_times(&inverse, cx).map(Some);
            }
            let quotient = self.map_numerator(&|c| c.exact_div(value).unwrap_or_default(), cx)?;
            return Ok((quotient.term_count() == self.term_count()).then_some(quotient));
        }
        if let Some([quotient, remainder]) = self.divide_densely(divisor, cx)? {
            return Ok(remainder.is_zero().then_some(quotient));
        }
        if let Some(settled) = self.divide_as_integers(divisor, cx)? {
            return Ok(settled);
        }
        let (f, g) = (self.flat(cx)?, divisor.flat(cx)?);
        let lead = g.terms().term(0).1;
        let inverse = cx.ring.inverse(lead);
        if let (Some(n), None) = (cx.ring.modulus(), &inverse) {
            return self.divide_by_lifting(divisor, lead.integer(), n, cx);
        }
        let frame = Frame::covering([f.vars(), g.vars()], f.degree().max(g.degree()), cx)?;
        // With zero divisors, under lex, the quotient's degree can exceed the dividend's.
        let (frame, max_degree) = match (cx.ring.is_domain(), f.degree().checked_sub(g.degree())) {
            (true, None) => return Ok(None),
            (true, Some(difference)) => (frame, difference),
            (false, _) => (Frame::new(frame.vars, MAX_DEGREE, cx)?, MAX_DEGREE - g.degree()),
        };
        let (f, g) = (f.copy_in_frame(&frame, cx)?, g.in_frame(&frame, cx)?);
        if cx.ring.is_domain() && plainly_indivisible(&f, &g, cx) {
            return Ok(None);
        }
        let division = Division { divisor: &g, inverse, max_degree, cx };
        division
            .halve(f, None)?
            .map(|terms| Poly::from_distributed(frame.holding(terms), cx))
            .transpose()
    }

    /// Modulo `n`, when the divisor's leading coefficient is not a unit: finds the quotient
    /// modulo one factor of `n` after another, each small enough that the coefficient there is
    /// a unit or vanishes.
    fn divide_by_lifting(
        &self,
        divisor: &Poly,
        lead: &Int,
        n: &Int,
        cx: &Context,
    ) -> Outcome<Option<Poly>> {
        let (mut quotient, mut done) = (Poly::ZERO, Int::ONE);
        while done != *n {
            let (left, shared) = (n.over(&done), n.over(&done).gcd(lead));
            let factor = if shared.is_one() { left } else { shared };
            let smaller = cx.in_ring(Ring::residues(factor.clone()));
            let image =
                |p: &Poly| p.map_numerator(&|value| smaller.ring.reduce(value.clone()), &smaller);
            let error = self.sub(&quotient.mul(divisor, cx)?, cx)?.numerator_over(&done, cx)?;
            let Some(digit) = image(&error)?.exact_div(&image(divisor)?, &smaller)? else {
                return Ok(None);
            };
            quotient = quotient.add(&digit.numerator_times(&done.clone().into(), cx)?, cx)?;
            done *= &factor;
        }
        Ok(Some(quotient))
    }
}

/// Quick proofs, in a domain, that spare a long division its billion steps: the trailing
/// monomials must divide, and so must the values where every variable is 1.
fn plainly_indivisible(f: &Terms, g: &Terms, cx: &Context) -> bool {
    let at_one =
        |terms: &Terms| terms.coefficients().iter().fold(Coeff::ZERO, |sum, c| cx.ring.add(sum, c));
    let (f_value, g_value) = (at_one(f), at_one(g));
    let values_divide = f_value.is_zero()
        || !g_value.is_zero()
            && (cx.ring.modulus().is_some() || f_value.exact_div(&g_value).is_some());
    !values_divide
        || f.last().zip(g.last()).is_some_and(|(f, g_last)| !g.packing().divides(g_last.0, f.0))
}

struct Division<'a> {
    divisor: &'a Terms,
    /// Of the divisor's leading coefficient, if that is a unit.
    inverse: Option<Coeff>,
    /// No term of a true quotient has a greater total degree.
    max_degree: u64,
    cx: &'a Context,
}

impl Division<'_> {
    /// The quotient terms that cancel `dividend`, leaving aside everything below `floor`.
    fn halve(&self, mut dividend: Terms, floor: Option<&[u64]>) -> Outcome<Option<Terms>> {
        let (cx, packing) = (self.cx, *self.divisor.packing());
        let may_halve =
            self.divisor.len() > SHORT_DIVISOR_TERMS && cx.methods.mul == MulMethod::Auto;
        let mut quotient = Terms::new(packing);
        while may_halve && dividend.len() > LONG_DIVISION_TERMS {
            let bottom = dividend.split_off(dividend.len() / 2);
            let middle = dividend.monomial(dividend.len() - 1).to_vec();
            let Some(mut top) = self.halve(dividend, Some(&middle))? else { return Ok(None) };
            let negated = top.map_coefficients(&cx.budget, |value| cx.ring.neg(value))?;
            let reach = top.iter().next().map_or(0, |(greatest, _)| self.reach(greatest, floor));
            let part = (reach < self.divisor.len()).then(|| self.divisor.slice(0..reach));
            let mut product =
                ProductSum::new(packing, [(&negated, part.as_ref().unwrap_or(self.divisor))]);
            product.band = Band { ceiling: Some(&middle), floor };
            dividend = bottom.merge(product.collect(cx)?, cx)?;
            quotient.append(&mut top, &cx.budget)?;
        }
        let Some(mut rest) = self.long_division(dividend, floor)? else { return Ok(None) };
        quotient.append(&mut rest, &cx.budget)?;
        Ok(Some(quotient))
    }

    /// How many terms of the divisor stay at or above `floor` when multiplied by `monomial`.
    fn reach(&self, monomial: &[u64], floor: Option<&[u64]>) -> usize {
        let packing = self.divisor.packing();
        self.divisor.partition_point(|term| {
            floor.is_none_or(|floor| packing.compare_product(term, monomial, floor).is_ge())
        })
    }

    fn long_division(&self, dividend: Terms, floor: Option<&[u64]>) -> Outcome<Option<Terms>> {
        let (cx, packing) = (self.cx, *self.divisor.packing());
        let (lead_monomial, lead) = self.divisor.term(0);
        let (mut result, mut remainder, mut monomial) =
            (Terms::new(packing), Geobucket::new(packing, cx), Vec::new());
        remainder.add(dividend)?;
        while let Some((top_monomial, top)) = remainder.leading() {
            let value = self
                .inverse
                .as_ref()
                .map_or_else(|| top.exact_div(lead), |inverse| Some(cx.ring.mul(top, inverse)));
            let Some(value) = value.filter(|_| packing.divides(lead_monomial, top_monomial)) else {
                return Ok(None);
            };
            monomial.clear();
            monomial.extend(quotient(top_monomial, lead_monomial));
            if packing.degree(&monomial) > self.max_degree {
                return Ok(None);
            }
            pace(result.len(), &value, &cx.budget)?;
            let reach = self.reach(&monomial, floor);
            remainder.cancel_leading((&monomial, &cx.ring.neg(&value)), self.divisor, reach)?;
            result.reserve(1, &cx.budget)?;
            result.push(monomial.iter().copied(), value);
        }
        Ok(Some(result))
    }
}
