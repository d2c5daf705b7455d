//! Equations and inequalities in one variable, up to where `solve` gives its answer.

use std::cmp::Ordering;

use crate::algebra::factor::factor;
use crate::algebra::fraction::{Fraction, factors};
use crate::algebra::real::{self, inequalities::SignTable, inequalities::Test};
use crate::display::sheet::{Block, Sheet, headings, math, words};
use crate::display::{Style, counted, solutions};
use crate::fault::Outcome;
use crate::poly::{Poly, Univariate, Var};
use crate::ring::Int;

/// Each interval round a root is shown at widths of at most 2^-these.
const NARROWINGS: [u64; 2] = [4, 10];

/// `f = 0` over a field, where no divisor may be zero. With `is_complex`, roots that are not real count too.
pub fn equation(
    f: &Fraction,
    divisors: &[Poly],
    var: &Var,
    is_complex: bool,
    sheet: &mut Sheet,
) -> Outcome<()> {
    let (cx, x) = (sheet.cx, var.name());
    sheet.heading(&format!("Solve for `{x}`"));
    let whole = sheet.printed(|printer| printer.fraction(f))?;
    sheet.say(&format!("With everything on one side, `{whole} = 0`."));
    if f.as_poly().is_none() {
        sheet.say("A fraction is 0 where its numerator is.");
    }
    if f.top().is_constant() {
        return Ok(());
    }
    let found = factor(f.top(), cx)?;
    if !matches!(found.powers[..], [(_, 1)]) {
        let product = sheet.printed(|printer| printer.product(&found))?;
        sheet.say(&format!("In factors, `{product} = 0`, so one of them is 0."));
    }
    let undefined = Poly::product(divisors, cx)?;
    for (part, _) in &found.powers {
        let (shown, parts) = (sheet.show(part)?, Univariate::of(part, var, cx)?);
        sheet.gap();
        match part.degree() {
            _ if undefined.exact_div(part, cx)?.is_some() => sheet.say(&format!(
                "Where `{shown} = 0`, the equation divides by 0, so that is left out."
            )),
            1 => {
                let root = sheet
                    .show(&parts.coefficient(0).neg(cx)?.known_quotient(&parts.leading(), cx)?)?;
                sheet.say(&match shown == x {
                    true => format!("One factor gives `{x} = 0`."),
                    false => format!("From `{shown} = 0`, `{x} = {root}`."),
                });
            }
            _ if !cx.ring.is_ordered() => sheet
                .say(&format!("Since `{shown}` is irreducible, it has no root in {}.", cx.ring)),
            2 => square(part, &parts, var, is_complex, sheet)?,
            _ => isolation(part, var, is_complex, sheet)?,
        }
    }
    sheet.gap();
    Ok(())
}

fn square(
    f: &Poly,
    parts: &Univariate,
    var: &Var,
    is_complex: bool,
    sheet: &mut Sheet,
) -> Outcome<()> {
    let cx = sheet.cx;
    let [c, b] = [0, 1].map(|at| parts.coefficient(at).known_quotient(&parts.leading(), cx));
    let (c, half) = (c?, b?.over(&Int::small(2), cx)?);
    let (base, added) = (Poly::power_of(var, 1, cx)?.add(&half, cx)?, half.mul(&half, cx)?);
    let (square, right) = (base.mul(&base, cx)?, added.sub(&c, cx)?);
    let (whole, side, value) = (sheet.show(f)?, sheet.show(&base)?, sheet.show(&right)?);
    sheet.say(&format!(
        "{} `{whole} = 0`.",
        if half.is_zero() { "Take" } else { "Complete the square in" }
    ));
    let step = match parts.leading() {
        lead if lead.is_one() => "rearrange".into(),
        lead => format!("divide by `{}`", sheet.show(&lead)?),
    };
    let moved = format!("{} = {}", sheet.show(&square.sub(&added, cx)?)?, sheet.show(&c.neg(cx)?)?);
    let mut rows = vec![(step, math(moved))];
    if !half.is_zero() {
        rows.push((
            format!("add `{}`", sheet.show(&added)?),
            math(format!("({side})^2 = {value}")),
        ));
    }
    let is_rootless = right.constant_numerator().is_negative() && !is_complex;
    for (label, sign) in [("either", "-"), ("or", "")].into_iter().filter(|_| !is_rootless) {
        rows.push((label.into(), math(format!("{side} = {sign}sqrt({value})"))));
    }
    sheet.push(Block::Rows(
        rows.into_iter().map(|(label, row)| (words(Style::Faint, &label), row)).collect(),
    ));
    if is_rootless {
        sheet.say("No real number has a negative square.");
    }
    Ok(())
}

