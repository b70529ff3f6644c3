use ecotone_gpu::Gpu;
use ecotone_site::Site;
use ecotone_site::sun::{Period, sunshine};

use crate::{greatest_difference, ground, rough};

const JUNE_AND_DECEMBER: [Period; 2] = [Period::Month(5), Period::Month(11)];

#[test]
fn level_ground_has_the_length_of_the_day_from_the_equator_to_the_poles() {
    for latitude_deg in [0.0_f32, 47.0, -35.0, 80.0, -90.0] {
        let hours = sunshine(&ground(9, 5.0, |_| 0.0), latitude_deg, &JUNE_AND_DECEMBER).hours;
        for (month, declination_deg) in hours.iter().zip([23.3_f32, -23.3]) {
            let cosine = -latitude_deg.clamp(-89.0, 89.0).to_radians().tan() * declination_deg.to_radians().tan();
            let day_hours = cosine.clamp(-1.0, 1.0).acos().to_degrees() / 7.5;
            assert!((month.at(4, 4) - day_hours).abs() < 0.06, "{latitude_deg}: {} for {day_hours}", month.at(4, 4));
        }
    }
}

#[test]
fn a_steep_slope_that_faces_the_pole_has_no_winter_sun() {
    let ridge = ground(60, 2.0, |point_m| -0.6 * (point_m.y - 60.0).abs());
    let [north, south] = [47.0, -47.0].map(|latitude_deg| sunshine(&ridge, latitude_deg, &JUNE_AND_DECEMBER));
    assert_eq!((north.hours[1].at(30, 45), south.hours[0].at(30, 15)), (0.0, 0.0));
    assert!(north.hours[1].at(30, 15) > 8.0 && south.hours[0].at(30, 45) > 8.0);
    let winter = &north.radiation_mj_per_m2[1];
    assert!(winter.at(30, 15) > 5.0 * winter.at(30, 45) && winter.at(30, 45) > 0.0);
}

#[test]
fn the_gpu_gives_the_same_sun_in_several_batches_and_around_a_hole() {
    let mut terrain = rough(370, 3.0, 1);
    terrain.values[40_000..40_200].fill(f32::NAN);
    let on_gpu = Site::on_gpu(Gpu::open().unwrap()).unwrap().sunshine(&terrain, 47.0, &JUNE_AND_DECEMBER).unwrap();
    let on_cpu = sunshine(&terrain, 47.0, &JUNE_AND_DECEMBER);
    for (a, b) in
        on_gpu.hours.iter().zip(&on_cpu.hours).chain(on_gpu.radiation_mj_per_m2.iter().zip(&on_cpu.radiation_mj_per_m2))
    {
        assert!(greatest_difference(&a.values, &b.values) < 0.02, "{}", greatest_difference(&a.values, &b.values));
    }
}
