//! The arguments of a call, each evaluated in the way its function asks.

use crate::eval::Evaluator;
use crate::eval::error::{Eval, refuse};
use crate::eval::value::Value;
use crate::poly::{Context, Poly, Var};
use crate::syntax::{Argument, Expr, Span};

pub struct Call<'a, 'e> {
    pub evaluator: &'a mut Evaluator<'e>,
    pub name: &'static str,
    pub arguments: &'a [Argument],
    pub span: Span,
}

impl<'a> Call<'a, '_> {
    pub fn cx(&self) -> &Context {
        &self.evaluator.cx
    }

    pub fn expr(&self, at: usize) -> Eval<&'a Expr> {
        match &self.arguments[at] {
            Argument::Value(expr) => Ok(expr),
            other => refuse(
                other.span(),
                format!("`{}` takes a plain value here", self.name),
                format!("see `help {}`", self.name),
            ),
        }
    }

    pub fn value(&mut self, at: usize) -> Eval<Value> {
        self.evaluator.value(self.expr(at)?)
    }

    pub fn poly(&mut self, at: usize) -> Eval<Poly> {
        self.evaluator.poly(self.expr(at)?)
    }

    pub fn polys(&mut self, at: usize) -> Eval<Vec<Poly>> {
        self.evaluator.polys(self.expr(at)?)
    }

    /// The variable named by an argument, if there is such an argument.
    pub fn variable(&self, at: usize) -> Eval<Option<Var>> {
        if at >= self.arguments.len() {
            return Ok(None);
        }
        let expr = self.expr(at)?;
        match expr.bare().as_name() {
            Some(name) => self.evaluator.variable(name, expr.bare().span).map(Some),
            None => refuse(
                expr.span,
                "the name of a variable is needed here",
                format!("see `help {}`", self.name),
            ),
        }
    }

    /// The variable named by an argument, or else the only one that could be meant.
    pub fn main_variable(&self, at: usize, polys: &[&Poly]) -> Eval<Var> {
        if let Some(var) = self.variable(at)? {
            return Ok(var);
        }
        let (vars, settings) =
            (Poly::vars_of(polys.iter().copied()), &self.evaluator.state.settings);
        match &vars[..] {
            [] => Ok(settings.var("x")),
            [first, others @ ..]
                if others.is_empty() || settings.named.iter().any(|name| name == first.name()) =>
            {
                Ok(first.clone())
            }
            _ => {
                let mut choices: Vec<&str> = vars.iter().take(8).map(Var::name).collect();
                choices.extend((vars.len() > 8).then_some("..."));
                let mend = format!(
                    "name it, as in `{}(..., {1})`, or choose it once with `vars {1}`",
                    self.name, choices[0]
                );
                refuse(
                    self.span,
                    format!(
                        "`{}` needs a main variable, and there are several: {}",
                        self.name,
                        choices.join(", ")
                    ),
                    mend,
                )
            }
        }
    }
}
