//! Reads from SPIR-V what a pipeline's shaders expect, so that passes can bind by name.

use ash::vk::{self, PipelineStageFlags2 as Stage, ShaderStageFlags};
use spirq::spirv::{Decoration, ExecutionMode, Op};
use spirq::ty::{AccessType, DescriptorType, SpirvType, StructType, Type};
use spirq::var::Variable;

use super::layout::Block;

/// The name and the binding of a pass's own block of numbers.
pub const PARAMETERS: &str = "parameters";
pub const PARAMETERS_BINDING: u32 = 31;

/// lavapipe 22.3 corrupts its own memory when a shader branches on a fourth.
const MOST_UNIFORM_BLOCKS: usize = 3;

/// One descriptor. All are in set 0.
#[derive(Debug)]
pub struct Slot {
    pub name: String,
    pub binding: u32,
    pub kind: vk::DescriptorType,
    pub shaders: ShaderStageFlags,
    pub is_written: bool,
    /// The block's fields, or those of the struct that its array holds.
    pub block: Option<Block>,
}

impl Slot {
    pub fn stages(&self) -> Stage {
        let stages = [
            (ShaderStageFlags::VERTEX, Stage::VERTEX_SHADER),
            (ShaderStageFlags::FRAGMENT, Stage::FRAGMENT_SHADER),
            (ShaderStageFlags::COMPUTE, Stage::COMPUTE_SHADER),
        ];
        stages
            .iter()
            .filter(|(shader, _)| self.shaders.contains(*shader))
            .fold(Stage::NONE, |all, (_, stage)| all | *stage)
    }
}

#[derive(Debug, Default)]
pub struct Interface {
    pub slots: Vec<Slot>,
    /// The name and id of each specialization constant.
    pub constants: Vec<(String, u32)>,
    /// The locations that the vertex shader declares.
    pub inputs: Vec<u32>,
    /// The invocations along x and y in a compute shader's workgroup.
    pub local_size: [u32; 2],
}

impl Interface {
    /// Adds what one shader uses.
    pub fn add(&mut self, spirv: &[u32], shader: ShaderStageFlags) -> Result<(), String> {
        // spirq gives up on expressions such as `!IS_LIT`. No interface here depends on one.
        let plain = instructions(spirv)
            .filter(|&(op, _)| op != Op::SpecConstantOp as u32)
            .flat_map(|(_, words)| words);
        let plain: Vec<u32> = spirv.iter().take(HEADER_WORDS).chain(plain).copied().collect();
        let entry_points = spirq::ReflectConfig::new()
            .spv(plain)
            .ref_all_rscs(true)
            .reflect()
            .map_err(|cause| cause.to_string())?;
        self.local_size = local_size(spirv).unwrap_or([1; 2]);
        let used = used_bindings(spirv);
        for variable in entry_points.into_iter().flat_map(|entry| entry.vars) {
            match variable {
                Variable::SpecConstant { name, spec_id, .. } => {
                    self.constants.push((name.unwrap_or_default(), spec_id))
                }
                Variable::Input { location, .. } if shader == ShaderStageFlags::VERTEX => {
                    self.inputs.push(location.loc())
                }
                Variable::PushConstant { .. } => {
                    return Err("use `binding = PARAMETERS` in place of push constants".into());
                }
                Variable::Descriptor { desc_bind, .. } if desc_bind.set() != 0 => {
                    return Err("descriptors belong in set 0".into());
                }
                Variable::Descriptor { name, desc_bind, desc_ty, ty, .. }
                    if used.contains(&desc_bind.bind()) =>
                {
                    self.add_slot(slot(name, desc_bind.bind(), &desc_ty, &ty, shader)?)?;
                }
                _ => {}
            }
        }
        let is_uniform =
            |slot: &&Slot| slot.kind == vk::DescriptorType::UNIFORM_BUFFER && slot.shaders.contains(shader);
        if self.slots.iter().filter(is_uniform).count() > MOST_UNIFORM_BLOCKS {
            return Err(format!(
                "a shader may use {MOST_UNIFORM_BLOCKS} uniform blocks; declare others `readonly buffer`"
            ));
        }
        Ok(())
    }

