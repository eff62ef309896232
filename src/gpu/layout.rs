//! The memory layout of structs that Rust and GLSL share.
//!
//! Shaders declare their blocks `scalar`, which packs like C. The recorder holds each block that
//! it binds against the shader's reflection, so a field that moves on one side only is an error.

use bytemuck::Pod;

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Layout {
    pub name: &'static str,
    pub size: usize,
    /// The name and offset of each field.
    pub fields: &'static [(&'static str, usize)],
}

/// A struct that `shader_struct!` has declared.
pub trait ShaderStruct: Pod {
    #[doc(hidden)]
    const LAYOUT: Layout;
}

/// Declares a struct whose fields have the names and the order of a GLSL block's.
#[macro_export]
#[doc(hidden)]
macro_rules! __shader_struct {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident { $($(#[$field_meta:meta])* $field:ident: $type:ty,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[derive($crate::__macro_support::bytemuck::Pod, $crate::__macro_support::bytemuck::Zeroable)]
        #[bytemuck(crate = "::veduta::__macro_support::bytemuck")]
        #[repr(C)]
        $visibility struct $name {
            $($(#[$field_meta])* pub $field: $type,)+
        }

        impl $crate::__macro_support::ShaderStruct for $name {
            const LAYOUT: $crate::__macro_support::Layout = $crate::__macro_support::Layout {
                name: stringify!($name),
                size: size_of::<$name>(),
                fields: &[$((stringify!($field), std::mem::offset_of!($name, $field))),+],
            };
        }
    };
}
pub use __shader_struct as shader_struct;

/// A block, or an array's element, as the shader has it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Block {
    pub size: usize,
    pub fields: Vec<(String, usize)>,
}

impl Block {
    pub fn check(&self, host: Layout) -> Result<(), String> {
        let describe = |field: Option<(&str, usize)>| {
            field.map_or("nothing".into(), |(name, offset)| format!("`{name}` at byte {offset}"))
        };
        for number in 0..self.fields.len().max(host.fields.len()) {
            let theirs = self.fields.get(number).map(|(name, offset)| (name.as_str(), *offset));
            let ours = host.fields.get(number).copied();
            if theirs != ours {
                return Err(format!(
                    "{} has {} where the shader has {}",
                    host.name,
                    describe(ours),
                    describe(theirs)
                ));
            }
        }
        if self.size != host.size {
            return Err(format!("{} has {} bytes where the shader has {}", host.name, host.size, self.size));
        }
        Ok(())
    }
}
