//! What has been settled about a statement. Each node of the tree that has a meaning is marked
//! with a place in this table. When the names change, a new table makes all the old marks void.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Local, Piece};
use crate::state::definition::Definition;
use crate::syntax::{Block, Expr, Mark, Statement};

pub enum Sense {
    /// A name that is the local in this slot, once that is set.
    Local(usize),
    /// A name that is the binding or variable at this place in `Globals`.
    Global(usize),
    /// A name such as `x2y`, which is a product of powers.
    Run(Rc<[Piece]>),
    /// A call of the built-in function at this place in the vocabulary.
    Function(usize),
    Def(Rc<Callee>),
    /// A statement in a block, which was parsed with the names as they now are.
    Current,
    /// One that was not, and this is how it now parses.
    Reparsed(Rc<Statement>),
    /// A run of plain terms that has more than variables in it, as the grammar reads it.
    Terms(Rc<Expr>),
}

/// A `def` that the statement calls.
pub struct Callee {
    pub definition: Arc<Definition>,
    /// Parsed and settled when it is first called.
    pub body: OnceCell<Body>,
}

pub struct Body {
    pub block: Block,
    /// Its parameters, then the names that it assigns to.
    pub slots: Vec<Local>,
    /// Whether it is only arithmetic on its locals, with no loop, power or call.
    pub is_formula: bool,
}

pub struct Program {
    /// No other table has the same.
    number: u64,
    senses: Vec<Sense>,
    callees: FxHashMap<String, Rc<Callee>>,
    /// The names that were settled as runs of letters, which binding one would undo.
    pub runs: FxHashSet<String>,
}

impl Default for Program {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        let (senses, callees, runs) = Default::default();
        Program { number: NEXT.fetch_add(1, Relaxed), senses, callees, runs }
    }
}

impl Program {
    /// `None` if the node was never settled, or the names have changed since.
    pub fn sense(&self, mark: &Mark) -> Option<&Sense> {
        let (number, place) = mark.0.get();
        (number == self.number).then(|| &self.senses[place])
    }

    pub fn mark(&mut self, mark: &Mark, sense: Sense) {
        mark.0.set((self.number, self.senses.len()));
        self.senses.push(sense);
    }

    /// The same one for every call of a definition.
    pub fn callee(&mut self, definition: Arc<Definition>) -> Rc<Callee> {
        let entry = self.callees.entry(definition.name.clone());
        entry.or_insert_with(|| Rc::new(Callee { definition, body: OnceCell::new() })).clone()
    }
}
