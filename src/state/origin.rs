//! Where statements come from.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::syntax::{Dialect, Source, Span, is_latex, quotient_beside_factor};

/// A text that is being run: a statement, the body of a `def`, or a file given to `read`.
pub struct Script {
    pub source: Arc<Source>,
    pub origin: Origin,
    has_latex: OnceLock<bool>,
    number_beside_factor: OnceLock<Option<[Span; 3]>>,
}

impl Script {
    pub fn new(source: Arc<Source>, origin: Origin) -> Arc<Script> {
        Arc::new(Script {
            source,
            origin,
            has_latex: OnceLock::new(),
            number_beside_factor: OnceLock::new(),
        })
    }

    /// Without the text around it.
    pub fn text(&self) -> &str {
        self.source.span.of(&self.source.text)
    }

    pub fn has_latex(&self) -> bool {
        *self.has_latex.get_or_init(|| is_latex(self.text()))
    }

    /// The three parts of the first `1/2x` in it.
    pub fn number_beside_factor(&self) -> Option<[Span; 3]> {
        *self
            .number_beside_factor
            .get_or_init(|| quotient_beside_factor(&self.source.text, self.source.span))
    }
}

#[derive(Clone, Default)]
pub struct Origin {
    pub name: String,
    /// What relative paths start from.
    pub folder: PathBuf,
    /// The files being run, outermost first: each one's identity, and its name as given.
    pub chain: Vec<(PathBuf, String)>,
    /// How many `load` and `read` calls deep it is.
    pub loads: usize,
    /// How many of those are `read`.
    pub reads: usize,
    /// Typed at the prompt, where bindings echo.
    pub typed: bool,
    pub dialect: Dialect,
    /// Whether it is Lean text, and no script.
    pub is_lean: bool,
}

impl Origin {
    pub fn named(name: &str) -> Origin {
        Origin { name: name.into(), ..Origin::default() }
    }

    /// The file at `path`, reached from here.
    pub fn of_file(&self, path: &Path) -> Origin {
        let name = path.display().to_string();
        let link = (path.canonicalize().unwrap_or_else(|_| path.into()), name.clone());
        let folder = path.parent().unwrap_or(Path::new("")).into();
        let is_lean = self.is_lean
            || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lean"));
        Origin {
            name,
            folder,
            chain: [&self.chain[..], &[link]].concat(),
            is_lean,
            ..Origin::default()
        }
    }
}
