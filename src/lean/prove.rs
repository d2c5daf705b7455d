//! `prove`: finds a certificate for a goal, and writes it for Lean.

use super::claim::{check_use, goal, is_in_zmod, may_round, type_of_hypothesis};
use super::tactic::{REDUCING, linear_combination, nearest_zero, need_of_fact};
use crate::algebra::ideal::{Certificate, Claim, Cofactors, Consequence, MAX_EXPONENT};
use crate::algebra::verify::confirms;
use crate::display::output::Content;
use crate::display::{Markup, Printer, Style};
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::identity::Verdict;
use crate::identity::unequal;
use crate::poly::Poly;
use crate::ring::{Int, Ring};
use crate::run::{Evaluator, lookup};
use crate::state::bindings::Binding;
use crate::state::domain::Domain;
use crate::syntax::{Expr, Follower};
use crate::value::Value;

pub fn prove(ev: &mut Evaluator, sides: &[Expr; 2]) -> Eval<Verdict> {
    let span = sides[0].span.to(sides[1].span);
    let goal = goal(ev, sides)?;
    if let Some(difference) = goal.unequal_counts {
        return Ok(unequal(ev, difference));
    }
    if let Some(name) = ev.cx.ring.extension().map(|extension| &extension.name) {
        let message = format!("Lean would not know `{name}`, the generator of {}", ev.cx.ring);
        let mend = format!(
            "over {}, state its relation as a hypothesis; or use `lift`",
            ev.cx.ring.base()
        );
        return refuse(span, message, mend);
    }
    let bindings = ev.state.bindings.clone();
    let all = bindings.hypotheses();
    let types = all.iter().map(|(_, binding)| type_of_hypothesis(ev, binding));
    let lean_type = goal.lean_type.clone().or_else(|| types.max().flatten());
    let (used, passed_over): (Vec<_>, Vec<_>) = all.into_iter().partition(|(_, binding)| {
        type_of_hypothesis(ev, binding).is_none_or(|own| Some(own) == lean_type)
    });
    let mut hypotheses = Vec::new();
    for (name, binding) in &used {
        if ev.names().is_local(name) {
            return refuse(
                span,
                format!("`{name}` is a hypothesis, and also a local name here"),
                "rename one of them",
            );
        }
        check_use(ev, name, binding, span)?;
        let value = lookup::named(ev, name, Follower::Nothing, span)?;
        hypotheses.push(ev.as_poly(&value, span)?);
    }
    let whole_only = ev.cx.ring == Ring::Integers || may_round(ev, lean_type.as_slice());
    let (unreduced, goal) = (goal.written.unreduced, goal.difference);
    let cx = &ev.cx.in_ring(if ev.cx.ring == Ring::Integers {
        Ring::Rationals
    } else {
        ev.cx.ring.clone()
    });
    cx.ring.require_field().at(span)?;
    let cofactors = if whole_only { Cofactors::WholeForMultiple } else { Cofactors::Any };
    let claim = Claim {
        goal: &goal,
        hypotheses: &hypotheses,
        nonzero: &[],
        allows_powers: true,
        cofactors,
    };
    let (witness, reason) = match claim.settle(cx).at(span)? {
        Consequence::Follows(mut found) => {
            let reduces =
                is_in_zmod(ev) && fit_to_integers(ev, &mut found, unreduced, &used).at(span)?;
            if found.exponent > 1 && is_in_zmod(ev) {
                ev.console.notes.push(need_of_fact(&cx.ring.characteristic()));
            }
            let summands = used.iter().map(|(name, _)| *name).zip(&found.cofactors);
            let tactic =
                linear_combination(summands, found.exponent, reduces.then_some(REDUCING), cx)
                    .at(span)?;
            let lines = multiple_proved(ev, &found.multiple, sides)
                .into_iter()
                .chain([Markup::of(Style::Math, tactic)]);
            return Ok(Verdict { witness: None, outputs: lines.map(Content::Text).collect() });
        }
        Consequence::Never(normal_form) => {
            let place = if cx.ring == Ring::Rationals { "ℂ" } else { "the algebraic closure" };
            (
                normal_form,
                format!(
                    "the goal does not follow from the hypotheses: they have a solution over {place} where it is false"
                ),
            )
        }
        Consequence::GaveUp | Consequence::NeedsFractions => (
            goal,
            format!(
                "gave up at exponent {MAX_EXPONENT}: the goal follows, but only a higher power of it has a certificate"
            ),
        ),
    };
    let (term, mut explanation) =
        (Printer::whole(&witness, cx).at(span)?, Markup::of(Style::Plain, reason));
    explanation
        .line(Style::Faint, "  left - right reduces to ")
        .push(Style::Math, ev.brief(&witness));
    if !passed_over.is_empty() {
        let names: Vec<_> = passed_over.iter().map(|(name, _)| *name).collect();
        explanation.line(
            Style::Faint,
            format!("  passed over, being of another type: {}", names.join(", ")),
        );
    }
    if lean_type.is_some_and(|lean_type| lean_type != Domain::Complexes) {
        explanation.line(Style::Faint, "  in the declared type it may still hold, for reasons that no linear_combination can give");
    }
    Ok(Verdict {
        witness: Some(Value::Poly(witness)),
        outputs: vec![Content::Failed { term, explanation }],
    })
}

