//! The names that an `open` or a `namespace` lets stand alone.

use super::parse::roots;

#[derive(Clone)]
pub struct Opening {
    namespaces: Vec<String>,
    /// The only names that it shows, or else those that it hides.
    listed: Vec<String>,
    shows_only_listed: bool,
}

impl Opening {
    /// From what follows `open`.
    pub fn of(text: &str) -> Opening {
        let words = |text: &str| text.split_whitespace().map(String::from).collect::<Vec<_>>();
        let (namespaces, listed, shows_only_listed) = match text.split_once('(') {
            Some((namespaces, names)) => {
                (namespaces, roots(names).map(String::from).collect(), true)
            }
            None if let Some((namespaces, names)) = text.split_once(" hiding") => {
                (namespaces, words(names), false)
            }
            // Of the names that matter here, only π is a notation.
            None if roots(text).next() == Some("scoped") => (text, words("π"), true),
            None => (text, Vec::new(), roots(text).any(|word| word == "renaming")),
        };
        Opening { namespaces: words(namespaces), listed, shows_only_listed }
    }

    pub fn shows(&self, namespace: &str, name: &str) -> bool {
        self.namespaces.iter().any(|own| own == namespace)
            && self.listed.iter().any(|listed| listed == name) == self.shows_only_listed
    }
}
