//! What the hypotheses and the atoms give a proof in one ring: equations, and values that are not zero.

use super::listed::is_whole_numeral;
use super::normal::{Doubt, Meaning, Normaliser, Reading, unread};
use super::scope::{Local, STALE};
use super::sign::Sign;
use super::term::{ARGUMENT, Term};
use crate::poly::Poly;

/// A proof, as Lean text, that a polynomial is zero, or that it is not.
#[derive(Clone)]
pub struct Fact {
    pub proof: String,
    pub poly: Poly,
    pub has_scalars: bool,
}

#[derive(Default)]
pub struct Facts {
    pub equations: Vec<Fact>,
    pub nonzero: Vec<Fact>,
    /// Terms that are not negative, each with the proof.
    nonnegative: Vec<(Term, String)>,
    /// Hypotheses that gave nothing, with the reason.
    pub passed_over: Vec<(String, String)>,
}

/// As an argument of a lemma.
pub fn argument(proof: &str) -> String {
    let is_bare = !proof.contains(' ') || proof.starts_with('(') && !proof.contains(") ");
    let is_ascribed = proof.starts_with("(by ");
    if is_bare || is_ascribed { proof.into() } else { format!("({proof})") }
}

impl Facts {
    /// The goal must have been normalised already, so that its atoms are known.
    pub fn gather(normal: &mut Normaliser) -> Reading<Facts> {
        let (mut facts, scope) = (Facts::default(), normal.scope);
        // A theorem has a section's instance only if it has every variable in that. So one that is not
        // included comes last, and must be about a numeral or an atom that has been met.
        let is_doubtful =
            |local: &&Local| local.is_of_section && local.is_instance && !local.is_usable;
        let (doubtful, certain): (Vec<_>, Vec<_>) = scope.locals.iter().partition(is_doubtful);
        for local in certain.into_iter().chain(doubtful) {
            let outcome = match local.ty.call() {
                _ if local.has_value && !local.ty.is_proposition() => {
                    unread("its value is not unfolded")
                }
                Some(("NeZero", [value]))
                    if !local.is_given() || is_doubtful(&local) && !normal.has_met(value) =>
                {
                    unread("the theorem may not include it")
                }
                Some(("NeZero", [value])) => {
                    let statement =
                        Term::Infix("≠", [value.clone(), Term::Number("0".into())].into());
                    facts.take(format!("NeZero.ne {}", value.within(ARGUMENT)), &statement, normal)
                }
                _ if !local.ty.is_proposition() && !local.name.starts_with('h')
                    || local.is_inaccessible && !local.ty.is_proposition() =>
                {
                    continue;
                }
                _ if local.is_usable => facts.take(local.name.clone(), &local.ty, normal),
                _ if local.ty.to_string().ends_with(STALE) => {
                    unread("a name in it is declared again")
                }
                _ => unread("it is not in scope"),
            };
            match outcome {
                Err(Doubt::Unread(reason)) => {
                    let is_unnamed = local.is_inaccessible && local.is_of_section;
                    let name =
                        if is_unnamed { format!("[{}]", local.ty) } else { local.name.clone() };
                    facts.passed_over.push((name, reason))
                }
                other => other?,
            }
        }
        facts.add_those_of_atoms(normal)?;
        Ok(facts)
    }

