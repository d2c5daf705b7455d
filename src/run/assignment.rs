//! Binding names, and showing values.

use super::words::Words;
use super::{Evaluator, subscripts};
use crate::algebra::gcd::coprime_part;
use crate::display::output::Content;
use crate::display::sheet::latex;
use crate::display::{Markup, Notation, Style, counted};
use crate::error::{At, Eval, refuse};
use crate::meaning::Sense;
use crate::poly::{Poly, Var};
use crate::ring::Int;
use crate::state::bindings::{ANS, Binding};
use crate::syntax::{Expr, KEYWORDS, Span, Word};
use crate::value::Value;

/// Runs `names = expr`, or `name(parameters) = expr`.
pub(super) fn assign(
    ev: &mut Evaluator,
    names: &[Word],
    parameters: &[Word],
    expr: &Expr,
    span: Span,
) -> Eval<()> {
    let bindings = match (names, parameters) {
        ([name], [])
            if let Some(&Sense::Local(slot)) = ev.sense(&name.mark)
                && ev.scope.calls > 0
                && ev.divisors.is_none() =>
        {
            match Words::value(ev, expr, false) {
                Some(small) => ev.scope.set_integer_at(slot, Int::small(small)),
                None => ev.value(expr).map(|value| ev.scope.set_at(slot, value, ev.made()))?,
            }
            return Ok(());
        }
        ([name], [])
            if ev.around.in_loop
                && name.subscripts.is_none()
                && ev.names().is_bound(&name.text) =>
        {
            let binding = Binding::new(ev.value(expr)?, &ev.cx.ring);
            // An integer has no variables, so a loop's next step needs none of the checks.
            if binding.value.whole().is_some()
                && ev.console.notes.is_empty()
                && ev.names().is_bound(&name.text)
            {
                set(ev, &name.text, binding);
                return Ok(());
            }
            ev.names().checked_bindings(names, vec![binding])?
        }
        _ => bindings_for(ev, names, parameters, expr)?,
    };
    bind(ev, bindings, span)
}

/// The name that an assignment to `word` binds, with its subscripts worked out.
pub fn target(ev: &mut Evaluator, word: &Word) -> Eval<Word> {
    let name = subscripts::spell_one(ev, word)?;
    Ok(Word::new(ev.names().target(name, word.span)?, word.span))
}

/// The bindings that an assignment would make, checked.
pub fn bindings_for(
    ev: &mut Evaluator,
    names: &[Word],
    parameters: &[Word],
    expr: &Expr,
) -> Eval<Vec<(String, Binding)>> {
    let names = &names.iter().map(|name| target(ev, name)).collect::<Eval<Vec<_>>>()?;
    let variables = ev.names().check_formula(&names[0], parameters)?;
    let outer = std::mem::replace(&mut ev.divisors, parameters.first().map(|_| Vec::new()));
    let value = ev.value(expr);
    let (divisors, value) = (std::mem::replace(&mut ev.divisors, outer), value?);
    for mut divisor in divisors.into_iter().flatten() {
        for fraction in value.leaves().into_iter().filter_map(Value::as_fraction) {
            divisor = coprime_part(&divisor, fraction.bottom(), &ev.cx).at(expr.span)?;
        }
        if !divisor.is_coefficient() {
            let (name, divisor) = (&names[0].text, ev.brief(&divisor));
            ev.note(format!("{divisor} is cancelled, so `{name}` has a value where that is 0"));
            break;
        }
    }
    let values = match (value, names.len()) {
        (value, 1) => vec![value],
        (Value::List(list), count) if list.items.len() == count => list.items.clone(),
        (other, count) => {
            let found = if let Value::List(list) = &other {
                format!("has {}", counted(list.items.len(), "item"))
            } else {
                format!("is {}", other.noun())
            };
            return refuse(
                expr.span,
                format!("{count} names need a list of {count} items, but this {found}"),
                "give one name for each item",
            );
        }
    };
    let bindings =
        values.into_iter().map(|value| Binding::new(value, &ev.cx.ring).taking(&variables));
    ev.names().checked_bindings(names, bindings.collect())
}

