//! Type lines, and where one pasted goal gives way to the next.

use crate::error::{Eval, refuse};
use crate::ring::Int;
use crate::run::Evaluator;
use crate::state::domain::Domain;
use crate::syntax::{Expr, Span, Word};

/// Forgets the hypotheses of the goal before.
pub fn begin_goal(ev: &mut Evaluator) {
    ev.state.bindings.forget_hypotheses();
    ev.follow_state();
}

pub fn declare_types(
    ev: &mut Evaluator,
    names: &[Word],
    type_name: &Word,
    modulus: Option<&Expr>,
) -> Eval<()> {
    let lean_type = lean_type(ev, type_name, modulus)?;
    check_characteristic(&lean_type, &ev.state.settings.ring.characteristic(), type_name.span)?;
    ev.names().check_within_ring(names)?;
    if !ev.script.source.follows_goal {
        return give_type(ev, names, lean_type, type_name.span);
    }
    let before = ev.state.bindings.clone();
    begin_goal(ev);
    give_type(ev, names, lean_type, type_name.span).inspect_err(|_| ev.state.bindings = before)
}

fn give_type(ev: &mut Evaluator, names: &[Word], lean_type: Domain, span: Span) -> Eval<()> {
    let mut settings = ev.state.settings.clone();
    let declared = ev.names().variable_names(names, &settings.ring)?;
    settings.typed.retain(|(name, _)| !declared.contains(name));
    settings.typed.extend(declared.into_iter().map(|name| (name, lean_type.clone())));
    ev.adopt(settings, span)
}

fn lean_type(ev: &mut Evaluator, name: &Word, modulus: Option<&Expr>) -> Eval<Domain> {
    match (&*name.text, modulus) {
        (text, None) if let Some(lean_type) = Domain::named(text) => Ok(lean_type),
        ("ZMod", Some(modulus)) => ev.integer(modulus, "a modulus").map(Domain::Residues),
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

pub fn check_characteristic(lean_type: &Domain, of_ring: &Int, span: Span) -> Eval<()> {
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
