//! Colours buildings by an attribute of the data, with a legend. This goes beyond the paper.

use std::collections::BTreeMap;

use veduta::style::{Color, DrawContext, unknown};
use veduta::{Attribute, Error, Result};

/// From the lowest fifth of a number to the highest.
const RAMP: [u32; 5] = [0xfbe9a9, 0xf5b65e, 0xe57f52, 0xb5506a, 0x6a4a85];
const CATEGORIES: [u32; 8] = [0xe8825a, 0x6c9fc8, 0xf0c562, 0x7fb285, 0xb083b8, 0x66b8b4, 0xd9809a, 0xa08468];
const NO_VALUE: Color = Color::hex(0xd6d2c8);

pub struct Classes {
    /// For each object.
    pub colors: Vec<Color>,
    pub legend: String,
}

/// Numbers fall into fifths, and texts into their commonest values.
pub fn classify(context: &DrawContext, key: &str) -> Result<Classes> {
    let objects = &context.objects;
    let values: Vec<Option<&Attribute>> = objects
        .iter()
        .map(|object| object.attributes.iter().find(|(name, _)| **name == *key).map(|(_, value)| value))
        .collect();
    if values.iter().all(Option::is_none) {
        let known: std::collections::BTreeSet<&str> =
            objects.iter().flat_map(|object| &object.attributes).map(|(name, _)| &**name).collect();
        return Err(Error::Scene(format!("city.color_by: {}", unknown("attribute", key, known))));
    }
    let number = |value: &Attribute| match value {
        Attribute::Number(number) => Some(*number),
        text => text.to_string().trim().parse().ok().filter(|number: &f64| number.is_finite()),
    };
    let text = Attribute::to_string;
    let mut numbers: Vec<f64> = values.iter().flatten().filter_map(|value| number(value)).collect();
    numbers.sort_by(f64::total_cmp);
    let (labels, palette, classes): (Vec<String>, &[u32], Vec<Option<usize>>) = if 2 * numbers.len()
        > values.iter().flatten().count()
    {
        let mut starts: Vec<f64> =
            (0..RAMP.len()).map(|class| numbers[class * numbers.len() / RAMP.len()]).collect();
        starts.dedup();
        let class = |value: &Option<&Attribute>| {
            number((*value)?).map(|number| starts.partition_point(|&start| start <= number) - 1)
        };
        (
            starts.iter().map(|start| format!("from {start}")).collect(),
            &RAMP,
            values.iter().map(class).collect(),
        )
    } else {
        let mut counts = BTreeMap::<String, usize>::new();
        values.iter().flatten().for_each(|value| *counts.entry(text(value)).or_default() += 1);
        let mut labels: Vec<String> = counts.keys().cloned().collect();
        labels.sort_by_key(|label| std::cmp::Reverse(counts[label]));
        labels.truncate(CATEGORIES.len());
        let classes = values
            .iter()
            .map(|value| value.map(text).and_then(|value| labels.iter().position(|label| *label == value)))
            .collect();
        (labels, &CATEGORIES, classes)
    };
    let legend: Vec<String> =
        labels.iter().zip(palette).map(|(label, &color)| format!("{} {label}", Color::hex(color))).collect();
    Ok(Classes {
        colors: classes
            .iter()
            .map(|class| class.map_or(NO_VALUE, |class| Color::hex(palette[class])))
            .collect(),
        legend: format!("{}; {NO_VALUE} other", legend.join("; ")),
    })
}
