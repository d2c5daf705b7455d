//! The global names that a statement uses, each with a number, so that a loop finds its value
//! without a search.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::poly::Poly;
use crate::value::Value;

pub struct Global {
    /// In the current ring, once the run has looked it up.
    pub value: Option<Value>,
    /// Whether that is the value of a binding, and has variables.
    pub holds_variables: bool,
    /// The `generation` in which a call last asked what it means.
    consulted_in: Option<u64>,
}

#[derive(Default)]
struct Table {
    places: FxHashMap<Box<str>, usize>,
    globals: Vec<Global>,
}

#[derive(Default)]
pub struct Globals {
    table: RefCell<Table>,
    /// How often the remembered results of calls have been outdated.
    generation: u64,
}

impl Globals {
    /// The number of a name, which it is given when it is first asked for.
    pub fn place(&self, name: &str) -> usize {
        let Table { places, globals } = &mut *self.table.borrow_mut();
        places.get(name).copied().unwrap_or_else(|| {
            places.insert(name.into(), globals.len());
            globals.push(Global { value: None, holds_variables: false, consulted_in: None });
            globals.len() - 1
        })
    }

    pub fn at(&mut self, place: usize) -> &mut Global {
        &mut self.table.get_mut().globals[place]
    }

    /// Whether the run has looked this name up.
    pub fn is_known(&self, name: &str) -> bool {
        let table = self.table.borrow();
        table.places.get(name).is_some_and(|&place| table.globals[place].value.is_some())
    }

    /// Its value, if that has been looked up and is an integer of two words.
    pub fn small_integer(&self, place: usize, is_in_call: bool) -> Option<i128> {
        if is_in_call {
            self.consult(place);
        }
        let Some(Value::Integer(integer)) = &self.table.borrow().globals[place].value else {
            return None;
        };
        integer.to_i128()
    }

    /// Lends `work` its value, if that has been looked up and is a variable, not a binding.
    pub fn with_variable<T>(
        &self,
        place: usize,
        is_in_call: bool,
        work: impl FnOnce(&Poly) -> T,
    ) -> Option<T> {
        if is_in_call {
            self.consult(place);
        }
        match &self.table.borrow().globals[place] {
            Global { value: Some(Value::Poly(x)), holds_variables: false, .. }
                if !x.is_constant() =>
            {
                Some(work(x))
            }
            _ => None,
        }
    }

    /// Records that the result of a call depends on what this name means.
    pub fn consult(&self, place: usize) {
        self.table.borrow_mut().globals[place].consulted_in = Some(self.generation);
    }

    /// Forgets the value of `name`. True if remembered results must be forgotten with it.
    pub fn outdate(&mut self, name: &str) -> bool {
        let Table { places, globals } = self.table.get_mut();
        let Some(global) = places.get(name).map(|&place| &mut globals[place]) else { return false };
        global.value = None;
        let was_consulted = global.consulted_in == Some(self.generation);
        self.generation += u64::from(was_consulted);
        was_consulted
    }
}
