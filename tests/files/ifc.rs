//! IFC. The sample is a wall of 4 by 0.2 by 3 metres with a doorway, and a block on the storey above.

use std::io::Write;

use serde_json::json;

use crate::support::*;

pub fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn elements_are_upright_in_metres_with_their_openings_cut() {
    let hut = info(&[sample("hut.ifc")], &[]);
    assert_size(&hut, [4.0, 0.4, 5.0]);
    assert_eq!(
        (list(&hut, "names"), list(&hut, "warnings")),
        (vec!["Hütte's wall".into(), "Flight".into()], vec![])
    );
    assert_eq!(
        (&json(&hut)["storeys"], &json(&hut)["classes"]),
        (&json!(["Ground", "Loft"]), &json!({"IfcStairFlight": 1, "IfcWall": 1}))
    );
    assert_eq!(
        [1.0, 0.2].map(|x| heights_at(&sample("hut.ifc"), x, 0.01)),
        [vec![0.0, 3.0], vec![2.0, 3.0, 5.0]]
    );
}

#[test]
fn a_storey_is_cut_as_a_plan_is() {
    for (storey, name, heights) in [("ground", "Hütte's wall", [0.0, 1.2]), ("Loft", "Flight", [3.0, 4.2])] {
        let plan = info(&[sample("hut.ifc")], &[("import.storey", storey)]);
        assert_eq!(
            (list(&plan, "names"), plan.bounds().map(|corner| (100.0 * corner[1]).round() / 100.0)),
            (vec![name.into()], heights)
        );
    }
    let error = try_info(&[sample("hut.ifc")], &[("import.storey", "Lift")]).unwrap_err();
    assert!(error.to_string().contains("nearest is `Loft`"), "{error}");
}

#[test]
fn rules_find_an_element_by_its_class_its_whole_and_its_storey() {
    let folder = folder_with_hut();
    write(&folder, "hut.ifc", sample_text("hut.ifc"));
    for (pattern, is_found) in
        [("IfcStair", true), ("IfcStair*", true), ("Ladder", true), ("Loft", true), ("IfcSpace", false)]
    {
        let scene = write(
            &folder,
            "a.toml",
            format!(
                "version = 1\n[[models]]\npath = 'hut.ifc'\n[[objects]]\nmatch = '{pattern}'\ncolor = 'red'"
            ),
        );
        assert_eq!(
            try_info(&[scene], &[]).is_ok_and(|info| list(&info, "warnings").is_empty()),
            is_found,
            "{pattern}"
        );
    }
}

#[test]
fn an_archive_holds_one_model() {
    let text = sample_text("hut.ifc");
    let archive =
        zipped(&[("__MACOSX/._a.ifc", b"x"), ("notes.txt", b"x"), ("models/A.IFC", text.as_bytes())]);
    assert_eq!(open("a.ifczip", &archive).to_json(), open("a.ifc", &text).to_json());
    assert_refused("a.ifczip", &archive[..archive.len() / 2], "damaged or cut off");
    assert_refused("a.ifczip", zipped(&[("a.txt", b"x")]), "holds 0 .ifc files");
}

#[test]
fn faults_are_named_with_their_line() {
    let text = sample_text("hut.ifc");
    assert_refused("a.ifc", &text[..text.find("#33").unwrap() + 9], "a.ifc:33: the file is cut off");
    assert_refused("a.ifc", text.replace("4000.,200.", "4000.,,200.)"), "a.ifc:22: ");
    assert_refused("a.ifc", text.replace("#21=", "#21 "), "a.ifc:23: ");
    assert_refused("a.ifc", text.replace("#71=", "#35="), "a.ifc:45: #35 is the number of an earlier");
    assert_refused("a.ifc", "solid", "is not IFC");
    let broken = open("a.ifc", text.replace("(#21))", "(#999))"));
    assert_warns(
        &broken,
        "element whose shape could not be made, left out (#27); 1 × reference to a record that is missing (in #22)",
    );
}

#[test]
#[ignore = "needs ../shared"]
fn real_files_match_ifcopenshell() {
    for (name, elements, surface, size) in [
        ("duplex/Ifc2x3_Duplex_Architecture.ifc", 215, Some(4578.5), [9.283, 26.565, 8.185]),
        ("schependomlaan-slabs/GEELEN-Breedplaat-V1.ifc", 279, Some(1061.9), [22.65, 20.86, 0.24]),
        // IfcOpenShell also has seven members for structural analysis, and a shape of the building itself.
        ("bonsai-house/simple.ifc", 80 - 8, None, [8.946, 20.0, 8.2]),
    ] {
        let path = shared("ifc").join(name);
        let (info, area) = (info(&[&path], &[]), surface_of(&path));
        println!(
            "{name}: {} elements, {area:.1} m², {:?} {:?}",
            info.objects,
            info.bounds(),
            list(&info, "warnings")
        );
        assert_eq!(info.objects, elements, "{name}");
        assert_size(&info, size);
        assert!(surface.is_none_or(|surface| (area / surface - 1.0).abs() < 0.01), "{name}: {area}");
    }
}
