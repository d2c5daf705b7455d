use super::*;

/// Everything that `save` must keep, including what printing does not show.
fn state(session: &Session) -> String {
    let settings = &session.state.settings;
    let describe = |(name, binding): (&str, &Binding)| {
        let cx = settings.context(&session.budget()).in_ring(binding.ring.clone());
        let z = cx.in_ring(Ring::Integers);
        let unreduced = binding.unreduced(settings, &z).unwrap();
        let is_residue = binding.ring.modulus().is_some();
        let leaves = binding.value.leaves().into_iter().map(|leaf| match leaf {
            Value::Count(count) => format!("count {count}"),
            Value::Integer(integer) if is_residue && binding.hypothesis.is_none() => {
                format!("integer {integer}")
            }
            _ => String::new(),
        });
        let text = binding.value.printed(Notation::Stored, usize::MAX, &cx).unwrap().0;
        format!(
            "{name} {} {:?} {text} {:?}\n",
            binding.ring,
            (
                binding
                    .hypothesis
                    .as_ref()
                    .map(|hypothesis| (hypothesis.divides, &hypothesis.cast)),
                unreduced.map(|poly| Printer::whole(&poly, &z).unwrap()),
                &binding.parameters
            ),
            leaves.collect::<Vec<_>>()
        )
    };
    let bindings: String = session.state.bindings.in_order().into_iter().map(describe).collect();
    let definitions: Vec<_> = session.state.definitions.values().map(|body| body.text()).collect();
    format!(
        "{bindings}{definitions:?}{} {:?}",
        settings.ring_text(),
        (
            settings.order,
            settings.repr,
            settings.methods,
            &settings.named,
            &settings.typed,
            settings.declared()
        )
    )
}

#[test]
fn save_then_load_restores_everything() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.poly");
    for_seeds(150, |rng| {
        let mut session = Session::new();
        for turn in 0..25 {
            let cx = &Context { ring: session.state.settings.ring.clone(), ..Context::default() };
            let (poly, switch) =
                (text(Shape::straddling(rng), rng, cx), &SWITCHES[rng.usize(..SWITCHES.len())]);
            let statements = [
                format!(
                    "ring {}{}",
                    pick(rng, &rings()),
                    pick(rng, &["", "", "", "[a, b, c, x2y]"])
                ),
                format!("p{turn}{} = {poly}", pick(rng, &["", "(a)", "(u, b)"])),
                format!("q{turn} = (a + b + c - 2)^9*({poly}); r{turn} = [q{turn}, [q{turn}]]"),
                format!("k{turn} : {}", pick(rng, &["(a : ℂ) = 1", "9d = -8", "0 = 0"])),
                format!(
                    "{} = [{poly}, [], [deg({poly}) - 9, 100, -3, lc(5a), a == b]]",
                    pick(rng, &["list", "verify", "i", "λ₁", "ans"])
                ),
                format!("h{turn} : {poly} = {}", pick(rng, &["1", "a/1", "b/3"])),
                format!(
                    "v{turn} = {}",
                    pick(
                        rng,
                        &[
                            "x2y",
                            "i + 1",
                            "linear_combination + 0",
                            "2*by",
                            "content*order",
                            "I",
                            "p1'"
                        ]
                    )
                ),
                pick(
                    rng,
                    &[
                        "vars c, a",
                        "vars x2y, I",
                        "vars []",
                        "order lex",
                        "order grlex",
                        "a b : ℤ",
                        "c : ℝ",
                        "ring Z/7; d : ZMod 7; k : 9d = -8",
                        "a + 1",
                    ],
                )
                .into(),
                pick(
                    rng,
                    &[
                        "def D(n) = n*a  # λ\n  + 1",
                        "def E() = {\n# bindings\n\n  u = \"}\"; 1\n}",
                        "def a(t) = t",
                        "D = 2",
                        "clear E",
                    ],
                )
                .into(),
                format!("repr {}", pick(rng, REPRS).0),
                format!("set {} {}", switch.name, pick(rng, switch.choices)),
            ];
            // Some are refused, which must leave the session fit to save as well.
            printed(&mut session, &pick(rng, &statements));
        }
        assert_eq!(printed(&mut session, &format!("save {path:?}")), [""; 0]);
        let mut restored = Session::new();
        assert_eq!(
            printed(&mut restored, &format!("load {path:?}")),
            [""; 0],
            "{}",
            std::fs::read_to_string(&path).unwrap()
        );
        assert_eq!(state(&restored), state(&session));
        assert_eq!(printed(&mut session, &format!("load {path:?}")), [""; 0]);
        assert_eq!(state(&restored), state(&session));
    });
}

#[test]
fn sessions_with_odd_names_and_definitions_load_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.poly");
    let names: Vec<_> =
        "x2y I i e3 f' x_1x_2 x₁x₂ xy sin by deg det sqrt for if not and def solve \
        latex time ring case O λ A B Z Q GF len lc exp ZMod"
            .split_whitespace()
            .collect();
    let statements = [
        "vars @; m = @^2 - 3*@ + 1; vars []; ring Q[@]/(m); clear m",
        "vars @; m = @^3 - @ - 1; vars []; ring Z/3[@]/(m)",
        "vars @; m = 2*@^2 + @ - 2; vars []; ring Q[@]/(m); clear m; p = 1/@ + x",
        "ring Q",
        "ring GF(9)",
        "ring Z[sqrt(-2)]",
        "ring Q[x, @, %]",
        "ring Z/5[@, x]",
        "vars @, %",
        "vars []",
        "@ : ℤ",
        "@, % : ℝ",
        "clear @",
        "@ = x + 1",
        "@(%) = 2*% + 1",
        "q = 2*@ - %",
        "h : 1*@ = %",
        "r = [1*@, deg(x), lc(3x)]",
        "def @(n, m) = n*m",
        "def @(n) = % (n, 3)",
        "def @(n) = 1/% (n + 1)",
        "def @(%) = 2*%",
        "def @(n) = x/2/%(n + 1)  # a comment",
        "def @(n) = %(n)[1]",
        "if true {\n    def @(n) = { print n\n    -n }\n}",
    ];
    for_seeds(250, |rng| {
        let mut session = Session::new();
        let few = [(); 4].map(|()| pick(rng, &names));
        for _ in 0..8 {
            let statement = pick(rng, &statements).replace('@', pick(rng, &few));
            printed(&mut session, &statement.replace('%', pick(rng, &few)));
        }
        assert_eq!(printed(&mut session, &format!("save {path:?}")), [""; 0]);
        let (mut restored, file) = (Session::new(), std::fs::read_to_string(&path).unwrap());
        assert_eq!(printed(&mut restored, &format!("load {path:?}")), [""; 0], "{file}");
        assert_eq!(state(&restored), state(&session));
        for call in few.map(|name| format!("0 + {name}(2)")) {
            assert_eq!(printed(&mut restored, &call), printed(&mut session, &call), "{file}");
        }
    });
}
