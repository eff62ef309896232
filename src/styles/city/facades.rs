//! Procedural facades (§8). Each wall gets a whole number of bays, and rows that are the
//! building's storeys, so that heights can be read from the windows.

use glam::{UVec2, Vec3};
use half::f16;
use rayon::prelude::*;
use veduta::Result;
use veduta::style::geometry::{Geometry, Object, Partition, Role};
use veduta::style::texture::{MipPreview, PreviewCell};
use veduta::style::{Bind, Buffer, Cache, DrawContext, Format, Frame, FrameLog, Image, Inputs, Sampler};

use super::settings::{FACADES, STOREY_HEIGHT, WHOLE_WALLS};
use super::{whole_walls, windows};

/// A bay's width, as a share of the storey's height.
const BAY: f32 = 0.8;
/// A landmark's storey without a count is this many ordinary ones high.
const HALL: f32 = 2.2;

/// For each vertex: its place in bays and storeys, and its wall's bays and rows. The bays are
/// negative on a wall that does not reach the ground, and 0 where there is no facade.
type Place = [f32; 4];

#[derive(Default)]
pub struct Facades {
    /// By the storey height that they were laid out for, and whether on whole walls.
    places: Cache<(f32, bool), Buffer>,
    windows: Cache<(), Image>,
}

