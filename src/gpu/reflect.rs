//! Reads from SPIR-V what a pipeline's shaders expect, so that passes can bind by name.

use ash::vk::{self, PipelineStageFlags2 as Stage, ShaderStageFlags};
use spirq::ty::{AccessType, DescriptorType, SpirvType, StructType, Type};
use spirq::var::Variable;

use super::layout::Block;

/// One descriptor. All are in set 0.
#[derive(Debug)]
pub struct Slot {
    pub name: String,
    pub binding: u32,
    pub kind: vk::DescriptorType,
    pub shaders: ShaderStageFlags,
    pub is_written: bool,
    /// A uniform block, or the struct that a storage buffer's array holds.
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
    pub push: Option<(ShaderStageFlags, Block)>,
    /// The name and id of each specialization constant.
    pub constants: Vec<(String, u32)>,
    /// The locations that the vertex shader declares.
    pub inputs: Vec<u32>,
}

impl Interface {
    /// Adds what one shader uses.
    pub fn add(&mut self, spirv: &[u32], shader: ShaderStageFlags) -> Result<(), String> {
        let spirv = without_constant_expressions(spirv);
        let reflect = |everything| {
            let entry_points =
                spirq::ReflectConfig::new().spv(spirv.as_slice()).ref_all_rscs(everything).reflect();
            entry_points
                .map(|found| found.into_iter().flat_map(|entry| entry.vars))
                .map_err(|cause| cause.to_string())
        };
        for variable in reflect(true)? {
            match variable {
                Variable::SpecConstant { name, spec_id, .. } => {
                    self.constants.push((name.unwrap_or_default(), spec_id))
                }
                Variable::Input { location, .. } if shader == ShaderStageFlags::VERTEX => {
                    self.inputs.push(location.loc())
                }
                _ => {}
            }
        }
        for variable in reflect(false)? {
            match variable {
                Variable::PushConstant { ty: Type::Struct(fields), .. } => {
                    self.push.get_or_insert((shader, block(&fields))).0 |= shader;
                }
                Variable::Descriptor { name, desc_bind, desc_ty, ty, .. } => {
                    if desc_bind.set() != 0 {
                        return Err("descriptors belong in set 0".into());
                    }
                    self.add_slot(slot(name, desc_bind.bind(), &desc_ty, &ty, shader)?)?;
                }
                _ => {}
            }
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
    let (kind, is_written, block) = match descriptor {
        DescriptorType::CombinedImageSampler() => (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, false, None),
        DescriptorType::StorageImage(access) => {
            (vk::DescriptorType::STORAGE_IMAGE, *access != AccessType::ReadOnly, None)
        }
        DescriptorType::UniformBuffer() => (vk::DescriptorType::UNIFORM_BUFFER, false, fields.map(block)),
        DescriptorType::StorageBuffer(access) => {
            let element = first.and_then(|member| member.ty.as_array()?.element_ty.as_struct());
            (vk::DescriptorType::STORAGE_BUFFER, *access != AccessType::ReadOnly, element.map(block))
        }
        other => return Err(format!("`{name}` is a {other:?}, which passes cannot bind")),
    };
    Ok(Slot { name, binding, kind, shaders, is_written, block })
}

/// spirq gives up on expressions such as `!IS_LIT`. No interface here depends on one.
fn without_constant_expressions(spirv: &[u32]) -> Vec<u32> {
    const HEADER_WORDS: usize = 5;
    let (header, mut rest) = spirv.split_at(HEADER_WORDS.min(spirv.len()));
    let mut kept = header.to_vec();
    // An instruction's first word holds its length above its opcode.
    while let Some((instruction, after)) =
        rest.first().and_then(|word| rest.split_at_checked((word >> 16).max(1) as usize))
    {
        if instruction[0] & 0xffff != spirq::spirv::Op::SpecConstantOp as u32 {
            kept.extend(instruction);
        }
        rest = after;
    }
    kept
}

fn block(fields: &StructType) -> Block {
    let field = |member: &spirq::ty::StructMember| {
        (member.name.clone().unwrap_or_default(), member.offset.unwrap_or_default())
    };
    Block { size: fields.nbyte().unwrap_or_default(), fields: fields.members.iter().map(field).collect() }
}
