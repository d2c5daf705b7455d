//! Runs pest over a piece of text. Pest takes far more memory than the text does, so long runs
//! of plain terms and the items of long lists are read apart, and leave it a placeholder.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::grammar::{Grammar, Rule, is_definition};
use super::plain::{self, PlainTerms};
use super::{
    Dialect, Expr, ExprKind, Problem, Span, Statement, Word, brackets, diagnose, latex, marking,
    too_deep,
};
use crate::budget::Budget;
use crate::fault::Fault;
use crate::ring::Int;

/// What pest and the tree take for each token of dense text, roughly.
const BYTES_PER_TOKEN: f64 = 200.0;
/// What copying and converting a long number takes.
const BYTES_PER_BYTE: f64 = 3.0;

const ITEMS_PLACEHOLDER: &str = "\u{E001}";
/// Lists of more bytes than this are read an item at a time.
const LONG_LIST: usize = 1 << 10;
/// Each level of them is scanned again, so deeper ones are left whole.
const MAX_LONG_LIST_DEPTH: usize = 32;

/// How brackets after a name are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Callable {
    /// As a call, even after a space.
    Always,
    /// As a call if they touch the name.
    IfTouching,
    /// As a factor, unless they touch it and could only be arguments.
    No,
}

/// Where an expression stands, which decides whether a comma could be missing from it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Free,
    /// Directly in the brackets of a call.
    Argument,
    /// At any depth in a list or a file.
    Item,
}

/// What a placeholder stands for.
pub(super) enum Apart {
    Terms(PlainTerms),
    Items(Vec<Span>),
}

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub text: &'a str,
    /// What the grammar reads: `text`, or a marked copy of it.
    pub marked: &'a str,
    pub callable: &'a dyn Fn(&str) -> Callable,
    /// Whether a keyword is only a name here.
    pub is_hidden: &'a dyn Fn(&str) -> bool,
    pub dialect: Dialect,
    /// Whether any text may bypass pest.
    pub fast: bool,
    pub budget: &'a Budget,
}

impl Parser<'_> {
    pub fn statement(&self, span: Span) -> Result<Statement, Problem> {
        if !is_definition(span.of(self.text)) || (self.is_hidden)("def") {
            return self.marked_statement(span);
        }
        if self.dialect == Dialect::Saved {
            // The names that its body was accepted with may come later in the file, or be gone.
            return self.parse(Rule::saved_definition, span, 0, |builder, pair| {
                Ok(Statement::new(span, builder.definition(pair, Vec::new())))
            });
        }
        // What the body will call may not be defined yet. It is parsed again when it runs.
        let callable = &|name: &str| match (self.callable)(name) {
            Callable::No => Callable::IfTouching,
            callable => callable,
        };
        Parser { callable, ..*self }.definition(span)
    }

    /// No keyword is hidden in a `def`, so that it means the same in any session.
    pub fn definition(&self, span: Span) -> Result<Statement, Problem> {
        Parser { is_hidden: &|_| false, ..*self }.marked_statement(span)
    }

    fn marked_statement(&self, span: Span) -> Result<Statement, Problem> {
        let marked = marking::marked(self.text, span, self.is_hidden)?;
        Parser { marked: &marked, ..*self }.parse(Rule::statement, span, 0, |builder, pair| {
            builder.statement(pair.into_inner().next().expect("the grammar demands an action"), 0)
        })
    }

    /// An item of a list or a file, or a run given back by the fast path.
    pub fn item(&self, span: Span, depth: usize) -> Result<Expr, Problem> {
        self.budget.poll().map_err(|fault| too_long(span, fault))?;
        if let Some(item) = self.fast.then(|| self.plain_item(span)).flatten() {
            return Ok(item);
        }
        self.parse(Rule::item, span, depth, |builder, pair| {
            let expression = pair.into_inner().next().expect("the grammar demands one");
            builder.within(Place::Item, || builder.expr(expression, depth))
        })
    }

    /// A whole number, or a short sum of plain terms that is more than a name.
    fn plain_item(&self, span: Span) -> Option<Expr> {
        let span = span.trimmed(self.text);
        let text =
            Some(span.of(self.marked)).filter(|text| (1..LONG_LIST).contains(&text.len()))?;
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| ExprKind::Number {
                digits: Int::from_digits(digits.as_bytes()),
                decimals: 0,
            })
        };
        let kind = match text.strip_prefix('-').and_then(number) {
            Some(kind) => ExprKind::Negate(Box::new(Expr { kind, span })),
            None => number(text).or_else(|| {
                let terms = PlainTerms::of(span.of(self.text), self.dialect)
                    .filter(|terms| terms.lacks_keywords())?;
                (*terms.names.first()?.text != *text).then(|| ExprKind::Plain(Box::new(terms)))
            })?,
        };
        Some(Expr { kind, span })
    }

    /// The stretches of `span` that pest need not see, in order.
    fn set_apart(&self, span: Span, depth: usize) -> Vec<(Span, Apart)> {
        let (mut apart, mut start) = (Vec::new(), span.start);
        let lists = match span.end - span.start > LONG_LIST && depth < MAX_LONG_LIST_DEPTH {
            true => brackets::long_lists(self.text, span, LONG_LIST),
            false => Vec::new(),
        };
        for list in lists.into_iter().map(Some).chain([None]) {
            let end = list.map_or(span.end, |list| list.start);
            let runs = plain::find_runs(&self.marked[start..end], self.dialect).into_iter();
            apart.extend(runs.map(|(run, terms)| (run.shifted(start), Apart::Terms(terms))));
            if let Some(list) = list {
                apart.push((list, Apart::Items(brackets::split(self.text, list, b','))));
                start = list.end;
            }
        }
        apart
    }

    fn parse<T>(
        &self,
        rule: Rule,
        span: Span,
        depth: usize,
        build: impl FnOnce(&Builder, Pair<Rule>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let (mut condensed, mut copied) = (String::new(), span.start);
        let (mut anchors, mut parts) = (vec![(0, span.start)], HashMap::new());
        for (stretch, apart) in if self.fast { self.set_apart(span, depth) } else { Vec::new() } {
            let is_list = matches!(apart, Apart::Items(_));
            let placeholder = if is_list { ITEMS_PLACEHOLDER } else { plain::PLACEHOLDER };
            condensed.extend([&self.marked[copied..stretch.start], placeholder]);
            copied = stretch.end;
            anchors.push((condensed.len(), copied));
            parts.insert(copied, (stretch.start, apart));
        }
        condensed.push_str(&self.marked[copied..span.end]);
        let (parts, place) = (RefCell::new(parts), Cell::new(Place::Free));
        let builder = Builder {
            parser: *self,
            text: self.text,
            anchors,
            parts,
            place,
            is_latex: OnceCell::new(),
        };
        brackets::check(&condensed, self.dialect.max_nesting())
            .and_then(|()| latex::check(&condensed))
            .map_err(|problem| Problem { span: builder.restore(problem.span), ..problem })?;
        self.budget.foresee(bytes_to_parse(&condensed)).map_err(|fault| too_long(span, fault))?;
        match Grammar::parse(rule, &condensed) {
            Ok(mut pairs) => {
                if condensed.contains('\\') {
                    let mut names = pairs.clone().flatten().filter(|p| p.as_rule() == Rule::name);
                    names.try_for_each(|name| latex::check_name(self.text, builder.span(&name)))?;
                }
                build(&builder, pairs.next().expect("a rule that matched has a pair"))
            }
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                let at = builder.restore(Span::new(at, at));
                Err(match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => {
                        diagnose::unexpected(self.text, span, at.start, &positives)
                    }
                    ErrorVariant::CustomError { .. } => too_deep(at),
                })
            }
        }
    }
}

