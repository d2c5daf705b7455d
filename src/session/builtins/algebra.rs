//! The functions that run the algorithms of `crate::algebra`.

use super::Call;
use crate::algebra::division::{Kind, Problem};
use crate::algebra::division::{Stuck, sequence as prs};
use crate::algebra::ideal::{self, Lifted};
use crate::algebra::{gcd, resultant};
use crate::poly::{Poly, Univariate, Var};
use crate::session::error::{At, Eval, refuse};
use crate::session::suggest;
use crate::session::value::Value;

/// Two polynomials and their main variable.
type Operands = (Poly, Poly, Var);

/// The kind of division that a function does, if it does one.
pub fn division_kind(name: &str) -> Option<Kind> {
    match name {
        "pdiv" | "pquo" | "prem" => Some(Kind::Pseudo),
        "spdiv" | "sprem" => Some(Kind::Sparse),
        "div" | "quo" | "rem" => Some(Kind::Ordinary),
        _ => None,
    }
}

/// The arguments of `(f, g [, x])`.
pub fn division_operands(call: &mut Call) -> Eval<Operands> {
    let (f, g) = (call.poly(0)?, call.poly(1)?);
    let var = call.main_variable(2, &[&f, &g])?;
    Ok((f, g, var))
}

pub fn divide(call: &mut Call) -> Eval<Value> {
    let (f, g, var) = &division_operands(call)?;
    let kind = division_kind(call.name).expect("the table sends only divisions here");
    let (problem, span) = (Problem { f, g, var, kind, cx: call.cx() }, call.span);
    let stuck = |Stuck { coefficient, exponent }: Stuck| {
        let lead = call.evaluator.brief(&Univariate::of(g, var, call.cx()).at(span)?.leading());
        let message = format!(
            "division sticks at degree {exponent} in {}: {lead} does not divide {} over {}",
            var.name(),
            call.evaluator.brief(&coefficient),
            call.cx().ring
        );
        refuse(
            span,
            message,
            "`pdiv` multiplies first, and never sticks; `steps` before this call shows the working",
        )
    };
    if call.name.ends_with("rem") {
        return problem.remainder().at(span)?.map(Value::Poly).or_else(stuck);
    }
    problem.divide().at(span)?.map_or_else(stuck, |division| {
        let (quotient, remainder) =
            (Value::Poly(division.quotient), Value::Poly(division.remainder));
        Ok(match kind {
            _ if call.name.ends_with("quo") => quotient,
            Kind::Sparse => {
                Value::list(vec![quotient, remainder, Value::Count(division.power.into())])
            }
            _ => Value::list(vec![quotient, remainder]),
        })
    })
}

/// `content` and `primpart`.
pub fn content(call: &mut Call) -> Eval<Value> {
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

pub fn gcd(call: &mut Call) -> Eval<Value> {
    gcd::gcd(&call.poly(0)?, &call.poly(1)?, call.cx()).at(call.span).map(Value::Poly)
}

pub fn xgcd(call: &mut Call) -> Eval<Value> {
    let (f, g) = (call.poly(0)?, call.poly(1)?);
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
    gcd::extended_gcd(&f, &g, &call.main_variable(2, &[&f, &g])?, call.cx())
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

pub fn prs(call: &mut Call) -> Eval<Value> {
    let ((f, g, var), (_, kind)) = sequence_operands(call)?;
    let rows = gcd::remainder_sequence(&f, &g, &var, kind, call.cx()).at(call.span)?;
    rows.iter()
        .map(|row| row.poly.to_poly(&var, call.cx()))
        .collect::<Result<Vec<_>, _>>()
        .at(call.span)
        .map(Value::polys)
}

pub fn resultant(call: &mut Call) -> Eval<Value> {
    let (f, g, var) = division_operands(call)?;
    resultant::resultant(&f, &g, &var, call.cx()).at(call.span).map(Value::Poly)
}

pub fn discriminant(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    resultant::discriminant(&f, &call.main_variable(1, &[&f])?, call.cx())
        .at(call.span)
        .map(Value::Poly)
}

pub fn reduce(call: &mut Call) -> Eval<Value> {
    let (quotients, remainder) =
        ideal::reduce(&call.poly(0)?, &call.polys(1)?, call.cx()).at(call.span)?;
    Ok(Value::list(vec![Value::polys(quotients), Value::Poly(remainder)]))
}

pub fn groebner(call: &mut Call) -> Eval<Value> {
    ideal::groebner(&call.polys(0)?, call.cx()).at(call.span).map(Value::polys)
}

pub fn lift(call: &mut Call) -> Eval<Value> {
    match ideal::lift(&call.poly(0)?, &call.polys(1)?, call.cx()).at(call.span)? {
        Lifted::Cofactors(cofactors) => Ok(Value::polys(cofactors)),
        Lifted::NormalForm(rest) => {
            let message = format!(
                "this is not in the ideal: its normal form is {}",
                call.evaluator.brief(&rest)
            );
            refuse(
                call.arguments[0].span(),
                message,
                "`reduce(f, groebner(G))` gives the normal form; `prove` also tries powers",
            )
        }
    }
}
