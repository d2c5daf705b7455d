//! Division with remainder, and pseudo-division.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::division::{Kind, Stuck};
use crate::algebra::fraction::division;
use crate::error::{At, Eval, Offer, refuse};
use crate::meaning::Topic;
use crate::poly::Univariate;
use crate::syntax::{Edit, ExprKind, Span};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Division", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "pdiv",
            usage: "pdiv(f, g [, x])",
            meaning: "Pseudo-division: [q, r] with lc(g)^e*f = q*g + r, deg r < deg g and e = max(deg f - deg g + 1, 0). lc(g) must not be a zero divisor.",
            example: "> pdiv(x^2 + 1, 2x - 4)\n[2*x + 4, 20]",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "pquo",
            usage: "pquo(f, g [, x])",
            meaning: "The q of pdiv.",
            example: "> pquo(x^2 + 1, 2x - 4)\n2*x + 4",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "prem",
            usage: "prem(f, g [, x])",
            meaning: "The r of pdiv, found without building q.",
            example: "> prem(x^2 + 1, 2x - 4)\n20",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "spdiv",
            usage: "spdiv(f, g [, x])",
            meaning: "Sparse pseudo-division: [q, r, k], where the power k of lc(g) is the number of steps made.",
            example: "> spdiv(x^4 + 1, 2x^2 + 1)\n[2*x^2 - 1, 5, 2]",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "sprem",
            usage: "sprem(f, g [, x])",
            meaning: "The r of spdiv.",
            example: "> sprem(x^4 + 1, 2x^2 + 1)\n5",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "div",
            usage: "div(f, g [, x])",
            meaning: "Division: [q, r] with f = q*g + r and deg r < deg g. In a field, the coefficients may be fractions in the other variables; elsewhere a step that does not divide is an error.",
            example: "> div(x^2 + 1, 2x - 4)\n[1/2*x + 1, 5]",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "quo",
            usage: "quo(f, g [, x])",
            meaning: "The q of div.",
            example: "> quo(x^3, x - 1)\nx^2 + x + 1",
        },
        arity: (2, 3),
        run: divide,
    },
    Function {
        topic: Topic {
            name: "rem",
            usage: "rem(f, g [, x])",
            meaning: "The r of div, found without building q.",
            example: "> rem(x^1000000000 + 1, x^2 + 1)\n2",
        },
        arity: (2, 3),
        run: divide,
    },
];

/// The kind of division that a function does, if it does one.
pub fn division_kind(name: &str) -> Option<Kind> {
    match name {
        "pdiv" | "pquo" | "prem" => Some(Kind::Pseudo),
        "spdiv" | "sprem" => Some(Kind::Sparse),
        "div" | "quo" | "rem" => Some(Kind::Ordinary),
        _ => None,
    }
}

/// `div(f, [g, h])` is `reduce` here.
fn by_a_list(call: &Call) -> Option<Edit> {
    let is_list = matches!(call.expr(1).ok()?.kind, ExprKind::List(_));
    (call.name == "div" && is_list && call.arguments.len() == 2).then(|| {
        Edit::Replace(Span::new(call.span.start, call.span.start + "div".len()), "reduce".into())
    })
}

fn divide(call: &mut Call) -> Eval<Value> {
    let ([f, g], var) = &call.in_main_variable().offering(by_a_list(call))?;
    let kind = division_kind(call.name).expect("the table sends only divisions here");
    let (span, keeps_quotient) = (call.span, !call.name.ends_with("rem"));
    let stuck = |Stuck { coefficient, exponent }: Stuck| {
        let lead = call.brief(&Univariate::of(g.top(), var, call.cx()).at(span)?.leading());
        let message = format!(
            "division sticks at degree {exponent} in {}: {lead} does not divide {} over {}",
            var.name(),
            call.brief(&coefficient),
            call.cx().ring
        );
        refuse(
            span,
            message,
            "`pdiv` multiplies first, and never sticks; `steps` before this call shows the working",
        )
    };
    let divided = division::divide([f, g], var, kind, keeps_quotient, call.cx()).at(span)?;
    divided.map_or_else(stuck, |division| {
        let (quotient, remainder) = (division.quotient.into(), division.remainder.into());
        Ok(match kind {
            _ if !keeps_quotient => remainder,
            _ if call.name.ends_with("quo") => quotient,
            Kind::Sparse => {
                Value::list(vec![quotient, remainder, Value::Count(division.power.into())])
            }
            _ => Value::list(vec![quotient, remainder]),
        })
    })
}
