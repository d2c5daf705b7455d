//! Breaks lines between words and between terms, and inside brackets only where it must.

use crate::display::{Markup, Screen, Style};

/// A longer result is left for the terminal to break.
const MAX_WRAPPED: usize = 1 << 16;

/// On a terminal, a result that is all mathematics is broken to fit. Its later lines are indented, so that
/// it still reads back.
pub fn wrapped(result: Markup, screen: Screen) -> Markup {
    let is_math = |(style, text): &(Style, String)| {
        *style == Style::Math && text.len() <= MAX_WRAPPED || text == "\n"
    };
    if screen.height.is_none() || !result.spans().iter().all(is_math) {
        return result;
    }
    let mut out = Markup::default();
    for line in result.lines() {
        let is_long = line.width() > screen.width && !line.plain().contains(['"', '#']);
        let parts =
            if is_long { broken(&line, screen.width, 2, Markup::width) } else { vec![line] };
        for (at, part) in parts.into_iter().enumerate() {
            out.line(Style::Math, format!("{}{}", if at == 0 { "" } else { "  " }, part.plain()));
        }
    }
    out
}

/// Each line measures at most `room`, unless it is one word or term. Later lines have `indent` less.
pub fn broken(
    line: &Markup,
    room: usize,
    indent: usize,
    measure: fn(&Markup) -> usize,
) -> Vec<Markup> {
    let (mut lines, mut used) = (vec![Markup::default()], 0);
    for mut piece in pieces(line, room.saturating_sub(indent), measure) {
        if used > 0 && used + measure(&piece) > room {
            piece = piece.trimmed();
            lines.push(Markup::default());
            used = indent;
        }
        used += measure(&piece);
        let last = lines.len() - 1;
        lines[last] = std::mem::take(&mut lines[last]).then(piece);
    }
    lines
}

/// The parts that stay whole, each with the space before it.
fn pieces(line: &Markup, room: usize, measure: fn(&Markup) -> usize) -> Vec<Markup> {
    let (mut pieces, mut is_open) = (Vec::<Markup>::new(), false);
    for (style, text) in line.spans() {
        let mut parts = Vec::new();
        match style {
            // Room is left for a label's words or a mark of punctuation beside it.
            Style::Math => cut_math(
                text,
                &|part| measure(&Markup::of(Style::Math, part)) + 2 <= room,
                &mut parts,
            ),
            _ => parts = cut_at(text, text.match_indices(' ').map(|(at, _)| at)),
        }
        for (index, part) in parts.into_iter().enumerate() {
            if pieces.is_empty() || !is_open && (index > 0 || part.starts_with(' ')) {
                pieces.push(Markup::default());
            }
            is_open = part == " ";
            let last = pieces.len() - 1;
            pieces[last].push(*style, part);
        }
    }
    pieces
}

fn cut_at(text: &str, places: impl Iterator<Item = usize>) -> Vec<&str> {
    let mut start = 0;
    let parts =
        places.chain([text.len()]).map(|end| &text[std::mem::replace(&mut start, end)..end]);
    parts.filter(|part| !part.is_empty()).collect()
}

/// At the outermost gaps, and so on inward in whatever does not fit.
fn cut_math<'a>(text: &'a str, fits: &dyn Fn(&str) -> bool, parts: &mut Vec<&'a str>) {
    let (mut depth, mut gaps) = (0i64, Vec::new());
    for (at, c) in text.char_indices() {
        depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
        let (before, rest) = text.split_at(at);
        let rank = match c {
            _ if at == 0 => None,
            ' ' if before.ends_with(',') || rest.starts_with(" = ") || rest.starts_with(" ≈ ") => {
                Some(0)
            }
            ' ' if rest.starts_with(" + ") || rest.starts_with(" - ") => Some(1),
            '*' if rest[1..].starts_with(|c: char| c == '(' || c.is_ascii_digit()) => Some(2),
            _ => None,
        };
        gaps.extend(rank.map(|rank| (3 * depth + rank, at)));
    }
    let outermost = gaps.iter().map(|(level, _)| *level).min();
    if outermost.is_none() || fits(text) {
        return parts.push(text);
    }
    let places = gaps.into_iter().filter(|(level, _)| Some(*level) == outermost).map(|(_, at)| at);
    cut_at(text, places).into_iter().for_each(|part| cut_math(part, fits, parts));
}
