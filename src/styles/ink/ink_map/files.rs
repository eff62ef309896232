//! Ink maps from the user's files.

use std::path::Path;

use glam::{UVec2, Vec2};
use resvg::tiny_skia::{self, PathBuilder, PathSegment};
use resvg::usvg::{self, ImageHrefResolver, Node};
use veduta::style::texture::{MipChain, level_sizes, read_ink, read_text};
use veduta::{Error, Result};

use super::Drawing;

fn parse(path: &Path) -> Result<usvg::Tree> {
    // An ink map is lines alone, so no image is loaded, from inside the file or from outside.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    usvg::Tree::from_str(&read_text(path)?, &Default::default(), &usvg::Resolvers { image_href })
        .map_err(|cause| Error::input(path, cause))
}

/// Every stroked line of an SVG, in the document's order.
pub fn svg(path: &Path) -> Result<Drawing> {
    let tree = parse(path)?;
    let (mut strokes, mut widths) = (Vec::new(), Vec::new());
    collect(tree.root(), &mut strokes, &mut widths);
    widths.sort_by(f32::total_cmp);
    let Some(&width) = widths.get(widths.len() / 2) else {
        return Err(Error::input(
            path,
            "has no stroked line; an ink map is drawn with strokes, and fills are ignored",
        ));
    };
    let unit = tiny_skia::Transform::from_scale(1.0 / width, 1.0 / width);
    Ok(Drawing {
        strokes: strokes.into_iter().filter_map(|stroke| stroke.transform(unit)).collect(),
        size: Vec2::new(tree.size().width(), tree.size().height()) / width,
    })
}

fn collect(group: &usvg::Group, strokes: &mut Vec<tiny_skia::Path>, widths: &mut Vec<f32>) {
    for node in group.children() {
        match node {
            Node::Group(inner) => collect(inner, strokes, widths),
            Node::Path(path) if path.is_visible() => {
                let Some(stroke) = path.stroke() else { continue };
                let (x, y) = path.abs_transform().get_scale();
                widths.extend(Some(stroke.width().get() * (x * y).sqrt()).filter(|width| width.is_normal()));
                strokes.extend(
                    subpaths(path.data()).filter_map(|stroke| stroke.transform(path.abs_transform())),
                );
            }
            _ => {}
        }
    }
}

/// Editors combine many strokes into one path, and each must be free to drop out alone.
fn subpaths(path: &tiny_skia::Path) -> impl Iterator<Item = tiny_skia::Path> {
    let mut builders = Vec::<PathBuilder>::new();
    let mut first = tiny_skia::Point::zero();
    for segment in path.segments() {
        if matches!(segment, PathSegment::MoveTo(_)) {
            builders.push(PathBuilder::new());
        }
        let Some(builder) = builders.last_mut() else { continue };
        match segment {
            PathSegment::MoveTo(p) => {
                first = p;
                builder.move_to(p.x, p.y);
            }
            PathSegment::LineTo(p) => builder.line_to(p.x, p.y),
            PathSegment::QuadTo(c, p) => builder.quad_to(c.x, c.y, p.x, p.y),
            PathSegment::CubicTo(c, d, p) => builder.cubic_to(c.x, c.y, d.x, d.y, p.x, p.y),
            PathSegment::Close => builder.line_to(first.x, first.y),
        }
    }
    builders.into_iter().filter_map(PathBuilder::finish)
}

/// `wall-0.png`, and whichever of `wall-1.png`, `wall-2.png` and so on follow it.
pub fn png_levels(first: &Path) -> Result<MipChain> {
    let (size, top) = read_ink(first)?;
    let mut levels = vec![top];
    let stem = first.file_stem().unwrap_or_default().to_string_lossy();
    if let Some(prefix) = stem.strip_suffix('0') {
        for (level, expected) in level_sizes(size).enumerate().skip(1) {
            let path = first.with_file_name(format!(
                "{prefix}{level}.{}",
                first.extension().unwrap_or_default().display()
            ));
            if !path.exists() {
                break;
            }
            let (found, ink): (UVec2, _) = read_ink(&path)?;
            if found != expected {
                let cause = format!(
                    "level {level} must have {}x{} pixels, not {}x{}",
                    expected.x, expected.y, found.x, found.y
                );
                return Err(Error::input(&path, cause));
            }
            levels.push(ink);
        }
    }
    Ok(MipChain { size, levels })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_svg_loads_nothing_outside_itself() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, doctype: &str, inside: &str| {
            let line = r#"<path id="line" d="M0 0L9 9" stroke="black"/>"#;
            let text = format!(
                r#"{doctype}<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{line}{inside}</svg>"#
            );
            std::fs::write(folder.path().join(name), text).unwrap();
            folder.path().join(name)
        };
        let other = write("other.svg", "", "").display().to_string();
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        for target in [other.clone(), format!("http://{}/other.svg", listener.local_addr().unwrap())] {
            let inside =
                format!(r#"<image href="{target}" width="9" height="9"/><use href="{target}#line"/>"#);
            let map = write("map.svg", "", &inside);
            // Images are never drawn, so only the tree shows that none was loaded.
            assert_eq!(parse(&map).unwrap().root().children().len(), 1);
            assert_eq!(svg(&map).unwrap().strokes.len(), 1);
        }
        let entity = write("entity.svg", &format!(r#"<!DOCTYPE svg [<!ENTITY e SYSTEM "{other}">]>"#), "&e;");
        assert!(svg(&entity).err().unwrap().to_string().contains("entity"));
        assert_eq!(listener.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
    }
}
