//! Brings a polynomial down to square-free primitive parts of modest degree, and chooses how to
//! factor each.

use num_prime::nt_funcs::factorize64;

use super::exponents::{
    Spread, frobenius_root, is_homogeneous, main_variable, may_have_content, require_modest,
    spreads, with_exponent, without_monomial,
};
use super::polytope::{Change, is_indecomposable};
use super::power_residues::root_is_no_power;
use super::powers::{Powers, raised};
use super::{cyclotomic, multivariate, squarefree, trager, univariate};
use crate::algebra::gcd::content_of;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// Below these, dividing the exponents costs more factorisations than it saves.
const MIN_STRIDE: u64 = 3;
const MIN_STRIDED_DEGREE: u64 = 65;
/// Up to this degree, factors over Z/p come quicker than those of a lowered polynomial over GF(p^k).
const MAX_PRIME_FIELD_DEGREE: u64 = 2048;
/// From this prime on, a search for a proof that g(x^q) is irreducible costs far less than its factors.
const MIN_TESTED_PRIME: u64 = 64;
/// The search factors g modulo many primes, so g must be of modest degree.
const MAX_TESTED_DEGREE: u64 = 256;

/// Of a primitive polynomial over Z or a field, up to units. A factor may be listed more than once.
pub fn irreducibles(f: &Poly, cx: &Context) -> Outcome<Powers> {
    let (mut powers, rest) = without_monomial(f, cx)?;
    powers.extend(Peeling { after: None, cx }.factors(&rest)?);
    Ok(powers)
}

#[derive(Clone, Copy)]
struct Peeling<'a> {
    /// Only later variables may have their exponents divided, so that none is divided twice.
    after: Option<&'a Var>,
    cx: &'a Context,
}

