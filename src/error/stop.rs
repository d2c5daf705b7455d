//! The ways in which a statement ends early.

use super::Error;
use crate::fault::{Fault, Outcome};
use crate::syntax::{Edit, Problem, Source, Span};

/// Why a whole run ends.
#[derive(Debug)]
pub enum Halt {
    Error(Error),
    Quit,
}

impl Halt {
    /// Adds the statements that the user may try instead.
    pub fn correcting(mut self, corrections: Vec<String>) -> Halt {
        if let Halt::Error(error) = &mut self {
            error.0.corrections.extend(corrections);
        }
        self
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        Halt::Error(error)
    }
}

/// Why a statement ends. Its spans are not yet tied to a file.
#[derive(Debug)]
pub enum Stop {
    Problem(Box<Problem>),
    Interrupted(Span),
    Halt(Halt),
}

pub type Eval<T> = Result<T, Stop>;

impl Stop {
    pub fn located(self, source: &Source, file: &str) -> Halt {
        match self {
            Stop::Problem(problem) => Error::at(*problem, source, file).into(),
            Stop::Interrupted(span) => {
                let mut error =
                    Error::at(span.problem(Fault::Interrupted.to_string()), source, file);
                error.0.interrupted = true;
                error.into()
            }
            Stop::Halt(halt) => halt,
        }
    }
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Problem(Box::new(problem))
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        Stop::Halt(halt)
    }
}

/// Shorthand for the usual way out: a cause and its mend.
pub fn refuse<T>(span: Span, message: impl Into<String>, mend: impl Into<String>) -> Eval<T> {
    Err(span.problem(message).mend(mend).into())
}

pub trait Offer {
    /// Gives a refusal the edits that would mend it.
    fn offering(self, edits: impl IntoIterator<Item = Edit>) -> Self;
}

impl<T> Offer for Eval<T> {
    fn offering(mut self, edits: impl IntoIterator<Item = Edit>) -> Self {
        if let Err(Stop::Problem(problem)) = &mut self {
            problem.edits.extend(edits);
        }
        self
    }
}

pub trait At<T> {
    /// Blames a fault on a place in the input.
    fn at(self, span: Span) -> Eval<T>;
}

impl<T> At<T> for Outcome<T> {
    fn at(self, span: Span) -> Eval<T> {
        self.or_else(|fault| {
            let mend = match fault {
                Fault::Interrupted => return Err(Stop::Interrupted(span)),
                Fault::TooLarge { .. } => {
                    "try a smaller case, `clear` what you no longer need, or raise --max-memory"
                }
                Fault::DegreeOverflow => "keep the total degree below 2^63",
                Fault::DegreeTooHigh { .. } => {
                    "give a name to a high power of the variable, if the polynomial is one in that"
                }
                Fault::TooManyVariables => "use fewer variables",
                Fault::DivisionByZero => "check the divisor",
                Fault::ZeroDivisor { .. } => {
                    "divide by something else, or choose a ring with no zero divisors"
                }
                Fault::RingLacks { .. } => "choose another with `ring`; `help ring` lists them",
                Fault::TooManySolutions(_) => "in a field, `eliminate` gives a polynomial for one unknown; modulo n, try a smaller n",
                Fault::Internal(_) | Fault::OutOfEffort => {
                    return Err(span.problem(fault.to_string()).into());
                }
            };
            refuse(span, fault.to_string(), mend)
        })
    }
}
