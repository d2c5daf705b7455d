//! `solve`.

use crate::algebra::fraction::Fraction;
use crate::algebra::parameters;
use crate::algebra::real::DIGITS;
use crate::algebra::real::inequalities::SignTable;
use crate::algebra::systems::{Found, System};
use crate::display::working::solving;
use crate::display::{Markup, Style, solutions};
use crate::error::{At, Eval, Offer, refuse};
use crate::meaning::Topic;
use crate::poly::{Poly, Var};
use crate::ring::Ring;
use crate::run::{Evaluator, conditions, fractions, variables};
use crate::syntax::{Edit, Equations, Expr, Relation, Span, Word};
use crate::value::Value;

pub const TOPICS: &[Topic] = &[Topic {
    name: "solve",
    usage: "solve LEFT [= RIGHT] [, x] [in C], solve [LEFT = RIGHT, ...] [, [x, y]] [in C], solve LEFT < RIGHT",
    meaning: "Prints each real solution of an equation, a system or an inequality, exactly or to ten digits; with `in C`, each complex one; in a ring other than Z and Q, those in it. Of infinitely many, it gives the dimension. Variables left out of a list after a comma are parameters.",
    example: "> solve x^2 = x + 1; solve [x + y = 2, x*y = 2] in C; solve x^3 > 4x; solve a*x = b, x\nx = (1 - sqrt(5))/2 ≈ -0.6180339887\nx = (1 + sqrt(5))/2 ≈ 1.618033989\nx = 1 - i, y = 1 + i\nx = 1 + i, y = 1 - i\n-2 < x < 0\nx > 2\nx = b/a\nwhere a != 0",
}];

/// `left - right` for each comparison.
#[derive(Default)]
struct Differences {
    values: Vec<Fraction>,
    relations: Vec<Relation>,
    /// Whether they were given as a list.
    is_system: bool,
}

pub fn solve(
    ev: &mut Evaluator,
    equations: &Equations,
    named: Option<&Expr>,
    shows_working: bool,
) -> Eval<()> {
    let (given, divisors) = fractions::with_divisors(ev, |ev| differences(ev, equations))?;
    let (span, vars) = (equations.span, Poly::true_vars_of(given.values.iter().map(Fraction::top)));
    let unknowns =
        named.map_or(Ok(vars.clone()), |named| variables::wanted_variables(ev, named))?;
    let system = System::new(&given.values, divisors, unknowns, &ev.cx).at(span)?;
    let is_complex =
        equations.within.as_ref().map_or(Ok(false), |set| is_complex(ev, set, &system))?;
    if given.relations.iter().any(|relation| *relation != Relation::Equal) {
        let markup = inequalities(ev, &given, &system, is_complex, span)?;
        shows_working.then(|| working(ev, &given, &system, is_complex, span)).transpose()?;
        return ev.text(markup.shortened(ev.host.screen));
    }
    shows_working.then(|| working(ev, &given, &system, is_complex, span)).transpose()?;
    if let ([x, y, ..], false, None) = (&vars[..], given.is_system, named) {
        let (x, y) = (x.name(), y.name());
        return refuse(
            span,
            format!("`solve` takes one variable, but this has {x} and {y}"),
            format!("name the one to solve for, as in `solve ..., {x}`"),
        )
        .offering(
            vars.iter()
                .take(4)
                .filter(|_| ev.cx.ring.is_domain())
                .map(|var| Edit::after(span, &format!(", {}", var.name()))),
        );
    }
    note_bound_name(ev, &system.equations, span);
    let mut closed =
        ev.state.settings.closed.iter().flatten().filter(|_| given.is_system && named.is_none());
    if let Some(free) = closed.find(|name| vars.iter().all(|var| var.name() != *name)) {
        ev.console.notes.push(format!("no equation has `{free}`, so it may take any value"));
    }
    let excluded = fractions::note_left_out(ev, &system.divisors);
    let has_parameters = !ev.state.settings.parameters.is_empty()
        || vars.iter().any(|var| !system.unknowns.contains(var));
    let markup = if has_parameters {
        if let Some(set) = equations.within.as_ref().filter(|_| !is_complex) {
            let message = "with parameters, which solutions are real depends on their values";
            return refuse(set.span, message, "leave out `in R`, or give them values with `subs`");
        }

        with_parameters(ev, &system, span)?
    } else if !vars.is_empty() {
        with_numbers(ev, &system, is_complex, equations)?
    } else if system.equations.iter().all(Poly::is_zero) {
        let but = if system.divisors.is_empty() { "" } else { ", except where " };
        Markup::of(Style::Plain, format!("every value is a solution{but}{excluded}"))
    } else {
        Markup::of(Style::Plain, "no solution")
    };
    ev.text(markup.shortened(ev.host.screen))
}

