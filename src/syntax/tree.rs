//! The tree that the parser builds. Sums and products are flat, however long.

use std::cell::Cell;
use std::rc::Rc;

use super::{PlainTerms, Span};
use crate::ring::Int;

/// Left blank by the parser, for `meaning/` to note what a node means: the number of a table,
/// from 1, and a place in it.
#[derive(Clone, Debug, Default)]
pub struct Mark(pub Cell<(u64, usize)>);

#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
    /// The `k + 1` of `x_{k + 1}`, where `text` is `x`.
    pub subscripts: Option<Rc<[Bounds]>>,
    pub mark: Mark,
}

impl Word {
    pub fn new(text: impl Into<String>, span: Span) -> Word {
        Word { text: text.into(), span, subscripts: None, mark: Mark::default() }
    }

    fn exprs(&self) -> impl Iterator<Item = &Expr> {
        self.subscripts.iter().flat_map(|all| all.iter()).flat_map(Bounds::exprs)
    }
}

/// `first`, or `first..last`.
#[derive(Debug)]
pub struct Bounds {
    pub first: Expr,
    pub last: Option<Expr>,
}

impl Bounds {
    fn exprs(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.first).chain(&self.last)
    }
}

/// `for index in list`, or `for index = first..last`.
#[derive(Debug)]
pub struct Generator {
    pub index: Word,
    pub over: Bounds,
}

#[derive(Debug)]
pub enum Clause {
    For(Generator),
    If(Expr),
}

pub type Block = Vec<Statement>;

#[derive(Debug, Default)]
pub struct Conditional {
    pub branches: Vec<(Expr, Block)>,
    pub otherwise: Block,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub fn sign(self) -> &'static str {
        ["=", "!=", "<", "<=", ">", ">="][self as usize]
    }
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// `digits / 10^decimals`.
    Number {
        digits: Int,
        decimals: usize,
    },
    Name {
        text: String,
        follower: Follower,
        mark: Mark,
    },
    /// A name that has subscripts to work out.
    Indexed(Box<Word>, Follower),
    Text(String),
    Group(Box<Expr>),
    List(Vec<Expr>),
    Negate(Box<Expr>),
    /// A subtracted summand is a `Negate`.
    Sum(Vec<Expr>),
    /// The first joint is `Times`.
    Product(Vec<(Joint, Expr)>),
    Power(Box<[Expr; 2]>),
    Index(Box<[Expr; 2]>),
    Compare {
        sides: Box<[Expr; 2]>,
        relation: Relation,
    },
    /// `list[first..last]`
    Slice(Box<[Expr; 3]>),
    Not(Box<Expr>),
    /// Joined by `and`.
    All(Vec<Expr>),
    /// Joined by `or`.
    Any(Vec<Expr>),
    If(Box<Conditional>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Call {
        name: Box<Word>,
        arguments: Vec<Argument>,
        /// In `diff (x + 1)^3`, the `(x + 1)^3` that could as well be the argument.
        other_argument: Option<Box<Span>>,
    },
    /// A run of summands read by the fast path.
    Plain(Box<PlainTerms>),
}

/// What stands beside a name, which decides whether a product could be a misreading.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Follower {
    Nothing,
    /// `name(` with no space.
    Bracket,
    /// `name (2)` or `name (t)`, which would be a call without the space.
    SpacedArgument,
    /// Any other factor, even after a power: `sin x`, `sin^2 x`.
    Operand,
    /// `name -x`: a space, then a sign with no space after it.
    Sign,
    /// Nothing, but it is itself juxtaposed after a factor.
    EndOfProduct,
}

impl Follower {
    pub fn is_factor(self) -> bool {
        matches!(self, Follower::Bracket | Follower::SpacedArgument | Follower::Operand)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    Times,
    Over,
}

#[derive(Debug)]
pub enum Argument {
    Value(Expr),
    /// `name = value`
    Named(Word, Expr),
    /// `name = from..to`
    Range(Word, Box<[Expr; 2]>),
}

impl Argument {
    pub fn span(&self) -> Span {
        match self {
            Argument::Value(value) => value.span,
            Argument::Named(name, value) => name.span.to(value.span),
            Argument::Range(name, ends) => name.span.to(ends[1].span),
        }
    }

