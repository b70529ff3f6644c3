//! Undo and redo: the earlier states themselves, which share with the present all that has not changed.

use std::collections::VecDeque;
use std::sync::Arc;

use bytemuck::cast_slice;
use ecotone_world::{Mask, Raster, World};

use super::State;

/// The oldest steps are forgotten past either limit. The newest is always kept.
const MAX_STEPS: usize = 500;
const MAX_BYTES: usize = 1 << 30;
/// Masks are compared and kept in runs of this many cells.
const RUN_CELLS: usize = 128;

#[derive(Default)]
pub struct History {
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
}

/// The state on the far side of a step. Once compacted, it holds of each mask only the cells that the step changes.
struct Step {
    label: String,
    state: State,
    runs: Vec<(Mask, Runs)>,
    /// The memory that only this step keeps in use. It is known once the step is compacted.
    bytes: Option<usize>,
}

/// The first cell of each run, and its values.
type Runs = Vec<(usize, Box<[f32]>)>;

impl History {
    /// Starts a step from the present state.
    pub fn begin(&mut self, label: &str, present: &State) {
        if let Some(last) = self.undo.back_mut() {
            last.compact(&present.world);
        }
        self.redo.clear();
        self.undo.push_back(Step::new(label.to_owned(), present.clone()));
        let mut bytes: usize = self.undo.iter().filter_map(|step| step.bytes).sum();
        while bytes > MAX_BYTES || self.undo.len() > MAX_STEPS {
            bytes -= self.undo.pop_front().and_then(|step| step.bytes).unwrap_or(0);
        }
    }

    pub fn relabel(&mut self, label: String) {
        if let Some(last) = self.undo.back_mut() {
            last.label = label;
        }
    }

    /// What Undo and Redo would do.
    pub fn labels(&self) -> [Option<&str>; 2] {
        [&self.undo, &self.redo].map(|steps| steps.back().map(|step| step.label.as_str()))
    }

    pub fn undo(&mut self, present: &mut State) {
        Self::cross(&mut self.undo, &mut self.redo, present);
    }

    pub fn redo(&mut self, present: &mut State) {
        Self::cross(&mut self.redo, &mut self.undo, present);
    }

    /// Follows a snapshot's new name, or the parent of one that is deleted.
    pub fn rebase(&mut self, from: &str, to: Option<&str>, is_renamed: bool) {
        self.undo.iter_mut().chain(&mut self.redo).for_each(|step| step.state.rebase(from, to, is_renamed));
    }

    fn cross(from: &mut VecDeque<Step>, onto: &mut VecDeque<Step>, present: &mut State) {
        let Some(Step { label, mut state, runs, .. }) = from.pop_back() else { return };
        for (mask, runs) in runs {
            let mut raster = Arc::clone(present.world.mask(&mask).expect("a compacted step's near side has the mask"));
            for (first, values) in runs {
                Arc::make_mut(&mut raster).values[first..][..values.len()].copy_from_slice(&values);
            }
            Arc::make_mut(&mut state.world).replace_mask(&mask, Some(raster));
        }
        let mut back = Step::new(label, std::mem::replace(present, state));
        back.compact(&present.world);
        onto.push_back(back);
    }
}

impl Step {
    fn new(label: String, state: State) -> Self {
        Self { label, state, runs: Vec::new(), bytes: None }
    }

    fn compact(&mut self, near: &World) {
        if self.bytes.is_some() {
            return;
        }
        let far = Arc::make_mut(&mut self.state.world);
        for mask in near.masks() {
            let Some((kept, other)) = far.mask(&mask).zip(near.mask(&mask)).filter(|(a, b)| a.grid == b.grid) else {
                continue;
            };
            self.runs.push((mask.clone(), if Arc::ptr_eq(kept, other) { Runs::new() } else { differing(kept, other) }));
            far.replace_mask(&mask, None);
        }
        let runs = self.runs.iter().flat_map(|(_, runs)| runs).map(|(_, values)| size_of_val(&**values));
        let is_shared = |raster: &&Arc<Raster>| near.fields.values().any(|other| Arc::ptr_eq(raster, other));
        let rasters = far.fields.values().chain(far.shares.values()).filter(|raster| !is_shared(raster));
        let patches = far.plants.patches.iter();
        let patches =
            patches.filter(|(key, patch)| !near.plants.patches.get(key).is_some_and(|other| Arc::ptr_eq(patch, other)));
        let sky = far
            .weather
            .sky
            .iter()
            .filter(|sky| !near.weather.sky.as_ref().is_some_and(|other| Arc::ptr_eq(sky, other)));
        self.bytes = Some(
            runs.chain(rasters.map(|raster| size_of_val(&raster.values[..])))
                .chain(patches.map(|(_, patch)| size_of_val(&patch.plants[..]) + size_of_val(&patch.modules[..])))
                .chain(sky.map(|sky| 7 * size_of_val(&sky.cloud[..])))
                .sum(),
        );
    }
}

fn differing(kept: &Raster, other: &Raster) -> Runs {
    let pairs = kept.values.chunks(RUN_CELLS).zip(other.values.chunks(RUN_CELLS));
    let changed =
        (0..).step_by(RUN_CELLS).zip(pairs).filter(|(_, (a, b))| cast_slice::<_, u32>(a) != cast_slice::<_, u32>(b));
    changed.map(|(first, (values, _))| (first, values.into())).collect()
}
