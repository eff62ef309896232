//! The docs lead to code that exists.

use std::path::Path;

use crate::{sources, words};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A link such as [`name`](../glsl/file.glsl) must lead to a file that has that name in it.
#[test]
fn a_linked_function_is_in_its_file() {
    for page in ["blueprint", "ink", "watercolor", "city"] {
        let text = std::fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap();
        let links = text.split("[`").skip(1).filter_map(|rest| rest.split_once("`]("));
        let functions: Vec<_> = links.filter(|(name, _)| words(name).eq([*name])).collect();
        assert!(functions.len() >= 6, "{page}.md names too few functions");
        for (name, rest) in functions {
            let file = root().join("docs").join(rest.split(')').next().unwrap());
            let code = std::fs::read_to_string(&file).unwrap_or_default();
            assert!(code.contains(&format!(" {name}(")), "{page}.md: {} has no `{name}`", file.display());
        }
    }
}

#[test]
fn a_source_file_that_the_docs_name_exists() {
    let files: Vec<_> =
        ["src", "glsl", "tests", "examples", "benches", "scenes"].into_iter().flat_map(sources).collect();
    let pages =
        sources("docs").into_iter().chain([("README.md".into(), include_str!("../../README.md").into())]);
    for (page, text) in pages.filter(|(page, _)| page.ends_with(".md")) {
        let is_source =
            |name: &&str| [".rs", ".glsl", ".vert", ".frag", ".comp"].iter().any(|end| name.ends_with(end));
        for name in text
            .split(['`', '(', ')', '"', ' '])
            .filter(is_source)
            .filter(|name| !name.starts_with('.') || name.starts_with(".."))
        {
            let ending = format!("/{}", name.trim_start_matches("../"));
            let exists = files.iter().any(|(file, _)| format!("/{file}").ends_with(&ending));
            assert!(exists || page == "docs/tutorial.md" && name.starts_with("src/"), "{page} names {name}");
        }
    }
}