pub fn bytes_to_parse(text: &str) -> f64 {
    let is_one_token = |a: &u8, b: &u8| a.is_ascii_digit() && b.is_ascii_digit();
    let tokens = text.as_bytes().chunk_by(is_one_token).count();
    tokens as f64 * BYTES_PER_TOKEN + text.len() as f64 * BYTES_PER_BYTE
}

fn too_long(span: Span, fault: Fault) -> Problem {
    span.problem(fault.to_string())
        .mend("write long sums as plain terms, like `3*x^2*y`, or split the statement")
}

/// Turns pest's pairs into the tree.
pub(super) struct Builder<'a> {
    pub parser: Parser<'a>,
    pub text: &'a str,
    /// Offsets that correspond, in the condensed text and the original, after each placeholder.
    anchors: Vec<(usize, usize)>,
    /// By where each ends: where it starts, and what it holds.
    parts: RefCell<HashMap<usize, (usize, Apart)>>,
    pub place: Cell<Place>,
    /// Whether the whole statement or item has any LaTeX, once that has been asked.
    pub is_latex: OnceCell<bool>,
}

impl Builder<'_> {
    fn restore(&self, span: Span) -> Span {
        let original = |at: usize| {
            let (condensed, original) =
                self.anchors[self.anchors.partition_point(|anchor| anchor.0 <= at) - 1];
            original + at - condensed
        };
        Span::new(original(span.start), original(span.end))
    }

    pub fn span(&self, pair: &Pair<Rule>) -> Span {
        self.restore(Span::new(pair.as_span().start(), pair.as_span().end()))
    }

    /// Builds something that stands in `place`, or in a list if that is around it.
    pub fn within<T>(&self, place: Place, build: impl FnOnce() -> T) -> T {
        let outer = self.place.get();
        self.place.set(if outer == Place::Item { outer } else { place });
        let built = build();
        self.place.set(outer);
        built
    }

    pub fn word(&self, pair: &Pair<Rule>) -> Word {
        let span = self.span(pair);
        Word::new(latex::plain_name(span.of(self.text)), span)
    }

    /// What is behind a placeholder; `None` if the user typed that character.
    pub fn take_apart(&self, placeholder: Span) -> Option<(Span, Apart)> {
        let (start, apart) = self.parts.borrow_mut().remove(&placeholder.end)?;
        Some((Span::new(start, placeholder.end), apart))
    }
}
