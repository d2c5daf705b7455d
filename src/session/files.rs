//! `load` and `save`, and the opening of files.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::bindings::Binding;
use super::error::{At, Error, Eval, refuse};
use super::settings::{ORDERS, REPRS, SWITCHES, spelling};
use super::statement::Run;
use super::value::Value;
use super::{Halt, Origin};
use crate::display::{Notation, Printer};
use crate::fault::Outcome;
use crate::poly::Context;
use crate::poly::monomial::MAX_VARIABLES;
use crate::syntax::{ReadError, Word};

const MAX_NESTED_FILES: usize = 64;
/// The first line of a saved session is this and the format's version.
const SAVE_HEADER: &str = "# polycalc save format ";
const SAVE_FORMAT: u64 = 1;

/// Refuses a session saved in a format that this release does not know.
pub fn check_format(first_line: &str, origin: &Origin) -> Result<(), Error> {
    match first_line
        .strip_prefix(SAVE_HEADER)
        .and_then(|version| version.trim().parse::<u64>().ok())
    {
        Some(version) if version > SAVE_FORMAT => {
            let message = format!(
                "{} was saved in format {version} by a later polycalc; this one reads up to format {SAVE_FORMAT}",
                origin.name
            );
            Err(Error::general(&origin.name, 1, message))
        }
        _ => Ok(()),
    }
}

fn resolve(path: &Word, origin: &Origin) -> PathBuf {
    let home = path.text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    home.unwrap_or_else(|| origin.folder.join(&path.text))
}

pub fn unreadable<T>(path: &Word, found_at: &Path, cause: ReadError) -> Eval<T> {
    match cause {
        ReadError::Fault(fault) => Err(fault).at(path.span),
        cause => refuse(
            path.span,
            format!("cannot read {}: {cause}", found_at.display()),
            "give the path of a text file; in a script, paths start from its folder",
        ),
    }
}

/// Opens a file for `load` or `read`, unless it is already being run.
pub fn open(path: &Word, from: &Origin) -> Eval<(File, Origin)> {
    let found_at = resolve(path, from);
    let opened = if found_at.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        File::open(&found_at)
    };
    let file = opened.or_else(|error| unreadable(path, &found_at, error.into()))?;
    let origin = from.of_file(&found_at);
    let chain = || origin.chain.iter().map(|(_, name)| &**name).collect::<Vec<_>>().join(" -> ");
    if from.chain.iter().any(|(identity, _)| *identity == origin.chain[from.chain.len()].0) {
        return refuse(
            path.span,
            format!("these files form a cycle: {}", chain()),
            "remove one of the links",
        );
    }
    if from.loads == MAX_NESTED_FILES {
        return refuse(
            path.span,
            format!("files are nested more than {MAX_NESTED_FILES} deep: {}", chain()),
            "load them one after another",
        );
    }
    Ok((file, Origin { loads: from.loads + 1, ..origin }))
}

impl Run<'_, '_> {
    /// All or nothing: an error undoes what the file had done.
    pub fn load(&mut self, path: &Word) -> Eval<()> {
        let (file, origin) = open(path, self.origin)?;
        let before = self.session.clone();
        let result = self.session.run_reader(file, &origin, self.host);
        if let Err(Halt::Error(_)) = result {
            *self.session = before;
        }
        Ok(result?)
    }

    pub fn save(&mut self, path: &Word) -> Eval<()> {
        let lines = self.saved_lines().at(path.span)?;
        let target = resolve(path, self.origin);
        write_atomically(&target, &lines).or_else(|error| {
            let message =
                format!("cannot save to {}: {}", target.display(), ReadError::from(error));
            refuse(path.span, message, "nothing was changed; try another place")
        })
    }

