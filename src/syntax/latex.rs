//! The parts of LaTeX that the grammar cannot settle: what its names stand for, and whether a
//! statement is written in it at all.

use super::brackets::code_offsets;
use super::{Problem, Span};

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ \
    vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ \
    phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ \
    Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ";

/// Two commands that stand for one letter here, though a paper may use them for two variables.
const VARIANTS: [[&str; 2]; 2] = [["epsilon", "varepsilon"], ["phi", "varphi"]];

fn letter(command: &str) -> Option<&'static str> {
    GREEK.split(' ').skip_while(|word| *word != command).nth(1)
}

/// Whether a word spells a Greek letter, as `mu` does.
pub fn is_greek_name(word: &str) -> bool {
    word.is_ascii() && letter(word).is_some()
}

/// The command whose backslash starts `text`.
fn command(text: &str) -> &str {
    let rest = &text[1..];
    &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())]
}

/// Within `\mathit`, a character that is not a letter or digit of ASCII or a prime.
fn spelt(c: char) -> String {
    let words: Vec<&str> = GREEK.split(' ').collect();
    match (c, words.chunks(2).find(|pair| pair[1].starts_with(c))) {
        (_, Some(pair)) => format!("\\{}{{}}", pair[0]),
        ('_', _) => "\\_".into(),
        ('₀'..='₉', _) => format!("{{}}_{}", c as u32 - '₀' as u32),
        _ => format!("\\text{{U+{:04X}}}", c as u32),
    }
}

/// The way back from the start of `text`: a character, and what follows.
fn unspelt(text: &str) -> Option<(char, &str)> {
    if let Some((code, rest)) = text.strip_prefix("\\text{U+").and_then(|rest| rest.split_once('}'))
    {
        return Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest));
    }
    let special = GREEK.chars().filter(|c| !c.is_ascii()).chain(['_']).chain('₀'..='₉');
    let plain = text.chars().next().filter(|c| c.is_ascii_alphanumeric() || *c == '\'');
    let plain = plain.map(|c| (c, &text[1..]));
    plain.or_else(|| special.into_iter().find_map(|c| Some((c, text.strip_prefix(&spelt(c))?))))
}

/// The name in `\mathit{...}`, if it is one.
fn unwrapped(written: &str) -> Option<String> {
    let (mut rest, mut name) =
        (written.strip_prefix("\\mathit{")?.strip_suffix('}')?, String::new());
    while !rest.is_empty() {
        let c;
        (c, rest) = unspelt(rest)?;
        name.push(c);
    }
    let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    (name.starts_with(char::is_alphabetic) && name.chars().all(is_part)).then_some(name)
}

/// For pdflatex's mathematics, in a form that reads back as the same name.
pub fn latex_name(name: &str) -> String {
    let character =
        |c: char| if c.is_ascii_alphanumeric() || c == '\'' { c.into() } else { spelt(c) };
    let stem = name.trim_end_matches('\'');
    let mut parts = stem.split('_');
    let (head, subscripts): (_, Vec<&str>) = (parts.next().unwrap_or_default(), parts.collect());
    let letter: String = head.chars().map(character).collect();
    let is_number =
        |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if head.chars().count() != 1 || letter.contains('+') || !subscripts.iter().all(is_number) {
        return format!("\\mathit{{{}}}", name.chars().map(character).collect::<String>());
    }
    let below = if subscripts.is_empty() {
        String::new()
    } else {
        format!("_{{{}}}", subscripts.join(","))
    };
    format!("{}{below}{}", letter.trim_end_matches("{}"), &name[stem.len()..])
}

/// `\alpha_{1, 2}` as `α_1_2`.
pub fn plain_name(written: &str) -> String {
    if let Some(name) = unwrapped(written) {
        return name;
    }
    if !written.contains(['\\', '{']) {
        return written.into();
    }
    let mut name = written.replace([' ', '{', '}'], "").replace(',', "_");
    while let Some(at) = name.find('\\') {
        let command = command(&name[at..]);
        let Some(letter) = letter(command) else { break };
        name.replace_range(at..=at + command.len(), letter);
    }
    name
}

