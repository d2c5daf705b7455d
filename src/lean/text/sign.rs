//! The part of what Mathlib's `positivity` knows that denominators need.

use super::scope::Scope;
use super::term::{ABSOLUTE, Term};
use super::types::{Kind, canonical, is_whole, number_type, operands};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Unknown,
    Nonnegative,
    Positive,
}

impl Scope {
    /// Of a term whose arithmetic is in `ty`, which is ℚ or ℝ.
    pub fn sign(&self, term: &Term, ty: &Term) -> Sign {
        let sign = |term| self.sign(term, ty);
        let ascribed = |term, ty: Term| {
            if self.bends_to(term, &ty) { Sign::Unknown } else { self.sign(term, &ty) }
        };
        let by_form = match term {
            Term::Number(digits) if digits.contains(|c| ('1'..='9').contains(&c)) => Sign::Positive,
            Term::Number(_) => Sign::Nonnegative,
            Term::Sum(summands) if summands.iter().all(|(is_taken, _)| !is_taken) => {
                let signs: Vec<_> = summands.iter().map(|(_, term)| sign(term)).collect();
                let greatest = signs.iter().max().filter(|_| !signs.contains(&Sign::Unknown));
                *greatest.unwrap_or(&Sign::Unknown)
            }
            Term::Infix("*" | "/", sides) => sign(&sides[0]).min(sign(&sides[1])),
            Term::Infix("^", sides) => {
                let is_even = matches!(&sides[1], Term::Number(n) if !n.contains('.') && n.ends_with(['0', '2', '4', '6', '8']));
                sign(&sides[0]).max(if is_even { Sign::Nonnegative } else { Sign::Unknown })
            }
            _ if let Some(inner) = term.inverted() => sign(inner),
            _ if let Some(inner) = self.real_argument(term, "sqrt") => {
                ascribed(inner, number_type("ℝ")).max(Sign::Nonnegative)
            }
            Term::Typed(parts) if is_ordered_field(&canonical(&parts[1])) => {
                ascribed(&parts[0], canonical(&parts[1]))
            }
            Term::Prefix("↑", inner) => {
                let own = self.type_of(inner).filter(is_ordered_field);
                self.with_hypotheses(inner, own.as_ref().unwrap_or(ty), self.sign_of_leaf(inner))
            }
            _ => self.sign_of_leaf(term),
        };
        self.with_hypotheses(term, ty, by_form)
    }

    /// Arithmetic under a cast may be that of ℕ or ℤ, so it is not looked into.
    fn sign_of_leaf(&self, term: &Term) -> Sign {
        match (term.call(), self.kind(term)) {
            _ if self.is_pi(term) || self.real_argument(term, "exp").is_some() => Sign::Positive,
            (Some((ABSOLUTE, _)), Kind::Known(ty)) if is_ordered_field(&ty) => Sign::Nonnegative,
            (_, Kind::Known(ty)) if operands(term).is_none() && ty.name() == Some("ℕ") => {
                Sign::Nonnegative
            }
            _ => Sign::Unknown,
        }
    }

    /// Uses those that compare just this term with a numeral. One about arithmetic in another type than
    /// `ty` is about another term, since Lean casts the leaves.
    fn with_hypotheses(&self, term: &Term, ty: &Term, mut sign: Sign) -> Sign {
        let (mut is_nonzero, mut is_comparable) = (false, None);
        let is_cast_whole =
            |own: &Term| operands(term).is_none() && (is_whole(own) || is_ordered_field(own));
        let has_plain_type =
            || self.type_of(term).is_some_and(|own| own == *ty || is_cast_whole(&own));
        for local in self.locals.iter().filter(|local| local.is_usable) {
            let (relation, bound) = match local.ty.infix() {
                Some((relation @ ("<" | "≤"), bound @ Term::Number(_), other))
                | Some((relation @ (">" | "≥" | "≠"), other, bound @ Term::Number(_)))
                    if other == term && *is_comparable.get_or_insert_with(has_plain_type) =>
                {
                    (relation, bound)
                }
                _ => continue,
            };
            match relation {
                "≠" => is_nonzero |= bound.is_zero(),
                "<" | ">" => sign = Sign::Positive,
                _ => sign = sign.max(self.sign(bound, ty)),
            }
        }
        if is_nonzero && sign == Sign::Nonnegative { Sign::Positive } else { sign }
    }
}

pub fn is_ordered_field(ty: &Term) -> bool {
    matches!(ty.name(), Some("ℚ" | "ℝ"))
}
