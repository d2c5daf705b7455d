//! `steps` and `latex`.

use super::{effect, solve};
use crate::algebra::division::{Kind, Problem};
use crate::algebra::gcd;
use crate::display::working::{
    division, euclid, factors, fractions, groebner, partial, reduction, resultant, sequence,
};
use crate::error::{At, Eval, refuse};
use crate::functions::{division_kind, function, sequence_operands};
use crate::meaning::Topic;
use crate::poly::Poly;
use crate::run::Evaluator;
use crate::state::settings::ORDERS;
use crate::syntax::{Action, Expr, ExprKind, Statement};

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "steps",
        usage: "steps [all] CALL, steps [all] verify ..., steps [all] solve ...",
        meaning: "Shows the working of a division, gcd, xgcd, prs, resultant, reduce, groebner, factor, squarefree, apart, solve or verify, step by step. At the prompt, `all` shows a long one whole.",
        example: "> steps div(x^2 - 1, x - 1)\n...",
    },
    Topic {
        name: "latex",
        usage: "latex STATEMENT",
        meaning: "Prints the statement's output as LaTeX that needs only amsmath.",
        example: "> latex factor(x^3/2 - x^2)\n\\[ \\frac{1}{2} x^{2} (x - 2) \\]",
    },
];

const WITH_WORKING: [&str; 9] =
    ["factor", "squarefree", "apart", "prs", "gcd", "xgcd", "resultant", "reduce", "groebner"];

/// The plain methods of factoring are slow past this degree.
const MAX_FACTORED_DEGREE: u64 = 500;

pub fn latex(ev: &mut Evaluator, statement: &Statement) -> Eval<()> {
    if let Action::Plot { .. } | Action::Layout { .. } = statement.action {
        return refuse(
            statement.span,
            "a drawing in characters has no LaTeX form",
            "leave `latex` out, and set it verbatim",
        );
    }
    let outer =
        (std::mem::replace(&mut ev.console.writes_latex, true), ev.host.screen.height.take());
    let result = ev.perform(statement);
    (ev.console.writes_latex, ev.host.screen.height) = outer;
    result
}

pub fn steps(ev: &mut Evaluator, is_whole: bool, statement: &Statement) -> Eval<()> {
    let height = ev.host.screen.height;
    ev.host.screen.height = height.filter(|_| !is_whole);
    let result = match &statement.action {
        Action::Show(call) => of_call(ev, call),
        Action::Verify { sides, certificate } => {
            effect::verify(ev, sides, certificate.as_ref(), true)
                .and_then(|verdict| effect::apply(ev, verdict, statement.span))
        }
        Action::Solve { equations, unknowns } => {
            solve::solve(ev, equations, unknowns.as_ref(), true)
        }
        _ => ev.perform(statement),
    };
    ev.host.screen.height = height;
    result
}

fn of_call(ev: &mut Evaluator, expr: &Expr) -> Eval<()> {
    let (span, order) = (
        expr.span,
        ORDERS.iter().find(|(_, order)| *order == ev.cx.order).map_or("", |(name, _)| name),
    );
    let (name, arguments) = match &expr.bare().kind {
        ExprKind::Call { name, arguments, .. }
            if WITH_WORKING.contains(&&*name.text) || division_kind(&name.text).is_some() =>
        {
            (name, arguments)
        }
        _ => {
            let message = format!(
                "`steps` takes `verify`, `solve`, or a call of pdiv, spdiv, div, their parts, {}",
                WITH_WORKING.join(", ")
            );
            return refuse(span, message, "try `steps pdiv(x^2 + 1, 2x - 4)`");
        }
    };
    let call = &mut function(&name.text).prepare(ev, arguments, span)?;
    match call.name {
        "groebner" => {
            let generators = call.polys(0)?;
            ev.working(None, span, |sheet| groebner::write(&generators, order, sheet))
        }
        name @ ("factor" | "squarefree") => {
            let (f, ring) = (call.poly(0)?, &ev.cx.ring);
            let is_in_reach = name == "squarefree" || ring.is_ordered() || ring.is_finite_field();
            let ([var], true, ..=MAX_FACTORED_DEGREE) = (&f.vars()[..], is_in_reach, f.degree())
            else {
                let rings = if name == "factor" { ", over Z, Q or a finite field" } else { "" };
                let message = format!(
                    "the working of `{name}` is for one variable, up to degree {MAX_FACTORED_DEGREE}{rings}"
                );
                return refuse(span, message, "leave out `steps` for the result");
            };
            ev.working(Some(var), span, |sheet| factors::write(&f, var, name == "factor", sheet))
        }
        "apart" => {
            let f = call.fraction(0)?;
            let var = call.main_variable(1, std::slice::from_ref(&f))?;
            ev.working(Some(&var), span, |sheet| partial::write(&f, &var, sheet))
        }
        "reduce" => {
            let (f, divisors) = (call.poly(0)?, call.polys(1)?);
            ev.working(None, span, |sheet| reduction::write(&f, &divisors, order, sheet))
        }
        "gcd" if arguments.len() != 2 => {
            refuse(span, "the working of `gcd` is for two polynomials", "write `steps gcd(f, g)`")
        }
        "gcd" | "xgcd" => {
            let (f, g, is_extended) = (call.poly(0)?, call.poly(1)?, call.name == "xgcd");
            let vars = Poly::vars_of([&f, &g]);
            if is_extended
                && vars
                    .iter()
                    .chain(&call.variable(2)?)
                    .any(|var| vars.first().is_some_and(|first| var != first))
            {
                return refuse(
                    span,
                    "the working of `xgcd` is shown in one variable only",
                    "try `steps gcd`",
                );
            }
            let busiest =
                vars.iter().rev().max_by_key(|var| f.degree_in(var).min(g.degree_in(var)));
            let var = busiest.cloned().unwrap_or_else(|| ev.state.settings.var("x"));
            let is_euclidean = is_extended || vars.len() <= 1 && ev.cx.ring.is_field();
            ev.working(Some(&var), span, |sheet| match is_euclidean {
                true => euclid::table([&f, &g], &var, is_extended, sheet),
                false => euclid::primitive([&f, &g], &var, sheet),
            })
        }
        "prs" => {
            let (pair, var, (name, kind)) = sequence_operands(call)?;
            let (f, g, var) = call.without_denominators(pair, var)?;
            let rows = gcd::remainder_sequence(&f, &g, &var, kind, call.cx()).at(span)?;
            ev.working(Some(&var), span, |sheet| sequence::write(&rows, name, &var, sheet))
        }
        name => {
            let (pair, var) = call.in_main_variable()?;
            if division_kind(name) == Some(Kind::Ordinary)
                && fractions::are_needed(&pair, &var, call.cx()).at(span)?
            {
                return ev.working(Some(&var), span, |sheet| fractions::write(&pair, &var, sheet));
            }
            let (f, g, var) = &call.without_denominators(pair, var)?;
            ev.working(Some(var), span, |sheet| match division_kind(name) {
                Some(kind) => division::write(&Problem { f, g, var, kind, cx: sheet.cx }, sheet),
                None => resultant::write([f, g], var, sheet),
            })
        }
    }
}
