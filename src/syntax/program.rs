//! Builds the forms of programs from pest's pairs: blocks, conditions, loops and subscripts.

use pest::iterators::Pair;

use super::grammar::Rule;
use super::parser::{Builder, Place};
use super::{
    Block, Bounds, Clause, Conditional, Expr, ExprKind, Generator, Problem, Relation, Span, Word,
    too_deep,
};

type Built<T = Expr> = Result<T, Problem>;

impl Builder<'_> {
    pub fn block(&self, pair: Pair<Rule>, depth: usize) -> Built<Block> {
        let outer = self.place.replace(Place::Free);
        let statements =
            pair.into_inner().map(|action| self.statement(action, depth + 1)).collect();
        self.place.set(outer);
        statements
    }

    pub fn conditional(&self, pair: Pair<Rule>, depth: usize) -> Built<Conditional> {
        let (mut conditional, mut test) = (Conditional::default(), None);
        for part in pair.into_inner() {
            match (part.as_rule(), test.take()) {
                (Rule::expression, _) => test = Some(self.expr(part, depth + 1)?),
                (Rule::block, Some(test)) => {
                    conditional.branches.push((test, self.block(part, depth)?))
                }
                (Rule::block, None) => conditional.otherwise = self.block(part, depth)?,
                _ => {}
            }
        }
        Ok(conditional)
    }

    /// The `for` and `if` parts of a list.
    pub fn clauses(&self, pair: Pair<Rule>, depth: usize) -> Built<Vec<Clause>> {
        let parts = pair.into_inner().filter(|part| part.as_rule() != Rule::if_word);
        let clause = |(part, depth): (Pair<Rule>, usize)| match part.as_rule() {
            Rule::generator => self.generator(part, depth).map(Clause::For),
            _ => self.expr(part, depth).map(Clause::If),
        };
        parts.zip(depth..).map(clause).collect()
    }

    pub fn generator(&self, pair: Pair<Rule>, depth: usize) -> Built<Generator> {
        let parts: Vec<_> = pair.into_inner().collect();
        Ok(Generator { index: self.word(&parts[1]), over: self.bounds(parts[2].clone(), depth)? })
    }

    pub fn bounds(&self, pair: Pair<Rule>, depth: usize) -> Built<Bounds> {
        let mut sums = pair.into_inner().map(|sum| self.expr(sum, depth));
        let first = sums.next().expect("the grammar demands a sum")?;
        Ok(Bounds { first, last: sums.next().transpose()? })
    }

    /// A name, with any subscripts that are still to be worked out.
    pub fn indexed(&self, pair: &Pair<Rule>, depth: usize) -> Built<Word> {
        let mut parts = pair.clone().into_inner();
        let Some(name) = parts.next().filter(|_| pair.as_rule() == Rule::indexed) else {
            return Ok(self.word(pair));
        };
        let bounds = parts.flat_map(Pair::into_inner).map(|bounds| self.bounds(bounds, depth + 1));
        let subscripts = Some(bounds.collect::<Built<_>>()?);
        Ok(Word { subscripts, span: self.span(pair), ..self.word(&name) })
    }

    /// `or` binds loosest, then `and`, then `not`, then a relation.
    pub fn condition(&self, pair: Pair<Rule>, depth: usize) -> Built {
        let parts: Vec<_> = pair.into_inner().collect();
        let is = |word: &'static str| {
            move |part: &Pair<Rule>| part.as_rule() == Rule::connective && part.as_str() == word
        };
        let alternatives = parts.split(is("or")).map(|alternative| {
            let tests = alternative.split(is("and")).map(|test| self.test(test, depth));
            Ok(joined(tests.collect::<Built<_>>()?, ExprKind::All))
        });
        Ok(joined(alternatives.collect::<Built<_>>()?, ExprKind::Any))
    }

    fn test(&self, parts: &[Pair<Rule>], depth: usize) -> Built {
        if depth > self.parser.dialect.max_nesting() {
            return Err(too_deep(self.span(&parts[0])));
        }
        let sum = |pair: &Pair<Rule>| self.expr(pair.clone(), depth);
        match parts {
            [not, rest @ ..] if not.as_rule() == Rule::not_word => {
                let inner = self.test(rest, depth + 1)?;
                Ok(Expr {
                    span: self.span(not).to(inner.span),
                    kind: ExprKind::Not(Box::new(inner)),
                })
            }
            [_, relation, _] if self.parser.dialect.is_data() => Err(self
                .span(relation)
                .problem("in a file, this could be an equation or a test")
                .mend("write `a == b` as the polynomial `a - (b)`")),
            [left, relation, right] => {
                let (sides, relation) =
                    (Box::new([sum(left)?, sum(right)?]), relation_of(relation.as_str()));
                Ok(Expr {
                    span: sides[0].span.to(sides[1].span),
                    kind: ExprKind::Compare { sides, relation },
                })
            }
            _ => sum(&parts[0]),
        }
    }
}

fn joined(mut parts: Vec<Expr>, kind: fn(Vec<Expr>) -> ExprKind) -> Expr {
    match &parts[..] {
        [first, .., last] => Expr { span: Span::to(first.span, last.span), kind: kind(parts) },
        _ => parts.remove(0),
    }
}

pub(super) fn relation_of(symbol: &str) -> Relation {
    match symbol {
        "==" | "=" => Relation::Equal,
        "<" => Relation::Less,
        ">" => Relation::Greater,
        "<=" | "≤" => Relation::AtMost,
        ">=" | "≥" => Relation::AtLeast,
        _ => Relation::Unequal,
    }
}
