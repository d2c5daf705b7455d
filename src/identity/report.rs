//! The words for a verdict.

use unicode_width::UnicodeWidthStr;

use super::products::Label;
use crate::algebra::verify::Failure;
use crate::display::output::Content;
use crate::display::table::{Align, padded, widths};
use crate::display::{Markup, Style, counted};
use crate::fault::Outcome;
use crate::poly::Scan;
use crate::ring::{Coeff, Int};
use crate::run::Evaluator;
use crate::value::Value;

/// The most products listed under a failure.
const LISTED_PRODUCTS: usize = 64;

/// What `verify` or `prove` has to say.
pub struct Verdict {
    /// The term or normal form that shows a failure; `None` if the claim holds.
    pub witness: Option<Value>,
    pub outputs: Vec<Content>,
}

pub fn unequal(ev: &Evaluator, difference: Int) -> Verdict {
    failed(ev, difference.to_string(), Value::Count(difference), Markup::default())
}

pub fn failed(ev: &Evaluator, term: String, witness: Value, detail: Markup) -> Verdict {
    let end = if ev.cx.methods.scan == Scan::Leading { "leading" } else { "trailing" };
    let mut summary = Markup::of(Style::Plain, format!("left - right has {end} term "));
    summary.push(Style::Math, &term);
    Verdict {
        witness: Some(witness),
        outputs: vec![Content::Failed { term, explanation: summary.then(detail) }],
    }
}

pub fn list_contributions(
    ev: &Evaluator,
    failure: &Failure,
    labels: &[Label],
    out: &mut Markup,
) -> Outcome<()> {
    let monomial = failure.term.map_numerator(&|_| Coeff::ONE, &ev.cx)?;
    let mut rows = Vec::new();
    for (index, value) in failure.contributions.iter().take(LISTED_PRODUCTS) {
        let source = labels.get(*index).map_or(
            if *index == labels.len() { "other single terms" } else { "the small fractions" }
                .into(),
            |Label { side, span, item }| {
                format!(
                    "{} on the {side}{}",
                    ev.quote(*span),
                    item.map(|item| format!(", item {item}")).unwrap_or_default()
                )
            },
        );
        rows.push(vec![ev.brief(&value.mul(&monomial, &ev.cx)?), source]);
    }
    let widths = widths(&rows, |cell| cell.width());
    for row in &rows {
        out.line(Style::Math, format!("  {}", padded(&row[0], widths[0], Align::Right)))
            .push(Style::Faint, format!("  from {}", row[1]));
    }
    if let Some(more @ 1..) = failure.contributions.len().checked_sub(LISTED_PRODUCTS) {
        out.line(Style::Faint, format!("  and {} more", counted(more, "product")));
    }
    Ok(())
}

impl Verdict {
    pub fn verified() -> Verdict {
        Verdict { witness: None, outputs: vec![Content::Verified] }
    }
}
