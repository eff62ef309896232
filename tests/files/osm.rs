//! OpenStreetMap. The sample is a building around a court, with a street, a tree and a coast.

use crate::generated_formats as generated;
use crate::support::*;

#[test]
fn an_editors_file_is_a_map() {
    let map = info(&[sample("hut.osm")], &[]);
    assert_eq!((map.buildings, list(&map, "warnings")), (1, vec![]));
    assert_eq!(list(&map, "names"), ["node/-11", "Straße", "sea", "Hütte", "kerbs"]);
    // A step of the sample is 11.1 m, and the middle of the map is at (3.5, 1) steps.
    let at =
        |east: f64, north: f64| heights_at(&sample("hut.osm"), (east - 3.5) * 11.13, (1.0 - north) * 11.06);
    let places = [(0.5, 1.4), (1.5, 1.4), (3.0, -1.2), (3.0, -1.4), (7.5, 2.0), (6.5, 2.0)];
    assert_eq!(
        places.map(|(east, north)| at(east, north)),
        [vec![0.0, 12.0], vec![], vec![0.09], vec![], vec![0.06], vec![]]
    );
}

#[test]
fn a_box_crops_it() {
    let map = info(&[sample("hut.osm")], &[("city.crop", "0.0004,-0.0002,0.0006,0.0003")]);
    assert_eq!(
        (map.buildings, list(&map, "names")),
        (0, ["node/-11", "Straße", "kerbs"].map(String::from).into())
    );
    let error = try_info(&[sample("hut.osm")], &[("city.crop", "5,5,6,6")]).unwrap_err();
    assert!(error.to_string().contains("city.crop leaves nothing"), "{error}");
}

#[test]
fn overpass_writes_places_into_ways_and_relations() {
    let corners = |east: u32| {
        [(0, 0), (0, 1), (1, 1), (0, 0)]
            .map(|(y, x)| format!("<nd lat='0.000{y}' lon='0.000{}'/>", x + east))
            .concat()
    };
    let text = format!(
        "<osm><note>n</note><meta/><way id='1'><bounds minlat='0'/>{}<tag k='building' v='yes'/></way>\
         <relation id='1'><member type='way' ref='2' role='outer'>{}</member><tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation>\
         <remark>runtime error: timed out</remark></osm>",
        corners(0),
        corners(3)
    );
    assert_eq!(open("a.osm", &text).buildings, 2);
    assert_warns(&open("a.xml", text), "timed out");
}

#[test]
fn a_building_at_the_border_is_left_out_with_a_warning() {
    assert_warns(
        &open("a.osm", sample_text("hut.osm").replace("<nd ref='-4'/>", "<nd ref='98'/>")),
        "border cuts, left out (relation/1)",
    );
}

#[test]
fn pbf_gives_what_xml_gives() {
    let bytes = generated::pbf(30);
    assert_eq!(open("a.osm.pbf", &bytes).to_json(), open("a.osm", generated::osm(30)).to_json());
    assert_refused("a.osm.pbf", &bytes[..bytes.len() - 9], "block 2, near byte");
}

#[test]
fn every_generated_file_has_its_buildings() {
    for (ending, generate) in generated::ALL {
        let info = open(&format!("a.{ending}"), generate(16));
        assert!(info.buildings == 16 || info.objects == 16, "{ending}");
    }
}

#[test]
fn faults_are_named_with_their_line() {
    let text = sample_text("hut.osm");
    assert_refused("a.osm", text.replacen("lat='0.0000'", "lat='0,5'", 1), "a.osm:4: <node>: `lat`");
    assert_refused("a.osm", text.replacen("lat='0.0000'", "lat='91'", 1), "not on Earth");
    assert_refused("a.osm", text.replace("</osm>", ""), "the file is cut off");
    assert_refused("a.osm", "<osmChange/>", "is not an OpenStreetMap extract");
}

#[test]
#[ignore = "needs ../shared"]
fn helsinki_has_its_buildings_streets_and_trees() {
    let map = info(&[shared("osm/helsinki/Helsinki.osm.pbf")], &[]);
    assert!((400..520).contains(&map.buildings) && map.objects > 2000, "{map}");
}
