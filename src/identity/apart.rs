//! Evaluates an expression as far as a sum of products, and no further.

use std::collections::VecDeque;

use super::products::Products;
use crate::algebra::verify::Factor;
use crate::error::{At, Eval};
use crate::fault::Outcome;
use crate::functions::function;
use crate::meaning::claims;
use crate::poly::{Context, Poly, ReadMethod, VerifyMethod};
use crate::ring::{Int, Ring};
use crate::run::{Evaluator, calls, loops, products, sums};
use crate::syntax::{Argument, Clause, Expr, ExprKind, Joint, Span};
use crate::value::{Total, Value};

/// Adds `scale * expr` to `out`, where `scale` is a single term.
pub fn take_apart(ev: &mut Evaluator, expr: &Expr, scale: &Poly, out: &mut Products) -> Eval<()> {
    let (span, cx) = (expr.span, ev.cx.clone());
    match &expr.kind {
        ExprKind::Group(inner) => take_apart(ev, inner, scale, out),
        ExprKind::Negate(inner) => take_apart(ev, inner, &scale.neg(&cx).at(span)?, out),
        ExprKind::Sum(summands) => {
            summands.iter().try_for_each(|summand| take_apart(ev, summand, scale, out))
        }
        ExprKind::Plain(run) if sums::variables_of(ev, run, span)?.is_none() => {
            sums::in_general(ev, run, span).and_then(|sum| take_apart(ev, &sum, scale, out))
        }
        ExprKind::Call { name, arguments, .. } if is_sum(expr) => {
            calls::check_spaced(ev, expr)?;
            let outer = out.item;
            let mut call = function(&name.text).prepare(ev, arguments, span)?;
            let mut items = 1..;
            if name.text == "dot" {
                for pair in call.paired_items()? {
                    out.item = items.next();
                    let factors = pair
                        .iter()
                        .map(|item| call.evaluator.as_poly(item, span).map(Factor::from));
                    out.push(
                        factors.chain([Ok(scale.clone().into())]).collect::<Eval<_>>()?,
                        span,
                        &cx,
                    )?;
                }
            } else if let Some((summand, clauses)) = comprehension_summed(expr) {
                loops::for_clauses(call.evaluator, clauses, &mut |ev| {
                    out.item = items.next();
                    take_apart(ev, summand, scale, out)
                })?;
            } else {
                let summand = call.expr(0)?;
                loops::for_range(call.evaluator, &arguments[1], &mut |evaluator| {
                    out.item = items.next();
                    take_apart(evaluator, summand, scale, out)
                })?;
            }
            out.item = outer;
            Ok(())
        }
        _ => {
            let (mut factors, mut sums) = (vec![scale.clone().into()], Vec::new());
            collect_factors(ev, expr, &mut factors, &mut sums)?;
            if let ([only], true) =
                (&sums[..], factors.iter().all(|factor: &Factor| factor.term_count() <= 1))
            {
                let scale = factors
                    .iter()
                    .try_fold(Poly::one(&cx), |term, factor| term.mul(&factor.merged(&cx)?, &cx));
                return take_apart(ev, only, &scale.at(span)?, out);
            }
            for sum in sums {
                factors.push(as_factor(ev, sum)?);
            }
            out.push(factors, span, &cx)
        }
    }
}

/// The factors of a product. Those that are themselves sums are left for the caller, which
/// may not need to add them up.
fn collect_factors<'e>(
    ev: &mut Evaluator,
    expr: &'e Expr,
    factors: &mut Vec<Factor>,
    sums: &mut Vec<&'e Expr>,
) -> Eval<()> {
    match &expr.kind {
        _ if is_sum(expr) => sums.push(expr),
        ExprKind::Group(inner) => collect_factors(ev, inner, factors, sums)?,
        ExprKind::Negate(inner) => {
            factors.push(Poly::integer(-1i64, &ev.cx).into());
            collect_factors(ev, inner, factors, sums)?;
        }
        ExprKind::Product(parts) => {
            let (mut own, mut own_sums) = (Vec::new(), Vec::new());
            if !collect_quotient(ev, parts, &mut own, &mut own_sums)? {
                return ev.poly(expr).map(|poly| factors.push(poly.into()));
            }
            factors.append(&mut own);
            sums.append(&mut own_sums);
        }
        ExprKind::Power(pair) => {
            let (others, base) = products::base(ev, &pair[0], expr.span)?;
            if let Some(others) = others {
                factors.push(ev.as_poly(&others, expr.span)?.into());
            }
            let exponent = ev.integer(&pair[1], "an exponent")?;
            factors.extend(halves(ev, &base, &exponent, expr.span)?);
        }
        _ => factors.push(ev.poly(expr)?.into()),
    }
    Ok(())
}

