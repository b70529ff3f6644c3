//! Disks, other programs, interruptions and missing drivers: each gets a clear message, and no work is lost.

use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use crate::Desk;
use crate::releases::with_kept_project;

fn with_forest() -> Desk {
    let desk = Desk::new();
    for line in ["new p --size-m 128", "grow p --years 25", "snapshot p save young", "grow p --years 5"] {
        desk.run(line);
    }
    desk
}

/// A disk of one's own needs a namespace of one's own, which not every system grants.
fn can_mount() -> bool {
    let mounted = Command::new("unshare").args(["-rm", "mount", "-t", "tmpfs", "disk", "/tmp"]).output();
    let can = mounted.is_ok_and(|output| output.status.success());
    if !can {
        std::io::Write::write_all(&mut std::io::stderr(), b"skipped: `unshare -rm` cannot mount a disk here\n")
            .unwrap();
    }
    can
}

/// Runs a command on a copy of the desk with 100 kB to spare, and copies back what it leaves there.
fn on_full_disk(desk: &Desk, line: &str, temporary_folder: &Desk) -> Command {
    let script = r#"desk=$PWD; mount -t tmpfs -o size=$(($(du -sk . | cut -f1) + 100))k disk "$0" && cp -a . "$0" && cd "$0" &&
        { "$@"; code=$?; cp -a . "$desk"; exit $code; }"#;
    std::fs::create_dir_all(temporary_folder.path("disk")).unwrap();
    let disk = temporary_folder.path("disk").display().to_string();
    let mut command = desk.under(&["unshare", "-rm", "sh", "-c", script, &disk], line);
    command.env("TMPDIR", temporary_folder.path(""));
    command
}

/// The file in which a refusal says that the run is.
#[track_caller]
fn rescued(Output { status, stderr, .. }: Output, cause: &str) -> String {
    let message = String::from_utf8(stderr).unwrap();
    assert!(status.code() == Some(2) && message.contains(cause), "{message}");
    message.trim().rsplit_once("The run is in ").unwrap().1.to_owned()
}

#[test]
fn a_full_disk_leaves_the_last_save_and_the_run_is_kept_elsewhere() {
    if !can_mount() {
        return;
    }
    let (desk, spare) = (with_forest(), Desk::new());
    desk.write("old.glb", "an earlier export");
    let lines = ["populate p", "export p old.glb", "new q", "populate p --into q"];
    desk.assert_refused_by(|line| on_full_disk(&desk, line, &spare), &lines.map(|line| (line, "the disk is full")));
    let older = with_kept_project("format-1");
    older.assert_refused_by(|line| on_full_disk(&older, line, &spare), &[("set p hour=9", "the disk is full")]);

    let before = desk.files("");
    let kept = rescued(on_full_disk(&desk, "grow p --years 2", &spare).output().unwrap(), "the disk is full");
    assert!(desk.files("") == before);
    desk.run("grow p --years 2");
    assert_eq!(desk.hash(&kept), desk.hash("p"));
    assert!(desk.run(&format!("check {kept}")).contains("\"young\": ok"));
}

#[test]
fn a_read_only_folder_is_read_and_refuses_changes_before_the_work() {
    if !can_mount() {
        return;
    }
    let by_mount = r#"mount --bind . . && cd "$PWD" && mount -o remount,ro,bind . && exec "$@""#;
    // In a namespace with no user mapped, permissions bind root too.
    let by_permission = r#"chmod 555 .; unshare -U "$@"; code=$?; chmod 700 .; exit $code"#;
    for desk in [with_forest(), with_kept_project("format-1")] {
        for script in [by_mount, by_permission] {
            let command = |line: &str| desk.under(&["unshare", "-rm", "sh", "-c", script, "sh"], line);
            assert!(
                ["info p", "check p", "snapshot p list"].iter().all(|line| command(line)
                    .output()
                    .unwrap()
                    .status
                    .success())
            );
            let changes = [
                "set p hour=9",
                "grow p --years 900000",
                "populate p",
                "snapshot p save new",
                "snapshot p delete young",
            ];
            desk.assert_refused_by(command, &changes.map(|line| (line, "cannot be written to")));
            desk.assert_refused_by(
                command,
                &[("export p a.csv", "access is denied"), ("new q --size-m 20", "access is denied")],
            );
        }
    }
}

#[test]
fn a_damaged_chunk_spares_the_other_states_and_is_mended_by_growing_it_again() {
    let desk = with_forest();
    desk.run("snapshot p save older");
    let (hash, sound) = (desk.hash("p"), std::fs::read(desk.path("p")).unwrap());
    let spares_the_young = |at: &usize| {
        let mut bytes = sound.clone();
        bytes[*at] ^= 1;
        desk.write("p", bytes);
        String::from_utf8(desk.output("check p").stdout).unwrap()
            == "database: ok\nworking state: damaged\nsnapshot \"young\": ok\nsnapshot \"older\": damaged\n"
    };
    assert!((sound.len() / 2..sound.len()).step_by(50_021).any(|at| spares_the_young(&at)));
    desk.assert_refused(&[("info p", "restore a snapshot"), ("snapshot p restore older", "damaged")]);
    assert_eq!(
        (desk.run("snapshot p list").lines().count(), &desk.json("snapshot p diff young young")["new"]),
        (2, &0.into())
    );
    for line in ["snapshot p restore young", "grow p --years 5", "check p"] {
        desk.run(line);
    }
    assert_eq!(desk.hash("p"), hash);
}

