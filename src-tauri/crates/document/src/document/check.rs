//! Verifying a project's file.

use std::path::Path;

use ecotone_store::{Project, StoreError};
use ecotone_world::Progress;

use crate::Error;

/// What a check found of one part of a project.
pub struct Verdict {
    pub part: String,
    pub fault: Option<StoreError>,
}

/// Checks the database, and reads the working state and every snapshot against their hashes.
pub fn check_project(path: &Path, progress: &dyn Progress) -> Result<Vec<Verdict>, Error> {
    let mut project = Project::open(path)?;
    let snapshots = project.snapshots()?;
    let mut verdicts = vec![
        Verdict { part: "database".into(), fault: project.check_database().err() },
        Verdict { part: "working state".into(), fault: project.load().err() },
    ];
    for (done, snapshot) in (1..).zip(&snapshots) {
        progress.report(done, snapshots.len() as u64 + 1);
        verdicts.push(Verdict {
            part: format!("snapshot {:?}", snapshot.name),
            fault: project.load_snapshot(&snapshot.name).err(),
        });
    }
    Ok(verdicts)
}
