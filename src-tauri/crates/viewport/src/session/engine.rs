//! A session's loop: commands, years as they are grown, and the autosaves and snapshots between them.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use ecotone_document::home::Autosave;
use ecotone_document::job::Job;
use ecotone_document::{Document, Error, Failure, Fault, Home, NewProject, Preset, Simulation, Warnings};
use ecotone_world::{Progress, World};

use super::clock::{Clock, GrownYear};
use super::reporter::Reporter;
use super::{Command, Done, Observer};

/// The work is autosaved once it has been at rest this long, and at least this often while it keeps changing.
const AUTOSAVE_REST: Duration = Duration::from_secs(2);
const AUTOSAVE_INTERVAL: Duration = Duration::from_secs(20);
/// An automatic snapshot waits for a lull this long in a drag.
const DRAG_LULL: Duration = Duration::from_millis(400);

pub type Reply<T> = Box<dyn FnOnce(Result<T, Failure>) + Send>;

pub enum Event {
    Command(Command, Reply<Done>),
    Thumbnail(String, Reply<Vec<u8>>),
    Grown(Box<GrownYear>),
    AutosaveFailed(Error),
    Stop,
}

pub struct Engine {
    pub document: Document,
    /// The landscape that the studio starts with is nobody's work until it is touched.
    pub is_untouched: bool,
    pub clock: Clock,
    pub reporter: Reporter,
    pub job: Arc<Job>,
    pub home: Option<Home>,
    pub autosave: Option<Autosave>,
    /// For strokes that populate as they paint. In the common pool they would queue behind the growing year.
    pub stroke_pool: OnceCell<Option<rayon::ThreadPool>>,
    events: Sender<Event>,
    /// The first and the last change that the autosave lacks.
    changes: Option<[Instant; 2]>,
    pub last_drag: Option<Instant>,
    /// A year that is to be kept as a snapshot. The next one waits for that.
    due_snapshot: Option<Arc<World>>,
}

impl Engine {
    pub fn new(
        home: Option<Home>,
        path: Option<PathBuf>,
        simulation: impl FnOnce() -> Simulation,
        observer: Box<dyn Observer>,
        job: Arc<Job>,
        events: Sender<Event>,
    ) -> Self {
        let mut reporter = Reporter::new(observer);
        let open = |path: PathBuf| Document::open_or_rescue(&path, job.clone());
        let opened = path.and_then(|path| open(path).map_err(|error| reporter.warn([error])).ok());
        let (opened, warnings) = opened.unzip();
        reporter.warn(warnings.into_iter().flatten());
        let is_untouched = opened.is_none();
        let valley = || NewProject::from_preset(Preset::DEFAULT).build().expect("the default preset is valid").0;
        let mut engine = Self {
            document: opened.unwrap_or_else(|| Document::new(valley())),
            is_untouched,
            clock: Clock::new(simulation()),
            reporter,
            job,
            home,
            autosave: None,
            stroke_pool: OnceCell::new(),
            events,
            changes: None,
            last_drag: None,
            due_snapshot: None,
        };
        engine.attach_document(None);
        engine.clock.playing = is_untouched;
        engine
    }

    pub fn run(mut self, events: &Receiver<Event>) {
        self.publish();
        // Such a fault lies in background work, such as a thumbnail. The project can still be saved.
        while let Err(fault) = Fault::catch(|| self.serve(events)) {
            self.clock.pause();
            self.reporter.warn([fault]);
        }
    }

    fn serve(&mut self, events: &Receiver<Event>) -> Result<(), Error> {
        loop {
            let times = [self.snapshot_time(), self.autosave_time(), self.year_time()];
            let wait = times.into_iter().flatten().min().map_or(Duration::MAX, |time| time - Instant::now());
            match events.recv_timeout(wait) {
                Ok(Event::Command(command, reply)) => reply(self.answer(command)),
                Ok(Event::Thumbnail(name, reply)) => {
                    reply(self.document.snapshot_thumbnail(&name).map_err(Failure::from))
                }
                Ok(Event::Grown(year)) => self.accept_year(*year),
                Ok(Event::AutosaveFailed(error)) => self.warn_of_autosave(&error),
                Ok(Event::Stop) => return Ok(()),
                Err(_) => {}
            }
            let has_come = |time: Option<Instant>| time.is_some_and(|time| time <= Instant::now());
            if has_come(self.snapshot_time()) {
                self.take_due_snapshot();
                self.publish();
            }
            if has_come(self.autosave_time()) {
                self.autosave_now();
            }
            if has_come(self.year_time()) {
                self.clock.start(self.document.world(), self.year_sender());
            }
        }
    }

