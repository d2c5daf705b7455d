//! Builds expressions from pest's pairs, and refuses those that read two ways.

use std::collections::VecDeque;
use std::sync::LazyLock;

use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::grammar::Rule;
use super::parser::{Apart, Builder, Callable, Place};
use super::{
    Argument, Bounds, Expr, ExprKind, Follower, Joint, Problem, Span, Word, commas, diagnose,
    numeral, too_deep,
};
use crate::ring::Int;

type Built = Result<Expr, Problem>;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times) | left(Rule::over) | left(Rule::beside))
        .op(Op::prefix(Rule::negative) | Op::prefix(Rule::positive))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::postfix(Rule::superscript) | Op::postfix(Rule::index))
});

impl Builder<'_> {
    /// `depth` counts the brackets and operators around `pair`.
    pub fn expr(&self, pair: Pair<Rule>, depth: usize) -> Built {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::sum | Rule::modulus => return self.sum(pair, depth),
            Rule::expression => return self.condition(pair, depth),
            Rule::conditional => ExprKind::If(Box::new(self.conditional(pair, depth)?)),
            Rule::indexed => return Ok(named(self.indexed(&pair, depth)?, Follower::Nothing)),
            Rule::number => self.number(&pair)?,
            Rule::name => return Ok(named(self.word(&pair), Follower::Nothing)),
            Rule::fraction => ExprKind::Group(Box::new(self.fraction(pair, depth + 1)?)),
            Rule::text => ExprKind::Text(self.unquoted(&pair)?),
            Rule::list
                if let Some(clauses) =
                    pair.clone().into_inner().find(|part| part.as_rule() == Rule::clauses) =>
            {
                self.within(Place::Item, || {
                    let item = self.expressions(pair, depth + 1)?.remove(0);
                    Ok(ExprKind::Comprehension(Box::new(item), self.clauses(clauses, depth + 1)?))
                })?
            }
            Rule::list => {
                let items = self.within(Place::Item, || self.items(pair, depth + 1))?;
                items.iter().try_for_each(|item| commas::check_item(self.text, item.span))?;
                ExprKind::List(items)
            }
            Rule::plain_terms => {
                let Some((span, Apart::Terms(run))) = self.take_apart(span) else {
                    return Err(diagnose::stray_character(self.text, span.start));
                };
                return Ok(Expr { kind: ExprKind::Plain(Box::new(run)), span });
            }
            _ => ExprKind::Group(Box::new(self.group(pair, depth + 1)?)),
        };
        Ok(Expr { kind, span })
    }

    fn items(&self, list: Pair<Rule>, depth: usize) -> Result<Vec<Expr>, Problem> {
        let first = list.clone().into_inner().next();
        let Some(placeholder) = first.filter(|pair| pair.as_rule() == Rule::many_items) else {
            return self.expressions(list, depth);
        };
        let Some((_, Apart::Items(spans))) = self.take_apart(self.span(&placeholder)) else {
            return Err(diagnose::stray_character(self.text, self.span(&placeholder).start));
        };
        let mut items = Vec::with_capacity(spans.len());
        for span in spans {
            items.push(self.after_comma(self.parser.item(span, depth)?)?);
        }
        Ok(items)
    }

    fn after_comma(&self, item: Expr) -> Built {
        commas::check_thousands(self.text, item.span, self.parser.dialect.is_data()).map(|()| item)
    }

    pub fn expressions(&self, parent: Pair<Rule>, depth: usize) -> Result<Vec<Expr>, Problem> {
        parent
            .into_inner()
            .filter(|pair| pair.as_rule() == Rule::expression)
            .map(|pair| self.after_comma(self.expr(pair, depth)?))
            .collect()
    }

    pub fn pair_of_sums(&self, parent: Pair<Rule>, depth: usize) -> Result<[Expr; 2], Problem> {
        let mut sums = parent.into_inner().filter(|pair| pair.as_rule() == Rule::sum);
        let mut next = || self.sum(sums.next().expect("the grammar demands two sums"), depth);
        Ok([next()?, next()?])
    }

    pub fn argument(&self, pair: Pair<Rule>, depth: usize) -> Result<Argument, Problem> {
        let parts: Vec<_> = pair.clone().into_inner().collect();
        Ok(match (pair.as_rule(), &parts[..]) {
            (Rule::named, [name, value]) => {
                Argument::Named(self.indexed(name, depth)?, self.sum(value.clone(), depth)?)
            }
            (Rule::named, [name, ..]) => Argument::Range(
                self.indexed(name, depth)?,
                Box::new(self.pair_of_sums(pair, depth)?),
            ),
            _ => Argument::Value(self.expr(pair, depth)?),
        })
    }

    pub fn unquoted(&self, pair: &Pair<Rule>) -> Result<String, Problem> {
        let quoted = self.span(pair).of(self.text);
        if let Some(offset) = quoted.find(char::REPLACEMENT_CHARACTER) {
            return Err(diagnose::stray_character(self.text, self.span(pair).start + offset));
        }
        let mut characters = quoted[1..quoted.len() - 1].chars().peekable();
        let mut text = String::new();
        while let Some(next) = characters.next() {
            text.push(
                characters
                    .next_if(|&after| next == '\\' && matches!(after, '"' | '\\'))
                    .unwrap_or(next),
            );
        }
        Ok(text)
    }

    fn fraction(&self, pair: Pair<Rule>, depth: usize) -> Built {
        let (span, mut factors) = (self.span(&pair), Vec::new());
        for (braces, joint) in pair.into_inner().skip(1).zip([Joint::Times, Joint::Over]) {
            let span = self.span(&braces);
            let sum = braces.into_inner().next().expect("the grammar demands a sum");
            factors.push((
                joint,
                Expr { kind: ExprKind::Group(Box::new(self.sum(sum, depth)?)), span },
            ));
        }
        Ok(Expr { kind: ExprKind::Product(factors), span })
    }

    fn group(&self, pair: Pair<Rule>, depth: usize) -> Built {
        let span = self.span(&pair);
        if pair.as_rule() == Rule::braces {
            self.check_braces(&pair)?;
        }
        let mut parts = pair.into_inner();
        match (parts.next(), parts.next()) {
            (Some(only), None) if only.as_rule() != Rule::named => {
                self.within(Place::Free, || self.expr(only, depth))
            }
            (None, _) => Err(span
                .problem("there is nothing in these brackets")
                .mend("put an expression inside, or remove them")),
            _ => Err(span
                .problem("these brackets hold arguments, but follow no function")
                .mend("a list is written `[a, b]`, and a call `name(a, b)` with no space")),
        }
    }

    fn number(&self, pair: &Pair<Rule>) -> Result<ExprKind, Problem> {
        if let Some(suffix) = pair.clone().into_inner().next() {
            let exact = numeral::decimal(pair.as_str().as_bytes(), self.parser.dialect);
            if let Some((_, digits, decimals)) = exact.filter(|read| read.0 == pair.as_str().len())
            {
                return Ok(ExprKind::Number { digits, decimals });
            }
            return Err(diagnose::other_notation(
                self.span(pair),
                pair.as_str(),
                suffix.as_rule() == Rule::other_base,
            ));
        }
        let digits = |part: &str| part.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
        let decimals =
            pair.as_str().split_once('.').map_or(0, |(_, fraction)| digits(fraction).len());
        Ok(ExprKind::Number { digits: Int::from_digits(&digits(pair.as_str())), decimals })
    }

    fn sum(&self, pair: Pair<Rule>, depth: usize) -> Built {
        let pairs: Vec<_> = pair.into_inner().collect();
        let (mut tokens, mut operands, mut indices) =
            (Vec::new(), VecDeque::new(), VecDeque::new());
        let (mut at, mut nesting) = (0, depth);
        while let Some(pair) = pairs.get(at) {
            if at == 0 || is_flat(&pairs[at - 1]) {
                // Sums and products are flat; the operators between two of theirs nest.
                nesting = depth
                    + pairs[at..]
                        .iter()
                        .take_while(|pair| !is_flat(pair))
                        .filter(|pair| is_operator(pair))
                        .count();
            }
            if nesting > self.parser.dialect.max_nesting() {
                return Err(too_deep(self.span(pair)));
            }
            tokens.push(pair.clone());
            if matches!(pair.as_rule(), Rule::beside | Rule::index) {
                self.check_gap(
                    &pairs[at - 1],
                    pairs.get(at + 1).filter(|_| is_flat(pair)).unwrap_or(pair),
                )?;
            }
            match (pair.as_rule(), pairs.get(at + 1).map(Pair::as_rule)) {
                (Rule::name | Rule::indexed, Some(Rule::beside)) => {
                    let operand = self.name_beside(pair, &pairs[at + 2..], nesting)?;
                    at += if matches!(operand.kind, ExprKind::Call { .. }) { 2 } else { 0 };
                    operands.push_back(operand);
                }
                (Rule::name | Rule::indexed, _) => operands
                    .push_back(named(self.indexed(pair, nesting)?, self.follower(&pairs, at))),
                (Rule::conditional, Some(Rule::beside)) => {
                    return Err(self
                        .span(&pairs[at + 2])
                        .problem("braces never make a factor")
                        .mend("put `*` before this, or `;` to start a new statement"));
                }
                (Rule::beside, Some(Rule::number)) => {
                    return Err(diagnose::number_beside(
                        self.text,
                        self.span(&pairs[at - 1]),
                        self.span(&pairs[at + 1]),
                    ));
                }
                (Rule::superscript, Some(Rule::power)) => {
                    return Err(self
                        .span(pair)
                        .problem("a superscript and then `^` could group either way")
                        .mend("use brackets: `(x^2)^3` or `x^(2^3)`"));
                }
                (Rule::index, _) => {
                    let mut parts = pair.clone().into_inner();
                    let bounds = parts.next().expect("the grammar demands bounds");
                    let bounds = self.within(Place::Free, || self.bounds(bounds, nesting + 1))?;
                    let column = parts
                        .next()
                        .map(|sum| self.within(Place::Free, || self.sum(sum, nesting + 1)));
                    if bounds.last.is_some() && column.is_some() {
                        return Err(self
                            .span(pair)
                            .problem("an entry takes one row and one column")
                            .mend("write `M[i, j]`"));
                    }
                    indices.push_back((bounds, column.transpose()?));
                }
                _ if is_flat(pair) || is_operator(pair) => {}
                _ => operands.push_back(self.expr(pair.clone(), nesting)?),
            }
            at += 1;
        }
        PRECEDENCE
            .map_primary(|_| Ok(operands.pop_front().expect("one was built for each token")))
            .map_prefix(|sign, operand: Built| {
                let (operand, span) = (operand?, self.span(&sign));
                Ok(match sign.as_rule() {
                    Rule::negative => negated(span, operand),
                    _ => operand,
                })
            })
            .map_postfix(|operand, suffix| {
                let (operand, end) = (operand?, self.span(&suffix));
                let span = operand.span.to(end);
                let kind = match indices.pop_front_if(|_| suffix.as_rule() == Rule::index) {
                    Some((Bounds { first, .. }, Some(column))) => {
                        let row = Expr { kind: ExprKind::Index(Box::new([operand, first])), span };
                        ExprKind::Index(Box::new([row, column]))
                    }
                    Some((Bounds { first, last: None }, None)) => {
                        ExprKind::Index(Box::new([operand, first]))
                    }
                    Some((Bounds { first, last: Some(last) }, None)) => {
                        ExprKind::Slice(Box::new([operand, first, last]))
                    }
                    None => ExprKind::Power(Box::new([operand, superscript(suffix.as_str(), end)])),
                };
                Ok(Expr { kind, span })
            })
            .map_infix(|left, operator, right| self.join(left?, &operator, right?))
            .parse(tokens.into_iter())
    }

    /// Refuses a factor or an index that could as well be something of its own.
    fn check_gap(&self, left: &Pair<Rule>, right: &Pair<Rule>) -> Result<(), Problem> {
        let (before, after) = (self.span(left), self.span(right));
        let gap = &self.text[before.end..after.start];
        let may_cross_lines = self.place.get() == Place::Free && right.as_rule() != Rule::braces;
        if !may_cross_lines && commas::breaks_line(gap) {
            return Err(commas::forgotten(before));
        }
        if gap.split('#').next().is_some_and(|code| code.contains('$') || code.contains("\\)")) {
            return Err(before
                .to(after)
                .problem("these could be two formulas, or a product")
                .mend("put a comma or `*` between them"));
        }
        let is_numeric = |c: char| c.is_ascii_digit() || "{} ".contains(c);
        if (left.as_rule(), right.as_rule()) == (Rule::number, Rule::fraction)
            && !self.text[..before.start].ends_with('^')
            && right.as_str().chars().skip_while(|&c| c != '{').all(is_numeric)
        {
            return Err(before
                .to(after)
                .problem("this could be a mixed number, or a product")
                .mend("put `+` or `\\cdot` before the fraction"));
        }
        if (left.as_rule(), right.as_rule()) == (Rule::list, Rule::index) && !gap.is_empty() {
            return Err(after
                .problem("this could be a list of its own, or an index")
                .mend("put a comma between lists; write an index with no space before it"));
        }
        Ok(())
    }

    /// Read as an item of a list is, where a comma may have been forgotten.
    pub(super) fn list_item(&self, pair: Pair<Rule>, depth: usize) -> Result<Expr, Problem> {
        let item = self.within(Place::Item, || self.expr(pair, depth + 1))?;
        commas::check_item(self.text, item.span).map(|()| item)
    }

    /// Of the name at `pairs[at]`, which has no factor directly after it.
    fn follower(&self, pairs: &[Pair<Rule>], at: usize) -> Follower {
        let is_exponent = pairs[..at].last().is_some_and(|pair| pair.as_rule() == Rule::power);
        let next_joint = pairs[at..].iter().take(8).find(|pair| is_flat(pair)).map(Pair::as_rule);
        let after = &self.text[self.span(&pairs[at]).end..];
        let signed = after.trim_start_matches([' ', '\t']).strip_prefix(['+', '-', '−', '–']);
        if next_joint == Some(Rule::beside) && !is_exponent {
            Follower::Operand
        } else if after.starts_with([' ', '\t'])
            && signed.is_some_and(|operand| !operand.starts_with(char::is_whitespace))
        {
            Follower::Sign
        } else if pairs[..at].last().is_some_and(|pair| pair.as_rule() == Rule::beside) {
            Follower::EndOfProduct
        } else {
            Follower::Nothing
        }
    }

    /// A name with something juxtaposed: a call if it can only be one, or else just the name.
    /// Whether a call is allowed depends on what is bound, so the evaluator decides that.
    /// `rest` is all of the sum that follows the name.
    fn name_beside(&self, name: &Pair<Rule>, rest: &[Pair<Rule>], depth: usize) -> Built {
        let next = &rest[0];
        let (name, next_span) = (self.indexed(name, depth)?, self.span(next));
        let has_brackets = next.as_rule() == Rule::brackets;
        let gap = &self.text[name.span.end..next_span.start];
        let touching = has_brackets && matches!(gap, "" | "\\left");
        let is_call = has_brackets
            && match (self.parser.callable)(&name.text) {
                _ if name.subscripts.is_some() => touching && !holds_a_compound(next),
                Callable::Always => true,
                Callable::IfTouching => touching,
                Callable::No => touching && !holds_a_compound(next),
            };
        if is_call {
            let arguments = next
                .clone()
                .into_inner()
                .map(|pair| self.within(Place::Argument, || self.argument(pair, depth + 1)))
                .collect::<Result<Vec<_>, _>>()?;
            for argument in &arguments {
                commas::check_thousands(self.text, argument.span(), false)?;
            }
            let goes_on = rest.get(1).is_some_and(|after| after.as_rule() != Rule::index);
            let is_name =
                |expr: &Expr| matches!(expr.kind, ExprKind::Name { .. } | ExprKind::Indexed(..));
            let reads_both_ways = goes_on
                && !touching
                && matches!(&arguments[..], [Argument::Value(only)] if !is_name(only));
            let other_argument = reads_both_ways.then(|| {
                let end = self.span(&rest[rest.len() - 1]).end;
                Box::new(Span::new(name.span.end, end).trimmed(self.text))
            });
            return Ok(Expr {
                span: name.span.to(next_span),
                kind: ExprKind::Call { name: Box::new(name), arguments, other_argument },
            });
        }
        let follower = match touching {
            true => Follower::Bracket,
            false if has_brackets && !holds_a_compound(next) => Follower::SpacedArgument,
            false => Follower::Operand,
        };
        Ok(named(name, follower))
    }

    fn join(&self, left: Expr, operator: &Pair<Rule>, right: Expr) -> Built {
        let span = left.span.to(right.span);
        let kind = match operator.as_rule() {
            Rule::power => ExprKind::Power(Box::new([left, right])),
            rule @ (Rule::plus | Rule::minus) => {
                let mut summands =
                    if let ExprKind::Sum(summands) = left.kind { summands } else { vec![left] };
                summands.push(if rule == Rule::minus {
                    negated(self.span(operator), right)
                } else {
                    right
                });
                ExprKind::Sum(summands)
            }
            rule => {
                let mut factors = if let ExprKind::Product(factors) = left.kind {
                    factors
                } else {
                    vec![(Joint::Times, left)]
                };
                if let (Rule::beside, [.., (joint, top), (Joint::Over, divisor)]) =
                    (rule, &factors[..])
                    && !(*joint == Joint::Times && top.is_number() && divisor.is_number())
                {
                    return Err(diagnose::beside_divisor(
                        self.text,
                        factors[0].1.span.to(top.span),
                        divisor.span,
                        right.span,
                    ));
                }
                factors.push((if rule == Rule::over { Joint::Over } else { Joint::Times }, right));
                ExprKind::Product(factors)
            }
        };
        Ok(Expr { kind, span })
    }
}

