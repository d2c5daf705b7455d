//! The solutions of an equation or a system, a line each.

use super::{Markup, Notation, Printer, Style};
use crate::algebra::parameters::solve::{Answer, Solved, Surd};
use crate::algebra::real::inequalities::End;
use crate::algebra::real::{DIGITS, Decimal, Exact, Number};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;
use crate::value::{Shape, Value};

const ROOT_OF: &str = " is a root of ";

pub fn numbers(solutions: &[Vec<Number>], not_real: u64, unknowns: &[Var]) -> Markup {
    let mut out = Markup::default();
    for numbers in solutions {
        let stated =
            |(number, var): (&Number, &Var)| format!("{}{}", var.name(), relations(number));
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

/// As in ` = sqrt(2) ≈ 1.414213562`.
fn relations(Number { exact, decimal, imaginary }: &Number) -> String {
    let mut text = exact.as_ref().map_or(String::new(), |exact| format!(" = {}", written(exact)));
    let is_gaussian = exact.as_ref().is_some_and(|exact| exact.radicand == Int::small(-1));
    match (decimal, imaginary) {
        (Some(re), None) => text += &format!(" ≈ {re}"),
        (Some(re), Some(im)) if !is_gaussian => {
            text += &format!(" ≈ {}", with_i(re.to_string(), im.to_string()))
        }
        _ => {}
    }
    text
}

/// A real number as a label: a short rational, or else a decimal.
pub fn short(Number { exact, decimal, .. }: &Number) -> String {
    match (decimal, exact) {
        (Some(decimal), _) => format!("≈{}", decimal.shortest()),
        (None, Some(exact)) if exact.whole.bits() + exact.over.bits() < 140 => written(exact),
        (None, exact) => {
            let rounded =
                |Exact { whole, over, .. }: &Exact| Decimal::of_quotient(whole, over, 0, DIGITS);
            exact.iter().map(|exact| format!("≈{}", rounded(exact).shortest())).collect()
        }
    }
}

fn with_i(re: String, im: String) -> String {
    let size = im.trim_start_matches('-');
    let term = if size == "1" { "i".into() } else { format!("{size}*i") };
    match (&*re, im.starts_with('-')) {
        ("0", is_negative) => format!("{}{term}", if is_negative { "-" } else { "" }),
        (_, is_negative) => format!("{re} {} {term}", if is_negative { '-' } else { '+' }),
    }
}

/// A line for each.
pub fn intervals(all: &[[End; 2]], var: &Var) -> Markup {
    let end = |Number { exact, decimal, .. }: &Number| match (exact, decimal) {
        (Some(exact), _) => written(exact),
        (_, decimal) => decimal.iter().map(|decimal| format!("≈{decimal}")).collect(),
    };
    let (x, or_equal) = (var.name(), |belongs: &bool| if *belongs { "=" } else { "" });
    let mut out = Markup::default();
    for ends in all {
        out.line(
            Style::Math,
            match ends {
                [None, None] => return Markup::of(Style::Plain, "every value is a solution"),
                [Some((low, _)), Some((high, _))] if std::ptr::eq(*low, *high) => {
                    format!("{x}{}", relations(low))
                }
                [Some((low, a)), None] => format!("{x} >{} {}", or_equal(a), end(low)),
                [None, Some((high, b))] => format!("{x} <{} {}", or_equal(b), end(high)),
                [Some((low, a)), Some((high, b))] => {
                    format!("{} <{} {x} <{} {}", end(low), or_equal(a), or_equal(b), end(high))
                }
            },
        );
    }
    if all.is_empty() { Markup::of(Style::Plain, "no solution") } else { out }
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

/// With a last line for the conditions.
pub fn with_parameters(solved: &Solved, unknowns: &[Var], cx: &Context) -> Outcome<Markup> {
    let text = |value: Value| Ok(value.printed(Notation::Stored, usize::MAX, cx)?.0);
    let stated = |(place, answer): &(usize, Answer)| {
        let var = &unknowns[*place];
        Ok(match answer {
            Answer::Value(value) => format!("{} = {}", var.name(), text(value.clone().into())?),
            Answer::Surd(Surd { whole, times, radicand, over }) => {
                let [a, b, c, d] = [whole, times, radicand, over].map(|p| Printer::whole(p, cx));
                format!("{} = {}", var.name(), surd([a?, b?, c?, d?]))
            }
            Answer::RootOf(f) => {
                let collected =
                    Value::Poly(f.clone()).shaped(Shape::Collected(var.clone()), &cx.ring);
                format!("{}{ROOT_OF}{}", var.name(), text(collected)?)
            }
        })
    };
    let conditions = |relation: &str, joint: &str| {
        let each = solved.conditions.iter().map(|p| Ok(Printer::whole(p, cx)? + relation));
        each.collect::<Outcome<Vec<_>>>().map(|all| all.join(joint))
    };
    let mut out = match solved.dimension {
        None if solved.conditions.is_empty() => return Ok(Markup::of(Style::Plain, "no solution")),
        None => {
            let start = Markup::of(Style::Plain, "no solution, except perhaps where ");
            return Ok(start.then(Markup::of(Style::Math, conditions(" = 0", " or ")?)));
        }
        Some(all) if all == unknowns.len() => Markup::of(Style::Plain, "every value is a solution"),
        Some(0) => Markup::default(),
        Some(dimension) => infinitely_many(dimension, cx),
    };
    for answers in solved.solutions.iter().filter(|_| !unknowns.is_empty()) {
        let line = answers.iter().map(stated).collect::<Outcome<Vec<_>>>()?.join(", ");
        for (at, formula) in line.split(ROOT_OF).enumerate() {
            match at {
                0 => out.line(Style::Math, formula),
                _ => out.push(Style::Plain, ROOT_OF).push(Style::Math, formula),
            };
        }
    }
    if !solved.conditions.is_empty() {
        out.line(Style::Plain, "where ").push(Style::Math, conditions(" != 0", ", ")?);
    }
    Ok(out)
}

fn written(Exact { whole, times, radicand, over }: &Exact) -> String {
    if *radicand != Int::small(-1) {
        return surd([whole, times, radicand, over].map(ToString::to_string));
    }
    let part = |top: &Int| match top.gcd(over) {
        common if common == *over => top.over(over).to_string(),
        common => format!("{}/{}", top.over(&common), over.over(&common)),
    };
    with_i(part(whole), part(times))
}

/// `(whole + times*sqrt(radicand))/over`, without the parts that do nothing.
fn surd([whole, times, radicand, over]: [String; 4]) -> String {
    let (sign, size) = match times.strip_prefix('-') {
        _ if times.contains(' ') => ("+", format!("({times})*")),
        Some(size) => ("-", format!("{size}*")),
        None => ("+", format!("{times}*")),
    };
    let root = format!("{}sqrt({radicand})", if size == "1*" { "" } else { &size });
    let top = match (&*whole, &*over) {
        _ if times == "0" => whole.clone(),
        ("0", _) => format!("{}{root}", sign.trim_matches('+')),
        (_, "1") => format!("{whole} {sign} {root}"),
        _ => format!("({whole} {sign} {root})"),
    };
    match &*over {
        "1" => top,
        _ if over.contains([' ', '*']) => format!("{top}/({over})"),
        _ => format!("{top}/{over}"),
    }
}
