//! All the roots of a polynomial over Z or Q, as numbers to print.

use std::cmp::Ordering;

use super::ball::{Ball, Point};
use super::root::{Root, roots};
use crate::algebra::factor::{self, require_modest, squarefree_parts};
use crate::algebra::gcd::gcd;
use crate::algebra::real::{DIGITS, Decimal, Exact, Number, ORDERING_DIGITS};
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::Int;

/// Over Q: the real and imaginary parts of every root, with repeats, rounded to so many digits.
pub fn rounded_roots(f: &Poly, digits: u64, cx: &Context) -> Outcome<Vec<[Poly; 2]>> {
    let mut found = Vec::new();
    for (mut part, repeats) in squarefree_parts(f, cx)? {
        let var = &part.vars()[0];
        require_modest(var, part.degree())?;
        let (x, mut own) = (Poly::power_of(var, 1, cx)?, Vec::new());
        for (root, _) in factor::roots(&part, var, cx)? {
            part = part.known_quotient(&x.sub(&root, cx)?, cx)?;
            own.push([Decimal::of_rational(&root, digits).value(cx)?, Poly::ZERO]);
        }
        // A root on the imaginary axis has its opposite for a root too.
        let even = gcd(&part, &substitute(&part, &[(var.clone(), x.neg(cx)?)], cx)?, cx)?;
        for piece in
            [part.known_quotient(&even, cx)?, even].iter().filter(|piece| !piece.is_constant())
        {
            let upper = roots(piece.to_integers(cx)?, &cx.budget)?;
            let is_long = piece.degree() * digits > 200;
            for [re, im] in
                cx.budget.map(upper, is_long, |mut root| root.decimals(digits, &cx.budget))?
            {
                let (re, im) = (re.value(cx)?, im.value(cx)?);
                if !im.is_zero() {
                    own.push([re.clone(), im.neg(cx)?]);
                }
                own.push([re, im]);
            }
        }
        cx.budget.foresee(repeats as f64 * own.len() as f64 * (digits as f64 + 256.0))?;
        (0..repeats).for_each(|_| found.extend_from_slice(&own));
    }
    Ok(found)
}

/// A root, as it prints and as a place in the plane.
pub struct Algebraic {
    pub number: Number,
    /// Its two parts, to enough digits for sorting.
    pub key: [Poly; 2],
    /// `None` for a rational.
    root: Option<Root>,
}

impl Algebraic {
    pub fn is_real(&self) -> bool {
        self.key[1].is_zero()
    }

    /// Of radius about 2^`target`, or less.
    pub fn ball(&mut self, target: f64, cx: &Context) -> Outcome<Ball> {
        if let Some(root) = &mut self.root {
            return root.narrow_to(target, &cx.budget).map(|()| root.ball.clone());
        }
        let exact = |n: Int| Ball { centre: Point::real(n), radius: f64::NEG_INFINITY };
        let Exact { whole, over, .. } = self.number.exact.clone().expect("a rational is exact");
        let [top, bottom] = [whole, over].map(exact);
        Ok(top.over(&bottom, target).expect("a denominator is not 0"))
    }

    /// Its two parts, to so many digits.
    pub fn rounded(&mut self, digits: u64, cx: &Context) -> Outcome<[Poly; 2]> {
        let Some(root) = &mut self.root else {
            return Ok([self.number.rounded(digits, cx)?, Poly::ZERO]);
        };
        let [re, im] = root.decimals(digits, &cx.budget)?;
        Ok([re.value(cx)?, im.value(cx)?])
    }

    /// By real part, and then imaginary.
    pub fn compare(&self, other: &Algebraic, cx: &Context) -> Ordering {
        let by = |part: usize| self.key[part].compare_numbers(&other.key[part], cx);
        by(0).then_with(|| by(1))
    }
}

/// Over Q: the distinct roots, exact where they are rational or quadratic.
pub fn numbers(f: &Poly, cx: &Context) -> Outcome<Vec<Algebraic>> {
    let mut found = Vec::new();
    for (part, _) in factor::factor(f, cx)?.powers {
        require_modest(&part.vars()[0], part.degree())?;
        let values = part.to_integers(cx)?;
        let surds = match &values[..] {
            [b, a] => {
                let key = [Decimal::of_quotient(&-b, a, 0, ORDERING_DIGITS).value(cx)?, Poly::ZERO];
                found.push(Algebraic {
                    number: Exact::rational(-b, a.clone()).into(),
                    key,
                    root: None,
                });
                continue;
            }
            [c, b, a] => Some(Exact::surds([a, b, c], &cx.budget)?),
            _ => None,
        };
        let mut all = roots(values, &cx.budget)?;
        all.extend(
            all.iter().filter(|root| !root.is_zero[1]).map(Root::conjugate).collect::<Vec<_>>(),
        );
        // Of a quadratic's two, the one that is further right or up has the plus sign.
        let is_greater = |at: usize| {
            let gap = all[at].ball.centre.minus(&all[1 - at].ball.centre);
            !gap.parts[usize::from(!all[at].is_zero[1])].is_negative()
        };
        let exact =
            |at: usize| surds.as_ref().map(|pair| pair[usize::from(is_greater(at))].clone());
        let labelled = (0..all.len()).map(|at| (all[at].clone(), exact(at))).collect();
        found.extend(cx.budget.map(
            labelled,
            part.degree() > 8,
            |(mut root, exact): (Root, _)| {
                let [re, im] = root.decimals(ORDERING_DIGITS, &cx.budget)?;
                let key = [re.value(cx)?, im.value(cx)?];
                let [re, im] = root.decimals(DIGITS, &cx.budget)?;
                let number = Number {
                    exact,
                    decimal: Some(re),
                    imaginary: (!root.is_zero[1]).then_some(im),
                };
                Ok(Algebraic { number, key, root: Some(root) })
            },
        )?);
    }
    // Rationals and surds that differ do so within a few times the digits of the coefficients.
    let is_tied = |a: &Algebraic| {
        let same = found.iter().filter(|b| a.key[0].compare_numbers(&b.key[0], cx).is_eq());
        !a.key[0].is_zero() && same.count() > 2 - usize::from(a.is_real())
    };
    for (at, is_tied) in found.iter().map(is_tied).collect::<Vec<_>>().into_iter().enumerate() {
        if is_tied {
            found[at].key = found[at].rounded(ORDERING_DIGITS + 2 * f.bits(), cx)?;
        }
    }
    Ok(found)
}
