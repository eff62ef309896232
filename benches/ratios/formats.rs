//! Files of any number of box-shaped buildings, in each of the formats that architects and mappers use.

use std::fmt::Write;

type Writer = fn(usize) -> Vec<u8>;

/// Each with its ending.
pub const ALL: [(&str, Writer); 5] =
    [("ifc", ifc), ("fbx", fbx), ("gml", citygml), ("osm", osm), ("osm.pbf", pbf)];

const FACES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

/// A corner of one of `count` boxes, which are 10 wide and 20 apart.
fn corner(count: usize, number: usize, corner: usize) -> [usize; 3] {
    let row = count.isqrt();
    [number % row * 20 + corner % 2 * 10, number / row * 20 + corner / 2 % 2 * 10, corner / 4 * 10]
}

pub fn ifc(count: usize) -> Vec<u8> {
    let mut text = String::from(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n#1=IFCPROJECT('p',$,$,$,$,$,$,(#5),#3);\n\
         #2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#3=IFCUNITASSIGNMENT((#2));\n#4=IFCAXIS2PLACEMENT3D(#6,$,$);\n\
         #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#4,$);\n#6=IFCCARTESIANPOINT((0.,0.,0.));\n\
         #7=IFCDIRECTION((0.,0.,1.));\n#8=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,10.,10.);\n",
    );
    for number in 0..count {
        let ([x, y, _], n) = (corner(count, number, 0), number + 1);
        _ = writeln!(
            text,
            "#{n}0=IFCCARTESIANPOINT(({x}.,{y}.,0.));\n#{n}1=IFCAXIS2PLACEMENT3D(#{n}0,$,$);\n#{n}2=IFCLOCALPLACEMENT($,#{n}1);\n\
             #{n}3=IFCEXTRUDEDAREASOLID(#8,#4,#7,10.);\n#{n}4=IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',(#{n}3));\n\
             #{n}5=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n}4));\n#{n}6=IFCWALL('{n}',$,$,$,$,#{n}2,#{n}5,$,$);"
        );
    }
    (text + "ENDSEC;\nEND-ISO-10303-21;\n").into()
}

pub fn fbx(count: usize) -> Vec<u8> {
    let indices: Vec<String> = FACES.iter().map(|&[a, b, c, d]| format!("{a},{b},{c},-{}", d + 1)).collect();
    let (mut objects, mut links) = (String::new(), String::new());
    for number in 0..count {
        let places: Vec<String> =
            (0..8).flat_map(|own| corner(count, number, own)).map(|value| value.to_string()).collect();
        let (n, places, indices) = (number + 1, places.join(","), indices.join(","));
        _ = writeln!(
            objects,
            "Geometry: {n}0, \"Geometry::\", \"Mesh\" {{\nVertices: *24 {{\na: {places}\n}}\nPolygonVertexIndex: *24 {{\na: {indices}\n}}\n}}\n\
             Model: {n}1, \"Model::box\", \"Mesh\" {{\n}}"
        );
        _ = writeln!(links, "C: \"OO\",{n}1,0\nC: \"OO\",{n}0,{n}1");
    }
    format!("; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: 7400\n}}\nObjects: {{\n{objects}}}\nConnections: {{\n{links}}}\n").into()
}

pub fn citygml(count: usize) -> Vec<u8> {
    let mut text = String::from("<CityModel>\n");
    for number in 0..count {
        let links: String = (0..6).map(|face| format!("<surfaceMember href='#p{number}-{face}'/>")).collect();
        _ = writeln!(
            text,
            "<cityObjectMember><Building id='b{number}'><lod2Solid><Solid>{links}</Solid></lod2Solid>"
        );
        for (face, [a, b, c, d]) in FACES.into_iter().enumerate() {
            let places = [a, b, c, d, a]
                .map(|own| corner(count, number, own).map(|value| format!("{value}.000")).join(" "))
                .join(" ");
            _ = writeln!(
                text,
                "<boundedBy><WallSurface><lod2MultiSurface><Polygon id='p{number}-{face}'><exterior><LinearRing><posList>{places}\
                 </posList></LinearRing></exterior></Polygon></lod2MultiSurface></WallSurface></boundedBy>"
            );
        }
        text += "</Building></cityObjectMember>\n";
    }
    (text + "</CityModel>\n").into()
}