    /// Bindings come first, in open rings with their variables declared, so that a clash with
    /// the session that loads them is an error and never a substitution.
    fn saved_lines(&self) -> Outcome<Vec<String>> {
        let (settings, cx) = (&self.session.settings, self.context());
        let declare = |names: Vec<&str>| {
            if names.is_empty() { "vars []".into() } else { format!("vars {}", names.join(", ")) }
        };
        let mut statements = vec![
            "set read auto".to_string(),
            "repr distributed".into(),
            format!("order {}", spelling(ORDERS, settings.order)),
        ];
        let mut rest = &self.session.bindings.in_order()[..];
        while let Some((_, first)) = rest.first() {
            let mut vars = BTreeSet::new();
            let fits = |(_, binding): &&(&str, &Binding)| {
                let fits = binding.ring == first.ring
                    && (vars.is_empty() || vars.len() + binding.vars.len() <= MAX_VARIABLES);
                vars.extend(
                    binding.vars.iter().filter(|_| fits).map(|var| settings.var(var.name())),
                );
                fits
            };
            let (group, later) = rest.split_at(rest.iter().take_while(fits).count());
            statements.extend([declare(Vec::new()), format!("ring {}", first.ring)]);
            for vars in Vec::from_iter(&vars).chunks(MAX_VARIABLES) {
                statements.push(declare(vars.iter().map(|var| var.name()).collect()));
            }
            for (name, binding) in group {
                let name = &match &binding.parameters[..] {
                    [] => name.to_string(),
                    parameters => format!("{name}({})", parameters.join(", ")),
                };
                statements.push(
                    binding.stated(name, &saved_value(binding, &cx.in_ring(binding.ring.clone()))?),
                );
            }
            rest = later;
        }
        statements.push(declare(Vec::new()));
        for same in settings.typed.chunk_by(|a, b| a.1 == b.1) {
            let names: Vec<&str> = same.iter().map(|(name, _)| &**name).collect();
            let (spelling, characteristic) = (&same[0].1, same[0].1.characteristic());
            statements.push(if characteristic.is_zero() {
                "ring Z".into()
            } else {
                format!("ring Z/{characteristic}")
            });
            statements.push(format!("{} : {spelling}", names.join(", ")));
        }
        statements.push(format!("ring {}", settings.ring_text()));
        statements.extend(
            (!settings.named.is_empty())
                .then(|| declare(settings.named.iter().map(|name| &**name).collect())),
        );
        statements.push(format!("repr {}", spelling(REPRS, settings.repr)));
        statements.extend(
            SWITCHES
                .iter()
                .map(|switch| format!("set {} {}", switch.name, (switch.get)(&settings.methods))),
        );
        // The `;` keeps a last name such as `linear_combination` from carrying the line on.
        statements.iter_mut().for_each(|statement| statement.push(';'));
        statements.insert(0, format!("{SAVE_HEADER}{SAVE_FORMAT}"));
        Ok(statements)
    }
}

/// As printed, but keeping what printing hides: which numbers are counts, and which residues
/// have an integer behind them.
fn saved_value(binding: &Binding, cx: &Context) -> Outcome<String> {
    let mut printer = Printer::new(Notation::Expanded, usize::MAX, cx);
    binding.value.print(&mut printer, &|leaf, printer| {
        match leaf {
            Value::Integer(value) => printer.integer(value),
            Value::Count(value) => {
                printer.text("len([]) + ");
                printer.integer(value);
            }
            Value::Poly(poly) if poly.is_constant() && cx.ring.modulus().is_some() => {
                printer.text("lc(");
                printer.poly(poly)?;
                printer.text(")");
            }
            _ => leaf.print_leaf(printer, cx)?,
        }
        Ok(())
    })?;
    let text = printer.finish().0;
    Ok(if binding.hypothesis.as_ref().is_some_and(|hypothesis| hypothesis.divides) {
        format!("({text})/1")
    } else {
        text
    })
}

/// Writes beside `target` and renames, so that the old file is whole until the new one is.
fn write_atomically(target: &Path, lines: &[String]) -> io::Result<()> {
    let target = target.canonicalize().unwrap_or_else(|_| target.into());
    let existing = target.metadata().ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() => {
            return Err(io::Error::other("it is not a regular file"));
        }
        Some(found) if found.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    let mut writer = BufWriter::new(temporary.as_file());
    lines.iter().try_for_each(|line| writeln!(writer, "{line}"))?;
    let file = writer.into_inner()?;
    existing.map_or(Ok(()), |found| file.set_permissions(found.permissions()))?;
    file.sync_all()?;
    temporary.persist(&target).map(drop).map_err(|failure| failure.error)
}
