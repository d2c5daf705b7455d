//! `vars`, `order`, `repr` and `set`.

use crate::display::{Markup, Style};
use crate::error::{Eval, refuse};
use crate::meaning::Topic;
use crate::meaning::suggest;
use crate::run::Evaluator;
use crate::state::settings::{ORDERS, REPRS, SWITCHES, Spellings, meaning, spelling};
use crate::syntax::{Span, Word};

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "vars",
        usage: "vars [x, y, ...]",
        meaning: "Ranks these variables first, greatest first; the greatest is the default main variable. `vars []` undoes it.",
        example: "> vars y, x; x + y\ny + x",
    },
    Topic {
        name: "order",
        usage: "order [grevlex | grlex | lex]",
        meaning: "Chooses the monomial order.",
        example: "> order lex; y^2 + x\nx + y^2",
    },
    Topic {
        name: "repr",
        usage: "repr [distributed | recursive [sparse | dense]]",
        meaning: "Chooses how values are stored, computed and printed.",
        example: "> repr recursive; (x + y)*(x + 1)\nx^2 + (y + 1)*x + y",
    },
    Topic {
        name: "set",
        usage: "set [NAME [CHOICE]]",
        meaning: "Chooses an algorithm: mul, verify, scan, buckets, growth, lead, read or groebner.",
        example: "> set mul heap; set mul\nset mul heap",
    },
];

pub(super) fn report(ev: &mut Evaluator, statement: String) -> Eval<()> {
    ev.text(Markup::of(Style::Math, statement))
}

pub fn vars(ev: &mut Evaluator, words: &[Word], span: Span) -> Eval<()> {
    let mut settings = ev.state.settings.clone();
    match words {
        [] if settings.declared().is_empty() => return report(ev, "vars []".into()),
        [] => return report(ev, format!("vars {}", settings.declared().join(", "))),
        [only] if only.text == "[]" => settings.named.clear(),
        _ => {
            settings.named = ev.names().variable_names(words, &settings.ring)?;
            ev.names().check_within_ring(words)?;
            if let Some(word) = words.iter().find(|word| settings.parameters.contains(&word.text)) {
                let message =
                    format!("`{}` is a parameter of {}", word.text, settings.ring_text_briefly());
                return refuse(word.span, message, "choose a ring without it first");
            }
        }
    }
    ev.adopt(settings, span)
}

pub fn order(ev: &mut Evaluator, words: &[Word], span: Span) -> Eval<()> {
    match words {
        [] => report(ev, format!("order {}", spelling(ORDERS, ev.state.settings.order))),
        _ => {
            let mut settings = ev.state.settings.clone();
            settings.order = choice(ORDERS, words, "a monomial order")?;
            ev.adopt(settings, span)
        }
    }
}

pub fn repr(ev: &mut Evaluator, words: &[Word], span: Span) -> Eval<()> {
    match words {
        [] => report(ev, format!("repr {}", spelling(REPRS, ev.state.settings.repr))),
        _ => {
            let mut settings = ev.state.settings.clone();
            settings.repr = choice(REPRS, words, "a representation")?;
            ev.adopt(settings, span)
        }
    }
}

pub fn set(ev: &mut Evaluator, words: &[Word]) -> Eval<()> {
    let methods = &mut ev.state.settings.methods;
    let chosen: Vec<_> = SWITCHES
        .iter()
        .filter(|switch| words.first().is_none_or(|word| word.text == switch.name))
        .collect();
    match (&chosen[..], words) {
        ([], [name, ..]) => unknown(
            name.span,
            &name.text,
            "a setting",
            SWITCHES.iter().map(|switch| switch.name).collect(),
        ),
        ([switch], [_, value]) => match (switch.set)(methods, &value.text) {
            Some(()) => Ok(()),
            None if switch.name == "growth" => refuse(
                value.span,
                "the growth of a geobucket must be a whole number, 2 or more",
                "the default is 4",
            ),
            None => unknown(
                value.span,
                &value.text,
                &format!("a choice for `{}`", switch.name),
                switch.choices.to_vec(),
            ),
        },
        (_, [_, _, extra, ..]) => {
            refuse(extra.span, "`set` takes a name and one choice", "write it like `set mul heap`")
        }
        _ => {
            let lines: Vec<_> = chosen
                .iter()
                .map(|switch| format!("set {} {}", switch.name, (switch.get)(methods)))
                .collect();
            report(ev, lines.join("\n"))
        }
    }
}

/// `words` must not be empty.
fn choice<T: Copy>(spellings: Spellings<T>, words: &[Word], what: &str) -> Eval<T> {
    let typed = words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ");
    let span = words[0].span.to(words[words.len() - 1].span);
    meaning(spellings, &typed).map_or_else(
        || unknown(span, &typed, what, spellings.iter().map(|(word, _)| *word).collect()),
        Ok,
    )
}

fn unknown<T>(span: Span, typed: &str, what: &str, choices: Vec<&str>) -> Eval<T> {
    let all = format!("the choices are {}", choices.join(", "));
    refuse(
        span,
        format!("this is not {what}"),
        suggest::nearest(typed, choices).map_or(all, |near| format!("did you mean `{near}`?")),
    )
}
