//! Random statements, well formed and damaged, must get an answer or an error.
//! Set `POLYCALC_FUZZ_BATCHES` for a long run.

use fastrand::Rng;

use crate::common;

const ATOMS: &str = "x y z x y f g L n h ans i 0 1 2 3 7 1/2 0.25 xy x2 true sqrt(-5) [] \
                     18446744073709551616 x^4611686018427387904 λ₁ \"text\"";
const CALLS: &str = "deg(@) deg(@,x) lc(@) lm(@,y) lt(@) coeff(@,x,@) terms(@) nterms(@) len(@) diff(@,x) \
                     subs(@,x=@) f(@) f(y=@) sum(@,k=0..3) prod(@,k=-1..1) dot([@,@],[@,@]) dot(@,L) \
                     pdiv(@,@,x) prem(@,@) pquo(@,@,y) spdiv(@,@,x) sprem(@,@,x) div(@,@,x) rem(@,@,x) quo(@,@) \
                     content(@) content(@,x) primpart(@,y) gcd(@,@) xgcd(@,@) prs(@,@,x) prs(@,@,x,primitive) \
                     resultant(@,@,x) discriminant(@,x) reduce(@,[@,@]) groebner([@,@]) lift(@,[@,@]) \
                     F(@) G(@,@) sum(@) prod(L) concat(L,[@]) L[@..@] mod(@,@) binomial(@,2) factorial(3) lcm(@,@) cancel(@,@) \
                     diff(@,x,2) integrate(@,x) coeffs(@,y) variables(@) interpolate([0,@],[@,1],t) det([[@,@],[@,1]]) \
                     charpoly([[@,1],[@,@]],t) kernel([[@,@]]) minpoly(@) [[@,1],[2,@]]^-1 decompose(@) symmetrize(@) powmod(@,@,@) \
                     chinese([@,@],[@,@]) colon([@,@],@) hilbert([@]) max(@,@) sqrt(@) coeff(@,@) hensel(@,3,2) legendre(3) \
                     approx(@,3) complexroots(@) solutions([@,@]) solutions(@,x,3) numer(@) apart(@,x) partfrac(@) collect(@,y) series(@,x,3) pade(@,1,1) integrate(@,x=0..@) \
                     sum(@*k,k=1..@) xgcd(@,@,x) sylvester(@,x,x) spoly(@,@) x_{@} x_{1..2} x_k \\frac{@}{@} @<@ (not(@==@)or(@<=@)) [@\tfor\tk=0..2\tif\t@!=k] \
                     [k\tfor\tk\tin[@,@]] (if(@==@){@}else{@}) \
                     [@,@] L[@] (@)(@) (@)^2 (@)^-1 (@)² -@ 2(@) (@+@) (@-@) @+@+@ @*@ @*@ (@)/(@) @==@";
const STATEMENTS: &str = "@;@;@;@;f = @;g = @;L = [@, @];n = @;q, r = @;h : @ = @;k : @ = 0;verify @ == @;\
    verify @ = @ by linear_combination (@) * h;verify @ = 0 by linear_combination (exp := 2) h;prove @ = @;\
    layout @;layout tree @;layout dense @;layout geobucket @;steps pdiv(@, @, x);steps div(@, @, x);\
    steps gcd(@, @);steps xgcd(@, @);steps resultant(@, @, x);steps reduce(@, [@, @]);steps verify @ == @;\
    latex @;latex steps pdiv(@, @, x);factor(@);squarefree(@);roots(@);realroots(@);solve @ = @;plot @;plot [@, @ = @];steps factor(@);steps apart(@);steps solve @ = @;steps solve @ < @;\
    steps prs(@, @, x);compare @;compare prs(@, @, x);compare verify @ == @;stats @;time @;plot @, x=-1..2;\
    print \"a\", @;list;clear;clear f;help deg;x y : ℤ;z : ZMod 7;vars z, y;vars [];order lex;order grevlex;\
    repr recursive;repr recursive dense;repr distributed;ring Q;ring Q;ring Z;ring Z/6;ring GF(7);ring Z/1;\
    ring Z/2^64;ring Q(y);ring Q(sqrt(2), i);ring GF(3)(z);solve @ = @, x;solve @ < @;solve [@, @] in C;ring Z[i];ring Z[sqrt(-5)];ring Q[x, y, z];set mul naive;set mul auto;set verify expand;\
    set verify heap;set scan trailing;set buckets split;set lead search;set read naive;set growth 2;\
    def F(n) = @;def F(x) = if x == @ { 1 } else { F(@) };def G(f, k) = {\n g = @\n print f\n @\n};clear F;f(x) = @;\
    for k = 1..3 { @ };for g in [@, @] { f = @ };for n in [2, 3] {\n ring Z/n\n @\n order lex\n};assert @ == @;assert @;\
    for g in [@, x] {\n repr recursive\n verify g == @\n};if @ == @ { f = @ } else if @ < @ { @ };for = @;det = @;\
    for n = 0..0 { while n < 2 { n = n + 1\n print @ } };vars x_{1..2};\
    save \"s\";load \"s\";read(\"s\")";
