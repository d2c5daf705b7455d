//! The real solutions of one equation, exact where they are rational or quadratic.

use super::isolate;
use super::root::{Root, separate};
use crate::algebra::factor::{factor, require_modest};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, primes};

pub struct Solution {
    pub root: Root,
    pub exact: Option<Exact>,
}

/// `(whole + times*sqrt(radicand))/over`, in lowest terms. `times` is zero for a rational.
pub struct Exact {
    pub whole: Int,
    pub times: Int,
    pub radicand: Int,
    pub over: Int,
}

/// The distinct real roots, least first, and how many others there are. `f` is over Z or Q, in one
/// variable, and not constant.
pub fn solve(f: &Poly, cx: &Context) -> Outcome<(Vec<Solution>, u64)> {
    let (mut found, mut count) = (Vec::new(), 0);
    for (factor, _) in factor(f, cx)?.powers {
        require_modest(&factor.vars()[0], factor.degree())?;
        let values = factor.to_integers(cx)?;
        let roots = if values[0].is_zero() {
            vec![Root::zero()]
        } else {
            isolate::roots(values.clone(), &cx.budget)?
        };
        let mut roots: Vec<_> = roots.into_iter().map(|root| (root, None)).collect();
        separate(&mut roots, &cx.budget)?;
        for ((_, exact), sign) in roots.iter_mut().zip([-1, 1]) {
            *exact = match &values[..] {
                [b, a] => Some(Exact {
                    whole: -b,
                    times: Int::ZERO,
                    radicand: Int::ZERO,
                    over: a.clone(),
                }),
                [c, b, a] => Some(surd([a, b, c], sign, cx)?),
                _ => None,
            };
        }
        count += factor.degree();
        found.extend(roots);
    }
    separate(&mut found, &cx.budget)?;
    let not_real = count - found.len() as u64;
    Ok((found.into_iter().map(|(root, exact)| Solution { root, exact }).collect(), not_real))
}

/// A square of a long prime may stay under the root, if it is not all that is left.
fn surd([a, b, c]: [&Int; 3], sign: i128, cx: &Context) -> Outcome<Exact> {
    let discriminant = &(b * b) - &(a * c).shifted_up(2);
    let (small, rest) = primes::small_factors(&discriminant, &cx.budget)?;
    let root = Int::from(rest.big().sqrt());
    let start = if root.pow(2) == rest { root } else { Int::ONE };
    let times = small.iter().fold(start, |product, (p, e)| &product * &p.pow(e / 2));
    let common = times.gcd(b).gcd(&a.shifted_up(1));
    Ok(Exact {
        whole: -&b.over(&common),
        times: &times.over(&common) * &Int::small(sign),
        radicand: discriminant.over(&times.pow(2)),
        over: a.shifted_up(1).over(&common),
    })
}
