//! The arguments of a call, each evaluated in the way its function asks.

use crate::algebra::fraction::Fraction;
use crate::algebra::real::DIGITS;
use crate::algebra::systems::System;
use crate::error::{At, Eval, Offer, refuse};
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;
use crate::run::variables::{wanted_variable, wanted_variables};
use crate::run::{Evaluator, fractions, integers};
use crate::state::Lesson;
use crate::syntax::{Argument, Edit, Expr, ExprKind, Span};
use crate::value::Value;

const MAX_DIGITS: u64 = 10_000_000;

pub struct Call<'a, 'e> {
    pub evaluator: &'a mut Evaluator<'e>,
    pub name: &'static str,
    pub arguments: &'a [Argument],
    pub span: Span,
    /// The polynomials that have been asked for, each with its text.
    pub operands: Vec<(Fraction, &'a Expr)>,
}

/// Those above and below the line.
pub fn vars_of(all: &[Fraction]) -> Vec<Var> {
    Poly::vars_of(all.iter().flat_map(|f| [f.top(), f.bottom()]))
}

pub fn true_vars_of(all: &[Fraction]) -> Vec<Var> {
    Poly::true_vars_of(all.iter().flat_map(|f| [f.top(), f.bottom()]))
}

impl<'a> Call<'a, '_> {
    pub fn cx(&self) -> &Context {
        &self.evaluator.cx
    }

