//! A page that explains one frame, made from a capture of what the frame recorded.

mod diagrams;
mod glsl;
mod page;
mod pass_section;
mod pictures;
mod preview;

use std::cell::RefCell;
use std::rc::Rc;

use crate::draw::log::FrameLog;
use crate::gpu::{CapturedPass, Mode, Timings};
use crate::{Error, Renderer, Report, Result, Scene, Shot};
use pictures::Pictures;

/// One frame with every pass explained: its purpose, images, time, state, Vulkan calls and GLSL.
#[derive(Debug)]
pub struct Explanation {
    html: String,
    report: Report,
}

impl Explanation {
    /// A page that needs no other file and no network.
    pub fn html(&self) -> &str {
        &self.html
    }

    /// The report of the frame whose times the page shows.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// All runs of the passes that have one name in the report.
struct PassGroup<'a> {
    name: &'static str,
    runs: Vec<&'a CapturedPass>,
    /// The start and the length of each run in the timed frame, in milliseconds.
    spans: Vec<[f64; 2]>,
}

impl PassGroup<'_> {
    fn ms(&self) -> f64 {
        self.spans.iter().map(|[_, ms]| ms).sum()
    }
}

fn groups_of<'a>(passes: &'a [CapturedPass], timings: &Timings) -> Vec<PassGroup<'a>> {
    let mut groups: Vec<PassGroup> = Vec::new();
    for pass in passes {
        match groups.iter_mut().find(|group| group.name == pass.name) {
            Some(group) => group.runs.push(pass),
            None => {
                let spans = timings.passes.iter().filter(|span| span.name == pass.name);
                let spans = spans.map(|span| [span.start_ms, span.ms]).collect();
                groups.push(PassGroup { name: pass.name, runs: vec![pass], spans });
            }
        }
    }
    groups
}

/// The longest side of a picture that a browser is sure to show.
const LONGEST_SIDE: u32 = 8192;

impl Renderer {
    /// Draws a frame twice: once to time it, and once to capture its calls and images.
    pub fn explain(&mut self, scene: &Scene, shot: &Shot) -> Result<Explanation> {
        let plan = self.tiles.plan(scene, shot)?;
        if plan.page.size.max_element() > LONGEST_SIDE {
            let cause = format!(
                "a page shows a picture of at most {LONGEST_SIDE} pixels a side; choose a smaller size"
            );
            return Err(Error::Request(cause));
        }
        // A style keeps results between frames. Without them, both frames run every pass.
        self.tiles.parts().1.styles.clear();
        let mut rgba = Vec::new();
        let (report, timings) = self.draw_timed(&plan, &mut |rows| {
            rgba.extend_from_slice(rows);
            Ok(())
        })?;
        self.tiles.parts().1.styles.clear();
        self.tiles.warm_up(&plan)?;

        let pictures = Rc::new(RefCell::new(Pictures::default()));
        let picture = pictures.borrow_mut().add_result(plan.page.size, &rgba);
        let (shared, page) = (pictures.clone(), plan.page);
        self.tiles.frame.start_capture(Box::new(move |layers| shared.borrow_mut().add(&layers, &page)));
        let drawn = self.tiles.draw(&plan, Mode::Isolated, &mut FrameLog::default(), None);
        let passes = self.tiles.frame.end_capture();
        drawn?;

        let mut pictures = pictures.take();
        pictures.fit_budget();
        let (groups, styles) = (groups_of(&passes, &timings), self.tiles.parts().1.drawing_styles());
        let content = page::Content {
            preset: plan.settings.text("preset").unwrap_or_default(),
            report: &report,
            styles,
            picture,
            passes: &passes,
            groups: &groups,
            pictures: &pictures,
            gpu: &self.gpu,
        };
        Ok(Explanation { html: page::html(&content), report })
    }
}
