//! The prover: a certificate that a goal vanishes where some hypotheses do.

use super::basis::{by_buchberger, groebner, in_grevlex};
use super::frames::laid_out;
use super::lift::within;
use super::normal_form::normal_form;
use super::rankings::shortest;
use super::search::Lifted;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

/// The highest power of a goal that is tried.
pub const MAX_EXPONENT: u64 = 64;
/// Powers up to this are tried before asking whether any power can work.
const QUICK_EXPONENT: u64 = 4;
/// The highest power of a factor that is cancelled.
const MAX_CANCELLED: u64 = 8;
/// Over Z, where coefficients can swell without end, each search has this many products of words: a few seconds.
const EFFORT_OVER_Z: u64 = 1 << 27;

/// What the cofactors may be, over Q.
#[derive(Clone, Copy, PartialEq)]
pub enum Cofactors {
    Any,
    Whole,
    /// Whole, for a multiple of the goal if need be.
    WholeForMultiple,
}

#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub goal: &'a Poly,
    pub hypotheses: &'a [Poly],
    /// Factors that may be cancelled.
    pub nonzero: &'a [Poly],
    pub allows_powers: bool,
    pub cofactors: Cofactors,
}

/// `(multiple * goal * product of nonzero^cancelled)^exponent = dot(cofactors, hypotheses)`.
pub struct Certificate {
    pub multiple: Int,
    pub cancelled: Vec<u64>,
    pub exponent: u64,
    pub cofactors: Vec<Poly>,
}

pub enum Consequence {
    Follows(Certificate),
    /// There is no certificate of the kind allowed. This is the goal's normal form in grevlex.
    Never(Poly),
    /// There is one with fractions, but none was found without.
    NeedsFractions,
    /// There may be one beyond the limits of the search.
    GaveUp,
}

impl Claim<'_> {
    /// Over Z or a field.
    pub fn settle(&self, cx: &Context) -> Outcome<Consequence> {
        cx.ring.require_integers_or_field()?;
        let grevlex = &in_grevlex(cx);
        let lay_out = |polys: &[Poly]| laid_out(polys, cx, grevlex);
        let claim = Claim {
            goal: &lay_out(std::slice::from_ref(self.goal))?[0],
            hypotheses: &lay_out(self.hypotheses)?,
            nonzero: &lay_out(self.nonzero)?,
            ..*self
        };
        Ok(match claim.with_allowed_cofactors(grevlex)? {
            Consequence::Follows(found) => Consequence::Follows(Certificate {
                cofactors: laid_out(&found.cofactors, grevlex, cx)?,
                ..found
            }),
            Consequence::Never(rest) => {
                Consequence::Never(laid_out(&[rest], grevlex, cx)?.remove(0))
            }
            other => other,
        })
    }

    fn with_allowed_cofactors(&self, cx: &Context) -> Outcome<Consequence> {
        let mut found = match self.search(cx)? {
            Consequence::Follows(found) => found,
            other => return Ok(other),
        };
        let denominator = |cofactors: &[Poly]| Poly::common_denominator(cofactors.iter());
        let inputs = || self.hypotheses.iter().chain([self.goal]);
        let mut cx = cx.clone();
        if self.cofactors != Cofactors::Any && inputs().all(|poly| poly.denominator().is_one()) {
            let (z, may_multiply) =
                (cx.in_ring(Ring::Integers), self.cofactors == Cofactors::WholeForMultiple);
            if denominator(&found.cofactors).is_one() {
                cx = z;
            } else if let Some(Lifted::Cofactors(whole)) =
                within(&self.target(&found, &z)?, self.hypotheses, EFFORT_OVER_Z, &z)?
            {
                (found.cofactors, cx) = (whole, z);
            } else if !may_multiply {
                let Consequence::Follows(whole) = self.search(&z)? else {
                    return Ok(Consequence::NeedsFractions);
                };
                (found, cx) = (whole, z);
            }
        }
        found.cofactors =
            shortest(&self.target(&found, &cx)?, self.hypotheses, found.cofactors, &cx)?;
        if self.cofactors != Cofactors::Any {
            found.multiple = denominator(&found.cofactors);
            let scale = Poly::integer(found.multiple.pow(found.exponent), &cx);
            found.cofactors =
                found.cofactors.iter().map(|c| c.mul(&scale, &cx)).collect::<Outcome<_>>()?;
        }
        Ok(Consequence::Follows(found))
    }

    /// What the cofactors must come to.
    pub fn target(&self, certificate: &Certificate, cx: &Context) -> Outcome<Poly> {
        let mut product = self.goal.mul(&Poly::integer(certificate.multiple.clone(), cx), cx)?;
        for (factor, &power) in self.nonzero.iter().zip(&certificate.cancelled) {
            product = product.mul(&factor.pow_u64(power, cx)?, cx)?;
        }
        product.pow_u64(certificate.exponent, cx)
    }

    /// In the ring of `cx`: the goal itself, then its multiples by the factors, and then powers of those.
    fn search(&self, cx: &Context) -> Outcome<Consequence> {
        let effort = if cx.ring.is_field() { u64::MAX } else { EFFORT_OVER_Z };
        let cancelled = vec![0; self.nonzero.len()];
        let mut found =
            Certificate { multiple: Int::ONE, cancelled, exponent: 1, cofactors: Vec::new() };
        let rest = match within(self.goal, self.hypotheses, effort, cx)? {
            Some(Lifted::Cofactors(cofactors)) => {
                return Ok(Consequence::Follows(Certificate { cofactors, ..found }));
            }
            Some(Lifted::NormalForm(rest)) if !self.allows_powers && self.nonzero.is_empty() => {
                return Ok(Consequence::Never(rest));
            }
            Some(Lifted::NormalForm(rest)) => rest,
            None => return Ok(Consequence::GaveUp),
        };
        let basis = match cx.ring.is_field() {
            true => Some(groebner(self.hypotheses, cx)?),
            false => by_buchberger(self.hypotheses, effort, cx)?,
        };
        let Some(basis) = basis else { return Ok(Consequence::GaveUp) };
        let modulo = Modulo { claim: self, rest: &rest, basis: &basis, cx };
        match modulo.find_powers(&mut found)? {
            Powers::Found => {}
            Powers::TooHigh if self.allows_powers => return Ok(Consequence::GaveUp),
            _ => return Ok(Consequence::Never(rest)),
        }
        Ok(match within(&self.target(&found, cx)?, self.hypotheses, effort, cx)? {
            Some(Lifted::Cofactors(cofactors)) => {
                Consequence::Follows(Certificate { cofactors, ..found })
            }
            _ => Consequence::GaveUp,
        })
    }
}

