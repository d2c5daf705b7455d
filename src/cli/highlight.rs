//! Colours text in the language, for input and results alike. It never fails, since what is
//! being typed is mostly incomplete.

use colored::Colorize;

use crate::session::LANGUAGE;
use crate::syntax::{KEYWORDS, is_measure};

/// Longer text is left plain: its colour codes would cost more than they give.
const MAX_LENGTH: usize = 1 << 16;

pub fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() && !"⁰¹²³⁴⁵⁶⁷⁸⁹".contains(character)
        || character == '_'
        || character == '\''
}

/// Cuts text into comments, strings, numbers, names and single other characters, with offsets.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &text[start..];
        let first = rest.chars().next()?;
        let run = |holds: fn(char) -> bool| rest.find(|c| !holds(c)).unwrap_or(rest.len());
        let length = match first {
            '#' | '"' => crate::syntax::skip_string_or_comment(rest.as_bytes(), 0),
            '0'..='9' => run(|c| c.is_ascii_digit()),
            _ if is_name_part(first) => run(is_name_part),
            _ => first.len_utf8(),
        };
        start += length;
        Some((start - length, &rest[..length]))
    })
}

/// With a `cursor`, also marks the bracket at or before it, and that bracket's partner.
pub fn highlight(text: &str, cursor: Option<usize>, is_defined: &dyn Fn(&str) -> bool) -> String {
    if text.len() > MAX_LENGTH {
        return text.into();
    }
    let pair = cursor.and_then(|cursor| matching_brackets(text, cursor));
    let mut starts_statement = true;
    let paint = |(at, token): (usize, &str)| {
        let is_command =
            starts_statement && LANGUAGE.vocabulary.is_command(token) && !KEYWORDS.contains(&token);
        starts_statement = matches!(token, ";" | "\n" | ">" | "{")
            || starts_statement && (token == " " || is_measure(token));
        let after = text[at + token.len()..].strip_prefix(' ');
        let is_keyword = (KEYWORDS.contains(&token) || matches!(token, "in" | "else"))
            && after.is_some_and(|after| {
                !after.starts_with(['*', '='])
                    && !after.starts_with("+ ")
                    && !after.starts_with("- ")
            });
        match token.as_bytes()[0] {
            _ if pair.is_some_and(|pair| pair.contains(&at)) => {
                token.bold().underline().to_string()
            }
            b'#' => token.dimmed().to_string(),
            b'"' => token.green().to_string(),
            b'0'..=b'9' => token.cyan().to_string(),
            _ if is_command || is_keyword || matches!(token, "linear_combination" | "⊢") => {
                token.magenta().to_string()
            }
            _ if (LANGUAGE.vocabulary.function(token).is_some() || is_defined(token))
                && text[at + token.len()..].trim_start().starts_with('(') =>
            {
                token.yellow().to_string()
            }
            _ => token.into(),
        }
    };
    tokens(text).map(paint).collect()
}

fn matching_brackets(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, token) in tokens(text) {
        match token {
            "(" | "[" | "{" => open.push(at),
            ")" | "]" | "}" => pairs.extend(open.pop().map(|start| [start, at])),
            _ => {}
        }
    }
    [Some(cursor), cursor.checked_sub(1)]
        .into_iter()
        .flatten()
        .find_map(|at| pairs.iter().copied().find(|pair| pair.contains(&at)))
}
