//! Adds a saved session to the one that loads it.

use std::sync::Arc;

use crate::budget::Budget;
use crate::error::Error;
use crate::fault::Fault;
use crate::state::State;
use crate::state::bindings::Binding;

pub enum Clash {
    Name { name: String, reason: String },
    Fault(Fault),
}

impl From<Fault> for Clash {
    fn from(fault: Fault) -> Clash {
        Clash::Fault(fault)
    }
}

impl Clash {
    pub fn into_error(self, file: &str, line: usize) -> Error {
        let (name, reason) = match self {
            Clash::Name { name, reason } => (name, reason),
            Clash::Fault(fault) => return Error::unreadable(file, line, fault.into()),
        };
        let mut error =
            Error::general(file, line, format!("cannot load {file}: `{name}` {reason}"));
        error.0.mend =
            Some("nothing was changed; `clear` first to get exactly the saved session".into());
        error
    }
}

impl State {
    /// The settings and bindings of `saved`, and the types and bindings of this that it leaves.
    pub(super) fn joined_by(&self, mut saved: State, budget: &Arc<Budget>) -> Result<State, Clash> {
        let (mut joined, mut settings) = (self.clone(), saved.settings.clone());
        let left =
            self.settings.typed.iter().filter(|(name, _)| saved.settings.type_of(name).is_none());
        settings.typed.splice(..0, left.cloned());
        saved.adopt(settings.clone(), budget)?;
        let incoming = saved.bindings.in_order();
        let names = || {
            incoming
                .iter()
                .map(|(name, _)| *name)
                .chain(saved.definitions.keys().map(String::as_str))
        };
        for name in names() {
            joined.bindings.remove(name);
            joined.definitions.remove(name);
        }
        joined.adopt(settings, budget)?;
        let is_variable = |name: &str| {
            joined.settings.is_declared(name)
                || joined.settings.type_of(name).is_some()
                || saved.bindings.has_variable(name)
                || joined.settings.ring.is_generator(name)
        };
        let bound = joined.bindings.in_order().into_iter().map(|(name, _)| name);
        if let Some(name) = bound
            .chain(joined.definitions.keys().map(String::as_str))
            .find(|name| is_variable(name))
        {
            let reason = "is bound here, and is a variable there".into();
            return Err(Clash::Name { name: name.into(), reason });
        }
        let ring = &joined.settings.ring;
        if let Some(name) =
            ring.generator_name().filter(|name| joined.settings.type_of(name).is_some())
        {
            let reason = format!("has a type here, but {ring} needs it");
            return Err(Clash::Name { name: name.into(), reason });
        }
        for name in names() {
            if let Some(reason) = joined.obstacle_to_binding(name, &[]) {
                return Err(Clash::Name {
                    name: name.into(),
                    reason: format!("is bound there, but here it {reason}"),
                });
            }
        }
        incoming
            .iter()
            .for_each(|(name, binding)| joined.bindings.bind(name, Binding::clone(binding)));
        saved.definitions.values().for_each(|definition| joined.define(definition.clone()));
        Ok(joined)
    }
}