impl Peeling<'_> {
    /// No variable divides `f`.
    fn factors(self, f: &Poly) -> Outcome<Powers> {
        let (cx, spreads) = (self.cx, spreads(f, self.cx)?);
        cx.budget.poll()?;
        if f.degree() <= 1 {
            return Ok(spreads.first().map(|_| (f.clone(), 1)).into_iter().collect());
        }
        if let Some((root, p)) = frobenius_root(f, &spreads, cx)? {
            return Ok(raised(self.factors(&root)?, p));
        }
        let main = main_variable(&spreads, cx);
        if spreads.len() == 1
            && let Some(known) = cyclotomic::of_binomial(f, &main.var, cx)?
        {
            return Ok(known);
        }
        for var in may_have_content(f, cx)? {
            let content = content_of(&Univariate::of(f, &var, cx)?, cx)?;
            if !content.is_constant() {
                return Ok([
                    self.factors(&content)?,
                    self.factors(&f.known_quotient(&content, cx)?)?,
                ]
                .concat());
            }
        }
        if spreads.iter().any(|spread| spread.greatest == 1) || is_indecomposable(f, cx)? {
            return Ok(vec![(f.clone(), 1)]);
        }
        if is_homogeneous(f, cx)? {
            return self.of_form(f, &spreads[spreads.len() - 1].var);
        }
        if spreads.len() > 1
            && let Some(found) = self.by_change_of_monomials(f)?
        {
            return Ok(found);
        }
        let is_strided = |spread: &&Spread| {
            spread.stride >= MIN_STRIDE
                && (spread.greatest > MAX_PRIME_FIELD_DEGREE
                    || spreads.len() > 1
                    || !univariate::is_over_prime_field(f, cx))
                && spread.greatest >= MIN_STRIDED_DEGREE
                && self.after.is_none_or(|after| spread.var > *after)
        };
        if let Some(Spread { var, stride, .. }) = spreads.iter().find(is_strided) {
            let later = Peeling { after: Some(var), cx };
            let lowered = with_exponent(f, var, |exponent, _| exponent / stride, cx)?;
            return later.inflated(later.factors(&lowered)?, var, *stride);
        }
        spreads.iter().try_for_each(|spread| require_modest(&spread.var, spread.greatest))?;
        let (parts, rest) = squarefree::yun(f, &main.var, cx)?;
        let mut powers = self.factors(&rest)?;
        for (part, multiplicity) in parts {
            let found = match part.vars().len() {
                _ if part.degree_in(&main.var) == 1 => vec![part],
                count if let Some(by) = cx.ring.extension().filter(|_| cx.ring.has_fractions()) => {
                    let in_one = |f: &Poly| trager::irreducibles(f, &main.var, &irreducibles, cx);
                    match count {
                        1 => in_one(&part)?,
                        _ => multivariate::number_field::irreducibles(
                            &part, &main.var, by, in_one, cx,
                        )?,
                    }
                }
                1 => univariate::irreducibles(&part, &main.var, cx)?,
                _ => multivariate::irreducibles(&part, &main.var, cx)?,
            };
            powers.extend(found.into_iter().map(|factor| (factor, multiplicity)));
        }
        Ok(powers)
    }

    /// `None` if no change makes it smaller, or one that cannot be undone finds no factor.
    fn by_change_of_monomials(self, f: &Poly) -> Outcome<Option<Powers>> {
        let Some(change) = Change::shrinking(f, self.cx)? else { return Ok(None) };
        let parts = Peeling { after: None, ..self }.factors(&change.poly)?;
        if !change.is_invertible && matches!(parts[..], [(_, 1)]) {
            return Ok(None);
        }
        let mut found = Vec::new();
        for (part, exponent) in parts {
            let part = change.undone(&part, self.cx)?;
            found.extend(raised(
                if change.is_invertible { vec![(part, 1)] } else { self.factors(&part)? },
                exponent,
            ));
        }
        Ok(Some(found))
    }

    /// A homogeneous polynomial factors as it does with one variable set to 1.
    fn of_form(self, f: &Poly, var: &Var) -> Outcome<Powers> {
        let restored = |(factor, e): (Poly, u64)| {
            Ok((with_exponent(&factor, var, |_, degree| factor.degree() - degree, self.cx)?, e))
        };
        self.factors(&with_exponent(f, var, |_, _| 0, self.cx)?)?
            .into_iter()
            .map(restored)
            .collect()
    }

    /// The factors of some irreducibles when `var` is raised to the power `stride`.
    fn inflated(self, powers: Powers, var: &Var, stride: u64) -> Outcome<Powers> {
        let mut found = Vec::new();
        for (factor, exponent) in powers {
            found.extend(raised(self.by_capelli(&factor, var, stride)?, exponent));
        }
        Ok(found)
    }

    /// Capelli's theorem: g(x^k) is irreducible if g(x^q) is, for 4 and each prime q that divides k.
    fn by_capelli(self, g: &Poly, var: &Var, stride: u64) -> Outcome<Powers> {
        let stretched = |by: u64| with_exponent(g, var, |exponent, _| exponent * by, self.cx);
        let four = stride.is_multiple_of(4).then_some(4);
        for q in factorize64(stride).into_keys().chain(four).filter(|_| g.degree_in(var) > 0) {
            if q == 4 || self.may_have_power_as_root(g, var, q)? {
                let powers = self.factors(&stretched(q)?)?;
                if !matches!(powers[..], [(_, 1)]) {
                    return self.inflated(powers, var, stride / q);
                }
            }
        }
        Ok(vec![(stretched(stride)?, 1)])
    }

    /// Over Z, the product of the roots would then be a q-th power, which is long unless it is ±1.
    fn may_have_power_as_root(self, g: &Poly, var: &Var, q: u64) -> Outcome<bool> {
        if !self.cx.ring.is_ordered() {
            return Ok(true);
        }
        let flat = g.flat(self.cx)?;
        let [first, last] =
            [0, g.term_count() - 1].map(|at| flat.terms().term(at).1.integer().abs());
        if g.vars().len() == 1 && q >= g.bits() && first != last {
            return Ok(false);
        }
        let is_tested = q >= MIN_TESTED_PRIME && g.degree_in(var) <= MAX_TESTED_DEGREE;
        Ok(!is_tested || !root_is_no_power(g, var, q, self.cx)?)
    }
}
