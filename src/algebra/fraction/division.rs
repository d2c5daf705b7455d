//! Division in one variable, over the fractions of the others. Each operation clears the
//! denominators, which must be free of that variable, and scales the answer.

use super::Fraction;
use crate::algebra::division::{Kind, Problem, Stuck, sequence};
use crate::algebra::gcd::{self, extended::extended_gcd};
use crate::algebra::resultant;
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Univariate, Var};

/// `lc(g)^power * f = quotient * g + remainder`.
pub struct Divided {
    pub quotient: Fraction,
    pub remainder: Fraction,
    pub power: u64,
}

/// The ordinary kind can stick only outside a field. The quotient is 0 unless it is kept.
pub fn divide(
    [f, g]: [&Fraction; 2],
    var: &Var,
    kind: Kind,
    keep_quotient: bool,
    cx: &Context,
) -> Outcome<Result<Divided, Stuck>> {
    // Without its quotient, a sparse division may not count its steps.
    let keep_quotient = keep_quotient || kind == Kind::Sparse && g.as_poly().is_none();
    let problem = Problem { f: f.top(), g: g.top(), var, kind, cx };
    let (division, excess) = match problem.divide(keep_quotient)? {
        Ok(division) if kind == Kind::Ordinary => (division, Poly::one(cx)),
        Ok(division) => (division, g.bottom().clone()),
        // Pseudo-division is this same division, times a power of the leading coefficient.
        Err(_) if cx.ring.is_field() => (
            Problem { kind: Kind::Pseudo, ..problem }.over_field(keep_quotient)?,
            Univariate::of(g.top(), var, cx)?.leading(),
        ),
        Err(stuck) => return Ok(Err(stuck)),
    };
    let (mut quotient, mut bottom) = (division.quotient, f.bottom().clone());
    if !excess.is_constant() || g.as_poly().is_none() {
        bottom = excess.pow_u64(division.power, cx)?.mul(&bottom, cx)?;
        quotient = quotient.mul(g.bottom(), cx)?;
    }
    Ok(Ok(Divided {
        quotient: Fraction::new(&quotient, &bottom, cx)?,
        remainder: Fraction::new(&division.remainder, &bottom, cx)?,
        power: division.power,
    }))
}

/// `[q, r]` with `f = q*g + r`, over a field.
pub fn over_field(pair: [&Fraction; 2], var: &Var, cx: &Context) -> Outcome<[Fraction; 2]> {
    let divided = divide(pair, var, Kind::Ordinary, true, cx)?;
    let divided = divided.map_err(|_| Fault::Internal("division stuck over a field"))?;
    Ok([divided.quotient, divided.remainder])
}

/// The coefficient of the greatest power of `var`.
pub fn leading(f: &Fraction, var: &Var, cx: &Context) -> Outcome<Fraction> {
    f.with_top(&Univariate::of(f.top(), var, cx)?.leading(), cx)
}

pub fn resultant([f, g]: [&Fraction; 2], var: &Var, cx: &Context) -> Outcome<Fraction> {
    let whole = resultant::resultant(f.top(), g.top(), var, cx)?;
    let scale =
        |own: &Fraction, other: &Fraction| own.bottom().pow_u64(other.top().degree_in(var), cx);
    Fraction::new(&whole, &scale(f, g)?.mul(&scale(g, f)?, cx)?, cx)
}

pub fn discriminant(f: &Fraction, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let (whole, degree) = (resultant::discriminant(f.top(), var, cx)?, f.top().degree_in(var));
    Fraction::new(&whole, &f.bottom().pow_u64(2 * degree.saturating_sub(1), cx)?, cx)
}

/// The rows of a remainder sequence. One over each denominator is carried through it as a variable.
pub fn remainder_sequence(
    pair: [&Fraction; 2],
    var: &Var,
    kind: sequence::Kind,
    cx: &Context,
) -> Outcome<Vec<Fraction>> {
    let (mut tops, mut inverses) = (pair.map(|f| f.top().clone()), Vec::new());
    for at in (0..2).filter(|&at| pair[at].as_poly().is_none()) {
        let inverse = Var::fresh(8 + at);
        tops[at] = tops[at].mul(&Poly::power_of(&inverse, 1, cx)?, cx)?;
        inverses.push((inverse, pair[at].with_top(&Poly::one(cx), cx)?));
    }
    let row =
        |poly: Poly| super::substituted(&poly.into(), &inverses, cx)?.ok_or(Fault::DivisionByZero);
    let rows = gcd::remainder_sequence(&tops[0], &tops[1], var, kind, cx)?;
    rows.iter().map(|found| row(found.poly.to_poly(var, cx)?)).collect()
}

/// `[d, s, t]` with `d = s*f + t*g`. Over a field d is monic in `var`; elsewhere it has no fractions.
pub fn extended_euclid([f, g]: [&Fraction; 2], var: &Var, cx: &Context) -> Outcome<[Fraction; 3]> {
    let [d, s, t] = match &Poly::vars_of([f.top(), g.top()])[..] {
        vars if vars.iter().all(|other| other == var) => extended_gcd(f.top(), g.top(), var, cx)?,
        _ => euclid_until([f.top(), g.top()], var, None, cx)?,
    };
    let lead = match cx.ring.is_field() && !d.is_zero() {
        true => Univariate::of(&d, var, cx)?.leading(),
        false => Poly::one(cx),
    };
    let over = |top: &Poly| Fraction::new(top, &lead, cx);
    Ok([over(&d)?, over(&s.mul(f.bottom(), cx)?)?, over(&t.mul(g.bottom(), cx)?)?])
}

/// A row `[r, s, t]` of Euclid's table, with `r = s*f + t*g` and no fractions: the first after f's
/// whose degree is at most `stop`, or else the last that is not zero.
pub(super) fn euclid_until(
    [f, g]: [&Poly; 2],
    var: &Var,
    stop: Option<u64>,
    cx: &Context,
) -> Outcome<[Poly; 3]> {
    let mut previous = [f.clone(), Poly::one(cx), Poly::ZERO];
    let mut current = [g.clone(), Poly::ZERO, Poly::one(cx)];
    while stop.is_none_or(|stop| current[0].degree_in(var) > stop) {
        if current[0].is_zero() {
            return Ok(previous);
        }
        let problem = Problem { f: &previous[0], g: &current[0], var, kind: Kind::Pseudo, cx };
        let division = problem.over_field(true)?;
        let scale = Univariate::of(&current[0], var, cx)?.leading().pow_u64(division.power, cx)?;
        let taken = division.quotient.neg(cx)?;
        let cofactor = |at: usize| {
            Poly::sum_of_products(&[(&scale, &previous[at]), (&taken, &current[at])], cx)
        };
        // A factor of both cofactors divides the remainder too.
        let (s, t) = (cofactor(1)?, cofactor(2)?);
        let all = [Univariate::of(&s, var, cx)?, Univariate::of(&t, var, cx)?];
        let content =
            gcd::content_of_all(all.iter().flat_map(Univariate::coefficients).collect(), cx)?;
        let [r, s, t] = [division.remainder, s, t].map(|part| part.known_quotient(&content, cx));
        previous = std::mem::replace(&mut current, [r?, s?, t?]);
    }
    Ok(current)
}
