//! Division with remainder in one chosen variable: pseudo-division and the ordinary kind.

use super::block;
use super::long::{Divided, LongDivision, Observer, Stuck};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::Int;

/// A gap of more than this many times the divisor's degree is crossed by repeated squaring.
const SQUARING_GAP: u64 = 32;
/// From a divisor of this degree, trying an exact quotient first costs little beside the rest.
const MIN_LIKELY_EXACT: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The multiplier is `lc(g)^e` with `e = deg f - deg g + 1`, even when a step is skipped,
    /// since the subresultant sequence's exact divisions rely on the full power.
    Pseudo,
    /// `e` is the number of steps made.
    Sparse,
    /// No multiplier: each step divides by `lc(g)`, if it can.
    Ordinary,
}

/// `lc(g)^power * f = quotient * g + remainder`, with `deg remainder < deg g`.
pub struct Division {
    pub quotient: Poly,
    pub remainder: Poly,
    pub power: u64,
}

/// The problem of dividing `f` by `g` as polynomials in `var`.
pub struct Problem<'a> {
    pub f: &'a Poly,
    pub g: &'a Poly,
    pub var: &'a Var,
    pub kind: Kind,
    pub cx: &'a Context,
}

impl Problem<'_> {
    /// The remainder alone. The quotient is never built.
    pub fn remainder(&self) -> Outcome<Result<Poly, Stuck>> {
        Ok(self.divide(false)?.map(|division| division.remainder))
    }

    /// Where nothing can stick: over a field, in one variable. The quotient is 0 unless it is kept.
    pub fn over_field(&self, keep_quotient: bool) -> Outcome<Division> {
        self.divide(keep_quotient)?.map_err(|_| Fault::Internal("division stuck over a field"))
    }

    /// As `divide`, on the coefficients just as they were given, showing `observer` each step.
    pub fn divide_observed(&self, observer: Observer) -> Outcome<Result<Division, Stuck>> {
        self.solve(true, Some(observer))
    }

    /// The quotient is 0 unless it is kept. With fractions, this divides the numerators and scales the
    /// answer, which saves a gcd per operation.
    pub fn divide(&self, keep_quotient: bool) -> Outcome<Result<Division, Stuck>> {
        let cx = self.cx;
        if let Some(quotient) = self.exact_quotient()? {
            return Ok(Ok(Division { quotient, remainder: Poly::ZERO, power: 0 }));
        }
        if !cx.ring.has_fractions() || self.g.is_zero() || self.kind == Kind::Sparse {
            return self.solve(keep_quotient, None);
        }
        let content = self.g.content_with(Int::ZERO);
        let (f, g) = (&self.f.numerator(), &self.g.numerator_over(&content, cx)?);
        let lead = Univariate::of(g, self.var, cx)?.leading();
        let kind = match self.kind {
            Kind::Ordinary if !lead.is_constant() => return self.solve(keep_quotient, None),
            Kind::Ordinary => Kind::Pseudo,
            kind => kind,
        };
        let Ok(whole) = (Problem { f, g, kind, ..*self }).solve(keep_quotient, None)? else {
            return Err(Fault::Internal("pseudo-division stuck"));
        };
        let g_scale = Poly::integer(content, cx).over(self.g.denominator(), cx)?;
        let (power, scale) = match self.kind {
            _ if whole.remainder.is_zero() && !keep_quotient => (0, Poly::ZERO),
            Kind::Ordinary => {
                (0, Poly::one(cx).known_quotient(&lead.pow_u64(whole.power, cx)?, cx)?)
            }
            _ => (whole.power, g_scale.pow_u64(whole.power, cx)?),
        };
        let scale = scale.over(self.f.denominator(), cx)?;
        let quotient = whole.quotient.mul(&scale.known_quotient(&g_scale, cx)?, cx)?;
        Ok(Ok(Division { quotient, remainder: whole.remainder.mul(&scale, cx)?, power }))
    }

    /// Long dense divisions over Z and Q are often exact, and then need no scaling.
    fn exact_quotient(&self) -> Outcome<Option<Poly>> {
        let Problem { f, g, var, kind, cx } = *self;
        let suits = kind == Kind::Ordinary
            && cx.ring.is_ordered()
            && g.degree() >= MIN_LIKELY_EXACT
            && f.is_dense()
            && Poly::vars_of([f, g]) == std::slice::from_ref(var);
        if suits { f.exact_div(g, cx) } else { Ok(None) }
    }

    /// `None` unless both are in `var` alone, over a finite field, and the divisor is dense.
    fn densely(&self, keep_quotient: bool) -> Outcome<Option<Division>> {
        let Problem { f, g, var, kind, cx } = *self;
        if kind == Kind::Sparse || f.degree() < g.degree() || g.degree_in(var) == 0 {
            return Ok(None);
        }
        let mut parts = f.divide_densely(g, cx)?;
        if parts.is_none() && !keep_quotient {
            parts = f.reduce_across_gaps(g, cx)?.map(|remainder| [Poly::ZERO, remainder]);
        }
        let Some(parts) = parts else { return Ok(None) };
        let power = if kind == Kind::Pseudo { f.degree() + 1 - g.degree() } else { 0 };
        let scale = g.leading_coefficient(cx)?.pow_u64(power, cx)?;
        let [quotient, remainder] = parts.map(|part| part.mul(&scale, cx));
        Ok(Some(Division { quotient: quotient?, remainder: remainder?, power }))
    }

    fn solve(
        &self,
        keep_quotient: bool,
        observer: Option<Observer>,
    ) -> Outcome<Result<Division, Stuck>> {
        let (cx, var) = (self.cx, self.var);
        if observer.is_none()
            && let Some(division) = self.densely(keep_quotient)?
        {
            return Ok(Ok(division));
        }
        let (f, g) = (Univariate::of(self.f, var, cx)?, Univariate::of(self.g, var, cx)?);
        let lead = g.leading();
        lead.require_regular("the divisor's leading coefficient", cx)?;
        let full_power = full_power(&f, &g);
        let unit_inverse = lead.as_scalar().and_then(|value| cx.ring.inverse(value));
        if let (Kind::Ordinary, Some(inverse), false, None) =
            (self.kind, &unit_inverse, lead.is_one(), &observer)
        {
            let monic = Problem { g: &self.g.mul(&Poly::constant(inverse.clone()), cx)?, ..*self };
            let Ok(division) = monic.solve(keep_quotient, None)? else {
                return Err(Fault::Internal("a monic division stuck"));
            };
            return Ok(Ok(Division {
                quotient: division.quotient.mul(&Poly::constant(inverse.clone()), cx)?,
                ..division
            }));
        }
        // With a leading coefficient of 1, the three kinds give the same answer.
        let as_pseudo = self.kind == Kind::Pseudo || lead.is_one();
        if as_pseudo && !keep_quotient {
            let remainder = pseudo_remainder(&f, &g, var, cx)?.to_poly(var, cx)?;
            return Ok(Ok(Division { quotient: Poly::ZERO, remainder, power: full_power }));
        }
        let division =
            LongDivision { divisor: &g, pseudo: self.kind != Kind::Ordinary, keep_quotient, cx };
        let in_blocks = as_pseudo && self.kind != Kind::Sparse && observer.is_none();
        let blocks = in_blocks
            .then(|| block::pseudo_divide(&f, &g, keep_quotient, cx))
            .transpose()?
            .flatten();
        let Divided { quotient, remainder, scalings } =
            match blocks.map_or_else(|| division.run(&f, observer), |divided| Ok(Ok(divided)))? {
                Ok(divided) => divided,
                Err(stuck) => return Ok(Err(stuck)),
            };
        let power = match self.kind {
            Kind::Pseudo => full_power,
            Kind::Sparse => scalings,
            Kind::Ordinary => 0,
        };
        let skipped = lead.pow_u64(power.saturating_sub(scalings), cx)?;
        let finish = |part: Univariate| part.to_poly(var, cx)?.mul(&skipped, cx);
        Ok(Ok(Division { quotient: finish(quotient)?, remainder: finish(remainder)?, power }))
    }
}

