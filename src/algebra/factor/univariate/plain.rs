//! The methods of the textbook, with a record of each step for `steps factor`. They are the plain twins of
//! the rest of this folder and of `dense/` (von zur Gathen and Gerhard, "Modern Computer Algebra",
//! sections 14.2, 14.3 and 15.6).

use super::hensel::{Tree, squarefree_images};
use super::recombine::{Recombination, meeting};
use crate::algebra::gcd::gcd;
use crate::dense::{self, Residues, with_field};
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::{Int, WordModulus, counting};

/// No more products of factors are tried. Their number can be exponential.
const MAX_TRIALS: usize = 100;

/// Zassenhaus's method, as it went.
pub struct Lifted {
    /// On the coefficients of a factor that is scaled to lead as `f` does.
    pub bound: Int,
    /// The prime and then some of its powers, each with the monic factors modulo it.
    pub levels: Vec<(Int, Vec<Poly>)>,
    pub trials: Vec<Trial>,
    /// What no trial divided out, if the trials show that it is irreducible.
    pub rest: Option<Poly>,
}

pub struct Trial {
    pub chosen: Vec<usize>,
    pub candidate: Poly,
    pub divides: bool,
}

/// Of a primitive square-free polynomial over Z, with the least odd prime that serves.
pub fn lifted(f: &Poly, var: &Var, cx: &Context) -> Outcome<Lifted> {
    let (values, budget) = (f.to_integers(cx)?, &cx.budget);
    let odd = (3u64..).filter(|n| num_prime::nt_funcs::is_prime64(*n)).filter_map(WordModulus::new);
    let (prime, image) = squarefree_images(f, odd, cx).next().expect("some prime serves")?;
    let mut factors = dense::irreducibles(&prime, image, budget)?;
    factors.arrange_by_key(|factor| (factor.len(), factor.clone()));
    // Mignotte's bound.
    let squares = values.iter().fold(Int::ZERO, |sum, value| &sum + &(value * value));
    let length = &Int::from(squares.big().sqrt()) + &Int::ONE;
    let most =
        counting::binomial(&(f.degree() - 1).into(), &((f.degree() - 1) / 2).into(), budget)?;
    let mut record =
        Lifted { bound: &most * &length, levels: Vec::new(), trials: Vec::new(), rest: None };
    let (count, mut tree, mut exponent) = (factors.len(), Tree::new(prime, factors, budget)?, 1);
    let (ring, factors) = loop {
        let (ring, factors) = tree.lift_to(&values, exponent, budget)?;
        let polys = factors.iter().map(|factor| Poly::from_integers(factor.clone(), var, cx));
        record.levels.push((ring.characteristic(), polys.collect::<Outcome<_>>()?));
        if count == 1 || ring.characteristic() > record.bound.shifted_up(1) {
            break (ring, factors);
        }
        exponent *= 2;
    };
    let (mut search, mut taken) = (Recombination::new(f, count, var, cx), Vec::new());
    for size in 1..=count / 2 {
        for chosen in meeting(&[], count, size, budget) {
            let (chosen, left) = (chosen?, count - taken.len());
            if 2 * size > left {
                break;
            } else if record.trials.len() == MAX_TRIALS {
                return Ok(record);
            }
            // Of two halves, one will do.
            let is_second_half = 2 * size == left && (0..chosen[0]).any(|at| !taken.contains(&at));
            if !is_second_half && chosen.iter().all(|at| !taken.contains(at)) {
                let candidate = search.candidate(&chosen, &factors, &ring)?;
                let divides = search.take(candidate.clone())?;
                taken.extend(chosen.iter().filter(|_| divides));
                record.trials.push(Trial { chosen, candidate, divides });
            }
        }
    }
    Ok(Lifted { rest: Some(search.rest), ..record })
}

/// One round of the parting by degrees, over a field of q elements.
pub struct Round {
    pub degree: u64,
    /// x^(q^degree), modulo what was left before this round.
    pub power: Poly,
    /// The product of the factors of this degree.
    pub part: Poly,
}

