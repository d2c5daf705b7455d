//! The local context of one goal.

use std::collections::HashMap;
use std::rc::Rc;

use super::listed::{MATHLIBS, MIXED, arithmetic_in, may_bind};
use super::parse::{is_among, roots};
use super::term::{Binder, Term};

/// Ends the type of a local, once a name in it is declared again.
pub const STALE: &str = ", shadowed";
/// Stands for the type of a `structure` or `inductive` of the file.
pub const NEW_TYPE: &str = "structure";

#[derive(Clone)]
pub struct Local {
    pub name: String,
    pub ty: Term,
    /// Whether `rename_i` must first give it `name`.
    pub is_inaccessible: bool,
    /// A section's hypothesis is there only if it is included, and none is once a name in it is shadowed.
    pub is_usable: bool,
    pub is_of_section: bool,
    pub is_instance: bool,
    /// Whether it is a local definition.
    pub has_value: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub locals: Vec<Local>,
    /// The types of the file's definitions.
    pub constants: Rc<HashMap<String, Term>>,
    /// Those from before the innermost namespace, which may have others of the same names.
    pub outside: Rc<HashMap<String, Term>>,
    /// Whether Lean printed it, so that every cast shows.
    pub is_printed: bool,
    /// What follows each `open`.
    pub opened: Vec<String>,
    /// Why no goal here can be read.
    pub doubt: Option<String>,
}

/// Whether `name` is free in `term`. In text that was not understood, any occurrence counts.
fn mentions(term: &Term, name: &str) -> bool {
    // The grammar takes a superscript, as in `Aᵀ`, for part of a name.
    let ends_name =
        |rest: &str| !rest.starts_with(|c: char| c.is_ascii() || ('₀'..='ₜ').contains(&c));
    let is_in = |text: &str| {
        text.contains(name)
            && roots(text).any(|root| root.strip_prefix(name).is_some_and(ends_name))
    };
    let within = |term: &Term| mentions(term, name);
    match term {
        Term::Name(text) | Term::Opaque(text) | Term::Number(text) => is_in(text),
        Term::Apply(head, arguments) => within(head) || arguments.iter().any(within),
        Term::Suffix(inner, suffix) => within(inner) || !suffix.starts_with('.') && is_in(suffix),
        Term::Prefix(_, inner) => within(inner),
        Term::Sum(summands) => summands.iter().any(|(_, term)| within(term)),
        Term::Infix(_, sides) | Term::Typed(sides) => sides.iter().any(within),
        Term::ForAll(binders, body) => {
            binders.iter().any(|binder| within(&binder.ty))
                || binders.iter().all(|binder| binder.name != name) && within(body)
        }
    }
}

impl Local {
    /// Whether the goal has it, though perhaps under no name.
    pub fn is_given(&self) -> bool {
        self.is_usable || self.is_instance || !self.is_of_section
    }

    /// Once `name` has a new meaning, what mentions it no longer means what it says.
    pub fn forget_if_it_mentions(&mut self, name: &str) {
        if mentions(&self.ty, name) {
            (self.ty, self.is_usable) = (Term::Opaque(format!("{}{STALE}", self.ty)), false);
        }
    }
}

impl Scope {
    pub fn local(&self, name: &str) -> Option<&Local> {
        self.locals.iter().rfind(|local| local.name == name)
    }

    /// The reason, if no goal here can be read.
    pub fn check_readable(&self) -> Result<(), String> {
        let own = MATHLIBS.split_whitespace().find(|name| self.declared_type(name).is_some());
        let own = own.map(|name| format!("the file has a `{name}` of its own"));
        let quoted = self.locals.iter().find(|local| local.name.contains('«'));
        let quoted = quoted.map(|local| format!("the name {} is in quotes", local.name));
        self.doubt.clone().or(own).or(quoted).map_or(Ok(()), Err)
    }

