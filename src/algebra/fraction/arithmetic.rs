//! Sums and products in lowest terms, by Henrici's rules (Knuth, "The Art of Computer Programming",
//! section 4.5.1): gcds are taken of the operands' parts, and never of the larger result.

use crate::algebra::balanced::Tree;
use crate::algebra::calculus::derivative;
use crate::algebra::gcd::{gcd, numeric_content};
use crate::fault::Outcome;
use crate::poly::{Collector, Context, Poly, Var};
use crate::ring::Int;

const MAX_TRIAL_DEGREE: u64 = 256;

/// Two coprime polynomials. The bottom is 1, unless it has variables and the ring is a field.
#[derive(Clone, Debug)]
pub struct Fraction {
    top: Poly,
    bottom: Poly,
}

impl From<Poly> for Fraction {
    fn from(top: Poly) -> Fraction {
        Fraction { top, bottom: Poly::constant(Int::ONE.into()) }
    }
}

/// The constant to divide `f` by: over Q, to coprime integers that lead with a positive one, and
/// over any other field, to a leading 1.
pub fn normalising_unit(f: &Poly, cx: &Context) -> Outcome<Poly> {
    let lead = Collector::leading(f, cx)?.leading_coefficient(cx)?;
    match cx.ring.is_ordered() {
        true if lead.constant_numerator().is_negative() => numeric_content(f, cx)?.neg(cx),
        true => numeric_content(f, cx),
        false => Ok(lead),
    }
}

/// `f/g`, if that is exact and the degree is modest. Trying costs far less than a gcd.
fn quick_quotient(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
    if f.degree() <= MAX_TRIAL_DEGREE { f.exact_div(g, cx) } else { Ok(None) }
}

/// The gcd, and then `f` and `g` divided by it. `g` is not zero.
fn cancelled(f: &Poly, g: &Poly, cx: &Context) -> Outcome<[Poly; 3]> {
    if f.is_constant() && !f.is_zero() || g.is_constant() {
        return Ok([Poly::one(cx), f.clone(), g.clone()]);
    }
    if let Some(quotient) = quick_quotient(f, g, cx)? {
        return Ok([g.clone(), quotient, Poly::one(cx)]);
    }
    if let Some(quotient) = quick_quotient(g, f, cx)? {
        return Ok([f.clone(), Poly::one(cx), quotient]);
    }
    let common = gcd(f, g, cx)?;
    Ok([common.clone(), f.known_quotient(&common, cx)?, g.known_quotient(&common, cx)?])
}

impl Fraction {
    /// Over a field, or with a `bottom` of 1.
    pub fn new(top: &Poly, bottom: &Poly, cx: &Context) -> Outcome<Fraction> {
        if bottom.is_one() {
            return Ok(top.clone().into());
        }
        bottom.require_regular("the divisor", cx)?;
        let [_, top, bottom] = cancelled(top, bottom, cx)?;
        Fraction::of_coprime(top, bottom, cx)
    }

    fn of_coprime(top: Poly, bottom: Poly, cx: &Context) -> Outcome<Fraction> {
        if bottom.is_one() || top.is_zero() {
            return Ok(top.into());
        }
        let unit = normalising_unit(&bottom, cx)?;
        Ok(Fraction {
            top: top.known_quotient(&unit, cx)?,
            bottom: bottom.known_quotient(&unit, cx)?,
        })
    }

    pub fn top(&self) -> &Poly {
        &self.top
    }

    pub fn bottom(&self) -> &Poly {
        &self.bottom
    }

    pub fn as_poly(&self) -> Option<&Poly> {
        self.bottom.is_one().then_some(&self.top)
    }

    /// `None` unless each is a constant.
    pub fn constants(all: &[Fraction]) -> Option<Vec<Poly>> {
        all.iter().map(|f| f.as_poly().filter(|f| f.is_constant()).cloned()).collect()
    }

    pub fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    /// The numerator and denominator as they print, which a change of order can rescale.
    pub fn parts(&self, cx: &Context) -> Outcome<[Poly; 2]> {
        let Fraction { top, bottom } =
            Fraction::of_coprime(self.top.clone(), self.bottom.clone(), cx)?;
        if !cx.ring.is_ordered() && !bottom.is_one() {
            return Ok([top, bottom]);
        }
        Ok([top.numerator(), bottom.mul(&Poly::integer(top.denominator().clone(), cx), cx)?])
    }

    /// `map` may change how each part is stored, but not what it is.
    pub fn laid_out(&self, map: impl Fn(&Poly) -> Outcome<Poly>) -> Outcome<Fraction> {
        Ok(Fraction { top: map(&self.top)?, bottom: map(&self.bottom)? })
    }

    /// `top` over its own denominator, in lowest terms.
    pub fn with_top(&self, top: &Poly, cx: &Context) -> Outcome<Fraction> {
        Fraction::new(top, &self.bottom, cx)
    }

    pub fn equals(&self, other: &Fraction, cx: &Context) -> Outcome<bool> {
        let ([a, b], [c, d]) = (self.parts(cx)?, other.parts(cx)?);
        Ok(a.equals(&c, cx)? && b.equals(&d, cx)?)
    }

    pub fn neg(&self, cx: &Context) -> Outcome<Fraction> {
        Ok(Fraction { top: self.top.neg(cx)?, bottom: self.bottom.clone() })
    }

