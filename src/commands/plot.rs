//! `plot`.

use std::fs::File;
use std::io::{self, Read, Write};

use crate::algebra::curves::{Curve, Range};
use crate::algebra::fraction::Fraction;
use crate::display::plot::{Picture, Request, braille, svg};
use crate::display::{Notation, Printer};
use crate::error::{At, Eval, Offer, refuse};
use crate::meaning::Topic;
use crate::poly::{Poly, Var};
use crate::ring::Ring;
use crate::run::{Evaluator, variables};
use crate::state::files::resolve;
use crate::state::replace::Replacement;
use crate::syntax::{Argument, Edit, Equations, ExprKind, ReadError, Relation, Span, Word};
use crate::value::Value;

pub const TOPICS: &[Topic] = &[Topic {
    name: "plot",
    usage: "plot CURVES [, x=a..b [, y=c..d]] [to \"FILE.svg\"]",
    meaning: "Draws the graph of a polynomial or a fraction, the curve of an equation in two variables, or a list of them, over Z or Q. It marks the roots, and without a range it spans them. With `to`, it writes a picture to a file.",
    example: "> plot [x^2 + y^2 = 4, y = 1/x]\n...",
}];

/// Exact values at a hundred points get slow past this degree.
const MAX_DEGREE: u64 = 20_000;
/// So do the roots on a thousand lines.
const MAX_EQUATION_DEGREE: u64 = 200;
/// Each has a letter.
const MAX_CURVES: usize = 26;
const MAX_NAME: usize = 56;

/// A curve as it was written.
struct Given {
    name: String,
    /// Of an equation, the difference of its sides.
    value: Fraction,
    is_equation: bool,
    /// The `y` of `y = f`.
    alone: Option<Var>,
    span: Span,
}

pub fn plot(
    ev: &mut Evaluator,
    curves: &Equations,
    ranges: &[Argument],
    file: Option<&Word>,
) -> Eval<()> {
    let span = curves.span;
    if !ev.cx.ring.is_ordered() {
        let message = format!("a curve needs real values, and the ring is {}", ev.cx.ring);
        return refuse(span, message, "choose `ring Q`");
    }
    let ranges = ranges.iter().map(|range| given_range(ev, range)).collect::<Eval<Vec<_>>>()?;
    let given = given_curves(ev, curves)?;
    let (request, q) = (request(ev, given, ranges, span)?, &ev.cx.in_ring(Ring::Rationals));
    match file {
        Some(path) => write(ev, path, &Picture::new(&request, svg::STEPS, q).at(span)?),
        None => {
            let steps = braille::steps(ev.host.screen);
            ev.text(braille::draw(&Picture::new(&request, steps, q).at(span)?, steps))
        }
    }
}

fn given_curves(ev: &mut Evaluator, curves: &Equations) -> Eval<Vec<Given>> {
    let (mut found, q) = (Vec::new(), ev.cx.in_ring(Ring::Rationals));
    let printed = |f: &Fraction, span: Span| {
        let mut printer = Printer::new(Notation::Stored, MAX_NAME, &q);
        printer.fraction(f).at(span).map(|()| printer.finish().0)
    };
    for (left, others) in &curves.sides {
        let (value, span) = (ev.value(left)?, left.span);
        let graph = |name, value| Given { name, value, is_equation: false, alone: None, span };
        match (&value, &others[..]) {
            (Value::List(list), []) => {
                for item in &list.items {
                    let f = ev.as_fraction(item, span)?;
                    found.push(graph(printed(&f, span)?, f));
                }
            }
            (_, []) => {
                let f = ev.as_fraction(&value, span)?;
                let is_bound =
                    matches!(&left.kind, ExprKind::Name { text, .. } if ev.names().has_value(text));
                let value =
                    if is_bound { format!(" = {}", printed(&f, span)?) } else { String::new() };
                found.push(graph(ev.quote(span) + &value, f));
            }
            (_, [(Relation::Equal, right)]) => {
                let (f, span) = (ev.as_fraction(&value, span)?, span.to(right.span));
                let alone = f.top().vars().pop().filter(|var| var.name() == ev.quote(left.span));
                let value = f.sub(&ev.fraction(right)?, &q).at(span)?;
                found.push(Given { name: ev.quote(span), value, is_equation: true, alone, span });
            }
            _ => {
                return refuse(
                    span,
                    "`plot` draws curves, not regions",
                    "write one `=` for the edge",
                );
            }
        }
    }
    if !(1..=MAX_CURVES).contains(&found.len()) {
        let message = format!("a plot has 1 to {MAX_CURVES} curves, and this has {}", found.len());
        return refuse(curves.span, message, "check the list");
    }
    Ok(found)
}

fn vars_of(given: &Given) -> Vec<Var> {
    Poly::vars_of([given.value.top(), given.value.bottom()])
}

