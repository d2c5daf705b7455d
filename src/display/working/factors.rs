//! Square-free parts and factors, in one variable.

use crate::algebra::factor::plain::{self, Lifted};
use crate::algebra::factor::{self, Factorisation, observed_yun};
use crate::display::sheet::{Block, Sheet, headings, math, words};
use crate::display::{Style, counted};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};

/// `f` is in `var` alone, and is not constant. The ring is Z, Q or, for factors too, a finite field.
pub fn write(f: &Poly, var: &Var, is_complete: bool, sheet: &mut Sheet) -> Outcome<()> {
    let parts = factor::squarefree(f, sheet.cx)?;
    let cx = &sheet.cx.in_ring(match sheet.cx.ring.is_ordered() {
        true => sheet.cx.ring.without_fractions(),
        false => sheet.cx.ring.clone(),
    });
    sheet.heading(if is_complete { "Factor `@f`" } else { "The square-free parts of `@f`" });
    sheet.define([("@f", f)])?;
    let (rest, name) = match parts.unit.is_one() {
        true => (f.clone(), "@f"),
        false => (f.known_quotient(&parts.unit, sheet.cx)?, "@g"),
    };
    if !parts.unit.is_one() {
        let constant = if cx.ring.is_ordered() { "content" } else { "leading coefficient" };
        sheet.say(&format!("The {constant} `@c` comes out, and leaves `@g`."));
        sheet.define([("@c", &parts.unit), ("@g", &rest)])?;
    }
    if repeats(&rest, name, var, cx, sheet)? && is_complete {
        let powers = Factorisation { unit: Poly::one(cx), powers: parts.powers.clone() };
        let product = sheet.printed(|printer| printer.product(&powers))?;
        sheet.push(Block::Equations(vec![(name.into(), product)]));
    }
    let result =
        if is_complete { factor::factor(f, sheet.cx)? } else { factor::squarefree(f, sheet.cx)? };
    for (part, _) in parts.powers.iter().filter(|(part, _)| is_complete && part.degree() > 1) {
        sheet.gap();
        let found = match cx.ring.is_ordered() {
            true => over_integers(part, plain::lifted(part, var, cx)?, sheet)?,
            false => over_field(part, var, sheet)?,
        };
        for factor in found {
            let is_same = result.powers.iter().map(|(other, _)| other.equals(&factor, cx));
            if !is_same.collect::<Outcome<Vec<_>>>()?.contains(&true) {
                return Err(Fault::Internal("two factorisations differ"));
            }
        }
    }
    sheet.conclude();
    let product = sheet.printed(|printer| printer.product(&result))?;
    sheet.checked(&format!("@f = {product}"));
    Ok(())
}

/// Whether there are any.
fn repeats(f: &Poly, name: &str, var: &Var, cx: &Context, sheet: &mut Sheet) -> Outcome<bool> {
    let mut cells = vec![headings(&["`@k`", "`@b`", "`@d`", "`@a`"])];
    let (_, rest) = observed_yun(f, var, cx, &mut |row| {
        let shown = row.into_iter().map(|poly| sheet.show(poly).map(math));
        cells.push(
            [Ok(math(cells.len().to_string()))].into_iter().chain(shown).collect::<Outcome<_>>()?,
        );
        Ok(())
    })?;
    if cells.len() == 1 && rest.is_constant() {
        sheet.say(&format!("No factor is repeated, since `gcd({name}, diff({name})) = 1`."));
        return Ok(false);
    }
    sheet.gap();
    if cells.len() > 1 {
        let modulo = cx.ring.modulus().map_or(String::new(), |p| format!(", counted modulo {p}"));
        sheet.say(&format!("A repeated factor also divides the derivative. In Yun's method, with `@u = gcd({name}, diff({name}))`, the first row has `@b = {name}/@u` and `@d = diff({name})/@u - diff(@b)`. Then `@a = gcd(@b, @d)` holds the factors that occur `@k` times{modulo}. The next row has `@b/@a` for `@b`, and `@d/@a` less the derivative of that for `@d`."));
        sheet.gap();
        sheet.push(Block::Table(cells));
    }
    if !rest.is_constant() {
        let (p, rest) = (cx.ring.characteristic(), sheet.show(&rest)?);
        sheet.say(&format!("Derivatives count repeats only modulo {p}. They leave `{rest}`, which is a power with exponent {p}, and its root is treated in the same way."));
    }
    Ok(true)
}

