//! Each generator learns against a discriminator of patches, as in pix2pix, with a least-squares loss. All chance is
//! keyed by the step, so that a resumed run equals an unbroken one.

use candle_core::{Device, Result as Tensors, Tensor, Var};
use ecotone_world::{Invalid, Purpose, Random, refuse};
use glam::IVec2;

use crate::inputs::{CELL_M, CHANNELS, FOOTPRINT, RELIEF, SKETCH, Window, channels};
use crate::network::{Architecture, DISCRIMINATOR, GENERATOR, HALO};
use crate::style::{MAX_HEIGHT_M, Stage, UNIT_HEIGHT_M, read_layers, without_halo, write_layers};
use crate::{Scan, Style};

/// The side of a patch in cells. The discriminator's four layers make 3 x 3 verdicts of it.
const PATCH: usize = 31;
/// The patches of a step. They are few, so that a style trains in minutes on a CPU.
const BATCH: usize = 6;
/// A patch with less cover teaches little, so another is drawn, up to so many times.
const MIN_PATCH_COVER: f32 = 0.02;
const PATCH_TRIES: usize = 20;
/// With so few scans, a generator would learn to tell them apart by their terrains. So a patch borrows another's
/// terrain with this chance, as it must if it has none, and each measure of its relief is scaled by a factor in this
/// range.
const BORROWING_CHANCE: f32 = 0.3;
const RELIEF_FACTORS: [f32; 2] = [0.5, 1.5];

/// Adam's usual rate.
const LEARNING_RATE: f64 = 1e-3;
/// It has halved after so many steps, so that the two networks settle.
const RATE_HALVING_STEPS: f64 = 1_500.0;
/// Adam's 1 - beta_1 and 1 - beta_2. Both memories are short, since each network's target moves.
const FIRST_MOMENT_SHARE: f64 = 0.5;
const SECOND_MOMENT_SHARE: f64 = 0.01;
/// Keeps an update finite where there is no gradient.
const ADAM_EPSILON: f64 = 1e-8;
/// The style is the mean of about this many of the last steps' weights, which evens out their swings.
const AVERAGING_STEPS: f64 = 200.0;
/// Early on, it is the mean of the last eighth of the steps, so that the random start is soon forgotten.
const AVERAGING_WARM_UP: f64 = 8.0;
/// How much a batch's histogram counts against the discriminator's verdict. Ours: it holds the cover and the heights.
const HISTOGRAM_WEIGHT: f64 = 4.0;
/// A result of 0 to 1 is shown to a discriminator as minus this to this, about as wide as its other channels.
const RESULT_AMPLITUDE: f64 = 1.5;

/// A style that is being learned.
pub struct Training {
    pub steps: u32,
    /// By stage: the generator and its discriminator.
    learners: Vec<[Learner; 2]>,
}

/// One network with its optimiser: weights, Adam's two moments of their gradients, and their running mean.
struct Learner([Vec<Tensor>; 4]);

impl Learner {
    fn new(architecture: &Architecture, random: &mut Random) -> Tensors<Self> {
        let weights = architecture.untrained(random)?;
        let zeros: Vec<Tensor> = weights.iter().map(Tensor::zeros_like).collect::<Tensors<_>>()?;
        Ok(Self([weights.clone(), zeros.clone(), zeros, weights]))
    }

    fn weights(&self) -> &[Tensor] {
        &self.0[0]
    }

    fn averaged_weights(&self) -> &[Tensor] {
        &self.0[3]
    }

    /// One step of Adam down the gradient of a loss.
    fn descend(&mut self, step: u32, loss: impl FnOnce(&[Tensor]) -> Tensors<Tensor>) -> Tensors<()> {
        let tracked = self
            .weights()
            .iter()
            .map(|layer| Ok(Var::from_tensor(layer)?.into_inner()))
            .collect::<Tensors<Vec<_>>>()?;
        let (gradients, count) = (loss(&tracked)?.backward()?, f64::from(step) + 1.0);
        let running_mean = |old: &Tensor, new: &Tensor, share: f64| {
            old.affine(1.0 - share.max(1.0 / count), 0.0)? + new.affine(share.max(1.0 / count), 0.0)?
        };
        let [weights, first, second, mean] = &mut self.0;
        for (depth, gradient) in tracked.iter().filter_map(|layer| gradients.get(layer)).map(Tensor::detach).enumerate()
        {
            (first[depth], second[depth]) = (
                running_mean(&first[depth], &gradient, FIRST_MOMENT_SHARE)?,
                running_mean(&second[depth], &gradient.sqr()?, SECOND_MOMENT_SHARE)?,
            );
            let update = (&first[depth] / (second[depth].sqrt()? + ADAM_EPSILON)?)?
                .affine(LEARNING_RATE / (1.0 + count / RATE_HALVING_STEPS), 0.0)?;
            weights[depth] = (&weights[depth] - update)?;
            mean[depth] = running_mean(
                &mean[depth],
                &weights[depth],
                (1.0 / AVERAGING_STEPS).max(AVERAGING_WARM_UP / (count + AVERAGING_WARM_UP)),
            )?;
        }
        Ok(())
    }
}

