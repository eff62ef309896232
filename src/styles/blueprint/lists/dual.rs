//! `dual`: after Bavoil and Myers, "Order Independent Transparency with Dual Depth Peeling".
//!
//! Each geometry pass peels the nearest and the farthest layer that is left, so n layers take n / 2 + 1
//! passes. Their method blends each layer away at once. An edge map needs a layer's number from the front,
//! which is unknown while peeling from the back, so here the layers are stored in the samples' lists.

use glam::Vec4;
use veduta::Result;
use veduta::style::passes::Cull;
use veduta::style::{Bind, Blend, Depth, Format, Frame, Image, Inputs, Load, Rect, vk};

use super::super::layer::Peeler;
use super::super::region::Region;
use super::super::settings::{FOCUS, LAYERS, SKIP};

/// The depth that fails every fragment, where a sample has no layer left.
const FINISHED: f32 = 1.0;
const ALWAYS: Depth = Depth { compare: vk::CompareOp::ALWAYS, write: true };

pub fn peel(frame: &mut Frame, peeler: &Peeler, lists: &Inputs, rect: Rect) -> Result<()> {
    let context = peeler.context;
    let surfaces = context.image(frame, "two surfaces", Format::R32G32B32A32_SFLOAT)?;
    let farthest = context.image(frame, "farthest layer", Format::D32_SFLOAT)?;
    let (mut region, mut draws) = (Region::whole(rect), peeler.draws.clone().in_buffer_order());
    let mut previous = None::<Image>;
    // Depth masking counts layers from the front, so there the back ones do not count towards the limit.
    let (layers, has_focus) = (context.settings.get(&LAYERS), !context.settings.get(&FOCUS).is_empty());
    for _ in 0..=if has_focus { layers } else { layers.div_ceil(2) } {
        // Their min-max depth buffer. The first pass only fills it.
        let depths = context.image(frame, "two depths", Format::R32G32_SFLOAT)?;
        let earlier = previous.iter().fold(Inputs::default(), |inputs, previous| {
            inputs.define("HAS_PREVIOUS", true).sample("previous_depths", previous)
        });
        let mut pass = frame
            .raster("blueprint/dual-peel", &["styles/blueprint/peel.vert", "styles/blueprint/dual/peel.frag"])
            .blend(&depths, Load::ClearTo(Vec4::new(0.0, -FINISHED, 0.0, 0.0)), Blend::MAX);
        if previous.is_some() {
            // The depth test rejects what has been peeled from the back, before it is shaded.
            pass =
                pass.blend(&surfaces, Load::Clear, Blend::MAX).depth(&farthest, Load::Keep, Depth::VISIBLE);
        }
        pass.inputs(&earlier)
            .viewport(context.projection.data.guard_band)
            .parameters(&peeler.tolerance)
            .scissor(rect)
            .draw(&draws)?;

        region
            .pass(frame, "blueprint/store", Some("styles/blueprint/dual/store.frag"))
            .depth(&farthest, Load::ClearTo(Vec4::splat(FINISHED)), ALWAYS)
            .inputs(lists)
            .inputs(&earlier)
            .sample("depths", &depths)
            .sample("surfaces", &surfaces)
            .parameters(&peeler.tolerance)
            .draw(&region.draws())?;

        // In place of their occlusion query, which the host would have to wait for.
        if context.settings.get(&SKIP) {
            let remaining = region.shrink(frame, &farthest, FINISHED)?;
            draws = peeler.culled(frame, remaining, Cull::Behind)?;
        }
        previous = Some(depths);
    }
    Ok(())
}
