//! Statements that are written as on paper or in another system, and how polycalc writes them.

use super::{Edit, Source, Span, brackets};

/// A guess at a whole statement. It is offered only if it passes the checks of any other correction.
pub struct Rewriting {
    pub edits: Vec<Edit>,
    pub mend: &'static str,
}

/// For a statement that was refused at `blamed`.
pub fn rewriting(
    source: &Source,
    blamed: Span,
    is_function: &dyn Fn(&str) -> bool,
) -> Option<Rewriting> {
    let typed = source.span.of(&source.text).trim();
    let (setting, text) =
        without_setting(typed).map_or((None, typed.into()), |(s, text)| (Some(s), text));
    let is_at_equals = source.text.get(blamed.start..blamed.end) == Some("=");
    let found = call_without_brackets(&text, is_function)
        .or_else(|| system_without_brackets(&text))
        .or_else(|| equation_alone(&text).filter(|_| is_at_equals))
        .or_else(|| missing_keyword(&text));
    let (text, mend) = match (found, &setting) {
        (Some((text, mend)), None) => (text, mend),
        (found, Some(_)) => (
            found.map_or(text, |(text, _)| text),
            "the ring and the order are settings: choose them first, and they stay chosen",
        ),
        (None, None) => return None,
    };
    let edits = setting.map(Edit::First).into_iter().chain([Edit::Replace(source.span, text)]);
    Some(Rewriting { edits: edits.collect(), mend })
}

/// A new text, and the rule that it follows.
type Guess = Option<(String, &'static str)>;

/// The parts of `text` between the separators that are outside all brackets.
fn parts(text: &str, separator: u8) -> Vec<&str> {
    let spans = brackets::split(text, Span::new(0, text.len()), separator);
    spans.into_iter().map(|span| span.of(text).trim()).collect()
}

/// Takes `mod 7` from the end, or `modulus=7` or `lex` from the last place of a call.
fn without_setting(text: &str) -> Option<(String, String)> {
    let ring = |n: &str| n.parse::<u128>().is_ok_and(|n| n > 1).then(|| format!("ring Z/{n}"));
    if let Some((before, modulus)) = text.rsplit_once(" mod ") {
        // `2^7 mod 3` or `k mod 3` wants one remainder, not another ring.
        (before.contains(char::is_alphabetic) && before.contains('^')).then_some(())?;
        return Some((ring(modulus.trim())?, before.trim_end().into()));
    }
    let (before, last) = text.strip_suffix(')')?.rsplit_once(',')?;
    let last = last.replace([' ', '"'], "");
    let setting = match last.strip_prefix("order=").unwrap_or(&last) {
        order @ ("lex" | "grlex" | "grevlex") => format!("order {order}"),
        _ => ring(last.strip_prefix("modulus=")?)?,
    };
    Some((setting, format!("{before})")))
}

fn call_without_brackets(text: &str, is_function: &dyn Fn(&str) -> bool) -> Guess {
    let (name, rest) = text.split_once(' ')?;
    let rest = rest.trim_start();
    (is_function(name) && rest.starts_with(|c: char| c.is_alphanumeric() || c == '['))
        .then(|| (format!("{name}({rest})"), "a function takes its arguments in brackets"))
}

fn system_without_brackets(text: &str) -> Guess {
    let all = parts(text.strip_prefix("solve ")?, b',');
    let count = all.iter().take_while(|part| part.contains(['=', '<', '>'])).count();
    let unknowns = match &all[count..] {
        [] => String::new(),
        [one] => format!(", {one}"),
        several => format!(", [{}]", several.join(", ")),
    };
    let system = format!("solve [{}]{unknowns}", all[..count].join(", "));
    (count > 1).then_some((system, "the equations of a system go in a list"))
}

fn equation_alone(text: &str) -> Guess {
    // A word in front, as in `plot y = x`, is a command of some kind.
    let first = text.split(' ').next()?;
    (first.len() < 3 || !first.chars().all(|c| c.is_ascii_alphabetic())).then_some(())?;
    let solve = format!("solve {text}");
    let text = system_without_brackets(&solve).map_or(solve, |(system, _)| system);
    Some((
        text,
        "`solve` finds where an equation holds, and `==` tests whether two values are the same",
    ))
}

fn missing_keyword(text: &str) -> Guess {
    if text.starts_with("GF(") {
        return Some((format!("ring {text}"), "`ring` chooses the coefficients"));
    }
    let (head, body) = text.split_once('=')?;
    let (name, _) = head.split_once('(')?;
    let is_program =
        super::words(body).any(|word| word == name) || body.trim_start().starts_with("if ");
    (super::is_name(name) && is_program && !body.starts_with('=')).then(|| {
        (format!("def {text}"), "only a `def` waits for its arguments, and may call itself")
    })
}
