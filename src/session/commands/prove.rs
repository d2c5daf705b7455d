//! `prove`: finds a certificate for a goal, and writes it for Lean.

use super::Verdict;
use crate::algebra::ideal::{self, MAX_EXPONENT, Power};
use crate::display::{Markup, Notation, Printer, Style};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, Ring};
use crate::session::Content;
use crate::session::bindings::Role;
use crate::session::error::{At, Eval};
use crate::session::eval::Evaluator;
use crate::session::value::Value;
use crate::syntax::{Expr, Follower};

impl Evaluator<'_> {
    pub fn prove(&mut self, sides: &[Expr; 2]) -> Eval<Verdict> {
        let span = sides[0].span.to(sides[1].span);
        let (goal, _) = self.equation(sides)?;
        self.check_claim(&|_| true, span)?;
        let bound = self.session.bindings.in_order().into_iter();
        let names: Vec<&str> = bound
            .filter(|(_, binding)| binding.role != Role::Value)
            .map(|(name, _)| name)
            .collect();
        let mut hypotheses = Vec::new();
        for name in &names {
            let value = self.name(name, Follower::Nothing, span)?;
            hypotheses.push(self.as_poly(&value, span)?);
        }
        let whole_only = self.cx.ring == Ring::Integers
            || self.is_over_integers(&Poly::vars_of(hypotheses.iter().chain([&goal])));
        let cx = &self.cx.in_ring(if self.cx.ring == Ring::Integers {
            Ring::Rationals
        } else {
            self.cx.ring.clone()
        });
        let (witness, reason) = match ideal::lift_power(&goal, &hypotheses, cx).at(span)? {
            Power::Lifted { exponent, cofactors } => {
                let proof = Proof { names, cofactors, exponent, cx };
                let outputs = self.write_proof(proof, whole_only, sides).at(span)?;
                return Ok(Verdict { witness: None, outputs });
            }
            Power::Never { normal_form } => {
                let place =
                    if cx.ring == Ring::Rationals { "ℂ" } else { "the algebraic closure" };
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
            .push(Style::Math, self.brief(&witness));
        if self.session.settings.typed.iter().any(|(_, lean_type)| lean_type.spelling != "ℂ") {
            explanation.line(Style::Faint, "  in the declared type it may still hold, for reasons that no linear_combination can give");
        }
        Ok(Verdict {
            witness: Some(Value::Poly(witness)),
            outputs: vec![Content::Failed { term, explanation }],
        })
    }

    /// With `whole_only`, clears the cofactors' fractions by proving a multiple of the goal.
    fn write_proof(
        &self,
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
                side.span.of(&self.source.text).split_whitespace().collect::<Vec<_>>().join(" ")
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
}

struct Proof<'a> {
    names: Vec<&'a str>,
    cofactors: Vec<Poly>,
    exponent: u64,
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
        Ok(format!("linear_combination {power}{}", if sum.is_empty() { "0" } else { &sum }))
    }
}
