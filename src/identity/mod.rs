//! `verify`: takes each side apart into products for the checker, and reports on the result.

mod apart;
mod denominators;
mod products;
mod report;

pub use apart::halves;
pub use denominators::Product;
pub use products::Products;
pub use report::{Verdict, unequal};

use self::apart::take_apart;
use self::report::{failed, list_contributions};
use crate::algebra::fraction::Fraction;
use crate::algebra::verify;
use crate::display::working::heaps;
use crate::display::{Markup, Notation, Style};
use crate::error::{At, Eval};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Scan};
use crate::run::Evaluator;
use crate::syntax::{Expr, Span};
use crate::value::Value;

/// With `shows_heaps`, the working of the check is printed first.
pub fn verify(ev: &mut Evaluator, [left, right]: &[Expr; 2], shows_heaps: bool) -> Eval<Verdict> {
    let span = left.span.to(right.span);
    let cx = ev.cx.clone();
    let mut products = Products::new(&cx);
    ev.met_count.set(false);
    take_apart(ev, left, &Poly::one(&cx), &mut products)?;
    subtract(ev, &mut products, right)?;
    let may_be_counts = products.are_constant && ev.met_count.get() && cx.ring.modulus().is_some();
    let verdict = judge(ev, products, shows_heaps, span)?;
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

pub fn subtract_and_judge(
    ev: &mut Evaluator,
    mut products: Products,
    right: &Expr,
    shows_heaps: bool,
    span: Span,
) -> Eval<Verdict> {
    subtract(ev, &mut products, right)?;
    judge(ev, products, shows_heaps, span)
}

fn subtract(ev: &mut Evaluator, products: &mut Products, right: &Expr) -> Eval<()> {
    products.side = "right";
    take_apart(ev, right, &Poly::integer(-1i64, &ev.cx), products)
}

fn judge(ev: &mut Evaluator, products: Products, shows_heaps: bool, span: Span) -> Eval<Verdict> {
    let (products, labels) = products.finish().at(span)?;
    let (products, common) = denominators::cleared(products, &ev.cx).at(span)?;
    if shows_heaps {
        ev.working(None, span, |sheet| heaps::write(products.clone(), sheet))?;
    }
    let Some(failure) = verify::check(products, &ev.cx).at(span)? else {
        return Ok(Verdict::verified());
    };
    let witness = uncleared(&failure.term, &common, &ev.cx).at(span)?;
    let term = witness.printed(Notation::Stored, usize::MAX, &ev.cx).at(span)?.0;
    let mut detail = Markup::of(Style::Plain, "");
    if !common.is_empty() {
        let line = format!("  with denominators cleared, that is {}", ev.brief(&failure.term));
        detail.line(Style::Faint, line);
    }
    list_contributions(ev, &failure, &labels, &mut detail).at(span)?;
    Ok(failed(ev, term, witness, detail))
}

/// The first term of a fraction is that of its numerator, over that of its denominator.
fn uncleared(term: &Poly, denominators: &[Poly], cx: &Context) -> Outcome<Value> {
    let mut quotient = Fraction::from(term.clone());
    for factor in denominators {
        let at = if cx.methods.scan == Scan::Leading { 0 } else { factor.term_count() - 1 };
        quotient = quotient.div(&factor.terms(at..at + 1, cx)?.remove(0).into(), cx)?;
    }
    Ok(quotient.into())
}
