//! `layout` and `steps`.

use crate::algebra::division::Problem;
use crate::algebra::gcd;
use crate::display::layout::{Layout, MAX_DENSE_LENGTH};
use crate::display::{grouped, sequence, working};
use crate::eval::Evaluator;
use crate::eval::Topic;
use crate::eval::error::{At, Eval, refuse};
use crate::functions::{division_kind, division_operands, function, sequence_operands};
use crate::poly::Univariate;
use crate::syntax::{Expr, ExprKind, Word};

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "steps",
        usage: "steps CALL",
        meaning: "Shows the working of pdiv, spdiv, div, their parts, or prs.",
        example: "> steps div(x^2 - 1, x - 1)\n...",
    },
    Topic {
        name: "layout",
        usage: "layout [tree | dense | anonymous | geobucket] EXPR",
        meaning: "Prints the stored form.",
        example: "> layout 5x^2*y - 1\n((3,2,1,5),(0,0,0,-1))",
    },
];

pub fn layout(ev: &mut Evaluator, view: Option<&Word>, expr: &Expr) -> Eval<()> {
    let (poly, cx, span) = (&ev.poly(expr)?, &ev.cx.clone(), expr.span);
    let (settings, used) = (&ev.state.settings, poly.vars());
    let declared = settings.declared().iter().map(|name| settings.var(name));
    let vars: Vec<_> = declared
        .chain(used.iter().filter(|var| !settings.is_declared(var.name())).cloned())
        .collect();
    let layout = Layout { poly, vars: &vars, cx };
    let univariate = || match &used[..] {
        [] | [_] => {
            Univariate::of(poly, &used.first().cloned().unwrap_or_else(|| settings.var("x")), cx)
                .at(span)
        }
        _ => refuse(
            span,
            "this view is of a polynomial in one variable",
            "use plain `layout`, or `layout tree`",
        ),
    };
    let markup = match view.map(|view| &*view.text) {
        None => layout.tuples(),
        Some("tree") => layout.tree(),
        Some("geobucket") => layout.geobucket(ev.host.screen.room_in_line()),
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
    ev.text(markup.at(span)?.shortened(ev.host.screen))
}

pub fn steps(ev: &mut Evaluator, expr: &Expr) -> Eval<()> {
    let (screen, span) = (ev.host.screen, expr.span);
    let found = match &expr.bare().kind {
        ExprKind::Call { name, arguments }
            if name.text == "prs" || division_kind(&name.text).is_some() =>
        {
            Some((function(&name.text), arguments))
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
    let call = &mut function.prepare(ev, arguments, span)?;
    if let Some(kind) = division_kind(call.name) {
        let (f, g, var) = &division_operands(call)?;
        let markup =
            working::division(&Problem { f, g, var, kind, cx: call.cx() }, screen).at(span)?;
        return ev.text(markup);
    }
    let ((f, g, var), (name, kind)) = sequence_operands(call)?;
    let markup = sequence::steps(
        &gcd::remainder_sequence(&f, &g, &var, kind, call.cx()).at(span)?,
        name,
        &var,
        screen,
        call.cx(),
    )
    .at(span)?;
    ev.text(markup)
}
