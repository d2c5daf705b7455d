//! Solutions and decimals, as values.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::complex::rounded_roots;
use crate::algebra::fraction::Fraction;
use crate::algebra::parameters::solve::{Answer, solve};
use crate::algebra::real::Number;
use crate::algebra::real::rounding::{can_round, rounded};
use crate::algebra::systems::{Found, System};
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::meaning::Topic;
use crate::poly::{Arrange, Context, Poly};
use crate::ring::Ring;
use crate::state::Lesson;
use crate::value::{Shape, Value};

pub const FAMILY: Family = Family { title: "Solutions", functions: FUNCTIONS };

/// In a field with no more elements than this, a curve's points can be listed.
const MAX_LISTED_FIELD: u64 = 1 << 10;

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "solutions",
            usage: "solutions(G [, VARS [, DIGITS]])",
            meaning: "The points at which G is 0, sorted as `solve` sorts: those in the ring, or with DIGITS the real ones, rounded. If G is no list, each is a bare number.",
            example: "> solutions([x + y - 5, x - y - 1]); solutions(x^2 - 2, x, 5)\n[[3, 2]]\n[-1.4142, 1.4142]",
        },
        arity: (1, 3),
        run: solutions,
    },
    Function {
        topic: Topic {
            name: "complexroots",
            usage: "complexroots(f [, DIGITS])",
            meaning: "[[re, im], ...]: every complex root, with repeats, rounded and sorted. Over Q and Q(i).",
            example: "> complexroots(x^3 - 1, 4)\n[[-0.5, -0.866], [-0.5, 0.866], [1, 0]]",
        },
        arity: (1, 2),
        run: complexroots,
    },
    Function {
        topic: Topic {
            name: "approx",
            usage: "approx(v [, DIGITS])",
            meaning: "v with each coefficient rounded to DIGITS significant digits, which is 10 by default. It prints in decimals until arithmetic is done on it.",
            example: "> approx(2/3*x + 100/7, 4)\n0.6667*x + 14.29",
        },
        arity: (1, 2),
        run: approx,
    },
];

fn require_decimals(call: &Call) -> Eval<()> {
    let ring = &call.cx().ring;
    match ring.has_fractions() && (ring.is_ordered() || ring.is_gaussian()) {
        true => Ok(()),
        false => refuse(
            call.span,
            format!("the answer is in decimals, and the ring is {ring}"),
            "choose `ring Q`",
        ),
    }
}

fn solutions(call: &mut Call) -> Eval<Value> {
    let (system, is_list) = call.system()?;
    let (digits, cx, span) = (call.digits(2)?, &call.cx().clone(), call.span);
    if !is_list && system.unknowns.len() > 1 {
        let mend =
            "name the one to solve for, as in `solutions(f, x)`; or give a list of equations";
        return refuse(span, "one equation takes one unknown", mend);
    }
    let exactly = |points: Vec<Vec<Poly>>| {
        Ok(points.into_iter().map(|p| p.into_iter().map(Value::Poly).collect()).collect())
    };
    let found: Found<Vec<Vec<Value>>> = if system.has_parameters() {
        with_parameters(call, &system)?
    } else if call.arguments.len() == 3 {
        require_decimals(call)?;
        let value = |number: &Number| Ok(Value::decimal(number.rounded(digits, cx)?, cx));
        let points = |(all, _): (Vec<Vec<Number>>, u64)| {
            all.iter().map(|point| point.iter().map(value).collect()).collect()
        };
        system.real(digits, cx).and_then(|found| found.then(points)).at(span)?
    } else {
        if cx.ring.is_ordered() && system.equations.iter().any(|f| f.degree() > 1) {
            let note = format!(
                "`solutions` gives only those in {}; with DIGITS it gives every real one",
                cx.ring
            );
            call.teach(Lesson::RootsElsewhere, note);
        }
        in_ring(system, cx).and_then(|found| found.then(exactly)).at(span)?
    };
    let point = |mut values: Vec<Value>| {
        if is_list || values.len() != 1 { Value::list(values) } else { values.remove(0) }
    };
    match found {
        Found::None => Ok(Value::list(Vec::new())),
        Found::Finite(points) if points.iter().all(|point| !point.is_empty()) => {
            call.list_of(points.into_iter().map(point).collect())
        }
        _ => refuse(
            span,
            "there are infinitely many solutions, at least in the algebraic closure",
            "list fewer unknowns, to get them in terms of the rest",
        ),
    }
}

