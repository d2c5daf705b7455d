//! The goals of a text, each with what is in scope for it.

use super::opening::Opening;
use super::parse::{self, Rule, find, is_among, parts, roots};
use super::scope::Scope;
use super::source::{Piece, pieces};
use super::term::{Binder, Term};

/// An `in` at the end of one of these belongs to some later command that is not known.
const WITH_BODY: &str =
    "def irreducible_def abbrev axiom opaque instance structure class inductive";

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
    let mut file = File::default();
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
    /// As it was at the start of each open section, with whether that is a namespace.
    outer: Vec<(Scope, bool)>,
    /// As it was before commands that ended with `in`.
    before_in: Option<Scope>,
}

impl File {
    fn command(&mut self, line: usize, word: &str, rest: &str) -> Option<Goal> {
        let is_goal = is_among("example theorem lemma", word);
        // Such a command holds for the next alone. One with no word is an attribute of the next.
        let for_one =
            rest.trim_end().strip_suffix("in").filter(|rest| rest.ends_with(char::is_whitespace));
        if word.is_empty() || for_one.is_some() && !is_goal && !is_among(WITH_BODY, word) {
            self.before_in.get_or_insert_with(|| self.scope.clone());
            self.adjust(word, for_one.unwrap_or(rest));
            return None;
        }
        let goal = is_goal.then(|| self.declaration(line, word, rest));
        if let Some(before) = self.before_in.take() {
            self.scope = before;
        }
        // `A.B` is two scopes.
        let scopes = 0..=rest.split_whitespace().next().map_or(0, |name| name.matches('.').count());
        match word {
            "mutual" => self.outer.push((self.scope.clone(), false)),
            "section" | "namespace" => {
                let is_at_root = self.outer.iter().all(|(_, is_namespace)| !is_namespace);
                self.outer.extend(scopes.map(|_| (self.scope.clone(), word == "namespace")));
                if word == "namespace" && is_at_root {
                    self.scope.opened.extend(roots(rest).next().map(Opening::of));
                }
            }
            "end" => scopes.for_each(|_| self.close()),
            "def" | "irreducible_def" | "abbrev" | "axiom" | "opaque" => _ = self.define(rest),
            _ => self.adjust(word, rest),
        }
        goal
    }

    /// A name that is given a notation has no known type, unless it is Mathlib's own π or I.
    fn notation(&mut self, rest: &str) {
        let Some((name, _)) = rest.split_once('«').and_then(|(_, rest)| rest.split_once('»'))
        else {
            return;
        };
        match (name, rest.split_once("=>").map(|(_, meaning)| meaning.trim())) {
            ("π", Some("Real.pi")) => self.scope.opened.push(Opening::of("Real (π)")),
            ("I", Some("Complex.I")) => self.scope.opened.push(Opening::of("Complex (I)")),
            // Unlike a definition, it hides a variable too.
            _ => {
                self.scope.locals.retain(|local| local.name != name);
                self.scope.define(name, Term::unknown_type());
            }
        }
    }

    /// A namespace's definitions may be seen again, so their names stay, with no known type.
    fn close(&mut self) {
        let Some((mut outer, is_namespace)) = self.outer.pop() else { return };
        for (name, ty) in self.scope.constants.iter() {
            if outer.constants.get(name) != Some(ty) {
                outer.define(name, if is_namespace { Term::unknown_type() } else { ty.clone() });
            }
        }
        self.scope = outer;
    }

    fn adjust(&mut self, word: &str, rest: &str) {
        let binders = || parts(Rule::binders, rest).map(parse::binders).unwrap_or_default();
        match word {
            "variable" | "variables" => {
                let typed = binders().into_iter().filter(|binder| binder.ty.name() != Some("_"));
                typed.for_each(|binder| self.scope.declare(binder, true, rest));
            }
            "include" | "omit" => {
                let (names, omitted): (Vec<_>, _) = (rest.split_whitespace().collect(), binders());
                self.scope
                    .locals
                    .retain(|local| omitted.iter().all(|binder| binder.ty != local.ty));
                for local in
                    self.scope.locals.iter_mut().filter(|local| names.contains(&&*local.name))
                {
                    local.is_usable = word == "include";
                    if word == "omit" && !local.ty.is_proposition() {
                        local.ty = Term::Opaque("omitted".into());
                    }
                }
            }
            "notation" | "notation3" | "local" | "scoped" => self.notation(rest),
            "alias" | "export" => {
                let names = roots(rest.split(":=").next().unwrap_or(rest));
                names.for_each(|name| self.scope.define(name, Term::unknown_type()));
            }
            "open" => self.scope.opened.push(Opening::of(rest)),
            _ => {}
        }
    }

    /// Keeps the type of a definition, if that depends on nothing local.
    fn define(&mut self, rest: &str) -> Option<()> {
        let parts = parts(Rule::signature, rest)?;
        let name = find(&parts, Rule::name)?.as_str();
        let with_cases =
            parse::squeezed(find(&parts, Rule::type_text).map_or("_", |ty| ty.as_str()));
        let result = with_cases.split(" | ").next()?;
        let binders = parse::binders(parts);
        let is_local =
            |root: &str| self.scope.local(root).is_some() || binders.iter().any(|b| b.name == root);
        let result =
            if roots(result).any(is_local) { Term::unknown_type() } else { parse::term(result) };
        let explicit = binders.into_iter().rev().filter(|binder| binder.is_explicit);
        let ty = explicit.fold(result, |ty, binder| Term::Infix("→", [binder.ty, ty].into()));
        // In its namespace, `A.c` hides `c`.
        if let Some((_, last)) = name.rsplit_once('.') {
            let is_taken = self.scope.constants.contains_key(last);
            self.scope.define(last, if is_taken { ty.clone() } else { Term::unknown_type() });
        }
        self.scope.define(name, ty);
        Some(())
    }

    fn declaration(&self, line: usize, word: &str, rest: &str) -> Goal {
        let (scope, statement) = (self.scope.clone(), Term::Opaque(parse::squeezed(rest)));
        let mut goal =
            Goal { name: word.into(), line, scope, statement, text: rest.into(), proof: None };
        let Some(parts) = parts(Rule::signature, rest) else { return goal };
        // An example may use any of its section's hypotheses, and a theorem only those that are included.
        for local in &mut goal.scope.locals {
            local.is_usable = (local.is_usable || word == "example") && !local.is_inaccessible;
        }
        for binder in parse::binders(parts.clone()) {
            goal.scope.declare(binder, false, rest);
        }
        goal.name = find(&parts, Rule::name).map_or(goal.name, |name| name.as_str().into());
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
            scope.declare(Binder::explicit(name, ty.clone()), false, &text);
            let Some(declared) = scope.locals.last_mut() else { continue };
            declared.has_value = has_value;
            if let Some(fresh) = hidden {
                declared.is_inaccessible = true;
                text.extend([" ", &fresh]);
                renamed.push((local, fresh));
            }
        }
    }
    Goal {
        name,
        line,
        scope,
        statement: parse::term(&with_names(goal, &renamed)),
        text,
        proof: None,
    }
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
