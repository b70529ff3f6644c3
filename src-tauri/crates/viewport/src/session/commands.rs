//! What each command does.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use ecotone_document::job::run_cancellable;
use ecotone_document::{Comparison, Document, Edit, Error, Failure, Preset, Simulation, Warnings};
use ecotone_world::{Invalid, World, in_range};
use rayon::ThreadPoolBuilder;

use super::Command;
use super::engine::Engine;

impl Engine {
    pub fn execute(&mut self, command: Command) -> Result<Warnings, Failure> {
        let touches = !matches!(command, Command::Pause | Command::Close);
        let warnings = self.carry_out(command)?;
        self.is_untouched &= !touches;
        Ok(warnings)
    }

    fn carry_out(&mut self, command: Command) -> Result<Warnings, Failure> {
        match command {
            Command::New { preset } => {
                let preset = Preset::named(&preset)?;
                let is_bare = !preset.is_populated;
                self.document = Document::new(run_cancellable(&*self.job, move |_| preset.first_world())?);
                self.attach_document(None);
                self.clock.playing = is_bare;
            }
            Command::Open { path } => {
                let (document, warnings) = Document::open_or_rescue(&path, self.job.clone())?;
                self.document = document;
                self.attach_document(None);
                return Ok(warnings);
            }
            Command::Recover { id } => {
                let home =
                    self.home.as_ref().ok_or_else(|| Invalid("nothing is autosaved here: open a project".into()))?;
                let (document, autosave, warnings) = home.recover(&id, self.job.clone(), self.autosave_warner())?;
                self.document = document;
                self.attach_document(Some(autosave));
                return Ok(warnings);
            }
            Command::Save => return self.save(|document| document.save().map(|()| Warnings::new())),
            Command::SaveAs { path } => return self.save(|document| document.save_as(&with_ending(path))),
            Command::Close => {
                self.clock.pause();
                self.autosave.take().into_iter().for_each(|autosave| autosave.discard());
            }

            Command::Edit { edit } => return self.edit(edit, None),
            Command::Drag { edit, gesture } => {
                self.last_drag = Some(Instant::now());
                return self.edit(edit, Some(gesture));
            }
            Command::Undo => self.paused().undo(),
            Command::Redo => self.paused().redo(),

            Command::Play => self.play(None),
            Command::Pause => self.clock.pause(),
            Command::Step => {
                self.paused().close_step();
                let grow = self.clock.year_task(self.document.world());
                let (world, warnings) = self.clock.finish(run_cancellable(&*self.job, |_| Ok(grow()))?)?;
                self.advance(world);
                return Ok(warnings);
            }
            Command::Grow { years } => {
                let world = self.document.world();
                Simulation::check_years(world, in_range("the number of years", years, 1..=u32::MAX)?)?;
                self.play(Some([world.year, world.year + years]));
            }
            Command::SetSpeed { years_per_s } => {
                self.clock.years_per_s = in_range("the speed in years a second", years_per_s, 0.1..=1_000.0)?
            }

            Command::Snapshot { name, note } => {
                self.change_snapshots(|document| document.add_snapshot(&name, &note))?
            }
            Command::Relabel { name, new_name, note } => {
                self.change_snapshots(|document| document.relabel_snapshot(&name, &new_name, &note))?
            }
            Command::DeleteSnapshot { name } => self.change_snapshots(|document| document.delete_snapshot(&name))?,
            Command::Restore { name } => self.paused().restore_snapshot(&name)?,
            Command::Compare { before, after } => {
                self.clock.pause();
                let worlds = [self.version(before.as_deref())?, self.version(after.as_deref())?];
                let comparison = run_cancellable(&*self.job, move |_| Ok(Comparison::new([before, after], worlds)))?;
                self.reporter.compare(Some(comparison));
            }
            Command::EndComparison => self.reporter.compare(None),
        }
        Ok(Warnings::new())
    }

    fn paused(&mut self) -> &mut Document {
        self.clock.pause();
        &mut self.document
    }

    fn play(&mut self, goal: Option<[u32; 2]>) {
        self.document.close_step();
        (self.clock.playing, self.clock.goal) = (true, goal);
    }

    fn edit(&mut self, edit: Edit, gesture: Option<u32>) -> Result<Warnings, Failure> {
        let before = self.document.world();
        let (world, warnings) = if edit.is_light() && !edit.needs_preparation(before) {
            let new_pool = || ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build().ok();
            match edit.repopulates(before).then(|| self.stroke_pool.get_or_init(new_pool)) {
                Some(Some(pool)) => pool.install(|| edit.apply(before))?,
                _ => edit.apply(before)?,
            }
        } else {
            let (edit, before) = (edit.clone(), Arc::clone(before));
            run_cancellable(&*self.job, move |job| edit.apply_watched(&before, job))?
        };
        self.document.accept(&edit, gesture, world);
        self.clock.edited(&edit);
        if edit.replaces_terrain() {
            self.attach_document(None);
        }
        Ok(warnings)
    }

    fn save(&mut self, save: impl FnOnce(&mut Document) -> Result<Warnings, Error>) -> Result<Warnings, Failure> {
        let warnings = save(&mut self.document)?;
        self.autosave_now();
        self.reporter.list_snapshots(&mut self.document);
        Ok([warnings, self.remember()].concat())
    }

    fn change_snapshots(&mut self, change: impl FnOnce(&mut Document) -> Result<(), Error>) -> Result<(), Error> {
        change(&mut self.document)?;
        self.is_untouched = false;
        self.autosave_now();
        self.reporter.list_snapshots(&mut self.document);
        Ok(())
    }

    fn version(&mut self, snapshot: Option<&str>) -> Result<Arc<World>, Error> {
        Ok(match snapshot {
            Some(name) => Arc::new(self.document.snapshot_world(name)?),
            None => Arc::clone(self.document.world()),
        })
    }
}

/// Adds `.ecotone` to a bare name, unless that names a file which the dialog has not asked about replacing.
fn with_ending(path: PathBuf) -> PathBuf {
    Some(path.with_extension("ecotone"))
        .filter(|full| path.extension().is_none() && !path.exists() && !full.exists())
        .unwrap_or(path)
}
