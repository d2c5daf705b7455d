//! The type of a term, as far as it can be told without Lean. In one piece of arithmetic, Lean casts
//! every leaf to the greatest type among them.

use super::parse::{is_among, roots};
use super::scope::Scope;
use super::term::{ABSOLUTE, NORM, Term};

/// Each lies within the next.
const NUMBERS: [&str; 5] = ["ℕ", "ℤ", "ℚ", "ℝ", "ℂ"];
const NUMBER_NAMES: [&str; 5] = ["Nat", "Int", "Rat", "Real", "Complex"];
/// In `Real` or `Complex`, each takes one argument to a value there.
const FUNCTIONS: &str = "sin cos tan exp log sinh cosh tanh arcsin arccos arctan sqrt";
/// Structures over one ring, and their fields and functions that are in it, by the number of arguments.
const CURVES: &str = "WeierstrassCurve EllipticCurve Affine Jacobian Projective VariableChange";
const OF_CURVES: [&str; 5] =
    ["a₁ a₂ a₃ a₄ a₆ b₂ b₄ b₆ b₈ c₄ c₆ r s t", "", "negY", "addX", "addY negAddY slope"];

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
        (Some(small), None) => small <= 1,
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
        Term::Suffix(inner, suffix) if suffix == "⁻¹" => vec![inner],
        _ => return None,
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

    /// Whether expecting `ty` of a leaf may do more than cast it: `(|a / 2| : ℝ)` divides in ℝ.
    pub fn bends_to(&self, term: &Term, ty: &Term) -> bool {
        if let Term::Suffix(inner, suffix) = term
            && suffix == "⁻¹"
        {
            return self.bends_to(inner, ty);
        }
        let is_generic = matches!(term.call(), Some((ABSOLUTE | "abs" | "max" | "min", _)));
        matches!(term, Term::Apply(..) | Term::Opaque(_))
            && match self.kind(term) {
                Kind::Known(own) => is_generic && own != *ty,
                _ => true,
            }
    }

    /// Whether it is `Complex.I`.
    pub fn is_imaginary_unit(&self, term: &Term) -> bool {
        let is_open = self.opens_complex && self.declared_type("I").is_none();
        term.name().is_some_and(|name| name == "Complex.I" || name == "I" && is_open)
    }

    fn kind_of_leaf(&self, term: &Term) -> Kind {
        let known = match term {
            Term::Number(_) | Term::Prefix("↑", _) => return Kind::Adapts,
            Term::Prefix("√", _) => Some(number_type("ℝ")),
            Term::Typed(parts) => Some(parts[1].clone()),
            Term::Suffix(owner, field) => match self.kind(owner) {
                Kind::Known(ty) => {
                    field.strip_prefix('.').and_then(|field| type_of_field(&ty, field, 0))
                }
                _ => None,
            },
            _ if self.is_imaginary_unit(term) => Some(number_type("ℂ")),
            _ => term.call().and_then(|(name, arguments)| self.type_of_call(name, arguments)),
        };
        let is_plain = |ty: &Term| !matches!(ty, Term::Opaque(_)) && ty.name() != Some("_");
        known.filter(is_plain).map_or(Kind::Unknown, |ty| Kind::Known(canonical(&ty)))
    }

    fn type_of_call(&self, name: &str, arguments: &[Term]) -> Option<Term> {
        if let Some(ty) = self.declared_type(name) {
            let result = |ty: &'_ Term, _| match ty {
                Term::Infix("→" | "→+*", sides) => Some(sides[1].clone()),
                _ => None,
            };
            if let (Some(("Matrix", [_, _, entries])), 2) = (ty.call(), arguments.len()) {
                return Some(entries.clone());
            }
            let result =
                arguments.iter().try_fold(ty.clone(), |ty, argument| result(&ty, argument))?;
            // A definition's `α` is its own, and not the one in scope here.
            let is_captured = self.local(name).is_none()
                && roots(&result.to_string()).any(|root| self.local(root).is_some());
            return (!is_captured).then_some(result);
        }
        let argument = || match arguments {
            [only] if let Kind::Known(ty) = self.kind(only) => Some(ty),
            _ => None,
        };
        match (name.split_once('.'), arguments.len()) {
            (Some((owner, field)), count) if let Some(ty) = self.declared_type(owner) => {
                type_of_field(&canonical(ty), field, count)
            }
            (Some(("Real", "pi")), 0) => Some(number_type("ℝ")),
            (Some((space @ ("Real" | "Complex"), function)), 1)
                if is_among(FUNCTIONS, function) =>
            {
                Some(Term::Name(space.into()))
            }
            (Some(("Complex", "normSq" | "abs" | "arg")), 1) => Some(number_type("ℝ")),
            (None, 1) if matches!(name, "conj" | "star" | "cexp") => {
                argument().filter(|ty| ty.name() == Some("ℂ"))
            }
            (None, 2) if name == "starRingEnd" => Some(arguments[0].clone()),
            (None, 3) if name == "algebraMap" => Some(arguments[1].clone()),
            (Some(("Nat", function)), count) => {
                type_of_field(&number_type("ℕ"), function, count.checked_sub(1)?)
            }
            (None, 2) if matches!(name, "max" | "min") => match self.kind(&arguments[0]) {
                Kind::Known(ty) => Some(ty),
                _ => None,
            },
            (None, 0) if name == "π" => Some(number_type("ℝ")),
            (None, 1) if matches!(name, NORM | "norm") => Some(number_type("ℝ")),
            (None, 1) if matches!(name, ABSOLUTE | "abs") => {
                argument().filter(|ty| ty.name() != Some("ℂ"))
            }
            // With `Complex` open, a real argument may be cast.
            (None, 1) if is_among(FUNCTIONS, name) => argument().filter(|ty| {
                ty.name() == Some("ℂ") || ty.name() == Some("ℝ") && !self.opens_complex
            }),
            _ => None,
        }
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

fn type_of_field(owner: &Term, field: &str, arguments: usize) -> Option<Term> {
    if let Some(base) = coefficient_type(owner) {
        let is_listed = matches!((field, arguments), ("eval" | "coeff", 1) | ("leadingCoeff", 0));
        return is_listed.then(|| base.clone());
    }
    match owner.call()? {
        ("ℕ", []) if matches!((field, arguments), ("factorial", 0) | ("choose", 1)) => {
            Some(owner.clone())
        }
        ("Matrix", [_, _, entries]) if matches!((field, arguments), ("det" | "trace", 0)) => {
            Some(entries.clone())
        }
        ("ℂ", []) if matches!((field, arguments), ("re" | "im", 0)) => Some(number_type("ℝ")),
        (curve, [ring]) if is_among(CURVES, curve.rsplit('.').next()?) => {
            // An elliptic curve's discriminant is a unit.
            let is_discriminant =
                field == "Δ" && arguments == 0 && !curve.ends_with("EllipticCurve");
            let is_affine = !curve.ends_with("Jacobian") && !curve.ends_with("Projective");
            let is_listed =
                (arguments == 0 || is_affine) && is_among(OF_CURVES.get(arguments)?, field);
            (is_discriminant || is_listed).then(|| ring.clone())
        }
        _ => None,
    }
}