    fn snapshot_time(&self) -> Option<Instant> {
        self.due_snapshot
            .as_ref()
            .map(|_| self.last_drag.map_or_else(|| Instant::now() - DRAG_LULL, |drag| drag + DRAG_LULL))
    }

    fn autosave_time(&self) -> Option<Instant> {
        self.changes.map(|[first, last]| (first + AUTOSAVE_INTERVAL).min(last + AUTOSAVE_REST))
    }

    fn year_time(&self) -> Option<Instant> {
        self.clock.next_start().filter(|_| self.due_snapshot.is_none())
    }

    fn answer(&mut self, command: Command) -> Result<Done, Failure> {
        if !matches!(command, Command::Drag { .. }) {
            self.take_due_snapshot();
        }
        let revision = self.document.revision();
        // What background work has reported is not this command's progress.
        self.job.report(0, 1);
        // A document takes a new world only once that is whole, so a panic leaves it as it was.
        let result = Fault::catch(|| self.execute(command));
        if self.document.revision() != revision {
            self.note_change();
        }
        self.publish();
        result.map(|warnings| Done { warnings, unsaved: self.is_unsaved(), is_at_base: self.document.is_at_base() })
    }

    fn accept_year(&mut self, year: GrownYear) {
        match self.clock.collect(year, self.year_sender()) {
            None => return,
            Some(Ok((world, warnings))) => {
                self.advance(world);
                self.reporter.warn(warnings);
            }
            Some(Err(error)) => {
                self.clock.pause();
                self.reporter.warn([error]);
            }
        }
        self.publish();
    }

    fn year_sender(&self) -> impl FnOnce(GrownYear) + Send + use<> {
        let events = self.events.clone();
        move |year| drop(events.send(Event::Grown(Box::new(year))))
    }

    pub fn advance(&mut self, world: World) {
        self.document.advance(world);
        self.due_snapshot = self.document.is_snapshot_due().then(|| Arc::clone(self.document.world()));
        self.note_change();
    }

    fn take_due_snapshot(&mut self) {
        let Some(world) = self.due_snapshot.take() else { return };
        if let Err(error) = self.document.add_automatic_snapshot(&world) {
            self.clock.pause();
            self.reporter.warn([format!("the automatic snapshot of year {} was not taken: {error}", world.year)]);
        }
        self.reporter.list_snapshots(&mut self.document);
    }

    fn note_change(&mut self) {
        let now = Instant::now();
        self.changes = Some([self.changes.map_or(now, |[first, _]| first), now]);
    }

    pub fn autosave_now(&mut self) {
        self.changes = None;
        if let Some(autosave) = self.autosave.as_ref().filter(|_| !self.is_untouched) {
            autosave.keep(&self.document);
        }
    }

    fn warn_of_autosave(&mut self, error: &Error) {
        self.reporter.warn([format!("autosave has failed, so save your work: {error}")]);
    }

    pub fn autosave_warner(&self) -> impl Fn(Error) + Send + 'static {
        let events = self.events.clone();
        move |error| drop(events.send(Event::AutosaveFailed(error)))
    }

    /// Starts on a document that has just taken the last one's place, whose autosave is given up.
    pub fn attach_document(&mut self, autosave: Option<Autosave>) {
        self.clock.pause();
        let fresh = || self.home.as_ref().map(|home| home.autosave(self.autosave_warner())).transpose();
        let autosave = autosave.map_or_else(fresh, |recovered| Ok(Some(recovered)));
        let autosave = autosave.inspect_err(|error| self.warn_of_autosave(error)).ok().flatten();
        if let Some(last) = std::mem::replace(&mut self.autosave, autosave) {
            last.discard();
        }
        self.document.host(self.job.clone(), self.autosave.as_ref().map(Autosave::draft));
        self.reporter.opened(&mut self.document);
        let warnings = self.remember();
        self.reporter.warn(warnings);
    }

    /// Puts the project first among the recent ones.
    pub fn remember(&self) -> Warnings {
        let remembered = self.home.as_ref().zip(self.document.path()).map(|(home, path)| home.remember(path));
        remembered
            .and_then(Result::err)
            .map(|error| format!("the recent projects are not up to date: {error}"))
            .into_iter()
            .collect()
    }

    fn is_unsaved(&self) -> bool {
        self.document.is_unsaved() && !self.is_untouched
    }

    fn publish(&mut self) {
        self.reporter.publish(&self.document, self.is_unsaved(), &self.clock);
    }
}
