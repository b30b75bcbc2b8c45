//! No Rust snippet escapes the doctests.

use crate::page::{self, Page, in_repository, read};

/// Rustdoc runs the first two. `ignore`, `no_run` and a misspelt `rust` are not among the rest.
const LANGUAGES: [&str; 6] = ["rust", "rust,should_panic", "console", "sh", "text", "toml"];

#[test]
fn every_page_is_a_doctest() {
    let source = read(&in_repository("src/manual.rs"));
    for path in page::all() {
        let attribute = format!(r#"#[doc = include_str!("../{path}")]"#);
        assert!(source.lines().any(|line| line == attribute), "add {path} to src/manual.rs");
    }
}

#[test]
fn none_is_skipped() {
    for path in page::all() {
        for language in Page::at(&path).languages {
            assert!(LANGUAGES.contains(&&*language), "{path} has a block of `{language}`");
        }
    }
}