fn failure(error: candle_core::Error) -> Invalid {
    Invalid(format!("the training has failed ({error}): report this, with the scans' sizes"))
}

/// Its name in a saved training, where a discriminator is a `critic`.
fn part_name(stage: Stage, role: usize, part: usize) -> String {
    format!("{}.{}.{}", stage.name(), ["generator", "critic"][role], ["weights", "first", "second", "mean"][part])
}

impl Training {
    pub fn start() -> Result<Self, Invalid> {
        let mut random = Random::new(0, 0, 0, Purpose::Training);
        let pair = |_| Ok([Learner::new(&GENERATOR, &mut random)?, Learner::new(&DISCRIMINATOR, &mut random)?]);
        Ok(Self { steps: 0, learners: Stage::BOTH.into_iter().map(pair).collect::<Tensors<_>>().map_err(failure)? })
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let file = candle_core::safetensors::load_buffer(bytes, &Device::Cpu).unwrap_or_default();
        let learner = |stage, role: usize| {
            let part = |part| read_layers(&file, &part_name(stage, role, part), [&GENERATOR, &DISCRIMINATOR][role]);
            Some(Learner([part(0)?, part(1)?, part(2)?, part(3)?]))
        };
        let learners = Stage::BOTH.into_iter().map(|stage| Some([learner(stage, 0)?, learner(stage, 1)?])).collect();
        match (learners, file.get("steps.0").and_then(|steps| steps.to_scalar().ok())) {
            (Some(learners), Some(steps)) => Ok(Self { steps, learners }),
            _ => refuse!("it is no training in progress: remove it to start afresh"),
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let steps = Vec::from_iter(Tensor::new(self.steps, &Device::Cpu));
        let learners = Stage::BOTH
            .into_iter()
            .zip(&self.learners)
            .flat_map(|(stage, pair)| (0..).zip(pair).map(move |learner| (stage, learner)));
        let parts = learners.flat_map(|(stage, (role, learner))| {
            (0..).zip(&learner.0).map(move |(part, layers)| (part_name(stage, role, part), layers))
        });
        write_layers(parts.chain([("steps".to_owned(), &steps)]))
    }

    pub fn style(&self) -> Style {
        Style([0, 1].map(|stage| self.learners[stage][0].averaged_weights().to_vec()))
    }

    /// Refuses a scan that no patch can be drawn from.
    pub fn check(scan: &Scan) -> Result<(), Invalid> {
        if scan.size().min_element() < PATCH as i32 {
            refuse!("it is too small to learn from: give a scan of at least {} m a side", PATCH as f32 * CELL_M);
        }
        match scan.heights_m.range() {
            Some((_, 0.0)) | None => {
                refuse!("it has no trees over 3 m: give the canopy's height above the ground, in metres")
            }
            Some((_, top_m)) if top_m > MAX_HEIGHT_M => {
                refuse!("it reaches {top_m} m: give the canopy's height above the ground, in metres")
            }
            _ => Ok(()),
        }
    }

    /// One batch for each stage. The two learn side by side.
    pub fn step(&mut self, scans: &[Scan]) -> Result<(), Invalid> {
        let _span = tracing::debug_span!("training step").entered();
        let step = self.steps;
        std::thread::scope(|scope| {
            let threads: Vec<_> = Stage::BOTH
                .into_iter()
                .zip(&mut self.learners)
                .map(|(stage, pair)| scope.spawn(move || learn(stage, pair, scans, step)))
                .collect();
            threads
                .into_iter()
                .try_for_each(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
        .map_err(failure)?;
        self.steps += 1;
        Ok(())
    }
}

fn learn(stage: Stage, [generator, discriminator]: &mut [Learner; 2], scans: &[Scan], step: u32) -> Tensors<()> {
    let _span = tracing::debug_span!("train networks", stage = stage.name()).entered();
    let (input, real) = batch(stage, scans, &mut Random::new(1, stage as u64, step, Purpose::Training))?;
    let condition = [
        without_halo(&input, if stage == Stage::Footprint { SKETCH } else { FOOTPRINT }, 1)?,
        without_halo(&input, RELIEF, 2)?,
    ];
    // How far the discriminator is from a verdict: 1 for real, -1 for generated, and 0 for undecided.
    let error = |weights: &[Tensor], result: &Tensor, verdict: f64| {
        let seen = Tensor::cat(
            &[&result.affine(2.0 * RESULT_AMPLITUDE, -RESULT_AMPLITUDE)?, &condition[0], &condition[1]],
            3,
        )?;
        (DISCRIMINATOR.run(weights, &seen)? - verdict)?.sqr()?.mean_all()
    };
    let mut generated = real.clone();
    generator.descend(step, |weights| {
        let result = stage.generate(weights, &input)?;
        generated = result.detach();
        let histogram_distance = (sorted(&result)? - sorted(&real)?)?.abs()?.mean_all()?;
        error(discriminator.weights(), &result, 0.0)? + histogram_distance.affine(HISTOGRAM_WEIGHT, 0.0)?
    })?;
    discriminator.descend(step, |weights| error(weights, &real, 1.0)? + error(weights, &generated, -1.0)?)
}

fn sorted(values: &Tensor) -> Tensors<Tensor> {
    let values = values.flatten_all()?;
    values.index_select(&values.arg_sort_last_dim(true)?, 0)
}

/// Inputs with their halos, and what really stands there. Patches are neither flipped nor turned, since aspect matters.
fn batch(stage: Stage, scans: &[Scan], random: &mut Random) -> Tensors<(Tensor, Tensor)> {
    let _span = tracing::debug_span!("training batch").entered();
    let (mut input, mut real) = (Vec::new(), Vec::new());
    let with_relief: Vec<&Scan> = scans.iter().filter(|scan| scan.relief.is_some()).collect();
    let random_patch = |scan: &Scan, random: &mut Random| {
        let room = (scan.size() - PATCH as i32 + 1).as_vec2() * glam::Vec2::new(random.unit(), random.unit());
        Window { first: room.as_ivec2(), size: IVec2::splat(PATCH as i32) }
    };
    for _ in 0..BATCH {
        let mut left = random.unit() * scans.iter().map(Scan::weight).sum::<f32>();
        let is_drawn = |scan: &&Scan| {
            left -= scan.weight();
            left < 0.0
        };
        let scan = scans.iter().find(is_drawn).unwrap_or(&scans[0]);
        let is_useful = |patch: &Window| {
            patch.cells().map(|cell| scan.cover.values[scan.index(cell)]).sum::<f32>()
                > MIN_PATCH_COVER * (PATCH * PATCH) as f32
        };
        let patch = (0..PATCH_TRIES)
            .map(|_| random_patch(scan, random))
            .find(is_useful)
            .unwrap_or_else(|| random_patch(scan, random));
        let (is_borrowed, strength) = (
            scan.relief.is_none() || random.chance(BORROWING_CHANCE),
            [(); 4].map(|()| random.between(RELIEF_FACTORS[0], RELIEF_FACTORS[1])),
        );
        let lender = with_relief.get(random.bits() as usize % with_relief.len().max(1)).filter(|_| is_borrowed);
        let (ground, shift) =
            lender.map_or((scan, IVec2::ZERO), |&lender| (lender, random_patch(lender, random).first - patch.first));
        let (seed, noise_shift) = (random.bits(), IVec2::splat(random.bits() as u8 as i32));
        let known = |values: &[f32], cell| values[scan.index(cell)].max(0.0);
        input.extend(patch.widened(HALO).cells().flat_map(|cell| {
            let footprint = f32::from(stage == Stage::Height && known(&scan.heights_m.values, cell) > 0.0);
            let relief = ground.relief.as_ref().map_or([0.0; 4], |all| all[ground.index(cell + shift)]);
            channels(
                known(&scan.sketch.values, cell),
                footprint,
                std::array::from_fn(|measure| strength[measure] * relief[measure]),
                seed,
                cell + noise_shift,
            )
        }));
        real.extend(patch.cells().map(|cell| match stage {
            Stage::Footprint => known(&scan.cover.values, cell),
            Stage::Height => known(&scan.heights_m.values, cell) / UNIT_HEIGHT_M,
        }));
    }
    let side = PATCH + 2 * HALO;
    Ok((
        Tensor::from_vec(input, (BATCH, side, side, CHANNELS), &Device::Cpu)?,
        Tensor::from_vec(real, (BATCH, PATCH, PATCH, 1), &Device::Cpu)?,
    ))
}