    pub fn expr(&self, at: usize) -> Eval<&'a Expr> {
        match &self.arguments[at] {
            Argument::Value(expr) => Ok(expr),
            other => refuse(
                other.span(),
                format!("`{}` takes a plain value here", self.name),
                format!("see `help {}`", self.name),
            ),
        }
    }

    pub fn value(&mut self, at: usize) -> Eval<Value> {
        self.evaluator.value(self.expr(at)?)
    }

    /// A fraction, or a polynomial over 1.
    pub fn fraction(&mut self, at: usize) -> Eval<Fraction> {
        let expr = self.expr(at)?;
        let fraction = self.evaluator.fraction(expr)?;
        if at + 1 < self.arguments.len() {
            self.operands.push((fraction.clone(), expr));
        }
        Ok(fraction)
    }

    /// A polynomial, whose coefficients may be fractions in the parameters.
    pub fn over_parameters(&mut self, at: usize) -> Eval<Fraction> {
        let fraction = self.fraction(at)?;
        self.require_polynomial(&fraction, None, at).map(|()| fraction)
    }

    /// A polynomial with no parameters.
    pub fn poly(&mut self, at: usize) -> Eval<Poly> {
        let fraction = self.over_parameters(at)?;
        self.without_parameters(&fraction)
    }

    fn without_parameters(&self, f: &Fraction) -> Eval<Poly> {
        let Some(poly) = f.as_poly().filter(|poly| !poly.has_parameters()) else {
            let mend = format!(
                "give them values with `subs`; or choose `ring {}`, where they are variables",
                self.cx().ring
            );
            return refuse(
                self.span,
                format!(
                    "this needs numbers for coefficients, and `{}` has parameters",
                    self.text()
                ),
                mend,
            );
        };
        Ok(poly.clone())
    }

    /// Refuses argument `at` if its denominator has `var`, or with none given, any true variable.
    pub fn require_polynomial(&self, f: &Fraction, var: Option<&Var>, at: usize) -> Eval<()> {
        if var.map_or_else(|| f.bottom().is_coefficient(), |var| f.bottom().degree_in(var) == 0) {
            return Ok(());
        }
        let place = var.map_or(String::new(), |var| format!(" in {}", var.name()));
        refuse(
            self.arguments[at].span(),
            format!(
                "a polynomial{place} is needed here, but this has the denominator {}",
                self.brief(f.bottom())
            ),
            "take its parts with `numer(f)` and `denom(f)`",
        )
    }

    /// The first N arguments, as polynomials in the main variable, which the next may name.
    pub fn in_main_variable<const N: usize>(&mut self) -> Eval<([Fraction; N], Var)> {
        let all = (0..N).map(|at| self.fraction(at)).collect::<Eval<Vec<_>>>()?;
        let var = self.main_variable(N, &all)?;
        (0..N).try_for_each(|at| self.require_polynomial(&all[at], Some(&var), at))?;
        Ok((std::array::from_fn(|at| all[at].clone()), var))
    }

    /// The first argument as a polynomial: in the variable that the second names, if there is one.
    pub fn in_any_variable(&mut self) -> Eval<(Fraction, Option<Var>)> {
        let (f, var) = (self.fraction(0)?, self.variable(1)?);
        self.require_polynomial(&f, var.as_ref(), 0).map(|()| (f, var))
    }

    /// For a working, which has no room for them.
    pub fn without_denominators(&self, pair: [Fraction; 2], var: Var) -> Eval<(Poly, Poly, Var)> {
        let [f, g] = pair.map(|f| self.evaluator.as_poly(&f.into(), self.span));
        Ok((f?, g?, var))
    }

    pub fn fractions(&mut self, at: usize) -> Eval<Vec<Fraction>> {
        let span = self.arguments[at].span();
        self.items(at)?.iter().map(|item| self.evaluator.as_fraction(item, span)).collect()
    }

    /// A list of polynomials, whose coefficients may be fractions in the parameters.
    pub fn generators(&mut self, at: usize) -> Eval<Vec<Fraction>> {
        self.check_ideal(at)?;
        let all = self.fractions(at)?;
        all.iter().try_for_each(|f| self.require_polynomial(f, None, at)).map(|()| all)
    }

    /// As `generators`, where one polynomial stands for a list of it.
    pub fn generators_or_one(&mut self, at: usize) -> Eval<Vec<Fraction>> {
        self.check_ideal(at)?;
        let value = self.value(at)?;
        let all = self.fractions_or_one(&value)?;
        all.iter().try_for_each(|f| self.require_polynomial(f, None, at)).map(|()| all)
    }

    fn fractions_or_one(&self, value: &Value) -> Eval<Vec<Fraction>> {
        let items = value.items().unwrap_or(std::slice::from_ref(value));
        items.iter().map(|item| self.as_fraction(item)).collect()
    }

    /// Refuses `G + H` and `G*H`, by which Singular means the sum and product of two ideals.
    fn check_ideal(&mut self, at: usize) -> Eval<()> {
        let expr = self.expr(at)?.bare();
        let parts: Vec<&Expr> = match &expr.kind {
            ExprKind::Sum(summands) => summands.iter().collect(),
            ExprKind::Product(factors) => factors.iter().map(|(_, factor)| factor).collect(),
            _ => return Ok(()),
        };
        let mut vectors = 0;
        for part in parts
            .iter()
            .filter(|part| !matches!(part.kind, ExprKind::Negate(_) | ExprKind::Product(_)))
        {
            vectors += usize::from(self.evaluator.value(part)?.depth() == 1);
        }
        if vectors < 2 {
            return Ok(());
        }
        let joined =
            parts.iter().map(|part| self.evaluator.quote(part.span)).collect::<Vec<_>>().join(", ");
        refuse(
            expr.span,
            "this could be arithmetic on ideals, or on vectors",
            format!(
                "the sum of ideals is `concat({joined})`, and a product is `[f*g for f in G for g in H]`; for vectors, bind the result first"
            ),
        )
    }

    /// The variable that an argument names, or else `default`, which must not occur in `inputs`.
    pub fn unused_variable(&mut self, at: usize, default: &str, inputs: &[Fraction]) -> Eval<Var> {
        let var = match at < self.arguments.len() {
            true => wanted_variable(self.evaluator, self.expr(at)?.bare())?,
            false => self.named_variable(default)?,
        };
        let used = vars_of(inputs);
        if !used.contains(&var) {
            return Ok(var);
        }
        let is_free = |name: &&str| {
            used.iter().all(|var| var.name() != *name) && !self.evaluator.names().has_value(name)
        };
        let other = ["t", "z", "s", "u", "w"].into_iter().find(is_free).unwrap_or("T");
        let first =
            self.arguments[..at].iter().map(|argument| self.evaluator.quote(argument.span()));
        let call = format!("{}({}, {other})", self.name, first.collect::<Vec<_>>().join(", "));
        refuse(
            self.span,
            format!("the input already has the variable `{}`", var.name()),
            format!("name another, as in `{call}`"),
        )
        .offering([Edit::Replace(self.span, call.clone())])
    }

    /// As `variables`, where the place of each counts, so that a repeat cannot be dropped.
    pub fn distinct_variables(&mut self, at: usize, polys: &[Fraction]) -> Eval<Vec<Var>> {
        let vars = self.variables(at, polys)?;
        match self.value(at)?.items().is_some_and(|items| items.len() > vars.len()) {
            true => refuse(self.arguments[at].span(), "a variable is repeated", "list each once"),
            false => Ok(vars),
        }
    }

    /// The variable with this name, if it is free to be one.
    pub fn named_variable(&self, name: &str) -> Eval<Var> {
        self.evaluator.names().variable(name, self.span)
    }

    /// Whether an argument is just a name that has no value.
    pub fn is_bare_variable(&self, at: usize) -> bool {
        let name = self.expr(at).ok().and_then(Expr::as_name);
        name.is_some_and(|name| !self.evaluator.names().has_value(name))
    }

    /// The items of the one argument, if that is a list; or else the arguments themselves.
    pub fn list_or_several(&mut self) -> Eval<Vec<Value>> {
        match self.arguments.len() {
            1 => self.items(0),
            count => (0..count).map(|at| self.value(at)).collect(),
        }
    }

    /// The first argument as equations, with the unknowns that the second may list; and whether it is a list.
    pub fn system(&mut self) -> Eval<(System, bool)> {
        self.check_ideal(0)?;
        let (expr, span) = (self.expr(0)?, self.span);
        let (value, divisors) = fractions::with_divisors(self.evaluator, |ev| ev.value(expr))?;
        let equations = self.fractions_or_one(&value)?;
        let unknowns = match self.arguments.len() {
            1 => Poly::true_vars_of(equations.iter().map(Fraction::top)),
            _ => self.variables(1, &equations)?,
        };
        let system = System::new(&equations, divisors, unknowns, self.cx()).at(span)?;
        fractions::note_left_out(self.evaluator, &system.divisors);
        Ok((system, value.depth() > 0))
    }

    /// The number of significant digits that an argument may give.
    pub fn digits(&mut self, at: usize) -> Eval<u64> {
        if at >= self.arguments.len() {
            return Ok(DIGITS);
        }
        match self.natural(at, "a number of digits")? {
            digits @ 1..=MAX_DIGITS => Ok(digits),
            _ => refuse(
                self.arguments[at].span(),
                "the number of digits must be from 1 to 10^7",
                "use, say, 30",
            ),
        }
    }

    pub fn note(&mut self, note: String) {
        self.evaluator.note(note);
    }

    pub fn polys(&mut self, at: usize) -> Eval<Vec<Poly>> {
        self.generators(at)?.iter().map(|f| self.without_parameters(f)).collect()
    }

    pub fn items(&mut self, at: usize) -> Eval<Vec<Value>> {
        self.evaluator.items(self.expr(at)?)
    }

    pub fn as_fraction(&self, value: &Value) -> Eval<Fraction> {
        self.evaluator.as_fraction(value, self.span)
    }

    /// `role` is what the integer is for, as in "an exponent".
    pub fn integer(&mut self, at: usize, role: &str) -> Eval<Int> {
        self.evaluator.integer(self.expr(at)?, role)
    }

    /// A rational over Q, whatever the ring, as an exponent is an integer.
    pub fn rational(&mut self, at: usize, role: &str) -> Eval<Poly> {
        let expr = self.expr(at)?;
        integers::as_rational(self.evaluator, expr, role)
    }

    /// One too large for a word comes back as the largest, which is too large for any use.
    pub fn natural(&mut self, at: usize, role: &str) -> Eval<u64> {
        match self.integer(at, role)? {
            value if value.is_negative() => refuse(
                self.arguments[at].span(),
                format!("{role} cannot be negative"),
                "use 0 or more",
            ),
            value => Ok(value.to_u64().unwrap_or(u64::MAX)),
        }
    }

    /// The variable that an argument names or holds, if there is such an argument.
    pub fn variable(&mut self, at: usize) -> Eval<Option<Var>> {
        if at >= self.arguments.len() {
            return Ok(None);
        }
        let named = self.expr(at)?.bare();
        let var = wanted_variable(self.evaluator, named)?;
        for (operand, written) in self.operands.clone() {
            let written = Some(written).filter(|_| named.as_name() == Some(var.name()));
            self.check_named(std::slice::from_ref(&var), vars_of(&[operand]), written)?;
        }
        Ok(Some(var))
    }

    /// The variables that an argument lists. They are to be looked for in `polys`, the first argument.
    pub fn variables(&mut self, at: usize, polys: &[Fraction]) -> Eval<Vec<Var>> {
        let named = wanted_variables(self.evaluator, self.expr(at)?)?;
        self.check_named(&named, vars_of(polys), self.expr(0).ok()).map(|()| named)
    }

    pub fn check_named(
        &mut self,
        named: &[Var],
        vars: Vec<Var>,
        written: Option<&Expr>,
    ) -> Eval<()> {
        let note = self.evaluator.names().check_named_variables(named, vars, written)?;
        note.into_iter().for_each(|note| self.evaluator.note(note));
        Ok(())
    }

    /// The one variable of `f`, or `x` if it has none.
    pub fn only_variable(&self, f: &Poly) -> Eval<Var> {
        self.evaluator.names().only_variable(f, self.name, self.span)
    }

    /// Makes a remark, once in a session.
    pub fn teach(&mut self, lesson: Lesson, note: String) {
        self.evaluator.teach(lesson, note);
    }

    /// The call as it was written, short enough for a message.
    pub fn text(&self) -> String {
        self.evaluator.quote(self.span)
    }

    pub fn statement_text(&self) -> &str {
        self.evaluator.script.text()
    }

    pub fn brief(&self, poly: &Poly) -> String {
        self.evaluator.brief(poly)
    }

    pub fn list_of(&self, items: Vec<Value>) -> Eval<Value> {
        self.evaluator.list_of(items, self.span)
    }

    /// Work that divides is done in the field of fractions, and its result must be in the ring.
    pub fn within_ring(&self, found: Fraction) -> Eval<Fraction> {
        let ring = &self.cx().ring;
        if ring.is_field() || found.as_poly().is_some_and(|f| f.denominator().is_one()) {
            return Ok(found);
        }
        let mend = format!("choose `ring {}`", ring.with_fractions());
        refuse(self.span, format!("the answer has fractions, which {ring} lacks"), mend)
    }

    pub fn has_parameters(&self) -> bool {
        !self.evaluator.state.settings.parameters.is_empty()
    }

    /// With its parameters.
    pub fn ring_text(&self) -> String {
        self.evaluator.state.settings.open_ring_text()
    }

    /// How many there are, if the ring is closed.
    pub fn variables_of_closed_ring(&self) -> Option<usize> {
        self.evaluator.state.settings.closed.as_ref().map(Vec::len)
    }

    /// As `main_variable`, for a result that has the variable even if `polys` have none.
    pub fn new_variable(&mut self, at: usize, polys: &[Fraction]) -> Eval<Var> {
        if at < self.arguments.len() || !true_vars_of(polys).is_empty() {
            return self.main_variable(at, polys);
        }
        let settings = &self.evaluator.state.settings;
        let only = settings.closed.as_ref().filter(|closed| closed.len() == 1);
        let chosen = settings.named.first().or(only.and_then(|closed| closed.first()));
        self.evaluator.names().variable(chosen.map_or("x", |name| name), self.span)
    }

    /// The variable named by an argument, or else the only one that could be meant.
    pub fn main_variable(&mut self, at: usize, polys: &[Fraction]) -> Eval<Var> {
        if let Some(var) = self.variable(at)? {
            return Ok(var);
        }
        let (vars, settings) = (true_vars_of(polys), &self.evaluator.state.settings);
        match &vars[..] {
            [] => Ok(settings.var("x")),
            [first, others @ ..]
                if others.is_empty() || settings.named.iter().any(|name| name == first.name()) =>
            {
                Ok(first.clone())
            }
            _ => {
                let mut choices: Vec<&str> = vars.iter().take(8).map(Var::name).collect();
                choices.extend((vars.len() > 8).then_some("..."));
                let mend = format!(
                    "name it, as in `{}(..., {1})`, or choose it once with `vars {1}`",
                    self.name, choices[0]
                );
                refuse(
                    self.span,
                    format!(
                        "`{}` needs a main variable, and there are several: {}",
                        self.name,
                        choices.join(", ")
                    ),
                    mend,
                )
            }
        }
    }
}
