//! `prove`: finds a certificate for a goal, and writes it for Lean.

use super::certificate::REDUCING;
use super::claim::{check_use, goal, is_in_zmod, may_round, type_of_hypothesis};
use crate::algebra::ideal::{self, MAX_EXPONENT, Power};
use crate::algebra::verify::confirms;
use crate::display::{Markup, Notation, Printer, Style};
use crate::eval::Evaluator;
use crate::eval::bindings::Binding;
use crate::eval::domain::Domain;
use crate::eval::error::{At, Eval, refuse};
use crate::eval::output::Content;
use crate::eval::value::Value;
use crate::fault::Outcome;
use crate::identity::Verdict;
use crate::identity::unequal;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Int, Ring};
use crate::syntax::{Expr, Follower};

pub fn prove(ev: &mut Evaluator, sides: &[Expr; 2]) -> Eval<Verdict> {
    let span = sides[0].span.to(sides[1].span);
    let goal = goal(ev, sides)?;
    if let Some(difference) = goal.unequal_counts {
        return Ok(unequal(ev, difference));
    }
    if let Some(name) = ev.cx.ring.generator_name() {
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
        if ev.is_local_name(name) {
            return refuse(
                span,
                format!("`{name}` is a hypothesis, and also a local name here"),
                "rename one of them",
            );
        }
        check_use(ev, name, binding, span)?;
        let value = ev.name(name, Follower::Nothing, span)?;
        hypotheses.push(ev.as_poly(&value, span)?);
    }
    let whole_only = ev.cx.ring == Ring::Integers || may_round(ev, lean_type.as_slice());
    let (unreduced, goal) = (goal.written.unreduced, goal.difference);
    let cx = &ev.cx.in_ring(if ev.cx.ring == Ring::Integers {
        Ring::Rationals
    } else {
        ev.cx.ring.clone()
    });
    let (witness, reason) = match ideal::lift_power(&goal, &hypotheses, cx).at(span)? {
        Power::Lifted { exponent, cofactors } => {
            let names = used.iter().map(|(name, _)| *name).collect();
            let mut proof = Proof { names, cofactors, exponent, reduces: false, cx };
            if is_in_zmod(ev) {
                fit_to_integers(ev, &mut proof, unreduced, &used).at(span)?;
            }
            let outputs = write_proof(ev, proof, whole_only, sides).at(span)?;
            return Ok(Verdict { witness: None, outputs });
        }
        Power::Never { normal_form } => {
            let place = if cx.ring == Ring::Rationals { "ℂ" } else { "the algebraic closure" };
            (
                normal_form,
                format!(
                    "the goal does not follow from the hypotheses: they have a solution over {place} where it is false"
                ),
            )
        }
        Power::GaveUp => (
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
/// that make the identity hold over Z, and failing that asks for a tactic that does reduce.
fn fit_to_integers(
    ev: &mut Evaluator,
    proof: &mut Proof,
    goal: Option<Poly>,
    hypotheses: &[(&str, &Binding)],
) -> Outcome<()> {
    let (z, n) = (&ev.cx.in_ring(Ring::Integers), ev.cx.ring.characteristic());
    let nearest_zero = |residue: &Coeff| {
        let below = residue.integer() - &n;
        if below.abs() < *residue.integer() { below.into() } else { residue.clone() }
    };
    let balanced = proof.cofactors.iter().map(|cofactor| cofactor.map_numerator(&nearest_zero, z));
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
    if balanced_hold || !holds(&proof.cofactors)? {
        (proof.cofactors, proof.reduces) = (balanced, !balanced_hold);
    }
    if divides {
        ev.notes
            .push("Lean's `ring` does not divide in ZMod n: clear the denominators first".into());
    }
    Ok(())
}

/// With `whole_only`, clears the cofactors' fractions by proving a multiple of the goal.
fn write_proof(
    ev: &Evaluator,
    mut proof: Proof,
    whole_only: bool,
    sides: &[Expr; 2],
) -> Outcome<Vec<Content>> {
    let (cx, mut lines) = (proof.cx, Vec::new());
    let multiple =
        proof.cofactors.iter().fold(Int::ONE, |lcm, cofactor| lcm.lcm(cofactor.denominator()));
    if whole_only && !multiple.is_one() {
        // (k*a - k*b)^n is k^n times the power of the goal.
        let scale = Poly::integer(multiple.pow(proof.exponent), cx);
        proof.cofactors = proof
            .cofactors
            .iter()
            .map(|cofactor| cofactor.mul(&scale, cx))
            .collect::<Outcome<_>>()?;
        let [left, right] = sides.each_ref().map(|side| {
            side.span.of(&ev.source.text).split_whitespace().collect::<Vec<_>>().join(" ")
        });
        let mut line = Markup::of(
            Style::Plain,
            format!(
                "over ℤ the cofactors found have fractions, so this proves {multiple} times the goal: "
            ),
        );
        line.push(Style::Math, format!("{multiple} * ({left}) = {multiple} * ({right})"));
        lines.push(line);
    }
    lines.push(Markup::of(Style::Math, proof.tactic()?));
    Ok(lines.into_iter().map(Content::Text).collect())
}

struct Proof<'a> {
    names: Vec<&'a str>,
    cofactors: Vec<Poly>,
    exponent: u64,
    /// Whether the identity holds only modulo n.
    reduces: bool,
    cx: &'a Context,
}

impl Proof<'_> {
    fn tactic(&self) -> Outcome<String> {
        let mut sum = String::new();
        for (name, cofactor) in
            self.names.iter().zip(&self.cofactors).filter(|(_, cofactor)| !cofactor.is_zero())
        {
            let mut printer = Printer::new(Notation::Lean, usize::MAX, self.cx);
            printer.summand(sum.is_empty(), cofactor, (name, 1))?;
            sum.push_str(&printer.finish().0);
        }
        let power =
            if self.exponent > 1 { format!("(exp := {}) ", self.exponent) } else { String::new() };
        let norm = if self.reduces { format!("{REDUCING} ") } else { String::new() };
        Ok(format!("linear_combination {norm}{power}{}", if sum.is_empty() { "0" } else { &sum }))
    }
}