/// As `collect_factors`, if each divisor is a constant unit, or an integer that cancels against
/// the factors before it. Otherwise false: the product itself is needed.
fn collect_quotient<'e>(
    ev: &mut Evaluator,
    parts: &'e [(Joint, Expr)],
    factors: &mut Vec<Factor>,
    sums: &mut Vec<&'e Expr>,
) -> Eval<bool> {
    let mut divisors = VecDeque::new();
    for (_, part) in parts.iter().filter(|(joint, _)| *joint == Joint::Over) {
        let divisor = products::divisor(ev, part)?;
        claims::check_divisor(&ev.names(), &divisor, part.span)?;
        let divisor = ev.as_poly(&divisor, part.span)?;
        let may_cancel =
            ev.cx.ring == Ring::Integers && divisor.is_constant() && !divisor.is_zero();
        if !may_cancel && !divisor.is_constant_unit(&ev.cx) {
            return Ok(false);
        }
        divisors.push_back(divisor);
    }
    for (joint, part) in parts {
        match divisors.pop_front_if(|_| *joint == Joint::Over) {
            None => collect_factors(ev, part, factors, sums)?,
            Some(divisor) if cancel(factors, &divisor, &ev.cx).at(part.span)? => {}
            Some(_) => return Ok(false),
        }
    }
    Ok(true)
}

/// Divides a product by a unit, or by an integer a factor at a time. By Gauss's lemma, that fails
/// only if the integer does not divide the product.
fn cancel(factors: &mut Vec<Factor>, divisor: &Poly, cx: &Context) -> Outcome<bool> {
    let mut left = divisor.clone();
    for factor in factors.iter_mut() {
        let Some(integer) = left.as_integer().filter(|_| !left.is_constant_unit(cx)) else { break };
        let whole = factor.merged(cx)?;
        let common = whole.content_with(integer.abs());
        *factor = whole.numerator_over(&common, cx)?.into();
        left = left.numerator_over(&common, cx)?;
    }
    if left.is_constant_unit(cx) {
        factors.push(Poly::one(cx).known_quotient(&left, cx)?.into());
    }
    Ok(left.is_constant_unit(cx))
}

/// A power as two factors of about half the exponent each, so that `f^2` is `f*f`.
pub fn halves(ev: &Evaluator, base: &Value, exponent: &Int, span: Span) -> Eval<Vec<Factor>> {
    let raised = |exponent: &Int| ev.as_poly(&products::raise(ev, base, exponent, span)?, span);
    let poly = ev.as_poly(base, span)?;
    if poly.term_count() <= 1 || *exponent <= Int::ONE {
        return Ok(vec![raised(exponent)?.into()]);
    }
    let (half, odd) = exponent.div_mod(&Int::small(2));
    let low = raised(&half)?;
    let high = if odd.is_one() { low.mul(&poly, &ev.cx).at(span)? } else { low.clone() };
    Ok(vec![low.into(), high.into()])
}

/// A sum that is a factor: its large products as they are, and the rest as the geobucket that
/// gathered it.
fn as_factor(ev: &mut Evaluator, sum: &Expr) -> Eval<Factor> {
    let mut cx = ev.cx.clone();
    if (cx.methods.verify, cx.methods.read) == (VerifyMethod::Heap, ReadMethod::Auto) {
        cx.methods.read = ReadMethod::Geobucket;
    }
    let (mut total, mut pairs) = (Total::new(&cx), Vec::new());
    let mut add =
        |ev: &mut Evaluator, summand: &Expr| add_summand(ev, summand, &mut total, &mut pairs);
    match (&sum.kind, sum.as_call_of("sum")) {
        (ExprKind::Sum(summands), _) => summands.iter().try_for_each(|summand| add(ev, summand))?,
        (_, Some([Argument::Value(summand), range])) => {
            loops::for_range(ev, range, &mut |ev| add(ev, summand))?
        }
        _ => add(ev, sum)?,
    }
    Ok(Factor { buckets: total.into_buckets().at(sum.span)?, pairs })
}

fn add_summand(
    ev: &mut Evaluator,
    summand: &Expr,
    total: &mut Total,
    pairs: &mut Vec<(Poly, Poly)>,
) -> Eval<()> {
    if matches!(summand.kind, ExprKind::Plain(_)) || summand.as_call_of("sum").is_some() {
        return sums::add_to(ev, total, summand);
    }
    let (span, cx) = (summand.span, ev.cx.clone());
    let mut products = Products::new(&cx);
    take_apart(ev, summand, &Poly::one(&cx), &mut products)?;
    for factors in products.finish().at(span)?.0 {
        let product = Factor::product(factors, &cx).at(span)?;
        let mut parts = product.buckets.into_iter().filter(|part| !part.is_zero());
        parts.try_for_each(|part| total.add_poly(part)).at(span)?;
        pairs.extend(product.pairs);
    }
    Ok(())
}

/// The parts of `sum([item for ...])`.
fn comprehension_summed(expr: &Expr) -> Option<(&Expr, &[Clause])> {
    match expr.as_call_of("sum")? {
        [Argument::Value(Expr { kind: ExprKind::Comprehension(item, clauses), .. })] => {
            Some((item, clauses))
        }
        _ => None,
    }
}

fn is_sum(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Sum(_))
        || expr.as_call_of("dot").is_some()
        || matches!(expr.as_call_of("sum"), Some([_, _]))
        || comprehension_summed(expr).is_some()
}
