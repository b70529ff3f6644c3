//! A program that is killed at any moment leaves the project as it was before, or as it would have been after.

use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use ecotone_world::{Purpose, Random};

use crate::Desk;
use crate::releases::with_kept_project;

const KILLS_EACH: u64 = 40;

/// The format, the working state and the snapshots.
fn state(desk: &Desk) -> (u8, String, String) {
    desk.run("check p");
    (std::fs::read(desk.path("p")).unwrap()[63], desk.hash("p"), desk.run("snapshot p list"))
}

/// Whether a journal or a copy lies beside the project.
fn is_writing(desk: &Desk) -> bool {
    std::fs::read_dir(desk.path("")).unwrap().count() > 1
}

fn wait_for_writing(desk: &Desk, child: &mut Child) {
    while !is_writing(desk) && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
}

/// Times only spread the kills: half over the whole run, and half over its writing. Nothing is asserted of them.
fn kill_again_and_again(desk: &Desk, line: &str) {
    let (original, before) = (std::fs::read(desk.path("p")).unwrap(), state(desk));
    let start = || {
        desk.write("p", &original);
        (desk.command(line).stdout(Stdio::null()).spawn().unwrap(), Instant::now())
    };
    let (mut child, started) = start();
    wait_for_writing(desk, &mut child);
    let prelude = started.elapsed();
    assert!(child.wait().unwrap().success());
    let (whole, after) = (started.elapsed(), state(desk));
    assert_ne!(before, after);

    let (mut within_writing, mut finished) = (0, 0);
    for kill in 0..KILLS_EACH {
        let ((mut child, _), share) = (start(), Random::new(1, kill, 0, Purpose::Death).unit());
        let span: Duration = if kill % 2 == 0 {
            wait_for_writing(desk, &mut child);
            whole - prelude
        } else {
            whole
        };
        std::thread::sleep(span.mul_f32(1.1 * share));
        child.kill().unwrap();
        child.wait().unwrap();
        within_writing += u32::from(is_writing(desk));
        let found = state(desk);
        assert!(found == before || found == after, "{line}, kill {kill}: {found:?}");
        finished += u32::from(found == after);
        desk.run("set p hour=7");
        assert!(!is_writing(desk), "{line}, kill {kill}: the next save left {:?}", desk.files("").keys());
    }
    eprintln!("{line}: of {KILLS_EACH} kills, {within_writing} came while it wrote and {finished} after");
    assert!(within_writing > 0);
}

fn with_two_versions() -> Desk {
    let desk = Desk::new();
    for line in ["new p --size-m 128", "grow p --years 30", "snapshot p save old", "grow p --years 5"] {
        desk.run(line);
    }
    desk
}

#[test]
fn during_a_save() {
    kill_again_and_again(&with_two_versions(), "grow p --years 1 --backend cpu");
}

#[test]
fn during_a_snapshot() {
    kill_again_and_again(&with_two_versions(), "snapshot p save new");
}

#[test]
fn during_a_restore() {
    kill_again_and_again(&with_two_versions(), "snapshot p restore old");
}

#[test]
fn during_a_deletion() {
    kill_again_and_again(&with_two_versions(), "snapshot p delete old");
}

#[test]
fn during_a_migration() {
    kill_again_and_again(&with_kept_project("format-1"), "snapshot p save migrated");
}
