//! Time in a session. Each year grows on another thread, on a copy of the world, so that edits never wait for it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use ecotone_document::{Edit, Failure, Fault, Simulation, Warnings};
use ecotone_world::{Unwatched, World};

const DEFAULT_YEARS_PER_S: f32 = 2.0;
/// A year that lacks more edits than this catches up on another thread, since the next command would wait for them all.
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
    in_progress: YearInProgress,
}

enum YearInProgress {
    None,
    /// A year is growing, and lacks these edits.
    Wanted(Vec<Edit>),
    /// A year is growing from a world that has since been replaced.
    Outdated,
}

pub struct GrownYear {
    world: Result<World, Failure>,
    warnings: Warnings,
    backend: String,
    step_s: f32,
}

impl GrownYear {
    fn edited(self, edits: &[Edit]) -> Self {
        let edit = |mut world: World| {
            edits.iter().try_for_each(|edit| edit.apply_in_place(&mut world, &Unwatched).map(drop)).map(|()| world)
        };
        Self { world: self.world.and_then(|world| Fault::catch(|| edit(world))), ..self }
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
            in_progress: YearInProgress::None,
        }
    }

    /// Stops at the present year.
    pub fn pause(&mut self) {
        (self.playing, self.goal) = (false, None);
        self.outdate_year();
    }

    /// Takes note of an edit, which the growing year must not undo.
    pub fn edited(&mut self, edit: &Edit) {
        match &mut self.in_progress {
            YearInProgress::Wanted(edits) if edit.is_light() => edits.push(edit.clone()),
            _ => self.outdate_year(),
        }
    }

    fn outdate_year(&mut self) {
        if matches!(self.in_progress, YearInProgress::Wanted(_)) {
            self.in_progress = YearInProgress::Outdated;
        }
    }

    /// When the next year should start, if one should.
    pub fn next_start(&self) -> Option<Instant> {
        let interval =
            if self.goal.is_some() { Duration::ZERO } else { Duration::from_secs_f32(1.0 / self.years_per_s) };
        (self.playing && matches!(self.in_progress, YearInProgress::None)).then(|| self.last_start + interval)
    }

    /// Starts a year. Pass what `grown` is given to [`Self::collect`].
    pub fn start(&mut self, world: &World, grown: impl FnOnce(GrownYear) + Send + 'static) {
        (self.in_progress, self.last_start) = (YearInProgress::Wanted(Vec::new()), Instant::now());
        let grow = self.year_task(world);
        std::thread::spawn(move || grown(grow()));
    }

    /// The work of one year.
    pub fn year_task(&self, world: &World) -> impl FnOnce() -> GrownYear + Send + 'static {
        let (simulation, mut world) = (Arc::clone(&self.simulation), world.clone());
        move || {
            let mut simulation = simulation.lock().unwrap_or_else(PoisonError::into_inner);
            let start = Instant::now();
            let stepped = Fault::catch(|| simulation.grow(&mut world, 1, &Unwatched));
            GrownYear {
                world: stepped.map(|()| world),
                warnings: simulation.take_warnings(),
                backend: simulation.backend_name(),
                step_s: start.elapsed().as_secs_f32(),
            }
        }
    }

    /// The world of a year that was started, with the edits made meanwhile.
    ///
    /// There is none if the year is no longer wanted, or has first to catch up: `grown` is then given it again.
    pub fn collect(
        &mut self,
        year: GrownYear,
        grown: impl FnOnce(GrownYear) + Send + 'static,
    ) -> Option<Result<(World, Warnings), Failure>> {
        let YearInProgress::Wanted(edits) = std::mem::replace(&mut self.in_progress, YearInProgress::None) else {
            return None;
        };
        if edits.len() <= FEW_EDITS {
            return Some(self.finish(year.edited(&edits)));
        }
        self.in_progress = YearInProgress::Wanted(Vec::new());
        std::thread::spawn(move || grown(year.edited(&edits)));
        None
    }

    pub fn finish(&mut self, year: GrownYear) -> Result<(World, Warnings), Failure> {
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
    fn a_year_that_lacks_many_strokes_catches_up_on_another_thread_and_has_them_all() {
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
        assert!(clock.collect(years.recv().unwrap(), grown()).is_none());
        clock.edited(&dab(xs_m[3]));
        let (next, _) = clock.collect(years.recv().unwrap(), grown()).unwrap().unwrap();
        assert!(next.year == 1 && xs_m.iter().all(|&x_m| next.is_blocked_by_artist([x_m, 9.0].into())));
    }
}