/// The nodes of a building's outline and of the street beside it, among its corners.
const OUTLINE: [usize; 5] = [0, 1, 3, 2, 0];
const STREET: [usize; 3] = [5, 4, 6];

/// In ten-millionths of a degree, which are about a centimetre.
fn node(count: usize, number: usize, own: usize) -> [i64; 2] {
    let ([x, y, _], is_street) = (corner(count, number, own).map(|value| value as i64), own > 3);
    let stretched = |value: i64| if is_street { value + value % 20 - 5 } else { value };
    [stretched(x) * 90, stretched(y) * 90]
}

pub fn osm(count: usize) -> Vec<u8> {
    let mut text = String::from("<osm>\n");
    for id in 0..8 * count {
        let [longitude, latitude] = node(count, id / 8, id % 8).map(|steps| steps as f64 / 1e7);
        _ = writeln!(text, "<node id='{id}' lat='{latitude}' lon='{longitude}'/>");
    }
    for number in 0..count {
        for (own, nodes, tag) in
            [(0, &OUTLINE[..], "k='building' v='yes'"), (1, &STREET[..], "k='highway' v='residential'")]
        {
            let nodes: String = nodes.iter().map(|own| format!("<nd ref='{}'/>", 8 * number + own)).collect();
            _ = writeln!(text, "<way id='{}'>{nodes}<tag {tag}/></way>", 2 * number + own);
        }
    }
    (text + "</osm>\n").into()
}

fn varint(value: u64) -> Vec<u8> {
    if value < 128 { vec![value as u8] } else { [vec![value as u8 | 128], varint(value >> 7)].concat() }
}

/// A field of Protocol Buffers that has a length.
pub fn field(number: u64, bytes: &[u8]) -> Vec<u8> {
    [&varint(number << 3 | 2), &varint(bytes.len() as u64), bytes].concat()
}

/// A field of signed numbers, each as its difference from the last.
fn differences(number: u64, values: impl Iterator<Item = i64>) -> Vec<u8> {
    let steps = values.scan(0, |last, value| Some(value - std::mem::replace(last, value)));
    field(number, &steps.flat_map(|step| varint((step << 1 ^ step >> 63) as u64)).collect::<Vec<_>>())
}

/// `blob` holds the block: as field 1 if it is plain, and as field 3 if it is packed.
pub fn pbf_block(kind: &str, blob: &[u8]) -> Vec<u8> {
    let header = [field(1, kind.as_bytes()), vec![3 << 3], varint(blob.len() as u64)].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, blob].concat()
}

/// The same map as [`osm`].
pub fn pbf(count: usize) -> Vec<u8> {
    let mut bytes = pbf_block("OSMHeader", &field(1, &field(4, b"DenseNodes")));
    let words: Vec<u8> = ["", "building", "yes", "highway", "residential"]
        .iter()
        .flat_map(|word| field(1, word.as_bytes()))
        .collect();
    for first in (0..count).step_by(1000) {
        let numbers = first..count.min(first + 1000);
        let ids = 8 * numbers.start..8 * numbers.end;
        let along = |axis: usize| ids.clone().map(move |id| node(count, id / 8, id % 8)[axis]);
        let nodes = [
            differences(1, ids.clone().map(|id| id as i64)),
            differences(8, along(1)),
            differences(9, along(0)),
        ];
        let way = |(number, own, nodes): (usize, u8, &[usize])| {
            let id = [vec![1 << 3], varint(2 * number as u64 + u64::from(own))].concat();
            let nodes = differences(8, nodes.iter().map(|own| (8 * number + own) as i64));
            field(3, &[id, field(2, &[1 + 2 * own]), field(3, &[2 + 2 * own]), nodes].concat())
        };
        let ways: Vec<u8> = numbers
            .flat_map(|number| [(number, 0, &OUTLINE[..]), (number, 1, &STREET[..])])
            .flat_map(way)
            .collect();
        let block = [field(1, &words), field(2, &field(2, &nodes.concat())), field(2, &ways)].concat();
        bytes.extend(pbf_block("OSMData", &field(1, &block)));
    }
    bytes
}
