//! Polynomials: their two representations, and the arithmetic on them.

mod arithmetic;
mod arrange;
mod collect;
mod context;
mod dense_form;
pub mod distributed;
mod exact_division;
pub mod gather;
pub mod geobucket;
pub mod heap;
pub mod kernel;
pub mod maps;
#[cfg(test)]
pub mod model;
pub mod monomial;
mod monomial_heap;
mod packed_product;
mod polynomial;
mod power;
mod power_recurrence;
pub mod recursive;
pub mod search;
pub mod short;
pub mod terms;
#[cfg(test)]
mod tests;
mod univariate;
mod variable;

pub use arrange::Arrange;
pub use collect::{Collected, Collector};
pub use context::{
    BucketRoute, Context, GroebnerMethod, LeadPlace, Methods, MulMethod, ReadMethod, Repr, Scan,
    VerifyMethod,
};
pub use monomial::Order;
pub use polynomial::{Body, Poly};
pub use terms::Terms;
pub use univariate::Univariate;
pub use variable::Var;
