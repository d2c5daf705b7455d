//! What a variable may be declared to range over.

use std::fmt;

use crate::ring::Int;

/// Each of the first four lies within the next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Domain {
    Integers,
    Rationals,
    Reals,
    Complexes,
    Residues(Int),
}

impl Domain {
    /// Any but `ZMod n`.
    pub fn named(name: &str) -> Option<Domain> {
        match name {
            "ℤ" | "Int" => Some(Domain::Integers),
            "ℚ" | "Rat" => Some(Domain::Rationals),
            "ℝ" | "Real" => Some(Domain::Reals),
            "ℂ" | "Complex" => Some(Domain::Complexes),
            _ => None,
        }
    }

    pub fn characteristic(&self) -> Int {
        if let Domain::Residues(n) = self { n.clone() } else { Int::ZERO }
    }

    /// Whether its division rounds.
    pub fn is_integers(&self) -> bool {
        matches!(self, Domain::Integers) || *self == Domain::Residues(Int::ZERO)
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Domain::Integers => write!(out, "ℤ"),
            Domain::Rationals => write!(out, "ℚ"),
            Domain::Reals => write!(out, "ℝ"),
            Domain::Complexes => write!(out, "ℂ"),
            Domain::Residues(n) => write!(out, "ZMod {n}"),
        }
    }
}
