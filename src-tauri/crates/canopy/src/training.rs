//! Each generator learns against a critic of patches, as in pix2pix. All chance is keyed by the step, so that a resumed
//! run equals an unbroken one.

use candle_core::{Device, Result as Tensors, Tensor, Var};
use ecotone_world::{Invalid, Purpose, Random, refuse};
use glam::IVec2;

use crate::inputs::{CELL_M, CHANNELS, FOOTPRINT, RELIEF, SKETCH, Window, channels};
use crate::network::{CRITIC, GENERATOR, HALO, Shape};
use crate::style::{Stage, UNIT_HEIGHT_M, inner, read_layers, write_layers};
use crate::{Scan, Style};

/// The side of a patch in cells, and the patches of a step.
const PATCH: usize = 31;
const BATCH: usize = 6;
const RATE: f64 = 1e-3;
/// The rate has halved after this many steps.
const SLOWING_STEPS: f64 = 1_500.0;
/// The style is the mean of about this many of the last steps' weights.
const SMOOTHING_STEPS: f64 = 200.0;
/// How much a batch's histogram counts against the critic's verdict.
const HISTOGRAM_WEIGHT: f64 = 4.0;

pub struct Training {
    pub steps: u32,
    /// By stage: the generator and its critic.
    learners: Vec<[Learner; 2]>,
}

/// Weights, Adam's two moments of their gradients, and their running mean.
struct Learner([Vec<Tensor>; 4]);

impl Learner {
    fn new(shape: &Shape, random: &mut Random) -> Tensors<Self> {
        let weights = shape.untrained(random)?;
        let zeros: Vec<Tensor> = weights.iter().map(Tensor::zeros_like).collect::<Tensors<_>>()?;
        Ok(Self([weights.clone(), zeros.clone(), zeros, weights]))
    }

    fn weights(&self) -> &[Tensor] {
        &self.0[0]
    }

    fn descend(&mut self, step: u32, loss: impl FnOnce(&[Tensor]) -> Tensors<Tensor>) -> Tensors<()> {
        let tracked = self
            .weights()
            .iter()
            .map(|layer| Ok(Var::from_tensor(layer)?.into_inner()))
            .collect::<Tensors<Vec<_>>>()?;
        let (gradients, count) = (loss(&tracked)?.backward()?, f64::from(step) + 1.0);
        let toward = |old: &Tensor, new: &Tensor, share: f64| {
            old.affine(1.0 - share.max(1.0 / count), 0.0)? + new.affine(share.max(1.0 / count), 0.0)?
        };
        let [weights, first, second, mean] = &mut self.0;
        for (depth, gradient) in tracked.iter().filter_map(|layer| gradients.get(layer)).map(Tensor::detach).enumerate()
        {
            (first[depth], second[depth]) =
                (toward(&first[depth], &gradient, 0.5)?, toward(&second[depth], &gradient.sqr()?, 0.01)?);
            let stride =
                (&first[depth] / (second[depth].sqrt()? + 1e-8)?)?.affine(RATE / (1.0 + count / SLOWING_STEPS), 0.0)?;
            weights[depth] = (&weights[depth] - stride)?;
            mean[depth] = toward(&mean[depth], &weights[depth], (1.0 / SMOOTHING_STEPS).max(8.0 / (count + 8.0)))?;
        }
        Ok(())
    }
}

fn failure(error: candle_core::Error) -> Invalid {
    Invalid(format!("the training has failed ({error}): report this, with the scans' sizes"))
}

fn part_name(stage: Stage, role: usize, part: usize) -> String {
    format!("{}.{}.{}", stage.name(), ["generator", "critic"][role], ["weights", "first", "second", "mean"][part])
}

