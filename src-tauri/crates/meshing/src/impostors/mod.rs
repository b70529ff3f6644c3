//! Pictures of a spray, a bough and a clump from all round, each baked from the one before.
//!
//! A card shows whichever picture faces the eye best. So it never thins to a streak, and covers what its model would
//! from any side. A texel keeps the normal, the tone and the openness of one real leaf at every mip level, and never an
//! average of them, so that far foliage is lit as near foliage is.

mod atlas;
mod raster;
mod texel;
mod views;

use glam::{Mat3, Vec2, Vec3};

pub use self::atlas::{ATLAS_SIZE, atlas, atlas_cell};
use self::raster::Raster;
pub use self::texel::{Body, Texel};
use self::views::view_axes;
pub(crate) use self::views::{END_VIEW, Placement, SIDE_VIEW, TOP_VIEW};
pub use self::views::{VIEWS, View};
use crate::twigs::{Sheet, TwigMesh};

/// The side of a picture, in texels. A clump is seen only from afar, and has half of it.
pub(crate) const SIDE: usize = 192;
/// A spray's card passes through this point of it. The others are centred on their origins.
const SPRAY_MIDDLE: Vec3 = Vec3::new(0.0, 0.55, 0.0);

/// A model from every direction.
#[non_exhaustive]
pub struct Impostor {
    pub views: [View; VIEWS],
    pictures: [Vec<Texel>; VIEWS],
    side: usize,
    middle: Vec3,
}

/// One card among those of which a larger model is made.
pub(crate) struct Piece {
    pub placement: Placement,
    /// Factors on those of its texels.
    pub tone: f32,
    pub openness: f32,
    /// Whether it shows its blossom and fruit.
    pub is_fertile: bool,
}

/// Wood between such cards.
pub(crate) struct Stick {
    pub ends: [Vec3; 2],
    pub radius: f32,
}

impl Impostor {
    pub(crate) fn of_twig(mesh: &TwigMesh, sheet: &Sheet) -> Self {
        let points: Vec<Vec3> = mesh.vertices.iter().map(|vertex| vertex.position()).collect();
        Self::bake(SIDE, SPRAY_MIDDLE, |_| points.clone(), |raster| raster.draw_twig(mesh, sheet))
    }

    /// Some cards of this model, and the wood between them, as a larger one.
    pub(crate) fn gathered(&self, side: usize, pieces: &[Piece], sticks: &[Stick]) -> Self {
        let points = |toward: Vec3| {
            let quads = pieces.iter().map(|piece| self.quad(&piece.placement, toward).1);
            let corners = quads.flat_map(|[centre, right, up]| {
                [right + up, right - up, up - right, -right - up].map(|to| centre + to)
            });
            corners.chain(sticks.iter().flat_map(|stick| stick.ends)).collect()
        };
        Self::bake(side, Vec3::ZERO, points, |raster| {
            pieces.iter().for_each(|piece| raster.draw_card(self, piece));
            sticks.iter().for_each(|stick| raster.draw_stick(stick));
        })
    }

    /// `points` gives all that must be in the picture from a direction.
    fn bake(side: usize, middle: Vec3, points: impl Fn(Vec3) -> Vec<Vec3>, draw: impl Fn(&mut Raster)) -> Self {
        let views: [View; VIEWS] = std::array::from_fn(|view| {
            let axes = view_axes(view);
            View::about(points(axes.z_axis).into_iter().map(|point| (axes.transpose() * point).truncate()))
        });
        let pictures = std::array::from_fn(|view| {
            let mut raster = Raster::new(side, views[view], view_axes(view));
            draw(&mut raster);
            raster.into_texels()
        });
        Self { views, pictures, side, middle }
    }

    /// The view that a placed card shows toward a direction, and its quad's centre and half edges.
    pub(crate) fn quad(&self, placement: &Placement, toward: Vec3) -> (usize, [Vec3; 3]) {
        let view = placement.view_toward(toward);
        let [centre, right, up] = self.quad_of(view, placement);
        // It is enlarged by as much as it is foreshortened.
        let gain = right.cross(up).normalize_or_zero().dot(toward).abs().max(0.5).sqrt().recip();
        (view, [centre, gain * right, gain * up])
    }

    /// The centre and the half edges of one view's quad.
    pub(crate) fn quad_of(&self, view: usize, placement: &Placement) -> [Vec3; 3] {
        let (View { centre, half_size }, axes): (View, Mat3) = (self.views[view], view_axes(view));
        let placed = placement.axes * axes;
        let centre = placement.origin + placed * centre.extend(axes.z_axis.dot(self.middle));
        [centre, placed.x_axis * half_size.x, placed.y_axis * half_size.y]
    }

    /// At a point of a view's unit square.
    #[inline]
    pub(crate) fn texel(&self, view: usize, uv: Vec2) -> Texel {
        let [x, y] = (uv * self.side as f32).to_array().map(|texels| (texels as usize).min(self.side - 1));
        self.pictures[view][y * self.side + x]
    }

    /// The area that its leaves hide from one direction, in its units.
    pub(crate) fn cover(&self, view: usize) -> f32 {
        let leaves = self.pictures[view].iter().filter(|texel| texel.body().is_some_and(|body| body.has_leaf)).count();
        4.0 * self.views[view].half_size.element_product() * leaves as f32 / (self.side * self.side) as f32
    }

    /// The same, over all directions.
    pub(crate) fn mean_cover(&self) -> f32 {
        /// Bounds the number and the size of the cards that a nearly bare model takes.
        const MIN_COVER: f32 = 0.03;
        ((0..VIEWS).map(|view| self.cover(view)).sum::<f32>() / VIEWS as f32).max(MIN_COVER)
    }
}
