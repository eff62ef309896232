//! GLSL as highlighted HTML, and what its opening comment says.

use crate::base::html::escape;

const KEYWORDS: &str = "break buffer case coherent const continue default discard do else false flat for if in \
    inout invariant layout noperspective out precise readonly restrict return shared struct switch true uniform \
    while writeonly";
const TYPES: &str = "void bool int uint float vec ivec uvec bvec mat sampler usampler image uimage";

/// The comment that a shader starts with, which says what it does.
pub fn purpose(text: &str) -> String {
    let lines = text.trim_start().lines().map_while(|line| line.strip_prefix("//"));
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}

/// The sections that a text refers to, such as `§3.1`, each once.
pub fn sections(text: &str) -> Vec<String> {
    let mut sections = Vec::new();
    for rest in text.split('§').skip(1) {
        let number =
            rest.split(|letter: char| !letter.is_ascii_digit() && letter != '.').next().unwrap_or_default();
        let number = number.trim_end_matches('.');
        let section = format!("§{number}");
        if !number.is_empty() && !sections.contains(&section) {
            sections.push(section);
        }
    }
    sections
}

/// The `id` of an included file's listing.
pub fn anchor(file: &str) -> String {
    format!("file-{}", escape(file))
}

/// An `#include` links to its file's listing.
pub fn highlight(text: &str) -> String {
    let (mut html, mut rest) = (String::new(), text);
    while !rest.is_empty() {
        let (class, length) = first_token(rest);
        let (token, after) = rest.split_at(length);
        let included = token.strip_prefix("#include").and_then(|line| line.split(['"', '<', '>']).nth(1));
        html += &match (included, class) {
            (Some(file), _) => {
                format!("<a class=\"directive\" href=\"#{}\">{}</a>", anchor(file), escape(token))
            }
            (None, Some(class)) => format!("<span class=\"{class}\">{}</span>", escape(token)),
            (None, None) => escape(token),
        };
        rest = after;
    }
    format!("<pre class=\"glsl\">{html}</pre>")
}

/// The class and the length of the token that a text starts with.
fn first_token(text: &str) -> (Option<&'static str>, usize) {
    let until = |ends: &dyn Fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    match text.chars().next().unwrap_or_default() {
        '/' if text.starts_with("//") => (Some("comment"), until(&|letter| letter == '\n')),
        '/' if text.starts_with("/*") => {
            (Some("comment"), text[2..].find("*/").map_or(text.len(), |end| end + 4))
        }
        '#' => (Some("directive"), until(&|letter| letter == '\n')),
        '0'..='9' => (Some("number"), until(&|letter| !is_in_word(letter) && letter != '.')),
        first if is_in_word(first) => {
            let word = &text[..until(&|letter| !is_in_word(letter))];
            // `vec3` and `sampler2D` are listed by what comes before their digit.
            let stem = word.split(|letter: char| letter.is_ascii_digit()).next().unwrap_or(word);
            let is_type = TYPES.split(' ').any(|known| known == stem);
            let is_keyword = KEYWORDS.split(' ').any(|known| known == word) || word.starts_with("gl_");
            (is_keyword.then_some("keyword").or(is_type.then_some("type")), word.len())
        }
        other => (None, other.len_utf8()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sections_are_found_once_and_without_the_full_stop() {
        assert_eq!(sections("Its tone (§6), §3.1.2. See §6 and §."), ["§6", "§3.1.2"]);
    }

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(18),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn highlighting_keeps_the_text_and_adds_no_markup_from_it(text in "(#include|[ -~é§\n]|/\\*|//){0,60}") {
            let html = highlight(&text);
            let visible: String = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
            proptest::prop_assert_eq!(visible, escape(&text));
        }
    }
}
