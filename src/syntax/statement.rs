//! Builds statements from pest's pairs.

use pest::iterators::Pair;

use super::grammar::Rule;
use super::parser::Builder;
use super::program::relation_of;
use super::{
    Action, Argument, Block, Certificate, Equations, Expr, ExprKind, Problem, RingSpec, Statement,
    Word,
};
use crate::ring::Int;

const MAX_MEASURES: usize = 8;

/// Whether a word is one of the commands that go before another statement.
pub fn is_measure(word: &str) -> bool {
    matches!(word, "time" | "stats" | "compare" | "latex")
}

impl Builder<'_> {
    pub fn statement(&self, pair: Pair<Rule>, depth: usize) -> Result<Statement, Problem> {
        let measures = self.words(&pair, Rule::measure);
        let action = pair.into_inner().nth(measures.len()).expect("the grammar demands an action");
        if let Some(word) = measures.get(MAX_MEASURES) {
            return Err(word
                .span
                .problem("this is measured too many times over")
                .mend("use each of `time` and `stats` once"));
        }
        let innermost =
            Statement::new(self.span(&action).trimmed(self.text), self.action(action, depth)?);
        Ok(measures.into_iter().rfold(innermost, |inner, word| {
            Statement::new(word.span.to(inner.span), Action::Measured(word, Box::new(inner)))
        }))
    }

    fn words(&self, parent: &Pair<Rule>, rule: Rule) -> Vec<Word> {
        parent
            .clone()
            .into_inner()
            .filter(|pair| pair.as_rule() == rule)
            .map(|pair| self.word(&pair))
            .collect()
    }

    fn action(&self, pair: Pair<Rule>, depth: usize) -> Result<Action, Problem> {
        let find = |rule: Rule| child(&pair, rule);
        let required = |rule: Rule| find(rule).expect("the grammar demands this part");
        let sum = || self.expr(required(Rule::sum), depth);
        let sides = || self.pair_of_sums(pair.clone(), depth);
        let block = || self.block(required(Rule::block), depth);
        let names = |plain: Rule| {
            let parts = pair
                .clone()
                .into_inner()
                .filter(|part| [plain, Rule::indexed].contains(&part.as_rule()));
            parts.map(|name| self.indexed(&name, depth)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match pair.as_rule() {
            Rule::definition => {
                let body = match find(Rule::block) {
                    Some(block) => self.block(block, depth)?,
                    None => {
                        let value = self.expr(required(Rule::expression), depth)?;
                        vec![Statement::new(value.span, Action::Show(value))]
                    }
                };
                self.definition(pair, body)
            }
            Rule::for_loop => {
                Action::For(Box::new(self.generator(required(Rule::generator), depth)?), block()?)
            }
            Rule::while_loop => {
                Action::While(self.expr(required(Rule::expression), depth)?, block()?)
            }
            Rule::assertion => Action::Assert(self.expr(required(Rule::expression), depth)?),
            Rule::assignment => Action::Assign {
                names: names(Rule::name)?,
                parameters: self.parameters(&pair),
                value: self.expr(required(Rule::expression), depth)?,
            },
            Rule::typing => {
                let lean_type = required(Rule::lean_type);
                let type_name = self.words(&lean_type, Rule::name).remove(0);
                Action::Typing {
                    names: self.words(&pair, Rule::name),
                    type_name,
                    modulus: self.optional(depth, lean_type.into_inner().nth(1))?,
                }
            }
            Rule::hypothesis => {
                Action::Hypothesis { name: self.word(&required(Rule::name)), sides: sides()? }
            }
            Rule::verify => Action::Verify {
                sides: sides()?,
                certificate: find(Rule::certificate)
                    .map(|c| self.certificate(c, depth))
                    .transpose()?,
            },
            Rule::goal_label => Action::GoalLabel,
            Rule::prove => Action::Prove(sides()?),
            Rule::ring => Action::Ring(
                find(Rule::name)
                    .map(|name| self.ring(&pair, self.word(&name), depth))
                    .transpose()?,
            ),
            Rule::layout => {
                Action::Layout { view: self.words(&pair, Rule::view).pop(), value: sum()? }
            }
            Rule::steps => {
                let inner =
                    find(Rule::verify).or(find(Rule::solve)).unwrap_or_else(|| required(Rule::sum));
                let inner = Statement::new(
                    self.span(&inner).trimmed(self.text),
                    self.action(inner, depth)?,
                );
                Action::Steps { is_whole: find(Rule::all).is_some(), inner: Box::new(inner) }
            }
            Rule::plot => {
                let ranges = pair.clone().into_inner().filter(|part| part.as_rule() == Rule::named);
                Action::Plot {
                    curves: self.equations(&find(Rule::system).unwrap_or(pair.clone()), depth)?,
                    ranges: ranges
                        .map(|named| self.argument(named, depth))
                        .collect::<Result<_, _>>()?,
                    file: find(Rule::text).map(|text| self.path(&text)).transpose()?,
                }
            }
            Rule::solve => {
                let unknowns = [Rule::name, Rule::indexed, Rule::list].into_iter().find_map(find);
                Action::Solve {
                    equations: Equations {
                        within: find(Rule::within)
                            .and_then(|set| self.words(&set, Rule::name).pop()),
                        ..self.equations(&find(Rule::system).unwrap_or(pair.clone()), depth)?
                    },
                    unknowns: self.optional(depth, unknowns)?,
                }
            }
            Rule::print => Action::Print(self.expressions(pair, depth)?),
            Rule::file => {
                let path = self.path(&required(Rule::text))?;
                if required(Rule::file_word).as_str() == "load" {
                    Action::Load(path)
                } else {
                    Action::Save(path)
                }
            }
            Rule::simple => Action::Simple {
                command: self.word(&required(Rule::simple_word)),
                words: names(Rule::word)?,
            },
            _ => Action::Show(self.expr(pair, depth)?),
        })
    }

    pub fn definition(&self, pair: Pair<Rule>, body: Block) -> Action {
        let name = self.words(&pair, Rule::name).remove(0);
        Action::Define { name, parameters: self.parameters(&pair), body }
    }

    fn path(&self, text: &Pair<Rule>) -> Result<Word, Problem> {
        Ok(Word::new(self.unquoted(text)?, self.span(text)))
    }

    fn parameters(&self, parent: &Pair<Rule>) -> Vec<Word> {
        child(parent, Rule::parameters).map_or(Vec::new(), |list| self.words(&list, Rule::name))
    }

    fn optional(&self, depth: usize, pair: Option<Pair<Rule>>) -> Result<Option<Expr>, Problem> {
        pair.map(|pair| self.expr(pair, depth)).transpose()
    }

    fn certificate(&self, pair: Pair<Rule>, depth: usize) -> Result<Certificate, Problem> {
        Ok(Certificate {
            exponent: self.optional(
                depth,
                child(&pair, Rule::goal_power).and_then(|power| child(&power, Rule::sum)),
            )?,
            reduces: child(&pair, Rule::reducing).is_some(),
            combination: self.optional(depth, child(&pair, Rule::sum))?.unwrap_or(Expr {
                kind: ExprKind::Number { digits: Int::ZERO, decimals: 0 },
                span: self.span(&pair),
            }),
        })
    }

    /// Those directly in `parent`.
    fn equations(&self, parent: &Pair<Rule>, depth: usize) -> Result<Equations, Problem> {
        let is_bracketed = parent.as_rule() == Rule::system;
        let side = |sum: Pair<Rule>| match is_bracketed {
            true => self.list_item(sum, depth),
            false => self.expr(sum, depth),
        };
        let mut sides = Vec::new();
        for equation in parent.clone().into_inner().filter(|part| part.as_rule() == Rule::to_vanish)
        {
            let (sums, signs): (Vec<_>, Vec<_>) =
                equation.into_inner().partition(|part| part.as_rule() == Rule::sum);
            let mut sums = sums.into_iter().map(side).collect::<Result<Vec<_>, _>>()?;
            let first = sums.remove(0);
            sides.push((
                first,
                signs.iter().map(|sign| relation_of(sign.as_str())).zip(sums).collect::<Vec<_>>(),
            ));
        }
        let (left, others) = &sides[sides.len() - 1];
        Ok(Equations {
            span: sides[0].0.span.to(others.last().map_or(left, |(_, right)| right).span),
            within: None,
            sides,
            is_bracketed,
        })
    }

    fn ring(&self, pair: &Pair<Rule>, name: Word, depth: usize) -> Result<RingSpec, Problem> {
        let lists = pair.clone().into_inner().filter(|part| part.as_rule() == Rule::list);
        let brackets = pair.clone().into_inner().filter(|part| part.as_rule() == Rule::brackets);
        let as_list = |brackets: Pair<Rule>| {
            let span = self.span(&brackets);
            let items = brackets.into_inner().map(|item| match self.argument(item, depth + 1)? {
                Argument::Value(item) => Ok(item),
                other => {
                    Err(other.span().problem("a ring takes plain values").mend("see `help ring`"))
                }
            });
            Ok((items.collect::<Result<_, _>>()?, span))
        };
        Ok(RingSpec {
            name,
            modulus: self.optional(depth, child(pair, Rule::modulus))?,
            brackets: brackets.map(as_list).collect::<Result<_, Problem>>()?,
            relation: self.optional(
                depth,
                child(pair, Rule::ring_relation)
                    .and_then(|relation| child(&relation, Rule::brackets)),
            )?,
            adjoined: lists.map(|list| self.expr(list, depth)).collect::<Result<_, _>>()?,
        })
    }
}

fn child<'i>(parent: &Pair<'i, Rule>, rule: Rule) -> Option<Pair<'i, Rule>> {
    parent.clone().into_inner().find(|pair| pair.as_rule() == rule)
}
