//! A long division whose coefficients are fractions in the other variables.

use crate::algebra::division::{Kind, Problem};
use crate::algebra::fraction::Fraction;
use crate::algebra::fraction::division::{leading, over_field};
use crate::display::Style;
use crate::display::sheet::{Block, Sheet, words};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};

/// Whether a division has fractions, in what it is given or in its answer.
pub fn are_needed([f, g]: &[Fraction; 2], var: &Var, cx: &Context) -> Outcome<bool> {
    match f.as_poly().zip(g.as_poly()) {
        _ if !cx.ring.is_field() => Ok(false),
        Some((f, g)) => Ok(Problem { f, g, var, kind: Kind::Ordinary, cx }.remainder()?.is_err()),
        None => Ok(true),
    }
}

pub fn write([f, g]: &[Fraction; 2], var: &Var, sheet: &mut Sheet) -> Outcome<()> {
    let cx = sheet.cx;
    let ([quotient, remainder], lead) = (over_field([f, g], var, cx)?, leading(g, var, cx)?);
    sheet.heading(&format!(
        "Divide `@f` by `@g` in `{}`, with fractions for coefficients",
        var.name()
    ));
    sheet.define_fractions([("@f", f), ("@g", g)], var)?;
    let shown = sheet.by_powers_of_fraction(&lead, var)?.remove(0).1;
    sheet.say(&format!("Each step divides the leading coefficient by `lc(@g) = {shown}`."));
    let row = |sheet: &mut Sheet, label: &str, f: &Fraction| {
        Ok((words(Style::Faint, label), sheet.by_powers_of_fraction(f, var)?))
    };
    let (mut rows, mut rest) = (vec![row(sheet, "`@f`", f)?], f.clone());
    while let Some(shift) = rest.top().degree_in(var).checked_sub(g.top().degree_in(var))
        && !rest.is_zero()
        && !sheet.is_full()
    {
        let power = Poly::power_of(var, shift, cx)?.into();
        let multiple = leading(&rest, var, cx)?.div(&lead, cx)?.mul(&power, cx)?;
        let (taken, term) =
            (multiple.mul(g, cx)?, sheet.by_powers_of_fraction(&multiple, var)?.remove(0).1);
        rest = rest.sub(&taken, cx)?;
        rows.extend([
            row(sheet, &format!("minus `({term})*@g`"), &taken)?,
            row(sheet, "leaves", &rest)?,
        ]);
    }
    if !quotient.mul(g, cx)?.add(&remainder, cx)?.equals(f, cx)? {
        return Err(Fault::Internal("the division did not verify"));
    }
    sheet.gap();
    sheet.push(Block::Board(rows));
    sheet.conclude();
    sheet.define_fractions([("@q", &quotient), ("@r", &remainder)], var)?;
    sheet.checked("@f = @q*@g + @r");
    let power = (f.top().degree_in(var) + 1).saturating_sub(g.top().degree_in(var));
    sheet.say(&format!("pdiv gives `@q` and `@r` times `lc(@g)^{power}`."));
    Ok(())
}