impl Training {
    pub fn start() -> Result<Self, Invalid> {
        let mut random = Random::new(0, 0, 0, Purpose::Training);
        let pair = |_| Ok([Learner::new(&GENERATOR, &mut random)?, Learner::new(&CRITIC, &mut random)?]);
        Ok(Self { steps: 0, learners: Stage::BOTH.into_iter().map(pair).collect::<Tensors<_>>().map_err(failure)? })
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Invalid> {
        let file = candle_core::safetensors::load_buffer(bytes, &Device::Cpu).unwrap_or_default();
        let learner = |stage, role: usize| {
            let part = |part| read_layers(&file, &part_name(stage, role, part), [&GENERATOR, &CRITIC][role]);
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
            .flat_map(|(stage, pair)| (0..).zip(pair).map(move |own| (stage, own)));
        let parts = learners.flat_map(|(stage, (role, learner))| {
            (0..).zip(&learner.0).map(move |(part, layers)| (part_name(stage, role, part), layers))
        });
        write_layers(parts.chain([("steps".to_owned(), &steps)]))
    }

    pub fn style(&self) -> Style {
        Style([0, 1].map(|stage| self.learners[stage][0].0[3].clone()))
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
            Some((_, top_m)) if top_m > 150.0 => {
                refuse!("it reaches {top_m} m: give the canopy's height above the ground, in metres")
            }
            _ => Ok(()),
        }
    }

    ///  The two stages learn side by side.
    pub fn step(&mut self, scans: &[Scan]) -> Result<(), Invalid> {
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

fn learn(stage: Stage, [generator, critic]: &mut [Learner; 2], scans: &[Scan], step: u32) -> Tensors<()> {
    let (input, real) = batch(stage, scans, &mut Random::new(1, stage as u64, step, Purpose::Training))?;
    let setting =
        [inner(&input, if stage == Stage::Footprint { SKETCH } else { FOOTPRINT }, 1)?, inner(&input, RELIEF, 2)?];
    // How far the critic is from calling a result 1 for real or -1 for made.
    let error = |weights: &[Tensor], result: &Tensor, verdict: f64| {
        let seen = Tensor::cat(&[&result.affine(3.0, -1.5)?, &setting[0], &setting[1]], 3)?;
        (CRITIC.run(weights, &seen)? - verdict)?.sqr()?.mean_all()
    };
    let mut made = real.clone();
    generator.descend(step, |weights| {
        let result = stage.generate(weights, &input)?;
        made = result.detach();
        let unlikeness = (sorted(&result)? - sorted(&real)?)?.abs()?.mean_all()?;
        error(critic.weights(), &result, 0.0)? + unlikeness.affine(HISTOGRAM_WEIGHT, 0.0)?
    })?;
    critic.descend(step, |weights| error(weights, &real, 1.0)? + error(weights, &made, -1.0)?)
}

fn sorted(values: &Tensor) -> Tensors<Tensor> {
    let values = values.flatten_all()?;
    values.index_select(&values.arg_sort_last_dim(true)?, 0)
}

/// Inputs with their halos, and what really stands there. Patches are neither flipped nor turned, since aspect matters.
fn batch(stage: Stage, scans: &[Scan], random: &mut Random) -> Tensors<(Tensor, Tensor)> {
    const TRIES: usize = 20;
    let (mut input, mut real) = (Vec::new(), Vec::new());
    let with_relief: Vec<&Scan> = scans.iter().filter(|scan| scan.relief.is_some()).collect();
    let somewhere = |scan: &Scan, random: &mut Random| {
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
            patch.cells().map(|cell| scan.cover.values[scan.index(cell)]).sum::<f32>() > 0.02 * (PATCH * PATCH) as f32
        };
        let patch =
            (0..TRIES).map(|_| somewhere(scan, random)).find(is_useful).unwrap_or_else(|| somewhere(scan, random));
        // With so few scans, a generator would learn to tell them apart by their terrains. So a patch often borrows
        // another's terrain, as it must if it has none, and its relief is made stronger or weaker.
        let (is_borrowed, strength) =
            (scan.relief.is_none() || random.chance(0.3), [(); 4].map(|()| random.between(0.5, 1.5)));
        let lender = with_relief.get(random.bits() as usize % with_relief.len().max(1)).filter(|_| is_borrowed);
        let (ground, shift) =
            lender.map_or((scan, IVec2::ZERO), |&lender| (lender, somewhere(lender, random).first - patch.first));
        let (seed, drift) = (random.bits(), IVec2::splat(random.bits() as u8 as i32));
        let known = |values: &[f32], cell| values[scan.index(cell)].max(0.0);
        input.extend(patch.widened(HALO).cells().flat_map(|cell| {
            let footprint = f32::from(stage == Stage::Height && known(&scan.heights_m.values, cell) > 0.0);
            let relief = ground.relief.as_ref().map_or([0.0; 4], |all| all[ground.index(cell + shift)]);
            channels(
                known(&scan.sketch.values, cell),
                footprint,
                std::array::from_fn(|measure| strength[measure] * relief[measure]),
                seed,
                cell + drift,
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
