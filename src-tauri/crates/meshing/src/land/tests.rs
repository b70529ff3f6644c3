//! Tests of the land.
