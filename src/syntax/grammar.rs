//! The grammar, compiled, and the small questions that are put to it.

use pest::Parser as _;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/polycalc.pest"]
pub struct Grammar;

/// The last rule directly inside `rule`, which must match any text.
pub fn last_rule(rule: Rule, text: &str) -> Option<Rule> {
    let inner = Grammar::parse(rule, text).ok()?.next()?.into_inner();
    inner.map(|pair| pair.as_rule()).rfind(|&rule| rule != Rule::EOI)
}

pub fn is_name(text: &str) -> bool {
    !text.contains('\\')
        && Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str() == text)
}

pub fn is_definition(statement: &str) -> bool {
    statement.starts_with("def") && Grammar::parse(Rule::def_word, statement).is_ok()
}
