//! Gcds, remainder sequences and resultants.

use super::call::{Call, true_vars_of};
use super::function::{Family, Function};
use crate::algebra::division::sequence as prs;
use crate::algebra::fraction::{Fraction, division, factors};
use crate::algebra::{gcd, parameters};
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::meaning::Topic;
use crate::meaning::suggest;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::state::Lesson;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Gcds", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "content",
            usage: "content(f [, x])",
            meaning: "The numeric content (1 over a finite field); with x, the gcd of the coefficients in x.",
            example: "> content(-2x - 4); content(x^2*y + x*y^2, x)\n2\ny",
        },
        arity: (1, 2),
        run: content,
    },
    Function {
        topic: Topic {
            name: "primpart",
            usage: "primpart(f [, x])",
            meaning: "f divided by its content.",
            example: "> primpart(-2x - 4)\n-x - 2",
        },
        arity: (1, 2),
        run: content,
    },
    Function {
        topic: Topic {
            name: "gcd",
            usage: "gcd(f, g, ...), gcd(L)",
            meaning: "In any number of variables: monic over a field, with a positive leading coefficient over Z.",
            example: "> gcd(x^2 - y^2, x^2 + 2x*y + y^2)\nx + y",
        },
        arity: (1, usize::MAX),
        run: |call| of_several(call, Poly::ZERO, common_divisor),
    },
    Function {
        topic: Topic {
            name: "xgcd",
            usage: "xgcd(f, g [, x])",
            meaning: "[d, s, t] with d = s*f + t*g the gcd in x, over the fractions of any other variables. Outside a field, denominators are cleared, so d is a multiple of it.",
            example: "> xgcd(x^2 + 1, x + 1)\n[1, 1/2, -1/2*x + 1/2]",
        },
        arity: (2, 3),
        run: xgcd,
    },
    Function {
        topic: Topic {
            name: "prs",
            usage: "prs(f, g [, x] [, KIND])",
            meaning: "[f, g, ...] to the last non-zero remainder. KIND is subresultant (the default), reduced, primitive or euclidean.",
            example: "> prs(x^3 + 2, 2x^2 + 1)\n[x^3 + 2, 2*x^2 + 1, -2*x + 8, 33]",
        },
        arity: (2, 4),
        run: prs,
    },
    Function {
        topic: Topic {
            name: "resultant",
            usage: "resultant(f, g [, x])",
            meaning: "The Sylvester determinant, over any integral domain; 0 if f or g is.",
            example: "> resultant(x^2 + y^2 - 1, x - y, x)\n2*y^2 - 1",
        },
        arity: (2, 3),
        run: resultant,
    },
    Function {
        topic: Topic {
            name: "discriminant",
            usage: "discriminant(f [, x])",
            meaning: "Zero just when f has a repeated root; 0 for a constant.",
            example: "> discriminant(a*x^2 + b*x + c, x)\nb^2 - 4*a*c",
        },
        arity: (1, 2),
        run: discriminant,
    },
    Function {
        topic: Topic {
            name: "lcm",
            usage: "lcm(f, g, ...), lcm(L)",
            meaning: "The least common multiple, normalised as gcd is.",
            example: "> lcm(x^2 - 1, x + 1)\nx^2 - 1",
        },
        arity: (1, usize::MAX),
        run: |call| of_several(call, Poly::one(call.cx()), common_multiple),
    },
    Function {
        topic: Topic {
            name: "cancel",
            usage: "cancel(f, g), cancel(f)",
            meaning: "[f, g] divided by their gcd. A fraction alone is in lowest terms already.",
            example: "> cancel(x^2 - 1, x^2 + 2x + 1)\n[x - 1, x + 1]",
        },
        arity: (1, 2),
        run: cancel,
    },
];

/// `content` and `primpart`.
fn content(call: &mut Call) -> Eval<Value> {
    let ((f, var), cx) = (call.in_any_variable()?, call.cx());
    let part = || {
        let content = match &var {
            Some(var) => gcd::content_of(&Univariate::of(f.top(), var, cx)?, cx)?,
            None if f.top().has_parameters() => factors::content(f.top(), cx)?,
            None => gcd::numeric_content(f.top(), cx)?,
        };
        if call.name == "content" || f.is_zero() {
            f.with_top(&content, cx)
        } else {
            f.top().known_quotient(&content, cx).map(Fraction::from)
        }
    };
    part().at(call.span).map(Value::from)
}

fn gcd_operands(call: &mut Call) -> Eval<[Fraction; 2]> {
    let pair = [call.over_parameters(0)?, call.over_parameters(1)?];
    note_units(call, &pair);
    Ok(pair)
}

fn note_units(call: &mut Call, all: &[Fraction]) {
    let is_number = |f: &Fraction| f.as_poly().is_some_and(Poly::is_constant);
    if all.iter().all(is_number) && call.cx().ring.has_fractions() {
        let note = "over Q every number but 0 is a unit; for integers, choose `ring Z`";
        call.teach(Lesson::IntegersAreUnits, note.into());
    }
}

