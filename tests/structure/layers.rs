//! Imports run down the layers of `docs/architecture.md`.

use std::collections::HashMap;
use std::str::FromStr;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::sources;

/// From the top. A module imports only from rows below its own.
const LAYERS: &[&[&str]] = &[
    &["cli"],
    &["viewer", "figures", "explain"],
    &["measure"],
    &["render"],
    &["styles", "vector"],
    &["style"],
    &["passes"],
    &["draw", "import"],
    &["geometry"],
    &["scene", "texture"],
    &["gpu", "settings"],
    &["base"],
];

type ItemPath = Vec<String>;

fn row_of(module: &str) -> usize {
    LAYERS.iter().position(|row| row.contains(&module)).unwrap_or_else(|| panic!("`{module}` has no layer"))
}

/// The paths that start at the first token. Braces give several.
fn expand(tokens: &[TokenTree]) -> Vec<ItemPath> {
    match tokens {
        [TokenTree::Ident(name), TokenTree::Punct(a), TokenTree::Punct(b), rest @ ..]
            if a.as_char() == ':' && b.as_char() == ':' =>
        {
            expand(rest).into_iter().map(|tail| [vec![name.to_string()], tail].concat()).collect()
        }
        [TokenTree::Ident(name), ..] => vec![vec![name.to_string()]],
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            inner
                .split(|token| token.to_string() == ",")
                .filter(|item| !item.is_empty())
                .flat_map(expand)
                .collect()
        }
        _ => vec![Vec::new()],
    }
}

/// Every path in the code of `module` that starts with `crate`, `veduta` or `super`, from the crate's root.
/// Inline test modules may use any layer.
fn paths(code: TokenStream, module: &[String]) -> Vec<ItemPath> {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let before =
        |at: usize, back: usize| at.checked_sub(back).map(|at| tokens[at].to_string()).unwrap_or_default();
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(_) if before(at, 2) == "mod" && before(at, 1) == "tests" => {}
            TokenTree::Group(group) if before(at, 2) == "mod" => {
                found.extend(paths(group.stream(), &[module, &[before(at, 1)]].concat()));
            }
            TokenTree::Group(group) => found.extend(paths(group.stream(), module)),
            TokenTree::Ident(name) if name == "crate" || name == "veduta" => {
                found.extend(expand(&tokens[at..]).into_iter().map(|path| path[1..].to_vec()));
            }
            TokenTree::Ident(name) if name == "super" && before(at, 3) != "super" => {
                for path in expand(&tokens[at..]).into_iter().filter(|path| path.len() > 1) {
                    let ups = path.iter().take_while(|step| *step == "super").count();
                    found.push([&module[..module.len() - ups], &path[ups..]].concat());
                }
            }
            _ => {}
        }
    }
    found.retain(|path| !path.is_empty());
    found
}

/// The module that defines each item which `lib.rs` exports.
fn homes() -> HashMap<String, String> {
    let lines = include_str!("../../src/lib.rs").split("\npub use ").skip(1);
    let tokens = |line: &str| TokenStream::from_str(line).unwrap().into_iter().collect::<Vec<_>>();
    let mut homes = HashMap::new();
    for line in lines.map(|rest| rest.split(';').next().unwrap()) {
        for path in expand(&tokens(line)) {
            let name = line.split_once(" as ").map_or(path.last().unwrap().as_str(), |(_, name)| name);
            homes.insert(name.into(), path[0].clone());
        }
    }
    homes
}

/// What `file` imports and must not.
fn faults(file: &str, code: &str) -> Vec<String> {
    let module = file.trim_start_matches("src/").trim_end_matches(".rs").trim_end_matches("/mod");
    let module: ItemPath = module.split('/').map(String::from).collect();
    let homes = homes();
    let is_fault = |path: &ItemPath| {
        let target = homes.get(&path[0]).unwrap_or(&path[0]);
        if target == "styles" && module[0] == "styles" {
            module.len() > 1 && path.get(1) != module.get(1)
        } else {
            // The exported macros name their own items through `__macro_support`.
            *target != module[0] && !target.starts_with("__") && row_of(target) <= row_of(&module[0])
        }
    };
    let paths = paths(TokenStream::from_str(code).unwrap(), &module);
    paths.into_iter().filter(is_fault).map(|path| format!("{file} imports {}", path.join("::"))).collect()
}

#[test]
fn no_import_goes_up_a_layer_or_from_one_style_to_another() {
    let is_checked = |file: &str| {
        file.ends_with(".rs")
            && !file.ends_with("/tests.rs")
            && !["src/lib.rs", "src/main.rs"].contains(&file)
    };
    let files = sources("src").into_iter().filter(|(file, _)| is_checked(file));
    let found: Vec<String> = files.flat_map(|(file, code)| faults(&file, &code)).collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn each_way_to_write_a_wrong_import_is_found() {
    for (file, code) in [
        ("src/gpu/frame.rs", "use crate::scene::Scene;"),
        ("src/gpu/frame.rs", "use crate::{Result, settings::Catalog};"),
        ("src/gpu/frame.rs", "fn f() { let _ = vec![crate::geometry::Vertex::default()]; }"),
        ("src/gpu/mod.rs", "use super::import;"),
        ("src/scene/mod.rs", "use crate::Renderer;"),
        ("src/passes/lines.rs", "use veduta::style::Frame;"),
        ("src/styles/ink/maps.rs", "use super::super::city::faces;"),
        ("src/styles/ink/mod.rs", "use crate::styles::city;"),
    ] {
        assert_eq!(faults(file, code).len(), 1, "{file}: {code}");
    }
    assert!(
        faults("src/styles/ink/maps.rs", "use super::filter; use veduta::{Result, style::Frame};").is_empty()
    );
}

#[test]
fn the_architecture_page_has_these_layers() {
    let page = include_str!("../../docs/architecture.md").split("\n## ").nth(1).unwrap();
    let cells =
        page.lines().filter(|line| line.starts_with("| `")).map(|line| line.split('|').nth(1).unwrap());
    assert_eq!(cells.map(|cell| crate::words(cell).collect()).collect::<Vec<Vec<_>>>(), LAYERS);
}
