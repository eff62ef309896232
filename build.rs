//! Embeds the GLSL sources and the figures' recipes, and completes shaderc's link line.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Debian's `libshaderc_combined.a` leaves these out. The Vulkan SDK's is complete, and they
/// are absent beside it, so each is linked only where it exists. The order matters.
const SHADERC_PARTS: [&str; 8] = [
    "glslang",
    "MachineIndependent",
    "OSDependent",
    "GenericCodeGen",
    "OGLCompiler",
    "SPIRV",
    "SPIRV-Tools-opt",
    "SPIRV-Tools",
];

fn main() {
    embed("glsl", "glsl.rs");
    embed("scenes/figures", "figures.rs");
    if variable("CARGO_CFG_TARGET_OS") == "linux" {
        link_shaderc_parts();
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo sets {name}"))
}

/// Writes a table of every file under `folder`, so that adding one needs no registration.
fn embed(folder: &str, table_name: &str) {
    println!("cargo::rerun-if-changed={folder}");
    let root = Path::new(&variable("CARGO_MANIFEST_DIR")).join(folder);
    let mut table = String::from("&[\n");
    for path in files_under(&root) {
        let relative = path.strip_prefix(&root).expect("the file is under the folder");
        let name = relative.to_string_lossy().replace('\\', "/");
        // An absolute path would be stale once the checkout has moved, since this script is not run again.
        let in_package = format!("/{folder}/{name}");
        writeln!(table, r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), {in_package:?}))),"#)
            .expect("a String grows");
    }
    table.push(']');
    fs::write(Path::new(&variable("OUT_DIR")).join(table_name), table).expect("OUT_DIR is writable");
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).expect("the folder is readable") {
        let path = entry.expect("the folder is readable").path();
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("vert" | "frag" | "comp" | "glsl" | "toml") => files.push(path),
            _ if path.is_dir() => files.extend(files_under(&path)),
            _ => {}
        }
    }
    files.sort();
    files
}

fn link_shaderc_parts() {
    println!("cargo::rerun-if-env-changed=SHADERC_LIB_DIR");
    println!("cargo::rerun-if-env-changed=VULKAN_SDK");
    let architecture = variable("CARGO_CFG_TARGET_ARCH");
    let folders = [
        env::var("SHADERC_LIB_DIR").ok(),
        env::var("VULKAN_SDK").ok().map(|sdk| format!("{sdk}/lib")),
        Some("/usr/local/lib".into()),
        Some(format!("/usr/lib/{architecture}-linux-gnu")),
        Some("/usr/lib64".into()),
        Some("/usr/lib".into()),
    ];
    let holds = |folder: &str, name: &str| Path::new(folder).join(format!("lib{name}.a")).exists();
    let Some(folder) = folders.iter().flatten().find(|folder| holds(folder, "shaderc_combined")) else {
        return;
    };
    println!("cargo::rustc-link-search=native={folder}");
    for part in SHADERC_PARTS.iter().filter(|part| holds(folder, part)) {
        // Unbundled libraries go to the end of the link line, after shaderc itself.
        println!("cargo::rustc-link-lib=static:-bundle={part}");
    }
    println!("cargo::rustc-link-lib=dylib=stdc++");
}
