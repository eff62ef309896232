//! Checks every record of an IFC file, and gathers what its products are: their classes, names, storeys and
//! materials. Attributes are taken by their place, which is the same in all versions.

use std::ops::Range;
use std::path::Path;

use ifc_lite_core::{AttributeValue, DecodedEntity, EntityDecoder, EntityScanner, IfcType};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::limits;
use crate::import::city::omissions::Omissions;
use crate::{Error, Result};

/// The representations that show how an element looks.
const BODIES: [&str; 4] = ["body", "facetation", "body-fallback", "surface"];
/// Those that the mesher would draw too, although they are only room that is kept free, or a symbol.
const NOT_DRAWN: [&str; 5] = ["clearance", "lighting", "box", "reference", "cog"];

pub struct Product {
    pub class: String,
    pub name: String,
    pub global_id: String,
    /// Such as FLOOR for a slab.
    predefined_type: String,
    /// Whether it is a part of the building, and not a space, an opening or a member for analysis.
    pub is_element: bool,
    placement: Option<u32>,
    representation: Option<u32>,
}

impl Product {
    pub fn name_or(&self, number: u32) -> String {
        if self.name.is_empty() { format!("{} #{number}", self.class) } else { self.name.clone() }
    }

    /// Its class and its type, in words that ink maps are chosen by.
    pub fn kind(&self) -> String {
        let is_floor = self.class.starts_with("IfcSlab") && self.predefined_type.is_empty();
        format!("{} {}", self.class, if is_floor { "FLOOR" } else { &self.predefined_type }).trim_end().into()
    }
}

#[derive(Default)]
pub struct Records {
    pub products: FxHashMap<u32, Product>,
    /// The whole or the storey that each product belongs to.
    parents: FxHashMap<u32, u32>,
    /// The type of each product that has one, and the material of each product or type.
    types: FxHashMap<u32, u32>,
    materials: FxHashMap<u32, u32>,
    /// The other records that are looked up later.
    others: FxHashMap<u32, DecodedEntity>,
}

/// A record's number, its keyword, and where it stands.
type Span<'a> = (u32, &'a str, Range<usize>);

/// The first record that has an earlier one's number, and is not just a copy of it.
fn redefined<'a>(text: &[u8], spans: &'a [Span<'a>]) -> Option<&'a Span<'a>> {
    let mut first = FxHashMap::default();
    spans.iter().find(|(number, _, place)| {
        let record = &text[place.clone()];
        *first.entry(*number).or_insert(record) != record
    })
}

impl Records {
    /// Also empties the representations in `text` that are not to be drawn.
    pub fn read(path: &Path, text: &mut [u8], omissions: &mut Omissions) -> Result<Self> {
        let line_at = |offset: usize| text[..offset].iter().filter(|&&byte| byte == b'\n').count() + 1;
        let spans = scan(text).map_err(|(offset, cause)| Error::at_line(path, line_at(offset), cause))?;
        let numbers: FxHashSet<u32> = spans.iter().map(|(number, ..)| *number).collect();
        if let Some((number, _, place)) =
            (numbers.len() < spans.len()).then(|| redefined(text, &spans)).flatten()
        {
            let cause = format!("#{number} is the number of an earlier, different record");
            return Err(Error::at_line(path, line_at(place.start), cause));
        }
        let decode = |decoder: &mut EntityDecoder, (number, keyword, place): &Span| {
            let record = decoder.decode_at_uncached(place.start, place.end);
            let record = record.map_err(|_| (place.start, format!("the record #{number} is malformed")))?;
            let dangles = record.attributes.iter().any(|attribute| has_missing(attribute, &numbers));
            Ok((dangles.then_some(*number), is_kept(keyword, &record).then(|| (record, place.clone()))))
        };
        let is_wanted = |read: &Result<(Option<u32>, Option<_>), _>| !matches!(read, Ok((None, None)));
        let decoded: Vec<_> =
            spans.par_iter().map_init(|| EntityDecoder::new(&*text), decode).filter(is_wanted).collect();

        let (mut records, mut hidden) = (Self::default(), Vec::new());
        for read in decoded {
            let (dangling, kept) = read
                .map_err(|(offset, cause): (usize, String)| Error::at_line(path, line_at(offset), cause))?;
            dangling.into_iter().for_each(|number| {
                omissions.add("reference to a record that is missing", &format!("in #{number}"))
            });
            let Some((record, place)) = kept else { continue };
            if is_representation(&record, &NOT_DRAWN) {
                hidden.push(place);
            }
            records.add(record);
        }
        records.add_placements(text, &spans);
        limits::check("objects", records.products.len(), limits::OBJECTS)
            .map_err(|cause| Error::input(path, cause))?;
        for place in hidden {
            let items = text[place].rsplit_mut(|&byte| byte == b'(').next().unwrap_or_default();
            items.iter_mut().take_while(|byte| **byte != b')').for_each(|byte| *byte = b' ');
        }
        Ok(records)
    }

