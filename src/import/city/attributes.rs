//! The attributes of CityJSON objects, and the properties of GeoJSON features.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

use crate::scene::object::Attribute;

/// Keeps one copy of each key, since thousands of objects repeat the same few.
#[derive(Default)]
pub struct Keys(FxHashSet<Arc<str>>);

impl Keys {
    pub fn share(&mut self, key: &str) -> Arc<str> {
        self.0.get(key).cloned().unwrap_or_else(|| {
            let key = Arc::<str>::from(key);
            self.0.insert(key.clone());
            key
        })
    }
}

#[derive(Default)]
pub struct Attributes(pub Vec<(Arc<str>, Attribute)>);

impl Attributes {
    pub fn new(members: Map<String, Value>, keys: &mut Keys) -> Self {
        let mut attributes = Self(Vec::with_capacity(members.len()));
        members.into_iter().for_each(|(key, value)| attributes.add(&key, value, keys));
        attributes
    }

    /// Blank text is no value.
    pub fn add_text(&mut self, key: &str, text: &str, keys: &mut Keys) {
        if !text.trim().is_empty() {
            self.0.push((keys.share(key), from_text(text)));
        }
    }

    fn add(&mut self, key: &str, value: Value, keys: &mut Keys) {
        match value {
            // Overpass nests OpenStreetMap's tags, and GDAL packs most of them into one text.
            Value::Object(tags) if key == "tags" => self.0.extend(Self::new(tags, keys).0),
            Value::String(packed) if key == "other_tags" => {
                let pairs =
                    packed.trim_matches('"').split("\",\"").filter_map(|pair| pair.split_once("\"=>\""));
                self.0.extend(pairs.map(|(key, text)| (keys.share(key), from_text(text))));
            }
            Value::String(text) => self.add_text(key, &text, keys),
            // Overture has a name in several languages.
            Value::Object(mut names) if key == "names" => {
                self.add("name", names.remove("primary").unwrap_or_default(), keys)
            }
            Value::Number(number) => {
                self.0.extend(number.as_f64().map(|n| (keys.share(key), Attribute::Number(n))))
            }
            Value::Bool(flag) => self.0.push((keys.share(key), from_text(if flag { "yes" } else { "no" }))),
            _ => {}
        }
    }

    /// Exports change the case of keys and write `_` for `:`, so neither counts.
    pub fn get(&self, key: &str) -> Option<&Attribute> {
        let plain = |byte: u8| if byte == b':' { b'_' } else { byte.to_ascii_lowercase() };
        let is_key = |own: &str| own.len() == key.len() && own.bytes().map(plain).eq(key.bytes().map(plain));
        self.0.iter().find(|(own, _)| is_key(own)).map(|(_, value)| value)
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.get(key).map(|value| match value {
            Attribute::Number(number) => number.to_string(),
            Attribute::Text(text) => text.to_string(),
        })
    }

    /// Whether `key` is there and does not say "no".
    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some() && !self.is(key, &["no", "false"])
    }

    /// Whether the value of `key` is one of `words`.
    pub fn is(&self, key: &str, words: &[&str]) -> bool {
        matches!(self.get(key), Some(Attribute::Text(text)) if words.iter().any(|w| w.eq_ignore_ascii_case(text)))
    }

    /// Whether they describe a building that people find their way by (§2, "Orientation Cues").
    pub fn is_landmark(&self) -> bool {
        const KEYS: [&str; 7] = ["building", "amenity", "historic", "man_made", "function", "usage", "class"];
        #[rustfmt::skip]
        const KINDS: [&str; 20] = [
            "place_of_worship", "cathedral", "basilica", "church", "chapel", "monastery", "mosque",
            "synagogue", "temple", "townhall", "town hall", "castle", "palace", "fort", "city_gate",
            "tower", "bell_tower", "water_tower", "lighthouse", "windmill",
        ];
        self.has("landmark") || KEYS.iter().any(|key| self.is(key, &KINDS))
    }
}

/// OpenStreetMap holds numbers as text. A leading zero marks a code, which stays text.
fn from_text(text: &str) -> Attribute {
    let text = text.trim();
    let is_code = text.len() > 15 || matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_plain = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
    text.parse()
        .ok()
        .filter(|_| is_plain && !is_code)
        .map_or_else(|| Attribute::Text(text.into()), Attribute::Number)
}
