//! Gcds, remainder sequences and resultants.

use super::call::Call;
use super::division::{Operands, division_operands};
use super::function::{Family, Function};
use crate::algebra::division::sequence as prs;
use crate::algebra::{gcd, resultant};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::meaning::suggest;
use crate::poly::{Poly, Univariate};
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
            usage: "gcd(f, g)",
            meaning: "In any number of variables: monic over a field, with a positive leading coefficient over Z.",
            example: "> gcd(x^2 - y^2, x^2 + 2x*y + y^2)\nx + y",
        },
        arity: (2, 2),
        run: gcd,
    },
    Function {
        topic: Topic {
            name: "xgcd",
            usage: "xgcd(f, g)",
            meaning: "[d, s, t] with d = s*f + t*g the gcd, in one variable. Outside a field, denominators are cleared, so d is a multiple of it.",
            example: "> xgcd(x^2 + 1, x + 1)\n[1, 1/2, -1/2*x + 1/2]",
        },
        arity: (2, 2),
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
            usage: "lcm(f, g)",
            meaning: "The least common multiple, normalised as gcd is.",
            example: "> lcm(x^2 - 1, x + 1)\nx^2 - 1",
        },
        arity: (2, 2),
        run: lcm,
    },
    Function {
        topic: Topic {
            name: "cancel",
            usage: "cancel(f, g)",
            meaning: "[f, g] divided by their gcd.",
            example: "> cancel(x^2 - 1, x^2 + 2x + 1)\n[x - 1, x + 1]",
        },
        arity: (2, 2),
        run: cancel,
    },
];

/// `content` and `primpart`.
fn content(call: &mut Call) -> Eval<Value> {
    let (f, var, cx) = (call.poly(0)?, call.variable(1)?, call.cx());
    let part = || {
        let content = match &var {
            Some(var) => gcd::content_of(&Univariate::of(&f, var, cx)?, cx)?,
            None => gcd::numeric_content(&f, cx)?,
        };
        if call.name == "content" || f.is_zero() {
            Ok(content)
        } else {
            f.known_quotient(&content, cx)
        }
    };
    part().at(call.span).map(Value::Poly)
}

fn gcd_operands(call: &mut Call) -> Eval<(Poly, Poly)> {
    let (f, g) = (call.poly(0)?, call.poly(1)?);
    if f.is_constant() && g.is_constant() && call.cx().ring.has_fractions() {
        let note = "over Q every number but 0 is a unit; for integers, choose `ring Z`";
        call.teach(Lesson::IntegersAreUnits, note.into());
    }
    Ok((f, g))
}

fn gcd(call: &mut Call) -> Eval<Value> {
    let (f, g) = gcd_operands(call)?;
    gcd::gcd(&f, &g, call.cx()).at(call.span).map(Value::Poly)
}

fn xgcd(call: &mut Call) -> Eval<Value> {
    let (f, g) = gcd_operands(call)?;
    if let [first, second, ..] = &Poly::vars_of([&f, &g])[..] {
        let message = format!(
            "`xgcd` takes polynomials in one variable, but these have {} and {}",
            first.name(),
            second.name()
        );
        return refuse(
            call.span,
            message,
            "in more variables a gcd need not be a combination; see `gcd` and `lift`",
        );
    }
    gcd::extended::extended_gcd(&f, &g, &call.main_variable(2, &[&f, &g])?, call.cx())
        .at(call.span)
        .map(Value::polys)
}

/// The arguments of `prs`, with the kind and its name.
pub fn sequence_operands(call: &mut Call) -> Eval<(Operands, (&'static str, prs::Kind))> {
    let count = call.arguments.len();
    let last = call.expr(count - 1)?;
    let word = last.as_name().filter(|_| count > 2);
    let names = prs::Kind::NAMED.map(|(name, _)| name);
    let kind = prs::Kind::NAMED.into_iter().find(|(name, _)| word == Some(name));
    if kind.is_some() {
        call.arguments = &call.arguments[..count - 1];
    }
    let operands = (call.poly(0)?, call.poly(1)?);
    // A long name that is no variable of either is a mistaken kind, not a main variable.
    let is_stray = |word: &str| {
        word.len() > 3
            && !Poly::vars_of([&operands.0, &operands.1]).iter().any(|var| var.name() == word)
    };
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
    let var = call.main_variable(2, &[&operands.0, &operands.1])?;
    Ok(((operands.0, operands.1, var), kind.unwrap_or(prs::Kind::NAMED[0])))
}

fn prs(call: &mut Call) -> Eval<Value> {
    let ((f, g, var), (_, kind)) = sequence_operands(call)?;
    let rows = gcd::remainder_sequence(&f, &g, &var, kind, call.cx()).at(call.span)?;
    rows.iter()
        .map(|row| row.poly.to_poly(&var, call.cx()))
        .collect::<Result<Vec<_>, _>>()
        .at(call.span)
        .map(Value::polys)
}

fn resultant(call: &mut Call) -> Eval<Value> {
    let (f, g, var) = division_operands(call)?;
    resultant::resultant(&f, &g, &var, call.cx()).at(call.span).map(Value::Poly)
}

fn discriminant(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    resultant::discriminant(&f, &call.main_variable(1, &[&f])?, call.cx())
        .at(call.span)
        .map(Value::Poly)
}

fn lcm(call: &mut Call) -> Eval<Value> {
    let ((f, g), cx) = (gcd_operands(call)?, call.cx());
    let lcm = || match gcd::gcd(&f, &g, cx)? {
        common if common.is_zero() => Ok(common),
        common => gcd::gcd(&f.known_quotient(&common, cx)?.mul(&g, cx)?, &Poly::ZERO, cx),
    };
    lcm().at(call.span).map(Value::Poly)
}

fn cancel(call: &mut Call) -> Eval<Value> {
    let ((f, g), cx) = (gcd_operands(call)?, call.cx());
    let parts = || {
        let common = gcd::gcd(&f, &g, cx)?;
        Ok([f.known_quotient(&common, cx)?, g.known_quotient(&common, cx)?])
    };
    parts().at(call.span).map(Value::polys)
}