fn full_power(f: &Univariate, g: &Univariate) -> u64 {
    if f.is_zero() { 0 } else { (f.degree() + 1).saturating_sub(g.degree()) }
}

/// `r` with `lc(g)^e * f = q*g + r`, for the full power `e`, without building `q`.
pub fn pseudo_remainder(
    f: &Univariate,
    g: &Univariate,
    var: &Var,
    cx: &Context,
) -> Outcome<Univariate> {
    if g.degree() == 0 {
        return Ok(Univariate::default());
    }
    let Residue { value, scalings } = Modulo { g, var, cx }.residue_of(f)?;
    if value.is_zero() || scalings == full_power(f, g) {
        return Ok(value);
    }
    let skipped = g.leading().pow_u64(full_power(f, g) - scalings, cx)?;
    value.map(|coefficient| coefficient.mul(&skipped, cx))
}

/// Stands for some `h` with `lc(g)^scalings * h = value` modulo `g`, where `scalings` is no
/// more than pseudo-division of `h` would use.
struct Residue {
    value: Univariate,
    scalings: u64,
}

struct Modulo<'a> {
    g: &'a Univariate,
    var: &'a Var,
    cx: &'a Context,
}

impl Modulo<'_> {
    /// Horner's rule over the stretches of `f` that lie between its large gaps.
    fn residue_of(&self, f: &Univariate) -> Outcome<Residue> {
        let (cx, large) = (self.cx, self.g.degree().saturating_mul(SQUARING_GAP));
        let mut terms = f.terms().to_vec();
        if terms.last().is_none_or(|(lowest, _)| *lowest > 0) {
            terms.push((0, Poly::ZERO));
        }
        let (mut residue, mut reached) = (Residue { value: Univariate::default(), scalings: 0 }, 0);
        for stretch in terms.chunk_by(|a, b| a.0 - b.0 <= large) {
            let (top, bottom) = (stretch[0].0, stretch[stretch.len() - 1].0);
            let mut next =
                Univariate::new(stretch.iter().map(|(e, c)| (e - bottom, c.clone())).collect());
            if residue.value.is_zero() {
                residue.scalings = 0;
            } else {
                residue = self.product(&residue, &self.power_of_var(reached - top)?)?;
                let scale = self
                    .g
                    .leading()
                    .pow_u64(if next.is_zero() { 0 } else { residue.scalings }, cx)?;
                let (carried, added) =
                    (residue.value.to_poly(self.var, cx)?, next.to_poly(self.var, cx)?);
                let shift = Poly::power_of(self.var, top - bottom, cx)?;
                next = Univariate::of(
                    &Poly::sum_of_products(&[(&carried, &shift), (&added, &scale)], cx)?,
                    self.var,
                    cx,
                )?;
            }
            (residue, reached) = (self.reduce(&next, residue.scalings)?, bottom);
        }
        Ok(residue)
    }

    fn reduce(&self, value: &Univariate, scalings: u64) -> Outcome<Residue> {
        let division =
            LongDivision { divisor: self.g, pseudo: true, keep_quotient: false, cx: self.cx };
        let divided = match block::pseudo_divide(value, self.g, false, self.cx)? {
            Some(divided) => divided,
            None => {
                division.run(value, None)?.map_err(|_| Fault::Internal("pseudo-division stuck"))?
            }
        };
        Ok(Residue { value: divided.remainder, scalings: scalings + divided.scalings })
    }

    fn product(&self, a: &Residue, b: &Residue) -> Outcome<Residue> {
        let product = a
            .value
            .to_poly(self.var, self.cx)?
            .mul(&b.value.to_poly(self.var, self.cx)?, self.cx)?;
        self.reduce(&Univariate::of(&product, self.var, self.cx)?, a.scalings + b.scalings)
    }

    fn power_of_var(&self, exponent: u64) -> Outcome<Residue> {
        if exponent <= self.g.degree() {
            return self.reduce(&Univariate::new(vec![(exponent, Poly::one(self.cx))]), 0);
        }
        let half = self.power_of_var(exponent / 2)?;
        let square = self.product(&half, &half)?;
        if exponent % 2 == 1 { self.product(&square, &self.power_of_var(1)?) } else { Ok(square) }
    }
}
