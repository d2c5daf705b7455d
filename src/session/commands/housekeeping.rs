//! `help`, `list`, `clear`, `print` and `quit`, and the dispatch of commands that take words.

use crate::display::{Markup, Notation, Style};
use crate::session::Halt;
use crate::session::bindings::{ANS, Bindings};
use crate::session::builtins::{COMMANDS, function_topics, topics};
use crate::session::error::{At, Eval, refuse};
use crate::session::settings::SWITCHES;
use crate::session::statement::Run;
use crate::session::suggest;
use crate::syntax::{Expr, ExprKind, Word};

const OVERVIEW: &[(&str, &str)] = &[
    ("f = (x + y)^2 - 3x y", "bind a name; any other name is a variable"),
    ("q, r = pdiv(f, 2x - 4, x)", "pseudo-divide; `steps pdiv(...)` shows the working"),
    ("verify 4f == q*(2x - 4) + r", "check an identity without expanding it"),
    ("ring Z", "or Q, Z/n, GF(p), Z[i], Z[sqrt(d)], Q[x, y]"),
    ("repr recursive", "or distributed; `layout f` shows what is stored"),
];

impl Run<'_, '_> {
    pub fn simple(&mut self, command: &Word, words: &[Word]) -> Eval<()> {
        let span = words.last().map_or(command.span, |last| command.span.to(last.span));
        match (&*command.text, words) {
            ("vars", _) => self.vars(words, span),
            ("order", _) => self.order(words, span),
            ("repr", _) => self.repr(words, span),
            ("set", _) => self.set(words),
            ("clear", _) => self.clear(words, command),
            ("help", []) => self.text(overview(self.host.screen.width)),
            ("help", [topic]) => self.help(topic),
            ("list", []) => self.list(command),
            ("quit" | "exit", []) => Err(Halt::Quit.into()),
            ("quit" | "exit", [only]) if only.text == "()" => Err(Halt::Quit.into()),
            (name, _) => refuse(
                span,
                format!("`{name}` is a command here, and does not take this"),
                format!("see `help {name}`; to use the name as a value, write `({name})`"),
            ),
        }
    }

    fn help(&mut self, word: &Word) -> Eval<()> {
        let name = word.text.trim_matches(['(', ')']);
        let name = match name {
            "linear_combination" => "verify",
            "⊢" | "hypothesis" | "lean" => "prove",
            _ if topics().all(|topic| topic.name != name)
                && SWITCHES.iter().any(|switch| switch.name == name) =>
            {
                "set"
            }
            _ => name,
        };
        let Some(topic) = topics().find(|topic| topic.name == name) else {
            return refuse(
                word.span,
                format!("there is no help on `{}`", word.span.quoted(&self.source.text)),
                suggest::instead_of(name),
            );
        };
        let mut out = Markup::of(Style::Heading, topic.usage);
        wrap(topic.meaning.split(' '), "  ", self.host.screen.width, &mut out);
        for switch in SWITCHES.iter().filter(|_| name == "set") {
            out.line(Style::Math, format!("  set {} {}", switch.name, switch.choices.join(" | ")));
        }
        for line in topic.example.lines() {
            out.line(Style::Math, format!("    {line}"));
        }
        self.text(out)
    }

    fn list(&mut self, command: &Word) -> Eval<()> {
        self.session.renew_layout(&self.host.budget).at(command.span)?;
        let (cx, mut out) = (self.context(), Markup::default());
        for (name, binding) in
            self.session.bindings.in_order().into_iter().filter(|(name, _)| *name != ANS)
        {
            let printed = binding.value.printed(
                Notation::Stored,
                self.host.screen.room_in_line(),
                &cx.in_ring(binding.ring.clone()),
            );
            out.line(Style::Math, binding.stated(name, &printed.at(command.span)?.0));
            if binding.ring != cx.ring {
                out.push(Style::Faint, format!("  # in {}", binding.ring));
            }
        }
        match out.spans() {
            [] if self.origin.typed => self.text(Markup::of(Style::Faint, "nothing is bound")),
            [] => Ok(()),
            _ => self.text(out),
        }
    }

    fn clear(&mut self, names: &[Word], command: &Word) -> Eval<()> {
        let mut settings = self.session.settings.clone();
        if let Some(name) = names.iter().find(|name| {
            !self.session.bindings.has(&name.text) && settings.type_of(&name.text).is_none()
        }) {
            return refuse(
                name.span,
                format!("`{}` is not bound", name.span.quoted(&self.source.text)),
                "`list` shows what is, and `vars []` undoes `vars`; nothing was cleared",
            );
        }
        settings
            .typed
            .retain(|(typed, _)| !names.is_empty() && names.iter().all(|name| name.text != *typed));
        if names.is_empty() {
            self.session.bindings = Bindings::default();
        }
        self.adopt(settings, command.span)?;
        names.iter().for_each(|name| self.session.bindings.remove(&name.text));
        Ok(())
    }

    pub fn print(&mut self, parts: &[Expr]) -> Eval<()> {
        let line = self.evaluate(|evaluator| {
            let (mut line, mut spaced) = (Markup::default(), true);
            for part in parts {
                let (style, text) = match &part.kind {
                    ExprKind::Text(text) => (Style::Plain, text.clone()),
                    _ => (
                        Style::Math,
                        evaluator
                            .value(part)?
                            .printed(Notation::Stored, usize::MAX, &evaluator.cx)
                            .at(part.span)?
                            .0,
                    ),
                };
                line.push(Style::Plain, if spaced || text.starts_with(' ') { "" } else { " " });
                spaced = text.ends_with(' ');
                line.push(style, text);
            }
            Ok(line)
        })?;
        self.text(line)
    }
}

fn overview(width: usize) -> Markup {
    let mut out = Markup::of(Style::Heading, "polycalc, an exact polynomial calculator");
    for (example, remark) in OVERVIEW {
        out.line(Style::Math, format!("  {example}"));
        if width >= 80 {
            out.push(Style::Faint, format!("{:1$}{remark}", "", 28 - example.len()));
        }
    }
    out.line(Style::Heading, "Commands");
    wrap(COMMANDS.iter().map(|topic| topic.name), "  ", width, &mut out);
    out.line(Style::Heading, "Functions");
    wrap(function_topics().map(|topic| topic.name), "  ", width, &mut out);
    wrap(
        "`help NAME` explains one. Tab completes, Ctrl-C stops a computation, Ctrl-D leaves."
            .split(' '),
        "",
        width,
        &mut out,
    );
    out
}

fn wrap<'a>(words: impl Iterator<Item = &'a str>, margin: &str, width: usize, out: &mut Markup) {
    let mut room = 0;
    for word in words {
        let length = word.chars().count();
        if length < room {
            out.push(Style::Plain, format!(" {word}"));
            room -= length + 1;
        } else {
            out.line(Style::Plain, format!("{margin}{word}"));
            room = width.min(88).saturating_sub(margin.len() + length);
        }
    }
}
