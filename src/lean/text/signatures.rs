//! The types of names, applications and fields: from the file, and from a short list of Mathlib's.

use super::listed::may_bind;
use super::parse::{self, Rule, find, is_among, parts, roots};
use super::scope::Scope;
use super::term::{ABSOLUTE, NORM, Term};
use super::types::{Kind, canonical, coefficient_type, lies_within, number_type, rank};

/// In `Real` or `Complex`, each takes one argument to a value there.
const FUNCTIONS: &str = "sin cos tan exp log sinh cosh tanh arcsin arccos arctan sqrt";
/// Structures over one ring, and their fields and functions that are in it, by the number of arguments.
pub const CURVES: &str = "WeierstrassCurve EllipticCurve Affine Jacobian Projective VariableChange";
const OF_CURVES: [&str; 5] =
    ["a₁ a₂ a₃ a₄ a₆ b₂ b₄ b₆ b₈ c₄ c₆ r s t", "", "negY", "addX", "addY negAddY slope"];
/// These have functions of the same names as `Real` and `Complex`.
const RIVALS: &str = "Real Complex Nat Int Rat NNReal ENNReal NormedSpace PowerSeries";

impl Scope {
    pub fn type_by_signature(&self, term: &Term) -> Option<Term> {
        let (head, arguments) = match term {
            Term::Apply(head, arguments) => (&**head, &arguments[..]),
            _ => (term, &[][..]),
        };
        match head {
            Term::Name(name) => self.type_of_call(name, arguments),
            Term::Suffix(owner, field) => {
                self.type_of_field(&self.type_of(owner)?, field.strip_prefix('.')?, arguments.len())
            }
            _ if arguments.is_empty() => None,
            _ => applied(&self.type_of(head)?, arguments.len()),
        }
    }

