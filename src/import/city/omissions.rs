//! Counts what a file holds but could not be used as it is, for one warning about all of it.

use std::collections::BTreeMap;

/// For each kind of trouble, how often it came up, and where it did first.
#[derive(Default)]
pub struct Omissions(BTreeMap<String, (usize, String)>);

impl Omissions {
    pub fn add(&mut self, trouble: impl Into<String>, example: &str) {
        self.0.entry(trouble.into()).or_insert_with(|| (0, example.into())).0 += 1;
    }

    pub fn append(&mut self, later: Self) {
        for (trouble, (count, example)) in later.0 {
            self.0.entry(trouble).or_insert((0, example)).0 += count;
        }
    }

    pub fn warning(&self) -> Option<String> {
        let line = |(trouble, (count, example)): (&String, &(usize, String))| {
            format!("{count} × {trouble} ({}{example})", if *count > 1 { "first " } else { "" })
        };
        (!self.0.is_empty()).then(|| self.0.iter().map(line).collect::<Vec<_>>().join("; "))
    }
}