/// Prints a value, which becomes `ans`.
pub fn show(ev: &mut Evaluator, value: Value, span: Span) -> Eval<()> {
    print_value(ev, ANS, &value, span, Content::Value)?;
    let binding = Binding::new(value, &ev.cx.ring);
    match ev.names().bound_variable(&binding) {
        Some(_) => {
            outdate(ev, ANS);
            ev.state.bindings.remove(ANS)
        }
        None => set(ev, ANS, binding),
    }
    Ok(())
}

/// Makes bindings that have been checked.
pub fn bind(ev: &mut Evaluator, bindings: Vec<(String, Binding)>, span: Span) -> Eval<()> {
    if ev.scope.calls == 0 {
        ev.flush_notes()?;
    }
    for (name, binding) in &bindings {
        if (ev.script.origin.typed && !ev.around.in_loop || ev.console.writes_latex)
            && !ev.names().binds_locally(name)
        {
            let stated = |text: String| Markup::of(Style::Math, binding.stated(name, &text));
            print_value(ev, name, &binding.value, span, |text| Content::Text(stated(text)))?;
        }
    }
    bindings.into_iter().for_each(|(name, binding)| set(ev, &name, binding));
    Ok(())
}

fn set(ev: &mut Evaluator, name: &str, binding: Binding) {
    if ev.names().binds_locally(name) {
        return ev.scope.set(name, binding.value, ev.made());
    }
    if ev.state.bindings.get(ANS).is_some_and(|ans| ans.uses(name)) {
        outdate(ev, ANS);
    }
    outdate(ev, name);
    outdate_variables(ev, &binding);
    let changes_kind = match ev.state.bindings.get(name) {
        Some(old) => old.parameters.is_empty() != binding.parameters.is_empty(),
        None => {
            ev.state.definitions.remove(name).is_some()
                || !binding.parameters.is_empty()
                || KEYWORDS.contains(&name)
                || ev.names().vocabulary.function(name).is_some()
                || ev.program.runs.contains(name)
        }
    };
    if changes_kind {
        ev.follow_state();
    }
    if binding.value.whole().is_some() && binding.ring == ev.cx.ring && ev.around.in_loop {
        let global = ev.globals.at(ev.globals.place(name));
        (global.value, global.holds_variables) = (Some(binding.value.clone()), false);
    }
    ev.state.bindings.bind(name, binding);
}

/// Forgets all that was worked out from a binding that is about to go.
fn outdate(ev: &mut Evaluator, name: &str) {
    ev.outdate(name);
    if let Some(old) = ev.state.bindings.get(name).filter(|old| !old.vars.is_empty()) {
        outdate_variables(ev, &old.clone());
    }
}

/// Whether a bound value has a variable of several letters decides how that name is read.
fn outdate_variables(ev: &mut Evaluator, binding: &Binding) {
    for name in binding.vars.iter().map(Var::name).filter(|name| name.chars().count() > 1) {
        ev.outdate(name);
    }
}

/// Prints a value that is about to be bound to `name`, shortened if it would flood the screen.
fn print_value(
    ev: &mut Evaluator,
    name: &str,
    value: &Value,
    span: Span,
    wrap: impl FnOnce(String) -> Content,
) -> Eval<()> {
    let (text, shortened) =
        value.printed(Notation::Stored, ev.host.screen.room(), &ev.cx).at(span)?;
    ev.emit(match wrap(text) {
        Content::Value(text) if ev.console.writes_latex => {
            Content::Value(latex::value(&text, value.entries(&ev.cx).at(span)?))
        }
        content => content,
    })?;
    if shortened {
        let terms = value
            .leaves()
            .iter()
            .map(|leaf| leaf.polynomials().map(Poly::term_count).sum::<usize>().max(1))
            .sum();
        ev.emit(Content::Note(format!(
            "shortened from {}; `print {name}` shows it whole",
            counted(terms, "term")
        )))?;
    }
    Ok(())
}