    /// The argument, if this is Mathlib's real `function` applied to one.
    pub fn real_argument<'t>(&self, term: &'t Term, function: &str) -> Option<&'t Term> {
        if let (Term::Prefix("√", argument), "sqrt") = (term, function) {
            return Some(argument);
        }
        let (name, [argument]) = term.call()? else { return None };
        let is_real = name.strip_prefix("Real.") == Some(function)
            && self.declared_type(name).is_none()
            || name == function
                && self.only_namespace_of(name, &self.kind(argument)) == Some("Real");
        is_real.then_some(argument)
    }

    /// Without `open Real`, Lean would take `π` for a variable.
    pub fn is_pi(&self, term: &Term) -> bool {
        let is_printed = self.is_printed && self.local("π").is_none();
        term.name().is_some_and(|name| {
            name == "Real.pi" || name == "π" && (is_printed || self.sees("Real", name))
        })
    }

    /// For an argument that is no number, some other namespace may be meant.
    fn only_namespace_of(&self, function: &str, argument: &Kind) -> Option<&'static str> {
        let mut open = RIVALS.split(' ').filter(|namespace| self.sees(namespace, function));
        let is_number =
            matches!(argument, Kind::Known(ty) if rank(ty).is_some()) || *argument == Kind::Adapts;
        open.next().filter(|_| open.next().is_none() && is_number)
    }

    /// Whether a function of this type surely accepts them.
    fn takes(&self, ty: &Term, arguments: &[Term]) -> bool {
        let (Term::Infix(_, sides), [first, rest @ ..]) = (ty, arguments) else { return true };
        let wanted = canonical(&sides[0]);
        let fits = match self.kind(first) {
            Kind::Known(own) => {
                own == wanted || rank(&wanted).is_some() && lies_within(&own, &wanted)
            }
            Kind::Adapts => wanted.call().is_some_and(|ty| is_among("ℕ ℤ ℚ ℝ ℂ Fin ZMod", ty.0)),
            Kind::Unknown => false,
        };
        fits && self.takes(&sides[1], rest)
    }

    fn type_of_call(&self, name: &str, arguments: &[Term]) -> Option<Term> {
        if let Some(ty) = self.declared_type(name) {
            let result = applied(ty, arguments.len())?;
            // A binder may hide a name in a definition's type, and a namespace the definition itself.
            // Among the names that `open` brings, Lean chooses by the arguments.
            let is_doubtful = self.local(name).is_none()
                && (roots(&result.to_string()).any(|root| self.local(root).is_some())
                    || self.outside.contains_key(name)
                    || !self.opened.is_empty() && !self.takes(ty, arguments));
            return (!is_doubtful).then_some(result);
        }
        let Some((owner, field)) = name.split_once('.') else {
            return self.type_of_bare(name, arguments);
        };
        match (owner, field, arguments.len()) {
            (_, _, count) if self.declared_type(owner).is_some() => {
                self.type_of_field(&canonical(&self.type_of_call(owner, &[])?), field, count)
            }
            ("Real", "pi", 0) | ("Complex", "normSq" | "abs" | "arg", 1) => Some(number_type("ℝ")),
            ("Nat" | "Real" | "Complex", _, count) => {
                self.type_of_field(&canonical(&number_type(owner)), field, count.checked_sub(1)?)
            }
            ("Polynomial", "eval" | "derivative" | "coeff", _) | ("Matrix", "det" | "trace", _) => {
                self.type_of_bare(field, arguments)
            }
            _ => None,
        }
    }

    /// Of a name without a dot that the file does not declare.
    fn type_of_bare(&self, name: &str, arguments: &[Term]) -> Option<Term> {
        let is_complex = |ty: &Term| ty.name() == Some("ℂ");
        let of_polynomial = |term| self.type_of(term).filter(|ty| coefficient_type(ty).is_some());
        match (name, arguments) {
            ("π", []) if self.is_pi(&Term::Name(name.into())) => Some(number_type("ℝ")),
            (NORM, [_]) => Some(number_type("ℝ")),
            ("norm", [value]) => rank(&self.type_of(value)?).map(|_| number_type("ℝ")),
            ("normSq", [value]) => (self.only_namespace_of(name, &self.kind(value))? == "Complex")
                .then(|| number_type("ℝ")),
            ("⌋" | "⌉", [_]) => Some(number_type("ℤ")),
            ("⌋₊" | "⌉₊", [_]) => Some(number_type("ℕ")),
            (ABSOLUTE | "abs", [value]) => self.type_of(value).filter(|ty| !is_complex(ty)),
            ("conj" | "star" | "cexp", [value]) => self.type_of(value).filter(is_complex),
            ("starRingEnd", [ty, _]) | ("algebraMap", [_, ty, _]) => Some(ty.clone()),
            // The first argument that has a type of its own gives it to the rest.
            ("max" | "min", [_, _]) | ("discrim", [_, _, _]) => {
                let first =
                    arguments.iter().map(|term| self.kind(term)).find(|kind| *kind != Kind::Adapts);
                if let Kind::Known(ty) = first? { Some(ty) } else { None }
            }
            ("aeval", [value, polynomial]) => of_polynomial(polynomial).and(self.type_of(value)),
            ("derivative", [polynomial]) => of_polynomial(polynomial),
            ("eval", [_, owner]) | ("coeff", [owner, _]) | ("det" | "trace", [owner]) => {
                self.type_of_field(&self.type_of(owner)?, name, arguments.len() - 1)
            }
            (_, [value]) if is_among(FUNCTIONS, name) => {
                self.type_of_function(name, self.kind(value))
            }
            _ => None,
        }
    }

    fn type_of_function(&self, name: &str, argument: Kind) -> Option<Term> {
        match (self.only_namespace_of(name, &argument), argument) {
            (Some(namespace @ ("Real" | "Complex")), _) => Some(number_type(namespace)),
            (_, Kind::Known(ty)) if ty.name() == Some("ℂ") => Some(ty),
            // With `Complex` open, a real argument may be cast.
            (_, Kind::Known(ty)) if ty.name() == Some("ℝ") && !self.sees("Complex", name) => {
                Some(ty)
            }
            _ => None,
        }
    }

    fn type_of_field(&self, owner: &Term, field: &str, arguments: usize) -> Option<Term> {
        if let Some(base) = coefficient_type(owner) {
            let is_listed =
                matches!((field, arguments), ("eval" | "coeff", 1) | ("leadingCoeff", 0));
            return is_listed.then(|| base.clone());
        }
        if let Term::Infix("×", sides) = owner {
            let side = ["1 fst", "2 snd"].iter().position(|names| is_among(names, field));
            return side
                .filter(|_| arguments == 0 && !may_bind(&sides[0]))
                .map(|side| sides[side].clone());
        }
        match owner.call()? {
            ("ℝ" | "ℂ", []) if arguments == 0 && is_among(FUNCTIONS, field) => {
                Some(owner.clone())
            }
            ("ℕ", []) if matches!((field, arguments), ("factorial", 0) | ("choose", 1)) => {
                Some(owner.clone())
            }
            ("Matrix", [_, _, entries]) if matches!((field, arguments), ("det" | "trace", 0)) => {
                Some(entries.clone())
            }
            ("ℂ", []) if matches!((field, arguments), ("re" | "im", 0)) => Some(number_type("ℝ")),
            (curve, [ring])
                if is_among(CURVES, curve.rsplit('.').next()?)
                    && self.declared_type(curve).is_none() =>
            {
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
}

/// The type of a function, a bundled map or a matrix, once it has so many arguments.
fn applied(ty: &Term, arguments: usize) -> Option<Term> {
    match (ty, ty.call()) {
        _ if arguments == 0 => Some(ty.clone()),
        (Term::Infix("→" | "→+*", sides), _) if !may_bind(&sides[0]) => {
            applied(&sides[1], arguments - 1)
        }
        (Term::Opaque(text), _) if arguments == 1 => {
            Some(parse::term(find(&parts(Rule::morphism, text)?, Rule::codomain)?.as_str()))
        }
        (_, Some(("Matrix", [_, _, entries]))) if arguments == 2 => Some(entries.clone()),
        _ => None,
    }
}