/// Lean's `ring1` does not reduce modulo n. So this looks for integers behind the cofactors
/// that make the identity hold over Z, and returns whether a tactic that does reduce is needed.
fn fit_to_integers(
    ev: &mut Evaluator,
    proof: &mut Certificate,
    goal: Option<Poly>,
    hypotheses: &[(&str, &Binding)],
) -> Outcome<bool> {
    let (z, n) = (&ev.cx.in_ring(Ring::Integers), ev.cx.ring.characteristic());
    let balanced = proof.cofactors.iter().map(|cofactor| nearest_zero(cofactor, &n, z));
    let balanced = balanced.collect::<Outcome<Vec<_>>>()?;
    let (mut written, mut divides) = (Vec::new(), goal.is_none());
    for ((_, binding), cofactor) in hypotheses.iter().zip(&balanced) {
        let is_used = !cofactor.is_zero();
        divides |= is_used && binding.hypothesis.as_ref().is_some_and(|h| h.divides);
        written.push(binding.unreduced(&ev.state.settings, z)?.unwrap_or(Poly::ZERO));
    }
    let holds = |cofactors: &[Poly]| {
        let power = vec![goal.clone().unwrap_or(Poly::ZERO); proof.exponent as usize];
        Ok(!divides && confirms(power, &cofactors.iter().zip(&written).collect::<Vec<_>>(), z)?)
    };
    let balanced_hold = holds(&balanced)?;
    let reduces = !balanced_hold && !holds(&proof.cofactors)?;
    if balanced_hold || reduces {
        proof.cofactors = balanced;
    }
    if divides {
        ev.console
            .notes
            .push("Lean's `ring` does not divide in ZMod n: clear the denominators first".into());
    }
    Ok(reduces)
}

/// The line that says so, if it is a multiple of the goal that is proved.
fn multiple_proved(ev: &Evaluator, multiple: &Int, sides: &[Expr; 2]) -> Option<Markup> {
    let [left, right] = sides.each_ref().map(|side| {
        side.span.of(&ev.script.source.text).split_whitespace().collect::<Vec<_>>().join(" ")
    });
    let mut line = Markup::of(
        Style::Plain,
        format!(
            "over ℤ the cofactors found have fractions, so this proves {multiple} times the goal: "
        ),
    );
    line.push(Style::Math, format!("{multiple} * ({left}) = {multiple} * ({right})"));
    (!multiple.is_one()).then_some(line)
}
