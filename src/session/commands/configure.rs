//! `ring`, `vars`, `order`, `repr` and `set`.

use crate::display::{Markup, Style};
use crate::ring::{Int, Ring};
use crate::session::bindings::ANS;
use crate::session::error::{At, Eval, refuse};
use crate::session::settings::{ORDERS, REPRS, SWITCHES, Settings, Spellings, meaning, spelling};
use crate::session::statement::Run;
use crate::session::suggest;
use crate::syntax::{Argument, Dialect, Expr, ExprKind, RingSpec, Span, Word, is_name};

const RINGS: &str = "the rings are Z, Q, Z/n, GF(p), Z[i] and Z[sqrt(d)]";

impl Run<'_, '_> {
    pub fn adopt(&mut self, mut settings: Settings, span: Span) -> Eval<()> {
        if self.origin.dialect != Dialect::Saved {
            return self.session.adopt(settings, &self.host.budget).at(span);
        }
        // Format 1 ranks the variables anew for each ring, so following it would be quadratic.
        settings.rank().at(span)?;
        self.session.layout_is_stale |= !settings.lays_out_like(&self.session.settings);
        self.session.settings = settings;
        Ok(())
    }

    fn state(&mut self, statement: String) -> Eval<()> {
        self.text(Markup::of(Style::Math, statement))
    }

    pub fn ring(&mut self, spec: Option<&RingSpec>, span: Span) -> Eval<()> {
        let Some(spec) = spec else {
            return self.state(format!("ring {}", self.session.settings.ring_text()));
        };
        let mut settings = self.session.settings.clone();
        (settings.ring, settings.closed) = (self.base_ring(spec)?, None);
        for (position, list) in spec.adjoined.iter().enumerate() {
            let ExprKind::List(items) = &list.kind else { continue };
            if let Some(extended) =
                self.extension(&settings.ring, items, list.span, position == 0)?
            {
                settings.ring = extended;
            } else if settings.closed.is_some() {
                return refuse(
                    list.span,
                    "a ring takes one list of variables",
                    "write them together, as in `Q[x, y]`",
                );
            } else {
                let word = |item: &Expr| Word {
                    text: item.as_name().unwrap_or(item.span.of(&self.source.text)).into(),
                    span: item.span,
                };
                settings.closed =
                    Some(self.variable_names(
                        &items.iter().map(word).collect::<Vec<_>>(),
                        &settings.ring,
                    )?);
            }
        }
        // The list ranks the variables, so an earlier `vars` survives only where it agrees.
        if settings.closed.as_ref().is_some_and(|closed| !closed.starts_with(&settings.named)) {
            settings.named.clear();
        }
        let i_is_taken = self.session.bindings.has("i")
            || settings.named.iter().any(|name| name == "i")
            || settings.type_of("i").is_some();
        if settings.ring.is_gaussian() && i_is_taken {
            return refuse(
                span,
                "Z[i] needs the name `i`, which is bound or declared",
                "free it first, with `clear i` or a new `vars`",
            );
        }
        self.adopt(settings, span)
    }

    fn base_ring(&mut self, RingSpec { name, modulus, .. }: &RingSpec) -> Eval<Ring> {
        let called = modulus
            .as_ref()
            .is_some_and(|n| !self.source.text[name.span.end..n.span.start].contains('/'));
        match (&*name.text, modulus, called) {
            ("Z" | "ZZ" | "ℤ", None, _) => Ok(Ring::Integers),
            ("Q" | "QQ" | "ℚ", None, _) => Ok(Ring::Rationals),
            ("Z" | "ZZ" | "ℤ", Some(modulus), false) | ("GF", Some(modulus), true) => {
                let n = self.evaluate(|evaluator| evaluator.integer(modulus, "a modulus"))?;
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
                format!("`{}` does not name a ring here", name.span.quoted(&self.source.text)),
                RINGS,
            ),
        }
    }

    /// The quadratic ring that `[i]` or `[sqrt(d)]` makes; `None` for a list of variables.
    fn extension(
        &mut self,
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
            (_, Some([Argument::Value(d)])) => {
                self.evaluate(|evaluator| evaluator.integer(d, "the argument of `sqrt`"))?
            }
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

    /// Checks that these can be declared as variables.
    pub fn variable_names(&self, words: &[Word], ring: &Ring) -> Eval<Vec<String>> {
        let mut seen = std::collections::HashSet::new();
        for Word { text, span } in words {
            let shown = span.quoted(&self.source.text);
            if !is_name(text)
                || matches!(&**text, "true" | "false" | ANS)
                || text == "i" && ring.is_gaussian()
            {
                return refuse(
                    *span,
                    format!("`{shown}` cannot be the name of a variable here"),
                    "use a name like `x`, `y2` or `λ₁`",
                );
            }
            if self.session.bindings.has(text) {
                return refuse(
                    *span,
                    format!("`{shown}` is bound, so it cannot be a variable"),
                    format!("free it first with `clear {shown}`"),
                );
            }
            if !seen.insert(text) {
                return refuse(*span, format!("`{shown}` is listed twice"), "keep one");
            }
        }
        Ok(words.iter().map(|word| word.text.clone()).collect())
    }

    /// In a closed ring, refuses a name that is not in its list.
    pub fn check_within_ring(&self, words: &[Word]) -> Eval<()> {
        let settings = &self.session.settings;
        match words
            .iter()
            .find(|word| settings.closed.is_some() && !settings.is_declared(&word.text))
        {
            Some(word) => refuse(
                word.span,
                format!("this is not a variable of {}", settings.ring_text_briefly()),
                format!("open the ring first, with `ring {}`", settings.ring),
            ),
            None => Ok(()),
        }
    }

    pub fn vars(&mut self, words: &[Word], span: Span) -> Eval<()> {
        let mut settings = self.session.settings.clone();
        match words {
            [] if settings.declared().is_empty() => return self.state("vars []".into()),
            [] => return self.state(format!("vars {}", settings.declared().join(", "))),
            [only] if only.text == "[]" => settings.named.clear(),
            _ => {
                settings.named = self.variable_names(words, &settings.ring)?;
                self.check_within_ring(words)?;
            }
        }
        self.adopt(settings, span)
    }

    pub fn order(&mut self, words: &[Word], span: Span) -> Eval<()> {
        match words {
            [] => self.state(format!("order {}", spelling(ORDERS, self.session.settings.order))),
            _ => {
                let mut settings = self.session.settings.clone();
                settings.order = choice(ORDERS, words, "a monomial order")?;
                self.adopt(settings, span)
            }
        }
    }

    pub fn repr(&mut self, words: &[Word], span: Span) -> Eval<()> {
        match words {
            [] => self.state(format!("repr {}", spelling(REPRS, self.session.settings.repr))),
            _ => {
                let mut settings = self.session.settings.clone();
                settings.repr = choice(REPRS, words, "a representation")?;
                self.adopt(settings, span)
            }
        }
    }

    pub fn set(&mut self, words: &[Word]) -> Eval<()> {
        let methods = &mut self.session.settings.methods;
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
            (_, [_, _, extra, ..]) => refuse(
                extra.span,
                "`set` takes a name and one choice",
                "write it like `set mul heap`",
            ),
            _ => {
                let lines: Vec<_> = chosen
                    .iter()
                    .map(|switch| format!("set {} {}", switch.name, (switch.get)(methods)))
                    .collect();
                self.state(lines.join("\n"))
            }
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
