//! `solve`.

use crate::algebra::{factor, real};
use crate::display::{Markup, Style, solutions};
use crate::eval::error::{At, Eval, refuse};
use crate::eval::{Evaluator, Topic};
use crate::syntax::Expr;

pub const TOPICS: &[Topic] = &[Topic {
    name: "solve",
    usage: "solve LEFT [= RIGHT]",
    meaning: "Prints each real solution in one variable, exactly or to ten digits; in a ring other than Z and Q, those in it.",
    example: "> solve x^3 = 2x + 1\nx = -1\nx = (1 - sqrt(5))/2 ≈ -0.6180339887\nx = (1 + sqrt(5))/2 ≈ 1.618033989",
}];

pub fn solve(
    ev: &mut Evaluator,
    left: &Expr,
    right: Option<&Expr>,
    unknown: Option<&Expr>,
) -> Eval<()> {
    let (mut f, span) = (ev.poly(left)?, left.span.to(right.unwrap_or(left).span));
    if let Some(right) = right {
        f = f.sub(&ev.poly(right)?, &ev.cx).at(span)?;
    }
    let (var, cx) = (ev.only_variable(&f, "solve", span)?, &ev.cx.clone());
    if let Some(unknown) = unknown
        && ev.wanted_variable(unknown)? != var
        && !f.is_constant()
    {
        return refuse(
            unknown.span,
            format!("the equation's variable is {}", var.name()),
            "leave this out",
        );
    }
    let words = span.of(&ev.source.text).split(|c: char| !c.is_alphabetic());
    if let Some(name) = words.filter(|_| f.is_constant()).find(|word| ev.state.bindings.has(word)) {
        ev.notes
            .push(format!("`{name}` has a value, so it is no unknown; `clear {name}` frees it"));
    }
    let markup = if f.is_constant() {
        Ok(Markup::of(
            Style::Plain,
            if f.is_zero() { "every value is a solution" } else { "no solution" },
        ))
    } else if cx.ring.is_ordered() {
        real::solve(&f, cx).and_then(|(found, not_real)| solutions::real(found, not_real, &var, cx))
    } else {
        factor::roots(&f, &var, cx).and_then(|roots| solutions::in_field(&roots, &var, cx))
    };
    ev.text(markup.at(span)?.shortened(ev.host.screen))
}
