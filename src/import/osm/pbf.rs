//! OpenStreetMap's PBF. The `osmpbf` crate decodes its blocks, and unpacks none past 32 MiB.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use glam::DVec2;
use osmpbf::{BlobDecode, BlobReader, Element, HeaderBlock, PrimitiveBlock, RelMemberType};

use super::{Elements, Way, place_of};
use crate::base::limits;
use crate::import::formats::without_panic;
use crate::import::{LoadOptions, source};
use crate::scene::Content;
use crate::{Error, Result};

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
/// A real file has well under one node, way or reference in a byte. A small one may have this many more.
const ITEMS_PER_BYTE: u64 = 16;
const FREE_ITEMS: u64 = 1 << 22;

pub fn read(path: &Path, options: &LoadOptions) -> Result<Content> {
    let size = source::size_of(path)?;
    source::check_start(path, &source::read_start(path)?, size)?;
    let file = BufReader::new(File::open(path).map_err(|cause| Error::io(path, cause))?);
    let blobs = BlobReader::new_seekable(file).map_err(|cause| Error::input(path, cause))?;
    let (mut elements, mut offset, mut items) = (Elements::default(), 0, 0);
    for (blob, number) in blobs.zip(1..) {
        offset = blob.as_ref().ok().and_then(|blob| blob.offset()).map_or(offset, |start| start.0);
        let add = || {
            let damaged =
                |cause: osmpbf::Error| format!("is damaged, cut off, or past the limit of 32 MiB: {cause}");
            match blob.map_err(damaged)?.decode().map_err(damaged)? {
                BlobDecode::OsmHeader(header) => add_header(&mut elements, &header),
                _ if number == 1 => Err("is no header, so this is not an OpenStreetMap extract".into()),
                BlobDecode::OsmData(block) => add_block(&mut elements, &block).map(|count| items += count),
                BlobDecode::Unknown(_) => Ok(()),
            }
        };
        let added = without_panic(add).flatten().and_then(|()| {
            limits::check("unpacked items", items, (FREE_ITEMS + ITEMS_PER_BYTE * size) as usize)
        });
        added.map_err(|cause| Error::input(path, format!("block {number}, near byte {offset}: {cause}")))?;
        options.progress.report(offset, size);
    }
    elements.into_content(path, options)
}

fn add_header(elements: &mut Elements, header: &HeaderBlock) -> Result<(), String> {
    elements.bounds =
        header.bbox().map(|area| [DVec2::new(area.left, area.bottom), DVec2::new(area.right, area.top)]);
    match header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
        Some(feature) => Err(format!(
            "needs `{feature}`, which Veduta does not read; `osmium time-filter` makes a plain extract"
        )),
        None => Ok(()),
    }
}

/// Returns the number of its elements, references and tags.
fn add_block(elements: &mut Elements, block: &PrimitiveBlock) -> Result<usize, String> {
    let place = |id: i64, longitude, latitude| {
        place_of(longitude, latitude).ok_or_else(|| format!("node {id} is not on Earth"))
    };
    let weight = |pairs: &mut dyn Iterator<Item = (&str, &str)>| {
        1 + pairs.map(|(key, value)| 1 + (key.len() + value.len()) / 64).sum::<usize>()
    };
    let mut items = 0;
    for element in block.elements() {
        items += match element {
            Element::Node(node) => {
                elements.add_node(node.id(), place(node.id(), node.lon(), node.lat())?, node.tags());
                weight(&mut node.tags())
            }
            Element::DenseNode(node) => {
                elements.add_node(node.id(), place(node.id(), node.lon(), node.lat())?, node.tags());
                weight(&mut node.tags())
            }
            Element::Way(way) => {
                let (tags, places) = (
                    elements.tags(way.tags()),
                    way.node_locations().map(|node| place_of(node.lon(), node.lat())).collect(),
                );
                elements.ways.push(Way { id: way.id(), tags, nodes: way.refs().collect(), places });
                weight(&mut way.tags()) + way.raw_refs().len()
            }
            Element::Relation(relation) => {
                let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
                elements.add_relation(
                    relation.id(),
                    ways.map(|member| member.member_id).collect(),
                    relation.tags(),
                );
                weight(&mut relation.tags()) + relation.members().count()
            }
        };
    }
    Ok(items)
}
