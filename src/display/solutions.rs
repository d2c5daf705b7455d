//! The solutions of an equation or a system, a line each.

use super::{Markup, Printer, Style};
use crate::algebra::real::{Exact, Number};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

pub fn real(solutions: &[Vec<Number>], not_real: u64, unknowns: &[Var]) -> Markup {
    let mut out = Markup::default();
    for numbers in solutions {
        let stated = |(Number { exact, decimal }, var): (&Number, &Var)| {
            let exact = exact.iter().map(|exact| format!(" = {}", written(exact)));
            let forms = exact.chain(decimal.iter().map(|decimal| format!(" ≈ {decimal}")));
            format!("{}{}", var.name(), forms.collect::<String>())
        };
        out.line(
            Style::Math,
            numbers.iter().zip(unknowns).map(stated).collect::<Vec<_>>().join(", "),
        );
    }
    if not_real > 0 {
        let lead = if solutions.is_empty() { "no real solution, only" } else { "and" };
        let noun = if unknowns.len() > 1 { "solutions" } else { "roots" };
        out.line(Style::Plain, format!("{lead} {not_real} {noun} that are not real"));
    }
    out
}

pub fn in_ring(solutions: &[Vec<Poly>], unknowns: &[Var], cx: &Context) -> Outcome<Markup> {
    let mut out = Markup::default();
    for values in solutions {
        let stated = |(value, var): (&Poly, &Var)| {
            Ok(format!("{} = {}", var.name(), Printer::whole(value, cx)?))
        };
        let parts = values.iter().zip(unknowns).map(stated).collect::<Outcome<Vec<_>>>()?;
        out.line(Style::Math, parts.join(", "));
    }
    if solutions.is_empty() {
        out.line(Style::Plain, format!("no solution in {}", cx.ring));
    }
    Ok(out)
}

pub fn infinitely_many(dimension: usize, cx: &Context) -> Markup {
    let place = if cx.ring.modulus().is_some() { "in the algebraic closure" } else { "over ℂ" };
    let mut out = Markup::of(
        Style::Plain,
        format!("infinitely many solutions {place}: dimension {dimension}"),
    );
    if cx.ring.is_finite_field() {
        out.line(
            Style::Faint,
            format!("  for those in the field, add x^{} = x for each unknown x", cx.ring.size()),
        );
    }
    out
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
