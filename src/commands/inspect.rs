//! `layout`.

use crate::display::layout::{Layout, MAX_DENSE_LENGTH};
use crate::display::{Markup, Style, grouped};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Poly, Univariate};
use crate::run::Evaluator;
use crate::syntax::{Expr, Span, Word};

pub const TOPICS: &[Topic] = &[Topic {
    name: "layout",
    usage: "layout [tree | dense | anonymous | geobucket] EXPR",
    meaning: "Prints the stored form.",
    example: "> layout 5x^2*y - 1\n((3,2,1,5),(0,0,0,-1))",
}];

pub fn layout(ev: &mut Evaluator, view: Option<&Word>, expr: &Expr) -> Eval<()> {
    let (f, span) = (ev.fraction(expr)?, expr.span);
    let mut out = of_polynomial(ev, view, f.top(), span)?;
    if f.as_poly().is_none() {
        out.line(Style::Faint, "over").append_lines(of_polynomial(ev, view, f.bottom(), span)?);
    }
    ev.text(out.shortened(ev.host.screen))
}

fn of_polynomial(ev: &Evaluator, view: Option<&Word>, poly: &Poly, span: Span) -> Eval<Markup> {
    let cx = &ev.cx;
    let (settings, used) = (&ev.state.settings, poly.vars());
    let declared = settings.declared().iter().map(|name| settings.var(name));
    let vars: Vec<_> = declared
        .chain(
            used.iter()
                .filter(|var| !settings.is_declared(var.name()) || var.is_parameter())
                .cloned(),
        )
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
    markup.at(span)
}
