//! The frames of `veduta render`: numbered PNGs, or a video through ffmpeg.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Error, Renderer, Result, Scene, Shot};

use super::terminal::{self, Progress};

pub const VIDEO_FORMATS: [&str; 5] = ["mp4", "webm", "mov", "mkv", "gif"];

/// Frames from the first to the last, both included.
#[derive(Clone, Copy)]
pub struct Frames(u32, u32);

impl std::str::FromStr for Frames {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (first, last) =
            text.split_once("..").map_or((text, text), |(first, last)| (first, last.trim_start_matches('=')));
        let number = |text: &str, open: u32| if text.is_empty() { Some(open) } else { text.parse().ok() };
        let frames = number(first, 0).zip(number(last, u32::MAX)).filter(|(first, last)| first <= last);
        frames.map(|(first, last)| Self(first, last)).ok_or("write it like 0..59, 60.. or 7".into())
    }
}

pub struct FrameSequence<'a> {
    pub scene: &'a Scene,
    pub shot: &'a Shot,
    /// The frames of a turntable that replaces the scene's animation.
    pub turntable: Option<u32>,
    pub frames: Option<Frames>,
}

impl FrameSequence<'_> {
    /// The frames to draw, and the frames a second.
    fn range(&self) -> Result<(std::ops::RangeInclusive<u32>, f64)> {
        let none = || Error::Request("the scene has no animation; add one, or give --turntable N".into());
        let (count, fps) =
            self.turntable.map(|count| (count, 24.0)).or(self.scene.animation()).ok_or_else(none)?;
        let Frames(first, last) = self.frames.unwrap_or(Frames(0, u32::MAX));
        if first >= count {
            return Err(Error::Request(format!(
                "--frames starts at {first}, but the frames are 0..{}",
                count - 1
            )));
        }
        Ok((first..=last.min(count - 1), fps))
    }

    /// Draws each frame that `name` does not hold yet.
    fn draw(&self, renderer: &mut Renderer, name: impl Fn(u32) -> PathBuf) -> Result<()> {
        let (frames, _) = self.range()?;
        let (total, mut missing, mut warnings) = (frames.clone().count(), Vec::new(), Vec::new());
        let shot = |frame| {
            self.turntable
                .map_or_else(|| self.scene.shot_at(self.shot, frame), |count| self.shot.turned(frame, count))
        };
        for frame in frames.clone() {
            missing.extend((!renderer.is_rendered(self.scene, &shot(frame), name(frame))?).then_some(frame));
        }
        let kept = total - missing.len();
        let (mut progress, mut done) = (Progress::new("frames").reporter(), kept);
        renderer.render_sequence(
            self.scene,
            missing.into_iter().map(|frame| (shot(frame), name(frame))),
            |more| {
                warnings.extend(more);
                done += 1;
                progress(done, total);
            },
        )?;
        drop(progress);
        warnings.sort();
        warnings.dedup();
        terminal::warn(&warnings);
        terminal::say(format_args!(
            "drew {} frames and kept {kept}, from {}",
            total - kept,
            name(*frames.start()).display()
        ));
        Ok(())
    }

    /// `walk.png` becomes `walk-0000.png` and so on. A run of `#` in the name is replaced instead.
    pub fn write_pictures(&self, renderer: &mut Renderer, output: &Path) -> Result<()> {
        let stem = output.file_stem().unwrap_or_default().to_string_lossy();
        let stem = if stem.contains('#') { stem.into_owned() } else { format!("{stem}-####") };
        let (before, rest) = stem.split_at(stem.find('#').unwrap_or_default());
        let after = rest.trim_start_matches('#');
        let width = rest.len() - after.len();
        make_folder(output.parent().unwrap_or(Path::new("")))?;
        self.draw(renderer, |frame| output.with_file_name(format!("{before}{frame:0width$}{after}.png")))
    }

    /// The frames wait in a folder beside the video until it is made, so that this resumes too.
    pub fn write_video(&self, renderer: &mut Renderer, output: &Path, format: &str) -> Result<()> {
        let (frames, fps) = self.range()?;
        if Command::new("ffmpeg").arg("-version").stdout(Stdio::null()).status().is_err() {
            return Err(Error::Scene(
                "a video needs ffmpeg on the PATH; install it, or write numbered frames with -o NAME.png"
                    .into(),
            ));
        }
        let folder = output.with_added_extension("frames");
        make_folder(&folder)?;
        let name = |frame: u32| folder.join(format!("{frame:06}.png"));
        self.draw(renderer, name)?;

        // ffmpeg runs inside the folder, so no name of the user's becomes an option, a pattern or a URL.
        let video = format!("video.{format}");
        let filter = match format {
            "gif" => "split[a][b];[a]palettegen[p];[b][p]paletteuse",
            // Most players need even sides and halved chroma.
            _ => "pad=ceil(iw/2)*2:ceil(ih/2)*2,format=yuv420p",
        };
        let (fps, first, count) =
            (fps.to_string(), frames.start().to_string(), frames.clone().count().to_string());
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(&folder).args([
            "-nostdin",
            "-y",
            "-loglevel",
            "error",
            "-framerate",
            &fps,
            "-start_number",
            &first,
        ]);
        ffmpeg
            .args(["-i", "%06d.png", "-frames:v", &count, "-vf", filter])
            .args(if format == "gif" { &[][..] } else { &["-crf", "16"] })
            .arg(&video);
        let outcome = ffmpeg.output().map_err(|cause| failed(output, cause))?;
        if !outcome.status.success() {
            let said = String::from_utf8_lossy(&outcome.stderr);
            return Err(failed(
                output,
                format!("ffmpeg failed, and the frames stay in {}: {}", folder.display(), said.trim()),
            ));
        }
        fs::rename(folder.join(video), output).map_err(|cause| failed(output, cause))?;
        // Only what this run made is removed; the folder stays if anything else is in it.
        frames.for_each(|frame| _ = fs::remove_file(name(frame)));
        _ = fs::remove_dir(&folder);
        terminal::say(format_args!("wrote {}", output.display()));
        Ok(())
    }
}

pub fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| failed(folder, cause))
}

fn failed(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Scene(format!("{}: {cause}", path.display()))
}
