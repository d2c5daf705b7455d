//! `layout`, `steps` and `plot`.

use crate::algebra::division::Problem;
use crate::algebra::gcd;
use crate::display::layout::{Layout, MAX_DENSE_LENGTH};
use crate::display::{grouped, plot, sequence, working};
use crate::poly::{Poly, Univariate};
use crate::ring::Ring;
use crate::session::builtins::{division_kind, division_operands, function, sequence_operands};
use crate::session::error::{At, Eval, refuse};
use crate::session::statement::Run;
use crate::syntax::{Argument, Expr, ExprKind, Word};

/// Exact values at a hundred points get slow past this degree.
const MAX_PLOT_DEGREE: u64 = 20_000;

impl Run<'_, '_> {
    pub fn layout(&mut self, view: Option<&Word>, expr: &Expr) -> Eval<()> {
        let (poly, cx, span) =
            (&self.evaluate(|evaluator| evaluator.poly(expr))?, &self.context(), expr.span);
        let (settings, used) = (&self.session.settings, poly.vars());
        let declared = settings.declared().iter().map(|name| settings.var(name));
        let vars: Vec<_> = declared
            .chain(used.iter().filter(|var| !settings.is_declared(var.name())).cloned())
            .collect();
        let layout = Layout { poly, vars: &vars, cx };
        let univariate = || match &used[..] {
            [] | [_] => Univariate::of(
                poly,
                &used.first().cloned().unwrap_or_else(|| settings.var("x")),
                cx,
            )
            .at(span),
            _ => refuse(
                span,
                "this view is of a polynomial in one variable",
                "use plain `layout`, or `layout tree`",
            ),
        };
        let markup = match view.map(|view| &*view.text) {
            None => layout.tuples(),
            Some("tree") => layout.tree(),
            Some("geobucket") => layout.geobucket(self.host.screen.room_in_line()),
            Some("anonymous") => layout.anonymous(&univariate()?),
            _ if poly.degree() >= MAX_DENSE_LENGTH => {
                let message = format!(
                    "the dense form is too large: it has {} coefficients, and the limit is 1,000,000",
                    grouped(poly.degree() + 1)
                );
                return refuse(
                    span,
                    message,
                    "this is why polynomials are stored sparsely: try `layout anonymous`",
                );
            }
            _ => layout.dense(&univariate()?),
        };
        self.text(markup.at(span)?.shortened(self.host.screen))
    }

    pub fn steps(&mut self, expr: &Expr) -> Eval<()> {
        let (screen, span) = (self.host.screen, expr.span);
        let found = match &expr.bare().kind {
            ExprKind::Call { name, arguments }
                if name.text == "prs" || division_kind(&name.text).is_some() =>
            {
                function(&name.text).zip(Some(arguments))
            }
            _ => None,
        };
        let Some((function, arguments)) = found else {
            return refuse(
                span,
                "`steps` takes a call of pdiv, pquo, prem, spdiv, sprem, div, quo, rem or prs",
                "try `steps pdiv(x^2 + 1, 2x - 4)`",
            );
        };
        let markup = self.evaluate(|evaluator| {
            let call = &mut function.prepare(evaluator, arguments, span)?;
            if let Some(kind) = division_kind(call.name) {
                let (f, g, var) = &division_operands(call)?;
                return working::division(&Problem { f, g, var, kind, cx: call.cx() }, screen)
                    .at(span);
            }
            let ((f, g, var), (name, kind)) = sequence_operands(call)?;
            sequence::steps(
                &gcd::remainder_sequence(&f, &g, &var, kind, call.cx()).at(span)?,
                name,
                &var,
                screen,
                call.cx(),
            )
            .at(span)
        })?;
        self.text(markup)
    }

    pub fn plot(&mut self, expr: &Expr, range: &Argument) -> Eval<()> {
        let Argument::Range(name, ends) = range else {
            return refuse(range.span(), "a range is needed here", "write it as `x=-2..2`");
        };
        if !matches!(self.session.settings.ring, Ring::Integers | Ring::Rationals) {
            return refuse(
                expr.span,
                format!(
                    "a curve needs real values, and the ring is {}",
                    self.session.settings.ring
                ),
                "choose `ring Q`",
            );
        }
        let screen = self.host.screen;
        let curve = self.evaluate(|evaluator| {
            let (var, poly) = (evaluator.variable(&name.text, name.span)?, evaluator.poly(expr)?);
            if let Some(other) = poly.vars().iter().find(|other| **other != var) {
                return refuse(
                    expr.span,
                    format!("this has the variable `{}` as well", other.name()),
                    format!("give it a value, as in `subs(f, {}=1)`", other.name()),
                );
            }
            if poly.degree() > MAX_PLOT_DEGREE {
                return refuse(
                    expr.span,
                    "the degree is too large to plot: the limit is 20,000",
                    "plot a polynomial of lower degree",
                );
            }
            evaluator.cx.ring = Ring::Rationals;
            let (from, to): (Poly, Poly) = (evaluator.poly(&ends[0])?, evaluator.poly(&ends[1])?);
            let width = to.sub(&from, &evaluator.cx).at(range.span())?;
            if !from.is_constant()
                || width
                    .as_constant()
                    .is_none_or(|width| width.is_zero() || width.integer_part().is_negative())
            {
                return refuse(
                    range.span(),
                    "a plot runs from one number to a greater one",
                    "write it as `x=-2..2`",
                );
            }
            plot::curve(&poly, &var, [&from, &to], screen, &evaluator.cx).at(expr.span)
        })?;
        self.text(curve)
    }
}
