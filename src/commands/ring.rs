//! `ring`.

use num_prime::nt_funcs::is_prime64;

use super::configure::report;
use crate::algebra::rings;
use crate::dense::galois_field;
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::meaning::Topic;
use crate::poly::{Context, Poly};
use crate::ring::extension::MAX_DEGREE;
use crate::ring::{Int, Ring};
use crate::run::{Evaluator, subscripts};
use crate::state::bindings::ANS;
use crate::state::settings::Settings;
use crate::syntax::{Argument, Dialect, Expr, ExprKind, RingSpec, Span, Word};

pub const TOPICS: &[Topic] = &[Topic {
    name: "ring",
    usage: "ring [RING [[x, y]]]",
    meaning: "Chooses the coefficients: Q, Z, Z/n, GF(p^k), Z[i], Q(i), Z[sqrt(d)], Q(sqrt(d)), Q(sqrt(2), sqrt(3), i), or R[a]/(m) for R among Z, Q and Z/p. Names in round brackets after a field are parameters, as in Q(a, b) and GF(p)(t). A list after the ring closes it: no other variables are allowed. Alone, it says what the ring is.",
    example: "> ring Z/7; (x + 1)^7; ring Q[a]/(a^3 - 2); 1/a\nx^7 + 1\n1/2*a^2",
}];

/// Each doubles the degree.
const MAX_ROOTS: usize = 5;

const RINGS: &str = "the rings are Z, Q, Z/n, GF(p^k), Z[i], Q(i), Z[sqrt(d)], Q(sqrt(d)), Q(a, b), and \
                     Z, Q or Z/p followed by `[a]/(m)`";

pub fn ring(ev: &mut Evaluator, spec: Option<&RingSpec>, span: Span) -> Eval<()> {
    let Some(spec) = spec else {
        let description = match ev.state.settings.parameters.is_empty() {
            true => ev.cx.ring.description(),
            false => "a field of fractions in its parameters".into(),
        };
        ev.console.notes.push(format!("this is {description}"));
        return report(ev, format!("ring {}", ev.state.settings.ring_text()));
    };
    let mut settings = ev.state.settings.clone();
    let mut brackets = &spec.brackets[..];
    (settings.ring, settings.closed) = (base_ring(ev, spec, &mut brackets)?, None);
    for (position, list) in spec.adjoined.iter().enumerate() {
        let ExprKind::List(items) = &list.kind else {
            let message = "a ring takes a plain list of variables";
            return refuse(list.span, message, "write it like `Q[x_{1..n}, y]`");
        };
        if items.is_empty() {
            return refuse(list.span, "this list of variables is empty", "leave it out");
        }
        if let (0, Some(relation)) = (position, &spec.relation) {
            settings.ring = quotient(ev, &settings.ring, items, relation, span)?;
        } else if let Some(extended) =
            with_root(ev, &settings.ring, items, list.span, position == 0)?
        {
            settings.ring = extended;
        } else if settings.closed.is_some() {
            let message = "a ring takes one list of variables";
            return refuse(list.span, message, "write them together, as in `Q[x, y]`");
        } else {
            let words = words(ev, items)?;
            if words.is_empty() {
                return refuse(list.span, "this list of variables is empty", "leave it out");
            }
            settings.closed = Some(ev.names().variable_names(&words, &settings.ring)?);
        }
    }
    settings.parameters = parameters(ev, &settings, brackets)?;
    settings.named.retain(|name| !settings.parameters.contains(name));
    // The list ranks the variables, so an earlier `vars` survives only where it agrees.
    if settings.closed.as_ref().is_some_and(|closed| !closed.starts_with(&settings.named)) {
        settings.named.clear();
    }
    check_generator(ev, &settings, spec, span)?;
    ev.adopt(settings, span)
}

/// Round brackets in a ring, with what they hold.
type Brackets = (Vec<Expr>, Span);

fn parameters(ev: &mut Evaluator, settings: &Settings, brackets: &[Brackets]) -> Eval<Vec<String>> {
    let (ring, mut all) = (&settings.ring, Vec::new());
    for (items, span) in brackets {
        if !ring.is_field() {
            let message = format!("only a field takes parameters, and {ring} is none");
            return refuse(*span, message, "write it like `Q(a, b)` or `GF(7)(t)`");
        }
        if items.is_empty() {
            return refuse(*span, "this list of parameters is empty", "leave it out");
        }
        all.extend(words(ev, items)?);
    }
    for Word { text, span, .. } in &all {
        if matches!(&**text, "i" | "I" | "j") || text.starts_with("sqrt") {
            let mend = "for a root, write `Q(i)` or `Q(sqrt(2))`, and any parameters in brackets of \
                        their own, as in `Q(i)(a)`; for a parameter, use another name";
            return refuse(*span, format!("`{text}` could be a parameter or a square root"), mend);
        }
        if settings.closed.as_ref().is_some_and(|closed| closed.contains(text)) {
            return refuse(*span, format!("`{text}` is listed as a variable too"), "keep one");
        }
    }
    ev.names().variable_names(&all, ring)
}

