//! Remainder sequences, with the growth of their coefficients made visible.

use super::table::{Align, table};
use super::{Markup, Printer, Screen, Style, counted};
use crate::algebra::division::sequence::Row;
use crate::fault::Outcome;
use crate::poly::{Context, Var};

const BAR_WIDTH: usize = 30;
/// A divisor longer than this is shortened in the table.
const DIVISOR_ROOM: usize = 24;

/// Decimal digits in a row's longest coefficient. Past 2,000 bits, an estimate good to one digit.
pub fn digits(row: &Row) -> usize {
    let mut longest = 1;
    for poly in row.poly.coefficients() {
        poly.all_coefficients(|value| {
            for part in [value.parts().0, value.parts().1, poly.denominator()] {
                let estimate = (part.bits() as f64 * std::f64::consts::LOG10_2).ceil() as usize;
                if estimate > longest {
                    longest = if part.bits() < 2000 {
                        longest.max(part.abs().to_string().len())
                    } else {
                        estimate
                    };
                }
            }
            true
        });
    }
    longest
}

pub fn steps(rows: &[Row], kind: &str, var: &Var, screen: Screen, cx: &Context) -> Outcome<Markup> {
    let mut out = Markup::of(
        Style::Heading,
        format!("The {kind} remainder sequence in {}, over {}", var.name(), cx.ring),
    );
    out.line(
        Style::Plain,
        "Each row is the pseudo-remainder of the two before it, divided by its divisor.",
    )
    .line(Style::Plain, "");
    let at_each_end = screen.height.map_or(usize::MAX, |height| (height / 4).max(4));
    let is_shown = |index: usize| index < at_each_end || rows.len() - index <= at_each_end;
    let sizes: Vec<usize> = rows.iter().map(digits).collect();
    let (longest, bar_width) =
        (sizes.iter().copied().max().unwrap_or(1), BAR_WIDTH.min(screen.width / 4).max(1));
    let mut cells = vec![["row", "degree", "divisor", "digits"].map(String::from).to_vec()];
    for (index, row) in rows.iter().enumerate() {
        if is_shown(index) {
            out.line(
                Style::Math,
                format!(
                    "  r{} = {}",
                    index + 1,
                    Printer::within(screen.room_in_line(), &row.poly.to_poly(var, cx)?, cx)?
                ),
            );
            let room = screen.height.map_or(usize::MAX, |_| DIVISOR_ROOM);
            let divisor = row
                .divisor
                .as_ref()
                .map(|divisor| Printer::within(room, divisor, cx))
                .transpose()?;
            let bar = "█".repeat((sizes[index] * bar_width.min(longest)).div_ceil(longest));
            cells.push(vec![
                format!("r{}", index + 1),
                row.poly.degree().to_string(),
                divisor.unwrap_or_default(),
                sizes[index].to_string(),
                bar,
            ]);
        } else if is_shown(index - 1) {
            out.line(
                Style::Faint,
                format!(
                    "  ... {} left out; a script shows them all",
                    counted(rows.len() - 2 * at_each_end, "row")
                ),
            );
            cells.push(vec!["...".into()]);
        }
    }
    let columns = [
        (Align::Left, Style::Plain),
        (Align::Right, Style::Plain),
        (Align::Right, Style::Math),
        (Align::Right, Style::Plain),
        (Align::Left, Style::Accent),
    ];
    out.line(Style::Plain, "").append_lines(table(&cells, &columns));
    Ok(out)
}

/// The kinds side by side: each with its name, its rows and the seconds it took.
pub fn comparison(kinds: &[(&str, Vec<Row>, f64)]) -> Markup {
    let mut cells = vec![
        ["row", "degree"]
            .into_iter()
            .chain(kinds.iter().map(|kind| kind.0))
            .map(String::from)
            .collect::<Vec<_>>(),
    ];
    for (index, row) in kinds[0].1.iter().enumerate() {
        let sizes = kinds.iter().map(|(_, rows, _)| digits(&rows[index]).to_string());
        cells.push(
            [format!("r{}", index + 1), row.poly.degree().to_string()]
                .into_iter()
                .chain(sizes)
                .collect(),
        );
    }
    cells.push(
        ["seconds".into(), String::new()]
            .into_iter()
            .chain(kinds.iter().map(|kind| format!("{:.6}", kind.2)))
            .collect(),
    );
    let mut columns = vec![(Align::Right, Style::Plain); kinds.len() + 2];
    columns[0].0 = Align::Left;
    let mut out = Markup::of(Style::Plain, "Digits in the longest coefficient of each row:");
    out.append_lines(table(&cells, &columns));
    out
}
