//! What each type of soil does with water. The values are ours, set in the usual order of these soils.

use ecotone_world::SoilType;

#[derive(Debug, Clone, Copy)]
pub struct Soil {
    pub depth_m: f32,
    /// The share of its volume that holds water which can move (theta_s - theta_r).
    pub porosity: f32,
    /// The speed of that water at saturation (K_0), and how quickly suction empties the soil (lambda).
    pub conductivity_m_per_day: f32,
    pub retention_per_m: f32,
    /// The most that drains from a saturated column.
    pub percolation_mm_per_day: f32,
    /// The depth of the storm of which half runs off level, grassed ground.
    pub intake_mm: f32,
    /// The share of the surface water that soaks in on a day under dense plants (alpha of the thesis's Eq. 43).
    pub infiltration_per_day: f32,
    /// The share of that rate which bare ground has (W_0).
    pub bare_share: f32,
    /// The share of the soil water that evaporates or drains on a day at 25 °C (r_w of Eq. 44).
    pub loss_per_day: f32,
}

impl Soil {
    const LOAM: Self = Self {
        depth_m: 1.0,
        porosity: 0.18,
        conductivity_m_per_day: 0.0002,
        retention_per_m: 0.02,
        percolation_mm_per_day: 20.0,
        intake_mm: 140.0,
        infiltration_per_day: 2.5,
        bare_share: 0.6,
        loss_per_day: 0.048,
    };

    pub fn of(kind: SoilType) -> Self {
        match kind {
            SoilType::Loam => Self::LOAM,
            SoilType::Sand => Self {
                porosity: 0.09,
                conductivity_m_per_day: 0.002,
                retention_per_m: 0.05,
                percolation_mm_per_day: 200.0,
                intake_mm: 500.0,
                infiltration_per_day: 8.0,
                bare_share: 0.9,
                loss_per_day: 0.2,
                ..Self::LOAM
            },
            SoilType::Clay => Self {
                porosity: 0.22,
                conductivity_m_per_day: 0.00003,
                retention_per_m: 0.01,
                percolation_mm_per_day: 2.0,
                intake_mm: 50.0,
                infiltration_per_day: 0.8,
                bare_share: 0.3,
                loss_per_day: 0.04,
                ..Self::LOAM
            },
            SoilType::Crusted => Self {
                percolation_mm_per_day: 8.0,
                intake_mm: 3.0,
                infiltration_per_day: 0.35,
                bare_share: 0.05,
                loss_per_day: 0.2,
                ..Self::LOAM
            },
            SoilType::Stony => {
                Self { depth_m: 0.3, intake_mm: 60.0, infiltration_per_day: 1.2, loss_per_day: 0.3, ..Self::LOAM }
            }
        }
    }
}
