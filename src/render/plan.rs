//! A shot with everything settled that is the same for all of its tiles.

use crate::Settings;
use crate::base::color::Color;
use crate::base::png::PngWriter;
use crate::draw::lighting::Lighting;
use crate::draw::page::{Page, Tile};
use crate::draw::settings::TRANSPARENT;
use crate::scene::camera::{Camera, Lens};

#[derive(Clone, PartialEq)]
pub struct FramePlan {
    pub settings: Settings,
    pub page: Page,
    pub camera: Camera,
    pub lighting: Lighting,
    pub background: Color,
    /// Rows of tiles, from the top.
    pub tiles: Vec<Vec<Tile>>,
    pub warnings: Vec<String>,
    /// Lets a style spread slow work over several frames; see `FrameLog::is_unfinished`.
    pub is_progressive: bool,
}

impl FramePlan {
    pub fn is_tiled(&self) -> bool {
        self.tiles.iter().flatten().count() > 1
    }

    pub fn camera_json(&self) -> serde_json::Value {
        let Camera { eye, target, up, lens } = self.camera;
        let (lens, value) = match lens {
            Lens::Perspective(fov) => ("fov", fov),
            Lens::Orthographic(height) => ("height", height),
        };
        let [eye, target, up] = [eye, target, up].map(|vector| vector.to_array());
        serde_json::json!({ "eye": eye, "target": target, "up": up, lens: value })
    }

    /// The PNG's header. `fingerprint` tells this scene from any other.
    pub fn png(&self, fingerprint: Option<u128>) -> PngWriter {
        let recipe = serde_json::json!({
            "version": env!("CARGO_PKG_VERSION"),
            "scene": fingerprint.map(|hash| format!("{hash:032x}")),
            "camera": self.camera_json(),
            "settings": self.settings.to_json(),
        });
        PngWriter {
            size: self.page.size,
            has_alpha: self.settings.get(&TRANSPARENT),
            dpi: Some(self.page.dpi),
            recipe: Some(recipe.to_string()),
        }
    }
}
