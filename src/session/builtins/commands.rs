//! The table of commands. In an example, `...` stands for further output.

use super::Topic;

pub const COMMANDS: &[Topic] = &[
    Topic {
        name: "ring",
        usage: "ring [Q | Z | Z/n | GF(p) | Z[i] | Z[sqrt(d)]] [[x, y]]",
        meaning: "Chooses the coefficients. A list after the ring closes it: no other variables are allowed.",
        example: "> ring Z/7; (x + 1)^7\nx^7 + 1",
    },
    Topic {
        name: "vars",
        usage: "vars [x, y, ...]",
        meaning: "Ranks these variables first, greatest first; the greatest is the default main variable. `vars []` undoes it.",
        example: "> vars y, x; x + y\ny + x",
    },
    Topic {
        name: "order",
        usage: "order [grevlex | grlex | lex]",
        meaning: "Chooses the monomial order.",
        example: "> order lex; y^2 + x\nx + y^2",
    },
    Topic {
        name: "repr",
        usage: "repr [distributed | recursive [sparse | dense]]",
        meaning: "Chooses how values are stored, computed and printed.",
        example: "> repr recursive; (x + y)*(x + 1)\nx^2 + (y + 1)*x + y",
    },
    Topic {
        name: "set",
        usage: "set [NAME [CHOICE]]",
        meaning: "Chooses an algorithm: mul, verify, scan, buckets, growth, lead or read.",
        example: "> set mul heap; set mul\nset mul heap",
    },
    Topic {
        name: "verify",
        usage: "verify LEFT == RIGHT [by linear_combination [(exp := n)] EXPR]",
        meaning: "Checks an identity exactly, without building its products, and names the first term that fails to cancel.",
        example: "> verify x^2 - 1 == (x + 1)*(x - 1)\nverified",
    },
    Topic {
        name: "prove",
        usage: "prove LEFT = RIGHT",
        meaning: "Finds a certificate from the hypotheses (`h : a = b`), verifies it and prints it for Lean. Also written `⊢`.",
        example: "> h : a = b + 1\n> prove a^2 - b^2 = a + b\nlinear_combination (a + b) * h",
    },
    Topic {
        name: "steps",
        usage: "steps CALL",
        meaning: "Shows the working of pdiv, spdiv, div, their parts, or prs.",
        example: "> steps div(x^2 - 1, x - 1)\n...",
    },
    Topic {
        name: "layout",
        usage: "layout [tree | dense | anonymous | geobucket] EXPR",
        meaning: "Prints the stored form.",
        example: "> layout 5x^2*y - 1\n((3,2,1,5),(0,0,0,-1))",
    },
    Topic {
        name: "time",
        usage: "time STATEMENT",
        meaning: "Runs the statement, then prints the seconds it took.",
        example: "> time nterms((x + y + 1)^50)\n1326\n...",
    },
    Topic {
        name: "stats",
        usage: "stats STATEMENT",
        meaning: "Runs the statement, then prints what its algorithms counted.",
        example: "> f = x^2 + 1; g = x + 2\n> stats f + g\nx^2 + x + 3\nstats: comparisons 3, term products 0, peak heap entries 0, peak terms 4",
    },
    Topic {
        name: "compare",
        usage: "compare STATEMENT",
        meaning: "Runs the statement by every method and representation that applies, checks that they agree, and tabulates the costs.",
        example: "> compare (x + 1)*(x - 1)\nx^2 - 1\n...",
    },
    Topic {
        name: "plot",
        usage: "plot EXPR, x=a..b",
        meaning: "Draws a curve, over Z or Q.",
        example: "> plot x^3 - x, x=-2..2\n...",
    },
    Topic {
        name: "print",
        usage: "print \"text\", EXPR, ...",
        meaning: "Prints its parts on one line, whole, with spaces between.",
        example: "> print \"square:\", (x + 1)^2\nsquare: x^2 + 2*x + 1",
    },
    Topic {
        name: "list",
        usage: "list",
        meaning: "Shows every binding.",
        example: "> f = x + 1; list\nf = x + 1",
    },
    Topic {
        name: "clear",
        usage: "clear [NAME...]",
        meaning: "Forgets these bindings and Lean types, or all of them.",
        example: "> f = 1; clear f; f\nf",
    },
    Topic {
        name: "load",
        usage: "load \"FILE\"",
        meaning: "Runs a script. If it fails, what it did is undone.",
        example: "> load \"examples/data/knuth.poly\"; deg(f)\n8",
    },
    Topic {
        name: "save",
        usage: "save \"FILE\"",
        meaning: "Writes a file from which `load` restores every setting and binding.",
        example: "> f = x + 1; save \"work.poly\"; clear; load \"work.poly\"; f\nx + 1",
    },
    Topic {
        name: "help",
        usage: "help [NAME]",
        meaning: "Gives an overview, or one definition with an example.",
        example: "> help len\n...",
    },
    Topic {
        name: "quit",
        usage: "quit",
        meaning: "Ends the run. So does Ctrl-D at the prompt.",
        example: "> 1; quit; 2\n1",
    },
    Topic { name: "exit", usage: "exit", meaning: "The same as quit.", example: "> 1; exit; 2\n1" },
];
