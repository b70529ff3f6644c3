//! The water that stands in the depressions: it fills them in part, spills from one to the next, and merges.

use std::ops::Range;

use super::depressions::Depressions;
use super::neighbours::NONE;
use super::network::Drainage;

/// How full each depression of a [`Drainage`] is.
#[derive(Clone)]
pub struct Lakes {
    /// In each depression's own layer. A layer holds water only while those beneath it are full.
    water_mm: Vec<f64>,
    /// What has reached each depression in the present pass, and has not found its place.
    arriving_mm: Vec<f64>,
}

/// A cell under a lake.
#[derive(Debug, Clone, Copy)]
pub struct Submerged {
    pub cell: usize,
    pub level_m: f32,
    pub depth_m: f32,
    lake: usize,
}

impl Lakes {
    pub fn empty(drainage: &Drainage) -> Self {
        let zeros = vec![0.0; drainage.depressions.nodes.len()];
        Self { water_mm: zeros.clone(), arriving_mm: zeros }
    }

    pub fn full(drainage: &Drainage) -> Self {
        Self {
            water_mm: drainage.depressions.nodes.iter().map(|depression| depression.capacity_mm).collect(),
            ..Self::empty(drainage)
        }
    }

    pub fn total_mm(&self) -> f64 {
        self.water_mm.iter().sum()
    }

    pub(super) fn receive(&mut self, pit: u32, water_mm: f64) {
        self.arriving_mm[pit as usize] += water_mm;
    }

    /// Finds a place for what has reached one basin's depressions, and returns what spills over its rim.
    pub(super) fn settle(&mut self, depressions: &Depressions, basin: Range<usize>) -> f64 {
        for node in basin.clone() {
            let mut water_mm = self.arriving_mm[node];
            for (child, sibling) in depressions.nodes[node].children.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
                let spilt_mm = std::mem::take(&mut self.arriving_mm[child as usize]);
                water_mm += self.pour(depressions, depressions.nodes[child as usize].spills_to, sibling, spilt_mm);
            }
            self.arriving_mm[node] = self.fill(depressions, node, water_mm);
        }
        std::mem::take(&mut self.arriving_mm[basin.end - 1])
    }

    /// Pours into a pit beneath `top`, and returns what is left once all of that is full.
    fn pour(&mut self, depressions: &Depressions, pit: u32, top: u32, mut water_mm: f64) -> f64 {
        let is_full =
            |lakes: &Self, node: u32| lakes.water_mm[node as usize] >= depressions.nodes[node as usize].capacity_mm;
        let mut node = pit;
        while water_mm > 0.0 && !is_full(self, top) {
            water_mm = self.fill(depressions, node as usize, water_mm);
            let filled = &depressions.nodes[node as usize];
            let siblings_are_full =
                depressions.nodes[filled.parent as usize].children.iter().flatten().all(|&child| is_full(self, child));
            node = if siblings_are_full { filled.parent } else { filled.spills_to };
        }
        water_mm
    }

    fn fill(&mut self, depressions: &Depressions, node: usize, water_mm: f64) -> f64 {
        let total_mm = self.water_mm[node] + water_mm;
        self.water_mm[node] = total_mm.min(depressions.nodes[node].capacity_mm);
        total_mm - self.water_mm[node]
    }

    /// Every cell that lies under a lake.
    pub fn submerged(&self, drainage: &Drainage) -> Vec<Submerged> {
        let nodes = &drainage.depressions.nodes;
        // The topmost layer with water above each depression, and its level.
        let mut surfaces = vec![None; nodes.len()];
        let mut cells = Vec::new();
        for (node, depression) in nodes.iter().enumerate().rev() {
            let surface_here = || (self.water_mm[node] > 0.0).then(|| (node, depression.level_m(self.water_mm[node])));
            surfaces[node] = if depression.parent == NONE { None } else { surfaces[depression.parent as usize] }
                .or_else(surface_here);
            let Some((lake, level_m)) = surfaces[node] else { continue };
            let under = depression.cells.iter().take_while(|(_, height_m)| *height_m <= level_m);
            cells.extend(under.map(|&(cell, height_m)| Submerged {
                cell: cell as usize,
                level_m,
                depth_m: level_m - height_m,
                lake,
            }));
        }
        cells
    }

    /// Takes what each submerged cell asks for, as far as its lake holds it. Returns the share that each has got.
    pub fn draw(&mut self, drainage: &Drainage, submerged: &[Submerged], wanted_mm: impl Fn(usize) -> f32) -> Vec<f32> {
        let nodes = &drainage.depressions.nodes;
        let mut volumes_mm = self.water_mm.clone();
        for (node, depression) in nodes.iter().enumerate().filter(|(_, depression)| depression.parent != NONE) {
            volumes_mm[depression.parent as usize] += volumes_mm[node];
        }
        let mut demand_mm = vec![0.0; nodes.len()];
        submerged.iter().for_each(|bed| demand_mm[bed.lake] += f64::from(wanted_mm(bed.cell)));
        let shares = submerged.iter().map(|bed| (volumes_mm[bed.lake] / demand_mm[bed.lake]).min(1.0) as f32).collect();
        for (node, depression) in nodes.iter().enumerate().rev() {
            let taken_mm = demand_mm[node].min(self.water_mm[node]);
            self.water_mm[node] -= taken_mm;
            // A lake that sinks below its saddle falls apart, and each part gives by its size.
            if let Some(children) = depression.children.filter(|_| demand_mm[node] > taken_mm) {
                let [a, b] = children.map(|child| child as usize);
                let share = (demand_mm[node] - taken_mm) / (volumes_mm[a] + volumes_mm[b]).max(f64::MIN_POSITIVE);
                (demand_mm[a], demand_mm[b]) = (share * volumes_mm[a], share * volumes_mm[b]);
            }
        }
        shares
    }
}
