//! The pass between parsing and running, which settles what each name is.
//!
//! It leaves a name unmarked if a value could decide its meaning, or if it is refused. The run
//! then asks again when it gets there, so a refusal comes after what the statement printed
//! before it, and never from a branch that is not taken.

use std::rc::Rc;

use super::{Body, Kind, Local, Names, Program, Referent, Scope, Sense};
use crate::error::Eval;
use crate::syntax::{
    Action, Argument, Block, Clause, Expr, ExprKind, Follower, Generator, Mark, Span, Statement,
    Word,
};

struct Pass<'a> {
    /// With no locals, since their values are not known yet.
    names: Names<'a>,
    program: &'a mut Program,
    /// The name in each slot.
    slots: Vec<Rc<str>>,
    is_formula: bool,
    /// Whether each name is also put to the rules that the run would ask, and all have passed.
    is_sound: Option<bool>,
}

impl Program {
    /// Marks a statement that is about to run among the locals of `names`.
    pub fn settle(&mut self, statement: &Statement, names: Names) {
        self.pass(names, names.scope.slots(), |pass| pass.statement(statement));
    }

    pub fn settle_expr(&mut self, expr: &Expr, names: Names) {
        self.pass(names, names.scope.slots(), |pass| pass.expr(expr));
    }

    /// Gives the locals of a `def` their slots, and marks its statements.
    pub fn settle_body(&mut self, parameters: &[String], block: Block, names: Names) -> Body {
        let mut slots = parameters.iter().map(|name| Local::unset(name, Kind::Parameter)).collect();
        add_assigned(&block, &mut slots);
        let is_formula = self.pass(names, &slots, |pass| pass.block(&block));
        Body { block, slots, is_formula }
    }

    /// Returns whether all that was walked is a formula.
    fn pass(&mut self, names: Names, slots: &[Local], walk: impl FnOnce(&mut Pass)) -> bool {
        let (scope, slots) = (&Scope::default(), slots.iter().map(|local| local.name.clone()));
        let names = Names { scope, ..names };
        let mut pass =
            Pass { names, program: self, slots: slots.collect(), is_formula: true, is_sound: None };
        walk(&mut pass);
        pass.is_formula
    }
}

/// Whether no name or call in a statement would be refused, as far as is known without running it.
pub fn accepts(statement: &Statement, names: Names) -> bool {
    let mut is_sound = false;
    Program::default().pass(names, &[], |pass| {
        pass.is_sound = Some(true);
        pass.statement(statement);
        is_sound = pass.is_sound == Some(true);
    });
    is_sound
}

/// Adds a slot for each name that a statement of the block assigns to.
fn add_assigned(block: &Block, slots: &mut Vec<Local>) {
    for statement in block {
        match &statement.action {
            Action::Assign { names, .. } => {
                for name in names.iter().filter(|name| name.subscripts.is_none()) {
                    if slots.iter().all(|local| *local.name != name.text) {
                        slots.push(Local::unset(&name.text, Kind::Assigned));
                    }
                }
            }
            Action::For(_, body) | Action::While(_, body) => add_assigned(body, slots),
            Action::Show(Expr { kind: ExprKind::If(conditional), .. }) => {
                conditional.branches.iter().for_each(|(_, body)| add_assigned(body, slots));
                add_assigned(&conditional.otherwise, slots);
            }
            _ => {}
        }
    }
}

