//! A device that is lost, or short of memory: the work goes on, with a notice.

use std::sync::{Arc, mpsc};

use ecotone_gpu::{Gpu, GpuError};
use ecotone_render::Renderer;
use ecotone_studio::viewport::{self, Layout, Message, Newest, Presenter, Rectangle};
use ecotone_studio::{Populate, Scenery, Simulation};
use ecotone_world::{Environment, Unwatched, World};

use crate::forest;

fn lose(gpu: &Gpu) {
    gpu.device.destroy();
}

fn failing_devices() -> [Gpu; 2] {
    let [lost, small] = [Gpu::open().unwrap(), Gpu::open().unwrap().capped(4_096).unwrap()];
    lose(&lost);
    [lost, small]
}

fn grown(mut world: World, simulation: &mut Simulation) -> String {
    simulation.grow(&mut world, 2, &Unwatched).unwrap();
    world.state_hash()
}

#[test]
fn every_model_of_a_year_goes_on_on_the_cpu() {
    let mut world = World::clone(forest().world());
    world.settings.environment = Environment::Ecoclimate;
    let expected = grown(world.clone(), &mut Simulation::on(None));
    for gpu in failing_devices() {
        let mut simulation = Simulation::on(Some(&gpu));
        assert_eq!(grown(world.clone(), &mut simulation), expected);
        let notices = simulation.take_warnings();
        // One for the site and one for growth. The ecoclimate is on the CPU anyway.
        assert!(
            notices.len() == 2 && notices.iter().all(|notice| notice.contains("goes on on the CPU")),
            "{notices:?}"
        );
        assert!(simulation.backend_name().starts_with("CPU"));
    }
}

#[test]
fn a_device_that_is_lost_between_years_loses_no_year() {
    let (gpu, mut world) = (Gpu::open().unwrap(), World::clone(forest().world()));
    let mut simulation = Simulation::on(Some(&gpu));
    simulation.step(&mut world).unwrap();
    assert!(simulation.take_warnings().is_empty() && simulation.backend_name().starts_with("GPU"));
    lose(&gpu);
    assert_eq!(grown(world.clone(), &mut simulation), grown(world, &mut Simulation::on(None)));
    assert!(simulation.take_warnings().iter().any(|notice| notice.starts_with("growth goes on on the CPU")));
}

#[test]
fn populate_goes_on_on_the_cpu() {
    let populated = |gpu: Option<&Gpu>| {
        let mut world = World::clone(forest().world());
        let notices = Populate::default().apply_on(gpu, &mut world, &Unwatched).unwrap();
        (world.state_hash(), notices.iter().filter(|notice| notice.contains("goes on on the CPU")).count())
    };
    let (expected, _) = populated(None);
    failing_devices().iter().for_each(|gpu| assert_eq!(populated(Some(gpu)), (expected.clone(), 1)));
}

/// Loses its device at so many pictures, the second time with a panic, and ends the viewport at the next.
struct Unlucky {
    losses: u32,
    adopted: u32,
    sender: Option<mpsc::Sender<Message>>,
}

impl Presenter for Unlucky {
    fn place(&mut self, _layout: &Layout) -> Result<(), GpuError> {
        Ok(())
    }

    fn present(&mut self, renderer: &mut Renderer) -> Result<(), GpuError> {
        if self.adopted < self.losses {
            lose(renderer.gpu());
            assert_ne!(self.adopted, 1, "the driver gave up");
        }
        assert!(renderer.read()?.pixels().any(|pixel| pixel[1] > pixel[0].max(pixel[2])));
        self.sender = None;
        Ok(())
    }

    fn adopt(&mut self, _gpu: &Gpu, _failure: GpuError) -> Result<(), GpuError> {
        self.adopted += 1;
        Ok(())
    }
}

#[test]
fn the_viewport_draws_again_on_a_new_device_and_gives_up_at_the_third_loss() {
    for (losses, recovers) in [(2, true), (3, false)] {
        let (sender, messages) = mpsc::channel();
        let layout = Layout { viewport: Rectangle { x: 0, y: 0, width: 96, height: 64 }, overlays: Vec::new() };
        sender.send(Message::Layout(layout)).unwrap();
        sender.send(Newest::default().put(Scenery::default().scene(&Arc::clone(forest().world())), None)).unwrap();
        let mut presenter = Unlucky { losses, adopted: 0, sender: Some(sender) };
        let ended = viewport::run(Renderer::new(Gpu::open().unwrap()).unwrap(), &mut presenter, &messages);
        assert_eq!((ended.is_ok(), presenter.adopted), (recovers, 2));
    }
}
