//! `solve`.

use crate::algebra::ideal::{self, dimension};
use crate::algebra::{factor, gcd, parameters, real, systems};
use crate::display::{Markup, Style, solutions};
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::meaning::Topic;
use crate::poly::{Context, Poly, Var};
use crate::run::{Evaluator, variables};
use crate::syntax::{Equations, Expr, Span};
use crate::value::Value;

pub const TOPICS: &[Topic] = &[Topic {
    name: "solve",
    usage: "solve LEFT [= RIGHT] [, x], solve [LEFT = RIGHT, ...] [, [x, y]]",
    meaning: "Prints each real solution of an equation or a system, exactly or to ten digits; in a ring other than Z and Q, those in it. Of infinitely many, it gives the dimension. Variables left out of a list after a comma are parameters.",
    example: "> solve x^3 = 2x + 1; solve [x*y = 6, x + y = 5]\nx = -1\nx = (1 - sqrt(5))/2 ≈ -0.6180339887\nx = (1 + sqrt(5))/2 ≈ 1.618033989\nx = 2, y = 3\nx = 3, y = 2",
}];

pub fn solve(ev: &mut Evaluator, equations: &Equations, named: Option<&Expr>) -> Eval<()> {
    let outer = ev.divisors.replace(Vec::new());
    let found = to_vanish(ev, equations);
    let written = std::mem::replace(&mut ev.divisors, outer).unwrap_or_default();
    let ((polys, is_system), span) = (found?, equations.span);
    let divisors = pairwise_coprime(written, &ev.cx).at(span)?;
    let vars = Poly::true_vars_of(&polys);
    if let ([_, _, ..], false, None) = (&vars[..], is_system, named) {
        let (x, y) = (vars[0].name(), vars[1].name());
        return refuse(
            span,
            format!("`solve` takes one variable, but this has {x} and {y}"),
            format!("name the one to solve for, as in `solve ..., {x}`"),
        );
    }
    let unknowns =
        named.map_or(Ok(vars.clone()), |named| variables::wanted_variables(ev, named))?;
    let has_parameters = !ev.state.settings.parameters.is_empty()
        || named.is_some()
            && Poly::vars_of(polys.iter().chain(&divisors))
                .iter()
                .any(|var| !unknowns.contains(var));
    note_bound_name(ev, &polys, span);
    let mut closed =
        ev.state.settings.closed.iter().flatten().filter(|_| is_system && named.is_none());
    if let Some(free) = closed.find(|name| vars.iter().all(|var| var.name() != *name)) {
        ev.console.notes.push(format!("no equation has `{free}`, so it may take any value"));
    }
    let mut shown: Vec<String> =
        divisors.iter().take(8).map(|d| format!("{} = 0", ev.brief(d))).collect();
    shown.sort();
    shown.dedup();
    let excluded = shown.join(" or ") + if divisors.len() > 8 { " or ..." } else { "" };
    if !divisors.iter().all(Poly::is_coefficient) {
        ev.note(format!("points where {excluded} are left out, since that divides by zero"));
    }
    let is_identity = vars.is_empty() && polys.iter().all(Poly::is_zero);
    let markup = match (&polys[..], &unknowns[..]) {
        _ if has_parameters => with_parameters(&polys, &divisors, &unknowns, &ev.cx),
        _ if vars.is_empty() && !is_identity => Ok(Markup::of(Style::Plain, "no solution")),
        _ if is_identity => {
            let but = if divisors.is_empty() { "" } else { ", except where " };
            Ok(Markup::of(Style::Plain, format!("every value is a solution{but}{excluded}")))
        }
        ([f], [var]) => of_equation(f, &divisors, var, &ev.cx),
        _ => of_system(&polys, &divisors, &unknowns, &ev.cx),
    };
    ev.text(markup.at(span)?.shortened(ev.host.screen))
}

/// The numerator of `left - right` for each equation, and whether they were given as a list.
fn to_vanish(ev: &mut Evaluator, equations: &Equations) -> Eval<(Vec<Poly>, bool)> {
    let (mut polys, mut is_system) = (Vec::new(), equations.is_bracketed);
    for (left, right) in &equations.sides {
        match (ev.value(left)?, right) {
            (Value::List(list), None) => {
                is_system = true;
                for item in &list.items {
                    polys.push(ev.as_fraction(item, left.span)?.top().clone());
                }
            }
            (value, None) => polys.push(ev.as_fraction(&value, left.span)?.top().clone()),
            (value, Some(right)) => {
                let (left, right) = (ev.as_fraction(&value, left.span)?, ev.fraction(right)?);
                polys.push(left.sub(&right, &ev.cx).at(equations.span)?.top().clone());
            }
        }
    }
    Ok((polys, is_system))
}

/// Polynomials with the same zeros as `divisors`, of which no two share a factor, if the ring can tell.
fn pairwise_coprime(divisors: Vec<Poly>, cx: &Context) -> Outcome<Vec<Poly>> {
    let (field, mut kept) = (&cx.in_ring(cx.ring.with_fractions()), Vec::new());
    for mut divisor in divisors {
        for known in kept.iter().filter(|_| field.ring.is_field()) {
            divisor = gcd::coprime_part(&divisor, known, field)?;
        }
        kept.extend((!divisor.is_constant()).then_some(divisor));
    }
    Ok(kept)
}

fn with_parameters(
    polys: &[Poly],
    divisors: &[Poly],
    unknowns: &[Var],
    cx: &Context,
) -> Outcome<Markup> {
    cx.ring.require_domain()?;
    let field = &cx.in_ring(cx.ring.with_fractions());
    solutions::with_parameters(
        &parameters::solve::solve(polys, divisors, unknowns, field)?,
        unknowns,
        field,
    )
}

fn note_bound_name(ev: &mut Evaluator, polys: &[Poly], span: Span) {
    let words = span.of(&ev.script.source.text).split(|c: char| !c.is_alphabetic());
    let mut words = words.filter(|_| polys.iter().all(Poly::is_constant));
    if let Some(name) = words.find(|word| ev.state.bindings.has(word)) {
        ev.console
            .notes
            .push(format!("`{name}` has a value, so it is no unknown; `clear {name}` frees it"));
    }
}

fn of_equation(f: &Poly, divisors: &[Poly], var: &Var, cx: &Context) -> Outcome<Markup> {
    cx.ring.require_domain()?;
    let (field, unknowns) = (&cx.in_ring(cx.ring.with_fractions()), std::slice::from_ref(var));
    let f =
        &divisors.iter().try_fold(f.clone(), |f, divisor| gcd::coprime_part(&f, divisor, field))?;
    if f.is_constant() {
        return Ok(Markup::of(Style::Plain, "no solution"));
    }
    if !cx.ring.is_ordered() {
        let roots = factor::roots(f, var, cx)?.into_iter().map(|(root, _)| vec![root]);
        return solutions::in_ring(&roots.collect::<Vec<_>>(), unknowns, cx);
    }
    let (found, not_real) = real::solve(f, cx)?;
    let found: Vec<_> = found.into_iter().map(|number| vec![number]).collect();
    Ok(solutions::real(&found, not_real, unknowns))
}

fn of_system(
    equations: &[Poly],
    divisors: &[Poly],
    unknowns: &[Var],
    cx: &Context,
) -> Outcome<Markup> {
    cx.ring.require_domain()?;
    let field = &ideal::in_grevlex(cx).in_ring(cx.ring.with_fractions());
    let mut equations = ideal::laid_out(equations, cx, field)?;
    for divisor in ideal::laid_out(divisors, cx, field)? {
        equations = ideal::saturate(&equations, &divisor, field)?;
    }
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
