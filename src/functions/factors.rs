//! Factors and roots.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::fraction::{self, Fraction};
use crate::algebra::{factor, real};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Context, Poly, Var};
use crate::ring::Ring;
use crate::state::Lesson;
use crate::value::{Shape, Value};

pub const FAMILY: Family = Family { title: "Factors", functions: FUNCTIONS };

/// From this degree, real roots are refined on all threads.
const SHARED_DEGREE: u64 = 32;

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "factor",
            usage: "factor(f)",
            meaning: "f itself, printed as a product of irreducibles until arithmetic is done on it.",
            example: "> factor(2x^3 + 2x^2 - 2x - 2); factor(360)\n2*(x - 1)*(x + 1)^2\n2^3*3^2*5",
        },
        arity: (1, 1),
        run: factored,
    },
    Function {
        topic: Topic {
            name: "factors",
            usage: "factors(f)",
            meaning: "[c, [[p, e], ...]], where f is c times each p^e. The factors of a denominator have e < 0.",
            example: "> factors(6x^3 - 6x^2)\n[6, [[x, 2], [x - 1, 1]]]",
        },
        arity: (1, 1),
        run: factors,
    },
    Function {
        topic: Topic {
            name: "squarefree",
            usage: "squarefree(f)",
            meaning: "Like factor, with one factor for each multiplicity, least first.",
            example: "> squarefree((x^2 - 1)*(x + 2)^3)\n(x^2 - 1)*(x + 2)^3",
        },
        arity: (1, 1),
        run: factored,
    },
    Function {
        topic: Topic {
            name: "roots",
            usage: "roots(f)",
            meaning: "[[r, e], ...]: the roots in the ring, least first, with their multiplicities.",
            example: "> roots((2x - 1)*(x + 3)^2)\n[[-3, 2], [1/2, 1]]",
        },
        arity: (1, 1),
        run: roots,
    },
    Function {
        topic: Topic {
            name: "realroots",
            usage: "realroots(f [, WIDTH])",
            meaning: "[[a, b], ...]: disjoint closed intervals, least first, each holding one distinct real root and no wider than WIDTH, which is 1 by default. Over Q.",
            example: "> realroots(x^2 - 2)\n[[-2, -1], [1, 2]]",
        },
        arity: (1, 2),
        run: realroots,
    },
    Function {
        topic: Topic {
            name: "sturm",
            usage: "sturm(f)",
            meaning: "f, its derivative, and the negated remainders; over Z, with denominators cleared.",
            example: "> sturm(x^3 - 3x + 1)\n[x^3 - 3*x + 1, 3*x^2 - 3, 2*x - 1, 9/4]",
        },
        arity: (1, 1),
        run: sturm,
    },
];

/// What is to be factored, and in which ring: modulo n, a count is still an integer.
fn to_factor(call: &mut Call) -> Eval<(Value, Fraction, Context)> {
    let (value, cx) = (call.value(0)?.plain().clone(), call.cx());
    let (poly, cx) = match &value {
        Value::Count(count) if cx.ring.modulus().is_some() => {
            (Poly::constant(count.clone().into()).into(), cx.in_ring(Ring::Integers))
        }
        _ => (call.as_fraction(&value)?, cx.clone()),
    };
    Ok((value, poly, cx))
}

/// `factor` and `squarefree`.
fn factored(call: &mut Call) -> Eval<Value> {
    let (value, poly, cx) = to_factor(call)?;
    let split = if call.name == "factor" { factor::factor } else { factor::squarefree };
    let form = fraction::factors::factors(&poly, split, &cx).at(call.span)?;
    Ok(value.shaped(Shape::Product(form), &call.cx().ring))
}

fn factors(call: &mut Call) -> Eval<Value> {
    let (_, f, cx) = to_factor(call)?;
    let form = fraction::factors::factors(&f, factor::factor, &cx).at(call.span)?;
    let part = |f: Fraction| match cx.ring == call.cx().ring {
        true => f.into(),
        false => Value::Count(f.top().constant_numerator()),
    };
    let (mut unit, mut powers) = (Fraction::from(form.unit), Vec::new());
    for (p, e) in form.powers {
        if p.is_coefficient() && !p.is_constant() {
            unit = Fraction::from(p)
                .pow(&e.into(), &cx)
                .and_then(|c| unit.mul(&c, &cx))
                .at(call.span)?;
        } else {
            powers.push((p.into(), e));
        }
    }
    Ok(Value::list(vec![part(unit), with_counts(powers, part)]))
}

fn with_counts(powers: Vec<(Fraction, i64)>, part: impl Fn(Fraction) -> Value) -> Value {
    let pair = |(f, count): (Fraction, i64)| Value::list(vec![part(f), Value::Count(count.into())]);
    Value::list(powers.into_iter().map(pair).collect())
}

fn with_finitely_many_roots(call: &Call, f: Poly) -> Eval<(Poly, Var)> {
    if f.is_zero() {
        return refuse(
            call.span,
            "every number is a root of 0",
            "give a polynomial that is not zero",
        );
    }
    call.only_variable(&f).map(|var| (f, var))
}

fn roots(call: &mut Call) -> Eval<Value> {
    let f = call.over_parameters(0)?.top().clone();
    let (f, var) = with_finitely_many_roots(call, f)?;
    let found = fraction::factors::roots(&f, &var, call.cx()).at(call.span)?;
    if found.iter().map(|(_, repeats)| repeats.unsigned_abs()).sum::<u64>() < f.degree_in(&var) {
        let ring = call.ring_text();
        let others = match call.cx().ring.is_ordered() && !f.has_parameters() {
            true => "`solve` gives every real one",
            false => "the others are in an extension of it",
        };
        let note = format!("`roots` gives only those in {ring}; {others}");
        call.teach(Lesson::RootsElsewhere, note);
    }
    Ok(with_counts(found, Value::from))
}

fn realroots(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let ((f, var), cx) = (with_finitely_many_roots(call, f)?, &call.cx().clone());
    if cx.ring != Ring::Rationals {
        let message =
            format!("the ends of the intervals are fractions, and the ring is {}", cx.ring);
        return refuse(call.span, message, "choose `ring Q`");
    }
    let width = if call.arguments.len() > 1 { call.poly(1)? } else { Poly::one(cx) };
    let top = width.constant_numerator();
    if top.is_zero() || top.is_negative() {
        return refuse(
            call.arguments[1].span(),
            "a width must be a positive number",
            "write, say, `1/1000`",
        );
    }
    let interval = |mut root: real::Root| {
        root.narrow_to(&top, width.denominator(), &cx.budget)?;
        root.interval(cx).map(Value::polys)
    };
    let is_long = f.degree() > SHARED_DEGREE;
    let intervals =
        real::roots(&f, &var, cx).and_then(|roots| cx.budget.map(roots, is_long, interval));
    intervals.at(call.span).map(Value::list)
}

fn sturm(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let var = call.only_variable(&f)?;
    call.cx()
        .ring
        .require_order()
        .and_then(|()| real::sturm(&f, &var, call.cx()))
        .at(call.span)
        .map(Value::polys)
}
