//! Level-of-detail textures for facades (Döllner and Walther, §8). A tile is one bay of one
//! storey, and each mip level draws its window more plainly: with frame and bars, as a pane, as
//! a dot, and last as a band that shows only the storey.

use glam::{UVec2, Vec2};
use veduta::style::shader_constants;
use veduta::style::texture::{MipChain, level_sizes, to_byte};

const SIDE: u32 = 128;

/// In tiles, from the bay's middle and the storey's floor.
struct Opening {
    half_width: f32,
    foot: f32,
    head: f32,
    is_arched: bool,
    /// The height of its horizontal bar.
    transom: f32,
}

shader_constants!("styles/city/facade.glsl" => DOOR: usize, TALL_WINDOW: usize, pub OPENINGS: usize);

/// The opening in a layer of the texture. A tall window is a landmark's.
fn opening(layer: usize) -> Opening {
    match layer {
        DOOR => Opening { half_width: 0.21, foot: 0.0, head: 0.76, is_arched: true, transom: 0.55 },
        TALL_WINDOW => Opening { half_width: 0.15, foot: 0.2, head: 0.88, is_arched: true, transom: 0.7 },
        _ => Opening { half_width: 0.19, foot: 0.3, head: 0.78, is_arched: false, transom: 0.62 },
    }
}

/// One layer of ink for each opening.
pub fn build() -> MipChain {
    let size = UVec2::splat(SIDE);
    MipChain::layered::<OPENINGS>(std::array::from_fn(|layer| MipChain {
        size,
        levels: level_sizes(size).map(|size| opening(layer).draw(size.x)).collect(),
    }))
}

impl Opening {
    /// Negative inside.
    fn distance(&self, place: Vec2) -> f32 {
        let spring = self.head - self.half_width;
        let above = if self.is_arched && place.y > spring {
            place.distance(Vec2::Y * spring) - self.half_width
        } else {
            place.y - self.head
        };
        above.max(place.x.abs() - self.half_width).max(self.foot - place.y)
    }

    fn draw(&self, side: u32) -> Vec<u8> {
        let texel = 1.0 / side as f32;
        // Lines are about a texel wide in every level, so they keep their width on the page.
        let line = |distance: f32| (1.15 - distance.abs() / texel).clamp(0.0, 1.0);
        let ink = |index: u32| {
            let place =
                Vec2::new((index % side) as f32 + 0.5, (index / side) as f32 + 0.5) * texel - Vec2::X / 2.0;
            let distance = self.distance(place);
            let pane = (0.5 - distance / texel).clamp(0.0, 1.0);
            let bars = line(place.x).max(line(place.y - self.transom));
            match side {
                32.. => {
                    let is_beside = place.x.abs() < self.half_width + 0.06;
                    let sill = if is_beside { line(place.y - self.foot + 0.05) } else { 0.0 };
                    let glass = 0.45 + 0.4 * (place.y - self.foot) / (self.head - self.foot);
                    (pane * glass * (1.0 - bars))
                        .max(line(distance))
                        .max(0.8 * line(distance - 0.045) * f32::from(side > 32))
                        .max(sill)
                }
                16 => pane * (0.95 - 0.6 * bars),
                8 => 0.95 * pane,
                4 => 0.8 * pane + 0.12 * f32::from((self.foot..self.head).contains(&place.y)),
                2 => 0.26 * f32::from(place.y > 0.5),
                _ => 0.08,
            }
        };
        (0..side * side).map(ink).map(to_byte).collect()
    }
}