impl Facades {
    /// What `facade.glsl` reads; nothing if there are no facades.
    pub fn inputs(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Inputs> {
        log.dump_texture("windows", || {
            let cell = |level: usize| PreviewCell {
                level,
                is_upside_down: true,
                ..PreviewCell::at((1 << level) as f32)
            };
            Ok(MipPreview::of(&windows::build(), UVec2::splat(128), (1..7).map(cell)))
        })?;
        let has_buildings =
            context.geometry.materials.iter().any(|material| material.role == Some(Role::Wall));
        if !has_buildings || !context.settings.get(&FACADES) {
            return Ok(Inputs::default());
        }
        if 8 * context.geometry.vertices.len() > frame.limits().max_storage_buffer_range as usize {
            log.warn("the city has too many vertices for facades on this device".into());
            return Ok(Inputs::default());
        }
        let storey = context.settings.get(&STOREY_HEIGHT) * context.metre();
        let places = self.places.get((storey, context.settings.get(&WHOLE_WALLS)), || {
            frame.upload("facades", &lay_out(context, storey))
        })?;
        let windows = self.windows.get((), || {
            let chain = windows::build();
            frame.upload_texture(
                "windows",
                Format::R8_UNORM,
                chain.size,
                Some(windows::OPENINGS as u32),
                &chain.levels,
            )
        })?;
        Ok(Inputs::default().define("HAS_FACADES", true).storage("facades", places).sample_with(
            "windows",
            windows,
            Sampler::TRILINEAR,
        ))
    }
}

fn lay_out(context: &DrawContext, storey: f32) -> Vec<[u16; 4]> {
    let (geometry, objects) = (context.geometry, &context.objects);
    let joins_triangles = context.settings.get(&WHOLE_WALLS);
    let building = |(number, object): (usize, &Object)| {
        let height = if object.look.landmark == Some(true) { HALL * storey } else { storey };
        let places =
            object.building.filter(|building| !building.has_openings).map_or(Vec::new(), |building| {
                walls_of(geometry, number, building.storeys, height, joins_triangles)
            });
        places
            .into_iter()
            .map(|(vertex, place)| (vertex, place.map(|value| f16::from_f32(value).to_bits())))
            .collect::<Vec<_>>()
    };
    let mut places = vec![[0; 4]; geometry.vertices.len()];
    let laid_out: Vec<_> = objects.par_iter().enumerate().map(building).collect();
    laid_out.into_iter().flatten().for_each(|(vertex, place)| places[vertex as usize] = place);
    places
}

struct Wall {
    /// Each with its distance along the wall, and its height.
    vertices: Vec<(u32, f32, f32)>,
    width: f32,
    foot: f32,
    /// The lower of its two upper corners; a gable rises above that.
    eaves: f32,
    top: f32,
}

fn walls_of(
    geometry: &Geometry,
    object: usize,
    storeys: Option<f32>,
    usual_storey: f32,
    joins_triangles: bool,
) -> Vec<(u32, Place)> {
    let placed = &geometry.objects[object];
    let is_wall = |triangle: &&[u32; 3]| {
        let part = geometry.parts[geometry.vertices[triangle[0] as usize].part as usize];
        geometry.materials[part.material as usize].role == Some(Role::Wall)
    };
    let triangles = geometry.triangles[placed.triangles.start as usize..placed.triangles.end as usize]
        .iter()
        .filter(is_wall);
    let mut vertices: Vec<u32> = triangles.clone().flatten().copied().collect();
    vertices.sort_unstable();
    vertices.dedup();

    // Sharp edges split vertices, so the triangles that share some are one wall.
    let local = |vertex: u32| vertices.partition_point(|&other| other < vertex) as u32;
    let mut groups = Partition::new(vertices.len());
    if joins_triangles {
        let links = whole_walls::links(geometry, &triangles.clone().copied().collect::<Vec<_>>());
        links.into_iter().for_each(|[a, b]| _ = groups.join(local(a), local(b), false));
    }
    triangles.for_each(|&[a, b, c]| _ = [b, c].map(|other| groups.join(local(a), local(other), false)));
    let mut grouped: Vec<(u32, u32)> =
        (0..).zip(&vertices).map(|(number, &vertex)| (groups.find(number).0, vertex)).collect();
    grouped.sort_unstable();
    let walls: Vec<Wall> =
        grouped.chunk_by(|a, b| a.0 == b.0).filter_map(|group| Wall::measure(geometry, group)).collect();

    // The storeys fill the height up to the eaves of the largest wall.
    let ground = placed.bounds.min.y;
    let area = |wall: &Wall| wall.width * (wall.eaves - wall.foot);
    let Some(main) = walls.iter().max_by(|a, b| area(a).total_cmp(&area(b))) else { return Vec::new() };
    let height = main.eaves - ground;
    let counted =
        storeys.map(|count| height / count).filter(|storey| (0.4..4.0).contains(&(storey / usual_storey)));
    let storey =
        counted.unwrap_or((height / (height / usual_storey).round().max(1.0)).max(0.7 * usual_storey));
    walls.iter().flat_map(|wall| wall.places(ground, storey)).collect()
}

impl Wall {
    /// `None` unless the vertices lie in one upright plane.
    fn measure(geometry: &Geometry, group: &[(u32, u32)]) -> Option<Self> {
        let normal = |vertex: u32| {
            Vec3::from_slice(&geometry.vertices[vertex as usize].normal.map(f32::from)).normalize_or_zero()
        };
        let facing = normal(group[0].1);
        if facing.y.abs() > 0.3 || group.iter().any(|&(_, vertex)| normal(vertex).dot(facing) < 0.97) {
            return None;
        }
        let (along, start) =
            (Vec3::Y.cross(facing).normalize(), geometry.vertices[group[0].1 as usize].position);
        let place = |&(_, vertex): &(u32, u32)| {
            let position = geometry.vertices[vertex as usize].position;
            (vertex, (position - start).dot(along), position.y)
        };
        let mut vertices: Vec<_> = group.iter().map(place).collect();
        let left = vertices.iter().map(|vertex| vertex.1).fold(0.0, f32::min);
        vertices.iter_mut().for_each(|vertex| vertex.1 -= left);
        let width = vertices.iter().map(|vertex| vertex.1).fold(0.0, f32::max);
        let highest = |is_in: &dyn Fn(f32) -> bool| {
            vertices.iter().filter(|vertex| is_in(vertex.1)).map(|vertex| vertex.2).fold(f32::MIN, f32::max)
        };
        let eaves = highest(&|u| u <= 0.05 * width).min(highest(&|u| u >= 0.95 * width));
        let (foot, top) = (
            vertices.iter().map(|vertex| vertex.2).fold(f32::MAX, f32::min),
            highest(&|u| (u - width / 2.0).abs() < 0.15 * width),
        );
        Some(Self { vertices, width, foot, eaves, top })
    }

    fn places(&self, ground: f32, storey: f32) -> impl Iterator<Item = (u32, Place)> {
        let bays = (self.width / (BAY * storey) + 0.25).floor();
        let first = ((self.foot - ground) / storey - 0.3).ceil().max(0.0);
        let rows = ((self.eaves - ground) / storey + 0.15).floor() - first;
        // Half a row more stands for one window in the gable.
        let has_attic = rows >= 0.0
            && self.top - ground > (first + rows + 1.15) * storey
            && self.top > self.eaves + 0.5 * storey;
        let rows = rows + if has_attic { 0.5 } else { 0.0 };
        let signed = if first > 0.0 { -bays } else { bays };
        self.vertices.iter().map(move |&(vertex, u, y)| {
            (vertex, [u / self.width.max(1e-30) * bays, (y - ground) / storey - first, signed, rows])
        })
    }
}
