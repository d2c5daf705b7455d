//! `ring`, `vars`, `order`, `repr` and `set`.

use crate::display::{Markup, Style};
use crate::eval::Evaluator;
use crate::eval::Topic;
use crate::eval::error::{Eval, refuse};
use crate::eval::settings::{ORDERS, REPRS, SWITCHES, Spellings, meaning, spelling};
use crate::eval::suggest;
use crate::ring::{Int, Ring};
use crate::syntax::{Argument, Expr, ExprKind, RingSpec, Span, Word};

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "ring",
        usage: "ring [Q | Z | Z/n | GF(p) | Z[i] | Z[sqrt(d)]] [[x, y]]",
        meaning: "Chooses the coefficients. A list after the ring closes it: no other variables are allowed.",
        example: "> ring Z/7; (x + 1)^7\nx^7 + 1",
    },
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
        meaning: "Chooses an algorithm: mul, verify, scan, buckets, growth, lead or read.",
        example: "> set mul heap; set mul\nset mul heap",
    },
];

const RINGS: &str = "the rings are Z, Q, Z/n, GF(p), Z[i] and Z[sqrt(d)]";

fn report(ev: &mut Evaluator, statement: String) -> Eval<()> {
    ev.text(Markup::of(Style::Math, statement))
}

pub fn ring(ev: &mut Evaluator, spec: Option<&RingSpec>, span: Span) -> Eval<()> {
    let Some(spec) = spec else {
        return report(ev, format!("ring {}", ev.state.settings.ring_text()));
    };
    let mut settings = ev.state.settings.clone();
    (settings.ring, settings.closed) = (base_ring(ev, spec)?, None);
    for (position, list) in spec.adjoined.iter().enumerate() {
        let ExprKind::List(items) = &list.kind else {
            return refuse(
                list.span,
                "a ring takes a plain list of variables",
                "write it like `Q[x_{1..n}, y]`",
            );
        };
        if let Some(extended) = extension(ev, &settings.ring, items, list.span, position == 0)? {
            settings.ring = extended;
        } else if settings.closed.is_some() {
            return refuse(
                list.span,
                "a ring takes one list of variables",
                "write them together, as in `Q[x, y]`",
            );
        } else {
            let word = |item: &Expr| match &item.kind {
                ExprKind::Indexed(word, _) => Word::clone(word),
                _ => Word::new(item.as_name().unwrap_or(item.span.of(&ev.source.text)), item.span),
            };
            let words = ev.spell_all(&items.iter().map(word).collect::<Vec<_>>())?;
            if words.is_empty() {
                return refuse(list.span, "this list of variables is empty", "leave it out");
            }
            settings.closed = Some(ev.variable_names(&words, &settings.ring)?);
        }
    }
    // The list ranks the variables, so an earlier `vars` survives only where it agrees.
    if settings.closed.as_ref().is_some_and(|closed| !closed.starts_with(&settings.named)) {
        settings.named.clear();
    }
    let i_is_taken = ev.state.bindings.has("i")
        || ev.state.definitions.contains_key("i")
        || settings.named.iter().any(|name| name == "i")
        || settings.type_of("i").is_some();
    if settings.ring.is_gaussian() && i_is_taken {
        return refuse(
            span,
            "Z[i] needs the name `i`, which is bound or declared",
            "free it first, with `clear i` or a new `vars`",
        );
    }
    ev.adopt(settings, span)
}

fn base_ring(ev: &mut Evaluator, RingSpec { name, modulus, .. }: &RingSpec) -> Eval<Ring> {
    let called = modulus
        .as_ref()
        .is_some_and(|n| !ev.source.text[name.span.end..n.span.start].contains('/'));
    match (&*name.text, modulus, called) {
        ("Z" | "ZZ" | "ℤ", None, _) => Ok(Ring::Integers),
        ("Q" | "QQ" | "ℚ", None, _) => Ok(Ring::Rationals),
        ("Z" | "ZZ" | "ℤ", Some(modulus), false) | ("GF", Some(modulus), true) => {
            let n = ev.integer(modulus, "a modulus")?;
            if n < Int::ONE {
                return refuse(
                    modulus.span,
                    "a modulus must be 1 or more",
                    "for the integers themselves, write `ring Z`",
                );
            }
            let ring = Ring::residues(n);
            if called && !ring.is_prime_field() {
                return refuse(
                    modulus.span,
                    "GF(p) needs a prime, and this is not one",
                    "write `ring Z/n` for any modulus; fields of prime-power size are not available",
                );
            }
            Ok(ring)
        }
        _ => refuse(
            name.span,
            format!("`{}` does not name a ring here", name.span.quoted(&ev.source.text)),
            RINGS,
        ),
    }
}

/// The quadratic ring that `[i]` or `[sqrt(d)]` makes; `None` for a list of variables.
fn extension(
    ev: &mut Evaluator,
    base: &Ring,
    items: &[Expr],
    span: Span,
    comes_first: bool,
) -> Eval<Option<Ring>> {
    let Some(first) = items.first() else {
        return refuse(span, "this list of variables is empty", "leave it out");
    };
    let radicand = match (first.as_name(), first.as_call_of("sqrt")) {
        (Some("i"), _) if comes_first && (items.len() == 1 || *base == Ring::Integers) => {
            Int::small(-1)
        }
        (_, Some([Argument::Value(d)])) => ev.integer(d, "the argument of `sqrt`")?,
        _ => return Ok(None),
    };
    if *base != Ring::Integers || items.len() > 1 {
        let message = match first.as_name() {
            Some(_) => "this is ambiguous: `i` could be a variable or the square root of -1",
            None => "a square root can be adjoined to Z only, and on its own",
        };
        return refuse(
            span,
            message,
            "write `Z[i]`, `Z[sqrt(d)]` or `Z[i][x, y]`; for a variable named i, use `vars i`",
        );
    }
    Ring::quadratic(radicand).map_or_else(
        || {
            refuse(
                first.span,
                "this is the root of a square, so it is already in Z",
                "choose a d that is not a square",
            )
        },
        |ring| Ok(Some(ring)),
    )
}

pub fn vars(ev: &mut Evaluator, words: &[Word], span: Span) -> Eval<()> {
    let mut settings = ev.state.settings.clone();
    match words {
        [] if settings.declared().is_empty() => return report(ev, "vars []".into()),
        [] => return report(ev, format!("vars {}", settings.declared().join(", "))),
        [only] if only.text == "[]" => settings.named.clear(),
        _ => {
            settings.named = ev.variable_names(words, &settings.ring)?;
            ev.check_within_ring(words)?;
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
