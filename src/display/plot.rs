//! A curve in Braille dots. Points are evaluated exactly, and only then rounded.

use drawille::Canvas;

use super::axis::{Axis, Exact};
use super::table::{Align, padded};
use super::{Markup, Screen, Style};
use crate::algebra::fraction::{Fraction, substituted};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

const ROWS: usize = 14;
const MAX_COLUMNS: usize = 64;
const LABEL_WIDTH: usize = 11;

/// Widens a range to multiples of a power of ten, from a fiftieth to a fifth of its length.
pub fn round_range([from, to]: [Poly; 2], cx: &Context) -> Outcome<[Poly; 2]> {
    let length = to.sub(&from, cx)?;
    let bits = length.constant_numerator().log2() - length.denominator().log2();
    let digits = (bits * std::f64::consts::LOG10_2 - 0.7).floor();
    let [up, down] = [digits, -digits].map(|digits| Int::small(10).pow(digits.max(0.0) as u64));
    let floor = |end: &Poly| {
        let steps = (&end.constant_numerator() * &down).div_mod(&(end.denominator() * &up)).0;
        Poly::integer(&steps * &up, cx).over(&down, cx)
    };
    Ok([floor(&from)?, floor(&to.neg(cx)?)?.neg(cx)?])
}

/// Over Q, for `f` in `var` alone. `roots` are marked on the axis, and no line crosses a pole.
pub fn curve(
    f: &Fraction,
    var: &Var,
    [from, to]: [&Poly; 2],
    [roots, poles]: [&[Poly]; 2],
    screen: Screen,
    cx: &Context,
) -> Outcome<Markup> {
    let columns = screen.width.saturating_sub(LABEL_WIDTH + 3).clamp(8, MAX_COLUMNS);
    let (across, down) = (2 * columns as u64 - 1, 4 * ROWS as u32 - 1);
    let step = to.sub(from, cx)?.over(&across.into(), cx)?;
    let value_at = |index: u64| {
        let point = from.add(&step.mul(&Poly::integer(index, cx), cx)?, cx)?;
        let value = substituted(f, &[(var.clone(), point.into())], cx)?;
        Ok(value.map_or(Exact::whole(0), |value| Exact::of(value.top())))
    };
    let values = (0..=across).map(value_at).collect::<Outcome<Vec<_>>>()?;
    let x_axis = Axis::covering(&[from, to].map(Exact::of));
    let poles: Vec<f64> =
        poles.iter().map(|pole| x_axis.place(&Exact::of(pole)) * across as f64).collect();
    let is_near_pole = |at: f64, reach: f64| poles.iter().any(|pole| (pole - at).abs() <= reach);
    // The values beside a pole would flatten all the others.
    let is_tame = |(at, _): &(usize, &Exact)| !is_near_pole(*at as f64, 3.0);
    let tame: Vec<Exact> =
        values.iter().enumerate().filter(is_tame).map(|(_, y)| y.clone()).collect();
    let marked: Vec<usize> = roots
        .iter()
        .map(|root| (x_axis.place(&Exact::of(root)) * across as f64).round() as usize / 2)
        .collect();
    let y_axis = match roots {
        [] => Axis::covering(&tame),
        _ => Axis::covering(&[&tame[..], &[Exact::whole(0)]].concat()),
    };
    let height_at = |place: f64| ((1.0 - place.clamp(0.0, 1.0)) * f64::from(down)).round() as u32;
    let height_of = |y: &Exact| cx.budget.poll().map(|()| height_at(y_axis.place(y)));
    let heights = values.iter().map(height_of).collect::<Outcome<Vec<_>>>()?;
    let mut canvas = Canvas::new(across as u32, down);
    for (x, pair) in (0..).zip(heights.windows(2)) {
        if !is_near_pole(f64::from(x) + 0.5, 0.55) {
            canvas.line(x, pair[0], x + 1, pair[1]);
        }
    }
    let zero = y_axis.place(&Exact::whole(0));
    let zero_row = (0.0..=1.0).contains(&zero).then(|| height_at(zero) as usize / 4);
    let mut out = Markup::default();
    for (index, row) in canvas.rows().iter().take(ROWS).enumerate() {
        let label = match index {
            0 => &y_axis.labels[1],
            _ if index == ROWS - 1 => &y_axis.labels[0],
            _ if Some(index) == zero_row => "0",
            _ => "",
        };
        out.line(
            Style::Faint,
            format!(
                "{} {}",
                padded(label, LABEL_WIDTH, Align::Right),
                if label.is_empty() { '│' } else { '┤' }
            ),
        );
        let cell = |(column, dots)| match dots {
            _ if Some(index) == zero_row && marked.contains(&column) => '●',
            '\u{2800}' => ' ',
            _ => dots,
        };
        let dots: String = row.chars().take(columns).enumerate().map(cell).collect();
        out.push(
            Style::Accent,
            if Some(index) == zero_row { dots.replace(' ', "─") } else { dots.trim_end().into() },
        );
    }
    let ([left, right], margin) = (&x_axis.labels, " ".repeat(LABEL_WIDTH + 1));
    out.line(Style::Faint, format!("{margin}└{}", "─".repeat(columns)));
    out.line(
        Style::Faint,
        format!(
            "{margin} {left}{}",
            padded(right, columns.saturating_sub(left.len()).max(right.len() + 1), Align::Right)
        ),
    );
    for (axis, name) in [(&x_axis, var.name()), (&y_axis, "the value")] {
        if let Some(origin) = &axis.origin {
            out.line(Style::Faint, format!("{margin} {name} is measured from {origin}"));
        }
    }
    Ok(out)
}