    fn add(&mut self, record: DecodedEntity) {
        let relate = |to: &mut FxHashMap<u32, u32>, many: usize, one: usize| {
            let (many, one) = (record.get_refs(many).unwrap_or_default(), record.get_ref(one));
            to.extend(many.into_iter().filter_map(|number| Some((number, one?))));
        };
        match record.ifc_type {
            IfcType::IfcRelAggregates | IfcType::IfcRelNests => relate(&mut self.parents, 5, 4),
            IfcType::IfcRelContainedInSpatialStructure => {
                // An element that is a part of another is in that one's storey.
                let mut contained = FxHashMap::default();
                relate(&mut contained, 4, 5);
                contained
                    .into_iter()
                    .for_each(|(element, storey)| _ = self.parents.entry(element).or_insert(storey));
            }
            IfcType::IfcRelDefinesByType => relate(&mut self.types, 4, 5),
            IfcType::IfcRelAssociatesMaterial => relate(&mut self.materials, 4, 5),
            _ if record.ifc_type.is_subtype_of(IfcType::IfcProduct) => {
                _ = self.products.insert(record.id, product(&record))
            }
            _ => _ = self.others.insert(record.id, record),
        }
    }

    pub fn is_drawn(&self, number: u32) -> bool {
        self.products.get(&number).is_some_and(|product| product.is_element)
    }

    /// The elements that have a shape to draw, in the order of their numbers.
    pub fn with_body(&self) -> impl Iterator<Item = u32> {
        let has_body = |product: &Product| {
            let shapes = product
                .representation
                .and_then(|number| self.others.get(&number)?.get_refs(2))
                .unwrap_or_default();
            shapes
                .iter()
                .filter_map(|shape| self.others.get(shape))
                .any(|shape| is_representation(shape, &BODIES))
        };
        let mut numbers: Vec<u32> = self
            .products
            .iter()
            .filter(|(_, own)| own.is_element && has_body(own))
            .map(|(&number, _)| number)
            .collect();
        numbers.sort_unstable();
        numbers.into_iter()
    }

    /// What a product is a part of or stands in, from the nearest.
    pub fn wholes(&self, number: u32) -> impl Iterator<Item = &Product> {
        let chain = std::iter::successors(self.parents.get(&number), |number| self.parents.get(number));
        chain.take(limits::LINK_DEPTH).filter_map(|number| self.products.get(number))
    }

    /// The name of a product's material, or of the first of its layers.
    pub fn material_of(&self, number: u32) -> Option<&str> {
        let own = self.materials.get(&number).or_else(|| self.materials.get(self.types.get(&number)?))?;
        let first_link = |record: &&DecodedEntity| {
            let mut links = record
                .attributes
                .iter()
                .flat_map(|attribute| attribute.as_list().unwrap_or(std::slice::from_ref(attribute)));
            self.others.get(&links.find_map(AttributeValue::as_entity_ref)?)
        };
        let mut chain = std::iter::successors(self.others.get(own), first_link).take(limits::LINK_DEPTH);
        chain.find(|record| record.ifc_type == IfcType::IfcMaterial)?.get_string(0)
    }

    /// Each storey's name and its height in the file's unit, from the lowest.
    pub fn storeys(&self) -> Vec<(String, f64)> {
        let inner = |record: &DecodedEntity, attribute: usize| self.others.get(&record.get_ref(attribute)?);
        let rise =
            |placement: &DecodedEntity| inner(inner(placement, 1)?, 0)?.get_list(0)?.get(2)?.as_float();
        let level = |storey: &Product| {
            let own = storey.placement.and_then(|number| self.others.get(&number));
            std::iter::successors(own, |placement| inner(placement, 0))
                .take(limits::LINK_DEPTH)
                .filter_map(rise)
                .sum()
        };
        let storeys = self.products.values().filter(|product| product.class == "IfcBuildingStorey");
        let mut storeys: Vec<(String, f64)> =
            storeys.map(|storey| (storey.name.clone(), level(storey))).collect();
        storeys.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        storeys
    }

