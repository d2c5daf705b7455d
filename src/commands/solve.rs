//! `solve`.

use crate::algebra::ideal::{self, dimension};
use crate::algebra::{factor, real, systems};
use crate::display::{Markup, Style, solutions};
use crate::eval::error::{At, Eval, refuse};
use crate::eval::value::Value;
use crate::eval::{Evaluator, Topic};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::syntax::{Equations, Expr, Span};

pub const TOPICS: &[Topic] = &[Topic {
    name: "solve",
    usage: "solve LEFT [= RIGHT], solve [LEFT = RIGHT, ...]",
    meaning: "Prints each real solution of an equation or a system, exactly or to ten digits; in a ring other than Z and Q, those in it. Of infinitely many, it gives the dimension.",
    example: "> solve x^3 = 2x + 1; solve [x*y = 6, x + y = 5]\nx = -1\nx = (1 - sqrt(5))/2 ≈ -0.6180339887\nx = (1 + sqrt(5))/2 ≈ 1.618033989\nx = 2, y = 3\nx = 3, y = 2",
}];

pub fn solve(ev: &mut Evaluator, equations: &Equations, named: Option<&Expr>) -> Eval<()> {
    let (mut polys, mut is_system, span) = (Vec::new(), equations.is_bracketed, equations.span);
    for (left, right) in &equations.sides {
        match (ev.value(left)?, right) {
            (Value::List(list), None) => {
                is_system = true;
                for item in &list.items {
                    polys.push(ev.as_poly(item, left.span)?);
                }
            }
            (value, None) => polys.push(ev.as_poly(&value, left.span)?),
            (value, Some(right)) => {
                let (left, right) = (ev.as_poly(&value, left.span)?, ev.poly(right)?);
                polys.push(left.sub(&right, &ev.cx).at(span)?);
            }
        }
    }
    let vars = Poly::vars_of(&polys);
    if let ([_, _, ..], false) = (&vars[..], is_system) {
        ev.only_variable(&polys[0], "solve", span)?;
    }
    let unknowns = named.map_or(Ok(vars.clone()), |named| unknowns(ev, named, &vars, is_system))?;
    note_bound_name(ev, &polys, span);
    let mut closed =
        ev.state.settings.closed.iter().flatten().filter(|_| is_system && named.is_none());
    if let Some(free) = closed.find(|name| vars.iter().all(|var| var.name() != *name)) {
        ev.notes.push(format!("no equation has `{free}`, so it may take any value"));
    }
    let markup = match (&polys[..], &unknowns[..]) {
        _ if vars.is_empty() && polys.iter().all(Poly::is_zero) => {
            Ok(Markup::of(Style::Plain, "every value is a solution"))
        }
        _ if vars.is_empty() => Ok(Markup::of(Style::Plain, "no solution")),
        ([f], [var]) => of_equation(f, var, &ev.cx),
        _ => of_system(&polys, &unknowns, &ev.cx),
    };
    ev.text(markup.at(span)?.shortened(ev.host.screen))
}

/// Those named after the comma, which must include every variable.
fn unknowns(ev: &mut Evaluator, named: &Expr, vars: &[Var], is_system: bool) -> Eval<Vec<Var>> {
    let unknowns = ev.wanted_variables(named)?;
    match vars.iter().find(|var| !unknowns.contains(var)) {
        Some(var) if is_system => refuse(
            named.span,
            format!("the system also has the variable {}", var.name()),
            "leave this out; for a relation among some of the variables, use `eliminate`",
        ),
        Some(var) => refuse(
            named.span,
            format!("the equation's variable is {}", var.name()),
            "leave this out",
        ),
        None => Ok(unknowns),
    }
}

fn note_bound_name(ev: &mut Evaluator, polys: &[Poly], span: Span) {
    let words = span.of(&ev.source.text).split(|c: char| !c.is_alphabetic());
    let mut words = words.filter(|_| polys.iter().all(Poly::is_constant));
    if let Some(name) = words.find(|word| ev.state.bindings.has(word)) {
        ev.notes
            .push(format!("`{name}` has a value, so it is no unknown; `clear {name}` frees it"));
    }
}

fn of_equation(f: &Poly, var: &Var, cx: &Context) -> Outcome<Markup> {
    let unknowns = std::slice::from_ref(var);
    if !cx.ring.is_ordered() {
        let roots = factor::roots(f, var, cx)?.into_iter().map(|(root, _)| vec![root]);
        return solutions::in_ring(&roots.collect::<Vec<_>>(), unknowns, cx);
    }
    let (found, not_real) = real::solve(f, cx)?;
    let found: Vec<_> = found.into_iter().map(|number| vec![number]).collect();
    Ok(solutions::real(&found, not_real, unknowns))
}

fn of_system(equations: &[Poly], unknowns: &[Var], cx: &Context) -> Outcome<Markup> {
    cx.ring.require_domain()?;
    let field = &ideal::in_grevlex(cx).in_ring(cx.ring.with_fractions());
    let equations = ideal::laid_out(equations, cx, field)?;
    let basis = ideal::groebner(&equations, field)?;
    match dimension::of_basis(&basis, unknowns.len(), field)? {
        None => return Ok(Markup::of(Style::Plain, "no solution")),
        Some(0) => {}
        Some(dimension) => return Ok(solutions::infinitely_many(dimension, cx)),
    }
    if !cx.ring.is_ordered() {
        let mut found = systems::in_field(&basis, unknowns, field)?;
        found
            .retain(|values| cx.ring.is_field() || values.iter().all(|v| v.denominator().is_one()));
        return solutions::in_ring(&found, unknowns, cx);
    }
    let (found, not_real) = systems::real(&equations, &basis, unknowns, field)?;
    Ok(solutions::real(&found, not_real, unknowns))
}
