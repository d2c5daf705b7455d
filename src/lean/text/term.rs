//! Lean's terms, as far as arithmetic and logic go, and their text.

use std::fmt;

/// Terms that differ only in brackets and spaces are equal.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// With its dots.
    Name(String),
    Number(String),
    /// Text that was not understood.
    Opaque(String),
    Apply(Box<Term>, Vec<Term>),
    /// `⁻¹`, `.re` or `[X]`.
    Suffix(Box<Term>, String),
    /// `-`, `¬`, `↑` or `√`.
    Prefix(&'static str, Box<Term>),
    /// With whether each is subtracted.
    Sum(Vec<(bool, Term)>),
    Infix(&'static str, Box<[Term; 2]>),
    /// `(e : T)`.
    Typed(Box<[Term; 2]>),
    ForAll(Vec<Binder>, Box<Term>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    /// `_` if it has none.
    pub name: String,
    pub ty: Term,
    pub is_explicit: bool,
    pub is_instance: bool,
}

/// Each pair applies a function. That is named by the second, which nothing can shadow.
pub const DELIMITERS: [(&str, &str); 6] =
    [(ABSOLUTE, ABSOLUTE), (NORM, NORM), ("⌊", "⌋"), ("⌈", "⌉"), ("⌊", "⌋₊"), ("⌈", "⌉₊")];
pub const ABSOLUTE: &str = "|";
pub const NORM: &str = "‖";

impl Binder {
    pub fn explicit(name: String, ty: Term) -> Binder {
        Binder { name, ty, is_explicit: true, is_instance: false }
    }
}

pub const SUM: u32 = 65;
/// Of what follows the comma of a `∑` or `∏`.
pub const SUMMAND: u32 = 67;
const APPLICATION: u32 = 1000;
pub const ARGUMENT: u32 = 1024;

/// Lean's precedence, and whether the operator groups to the right.
pub const OPERATORS: &[(&str, u32, bool)] = &[
    ("↔", 20, true),
    ("→", 25, true),
    ("→+*", 25, true),
    ("∨", 30, true),
    ("∧", 35, true),
    ("×", 35, true),
    ("=", 50, false),
    ("≠", 50, false),
    ("<", 50, false),
    ("≤", 50, false),
    (">", 50, false),
    ("≥", 50, false),
    ("∣", 50, false),
    ("∈", 50, false),
    ("+", SUM, false),
    ("-", SUM, false),
    ("*", 70, false),
    ("/", 70, false),
    ("%", 70, false),
    ("•", 73, true),
    ("^", 80, true),
];

/// Of what a prefix applies to.
pub fn prefix_precedence(prefix: &str) -> u32 {
    match prefix {
        "¬" => 40,
        "-" => 75,
        _ => ARGUMENT,
    }
}

impl Term {
    pub fn unknown_type() -> Term {
        Term::Opaque("_".into())
    }

    pub fn name(&self) -> Option<&str> {
        if let Term::Name(name) = self { Some(name) } else { None }
    }

    pub fn infix(&self) -> Option<(&'static str, &Term, &Term)> {
        let Term::Infix(operator, sides) = self else { return None };
        Some((operator, &sides[0], &sides[1]))
    }

    /// The a of `a⁻¹`.
    pub fn inverted(&self) -> Option<&Term> {
        match self {
            Term::Suffix(inner, suffix) if suffix == "⁻¹" => Some(inner),
            _ => None,
        }
    }

    /// The name of the function, and its arguments.
    pub fn call(&self) -> Option<(&str, &[Term])> {
        match self {
            Term::Apply(head, arguments) => Some((head.name()?, arguments)),
            _ => Some((self.name()?, &[])),
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Term::Typed(parts) => parts[0].is_zero(),
            _ => matches!(self, Term::Number(digits) if digits == "0"),
        }
    }

    /// Whether it is a statement, by its form.
    pub fn is_proposition(&self) -> bool {
        match self {
            Term::Infix("→", sides) => sides[1].is_proposition(),
            Term::Infix(operator, _) => !["→+*", "×"].contains(operator) && self.precedence() < SUM,
            Term::Prefix(prefix, _) => *prefix == "¬",
            Term::ForAll(_, body) => body.is_proposition(),
            Term::Opaque(text) => text.contains(['=', '≠', '∃', '∀', '<', '≤', '≡']),
            _ => false,
        }
    }

    fn precedence(&self) -> u32 {
        match self {
            _ if self.call().is_some_and(|(name, _)| name.starts_with(['⌋', '⌉'])) => ARGUMENT,
            Term::Apply(..) => APPLICATION,
            Term::Prefix(prefix, _) => prefix_precedence(prefix).min(ARGUMENT - 1),
            Term::Sum(_) => SUM,
            Term::Infix(operator, _) => {
                OPERATORS.iter().find(|op| op.0 == *operator).map_or(0, |op| op.1)
            }
            Term::ForAll(..) => 0,
            _ => ARGUMENT,
        }
    }

    /// In brackets, unless it binds at least so tightly.
    pub fn within(&self, precedence: u32) -> String {
        if self.precedence() >= precedence { self.to_string() } else { format!("({self})") }
    }

    /// As the base of a power.
    pub fn as_base(&self) -> String {
        self.within(APPLICATION)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Name(text) | Term::Number(text) | Term::Opaque(text) => out.write_str(text),
            _ if let Some((name, [inside])) = self.call()
                && let Some((opener, closer)) = DELIMITERS.iter().find(|pair| pair.1 == name) =>
            {
                write!(out, "{opener}{inside}{closer}")
            }
            Term::Apply(head, arguments) => {
                out.write_str(&head.within(ARGUMENT - 1))?;
                arguments
                    .iter()
                    .try_for_each(|argument| write!(out, " {}", argument.within(ARGUMENT - 1)))
            }
            Term::Suffix(inner, suffix) => write!(out, "{}{suffix}", inner.within(ARGUMENT)),
            Term::Prefix(prefix, inner) => {
                write!(out, "{prefix}{}", inner.within(self.precedence() + 1))
            }
            Term::Sum(summands) => {
                summands.iter().enumerate().try_for_each(|(at, (is_taken, term))| {
                    let sign = [" + ", " - "][usize::from(*is_taken)];
                    write!(out, "{}{}", if at == 0 { "" } else { sign }, term.within(SUM + 1))
                })
            }
            Term::Infix(operator, sides) => {
                let (precedence, to_right) =
                    (self.precedence(), OPERATORS.iter().any(|op| op.0 == *operator && op.2));
                let left = sides[0].within(precedence + u32::from(to_right));
                let right = sides[1].within(precedence + u32::from(!to_right));
                write!(out, "{left} {operator} {right}")
            }
            Term::Typed(parts) => write!(out, "({} : {})", parts[0], parts[1]),
            Term::ForAll(binders, body) => {
                out.write_str("∀")?;
                binders
                    .iter()
                    .try_for_each(|Binder { name, ty, .. }| write!(out, " ({name} : {ty})"))?;
                write!(out, ", {body}")
            }
        }
    }
}
