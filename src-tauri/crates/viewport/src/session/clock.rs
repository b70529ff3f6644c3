//! Time in a session. Each year grows aside, on a copy of the world, so that edits never wait for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use ecotone_document::job::fault;
use ecotone_document::{Edit, Error, Simulation, Warnings};
use ecotone_world::{Unwatched, World};

const DEFAULT_YEARS_PER_S: f32 = 2.0;
/// A year that lacks more edits than this catches up aside, since the next command would wait for them all.
const FEW_EDITS: usize = 2;

pub struct Clock {
    simulation: Arc<Mutex<Simulation>>,
    pub playing: bool,
    pub years_per_s: f32,
    /// The first and last year of a run at full speed.
    pub goal: Option<[u32; 2]>,
    pub backend: String,
    pub step_s: f32,
    last_start: Instant,
    flight: Flight,
}

enum Flight {
    None,
    /// A year is growing, and lacks these edits.
    Wanted(Vec<Edit>),
    /// A year is growing from a world that has since been replaced.
    Void,
}

pub struct Year {
    world: Result<World, Error>,
    warnings: Warnings,
    backend: String,
    step_s: f32,
}

impl Year {
    fn edited(self, edits: &[Edit]) -> Self {
        let edit = |mut world: World| {
            edits.iter().try_for_each(|edit| edit.apply_in_place(&mut world, &Unwatched).map(drop)).map(|()| world)
        };
        let world = catch_unwind(AssertUnwindSafe(|| self.world.and_then(edit)));
        Self { world: world.unwrap_or_else(|_| Err(fault())), ..self }
    }
}

impl Clock {
    pub fn new(simulation: Simulation) -> Self {
        Self {
            backend: simulation.backend_name(),
            simulation: Arc::new(Mutex::new(simulation)),
            playing: false,
            years_per_s: DEFAULT_YEARS_PER_S,
            goal: None,
            step_s: 0.0,
            last_start: Instant::now(),
            flight: Flight::None,
        }
    }

    /// Stops at the present year.
    pub fn pause(&mut self) {
        (self.playing, self.goal) = (false, None);
        self.void();
    }

    /// Takes note of an edit, which the growing year must not undo.
    pub fn edited(&mut self, edit: &Edit) {
        match &mut self.flight {
            Flight::Wanted(edits) if edit.is_light() => edits.push(edit.clone()),
            _ => self.void(),
        }
    }

    fn void(&mut self) {
        if matches!(self.flight, Flight::Wanted(_)) {
            self.flight = Flight::Void;
        }
    }

    /// When the next year should start, if one should.
    pub fn next_start(&self) -> Option<Instant> {
        let interval =
            if self.goal.is_some() { Duration::ZERO } else { Duration::from_secs_f32(1.0 / self.years_per_s) };
        (self.playing && matches!(self.flight, Flight::None)).then(|| self.last_start + interval)
    }

    /// Starts a year. Pass what `grown` is given to [`Self::land`].
    pub fn start(&mut self, world: &World, grown: impl FnOnce(Year) + Send + 'static) {
        (self.flight, self.last_start) = (Flight::Wanted(Vec::new()), Instant::now());
        let grow = self.grower(world);
        std::thread::spawn(move || grown(grow()));
    }

    /// The work of one year.
    pub fn grower(&self, world: &World) -> impl FnOnce() -> Year + Send + 'static {
        let (simulation, mut world) = (Arc::clone(&self.simulation), world.clone());
        move || {
            let mut simulation = simulation.lock().unwrap_or_else(PoisonError::into_inner);
            let start = Instant::now();
            let stepped = catch_unwind(AssertUnwindSafe(|| simulation.grow(&mut world, 1, &Unwatched)));
            Year {
                world: stepped.unwrap_or_else(|_| Err(fault())).map(|()| world),
                warnings: simulation.take_warnings(),
                backend: simulation.backend_name(),
                step_s: start.elapsed().as_secs_f32(),
            }
        }
    }

    /// The world of a year that was started, with the edits made meanwhile.
    ///
    /// There is none if the year is no longer wanted, or has first to catch up: `grown` is then given it again.
    pub fn land(
        &mut self,
        year: Year,
        grown: impl FnOnce(Year) + Send + 'static,
    ) -> Option<Result<(World, Warnings), Error>> {
        let Flight::Wanted(edits) = std::mem::replace(&mut self.flight, Flight::None) else { return None };
        if edits.len() <= FEW_EDITS {
            return Some(self.finish(year.edited(&edits)));
        }
        self.flight = Flight::Wanted(Vec::new());
        std::thread::spawn(move || grown(year.edited(&edits)));
        None
    }

    pub fn finish(&mut self, year: Year) -> Result<(World, Warnings), Error> {
        (self.backend, self.step_s) = (year.backend, year.step_s);
        let world = year.world?;
        if self.goal.is_some_and(|[_, last]| world.year >= last) {
            self.pause();
        }
        Ok((world, year.warnings))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use ecotone_world::Mask;

    use super::*;
    use ecotone_document::{Backend, Brush, NewProject, Tool};

    #[test]
    fn a_year_that_lacks_many_strokes_catches_up_aside_and_has_them_all() {
        let mut project = NewProject::default();
        project.scale.width_m = Some(64.0);
        let world = project.build().unwrap().0;
        let dab = |x_m: f32| Edit::Stroke {
            tool: Tool::Paint { mask: Mask::Blocked, value: 1.0 },
            brush: Brush { radius_m: 2.0, strength: 1.0, falloff: 0.0, seed: 0 },
            points: vec![[x_m, 9.0, 1.0]],
        };
        let (mut clock, (sender, years)) = (Clock::new(Simulation::new(Backend::Cpu).unwrap()), mpsc::channel());
        let grown = || {
            let sender = sender.clone();
            move |year| sender.send(year).unwrap()
        };
        let xs_m = [10.0, 20.0, 30.0, 40.0];
        clock.start(&world, grown());
        xs_m[..3].iter().for_each(|&x_m| clock.edited(&dab(x_m)));
        assert!(clock.land(years.recv().unwrap(), grown()).is_none());
        clock.edited(&dab(xs_m[3]));
        let (next, _) = clock.land(years.recv().unwrap(), grown()).unwrap().unwrap();
        assert!(next.year == 1 && xs_m.iter().all(|&x_m| next.is_blocked_by_artist([x_m, 9.0].into())));
    }
}