    fn take(&mut self, proof: String, statement: &Term, normal: &mut Normaliser) -> Reading<()> {
        let (relation, left, right) = match statement {
            Term::Infix("∧", sides) => {
                let first = self.take(format!("{proof}.1"), &sides[0], normal);
                let second = self.take(format!("{proof}.2"), &sides[1], normal);
                let keeps_first = matches!(first, Err(Doubt::Fault(_))) || second.is_ok();
                return if keeps_first { first } else { second };
            }
            Term::Prefix("¬", inner) if let Some(("=", left, right)) = inner.infix() => {
                ("≠", left, right)
            }
            Term::Infix(relation @ ("=" | "≠" | "<" | ">" | "≤" | "≥"), sides) => {
                (*relation, &sides[0], &sides[1])
            }
            _ if statement.to_string().starts_with('∀') => {
                return unread("it holds for all values: state the case that is needed");
            }
            Term::Opaque(_) => return unread("it could not be read"),
            _ => return unread("it is no equation"),
        };
        let ring = normal.scope.ring_of([left, right]).map_err(Doubt::Unread)?;
        if ring.ty != normal.ring.ty {
            return unread(format!("it is in {}", ring.ty));
        }
        let (low, high) =
            if matches!(relation, ">" | "≥") { (right, left) } else { (left, right) };
        normal.has_scalars = false;
        match relation {
            "=" => self.equations.push(fact(proof, normal.difference(left, right)?, normal)),
            "≠" if right.is_zero() => self.take_nonzero(proof, left, normal)?,
            "≠" if left.is_zero() => {
                self.take_nonzero(format!("Ne.symm {proof}"), right, normal)?
            }
            "<" | ">" if low.is_zero() => {
                self.nonnegative.push((high.clone(), format!("{proof}.le")));
                self.take_nonzero(format!("{proof}.ne'"), high, normal)?;
            }
            "<" | ">" if high.is_zero() => self.take_nonzero(format!("{proof}.ne"), low, normal)?,
            "≠" | "<" | ">" => {
                let (a, b, suffix) =
                    if relation == "≠" { (left, right, "") } else { (high, low, ".ne'") };
                let proof = format!("sub_ne_zero_of_ne {proof}{suffix}");
                self.nonzero.push(fact(proof, normal.difference(a, b)?, normal));
            }
            _ if low.is_zero() => self.nonnegative.push((high.clone(), proof)),
            _ => return unread("it is no equation"),
        }
        Ok(())
    }

    /// Where factors can be multiplied again, a product is taken apart.
    fn take_nonzero(&mut self, proof: String, of: &Term, normal: &mut Normaliser) -> Reading<()> {
        if let Some(("*", left, right)) = of.infix().filter(|_| normal.ring.is_domain) {
            let proof = argument(&proof);
            self.take_nonzero(format!("left_ne_zero_of_mul {proof}"), left, normal)?;
            return self.take_nonzero(format!("right_ne_zero_of_mul {proof}"), right, normal);
        }
        self.nonzero.push(fact(proof, normal.poly(of)?, normal));
        Ok(())
    }

    fn add_those_of_atoms(&mut self, normal: &mut Normaliser) -> Reading<()> {
        let (cx, mut next) = (normal.cx, 0);
        while let Some((var, meaning)) = normal.atoms.get(next).cloned() {
            let atom = Poly::power_of(&var, 1, cx)?;
            (next, normal.has_scalars) = (next + 1, false);
            if let Meaning::InverseOf(value) = &meaning
                && let Some(inner) = normal.argument_of_inverse(value)?
            {
                let proof = format!("inv_inv {}", normal.typed_term(&inner)?.within(ARGUMENT));
                self.equations.push(fact(proof, atom.sub(&inner, cx)?, normal));
                continue;
            }
            // Each says that the atom, times a factor, is a value.
            let (proof, factor, value) = match meaning {
                Meaning::ImaginaryUnit => {
                    self.nonzero.push(fact("Complex.I_ne_zero".into(), atom.clone(), normal));
                    ("Complex.I_sq".into(), atom.clone(), Poly::integer(-1i64, cx))
                }
                Meaning::RootOf(square)
                    if let Some(proof) = self.nonnegativity(&square, normal) =>
                {
                    (format!("Real.sq_sqrt {proof}"), atom.clone(), normal.ascribed(&square)?)
                }
                Meaning::InverseOf(value)
                    if let Some(fact) = self.as_product(&value, normal)? =>
                {
                    normal.has_scalars = fact.has_scalars;
                    (format!("mul_inv_cancel₀ {}", argument(&fact.proof)), value, Poly::one(cx))
                }
                _ => continue,
            };
            self.equations.push(fact(proof, atom.mul(&factor, cx)?.sub(&value, cx)?, normal));
        }
        Ok(())
    }

