//! CityGML, and what all XML shares.

use crate::support::*;

fn hut() -> String {
    sample_text("hut.gml")
}

pub fn with_member(member: &str) -> String {
    hut().replace("</CityModel>", &format!("<cityObjectMember>{member}</cityObjectMember></CityModel>"))
}

const TRIANGLE: &str = "<Polygon><exterior><LinearRing><pos>0 0 0</pos><pos>1 0 0</pos><pos>0 0 1</pos><pos>0 0 0</pos></LinearRing></exterior></Polygon>";

#[test]
fn a_solid_and_its_surfaces_are_one_hut() {
    for name in ["a.gml", "a.citygml", "a.xml"] {
        let info = open(name, hut());
        assert_hut(&info);
        assert_eq!(
            (info.buildings, list(&info, "names"), list(&info, "warnings")),
            (1, vec!["Hütte & Co".into()], vec![])
        );
    }
}

#[test]
fn a_level_of_detail_is_chosen() {
    let (folder, block) = (folder_with_hut(), format!("<b:lod1Solid>{TRIANGLE}</b:lod1Solid><b:lod2Solid>"));
    let path = [write(&folder, "a.gml", hut().replace("<b:lod2Solid>", &block))];
    assert_eq!(["auto", "1"].map(|lod| info(&path, &[("city.lod", lod)]).triangles), [16, 1]);
}

#[test]
fn a_template_is_placed_and_shared() {
    let tree = |x: u32, template: &str| {
        format!(
            "<SolitaryVegetationObject><lod1ImplicitRepresentation><ImplicitGeometry><transformationMatrix>\
             2 0 0 0 0 2 0 0 0 0 9 0 0 0 0 1</transformationMatrix>{template}<referencePoint><Point><pos>{x} 0 1</pos></Point>\
             </referencePoint></ImplicitGeometry></lod1ImplicitRepresentation></SolitaryVegetationObject>"
        )
    };
    let defined =
        format!("<relativeGMLGeometry><MultiSurface id='t'>{TRIANGLE}</MultiSurface></relativeGMLGeometry>");
    let info =
        open("a.gml", with_member(&(tree(20, "<relativeGMLGeometry href='#t'/>") + &tree(10, &defined))));
    assert_eq!((info.triangles, info.objects), (18, 3));
    assert_bounds(&info, [[0.5, 0.0, 0.0], [22.0, 10.0, 6.0]]);
}

#[test]
fn a_declared_code_page_is_used() {
    let text = hut().replace("UTF-8", "windows-1251").replace("Hütte", "Изба");
    let info = open("a.gml", encoding_rs::WINDOWS_1251.encode(&text).0);
    assert_eq!((list(&info, "names"), list(&info, "warnings")), (vec!["Изба & Co".into()], vec![]));
}

#[test]
fn a_file_of_many_pieces_keeps_its_letters_and_its_lines() {
    let padding = "<!-- äöü 階 -->\r\n".repeat(150_000);
    let text = hut().replace("<cityObjectMember>", &format!("{padding}<cityObjectMember>"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(list(&open("a.gml", utf16), "names"), ["Hütte & Co"]);
    assert_refused("a.gml", text.replace("2.5 -6 5", "2.5 -6 five"), "a.gml:150019: <posList>");
}

#[test]
fn faults_are_named_with_their_line() {
    assert_refused("a.gml", &hut()[..hut().find("<b:lod2Solid>").unwrap()], "a.gml:9: the file is cut off");
    assert_refused("a.gml", &hut()[..hut().find("lod2Solid>").unwrap()], "a.gml:9: the file is cut off");
    assert_refused("a.gml", hut().replace("</b:Building>", "</b:Bridge>"), "a.gml:39: ");
    assert_refused("a.gml", hut().replace("2.5 -6 5", "2.5 -6"), "numbers are no points of 3");
    assert_refused("a.gml", "<svg/>", "is not CityGML");
    assert_warns(&open("a.gml", hut().replace("href=\"#p0\"", "href=\"other.gml#p0\"")), "XLink to nothing");
    let error = try_info(&[sample("hut.gml")], &[("city.theme", "sumer")]).unwrap_err();
    assert!(error.to_string().contains("nearest is `summer`"), "{error}");
}

#[test]
fn sources_in_three_systems_land_on_each_other() {
    // UTM zone 32 has its middle at 9° east, where a degree north is 110,574 m at the equator, times 0.9996.
    let folder = folder_with_hut();
    let ring = [[9.0, 0.001], [9.0001, 0.001], [9.0001, 0.0011], [9.0, 0.0011]];
    let footprint = format!(
        r#"{{"type": "Feature", "properties": {{"height": 3}}, "geometry": {{"type": "Polygon", "coordinates": [{ring:?}]}}}}"#
    );
    let model = "<CityModel><Building><lod1Solid><Polygon srsName='urn:adv:crs:ETRS89_UTM32*DE_DHHN92_NH'><exterior><LinearRing><posList>\
        500000 110.53 0 500011.13 121.58 0 500000 110.53 3</posList></LinearRing></exterior></Polygon></lod1Solid></Building></CityModel>";
    let inputs = [write(&folder, "a.geojson", footprint), write(&folder, "b.gml", model)];
    assert_size(&info(&inputs, &[]), [11.13, 11.06, 3.0]);
    assert_size(&info(&[&inputs[1], &inputs[0]], &[]), [11.13, 11.06, 3.0]);

    // In Web Mercator, 9° is 1,001,875.4 m. The ground rises from 50 m there by a tenth of the way east.
    let grid = write(
        &folder,
        "hill.asc",
        "ncols 3\nnrows 1\nxllcenter 1001775.4\nyllcenter 110\ncellsize 100\n40 50 60\n",
    );
    write(&folder, "hill.prj", "PROJCS[\"Pseudo-Mercator\",AUTHORITY[\"EPSG\",\"3857\"]]");
    let [[_, lowest, _], [_, highest, _]] =
        info(&inputs, &[("city.terrain", grid.to_str().unwrap())]).bounds();
    assert!((lowest - 49.9).abs() < 0.02 && (highest - 53.556).abs() < 0.02, "{lowest} to {highest}");
}

#[test]
#[ignore = "needs ../shared"]
fn real_cities_have_their_buildings() {
    let essen = info(&[shared("citygml/essen-lod2-v1/EssenExample.gml")], &[]);
    assert_eq!((essen.buildings, list(&essen, "warnings")), (117, vec![]));
    let [second, third] = [2, 3].map(|version| {
        info(
            &[shared(&format!(
                "citygml/plateau-meiji-gallery-v{version}/53394517_bldg_6697_2_op_CityGML{version}.gml"
            ))],
            &[],
        )
    });
    assert_eq!((second.buildings, second.triangles, second.bounds()), (1, third.triangles, third.bounds()));
    let [min, max] = second.bounds();
    assert!((100.0..125.0).contains(&(max[0] - min[0])), "the gallery is 112 m long: {min:?} {max:?}");
}
