//! A resultant, as the determinant of the Sylvester matrix by Bareiss's elimination.

use crate::algebra::determinant::{Matrix, by_elimination, sylvester};
use crate::algebra::resultant::resultant;
use crate::display::counted;
use crate::display::sheet::{Block, Sheet};
use crate::fault::{Fault, Outcome};
use crate::poly::{Poly, Var};

pub fn write([f, g]: [&Poly; 2], var: &Var, sheet: &mut Sheet) -> Outcome<()> {
    let cx = sheet.cx;
    let result = resultant(f, g, var, cx)?;
    sheet.heading(&format!("The resultant of `@f` and `@g` in `{}`", var.name()));
    sheet.define([("@f", f), ("@g", g)])?;
    if f.is_zero() || g.is_zero() {
        sheet.say("The resultant with 0 is 0.");
    } else if !eliminate([f, g], var, sheet)?.equals(&result, cx)? {
        return Err(Fault::Internal("two resultants differ"));
    }
    sheet.conclude();
    sheet.define([("resultant(@f, @g)", &result)])
}

fn eliminate([f, g]: [&Poly; 2], var: &Var, sheet: &mut Sheet) -> Outcome<Poly> {
    let (cx, matrix) = (sheet.cx, sylvester(f, g, var, sheet.cx)?);
    let [of_f, of_g] = [g, f].map(|other| counted(other.degree_in(var) as usize, "row"));
    sheet.say(&format!("The Sylvester matrix has {of_f} of `@f`, and then {of_g} of `@g`."));
    draw(&matrix, sheet)?;
    if matrix.len() > 1 {
        sheet.say("Each step removes the pivot's row and the first column. Each entry is multiplied by the pivot, loses the product of its row's first entry and its column's entry in the pivot's row, and is divided by the pivot before. That division is always exact.");
    }
    let (mut flips, mut left) = (0, matrix.len());
    let determinant = by_elimination(matrix, cx, &mut |row, pivot, divisor, rest| {
        (flips, left) = (flips + row % 2, rest.len());
        if !rest.is_empty() && !sheet.is_full() {
            let (pivot, divisor) = (sheet.show(pivot)?, sheet.show(divisor)?);
            let sign = if row % 2 == 1 { ", which changes the sign" } else { "" };
            sheet.say(&format!(
                "Pivot on `{pivot}` in row {}{sign}, and divide by `{divisor}`.",
                row + 1
            ));
            draw(rest, sheet)?;
        }
        Ok(())
    })?;
    sheet.say(match (left, flips % 2) {
        (1.., _) => "The first column has no pivot, so the determinant is 0.",
        (_, 0) if f.degree_in(var) + g.degree_in(var) == 0 => "The empty matrix has determinant 1.",
        (_, 0) => "The last entry is the determinant.",
        _ => "With its sign changed, the last entry is the determinant.",
    });
    Ok(determinant)
}

fn draw(matrix: &Matrix, sheet: &mut Sheet) -> Outcome<()> {
    let rows = matrix.iter().map(|row| row.iter().map(|entry| sheet.show(entry)).collect());
    let block = Block::Matrix(rows.collect::<Outcome<_>>()?);
    [Block::Gap, block, Block::Gap].into_iter().for_each(|block| sheet.push(block));
    Ok(())
}
