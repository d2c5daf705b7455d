//! Polynomial remainder sequences: Euclid's algorithm with pseudo-remainders, each divided by
//! something known to divide it, to slow the growth of coefficients.

use super::problem::pseudo_remainder;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Brown and Collins: the rows are subresultants, with no gcd taken.
    Subresultant,
    /// Collins: divides by the multiplier of the step before.
    Reduced,
    /// Divides by the content: the smallest rows, at a gcd each.
    Primitive,
    /// Divides by nothing.
    Euclidean,
}

impl Kind {
    pub const NAMED: [(&'static str, Kind); 4] = [
        ("subresultant", Kind::Subresultant),
        ("reduced", Kind::Reduced),
        ("primitive", Kind::Primitive),
        ("euclidean", Kind::Euclidean),
    ];
}

/// Finds the gcd of a polynomial's coefficients. Gcds use these sequences, so it is handed in.
pub type Content = fn(&Univariate, &Context) -> Outcome<Poly>;

pub struct Row {
    pub poly: Univariate,
    /// What the pseudo-remainder was divided by; `None` for the two inputs.
    pub divisor: Option<Poly>,
}

/// The last two rows, and what the next divisor depends on.
pub struct Sequence<'a> {
    kind: Kind,
    content: Content,
    previous: Univariate,
    current: Univariate,
    /// The leading coefficient and degree drop of the last step, once there has been one.
    last_step: Option<(Poly, u64)>,
    /// Brown's ψ: minus the leading coefficient of the subresultant of `previous`'s degree.
    psi: Poly,
    var: &'a Var,
    cx: &'a Context,
}

impl<'a> Sequence<'a> {
    /// `g` must not be zero.
    pub fn new(
        f: Univariate,
        g: Univariate,
        kind: Kind,
        content: Content,
        var: &'a Var,
        cx: &'a Context,
    ) -> Self {
        Sequence {
            content,
            kind,
            previous: f,
            current: g,
            last_step: None,
            psi: Poly::integer(-1i64, cx),
            var,
            cx,
        }
    }

    /// The next row, or `None` when the remainder is zero.
    pub fn advance(&mut self) -> Outcome<Option<Row>> {
        let cx = self.cx;
        let remainder = pseudo_remainder(&self.previous, &self.current, self.var, cx)?;
        if remainder.is_zero() {
            return Ok(None);
        }
        let mut divisor = Poly::one(cx);
        // If f has the lower degree, the first step only swaps the two.
        if let Some(drop) = self.previous.degree().checked_sub(self.current.degree()) {
            divisor = match (self.kind, &self.last_step) {
                (Kind::Subresultant, None) => self.psi.pow_u64(drop + 1, cx)?,
                (Kind::Subresultant, Some((lead, _))) => {
                    lead.neg(cx)?.mul(&self.psi.pow_u64(drop, cx)?, cx)?
                }
                (Kind::Reduced, Some((lead, last_drop))) => lead.pow_u64(last_drop + 1, cx)?,
                (Kind::Primitive, _) => (self.content)(&remainder, cx)?,
                (Kind::Reduced | Kind::Euclidean, _) => divisor,
            };
            if self.kind == Kind::Subresultant {
                self.psi = self.next_psi()?;
            }
            self.last_step = Some((self.current.leading(), drop));
        }
        let poly = remainder.map(|coefficient| coefficient.known_quotient(&divisor, cx))?;
        self.previous = std::mem::replace(&mut self.current, poly.clone());
        Ok(Some(Row { poly, divisor: Some(divisor) }))
    }

    fn next_psi(&self) -> Outcome<Poly> {
        let cx = self.cx;
        match self.previous.degree() - self.current.degree() {
            0 => Ok(self.psi.clone()),
            drop => self
                .current
                .leading()
                .neg(cx)?
                .pow_u64(drop, cx)?
                .known_quotient(&self.psi.pow_u64(drop - 1, cx)?, cx),
        }
    }

    /// Runs to the end and returns the last row.
    pub fn finish(&mut self) -> Outcome<&Univariate> {
        let start = self.current.degree();
        while self.advance()?.is_some() {
            self.cx.budget.report(
                "degrees of the remainder sequence",
                start - self.current.degree(),
                start,
            );
        }
        Ok(&self.current)
    }

    /// For a subresultant sequence that began with `deg f >= deg g`.
    pub fn resultant(mut self) -> Outcome<Poly> {
        if self.finish()?.degree() > 0 { Ok(Poly::ZERO) } else { self.next_psi()?.neg(self.cx) }
    }
}

/// `f`, `g`, and so on to the last remainder that is not zero.
pub fn rows(
    f: &Poly,
    g: &Poly,
    var: &Var,
    kind: Kind,
    content: Content,
    cx: &Context,
) -> Outcome<Vec<Row>> {
    if kind == Kind::Primitive {
        cx.ring.require_gcds()?
    } else {
        cx.ring.require_domain()?
    }
    let (f, g) = (Univariate::of(f, var, cx)?, Univariate::of(g, var, cx)?);
    let mut rows = vec![Row { poly: f.clone(), divisor: None }];
    if !g.is_zero() {
        rows.push(Row { poly: g.clone(), divisor: None });
        let mut sequence = Sequence::new(f, g, kind, content, var, cx);
        while let Some(row) = sequence.advance()? {
            rows.push(row);
        }
    }
    Ok(rows)
}