/// The names in a list of variables, with their ranges run through.
fn words(ev: &mut Evaluator, items: &[Expr]) -> Eval<Vec<Word>> {
    let word = |item: &Expr| match &item.kind {
        ExprKind::Indexed(word, _) => Word::clone(word),
        _ => Word::new(item.as_name().unwrap_or(item.span.of(&ev.script.source.text)), item.span),
    };
    let words: Vec<Word> = items.iter().map(word).collect();
    subscripts::spell_all(ev, &words)
}

/// Refuses a generator whose name has another meaning. A value with a variable of that name never maps
/// into the ring, and is refused when it is used. It is refused here too, unless the name seems to be
/// meant for a modulus, or the ring is Z[i], which scripts have always entered with such values.
fn check_generator(ev: &Evaluator, settings: &Settings, spec: &RingSpec, span: Span) -> Eval<()> {
    let (ring, bindings) = (&settings.ring, &ev.state.bindings);
    let Some(name) = ring.generator_name() else { return Ok(()) };
    let other_name = match ring.extension().filter(|by| by.as_surds(&[]).is_none()) {
        Some(_) => format!("; or choose another name, as in `ring {}[t]/(...)`", ring.base()),
        None => String::new(),
    };
    if bindings.has(name)
        || ev.state.definitions.contains_key(name)
        || settings.named.iter().any(|other| other == name)
        || settings.type_of(name).is_some()
    {
        let message = format!("{ring} needs the name `{name}`, which is bound or declared");
        return refuse(
            span,
            message,
            format!("free it first, with `clear {name}` or a new `vars`{other_name}"),
        );
    }
    let is_meant = ev.cx.ring.is_generator(name)
        || ev.script.origin.dialect == Dialect::Saved
        || spec
            .relation
            .as_ref()
            .map_or(!ring.is_field(), |m| m.mentions(&|name| ev.names().is_bound(name)));
    let mut users = bindings.in_order().into_iter().filter(|_| !is_meant);
    match users.find(|(user, binding)| *user != ANS && binding.has_variable(name)) {
        Some((user, _)) => refuse(
            span,
            format!("{ring} needs the name `{name}`, which is a variable in `{user}`"),
            format!("free it first, with `clear {user}`{other_name}"),
        ),
        None => Ok(()),
    }
}

/// Takes from `brackets` the first, if that is no list of parameters.
fn base_ring(ev: &mut Evaluator, spec: &RingSpec, brackets: &mut &[Brackets]) -> Eval<Ring> {
    let (name, mut modulus) = (&spec.name, spec.modulus.as_ref());
    let is_root = |item: &Expr| item.as_name() == Some("i") || item.as_call_of("sqrt").is_some();
    if let (Some((roots, span)), "Q" | "QQ" | "ℚ", None) = (brackets.first(), &*name.text, modulus)
        && roots.len() > 1
        && roots.iter().all(is_root)
    {
        *brackets = &brackets[1..];
        return several_roots(ev, roots, *span);
    }
    let called = match brackets.first().map(|(items, _)| &items[..]) {
        Some([only]) if modulus.is_none() && (name.text == "GF" || is_root(only)) => {
            (modulus, *brackets) = (Some(only), &brackets[1..]);
            true
        }
        _ => false,
    };
    match (&*name.text, modulus, called) {
        ("Z" | "ZZ" | "ℤ", None, _) => Ok(Ring::Integers),
        ("Q" | "QQ" | "ℚ", None, _) => Ok(Ring::Rationals),
        ("Q" | "QQ" | "ℚ", Some(root), true) => match radicand(ev, root)? {
            Some(d) => with_square_root(&Ring::Rationals, &d, root.span),
            None => refuse(
                root.span,
                "Q(...) takes `i`, `sqrt(d)` or parameters",
                "for a root of a polynomial m, write `Q[a]/(m)`",
            ),
        },
        ("Z" | "ZZ" | "ℤ", Some(modulus), false) | ("GF", Some(modulus), true) => {
            let n = ev.integer(modulus, "a modulus")?;
            if n < Int::ONE {
                let mend = "for the integers themselves, write `ring Z`";
                return refuse(modulus.span, "a modulus must be 1 or more", mend);
            }
            if !called {
                return Ok(Ring::residues(n));
            }
            field_of_size(n, &ev.cx).at(modulus.span)?.map(Ok).unwrap_or_else(|| {
                refuse(
                    modulus.span,
                    format!("GF needs a prime, or a power of one up to the {MAX_DEGREE}th"),
                    "write `ring Z/n` for any modulus",
                )
            })
        }
        _ => refuse(
            name.span,
            format!("`{}` does not name a ring here", name.span.quoted(&ev.script.source.text)),
            RINGS,
        ),
    }
}

