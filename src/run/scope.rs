//! Local names: loop indices, parameters, and what a `def` binds.

use std::sync::Arc;

use crate::ring::Ring;
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Of `sum` or `prod`.
    Summation,
    Loop,
    Parameter,
    Assigned,
}

#[derive(Clone)]
pub struct Local {
    pub name: Arc<str>,
    pub value: Value,
    pub kind: Kind,
    /// The ring that it was made in, and how often the settings had changed by then.
    pub made: (Ring, u64),
}

/// Innermost last. A `def` sees only its own.
#[derive(Clone, Default)]
pub struct Scope {
    locals: Vec<Local>,
    /// Where those of each call under way start.
    frames: Vec<usize>,
}

impl Scope {
    fn start(&self) -> usize {
        self.frames.last().copied().unwrap_or(0)
    }

    pub fn visible(&self) -> &[Local] {
        &self.locals[self.start()..]
    }

    pub fn get(&self, name: &str) -> Option<&Local> {
        self.visible().iter().rfind(|local| &*local.name == name)
    }

    pub fn calls(&self) -> usize {
        self.frames.len()
    }

    pub fn enter(&mut self, parameters: impl Iterator<Item = Local>) {
        self.frames.push(self.locals.len());
        self.locals.extend(parameters);
    }

    pub fn leave(&mut self) {
        self.locals.truncate(self.frames.pop().unwrap_or(0));
    }

    /// Adds an index, and returns its place.
    pub fn open(&mut self, index: Local) -> usize {
        self.locals.push(index);
        self.locals.len() - 1
    }

    pub fn at(&mut self, place: usize) -> &mut Local {
        &mut self.locals[place]
    }

    /// Removes an index. What the loop bound stays.
    pub fn close(&mut self, place: usize) {
        self.locals.remove(place);
    }

    /// Changes the visible local of this name, or adds one.
    pub fn set(&mut self, name: &str, value: Value, made: (Ring, u64)) {
        let start = self.start();
        match self.locals[start..].iter_mut().rfind(|local| &*local.name == name) {
            Some(local) => (local.value, local.made) = (value, made),
            None => {
                self.locals.push(Local { name: name.into(), value, kind: Kind::Assigned, made })
            }
        }
    }
}
