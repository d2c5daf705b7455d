//! One line of mathematics or text, in LaTeX.

use crate::display::{Markup, Style};
use crate::syntax::latex_name;

/// From text in polycalc's language. It reads back, unless it has a square root.
pub fn formula(mut text: &str) -> String {
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let starts_term = out.is_empty() || out.ends_with([' ', '(', '[', '-']);
        if let Some([top, bottom, after]) = starts_term.then(|| quotient(text)).flatten() {
            out += &format!("\\frac{{{}}}{{{}}}", formula(top), formula(bottom));
            text = after;
            continue;
        }
        let (token, rest) = split_token(text);
        text = rest;
        let piece = match first {
            '0'..='9' => match fraction_bar(rest).filter(|_| !out.ends_with('/')) {
                Some((bottom, after)) => {
                    text = after;
                    format!("\\frac{{{token}}}{{{bottom}}}")
                }
                None => token.into(),
            },
            '^' if !rest.is_empty() => {
                let (sign, unsigned) = rest.split_at(usize::from(rest.starts_with('-')));
                let exponent;
                (exponent, text) = split_token(unsigned);
                format!("^{{{sign}{}}}", formula(exponent))
            }
            // A dot where a space could be misread: before a number, or as a call of a long name.
            '*' if out.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit()) => {
                " \\cdot ".into()
            }
            '*' if rest.starts_with('(') && !ends_with_number_or_bracket(&out) => " \\cdot ".into(),
            '*' => " ".into(),
            _ if token == "sqrt"
                && let Some(inside) = rest.strip_prefix('(')
                && let Some(end) =
                    end_of_group(inside, |_| false).filter(|&end| end < inside.len()) =>
            {
                text = &inside[end + 1..];
                format!("\\sqrt{{{}}}", formula(&inside[..end]))
            }
            _ if first.is_alphabetic()
                && token.chars().all(|c| c.is_ascii_alphabetic())
                && rest.starts_with('(') =>
            {
                format!("\\operatorname{{{token}}}")
            }
            _ if first.is_alphabetic() => latex_name(token),
            '!' | '<' | '>' if let Some(after) = rest.strip_prefix('=') => {
                text = after;
                ["\\ne", "\\le", "\\ge"]["!<>".find(first).unwrap_or(0)].into()
            }
            '≈' if rest.starts_with(' ') => "\\approx".into(),
            '≈' => "{\\approx}".into(),
            _ if " +-/=<>()[],.:;!|".contains(first) => token.into(),
            _ => format!("\\text{{{}}}", escaped(token)),
        };
        out += &piece;
    }
    out
}

/// If the term that starts `text` is divided by more than a number: what is above the line, what
/// is below it, and the text after that.
fn quotient(text: &str) -> Option<[&str; 3]> {
    let is_bar = |rest: &str| {
        let mut characters = rest.chars();
        characters.next() == Some('/')
            && characters.next().is_some_and(|c| c.is_alphabetic() || c == '(')
    };
    let bar = end_of_group(text, |rest| is_bar(rest) || rest.starts_with([' ', ',', '-']))?;
    let below = text[bar..].strip_prefix('/').filter(|_| bar > 0)?;
    let end = end_of_group(below, |rest| rest.starts_with([' ', ',', '*', '/', ':', '.']))?;
    Some([unbracketed(&text[..bar]), unbracketed(&below[..end]), &below[end..]])
}

/// The first place outside any brackets that `ends`, or where brackets that were open close. `None` if
/// the text stops inside brackets of its own.
fn end_of_group(text: &str, ends: impl Fn(&str) -> bool) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            _ if depth == 0 && (matches!(c, ')' | ']') || ends(&text[at..])) => return Some(at),
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    (depth == 0).then_some(text.len())
}

fn unbracketed(text: &str) -> &str {
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.filter(|inside| end_of_group(inside, |_| false) == Some(inside.len())).unwrap_or(text)
}

fn ends_with_number_or_bracket(written: &str) -> bool {
    let base = written.strip_suffix('}').and_then(|rest| rest.rsplit_once("^{"));
    let base = base.filter(|(_, exponent)| exponent.bytes().all(|byte| byte.is_ascii_digit()));
    base.is_some() || written.ends_with(|c: char| c == ')' || c.is_ascii_digit())
}

/// A name, a number, or one other character.
fn split_token(text: &str) -> (&str, &str) {
    let end = match text.chars().next() {
        Some(first) if first.is_alphabetic() => {
            text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
        }
        Some('0'..='9') => text.find(|c: char| !c.is_ascii_digit()),
        first => first.map(char::len_utf8),
    };
    text.split_at(end.unwrap_or(text.len()))
}

/// The number under a bar that starts `text`, and what follows it.
fn fraction_bar(text: &str) -> Option<(&str, &str)> {
    let (bottom, after) = split_token(text.strip_prefix('/')?);
    (bottom.starts_with(|c: char| c.is_ascii_digit()) && !after.starts_with('^'))
        .then_some((bottom, after))
}

/// For text mode.
pub fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' | '~' => format!("\\{c}{{}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '│' => "$|$".into(),
        '≤' => "$\\le$".into(),
        '≥' => "$\\ge$".into(),
        '≠' => "$\\ne$".into(),
        '≈' => "$\\approx$".into(),
        // What pdflatex reads with no package.
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' => c.into(),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.into(),
        _ => format!("${}$", latex_name(&c.to_string())),
    };
    text.chars().map(character).collect()
}

pub fn in_text(line: &Markup) -> String {
    let span = |(style, text): &(Style, String)| match style {
        _ if text.trim().is_empty() => text.clone(),
        Style::Math => format!("${}$", formula(text)),
        Style::Heading => format!("\\textbf{{{}}}", escaped(text)),
        _ => escaped(text),
    };
    line.spans().iter().map(span).collect()
}

pub fn in_math(line: &Markup) -> String {
    let span = |(style, text): &(Style, String)| match style {
        // The empty group keeps a sign at the start binary.
        Style::Math
            if text.starts_with(' ') || text.starts_with("+ ") || text.starts_with("- ") =>
        {
            format!("{{}}{}", formula(text))
        }
        Style::Math if let Some(rest) = text.strip_prefix('-') => format!("{{-}}{}", formula(rest)),
        Style::Math => formula(text),
        Style::Accent => format!("\\rule{{{}ex}}{{1ex}}", text.chars().count()),
        _ => format!("\\text{{{}}}", escaped(text)),
    };
    line.merged().spans().iter().map(span).collect()
}

/// Roughly, in widths of a digit.
pub fn typeset_width(line: &Markup) -> usize {
    let tenths = |style: Style, c: char| match (style, c) {
        (Style::Math, '*' | '^' | '_') => 0,
        (Style::Math, '+' | '-' | '=') => 16,
        (_, ' ') => 5,
        (_, 'm' | 'w' | 'A'..='Z') => 16,
        (_, '0'..='9' | '(' | ')') => 10,
        _ => 11,
    };
    let all = line.spans().iter().flat_map(|(style, text)| text.chars().map(|c| tenths(*style, c)));
    let dots = line
        .plain()
        .split('*')
        .skip(1)
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        .count();
    (all.sum::<usize>() + 15 * dots).div_ceil(10)
}
