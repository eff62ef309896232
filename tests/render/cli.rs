//! The command-line contract, and how the command meets faults.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;

const SMALL: &str = "render prism --size 48x32 --style blueprint";

#[test]
fn render_writes_a_picture_a_report_and_dumps() {
    let folder = TempDir::new().unwrap();
    let printed = exits(
        0,
        &mut veduta(
            folder.path(),
            &format!(
                "{SMALL} --eye -3,2,-5 --target 0,1,0 --report r.json --dump dump --transparent --validate"
            ),
        ),
    );
    assert!(printed.contains("blueprint/edges") && printed.contains("frame (wall clock)"));
    assert_eq!(names_in(folder.path()), ["dump", "prism-blueprint.png", "r.json"]);
    assert_eq!(
        image::open(folder.path().join("prism-blueprint.png")).unwrap().into_rgba8().get_pixel(0, 0)[3],
        0
    );

    let report: Value = serde_json::from_slice(&fs::read(folder.path().join("r.json")).unwrap()).unwrap();
    let keys = "/schema /device/name /device/type /device/driver /size/1 /settings/ink.filter /frame_ms/median /passes/0/name /passes/0/ms/median /counters/blueprint.layer_pixels/1";
    assert!(keys.split(' ').all(|key| report.pointer(key).is_some()));
    let edges = Grid::npy(&folder.path().join("dump/edges-01.npy"));
    assert_eq!((edges.height, edges.width, edges.channels, most(&edges.values)), (32, 48, 1, 1.0));
    assert_eq!(image::image_dimensions(folder.path().join("dump/edges-01.png")).unwrap(), (48, 32));
}

#[test]
fn a_wrong_command_line_exits_with_2_and_any_other_failure_with_1() {
    let folder = TempDir::new().unwrap();
    let cases = [
        (2, "render", "required"),
        (2, "render prism --set blueprint.layer=3", "nearest is `blueprint.layers`"),
        (2, "render prism --size 0x5", "not a size"),
        (2, "render prism --size 70000x70000", "past the limit"),
        (2, "render prism --eye 1,2", "three numbers"),
        (2, "render prism --eye 1,2,3 --target 1,2,3", "same point"),
        (2, "render prism --camera frnt", "nearest is `front`"),
        (2, "render prism -o a.jpg", "must end in .png"),
        (2, "render prism --scale 1:100", "needs an orthographic view"),
        (2, "render prism --style watercolor -o a.svg", "no lines"),
        (2, "render prism --frames 0..3", "no animation"),
        (2, "bench prism --sweep style=ink,inc", "nearest is `ink`"),
        (2, "figures ink-3", "unknown figure"),
        (1, "render missing.obj", "missing.obj"),
        (1, "render tempel", "nearest is `temple`"),
        (1, "render prism --device 99", "there is no device `99`"),
        (1, "render prism --set ink.map=missing.svg", "missing.svg"),
    ];
    for (code, arguments, message) in cases {
        let printed = exits(code, &mut veduta(folder.path(), arguments));
        assert!(printed.contains(message), "{arguments}: {printed}");
    }
    assert!(names_in(folder.path()).is_empty(), "a failure leaves no file");
}

#[test]
fn without_a_driver_it_says_what_to_install_and_info_still_works() {
    let folder = TempDir::new().unwrap();
    let run = |code, arguments| {
        exits(
            code,
            veduta(folder.path(), arguments)
                .env("VK_ICD_FILENAMES", "none.json")
                .env("VK_DRIVER_FILES", "none.json"),
        )
    };
    assert!(
        run(1, SMALL).contains("no Vulkan driver was found. Install")
            && run(1, "devices").contains("Install")
    );
    assert_eq!(serde_json::from_str::<Value>(&run(0, "info prism --json")).unwrap()["edges"]["total"], 42);
    // An unwritable output is found before the device is even looked for.
    assert!(run(1, "render prism -o no/such/folder.png").contains("no/such/folder.png"));
}

#[test]
fn a_device_is_chosen_by_index_or_by_name() {
    let folder = TempDir::new().unwrap();
    let list = exits(0, &mut veduta(folder.path(), "devices"));
    let name = list.strip_prefix("0: ").unwrap().split(' ').next().unwrap();
    for choice in ["0", &name.to_uppercase()] {
        assert!(exits(0, &mut veduta(folder.path(), &format!("{SMALL} --device {choice}"))).contains(name));
    }
}

