//! Numerals that are more than digits, for the grammar and the fast path alike.

use super::Dialect;
use crate::ring::Int;

const MAX_EXPONENT_DIGITS: usize = 4;

/// The ASCII digit for a superscript one.
pub fn raised_digit(character: char) -> Option<u8> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|c| c == character).map(|value| b'0' + value as u8)
}

/// Whether a sign after `before` could belong to a numeral, as in `1.5D+03`.
pub fn may_precede_exponent(before: &[u8]) -> bool {
    matches!(
        before,
        [.., b'0'..=b'9', b'e' | b'E' | b'd' | b'D' | b'b' | b'Q'] | [.., b'0'..=b'9', b' ', b'E']
    )
}

/// Whether the grammar might take some of `rest` into the numeral that starts with `digits`.
#[inline]
pub fn may_go_on(digits: &[u8], rest: &[u8]) -> bool {
    match rest {
        [b'.', ..] | [b'e' | b'E', b'0'..=b'9' | b'+' | b'-' | 0x80.., ..] => true,
        [b'd' | b'D', b'+' | b'-', b'0', ..] => true,
        [b'x' | b'X' | b'b' | b'o', ..] => digits == b"0",
        _ => false,
    }
}

/// The decimal that starts `bytes`, with its power of ten if `dialect` reads that: its length,
/// and its value as `digits / 10^decimals`.
pub fn decimal(bytes: &[u8], dialect: Dialect) -> Option<(usize, Int, usize)> {
    let (whole, rest) = split_digits(bytes);
    let (fraction, rest) = match rest {
        [b'.', after @ ..] if after.first().is_some_and(u8::is_ascii_digit) => split_digits(after),
        _ => (&[][..], rest),
    };
    let (exponent, rest) = match rest {
        [b'e' | b'E', after @ ..] => power_of_ten(after, !fraction.is_empty(), dialect)?,
        // PARI/GP's `1.5 E-10`.
        [b' ', b'E', b'-' | b'0'..=b'9', ..] if dialect.is_data() && fraction.len() > 8 => {
            power_of_ten(&rest[2..], true, Dialect::Phcpack)?
        }
        [b'b' | b'd' | b'D' | b'Q' | b'f', b'0'..=b'9' | b'+' | b'-', ..] | [b' ', b'E', ..] => {
            return None;
        }
        _ if fraction.is_empty() => return None,
        _ => (0, rest),
    };
    let digits = Int::from_digits(&[whole, fraction].concat());
    let (length, shift) = (bytes.len() - rest.len(), exponent - fraction.len() as i64);
    Some(match u64::try_from(shift) {
        Ok(zeros) => (length, &digits * &Int::small(10).pow(zeros), 0),
        Err(_) => (length, digits, shift.unsigned_abs() as usize),
    })
}

/// What follows an `E`. In a file that is not PHCpack's, only what `printf` writes, since
/// `2e-3` is also Singular's `2*e - 3`.
fn power_of_ten(bytes: &[u8], has_point: bool, dialect: Dialect) -> Option<(i64, &[u8])> {
    let is_signed = matches!(bytes.first(), Some(b'+' | b'-'));
    let (digits, rest) = split_digits(&bytes[usize::from(is_signed)..]);
    let is_read = match dialect {
        Dialect::Phcpack => !digits.is_empty(),
        Dialect::File => is_signed && digits.len() > 1 && (has_point || digits[0] == b'0'),
        Dialect::Script | Dialect::Saved => false,
    };
    let size = (is_read && digits.len() <= MAX_EXPONENT_DIGITS)
        .then(|| Int::from_digits(digits).to_i64())??;
    Some((if bytes[0] == b'-' { -size } else { size }, rest))
}

fn split_digits(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.iter().take_while(|byte| byte.is_ascii_digit()).count())
}
