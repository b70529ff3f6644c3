//! Where water runs, and the lakes in which it stays (Le Chevalier et al. 2007, section 4.3).
//!
//! The terrain is prepared once: its cells are put in an order in which each comes before all that it drains into. A
//! pass over that order then routes any rain. Amounts are millimetres over one cell.

mod depressions;
mod lakes;
mod neighbours;
mod network;
mod priority_flood;
mod routing;

pub use self::lakes::Lakes;
pub use self::neighbours::NONE;
pub use self::network::Drainage;
