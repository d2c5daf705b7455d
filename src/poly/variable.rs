//! Variables, and how they rank.

use std::cmp::Ordering;
use std::sync::Arc;

/// No text has the byte 255, so no variable's key starts with this.
const PARAMETER_KEY: [u8; 5] = [255; 5];

/// A name with its rank. Sorting puts the greatest variable first.
#[derive(Clone, Debug)]
pub struct Var(Arc<Named>);

#[derive(Debug)]
struct Named {
    name: Box<str>,
    sort_key: Box<[u8]>,
}

impl Var {
    /// Declared variables go by `position`; the rest follow in natural order: `a`, `x2`, `x10`.
    pub fn new(name: &str, position: Option<usize>) -> Var {
        let mut key = position.map_or(u32::MAX, |at| at as u32).to_be_bytes().to_vec();
        let mut characters = name.chars().peekable();
        while let Some(&next) = characters.peek() {
            let digits: Vec<u8> =
                std::iter::from_fn(|| digit(characters.next_if(|&c| digit(c).is_some())?))
                    .skip_while(|&value| value == 0)
                    .collect();
            if digit(next).is_some() {
                key.push(b'0');
                key.extend((digits.len() as u32).to_be_bytes());
                key.extend(digits);
            } else {
                key.extend(next.encode_utf8(&mut [0; 4]).bytes());
                characters.next();
            }
        }
        // The spelling itself tells `x01` and `x₁` from `x1`.
        key.push(0);
        key.extend(name.bytes());
        Var(Arc::new(Named { name: name.into(), sort_key: key.into() }))
    }

    /// One that counts as a coefficient. It ranks below every true variable.
    pub fn parameter(name: &str, position: usize) -> Var {
        let key = [&PARAMETER_KEY[..], &(position as u32).to_be_bytes(), name.as_bytes()].concat();
        Var(Arc::new(Named { name: name.into(), sort_key: key.into() }))
    }

    pub fn is_parameter(&self) -> bool {
        self.0.sort_key.starts_with(&PARAMETER_KEY)
    }

    /// One that no user can type, and that ranks below all of theirs.
    pub fn fresh(number: usize) -> Var {
        Var::new(&format!("\u{10FFFF}{number}"), None)
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }
}

fn digit(character: char) -> Option<u8> {
    match character {
        '0'..='9' => Some(character as u8 - b'0'),
        '₀'..='₉' => Some((character as u32 - '₀' as u32) as u8),
        _ => None,
    }
}

impl Ord for Var {
    fn cmp(&self, other: &Var) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        self.0.sort_key.cmp(&other.0.sort_key)
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Var) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Var {}
