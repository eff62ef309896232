//! GLSL sources, and their compilation to SPIR-V.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use shaderc::{CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

use super::cache;
use super::reflect::PARAMETERS_BINDING;
use crate::base::files::read_text;
use crate::{Error, Result};

/// Every file under `glsl/`, by its path from there.
pub const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/glsl.rs"));

pub fn is_built_in_shader(name: &str) -> bool {
    EMBEDDED.iter().any(|(known, _)| *known == name)
}

#[derive(Clone)]
pub struct Sources {
    /// What is compiled into the program, an outside style's shaders too. Reloaded sources share it.
    embedded: Rc<RefCell<BTreeMap<&'static str, &'static str>>>,
    /// The files of the shader folder, which replace their namesakes.
    files: BTreeMap<String, String>,
}

impl Sources {
    pub fn new(folder: Option<&Path>) -> Result<Self> {
        let embedded = Rc::new(RefCell::new(EMBEDDED.iter().copied().collect()));
        Self { embedded, files: BTreeMap::new() }.with_folder(folder)
    }

    /// The same embedded files, with those in `folder` in place of their namesakes.
    pub fn with_folder(&self, folder: Option<&Path>) -> Result<Self> {
        let mut sources = Self { embedded: self.embedded.clone(), files: BTreeMap::new() };
        folder.map_or(Ok(()), |folder| sources.read_folder(folder, "")).map(|()| sources)
    }

    pub fn embed(&self, shaders: &[(&'static str, &'static str)]) {
        self.embedded.borrow_mut().extend(shaders.iter().copied());
    }

    fn text(&self, name: &str) -> Option<&str> {
        self.files.get(name).map(String::as_str).or_else(|| self.embedded.borrow().get(name).copied())
    }

    fn read_folder(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        for entry in std::fs::read_dir(folder).map_err(|source| Error::io(folder, source))?.flatten() {
            let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().to_string_lossy()));
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.read_folder(&path, &format!("{name}/"))?;
            } else if path.is_file() && (kind_of(&name).is_some() || name.ends_with(".glsl")) {
                self.files.insert(name, read_text(&path)?);
            }
        }
        Ok(())
    }

    /// The file's SPIR-V, from the cache if its text and its includes are unchanged.
    pub fn spirv(&self, name: &str, defines: &[&str]) -> Result<Vec<u32>> {
        let text = self.with_includes(name);
        // A vertex shader that knows nothing of its fragment shader's macros is compiled once.
        let defines: Vec<&str> = defines.iter().copied().filter(|define| text.contains(define)).collect();
        let everything = [env!("CARGO_PKG_VERSION"), &preamble(&defines), &text].join("\n");
        let entry = format!("{:032x}.spv", cache::hash(everything.as_bytes()));
        if let Some(words) =
            cache::load(&entry).and_then(|bytes| ash::util::read_spv(&mut std::io::Cursor::new(bytes)).ok())
        {
            return Ok(words);
        }
        let words = self.compile(name, &defines)?;
        cache::store(&entry, bytemuck::cast_slice(&words));
        Ok(words)
    }

    /// The shaders whose text, or that of a file they include, is not the same in `other`.
    #[cfg(feature = "viewer")]
    pub fn changed_from(&self, other: &Self) -> Vec<&str> {
        let embedded = self.embedded.borrow();
        let names: std::collections::BTreeSet<&str> =
            self.files.keys().map(String::as_str).chain(embedded.keys().copied()).collect();
        let has_changed = |name: &&str| self.with_includes(name) != other.with_includes(name);
        names.into_iter().filter(|name| kind_of(name).is_some()).filter(has_changed).collect()
    }

    fn with_includes(&self, name: &str) -> String {
        self.files_of(name).into_iter().flat_map(|(name, text)| [name, "\n", text]).collect()
    }

    /// The names and the texts of a file and of all that it includes, each once.
    pub fn files_of<'a>(&'a self, name: &'a str) -> Vec<(&'a str, &'a str)> {
        let mut files = Vec::new();
        self.gather(name, &mut files);
        files
    }

    fn gather<'a>(&'a self, name: &'a str, files: &mut Vec<(&'a str, &'a str)>) {
        let Some(text) = self.text(name).filter(|_| files.iter().all(|(seen, _)| *seen != name)) else {
            return;
        };
        files.push((name, text));
        for line in text.lines().filter(|line| line.trim_start().starts_with('#') && line.contains("include"))
        {
            self.gather(line.split(['"', '<', '>']).nth(1).unwrap_or_default(), files);
        }
    }

    pub fn compile(&self, name: &str, defines: &[&str]) -> Result<Vec<u32>> {
        let failed = |error: shaderc::Error| match error {
            shaderc::Error::CompilationError(_, messages) => Error::Shader(messages.trim().into()),
            other => Error::Shader(format!("{name}: {other}")),
        };
        let (Some(text), Some(kind)) = (self.text(name), kind_of(name)) else {
            return Err(Error::Shader(format!("there is no shader {name}")));
        };
        // Optimising is left to the driver. It would strip the names that passes bind by.
        let mut options = CompileOptions::new().map_err(failed)?;
        options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
        options.set_warnings_as_errors();
        options.set_include_callback(|included, _, _, depth| {
            let content = self
                .text(included)
                .filter(|_| depth < 32)
                .ok_or("no such file under glsl/, or it includes itself")?;
            Ok(ResolvedInclude { resolved_name: included.into(), content: content.into() })
        });
        let compiler = Compiler::new().map_err(failed)?;
        let spirv =
            compiler.compile_into_spirv(&(preamble(defines) + text), kind, name, "main", Some(&options));
        Ok(spirv.map_err(failed)?.as_binary().into())
    }
}

/// Stands before every shader, so that the files start with what they do. `PARAMETERS` is the
/// binding of the block that [`Bind::parameters`](super::Bind::parameters) fills.
fn preamble(defines: &[&str]) -> String {
    let defines: String = defines.iter().map(|name| format!("#define {name}\n")).collect();
    format!(
        "#version 460\n#extension GL_EXT_scalar_block_layout : require\n\
         #define PARAMETERS {PARAMETERS_BINDING}\n{defines}#line 1\n"
    )
}

pub fn kind_of(name: &str) -> Option<ShaderKind> {
    match name.rsplit('.').next()? {
        "vert" => Some(ShaderKind::Vertex),
        "frag" => Some(ShaderKind::Fragment),
        "comp" => Some(ShaderKind::Compute),
        _ => None,
    }
}