/// Whether a name cannot be a product: it is one letter with any subscripts, or in `\mathit`.
pub fn is_one_symbol(written: &str) -> bool {
    let name = plain_name(written);
    let mut pairs = name.chars().zip(name.chars().skip(1));
    unwrapped(written).is_some() || pairs.all(|(last, next)| last == '_' || !next.is_alphabetic())
}

/// Whether `text` has a command, a `$` or a subscript such as `_{1}`.
pub fn is_latex(text: &str) -> bool {
    code_offsets(text, |byte| matches!(byte, b'\\' | b'$' | b'{')).any(|at| {
        let next = text.as_bytes().get(at + 1);
        match text.as_bytes()[at] {
            b'\\' => next.is_some_and(u8::is_ascii_alphabetic),
            b'{' => {
                let inside = text[at + 1..].trim_start_matches(|c| "0123456789, ".contains(c));
                text[..at].ends_with('_') && inside.starts_with('}')
            }
            _ => true,
        }
    })
}

/// Refuses a name with a command that is no letter.
pub fn check_name(text: &str, name: Span) -> Result<(), Problem> {
    if unwrapped(name.of(text)).is_some() {
        return Ok(());
    }
    let mut commands = name.of(text).match_indices('\\').map(|(at, _)| &name.of(text)[at..]);
    match commands.find(|rest| letter(command(rest)).is_none()) {
        Some(rest) => Err(name
            .problem(format!("the LaTeX command `\\{}` is not read", command(rest)))
            .mend("those read are Greek letters, \\frac, \\cdot, \\times, \\left and \\right")),
        None => Ok(()),
    }
}

/// Refuses a `$` with no partner, and both forms of one letter.
pub fn check(text: &str) -> Result<(), Problem> {
    let here = |at: usize| Span::new(at, at + 1);
    let dollars = code_offsets(text, |byte| byte == b'$');
    if let Some(at) = dollars.fold(None, |open, at| open.xor(Some(at))) {
        return Err(here(at).problem("this `$` opens LaTeX that is never closed").mend(
            "add the other `$`, or remove this one; a shell expands `$n` in double quotes only",
        ));
    }
    check_delimiters(text)?;
    let find = |wanted: &str| {
        code_offsets(text, |byte| byte == b'\\').find(|&at| command(&text[at..]) == wanted)
    };
    for [plain, variant] in VARIANTS {
        if let Some(at) = find(variant).filter(|_| find(plain).is_some()) {
            return Err(here(at)
                .problem(format!("`\\{plain}` and `\\{variant}` could be one variable or two"))
                .mend("use one spelling, or another letter"));
        }
    }
    Ok(())
}

/// `$`, `\(` and `\[` do not group, so no operator may stand outside them.
fn check_delimiters(text: &str) -> Result<(), Problem> {
    let is_operator = |c: char| "+-−*·×/^²³".contains(c);
    let mut is_open = false;
    for at in code_offsets(text, |byte| (byte == b'$') | (byte == b'\\')) {
        let (before, rest) = text.split_at(at);
        let after = match rest.as_bytes() {
            [b'$', ..] if !before.ends_with('$') => rest.trim_start_matches('$'),
            [b'\\', b'(' | b'[' | b')' | b']', ..] => &rest[2..],
            _ => continue,
        };
        is_open = !is_open;
        let is_touched = match is_open {
            true => before.trim_end().ends_with(is_operator),
            false => after.trim_start().starts_with(is_operator),
        };
        if is_touched {
            return Err(Span::new(at, at + 1)
                .problem(
                    "an operator outside a formula could act on all of it, or on its nearest term",
                )
                .mend("put round brackets around the formula"));
        }
    }
    Ok(())
}
