//! Adds up what several files hold, so that too much is refused before any of it is copied.

use crate::base::limits;
use crate::scene::Content;

#[derive(Default)]
pub struct Totals([usize; 6]);

impl Totals {
    pub fn add(&mut self, content: &Content) -> Result<(), String> {
        let others = [content.materials.len(), content.cameras.len(), content.shot.rules.len()];
        let names = content.objects.iter().map(|object| object.name.len());
        let counts = [
            ("triangles", content.triangle_count(), limits::TRIANGLES),
            ("objects", content.objects.len(), limits::OBJECTS),
            ("bytes of names", names.sum(), limits::NAME_BYTES),
            ("lights", content.lights.len(), limits::LIGHTS),
            ("uses of files", content.sources.len(), limits::FILE_USES),
            ("materials, cameras and rules", others.iter().sum(), limits::OBJECTS),
        ];
        self.0.iter_mut().zip(counts).try_for_each(|(sum, (what, count, limit))| {
            *sum += count;
            limits::check(what, *sum, limit)
        })
    }
}