enum Powers {
    Found,
    None,
    TooHigh,
}

/// Arithmetic modulo the hypotheses, where the goal is `rest`.
struct Modulo<'a> {
    claim: &'a Claim<'a>,
    rest: &'a Poly,
    basis: &'a [Poly],
    cx: &'a Context,
}

impl Modulo<'_> {
    /// Sets the least exponents that make the target vanish, if any do.
    fn find_powers(&self, found: &mut Certificate) -> Outcome<Powers> {
        // A factor in other variables than the hypotheses' is no zero divisor modulo them.
        let vars = Poly::vars_of(self.basis);
        let may_help = |factor: &Poly| {
            factor.is_constant() || factor.vars().iter().any(|var| vars.contains(var))
        };
        let once: Vec<u64> =
            self.claim.nonzero.iter().map(|factor| may_help(factor).into()).collect();
        let base = self.times(self.rest.clone(), &once)?;
        let (mut multiple, mut power) = (base.clone(), base.clone());
        for step in 1..=if self.cx.ring.is_field() { MAX_EXPONENT } else { MAX_CANCELLED } {
            if multiple.is_zero() || power.is_zero() {
                let (times, exponent) = if multiple.is_zero() { (step, 1) } else { (1, step) };
                (found.cancelled, found.exponent) =
                    (once.iter().map(|e| e * times).collect(), exponent);
                return self.cancel_less(found).map(|()| Powers::Found);
            }
            if step == QUICK_EXPONENT && self.cx.ring.is_field() && !self.is_in_radical()? {
                return Ok(Powers::None);
            }
            if step < MAX_CANCELLED {
                multiple = self.times(multiple, &once)?;
            }
            if self.claim.allows_powers {
                power = self.product(&power, &base)?;
            }
        }
        Ok(Powers::TooHigh)
    }

    fn cancel_less(&self, found: &mut Certificate) -> Outcome<()> {
        for at in (0..found.cancelled.len()).rev() {
            while found.cancelled[at] > 0 {
                found.cancelled[at] -= 1;
                let base = self.times(self.rest.clone(), &found.cancelled)?;
                if !(1..found.exponent)
                    .try_fold(base.clone(), |power, _| self.product(&power, &base))?
                    .is_zero()
                {
                    found.cancelled[at] += 1;
                    break;
                }
            }
        }
        Ok(())
    }

    fn product(&self, a: &Poly, b: &Poly) -> Outcome<Poly> {
        normal_form(&a.mul(b, self.cx)?, self.basis, self.cx)
    }

    fn times(&self, start: Poly, exponents: &[u64]) -> Outcome<Poly> {
        let factors = self.claim.nonzero.iter().zip(exponents);
        let mut factors =
            factors.flat_map(|(factor, &times)| std::iter::repeat_n(factor, times as usize));
        factors.try_fold(start, |product, factor| self.product(&product, factor))
    }

    /// Rabinowitsch's trick: a power of a product is in the ideal just when inverting its factors gives all.
    fn is_in_radical(&self) -> Outcome<bool> {
        let (cx, mut generators) = (self.cx, self.basis.to_vec());
        for (number, factor) in self.claim.nonzero.iter().chain([self.rest]).enumerate() {
            let t = Poly::power_of(&Var::fresh(number), 1, cx)?;
            generators.push(Poly::one(cx).sub(&t.mul(factor, cx)?, cx)?);
        }
        Ok(groebner(&generators, cx)?.iter().any(Poly::is_constant))
    }
}
