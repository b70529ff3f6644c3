//! A document on a thread of its own, which takes commands and grows while it plays.

mod clock;
mod commands;
mod engine;
mod protocol;
mod reporter;
mod turns;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use ecotone_document::{Error, Failure, Fault, Home, Simulation};

use self::engine::{Engine, Event};
pub use self::protocol::{Command, Done, Observer, Status};
use self::turns::Turns;
pub use ecotone_document::job::Job;

/// The thread ends when this is dropped, and leaves its autosave behind unless it was sent [`Command::Close`].
pub struct Session {
    events: Sender<Event>,
    turns: Arc<Turns>,
}

impl Session {
    /// Opens a project, paused, or starts the default landscape growing. Nothing is autosaved.
    pub fn start(
        path: Option<PathBuf>,
        simulation: impl FnOnce() -> Simulation + Send + 'static,
        observer: impl Observer,
    ) -> Self {
        Self::start_in(None, path, simulation, observer)
    }

    /// [`Self::start`] with a home for autosaves and recent projects.
    pub fn start_in(
        home: Option<Home>,
        path: Option<PathBuf>,
        simulation: impl FnOnce() -> Simulation + Send + 'static,
        observer: impl Observer,
    ) -> Self {
        let (events, received) = mpsc::channel();
        let session = Self { events: events.clone(), turns: Arc::default() };
        let job = Arc::clone(&session.turns.job);
        std::thread::spawn(move || Engine::new(home, path, simulation, Box::new(observer), job, events).run(&received));
        session
    }

    /// Queues a command. `reply` is called once the observer has heard of its effect.
    pub fn send(&self, command: Command, reply: impl FnOnce(Result<Done, Error>) + Send + 'static) {
        self.submit(command, |outcome| reply(outcome.map_err(Failure::into_error)));
    }

    /// [`Self::send`], with a reply that tells a fault from a refusal.
    pub fn submit(&self, command: Command, reply: impl FnOnce(Result<Done, Failure>) + Send + 'static) {
        let turn = self.turns.take();
        let reply = move |done| {
            drop(turn);
            reply(done);
        };
        // If the thread has gone, dropping `reply` tells the caller.
        self.events.send(Event::Command(command, Box::new(reply))).ok();
    }

    /// Sends a command, and waits until it is done.
    pub fn ask(&self, command: Command) -> Result<Done, Error> {
        let (sender, reply) = mpsc::channel();
        self.send(command, move |done| drop(sender.send(done)));
        reply.recv().map_err(|_| Failure::from(Fault::new("the session has stopped")).into_error())?
    }

    /// Asks for a snapshot's JPEG.
    pub fn thumbnail(&self, name: String, reply: impl FnOnce(Result<Vec<u8>, Error>) + Send + 'static) {
        let reply = |jpeg: Result<_, Failure>| reply(jpeg.map_err(Failure::into_error));
        self.events.send(Event::Thumbnail(name, Box::new(reply))).ok();
    }

    /// How far the present command has come, if it can tell.
    pub fn share_done(&self) -> Option<f32> {
        self.turns.share_done()
    }

    /// Stops the oldest command that has no reply yet, which then changes nothing. A quick one may end all the same.
    pub fn cancel(&self) {
        self.turns.cancel();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.events.send(Event::Stop).ok();
    }
}