/// Returns the factors that the working shows.
fn over_integers(part: &Poly, record: Lifted, sheet: &mut Sheet) -> Outcome<Vec<Poly>> {
    let (whole, (prime, factors)) = (sheet.show(part)?, &record.levels[0]);
    let start = format!("Modulo {prime}, `{whole}` keeps its degree and repeats no factor.");
    if factors.len() == 1 {
        sheet.say(&format!("{start} It is irreducible there, and so it is here."));
        return Ok(vec![part.clone()]);
    }
    sheet.say(&format!(
        "{start} There it has {}. Hensel's lemma lifts them, squaring the modulus until it is more than twice {}, which is Mignotte's bound on the coefficients that are sought.",
        counted(factors.len(), "monic factor"),
        record.bound
    ));
    let titles: Vec<String> = (1..=factors.len()).map(|at| format!("`@h_{at}`")).collect();
    let mut cells =
        vec![headings(&[vec!["modulo"], titles.iter().map(|title| &**title).collect()].concat())];
    for (modulus, factors) in &record.levels {
        let shown = factors.iter().map(|factor| sheet.show(factor).map(math));
        cells.push(
            [Ok(math(modulus.to_string()))].into_iter().chain(shown).collect::<Outcome<_>>()?,
        );
    }
    sheet.gap();
    sheet.push(Block::Table(cells));
    sheet.gap();
    sheet.say("A true factor is a product of some of them. Each product is multiplied by the leading coefficient of what is left, written with the residues nearest to 0, and divided by its content.");
    let (mut cells, mut found) = (vec![headings(&["product", "gives", "divides"])], Vec::new());
    for trial in record.trials {
        let names: Vec<String> = trial.chosen.iter().map(|at| format!("@h_{}", at + 1)).collect();
        let verdict = words(Style::Plain, if trial.divides { "yes" } else { "no" });
        cells.push(vec![math(names.join("*")), math(sheet.show(&trial.candidate)?), verdict]);
        found.extend(trial.divides.then_some(trial.candidate));
    }
    sheet.gap();
    sheet.push(Block::Table(cells));
    sheet.gap();
    let last = match &record.rest {
        Some(rest) if rest.degree() == 1 => format!("That leaves `{}`.", sheet.show(rest)?),
        Some(rest) => format!(
            "No product of up to half of those that are left divides `{}`, so it is irreducible.",
            sheet.show(rest)?
        ),
        None => "There are too many products to try. Van Hoeij's lattice finds the rest.".into(),
    };
    sheet.say(&last);
    Ok(found.into_iter().chain(record.rest).collect())
}

fn over_field(part: &Poly, var: &Var, sheet: &mut Sheet) -> Outcome<Vec<Poly>> {
    let (cx, x, whole) = (sheet.cx, var.name(), sheet.show(part)?);
    let ((rounds, rest), size) = (plain::by_degree(part, var, cx)?, cx.ring.size());
    sheet.say(&format!("The factors of `{whole}` are first parted by degree. Row `@d` has `@w`, which is `{x}` raised `@d` times over to the power {size}, modulo what is left. The gcd of `@w - {x}` and what is left holds the factors of degree `@d`."));
    let mut cells = vec![headings(&["`@d`", "`@w`", "gcd"])];
    for round in &rounds {
        cells.push(vec![
            math(round.degree.to_string()),
            math(sheet.show(&round.power)?),
            math(sheet.show(&round.part)?),
        ]);
    }
    sheet.gap();
    sheet.push(Block::Table(cells));
    let mut found = Vec::new();
    if !rest.is_constant() {
        let left = sheet.show(&rest)?;
        sheet.gap();
        sheet.say(&format!("That leaves `{left}`, whose degree is too low for two more factors, so it is irreducible."));
        found.push(rest);
    }
    for round in rounds.iter().filter(|round| !round.part.is_constant()) {
        let (factors, splits) = plain::split(&round.part, round.degree, var, cx)?;
        found.extend(factors);
        if splits.is_empty() {
            continue;
        }
        let order = size.pow(round.degree);
        let test = match (order.big().bit(0), order.bits()) {
            (true, 2) => "`@t - 1`".into(),
            (true, _) => format!("`@t^{} - 1`", order.shifted_down(1)),
            (_, 2) => "`@t`".into(),
            _ => format!(
                "the sum of `@t` and its repeated squares up to `@t^{}`",
                order.shifted_down(1)
            ),
        };
        sheet.gap();
        sheet.say(&format!("Those of degree {} are split. For most `@t`, some of them divide {test} and some do not.", round.degree));
        let mut cells = vec![headings(&["product", "`@t`", "gcd", "quotient"])];
        for [whole, test, part] in &splits {
            let row = [whole, test, part, &whole.known_quotient(part, cx)?]
                .map(|poly| sheet.show(poly).map(math));
            cells.push(row.into_iter().collect::<Outcome<_>>()?);
        }
        sheet.gap();
        sheet.push(Block::Table(cells));
    }
    Ok(found)
}