    /// Adds the points and axes that the storeys' placements are made of. They are too many to keep all.
    fn add_placements(&mut self, text: &[u8], spans: &[Span]) {
        let places: FxHashMap<u32, &Range<usize>> =
            spans.iter().map(|(number, _, place)| (*number, place)).collect();
        let storeys = self.products.values().filter(|product| product.class == "IfcBuildingStorey");
        let (mut pending, decoder): (Vec<u32>, _) =
            (storeys.filter_map(|storey| storey.placement).collect(), EntityDecoder::new(text));
        while let Some(number) = pending.pop() {
            let place = places.get(&number).filter(|_| !self.others.contains_key(&number));
            if let Some(record) =
                place.and_then(|place| decoder.decode_at_uncached(place.start, place.end).ok())
            {
                pending.extend(record.attributes.iter().filter_map(AttributeValue::as_entity_ref));
                self.others.insert(number, record);
            }
        }
    }
}

/// Finds the records. An error comes with its offset.
fn scan(text: &[u8]) -> Result<Vec<Span<'_>>, (usize, String)> {
    let has = |piece: &[u8], mark: &[u8]| piece.windows(mark.len()).any(|own| own.eq_ignore_ascii_case(mark));
    if !has(&text[..text.len().min(4096)], b"ISO-10303-21") {
        let cause = if text.trim_ascii_start().starts_with(b"<") {
            "is ifcXML; save it as .ifc"
        } else {
            "is not IFC, which starts with `ISO-10303-21;`"
        };
        return Err((0, cause.into()));
    }
    let (mut scanner, mut spans) = (EntityScanner::new(text), Vec::<Span>::new());
    while let Some((number, keyword, start, end)) = scanner.next_entity() {
        // The scanner skips what it cannot read.
        let gap = spans.last().map_or(start, |(.., last)| last.end.min(start))..start;
        if has(&text[gap.clone()], b"#") && !has(&text[gap.clone()], b"/*") {
            return Err((gap.end - text[gap].trim_ascii_start().len(), "this record is malformed".into()));
        }
        spans.push((number, keyword, start..end));
    }
    let end = spans.last().map_or(0, |(.., last)| last.end.min(text.len()));
    let rest = text[end..].trim_ascii_start();
    if !has(rest, b"ENDSEC") {
        return Err((text.len(), "the file is cut off".into()));
    }
    if rest.starts_with(b"#") {
        return Err((text.len() - rest.len(), "this record is malformed".into()));
    }
    if !spans
        .iter()
        .any(|(_, keyword, _)| keyword.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("IFC")))
    {
        return Err((0, "has no IFC records; if it is STEP, open it in FreeCAD and export glTF".into()));
    }
    Ok(spans)
}

fn has_missing(attribute: &AttributeValue, numbers: &FxHashSet<u32>) -> bool {
    match attribute {
        AttributeValue::EntityRef(number) => !numbers.contains(number),
        AttributeValue::List(items) => items.iter().any(|item| has_missing(item, numbers)),
        _ => false,
    }
}

fn is_kept(keyword: &str, record: &DecodedEntity) -> bool {
    use IfcType::*;
    let is_material = keyword.get(..11).is_some_and(|start| start.eq_ignore_ascii_case("IFCMATERIAL"));
    let is_relation = matches!(
        record.ifc_type,
        IfcRelAggregates
            | IfcRelNests
            | IfcRelContainedInSpatialStructure
            | IfcRelDefinesByType
            | IfcRelAssociatesMaterial
    );
    is_material
        || is_relation
        || matches!(record.ifc_type, IfcShapeRepresentation | IfcProductDefinitionShape)
        || record.ifc_type.is_subtype_of(IfcProduct)
}

fn is_representation(record: &DecodedEntity, identifiers: &[&str]) -> bool {
    let is_among = |own: &str| identifiers.iter().any(|identifier| identifier.eq_ignore_ascii_case(own));
    record.ifc_type == IfcType::IfcShapeRepresentation && record.get_string(1).is_some_and(is_among)
}

fn product(record: &DecodedEntity) -> Product {
    use IfcType::*;
    let is = |class: IfcType| record.ifc_type.is_subtype_of(class);
    let text = |attribute: usize| record.get_string(attribute).unwrap_or_default().trim().to_string();
    let predefined_type = record.attributes.iter().skip(8).find_map(AttributeValue::as_enum);
    Product {
        class: record.ifc_type.name().into(),
        name: text(2),
        global_id: text(0),
        predefined_type: predefined_type.filter(|word| !word.ends_with("DEFINED")).unwrap_or_default().into(),
        // A site's shape is its terrain.
        is_element: is(IfcSite)
            || ![
                IfcSpatialElement,
                IfcFeatureElement,
                IfcVirtualElement,
                IfcStructuralItem,
                IfcStructuralActivity,
                IfcAnnotation,
                IfcGrid,
                IfcPositioningElement,
                IfcPort,
            ]
            .into_iter()
            .any(is),
        placement: record.get_ref(5),
        representation: record.get_ref(6),
    }
}
