//! Text that makes a fraction, but more likely means something else.

use super::Names;
use super::spelling::is_lowered;
use crate::error::{Eval, Offer, refuse};
use crate::syntax::{Argument, Edit, Expr, ExprKind, Span, is_greek_name};

/// For any fraction that a statement meets at `span`.
pub fn check_fraction(names: &Names, span: Span) -> Eval<()> {
    if names.is_claim {
        return refuse(
            span,
            format!("a proof may not use a fraction, and `{}` has one", names.quote(span)),
            "multiply through by its denominator, which could be 0",
        );
    }
    let Some([top, bottom, factor]) = names.script.number_beside_factor() else { return Ok(()) };
    let [a, b, c] = [top, bottom, factor].map(|part| part.of(&names.script.source.text));
    let readings = [format!("{a}/({b}*{c})"), format!("{a}/{b}*{c}")];
    let [below, above] = readings.each_ref().map(|text| Span::new(0, text.len()).quoted(text));
    refuse(
        top.to(factor),
        format!("among fractions, this could mean `{below}` or `{above}`"),
        "write the one that you mean",
    )
    .offering(readings.map(|text| Edit::Replace(top.to(factor), text)))
}

/// Refuses `dy/dx`, `d/dx` and `\frac{d^2 y}{d x^2}`. `whole` covers the division.
pub fn check_quotient(names: &Names, whole: Span, divisor: Span) -> Eval<()> {
    let is_free = |name: &str| !names.has_value(name) && !names.is_declared(name);
    let words = |span: Span| {
        let text = span.of(&names.script.source.text);
        let text = text.replace("\\frac", "").replace("\\mathrm", "").replace("\\,", " ");
        let is_gap = |c: char| c.is_whitespace() || "(){}/".contains(c);
        text.split(is_gap).filter(|word| !word.is_empty()).map(String::from).collect::<Vec<_>>()
    };
    if whole.end - whole.start > 200 {
        return Ok(());
    }
    let (above, below) = (words(Span::new(whole.start, divisor.start)), words(divisor));
    let joined = below.concat();
    let name = joined.split(['^', '²', '³']).next().unwrap_or_default();
    let is_letter = |rest: &str| {
        let stem =
            rest.split(|c: char| !c.is_alphabetic() || is_lowered(c)).next().unwrap_or_default();
        (stem.chars().count() == 1 || is_greek_name(stem))
            && rest.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let mut dividend = above.iter().flat_map(|word| word.split(|c: char| "*^²³".contains(c)));
    let has_d = dividend.any(|word| {
        let word = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        word.starts_with('d') && is_free(word)
    });
    if !has_d || !name.strip_prefix('d').is_some_and(is_letter) || !is_free(name) {
        return Ok(());
    }
    refuse(
        whole,
        "this could be a derivative, or a fraction",
        format!("write `diff(f, {})`; for a fraction, declare the names with `vars`", &name[1..]),
    )
}

/// Refuses `f^-1(x)`, where `power` raises `base` to -1.
pub fn check_reciprocal(names: &Names, base: &Expr, power: Span) -> Eval<()> {
    let after = names.script.source.text[power.end..].trim_start_matches(' ');
    match base.as_name() {
        Some(name) if !names.is_declared(name) && (after.starts_with('(') || after.starts_with("\\left(")) => {
            refuse(
                power,
                format!("this could be the inverse function of `{name}`, or `1/{name}` times what follows"),
                format!("for the inverse, write `solve {name}(x) = y, x`; for a product, use `*`"),
            )
            .offering([Edit::after(power, "*")])
        }
        _ => Ok(()),
    }
}

/// Refuses a bound of a sum or an integral that has a name for infinity.
pub fn check_bound(names: &Names, bound: &Expr) -> Eval<()> {
    let is_infinity = |name: &str| {
        matches!(&*name.to_lowercase(), "inf" | "infinity" | "infty" | "oo")
            && !names.is_declared(name)
            && !names.has_value(name)
    };
    match bound.mentions(&is_infinity) {
        true => refuse(
            bound.span,
            "polycalc has no infinity, and takes no limits",
            "use a number or a variable such as `n`",
        ),
        false => Ok(()),
    }
}

/// Refuses a use of `index`, which is to stand for any integer, other than in arithmetic and
/// substitution. `expr` has no run of plain terms.
pub fn check_summand(names: &Names, expr: &Expr, index: &str) -> Eval<()> {
    let has_index = |name: &str| {
        name == index
            || name != "pi"
                && names.spelling_may_vary(name, &[index.into()])
                && names.function(name).is_none()
                && names.definition(name).is_none()
    };
    let is_unsearched = |part: &Expr| matches!(part.kind, ExprKind::If(_) | ExprKind::Indexed(..));
    let text = expr.span.of(&names.script.source.text);
    let is_in_text = || crate::syntax::words(text).any(has_index);
    let may_hide_index = || expr.find(&is_unsearched).is_some() && is_in_text();
    if !expr.mentions(&has_index) && !may_hide_index() {
        return Ok(());
    }
    let check = |part: &Expr| check_summand(names, part, index);
    let check_arguments = |arguments: &[Argument]| {
        arguments.iter().try_for_each(|argument| match argument {
            Argument::Value(value) => check(value),
            Argument::Named(name, value) if !has_index(&name.text) => check(value),
            Argument::Range(name, ends)
                if !has_index(&name.text) && !ends.iter().any(|end| end.mentions(&has_index)) =>
            {
                Ok(())
            }
            _ => hidden_index(argument.span(), index),
        })
    };
    match &expr.kind {
        ExprKind::Name { text, .. } if text == index => Ok(()),
        ExprKind::Group(inner) | ExprKind::Negate(inner) => check(inner),
        ExprKind::Sum(parts) => parts.iter().try_for_each(check),
        ExprKind::Product(factors) => factors.iter().try_for_each(|(_, factor)| check(factor)),
        ExprKind::Power(pair) if !pair[1].mentions(&has_index) => check(&pair[0]),
        ExprKind::Call { name, arguments, .. }
            if !has_index(&name.text)
                && name.subscripts.is_none()
                && names.definition(&name.text).is_none()
                && (names.function(&name.text).is_none()
                    || matches!(&*name.text, "subs" | "expand" | "sum")) =>
        {
            check_arguments(arguments)
        }
        _ => hidden_index(expr.span, index),
    }
}

pub fn hidden_index<T>(span: Span, index: &str) -> Eval<T> {
    refuse(
        span,
        format!(
            "a sum whose bounds have variables needs a polynomial in `{index}`, and this may be none"
        ),
        "give the bounds as integers",
    )
}
