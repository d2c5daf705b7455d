//! The goals of a text, each with what is in scope for it.

use super::listed::{MATHLIBS, MIXED, arithmetic_in};
use super::parse::{self, Rule, find, is_among, names, parts, roots};
use super::scope::{NEW_TYPE, Scope};
use super::signatures::CURVES;
use super::source::{NOTATIONS, Piece, pieces};
use super::term::{Binder, Term};

/// An `in` at the end of one of these belongs to some later command that is not known.
const DECLARATIONS: &str =
    "def irreducible_def abbrev axiom opaque instance structure class inductive";
/// These are followed only where they start a line.
const SCOPING: &str = "variable variables section namespace end include omit notation notation3 infix \
                       infixl infixr macro_rules";
/// With `MATHLIBS` and `CURVES`, the names in a type that are surely not variables.
const CONTAINERS: &str = "Fin Finset Set List";

pub struct Goal {
    pub name: String,
    pub line: usize,
    pub scope: Scope,
    pub statement: Term,
    /// All its text, whose names a new one must avoid.
    pub text: String,
    /// What follows `:=`.
    pub proof: Option<String>,
}

/// Calls `visit` with each goal of a text that has no comments.
pub fn each_goal<E>(text: &str, mut visit: impl FnMut(Goal) -> Result<(), E>) -> Result<(), E> {
    let mut file = File { has_protected: text.contains("protected"), ..File::default() };
    pieces(text).into_iter().try_for_each(|piece| match piece {
        Piece::Command { line, word, rest } => {
            file.command(line, word, rest).map_or(Ok(()), &mut visit)
        }
        Piece::State { line, context, goal } => visit(state(line, &context, goal)),
    })
}

#[derive(Default)]
struct File {
    scope: Scope,
    /// As it was at the start of each open section, with the name of that if it is a namespace.
    outer: Vec<(Scope, Option<String>)>,
    /// As it was before commands that ended with `in`.
    before_in: Option<Scope>,
    /// Why no later goal can be read.
    doubt: Option<String>,
    /// A protected definition is not what its last name alone means, and which are is not followed.
    has_protected: bool,
}

impl File {
    fn command(&mut self, line: usize, word: &str, rest: &str) -> Option<Goal> {
        if let Some(hidden) = rest.split_whitespace().find(|word| is_among(SCOPING, word)) {
            self.doubt =
                Some(format!("a `{hidden}` within the command on line {line} is not followed"));
        }
        let is_goal = is_among("example theorem lemma", word);
        // Such a command holds for the next alone. One with no word is an attribute of the next.
        let for_one =
            rest.trim_end().strip_suffix("in").filter(|rest| rest.ends_with(char::is_whitespace));
        if word.is_empty() || for_one.is_some() && !is_goal && !is_among(DECLARATIONS, word) {
            self.before_in.get_or_insert_with(|| self.scope.clone());
            self.follow(line, word, for_one.unwrap_or(rest));
            return None;
        }
        let goal = is_goal.then(|| self.declaration(line, word, rest));
        self.follow(line, word, rest);
        if let Some(before) = self.before_in.take() {
            self.restore(before, false);
        }
        // `A.B` is two scopes.
        let title = rest.split_whitespace().next().unwrap_or_default();
        for (at, name) in title.split('.').enumerate() {
            match word {
                "section" | "mutual" => self.outer.push((self.scope.clone(), None)),
                "namespace" => {
                    let is_at_root = at == 0 && self.namespace().is_none();
                    self.outer.push((self.scope.clone(), Some(name.into())));
                    self.scope.enter(name, is_at_root);
                }
                "end" if let Some((outer, name)) = self.outer.pop() => {
                    self.restore(outer, name.is_some())
                }
                _ => {}
            }
        }
        goal
    }

    fn namespace(&self) -> Option<&String> {
        self.outer.iter().rev().find_map(|outer| outer.1.as_ref())
    }

    /// Definitions stay. Those of a namespace may or may not be seen, so they have no known type.
    fn restore(&mut self, mut outer: Scope, is_namespace: bool) {
        for (name, ty) in self.scope.constants.iter() {
            if outer.constants.get(name) != Some(ty) {
                outer.define(name, if is_namespace { Term::unknown_type() } else { ty.clone() });
            }
        }
        self.scope = outer;
    }

