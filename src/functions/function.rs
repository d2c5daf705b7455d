//! A built-in function: its help, its arity and its code.

use super::call::Call;
use crate::error::{Eval, refuse};
use crate::meaning::Topic;
use crate::run::Evaluator;
use crate::syntax::{Argument, Span};
use crate::value::Value;

pub struct Family {
    pub title: &'static str,
    pub functions: &'static [Function],
}

pub struct Function {
    pub topic: Topic,
    /// The least and the most arguments.
    pub arity: (usize, usize),
    pub run: fn(&mut Call) -> Eval<Value>,
}

impl Function {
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
        Ok(Call { evaluator, name: self.topic.name, arguments, span, operands: Vec::new() })
    }
}