    /// A name that is defined with two types has no known one, since either may be meant.
    pub fn define(&mut self, name: &str, ty: Term) {
        let entry = Rc::make_mut(&mut self.constants).entry(name.into()).or_insert(ty.clone());
        if *entry != ty {
            *entry = Term::unknown_type();
        }
        // A variable hides a definition, and not the other way round.
        if self.local(name).is_none() {
            self.locals.iter_mut().for_each(|local| local.forget_if_it_mentions(name));
        }
    }

    /// Only a namespace at the root can be one that is known.
    pub fn enter(&mut self, namespace: &str, is_at_root: bool) {
        self.outside = self.constants.clone();
        self.opened.extend(is_at_root.then(|| namespace.into()));
    }

    pub fn is_new_type(&self, name: &str) -> bool {
        self.declared_type(name).is_some_and(|ty| ty.name() == Some(NEW_TYPE))
    }

    /// Whether `name` alone may mean what it does in `namespace`.
    pub fn sees(&self, namespace: &str, name: &str) -> bool {
        let shows = |opening: &String| match opening.split_once('(') {
            _ if !is_among(&opening.replace('(', " "), namespace) => false,
            Some((_, only)) => roots(only).any(|listed| listed == name),
            // Of the names that matter here, only π is a notation.
            None if is_among(opening, "scoped") => name == "π",
            None => !is_among(opening, "renaming") && !is_among(opening, name),
        };
        self.declared_type(name).is_none() && self.opened.iter().any(shows)
    }

    pub fn declared_type(&self, name: &str) -> Option<&Term> {
        self.local(name).map(|local| &local.ty).or_else(|| self.constants.get(name))
    }

    /// `base`, or that with a number, so as to be no local's name, nor one in `text`.
    pub fn fresh_name(&self, base: &str, text: &str) -> String {
        let is_free = |name: &String| !text.contains(name) || roots(text).all(|root| root != name);
        let numbered = (1..).map(|number| format!("{base}_{number}"));
        let mut names = [base.to_string()].into_iter().chain(numbered);
        names.find(|name| self.declared_type(name).is_none() && is_free(name)).unwrap_or_default()
    }

    /// `text` is all that is written of the goal, whose names a new one must avoid.
    pub fn declare(&mut self, binder: Binder, is_of_section: bool, text: &str) {
        let Binder { name, ty, is_instance, .. } = binder;
        let is_plain = |(class, of): (_, &[_])| !is_among(MIXED, class) && !of.iter().any(may_bind);
        if !ty.call().is_some_and(is_plain) && arithmetic_in(&ty.to_string(), is_instance).is_some()
        {
            self.doubt = Some(format!("`{ty}` may give an operator a second meaning"));
        }
        let mut local = Local {
            name,
            ty,
            is_inaccessible: false,
            is_usable: !is_of_section,
            is_of_section,
            is_instance,
            has_value: false,
        };
        if local.name == "_" {
            (local.name, local.is_inaccessible) = (self.fresh_name("h", text), true);
        } else if let Some(at) = self.locals.iter().rposition(|old| old.name == local.name) {
            let name = local.name.clone();
            self.locals[at..]
                .iter_mut()
                .chain([&mut local])
                .for_each(|later| later.forget_if_it_mentions(&name));
            let fresh = self.fresh_name(&name, text);
            (self.locals[at].name, self.locals[at].is_inaccessible) = (fresh, true);
        } else if !self.is_printed {
            // It may hide a constant, or a variable that Lean bound unasked.
            self.locals.iter_mut().for_each(|earlier| earlier.forget_if_it_mentions(&local.name));
        }
        self.locals.push(local);
    }

    /// The line that makes accessible those names in `tactics` that are not.
    pub fn renaming(&self, tactics: &str) -> Option<String> {
        let used: Vec<&str> = roots(tactics).collect();
        let hidden =
            self.locals.iter().filter(|local| local.is_inaccessible && !local.is_of_section);
        let names =
            hidden.map(|local| if used.contains(&&*local.name) { &*local.name } else { "_" });
        let names: Vec<_> = names.skip_while(|name| *name == "_").collect();
        (!names.is_empty()).then(|| format!("rename_i {}", names.join(" ")))
    }
}
