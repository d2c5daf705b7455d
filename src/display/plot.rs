//! A curve in Braille dots. Points are evaluated exactly, and only then rounded.

use drawille::Canvas;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::table::{Align, padded};
use super::{Markup, Screen, Style};
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

const ROWS: usize = 14;
const MAX_COLUMNS: usize = 64;
const LABEL_WIDTH: usize = 11;

/// Over Q, for `poly` in `var` alone. `None` if its values are past floating point's range.
pub fn curve(
    poly: &Poly,
    var: &Var,
    [from, to]: [&Poly; 2],
    screen: Screen,
    cx: &Context,
) -> Outcome<Option<Markup>> {
    let columns = screen.width.saturating_sub(LABEL_WIDTH + 3).clamp(8, MAX_COLUMNS);
    let (across, down) = (2 * columns as u64 - 1, 4 * ROWS as u32 - 1);
    let step = to.sub(from, cx)?.over(&across.into(), cx)?;
    let value_at = |index: u64| {
        let point = from.add(&step.mul(&Poly::integer(index, cx), cx)?, cx)?;
        Ok(approximately(&substitute(poly, &[(var.clone(), point)], cx)?))
    };
    let values = (0..=across).map(value_at).collect::<Outcome<Vec<f64>>>()?;
    let (mut low, mut high) = values
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &y| (low.min(y), high.max(y)));
    if low == high {
        (low, high) = (low - low.abs().max(1.0), high + high.abs().max(1.0));
    }
    if !(high - low).is_finite() {
        return Ok(None);
    }
    let height_of = |y: f64| ((high - y) / (high - low) * f64::from(down)).round() as u32;
    let mut canvas = Canvas::new(across as u32, down);
    for (x, pair) in (0..).zip(values.windows(2)) {
        canvas.line(x, height_of(pair[0]), x + 1, height_of(pair[1]));
    }
    let zero_row = (low..=high).contains(&0.0).then(|| height_of(0.0) as usize / 4);
    let mut out = Markup::default();
    for (index, row) in canvas.rows().iter().take(ROWS).enumerate() {
        let label = match index {
            0 => label(high),
            _ if index == ROWS - 1 => label(low),
            _ if Some(index) == zero_row => "0".into(),
            _ => String::new(),
        };
        out.line(
            Style::Faint,
            format!(
                "{} {}",
                padded(&label, LABEL_WIDTH, Align::Right),
                if label.is_empty() { '│' } else { '┤' }
            ),
        );
        let dots: String =
            row.chars().take(columns).map(|c| if c == '\u{2800}' { ' ' } else { c }).collect();
        out.push(
            Style::Accent,
            if Some(index) == zero_row { dots.replace(' ', "─") } else { dots.trim_end().into() },
        );
    }
    let (left, right, margin) =
        (label(approximately(from)), label(approximately(to)), " ".repeat(LABEL_WIDTH + 1));
    out.line(Style::Faint, format!("{margin}└{}", "─".repeat(columns)));
    out.line(
        Style::Faint,
        format!(
            "{margin} {left}{}",
            padded(&right, columns.saturating_sub(left.len()).max(right.len() + 1), Align::Right)
        ),
    );
    Ok(Some(out))
}

fn approximately(constant: &Poly) -> f64 {
    let numerator = constant
        .as_constant()
        .map(|value| value.integer_part().big().into_owned())
        .unwrap_or_default();
    BigRational::new_raw(numerator, constant.denominator().big().into_owned())
        .to_f64()
        .unwrap_or(f64::INFINITY)
}

fn label(value: f64) -> String {
    if value != 0.0 && !(0.01..1e6).contains(&value.abs()) {
        return format!("{value:.2e}");
    }
    format!("{value:.3}").trim_end_matches('0').trim_end_matches('.').into()
}