#[test]
fn deleting_snapshots_gives_the_space_back() {
    let (desk, bytes) = (with_forest(), |desk: &Desk| desk.path("p").metadata().unwrap().len());
    let with_one = bytes(&desk);
    for name in ["a", "b", "c"] {
        desk.run("grow p --years 3");
        desk.run(&format!("snapshot p save {name}"));
    }
    desk.run("snapshot p restore young");
    desk.run("grow p --years 5");
    assert!(bytes(&desk) > 2 * with_one);
    ["b", "a", "c"].iter().for_each(|name| drop(desk.run(&format!("snapshot p delete {name}"))));
    assert!(bytes(&desk) < with_one * 105 / 100, "{} against {with_one}", bytes(&desk));
}

fn spawn(desk: &Desk, line: &str) -> Child {
    desk.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// A run that does not end by itself, once it has grown some years.
fn endless_run(desk: &Desk) -> Child {
    desk.run("set p snapshot_every_years=32");
    let child = spawn(desk, "grow p --years 900000 --threads 1");
    while !desk.run("snapshot p list").contains("Year 32") {
        std::thread::sleep(Duration::from_millis(20));
    }
    child
}

fn signal(child: Child, name: &str) -> Output {
    assert!(Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status().unwrap().success());
    child.wait_with_output().unwrap()
}

#[test]
fn a_second_program_s_save_stands_and_the_first_s_run_is_kept_beside_it() {
    let desk = with_forest();
    let child = endless_run(&desk);
    desk.run("set p hour=5");
    let (hash, kept) = (desk.hash("p"), rescued(signal(child, "INT"), "another program has saved it"));
    assert!(desk.hash("p") == hash && desk.json(&format!("info {kept}"))["year"].as_u64().unwrap() >= 32);
    desk.run("check p");
}

#[test]
fn an_interrupted_run_keeps_its_years_and_goes_on_as_an_unbroken_one() {
    for name in ["INT", "TERM"] {
        let (desk, unbroken) = (with_forest(), with_forest());
        assert_eq!(signal(endless_run(&desk), name).status.code(), Some(130));
        let year = desk.json("info p")["year"].as_u64().unwrap();
        unbroken.run("set p snapshot_every_years=32");
        unbroken.run(&format!("grow p --years {}", year - 30));
        assert!(year >= 32 && desk.hash("p") == unbroken.hash("p") && desk.files("").len() == 1);
        desk.run("check p");
    }
}

#[test]
fn an_interrupted_export_or_save_leaves_no_trace() {
    let desk = Desk::new();
    desk.run("new p --preset sonoma --size-m 700");
    desk.run("populate p");
    desk.write("old.glb", "an earlier export");
    let (before, count) = (desk.files(""), || std::fs::read_dir(desk.path("")).unwrap().count());
    for line in ["export p old.glb", "disturb p kill --share 0.5", "populate p --into q"] {
        let mut child = spawn(&desk, line);
        while count() == before.len() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        let (status, after) = (signal(child, "INT").status, desk.files(""));
        // On a busy machine the work may win the race, and is then whole.
        if after == before {
            assert_eq!(status.code(), Some(130), "{line}");
        }
        assert!(
            after.keys().all(|name| ["p", "q", "old.glb"].contains(&name.to_str().unwrap())),
            "{line}: {:?}",
            after.keys()
        );
        assert!(
            after[std::path::Path::new("old.glb")].len() == 17
                || after[std::path::Path::new("old.glb")].starts_with(b"glTF")
        );
        ["p", "q"]
            .iter()
            .filter(|name| desk.path(name).exists())
            .for_each(|name| drop(desk.run(&format!("check {name}"))));
        before.iter().for_each(|(name, bytes)| desk.write(name.to_str().unwrap(), bytes));
    }
}

#[test]
fn without_an_adapter_all_but_pictures_is_done() {
    let desk = Desk::new();
    let command = |line: &str| desk.under(&["env", "VK_DRIVER_FILES=none.json", "VK_ICD_FILENAMES=none.json"], line);
    for line in [
        "new p --size-m 64",
        "grow p --years 20",
        "snapshot p save grown",
        "populate p",
        "set p environment=ecoclimate weather_cells=16",
        "grow p --years 1",
        "weather p cumulus --minutes 2",
        "snapshot p save populated",
        "snapshot p diff grown populated",
        "export p a.usda",
        "export p a.glb",
        "export p a.csv --engine unreal",
        "export p a.vdb",
        "export p a.tif --field sun_hours --month 6",
        "check p",
    ] {
        let Output { status, stderr, .. } = command(line).output().unwrap();
        assert!(status.success(), "{line}: {}", String::from_utf8_lossy(&stderr));
    }
    let needs_one = ["render p a.png", "grow p --years 1 --backend gpu"];
    desk.assert_refused_by(command, &needs_one.map(|line| (line, "no graphics adapter")));
}
