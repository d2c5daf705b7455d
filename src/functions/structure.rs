//! The structure of a polynomial.

use super::call::{Call, true_vars_of, vars_of};
use super::function::{Family, Function};
use crate::algebra::factor::factor;
use crate::algebra::fraction::factors::factors;
use crate::algebra::structure;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::ring::primes;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Structure", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "isirreducible",
            usage: "isirreducible(f)",
            meaning: "Whether f is irreducible in the ring: no unit, and no product of two that are not units.",
            example: "> isirreducible(x^4 + 1)\ntrue",
        },
        arity: (1, 1),
        run: isirreducible,
    },
    Function {
        topic: Topic {
            name: "decompose",
            usage: "decompose(f)",
            meaning: "[g, h, ...] with f = g(h(...)), where none decomposes further. All but the first are monic, with no constant term.",
            example: "> decompose(x^4 + 2x^2 + 3)\n[x^2 + 2*x + 3, x^2]",
        },
        arity: (1, 1),
        run: decompose,
    },
    Function {
        topic: Topic {
            name: "symmetrize",
            usage: "symmetrize(f [, VARS])",
            meaning: "A symmetric f in the elementary symmetric polynomials e_1, e_2, ...",
            example: "> symmetrize(x^2 + y^2)\ne_1^2 - 2*e_2",
        },
        arity: (1, 2),
        run: symmetrize,
    },
    Function {
        topic: Topic {
            name: "homogenize",
            usage: "homogenize(f, h)",
            meaning: "f with powers of h that give all its terms one degree.",
            example: "> homogenize(x^2 + y + 1, z)\nx^2 + y*z + z^2",
        },
        arity: (2, 2),
        run: homogenize,
    },
];

fn isirreducible(call: &mut Call) -> Eval<Value> {
    let (f, cx) = (call.over_parameters(0)?, call.cx());
    cx.ring.require_integers_or_field().at(call.span)?;
    if f.top().is_coefficient() {
        return Ok(Value::Truth(
            !cx.ring.is_field() && primes::is_prime(&f.top().constant_numerator().abs()),
        ));
    }
    let mut found = factors(&f, factor, cx).at(call.span)?;
    found.powers.retain(|(p, _)| !p.is_coefficient());
    Ok(Value::Truth(found.unit.is_constant_unit(cx) && matches!(found.powers[..], [(_, 1)])))
}

fn decompose(call: &mut Call) -> Eval<Value> {
    let f = call.over_parameters(0)?;
    let (var, ring) = (call.only_variable(f.top())?, &call.cx().ring);
    let field = &call.cx().in_ring(ring.with_fractions());
    let parts =
        ring.require_domain().and_then(|()| structure::decomposed(&f, &var, field)).at(call.span)?;
    if !ring.has_fractions() && parts.iter().any(|part| !part.top().denominator().is_one()) {
        let message = format!("the monic parts of this have fractions, which {ring} lacks");
        return refuse(call.span, message, format!("choose `ring {}`", field.ring));
    }
    Ok(Value::fractions(parts))
}

fn symmetrize(call: &mut Call) -> Eval<Value> {
    let f = [call.over_parameters(0)?];
    let vars = if call.arguments.len() == 2 { call.variables(1, &f)? } else { true_vars_of(&f) };
    if let Some(var) = vars.iter().find(|var| f[0].bottom().degree_in(var) > 0) {
        let message = format!("`{}` is in the denominator", var.name());
        return refuse(call.span, message, "take `numer(f)` and `denom(f)` in turn");
    }
    let names = (1..=vars.len())
        .map(|k| call.named_variable(&format!("e_{k}")))
        .collect::<Eval<Vec<_>>>()?;
    if let Some(name) = names.iter().find(|name| vars_of(&f).contains(name) || vars.contains(name))
    {
        let message = format!("the input already has the variable `{}`", name.name());
        return refuse(call.span, message, "rename it with `subs`");
    }
    match structure::symmetrised(f[0].top(), &vars, &names, call.cx()).at(call.span)? {
        Some(top) => f[0].with_top(&top, call.cx()).at(call.span).map(Value::from),
        None => refuse(
            call.span,
            format!(
                "this is not symmetric in {}",
                vars.iter().map(|var| var.name()).collect::<Vec<_>>().join(", ")
            ),
            "list the variables that it is symmetric in, as in `symmetrize(f, [x, y])`",
        ),
    }
}

fn homogenize(call: &mut Call) -> Eval<Value> {
    let f = call.over_parameters(0)?;
    let (var, cx) = (call.unused_variable(1, "h", std::slice::from_ref(&f))?, call.cx());
    structure::homogenised(f.top(), &var, cx)
        .and_then(|top| f.with_top(&top, cx))
        .at(call.span)
        .map(Value::from)
}