/// A curve has only finitely many points in a finite field: those at which each x^q = x.
fn in_ring(mut system: System, cx: &Context) -> Outcome<Found<Vec<Vec<Poly>>>> {
    let found = system.in_ring(cx)?;
    let size = cx.ring.is_finite_field().then(|| cx.ring.size().to_u64()).flatten();
    let (Found::Infinite(_), Some(size @ ..=MAX_LISTED_FIELD)) = (&found, size) else {
        return Ok(found);
    };
    if cx.ring.extension().is_none() {
        return system.modulo_any(cx).map(Found::Finite);
    }
    for var in &system.unknowns {
        system
            .equations
            .push(Poly::power_of(var, size, cx)?.sub(&Poly::power_of(var, 1, cx)?, cx)?);
    }
    system.in_ring(cx)
}

/// Those that are fractions in the parameters.
fn with_parameters(call: &mut Call, system: &System) -> Eval<Found<Vec<Vec<Value>>>> {
    if call.arguments.len() == 3 {
        return refuse(
            call.span,
            "decimals need a number for every parameter",
            "give them values with `subs`",
        );
    }
    let (System { equations, divisors, unknowns }, cx) = (system, call.cx());
    let solved = cx
        .ring
        .require_field()
        .and_then(|()| solve(equations, divisors, unknowns, cx))
        .at(call.span)?;
    let conditions: Vec<String> =
        solved.conditions.iter().map(|p| call.brief(p) + " != 0").collect();
    if !conditions.is_empty() {
        call.note(format!("this assumes {}", conditions.join(", ")));
    }
    let value =
        |(_, answer)| if let Answer::Value(value) = answer { Some(value.into()) } else { None };
    let points =
        solved.solutions.into_iter().filter_map(|answers| answers.into_iter().map(value).collect());
    Ok(match solved.dimension {
        Some(1..) => Found::Infinite(Vec::new()),
        _ => Found::Finite(points.collect()),
    })
}

fn complexroots(call: &mut Call) -> Eval<Value> {
    let (f, digits, cx) = (call.poly(0)?, call.digits(1)?, call.cx());
    call.only_variable(&f)?;
    require_decimals(call)?;
    if f.is_zero() {
        return refuse(
            call.span,
            "every number is a root of 0",
            "give a polynomial that is not zero",
        );
    }
    let q = &cx.in_ring(Ring::Rationals);
    let mut roots = match f.all_coefficients(|c| c.as_integer().is_some()) {
        true => rounded_roots(&f, digits, q).at(call.span)?,
        false => System::gaussian_roots(&f, digits, cx).at(call.span)?,
    };
    roots.arrange_by(|a, b| {
        a[0].compare_numbers(&b[0], q).then_with(|| a[1].compare_numbers(&b[1], q))
    });
    Ok(Value::list(
        roots
            .into_iter()
            .map(|parts| Value::list(parts.map(|part| Value::decimal(part, cx)).into()))
            .collect(),
    ))
}

fn approx(call: &mut Call) -> Eval<Value> {
    let (value, digits, cx) = (call.value(0)?, call.digits(1)?, call.cx());
    if !can_round(&cx.ring) {
        let message = format!(
            "`approx` works over Q, Q(i) and real square roots, and the ring is {}",
            cx.ring
        );
        return refuse(call.span, message, "`complexroots` gives the values of a generator");
    }
    value.map_leaves(&mut |leaf| {
        let f = call.as_fraction(leaf)?;
        let shaped = || {
            let lead = f.bottom().leading_coefficient(cx)?;
            let [top, bottom] = [f.top(), f.bottom()]
                .map(|part| rounded(&part.known_quotient(&lead, cx)?, digits, cx));
            let parts = [top?, bottom?];
            Ok(Value::from(Fraction::new(&parts[0], &parts[1], cx)?)
                .shaped(Shape::Decimal(parts), &cx.ring))
        };
        shaped().at(call.span)
    })
}
