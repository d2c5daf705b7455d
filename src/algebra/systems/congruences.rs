//! Equations modulo any n: solved modulo each prime power, and joined by Chinese remaindering.

use crate::algebra::calculus::derivative;
use crate::algebra::factor::roots;
use crate::algebra::substitute::substitute;
use crate::fault::{Fault, Outcome};
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::{Int, Ring, primes};

const MAX_SOLUTIONS: usize = 1 << 17;
/// A system is solved by trying at most so many points for each prime power.
const MAX_TRIALS: f64 = (1 << 20) as f64;
/// Pollard's steps, which find a prime of about 12 digits.
const FACTORING_STEPS: u64 = 1 << 22;

/// Least first. The ring is Z/n.
pub fn solutions(equations: &[Poly], unknowns: &[Var], cx: &Context) -> Outcome<Vec<Vec<Int>>> {
    let lacks = |needs, reason: &str| Fault::RingLacks { needs, reason: reason.into() };
    let powers =
        match primes::factors_within(&cx.ring.characteristic(), FACTORING_STEPS, &cx.budget) {
            Err(Fault::OutOfEffort) => Err(lacks(
                "the primes of the modulus",
                "it could not be factored in reasonable time",
            )),
            found => found,
        };
    let mut parts = Vec::new();
    for (p, k) in powers? {
        let local = &cx.in_ring(Ring::residues(p.pow(k)));
        let reduced =
            equations.iter().map(|f| f.map_numerator(&|c| local.ring.reduce(c.clone()), local));
        let found = match (&reduced.collect::<Outcome<Vec<_>>>()?[..], unknowns) {
            ([f], [var]) => lifted(f, var, &p, k, local),
            _ if p.pow(k).to_f64().powi(unknowns.len() as i32) > MAX_TRIALS => Err(lacks(
                "a trial of every point",
                &format!("there are too many modulo {}", p.pow(k)),
            )),
            (all, _) => by_trial(all, unknowns, local),
        };
        match found {
            // One prime with no solution settles it, however many the others have.
            Ok(none) if none.is_empty() => return Ok(none),
            Err(Fault::Interrupted) => return Err(Fault::Interrupted),
            found => parts.push((p.pow(k), found)),
        }
    }
    let (mut points, mut modulus) = (vec![vec![Int::ZERO; unknowns.len()]], Int::ONE);
    for (power, found) in parts {
        let found = found?;
        if points.len().saturating_mul(found.len()) > MAX_SOLUTIONS {
            return Err(Fault::TooManySolutions(MAX_SOLUTIONS));
        }
        let [_, inverse, _] =
            Ring::Integers.extended_gcd(&modulus.clone().into(), &power.clone().into());
        let joined = |(a, b): (&Int, &Int)| {
            a + &(&modulus * &(&(b - a) * inverse.integer()).div_mod(&power).1)
        };
        let pairs = points.iter().flat_map(|old| found.iter().map(move |new| old.iter().zip(new)));
        points = pairs.map(|pair| pair.map(joined).collect()).collect();
        modulus *= &power;
    }
    points.arrange_by(Vec::cmp);
    Ok(points)
}

/// The roots modulo p^k, which is the ring, by Hensel's lemma. For a root r modulo p, those above it are
/// r + p*y for the roots y of f(r + p*y), which p divides, so the modulus that is left shrinks.
fn lifted(f: &Poly, var: &Var, p: &Int, k: u64, cx: &Context) -> Outcome<Vec<Vec<Int>>> {
    let (field, x) = (&cx.in_ring(Ring::residues(p.clone())), Poly::power_of(var, 1, cx)?);
    let at = |f: &Poly, value: Poly| substitute(f, &[(var.clone(), value)], cx);
    // Wanted are start + step*y, for each y at which the polynomial is a multiple of `modulus`.
    let (mut pending, mut found) = (vec![(f.clone(), p.pow(k), Int::ZERO, Int::ONE)], Vec::new());
    while let Some((f, modulus, start, step)) = pending.pop() {
        cx.budget.poll()?;
        let content = f.content_with(modulus.clone());
        let (f, modulus) = (f.numerator_over(&content, cx)?, modulus.over(&content));
        if modulus.is_one() {
            let count = p
                .pow(k)
                .over(&step)
                .to_u64()
                .filter(|&count| count <= (MAX_SOLUTIONS - found.len()) as u64);
            let count = count.ok_or(Fault::TooManySolutions(MAX_SOLUTIONS))?;
            found.extend((0..count).map(|y| vec![&start + &(&step * &y.into())]));
            continue;
        }
        let slope = derivative(&f, var, 1, cx)?;
        for (root, repeats) in
            roots(&f.map_numerator(&|c| field.ring.reduce(c.clone()), field)?, var, field)?
        {
            let (mut root, mut reached) = (root, p.clone());
            // A simple root has one above it at every level, and Newton's step doubles the level.
            while repeats == 1 && reached < modulus {
                root = root.sub(
                    &at(&f, root.clone())?.known_quotient(&at(&slope, root.clone())?, cx)?,
                    cx,
                )?;
                reached = (&reached * &reached).min(modulus.clone());
            }
            let root = root.constant_numerator().div_mod(&reached).1;
            let inner = x
                .mul(&Poly::integer(reached.clone(), cx), cx)?
                .add(&Poly::integer(root.clone(), cx), cx)?;
            let rest = if repeats == 1 { Poly::ZERO } else { at(&f, inner)? };
            pending.push((rest, modulus.clone(), &start + &(&step * &root), &step * &reached));
        }
    }
    Ok(found)
}

fn by_trial(equations: &[Poly], unknowns: &[Var], cx: &Context) -> Outcome<Vec<Vec<Int>>> {
    let mut found = Vec::new();
    if equations.iter().any(|f| f.is_constant() && !f.is_zero()) {
        return Ok(found);
    }
    let Some((first, others)) = unknowns.split_first() else { return Ok(vec![Vec::new()]) };
    for value in (0..cx.ring.characteristic().to_u64().unwrap_or(0)).map(Int::from) {
        cx.budget.poll()?;
        let point = [(first.clone(), Poly::integer(value.clone(), cx))];
        let rest =
            equations.iter().map(|f| substitute(f, &point, cx)).collect::<Outcome<Vec<_>>>()?;
        found.extend(
            by_trial(&rest, others, cx)?
                .into_iter()
                .map(|rest| [vec![value.clone()], rest].concat()),
        );
    }
    Ok(found)
}
