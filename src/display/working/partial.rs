//! Partial fractions.

use crate::algebra::factor::factor;
use crate::algebra::fraction::partial::{Peel, observed};
use crate::algebra::fraction::{Fraction, FractionSum, factors};
use crate::display::sheet::{Block, Sheet, headings, math};
use crate::fault::{Fault, Outcome};
use crate::poly::Var;

pub fn write(f: &Fraction, var: &Var, sheet: &mut Sheet) -> Outcome<()> {
    let (cx, mut peels) = (sheet.cx, Vec::new());
    let found = observed(f, var, factor, cx, &mut |peel| peels.push(peel))?;
    sheet.heading(&format!("Partial fractions in `{}`", var.name()));
    sheet.meet_variables([f.top(), f.bottom()]);
    let whole = sheet.printed(|printer| printer.fraction(f))?;
    sheet.push(Block::Equations(vec![("@f".into(), whole)]));
    if !found.polynomial.is_zero() && !peels.is_empty() {
        sheet.say(
            "Division gives a polynomial `@q`, and a remainder `@r` to stand over the denominator.",
        );
        sheet.define_fractions([("@q", &found.polynomial), ("@r", &peels[0].top)], var)?;
    }
    if peels.is_empty() {
        sheet.say(&format!("There is no `{}` in the denominator.", var.name()));
    } else {
        let below = factors::factors(&f.bottom().clone().into(), factor, cx)?;
        let below = sheet.printed(|printer| printer.product(&below))?;
        sheet.say(&format!("The denominator is `{below}`. Take each factor `@p^@k` in turn, with `@v` for the rest of the denominator. In `@n/(@p^@k*@v)`, the part over `@p^@k` has the numerator `@a = @n/@v` modulo `@p`. For a linear `@p`, that is the value at its root."));
        if peels.iter().any(|peel| peel.exponent > 1) {
            sheet.say("Taking that part away leaves `(@n - @a*@v)/@p` in place of `@n`, for the next lower power.");
        }
        let mut cells = vec![headings(&["`@p`", "`@k`", "`@n`", "`@v`", "`@a`"])];
        for Peel { base, exponent, top, others, own } in &peels {
            let mut row = vec![math(sheet.show(base)?), math(exponent.to_string())];
            for f in [top, others, own] {
                row.push(math(sheet.printed(|printer| printer.collected_in(f, var))?));
            }
            cells.push(row);
        }
        sheet.gap();
        sheet.push(Block::Table(cells));
    }
    let parts = found
        .parts
        .iter()
        .map(|part| part.top.div(&part.base.pow_u64(part.exponent, cx)?.into(), cx));
    if !FractionSum::of(parts, cx)?.add(&found.polynomial, cx)?.equals(f, cx)? {
        return Err(Fault::Internal("the partial fractions do not add up"));
    }
    sheet.conclude();
    let sum = sheet.printed(|printer| printer.partial_fractions(&found))?;
    sheet.checked(&format!("@f = {sum}"));
    Ok(())
}
