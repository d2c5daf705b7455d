//! The bindings, definitions and settings of a session, and the names that they take up.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bindings::{ANS, Bindings};
use super::definition::Definition;
use super::settings::Settings;
use crate::budget::Budget;
use crate::display::counted;
use crate::fault::Outcome;
use crate::ring::Ring;

/// A way in which input is often misread, which is pointed out once a session.
#[derive(Clone, Copy, PartialEq)]
pub enum Lesson {
    Constants,
    TwoLetters,
    Words,
    ImaginaryUnit,
    IntegersAreUnits,
    RootsElsewhere,
    FunctionAsFactor,
}

#[derive(Clone, Default)]
pub struct State {
    pub bindings: Bindings,
    pub definitions: BTreeMap<String, Arc<Definition>>,
    pub settings: Settings,
    pub forbids_files: bool,
    /// The notes that this session has had, of those that are given only once.
    pub lessons: Vec<Lesson>,
    /// Set while a file in save format 1 changes settings faster than it is worth following.
    pub layout_is_stale: bool,
}

impl State {
    /// As in `2 bindings and 1 definition`.
    pub fn inventory(&self) -> String {
        let bound = self.bindings.in_order().into_iter().filter(|(name, _)| *name != ANS).count();
        format!(
            "{} and {}",
            counted(bound, "binding"),
            counted(self.definitions.len(), "definition")
        )
    }

    /// A new one that may do no more than this.
    pub fn emptied(&self) -> State {
        State { forbids_files: self.forbids_files, ..State::default() }
    }

    /// Adopts new settings, laying every binding out afresh if they call for it.
    pub fn adopt(&mut self, mut settings: Settings, budget: &Arc<Budget>) -> Outcome<()> {
        settings.rank()?;
        if self.layout_is_stale || !settings.lays_out_like(&self.settings) {
            let cx = settings.context(budget);
            self.bindings = self.bindings.map_polys(|poly, ring| {
                poly.reranked(|var| settings.var(var.name()), &cx.in_ring(ring.clone()))
            })?;
        }
        (self.settings, self.layout_is_stale) = (settings, false);
        Ok(())
    }

    pub fn renew_layout(&mut self, budget: &Arc<Budget>) -> Outcome<()> {
        if self.layout_is_stale { self.adopt(self.settings.clone(), budget) } else { Ok(()) }
    }

    /// Whether a name has a value in `ring`, as opposed to being a variable.
    pub fn has_value(&self, name: &str, ring: &Ring) -> bool {
        self.bindings.has(name)
            || self.definitions.contains_key(name)
            || matches!(name, "true" | "false" | ANS)
            || ring.is_generator(name)
    }

    /// Why a name cannot be bound, once the bindings of `replaced` are gone.
    pub fn obstacle_to_binding(&self, name: &str, replaced: &[&str]) -> Option<String> {
        let user = self.bindings.user_of(name, replaced);
        let generated =
            (user.and_then(|user| self.bindings.get(user)).map(|binding| &binding.ring))
                .into_iter()
                .chain([&self.settings.ring])
                .find(|ring| ring.is_generator(name));
        if matches!(name, "true" | "false") {
            Some("is a value already".into())
        } else if let Some(ring) = generated {
            let is_root = ring.extension().is_some_and(|by| by.as_surds(&[]).is_some());
            let role = if is_root { "square root of -1 in" } else { "generator of" };
            Some(format!("is the {role} {ring}, which is in use"))
        } else if self.settings.is_declared(name) || self.settings.type_of(name).is_some() {
            Some("is declared as a variable".into())
        } else {
            user.map(|user| format!("is a variable in `{user}`"))
        }
    }

    /// Replaces any binding or definition of its name.
    pub fn define(&mut self, definition: Arc<Definition>) {
        self.bindings.make_way_for(&definition.name);
        self.definitions.insert(definition.name.clone(), definition);
    }

    /// Whether the user has given a name a meaning, which hides a keyword or a newer function.
    pub fn hides(&self, name: &str) -> bool {
        self.bindings.has(name)
            || self.definitions.contains_key(name)
            || self.settings.is_declared(name)
    }

    /// Bound names and declared variables.
    pub fn names(&self) -> Vec<String> {
        let bound = self.bindings.in_order().into_iter().map(|(name, _)| name.to_string());
        bound.chain(self.settings.declared().iter().cloned()).collect()
    }
}
