//! The one table of functions and commands. It gives dispatch, arity errors, `help`,
//! completion, hints and the reference page.

mod algebra;
mod call;
mod commands;
mod functions;
mod inspection;

pub(super) use algebra::{division_kind, division_operands, sequence_operands};
pub(super) use call::Call;
pub use commands::COMMANDS;
pub(super) use functions::FUNCTIONS;

use super::error::{Eval, refuse};
use super::eval::Evaluator;
use super::settings::{ORDERS, SWITCHES};
use super::value::Value;
use crate::syntax::{Argument, Span};

/// What `help NAME` says.
pub struct Topic {
    pub name: &'static str,
    pub usage: &'static str,
    pub meaning: &'static str,
    /// A transcript, which the tests run.
    pub example: &'static str,
}

pub(super) struct Function {
    pub topic: Topic,
    /// The least and the most arguments.
    arity: (usize, usize),
    run: fn(&mut Call) -> Eval<Value>,
}

pub(super) fn function(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.topic.name == name)
}

pub fn is_function(name: &str) -> bool {
    function(name).is_some()
}

/// Whether a word is one of the commands that go before another statement.
pub fn is_measure(word: &str) -> bool {
    matches!(word, "time" | "stats" | "compare")
}

pub fn function_topics() -> impl Iterator<Item = &'static Topic> + Clone {
    FUNCTIONS.iter().map(|function| &function.topic)
}

pub fn topics() -> impl Iterator<Item = &'static Topic> + Clone {
    COMMANDS.iter().chain(function_topics())
}

/// The fixed words that may follow these at the start of a statement.
pub fn words_after(words: &[&str]) -> Vec<&'static str> {
    match words {
        ["ring"] => vec!["Q", "Z", "Z/", "GF(", "Z[i]", "Z[sqrt("],
        ["order"] => ORDERS[..3].iter().map(|(word, _)| *word).collect(),
        ["repr"] => vec!["distributed", "recursive"],
        ["repr", "recursive"] => vec!["sparse", "dense"],
        ["set"] => SWITCHES.iter().map(|switch| switch.name).collect(),
        ["set", name] => SWITCHES
            .iter()
            .filter(|switch| switch.name == *name)
            .flat_map(|switch| switch.choices)
            .copied()
            .collect(),
        ["layout"] => vec!["tree", "dense", "anonymous", "geobucket"],
        ["help"] => topics().map(|topic| topic.name).collect(),
        _ => Vec::new(),
    }
}

impl Function {
    pub fn call(
        &self,
        evaluator: &mut Evaluator,
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Value> {
        (self.run)(&mut self.prepare(evaluator, arguments, span)?)
    }

    pub fn prepare<'a, 'e>(
        &self,
        evaluator: &'a mut Evaluator<'e>,
        arguments: &'a [Argument],
        span: Span,
    ) -> Eval<Call<'a, 'e>> {
        let (least, most) = self.arity;
        if !(least..=most).contains(&arguments.len()) {
            let wanted = match most - least {
                0 => least.to_string(),
                1 | 2 => format!("{least} to {most}"),
                _ => format!("at least {least}"),
            };
            let noun = if most == 1 { "argument" } else { "arguments" };
            let message =
                format!("`{}` takes {wanted} {noun}, not {}", self.topic.name, arguments.len());
            return refuse(span, message, format!("write `{}`", self.topic.usage));
        }
        Ok(Call { evaluator, name: self.topic.name, arguments, span })
    }
}
