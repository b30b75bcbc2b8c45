//! As much of Markdown as the manual uses.

use std::fs;
use std::path::{Path, PathBuf};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The pages of `docs/`, from the root of the repository.
pub fn docs() -> impl Iterator<Item = String> {
    let names = fs::read_dir(in_repository("docs")).unwrap().map(|own| own.unwrap().file_name());
    names.map(|name| format!("docs/{}", name.display())).filter(|path| path.ends_with(".md"))
}

/// Those, and the README.
pub fn all() -> impl Iterator<Item = String> {
    docs().chain(["README.md".to_owned()])
}

#[derive(Default)]
pub struct Page {
    /// The lines outside code blocks.
    prose: Vec<String>,
    /// What follows the opening fence of each code block.
    pub languages: Vec<String>,
}

impl Page {
    pub fn new(text: &str) -> Self {
        let (mut page, mut in_code) = (Self::default(), false);
        for line in text.lines() {
            match (line.trim_start().strip_prefix("```"), in_code) {
                (Some(language), false) => {
                    page.languages.push(language.to_owned());
                    in_code = true;
                }
                (Some(_), true) => in_code = false,
                (None, false) => page.prose.push(line.to_owned()),
                (None, true) => {}
            }
        }
        page
    }

    pub fn at(path: &str) -> Self {
        Self::new(&read(&in_repository(path)))
    }

    /// The targets of its links and images.
    pub fn links(&self) -> Vec<String> {
        let outside_code: String = self.prose.join("\n").split('`').step_by(2).collect();
        let starts = outside_code.split("](").skip(1);
        starts.filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())).collect()
    }

    /// By GitHub's rule for a heading's anchor.
    pub fn has_anchor(&self, anchor: &str) -> bool {
        let headings = self.prose.iter().filter_map(|line| line.strip_prefix('#'));
        headings.map(|own| own.trim_start_matches('#').trim().to_lowercase()).any(|heading| {
            let kept = heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
            kept.replace(' ', "-") == anchor
        })
    }
}
