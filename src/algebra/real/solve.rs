//! The real solutions of one equation, exact where they are rational or quadratic.

use super::decimal::Decimal;
use super::isolate;
use super::root::{Root, separate};
use crate::algebra::factor::{factor, require_modest};
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, primes};

/// A rational has no decimal, and a number of degree over 2 no exact form.
#[derive(Clone)]
pub struct Number {
    pub exact: Option<Exact>,
    /// The real part.
    pub decimal: Option<Decimal>,
    pub imaginary: Option<Decimal>,
}

impl From<Exact> for Number {
    fn from(exact: Exact) -> Number {
        Number { exact: Some(exact), decimal: None, imaginary: None }
    }
}

impl Number {
    /// The real part, over Q. Its decimal, if it has one, must have `digits` digits.
    pub fn rounded(&self, digits: u64, cx: &Context) -> Outcome<Poly> {
        match (&self.decimal, &self.exact) {
            (Some(decimal), _) => decimal.value(cx),
            (_, Some(Exact { whole, over, .. })) => {
                Decimal::of_quotient(whole, over, 0, digits).value(cx)
            }
            _ => Ok(Poly::ZERO),
        }
    }
}

/// `(whole + times*sqrt(radicand))/over`, in lowest terms. `times` is zero for a rational.
#[derive(Clone)]
pub struct Exact {
    pub whole: Int,
    pub times: Int,
    pub radicand: Int,
    pub over: Int,
}

impl Exact {
    pub fn rational(whole: Int, over: Int) -> Exact {
        Exact { whole, times: Int::ZERO, radicand: Int::ZERO, over }
    }

    /// The two roots of an irreducible quadratic with a > 0, the minus sign first. A square of a long prime
    /// may stay under the root, if it is not all that is left.
    pub fn surds([a, b, c]: [&Int; 3], budget: &Budget) -> Outcome<[Exact; 2]> {
        let discriminant = &(b * b) - &(a * c).shifted_up(2);
        let (small, rest) = primes::small_factors(&discriminant.abs(), budget)?;
        let root = Int::from(rest.big().sqrt());
        let start = if root.pow(2) == rest { root } else { Int::ONE };
        let times = small.iter().fold(start, |product, (p, e)| &product * &p.pow(e / 2));
        let common = times.gcd(b).gcd(&a.shifted_up(1));
        Ok([-1, 1].map(|sign| Exact {
            whole: -&b.over(&common),
            times: &times.over(&common) * &Int::small(sign),
            radicand: discriminant.over(&times.pow(2)),
            over: a.shifted_up(1).over(&common),
        }))
    }
}

/// A real root, with the irreducible factor that it is a root of.
pub struct Landmark {
    pub root: Root,
    pub number: Number,
    pub factor: Poly,
}

/// The distinct real roots, least first, in disjoint intervals; and how many others there are. `f` is over
/// Z or Q, in one variable, and not constant.
pub fn solve(f: &Poly, digits: u64, cx: &Context) -> Outcome<(Vec<Landmark>, u64)> {
    let (mut found, mut count) = (Vec::new(), 0);
    for (factor, _) in factor(f, cx)?.powers {
        require_modest(&factor.vars()[0], factor.degree())?;
        let values = factor.to_integers(cx)?;
        let roots = if values[0].is_zero() {
            vec![Root::zero()]
        } else {
            isolate::roots(values.clone(), &cx.budget)?
        };
        let mut roots: Vec<_> =
            roots.into_iter().map(|root| (root, (None, factor.clone()))).collect();
        separate(&mut roots, &cx.budget)?;
        let forms = match &values[..] {
            [b, a] => vec![Exact::rational(-b, a.clone())],
            [c, b, a] if !roots.is_empty() => Exact::surds([a, b, c], &cx.budget)?.into(),
            _ => Vec::new(),
        };
        roots.iter_mut().zip(forms).for_each(|((_, (exact, _)), form)| *exact = Some(form));
        count += factor.degree();
        found.extend(roots);
    }
    separate(&mut found, &cx.budget)?;
    let not_real = count - found.len() as u64;
    let number = |(mut root, (exact, factor)): (Root, (Option<Exact>, Poly))| {
        let is_irrational = exact.as_ref().is_none_or(|exact| !exact.times.is_zero());
        let decimal = is_irrational.then(|| root.decimal(digits, &cx.budget)).transpose()?;
        Ok(Landmark { root, number: Number { exact, decimal, imaginary: None }, factor })
    };
    Ok((found.into_iter().map(number).collect::<Outcome<_>>()?, not_real))
}