const NOISE: &str = "()[]{}+-*/^=:,;.#\"\\ \n'_!0ex²⁻−·⊢ℝ\u{a0}\u{feff}\u{e000}\u{1b}";

fn one_of<'a>(rng: &mut Rng, choices: &'a str, separator: char) -> &'a str {
    rng.choice(choices.split(separator).filter(|choice| !choice.is_empty()).collect::<Vec<_>>())
        .unwrap()
}

fn filled(template: &str, depth: u32, rng: &mut Rng) -> String {
    let mut pieces = template.split('@');
    let start = pieces.next().unwrap().to_string();
    pieces.fold(start, |text, piece| {
        let inner = match rng.u32(..=depth) {
            0 => one_of(rng, ATOMS, ' ').into(),
            1 if rng.bool() => filled(one_of(rng, "(@*x^2+@) (x*y-@) (x^3+@*x+y)", ' '), 0, rng),
            _ => filled(one_of(rng, CALLS, ' '), depth - 1, rng),
        };
        text + &inner + piece
    })
}

fn entry(rng: &mut Rng) -> String {
    let mut text: Vec<char> = filled(one_of(rng, STATEMENTS, ';'), 2, rng).chars().collect();
    // A damaged `while` may rightly never end.
    let may_damage = !String::from_iter(&text).contains("while");
    while may_damage && rng.u8(..4) == 0 && !text.is_empty() {
        let at = rng.usize(..text.len());
        match rng.bool() {
            true => text.insert(at, rng.choice(NOISE.chars().collect::<Vec<_>>()).unwrap()),
            false => _ = text.remove(at),
        }
    }
    let text: String = text.into_iter().collect();
    // A vast degree is fine to hold, but some work on it is long by nature.
    let is_slow = [
        "rem", "gcd", "prs", "res", "disc", "cont", "prim", "red", "groe", "lift", "prov", "/",
        "^-", "=", "lcm", "canc", "coeffs", "sylv", "F(", "G(", "det", "spoly", "binom", "part",
        "pade", "sum", "sol", "poly", "kern", "deco", "symm", "pow", "chin", "colon", "hilb",
        "hens", "complex",
    ]
    .iter()
    .any(|part| text.contains(part));
    match is_slow {
        true => text
            .replace("x^4611686018427387904", "x^5")
            .split_inclusive('^')
            .map(shortened)
            .collect(),
        // The last entry keeps the vast degree out of `ans`.
        false if text.contains("0184") => text + "\n\n\nx",
        false => text,
    }
}

/// Cuts a leading number to one digit.
fn shortened(text: &str) -> &str {
    &text[text.bytes().take_while(u8::is_ascii_digit).count().saturating_sub(1)..]
}

#[test]
fn random_input_never_crashes_or_hangs() {
    let batches = std::env::var("POLYCALC_FUZZ_BATCHES").map_or(8, |count| count.parse().unwrap());
    // The first seeds are those that have found a fault.
    for seed in [78, 321, 495, 3556].into_iter().chain(0..batches) {
        let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        // The prompt carries on after errors, and two empty lines end an unfinished entry.
        let input: String = (0..400).map(|_| entry(&mut rng) + "\n\n\n").collect();
        let run = common::run_in(folder.path(), &["-i", "--echo", "--max-memory=32M"], input);
        let fault = run
            .err
            .lines()
            .find(|line| line.contains("panicked") || line.contains("internal error"));
        let last = run.out.lines().rfind(|line| line.contains("> "));
        let context = fault
            .map(|line| run.err[run.err.find(line).unwrap()..].lines().take(6).collect::<Vec<_>>());
        assert!(
            run.status == 0 && fault.is_none(),
            "seed {seed}: status {}, {context:#?}, last {last:?}",
            run.status
        );
    }
}
