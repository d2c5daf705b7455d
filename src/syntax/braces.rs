//! Braces that only group, as in LaTeX's `{x}^{2}`. They do not show on the page, so they are read
//! only where the page means the same: `{x + 1}^{2}` looks like `x + 1^2`.

use pest::iterators::Pair;

use super::grammar::Rule;
use super::parser::Builder;
use super::{Problem, Span, latex};

impl Builder<'_> {
    pub(super) fn check_braces(&self, braces: &Pair<Rule>) -> Result<(), Problem> {
        let span = self.span(braces);
        let (before, after) =
            (self.text[..span.start].trim_end(), self.text[span.end..].trim_start());
        if before.ends_with('^') {
            return Ok(());
        }
        let is_raised = after.starts_with('^');
        let is_doubled = before.ends_with('{') && after.starts_with('}');
        if !is_raised
            && !is_doubled
            && !*self.is_latex.get_or_init(|| latex::is_latex(braces.get_input()))
        {
            return Err(span
                .problem("braces go around a block, an exponent or a subscript only")
                .mend("use `( )` to group, or `[ ]` for a list"));
        }
        let parts = first_parts(braces);
        let is_one_symbol = |part: &Pair<Rule>| match part.as_rule() {
            Rule::name => latex::is_one_symbol(part.as_str()),
            // `2{3}^{2}` looks like `32^2`.
            Rule::number => !before.ends_with(|c: char| c.is_ascii_digit()),
            rule => rule != Rule::plain_terms,
        };
        let looks_the_same = match &parts[..] {
            _ if is_doubled => true,
            [only] => is_one_symbol(only),
            [base, power, _] => power.as_rule() == Rule::power && is_one_symbol(base) && !is_raised,
            _ => false,
        };
        if looks_the_same {
            return Ok(());
        }
        let inside = Span::new(span.start + 1, span.end - 1).quoted(self.text);
        Err(span
            .problem(format!(
                "braces do not show in LaTeX, so this could be `({inside})`, or `{inside}` with no brackets"
            ))
            .mend("use round brackets, or none"))
    }
}

/// The first few operands and operators in the innermost of `{{...}}`.
fn first_parts<'a>(braces: &Pair<'a, Rule>) -> Vec<Pair<'a, Rule>> {
    let mut parts = vec![braces.clone()];
    while let [only] = &parts[..]
        && only.as_rule() == Rule::braces
    {
        parts = only.clone().into_inner().flat_map(Pair::into_inner).take(4).collect();
    }
    parts
}
