//! Hypotheses and goals. A proof claims that the goal follows in Lean, so these refuse whatever
//! Lean would read differently.

use super::declare::check_characteristic;
use crate::poly::{Poly, Var};
use crate::ring::{Int, Ring};
use crate::session::bindings::{Binding, Hypothesis};
use crate::session::builtins::is_function;
use crate::session::error::{At, Eval, Stop, refuse};
use crate::session::eval::{Evaluator, Rules};
use crate::session::lean_type::LeanType;
use crate::session::value::Value;
use crate::syntax::{Dialect, Expr, ExprKind, Joint, Span};

/// These give the same whether the variables are given values before or after.
const TRANSPARENT_FUNCTIONS: [&str; 6] = ["sum", "prod", "dot", "expand", "read", "sqrt"];

pub struct Equation {
    /// `left - right`.
    pub difference: Poly,
    pub lean_type: Option<LeanType>,
    pub written: Hypothesis,
    /// Modulo n, the difference of two counts that only the reduction makes equal.
    pub unequal_counts: Option<Int>,
}

impl Evaluator<'_> {
    pub fn hypothesis(&mut self, sides: &[Expr; 2]) -> Eval<Binding> {
        let Equation { difference, written, .. } = self.equation(sides)?;
        Ok(Binding::new(Value::Poly(difference), &self.cx.ring).assumed(written))
    }

    pub fn goal(&mut self, sides: &[Expr; 2]) -> Eval<Equation> {
        let (span, goal) = (sides[0].span.to(sides[1].span), self.equation(sides)?);
        for (_, lean_type) in &self.session.settings.typed {
            check_characteristic(lean_type, &self.cx.ring.characteristic(), span)?;
        }
        let holds_by_reduction = goal.difference.is_zero()
            && goal.written.unreduced.as_ref().is_some_and(|lift| !lift.is_zero());
        if holds_by_reduction && is_of_numerals(sides) {
            return numerals_in_naturals(span);
        }
        Ok(goal)
    }

    fn equation(&mut self, sides @ [left, right]: &[Expr; 2]) -> Eval<Equation> {
        let (span, is_saved) = (left.span.to(right.span), self.origin.dialect == Dialect::Saved);
        // A type can stand inside an expression only as in `(2 : ℝ)`.
        let after_colons = span.of(&self.source.text).split(':').skip(1).map(str::trim_start);
        let ascribed = after_colons.filter_map(|rest| LeanType::named(rest.get(..'ℝ'.len_utf8())?));
        let ascribed: Vec<LeanType> = ascribed.collect();
        if !ascribed.is_empty() && self.cx.ring.modulus().is_some() {
            return refuse(
                span,
                "this names a type of characteristic 0, which the ring does not have",
                "choose `ring Q` first",
            );
        }
        if !is_saved {
            self.rules = Rules::Claim;
            sides.iter().try_for_each(|side| self.check_calls(side))?;
        }
        let (a, b) = (self.value(left)?, self.value(right)?);
        let difference = self.as_poly(&a, left.span)?.sub(&self.as_poly(&b, right.span)?, &self.cx);
        let difference = difference.at(span)?;
        if self.has_types() && !is_saved && ascribed.is_empty() && is_of_numerals(sides) {
            for side in sides {
                self.as_natural(&self.reparsed(side)?)?;
            }
        }
        let own_type = self.type_of_variables(&difference.vars());
        let types = [ascribed, self.types_named(sides), Vec::from_iter(own_type.clone())].concat();
        let division = left.find(&divides).or_else(|| right.find(&divides));
        let divides = division.is_some() || !difference.denominator().is_one();
        if divides && !is_saved && self.may_round(&types) {
            return rounds(division.map_or(span, |expr| expr.span), "this");
        }
        let lean_type = types.into_iter().max();
        let cast = lean_type.clone().filter(|_| lean_type != own_type && !self.is_in_zmod());
        let unreduced = if divides { None } else { self.unreduced(sides, &difference)? };
        let counts = a.whole().zip(b.whole()).filter(|(a, b)| (a.1 || b.1) && a.0 != b.0);
        let unequal_counts = counts.filter(|_| difference.is_zero()).map(|(a, b)| a.0 - b.0);
        let written = Hypothesis { divides, cast, unreduced };
        Ok(Equation { difference, lean_type, written, unequal_counts })
    }

    fn has_types(&self) -> bool {
        !self.session.settings.typed.is_empty()
    }

    pub fn is_in_zmod(&self) -> bool {
        self.has_types() && self.cx.ring.modulus().is_some()
    }

    /// Refuses a call that Lean would apply to values. One on a bound name is polycalc's own.
    pub fn check_calls(&self, expr: &Expr) -> Eval<()> {
        let is_lean = self.has_types() || self.source.is_goal();
        let is_doubtful = |part: &Expr| match &part.kind {
            ExprKind::Call { name, .. } => {
                (name.text == "gcd" || is_lean && is_function(&name.text))
                    && !TRANSPARENT_FUNCTIONS.contains(&&*name.text)
                    && !part.mentions(&|name| self.session.bindings.has(name))
            }
            _ => false,
        };
        match expr.find(&is_doubtful) {
            Some(call) => refuse(
                call.span,
                format!(
                    "`{}` could act on polynomials, as in polycalc, or on their values, as in Lean",
                    self.quote(call.span)
                ),
                "for the polynomial, bind it to a name first; for the value, use a new variable",
            ),
            None => Ok(()),
        }
    }

    /// The value of numerals, unless a `-` or `/` among them comes out differently in ℕ.
    fn as_natural(&self, expr: &Expr) -> Eval<Poly> {
        let (q, span) = (&self.cx.in_ring(Ring::Rationals), expr.span);
        let is_negative =
            |value: &Poly| value.as_constant().is_some_and(|c| c.integer_part().is_negative());
        match &expr.kind {
            ExprKind::Group(inner) => self.as_natural(inner),
            ExprKind::Negate(inner) => self.as_natural(inner)?.neg(q).at(span),
            ExprKind::Sum(parts) => {
                parts[1..].iter().try_fold(self.as_natural(&parts[0])?, |sum, part| {
                    let next = sum.add(&self.as_natural(part)?, q).at(span)?;
                    let subtracts = matches!(part.kind, ExprKind::Negate(_));
                    if subtracts && is_negative(&next) {
                        numerals_in_naturals(span)
                    } else {
                        Ok(next)
                    }
                })
            }
            ExprKind::Product(parts) => {
                parts.iter().try_fold(Poly::one(q), |product, (joint, part)| {
                    let factor = self.as_natural(part)?;
                    if *joint == Joint::Times {
                        return product.mul(&factor, q).at(span);
                    }
                    let quotient = product.known_quotient(&factor, q).at(span)?;
                    if quotient.as_integer().is_some() {
                        Ok(quotient)
                    } else {
                        numerals_in_naturals(span)
                    }
                })
            }
            kind => {
                if let ExprKind::Power(pair) = kind {
                    self.as_natural(&pair[0])?;
                }
                Evaluator::new(self.session, self.source, self.origin, q.clone()).poly(expr)
            }
        }
    }

    fn types_named(&self, sides: &[Expr; 2]) -> Vec<LeanType> {
        let settings = &self.session.settings;
        let mut types: Vec<_> =
            settings.typed.iter().map(|(_, lean_type)| lean_type.clone()).collect();
        types.sort();
        types.dedup();
        types.retain(|wanted| {
            sides.iter().any(|side| side.mentions(&|name| settings.type_of(name) == Some(wanted)))
        });
        types
    }

    fn type_of_variables(&self, vars: &[Var]) -> Option<LeanType> {
        vars.iter().filter_map(|var| self.session.settings.type_of(var.name())).max().cloned()
    }

    /// Whether Lean could read a division among these types in ℤ. With none, any declared may apply.
    pub fn may_round(&self, types: &[LeanType]) -> bool {
        match types {
            [] => self.session.settings.typed.iter().any(|(_, lean_type)| lean_type.is_integers()),
            _ => types.iter().any(LeanType::is_integers),
        }
    }

    /// In `ZMod n`, `left - right` with the integers as they were written, where they are known.
    fn unreduced(&self, [left, right]: &[Expr; 2], residues: &Poly) -> Eval<Option<Poly>> {
        if !self.is_in_zmod() {
            return Ok(None);
        }
        let z = self.cx.in_ring(Ring::Integers);
        let mut whole = Evaluator::new(self.session, self.source, self.origin, z.clone());
        let sides = whole.poly(left).and_then(|left| Ok((left, whole.poly(right)?)));
        match sides {
            Ok((a, b)) => a.sub(&b, &z).at(left.span).map(Some),
            Err(Stop::Problem(_)) => Ok(Some(residues.clone())),
            Err(stop) => Err(stop),
        }
    }

    /// The type of a hypothesis; `None` if it has no typed variable, and so suits any goal.
    pub fn type_of_hypothesis(&self, binding: &Binding) -> Option<LeanType> {
        let cast = binding.hypothesis.as_ref().and_then(|hypothesis| hypothesis.cast.clone());
        cast.max(self.type_of_variables(&binding.vars))
    }

    /// Checks a hypothesis that a proof is about to use.
    pub fn check_use(&self, name: &str, binding: &Binding, span: Span) -> Eval<()> {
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
        let type_of = |var: &Var| self.session.settings.type_of(var.name()).cloned();
        if binding.hypothesis.as_ref().is_some_and(|hypothesis| hypothesis.divides)
            && self.may_round(&binding.vars.iter().filter_map(type_of).collect::<Vec<_>>())
        {
            return rounds(span, &format!("the hypothesis `{name}`"));
        }
        Ok(())
    }
}

fn is_of_numerals(sides: &[Expr; 2]) -> bool {
    sides.iter().all(|side| !side.mentions(&|_| true))
}

/// Whether an expression, at its top level, is written with `/`, a decimal or a negative power.
pub fn divides(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Product(factors) => factors.iter().any(|(joint, _)| *joint == Joint::Over),
        ExprKind::Number { decimals, .. } => *decimals > 0,
        ExprKind::Power(pair) => matches!(pair[1].bare().kind, ExprKind::Negate(_)),
        ExprKind::Plain(run) => !run.denominators.is_empty(),
        _ => false,
    }
}

pub fn rounds<T>(span: Span, what: &str) -> Eval<T> {
    refuse(
        span,
        format!("{what} has a division, and over ℤ division rounds"),
        "multiply both sides by the divisor, or declare the variables in ℚ",
    )
}

fn numerals_in_naturals<T>(span: Span) -> Eval<T> {
    refuse(
        span,
        "Lean reads numerals alone in ℕ, where this comes out differently",
        "give one its type, as in `(2 : ℝ)`, or work the numbers out",
    )
}
