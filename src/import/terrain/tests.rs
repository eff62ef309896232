use std::path::Path;

use super::*;
use crate::import::city::origin::SharedOrigin;
use crate::import::city::testing::{corners, load};

/// A house of 10 × 10 × 6 m, and a road to the north of it.
const CITY: &str = r#"{"type": "Feature", "properties": {"highway": "path"},
        "geometry": {"type": "LineString", "coordinates": [[0, 30], [40, 30]]}}
    {"type": "Feature", "properties": {"height": 6, "roof:shape": "flat"},
        "geometry": {"type": "Polygon", "coordinates": [[[10, 0], [20, 0], [20, 10], [10, 10]]]}}"#;

fn on_terrain(bytes: &[u8], scale: &str) -> Result<Content> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut content = load(CITY, &[]).unwrap();
    content
        .shot
        .settings
        .set("city.terrain", file.path().to_str().unwrap())?
        .set("city.terrain_scale", scale)?;
    apply(&mut content, &SharedOrigin::default().get()).map(|()| content)
}

fn heights(object: &Object) -> [f64; 2] {
    corners(object).map(|corner| corner[1])
}

#[test]
fn a_house_on_a_slope_reaches_the_ground_and_a_road_follows_it() {
    // The height is 100 + x / 10, and the terrain's mesh starts at x = −2.
    let grid = b"NCOLS 2\nnrows 2\nxllcorner -100\nyllcorner -100\ncellsize 100\n95 105\n95 105\n";
    let content = on_terrain(grid, "1").unwrap();
    assert_eq!(heights(&content.objects[0]), [100.09, 104.09]);
    assert_eq!(heights(&content.objects[1]), [101.0, 107.5]);
    assert_eq!(heights(&on_terrain(grid, "2").unwrap().objects[1]), [102.2, 109.2]);
}

#[test]
fn a_png_is_stretched_with_its_top_to_the_north() {
    let mut png = std::io::Cursor::new(Vec::new());
    image::GrayImage::from_raw(1, 2, vec![255, 0])
        .unwrap()
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    let content = on_terrain(png.get_ref(), "1").unwrap();
    assert_eq!(heights(&content.objects[2]), [0.0, 40.0]);
    assert_eq!(heights(&content.objects[1])[0], 2.29);
}

#[test]
fn relief_in_the_data_is_scaled_with_what_stands_on_it() {
    let text = r#"{"type": "CityJSON", "vertices": [[0,0,50],[9,0,54],[0,9,50],[4,0,52],[5,0,52],[5,0,55]],
        "CityObjects": {"a": {"type": "TINRelief", "geometry": [{"type": "CompositeSurface", "boundaries": [[[0,1,2]]]}]},
        "b": {"type": "Building", "geometry": [{"type": "MultiSurface", "boundaries": [[[3,4,5]]]}]}}}"#;
    let mut content = load(text, &[]).unwrap();
    scale_relief(&mut content, 3.0);
    assert_eq!([0, 1].map(|object| heights(&content.objects[object])), [[50.0, 62.0], [56.0, 59.0]]);
}

#[test]
fn voids_are_filled_and_faults_are_named() {
    let header = "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\nNODATA_value -1\n";
    let read = |text: &str| Raster::from_ascii(Path::new("hill.asc"), text, &SharedOrigin::default().get());
    assert_eq!(read(&format!("{header}-1 -1\n-1 7")).unwrap().heights, [7.0; 4]);
    for (text, expected) in [
        (format!("{header}1 2\n3,5 4"), "hill.asc:8: `3,5` has a decimal comma"),
        (format!("{header}1 2 3"), "promises 2 × 2 heights, but there are 3"),
        (header.replace('2', "900000"), "past the limit"),
        (header.replace("cellsize 1", ""), "needs `cellsize`"),
        ("1 2 3".into(), "neither a PNG nor"),
    ] {
        let message = read(&text).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let far = format!("{}1 2 3 4", header.replace("xllcenter 0", "xllcenter 5000"));
    assert!(on_terrain(far.as_bytes(), "1").err().unwrap().to_string().contains("lies beside the city"));
}
