//! Types, hypotheses and `linear_combination`. These claim that a goal follows from the
//! hypotheses, so they refuse whatever would make a true identity prove a false goal.

use super::Verdict;
use super::verify::Products;
use crate::poly::{Poly, Var};
use crate::ring::Int;
use crate::session::bindings::{Binding, Role};
use crate::session::error::{At, Eval, refuse};
use crate::session::eval::{Evaluator, Rules};
use crate::session::settings::LeanType;
use crate::session::statement::Run;
use crate::session::value::Value;
use crate::syntax::{Certificate, Expr, ExprKind, Joint, Span, Word};

impl Run<'_, '_> {
    pub fn declare_types(
        &mut self,
        names: &[Word],
        type_name: &Word,
        modulus: Option<&Expr>,
    ) -> Eval<()> {
        let of_characteristic_zero = |spelling: &str| LeanType {
            spelling: spelling.into(),
            characteristic: Int::ZERO,
            is_integers: spelling == "ℤ",
        };
        let lean_type = match (&*type_name.text, modulus) {
            ("ℤ" | "Int", None) => of_characteristic_zero("ℤ"),
            ("ℚ" | "Rat", None) => of_characteristic_zero("ℚ"),
            ("ℝ" | "Real", None) => of_characteristic_zero("ℝ"),
            ("ℂ" | "Complex", None) => of_characteristic_zero("ℂ"),
            ("ℕ" | "Nat", None) => {
                return refuse(
                    type_name.span,
                    "subtraction in ℕ stops at zero, so ring identities do not carry over",
                    "cast the goal to ℤ first, with `zify`",
                );
            }
            ("ZMod", Some(modulus)) => {
                let n = self.evaluate(|evaluator| evaluator.integer(modulus, "a modulus"))?;
                LeanType {
                    spelling: format!("ZMod {n}"),
                    is_integers: n.is_zero(),
                    characteristic: n,
                }
            }
            _ => {
                return refuse(
                    type_name.span,
                    "this is not a type that polycalc knows",
                    "the types are ℤ, ℚ, ℝ, ℂ and ZMod n; a hypothesis needs `=`, as in `h : a = b`",
                );
            }
        };
        let mut settings = self.session.settings.clone();
        check_characteristic(&lean_type, &settings.ring.characteristic(), type_name.span)?;
        self.check_within_ring(names)?;
        let declared = self.variable_names(names, &settings.ring)?;
        settings.typed.retain(|(name, _)| !declared.contains(name));
        settings.typed.extend(declared.into_iter().map(|name| (name, lean_type.clone())));
        self.adopt(settings, type_name.span)
    }
}

fn check_characteristic(lean_type: &LeanType, ring_characteristic: &Int, span: Span) -> Eval<()> {
    let LeanType { spelling, characteristic, .. } = lean_type;
    if characteristic == ring_characteristic {
        return Ok(());
    }
    let ring = if characteristic.is_zero() { "Q".into() } else { format!("Z/{characteristic}") };
    refuse(
        span,
        format!(
            "{spelling} has characteristic {characteristic}, but the ring has characteristic {ring_characteristic}"
        ),
        format!("choose `ring {ring}` first"),
    )
}

