//! A picture's lines as SVG: the edges of the line pass, split where they become hidden, and
//! chained into paths that a pen can follow.

mod chain;
mod visibility;

use std::fmt::Write;

use glam::DVec2;

use crate::color::Color;
use crate::html::escape;
use crate::passes::settings::HIDDEN;
use crate::render::painter::{Painter, Plan};
use crate::settings::general::TRANSPARENT;
use crate::{Error, Result, Settings};
use visibility::Sight;

#[derive(Clone, Copy)]
pub struct Nib {
    pub color: Color,
    /// In points.
    pub width: f32,
    pub opacity: f32,
}

/// How a style's lines look.
pub struct Plotter {
    pub visible: Nib,
    pub hidden: Nib,
    /// The strength of lines where two solids lie flush.
    pub seams: f32,
}

impl Plotter {
    pub fn outlines(settings: &Settings, color: Color, width: f32, seams: f32) -> Self {
        let visible = Nib { color, width, opacity: 1.0 };
        Self { visible, hidden: Nib { opacity: settings.get(&HIDDEN), ..visible }, seams }
    }
}

pub fn svg(painter: &Painter, plan: &Plan) -> Result<String> {
    let style = painter.cast.brief.main;
    let plotter = style.info().plotter.ok_or_else(|| {
        Error::Request(format!("the {style} style has no lines to write as SVG; use blueprint, ink or city"))
    })?;
    let Plotter { visible, hidden, seams } = plotter(&plan.settings, plan.background);
    let pieces = visibility::pieces(painter, plan, seams < 1.0);

    let DVec2 { x: width, y: height } = plan.page.millimetres();
    let mut svg = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" \
         xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" width=\"{width:.4}mm\" height=\"{height:.4}mm\" \
         viewBox=\"0 0 {width:.4} {height:.4}\">\n<metadata>{}</metadata>\n",
        escape(
            &serde_json::json!({ "camera": plan.camera_json(), "settings": plan.settings.to_json() })
                .to_string()
        )
    );
    if !plan.settings.get(&TRANSPARENT) {
        // As the root's style it would not print, and as a path a plotter would draw it.
        _ = writeln!(svg, "<rect id=\"paper\" width=\"100%\" height=\"100%\" fill=\"{}\"/>", plan.background);
    }
    let millimetres = 25.4 / f64::from(plan.page.dpi);
    let groups = [
        ("hidden", Sight::Hidden, hidden),
        ("seams", Sight::Seam, Nib { opacity: seams, ..visible }),
        ("visible", Sight::Visible, visible),
    ];
    for (name, sight, nib) in groups {
        // A group that the style does not draw is there all the same, switched off.
        let showing = if nib.opacity > 0.0 {
            format!("stroke-opacity=\"{:.3}\"", nib.opacity)
        } else {
            "style=\"display:none\"".into()
        };
        _ = writeln!(
            svg,
            "<g id=\"{name}\" inkscape:groupmode=\"layer\" inkscape:label=\"{name}\" fill=\"none\" stroke=\"{}\" \
             stroke-width=\"{:.4}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" {showing}>",
            nib.color,
            nib.width / 72.0 * 25.4
        );
        for path in chain::paths(pieces.iter().filter(|(other, _)| *other == sight).map(|(_, ends)| *ends)) {
            let points: Vec<String> = path
                .iter()
                .map(|point| format!("{:.3} {:.3}", point.x * millimetres, point.y * millimetres))
                .collect();
            _ = writeln!(svg, "<path d=\"M{}\"/>", points.join("L"));
        }
        svg += "</g>\n";
    }
    Ok(svg + "</svg>\n")
}