fn named(name: Word, follower: Follower) -> Expr {
    let span = name.span;
    let kind = match name.subscripts {
        Some(_) => ExprKind::Indexed(Box::new(name), follower),
        None => ExprKind::Name { text: name.text, follower, mark: name.mark },
    };
    Expr { kind, span }
}

fn is_flat(pair: &Pair<Rule>) -> bool {
    matches!(pair.as_rule(), Rule::plus | Rule::minus | Rule::times | Rule::over | Rule::beside)
}

/// The operators that nest.
fn is_operator(pair: &Pair<Rule>) -> bool {
    matches!(
        pair.as_rule(),
        Rule::negative | Rule::positive | Rule::power | Rule::superscript | Rule::index
    )
}

/// Whether brackets hold one expression that is more than a lone name or number.
fn holds_a_compound(brackets: &Pair<Rule>) -> bool {
    let arguments: Vec<_> = brackets.clone().into_inner().collect();
    let [only] = &arguments[..] else { return false };
    let rules: Vec<Rule> = only
        .clone()
        .into_inner()
        .flat_map(Pair::into_inner)
        .take(5)
        .map(|pair| pair.as_rule())
        .collect();
    let unsigned = rules.strip_prefix(&[Rule::negative]).unwrap_or(&rules);
    only.as_rule() == Rule::expression
        && !matches!(rules[..], [Rule::name | Rule::indexed])
        && !matches!(unsigned, [Rule::number] | [Rule::number, Rule::over, Rule::number])
}

fn negated(sign: Span, operand: Expr) -> Expr {
    Expr { span: sign.to(operand.span), kind: ExprKind::Negate(Box::new(operand)) }
}

fn superscript(text: &str, span: Span) -> Expr {
    let digits =
        Int::from_digits(&text.chars().filter_map(numeral::raised_digit).collect::<Vec<_>>());
    let number = Expr { kind: ExprKind::Number { digits, decimals: 0 }, span };
    if text.starts_with('⁻') { negated(span, number) } else { number }
}
