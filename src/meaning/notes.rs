//! Remarks on variables that may not be what the user meant.

use super::Names;
use crate::algebra::fraction::Fraction;
use crate::poly::Var;
use crate::state::Lesson;
use crate::syntax::is_greek_name;
use crate::value::Value;

const MAX_RUN_TOGETHER_NOTES: usize = 3;
const CONSTANTS_NOTE: &str = "`pi`, `π` and `I` are variables here, not constants; \
    the square root of -1 is `i`, after `ring Z[i]`";

/// The notes on undeclared variables that have just been met. One with a lesson is given once a session.
pub fn on_variables(names: &Names, mut met: Vec<String>) -> Vec<(Option<Lesson>, String)> {
    met.sort();
    met.dedup();
    let is_pair = |name: &&String| {
        name.len() == 2 && name.bytes().all(|c| c.is_ascii_lowercase()) && !is_greek_name(name)
    };
    let mut notes = Vec::new();
    if let Some((first, second)) = words_side_by_side(names, &met) {
        let note = format!(
            "`{first}` and `{second}` are variables here, and are multiplied; `help` lists the commands"
        );
        notes.push((Some(Lesson::Words), note));
    } else if let Some(name) = met.iter().find(is_pair) {
        notes.push((Some(Lesson::TwoLetters), as_product(name)));
    }
    let is_factor = |name: &&String| {
        let starts_factor = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || c == '[');
        names.vocabulary.function(name).is_some()
            && names.script.text().split(&format!("{name} ")).skip(1).any(starts_factor)
    };
    if let Some(name) = met.iter().find(is_factor) {
        let note = format!("`{name}` is a variable here; for the function, write `{name}(...)`");
        notes.push((Some(Lesson::FunctionAsFactor), note));
    }
    let doubts = met
        .iter()
        .filter_map(|name| run_together(names, name).or_else(|| idle_subscript(names, name)));
    notes.extend(doubts.take(MAX_RUN_TOGETHER_NOTES).map(|note| (None, note)));
    if met.iter().any(|name| matches!(&**name, "pi" | "π" | "I")) {
        notes.push((Some(Lesson::Constants), CONSTANTS_NOTE.into()));
    }
    notes
}

/// The note for a substitution such as `f(i)`, if `result` is left with a power of `i`.
pub fn on_imaginary_unit(names: &Names, by: &[(Var, Fraction)], result: &Value) -> Option<String> {
    let is_raised = |var: &Var| result.polynomials().any(|poly| poly.degree_in(var) > 1);
    on_square_root(names, by.iter().flat_map(|(_, value)| value.top().vars()).filter(is_raised))
}

/// The note for the first of `vars` that may have been meant as the square root of -1.
pub fn on_square_root(names: &Names, mut vars: impl Iterator<Item = Var>) -> Option<String> {
    let i = vars.find(|var| matches!(var.name(), "i" | "j") && !names.is_declared(var.name()))?;
    Some(format!(
        "`{}` is a variable here; the square root of -1 is `i`, after `ring Q(i)`",
        i.name()
    ))
}

/// The first two of `variables`, which are sorted, that stand like words in a sentence.
fn words_side_by_side<'v>(names: &Names, variables: &'v [String]) -> Option<(&'v str, &'v str)> {
    let is_word = |name: &&String| {
        name.len() > 1 && name.bytes().all(|c| c.is_ascii_alphabetic()) && !is_greek_name(name)
    };
    let words: Vec<&str> = variables.iter().filter(is_word).map(String::as_str).collect();
    words.get(1)?;
    let found = |token: &str| words.binary_search(&token).ok().map(|at| words[at]);
    let tokens = names.script.text().split(' ');
    tokens.clone().zip(tokens.skip(1)).find_map(|(a, b)| found(a).zip(found(b)))
}

/// The note for `x_k` where k is a number, but no index.
fn idle_subscript(names: &Names, name: &str) -> Option<String> {
    let (stem, subscript) = name.rsplit_once('_')?;
    let is_number =
        names.state.bindings.get(subscript).is_some_and(|binding| binding.value.whole().is_some());
    (is_number && !names.state.bindings.has_seen_variable(name)).then(|| format!("`{name}` is one variable; for the value of `{subscript}`, write `{stem}_{{{subscript}}}`"))
}

/// The note for a new variable like `xy` whose letters are all in use.
fn run_together(names: &Names, name: &str) -> Option<String> {
    let bindings = &names.state.bindings;
    let in_use = |name: &String| {
        names.globals.is_known(name)
            || names.scope.past_indices.contains(&**name)
            || bindings.has(name)
            || bindings.has_seen_variable(name)
            || names.is_declared(name)
    };
    let letters: Vec<String> = name.chars().take(9).map(String::from).collect();
    ((2..=8).contains(&letters.len())
        && !bindings.has_seen_variable(name)
        && !names.cx.ring.is_generator(name)
        && letters.iter().all(in_use))
    .then(|| as_product(name))
}

pub(super) fn as_product(name: &str) -> String {
    let letters: Vec<String> = name.chars().map(String::from).collect();
    format!("`{name}` is one variable; for a product, write `{}`", letters.join("*"))
}
