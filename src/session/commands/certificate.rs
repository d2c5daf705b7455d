//! `verify ... by linear_combination`: refuses whatever would make a true identity prove a
//! false goal, or a line that Lean rejects.

use super::Verdict;
use super::claim::{Equation, divides, rounds};
use super::verify::Products;
use crate::poly::Poly;
use crate::ring::{Int, Ring};
use crate::session::bindings::Binding;
use crate::session::error::{At, Eval, refuse};
use crate::session::eval::Evaluator;
use crate::session::value::Value;
use crate::syntax::{Certificate, Expr, ExprKind, Joint, Span};

/// What `linear_combination` needs if the identity holds only modulo n, which `ring1` ignores.
pub const REDUCING: &str = "(norm := (ring_nf; reduce_mod_char))";

impl Evaluator<'_> {
    pub fn verify_certificate(
        &mut self,
        sides: &[Expr; 2],
        Certificate { exponent, reduces, combination }: &Certificate,
    ) -> Eval<Verdict> {
        let goal_span = sides[0].span.to(sides[1].span);
        let goal = self.goal(sides)?;
        self.check_combination(combination, &goal, goal_span)?;
        if let Some(difference) = goal.unequal_counts {
            return Ok(self.unequal(difference));
        }
        let mut power = Int::ONE;
        if let Some(exponent) = exponent {
            power = self.integer(exponent, "`exp`")?;
            if power < Int::ONE {
                return refuse(
                    exponent.span,
                    "`exp` must be 1 or more: the power 0 of anything is 1",
                    "leave it out, or use a higher power",
                );
            }
            if !power.is_one() {
                // Elsewhere a power can be zero though the goal is not.
                self.cx.ring.require_domain().at(exponent.span)?;
            }
        }
        let verdict = self.judge_power(&goal.difference, &power, combination, goal_span)?;
        if verdict.witness.is_none()
            && self.is_in_zmod()
            && !reduces
            && !self.holds_unreduced(&goal, &power, combination, goal_span)
        {
            self.notes.push(format!(
                "this holds only modulo n, so in Lean it needs `linear_combination {REDUCING}`, and no division"
            ));
        }
        Ok(verdict)
    }

    fn judge_power(
        &mut self,
        goal: &Poly,
        power: &Int,
        combination: &Expr,
        span: Span,
    ) -> Eval<Verdict> {
        let cx = self.cx.clone();
        let mut products = Products::new(&cx);
        products.push(self.halves(&Value::Poly(goal.clone()), power, span)?, span, &cx)?;
        self.subtract_and_judge(products, combination, span.to(combination.span))
    }

    /// Whether a certificate in `ZMod n` is also one over Z, with every integer as written.
    fn holds_unreduced(
        &self,
        goal: &Equation,
        power: &Int,
        combination: &Expr,
        span: Span,
    ) -> bool {
        let (mut session, z) = (self.session.clone(), self.cx.in_ring(Ring::Integers));
        for (name, binding) in self.session.bindings.hypotheses() {
            if let Ok(Some(whole)) = binding.unreduced(&self.session.settings, &z) {
                session.bindings.bind(name, Binding::new(Value::Poly(whole), &z.ring));
            }
        }
        let mut whole = Evaluator::new(&session, self.source, self.origin, z);
        let verdict = |goal| whole.judge_power(goal, power, combination, span).ok();
        goal.written.unreduced.as_ref().and_then(verdict).is_some_and(|v| v.witness.is_none())
    }

    fn check_combination(&self, combination: &Expr, goal: &Equation, span: Span) -> Eval<()> {
        let (bindings, mut lean_type) = (&self.session.bindings, goal.lean_type.clone());
        let hypotheses = bindings.hypotheses().into_iter();
        for (name, binding) in hypotheses.filter(|(name, _)| combination.mentions(&|n| n == *name))
        {
            self.check_use(name, binding, span)?;
            let Some(own) = self.type_of_hypothesis(binding) else { continue };
            if *lean_type.get_or_insert(own.clone()) != own {
                return refuse(
                    combination.span,
                    format!("the hypothesis `{name}` is an equation in {own}, and the goal is not"),
                    "cast it first, and state it with a type, as in `h : (a : ℝ) = b`",
                );
            }
        }
        self.check_calls(combination)?;
        self.check_linear(combination)?;
        let has_fractions = |name: &str| {
            let is_fraction = |poly: &Poly| !poly.denominator().is_one();
            bindings.get(name).is_some_and(|binding| binding.value.polynomials().any(is_fraction))
        };
        if self.may_round(lean_type.as_slice())
            && (combination.find(&divides).is_some() || combination.mentions(&has_fractions))
        {
            return rounds(combination.span, "this certificate");
        }
        Ok(())
    }

    /// Refuses a combination that need not be zero when the hypotheses hold.
    fn check_linear(&self, expr: &Expr) -> Eval<()> {
        let bindings = &self.session.bindings;
        let has_hypothesis = |part: &Expr| part.mentions(&|name| bindings.is_hypothesis(name));
        let (problem, span) = match &expr.kind {
            ExprKind::Name { text, .. } if bindings.is_hypothesis(text) => return Ok(()),
            ExprKind::Number { digits, .. } if digits.is_zero() => return Ok(()),
            ExprKind::Group(inner) | ExprKind::Negate(inner) => return self.check_linear(inner),
            ExprKind::Sum(summands) => {
                return summands.iter().try_for_each(|summand| self.check_linear(summand));
            }
            ExprKind::Plain(_) => return self.check_linear(&self.reparsed(expr)?),
            _ if !has_hypothesis(expr) => {
                ("this summand has no hypothesis as a factor, so it need not be zero", expr.span)
            }
            ExprKind::Product(factors) => match factors
                .iter()
                .filter(|(_, factor)| has_hypothesis(factor))
                .collect::<Vec<_>>()[..]
            {
                [(Joint::Times, only)] => return self.check_linear(only),
                [(Joint::Over, only)] => {
                    ("a proof may divide only by a constant, never by a hypothesis", only.span)
                }
                _ => ("this summand has more than one hypothesis as a factor", expr.span),
            },
            _ => (
                "a hypothesis must be a plain factor, not inside a power, a list or a call",
                expr.span,
            ),
        };
        refuse(
            span,
            problem,
            "give each summand exactly one hypothesis as a factor, as in `(a - b) * h₁ + 5 * h₂`",
        )
    }
}
