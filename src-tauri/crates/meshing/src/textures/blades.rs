//! The leaves of rosettes, each painted from its base, at the middle of the first row, to its tip.
//!
//! A texel holds half the leaf's brightness, how dry it is there, its slope across with 0.5 for none, and its cover.

use std::f32::consts::PI;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Purpose, Random};
use glam::{FloatExt, Vec2, Vec4};

use super::image::Image;
use super::noise::noise;

const WIDTH: usize = 256;
const LENGTH: usize = 1024;
const SIZE: Vec2 = Vec2::new(WIDTH as f32, LENGTH as f32);

/// The picture on a blade. The first two fill it, and leave its shape to its mesh.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outline {
    /// A palm's leaflet, a yucca's leaf, or a stalk.
    Strap,
    /// An agave's leaf, with the print of its neighbours' teeth.
    Fleshy,
    /// A whole palm frond.
    Feather,
    /// A fern's frond, cut once or twice.
    Pinnate,
    Bipinnate,
    /// Several blades of grass.
    Sheaf,
    /// Stalks, with the seed heads of a grass.
    Plumes,
    Spikes,
    Cotton,
    /// Those along one rib of a cactus, seen from the side.
    Spines,
}

impl Outline {
    /// In the order of their values.
    pub const ALL: [Self; 10] = {
        use Outline::*;
        [Strap, Fleshy, Feather, Pinnate, Bipinnate, Sheaf, Plumes, Spikes, Cotton, Spines]
    };

    /// Whether its texture covers all of it.
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Strap | Self::Fleshy)
    }
}

pub fn paint(outline: Outline) -> Image {
    let _span = tracing::debug_span!("paint blade").entered();
    let mut sheet = Sheet {
        texels: vec![Vec4::new(0.5, 0.0, 0.5, 0.0); WIDTH * LENGTH],
        random: Random::new(outline as u64, 0, 0, Purpose::Drawing),
    };
    match outline {
        Outline::Strap => return Image::from_fn(WIDTH, LENGTH, strap),
        Outline::Fleshy => return Image::from_fn(WIDTH, LENGTH, fleshy),
        Outline::Feather => sheet.feather(),
        Outline::Pinnate => sheet.fern(38, false),
        Outline::Bipinnate => sheet.fern(25, true),
        Outline::Sheaf => sheet.sheaf(),
        Outline::Plumes | Outline::Spikes | Outline::Cotton => sheet.seed_heads(outline),
        Outline::Spines => sheet.spines(),
    }
    Image::new(WIDTH, sheet.texels)
}

/// Folded along a pale midrib, and dry at the tip.
fn strap(uv: Vec2) -> Vec4 {
    let (across, veins) = (2.0 * uv.x - 1.0, noise(1, uv, 14, 2, 1));
    let midrib = 1.0 - smoothstep(0.04, 0.16, across.abs());
    let dry = smoothstep(0.86, 1.0, uv.y + 0.05 * veins).max(0.3 * midrib);
    Vec4::new(0.48 + 0.06 * veins + 0.08 * midrib, dry, 0.5 + 0.2 * (8.0 * across).clamp(-1.0, 1.0), 1.0)
}

/// A waxy bloom in bands, and dark teeth along the edges up to the spine at the tip.
fn fleshy(uv: Vec2) -> Vec4 {
    let across = (2.0 * uv.x - 1.0).abs();
    let tooth = ((uv.y * 22.0).fract() - 0.5).abs();
    let horn = smoothstep(0.0, 0.04, across - 0.96 + (0.14 - tooth).max(0.0)).max(smoothstep(0.91, 0.94, uv.y));
    let print = 1.0 - smoothstep(0.0, 0.05, (across - 0.75 + 0.7 * uv.y - 0.25 * tooth).abs());
    let bloom = 0.05 * noise(2, uv, 1, 7, 2) + 0.03 * noise(3, uv, 9, 5, 2) + 0.05 * print;
    Vec4::new((0.5 + bloom).lerp(0.14, horn), horn, 0.5, 1.0)
}

/// A pointed strip along a parabola, in texels.
#[derive(Clone, Copy)]
struct Stroke {
    from: Vec2,
    /// Where it would end if it were straight, from its start, and how far its tip is bent from there.
    reach: Vec2,
    bend: Vec2,
    half_width: f32,
    /// The higher, the longer it keeps its width.
    bluntness: i32,
    brightness: f32,
    /// At its base and its tip.
    dryness: [f32; 2],
}

