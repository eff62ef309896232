//! Reads a shader's constants while Rust is compiled, so that each is written down once.

/// Declares Rust constants with the values that a file in the crate's `glsl` folder gives them.
///
/// `shader_constants!("styles/toon/bands.frag" => MOST_BANDS: u32)` finds
/// `const uint MOST_BANDS = 16;`. The value must be a plain decimal number. A name that the file
/// lacks is a compile error.
#[macro_export]
#[doc(hidden)]
macro_rules! __shader_constants {
    ($file:literal => $($(#[$meta:meta])* $visibility:vis $name:ident: $type:ty),+ $(,)?) => {$(
        $(#[$meta])*
        $visibility const $name: $type = $crate::__macro_support::glsl_constant(
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/glsl/", $file)),
            concat!(" ", stringify!($name), " = "),
        ) as $type;
    )+};
}
pub use __shader_constants as shader_constants;

/// The number that follows the first `prefix` in `source`.
pub const fn glsl_constant(source: &str, prefix: &str) -> f64 {
    let mut rest = source.as_bytes();
    while !starts_with(rest, prefix.as_bytes()) {
        assert!(!rest.is_empty(), "the shader has no constant of this name");
        rest = rest.split_at(1).1;
    }
    rest = rest.split_at(prefix.len()).1;
    let (mut digits, mut divisor, mut is_fraction) = (0.0, 1.0, false);
    while let [byte, after @ ..] = rest {
        match *byte {
            b'0'..=b'9' => {
                digits = 10.0 * digits + (*byte - b'0') as f64;
                divisor *= if is_fraction { 10.0 } else { 1.0 };
            }
            b'.' => is_fraction = true,
            b',' | b';' | b'u' => return digits / divisor,
            _ => break,
        }
        rest = after;
    }
    panic!("the shader's constant is not a plain decimal number")
}

const fn starts_with(text: &[u8], prefix: &[u8]) -> bool {
    let mut matched = 0;
    while matched < prefix.len() && matched < text.len() && text[matched] == prefix[matched] {
        matched += 1;
    }
    matched == prefix.len()
}

#[cfg(test)]
mod tests {
    use super::glsl_constant;

    const SOURCE: &str = "const uint MOST_BINS = 9, BINS = 257;\nconst float SHARE = 0.7, BIT = 1 << 3;";

    #[test]
    fn a_constant_is_found_by_its_whole_name() {
        assert_eq!(glsl_constant(SOURCE, " BINS = "), 257.0);
        assert_eq!(glsl_constant(SOURCE, " SHARE = "), 0.7);
    }

    #[test]
    #[should_panic = "not a plain decimal number"]
    fn an_expression_is_refused() {
        glsl_constant(SOURCE, " BIT = ");
    }
}
