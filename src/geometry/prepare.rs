//! Builds the [`Geometry`] of a scene, one object at a time.

use glam::{DVec3, Vec3, Vec4};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::adjacency::{Adjacency, Side};
use super::edges::{self, Class, Creases, Edge, EdgeCounts, Shown};
use super::normals::corner_normals;
use super::patches::Patches;
use super::section::Section;
use super::settings::SECTION_COLOR;
use super::{Cluster, Geometry, Part, Placed, Vertex, averaged_normals, pack_normal, specks};
use crate::base::color::{Color, to_byte};
use crate::scene::Content;
use crate::scene::bounds::Bounds;
use crate::scene::material::Material;
use crate::scene::mesh::Mesh;
use crate::scene::object::Object;
use crate::{Error, Result, Settings};

/// The most triangles in a cluster.
const CLUSTER_SIZE: usize = 512;
/// Objects prepared at a time, which bounds the memory that waits to be merged.
const BATCH: usize = 4096;

impl Geometry {
    pub(crate) fn prepare(content: &Content, settings: &Settings) -> Result<Self> {
        let rescaled = super::proportions::rescale(content, settings);
        let content = rescaled.as_ref().unwrap_or(content);
        let extents: Vec<[DVec3; 2]> = content.objects.par_iter().map(extent).collect();
        let [min, max] =
            extents.iter().fold(NO_EXTENT, |[min, max], [low, high]| [min.min(*low), max.max(*high)]);
        if !(1e-9..1e12).contains(&min.distance(max)) {
            let size = min.distance(max);
            return Err(Error::Scene(format!(
                "the scene is {size:e} units across; it must be between 1e-9 and 1e12"
            )));
        }
        let origin = (min + max) / 2.0;
        let whole = Bounds { min: (min - origin).as_vec3(), max: (max - origin).as_vec3() };
        let centre = |object: usize| (extents[object][0] + extents[object][1]) / 2.0;

        let creases = Creases::new(settings);
        let mut geometry = Self {
            origin,
            bounds: Bounds::EMPTY,
            vertices: Vec::new(),
            triangles: Vec::with_capacity(content.triangle_count()),
            parts: Vec::new(),
            clusters: Vec::new(),
            edges: Vec::new(),
            edge_counts: EdgeCounts::default(),
            objects: vec![
                Placed { bounds: Bounds::EMPTY, edges: 0..0, triangles: 0..0 };
                content.objects.len()
            ],
            materials: content.materials.clone(),
            crease_cosine: creases.plain,
            is_in_metres: content.is_in_metres,
            form_lines: Default::default(),
        };
        let section = Section::new(settings, [min, max], &extents, geometry.materials.len() as u32);
        geometry.materials.push(Material::plain("section", settings.get(&SECTION_COLOR)));

        // Neighbours in space become neighbours in the buffers, so culled ranges stay long.
        let mut order: Vec<usize> = (0..content.objects.len()).collect();
        order.sort_by_cached_key(|&object| whole.morton((centre(object) - origin).as_vec3()));
        for batch in order.chunks(BATCH) {
            let prepare = |&number: &usize| {
                let object = &content.objects[number];
                let mut mesh = place(object, centre(number));
                if let Some(section) = section.as_ref().filter(|_| !object.look.is_glyph) {
                    section.cut(&mut mesh, centre(number));
                }
                Piece::new(&mesh, (centre(number) - origin).as_vec3(), object.first_material, creases)
            };
            let pieces: Vec<Piece> = batch.par_iter().map(prepare).collect();
            batch.iter().zip(pieces).for_each(|(&object, piece)| geometry.merge(object, piece));
        }
        if geometry.triangles.is_empty() {
            return Err(Error::Scene(format!(
                "section.at leaves nothing of a scene that reaches from {min} to {max}"
            )));
        }
        Ok(geometry)
    }

    fn merge(&mut self, object: usize, piece: Piece) {
        let [first_vertex, first_triangle, first_part, first_edge] =
            [self.vertices.len(), self.triangles.len(), self.parts.len(), self.edges.len()]
                .map(|count| count as u32);
        self.vertices
            .extend(piece.vertices.iter().map(|&vertex| Vertex { part: first_part + vertex.part, ..vertex }));
        self.triangles
            .extend(piece.triangles.iter().map(|triangle| triangle.map(|corner| first_vertex + corner)));
        self.parts.extend(piece.materials.iter().map(|&material| Part { object: object as u32, material }));
        self.edges.extend(
            piece.edges.iter().map(|&edge| Edge { parts: edge.parts.map(|part| first_part + part), ..edge }),
        );
        self.clusters.extend(piece.clusters.iter().map(|cluster| Cluster {
            triangles: first_triangle + cluster.triangles.start..first_triangle + cluster.triangles.end,
            part: first_part + cluster.part,
            bounds: cluster.bounds,
        }));
        self.edge_counts.add(piece.edge_counts);
        self.objects[object] = Placed {
            bounds: piece.bounds,
            edges: first_edge..self.edges.len() as u32,
            triangles: first_triangle..self.triangles.len() as u32,
        };
        self.bounds = self.bounds.union(piece.bounds);
    }
}