fn working(
    ev: &mut Evaluator,
    given: &Differences,
    system: &System,
    is_complex: bool,
    span: Span,
) -> Eval<()> {
    let parts = given.values.iter().flat_map(|f| [f.top(), f.bottom()]).chain(&system.divisors);
    let (vars, ring) = (Poly::vars_of(parts), &ev.cx.ring);
    let is_equation = given.relations.iter().all(|relation| *relation == Relation::Equal);
    let is_in_reach = (ring.is_ordered() || ring.is_field() && !is_complex)
        && (given.values.len() == 1 || !is_equation)
        && system.unknowns.iter().all(|var| vars.contains(var));
    let ([var], true) = (&vars[..], is_in_reach) else {
        let message = "the working of `solve` is for an equation or inequalities in one variable, over Z or a field";
        return refuse(span, message, "leave out `steps` for the result");
    };
    let written = |relation: &Relation| (relation.sign(), conditions::test_of(*relation));
    let relations: Vec<_> = given.relations.iter().map(written).collect();
    ev.in_ring(ring.with_fractions(), |ev| {
        ev.working(Some(var), span, |sheet| match is_equation {
            true => solving::equation(&given.values[0], &system.divisors, var, is_complex, sheet),
            false => solving::inequalities(&given.values, &relations, &system.divisors, var, sheet),
        })
    })
}

fn differences(ev: &mut Evaluator, equations: &Equations) -> Eval<Differences> {
    let mut found = Differences { is_system: equations.is_bracketed, ..Differences::default() };
    for (first, others) in &equations.sides {
        let value = ev.value(first)?;
        if let (Value::List(list), []) = (&value, &others[..]) {
            found.is_system = true;
            for item in &list.items {
                found.values.push(ev.as_fraction(item, first.span)?);
            }
        } else {
            let mut left = ev.as_fraction(&value, first.span)?;
            found.values.extend(others.is_empty().then(|| left.clone()));
            for (relation, right) in others {
                let right = ev.fraction(right)?;
                found.values.push(left.sub(&right, &ev.cx).at(equations.span)?);
                found.relations.push(*relation);
                left = right;
            }
        }
        found.relations.resize(found.values.len(), Relation::Equal);
    }
    Ok(found)
}

/// Whether the set after `in` is C.
fn is_complex(ev: &Evaluator, set: &Word, system: &System) -> Eval<bool> {
    let ring = &ev.cx.ring;
    let has_i = Poly::vars_of(&system.equations)
        .iter()
        .chain(&system.unknowns)
        .any(|var| var.name() == "i");
    match &*set.text {
        "R" | "ℝ" => ring.require_order().at(set.span).map(|()| false),
        "C" | "ℂ" if !ring.is_ordered() && !ring.is_gaussian() => refuse(
            set.span,
            format!("`in C` needs coefficients in Z, Q or Q(i), and the ring is {ring}"),
            "choose `ring Q` or `ring Q(i)`",
        ),
        "C" | "ℂ" if has_i || ev.names().is_bound("i") => refuse(
            set.span,
            format!(
                "`i` is {} here, but in the solutions it would be the square root of -1",
                if has_i { "a variable" } else { "bound" }
            ),
            "for the square root, choose `ring Q(i)`; otherwise use another name",
        )
        .offering([Edit::First(if has_i { "ring Q(i)" } else { "clear i" }.into())]),
        "C" | "ℂ" => Ok(true),
        other => refuse(
            set.span,
            format!("`solve` takes `in R` or `in C`, and not `in {other}`"),
            "for the solutions that lie in the ring, use `solutions(...)`",
        ),
    }
}

