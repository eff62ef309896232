//! The settings of the shared passes.

use crate::settings::{extra, settings};

settings! {
    /// Lets the main light cast shadows, in the styles that use a shadow map.
    SHADOWS: bool = extra("shadow.enabled", "true");
    /// The side of the shadow map.
    SHADOW_SIZE: u32 = extra("shadow.size", "2048").range(64.0, 8192.0).unit("texels");
}