fn isolation(f: &Poly, var: &Var, is_complex: bool, sheet: &mut Sheet) -> Outcome<()> {
    let (cx, whole) = (sheet.cx, sheet.show(f)?);
    let roots = real::roots(f, var, cx)?;
    let count =
        if roots.is_empty() { "no real root".into() } else { counted(roots.len(), "real root") };
    sheet.say(&format!("By Descartes' rule of signs on ever smaller intervals, the irreducible `{whole}` has {count}."));
    if !roots.is_empty() {
        sheet.say(
            "It changes sign across each interval here, and the part where it still does is kept.",
        );
        let mut cells = vec![headings(&["isolated in", "narrowed to", "and then to"])];
        for mut root in roots {
            let mut row = Vec::new();
            for bits in [None].into_iter().chain(NARROWINGS.map(Some)) {
                bits.map(|bits| root.narrow_to(&Int::ONE, &Int::ONE.shifted_up(bits), &cx.budget))
                    .transpose()?;
                let [low, high] = root.interval(cx)?;
                row.push(math(format!("[{}, {}]", sheet.show(&low)?, sheet.show(&high)?)));
            }
            cells.push(row);
        }
        sheet.push(Block::Table(cells));
    }
    if is_complex {
        sheet.say("Any others are enclosed in discs, which are narrowed likewise.");
    }
    Ok(())
}

/// Over Q. Each of `sides` is compared with 0, by a relation that is written and tested.
pub fn inequalities(
    sides: &[Fraction],
    relations: &[(&str, Test)],
    divisors: &[Poly],
    var: &Var,
    sheet: &mut Sheet,
) -> Outcome<()> {
    let (cx, x) = (sheet.cx, var.name());
    sheet.heading(&format!("Solve for `{x}`"));
    sheet.meet_variables(sides.iter().flat_map(|f| [f.top(), f.bottom()]));
    sheet.say("With everything on one side:");
    let (mut columns, mut titles) = (Vec::<Poly>::new(), vec!["where".to_string()]);
    for part in sides.iter().flat_map(|f| [f.top(), f.bottom()]).filter(|part| !part.is_constant())
    {
        for (part, _) in factor(part, cx)?.powers {
            let title = format!("`{}`", sheet.show(&part)?);
            if !titles.contains(&title) {
                titles.push(title);
                columns.push(part);
            }
        }
    }
    let count = columns.len();
    for (at, (f, (relation, _))) in (1..).zip(sides.iter().zip(relations)) {
        let name = if sides.len() == 1 { "@f".into() } else { format!("@f_{at}") };
        let shown = sheet.printed(|printer| match f.as_poly().is_some_and(Poly::is_constant) {
            true => printer.fraction(f),
            false => printer.product(&factors::factors(f, factor, cx)?),
        })?;
        sheet.push(Block::Equations(vec![(name.clone(), format!("{shown} {relation} 0"))]));
        titles.push(format!("`{name}`"));
        columns.push(f.top().mul(f.bottom(), cx)?);
    }
    titles.push("holds".into());
    sheet.say("A factor changes sign only at its roots, so one point tells its sign between them.");
    let table = SignTable::of(&columns, divisors, var, cx)?;
    let mut cells = vec![headings(&titles.iter().map(|title| &**title).collect::<Vec<_>>())];
    for (at, signs) in table.signs.iter().enumerate() {
        let mut row = vec![match table.points.len() {
            0 => words(Style::Plain, "everywhere"),
            _ => solutions::intervals(&[table.ends(at, at)], var),
        }];
        let written = |sign: &Ordering| math(["-", "0", "+"][(*sign as i8 + 1) as usize]);
        let holds = |signs: &Vec<Ordering>| {
            signs[count..].iter().zip(relations).all(|(sign, (_, test))| test(*sign))
        };
        row.extend(
            signs
                .as_ref()
                .map_or(vec![math(""); columns.len()], |signs| signs.iter().map(written).collect()),
        );
        row.push(words(
            Style::Plain,
            signs.as_ref().map_or("undefined", |signs| if holds(signs) { "yes" } else { "no" }),
        ));
        cells.push(row);
    }
    sheet.gap();
    sheet.push(Block::Table(cells));
    sheet.gap();
    Ok(())
}