/// Over a finite field, for a modulus that is not constant.
pub fn power_modulo(
    base: &Poly,
    exponent: &Int,
    modulus: &Poly,
    var: &Var,
    cx: &Context,
) -> Outcome<Poly> {
    with_field!(cx.ring, |field| {
        let residues = Residues::new(field, modulus.to_dense(field, cx)?, &cx.budget)?;
        let base = residues.reduce(base.to_dense(field, cx)?)?;
        Poly::from_dense(field, &residues.pow(&base, exponent)?, var, cx)
    })
}

/// Of a monic square-free polynomial over a finite field. What is left is 1, or irreducible.
pub fn by_degree(f: &Poly, var: &Var, cx: &Context) -> Outcome<(Vec<Round>, Poly)> {
    let (x, size) = (Poly::power_of(var, 1, cx)?, cx.ring.size());
    let (mut rounds, mut rest, mut power) = (Vec::new(), f.clone(), x.clone());
    for degree in 1.. {
        if rest.degree() < 2 * degree {
            break;
        }
        power = power_modulo(&power, &size, &rest, var, cx)?;
        let part = gcd(&power.sub(&x, cx)?, &rest, cx)?;
        rest = rest.known_quotient(&part, cx)?;
        rounds.push(Round { degree, power: power.clone(), part });
    }
    Ok((rounds, rest))
}

/// Cantor and Zassenhaus's splitting of a product of irreducibles of one `degree`. Returns the factors, and
/// for each split the whole, the polynomial that parted it, and one of its parts.
pub fn split(
    f: &Poly,
    degree: u64,
    var: &Var,
    cx: &Context,
) -> Outcome<(Vec<Poly>, Vec<[Poly; 3]>)> {
    let (order, mut rng) = (cx.ring.size().pow(degree), fastrand::Rng::with_seed(degree));
    let (mut found, mut splits, mut pending) = (Vec::new(), Vec::new(), vec![f.clone()]);
    let generator = Poly::generator(cx)?.unwrap_or(Poly::ZERO);
    let mut tries = 0;
    while let Some(whole) = pending.pop() {
        cx.budget.poll()?;
        if whole.degree() == degree {
            found.push(whole);
            continue;
        }
        // Short ones are tried first, since they are easier to follow.
        let mut test = Poly::power_of(var, 1, cx)?.add(&Poly::integer(tries, cx), cx)?;
        for exponent in (0..whole.degree()).filter(|_| tries > 8) {
            let mut coefficient = Poly::ZERO;
            for _ in 0..cx.ring.size().bits() {
                coefficient =
                    coefficient.mul(&generator, cx)?.add(&Poly::integer(rng.u64(..), cx), cx)?;
            }
            test = test.add(&coefficient.mul(&Poly::power_of(var, exponent, cx)?, cx)?, cx)?;
        }
        let part = gcd(&on_half(&test, &order, &whole, var, cx)?, &whole, cx)?;
        if (1..whole.degree()).contains(&part.degree()) {
            pending.extend([whole.known_quotient(&part, cx)?, part.clone()]);
            splits.push([whole, test, part]);
            tries = 0;
        } else {
            pending.push(whole);
            tries += 1u64;
        }
    }
    Ok((found, splits))
}

/// A function of `t` that is zero on about half of a field of this `order`: t^((order - 1)/2) - 1, or else the trace.
fn on_half(t: &Poly, order: &Int, modulus: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    if order.big().bit(0) {
        return power_modulo(t, &order.shifted_down(1), modulus, var, cx)?.sub(&Poly::one(cx), cx);
    }
    let mut trace = t.clone();
    for _ in 2..order.bits() {
        trace = power_modulo(&trace, &Int::small(2), modulus, var, cx)?.add(t, cx)?;
    }
    Ok(trace)
}
