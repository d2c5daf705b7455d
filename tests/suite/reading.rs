//! `read`, on files laid out as other systems write them.

use crate::common::*;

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
        "x[1],x[2]\n0\nx[1]^2+x[2],\nx[1]*x[2]-1/4",
        "_x[1], _x[2]\n0\n_x[1]^2+_x[2],\n_x[1]*_x[2]-1/4",
        "#field characteristic: 0\n#variable order: _x_1, _x_2\n[_x_1^2+_x_2,\n_x_1*_x_2-1/4]:",
        "   2\nx_2 + x_1^2;\nx_1*x_2 - 1/4;",
        "{{x_{{1}}}^{2}+x_{{2}}, x_{{1}}\\,{x_2}^{1}-{\\frac{1}{4}}}",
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
        ("1\nx;\n\ny;", "[x]", true),
        ("1\nx;\ny;\nTITLE : one spare", "[x]", true),
        ("1 2\nx + y;\ny;", "[x + y]", true),
        ("{x}^{2}", "x^2", false),
        (
            "_[1,1]=x\n_[1,2]=y\n_[1,3]=0\n_[2,1]=1\n_[2,2]=2\n_[2,3]=3",
            "[[x, y, 0], [1, 2, 3]]",
            false,
        ),
        ("m[1,1]=x\nm[2,1]=1\nm[1,2]=y\nm[2,2]=2", "[[x, y], [1, 2]]", false),
        ("_[1,1]=x", "[[x]]", false),
        ("m[1,1]=x\nm[1,2]=y\nm[2,2]=2", "[x, y, 2]", true),
        ("m[1,1]=x\nn[1,2]=y", "[x, y]", true),
        ("x+1,y,\n1,  0", "[x + 1, y, 1, 0]", true),
        ("x+1,y,\n1,0", "[x + 1, y, 1, 0]", false),
        ("1,2,\n10,3", "[1, 2, 10, 3]", true),
        ("-1,2,\n1,-3 \n", "[-1, 2, 1, -3]", true),
        ("1,2,\n10,3,4", "[1, 2, 10, 3, 4]", false),
        ("1,\n10", "[1, 10]", false),
        ("2\nx^2+y;\nx-y;\nx+y", "[x^2 + y, x - y]", true),
        ("2\nx;\ny;\n\nx[1,2];", "[x, y]", true),
        ("1\nx;\nx+y\nTITLE : one spare", "[x]", true),
        ("1\nx;\nNotes\nsome prose; more", "[x]", true),
        ("1\nx;\n-----\ntotal degree : 1", "[x]", false),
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
        ("2\nx;\ny;\nx[1,2];", "count"),
        ("1\nx;\nx = y;", "count"),
        ("2e-3", "2*10^-3"),
        ("1.5D+03*x", "1.5D+03"),
        ("Mod(3, 7)*x", "ring Z/n"),
        ("x,y\n7\nx+y", "characteristic 7"),
        ("{x^2 == 1, x == y}", "equation"),
        ("x,\ny,\n", "ends with a comma"),
        ("{x + 1}^{2}", "`(x + 1)`, or `x + 1`"),
        ("2\n+x;\ny;\n\nz;", "count"),
        ("_[1]=x*gen(1)+y*gen(2)", "unit vector"),
        ("x[1],x_1\n0\nx[1],x_1", "both be read as `x_1`"),
        ("_x,x\n0\n_x,x", "both be read as `x`"),
        ("#field characteristic: 101\n[1*x^1+100]:", "ring Z/101"),
        ("#Reduced Groebner basis for input in characteristic 101\n[1*x^1+100]:", "ring Z/101"),
        ("[-1 0 2 5]", "NTL"),
        ("[1 -3 -2]", "NTL"),
        ("[[1 1] [0 1]]", "NTL"),
        ("4  -1 0 2 5", "FLINT"),
        ("3 7  1 0 2", "FLINT"),
        ("2  1/2 -3", "FLINT"),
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
fn msolve_s_orders_are_noted_where_the_session_s_differ() {
    let basis = "#Reduced Groebner basis data\n#field characteristic: 7\n#variable order:  y, x\n\
                 #monomial order:  graded reverse lexicographical\n#---\n[1*y^1+6*x^1]:\n";
    let older = "#Reduced Groebner basis for input in characteristic 7\n#for variable order y, x\n\
                 #w.r.t. grevlex monomial ordering\n#consisting of 1 elements:\n[1*y^1+6*x^1]:\n";
    for contents in [basis, older, "y,x\n7\ny+6*x"] {
        assert!(read_as("f.ms", "ring Z/7", contents).err.contains("`vars y, x`"));
        let run = read_as("f.ms", "ring Z/7; vars y, x", contents);
        assert_eq!((&*run.out, &*run.err), ("[y + 6*x]\n", ""));
    }
    for basis in [basis, older] {
        assert!(read_as("f.ms", "ring Z/7[y, x]; order lex", basis).err.contains("order grevlex"));
    }
}

#[test]
fn an_entry_that_singular_left_out_is_noted() {
    for (contents, value, is_noted) in [
        ("m[1,1],\ny", "[m_1_1, y]", true),
        ("m[1,1]", "m_1_1", true),
        ("x,     y,\nm[2,1],1", "[x, y, m_2_1, 1]", true),
        ("x,\n  y,\n1,\n  m[2,2]", "[x, y, 1, m_2_2]", true),
        ("a[1,1],a[1,2],a[2,1],a[2,2]", "[a_1_1, a_1_2, a_2_1, a_2_2]", false),
        ("a[1,1],\na[1,2],\na[2,1]", "[a_1_1, a_1_2, a_2_1]", false),
        ("a[1,1]+1,\ny", "[a_1_1 + 1, y]", false),
    ] {
        let run = read(contents);
        assert_eq!(
            (run.out.trim_end(), run.err.contains("missing")),
            (value, is_noted),
            "{contents}"
        );
    }
}

#[test]
fn e_is_a_variable_throughout_a_file_in_the_short_form() {
    let ring = "ring Q[a, e, f]";
    for (contents, value) in [
        ("a2e3-2e3+f", "a^2*e^3 - 2*e^3 + f"),
        ("_[1]=3e2f-1/2e+13\n_[2]=af+2e-3", "[3*e^2*f - 1/2*e + 13, a*f + 2*e - 3]"),
        ("e2+2e-10", "e^2 + 2*e - 10"),
        ("a2+2e-01", "a^2 + 1/5"),
    ] {
        assert_eq!(read_as("f.txt", ring, contents).out.trim_end(), value);
    }
    for (ring, contents) in [
        (ring, "2e3+a"),
        (ring, "af^2+2e3"),
        (ring, "a2+1e3"),
        ("ring Q[a]", "a2+2e3"),
        ("", "a2+2e3"),
    ] {
        assert_refused(&read_as("f.txt", ring, contents), "*10^3");
    }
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