    pub fn add(&self, other: &Fraction, cx: &Context) -> Outcome<Fraction> {
        if let Some((a, b)) = self.as_poly().zip(other.as_poly()) {
            return a.add(b, cx).map(Fraction::from);
        }
        let [common, left, right] = cancelled(&self.bottom, &other.bottom, cx)?;
        let top = Poly::sum_of_products(&[(&self.top, &right), (&other.top, &left)], cx)?;
        // Only a factor of both denominators can cancel.
        let [_, top, common] = cancelled(&top, &common, cx)?;
        Fraction::of_coprime(top, left.mul(&common, cx)?.mul(&right, cx)?, cx)
    }

    pub fn sub(&self, other: &Fraction, cx: &Context) -> Outcome<Fraction> {
        self.add(&other.neg(cx)?, cx)
    }

    pub fn mul(&self, other: &Fraction, cx: &Context) -> Outcome<Fraction> {
        if let Some((a, b)) = self.as_poly().zip(other.as_poly()) {
            return a.mul(b, cx).map(Fraction::from);
        }
        let [_, a, d] = cancelled(&self.top, &other.bottom, cx)?;
        let [_, c, b] = cancelled(&other.top, &self.bottom, cx)?;
        Fraction::of_coprime(a.mul(&c, cx)?, b.mul(&d, cx)?, cx)
    }

    /// Over a field.
    pub fn inverse(&self, cx: &Context) -> Outcome<Fraction> {
        self.top.require_regular("the divisor", cx)?;
        Fraction::of_coprime(self.bottom.clone(), self.top.clone(), cx)
    }

    /// Over a field, or where the quotient is known to be a polynomial.
    pub fn div(&self, other: &Fraction, cx: &Context) -> Outcome<Fraction> {
        match self.checked_div(other, cx)? {
            Some(quotient) => Ok(quotient),
            None => self.top.known_quotient(&other.top, cx).map(Fraction::from),
        }
    }

    /// `None` if the ring is no field, and the division is not exact.
    pub fn checked_div(&self, other: &Fraction, cx: &Context) -> Outcome<Option<Fraction>> {
        if let Some((a, b)) = self.as_poly().zip(other.as_poly())
            && let Some(quotient) = a.exact_div(b, cx)?
        {
            return Ok(Some(quotient.into()));
        }
        cx.ring.is_field().then(|| self.mul(&other.inverse(cx)?, cx)).transpose()
    }

    /// The exponent may be negative only over a field.
    pub fn pow(&self, exponent: &Int, cx: &Context) -> Outcome<Fraction> {
        let base = if exponent.is_negative() { &self.inverse(cx)? } else { self };
        let raised = |part: &Poly| part.pow(&exponent.abs(), cx);
        match base.as_poly() {
            Some(poly) => raised(poly).map(Fraction::from),
            None => Fraction::of_coprime(raised(&base.top)?, raised(&base.bottom)?, cx),
        }
    }

    pub fn derivative(&self, var: &Var, mut times: u64, cx: &Context) -> Outcome<Fraction> {
        let mut f = self.clone();
        while times > 0 && f.bottom.degree_in(var) > 0 {
            cx.budget.poll()?;
            let [_, slope, bottom] = cancelled(&derivative(&f.bottom, var, 1, cx)?, &f.bottom, cx)?;
            let pairs = [(&derivative(&f.top, var, 1, cx)?, &bottom), (&f.top, &slope.neg(cx)?)];
            f = Fraction::new(
                &Poly::sum_of_products(&pairs, cx)?,
                &f.bottom.mul(&bottom, cx)?,
                cx,
            )?;
            times -= 1;
        }
        if times == 0 { Ok(f) } else { f.with_top(&derivative(&f.top, var, times, cx)?, cx) }
    }
}

/// The numerators of `fractions` over their least common denominator, and that denominator.
pub fn cleared(fractions: &[Fraction], cx: &Context) -> Outcome<(Vec<Poly>, Poly)> {
    let mut common = Poly::one(cx);
    for fraction in fractions.iter().filter(|fraction| !fraction.bottom.is_one()) {
        common = common.mul(&cancelled(&common, &fraction.bottom, cx)?[2], cx)?;
    }
    let top = |f: &Fraction| match common.is_one() {
        true => Ok(f.top.clone()),
        false => f.top.mul(&common.known_quotient(&f.bottom, cx)?, cx),
    };
    Ok((fractions.iter().map(top).collect::<Outcome<_>>()?, common))
}

/// A running sum whose operands stay of like size, so that the whole is seldom touched.
#[derive(Default)]
pub struct FractionSum {
    /// Has an item for each summand that brought a new denominator.
    sums: Tree<Fraction>,
}

impl FractionSum {
    pub fn of(all: impl IntoIterator<Item = Outcome<Fraction>>, cx: &Context) -> Outcome<Fraction> {
        let mut sum = FractionSum::default();
        all.into_iter().try_for_each(|summand| sum.add(summand?, cx))?;
        sum.finish(cx)
    }

    pub fn is_empty(&self) -> bool {
        self.sums.is_empty()
    }

    pub fn add(&mut self, summand: Fraction, cx: &Context) -> Outcome<()> {
        cx.budget.poll()?;
        // Where denominators share their factors, most summands bring nothing new.
        if let Some(longest) = self.sums.longest()
            && quick_quotient(&longest.bottom, &summand.bottom, cx)?.is_some()
        {
            *longest = longest.add(&summand, cx)?;
            return Ok(());
        }
        self.sums.push(summand, |a, b| a.add(b, cx))
    }

    pub fn finish(self, cx: &Context) -> Outcome<Fraction> {
        self.sums.finish(Poly::ZERO.into(), |a, b| a.add(b, cx))
    }
}