impl Pass<'_> {
    fn block(&mut self, block: &Block) {
        for statement in block {
            self.program.mark(&statement.mark, Sense::Current);
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.is_formula &= matches!(statement.action, Action::Show(_) | Action::Assign { .. });
        match &statement.action {
            Action::Show(value) | Action::Assert(value) => self.expr(value),
            Action::Measured(_, inner) | Action::Steps { inner, .. } => self.statement(inner),
            Action::Assign { names, value, .. } => {
                for name in names.iter().filter(|name| name.subscripts.is_none()) {
                    let slot =
                        self.slot(&name.text).filter(|_| !matches!(&*name.text, "true" | "false"));
                    slot.into_iter()
                        .for_each(|slot| self.program.mark(&name.mark, Sense::Local(slot)));
                }
                self.expr(value);
            }
            Action::For(each, body) => {
                self.open(each);
                self.block(body);
                self.slots.pop();
            }
            Action::While(test, body) => {
                self.expr(test);
                self.block(body);
            }
            Action::Print(parts) => self.exprs(parts),
            Action::Verify { sides, certificate: None } => self.exprs(sides),
            Action::Verify { sides, certificate: Some(certificate) } => {
                self.claim(sides.iter().chain([&certificate.combination]))
            }
            Action::Hypothesis { sides, .. } | Action::Prove(sides) => self.claim(sides),
            Action::Solve { equations, .. } | Action::Plot { curves: equations, .. } => {
                for (first, others) in &equations.sides {
                    self.exprs([first].into_iter().chain(others.iter().map(|(_, side)| side)));
                }
            }
            // The other commands do far more work than their names take to look up.
            _ => {}
        }
    }

    fn claim<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        let outer = std::mem::replace(&mut self.names.is_claim, true);
        self.exprs(exprs);
        self.names.is_claim = outer;
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn open(&mut self, Generator { index, over }: &Generator) {
        self.exprs([&over.first].into_iter().chain(&over.last));
        self.slots.push(index.text.as_str().into());
    }

    fn expr(&mut self, expr: &Expr) {
        use ExprKind::*;
        self.is_sound = self.is_sound.map(|so_far| so_far && self.check(expr).is_ok());
        self.is_formula &= !matches!(
            expr.kind,
            Call { .. } | Comprehension(..) | Indexed(..) | Plain(_) | Power(_)
        );
        match &expr.kind {
            Name { text, follower, mark } => self.name(text, *follower, mark, expr.span),
            Call { name, .. } if name.subscripts.is_some() => {}
            Call { name, arguments, .. } => self.call(name, arguments),
            If(conditional) => {
                for (test, block) in &conditional.branches {
                    self.expr(test);
                    self.block(block);
                }
                self.block(&conditional.otherwise);
            }
            Comprehension(item, clauses) => {
                let outer = self.slots.len();
                for clause in clauses {
                    match clause {
                        Clause::For(each) => self.open(each),
                        Clause::If(test) => self.expr(test),
                    }
                }
                self.expr(item);
                self.slots.truncate(outer);
            }
            _ => {
                expr.find_in_parts::<()>(|part| {
                    self.expr(part);
                    None
                });
            }
        }
    }

    fn check(&self, expr: &Expr) -> Eval<()> {
        let (names, span) = (&self.names, expr.span);
        match &expr.kind {
            ExprKind::Name { text, follower, .. } if self.slot(text).is_none() => {
                if names.reading(text, *follower, span)?.is_none()
                    && let Referent::Binding(binding) = names.referent(text, span)?
                {
                    names.check_brackets(text, &binding.value, *follower, span)?;
                }
            }
            ExprKind::Call { name, arguments, other_argument }
                if self.slot(&name.text).is_none() =>
            {
                other_argument
                    .as_ref()
                    .map(|all| names.check_spaced_call(&name.text, span, **all))
                    .transpose()?;
                match names.function(&name.text) {
                    None => names.check_callable(name, arguments, span)?,
                    Some(_) if self.may_run(&name.text, arguments) => {}
                    Some(_) => return Err(span.problem("this call would fail").into()),
                }
            }
            ExprKind::Index(parts)
                if let ExprKind::Name { text, .. } = &parts[0].kind
                    && self.slot(text).is_none()
                    && !names.has_value(text) =>
            {
                return Err(span.problem("a variable has no items").into());
            }
            _ => {}
        }
        Ok(())
    }

    /// False if a built-in function is sure to refuse these arguments, or the ring.
    fn may_run(&self, name: &str, arguments: &[Argument]) -> bool {
        let names = &self.names;
        let is_free = |name: &str| self.slot(name).is_none() && !names.has_value(name);
        let has_several_variables = |f: &Expr| {
            f.mentions(&|a| {
                is_free(a) && a.len() == 1 && f.mentions(&|b| is_free(b) && b.len() == 1 && a != b)
            })
        };
        match (name, arguments) {
            ("factor" | "gcd" | "groebner" | "roots", _) if !names.cx.ring.is_domain() => false,
            ("diff" | "integrate" | "discriminant" | "apart", [Argument::Value(f)]) => {
                !names.state.settings.named.is_empty() || !has_several_variables(f)
            }
            ("abs" | "factorial", [Argument::Value(f)])
                if f.mentions(&|name| name.len() == 1 && is_free(name)) =>
            {
                false
            }
            _ => names.vocabulary.takes(name, arguments),
        }
    }

    fn slot(&self, name: &str) -> Option<usize> {
        self.slots.iter().rposition(|local| &**local == name)
    }

    fn name(&mut self, name: &str, follower: Follower, mark: &Mark, span: Span) {
        if let Some(slot) = self.slot(name) {
            return self.program.mark(mark, Sense::Local(slot));
        }
        self.is_formula = false;
        if self.names.spelling_may_vary(name, &self.slots) {
            return;
        }
        match self.names.reading(name, follower, span) {
            Ok(None) => self.program.mark(mark, Sense::Global(self.names.globals.place(name))),
            Ok(Some(pieces)) => {
                self.program.runs.insert(name.into());
                self.program.mark(mark, Sense::Run(pieces.into()));
            }
            Err(_) => {}
        }
    }

    fn call(&mut self, Word { text: name, mark, .. }: &Word, arguments: &[Argument]) {
        if self.slot(name).is_none() {
            if let Some(definition) = self.names.definition(name) {
                let callee = self.program.callee(definition);
                self.program.mark(mark, Sense::Def(callee));
            } else if let Some(place) = self.names.function(name) {
                self.program.mark(mark, Sense::Function(place));
            }
        }
        if let ("sum" | "prod", [Argument::Value(item), Argument::Range(index, ends)]) =
            (&**name, arguments)
        {
            self.exprs(&**ends);
            self.slots.push(index.text.as_str().into());
            self.expr(item);
            self.slots.pop();
        } else {
            self.exprs(arguments.iter().flat_map(Argument::exprs));
        }
    }
}
