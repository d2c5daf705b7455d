//! Why an operation on values has no result. The words for each are in `error/`.

use super::Value;
use crate::fault::Fault;
use crate::poly::Poly;

pub enum Misfit {
    /// The operand at this place, from 0, is a list or a truth.
    NotPolynomial(usize, Value),
    NotDivisible {
        dividend: Poly,
        divisor: Poly,
    },
    /// This base has no negative powers.
    NoInverse(Poly),
    /// This is not a rational number, so `<` means nothing for it.
    Unordered(Value),
    /// These two cannot be "added" or "multiplied".
    Shapes(&'static str, [Value; 2]),
    /// A matrix has no inverse.
    Singular,
    NotSquare(Value),
    Fault(Fault),
}

pub type Fit<T> = Result<T, Box<Misfit>>;

impl From<Fault> for Box<Misfit> {
    fn from(fault: Fault) -> Self {
        Box::new(Misfit::Fault(fault))
    }
}