    /// A command that may change what a goal means, in a way that is not followed, leaves a doubt.
    fn follow(&mut self, line: usize, word: &str, rest: &str) {
        let doubt = || Some(format!("the `{word}` on line {line} may change its meaning"));
        match word {
            "variable" | "variables" if !self.take_variables(rest) => self.scope.doubt = doubt(),
            "omit" | "variable?" => self.scope.doubt = doubt(),
            "macro_rules" | "elab_rules" => self.doubt = doubt(),
            _ if is_among(NOTATIONS, word) && !self.take_notation(rest) => self.doubt = doubt(),
            _ if is_among(DECLARATIONS, word) && !self.take_definition(word, rest) => {
                self.doubt = doubt()
            }
            "include" => {
                let locals = self.scope.locals.iter_mut();
                locals.for_each(|local| local.is_usable |= is_among(rest, &local.name));
            }
            "open" => self.scope.opened.push(rest.into()),
            "alias" | "export" => {
                let new = rest.split(":=").next().and_then(|new| new.rsplit('(').next());
                names(new.unwrap_or(rest)).for_each(|name| self.define(name, Term::unknown_type()));
            }
            _ => {}
        }
    }

    /// Whether they were all read.
    fn take_variables(&mut self, rest: &str) -> bool {
        let Some(parts) = parts(Rule::binders, rest) else { return false };
        for binder in parse::binders(parts.clone()) {
            match self.scope.locals.iter_mut().rfind(|local| local.name == binder.name) {
                // With no type, it only changes the brackets.
                Some(local) if binder.ty == Term::unknown_type() => local.is_instance = false,
                _ => self.scope.declare(binder, true, rest),
            }
        }
        find(&parts, Rule::rest).is_none_or(|unread| unread.as_str().is_empty())
    }

    /// Whether it leaves alone every variable, and every symbol that is read here.
    fn take_notation(&mut self, rest: &str) -> bool {
        let meaning = rest.split_once("=>").map(|(_, meaning)| meaning.trim());
        for token in rest.split('«').skip(1).filter_map(|token| token.split('»').next()) {
            let is_read = token.chars().all(|c| "0123456789+-*/%^•⁻¹↑√|‖⌊⌋⌈⌉=≠<>≤≥¬∧→".contains(c));
            match (token, meaning) {
                _ if is_read || self.scope.local(token).is_some() => return false,
                ("π", Some("Real.pi")) => self.scope.opened.push("Real (π)".into()),
                ("I", Some("Complex.I")) => self.scope.opened.push("Complex (I)".into()),
                _ => self.scope.define(token, Term::unknown_type()),
            }
        }
        true
    }

    /// Keeps its type, if that depends on nothing local. False if it may give a ring a second arithmetic.
    fn take_definition(&mut self, word: &str, rest: &str) -> bool {
        let Some(parts) = parts(Rule::signature, rest) else { return true };
        let written = parse::squeezed(find(&parts, Rule::type_text).map_or("_", |ty| ty.as_str()));
        let result =
            written.split(" | ").next().and_then(|ty| ty.split(" where").next()).unwrap_or("_");
        let binders = parse::binders(parts.clone());
        let is_bound = |root: &str| binders.iter().any(|binder| binder.name == root);
        let is_constant = |root: &str| {
            [MATHLIBS, CURVES, CONTAINERS].iter().any(|listed| is_among(listed, root))
                || self.scope.constants.get(root).is_some_and(|ty| *ty != Term::unknown_type())
        };
        // A section's variable becomes one more argument, as does a name that Lean binds unasked.
        let is_local = roots(&result.replace("[X]", ""))
            .any(|root| is_bound(root) || !is_constant(root))
            || roots(rest).any(|root| !is_bound(root) && self.scope.local(root).is_some());
        let is_dotted = find(&parts, Rule::name).is_some_and(|name| name.as_str().contains('.'));
        let may_be_protected = self.has_protected && (is_dotted || self.namespace().is_some());
        let ty =
            if is_local || may_be_protected { Term::unknown_type() } else { parse::term(result) };
        let explicit = binders.iter().rev().filter(|binder| binder.is_explicit);
        let ty = explicit.fold(ty, |ty, binder| Term::Infix("→", [binder.ty.clone(), ty].into()));
        if let Some(name) = find(&parts, Rule::name) {
            let is_new = is_among("structure inductive", word);
            self.define(name.as_str(), if is_new { Term::Name(NEW_TYPE.into()) } else { ty });
        }
        let Some(class) = arithmetic_in(result, word == "instance") else { return true };
        parse::term(class).call().is_some_and(|(class, types)| {
            let inputs = types.iter().rev().skip(is_among(MIXED, class).into());
            inputs.filter_map(Term::call).any(|ty| !is_bound(ty.0) && self.scope.is_new_type(ty.0))
        })
    }

