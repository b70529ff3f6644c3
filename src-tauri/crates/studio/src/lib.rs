//! Ecotone under one name, for programs that drive it. This crate only re-exports `ecotone_document`,
//! `ecotone_viewport` and `ecotone_lab`.
//!
//! ```
//! use ecotone_studio::{Document, Edit, NewProject};
//!
//! let mut project = NewProject::from_preset("valley");
//! project.scale.width_m = Some(64.0);
//! let mut document = Document::new(project.build()?.0);
//! document.edit(&Edit::Set { settings: vec!["soil=clay".parse()?] })?;
//! assert_eq!(document.step_labels(), [Some("Setting"), None]);
//! # Ok::<(), ecotone_studio::Error>(())
//! ```

pub use ecotone_document::*;
pub use ecotone_lab::{bench, gallery, validate};
pub use ecotone_viewport::{session, viewport};
