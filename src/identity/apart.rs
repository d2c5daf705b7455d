//! Evaluates an expression as far as a sum of products, and no further.

use std::collections::VecDeque;

use super::denominators::{Product, cleared};
use super::products::Products;
use crate::algebra::verify::Factor;
use crate::error::{At, Blame, Eval};
use crate::fault::Outcome;
use crate::functions::function;
use crate::meaning::claims;
use crate::meaning::fractions::check_quotient;
use crate::poly::{Context, Poly, ReadMethod, VerifyMethod};
use crate::ring::{Int, Ring};
use crate::run::{Evaluator, calls, closed_sums, fractions, loops, products, sums};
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
                    let mut product = Product::of(scale);
                    pair.iter()
                        .try_for_each(|item| include(call.evaluator, &mut product, item, span))?;
                    out.push(product, span, &cx)?;
                }
            } else if let Some((summand, clauses)) = comprehension_summed(expr) {
                loops::for_clauses(call.evaluator, clauses, &mut |ev| {
                    out.item = items.next();
                    take_apart(ev, summand, scale, out)
                })?;
            } else {
                let summand = call.expr(0)?;
                let closed =
                    closed_sums::visit_or_sum(call.evaluator, summand, &arguments[1], &mut |ev| {
                        out.item = items.next();
                        take_apart(ev, summand, scale, out)
                    })?;
                if let Some(sum) = closed {
                    let mut product = Product::of(scale);
                    include(call.evaluator, &mut product, &sum, span)?;
                    out.push(product, span, &cx)?;
                }
            }
            out.item = outer;
            Ok(())
        }
        _ => {
            let (mut product, mut sums) = (Product::of(scale), Vec::new());
            collect_factors(ev, expr, &mut product, &mut sums)?;
            if let [only] = sums[..]
                && product.factors.iter().all(|factor| factor.term_count() <= 1)
            {
                let (scale, outer) = (product.merged(&cx).at(span)?, out.below.len());
                out.below.append(&mut product.below);
                let result = take_apart(ev, only, &scale, out);
                out.below.truncate(outer);
                return result;
            }
            for sum in sums {
                product.append(as_factor(ev, sum)?);
            }
            out.push(product, span, &cx)
        }
    }
}

fn include(ev: &Evaluator, product: &mut Product, value: &Value, span: Span) -> Eval<()> {
    ev.as_fraction(value, span).map(|fraction| product.include(&fraction))
}

/// The factors of a product. Those that are themselves sums are left for the caller, which
/// may not need to add them up.
fn collect_factors<'e>(
    ev: &mut Evaluator,
    expr: &'e Expr,
    product: &mut Product,
    sums: &mut Vec<&'e Expr>,
) -> Eval<()> {
    match &expr.kind {
        _ if is_sum(expr) => sums.push(expr),
        ExprKind::Group(inner) => collect_factors(ev, inner, product, sums)?,
        ExprKind::Negate(inner) => {
            product.factors.push(Poly::integer(-1i64, &ev.cx).into());
            collect_factors(ev, inner, product, sums)?;
        }
        ExprKind::Product(parts) => {
            let (mut own, mut own_sums) = (Product::default(), Vec::new());
            if !collect_quotient(ev, parts, &mut own, &mut own_sums)? {
                return ev.fraction(expr).map(|whole| product.include(&whole));
            }
            product.append(own);
            sums.append(&mut own_sums);
        }
        ExprKind::Power(pair) => {
            let (others, base) = products::base(ev, &pair[0], expr.span)?;
            others.iter().try_for_each(|others| include(ev, product, others, expr.span))?;
            let exponent = ev.integer(&pair[1], "an exponent")?;
            if exponent.is_negative() || base.as_fraction().is_some() {
                let power = products::raise_written(ev, &pair[0], &base, &exponent, expr.span)?;
                fractions::meet(ev, &power, expr.span)?;
                return include(ev, product, &power, expr.span);
            }
            product.factors.extend(halves(ev, &base, &exponent, expr.span)?);
        }
        _ => product.include(&ev.fraction(expr)?),
    }
    Ok(())
}

