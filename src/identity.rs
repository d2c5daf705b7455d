//! `verify`: takes each side apart into products for the checker, and reports on the result.

use crate::algebra::verify::{self, Factor, Failure};
use crate::display::table::{Align, padded, widths};
use crate::display::{Markup, Printer, Style, counted};
use crate::eval::error::{At, Eval};
use crate::eval::output::Content;
use crate::eval::value::Value;
use crate::eval::{Evaluator, Total};
use crate::fault::Outcome;
use crate::functions::function;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly, ReadMethod, Scan, VerifyMethod};
use crate::ring::{Coeff, Int};
use crate::syntax::{Argument, Clause, Expr, ExprKind, Joint, Span};

/// Past this many products, those that are single terms are gathered into one polynomial.
const SEPARATE_PRODUCTS: usize = 64;
/// The most products listed under a failure.
const LISTED_PRODUCTS: usize = 64;

/// What `verify` or `prove` has to say.
pub struct Verdict {
    /// The term or normal form that shows a failure; `None` if the claim holds.
    pub witness: Option<Value>,
    pub outputs: Vec<Content>,
}

/// Where a product came from.
struct Label {
    side: &'static str,
    span: Span,
    /// Its place in a `dot` or `sum`.
    item: Option<usize>,
}

/// LEFT - RIGHT, as products that are not multiplied out.
pub struct Products<'a> {
    products: Vec<Vec<Factor>>,
    labels: Vec<Label>,
    single_terms: Gatherer<'a>,
    are_constant: bool,
    side: &'static str,
    item: Option<usize>,
}

impl<'a> Products<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Products {
            products: Vec::new(),
            labels: Vec::new(),
            single_terms: Gatherer::new(cx),
            are_constant: true,
            side: "left",
            item: None,
        }
    }

    pub fn push(&mut self, factors: Vec<Factor>, span: Span, cx: &Context) -> Eval<()> {
        self.are_constant &= factors.iter().flat_map(|factor| &factor.0).all(Poly::is_constant);
        if self.products.len() >= SEPARATE_PRODUCTS
            && factors.iter().all(|factor| factor.term_count() <= 1)
        {
            let term = factors
                .iter()
                .try_fold(Poly::one(cx), |term, factor| term.mul(&factor.merged(cx)?, cx));
            return term.and_then(|term| self.single_terms.add(term)).at(span);
        }
        cx.budget
            .reserve(&mut self.products, 1)
            .and(cx.budget.reserve(&mut self.labels, 1))
            .at(span)?;
        self.products.push(factors);
        self.labels.push(Label { side: self.side, span, item: self.item });
        Ok(())
    }
}

pub fn verify(ev: &mut Evaluator, [left, right]: &[Expr; 2]) -> Eval<Verdict> {
    let span = left.span.to(right.span);
    let cx = ev.cx.clone();
    let mut products = Products::new(&cx);
    ev.met_count.set(false);
    take_apart(ev, left, &Poly::one(&cx), &mut products)?;
    subtract(ev, &mut products, right)?;
    let may_be_counts = products.are_constant && ev.met_count.get() && cx.ring.modulus().is_some();
    let verdict = judge(ev, products, span)?;
    if !may_be_counts {
        return Ok(verdict);
    }
    // Modulo n, counts compare unreduced, here as they do under `==`.
    let (a, b) = (ev.value(left)?, ev.value(right)?);
    match a.whole().zip(b.whole()) {
        Some((a, b)) if (a.1 || b.1) && a.0 != b.0 => Ok(unequal(ev, a.0 - b.0)),
        _ => Ok(verdict),
    }
}

pub fn unequal(ev: &Evaluator, difference: Int) -> Verdict {
    failed(ev, difference.to_string(), Value::Count(difference), Markup::default())
}

pub fn subtract_and_judge(
    ev: &mut Evaluator,
    mut products: Products,
    right: &Expr,
    span: Span,
) -> Eval<Verdict> {
    subtract(ev, &mut products, right)?;
    judge(ev, products, span)
}

fn subtract(ev: &mut Evaluator, products: &mut Products, right: &Expr) -> Eval<()> {
    products.side = "right";
    take_apart(ev, right, &Poly::integer(-1i64, &ev.cx), products)
}

