//! The arguments of a call, each evaluated in the way its function asks.

use crate::error::{Eval, refuse};
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;
use crate::run::Evaluator;
use crate::run::variables::{wanted_variable, wanted_variables};
use crate::state::Lesson;
use crate::syntax::{Argument, Expr, Span};
use crate::value::Value;

pub struct Call<'a, 'e> {
    pub evaluator: &'a mut Evaluator<'e>,
    pub name: &'static str,
    pub arguments: &'a [Argument],
    pub span: Span,
    /// The polynomials that have been asked for, each with its text.
    pub operands: Vec<(Poly, &'a Expr)>,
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
        let expr = self.expr(at)?;
        let poly = self.evaluator.poly(expr)?;
        if at + 1 < self.arguments.len() {
            self.operands.push((poly.clone(), expr));
        }
        Ok(poly)
    }

    pub fn polys(&mut self, at: usize) -> Eval<Vec<Poly>> {
        self.evaluator.polys(self.expr(at)?)
    }

    pub fn items(&mut self, at: usize) -> Eval<Vec<Value>> {
        self.evaluator.items(self.expr(at)?)
    }

    pub fn as_poly(&self, value: &Value) -> Eval<Poly> {
        self.evaluator.as_poly(value, self.span)
    }

    /// `role` is what the integer is for, as in "an exponent".
    pub fn integer(&mut self, at: usize, role: &str) -> Eval<Int> {
        self.evaluator.integer(self.expr(at)?, role)
    }

    /// One too large for a word comes back as the largest, which is too large for any use.
    pub fn natural(&mut self, at: usize, role: &str) -> Eval<u64> {
        match self.integer(at, role)? {
            value if value.is_negative() => refuse(
                self.arguments[at].span(),
                format!("{role} cannot be negative"),
                "use 0 or more",
            ),
            value => Ok(value.to_u64().unwrap_or(u64::MAX)),
        }
    }

    /// The variable that an argument names or holds, if there is such an argument.
    pub fn variable(&mut self, at: usize) -> Eval<Option<Var>> {
        if at >= self.arguments.len() {
            return Ok(None);
        }
        let named = self.expr(at)?.bare();
        let var = wanted_variable(self.evaluator, named)?;
        for (poly, written) in self.operands.clone() {
            let written = Some(written).filter(|_| named.as_name() == Some(var.name()));
            self.check_named(std::slice::from_ref(&var), poly.vars(), written)?;
        }
        Ok(Some(var))
    }

    /// The variables that an argument lists. They are to be looked for in `polys`, the first argument.
    pub fn variables(&mut self, at: usize, polys: &[Poly]) -> Eval<Vec<Var>> {
        let named = wanted_variables(self.evaluator, self.expr(at)?)?;
        self.check_named(&named, Poly::vars_of(polys), Some(self.expr(0)?)).map(|()| named)
    }

    fn check_named(&mut self, named: &[Var], vars: Vec<Var>, written: Option<&Expr>) -> Eval<()> {
        let note = self.evaluator.names().check_named_variables(named, vars, written)?;
        note.into_iter().for_each(|note| self.evaluator.note(note));
        Ok(())
    }

    /// The one variable of `f`, or `x` if it has none.
    pub fn only_variable(&self, f: &Poly) -> Eval<Var> {
        self.evaluator.names().only_variable(f, self.name, self.span)
    }

    /// Makes a remark, once in a session.
    pub fn teach(&mut self, lesson: Lesson, note: String) {
        self.evaluator.teach(lesson, note);
    }

    /// The call as it was written, short enough for a message.
    pub fn text(&self) -> String {
        self.evaluator.quote(self.span)
    }

    pub fn brief(&self, poly: &Poly) -> String {
        self.evaluator.brief(poly)
    }

    pub fn list_of(&self, items: Vec<Value>) -> Eval<Value> {
        self.evaluator.list_of(items, self.span)
    }

    /// How many there are, if the ring is closed.
    pub fn variables_of_closed_ring(&self) -> Option<usize> {
        self.evaluator.state.settings.closed.as_ref().map(Vec::len)
    }

    /// As `main_variable`, for a result that has the variable even if `polys` have none.
    pub fn new_variable(&mut self, at: usize, polys: &[&Poly]) -> Eval<Var> {
        if at < self.arguments.len() || polys.iter().any(|poly| !poly.is_constant()) {
            return self.main_variable(at, polys);
        }
        let settings = &self.evaluator.state.settings;
        let only = settings.closed.as_ref().filter(|closed| closed.len() == 1);
        let chosen = settings.named.first().or(only.and_then(|closed| closed.first()));
        self.evaluator.names().variable(chosen.map_or("x", |name| name), self.span)
    }

    /// The variable named by an argument, or else the only one that could be meant.
    pub fn main_variable(&mut self, at: usize, polys: &[&Poly]) -> Eval<Var> {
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
