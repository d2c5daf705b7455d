//! Gcds: Euclid's table over a field, and contents and the primitive sequence elsewhere.

use crate::algebra::division::sequence::Kind;
use crate::algebra::gcd::{self, extended};
use crate::algebra::verify::confirms;
use crate::display::Markup;
use crate::display::Style;
use crate::display::sheet::{Block, Sheet, headings, math, words};
use crate::fault::{Fault, Outcome};
use crate::poly::{Poly, Univariate, Var};

/// In `var` alone, over a field; with cofactors, over any domain by way of its field.
pub fn table([f, g]: [&Poly; 2], var: &Var, has_cofactors: bool, sheet: &mut Sheet) -> Outcome<()> {
    let (ring, columns) = (&sheet.cx.ring, if has_cofactors { 6 } else { 4 });
    ring.require_domain()?;
    let (is_field, cx) = (ring.is_field(), &sheet.cx.in_ring(ring.with_fractions()));
    sheet.heading(&format!("Euclid's algorithm in `{}`", var.name()));
    sheet.define([("@f", f), ("@g", g)])?;
    if !is_field && cx.ring.without_fractions().has_gcds() && f.is_constant() && g.is_constant() {
        let [d, s, t] = extended::extended_gcd(f, g, var, sheet.cx)?;
        sheet.say("In this ring, two constants have a gcd that is a combination of them.");
        sheet.conclude();
        return sheet.define([("gcd(@f, @g)", &d), ("@s", &s), ("@t", &t)]);
    }
    sheet.say("The rows start from `@f` and `@g`. Each later one is the last but one, less `@q` times the last. Every row is divided by `@c` to make `@r` monic.");
    if has_cofactors {
        sheet.say("In every row, `@r = @s*@f + @t*@g`.");
    }
    let mut cells = vec![headings(&["row", "`@q`", "`@c`", "`@r`", "`@s`", "`@t`"][..columns])];
    let [d, s, t] = extended::observed(f, g, var, cx, &mut |quotient, lead, [r, s, t]| {
        if !sheet.is_full() {
            let shown =
                [quotient, Some(lead), Some(r), Some(s), Some(t)].into_iter().take(columns - 1);
            let shown = shown
                .map(|poly| poly.map_or(Ok(Markup::default()), |poly| sheet.show(poly).map(math)));
            cells.push(
                [Ok(math(cells.len().to_string()))]
                    .into_iter()
                    .chain(shown)
                    .collect::<Outcome<_>>()?,
            );
        }
        Ok(true)
    })?
    .expect("nothing stops it");
    sheet.gap();
    sheet.push(Block::Table(cells));
    let ([d, s, t], name) = match is_field {
        true => ([d, s, t], "gcd(@f, @g)"),
        false => {
            sheet.gap();
            sheet.say("The rows are over the field of fractions. Clearing the denominators of the last that is not zero leaves a multiple `@d` of the gcd.");
            (extended::cleared([d, s, t], cx)?, "@d")
        }
    };
    sheet.conclude();
    sheet.define([(name, &d), ("@s", &s), ("@t", &t)].into_iter().take(columns - 3))?;
    if !confirms(vec![d], &[(&s, f), (&t, g)], cx)? {
        return Err(Fault::Internal("the cofactors did not verify"));
    }
    if has_cofactors {
        sheet.checked(&format!("{name} = @s*@f + @t*@g"));
    }
    Ok(())
}

/// Over Z, or in several variables.
pub fn primitive([f, g]: [&Poly; 2], var: &Var, sheet: &mut Sheet) -> Outcome<()> {
    let cx = sheet.cx;
    let result = gcd::gcd(f, g, cx)?;
    sheet.heading(&format!("The gcd by contents and the primitive sequence in `{}`", var.name()));
    sheet.define([("@f", f), ("@g", g)])?;
    let ([f, g], contents) = gcd::primitive_parts([f, g], var, cx)?;
    sheet.say("The contents are the gcds of the coefficients.");
    let common = gcd::gcd(&contents[0], &contents[1], cx)?;
    sheet.define([
        ("content(@f)", &contents[0]),
        ("content(@g)", &contents[1]),
        ("@c", &common),
    ])?;
    sheet.say("Here `@c` is their gcd. The primitive parts come first, the greater degree before the less, and then the pseudo-remainder of the last two rows, divided by its content.");
    let rows = gcd::remainder_sequence(
        &f.to_poly(var, cx)?,
        &g.to_poly(var, cx)?,
        var,
        Kind::Primitive,
        cx,
    )?;
    let mut lines = Vec::new();
    for (number, row) in (1..).zip(&rows) {
        if sheet.is_full() {
            break;
        }
        if let Some(divisor) = &row.divisor {
            let whole: Univariate = row.poly.map(|c| c.mul(divisor, cx))?;
            lines.push((
                math(format!("prem(@r_{}, @r_{})", number - 2, number - 1)),
                math(sheet.show(&whole.to_poly(var, cx)?)?),
            ));
            lines.push((words(Style::Faint, "content"), math(sheet.show(divisor)?)));
        }
        lines.push((math(format!("@r_{number}")), math(sheet.show(&row.poly.to_poly(var, cx)?)?)));
    }
    sheet.gap();
    sheet.push(Block::Rows(lines));
    sheet.conclude();
    let last = rows[rows.len() - 1].poly.to_poly(var, cx)?.mul(&common, cx)?;
    if !gcd::gcd(&last, &Poly::ZERO, cx)?.equals(&result, cx)? {
        return Err(Fault::Internal("two gcds differ"));
    }
    sheet.say(&format!("No remainder is left, so up to a unit the gcd is `@c*@r_{}`.", rows.len()));
    sheet.define([("gcd(@f, @g)", &result)])
}