impl Evaluator<'_> {
    /// `left - right`, under the rules for hypotheses and goals, and whether it was written
    /// with a division.
    pub fn equation(&mut self, [left, right]: &[Expr; 2]) -> Eval<(Poly, bool)> {
        let span = left.span.to(right.span);
        self.rules = Rules::Claim;
        // A type can stand inside an expression only as in `(2 : ℝ)`.
        let after_colons = || span.of(&self.source.text).split(':').skip(1).map(str::trim_start);
        let ascribes_integers = after_colons().any(|rest| rest.starts_with('ℤ'));
        if after_colons().any(|rest| rest.starts_with(['ℤ', 'ℚ', 'ℝ', 'ℂ']))
            && self.cx.ring.modulus().is_some()
        {
            return refuse(
                span,
                "this names a type of characteristic 0, which the ring does not have",
                "choose `ring Q` first",
            );
        }
        let difference = self.poly(left)?.sub(&self.poly(right)?, &self.cx).at(span)?;
        let division = left.find(&divides).or_else(|| right.find(&divides));
        let vars = difference.vars();
        let names_integer =
            |name: &str| self.session.settings.type_of(name).is_some_and(|t| t.is_integers);
        if (division.is_some() || !difference.denominator().is_one())
            && (ascribes_integers
                || self.is_over_integers(&vars)
                || left.mentions(&names_integer)
                || right.mentions(&names_integer))
        {
            return rounds(division.map_or(span, |expr| expr.span), "this");
        }
        Ok((difference, division.is_some()))
    }

    /// Whether Lean would read an equation in these variables in ℤ.
    pub fn is_over_integers(&self, vars: &[Var]) -> bool {
        let settings = &self.session.settings;
        let types: Vec<_> = vars.iter().filter_map(|var| settings.type_of(var.name())).collect();
        if types.is_empty() {
            settings.typed.iter().any(|(_, t)| t.is_integers)
        } else {
            types.iter().any(|t| t.is_integers)
        }
    }

    pub fn hypothesis(&mut self, sides: &[Expr; 2]) -> Eval<Binding> {
        let (difference, divides) = self.equation(sides)?;
        let divides = divides || !difference.denominator().is_one();
        Ok(Binding::new(Value::Poly(difference), &self.cx.ring, Role::Hypothesis { divides }))
    }

    /// Checks the types of a claim that uses the hypotheses for which `is_used` holds.
    pub fn check_claim(&self, is_used: &dyn Fn(&str) -> bool, span: Span) -> Eval<()> {
        for (_, lean_type) in &self.session.settings.typed {
            check_characteristic(lean_type, &self.cx.ring.characteristic(), span)?;
        }
        for (name, binding) in self
            .session
            .bindings
            .in_order()
            .into_iter()
            .filter(|(name, binding)| binding.role != Role::Value && is_used(name))
        {
            if binding.ring.characteristic() != self.cx.ring.characteristic() {
                return refuse(
                    span,
                    format!(
                        "the hypothesis `{name}` was made in {}, which has another characteristic",
                        binding.ring
                    ),
                    format!("state it again in this ring, or `clear {name}`"),
                );
            }
            if binding.role.divides() && self.is_over_integers(&binding.vars) {
                return rounds(span, &format!("the hypothesis `{name}`"));
            }
        }
        Ok(())
    }

    pub fn verify_certificate(
        &mut self,
        sides: &[Expr; 2],
        Certificate { exponent, combination }: &Certificate,
    ) -> Eval<Verdict> {
        let goal_span = sides[0].span.to(sides[1].span);
        let (goal, _) = self.equation(sides)?;
        self.check_claim(&|name| combination.mentions(&|other| other == name), goal_span)?;
        self.check_linear(combination)?;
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
        let cx = self.cx.clone();
        let mut products = Products::new(&cx);
        products.push(self.halves(&Value::Poly(goal), &power, goal_span)?, goal_span, &cx)?;
        self.subtract_and_judge(products, combination, goal_span.to(combination.span))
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

/// Whether an expression, at its top level, is written with `/`, a decimal or a negative power.
fn divides(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Product(factors) => factors.iter().any(|(joint, _)| *joint == Joint::Over),
        ExprKind::Number { decimals, .. } => *decimals > 0,
        ExprKind::Power(pair) => matches!(pair[1].bare().kind, ExprKind::Negate(_)),
        ExprKind::Plain(run) => !run.denominators.is_empty(),
        _ => false,
    }
}

fn rounds<T>(span: Span, what: &str) -> Eval<T> {
    refuse(
        span,
        format!("{what} has a division, and over ℤ division rounds"),
        "multiply both sides by the divisor, or declare the variables in ℚ",
    )
}