    fn add_slot(&mut self, new: Slot) -> Result<(), String> {
        match self.slots.iter_mut().find(|slot| slot.binding == new.binding) {
            Some(slot) if slot.name != new.name => {
                return Err(format!("`{}` and `{}` share binding {}", slot.name, new.name, new.binding));
            }
            Some(slot) => {
                (slot.shaders, slot.is_written) =
                    (slot.shaders | new.shaders, slot.is_written || new.is_written)
            }
            None => self.slots.push(new),
        }
        Ok(())
    }
}

fn slot(
    name: Option<String>,
    binding: u32,
    descriptor: &DescriptorType,
    ty: &Type,
    shaders: ShaderStageFlags,
) -> Result<Slot, String> {
    let fields = ty.as_struct();
    let first = fields.and_then(|fields| fields.members.first());
    // A buffer without an instance name goes by the name of its array.
    let name = name
        .filter(|name| !name.is_empty())
        .or(first.and_then(|member| member.name.clone()))
        .unwrap_or_default();
    let name = if binding == PARAMETERS_BINDING { PARAMETERS.into() } else { name };
    let (kind, is_written, block) = match descriptor {
        DescriptorType::CombinedImageSampler() => (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, false, None),
        DescriptorType::StorageImage(access) => {
            (vk::DescriptorType::STORAGE_IMAGE, *access != AccessType::ReadOnly, None)
        }
        DescriptorType::UniformBuffer() => (vk::DescriptorType::UNIFORM_BUFFER, false, fields.map(block)),
        DescriptorType::StorageBuffer(access) => {
            let is_struct = fields.is_some_and(|fields| fields.members.len() > 1);
            let element = if is_struct {
                fields
            } else {
                first.and_then(|member| member.ty.as_array()?.element_ty.as_struct())
            };
            (vk::DescriptorType::STORAGE_BUFFER, *access != AccessType::ReadOnly, element.map(block))
        }
        DescriptorType::AccelStruct() => (vk::DescriptorType::ACCELERATION_STRUCTURE_KHR, false, None),
        other => return Err(format!("`{name}` is a {other:?}, which passes cannot bind")),
    };
    Ok(Slot { name, binding, kind, shaders, is_written, block })
}

const HEADER_WORDS: usize = 5;

/// Each instruction's opcode and words. The first word holds the length above the opcode.
fn instructions(spirv: &[u32]) -> impl Iterator<Item = (u32, &[u32])> {
    let mut rest = spirv.get(HEADER_WORDS..).unwrap_or_default();
    std::iter::from_fn(move || {
        let words;
        (words, rest) = rest.split_at_checked((rest.first()? >> 16).max(1) as usize)?;
        Some((words[0] & 0xffff, words))
    })
}

fn local_size(spirv: &[u32]) -> Option<[u32; 2]> {
    instructions(spirv).find_map(|(op, words)| match *words {
        [_, _, mode, x, y, _]
            if op == Op::ExecutionMode as u32 && mode == ExecutionMode::LocalSize as u32 =>
        {
            Some([x, y])
        }
        _ => None,
    })
}

/// The bindings that the code refers to. spirq would miss a sampler that is only passed to a function.
fn used_bindings(spirv: &[u32]) -> Vec<u32> {
    let reads = [Op::Load, Op::AccessChain, Op::ArrayLength, Op::ImageTexelPointer].map(|op| op as u32);
    let operands = instructions(spirv).flat_map(|(op, words)| match op {
        _ if op == Op::FunctionCall as u32 => &words[4..],
        _ if reads.contains(&op) => &words[3..4],
        _ => &[],
    });
    let used: std::collections::HashSet<u32> = operands.copied().collect();
    let binding = |(op, words): (u32, &[u32])| match *words {
        [_, id, kind, binding]
            if op == Op::Decorate as u32 && kind == Decoration::Binding as u32 && used.contains(&id) =>
        {
            Some(binding)
        }
        _ => None,
    };
    instructions(spirv).filter_map(binding).collect()
}

fn block(fields: &StructType) -> Block {
    let field = |member: &spirq::ty::StructMember| {
        (member.name.clone().unwrap_or_default(), member.offset.unwrap_or_default())
    };
    Block { size: fields.nbyte().unwrap_or_default(), fields: fields.members.iter().map(field).collect() }
}