    /// `A.c` may hide `c`, and a `c` in the namespace `A` may hide `A.c`.
    fn define(&mut self, name: &str, ty: Term) {
        if let Some((_, last)) = name.rsplit_once('.') {
            let is_taken = self.scope.constants.contains_key(last);
            self.scope.define(last, if is_taken { ty.clone() } else { Term::unknown_type() });
        } else if let Some(namespace) = self.namespace() {
            self.scope.define(&format!("{namespace}.{name}"), Term::unknown_type());
        }
        self.scope.define(name, ty);
    }

    fn declaration(&self, line: usize, word: &str, rest: &str) -> Goal {
        let (mut scope, statement) = (self.scope.clone(), Term::Opaque(parse::squeezed(rest)));
        scope.doubt = scope.doubt.or(self.doubt.clone());
        let mut goal =
            Goal { name: word.into(), line, scope, statement, text: rest.into(), proof: None };
        // A name after `example` is a binder with no type.
        let is_read = |parts: &_| word != "example" || find(parts, Rule::name).is_none();
        let Some(parts) = parts(Rule::signature, rest).filter(is_read) else { return goal };
        // An example may use any of its section's hypotheses, and a theorem only those that are included.
        for local in &mut goal.scope.locals {
            local.is_usable = (local.is_usable || word == "example") && !local.is_inaccessible;
        }
        for binder in parse::binders(parts.clone()) {
            goal.scope.declare(binder, false, rest);
        }
        goal.name = find(&parts, Rule::name).map_or(goal.name, |name| name.as_str().into());
        // `theorem A.t` is stated within the namespace `A`.
        if let Some((first, _)) = goal.name.split_once('.') {
            goal.scope.enter(first, self.namespace().is_none());
        }
        goal.statement =
            find(&parts, Rule::type_text).map_or(goal.statement, |ty| parse::term(ty.as_str()));
        Goal { proof: find(&parts, Rule::rest).map(|proof| proof.as_str().into()), ..goal }
    }
}

/// As the infoview prints it. Each inaccessible name gets one that `rename_i` can give it.
fn state(line: usize, context: &[&str], goal: &str) -> Goal {
    let (mut scope, mut name) =
        (Scope { is_printed: true, ..Scope::default() }, "goal".to_string());
    let (mut text, mut renamed) =
        ([context, &[goal]].concat().join("\n"), Vec::<(&str, String)>::new());
    for entry in context {
        if let Some(tag) = entry.strip_prefix("case ") {
            name = parse::squeezed(tag);
        }
        let Some(parts) = parts(Rule::local, entry) else { continue };
        let ty = find(&parts, Rule::type_text).map(|ty| ty.as_str()).unwrap_or_default();
        let has_value = find(&parts, Rule::rest).is_some();
        let ty = parse::term(&with_names(ty, &renamed));
        for local in parts.filter(|part| part.as_rule() == Rule::name).map(|name| name.as_str()) {
            let hidden = local.split_once('✝').map(|(stem, _)| scope.fresh_name(stem, &text));
            let name = hidden.clone().unwrap_or(local.into());
            let is_instance = local.starts_with("inst");
            scope.declare(
                Binder { is_instance, ..Binder::explicit(name, ty.clone()) },
                false,
                &text,
            );
            let Some(declared) = scope.locals.last_mut() else { continue };
            declared.has_value = has_value;
            if let Some(fresh) = hidden {
                declared.is_inaccessible = true;
                text.extend([" ", &fresh]);
                renamed.push((local, fresh));
            }
        }
    }
    let statement = parse::term(&with_names(goal, &renamed));
    Goal { name, line, scope, statement, text, proof: None }
}

fn with_names(text: &str, renamed: &[(&str, String)]) -> String {
    let (text, mut out, mut copied) = (text.trim(), String::new(), 0);
    for name in parts(Rule::names, text).into_iter().flatten() {
        let root = name.as_str().split('.').next().unwrap_or_default();
        if let Some((_, fresh)) = renamed.iter().rfind(|(hidden, _)| *hidden == root) {
            out.extend([&text[copied..name.as_span().start()], fresh]);
            copied = name.as_span().start() + root.len();
        }
    }
    out + &text[copied..]
}
