//! The names of the commands and functions, and what `help` and mends say of them.

use std::collections::HashSet;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::operations::OPERATIONS;
use super::suggest::{LACKING, nearest, ours_for};
use crate::state::State;
use crate::syntax::{Argument, Callable, KEYWORDS, Problem, Span};

/// What `help NAME` says.
pub struct Topic {
    pub name: &'static str,
    pub usage: &'static str,
    pub meaning: &'static str,
    /// A transcript, which the tests run.
    pub example: &'static str,
}

/// The functions of the first release, which a binding does not hide. Any later one it does, so
/// that a script which uses the name keeps its meaning.
const RESERVED: &str = "deg lc lm lt coeff terms nterms len diff subs expand sum prod dot pdiv pquo prem \
    spdiv sprem div quo rem content primpart gcd xgcd prs resultant discriminant reduce groebner lift sqrt read";

pub type Families = Vec<(&'static str, Vec<&'static Topic>)>;

pub struct Vocabulary {
    pub commands: Vec<&'static Topic>,
    /// The commands and then the functions, under the title of each family.
    pub families: [Families; 2],
    /// Each function, with its place among them all.
    by_name: FxHashMap<&'static str, (usize, &'static Topic)>,
    /// The least and the most arguments of each.
    arities: Vec<(usize, usize)>,
    operations: OnceLock<HashSet<&'static str>>,
}

impl Vocabulary {
    pub fn new(commands: Families, functions: Families, arities: Vec<(usize, usize)>) -> Self {
        let all = |families: &Families| {
            families.iter().flat_map(|(_, topics)| topics.clone()).collect::<Vec<_>>()
        };
        let by_name =
            all(&functions).into_iter().enumerate().map(|entry| (entry.1.name, entry)).collect();
        Vocabulary {
            commands: all(&commands),
            families: [commands, functions],
            by_name,
            arities,
            operations: OnceLock::new(),
        }
    }

    pub fn is_reserved(&self, name: &str) -> bool {
        self.by_name.contains_key(name) && RESERVED.split(' ').any(|reserved| reserved == name)
    }

    pub fn function(&self, name: &str) -> Option<&'static Topic> {
        self.by_name.get(name).map(|entry| entry.1)
    }

    /// Where a function stands in `functions()`.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).map(|entry| entry.0)
    }

    /// Whether a function takes so many arguments, and of such a form.
    pub fn takes(&self, name: &str, arguments: &[Argument]) -> bool {
        self.by_name.get(name).is_some_and(|&(place, topic)| {
            let (least, most) = self.arities[place];
            let is_taken = |argument: &Argument| match argument {
                Argument::Value(_) => true,
                Argument::Range(..) => topic.usage.contains("a..b"),
                _ => topic.usage.contains("=a,"),
            };
            (least..=most).contains(&arguments.len()) && arguments.iter().all(is_taken)
        })
    }

    /// How the parser is to read brackets after `name`.
    pub fn callable(&self, name: &str, state: &State) -> Callable {
        let is_function =
            self.function(name).is_some() && (!state.hides(name) || self.is_reserved(name));
        match state.bindings.get(name) {
            _ if is_function || state.definitions.contains_key(name) => Callable::Always,
            Some(binding) if !binding.parameters.is_empty() => Callable::IfTouching,
            _ => Callable::No,
        }
    }

    pub fn is_command(&self, name: &str) -> bool {
        self.commands.iter().any(|topic| topic.name == name)
    }

    pub fn functions(&self) -> impl Iterator<Item = &'static Topic> {
        self.families[1].iter().flat_map(|(_, topics)| topics).copied()
    }

    pub fn topics(&self) -> impl Iterator<Item = &'static Topic> {
        self.commands.iter().copied().chain(self.functions())
    }

    /// Whether a word is refused as a factor.
    pub fn is_operation(&self, word: &str) -> bool {
        let operations =
            || self.operations.get_or_init(|| OPERATIONS.split(' ').chain(KEYWORDS).collect());
        match word.len() {
            _ if word.len() < 2 || word.contains(|c: char| c.is_ascii_digit()) => false,
            // `Ln` and `LC` are more likely variables.
            2 => operations().contains(word),
            _ => operations().contains(&*word.to_ascii_lowercase()),
        }
    }

    pub fn nearest_command(&self, word: &str) -> Option<&'static str> {
        nearest(
            word,
            self.commands
                .iter()
                .map(|command| command.name)
                .filter(|name| !KEYWORDS.contains(name)),
        )
        .filter(|command| *command != word)
    }

    /// A mend for an unknown function or help topic.
    pub fn instead_of(&self, word: &str) -> String {
        let lower = word.to_lowercase();
        let names = self.functions().chain(self.commands.iter().copied()).map(|topic| topic.name);
        match (ours_for(word), nearest(word, names)) {
        _ if word == "Mod" => {
            "for residues choose `ring Z/n` and write plain integers; for a remainder, `rem(f, g)`"
                .into()
        }
        (Some(ours), _) => format!("polycalc writes this as {ours}"),
        _ if let Some(name) = word.strip_suffix('\'') => format!("a derivative is written `diff({name})`"),
        _ if LACKING.split(' ').any(|name| name == lower) => {
            format!("polycalc has no `{word}`; `help` lists what it has")
        }
        (None, Some(name)) => format!("did you mean `{name}`?"),
        (None, None) => "`help` lists the functions and commands".into(),
    }
    }

    /// Mathematica's `PolynomialRemainder[f, g, x]`, in a statement that does not parse.
    pub fn square_bracket_call(&self, text: &str, statement: Span) -> Option<Problem> {
        let (before, _) = statement.of(text).split_once('[')?;
        let name = &before[before.trim_end_matches(char::is_alphabetic).len()..];
        let span =
            Span::new(statement.start + before.len() - name.len(), statement.start + before.len());
        let is_theirs = name.len() > 2 && name.starts_with(char::is_uppercase);
        is_theirs.then(|| span.problem("a call takes round brackets").mend(self.instead_of(name)))
    }

    /// The form of the command that a statement starts with.
    pub fn usage_of_command(&self, statement: &str) -> Option<String> {
        let word = statement.split(|c: char| !c.is_alphabetic()).next()?;
        let command = self.commands.iter().find(|command| command.name == word)?;
        let example = command.example.lines().filter_map(|line| line.strip_prefix("> "));
        let example =
            example.flat_map(|line| line.split("; ")).find(|part| part.starts_with(word))?;
        Some(format!("the form is `{}`, as in `{example}`", command.usage))
    }
}
