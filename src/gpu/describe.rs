//! Vulkan's state in words, for a capture.

use ash::vk;

use super::barrier::Access;
use super::bindings::Resource;
use super::pipeline::Key;
use super::reflect::Slot;
use super::{Blend, Buffer, Depth, Image, Load};

pub fn image(image: &Image) -> String {
    let (size, layers) = (image.size(), image.inner.range.layer_count);
    let several =
        |count: u32, what: &str| if count > 1 { format!(", {count} {what}") } else { String::new() };
    let (levels, layers) = (several(image.levels(), "mip levels"), several(layers, "layers"));
    format!("{:?}, {}×{}{levels}{layers}", image.format(), size.x, size.y)
}

pub fn buffer(buffer: &Buffer) -> String {
    format!("buffer of {} bytes", buffer.inner.size)
}

pub fn binding(slot: &Slot, resource: &Resource) -> (u32, [String; 2]) {
    let bound = match resource {
        Resource::Sampled(image, sampler) => format!("“{}”. Sampler: {sampler}", image.name()),
        Resource::StorageImage(image) => format!("“{}”, as a storage image", image.name()),
        Resource::Storage(storage) => format!("“{}”, a storage {}", storage.inner.name, buffer(storage)),
        Resource::Traced(_) => "an acceleration structure".into(),
        Resource::Inline(bytes, _) => format!("{} bytes from the host", bytes.len()),
    };
    (slot.binding, [slot.name.clone(), bound])
}

pub fn attachment(target: &Image, load: Load) -> String {
    let load = match load {
        Load::Clear => "CLEAR to 0".into(),
        Load::ClearTo(value) => format!("CLEAR to {value:.3}"),
        Load::Keep => "LOAD".into(),
        Load::DontCare => "DONT_CARE".to_owned(),
    };
    format!("“{}”: {}. Load: {load}", target.name(), image(target))
}

/// What a pipeline has built in, each as a heading and its value.
pub fn pipeline(key: &Key) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    if let Some(state) = &key.raster {
        rows.push(["Depth test".into(), state.depth.map_or("off".into(), |(_, test)| depth(test))]);
        let blends = state.colors.iter().enumerate();
        rows.extend(blends.map(|(place, &(_, state))| [format!("Blending {place}"), blend(state)]));
        let bias = if state.has_depth_bias { ", with a depth bias" } else { "" };
        rows.push(["Primitives".into(), format!("{:?}{bias}", state.topology)]);
    }
    let constants: Vec<_> = key.constants.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    rows.push(["Specialization constants".into(), constants.join(", ")]);
    rows.push(["Macros".into(), key.defines.join(", ")]);
    rows.retain(|[_, value]| !value.is_empty());
    rows
}

fn depth(test: Depth) -> String {
    format!("{:?}, and {} depth", test.compare, if test.write { "writes" } else { "does not write" })
}

fn blend(blend: Blend) -> String {
    let equation = |(source, operation, destination)| match operation {
        vk::BlendOp::MIN | vk::BlendOp::MAX => format!("{operation:?}(source, destination)"),
        _ => format!("{operation:?}(source × {source:?}, destination × {destination:?})"),
    };
    match blend {
        Blend::REPLACE => "off".into(),
        Blend { color, alpha } if color == alpha => equation(color),
        Blend { color, alpha } => format!("colour: {}; alpha: {}", equation(color), equation(alpha)),
    }
}

/// One side of a barrier.
pub fn scope(access: Access, is_image: bool) -> String {
    let or_none = |flags: String| if flags.is_empty() { "NONE".into() } else { flags };
    let layout = if is_image { format!("; layout {:?}", access.layout) } else { String::new() };
    let (stages, flags) = (or_none(format!("{:?}", access.stages)), or_none(format!("{:?}", access.flags)));
    format!("stages {stages}; access {flags}{layout}")
}

/// What a barrier prevents. `writer` is the frame's last pass that wrote the resource, and `reader`
/// the last that has read it since.
pub fn hazard(before: Access, after: Access, writer: Option<&str>, reader: Option<&str>) -> String {
    let (writes, changes_layout) = (!after.writes().is_empty(), before.layout != after.layout);
    let earlier = writer.unwrap_or("earlier work");
    let hazard = match reader {
        _ if before.stages.is_empty() => "None: this is its first use.".into(),
        Some(reader) if writes => format!("Write after read: {reader} may still be reading what is overwritten here."),
        None if writes && before.flags.is_empty() => "Write after read: an earlier frame may still be reading it.".into(),
        None if writes => format!("Write after write: what {earlier} wrote could land after what is written here."),
        _ if before.flags.is_empty() && !changes_layout => {
            "Read after write: the change of layout at its first reading must end before this stage reads too.".into()
        }
        _ => format!("Read after write: what {earlier} wrote may not be finished, or not yet visible here."),
    };
    if changes_layout { hazard + " The image also changes its layout." } else { hazard }
}
