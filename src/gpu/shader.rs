//! GLSL sources, and their compilation to SPIR-V.

use std::collections::BTreeMap;
use std::path::Path;

use shaderc::{CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

use super::cache;
use crate::import::source;
use crate::{Error, Result};

/// Every file under `glsl/`, by its path from there.
pub const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/glsl.rs"));

/// Stands before every shader, so that the files start with what they do. `PARAMETERS` is the
/// binding of the block that [`Bind::parameters`](super::Bind::parameters) fills.
const PREAMBLE: &str =
    "#version 460\n#extension GL_EXT_scalar_block_layout : require\n#define PARAMETERS 31\n#line 1\n";

#[derive(Clone)]
pub struct Sources {
    files: BTreeMap<String, String>,
}

impl Sources {
    /// The embedded files, with those in `folder` in place of their namesakes.
    pub fn new(folder: Option<&Path>) -> Result<Self> {
        let mut sources =
            Self { files: EMBEDDED.iter().map(|&(name, text)| (name.into(), text.into())).collect() };
        if let Some(folder) = folder {
            sources.read_folder(folder, "")?;
        }
        Ok(sources)
    }

    fn read_folder(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        for entry in std::fs::read_dir(folder).map_err(|source| Error::io(folder, source))?.flatten() {
            let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().to_string_lossy()));
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.read_folder(&path, &format!("{name}/"))?;
            } else if path.is_file() && (kind_of(&name).is_some() || name.ends_with(".glsl")) {
                self.insert(&name, &source::decode(&path, &source::read(&path)?)?);
            }
        }
        Ok(())
    }

    pub fn insert(&mut self, name: &str, text: &str) {
        self.files.insert(name.into(), text.into());
    }

    /// The file's SPIR-V, from the cache if its text and its includes are unchanged.
    pub fn spirv(&self, name: &str) -> Result<Vec<u32>> {
        let mut everything = format!("{}\n{PREAMBLE}", env!("CARGO_PKG_VERSION"));
        self.gather(name, &mut Vec::new(), &mut everything);
        let entry = format!("{:032x}.spv", cache::hash(everything.as_bytes()));
        if let Some(words) =
            cache::load(&entry).and_then(|bytes| ash::util::read_spv(&mut std::io::Cursor::new(bytes)).ok())
        {
            return Ok(words);
        }
        let words = self.compile(name)?;
        cache::store(&entry, bytemuck::cast_slice(&words));
        Ok(words)
    }

    /// The shaders whose text, or that of a file they include, is not the same in `other`.
    pub fn changed_from(&self, other: &Self) -> Vec<&str> {
        let text = |sources: &Self, name| {
            let mut everything = String::new();
            sources.gather(name, &mut Vec::new(), &mut everything);
            everything
        };
        let shaders = self.files.keys().map(String::as_str).filter(|name| kind_of(name).is_some());
        shaders.filter(|name| text(self, name) != text(other, name)).collect()
    }

    fn gather<'a>(&'a self, name: &'a str, seen: &mut Vec<&'a str>, everything: &mut String) {
        let Some(text) = self.files.get(name).filter(|_| !seen.contains(&name)) else { return };
        seen.push(name);
        everything.extend([name, "\n", text]);
        for line in text.lines().filter(|line| line.trim_start().starts_with('#') && line.contains("include"))
        {
            self.gather(line.split(['"', '<', '>']).nth(1).unwrap_or_default(), seen, everything);
        }
    }

    pub fn compile(&self, name: &str) -> Result<Vec<u32>> {
        let failed = |error: shaderc::Error| match error {
            shaderc::Error::CompilationError(_, messages) => Error::Shader(messages.trim().into()),
            other => Error::Shader(format!("{name}: {other}")),
        };
        let (Some(text), Some(kind)) = (self.files.get(name), kind_of(name)) else {
            return Err(Error::Shader(format!("there is no shader {name}")));
        };
        // Optimising is left to the driver. It would strip the names that passes bind by.
        let mut options = CompileOptions::new().map_err(failed)?;
        options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
        options.set_warnings_as_errors();
        options.set_include_callback(|included, _, _, depth| {
            let content = self
                .files
                .get(included)
                .filter(|_| depth < 32)
                .ok_or("no such file under glsl/, or it includes itself")?;
            Ok(ResolvedInclude { resolved_name: included.into(), content: content.clone() })
        });
        let compiler = Compiler::new().map_err(failed)?;
        let spirv =
            compiler.compile_into_spirv(&format!("{PREAMBLE}{text}"), kind, name, "main", Some(&options));
        Ok(spirv.map_err(failed)?.as_binary().into())
    }
}

pub fn kind_of(name: &str) -> Option<ShaderKind> {
    match name.rsplit('.').next()? {
        "vert" => Some(ShaderKind::Vertex),
        "frag" => Some(ShaderKind::Fragment),
        "comp" => Some(ShaderKind::Compute),
        _ => None,
    }
}
