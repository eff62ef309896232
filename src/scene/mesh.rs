//! Triangle meshes, as the files hold them.

use glam::{Vec2, Vec3, Vec4};

/// Each of `normals`, `uvs` and `colors` is empty, or as long as `positions`.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub positions: Vec<Vec3>,
    /// A zero normal is a missing one.
    pub normals: Vec<Vec3>,
    /// The origin is the image's top left.
    pub uvs: Vec<Vec2>,
    /// Linear.
    pub colors: Vec<Vec4>,
    pub triangles: Vec<Triangle>,
    /// Edges that the author marked to be drawn.
    pub lines: Vec<[u32; 2]>,
    /// Whether its borders are left undrawn, as a street's are where others join it.
    pub hides_borders: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    pub corners: [u32; 3],
    pub material: u32,
    pub smoothing: Smoothing,
}

/// What the author says about the edges of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Smoothing {
    /// Nothing: normals or the crease angle decide.
    Unsaid,
    /// Shade it flat. Exporters say this of every face of a faceted cylinder, so the crease
    /// angle still decides which edges are drawn.
    Flat,
    /// Smooth towards faces of the same group, and sharp towards other groups.
    Group(u32),
}

impl Mesh {
    pub fn add_vertex(&mut self, position: Vec3) -> u32 {
        self.positions.push(position);
        self.positions.len() as u32 - 1
    }

    pub fn corners(&self, triangle: &Triangle) -> [Vec3; 3] {
        triangle.corners.map(|corner| self.positions[corner as usize])
    }

    /// Adds `other`, filling in the attributes that only one of the two has.
    pub fn append(&mut self, other: Self) {
        fn join<T: Copy>(ours: &mut Vec<T>, theirs: Vec<T>, first: usize, total: usize, absent: T) {
            if !ours.is_empty() || !theirs.is_empty() {
                ours.resize(first, absent);
                ours.extend(theirs);
                ours.resize(total, absent);
            }
        }
        let first = self.positions.len();
        let total = first + other.positions.len();
        self.positions.extend(other.positions);
        join(&mut self.normals, other.normals, first, total, Vec3::ZERO);
        join(&mut self.uvs, other.uvs, first, total, Vec2::ZERO);
        join(&mut self.colors, other.colors, first, total, Vec4::ONE);
        let shift = |index| index + first as u32;
        self.triangles
            .extend(other.triangles.into_iter().map(|t| Triangle { corners: t.corners.map(shift), ..t }));
        self.lines.extend(other.lines.into_iter().map(|line| line.map(shift)));
    }

    /// Drops what cannot be drawn, and counts it in `dropped`.
    pub fn drop_faulty(&mut self, dropped: &mut Dropped) {
        let positions = &self.positions;
        let is_finite = |indices: &[u32]| indices.iter().all(|&index| positions[index as usize].is_finite());
        self.lines.retain(|line| is_finite(line));
        self.triangles.retain(|triangle| {
            let [a, b, c] = triangle.corners.map(|corner| positions[corner as usize].as_dvec3());
            if !is_finite(&triangle.corners) {
                dropped.non_finite += 1;
                false
            } else if (b - a).cross(c - a) == glam::DVec3::ZERO {
                dropped.degenerate += 1;
                false
            } else {
                true
            }
        });
        for position in self.positions.iter_mut().filter(|position| !position.is_finite()) {
            *position = Vec3::ZERO;
        }
        for normal in &mut self.normals {
            *normal = normal.normalize_or_zero();
        }
        for uv in self.uvs.iter_mut().filter(|uv| !uv.is_finite()) {
            *uv = Vec2::ZERO;
        }
    }
}

/// The triangles of a strip, all turning as its first does.
pub fn strip(indices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let windows = indices.array_windows().enumerate();
    let turned = windows.map(|(i, &[a, b, c])| if i % 2 == 0 { [a, b, c] } else { [a, c, b] });
    // Repeated indices are how strips are joined, and no fault.
    turned.filter(|[a, b, c]| a != b && b != c && a != c)
}

/// Triangles that a file holds but that cannot be drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Dropped {
    pub degenerate: usize,
    pub non_finite: usize,
}

impl Dropped {
    pub fn warning(self) -> Option<String> {
        let causes = [(self.degenerate, "without area"), (self.non_finite, "with a non-finite vertex")];
        let counted: Vec<_> = causes
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|&(count, cause)| format!("{count} triangle{} {cause}", if count == 1 { "" } else { "s" }))
            .collect();
        (!counted.is_empty()).then(|| format!("dropped {}", counted.join(" and ")))
    }
}
