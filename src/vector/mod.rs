//! A picture's lines as SVG: the edges of the line pass, split where they become hidden, and
//! chained into paths that a pen can follow.

mod chain;
mod visibility;

use std::fmt::Write;

use glam::DVec2;

use crate::base::html::escape;
use crate::draw::context::DrawContext;
use crate::draw::settings::TRANSPARENT;
use crate::draw::style::{SvgStroke, SvgStyle};
use crate::passes::settings::HIDDEN;
use visibility::Visibility;

/// The lines of the whole picture that `context` is of. `metadata` is kept in the file as text.
pub fn svg(context: &DrawContext, style: SvgStyle, metadata: &str) -> String {
    let SvgStyle { visible, hidden, seams } = style;
    let hidden = hidden.unwrap_or(SvgStroke { opacity: context.settings.get(&HIDDEN), ..visible });
    let pieces = visibility::pieces(context, seams < 1.0);

    let DVec2 { x: width, y: height } = context.page.millimetres();
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" \
         xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" width=\"{width:.4}mm\" height=\"{height:.4}mm\" \
         viewBox=\"0 0 {width:.4} {height:.4}\">\n<metadata>{}</metadata>\n",
        escape(metadata)
    );
    if !context.settings.get(&TRANSPARENT) {
        // As the root's style it would not print, and as a path a plotter would draw it.
        _ = writeln!(
            svg,
            "<rect id=\"paper\" width=\"100%\" height=\"100%\" fill=\"{}\"/>",
            context.background
        );
    }
    let millimetres = 25.4 / f64::from(context.page.dpi);
    let groups = [
        ("hidden", Visibility::Hidden, hidden),
        ("seams", Visibility::Seam, SvgStroke { opacity: seams, ..visible }),
        ("visible", Visibility::Visible, visible),
    ];
    for (name, visibility, stroke) in groups {
        // A group that the style does not draw is there all the same, switched off.
        let showing = if stroke.opacity > 0.0 {
            format!("stroke-opacity=\"{:.3}\"", stroke.opacity)
        } else {
            "style=\"display:none\"".into()
        };
        _ = writeln!(
            svg,
            "<g id=\"{name}\" inkscape:groupmode=\"layer\" inkscape:label=\"{name}\" fill=\"none\" stroke=\"{}\" \
             stroke-width=\"{:.4}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" {showing}>",
            stroke.color,
            stroke.width / 72.0 * 25.4
        );
        for path in
            chain::paths(pieces.iter().filter(|(other, _)| *other == visibility).map(|(_, ends)| *ends))
        {
            let points: Vec<String> = path
                .iter()
                .map(|point| format!("{:.3} {:.3}", point.x * millimetres, point.y * millimetres))
                .collect();
            _ = writeln!(svg, "<path d=\"M{}\"/>", points.join("L"));
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}
