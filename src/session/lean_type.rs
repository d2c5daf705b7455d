//! The types that a Lean user gives to variables.

use std::fmt;

use crate::ring::Int;

/// Where an equation mixes the first four, Lean casts to the greatest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LeanType {
    Integers,
    Rationals,
    Reals,
    Complexes,
    Residues(Int),
}

impl LeanType {
    /// Any but `ZMod n`.
    pub fn named(name: &str) -> Option<LeanType> {
        match name {
            "ℤ" | "Int" => Some(LeanType::Integers),
            "ℚ" | "Rat" => Some(LeanType::Rationals),
            "ℝ" | "Real" => Some(LeanType::Reals),
            "ℂ" | "Complex" => Some(LeanType::Complexes),
            _ => None,
        }
    }

    pub fn characteristic(&self) -> Int {
        if let LeanType::Residues(n) = self { n.clone() } else { Int::ZERO }
    }

    /// Whether its division rounds.
    pub fn is_integers(&self) -> bool {
        matches!(self, LeanType::Integers) || *self == LeanType::Residues(Int::ZERO)
    }
}

impl fmt::Display for LeanType {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LeanType::Integers => write!(out, "ℤ"),
            LeanType::Rationals => write!(out, "ℚ"),
            LeanType::Reals => write!(out, "ℝ"),
            LeanType::Complexes => write!(out, "ℂ"),
            LeanType::Residues(n) => write!(out, "ZMod {n}"),
        }
    }
}
