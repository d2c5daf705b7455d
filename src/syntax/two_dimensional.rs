//! Spots output that puts exponents and numerators on the line above, as Maxima and SymPy's `pprint` do.
//! Read as plain text it can be a valid, different polynomial.

use super::{Problem, Span};

/// Whether `upper` is nothing but numbers that sit just right of, and above, operands in `lower`.
pub fn exponents_above(upper: &str, lower: &str) -> bool {
    let (upper, lower) = (upper.trim_end().as_bytes(), lower.as_bytes());
    if upper.is_empty() || !upper.iter().all(|&byte| byte == b' ' || byte.is_ascii_digit()) {
        return false;
    }
    let lower: Vec<char> = String::from_utf8_lossy(lower).chars().collect();
    let mut digits = (0..upper.len()).filter(|&column| upper[column] != b' ');
    digits.all(|column| {
        let starts_number = column == 0 || upper[column - 1] == b' ';
        let on_operand = column
            .checked_sub(1)
            .and_then(|left| lower.get(left))
            .is_some_and(|&c| c.is_alphanumeric() || c == ')');
        lower.get(column).is_none_or(|&c| c == ' ') && (on_operand || !starts_number)
    })
}

/// Whether all of `upper` sits on fraction bars in `lower`: dashes with no operand after them.
pub fn numerators_above(upper: &str, lower: &str) -> bool {
    let on_bar = |(column, byte): (usize, u8)| {
        let bar = lower.get(column..).filter(|rest| rest.starts_with('-'));
        let after = bar.map(|bar| bar.trim_start_matches('-').trim_start().chars().next());
        byte == b' ' || matches!(after, Some(None | Some('+' | '-' | ')')))
    };
    upper.len() < 1000 && !upper.trim().is_empty() && upper.bytes().enumerate().all(on_bar)
}

pub fn problem(span: Span) -> Problem {
    span.problem(
        "this looks like two-dimensional output, with exponents or numerators on a line above",
    )
    .mend("copy the one-line form: `display2d: false` in Maxima, `print` in SymPy")
}

/// Looks at every pair of lines in a file.
pub fn check(text: &str) -> Result<(), Problem> {
    let mut start = 0;
    for (upper, lower) in text.split('\n').zip(text.split('\n').skip(1)) {
        if exponents_above(upper, lower) || numerators_above(upper, lower) {
            return Err(problem(Span::new(start, start + upper.len())));
        }
        start += upper.len() + 1;
    }
    Ok(())
}
