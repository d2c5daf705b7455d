//! Runs pest over a piece of text, and maps its positions back past the fast path's placeholders.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::plain::{PLACEHOLDER, PlainTerms, find_runs};
use super::{
    Expr, Problem, Span, Statement, Word, brackets, diagnose, latex, too_deep, two_dimensional,
};
use crate::budget::Budget;

/// What pest and the tree take for each byte of dense text, roughly.
const BYTES_PER_BYTE: f64 = 200.0;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/polycalc.pest"]
struct Grammar;

/// The last rule directly inside `rule`, which must match any text.
pub(super) fn last_rule(rule: Rule, text: &str) -> Option<Rule> {
    let inner = Grammar::parse(rule, text).ok()?.next()?.into_inner();
    inner.map(|pair| pair.as_rule()).rfind(|&rule| rule != Rule::EOI)
}

pub fn is_name(text: &str) -> bool {
    !text.contains('\\')
        && Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str() == text)
}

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

#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub text: &'a str,
    pub callable: &'a dyn Fn(&str) -> Callable,
    /// Whether long runs of plain terms may bypass pest.
    pub fast: bool,
    pub budget: &'a Budget,
}

impl Parser<'_> {
    pub fn statement(&self, span: Span) -> Result<Statement, Problem> {
        self.parse(Rule::statement, span, |builder, pair| builder.statement(pair))
    }

    /// The comma-separated expressions of a file for `read`, or of a run given back by the fast path.
    pub fn expressions(&self, span: Span) -> Result<Vec<Expr>, Problem> {
        if self.fast {
            two_dimensional::check(self.text)?;
        }
        self.parse(Rule::data_file, span, |builder, pair| builder.expressions(pair, 0))
    }

    fn parse<T>(
        &self,
        rule: Rule,
        span: Span,
        build: impl FnOnce(&Builder, Pair<Rule>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let original = span.of(self.text);
        let (mut condensed, mut copied) = (String::new(), 0);
        let (mut anchors, mut runs) = (vec![(0, span.start)], HashMap::new());
        for (run_span, run) in if self.fast { find_runs(original) } else { Vec::new() } {
            condensed.extend([&original[copied..run_span.start], PLACEHOLDER]);
            copied = run_span.end;
            anchors.push((condensed.len(), span.start + copied));
            runs.insert(span.start + copied, (span.start + run_span.start, run));
        }
        condensed.push_str(&original[copied..]);
        let builder = Builder {
            text: self.text,
            callable: self.callable,
            anchors,
            runs: RefCell::new(runs),
            place: Cell::new(Place::Free),
        };
        brackets::check(&condensed)
            .and_then(|()| latex::check(&condensed))
            .map_err(|problem| Problem { span: builder.restore(problem.span), ..problem })?;
        if let Err(fault) = self.budget.foresee(condensed.len() as f64 * BYTES_PER_BYTE) {
            return Err(span
                .problem(fault.to_string())
                .mend("write long sums as plain terms, like `3*x^2*y`, or split the statement"));
        }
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

/// Where an expression stands, which decides whether a comma could be missing from it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Place {
    Free,
    /// Directly in the brackets of a call.
    Argument,
    /// At any depth in a list.
    Item,
}

/// Turns pest's pairs into the tree.
pub(super) struct Builder<'a> {
    pub text: &'a str,
    pub callable: &'a dyn Fn(&str) -> Callable,
    /// Offsets that correspond, in the condensed text and the original, after each placeholder.
    anchors: Vec<(usize, usize)>,
    /// By where each ends: where it starts, and its terms.
    runs: RefCell<HashMap<usize, (usize, PlainTerms)>>,
    pub place: Cell<Place>,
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
        Word { text: latex::plain_name(pair.as_str()), span: self.span(pair) }
    }

    /// The run behind a placeholder; `None` if the user typed that character.
    pub fn take_run(&self, placeholder: Span) -> Option<(Span, PlainTerms)> {
        let (start, run) = self.runs.borrow_mut().remove(&placeholder.end)?;
        Some((Span::new(start, placeholder.end), run))
    }
}
