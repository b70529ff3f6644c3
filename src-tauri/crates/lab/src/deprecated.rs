//! Released names that have a better one now.

use std::path::Path;

use ecotone_document::Error;
use ecotone_world::Progress;

use crate::validate::{Check, run};

#[deprecated(note = "use `run`, which also says what each check rests on")]
pub fn validate(
    name: Option<&str>,
    quick: bool,
    plots: Option<&Path>,
    progress: &dyn Progress,
) -> Result<Vec<Check>, Error> {
    Ok(run(name, quick, plots, progress)?.into_iter().map(|finding| finding.check).collect())
}
