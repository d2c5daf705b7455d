//! `read`, on files laid out as other systems write them.

mod common;

use common::*;

fn read_as(name: &str, setup: &str, contents: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), contents).unwrap();
    run_in(folder.path(), &[], format!("{setup}\nread({name:?})"))
}

fn read(contents: &str) -> Run {
    read_as("f.txt", "", contents)
}

#[test]
fn each_layout_of_a_system_gives_the_same_list() {
    for contents in [
        "x_1^2 + x_2\nx_1*x_2 - 1/4\n",
        "x_1^2 + x_2  # first\n\n# second\nx_1*x_2 - 1/\\\n4",
        "x_1^2 + x_2;\nx_1*x_2\n- 1/4;\n",
        "// a comment\nideal I = x(1)^2+x(2),\nx(1)*x(2)-1/4;",
        "_[1]=x(1)^2+x(2)\n_[2]=x(1)*x(2)\n-1/4\n",
        "F := [x[1]^2+x[2], x[1]*x[2]-1/4]:\n",
        "f1 := x[1]^2+x[2];\nf2 := x[1]*x[2]-1/4;",
        "f1 := x[1]^2+x[2]:\nf2 := x[1]*x[2]-1/4:",
        "(* Créé, by\nsomeone *)\n{x[1]^2 + x[2], x[1] x[2] - 1/4}",
        "\\\\ gp\n/* too */ [x_1^2 + x_2, x_1*x_2 - 2.5000000000000000000 E-1]",
        "Out[3]= {x[1]^2 + x[2], x[1] x[2] - 1/4}",
        "%12 = [x_1^2 + x_2, x_1x_2 - 0.25]",
        "(%o4) [x[1]^2+x[2],x[1]*x[2]-1/4]$",
        "ideal(x_1^2 + x_2, x_1*x_2 - 1//4)",
        "$x_{1}^{2} + x_2$\n$x_1 x_2 - \\frac{1}{4}$",
        "x_1,x_2\n0\nx_1^2+x_2,\nx_1*x_2\n-1/4\n",
        "x_1, x_2,\n0\nx_1^2+x_2,\nx_1*x_2-1/4",
        "2\n x_1**2 + 1.E+00*x_2;\n x_1*x_2 - 25e-2;\n\nTITLE : it isn't (\"large; no\n",
        " 2 2\n + x_1^2 + x_2;\n-2.5E-01 + x_1*x_2;\nsome prose; more",
        "x_1^2 + 1.0e+00*x_2, x_1*x_2 - 25e-02",
    ] {
        let run = read(contents);
        assert_eq!((&*run.out, &*run.err), ("[x_1^2 + x_2, x_1*x_2 - 1/4]\n", ""), "{contents}");
    }
}

#[test]
fn lines_make_a_list_only_if_a_break_has_no_operator() {
    for (contents, value, is_noted) in [
        ("x^2 - 1\n-x^3 + y\n3*x*y", "[x^2 - 1, -x^3 + y, 3*x*y]", false),
        ("1\n2\n3", "[1, 2, 3]", false),
        ("[1, 2]\n[3]", "[[1, 2], [3]]", false),
        ("x^2\n- x\n+ 1", "x^2 - x + 1", false),
        ("x^2 - 1\n-x", "x^2 - x - 1", true),
        ("x^2 *\ny\n*z;", "x^2*y*z", false),
        ("3\n+ x;", "x + 3", false),
        ("1\n+ x;", "x + 1", true),
        ("x\n0\nx^2", "[x, 0, x^2]", true),
        ("x^2-1,125*y", "[x^2 - 1, 125*y]", false),
        ("{{1, x^{2}}, {a[1,2], a(1)(2)}}", "[[1, x^2], [a_1_2, a_1_2]]", false),
        ("1\n x + i;", "[i + x]", true),
    ] {
        let run = read(contents);
        assert_eq!(
            (run.out.trim_end(), run.err.contains("note:")),
            (value, is_noted),
            "{contents}"
        );
    }
}

#[test]
fn what_reads_two_ways_is_refused() {
    for (contents, cause) in [
        ("x^2 + y,\nx*y + 1\ny^2", "comma"),
        ("x^2 +\ny\nx*y", "comma"),
        ("(x^2\ny)", "comma"),
        ("x^2 + y,\nx*y\n-y^2", "comma"),
        ("x^2\n  - y\ny^2", "comma"),
        ("1 -3 -2", "commas"),
        ("x^2 + 1,000", "1000"),
        ("[x + 12,345]", "12345"),
        ("x, y; z, t;", "one list or several"),
        ("y = x^2 + 1", "equation"),
        ("f := x + 1;\ng := f^2;", "`load`"),
        ("3\nx;\ny;", "count"),
        ("1\nx;\ny;", "count"),
        ("2e-3", "2*10^-3"),
        ("1.5D+03*x", "1.5D+03"),
        ("Mod(3, 7)*x", "ring Z/n"),
        ("x,y\n7\nx+y", "characteristic 7"),
        ("{x^2 == 1, x == y}", "equation"),
        ("x,\ny,\n", "ends with a comma"),
        ("{x}^{2}", "braces"),
        ("", "nothing"),
    ] {
        assert_refused(&read(contents), cause);
    }
}

#[test]
fn msolve_s_header_names_variables_and_a_characteristic() {
    assert_eq!(read_as("f.ms", "ring Z/7", "a1b\n7\na1b^2+8").out, "[a1b^2 + 1]\n");
    assert_refused(&read_as("f.ms", "x = 2", "x\n0\nx^2"), "has a value");
}

#[test]
fn a_bound_name_is_not_indexed() {
    assert_eq!(read_as("f.txt", "L = [5]; f = y^2", "L[1] + f(2)").out, "9\n");
}

#[test]
fn an_error_shows_the_file_as_it_was_written() {
    assert_refused(&read("x(1),\nx(2)/0"), "2 | x(2)/0");
}

/// Pest alone would need several times this limit for each.
#[test]
fn long_sums_and_lists_read_in_little_memory() {
    let joined = |joint: &str, term: &dyn Fn(usize) -> String| {
        (2..50_002).map(term).collect::<Vec<_>>().join(joint)
    };
    let raised = |k: usize| {
        k.to_string()
            .chars()
            .map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10).unwrap() as usize).unwrap())
            .collect::<String>()
    };
    for (ring, text, same) in [
        ("Q", joined(" + ", &|k| format!("0.25*x^{k}*y'")), "x^k*y'/4"),
        ("Q", joined(" − ", &|k| format!("3·x{}y", raised(k))) + " − 6x²y", "-3x^k*y"),
        ("Q[x, y]", joined("+", &|k| format!("3x{k}y2")), "3x^k*y^2"),
        ("Z[i]", joined(" + ", &|k| format!("({k} - 2*i)*x^{k}")), "(k - 2i)*x^k"),
        ("Z[sqrt(2)]", joined(" + ", &|k| format!("sqrt(2)*x^{k}")), "sqrt(2)*x^k"),
    ] {
        let script = format!("ring {ring}; f = {text}; f == sum({same}, k=2..50001)");
        assert_eq!(run(&["--max-memory=32M"], script).out, "true\n", "{same}");
    }
    let list = joined(", ", &|k| format!("[{k}, -1/{k}]"));
    assert_eq!(run(&["--max-memory=64M"], format!("[{list}][50000]")).out, "[50001, -1/50001]\n");
}
