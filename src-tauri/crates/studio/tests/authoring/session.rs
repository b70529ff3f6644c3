//! The session: commands in order, edits during play, and work that outlives a crash.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Barrier};
use std::time::Duration;

use ecotone_render::Scene;
use ecotone_studio::session::{Command, Done, Observer, Session, Status};
use ecotone_studio::{Backend, Document, Edit, Home, Recoverable, Setting, Simulation};
use ecotone_world::{Mask, World};

use crate::{forest, paint};

type News = (Status, Arc<World>);

struct Listener(Sender<News>);

impl Observer for Listener {
    fn changed(&mut self, status: &Status, scene: &Scene) {
        self.0.send((status.clone(), Arc::clone(&scene.world))).ok();
    }

    fn warned(&mut self, warning: String) {
        panic!("{warning}");
    }
}

struct Window {
    session: Session,
    news: Receiver<News>,
}

impl Window {
    fn open(folder: &Path, project: Option<PathBuf>) -> Self {
        let (sender, news) = mpsc::channel();
        let simulation = || Simulation::new(Backend::Cpu).unwrap();
        Self { session: Session::start_in(Some(home(folder)), project, simulation, Listener(sender)), news }
    }

    fn on_forest(folder: &Path) -> Self {
        forest().save_as(&folder.join("p")).unwrap();
        Self::open(folder, Some(folder.join("p")))
    }

    fn ask(&self, command: Command) -> Done {
        self.session.ask(command).unwrap()
    }

    fn after(&self, command: Command) -> News {
        self.ask(command);
        self.news.try_iter().last().unwrap()
    }

    fn until(&self, test: impl Fn(&Status) -> bool) -> News {
        self.news.iter().find(|(status, _)| test(status)).unwrap()
    }

    /// Ends as a crash does, once the work is in the autosave.
    fn crash(self, folder: &Path, year: u32) -> Recoverable {
        let holds_the_year = || {
            let mut folders = std::fs::read_dir(folder.join("home/recovery")).unwrap();
            let origin = |entry: std::io::Result<std::fs::DirEntry>| {
                std::fs::read_to_string(entry.ok()?.path().join("origin.json")).ok()
            };
            folders.any(|entry| origin(entry).is_some_and(|text| text.contains(&format!("\"year\":{year},"))))
        };
        eventually(|| holds_the_year().then_some(()));
        assert!(home(folder).recoverable().is_empty(), "the work of a running window is not offered");
        drop(self);
        eventually(|| home(folder).recoverable().pop())
    }
}

fn home(folder: &Path) -> Home {
    Home::new(folder.join("home"))
}

fn eventually<T>(probe: impl Fn() -> Option<T>) -> T {
    let tries = (0..1_200).inspect(|_| std::thread::sleep(Duration::from_millis(50)));
    tries.into_iter().find_map(|_| probe()).expect("it never happened")
}

#[test]
fn a_reply_knows_of_the_commands_queued_before_it() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    let (sender, replies) = mpsc::channel();
    for command in [Command::Pause, Command::Step, Command::Pause, Command::SaveAs { path: folder.path().join("bare") }]
    {
        let sender = sender.clone();
        window.session.send(command, move |done| sender.send(done.unwrap().unsaved).unwrap());
    }
    assert!(replies.iter().take(4).eq([false, true, true, false]));
    assert_eq!(Document::open(&folder.path().join("bare.ecotone")).unwrap().world().year, 26);
    assert_eq!(home(folder.path()).recent(), ["bare.ecotone", "p"].map(|name| folder.path().join(name)));
}

#[test]
fn a_stroke_during_play_is_whole_and_is_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    window.ask(Command::Grow { years: 100_000 });
    let xs_m = || (0..48_u8).map(|x| 2.0 * f32::from(x));
    for x_m in xs_m() {
        window.ask(Command::Drag { edit: paint(Mask::Blocked, 1.0, [x_m, 48.0], 0.9), gesture: 1 });
        std::thread::sleep(Duration::from_millis(2));
    }
    window.until(|status| status.undo.as_ref().is_some_and(|label| label.ends_with("years since")));
    let (status, painted) = window.after(Command::Pause);
    assert!(status.goal.is_none() && xs_m().all(|x_m| painted.is_blocked([x_m, 48.0].into())));
    assert!(painted.plants.iter().all(|plant| !painted.is_blocked(plant.position_m.truncate())));
    assert!(window.after(Command::Undo).1.mask(&Mask::Blocked).is_none());
    assert_eq!(window.after(Command::Redo).1.state_hash(), painted.state_hash());
}

#[test]
fn a_run_of_years_equals_the_command_line_s_and_is_undone_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    let every = Edit::Set { settings: vec![Setting::SnapshotEveryYears(10)] };
    window.ask(Command::Edit { edit: every.clone() });
    window.ask(Command::Grow { years: 20 });
    let (status, world) = window.until(|status| status.info.year == 45);
    let mut alone = forest();
    alone.edit(&every).unwrap();
    crate::grow(&mut alone, 20);
    assert!(!status.playing && world.state_hash() == alone.world().state_hash());
    assert!(status.snapshots.iter().map(|snapshot| snapshot.year).eq([30, 40]));
    assert_eq!(window.after(Command::Undo).0.info.year, 25);
    assert!(!window.ask(Command::Undo).unsaved);
}

