//! Properties of the floor.