impl Stroke {
    fn new(from: Vec2, reach: Vec2, half_width: f32) -> Self {
        Self { from, reach, bend: Vec2::ZERO, half_width, bluntness: 3, brightness: 1.0, dryness: [0.0; 2] }
    }

    fn at(&self, share: f32) -> Vec2 {
        self.from + share * (self.reach + share * self.bend)
    }

    fn heading(&self, share: f32) -> Vec2 {
        (self.reach + 2.0 * share * self.bend).normalize_or(Vec2::Y)
    }
}

struct Sheet {
    texels: Vec<Vec4>,
    random: Random,
}

impl Sheet {
    const BASE: Vec2 = Vec2::new(0.5 * SIZE.x, 0.0);

    /// Each stroke is tilted at random and creased along its middle, so that it catches the light by itself.
    fn draw(&mut self, stroke: Stroke) {
        let (steps, tilt) =
            ((2.0 * (stroke.reach.length() + stroke.bend.length())) as u32, 0.15 * self.random.signed());
        for share in (0..steps).map(|step| step as f32 / steps as f32) {
            let half_width = stroke.half_width * (1.0 - share.powi(stroke.bluntness));
            let (middle, side, count) = (stroke.at(share), stroke.heading(share).perp(), (2.0 * half_width) as i32);
            let dryness = stroke.dryness[0].lerp(stroke.dryness[1], share.powi(3));
            for step in -count..=count {
                let (at, across) = (middle + 0.5 * step as f32 * side, step as f32 / count.max(1) as f32);
                if at.cmpge(Vec2::ZERO).all() && at.cmplt(SIZE).all() {
                    let brightness = 0.5 * stroke.brightness * (0.9 + 0.14 * across.abs() + 0.1 * share);
                    self.texels[at.y as usize * WIDTH + at.x as usize] =
                        Vec4::new(brightness, dryness, 0.5 + tilt + 0.12 * across, 1.0);
                }
            }
        }
    }

    fn rachis(&mut self, half_width: f32, dryness: f32) {
        let stroke = Stroke::new(Self::BASE, Vec2::Y * SIZE.y, half_width);
        self.draw(Stroke { bluntness: 1, dryness: [dryness, 0.0], ..stroke });
    }

    fn feather(&mut self) {
        const PAIRS: u32 = 56;
        for (pair, side) in (0..PAIRS).flat_map(|pair| [(pair, -1.0), (pair, 1.0)]) {
            let share = (pair as f32 + 0.6 * self.random.unit()) / PAIRS as f32;
            let length = 0.5 * SIZE.x * (PI * (0.2 + 0.68 * share)).sin() * self.random.between(0.88, 1.05);
            let reach =
                length * Vec2::from_angle(-side * (1.3 - 0.7 * share * share + 0.07 * self.random.signed())).perp();
            let stroke = Stroke::new(Self::BASE + Vec2::Y * SIZE.y * (0.18 + 0.77 * share), reach, 6.4);
            let (brightness, tip) = (self.random.between(0.8, 1.2), self.random.unit());
            self.draw(Stroke { brightness, dryness: [0.0, tip], ..stroke });
        }
        self.rachis(7.0, 0.5);
    }

