//! Scenes that are built in code.

use veduta::{Error, LightSource, MaterialOptions, MeshSlices, Result, SceneBuilder, Viewpoint};

use crate::support::*;

const SQUARE: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
const HALVES: [[u32; 3]; 2] = [[0, 1, 2], [0, 2, 3]];

fn square() -> MeshSlices<'static> {
    MeshSlices::new(&SQUARE, &HALVES)
}

#[test]
fn a_built_scene_draws_as_the_same_scene_from_files() -> Result<()> {
    let at = |z| SQUARE.map(|[x, y, _]| [f64::from(x) + z, f64::from(y), z]);
    let obj = Obj::default().named("near").face(&at(0.0)).named("far").face(&at(-1.0));
    let toml = "[cameras.door]\neye = [3, 2, 5]\ntarget = [0, 0, 0]\n\
                [[lights]]\ntype = 'point'\nposition = [0, 2, 2]\ncolor = 'white'\n\
                [[objects]]\nmatch = '*'\ncolor = '#ff0000'";
    let mut fixture = Fixture::with_scene_file(obj, toml, "");
    let from_files = ["style=shaded", "style=ink"].map(|style| fixture.draw(style));

    let mut builder = SceneBuilder::new();
    let red = builder.material("red", &MaterialOptions::color([1.0, 0.0, 0.0]))?;
    let mesh = builder.mesh("square", square().material(red))?;
    builder.instance("near", mesh)?;
    builder.instance("far", mesh)?.translate([-1.0, 0.0, -1.0])?;
    let mut door = Viewpoint::default();
    (door.eye, door.target) = (Some([3.0, 2.0, 5.0]), Some([0.0; 3]));
    builder.camera("door", door)?.light(LightSource::point([1.0; 3], [0.0, 2.0, 2.0]))?;
    fixture.scene = builder.build()?;
    fixture.shot.viewpoint = fixture.scene.shot().viewpoint;

    assert!(fixture.scene.object_names().eq(["near", "far"]) && fixture.scene.camera_names().eq(["door"]));
    for (style, expected) in ["style=shaded", "style=ink"].into_iter().zip(&from_files) {
        assert!(deviation(&Grid::ink(expected).values) > 0.05, "{style} shows something");
        assert_eq!(agreement(&fixture.draw(style), expected, 1), 1.0, "{style}");
    }
    Ok(())
}

#[test]
fn bad_indices_and_numbers_are_named_as_in_a_file() {
    type Mistake = fn(&mut SceneBuilder) -> Result<()>;
    fn placed(builder: &mut SceneBuilder) -> Result<veduta::InstanceBuilder<'_>> {
        let mesh = builder.mesh("m", square())?;
        builder.instance("wall", mesh)
    }
    let mistakes: [(Mistake, &str); 10] = [
        (|b| b.mesh("m", MeshSlices::new(&SQUARE, &[[0, 1, 4]])).map(drop), "vertex 4 does not exist"),
        (|b| b.mesh("m", square().lines(&[[9, 0]])).map(drop), "mesh `m`: vertex 9 does not exist"),
        (|b| b.mesh("m", MeshSlices::new(&[[f32::NAN; 3]; 4], &HALVES)).map(drop), "NaN"),
        (|b| b.mesh("m", square().uvs(&[[0.0; 2]])).map(drop), "for 4"),
        (|b| b.material("m", &MaterialOptions::color([f32::INFINITY; 3])).map(drop), "material `m`"),
        (|b| b.light(LightSource::directional([1.0; 3], [0.0; 3])).map(drop), "light `0`"),
        (|b| placed(b)?.translate([f64::NAN; 3]).map(drop), "object `wall`"),
        (|b| placed(b)?.attribute("year", f64::INFINITY).map(drop), "`year`"),
        (|b| b.instance("wall", SceneBuilder::new().mesh("m", square())?).map(drop), "mesh 0 does not exist"),
        (|b| std::mem::take(b).build().map(drop), "the built scene"),
    ];
    for (mistake, expected) in mistakes {
        let error = mistake(&mut SceneBuilder::new()).unwrap_err();
        assert!(matches!(error, Error::Input { .. }) && error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn attributes_colour_built_buildings() -> Result<()> {
    let mut builder = SceneBuilder::new();
    let slope = SQUARE.map(|[x, y, _]| [x, y, -2.0 * y]);
    let mesh = builder.mesh("roof", MeshSlices::new(&slope, &HALVES))?;
    for (x, year) in [(0.0, 1900.0), (3.0, 2000.0)] {
        builder.instance("house", mesh)?.translate([x, 0.0, 0.0])?.attribute("year", year)?.building(None);
    }
    let mut fixture = Fixture::of("plane", "style=city city.facades=false city.wash=0 city.marks=0");
    fixture.scene = builder.build()?;
    fixture.plan([2.5, 0.5, 9.0], [2.5, 0.5, 0.0], 4.5);
    let roofs = |picture| [50, 150].map(|x| pixel(&picture, x, 75));
    let [plain, coloured] = ["", "city.color_by=year"].map(|settings| roofs(fixture.draw(settings)));
    assert!(plain[0] == plain[1] && coloured[0] != coloured[1], "{plain:?} {coloured:?}");
    Ok(())
}
