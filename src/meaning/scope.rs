//! Local names: loop indices, parameters, and what a `def` binds.
//!
//! The slots of a call are its parameters, then the names that its body assigns to, then the
//! indices that are open. So the place of each is known before the call is made.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ring::{Int, Ring};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The index of a `sum` or `prod`.
    Summation,
    /// The index of a `for`.
    Loop,
    Parameter,
    Assigned,
}

/// The ring that a value was made in, and `Scope::changes` at the time.
pub type Made = (Ring, u64);

#[derive(Clone)]
pub struct Local {
    pub name: Rc<str>,
    pub kind: Kind,
    /// Until it is set, the name means what it does outside.
    pub is_set: bool,
    pub value: Value,
    pub made: Made,
}

impl Local {
    pub fn unset(name: &str, kind: Kind) -> Local {
        let (value, made) = (Value::Truth(false), Default::default());
        Local { name: name.into(), kind, is_set: false, value, made }
    }
}

/// The locals of one call, or of the top level. A `def` sees only its own.
#[derive(Clone, Default)]
pub struct Frame {
    /// Where its slots start.
    start: usize,
    /// Those whose names were worked out as it ran, as in `c_{k + 1} = 0`.
    unslotted: FxHashMap<String, Local>,
}

#[derive(Clone, Default)]
pub struct Scope {
    slots: Vec<Local>,
    frame: Frame,
    /// How many calls are under way.
    pub calls: usize,
    /// How often the settings have changed. A value from before must be laid out afresh.
    pub changes: u64,
    /// Variables that count as declared for now: those in a file's header, or a new ring's generator.
    pub listed: FxHashSet<String>,
    /// The name of every index so far.
    pub past_indices: FxHashSet<Rc<str>>,
}

impl Scope {
    /// Those of the innermost call, set or not.
    pub fn slots(&self) -> &[Local] {
        &self.slots[self.frame.start..]
    }

    /// Whether this is outside every call and every loop with an index.
    pub fn is_outermost(&self) -> bool {
        self.calls == 0 && self.slots.is_empty()
    }

    /// Whether a local could hide a name that was settled as global.
    pub fn has_unslotted(&self) -> bool {
        !self.frame.unslotted.is_empty()
    }

    /// The local in a slot, if it is set.
    pub fn at(&self, slot: usize) -> Option<&Local> {
        self.slots.get(self.frame.start + slot).filter(|local| local.is_set)
    }

    pub fn get(&self, name: &str) -> Option<&Local> {
        let slotted = self.slots().iter().rfind(|local| local.is_set && &*local.name == name);
        slotted.or_else(|| self.frame.unslotted.get(name))
    }

    pub fn set_at(&mut self, slot: usize, value: Value, made: Made) {
        let local = &mut self.slots[self.frame.start + slot];
        (local.is_set, local.value, local.made) = (true, value, made);
    }

    /// An integer is the same in every ring and layout, so it needs no `Made`.
    #[inline]
    pub fn set_integer_at(&mut self, slot: usize, integer: Int) {
        let local = &mut self.slots[self.frame.start + slot];
        (local.is_set, local.value) = (true, Value::Integer(integer));
    }

    /// Changes the local of this name, or adds one.
    pub fn set(&mut self, name: &str, value: Value, made: Made) {
        if let Some(slot) = self.slots().iter().rposition(|local| &*local.name == name) {
            return self.set_at(slot, value, made);
        }
        let local = Local { is_set: true, value, made, ..Local::unset(name, Kind::Assigned) };
        self.frame.unslotted.insert(name.into(), local);
    }

    /// Starts a call with these slots, and returns the caller's frame for `leave`.
    pub fn enter(&mut self, slots: &[Local]) -> Frame {
        let frame = Frame { start: self.slots.len(), ..Frame::default() };
        self.slots.extend_from_slice(slots);
        self.calls += 1;
        std::mem::replace(&mut self.frame, frame)
    }

    pub fn leave(&mut self, caller: Frame) {
        self.slots.truncate(self.frame.start);
        (self.frame, self.calls) = (caller, self.calls - 1);
    }

    /// Adds an index, and returns its slot.
    pub fn open(&mut self, index: &str, kind: Kind) -> usize {
        let index = Local::unset(index, kind);
        self.past_indices.insert(index.name.clone());
        self.slots.push(index);
        self.slots().len() - 1
    }

    /// Removes the innermost index.
    pub fn close(&mut self) {
        self.slots.pop();
    }
}