#[test]
fn the_cache_may_be_shared_corrupt_or_unwritable() {
    let folder = TempDir::new().unwrap();
    let cache = folder.path().join("cache");
    let start = |name: &str, cache: &std::path::Path| {
        veduta(folder.path(), &format!("{SMALL} -o {name}.png"))
            .env("VEDUTA_CACHE", cache)
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    let together = ["a", "b", "c"].map(|name| start(name, &cache));
    assert!(together.into_iter().all(|mut child| child.wait().unwrap().success()));
    let entries = names_in(&cache);
    assert!(
        entries.iter().any(|name| name.ends_with(".spv"))
            && entries.iter().any(|name| name.ends_with(".pipelines"))
    );

    for (number, name) in entries.iter().enumerate() {
        let mut bytes = fs::read(cache.join(name)).unwrap();
        let middle = bytes.len() / 2;
        if number % 2 == 0 {
            bytes.truncate(middle)
        } else {
            bytes[middle] ^= 0x55
        }
        fs::write(cache.join(name), bytes).unwrap();
    }
    assert!(start("corrupt", &cache).wait().unwrap().success());
    // Not even root can make a folder under a file.
    assert!(start("unwritable", &folder.path().join("a.png/cache")).wait().unwrap().success());
    let picture = |name: &str| fs::read(folder.path().join(format!("{name}.png"))).unwrap();
    assert!(["b", "c", "corrupt", "unwritable"].iter().all(|name| picture(name) == picture("a")));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = TempDir::new().unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    exits(0, veduta(folder.path(), SMALL).stdout(writer.try_clone().unwrap()).stderr(writer));
    assert_eq!(names_in(folder.path()), ["prism-blueprint.png"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_and_the_earlier_file_survives() {
    let folder = TempDir::new().unwrap();
    assert!(exits(1, &mut veduta(folder.path(), &format!("{SMALL} -o /dev/full"))).contains("No space left"));
    // A limit on the size of files makes writing the draft fail, as a full disk would.
    fs::write(folder.path().join("a.svg"), "earlier").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" render town -o a.svg";
    let mut limited = Command::new("sh");
    limited.current_dir(folder.path()).args(["-c", script, env!("CARGO_BIN_EXE_veduta")]);
    let printed = exits(1, &mut limited);
    assert!(printed.contains("error: "), "{printed}");
    assert_eq!(
        (names_in(folder.path()), fs::read(folder.path().join("a.svg")).unwrap()),
        (vec!["a.svg".into()], b"earlier".into())
    );
}

/// Starts `command` in `folder`, which holds one file, and sends it `signal` once it has a draft.
#[cfg(unix)]
fn signalled(command: &mut Command, folder: &std::path::Path, signal: &str) -> std::process::Output {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while names_in(folder).len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    exits(0, Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]));
    child.wait_with_output().unwrap()
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_earlier_file_and_no_draft() {
    for signal in ["INT", "TERM"] {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("a.png"), "earlier").unwrap();
        let mut command = veduta(folder.path(), "render temple --size A0 --dpi 300 -o a.png");
        let ended = signalled(command.env("LD_DEBUG", "libs"), folder.path(), signal);
        let said = String::from_utf8_lossy(&ended.stderr);
        assert!(ended.status.code() == Some(1) && said.contains("interrupted"), "{}: {said}", ended.status);
        // Libraries that are shut down under a running thread crash only now and then. With
        // `LD_DEBUG`, the GNU loader says each time whether the C library was among them.
        assert!(!said.lines().any(|line| line.contains("calling fini") && line.contains("/libc.so")));
        assert_eq!(
            (names_in(folder.path()), fs::read(folder.path().join("a.png")).unwrap()),
            (vec!["a.png".into()], b"earlier".into())
        );
    }
}

#[cfg(unix)]
#[test]
fn a_job_under_nohup_outlives_its_terminal() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.png"), "earlier").unwrap();
    let mut command = Command::new("nohup");
    command.current_dir(folder.path()).arg(env!("CARGO_BIN_EXE_veduta"));
    command.args(["render", "temple", "--size", "320x200", "-o", "a.png"]);
    let ended = signalled(&mut command, folder.path(), "HUP");
    assert!(ended.status.success(), "{ended:?}");
    assert!(image::open(folder.path().join("a.png")).is_ok());
}

#[test]
fn the_reference_page_is_what_the_declarations_say() {
    let page = exits(0, &mut veduta(env!("CARGO_MANIFEST_DIR").as_ref(), "settings --markdown"));
    assert!(page == include_str!("../../docs/settings.md").replace("\r\n", "\n"), "run `make docs`");
}

#[test]
fn figures_are_listed_and_a_copied_recipe_takes_another_model() {
    let folder = TempDir::new().unwrap();
    let list = exits(0, &mut veduta(folder.path(), "figures --list"));
    assert_eq!(
        (list.lines().count(), list.lines().next(), list.lines().last()),
        (32, Some("blueprint-1"), Some("city-9"))
    );

    fs::write(folder.path().join("my <box>.obj"), Obj::default().cuboid("box", [0.0; 3], [1.0; 3]).text)
        .unwrap();
    let recipe = exits(0, &mut veduta(folder.path(), "figures ink-2 --recipe"));
    fs::write(folder.path().join("mine.toml"), recipe.replace("\"prism\"", "'my <box>.obj'")).unwrap();
    exits(0, &mut veduta(folder.path(), "figures ink-2 mine.toml --zoom 0.2 -o out --validate"));
    assert_eq!(names_in(&folder.path().join("out")), ["figures.json", "index.html", "ink-2.png", "mine.png"]);
    let gallery = fs::read_to_string(folder.path().join("out/index.html")).unwrap();
    assert!(
        gallery.contains("42 edges, of which 16 are sharp and 8")
            && gallery.contains("18 edges, of which 12")
            && !gallery.contains("<box>")
    );
}

#[test]
fn completions_know_the_subcommands() {
    assert!(exits(0, &mut veduta(".".as_ref(), "completions bash")).contains("--turntable"));
}

#[test]
fn a_blank_picture_says_why() {
    let folder = tempfile::TempDir::new().unwrap();
    std::fs::write(folder.path().join("a.mtl"), "newmtl air\nd 0").unwrap();
    std::fs::write(
        folder.path().join("a.obj"),
        "mtllib a.mtl\nusemtl air\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
    )
    .unwrap();
    for (arguments, cause) in [
        ("house --eye 0,0,99 --target 0,0,200 --style watercolor", "looks past the model"),
        ("a.obj", "wholly transparent"),
    ] {
        let printed = exits(0, &mut veduta(folder.path(), &format!("render {arguments} --size 48x32")));
        assert!(printed.contains(cause), "{printed}");
    }
}
