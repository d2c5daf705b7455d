//! The one-way rule: a folder of `src/` imports only from those below it, and no file imports
//! itself by way of others.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::common;

/// From the top down, as docs/architecture.md lists them.
const LAYERS: &str = "cli session commands lean identity functions run meaning state error \
                      display syntax value algebra poly dense ring budget machine fault";

const MAX_FILES_OF_A_TYPE: usize = 5;

type Module = Vec<String>;

#[derive(Default)]
struct File {
    /// The paths that it names, from the crate's root.
    imports: Vec<Module>,
    /// Those that it only passes on, by `pub use`.
    exports: Vec<Module>,
    code: String,
}

fn read_modules(folder: &Path, parent: &[String], files: &mut BTreeMap<Module, File>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_string();
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            read_modules(&path, &module, files);
        } else if !["lib", "main", "tests", "model"].contains(&&**module.last().unwrap()) {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code = lines.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>();
            files.insert(module.clone(), file_of(code.join("\n"), &module));
        }
    }
}

fn file_of(code: String, module: &[String]) -> File {
    let mut file = File::default();
    let is_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    for statement in code.split(';') {
        let is_child = |name: &str| code.contains(&format!("mod {name};"));
        let absolute = |path: &str| {
            let (mut start, mut steps) = (module.to_vec(), path.split("::").peekable());
            match *steps.peek()? {
                "crate" => start.clear(),
                "super" | "self" => {}
                first => is_child(first).then_some(())?,
            }
            for step in steps.filter(|step| !["crate", "self"].contains(step)) {
                if step == "super" { _ = start.pop() } else { start.push(step.into()) }
            }
            Some(start)
        };
        let (before, tree) = statement.rsplit_once("use ").unwrap_or((statement, ""));
        let visibility = before.rsplit('\n').next().unwrap();
        if !tree.is_empty() && (visibility.is_empty() || visibility.starts_with("pub")) {
            let list = if visibility.is_empty() { &mut file.imports } else { &mut file.exports };
            list.extend(
                paths_in(&tree.replace([' ', '\n'], "")).iter().filter_map(|p| absolute(p)),
            );
        } else {
            let paths = statement.split(|c| !is_path(c)).filter(|word| word.contains("::"));
            file.imports.extend(paths.filter_map(absolute));
        }
    }
    File { code, ..file }
}

/// `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`.
fn paths_in(tree: &str) -> Vec<String> {
    let Some((stem, inside)) = tree.split_once('{') else { return vec![tree.into()] };
    let mut depth = 0;
    let branches = inside[..inside.len() - 1].split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let paths = branches.filter(|branch| !branch.is_empty()).flat_map(paths_in);
    paths.map(|path| format!("{stem}{path}")).collect()
}

/// The file that defines what `path` names.
fn owner(path: &[String], files: &BTreeMap<Module, File>) -> Module {
    let length = (1..=path.len()).rfind(|&length| files.contains_key(&path[..length])).unwrap();
    let (module, item) = (&path[..length], path.get(length));
    let exports = &files[module].exports;
    let is_defined = |glob: &&Module| {
        let code = &files[&glob[..glob.len() - 1]].code;
        ["struct", "enum"].iter().any(|kind| code.contains(&format!("{kind} {} ", item.unwrap())))
    };
    let globs = exports.iter().filter(|export| item.is_some() && export.last().unwrap() == "*");
    let source =
        exports.iter().find(|export| export.last() == item).or(globs.clone().find(is_defined));
    source.map_or(module.to_vec(), |source| owner(source, files))
}

fn import_graph() -> (BTreeMap<Module, File>, BTreeMap<Module, BTreeSet<Module>>) {
    let mut files = BTreeMap::new();
    read_modules(&common::root().join("src"), &[], &mut files);
    let edges = |(module, file): (&Module, &File)| {
        let owners = file.imports.iter().map(|path| owner(path, &files));
        (module.clone(), owners.filter(|owner| owner != module).collect())
    };
    let graph = files.iter().map(edges).collect();
    (files, graph)
}

#[test]
fn a_folder_imports_only_from_those_below_it() {
    let height = |module: &Module| {
        let place = LAYERS.split_whitespace().position(|layer| layer == module[0]);
        place.unwrap_or_else(|| panic!("{module:?} is in no layer"))
    };
    let (_, graph) = import_graph();
    assert!(graph.values().map(BTreeSet::len).sum::<usize>() > 400, "the imports were not found");
    for (module, imports) in &graph {
        for import in imports {
            assert!(height(import) >= height(module), "{module:?} imports {import:?}");
        }
    }
}

#[test]
fn no_files_import_each_other() {
    let (_, graph) = import_graph();
    let leads_to = |start: &Module, end: &Module| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(module) = pending.pop() {
            pending.extend(graph[module].iter().filter(|import| seen.insert(*import)));
        }
        seen.contains(end)
    };
    let edges = graph.iter().flat_map(|(from, imports)| imports.iter().map(move |to| (from, to)));
    let in_cycles = edges.filter(|(from, to)| leads_to(to, from));
    let shown: String =
        in_cycles.map(|(from, to)| format!("{} -> {}\n", from.join("/"), to.join("/"))).collect();
    assert!(shown.is_empty(), "{shown}");
}

#[test]
fn no_type_has_its_methods_spread_over_many_files() {
    let mut homes = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, file) in import_graph().0 {
        let heads =
            file.code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for "));
        for head in heads {
            let name =
                head.split(' ').filter(|word| word.starts_with(char::is_uppercase)).find(|word| {
                    head.split_once(word).is_some_and(|(before, _)| {
                        before.matches('<').count() == before.matches('>').count()
                    })
                });
            let name = name.unwrap().split('<').next().unwrap().to_string();
            homes.entry(name).or_default().insert(module.join("/"));
        }
    }
    assert!(homes["Evaluator"].iter().all(|file| file.starts_with("run/")));
    for (name, files) in homes {
        // Types in different layers may share a name, but these two are each one type.
        let is_one_type = ["Poly", "Value"].contains(&&*name);
        let beside = |file: &String| {
            files.iter().filter(|other| is_one_type || layer_of(other) == layer_of(file)).count()
        };
        assert!(files.iter().all(|file| beside(file) <= MAX_FILES_OF_A_TYPE), "{name}: {files:?}");
    }
}

fn layer_of(file: &str) -> &str {
    file.split('/').next().unwrap()
}

#[test]
fn a_function_sees_only_its_arguments() {
    // `read` runs a file, and `sum`, `prod` and `subs` give a name a value.
    let evaluate_text = ["call", "files", "lists", "calculus"];
    for (module, file) in import_graph().0 {
        if module[0] == "functions" && !evaluate_text.contains(&&**module.last().unwrap()) {
            assert!(!file.code.contains(".evaluator"), "{module:?}");
        }
    }
}