#[test]
fn unsaved_work_is_recovered_into_its_project() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    let (_, world) = window.after(Command::Step);
    let work = window.crash(folder.path(), 26);
    assert_eq!(Document::open(&folder.path().join("p")).unwrap().world().year, 25);

    let window = Window::open(folder.path(), None);
    assert!(!window.ask(Command::Pause).unsaved, "the opening landscape is nobody's work");
    assert!(window.ask(Command::Recover { id: work.id }).unsaved);
    window.ask(Command::Save);
    window.ask(Command::Close);
    assert_eq!(Document::open(&folder.path().join("p")).unwrap().world().state_hash(), world.state_hash());
    assert_eq!(std::fs::read_dir(folder.path().join("home/recovery")).unwrap().count(), 0);
}

#[test]
fn recovered_work_does_not_replace_a_later_save() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    window.ask(Command::Step);
    let work = window.crash(folder.path(), 26);
    crate::small_valley().save_as(&folder.path().join("p")).unwrap();
    let window = Window::open(folder.path(), None);
    assert!(window.ask(Command::Recover { id: work.id }).warnings[0].contains("has been saved since"));
    assert!(window.after(Command::Pause).0.path.is_none());
}

#[test]
fn the_snapshots_of_an_untitled_landscape_are_recovered_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::open(folder.path(), None);
    let (status, _) = window.after(Command::Pause);
    assert!(window.ask(Command::Snapshot { name: "first".into(), note: String::new() }).unsaved);
    let work = window.crash(folder.path(), status.info.year);

    let window = Window::open(folder.path(), None);
    window.ask(Command::Recover { id: work.id });
    assert!(!window.ask(Command::SaveAs { path: folder.path().join("p.ecotone") }).unsaved);
    let mut saved = Document::open(&folder.path().join("p.ecotone")).unwrap();
    assert_eq!((saved.snapshots().unwrap().len(), saved.base()), (1, Some("first")));
}

#[test]
fn a_damaged_last_save_opens_as_the_newest_sound_snapshot() {
    let folder = tempfile::tempdir().unwrap();
    let (mut document, path) = (forest(), folder.path().join("p"));
    document.save_as(&path).unwrap();
    document.save_snapshot("sound").unwrap();
    let (hash, sound_bytes) = (document.world().state_hash(), path.metadata().unwrap().len() as usize);
    crate::grow(&mut document, 5);
    document.save_snapshot("damaged").unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    let middle = sound_bytes.midpoint(bytes.len()) / 16_384 * 16_384;
    bytes[middle + 16_000] ^= 1;
    std::fs::write(&path, bytes).unwrap();

    let window = Window::on_forest(tempfile::tempdir_in(&folder).unwrap().keep().as_path());
    let done = window.ask(Command::Open { path: path.clone() });
    assert!(done.unsaved && done.warnings[0].contains("the snapshot \"sound\" is open in its place"));
    window.ask(Command::Save);
    assert_eq!(Document::open(&path).unwrap().world().state_hash(), hash);
}

#[test]
fn a_cancelled_edit_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    let (sender, reply) = mpsc::channel();
    let endless = Edit::RunWeather { minutes: 1_440.0 };
    window.session.send(Command::Edit { edit: endless }, move |done| sender.send(done).unwrap());
    eventually(|| window.session.share_done());
    window.session.cancel();
    assert!(reply.recv().unwrap().unwrap_err().is_cancellation());
    assert!(!window.ask(Command::Pause).unsaved && window.after(Command::Pause).1.weather.sky.is_none());
}

#[test]
fn a_cancellation_means_the_command_that_waits_and_no_later_one() {
    let folder = tempfile::tempdir().unwrap();
    let window = Window::on_forest(folder.path());
    window.ask(Command::Save);
    assert_eq!(window.session.share_done(), None);
    window.session.cancel();
    window.ask(Command::Step);

    // A reply that does not return keeps the session from the commands behind it.
    let gate = Arc::new(Barrier::new(2));
    let held = Arc::clone(&gate);
    window.session.send(Command::Pause, move |_| {
        held.wait();
        held.wait();
    });
    gate.wait();
    let (sender, replies) = mpsc::channel();
    for command in [Command::Step, Command::Step] {
        let sender = sender.clone();
        window.session.send(command, move |done| sender.send(done).unwrap());
    }
    window.session.cancel();
    gate.wait();
    assert!(replies.recv().unwrap().unwrap_err().is_cancellation());
    replies.recv().unwrap().unwrap();
    assert_eq!(window.after(Command::Pause).1.year, forest().world().year + 2);
}