    pub fn exprs(&self) -> &[Expr] {
        match self {
            Argument::Value(value) | Argument::Named(_, value) => std::slice::from_ref(value),
            Argument::Range(_, ends) => &ends[..],
        }
    }
}

impl Expr {
    /// Whether it is a numeral, with any signs.
    pub fn is_number(&self) -> bool {
        match &self.kind {
            ExprKind::Negate(inner) => inner.is_number(),
            kind => matches!(kind, ExprKind::Number { .. }),
        }
    }
    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name { text, .. } => Some(text),
            _ => None,
        }
    }

    /// The arguments, if this is a call of `function`.
    pub fn as_call_of(&self, function: &str) -> Option<&[Argument]> {
        match &self.kind {
            ExprKind::Call { name, arguments, .. } if name.text == function => Some(arguments),
            _ => None,
        }
    }

    /// Its summands, or else just itself.
    pub fn summands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Sum(summands) => summands,
            _ => std::slice::from_ref(self),
        }
    }

    /// Without the brackets around it.
    pub fn bare(&self) -> &Expr {
        match &self.kind {
            ExprKind::Group(inner) => inner.bare(),
            _ => self,
        }
    }

    /// The first of this and its parts that satisfies `holds`. Blocks are not searched.
    pub fn find(&self, holds: &dyn Fn(&Expr) -> bool) -> Option<&Expr> {
        if holds(self) { Some(self) } else { self.find_in_parts(|part| part.find(holds)) }
    }

    /// Calls `visit` on each expression directly in this one, until it gives something.
    pub fn find_in_parts<'e, T>(
        &'e self,
        mut visit: impl FnMut(&'e Expr) -> Option<T>,
    ) -> Option<T> {
        use ExprKind::*;
        match &self.kind {
            Number { .. } | Name { .. } | Text(_) | Plain(_) => None,
            Group(inner) | Negate(inner) | Not(inner) => visit(inner),
            Indexed(name, _) => name.exprs().find_map(&mut visit),
            Slice(parts) => parts.iter().find_map(&mut visit),
            If(conditional) => conditional.branches.iter().find_map(|(test, _)| visit(test)),
            Comprehension(item, clauses) => visit(item).or_else(|| {
                clauses.iter().find_map(|clause| match clause {
                    Clause::For(each) => each.over.exprs().find_map(&mut visit),
                    Clause::If(test) => visit(test),
                })
            }),
            List(parts) | Sum(parts) | All(parts) | Any(parts) => parts.iter().find_map(&mut visit),
            Product(factors) => factors.iter().find_map(|(_, part)| visit(part)),
            Power(pair) | Index(pair) | Compare { sides: pair, .. } => {
                pair.iter().find_map(&mut visit)
            }
            Call { arguments, .. } => {
                arguments.iter().flat_map(Argument::exprs).find_map(&mut visit)
            }
        }
    }

    /// Whether any name in it satisfies `holds`.
    pub fn mentions(&self, holds: &dyn Fn(&str) -> bool) -> bool {
        let names_one = |expr: &Expr| match &expr.kind {
            ExprKind::Name { text, .. } => holds(text),
            ExprKind::Call { name, .. } | ExprKind::Indexed(name, _) => holds(&name.text),
            ExprKind::Plain(terms) => terms.names.iter().any(|name| holds(&name.text)),
            _ => false,
        };
        self.find(&names_one).is_some()
    }
}

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    pub mark: Mark,
}

impl Statement {
    pub fn new(span: Span, action: Action) -> Statement {
        Statement { action, span, mark: Mark::default() }
    }
}

#[derive(Debug)]
pub enum Action {
    Show(Expr),
    /// `time`, `stats`, `compare` or `latex`.
    Measured(Word, Box<Statement>),
    /// `parameters` are the `x` of `f(x) = ...`.
    Assign {
        names: Vec<Word>,
        parameters: Vec<Word>,
        value: Expr,
    },
    /// A body that is an expression is a block of that one statement.
    Define {
        name: Word,
        parameters: Vec<Word>,
        body: Block,
    },
    For(Box<Generator>, Block),
    While(Expr, Block),
    Assert(Expr),
    Typing {
        names: Vec<Word>,
        type_name: Word,
        modulus: Option<Expr>,
    },
    Hypothesis {
        name: Word,
        sides: [Expr; 2],
    },
    Verify {
        sides: [Expr; 2],
        certificate: Option<Certificate>,
    },
    Prove([Expr; 2]),
    /// Lean's `case pos`.
    GoalLabel,
    Ring(Option<RingSpec>),
    Layout {
        view: Option<Word>,
        value: Expr,
    },
    /// Of a call, of `verify` or of `solve`.
    Steps {
        is_whole: bool,
        inner: Box<Statement>,
    },
    Plot {
        curves: Equations,
        ranges: Vec<Argument>,
        file: Option<Word>,
    },
    /// Without a right side, the left is to be zero.
    Solve {
        equations: Equations,
        unknowns: Option<Expr>,
    },
    Print(Vec<Expr>),
    Load(Word),
    Save(Word),
    /// A command whose arguments are bare words.
    Simple {
        command: Word,
        words: Vec<Word>,
    },
}

#[derive(Debug)]
pub struct Certificate {
    pub exponent: Option<Expr>,
    /// Whether it names the tactic that reduces modulo n.
    pub reduces: bool,
    pub combination: Expr,
}

/// What `solve` or `plot` is given.
#[derive(Debug)]
pub struct Equations {
    /// Each first side, with those that it is compared to in a chain. With none, it is to be 0.
    pub sides: Vec<(Expr, Vec<(Relation, Expr)>)>,
    /// The `C` of `in C`.
    pub within: Option<Word>,
    pub is_bracketed: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct RingSpec {
    pub name: Word,
    /// The `n` of `Z/n`.
    pub modulus: Option<Expr>,
    /// What each pair of round brackets holds: the size of `GF(n)`, roots, or parameters.
    pub brackets: Vec<(Vec<Expr>, Span)>,
    /// The `m` of `Z[a]/(m)`.
    pub relation: Option<Expr>,
    /// What is adjoined: each is a `List`.
    pub adjoined: Vec<Expr>,
}
