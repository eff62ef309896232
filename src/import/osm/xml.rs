//! OpenStreetMap's XML, as the editors, the API and Overpass write it.

use std::path::Path;

use glam::{DVec2, IVec2};

use super::{Elements, Way, place_of};
use crate::Result;
use crate::import::LoadOptions;
use crate::import::city::attributes::Attributes;
use crate::import::xml::{Document, Element};
use crate::scene::Content;
use crate::settings::parse_number;

pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let mut document = Document::open(path, options)?;
    let root = document.root()?;
    if root.name != "osm" {
        return Err(root.error(path, "is not an OpenStreetMap extract, whose outermost element is <osm>"));
    }
    let (mut elements, mut remarks) = (Elements::default(), Vec::new());
    while let Some(element) = document.next_start()? {
        let element = document.complete(element)?;
        // An editor keeps what its user has deleted.
        if element.attribute("action") == Some("delete") || element.attribute("visible") == Some("false") {
            continue;
        }
        match &*element.name {
            "remark" => remarks.push(format!("the server remarks: {}", element.text.trim())),
            _ => add(&mut elements, &element).map_err(|cause| element.error(path, cause))?,
        }
    }
    let mut content = elements.into_content(path, options)?;
    remarks.into_iter().for_each(|remark| content.warn(path, remark));
    content.warnings.extend(document.warning());
    Ok(content)
}

fn add(elements: &mut Elements, element: &Element) -> Result<(), String> {
    let pairs = element
        .children
        .iter()
        .filter(|child| child.name == "tag")
        .filter_map(|tag| tag.attribute("k").zip(tag.attribute("v")));
    match &*element.name {
        "bounds" => {
            let [west, south, east, north] =
                ["minlon", "minlat", "maxlon", "maxlat"].map(|key| number(element, key));
            let [low, high] = [DVec2::new(west?, south?), DVec2::new(east?, north?)];
            // An editor lists one for each download.
            elements.bounds =
                Some(elements.bounds.map_or([low, high], |[min, max]| [min.min(low), max.max(high)]));
        }
        "node" => {
            if let Some(place) = place(element)? {
                elements.add_node(id(element, "id")?, place, pairs);
            }
        }
        "way" => {
            let tags = elements.tags(pairs);
            elements.ways.push(way(element, id(element, "id")?, tags)?);
        }
        "relation" => {
            let mut ways = Vec::new();
            for member in
                element.children_named("member").filter(|member| member.attribute("type") == Some("way"))
            {
                ways.push(id(member, "ref")?);
                // Overpass can write the members' places into the relation.
                if member.child("nd").is_some() {
                    elements.ways.push(way(member, id(member, "ref")?, Attributes::default())?);
                }
            }
            elements.add_relation(id(element, "id")?, ways, pairs);
        }
        _ => {}
    }
    Ok(())
}

fn way(element: &Element, number: i64, tags: Attributes) -> Result<Way, String> {
    let corners = || element.children_named("nd");
    let nodes = corners()
        .filter(|corner| corner.attribute("ref").is_some())
        .map(|corner| id(corner, "ref"))
        .collect::<Result<_, _>>()?;
    let has_places = corners().any(|corner| corner.attribute("lat").is_some());
    let places = corners().filter(|_| has_places).map(place).collect::<Result<_, _>>()?;
    Ok(Way { id: number, tags, nodes, places })
}

fn text<'a>(element: &'a Element, key: &str) -> Result<&'a str, String> {
    element.attribute(key).map(str::trim).ok_or_else(|| format!("`{key}` is missing"))
}

fn id(element: &Element, key: &str) -> Result<i64, String> {
    text(element, key)
        .and_then(|text| text.parse().map_err(|_| format!("`{key}` is `{text}`, and not a whole number")))
}

fn number(element: &Element, key: &str) -> Result<f64, String> {
    parse_number(text(element, key)?).map_err(|cause| format!("`{key}`: {cause}"))
}

fn place(element: &Element) -> Result<Option<IVec2>, String> {
    if element.attribute("lat").or(element.attribute("lon")).is_none() {
        return Ok(None);
    }
    let (longitude, latitude) = (number(element, "lon")?, number(element, "lat")?);
    place_of(longitude, latitude)
        .map(Some)
        .ok_or_else(|| format!("longitude {longitude} and latitude {latitude} are not on Earth"))
}
