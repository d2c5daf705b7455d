//! The corrections that errors offer. `common::run` also tries each one that any other test meets.

use crate::common::{root, run};

/// A line of the file is `TYPED ==> OFFERED ==> PRINTED`, with ` / ` between lines of output.
#[test]
fn a_habit_from_elsewhere_gets_a_correction_with_the_value_meant() {
    let table = std::fs::read_to_string(root().join("tests/data/habits.txt")).unwrap();
    for line in table.lines() {
        let [typed, offered, printed] = line.split("==>").map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let refused = run(&[], typed.replace(";; ", "\n"));
        assert!(refused.offers().contains(&offered), "{line}\n{refused:?}");
        let before = typed.rsplit_once(";; ").map_or("", |(before, _)| before);
        let mended = run(&[], format!("{before}\n{offered}"));
        assert_eq!(mended.out.lines().collect::<Vec<_>>().join(" / "), printed, "{line}");
    }
}

#[test]
fn nothing_is_offered_that_would_fail_too() {
    for typed in [
        "f = 1/0",
        "GF(6)",
        "5!!",
        "7 % 3 + 1",
        "Mod(3, 7) + 5",
        "rref([[1]])",
        "|x|",
        "factor(x) over GF(3^900)",
        "plot a*x^2",
        "lc (x)^3/0",
        "x^2 == 1/0",
        "verify x^2 = 1 = 2",
        "factormod(x, 1)",
        "poldisc(x, y, z, w)",
        "Factor[Sin[x]]",
        "solve sin(x) = 0 for x",
    ] {
        let refused = run(&[], typed);
        assert!(refused.status == 2 && refused.offers().is_empty(), "{refused:?}");
    }
}
