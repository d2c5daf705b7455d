//! The names that are bound.
//!
//! No bound name ever occurs as a variable in a bound value, so every value reads back.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::domain::Domain;
use super::settings::Settings;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Ring;
use crate::value::Value;

pub const ANS: &str = "ans";

/// What Lean sees in the text of an equation, and its polynomial does not show.
#[derive(Clone, Debug, Default)]
pub struct Hypothesis {
    /// Whether it has a `/`, which would round if the variables were integers.
    pub divides: bool,
    /// Its type, if that is not the type of its variables.
    pub cast: Option<Domain>,
    /// In `ZMod n`, the polynomial over Z, in the layout that it was made in.
    pub unreduced: Option<Poly>,
}

#[derive(Clone)]
pub struct Binding {
    /// In its own ring, but always in the session's order and representation.
    pub value: Value,
    pub ring: Ring,
    pub hypothesis: Option<Hypothesis>,
    pub vars: Arc<[Var]>,
    /// Whether a coefficient has the ring's generator in it.
    has_generator: bool,
    /// The `x, y` of `f(x, y) = ...`.
    pub parameters: Vec<String>,
    serial: u64,
}

impl Binding {
    pub fn new(value: Value, ring: &Ring) -> Binding {
        let is_algebraic = |poly: &Poly| !poly.all_coefficients(|c| c.as_integer().is_some());
        Binding {
            has_generator: ring.extension().is_some()
                && value.polynomials().into_iter().any(is_algebraic),
            vars: match value.plain() {
                Value::Poly(_) | Value::Fraction(_) | Value::List(_) => {
                    Poly::vars_of(value.polynomials()).into()
                }
                _ => Arc::default(),
            },
            value,
            ring: ring.clone(),
            hypothesis: None,
            parameters: Vec::new(),
            serial: 0,
        }
    }

    pub fn taking(self, parameters: &[String]) -> Binding {
        Binding { parameters: parameters.into(), ..self }
    }

    pub fn assumed(self, hypothesis: Hypothesis) -> Binding {
        Binding { hypothesis: Some(hypothesis), ..self }
    }

    /// A hypothesis modulo n as it was written, laid out for `z`.
    pub fn unreduced(&self, settings: &Settings, z: &Context) -> Outcome<Option<Poly>> {
        let written = self.hypothesis.as_ref().and_then(|hypothesis| hypothesis.unreduced.as_ref());
        written.map(|poly| poly.reranked(|var| settings.var(var.name()), z)).transpose()
    }

    /// The statement that would make it, given its value as text.
    pub fn stated(&self, name: &str, value: &str) -> String {
        if self.hypothesis.is_none() {
            format!("{name} = {value}")
        } else {
            format!("{name} : {value} = 0")
        }
    }

    /// Whether its printed form may contain `name`.
    pub fn uses(&self, name: &str) -> bool {
        self.has_variable(name) || self.generator() == Some(name)
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.vars.iter().any(|var| var.name() == name)
    }

    /// The name of its ring's generator, if its printed form has that.
    pub fn generator(&self) -> Option<&str> {
        self.ring.generator_name().filter(|_| self.has_generator)
    }
}

#[derive(Clone, Default)]
pub struct Bindings {
    by_name: FxHashMap<Arc<str>, Binding>,
    /// Every variable or generator that a bound value has had, to spare most bindings a search.
    variables_seen: FxHashSet<Arc<str>>,
    made: u64,
}

impl Bindings {
    pub fn get(&self, name: &str) -> Option<&Binding> {
        self.by_name.get(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn is_hypothesis(&self, name: &str) -> bool {
        self.get(name).is_some_and(|binding| binding.hypothesis.is_some())
    }

    /// Oldest first.
    pub fn hypotheses(&self) -> Vec<(&str, &Binding)> {
        let mut all = self.in_order();
        all.retain(|(_, binding)| binding.hypothesis.is_some());
        all
    }

    pub fn forget_hypotheses(&mut self) {
        self.by_name.retain(|_, binding| binding.hypothesis.is_none());
    }

    pub fn has_seen_variable(&self, name: &str) -> bool {
        self.variables_seen.contains(name)
    }

    /// Whether a bound value has this variable or generator.
    pub fn has_variable(&self, name: &str) -> bool {
        self.has_seen_variable(name) && self.by_name.values().any(|binding| binding.uses(name))
    }

    /// Oldest first.
    pub fn in_order(&self) -> Vec<(&str, &Binding)> {
        let mut all: Vec<_> =
            self.by_name.iter().map(|(name, binding)| (&**name, binding)).collect();
        all.sort_by_key(|(_, binding)| binding.serial);
        all
    }

    /// A binding that uses `name` as a variable, other than `ans` and those about to be replaced.
    pub fn user_of(&self, name: &str, replaced: &[&str]) -> Option<&str> {
        if !self.has_seen_variable(name) {
            return None;
        }
        let blocks = |(other, binding): &(&str, &Binding)| {
            *other != ANS && !replaced.contains(other) && binding.uses(name)
        };
        self.in_order().into_iter().find(blocks).map(|(other, _)| other)
    }

    /// The caller has checked `user_of`.
    pub fn bind(&mut self, name: &str, binding: Binding) {
        self.drop_ans_if_using(name);
        for name in binding.vars.iter().map(Var::name).chain(binding.generator()) {
            if !self.has_seen_variable(name) {
                self.variables_seen.insert(name.into());
            }
        }
        self.made += 1;
        let binding = Binding { serial: self.made, ..binding };
        match self.by_name.get_mut(name) {
            Some(old) => *old = binding,
            None => _ = self.by_name.insert(name.into(), binding),
        }
    }

    pub fn make_way_for(&mut self, name: &str) {
        self.drop_ans_if_using(name);
        self.remove(name);
    }

    fn drop_ans_if_using(&mut self, name: &str) {
        if self.get(ANS).is_some_and(|ans| ans.uses(name)) {
            self.remove(ANS);
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.by_name.remove(name);
    }

    /// The same bindings with each polynomial replaced; `map` is also given its ring.
    pub fn map_polys(&self, map: impl Fn(&Poly, &Ring) -> Outcome<Poly>) -> Outcome<Bindings> {
        let mut mapped = self.clone();
        for binding in mapped.by_name.values_mut() {
            binding.value = binding.value.map_polys(|poly| map(poly, &binding.ring))?;
        }
        Ok(mapped)
    }
}