    fn nonnegativity(&self, value: &Term, normal: &Normaliser) -> Option<String> {
        let (scope, ty) = (normal.scope, &normal.ring.ty);
        // Under a root, the inverse of a rational is that of its cast. In a hypothesis it is cast whole.
        let value = if value.inverted().is_some() { &normal.typed(value.clone()) } else { value };
        let tactic = match self.nonnegative.iter().find(|(term, _)| term == value) {
            Some((_, proof)) => return Some(proof.clone()),
            None if scope.sign(value, ty) == Sign::Unknown => return None,
            None if is_whole_numeral(value) => "norm_num",
            None => "positivity",
        };
        Some(format!("(by {tactic} : (0 : ℝ) ≤ {value})"))
    }

    /// The proof that `value` is not zero, if it is a product of what is known not to be.
    fn as_product(&self, value: &Poly, normal: &Normaliser) -> Reading<Option<Fact>> {
        let (cx, mut rest, mut factors) = (normal.cx, value.clone(), Vec::new());
        let (numbers, others): (Vec<_>, Vec<_>) =
            self.nonzero.iter().partition(|fact| fact.poly.is_constant());
        let numbers =
            numbers.into_iter().filter(|fact| fact.poly.bits() > 1 && !normal.ring.is_char_zero);
        for known in others.into_iter().chain(numbers) {
            while let Some(quotient) = rest.exact_div(&known.poly, cx)?
                && (normal.ring.is_char_zero || quotient.denominator().is_one())
            {
                rest = quotient;
                factors.push((known.clone(), 1));
            }
        }
        if !rest.is_one() {
            let Some(last) = plainly_nonzero(&rest, normal)? else { return Ok(None) };
            factors.push((last, 1));
        }
        product(&factors, normal)
    }
}

fn fact(proof: String, poly: Poly, normal: &Normaliser) -> Fact {
    Fact { proof, poly, has_scalars: normal.has_scalars }
}

/// The proof that a value is not zero, where one tactic decides that.
pub fn plainly_nonzero(value: &Poly, normal: &Normaliser) -> Reading<Option<Fact>> {
    let ring = normal.ring;
    let is_unit = value.as_integer().is_some_and(|n| n.abs().is_one());
    let is_multiple = |n| value.constant_numerator().exact_div(n).is_some();
    let fact = |proof| Fact { proof, poly: value.clone(), has_scalars: false };
    let (tactic, term) = match &ring.characteristic {
        _ if value.is_zero() => return Ok(None),
        _ if !value.is_constant() => ("positivity", normal.positive_term(value)?),
        _ if ring.is_char_zero || is_unit && ring.is_nontrivial => {
            ("norm_num", Some(normal.typed_term(value)?))
        }
        // The numeral's instance mentions the local `Fact`, and `decide` refuses a free variable.
        Some(n) if ring.is_zmod() && ring.is_field && !is_multiple(n) => {
            let k = value.constant_numerator();
            let proof = format!(
                "(CharP.cast_eq_zero_iff ({}) {n} {}).not.mpr (by norm_num)",
                ring.ty,
                k.abs()
            );
            return Ok(Some(fact(if k == k.abs() {
                proof
            } else {
                format!("neg_ne_zero.mpr ({proof})")
            })));
        }
        Some(n) if ring.is_zmod() && !is_multiple(n) => ("decide", Some(normal.typed_term(value)?)),
        _ => return Ok(None),
    };
    Ok(term.map(|term| fact(format!("(by {tactic} : {term} ≠ 0)"))))
}

/// Of powers, in a domain. `None` if there are none.
pub fn product(powers: &[(Fact, u64)], normal: &Normaliser) -> Reading<Option<Fact>> {
    let mut product: Option<Fact> = None;
    for (factor, exponent) in powers.iter().filter(|(_, exponent)| *exponent > 0) {
        let mut power = Fact { poly: factor.poly.pow_u64(*exponent, normal.cx)?, ..factor.clone() };
        if *exponent > 1 {
            power.proof = format!("pow_ne_zero {exponent} {}", argument(&factor.proof));
        }
        if let Some(earlier) = product {
            power.proof =
                format!("mul_ne_zero {} {}", argument(&earlier.proof), argument(&power.proof));
            power.poly = earlier.poly.mul(&power.poly, normal.cx)?;
            power.has_scalars |= earlier.has_scalars;
        }
        product = Some(power);
    }
    Ok(product)
}
