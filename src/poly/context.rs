//! Everything that decides how an operation is carried out.

use std::sync::Arc;

use super::monomial::Order;
use crate::budget::Budget;
use crate::ring::Ring;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repr {
    #[default]
    Distributed,
    RecursiveSparse,
    RecursiveDense,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MulMethod {
    #[default]
    Auto,
    Naive,
    Geobucket,
    Heap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VerifyMethod {
    #[default]
    Auto,
    Heap,
    Expand,
}

/// The end of a polynomial that a scan starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scan {
    #[default]
    Leading,
    Trailing,
}

/// What the checker does with a factor that is still a geobucket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BucketRoute {
    #[default]
    Hybrid,
    Merge,
    Split,
}

/// Where a geobucket finds its leading term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LeadPlace {
    #[default]
    Largest,
    Search,
}

/// How a sum of many terms is gathered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReadMethod {
    #[default]
    Auto,
    Naive,
    Geobucket,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GroebnerMethod {
    #[default]
    Auto,
    Buchberger,
}

/// The choices of `set`. None of them changes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Methods {
    pub mul: MulMethod,
    pub verify: VerifyMethod,
    pub scan: Scan,
    pub buckets: BucketRoute,
    pub growth: usize,
    pub lead: LeadPlace,
    pub read: ReadMethod,
    pub groebner: GroebnerMethod,
}

impl Default for Methods {
    fn default() -> Self {
        Methods {
            mul: MulMethod::default(),
            verify: VerifyMethod::default(),
            scan: Scan::default(),
            buckets: BucketRoute::default(),
            growth: 4,
            lead: LeadPlace::default(),
            read: ReadMethod::default(),
            groebner: GroebnerMethod::default(),
        }
    }
}

/// The operands of an operation must have been built for its ring, order and representation.
#[derive(Clone, Default)]
pub struct Context {
    pub ring: Ring,
    pub order: Order,
    pub repr: Repr,
    pub methods: Methods,
    pub budget: Arc<Budget>,
}

impl Context {
    pub fn in_ring(&self, ring: Ring) -> Context {
        Context { ring, ..self.clone() }
    }

    pub fn in_repr(&self, repr: Repr) -> Context {
        Context { repr, ..self.clone() }
    }
}