/// As `collect_factors`, if each divisor is a constant unit, an integer that cancels against the factors
/// before it, or can stay below the line. Otherwise false: the product itself is needed.
fn collect_quotient<'e>(
    ev: &mut Evaluator,
    parts: &'e [(Joint, Expr)],
    product: &mut Product,
    sums: &mut Vec<&'e Expr>,
) -> Eval<bool> {
    let mut divisors = VecDeque::new();
    for (_, part) in parts.iter().filter(|(joint, _)| *joint == Joint::Over) {
        let divisor = products::divisor(ev, part)?;
        claims::check_divisor(&ev.names(), &divisor, part.span)?;
        let (divisor, ring) = (ev.as_fraction(&divisor, part.span)?, &ev.cx.ring);
        let is_kept = match divisor.as_poly().filter(|poly| poly.is_constant()) {
            Some(c) => *ring == Ring::Integers && !c.is_zero() || c.is_constant_unit(&ev.cx),
            // Text that a fraction would make doubtful is judged by the quotient itself.
            None => {
                ring.is_field()
                    && ev.script.number_beside_factor().is_none()
                    && check_quotient(&ev.names(), parts[0].1.span.to(part.span), part.span).is_ok()
            }
        };
        if !is_kept {
            return Ok(false);
        }
        divisors.push_back(divisor);
    }
    for (joint, part) in parts {
        let Some(divisor) = divisors.pop_front_if(|_| *joint == Joint::Over) else {
            collect_factors(ev, part, product, sums)?;
            continue;
        };
        match divisor.as_poly().filter(|poly| poly.is_constant()) {
            Some(c) if cancel(&mut product.factors, c, &ev.cx).at(part.span)? => {}
            Some(_) => return Ok(false),
            None => product.include(&divisor.inverse(&ev.cx).at(part.span)?),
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
fn as_factor(ev: &mut Evaluator, sum: &Expr) -> Eval<Product> {
    let mut cx = ev.cx.clone();
    if (cx.methods.verify, cx.methods.read) == (VerifyMethod::Heap, ReadMethod::Auto) {
        cx.methods.read = ReadMethod::Geobucket;
    }
    let mut gathered =
        Gathered { total: Total::new(&cx), pairs: Vec::new(), quotients: Vec::new() };
    let mut add = |ev: &mut Evaluator, summand: &Expr| gathered.add_summand(ev, summand);
    match (&sum.kind, sum.as_call_of("sum")) {
        (ExprKind::Sum(summands), _) => summands.iter().try_for_each(|summand| add(ev, summand))?,
        (_, Some([Argument::Value(summand), range])) => {
            let closed = closed_sums::visit_or_sum(ev, summand, range, &mut |ev| add(ev, summand))?;
            closed.into_iter().try_for_each(|all| gathered.total.add(all)).blame(sum.span, &cx)?
        }
        _ => add(ev, sum)?,
    }
    gathered.finish().at(sum.span)
}

/// The summands of a factor so far.
struct Gathered<'a> {
    total: Total<'a>,
    pairs: Vec<(Poly, Poly)>,
    /// Those with denominators.
    quotients: Vec<Product>,
}

impl Gathered<'_> {
    fn add_summand(&mut self, ev: &mut Evaluator, summand: &Expr) -> Eval<()> {
        if matches!(summand.kind, ExprKind::Plain(_)) || summand.as_call_of("sum").is_some() {
            return sums::add_to(ev, &mut self.total, summand);
        }
        let (span, cx) = (summand.span, ev.cx.clone());
        let mut products = Products::new(&cx);
        take_apart(ev, summand, &Poly::one(&cx), &mut products)?;
        products.finish().at(span)?.0.into_iter().try_for_each(|product| self.add(product)).at(span)
    }

    fn add(&mut self, product: Product) -> Outcome<()> {
        if !product.below.is_empty() {
            self.quotients.push(product);
            return Ok(());
        }
        let product = Factor::product(product.factors, self.total.cx)?;
        self.pairs.extend(product.pairs);
        let mut parts = product.buckets.into_iter().filter(|part| !part.is_zero());
        parts.try_for_each(|part| self.total.add_poly(part))
    }

    fn finish(mut self) -> Outcome<Product> {
        let cx = self.total.cx;
        if let Some(fraction) = self.total.take_fractions()? {
            self.quotients.push(Product::from(&fraction));
        }
        let factors = vec![Factor { buckets: self.total.into_buckets()?, pairs: self.pairs }];
        let whole = Product { factors, below: Vec::new() };
        if self.quotients.is_empty() {
            return Ok(whole);
        }
        self.quotients.push(whole);
        let (products, below) = cleared(self.quotients, cx)?;
        let mut sum = Gathered { total: Total::new(cx), pairs: Vec::new(), quotients: Vec::new() };
        for factors in products {
            sum.add(Product { factors, below: Vec::new() })?;
        }
        Ok(Product { below, ..sum.finish()? })
    }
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
