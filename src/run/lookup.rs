//! The value of a name.

use super::{Evaluator, fractions};
use crate::display::Printer;
use crate::error::{At, Blame, Eval};
use crate::meaning::{Local, Piece, Referent, Sense};
use crate::poly::{Poly, Var};
use crate::ring::Int;
use crate::state::bindings::Binding;
use crate::syntax::{Follower, Mark, Span};
use crate::value::{NoImage, Value};

/// That of a name in the tree, by way of what it was settled as.
#[inline]
pub fn marked(
    ev: &mut Evaluator,
    name: &str,
    mark: &Mark,
    follower: Follower,
    span: Span,
) -> Eval<Value> {
    let value = match ev.sense(mark) {
        Some(&Sense::Local(slot)) if let Some(found) = ev.scope.at(slot) => {
            debug_assert_eq!(&*found.name, name);
            local(ev, found, span)?
        }
        Some(&Sense::Global(place)) => global(ev, name, place, span)?,
        Some(Sense::Run(pieces)) => return product_of_pieces(ev, &pieces.clone(), span),
        _ => return named(ev, name, follower, span),
    };
    if follower != Follower::Nothing {
        ev.names().check_brackets(name, &value, follower, span)?;
    }
    Ok(value)
}

/// That of a name whose meaning is to be worked out now.
pub fn named(ev: &mut Evaluator, name: &str, follower: Follower, span: Span) -> Eval<Value> {
    let pieces = ev.names().reading(name, follower, span)?;
    let name = match pieces.as_deref() {
        None => name,
        Some([(only, 1)]) => only,
        Some(pieces) => return product_of_pieces(ev, pieces, span),
    };
    let value = single(ev, name, span)?;
    ev.names().check_brackets(name, &value, follower, span).map(|()| value)
}

pub fn product_of_pieces(ev: &mut Evaluator, pieces: &[Piece], span: Span) -> Eval<Value> {
    pieces.iter().try_fold(Value::Integer(Int::ONE), |product, (name, exponent)| {
        let base = single(ev, name, span)?;
        fractions::meet(ev, &base, span)?;
        let power = base.pow(&Int::from(*exponent), &ev.cx);
        power.and_then(|power| product.mul(&power, &ev.cx)).blame(span, &ev.cx)
    })
}

/// That of a name that stands for itself.
fn single(ev: &mut Evaluator, name: &str, span: Span) -> Eval<Value> {
    match ev.scope.get(name) {
        Some(found) => local(ev, found, span),
        None => global(ev, name, ev.globals.place(name), span),
    }
}

/// A loop may have changed the ring or the layout since the local was made.
#[inline]
fn local(ev: &Evaluator, Local { name, value, made, .. }: &Local, span: Span) -> Eval<Value> {
    if value.whole().is_some() || made.1 == ev.scope.changes && made.0 == ev.cx.ring {
        return Ok(value.clone());
    }
    let home = ev.cx.in_ring(made.0.clone());
    value.map_leaves(&mut |leaf| {
        if leaf.polynomials().next().is_none() {
            return Ok(leaf.clone());
        }
        let leaf =
            leaf.map_polys(|poly| poly.reranked(|var| ev.state.settings.var(var.name()), &home));
        brought_in(ev, name, &Binding::new(leaf.at(span)?, &home.ring), span)
    })
}

fn global(ev: &mut Evaluator, name: &str, place: usize, span: Span) -> Eval<Value> {
    if ev.scope.calls > 0 {
        ev.globals.consult(place);
    }
    let value = match &ev.globals.at(place).value {
        Some(known) => known.clone(),
        None => look_up(ev, name, place, span)?,
    };
    if ev.globals.at(place).holds_variables {
        ev.names().check_summation_index(name, span)?;
    }
    Ok(value)
}

fn look_up(ev: &mut Evaluator, name: &str, place: usize, span: Span) -> Eval<Value> {
    let referent = ev.names().referent(name, span)?;
    let holds_variables =
        matches!(referent, Referent::Binding(binding) if !binding.vars.is_empty());
    let value = match referent {
        Referent::Binding(binding) => brought_in(ev, name, binding, span)?,
        Referent::Truth(truth) => Value::Truth(truth),
        Referent::Generator => Value::Poly(Poly::generator(&ev.cx).at(span)?.unwrap_or(Poly::ZERO)),
        Referent::Variable(var) => variable(ev, &var, span)?,
    };
    let global = ev.globals.at(place);
    // Binding `f` makes `f'` doubtful, so that is looked up each time.
    (global.value, global.holds_variables) =
        ((!name.ends_with('\'')).then(|| value.clone()), holds_variables);
    Ok(value)
}

fn variable(ev: &mut Evaluator, var: &Var, span: Span) -> Eval<Value> {
    if !ev.names().is_declared(var.name()) {
        ev.console.new_variables.push(var.name().into());
    }
    Poly::power_of(var, 1, &ev.cx).at(span).map(Value::Poly)
}

/// Records a variable of a run of plain terms, so that the notes know of it.
pub(super) fn meet(ev: &mut Evaluator, var: &Var, span: Span) -> Eval<()> {
    let place = ev.globals.place(var.name());
    if ev.globals.at(place).value.is_none() {
        let value = Some(variable(ev, var, span)?);
        let global = ev.globals.at(place);
        (global.value, global.holds_variables) = (value, false);
    }
    Ok(())
}

/// A binding's value, mapped into the current ring.
fn brought_in(ev: &Evaluator, name: &str, binding: &Binding, span: Span) -> Eval<Value> {
    let (settings, cx) = (&ev.state.settings, &ev.cx);
    let no_image = |what: String| {
        let mend = format!("`{name}` was made in {0}; use it after `ring {0}`", binding.ring);
        let target = match cx.ring == settings.ring {
            true => settings.ring_text_briefly(),
            false => cx.ring.to_string(),
        };
        span.problem(format!("`{name}` has no image in {target}: {what}")).mend(mend).into()
    };
    let is_outside = |var: &&Var| {
        settings.closed.is_some() && !settings.is_declared(var.name())
            || cx.ring.is_generator(var.name())
    };
    if let Some(var) = binding.vars.iter().find(is_outside) {
        return Err(no_image(format!("it has the variable `{}`", var.name())));
    }
    let home = cx.in_ring(binding.ring.clone());
    let laid_out = |poly: &Poly| poly.reranked(|var| settings.var(var.name()), &home);
    let value = match ev.state.layout_is_stale {
        true => binding.value.map_polys(laid_out).at(span)?,
        false => binding.value.clone(),
    };
    if binding.ring == cx.ring {
        return Ok(value);
    }
    value.mapped_from(&home, cx).or_else(|cause| match cause {
        NoImage::Fault(fault) => Err(fault).at(span),
        NoImage::Residues => Err(no_image(format!("it is made of residues in {}", home.ring))),
        NoImage::Denominator(bottom) => {
            Err(no_image(format!("it has the denominator {}", Printer::brief(&bottom, &home))))
        }
        NoImage::Coefficient(coefficient) => {
            Err(no_image(format!("it has the coefficient {}", Printer::brief(&coefficient, &home))))
        }
    })
}
