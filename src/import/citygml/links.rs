//! Follows XLinks and places templates, to find all the polygons of a shape.

use std::ops::Range;
use std::path::Path;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::appearance::Appearances;
use super::features::{Family, Shape};
use super::geometry::{Id, Item};
use crate::base::limits;
use crate::import::city::omissions::Omissions;
use crate::import::city::origin::Placement;
use crate::import::city::surfaces::Surface;
use crate::{Error, Result};

/// Some items of the family with this number.
type Items = (usize, Range<usize>);

pub struct Links<'a> {
    path: &'a Path,
    families: &'a [Family],
    appearances: &'a Appearances,
    placement: Placement,
    /// Only the geometries that some link points to.
    targets: FxHashMap<Id, Items>,
    /// The appearance of each polygon that has one, by its family and its item.
    painted: FxHashMap<(usize, usize), u32>,
}

/// The surfaces of one object so far.
struct Gathered<'a> {
    surfaces: Vec<Surface>,
    /// The polygons among them that belong to no template.
    seen: FxHashSet<(usize, usize)>,
    omissions: &'a mut Omissions,
}

impl<'a> Links<'a> {
    pub fn new(
        path: &'a Path,
        families: &'a [Family],
        appearances: &'a Appearances,
        placement: Placement,
    ) -> Self {
        let link = |item: &Item| if let Item::Link { to, .. } = item { Some(*to) } else { None };
        let wanted: FxHashSet<Id> =
            families.iter().flat_map(|family| &family.geometry.items).filter_map(link).collect();
        let (mut targets, mut painted) = (FxHashMap::default(), FxHashMap::default());
        for (number, family) in families.iter().enumerate() {
            for (id, items) in &family.geometry.named {
                if wanted.contains(id) {
                    targets.entry(*id).or_insert((number, items.clone()));
                }
                if let Some(appearance) = appearances.of(*id) {
                    items.clone().for_each(|item| _ = painted.entry((number, item)).or_insert(appearance));
                }
            }
        }
        Self { path, families, appearances, placement, targets, painted }
    }

    /// Refuses links that form a cycle or multiply the file past the limit, before anything is copied.
    pub fn check_total(&self) -> Result<()> {
        let (mut sizes, mut total) = (FxHashMap::default(), 0usize);
        for (number, family) in self.families.iter().enumerate() {
            total =
                total.saturating_add(self.size((number, 0..family.geometry.items.len()), 0, &mut sizes)?.0);
        }
        let written: usize = self.families.iter().map(|family| family.geometry.points.len()).sum();
        // A solid links to the polygons of its surfaces, which counts each twice.
        let added = total.saturating_sub(2 * written);
        limits::check("corners of linked geometry", added, limits::LINKED_CORNERS)
            .map_err(|cause| Error::input(self.path, cause))
    }

    /// The corners of some items with every link followed, and their longest chain of links.
    fn size(
        &self,
        (family, items): Items,
        depth: usize,
        sizes: &mut FxHashMap<Id, (usize, usize)>,
    ) -> Result<(usize, usize)> {
        let (geometry, mut corners, mut longest) = (&self.families[family].geometry, 0usize, 0);
        for item in &geometry.items[items] {
            let own = match item {
                Item::Polygon(rings) => geometry.points_of(rings).len(),
                Item::Instance { .. } => 0,
                Item::Link { to, line } => {
                    let (size, chain) = match (sizes.get(to), self.targets.get(to)) {
                        (Some(&known), _) => known,
                        (None, Some(target)) if depth < limits::LINK_DEPTH => {
                            self.size(target.clone(), depth + 1, sizes)?
                        }
                        _ => (0, 0),
                    };
                    if depth + chain >= limits::LINK_DEPTH {
                        let cause = format!(
                            "XLinks form a cycle, or a chain past the limit of {}",
                            limits::LINK_DEPTH
                        );
                        return Err(Error::at_line(self.path, *line, cause));
                    }
                    sizes.insert(*to, (size, chain));
                    longest = longest.max(chain + 1);
                    size.max(1)
                }
            };
            corners = corners.saturating_add(own);
        }
        Ok((corners, longest))
    }

    /// The surfaces of some shapes of one family, in the scene's coordinates. None comes twice.
    pub fn surfaces<'b>(
        &self,
        family: usize,
        shapes: impl IntoIterator<Item = &'b Shape>,
        omissions: &mut Omissions,
    ) -> Result<Vec<Surface>> {
        let mut gathered = Gathered { surfaces: Vec::new(), seen: FxHashSet::default(), omissions };
        for shape in shapes {
            let first = gathered.surfaces.len();
            self.gather((family, shape.items.clone()), false, &mut gathered);
            gathered.surfaces[first..].iter_mut().for_each(|surface| surface.role = shape.role);
        }
        Ok(gathered.surfaces)
    }

    fn gather(&self, (family, mut items): Items, is_template: bool, gathered: &mut Gathered) {
        let geometry = &self.families[family].geometry;
        while let Some(number) = items.next() {
            match &geometry.items[number] {
                Item::Polygon(rings) if is_template || gathered.seen.insert((family, number)) => {
                    let mut points = geometry.points[geometry.points_of(rings)].to_vec();
                    if !is_template {
                        points.iter_mut().for_each(|point| *point = self.placement.point_to_local(*point));
                    }
                    let rings = &geometry.rings[rings.clone()];
                    let holes = rings[1..]
                        .iter()
                        .map(|ring| (ring.points.start - rings[0].points.start) as u32)
                        .collect();
                    let appearance = self.painted.get(&(family, number)).copied().unwrap_or(0);
                    let (appearance, uvs) = self.appearances.on(appearance, rings, gathered.omissions);
                    gathered.surfaces.push(Surface { points, holes, role: None, appearance, uvs });
                }
                Item::Polygon(_) => {}
                Item::Link { to, line } => match self.targets.get(to) {
                    Some(target) => self.gather(target.clone(), is_template, gathered),
                    None => gathered
                        .omissions
                        .add("XLink to nothing in this file, left out", &format!("at line {line}")),
                },
                Item::Instance { end, matrix, anchor } => {
                    let first = gathered.surfaces.len();
                    if number + 1 == *end {
                        gathered.omissions.add(
                            "template that is not in this file, left out",
                            &self.families[family].members[0].id,
                        );
                    }
                    self.gather((family, number + 1..*end), true, gathered);
                    let scale = DAffine3::from_scale(glam::DVec3::splat(self.placement.unit()));
                    let transform =
                        DAffine3::from_translation(self.placement.point_to_local(*anchor)) * scale * **matrix;
                    gathered.surfaces[first..].iter_mut().for_each(|surface| surface.transform(transform));
                    items.start = *end;
                }
            }
        }
    }
}
