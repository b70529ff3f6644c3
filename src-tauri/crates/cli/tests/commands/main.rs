//! The `ecotone` binary, run as users run it.

mod contract;
mod diagnostics;
mod exports;
#[cfg(target_os = "linux")]
mod faults;
mod images;
mod kills;
#[cfg(target_os = "linux")]
mod limits;
mod populate;
mod refusals;
mod releases;
mod shared_canopy;
mod shared_crowns;
mod shared_data;
mod shared_site;
mod shared_trees;
mod stills;
mod tiles;
mod weather;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// A folder to work in, and one for the log.
struct Desk(tempfile::TempDir, tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn logs(&self) -> &Path {
        self.1.path()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ecotone"));
        command.args(line.split(' ')).current_dir(self.0.path()).env("ECOTONE_LOG_DIR", self.logs());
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

    /// The contents of all files under a folder, by their names in it.
    fn files(&self, folder: impl AsRef<Path>) -> BTreeMap<PathBuf, Vec<u8>> {
        let contents = |entry: std::fs::DirEntry| match std::fs::read(entry.path()) {
            Ok(bytes) => vec![(entry.file_name().into(), bytes)],
            Err(_) => {
                let within = self.files(entry.path()).into_iter();
                within.map(|(name, bytes)| (Path::new(&entry.file_name()).join(name), bytes)).collect()
            }
        };
        std::fs::read_dir(self.0.path().join(folder)).unwrap().flatten().flat_map(contents).collect()
    }

    /// Each line must get one error that names its cause, and change no file.
    #[track_caller]
    fn assert_refused(&self, cases: &[(&str, &str)]) {
        self.assert_refused_by(|line| self.command(line), cases);
    }

    #[track_caller]
    fn assert_refused_by(&self, command: impl Fn(&str) -> Command, cases: &[(&str, &str)]) {
        let before = self.files("");
        for (line, cause) in cases {
            let output = command(line).output().unwrap();
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(2), "{line}: {message}");
            assert!(message.matches("error:").count() == 1 && message.contains(cause), "{line}: {message}");
            assert!(output.stdout.is_empty() && self.files("") == before, "{line} changed something");
        }
    }

    /// A command that another program starts, in surroundings of that one's making.
    #[cfg(target_os = "linux")]
    fn under(&self, starter: &[&str], line: &str) -> Command {
        let mut command = Command::new(starter[0]);
        command
            .args(&starter[1..])
            .arg(env!("CARGO_BIN_EXE_ecotone"))
            .args(line.split(' '))
            .current_dir(self.0.path())
            .env("ECOTONE_LOG_DIR", self.logs());
        command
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
