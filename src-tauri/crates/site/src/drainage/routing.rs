//! One pass of runoff down the flow network, through its lakes.

use super::lakes::Lakes;
use super::network::{Drainage, Outflow};

impl Drainage {
    /// Routes once (Eq. 11), and returns what has left the terrain.
    ///
    /// `pass` is told what runs into a cell, and says what runs out. `flow_mm` is left holding the latter.
    pub fn route(&self, lakes: &mut Lakes, flow_mm: &mut [f32], mut pass: impl FnMut(usize, f32) -> f32) -> f64 {
        let _span = tracing::debug_span!("runoff routing").entered();
        let offsets = self.offsets();
        let (mut left_mm, mut next_outflow) = (0.0, 0);
        flow_mm.fill(0.0);
        // Returns what the cell could give to no neighbour.
        let mut pass_on = |&Outflow { cell, weights }: &Outflow, flow_mm: &mut [f32]| {
            let out_mm = pass(cell as usize, flow_mm[cell as usize]);
            flow_mm[cell as usize] = out_mm;
            if weights == [0; 8] {
                return f64::from(out_mm);
            }
            let unit_mm = out_mm / weights.iter().map(|&weight| u16::from(weight)).sum::<u16>() as f32;
            for (offset, weight) in offsets.into_iter().zip(weights) {
                flow_mm[cell.wrapping_add_signed(offset) as usize] += unit_mm * f32::from(weight);
            }
            0.0
        };
        for basin in &self.basins {
            left_mm += self.outflows[next_outflow..basin.outflows.start]
                .iter()
                .map(|outflow| pass_on(outflow, flow_mm))
                .sum::<f64>();
            for outflow in &self.outflows[basin.outflows.clone()] {
                let pooled_mm = pass_on(outflow, flow_mm);
                if pooled_mm > 0.0 {
                    lakes.receive(self.depressions.of_cell[outflow.cell as usize], pooled_mm);
                }
            }
            flow_mm[basin.outlet as usize] += lakes.settle(&self.depressions, basin.depressions.clone()) as f32;
            next_outflow = basin.outflows.end;
        }
        left_mm + self.outflows[next_outflow..].iter().map(|outflow| pass_on(outflow, flow_mm)).sum::<f64>()
    }
}
