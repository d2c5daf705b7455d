//! `plot`.

use crate::algebra::calculus::derivative;
use crate::algebra::real;
use crate::display::plot;
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::meaning::Topic;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};
use crate::run::{Evaluator, variables};
use crate::syntax::{Argument, Expr};

pub const TOPICS: &[Topic] = &[Topic {
    name: "plot",
    usage: "plot EXPR [, x=a..b]",
    meaning: "Draws a curve, over Z or Q. Without a range, it spans the real roots and marks them.",
    example: "> plot x^3 - x\n...",
}];

/// Exact values at a hundred points get slow past this degree.
const MAX_DEGREE: u64 = 20_000;
/// Roots are placed to this fraction of the range.
const RESOLUTION: i64 = 1 << 10;

pub fn plot(ev: &mut Evaluator, expr: &Expr, range: Option<&Argument>) -> Eval<()> {
    if !ev.cx.ring.is_ordered() {
        let message = format!("a curve needs real values, and the ring is {}", ev.cx.ring);
        return refuse(expr.span, message, "choose `ring Q`");
    }
    let given = range.map(|range| given_range(ev, range)).transpose()?;
    let (f, q) = (ev.fraction(expr)?, &ev.cx.in_ring(Ring::Rationals));
    // Its roots are the zeros and the poles.
    let poly = f.top().mul(f.bottom(), q).at(expr.span)?;
    if poly.degree() > MAX_DEGREE {
        return refuse(
            expr.span,
            "the degree is too large to plot: the limit is 20,000",
            "plot a polynomial of lower degree",
        );
    }
    let (var, ends, marks) = match given {
        Some((var, ends)) => (var, ends, Vec::new()),
        None => {
            let var = ev.names().only_variable(&poly, "plot", expr.span)?;
            check_variables(&poly, &var, expr)?;
            let ends = around_roots(&poly, &var, q).at(expr.span)?;
            let marks = places(f.top(), &var, &ends, q).at(expr.span)?;
            (var, ends, marks)
        }
    };
    check_variables(&poly, &var, expr)?;
    let poles = places(f.bottom(), &var, &ends, q).at(expr.span)?;
    let curve = plot::curve(&f, &var, ends.each_ref(), [&marks, &poles], ev.host.screen, q);
    ev.text(curve.at(expr.span)?)
}

fn check_variables(poly: &Poly, var: &Var, expr: &Expr) -> Eval<()> {
    match poly.vars().iter().find(|other| *other != var) {
        Some(other) => refuse(
            expr.span,
            format!("this has the variable `{}` as well", other.name()),
            format!("give it a value, as in `subs(f, {}=1)`", other.name()),
        ),
        None => Ok(()),
    }
}

/// The real roots, each to a small part of the range.
fn places(poly: &Poly, var: &Var, [from, to]: &[Poly; 2], cx: &Context) -> Outcome<Vec<Poly>> {
    let span = to.sub(from, cx)?;
    let (top, bottom) = (span.constant_numerator(), span.denominator() * &(4 * RESOLUTION).into());
    let place = |mut root: real::Root| {
        root.narrow_to(&top, &bottom, &cx.budget)?;
        root.interval(cx).map(|[low, _]| low)
    };
    real::roots(poly, var, cx)?.into_iter().map(place).collect()
}

fn given_range(ev: &mut Evaluator, range: &Argument) -> Eval<(Var, [Poly; 2])> {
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

/// A range with a margin round the real roots; if they are fewer than two, round the turning points too.
fn around_roots(poly: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 2]> {
    let roots = real::roots(poly, var, cx)?;
    let mut landmarks = match roots.len() {
        ..2 => real::roots(&poly.mul(&derivative(poly, var, 1, cx)?, cx)?, var, cx)?,
        _ => roots,
    };
    let (mut from, mut to) = (Poly::ZERO, Poly::ZERO);
    // Each round shows the span better, and so how closely its ends are needed.
    let (mut span, count) = (Poly::one(cx), landmarks.len());
    let mut is_settled = count == 0;
    while !is_settled {
        let bottom = span.denominator() * &RESOLUTION.into();
        for at in [0, count - 1] {
            landmarks[at].narrow_to(&span.constant_numerator(), &bottom, &cx.budget)?;
        }
        ([from, _], [_, to]) = (landmarks[0].interval(cx)?, landmarks[count - 1].interval(cx)?);
        let seen = to.sub(&from, cx)?;
        is_settled = count == 1
            || &seen.constant_numerator().shifted_up(2) * span.denominator()
                > &span.constant_numerator() * seen.denominator();
        span = if count == 1 { span } else { seen };
    }
    let margin = if count < 2 { span.clone() } else { span.clone().over(&Int::small(8), cx)? };
    plot::round_range([from.sub(&margin, cx)?, to.add(&margin, cx)?], cx)
}
