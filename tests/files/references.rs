//! A model may refer only to regular local files.

use std::io::ErrorKind;
use std::net::TcpListener;

use serde_json::json;

use crate::support::*;

/// The error or the warnings from each place where a file can name `target`.
fn messages(folder: &tempfile::TempDir, target: &str) -> Vec<String> {
    write(folder, "a.mtl", format!("{}map_Kd {target}", sample_text("hut.mtl")));
    let image = |hut: &mut serde_json::Value| {
        (hut["images"], hut["textures"]) = (json!([{"uri": target}]), json!([{"source": 0}]));
        hut["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = json!({"index": 0});
    };
    let textured = format!("comment TextureFile {target}\nelement vertex");
    let referrers = [
        ("a.obj", sample_text("hut.obj").replace("hut.mtl", target)),
        ("a.obj", sample_text("hut.obj").replace("hut.mtl", "a.mtl")),
        (
            "a.ply",
            sample_text("hut.ply")
                .replace("element vertex", &textured)
                .replace("red", "s")
                .replace("green", "t"),
        ),
        ("a.gltf", gltf_hut(|hut| hut["buffers"][0]["uri"] = json!(target))),
        ("a.gltf", gltf_hut(image)),
        ("a.toml", format!("version = 1\nmodels = [{{path = '{target}'}}]")),
        (
            "a.toml",
            format!("version = 1\nmodels = [{{path = 'hut.obj'}}]\nsettings.city.terrain = '{target}'"),
        ),
    ];
    let message = |(name, text)| match try_info(&[write(folder, name, text)], &[]) {
        Ok(info) => list(&info, "warnings").concat(),
        Err(error) => error.to_string(),
    };
    referrers.map(message).into()
}

#[test]
fn nothing_is_fetched() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    for message in messages(&folder_with_hut(), &format!("http://{}/b.obj", listener.local_addr().unwrap())) {
        assert!(message.contains("is not a local file, and Veduta fetches nothing"), "{message}");
    }
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_folder_is_not_read() {
    let folder = folder_with_hut();
    std::fs::create_dir(folder.path().join("b.obj")).unwrap();
    for message in messages(&folder, "b.obj") {
        assert!(message.contains("is not a regular file"), "{message}");
    }
}

/// Opening a pipe that nobody writes to would wait for ever.
#[test]
#[cfg(unix)]
fn a_pipe_is_not_opened_even_through_a_link() {
    let folder = folder_with_hut();
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path().join("b.obj")).status().unwrap().success()
    );
    std::os::unix::fs::symlink("b.obj", folder.path().join("c.obj")).unwrap();
    for message in ["b.obj", "c.obj"].map(|target| messages(&folder, target)).concat() {
        assert!(message.contains("is not a regular file"), "{message}");
    }
}