fn several_roots(ev: &mut Evaluator, roots: &[Expr], span: Span) -> Eval<Ring> {
    if roots.len() > MAX_ROOTS {
        return refuse(
            span,
            "a ring takes at most five square roots",
            "leave out any that the others make",
        );
    }
    let mut radicands = Vec::new();
    for root in roots {
        let d = radicand(ev, root)?.unwrap_or(Int::ZERO);
        with_square_root(&Ring::Rationals, &d, root.span)?;
        radicands.push(d);
    }
    rings::of_square_roots(&radicands, &ev.cx).at(span)
}

fn field_of_size(mut size: Int, cx: &Context) -> Outcome<Option<Ring>> {
    let mut degree = 1;
    for k in (2..=MAX_DEGREE.min(size.bits())).filter(|&k| is_prime64(k)) {
        while degree * k <= MAX_DEGREE
            && let root = Int::from(size.big().nth_root(k as u32))
            && root.pow(k) == size
        {
            (size, degree) = (root, degree * k);
        }
        cx.budget.poll()?;
    }
    match Ring::residues(size) {
        base if !base.is_field() => Ok(None),
        base if degree == 1 => Ok(Some(base)),
        base => galois_field(&base, degree as usize, "a", &cx.budget).map(Some),
    }
}

/// The `d` of `sqrt(d)`, or -1 for `i`.
fn radicand(ev: &mut Evaluator, root: &Expr) -> Eval<Option<Int>> {
    match (root.as_name(), root.as_call_of("sqrt")) {
        (Some("i"), _) => Ok(Some(Int::small(-1))),
        (_, Some([Argument::Value(d)])) => ev.integer(d, "the argument of `sqrt`").map(Some),
        _ => Ok(None),
    }
}

fn with_square_root(base: &Ring, d: &Int, span: Span) -> Eval<Ring> {
    base.with_square_root(d).map(Ok).unwrap_or_else(|| {
        let message = format!("this is the root of a square, so it is already in {base}");
        refuse(span, message, "choose a d that is not a square")
    })
}

/// The ring that `[i]` or `[sqrt(d)]` makes; `None` for a list of variables.
fn with_root(
    ev: &mut Evaluator,
    base: &Ring,
    items: &[Expr],
    span: Span,
    comes_first: bool,
) -> Eval<Option<Ring>> {
    let is_name = items[0].as_name().is_some();
    let may_be_root = !is_name || comes_first && (items.len() == 1 || *base == Ring::Integers);
    let Some(d) = radicand(ev, &items[0])?.filter(|_| may_be_root) else { return Ok(None) };
    if items.len() > 1 || !base.is_ordered() || is_name && base.has_fractions() {
        let message = match is_name {
            true => "this is ambiguous: `i` could be a variable or the square root of -1",
            false => "one square root can be adjoined to Z or Q, and several to Q only",
        };
        let mend = "write `Z[i]`, `Q(i)`, `Z[sqrt(d)]`, `Q(sqrt(2), i)`, `Z[i][x, y]` or `Z/p[i]/(i^2 + 1)`; for a \
                    variable named i, use `vars i`";
        return refuse(span, message, mend);
    }
    with_square_root(base, &d, items[0].span).map(Some)
}

/// `base[a]/(relation)`.
fn quotient(
    ev: &mut Evaluator,
    base: &Ring,
    items: &[Expr],
    relation: &Expr,
    span: Span,
) -> Eval<Ring> {
    if !base.is_domain() || base.extension().is_some() {
        let mend = "a tower of extensions needs one generator for all of it";
        let mend = if base.is_domain() { mend } else { "choose a prime modulus" };
        return refuse(span, format!("only Z, Q and Z/p can be extended, and not {base}"), mend);
    }
    let words = words(ev, items)?;
    let [name] = &ev.names().variable_names(&words, base)?[..] else {
        let mend = "for several, work with `reduce(f, groebner(G))`";
        return refuse(span, "an extension takes one generator", mend);
    };
    let closed = ev.state.settings.closed.take();
    let relation_in_base = |ev: &mut Evaluator| ev.in_ring(base.clone(), |ev| ev.poly(relation));
    let modulus = ev.within(ev.script.clone(), [name.clone()], relation_in_base);
    ev.state.settings.closed = closed;
    let (modulus, cx) = (modulus?, &ev.cx.in_ring(base.clone()));
    let var = match &modulus.vars()[..] {
        [var] if var.name() == name && modulus.degree() <= MAX_DEGREE => var.clone(),
        _ => {
            let message =
                format!("a modulus must be in `{name}` alone, of degree 1 to {MAX_DEGREE}");
            return refuse(relation.span, message, format!("write it like `({name}^3 - 2)`"));
        }
    };
    let lead: Poly = modulus.leading_coefficient(cx).at(span)?;
    if !lead.is_constant_unit(cx) {
        let message = format!(
            "a modulus over Z must be monic, and this leads with {}",
            lead.constant_numerator()
        );
        return refuse(
            relation.span,
            message,
            format!("over Q any will do: `ring Q[{name}]/(...)`"),
        );
    }
    modulus.known_quotient(&lead, cx).and_then(|monic| rings::extension(&monic, &var, cx)).at(span)
}