/// The variable that runs across is that of the graphs, or of the first range, or `x`, or the first that is not
/// alone on the left.
fn request(
    ev: &Evaluator,
    given: Vec<Given>,
    ranges: Vec<(Var, Range)>,
    span: Span,
) -> Eval<Request> {
    let mut vars: Vec<Var> = ranges.iter().map(|(var, _)| var.clone()).collect();
    if vars.len() == 2 && vars[0] == vars[1] {
        return refuse(span, "both ranges are for one variable", "write `x=a..b, y=c..d`");
    }
    let of_graphs: Vec<Var> =
        given.iter().filter(|curve| !curve.is_equation).flat_map(vars_of).collect();
    let mut others: Vec<Var> = given.iter().flat_map(vars_of).collect();
    let is_alone = |var: &Var| given.iter().any(|curve| curve.alone.as_ref() == Some(var));
    others.sort_by_key(|var| (var.name() != "x", var.name() == "y" || is_alone(var)));
    for var in others {
        vars.extend((!vars.contains(&var)).then_some(var));
    }
    let (settings, names_second) =
        (&ev.state.settings, given.iter().any(|curve| curve.is_equation));
    let is_only_y = matches!(&vars[..], [y] if y.name() == "y") && of_graphs.is_empty();
    vars.extend((vars.is_empty() || is_only_y).then(|| settings.var("x")));
    if vars.len() == 2
        && (is_only_y
            || vars[0].name() == "y"
                && vars[1].name() == "x"
                && of_graphs.first() != Some(&vars[0])
                && ranges.len() < 2)
    {
        vars.swap(0, 1);
    }
    let names_second = names_second || vars.len() > 1;
    vars.extend(
        (vars.len() == 1).then(|| settings.var(if vars[0].name() == "y" { "z" } else { "y" })),
    );
    let (q, mut curves) = (&ev.cx.in_ring(Ring::Rationals), Vec::new());
    for curve in given {
        check(&curve, &vars[..1 + usize::from(curve.is_equation)])?;
        curves.push(match curve.is_equation {
            true => (curve.name, Curve::of_equation(curve.value.top(), &vars[1], q).at(span)?),
            false => (curve.name, Curve::Graph(curve.value)),
        });
    }
    let vars = [vars[0].clone(), vars[1].clone()];
    let range_of =
        |var: &Var| ranges.iter().find(|(own, _)| own == var).map(|(_, range)| range.clone());
    Ok(Request { curves, ranges: vars.each_ref().map(range_of), vars, names_second })
}

fn check(curve: &Given, allowed: &[Var]) -> Eval<()> {
    let (f, vars) = (&curve.value, vars_of(curve));
    if let Some(other) = vars.iter().find(|var| !allowed.contains(var)).map(Var::name) {
        let could_be_equation = !curve.is_equation && vars.iter().map(Var::name).eq(["x", "y"]);
        return refuse(
            curve.span,
            format!("this has the variable `{other}` as well"),
            format!(
                "give it a value, as in `subs(f, {other}=1)`; an equation may have two variables"
            ),
        )
        .offering(could_be_equation.then(|| Edit::after(curve.span, " = 0")));
    }
    if curve.is_equation && f.top().is_constant() {
        let message =
            format!("this equation holds {}", if f.is_zero() { "everywhere" } else { "nowhere" });
        return refuse(curve.span, message, "if one of its names has a value, `clear` it");
    }
    let is_graph = allowed.get(1).is_none_or(|y| f.top().degree_in(y) == 1);
    let limit = if is_graph { MAX_DEGREE } else { MAX_EQUATION_DEGREE };
    if f.top().degree().saturating_add(f.bottom().degree()) > limit {
        let message = format!(
            "the degree is too large to plot: the limit is {}",
            crate::display::grouped(limit)
        );
        return refuse(curve.span, message, "plot a polynomial of lower degree");
    }
    Ok(())
}

fn given_range(ev: &mut Evaluator, range: &Argument) -> Eval<(Var, Range)> {
    let Argument::Range(name, ends) = range else {
        return refuse(range.span(), "a range is needed here", "write it as `x=-2..2`");
    };
    let var = variables::named_variable(ev, name)?;
    let [from, to] = ev.in_ring(Ring::Rationals, |ev| ends.each_ref().map(|end| ev.poly(end)));
    let (from, to) = (from?, to?);
    let width = to.sub(&from, &ev.cx.in_ring(Ring::Rationals)).at(range.span())?;
    if !from.is_constant()
        || width.as_constant().is_none_or(|width| width.is_zero() || width.integer().is_negative())
    {
        return refuse(
            range.span(),
            "a plot runs from one number to a greater one",
            "write it as `x=-2..2`",
        );
    }
    Ok((var, [from, to]))
}

/// As `save` does: all at once, and keeping a file that was something else.
fn write(ev: &mut Evaluator, path: &Word, picture: &Picture) -> Eval<()> {
    let target = resolve(path, &ev.script.origin, ev.state)?;
    if !target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        return refuse(path.span, "a picture is written as SVG", "end the name with `.svg`");
    }
    let is_picture = |file: File| {
        let mut start = Vec::new();
        file.take(svg::HEADER.len() as u64).read_to_end(&mut start)?;
        Ok(start.is_empty() || start == svg::HEADER.as_bytes())
    };
    let (mut kept, file) = (None, target.display());
    let written: io::Result<()> = Replacement::begin(&target).and_then(|replacement| {
        replacement.draft().write_all(svg::draw(picture).as_bytes())?;
        kept = replacement.keep_old(is_picture)?;
        replacement.commit(|| !ev.cx.budget.is_cancelled())
    });
    ev.has_effect();
    if let Some(kept) = kept {
        ev.note(format!(
            "{file} was not one of polycalc's pictures, so it is kept as {}",
            kept.display()
        ));
    }
    if let Err(error) = written {
        ev.cx.budget.poll_cancelled().at(path.span)?;
        let message = format!("cannot write {file}: {}", ReadError::from(error));
        return refuse(path.span, message, "nothing was changed; try another place");
    }
    ev.confirm(format!("wrote {file}"));
    Ok(())
}
