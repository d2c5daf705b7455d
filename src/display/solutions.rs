//! The solutions of an equation, a line each.

use super::{Markup, Printer, Style};
use crate::algebra::real::{Exact, Solution};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

const DIGITS: u64 = 10;

pub fn real(solutions: Vec<Solution>, not_real: u64, var: &Var, cx: &Context) -> Outcome<Markup> {
    let (mut out, lead) =
        (Markup::default(), if solutions.is_empty() { "no real solution, only" } else { "and" });
    for Solution { mut root, exact } in solutions {
        let mut line = var.name().to_string();
        if let Some(exact) = &exact {
            line += &format!(" = {}", written(exact));
        }
        if exact.is_none_or(|exact| !exact.times.is_zero()) {
            line += &format!(" ≈ {}", root.decimal(DIGITS, &cx.budget)?);
        }
        out.line(Style::Math, line);
    }
    if not_real > 0 {
        out.line(Style::Plain, format!("{lead} {not_real} roots that are not real"));
    }
    Ok(out)
}

pub fn in_field(roots: &[(Poly, i64)], var: &Var, cx: &Context) -> Outcome<Markup> {
    let mut out = Markup::default();
    for (root, _) in roots {
        out.line(Style::Math, format!("{} = {}", var.name(), Printer::whole(root, cx)?));
    }
    if roots.is_empty() {
        out.line(Style::Plain, format!("no solution in {}", cx.ring));
    }
    Ok(out)
}

fn written(Exact { whole, times, radicand, over }: &Exact) -> String {
    let size = if times.abs().is_one() { String::new() } else { format!("{}*", times.abs()) };
    let (surd, sign) =
        (format!("{size}sqrt({radicand})"), if times.is_negative() { "-" } else { "+" });
    let top = match (whole.is_zero(), over.is_one()) {
        _ if times.is_zero() => whole.to_string(),
        (true, _) => format!("{}{surd}", sign.trim_matches('+')),
        (false, true) => format!("{whole} {sign} {surd}"),
        (false, false) => format!("({whole} {sign} {surd})"),
    };
    if over.is_one() { top } else { format!("{top}/{over}") }
}
