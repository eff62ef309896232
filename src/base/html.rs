//! What the self-contained HTML pages share.

use base64::Engine;
use image::RgbaImage;

const STYLE: &str = "\
body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:1180px;margin:2em auto;padding:0 1em}
h1,h2,h3{font-weight:600;line-height:1.2}h2{margin-top:2.2em;border-bottom:1px solid #ddd;padding-bottom:.2em}
img,svg{max-width:100%;height:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums;margin:.6em 0}
th,td{padding:.1em .7em;text-align:right}th:first-child,td:first-child{text-align:left;padding-left:0}
th{border-bottom:1px solid #bbb;font-weight:600}svg text{font:12px system-ui,sans-serif;fill:#222}
pre{background:#f5f5f2;padding:.6em .8em;white-space:pre-wrap;overflow-wrap:anywhere;font-size:13px}
.caution{background:#fff4d6;padding:.5em .8em;border-left:4px solid #e0a800}nav a{margin-right:.7em;white-space:nowrap}
.holds{margin:.3em 0;padding:0 .8em;border-left:4px solid #4a9a5a}
.row{display:flex;flex-wrap:wrap;gap:1em 2em;align-items:flex-start}summary{cursor:pointer}";

/// Makes text stay text, in an element or a quoted attribute of HTML or XML.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(letter)),
            // XML has no way to write these.
            _ if letter.is_control() && !letter.is_ascii_whitespace() => escaped.push('\u{fffd}'),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// `body` is markup, and `title` is text.
pub fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\
         <title>{title}</title><style>{STYLE}</style></head>\n<body><h1>{title}</h1>\n{body}</body></html>\n"
    )
}

/// An `img` element that holds its picture, at most `width` pixels wide.
pub fn image(picture: &RgbaImage, width: u32, description: &str) -> String {
    let mut picture = image::DynamicImage::from(picture.clone());
    if picture.width() > width {
        picture = picture.resize(width, u32::MAX, image::imageops::FilterType::CatmullRom);
    }
    let mut jpeg = Vec::new();
    // Writing to memory fails only past JPEG's 65,535 pixels, and the description then stands in.
    _ = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 90).encode_image(&picture.to_rgb8());
    format!(
        "<img alt=\"{}\" src=\"data:image/jpeg;base64,{}\">",
        escape(description),
        base64::engine::general_purpose::STANDARD.encode(jpeg)
    )
}

pub fn cautions<'a>(sentences: impl Iterator<Item = &'a str>) -> String {
    let distinct: std::collections::BTreeSet<&str> = sentences.collect();
    distinct.into_iter().map(|sentence| format!("<p class=\"caution\">{}</p>\n", escape(sentence))).collect()
}