fn common_divisor([f, g]: &[Fraction; 2], cx: &Context) -> Outcome<Fraction> {
    parameters::monic(gcd::gcd(f.top(), g.top(), cx)?, cx)
}

/// `gcd` and `lcm`. `start` is the result for an empty list.
fn of_several(
    call: &mut Call,
    start: Poly,
    join: fn(&[Fraction; 2], &Context) -> Outcome<Fraction>,
) -> Eval<Value> {
    let (values, last) = (call.list_or_several()?, call.arguments.len() - 1);
    let all = values.iter().map(|value| call.as_fraction(value)).collect::<Eval<Vec<_>>>()?;
    all.iter()
        .enumerate()
        .try_for_each(|(at, f)| call.require_polynomial(f, None, at.min(last)))?;
    let is_number = |f: &Fraction| f.top().is_constant();
    if last == 2 && (call.is_bare_variable(2) || is_number(&all[2]) && !all.iter().all(is_number)) {
        let (name, text) = (call.name, call.text());
        let inside =
            text.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')')).unwrap_or("f, g, h");
        return refuse(
            call.arguments[2].span(),
            "this could be a third polynomial, or else the variable or a modulus",
            format!(
                "for all three, write `{name}([{inside}])`; no variable is needed, and a modulus goes in `ring Z/p`"
            ),
        );
    }
    note_units(call, &all);
    let (cx, is_pair) = (call.cx(), all.len() == 2);
    let mut all = (!is_pair).then(|| start.into()).into_iter().chain(all);
    let first = all.next().unwrap_or(Poly::ZERO.into());
    all.try_fold(first, |so_far, next| join(&[so_far, next], cx)).at(call.span).map(Value::from)
}

fn xgcd(call: &mut Call) -> Eval<Value> {
    let (pair, var) = call.in_main_variable::<2>()?;
    note_units(call, &pair);
    division::extended_euclid(pair.each_ref(), &var, call.cx()).at(call.span).map(Value::fractions)
}

/// The arguments of `prs`, with the kind and its name.
pub fn sequence_operands(call: &mut Call) -> Eval<([Fraction; 2], Var, (&'static str, prs::Kind))> {
    let count = call.arguments.len();
    let last = call.expr(count - 1)?;
    let word = last.as_name().filter(|_| count > 2);
    let names = prs::Kind::NAMED.map(|(name, _)| name);
    let kind = prs::Kind::NAMED.into_iter().find(|(name, _)| word == Some(name));
    if kind.is_some() {
        call.arguments = &call.arguments[..count - 1];
    }
    let pair = [call.fraction(0)?, call.fraction(1)?];
    // A long name that is no variable of either is a mistaken kind, not a main variable.
    let is_stray =
        |word: &str| word.len() > 3 && !true_vars_of(&pair).iter().any(|var| var.name() == word);
    if kind.is_none() && (count == 4 || word.is_some_and(is_stray)) {
        let near = word
            .and_then(|word| suggest::nearest(word, names))
            .map(|name| format!("did you mean `{name}`? "));
        return refuse(
            last.span,
            "this is not a kind of remainder sequence",
            format!("{}The kinds are {}", near.unwrap_or_default(), names.join(", ")),
        );
    }
    let var = call.main_variable(2, &pair)?;
    (0..2).try_for_each(|at| call.require_polynomial(&pair[at], Some(&var), at))?;
    Ok((pair, var, kind.unwrap_or(prs::Kind::NAMED[0])))
}

fn prs(call: &mut Call) -> Eval<Value> {
    let (pair, var, (_, kind)) = sequence_operands(call)?;
    let rows = division::remainder_sequence(pair.each_ref(), &var, kind, call.cx());
    rows.at(call.span).map(Value::fractions)
}

fn resultant(call: &mut Call) -> Eval<Value> {
    let ([f, g], var) = &call.in_main_variable()?;
    division::resultant([f, g], var, call.cx()).at(call.span).map(Value::from)
}

fn discriminant(call: &mut Call) -> Eval<Value> {
    let ([f], var) = &call.in_main_variable()?;
    division::discriminant(f, var, call.cx()).at(call.span).map(Value::from)
}

fn common_multiple([f, g]: &[Fraction; 2], cx: &Context) -> Outcome<Fraction> {
    match gcd::gcd(f.top(), g.top(), cx)? {
        common if common.is_zero() => Ok(common.into()),
        common => {
            let multiple = f.top().known_quotient(&common, cx)?.mul(g.top(), cx)?;
            common_divisor(&[multiple.into(), Poly::ZERO.into()], cx)
        }
    }
}

fn cancel(call: &mut Call) -> Eval<Value> {
    if call.arguments.len() == 1 {
        return call.value(0);
    }
    let (pair, cx) = (gcd_operands(call)?, call.cx());
    let common = common_divisor(&pair, cx).at(call.span)?;
    let [f, g] = pair.map(|f| f.div(&common, cx).at(call.span));
    Ok(Value::fractions([f?, g?]))
}
