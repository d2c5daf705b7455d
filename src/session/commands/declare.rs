//! Type lines, and where one pasted goal gives way to the next.

use crate::ring::Int;
use crate::session::error::{Eval, refuse};
use crate::session::lean_type::LeanType;
use crate::session::statement::Run;
use crate::syntax::{Expr, Span, Word};

impl Run<'_, '_> {
    pub fn declare_types(
        &mut self,
        names: &[Word],
        type_name: &Word,
        modulus: Option<&Expr>,
    ) -> Eval<()> {
        let lean_type = self.lean_type(type_name, modulus)?;
        check_characteristic(
            &lean_type,
            &self.session.settings.ring.characteristic(),
            type_name.span,
        )?;
        self.check_within_ring(names)?;
        if !self.source.follows_goal {
            return self.give_type(names, lean_type, type_name.span);
        }
        let before = self.session.bindings.clone();
        self.session.bindings.forget_hypotheses();
        self.give_type(names, lean_type, type_name.span)
            .inspect_err(|_| self.session.bindings = before)
    }

    fn give_type(&mut self, names: &[Word], lean_type: LeanType, span: Span) -> Eval<()> {
        let mut settings = self.session.settings.clone();
        let declared = self.variable_names(names, &settings.ring)?;
        settings.typed.retain(|(name, _)| !declared.contains(name));
        settings.typed.extend(declared.into_iter().map(|name| (name, lean_type.clone())));
        self.adopt(settings, span)
    }

    fn lean_type(&mut self, name: &Word, modulus: Option<&Expr>) -> Eval<LeanType> {
        match (&*name.text, modulus) {
            (text, None) if let Some(lean_type) = LeanType::named(text) => Ok(lean_type),
            ("ZMod", Some(modulus)) => self
                .evaluate(|evaluator| evaluator.integer(modulus, "a modulus"))
                .map(LeanType::Residues),
            ("ℕ" | "Nat", None) => refuse(
                name.span,
                "subtraction in ℕ stops at zero, so ring identities do not carry over",
                "cast the goal to ℤ first, with `zify`",
            ),
            _ => refuse(
                name.span,
                "this is not a type that polycalc knows",
                "the types are ℤ, ℚ, ℝ, ℂ and ZMod n; a hypothesis needs `=`, as in `h : a = b`",
            ),
        }
    }
}

pub fn check_characteristic(lean_type: &LeanType, of_ring: &Int, span: Span) -> Eval<()> {
    let characteristic = lean_type.characteristic();
    if characteristic == *of_ring {
        return Ok(());
    }
    let ring = if characteristic.is_zero() { "Q".into() } else { format!("Z/{characteristic}") };
    refuse(
        span,
        format!(
            "{lean_type} has characteristic {characteristic}, but the ring has characteristic {of_ring}"
        ),
        format!("choose `ring {ring}` first"),
    )
}
