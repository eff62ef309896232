//! `veduta settings`

use crate::{Error, Result, SettingInfo, Settings};

use super::terminal;

/// Lists the settings that --set and scene files take
#[derive(clap::Args)]
pub struct Args {
    /// Lists only those whose name has this in it
    filter: Option<String>,
    /// Prints the reference page
    #[arg(long)]
    markdown: bool,
}

const INTRODUCTION: &str = "\
# Settings

Set any of these with `--set KEY=VALUE`, or under `[settings]` in a [scene file](scene-files.md).
`auto` is derived from the scene. Lengths in points (1/72 inch) are lengths on the page, which `dpi` turns into pixels.
A tick under *Paper* marks a setting that controls something the style's paper describes; the others go beyond it.

`veduta settings --markdown` writes this page from the declarations in the code.
";

pub fn run(args: Args) -> Result<()> {
    let filter = args.filter.unwrap_or_default();
    let settings: Vec<_> = Settings::declared().filter(|info| info.key().contains(&filter)).collect();
    if settings.is_empty() {
        return Err(Error::Request(format!("no setting has `{filter}` in its name")));
    }
    terminal::print(if args.markdown {
        markdown(&settings)
    } else {
        settings.into_iter().map(plain).collect()
    })
}

fn plain(info: &SettingInfo) -> String {
    format!(
        "{} = {}\n    {}\n    Takes: {}\n",
        info.key(),
        info.default_text(),
        info.meaning(),
        info.values()
    )
}

fn markdown(settings: &[&SettingInfo]) -> String {
    let group_of = |info: &SettingInfo| info.key().split_once('.').map_or("picture", |(group, _)| group);
    let mut page = String::from(INTRODUCTION);
    let mut groups = Vec::new();
    for group in settings.iter().map(|info| group_of(info)) {
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    for group in groups {
        page += &format!(
            "\n## {group}\n\n| Setting | Default | Takes | Meaning | Paper |\n|---|---|---|---|---|\n"
        );
        for info in settings.iter().filter(|info| group_of(info) == group) {
            let default = if info.default_text().is_empty() {
                "none".into()
            } else {
                format!("`{}`", info.default_text())
            };
            let tick = if info.in_paper() { "✓" } else { "" };
            page += &format!(
                "| `{}` | {default} | {} | {} | {tick} |\n",
                info.key(),
                info.values(),
                info.meaning()
            );
        }
    }
    page
}