    /// Pinnae in pairs, longest below the middle, and closer toward the tip.
    fn fern(&mut self, pairs: u32, is_cut_twice: bool) {
        for (pair, side) in (0..pairs).flat_map(|pair| [(pair, -1.0), (pair, 1.0)]) {
            let rank = (pair as f32 + 0.2 + 0.2 * side) / pairs as f32;
            let (share, spacing) = (rank * (1.45 - 0.45 * rank), (1.45 - 0.9 * rank) * 0.84 * SIZE.y / pairs as f32);
            let length = 0.49 * SIZE.x * (PI * (0.2 + 0.79 * share)).sin() * self.random.between(0.9, 1.0);
            let reach = length * Vec2::new(side, 0.05 + 0.35 * share + 0.06 * self.random.signed());
            let pinna = Stroke {
                bend: Vec2::Y * 0.14 * length,
                brightness: self.random.between(0.85, 1.1) + 0.15 * share,
                dryness: [0.0, self.random.unit().powi(6)],
                ..Stroke::new(Self::BASE + Vec2::Y * SIZE.y * (0.15 + 0.84 * share), reach, 0.0)
            };
            // Pinnules, or else teeth that lean toward the pinna's tip.
            let (lobe, lobe_half_width, lean) = if is_cut_twice { (0.52, 3.3, 0.3) } else { (0.46, 2.0, 1.2) };
            let lobes = (length / (2.45 * lobe_half_width)) as u32;
            for (along, hand) in (0..lobes).flat_map(|lobe| [-1.0, 1.0].map(|hand| (lobe as f32 / lobes as f32, hand)))
            {
                let heading = pinna.heading(along);
                let reach = (hand * heading.perp() + lean * heading) * lobe * spacing * (1.0 - along * along);
                let from = pinna.at(along);
                self.draw(Stroke { from, reach, bend: Vec2::ZERO, half_width: lobe_half_width, bluntness: 5, ..pinna });
            }
            self.draw(Stroke { half_width: if is_cut_twice { 2.0 } else { 0.33 * spacing }, bluntness: 2, ..pinna });
        }
        self.rachis(3.6, 0.9);
    }

    /// A stalk from near the base to a random point toward the far edge.
    fn stalk(&mut self, place: f32, lengths: [f32; 2], half_width: f32) -> Stroke {
        let length = SIZE.y * self.random.between(lengths[0], lengths[1]);
        let (spread, bend) = (0.3 * SIZE.x * place, 0.14 * SIZE.x * self.random.signed());
        let stroke = Stroke::new(Self::BASE + Vec2::X * 0.12 * SIZE.x * place, Vec2::new(spread, length), half_width);
        Stroke { bend: Vec2::X * bend, brightness: self.random.between(0.7, 1.3), ..stroke }
    }

    fn sheaf(&mut self) {
        const BLADES: u32 = 15;
        for blade in 0..BLADES {
            let stroke = self.stalk(2.0 * blade as f32 / (BLADES - 1) as f32 - 1.0, [0.5, 1.0], 3.6);
            let dryness = if blade % 6 == 2 { [1.0; 2] } else { [0.1, self.random.unit()] };
            self.draw(Stroke { dryness, ..stroke });
        }
    }

    fn seed_heads(&mut self, outline: Outline) {
        // The hairs of a head: how many, how long and wide, how far they splay, and how far down the stalk they start.
        let (hairs, length, half_width, splay_rad, span) = match outline {
            Outline::Plumes => (14, 170.0, 1.1, 0.3, 0.25),
            Outline::Spikes => (7, 75.0, 3.4, 0.5, 0.2),
            _ => (70, 42.0, 2.0, 1.5, 0.03),
        };
        for place in [-0.8, -0.3, 0.25, 0.75] {
            let stalk = Stroke { bluntness: 12, dryness: [0.3, 1.0], ..self.stalk(place, [0.66, 0.86], 1.5) };
            self.draw(stalk);
            for _ in 0..hairs {
                let along = 0.97 - span * self.random.unit().powi(2);
                let heading = Vec2::from_angle(splay_rad * self.random.signed()).rotate(stalk.heading(along));
                let hair = Stroke::new(stalk.at(along), heading * length * self.random.between(0.6, 1.0), half_width);
                let (bend, brightness) = (Vec2::X * 0.2 * length * place, self.random.between(0.85, 1.2));
                self.draw(Stroke { bend, brightness, dryness: [1.0; 2], ..hair });
            }
        }
    }

    /// They stand out from the midline, which lies on the rib's crest.
    fn spines(&mut self) {
        const AREOLES: u32 = 16;
        for areole in (0..AREOLES).flat_map(|areole| [areole; 12]) {
            let from = Self::BASE + Vec2::Y * SIZE.y * (areole as f32 + 0.5) / AREOLES as f32;
            let reach = Vec2::from_angle(PI * self.random.signed()) * Vec2::new(0.5 * SIZE.x, 70.0);
            let stroke = Stroke::new(from, reach * self.random.between(0.5, 1.0), 2.0);
            self.draw(Stroke { dryness: [1.0; 2], ..stroke });
        }
    }
}
