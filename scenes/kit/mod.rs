//! Shapes and bookkeeping for modelling the bundled scenes.
