//! The statement as it may have been meant, checked as far as that is possible without running it.

use super::{Evaluator, Host};
use crate::error::Halt;
use crate::meaning::{self, Names};
use crate::state::{Origin, Script, State};
use crate::syntax::{Edit, Problem, Source, Span, outer_parts, words};

/// A longer statement is not worth printing again.
const MAX_CORRECTED: usize = 200;
/// The search for the modulus of a larger field would hold up the error.
const MAX_FIELD_DEGREE: u64 = 64;

pub struct Corrector<'a> {
    pub state: &'a State,
    pub host: &'a Host<'a>,
    /// Tries a setting, on a copy of the state.
    pub run: fn(&mut State, Source, &Origin, &Host) -> Result<(), Halt>,
    /// A statement that chose its own settings would undo those of one put before it.
    pub chose_settings: bool,
}

impl Corrector<'_> {
    /// Those for a habit from elsewhere, or else those that the problem offers.
    pub fn corrections(&self, problem: &mut Problem, source: &Source) -> Vec<String> {
        let (typed, start) = (source.span.of(&source.text), source.span.start);
        if typed.len() > MAX_CORRECTED {
            return Vec::new();
        }
        let found = self.for_habit(problem, source);
        let edited = |edit: &Edit| match edit {
            Edit::Replace(span, new) => {
                let (before, after) =
                    (typed.get(..span.start.checked_sub(start)?)?, typed.get(span.end - start..)?);
                self.checked(&[], &format!("{before}{new}{after}"))
            }
            Edit::First(first) => self.checked(std::slice::from_ref(first), typed),
        };
        if found.is_empty() { problem.edits.iter().filter_map(edited).collect() } else { found }
    }

    /// If there are any, the problem gets the habit's mend.
    fn for_habit(&self, problem: &mut Problem, source: &Source) -> Vec<String> {
        let (typed, start) = (source.span.of(&source.text), source.span.start);
        let [from, to] = [problem.span.start, problem.span.end].map(|at| at.saturating_sub(start));
        let blamed = self.is_accepted(self.state, typed).then_some(Span::new(from, to));
        // The `;` of `[1, 2; 3, 4]` has cut the statement short.
        let typed = match source.text[source.span.end..].starts_with(';') {
            true => outer_parts(source.text[start..].split('#').next().unwrap_or(typed), b';')[0],
            false => typed,
        };
        let habit = |names: Names| meaning::rewriting(typed, blamed, &names).unwrap_or_default();
        let habit = self.among_names(self.state, typed, habit);
        let readings = habit.readings.iter();
        let found: Vec<_> =
            readings.filter_map(|text| self.checked(&habit.settings, text)).collect();
        if let Some(mend) = habit.mend.filter(|_| !found.is_empty()) {
            problem.mend = Some(mend.into());
        }
        found
    }

    /// The settings and the statement on one line, if the settings can be made and the statement is then accepted.
    fn checked(&self, settings: &[String], text: &str) -> Option<String> {
        (settings.is_empty() || !self.chose_settings).then_some(())?;
        let (mut state, mut line) = (self.state.clone(), String::new());
        for setting in settings {
            let list = setting.starts_with("ring ").then(|| state.settings.closed_list());
            let setting = format!("{setting}{}", list.unwrap_or_default());
            self.choose(&mut state, &setting)?;
            line += &format!("{setting}; ");
        }
        match text.starts_with("ring ") || text.starts_with("vars ") {
            true => self.choose(&mut state, text)?,
            false => self.is_accepted(&state, text).then_some(())?,
        }
        Some(line + text)
    }

    fn choose(&self, state: &mut State, setting: &str) -> Option<()> {
        let degree =
            setting.strip_prefix("ring GF(").and_then(|size| words(size.split_once('^')?.1).next());
        degree
            .is_none_or(|degree| degree.parse().is_ok_and(|k: u64| k <= MAX_FIELD_DEGREE))
            .then_some(())?;
        let quiet = Host { echo: false, emit: &|_| Ok(()), ..self.host.clone() };
        (self.run)(state, Source::whole(setting.into()), &Origin::default(), &quiet).ok()
    }

    /// Whether it parses, and no name or call in it is refused.
    fn is_accepted(&self, state: &State, text: &str) -> bool {
        self.among_names(state, text, |names| {
            meaning::parse_statement(&names)
                .is_ok_and(|statement| meaning::accepts(&statement, names))
        })
    }

    fn among_names<T>(&self, state: &State, text: &str, ask: impl FnOnce(Names) -> T) -> T {
        let script = Script::new(Source::whole(text.into()).into(), Origin::default());
        ask(Evaluator::new(&mut state.clone(), script, self.host.clone()).names())
    }
}
