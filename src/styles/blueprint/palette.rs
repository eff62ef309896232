//! The blueprint's colours.

use veduta::Settings;
use veduta::style::{Color, SvgStyle};

use super::settings::*;

pub struct Inks {
    paper: Color,
    pub line: Color,
    pub hidden: Color,
    pub mix: Color,
}

fn inks(palette: Palette) -> Inks {
    match palette {
        Palette::WhiteOnBlue => Inks {
            paper: Color::hex(0x0b2f6e),
            line: Color::hex(0xf7fbff),
            hidden: Color::hex(0xa6dcff),
            mix: Color::hex(0x2f72c4),
        },
        Palette::BlueOnWhite => Inks {
            paper: Color::hex(0xfcfdff),
            line: Color::hex(0x0b2f7a),
            hidden: Color::hex(0x0c48b0),
            mix: Color::hex(0xb4d0f2),
        },
    }
}

pub fn paper(settings: &Settings) -> Color {
    inks(settings.get(&PALETTE).unwrap_or(Palette::WhiteOnBlue)).paper
}

/// The inks that the settings ask for, or that show on `paper`.
pub fn chosen_inks(settings: &Settings, paper: Color) -> Inks {
    let showing = if paper.linear().y > 0.25 { Palette::BlueOnWhite } else { Palette::WhiteOnBlue };
    let (usual, line) = (inks(settings.get(&PALETTE).unwrap_or(showing)), settings.get(&LINE_COLOR));
    Inks {
        paper,
        line: line.unwrap_or(usual.line),
        hidden: line.unwrap_or(usual.hidden),
        mix: settings.get(&MIX_COLOR).unwrap_or(usual.mix),
    }
}

pub fn svg_style(settings: &Settings, paper: Color) -> SvgStyle {
    let (inks, width) = (chosen_inks(settings, paper), settings.get(&LINE_WIDTH));
    SvgStyle::new(inks.line, width, 0.0).with_hidden(
        inks.hidden,
        width * settings.get(&HIDDEN_WIDTH),
        0.6 * settings.get(&HIDDEN),
    )
}
