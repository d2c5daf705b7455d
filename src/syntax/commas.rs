//! Spots a list item that would be several if a comma were not missing, and a number that would
//! be one if a comma were not there.

use super::{Problem, Span};

const MINUS: [char; 2] = ['-', '−'];
/// In bytes.
const NEARBY: usize = 1 << 12;

/// Whether the text between two tokens ends a line, other than with a `\` to carry it on.
pub fn breaks_line(gap: &str) -> bool {
    let is_escaped = |line: &str| line.split('#').next().unwrap_or(line).trim_end().ends_with('\\');
    gap.rsplit('\n').skip(1).any(|line| !is_escaped(line))
}

pub fn forgotten(before: Span) -> Problem {
    before
        .problem("the next line could be a new item, or a factor of this one")
        .mend("end this line with a comma, or with `*` for a product")
}

pub fn check_item(text: &str, item: Span) -> Result<(), Problem> {
    check_row_of_numbers(text, item)?;
    check_aligned_minus(text, item)
}

/// `1 -3 -2`, as Matlab and NumPy write three numbers.
pub fn check_row_of_numbers(text: &str, item: Span) -> Result<(), Problem> {
    let is_numeral = |word: &str| {
        !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'/'))
    };
    let is_signed = |word: &str| word.strip_prefix(['+', '-', '−']).is_some_and(is_numeral);
    if item.of(text).contains(char::is_alphabetic) {
        return Ok(());
    }
    let mut words = item.of(text).split_whitespace();
    let is_row = words.next().is_some_and(|first| is_numeral(first) || is_signed(first))
        && words.clone().next().is_some()
        && words.all(is_signed);
    match is_row {
        true => Err(item
            .problem(format!("`{}` could be several numbers, or their sum", item.quoted(text)))
            .mend("put commas between items; for a sum, put a space after each sign")),
        false => Ok(()),
    }
}

/// A second line that starts with `-x` right under the item's start, unless a line nearby that
/// starts with `+` shows that the text is being wrapped.
fn check_aligned_minus(text: &str, item: Span) -> Result<(), Problem> {
    let Some((first, rest)) = item.of(text).split_once('\n') else { return Ok(()) };
    let code = first.split('#').next().unwrap_or(first).trim_end();
    let second = rest.trim_start_matches([' ', '\t']);
    let column = || text[..item.start].chars().rev().take_while(|&c| c != '\n').count();
    let nearby = Span::new(
        text.floor_char_boundary(item.start.saturating_sub(NEARBY)),
        text.floor_char_boundary(item.end + NEARBY),
    );
    let is_doubtful = second.strip_prefix(MINUS).is_some_and(|x| !x.starts_with(' '))
        && code.ends_with(|c: char| c.is_alphanumeric() || ")]}'".contains(c))
        && code.matches(['(', '[', '{']).count() == code.matches([')', ']', '}']).count()
        && rest.len() - second.len() == column()
        && !nearby.of(text).lines().skip(1).any(|line| line.trim_start().starts_with('+'));
    let sign = item.end - second.len();
    match is_doubtful {
        true => Err(Span::new(sign, text.ceil_char_boundary(sign + 1))
            .problem("this line could be a new item, or continue the one above")
            .mend("end the line above with a comma; or indent this one further to continue")),
        false => Ok(()),
    }
}

/// Refuses `1,000` where `item` starts after its comma. In a file, `1,234` reads both ways too.
pub fn check_thousands(text: &str, item: Span, in_file: bool) -> Result<(), Problem> {
    let Some(before) = text[..item.start].strip_suffix(',') else { return Ok(()) };
    let digits_in =
        |bytes: &mut dyn Iterator<Item = u8>| bytes.take_while(u8::is_ascii_digit).count();
    let (leading, group) = (digits_in(&mut before.bytes().rev()), item.of(text));
    let is_group = digits_in(&mut group.bytes()) == 3
        && (group.starts_with('0') || in_file && group.len() == 3);
    let ends_name =
        before[..before.len() - leading].ends_with(|c: char| c.is_alphabetic() || c == '_');
    if leading == 0 || ends_name || !is_group {
        return Ok(());
    }
    let number = Span::new(before.len() - leading, item.start + 3);
    let shown = number.quoted(text);
    Err(number
        .problem(format!("`{shown}` could be the number {}, or two items", shown.replace(',', "")))
        .mend("leave the comma out of a number, or put a space after it between items"))
}
