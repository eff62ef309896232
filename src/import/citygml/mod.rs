//! CityGML 1, 2 and 3. The file is streamed, and only its polygons and attributes are kept. XLinks and
//! appearances may point anywhere in it, so they are resolved once all has been read.

mod appearance;
mod features;
mod geometry;
mod links;

use std::path::Path;

use glam::DVec3;
use rayon::prelude::*;

use super::LoadOptions;
use super::city::attributes::Keys;
use super::city::levels::{self, Offer};
use super::city::omissions::Omissions;
use super::city::origin::{AxisOrder, Georeference, Placement, extent_3d, seems_degrees};
use super::city::surfaces::Whole;
use super::json::read_each;
use super::settings::LOD;
use super::xml::{Document, Element};
use crate::base::limits;
use crate::scene::mesh::Dropped;
use crate::scene::{Content, palette};
use crate::{Error, Result};
use appearance::Appearances;
use features::Family;
use links::Links;

/// The elements that only gather others, and may be as large as the file.
const CONTAINERS: [&str; 9] = [
    "CityModel",
    "FeatureCollection",
    "cityObjectMember",
    "featureMember",
    "featureMembers",
    "member",
    "appearanceMember",
    "appearance",
    "Appearance",
];
/// The objects that are read before they are converted side by side.
const BATCH: usize = 64;

/// What is kept of a file.
#[derive(Default)]
struct Parsed {
    families: Vec<Family>,
    appearances: Appearances,
    system: Option<String>,
}

pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let mut content = Content { materials: palette::materials(), ..Content::default() };
    let Parsed { families, mut appearances, system } = parse(path, options, &mut content)?;
    let mut omissions = Omissions::default();
    appearances.choose_theme(path, &options.settings, &mut omissions)?;

    let extent = extent_3d(families.iter().flat_map(|family| family.geometry.placed_points()));
    let name = system.as_deref().or(families.iter().find_map(|family| family.geometry.system.as_deref()));
    let file = Georeference {
        name,
        order: AxisOrder::Defined,
        extent: extent.map(DVec3::truncate),
        seems_degrees: seems_degrees(extent),
    };
    let links =
        Links::new(path, &families, &appearances, Placement::new(path, &file, options, &mut content)?);
    links.check_total()?;

    let numbers: Vec<usize> = (0..families.len()).collect();
    let build = |keys: &mut Keys, &number: &usize| {
        let mut omissions = Omissions::default();
        let whole = choose_surfaces(&links, &families[number], number, options, &mut omissions)?;
        if whole.surfaces.is_empty() && levels::family_of(whole.kind).is_some() {
            omissions.add("object without surfaces, left out", whole.id);
        }
        Ok((whole.into_object(keys), omissions))
    };
    let mut dropped = Dropped::default();
    for ((object, own), left_out) in read_each(&numbers, build)? {
        content.objects.push(object);
        dropped.degenerate += own.degenerate;
        dropped.non_finite += own.non_finite;
        omissions.append(left_out);
    }
    appearances.apply(path, &mut content);
    content.warn_dropped(path, dropped);
    if let Some(warning) = omissions.warning() {
        content.warn(path, warning);
    }
    Ok(content)
}

fn parse(path: &Path, options: &LoadOptions, content: &mut Content) -> Result<Parsed> {
    let mut document = Document::open(path, options)?;
    let root = document.root()?;
    if !["CityModel", "FeatureCollection"].contains(&&*root.name) {
        return Err(root.error(path, "is not CityGML, whose outermost element is <CityModel>"));
    }
    let (mut parsed, mut batch, mut theme) = (Parsed::default(), Vec::new(), String::new());
    while let Some(element) = document.next_start()? {
        if CONTAINERS.contains(&&*element.name) {
            theme.clear();
            continue;
        }
        let element = document.complete(element)?;
        match &*element.name {
            "theme" => theme = element.text.trim().into(),
            "surfaceDataMember" | "surfaceData" => parsed.appearances.read(path, &theme, &element)?,
            "boundedBy" => parsed.system = parsed.system.take().or(geometry::system_in(&element)),
            name if features::is_feature(name) => batch.push(element),
            _ => {}
        }
        if batch.len() == BATCH {
            parsed.add(path, std::mem::take(&mut batch))?;
        }
    }
    parsed.add(path, batch)?;
    content.warnings.extend(document.warning());
    Ok(parsed)
}

impl Parsed {
    fn add(&mut self, path: &Path, batch: Vec<Element>) -> Result<()> {
        let read = |keys: &mut Keys, element: Element| features::read(path, &element, keys);
        for read in batch.into_par_iter().map_init(Keys::default, read).collect::<Vec<_>>() {
            let (families, appearances) = read?;
            self.families.extend(families);
            self.appearances.append(appearances);
        }
        limits::check("objects", self.families.len(), limits::OBJECTS)
            .map_err(|cause| Error::input(path, cause))
    }
}

/// The family with this number, with each member at its chosen level of detail.
fn choose_surfaces<'a>(
    links: &Links,
    family: &'a Family,
    number: usize,
    options: &LoadOptions,
    omissions: &mut Omissions,
) -> Result<Whole<'a>> {
    let offers = family.members.iter().enumerate().flat_map(|(member, own)| {
        own.shapes.iter().map(move |shape| Offer {
            member,
            kind: &own.kind,
            level: shape.level.into(),
            geometry: shape,
        })
    });
    let bounds = |offer: &Offer<&features::Shape>| {
        let surfaces = links.surfaces(number, [offer.geometry], &mut Omissions::default())?;
        Ok::<_, Error>(extent_3d(surfaces.into_iter().flat_map(|surface| surface.points)))
    };
    let mut chosen = levels::choose(offers.collect(), options.settings.get(&LOD), bounds)?;
    // A solid repeats the polygons of the walls and roofs, which have to come first to keep their roles.
    chosen.sort_by_key(|offer| offer.geometry.role.is_none());
    let head = &family.members[0];
    Ok(Whole {
        id: &head.id,
        kind: &head.kind,
        attributes: family.members.iter().map(|member| &member.attributes).collect(),
        surfaces: links.surfaces(number, chosen.into_iter().map(|offer| offer.geometry), omissions)?,
    })
}
