//! The ring, the variables and their ranking, and the choices of `order`, `repr` and `set`.

use std::collections::HashMap;
use std::sync::Arc;

use super::domain::Domain;
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::poly::monomial::MAX_VARIABLES;
use crate::poly::{
    BucketRoute, Context, GroebnerMethod, LeadPlace, Methods, MulMethod, Order, ReadMethod, Repr,
    Scan, Var, VerifyMethod,
};
use crate::ring::Ring;
use crate::syntax::Span;

#[derive(Clone, Default)]
pub struct Settings {
    pub ring: Ring,
    pub order: Order,
    pub repr: Repr,
    pub methods: Methods,
    /// From `vars`. These also choose a function's main variable.
    pub named: Vec<String>,
    /// From `ring R[x, y]`: the only variables allowed.
    pub closed: Option<Vec<String>>,
    /// From `ring Q(a, b)`: variables that count as coefficients.
    pub parameters: Vec<String>,
    pub typed: Vec<(String, Domain)>,
    /// The true variables of all the lists, greatest first, as of the last `rank`.
    declared: Vec<String>,
    ranked: HashMap<String, Var>,
}

impl Settings {
    pub fn context(&self, budget: &Arc<Budget>) -> Context {
        Context {
            ring: self.ring.clone(),
            order: self.order,
            repr: self.repr,
            methods: self.methods,
            budget: budget.clone(),
        }
    }

    /// Must follow any change to the lists of variables.
    pub fn rank(&mut self) -> Outcome<()> {
        (self.declared, self.ranked) = Default::default();
        for (position, name) in self.parameters.iter().enumerate() {
            self.ranked.insert(name.clone(), Var::parameter(name, position));
        }
        let typed = self.typed.iter().map(|(name, _)| name).filter(|_| self.closed.is_none());
        for name in self.named.iter().chain(self.closed.iter().flatten()).chain(typed) {
            if !self.ranked.contains_key(name) {
                self.ranked.insert(name.clone(), Var::new(name, Some(self.declared.len())));
                self.declared.push(name.clone());
            }
        }
        if self.ranked.len() > MAX_VARIABLES { Err(Fault::TooManyVariables) } else { Ok(()) }
    }

    /// Whether a value is stored in the same way under both.
    pub fn lays_out_like(&self, other: &Settings) -> bool {
        (self.order, self.repr, &self.declared, &self.parameters)
            == (other.order, other.repr, &other.declared, &other.parameters)
    }

    pub fn declared(&self) -> &[String] {
        &self.declared
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.ranked.contains_key(name)
    }

    pub fn type_of(&self, name: &str) -> Option<&Domain> {
        self.typed.iter().find(|(other, _)| other == name).map(|(_, lean_type)| lean_type)
    }

    pub fn var(&self, name: &str) -> Var {
        self.ranked.get(name).cloned().unwrap_or_else(|| Var::new(name, None))
    }

    /// With its closed list, as `ring` takes it.
    pub fn ring_text(&self) -> String {
        self.open_ring_text() + &self.closed_list()
    }

    /// With its parameters.
    pub fn open_ring_text(&self) -> String {
        self.with_parameters(match self.ring.modulus() {
            Some(p) if self.ring.degree() == 1 && !self.parameters.is_empty() => format!("GF({p})"),
            _ => self.ring.to_string(),
        })
    }

    fn with_parameters(&self, ring: String) -> String {
        if self.parameters.is_empty() {
            ring
        } else {
            format!("{ring}({})", self.parameters.join(", "))
        }
    }

    /// The `[x, y]` of a closed ring, or nothing.
    pub fn closed_list(&self) -> String {
        self.closed.as_ref().map_or(String::new(), |names| format!("[{}]", names.join(", ")))
    }

    pub fn ring_text_briefly(&self) -> String {
        let text = self.ring_text();
        Span::new(0, text.len()).quoted(&text)
    }

    pub fn summary(&self) -> String {
        let ring = match self.ring.extension() {
            Some(_) if self.ring.is_finite_field() => format!("GF({})", self.ring.size_text()),
            _ => self.ring.to_string(),
        };
        let ring = self.with_parameters(ring);
        let start = &ring[..ring.floor_char_boundary(12)];
        let ring = if ring.len() > 24 { &format!("{start}...") } else { &ring };
        format!("{ring} {}", spelling(REPRS, self.repr))
    }
}

/// The first spelling of a value is the one printed.
pub type Spellings<T> = &'static [(&'static str, T)];

pub const ORDERS: Spellings<Order> = &[
    ("grevlex", Order::Grevlex),
    ("grlex", Order::Grlex),
    ("lex", Order::Lex),
    ("degrevlex", Order::Grevlex),
    ("deglex", Order::Grlex),
];

pub const REPRS: Spellings<Repr> = &[
    ("distributed", Repr::Distributed),
    ("recursive", Repr::RecursiveSparse),
    ("recursive dense", Repr::RecursiveDense),
    ("recursive sparse", Repr::RecursiveSparse),
];

pub fn spelling<T: PartialEq>(spellings: Spellings<T>, value: T) -> &'static str {
    spellings.iter().find(|(_, other)| *other == value).map_or("", |(word, _)| word)
}

pub fn meaning<T: Copy>(spellings: Spellings<T>, word: &str) -> Option<T> {
    spellings.iter().find(|(other, _)| *other == word).map(|(_, value)| *value)
}

/// One of the choices of `set`.
pub struct Switch {
    pub name: &'static str,
    /// For `growth`, some examples.
    pub choices: &'static [&'static str],
    pub get: fn(&Methods) -> String,
    /// `None` if the word is not one of the choices.
    pub set: fn(&mut Methods, &str) -> Option<()>,
}

macro_rules! switch {
    ($field:ident: $($word:literal => $value:expr),+) => {
        Switch {
            name: stringify!($field),
            choices: &[$($word),+],
            get: |methods| spelling(&[$(($word, $value)),+], methods.$field).into(),
            set: |methods, word| meaning(&[$(($word, $value)),+], word).map(|value| methods.$field = value),
        }
    };
}

pub const SWITCHES: &[Switch] = &[
    switch!(mul: "auto" => MulMethod::Auto, "naive" => MulMethod::Naive, "geobucket" => MulMethod::Geobucket, "heap" => MulMethod::Heap),
    switch!(verify: "auto" => VerifyMethod::Auto, "heap" => VerifyMethod::Heap, "expand" => VerifyMethod::Expand),
    switch!(scan: "leading" => Scan::Leading, "trailing" => Scan::Trailing),
    switch!(buckets: "hybrid" => BucketRoute::Hybrid, "merge" => BucketRoute::Merge, "split" => BucketRoute::Split),
    Switch {
        name: "growth",
        choices: &["2", "4", "8"],
        get: |methods| methods.growth.to_string(),
        set: |methods, word| {
            word.parse().ok().filter(|&growth| growth >= 2).map(|growth| methods.growth = growth)
        },
    },
    switch!(lead: "largest" => LeadPlace::Largest, "search" => LeadPlace::Search),
    switch!(read: "auto" => ReadMethod::Auto, "naive" => ReadMethod::Naive, "geobucket" => ReadMethod::Geobucket),
    switch!(groebner: "auto" => GroebnerMethod::Auto, "buchberger" => GroebnerMethod::Buchberger),
];
