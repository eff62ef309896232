//! The settings that say how model files are read.

use encoding_rs::Encoding;

use crate::settings::Scope::Import;
use crate::settings::{Kind, SettingType, Value, extra, settings};

settings! {
    /// The scene to read from a glTF file, by its name or its number from 0; auto is the file's own choice.
    SCENE: Option<String> = extra("import.scene", "auto").scope(Import);
    /// The code page of text that is not Unicode; auto guesses it, with a warning.
    ENCODING: Option<CodePage> = extra("import.encoding", "auto").scope(Import);
}

/// A legacy encoding, named by any of its labels in the WHATWG Encoding Standard.
#[derive(Clone, Copy)]
pub struct CodePage(pub &'static Encoding);

impl CodePage {
    fn named(label: &str) -> Result<Self, String> {
        let encoding =
            Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible());
        encoding.map(Self).ok_or_else(|| {
            format!("`{label}` is not a code page such as windows-1251, shift_jis, gbk, big5 or euc-kr")
        })
    }
}

impl SettingType for CodePage {
    const KIND: Kind =
        Kind::Text { form: "a code page, like windows-1251", check: |label| Self::named(label).map(drop) };

    fn from_value(value: &Value) -> Option<Self> {
        Self::named(value.text()?).ok()
    }
}
