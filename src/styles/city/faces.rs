//! Tone shading (§6), with the facades and the shadows on it.

use veduta::Result;
use veduta::style::passes::Visibility;
use veduta::style::{Bind, Depth, DrawContext, Draws, Format, Frame, Image, Inputs, Load, Rect};

use super::settings::{PEN_MARKS, ROOF_TONES, TONES, VISIBILITY, WASH};

/// What the faces are drawn into.
pub struct Faces {
    pub picture: Image,
    pub depth: Image,
    /// Only for strokes that a shader hides.
    pub normals: Option<Image>,
    /// The block `city`, the parts and the shadows.
    inputs: Inputs,
    /// How the next pass loads the colours and the depth.
    loads: (Load, Load),
}

impl Faces {
    pub fn new(frame: &mut Frame, context: &DrawContext, inputs: Inputs) -> Result<Self> {
        let (depth, load) = context.depth(frame)?;
        let picture = context.image(frame, "city", Format::R8G8B8A8_SRGB)?;
        let needs_normals = context.settings.get(&VISIBILITY) == Visibility::Shader;
        let normals =
            needs_normals.then(|| context.image(frame, "normals", Format::R8G8B8A8_UNORM)).transpose()?;
        Ok(Self { picture, depth, normals, inputs, loads: (Load::Clear, load) })
    }

    pub fn draw(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        draws: &Draws,
        facades: &Inputs,
    ) -> Result<()> {
        if draws.is_empty() && self.loads.0 == Load::Keep {
            return Ok(());
        }
        let (settings, (load, depth_load)) =
            (context.settings, std::mem::replace(&mut self.loads, (Load::Keep, Load::Keep)));
        let pass = frame.raster("city/faces", &["styles/city/face.vert", "styles/city/face.frag"]);
        [&self.picture]
            .into_iter()
            .chain(&self.normals)
            .fold(pass, |pass, image| pass.color(image, load))
            .depth(&self.depth, depth_load, Depth::NEAREST)
            .inputs(&self.inputs)
            .inputs(facades)
            .define("HAS_NORMALS", self.normals.is_some())
            .constant("HAS_ROOF_TONES", settings.get(&ROOF_TONES))
            .constant("TONES", settings.get(&TONES))
            .constant("IS_HANDMADE", settings.get(&WASH) + settings.get(&PEN_MARKS) > 0.0)
            .draw(draws)
    }

    /// Where the data has no ground, draws the shadows in `area`, and the ground's `plate` if there is one.
    pub fn draw_ground(&self, frame: &mut Frame, area: Rect, plate: &Inputs) -> Result<()> {
        frame
            .fullscreen("city/ground", "styles/city/ground.frag")
            .color(&self.picture, Load::Keep)
            .depth(&self.depth, Load::Keep, Depth::VISIBLE)
            .inputs(&self.inputs)
            .inputs(plate)
            .scissor(area)
            .fill()
    }
}