/// Adds `scale * expr` to `out`, where `scale` is a single term.
pub fn take_apart(ev: &mut Evaluator, expr: &Expr, scale: &Poly, out: &mut Products) -> Eval<()> {
    let (span, cx) = (expr.span, ev.cx.clone());
    match &expr.kind {
        ExprKind::Group(inner) => take_apart(ev, inner, scale, out),
        ExprKind::Negate(inner) => take_apart(ev, inner, &scale.neg(&cx).at(span)?, out),
        ExprKind::Sum(summands) => {
            summands.iter().try_for_each(|summand| take_apart(ev, summand, scale, out))
        }
        ExprKind::Plain(run) if ev.plain_meanings(run, span).is_none() => {
            ev.reparsed(expr).and_then(|sum| take_apart(ev, &sum, scale, out))
        }
        ExprKind::Call { name, arguments } if is_sum(expr) => {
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
                call.evaluator.for_clauses(clauses, &mut |ev| {
                    out.item = items.next();
                    take_apart(ev, summand, scale, out)
                })?;
            } else {
                let summand = call.expr(0)?;
                call.evaluator.for_range(&arguments[1], |evaluator| {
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
                factors.push(as_buckets(ev, sum)?);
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
            let Some(inverses) = inverses_of_divisors(ev, parts)? else {
                return ev.poly(expr).map(|poly| factors.push(poly.into()));
            };
            factors.extend(inverses);
            for (_, part) in parts.iter().filter(|(joint, _)| *joint == Joint::Times) {
                collect_factors(ev, part, factors, sums)?;
            }
        }
        ExprKind::Power(pair) => {
            let (others, base) = ev.base(&pair[0], expr.span)?;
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

/// `None` unless every divisor is a constant unit; any other needs the product itself.
fn inverses_of_divisors(ev: &mut Evaluator, parts: &[(Joint, Expr)]) -> Eval<Option<Vec<Factor>>> {
    let mut inverses = Vec::new();
    for (_, part) in parts.iter().filter(|(joint, _)| *joint == Joint::Over) {
        let divisor = ev.divisor(part)?;
        let divisor = ev.as_poly(&divisor, part.span)?;
        if !divisor.is_constant_unit(&ev.cx) {
            return Ok(None);
        }
        inverses.push(Poly::one(&ev.cx).known_quotient(&divisor, &ev.cx).at(part.span)?.into());
    }
    Ok(Some(inverses))
}

/// A power as two factors of about half the exponent each, so that `f^2` is `f*f`.
pub fn halves(ev: &Evaluator, base: &Value, exponent: &Int, span: Span) -> Eval<Vec<Factor>> {
    let raised = |exponent: &Int| ev.as_poly(&ev.raise(base, exponent, span)?, span);
    let poly = ev.as_poly(base, span)?;
    if poly.term_count() <= 1 || *exponent <= Int::ONE {
        return Ok(vec![raised(exponent)?.into()]);
    }
    let (half, odd) = exponent.div_mod(&Int::small(2));
    let low = raised(&half)?;
    let high = if odd.is_one() { low.mul(&poly, &ev.cx).at(span)? } else { low.clone() };
    Ok(vec![low.into(), high.into()])
}

/// A sum that is a factor, left as the geobucket that gathered it.
fn as_buckets(ev: &mut Evaluator, sum: &Expr) -> Eval<Factor> {
    let mut cx = ev.cx.clone();
    if (cx.methods.verify, cx.methods.read) == (VerifyMethod::Heap, ReadMethod::Auto) {
        cx.methods.read = ReadMethod::Geobucket;
    }
    let mut total = Total::new(&cx);
    match (&sum.kind, sum.as_call_of("sum")) {
        (ExprKind::Sum(summands), _) if summands.len() > 2 => {
            summands.iter().try_for_each(|summand| ev.add_to(&mut total, summand))?
        }
        (_, Some([Argument::Value(summand), range])) => {
            ev.for_range(range, |evaluator| evaluator.add_to(&mut total, summand))?
        }
        _ => return ev.poly(sum).map(Factor::from),
    }
    total.into_buckets().at(sum.span).map(Factor)
}

fn judge(
    ev: &mut Evaluator,
    Products { mut products, labels, single_terms, .. }: Products,
    span: Span,
) -> Eval<Verdict> {
    products.push(vec![single_terms.finish().at(span)?.into()]);
    let Some(failure) = verify::check(products, &ev.cx).at(span)? else {
        return Ok(Verdict::verified());
    };
    let term = Printer::whole(&failure.term, &ev.cx).at(span)?;
    let mut detail = Markup::of(Style::Plain, "");
    list_contributions(ev, &failure, &labels, &mut detail).at(span)?;
    Ok(failed(ev, term, Value::Poly(failure.term), detail))
}

fn failed(ev: &Evaluator, term: String, witness: Value, detail: Markup) -> Verdict {
    let end = if ev.cx.methods.scan == Scan::Leading { "leading" } else { "trailing" };
    let mut summary = Markup::of(Style::Plain, format!("left - right has {end} term "));
    summary.push(Style::Math, &term);
    Verdict {
        witness: Some(witness),
        outputs: vec![Content::Failed { term, explanation: summary.then(detail) }],
    }
}

fn list_contributions(
    ev: &Evaluator,
    failure: &Failure,
    labels: &[Label],
    out: &mut Markup,
) -> Outcome<()> {
    let monomial = failure.term.map_numerator(&|_| Coeff::ONE, &ev.cx)?;
    let mut rows = Vec::new();
    for (index, value) in failure.contributions.iter().take(LISTED_PRODUCTS) {
        let source =
            labels.get(*index).map_or("other single terms".into(), |Label { side, span, item }| {
                format!(
                    "{} on the {side}{}",
                    ev.quote(*span),
                    item.map(|item| format!(", item {item}")).unwrap_or_default()
                )
            });
        rows.push(vec![ev.brief(&value.mul(&monomial, &ev.cx)?), source]);
    }
    let widths = widths(&rows);
    for row in &rows {
        out.line(Style::Math, format!("  {}", padded(&row[0], widths[0], Align::Right)))
            .push(Style::Faint, format!("  from {}", row[1]));
    }
    if let Some(more @ 1..) = failure.contributions.len().checked_sub(LISTED_PRODUCTS) {
        out.line(Style::Faint, format!("  and {} more", counted(more, "product")));
    }
    Ok(())
}

impl Verdict {
    fn verified() -> Verdict {
        Verdict { witness: None, outputs: vec![Content::Verified] }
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
