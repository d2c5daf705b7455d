//! Remainder sequences, with the growth of their coefficients made visible.

use crate::algebra::division::sequence::Row;
use crate::display::sheet::{Block, Sheet, headings, math};
use crate::display::table::{Align, table};
use crate::display::{Markup, Style};
use crate::fault::Outcome;
use crate::poly::Var;

const BAR_WIDTH: usize = 16;

/// Decimal digits in a row's longest coefficient. Past 2,000 bits, an estimate good to one digit.
pub fn digits(row: &Row) -> usize {
    let mut longest = 1;
    for poly in row.poly.coefficients() {
        poly.all_coefficients(|value| {
            for part in value.parts().iter().chain([poly.denominator()]) {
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

pub fn write(rows: &[Row], kind: &str, var: &Var, sheet: &mut Sheet) -> Outcome<()> {
    sheet.heading(&format!("The {kind} remainder sequence in `{}`", var.name()));
    sheet.say("Each row is the pseudo-remainder of the two before it, divided by its divisor.");
    sheet.gap();
    let sizes: Vec<usize> = rows.iter().map(digits).collect();
    let longest = sizes.iter().copied().max().unwrap_or(1);
    let mut cells = vec![headings(&["row", "degree", "divisor", "digits", ""])];
    let mut named = Vec::new();
    for ((number, row), size) in (1..).zip(rows).zip(sizes) {
        if sheet.is_full() {
            break;
        }
        named.push((format!("@r_{number}"), sheet.show(&row.poly.to_poly(var, sheet.cx)?)?));
        let divisor = row.divisor.as_ref().map(|divisor| sheet.show(divisor)).transpose()?;
        let figures = [
            format!("@r_{number}"),
            if row.poly.is_zero() { String::new() } else { row.poly.degree().to_string() },
            divisor.unwrap_or_default(),
            size.to_string(),
        ];
        let bar = Markup::of(
            Style::Accent,
            "█".repeat((size * BAR_WIDTH.min(longest)).div_ceil(longest)),
        );
        cells.push(figures.into_iter().map(math).chain([bar]).collect());
    }
    sheet.push(Block::Equations(named));
    sheet.gap();
    sheet.push(Block::Table(cells));
    Ok(())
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
