//! The words for an operation on values that has no result.

use super::{At, Eval, Offer, refuse};
use crate::display::Printer;
use crate::poly::{Context, Poly};
use crate::syntax::{Edit, Span};
use crate::value::{Fit, Misfit, Value};

pub trait Blame<T>: Sized {
    /// Points at the one of two `operands` that is unfit, or else at `span`.
    fn blame_among(self, operands: [Span; 2], span: Span, cx: &Context) -> Eval<T>;

    /// Points at `span`, whatever went wrong.
    fn blame(self, span: Span, cx: &Context) -> Eval<T> {
        self.blame_among([span; 2], span, cx)
    }
}

impl<T> Blame<T> for Fit<T> {
    #[inline]
    fn blame_among(self, operands: [Span; 2], span: Span, cx: &Context) -> Eval<T> {
        self.or_else(|misfit| worded(*misfit, operands, span, cx).map(|never| match never {}))
    }
}

fn worded(
    misfit: Misfit,
    operands: [Span; 2],
    span: Span,
    cx: &Context,
) -> Eval<std::convert::Infallible> {
    let ring = &cx.ring;
    match misfit {
        Misfit::Fault(fault) => Err(fault).at(span),
        Misfit::NotPolynomial(place, value) => refuse(
            operands[place],
            format!("a polynomial is needed here, but this is {}", value.noun()),
            match value {
                Value::List(_) => {
                    "take one item with `L[1]`, unpack with `q, r = L`, or combine with `dot`"
                }
                _ if value.as_fraction().is_some() => {
                    "take its parts with `numer(f)` and `denom(f)`"
                }
                _ => "a condition is true or false, which takes no arithmetic",
            },
        ),
        Misfit::NotDivisible { dividend, divisor } => {
            let (fractions, choice) = for_fractions(&divisor, cx);
            let [divisor, dividend] = [divisor, dividend].map(|poly| Printer::brief(&poly, cx));
            let mend = "`/` is exact division: for a quotient and a remainder, use `div` or `pdiv`";
            refuse(
                operands[0],
                format!("{divisor} does not divide {dividend} over {ring}"),
                fractions + mend,
            )
            .offering(choice)
        }
        Misfit::NoInverse(base) if base.is_zero() => {
            refuse(span, "division by zero: 0 has no negative powers", "check the base")
        }
        Misfit::NoInverse(base) => {
            let ((fractions, choice), base) = (for_fractions(&base, cx), Printer::brief(&base, cx));
            let message = format!(
                "only a unit has negative powers, and {base} is not a constant unit of {ring}"
            );
            refuse(span, message, fractions + "multiply through by it, or use `div` or `pdiv`")
                .offering(choice)
        }
        Misfit::Shapes(verb, [a, b]) => {
            let mend = match (verb, a.depth(), b.depth()) {
                ("multiplied", 1, 1) => "for the sum of their products, write `dot(u, v)`",
                ("multiplied", ..) => "the left must have as many columns as the right has rows",
                (_, 0, _) | (_, _, 0) => {
                    "take one item with `L[1]`, or unpack with `q, r = L`; for a matrix, use `identity(n)`"
                }
                _ => "give both the same shape; `concat` joins two lists",
            };
            refuse(span, format!("{} and {} cannot be {verb}", a.shape(cx), b.shape(cx)), mend)
        }
        Misfit::NotSquare(base) => refuse(
            span,
            format!("only a square matrix has powers, and this is {}", base.shape(cx)),
            "take one item with `L[1]`; for a product of ideals, write `[f*g for f in G for g in H]`",
        ),
        Misfit::Singular => refuse(
            span,
            format!("this matrix has no inverse over {ring}"),
            "its `det` must be a unit; in a field such as `ring Q`, any but 0 is one",
        ),
        Misfit::Unordered(value) => {
            let what = match value.plain() {
                Value::Poly(poly) if poly.as_integer().is_some() => {
                    "a residue with no integer behind it"
                }
                Value::Poly(_) => "not a rational number",
                other => other.noun(),
            };
            let message = format!(
                "only integers and rationals have an order, and {} is {what}",
                value.brief(cx)
            );
            refuse(span, message, "compare with `==`, or compare numbers such as `deg(f)`")
        }
    }
}

/// The start of a mend, and its edit, if another ring can divide by `divisor`.
fn for_fractions(divisor: &Poly, cx: &Context) -> (String, Option<Edit>) {
    let field = cx.ring.with_fractions();
    match field != cx.ring && (divisor.is_constant() || field.is_field()) {
        true => (
            format!("for fractions, choose `ring {field}`; "),
            Some(Edit::First(format!("ring {field}"))),
        ),
        false => (String::new(), None),
    }
}