fn inequalities(
    ev: &mut Evaluator,
    given: &Differences,
    system: &System,
    is_complex: bool,
    span: Span,
) -> Eval<Markup> {
    ev.cx.ring.require_order().at(span)?;
    let mut vars = Poly::vars_of(system.equations.iter().chain(&system.divisors));
    vars.extend(
        system.unknowns.iter().filter(|var| !vars.contains(var)).cloned().collect::<Vec<_>>(),
    );
    if is_complex {
        return refuse(span, "complex numbers have no order", "leave out `in C`");
    }
    if vars.len() > 1 || vars.iter().any(Var::is_parameter) {
        let message = "an inequality is solved in one real variable, with no parameters";
        return refuse(span, message, "give the others values with `subs`");
    }
    let (var, q) =
        (vars.pop().unwrap_or(ev.state.settings.var("x")), &ev.cx.in_ring(Ring::Rationals));
    // Where it is defined, a fraction has the sign of the product of its parts.
    let polys = given.values.iter().map(|f| f.top().mul(f.bottom(), q).at(span));
    let table =
        SignTable::of(&polys.collect::<Eval<Vec<_>>>()?, &system.divisors, &var, q).at(span)?;
    let tests: Vec<_> =
        given.relations.iter().map(|relation| conditions::test_of(*relation)).collect();
    note_bound_name(ev, &system.equations, span);
    Ok(solutions::intervals(&table.intervals(&tests), &var))
}

fn with_parameters(ev: &Evaluator, system: &System, span: Span) -> Eval<Markup> {
    let (System { equations, divisors, unknowns }, field) =
        (system, &ev.cx.in_ring(ev.cx.ring.with_fractions()));
    let solved = field
        .ring
        .require_field()
        .and_then(|()| parameters::solve::solve(equations, divisors, unknowns, field));
    solved.and_then(|solved| solutions::with_parameters(&solved, unknowns, field)).at(span)
}

fn with_numbers(
    ev: &mut Evaluator,
    system: &System,
    is_complex: bool,
    equations: &Equations,
) -> Eval<Markup> {
    let (cx, unknowns, span) = (&ev.cx.clone(), &system.unknowns[..], equations.span);
    let written =
        if equations.is_bracketed { format!("[{}]", ev.quote(span)) } else { ev.quote(span) };
    let is_i_free = !ev.names().is_bound("i") && unknowns.iter().all(|var| var.name() != "i");
    let found = if is_complex {
        system
            .complex(cx)
            .and_then(|found| found.then(|all| Ok(solutions::numbers(&all, 0, unknowns))))
    } else if cx.ring.is_ordered() {
        system.real(DIGITS, cx).and_then(|found| {
            found.then(|(all, not_real)| {
                if not_real > 0 && is_i_free {
                    ev.note(format!("`solve {written} in C` lists those that are not real"));
                }
                Ok(solutions::numbers(&all, not_real, unknowns))
            })
        })
    } else {
        system
            .in_ring(cx)
            .and_then(|found| found.then(|all| solutions::in_ring(&all, unknowns, cx)))
    };
    Ok(match found.at(span)? {
        Found::None => Markup::of(Style::Plain, "no solution"),
        Found::Finite(markup) => markup,
        Found::Infinite(free) => {
            let bound: Vec<&str> =
                unknowns.iter().filter(|var| !free.contains(var)).map(Var::name).collect();
            ev.note(format!(
                "`solve {written}, [{}]` gives those in terms of the rest",
                bound.join(", ")
            ));
            solutions::infinitely_many(free.len(), cx)
        }
    })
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
