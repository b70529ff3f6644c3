//! Whole runs of the module model and the stand model, through the public interface.

mod behaviour;
mod stand;
