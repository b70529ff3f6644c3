//! The `ecotone` binary, run as users run it.

mod contract;
mod exports;
mod populate;
mod refusals;
mod shared_canopy;
mod shared_crowns;
mod shared_data;
mod shared_site;
mod weather;

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// A folder to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ecotone"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command
    }

    fn output(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    fn run(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.output(line);
        assert!(status.success(), "{line}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"))).unwrap()
    }

    #[track_caller]
    fn hash(&self, project: &str) -> String {
        self.json(&format!("info {project}"))["state_hash"].as_str().unwrap().to_owned()
    }

    /// Exports a project's plants and reads them back.
    fn plants(&self, project: &str) -> Vec<HashMap<String, String>> {
        self.run(&format!("export {project} exported.csv"));
        csv::Reader::from_path(self.path("exported.csv")).unwrap().deserialize().map(Result::unwrap).collect()
    }
}

fn number(row: &HashMap<String, String>, column: &str) -> f32 {
    row[column].parse().unwrap()
}