const NO_EXTENT: [DVec3; 2] = [DVec3::INFINITY, DVec3::NEG_INFINITY];

/// The object's lowest and highest coordinates. Vertices that nothing uses do not count.
fn extent(object: &Object) -> [DVec3; 2] {
    let mesh = &object.mesh;
    let used = mesh
        .triangles
        .iter()
        .flat_map(|triangle| triangle.corners)
        .chain(mesh.lines.iter().flatten().copied());
    used.map(|vertex| object.transform.transform_point3(mesh.positions[vertex as usize].as_dvec3()))
        .fold(NO_EXTENT, |[min, max], point| [min.min(point), max.max(point)])
}

/// The object's mesh in world space, relative to `centre`, with the scene's material numbers.
fn place(object: &Object, centre: DVec3) -> Mesh {
    let mut mesh = Mesh::clone(&object.mesh);
    let mut is_used = vec![false; mesh.positions.len()];
    let linear = object.transform.matrix3;
    for triangle in &mut mesh.triangles {
        triangle.material += object.first_material;
        triangle.corners.iter().for_each(|&corner| is_used[corner as usize] = true);
        if linear.determinant() < 0.0 {
            triangle.corners.swap(1, 2);
        }
    }
    mesh.lines.iter().flatten().for_each(|&end| is_used[end as usize] = true);
    let shift = object.transform.translation - centre;
    for (position, is_used) in mesh.positions.iter_mut().zip(is_used) {
        *position = if is_used { (linear * position.as_dvec3() + shift).as_vec3() } else { Vec3::ZERO };
    }
    let normal_matrix = linear.inverse().transpose();
    for normal in &mut mesh.normals {
        *normal = (normal_matrix * normal.as_dvec3()).normalize_or_zero().as_vec3();
    }
    mesh
}

/// One object's share of the geometry, with indices of its own.
struct Piece {
    vertices: Vec<Vertex>,
    triangles: Vec<[u32; 3]>,
    /// The material of each part.
    materials: Vec<u32>,
    clusters: Vec<Cluster>,
    edges: Vec<Edge>,
    edge_counts: EdgeCounts,
    bounds: Bounds,
}

impl Piece {
    fn new(mesh: &Mesh, shift: Vec3, first_material: u32, creases: Creases) -> Self {
        let mut materials: Vec<u32> = mesh.triangles.iter().map(|triangle| triangle.material).collect();
        materials.sort_unstable();
        materials.dedup();
        if materials.is_empty() {
            // Lines without faces still need a part to belong to.
            materials.push(first_material);
        }
        let mut piece = Self {
            vertices: Vec::new(),
            triangles: Vec::with_capacity(mesh.triangles.len()),
            materials,
            clusters: Vec::new(),
            edges: Vec::new(),
            edge_counts: EdgeCounts::default(),
            bounds: Bounds::EMPTY,
        };
        let adjacency = Adjacency::new(mesh);
        let mended = creases
            .drops_averaged_normals
            .then(|| averaged_normals::without(mesh, &adjacency, creases))
            .flatten();
        let mesh = mended.as_ref().unwrap_or(mesh);
        let mut classes: Vec<Class> =
            adjacency.edges().map(|sides| edges::classify(mesh, &adjacency, sides, creases)).collect();
        let mut patches = Patches::new(mesh, &adjacency, &classes);
        if creases.shortest > 0.0
            && specks::smooth(mesh, &adjacency, &patches, &mut classes, creases.shortest)
        {
            patches = Patches::new(mesh, &adjacency, &classes);
        }
        let normals = corner_normals(mesh, &adjacency, &classes);
        piece.add_surfaces(mesh, shift, &adjacency, &patches, &normals);
        let stray = |side| specks::normal_at_small_facet(mesh, &patches, &normals, side, creases.shortest);
        piece.add_edges(mesh, shift, &adjacency, &patches, (&classes, creases.shown), stray);
        let clusters = Bounds::around(piece.clusters.iter().map(|cluster| cluster.bounds));
        piece.bounds = clusters.union(Bounds::of(piece.edges.iter().flat_map(|edge| edge.ends)));
        piece
    }

    fn part_of(&self, material: u32) -> u32 {
        self.materials.partition_point(|&other| other < material) as u32
    }

