//! The whole page: the picture and the diagrams, a section for each pass, and the included GLSL.

use std::collections::BTreeMap;

use super::pictures::Pictures;
use super::{PassGroup, diagrams, glsl, pass_section};
use crate::Report;
use crate::base::html::{self, escape};
use crate::draw::style::StyleInfo;
use crate::gpu::{CapturedPass, Gpu};

pub struct Content<'a> {
    pub preset: String,
    pub report: &'a Report,
    pub styles: Vec<&'static StyleInfo>,
    /// The finished picture's number.
    pub picture: usize,
    pub passes: &'a [CapturedPass],
    pub groups: &'a [PassGroup<'a>],
    pub pictures: &'a Pictures,
    pub gpu: &'a Gpu,
}

const ZOOM_DIALOG: &str = "<dialog id=\"zoom\"><header><b></b><output></output>\
    <button data-zoom=\"2\">Zoom in</button><button data-zoom=\"0.5\">Zoom out</button>\
    <button data-close>Close</button></header><canvas></canvas></dialog>";

pub fn html(content: &Content) -> String {
    let Content { report, passes, groups, pictures, .. } = content;
    let sections: String = (0..groups.len()).map(|row| pass_section::html(content, row)).collect();
    let body = format!(
        "<style>{}</style>\n{}{}{}\n<div class=\"result\">{}</div>\n\
         <div class=\"columns\"><div><h2>Timeline</h2>{}</div><div><h2>Which pass feeds which</h2>{}\
         <small>An arrow leads from a pass to one that reads its output. A dashed one leads to a later run \
         of the same pass, or of one above it.</small></div></div>\n{sections}{}{ZOOM_DIALOG}\n<script>{}</script>",
        include_str!("page.css"),
        pictures.definitions(),
        introduction(content),
        html::cautions(report.warnings.iter().map(String::as_str)),
        pictures.show(content.picture, "the finished picture"),
        diagrams::timeline(groups),
        diagrams::data_flow(passes, groups),
        included_files(content),
        include_str!("page.js"),
    );
    let styles: Vec<_> = content.styles.iter().map(|style| style.name).collect();
    html::page(&format!("One frame, pass by pass: {}", styles.join(" and ")), &body)
}

fn introduction(content: &Content) -> String {
    let Report { device, size: [width, height], gpu_ms, .. } = content.report;
    let papers = content.styles.iter().filter_map(|style| style.citation);
    let papers: String = papers.map(|paper| format!("After {}. ", escape(paper))).collect();
    let caution = if device.is_software() {
        "<p class=\"caution\">This is a software driver. Its times are a CPU's, and say nothing of a GPU's.</p>"
    } else {
        ""
    };
    format!(
        "<p>{papers}Preset: {}.</p><p>{width}×{height} pixels, {} runs of {} passes, {:.1} ms on {}. The times are \
         those of one frame; <code>veduta bench</code> repeats it. Depth is reversed: 1 is nearest, and 0 is empty. \
         <span class=\"on-screen\">Click any picture to zoom to its pixels.</span></p>{caution}",
        escape(&content.preset),
        content.passes.len(),
        content.groups.len(),
        gpu_ms.median,
        escape(&device.name),
    )
}

fn included_files(content: &Content) -> String {
    let mut shaders: Vec<_> = content.passes.iter().flat_map(|pass| &pass.shaders).collect();
    shaders.sort();
    shaders.dedup();
    let files: BTreeMap<_, _> =
        shaders.into_iter().flat_map(|shader| content.gpu.shader_files(shader).into_iter().skip(1)).collect();
    let listing = |(name, text): (&String, &String)| {
        format!(
            "<details id=\"{}\"><summary><code>{}</code> {}</summary>{}</details>\n",
            glsl::anchor(name),
            escape(name),
            escape(&glsl::purpose(text)),
            glsl::highlight(text)
        )
    };
    format!("<h2>Included GLSL</h2>\n{}", files.iter().map(listing).collect::<String>())
}
