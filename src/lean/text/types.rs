//! The type of a term, as far as it can be told without Lean. In one piece of arithmetic, Lean casts
//! every leaf to the greatest type among them.

use super::parse::is_among;
use super::scope::Scope;
use super::term::Term;

/// Each lies within the next.
const NUMBERS: [&str; 5] = ["ℕ", "ℤ", "ℚ", "ℝ", "ℂ"];
const NUMBER_NAMES: [&str; 5] = ["Nat", "Int", "Rat", "Real", "Complex"];
const INDETERMINATES: &str = "X C Polynomial.X Polynomial.C";

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A numeral or a cast, which takes the type that is expected.
    Adapts,
    Known(Term),
    Unknown,
}

/// Of a piece of arithmetic.
#[derive(Default)]
pub struct Leaves {
    /// The greatest of those that are known.
    pub ty: Option<Term>,
    pub unknown: Vec<Term>,
    /// Whether two have types that neither lies within.
    pub clash: bool,
}

pub fn number_type(name: &str) -> Term {
    Term::Name(name.into())
}

/// With `ℝ` for `Real`, and so on.
pub fn canonical(ty: &Term) -> Term {
    let place = NUMBER_NAMES.iter().position(|name| ty.name() == Some(name));
    place.map_or_else(|| ty.clone(), |at| number_type(NUMBERS[at]))
}

/// Its place among ℕ, ℤ, ℚ, ℝ and ℂ.
pub fn rank(ty: &Term) -> Option<usize> {
    NUMBERS.iter().position(|name| ty.name() == Some(name))
}

pub fn is_whole(ty: &Term) -> bool {
    matches!(ty.name(), Some("ℕ" | "ℤ"))
}

/// Whether Lean casts the one to the other unasked.
pub fn lies_within(small: &Term, large: &Term) -> bool {
    match (rank(small), rank(large)) {
        _ if small == large => true,
        (Some(small), Some(large)) => small < large,
        (Some(small), None) => small <= 1 && !large.to_string().ends_with('ˣ'),
        _ => small
            .name()
            .and_then(|name| name.strip_suffix('ˣ'))
            .is_some_and(|ring| large.name() == Some(ring)),
    }
}

/// The operands that Lean gives the type of the whole, if this is arithmetic.
pub fn operands(term: &Term) -> Option<Vec<&Term>> {
    Some(match term {
        Term::Sum(summands) => summands.iter().map(|(_, term)| term).collect(),
        Term::Infix("*" | "/" | "%", sides) => sides.iter().collect(),
        Term::Infix("^", sides) => vec![&sides[0]],
        Term::Infix("•", sides) => vec![&sides[1]],
        Term::Prefix("-", inner) => vec![inner],
        _ => vec![term.inverted()?],
    })
}

impl Scope {
    pub fn leaves<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Leaves {
        let (mut pending, mut found): (Vec<_>, _) =
            (terms.into_iter().collect(), Leaves::default());
        while let Some(term) = pending.pop() {
            if let Some(operands) = operands(term) {
                pending.extend(operands);
                continue;
            }
            match (self.kind_of_leaf(term), &found.ty) {
                (Kind::Adapts, _) => {}
                (Kind::Unknown, _) => found.unknown.push(term.clone()),
                (Kind::Known(ty), Some(other)) if lies_within(&ty, other) => {}
                (Kind::Known(ty), Some(other)) if !lies_within(other, &ty) => found.clash = true,
                (Kind::Known(ty), _) => found.ty = Some(ty),
            }
        }
        found
    }

    pub fn kind(&self, term: &Term) -> Kind {
        match self.leaves([term]) {
            Leaves { clash: true, .. } => Kind::Unknown,
            Leaves { ty: Some(ty), unknown, .. } if unknown.is_empty() || self.is_printed => {
                Kind::Known(ty)
            }
            Leaves { unknown, .. } if unknown.is_empty() => Kind::Adapts,
            _ => Kind::Unknown,
        }
    }

    pub fn type_of(&self, term: &Term) -> Option<Term> {
        if let Kind::Known(ty) = self.kind(term) { Some(ty) } else { None }
    }

    pub fn has_type(&self, term: &Term, ty: &Term) -> bool {
        self.type_of(term).as_ref() == Some(ty)
    }

    /// Whether expecting `ty` of a leaf may do more than cast it: `(|a / 2| : ℝ)` divides in ℝ.
    pub fn bends_to(&self, term: &Term, ty: &Term) -> bool {
        if let Some(inner) = term.inverted() {
            return self.bends_to(inner, ty);
        }
        let is_generic =
            term.call().is_some_and(|(name, _)| is_among("| abs max min aeval discrim", name));
        matches!(term, Term::Apply(..) | Term::Opaque(_))
            && match self.kind(term) {
                Kind::Known(own) => is_generic && own != *ty,
                _ => !self.is_at_home(term, ty),
            }
    }

    /// Whether it is `X` or `C a` among polynomials, or `π` in ℝ or ℂ, and so brings no greater type.
    pub fn is_at_home(&self, term: &Term, ty: &Term) -> bool {
        let names = match ty.call() {
            Some(("ℝ" | "ℂ", _)) => "π",
            Some(("MvPolynomial", _)) => INDETERMINATES,
            _ => coefficient_type(ty).map_or("", |_| INDETERMINATES),
        };
        term.call()
            .is_some_and(|(name, _)| is_among(names, name) && self.declared_type(name).is_none())
    }

    /// Whether it is `Complex.I`.
    pub fn is_imaginary_unit(&self, term: &Term) -> bool {
        term.name()
            .is_some_and(|name| name == "Complex.I" || name == "I" && self.sees("Complex", name))
    }

    fn kind_of_leaf(&self, term: &Term) -> Kind {
        let known = match term {
            Term::Number(_) | Term::Prefix("↑", _) => return Kind::Adapts,
            Term::Prefix("√", _) => Some(number_type("ℝ")),
            Term::Typed(parts) => Some(parts[1].clone()),
            _ if self.is_imaginary_unit(term) => Some(number_type("ℂ")),
            _ => self.type_by_signature(term),
        };
        let is_plain = |ty: &Term| !matches!(ty, Term::Opaque(_)) && ty.name() != Some("_");
        known.filter(is_plain).map_or(Kind::Unknown, |ty| Kind::Known(canonical(&ty)))
    }
}

/// R, of `Polynomial R` or `R[X]`.
pub fn coefficient_type(ty: &Term) -> Option<&Term> {
    match (ty, ty.call()) {
        (Term::Suffix(base, suffix), _) if suffix == "[X]" => Some(base),
        (_, Some(("Polynomial", [base]))) => Some(base),
        _ => None,
    }
}