    fn add_surfaces(
        &mut self,
        mesh: &Mesh,
        shift: Vec3,
        adjacency: &Adjacency,
        patches: &Patches,
        normals: &[Vec3],
    ) {
        let bounds = Bounds::of(mesh.positions.iter().copied());
        let mut order: Vec<(u32, u32, usize)> = (mesh.triangles.iter().enumerate())
            .map(|(number, triangle)| (triangle.material, bounds.morton(mesh.corners(triangle)[0]), number))
            .collect();
        order.sort_unstable();

        // The vertices made from one vertex of the mesh form a chain, newest first.
        let mut newest = vec![None::<u32>; mesh.positions.len()];
        let mut older = Vec::<Option<u32>>::new();
        for run in order.chunk_by_mut(|a, b| a.0 == b.0).flat_map(|part| part.chunks_mut(CLUSTER_SIZE)) {
            // Within a cluster, the file's order reuses vertices better than the curve's.
            run.sort_unstable_by_key(|&(.., number)| number);
            let part = self.part_of(run[0].0);
            let first = self.triangles.len();
            for &mut (.., number) in run {
                let order = if adjacency.faces[number].is_flipped { [0, 2, 1] } else { [0, 1, 2] };
                let triangle = order.map(|corner| {
                    let source = mesh.triangles[number].corners[corner] as usize;
                    let mut normal = pack_normal(normals[3 * number + corner]);
                    normal[3] = if patches.is_curved[number] { i16::MAX } else { 0 };
                    let mut chain =
                        std::iter::successors(newest[source], |&vertex| older[vertex as usize]).take(8);
                    let is_same = |vertex: &Vertex| vertex.normal == normal && vertex.part == part;
                    chain.find(|&vertex| is_same(&self.vertices[vertex as usize])).unwrap_or_else(|| {
                        self.vertices.push(Vertex {
                            position: mesh.positions[adjacency.welded.point_of[source] as usize] + shift,
                            normal,
                            uv: mesh.uvs.get(source).copied().unwrap_or_default(),
                            color: mesh.colors.get(source).map_or([255; 4], |&color| pack_color(color)),
                            part,
                        });
                        older.push(newest[source].replace(self.vertices.len() as u32 - 1));
                        self.vertices.len() as u32 - 1
                    })
                });
                self.triangles.push(triangle);
            }
            let corners = self.triangles[first..].iter().flatten();
            let bounds = Bounds::of(corners.map(|&corner| self.vertices[corner as usize].position));
            self.clusters.push(Cluster {
                triangles: first as u32..self.triangles.len() as u32,
                part,
                bounds,
            });
        }
    }

    fn add_edges(
        &mut self,
        mesh: &Mesh,
        shift: Vec3,
        adjacency: &Adjacency,
        patches: &Patches,
        (classes, shown): (&[Class], Shown),
        surface_normal: impl Fn(Side) -> Option<Vec3>,
    ) {
        let welded = |line: &[u32; 2]| {
            let [a, b] = line.map(|end| adjacency.welded.point_of[end as usize]);
            (a != b).then_some([a.min(b), a.max(b)])
        };
        let mut marked: FxHashSet<[u32; 2]> = mesh.lines.iter().filter_map(welded).collect();
        let add = |piece: &mut Self, points: [u32; 2], normals: [Vec3; 2], parts, class: Class, detail| {
            piece.edge_counts.count(class);
            if let Some(class) = shown.stored(class) {
                let ends = points.map(|point| mesh.positions[point as usize] + shift);
                piece.edges.push(Edge {
                    ends,
                    normals: normals.map(pack_normal),
                    parts,
                    kind: class as u32,
                    detail,
                });
            }
        };
        for (sides, &class) in adjacency.edges().zip(classes) {
            let (first, last) = (sides[0], sides[sides.len() - 1]);
            let class = if marked.remove(&first.points) && class.is_smooth() { Class::Marked } else { class };
            if class == Class::Border && mesh.hides_borders {
                continue;
            }
            let own = adjacency.faces[first.triangle as usize].normal;
            let normals =
                if sides.len() == 1 { [own; 2] } else { edges::normals_across(adjacency, first, last) };
            let parts =
                [first, last].map(|side| self.part_of(mesh.triangles[side.triangle as usize].material));
            add(self, first.points, normals, parts, class, patches.detail_at(first.triangle, last.triangle));
            let is_candidate = shown.stored(class) == Some(Class::Candidate);
            if let Some((edge, normal)) =
                self.edges.last_mut().filter(|_| is_candidate).zip(surface_normal(first))
            {
                *edge = edge.with_surface_normal(normal);
            }
        }
        for line in mesh.lines.iter().filter_map(welded).filter(|line| marked.remove(line)) {
            add(self, line, [Vec3::ZERO; 2], [0; 2], Class::Marked, f32::MAX);
        }
    }
}

fn pack_color(linear: Vec4) -> [u8; 4] {
    let Color([r, g, b]) = Color::from_linear(linear.truncate());
    [r, g, b, to_byte(linear.w)]
}
