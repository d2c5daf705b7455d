mod reading;
mod remembering;
mod saving;
mod workings;

use fastrand::Rng;

use super::*;
use crate::commands::effect::{Effect, effect};
use crate::display::output::OutputKind;
use crate::display::{Notation, Printer};
use crate::machine::Machine;
use crate::poly::model::*;
use crate::poly::{Context, Poly};
use crate::ring::Ring;
use crate::run::Evaluator;
use crate::state::Script;
use crate::state::bindings::Binding;
use crate::state::settings::{REPRS, SWITCHES};
use crate::syntax::{Dialect, Parser, Source};
use crate::value::Value;

fn printed(session: &mut Session, script: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let result = session.run(script, |output| {
        lines.extend((output.kind() != OutputKind::Note).then(|| output.text()))
    });
    lines.extend(result.err().map(|error| format!("error: {}", error.message())));
    lines
}

fn session_for(cx: &Context) -> Session {
    let mut session = Session::new();
    let settings = &mut session.state.settings;
    (settings.ring, settings.order, settings.repr, settings.methods) =
        (cx.ring.clone(), cx.order, cx.repr, cx.methods);
    session
}

fn bound(session: &Session, name: &str, cx: &Context) -> Model {
    Model::of(&session.state.bindings.get(name).unwrap().value.to_poly(cx).unwrap(), cx)
}

fn text(shape: Shape, rng: &mut Rng, cx: &Context) -> String {
    Printer::whole(&shape.poly(rng, cx), cx).unwrap()
}

#[test]
fn what_is_printed_reads_back() {
    for_seeds(600, |rng| {
        let cx = &random_context(rng, &rings());
        let poly = Shape { terms: rng.usize(..30), ..Shape::straddling(rng) }.poly(rng, cx);
        let notation = pick(rng, &[Notation::Stored, Notation::Expanded, Notation::Lean]);
        let text = Value::Poly(poly.clone()).printed(notation, usize::MAX, cx).unwrap().0;
        let mut session = session_for(cx);
        assert_eq!(printed(&mut session, &format!("p = {text}")), [""; 0]);
        assert_eq!(bound(&session, "p", cx), Model::of(&poly, cx));
    });
}

#[test]
fn every_setting_gives_the_same_values_and_verdicts() {
    for_seeds(80, |rng| {
        let cx = &random_context(rng, &rings());
        let [p, q, r] = [(); 3].map(|()| text(Shape::small(3, 12, 4), rng, cx));
        let script = format!(
            "p = {p}; q = {q}; u = p*q + sum(a^k*b^((k - 5)^2), k=0..10); v = (u + q + 1)^2
             verify u*q == q*({r}) + q*(u - ({r})); verify v == p*sum(b^(7k)*c^(60 - k), k=0..60)
             w = reduce(u, [a^2 - b, b^3 - c])[2]; t = p*(a + 1)/(a + 1); repr distributed; [u, v, w, t]"
        );
        let outcome = |session: &mut Session| {
            printed(session, &script)
                .iter()
                .map(|text| text.lines().next().unwrap().to_string())
                .collect::<Vec<_>>()
        };
        let mut plain = session_for(&Context {
            methods: crate::poly::Methods { scan: cx.methods.scan, ..Default::default() },
            ..cx.in_repr(Default::default())
        });
        let expected = outcome(&mut plain);
        assert!(
            expected.len() == 3 && expected[0] == "verified" && expected[2].starts_with('['),
            "{expected:?}"
        );
        let mut varied = session_for(cx);
        let found = outcome(&mut varied);
        assert_eq!((&found[0], &found[2]), (&expected[0], &expected[2]));
        // A recursive term prints its variables in another order.
        let factors = |line: &str| {
            line.split([' ', '*', '-']).map(String::from).collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(factors(&found[1]), factors(&expected[1]));
    });
}
