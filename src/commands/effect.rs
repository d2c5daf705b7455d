//! The statements that compute, in two steps, so that `compare` can take the first many times.

use crate::error::{Eval, refuse};
use crate::identity::{self, Verdict};
use crate::lean;
use crate::meaning::Topic;
use crate::run::{Evaluator, assignment};
use crate::state::bindings::Binding;
use crate::syntax::{Action, Certificate, Expr, Span, Statement};
use crate::value::Value;

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "verify",
        usage: "verify LEFT == RIGHT [by linear_combination [(exp := n)] EXPR]",
        meaning: "Checks an identity exactly, without building its products, and names the first term that fails to cancel.",
        example: "> verify x^2 - 1 == (x + 1)*(x - 1)\nverified",
    },
    Topic {
        name: "prove",
        usage: "prove LEFT = RIGHT",
        meaning: "Finds a certificate from the hypotheses (`h : a = b`), verifies it and prints it for Lean. Also written `⊢`. A Lean theorem or goal state may instead be pasted whole.",
        example: "> h : a = b + 1\n> prove a^2 - b^2 = a + b\nlinear_combination (a + b) * h",
    },
];

/// What a statement has worked out, before anything is printed or bound.
pub enum Effect {
    Show(Value),
    Bind(Vec<(String, Binding)>),
    Verdict(Verdict),
}

pub fn effect(ev: &mut Evaluator, statement: &Statement) -> Eval<Effect> {
    match &statement.action {
        Action::Show(expr) => ev.value(expr).map(Effect::Show),
        Action::Assign { names, parameters, value } => {
            assignment::bindings_for(ev, names, parameters, value).map(Effect::Bind)
        }
        Action::Hypothesis { name, sides } => {
            ev.require_top_level(statement.span)?;
            let binding = ev.claiming(statement.span, |ev| lean::hypothesis(ev, sides))?;
            let name = assignment::target(ev, name)?;
            ev.names().checked_bindings(&[name], vec![binding]).map(Effect::Bind)
        }
        Action::Verify { sides, certificate } => verify(ev, sides, certificate.as_ref(), false),
        Action::Prove(sides) => {
            ev.claiming(statement.span, |ev| lean::prove(ev, sides)).map(Effect::Verdict)
        }
        _ => refuse(
            statement.span,
            "there is nothing to compare in this command",
            "`compare` takes an expression, a binding, `verify` or `prove`",
        ),
    }
}

pub fn verify(
    ev: &mut Evaluator,
    sides: &[Expr; 2],
    certificate: Option<&Certificate>,
    shows_heaps: bool,
) -> Eval<Effect> {
    let verdict = match certificate {
        Some(by) => ev.claiming(by.combination.span, |ev| {
            lean::verify_certificate(ev, sides, by, shows_heaps)
        }),
        None => identity::verify(ev, sides, shows_heaps),
    };
    verdict.map(Effect::Verdict)
}

pub fn apply(ev: &mut Evaluator, effect: Effect, span: Span) -> Eval<()> {
    match effect {
        Effect::Show(value) => assignment::show(ev, value, span),
        Effect::Bind(bindings) => assignment::bind(ev, bindings, span),
        Effect::Verdict(verdict) => {
            verdict.outputs.into_iter().try_for_each(|content| ev.emit(content))
        }
    }
}
