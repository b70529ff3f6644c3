use super::*;

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn read(text: &str) -> Result<ClimateTable, String> {
    parse_stations("", text.as_bytes()).and_then(|all| choose_station(all, None)?.climate).map_err(|error| error.0)
}

fn celsius(month: usize) -> f32 {
    2.0 * month as f32 - 4.5
}

fn millimetres(month: usize) -> f32 {
    25.4 * (month + 1) as f32 / 4.0
}

fn join(separator: &str, cell: impl Fn(usize) -> String) -> String {
    (0..12).map(cell).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn assert_reads(text: &str) {
    let climate = read(text).unwrap();
    for month in 0..12 {
        assert!((climate.temperature_c[month] - celsius(month)).abs() < 0.06, "{climate:?}");
        assert!((climate.precipitation_mm[month] - millimetres(month)).abs() < 0.2, "{climate:?}");
    }
}

#[test]
fn twelve_months_down_read_in_any_order_unit_and_language() {
    let line = |month: usize| format!("{},{}", celsius(month), millimetres(month));
    assert_reads(&format!("temperature_c,precipitation_mm\n{}", join("\n", line)));
    assert_reads(&format!(
        "month,temperature_c,precipitation_mm\n{}",
        join("\n", |i| format!("{},{}", (i + 6) % 12 + 1, line((i + 6) % 12)))
    ));
    let german = join("\r", |i| {
        format!(
            "{};{}",
            MONTHS[i].replace("May", "Mai"),
            line(i).replace(',', ";").replace('.', ",").replace('-', "\u{2212}")
        )
    });
    assert_reads(&format!("Klima\rMonat;Temperatur in °C;Niederschlag in mm\r{german}\rJahr;6,5;495"));
    let grouped = read(&format!("Temperatur;Regen\n{}", "1,5-;1.100\n".repeat(12))).unwrap();
    assert_eq!((grouped.temperature_c[0], grouped.precipitation_mm[0]), (-1.5, 1_100.0));
    let american = join("\n", |i| format!("{}\t{} °F\t{}", MONTHS[i], celsius(i) * 1.8 + 32.0, (i + 1) as f32 / 4.0));
    assert_reads(&format!("Month\tTemp\tRainfall\n\t\tinches\n{american}"));
    assert_reads(&format!(
        "Month   Temperature (°C)   Rain (mm)\n{}",
        join("\n", |i| format!("{}   {}", MONTHS[i], line(i).replace(',', "   ")))
    ));
}

#[test]
fn a_table_copied_from_an_encyclopedia_reads_by_its_first_units() {
    let row = |label: &str, value: &dyn Fn(usize) -> f32| {
        format!("{label}\t{}\t1\n(2)\n", join("\t", |i| format!("{}\n(99.5)", value(i)).replace('-', "\u{2212}")))
    };
    let [head, record, hottest, high, mean, low, rain, days] = [
        format!("Climate data for a town\nMonth\t{}\tYear\n", MONTHS.join("\t")),
        row("Record high °C (°F)", &|_| 40.0),
        row("Mean maximum °C (°F)", &|_| 35.0),
        row("Mean daily maximum °C (°F)", &|i| celsius(i) + 5.0),
        row("Daily mean °C (°F)", &celsius),
        row("Mean daily minimum °C (°F)", &|i| celsius(i) - 5.0),
        row("Average precipitation mm (inches)", &millimetres),
        row("Average precipitation days (≥ 1.0 mm)", &|_| 9.0),
    ];
    assert_reads(&format!("{head}{record}{hottest}{high}{mean}{low}{days}{rain}"));
    assert_reads(&format!("{head}{record}{hottest}{high}{low}{rain}").replace('\t', " "));
    assert!(read(&format!("{head}{mean}{days}")).unwrap_err().contains("lacks the precipitation"));
}

/// Two years and a January, whose rain falls on each month's first day.
fn days(line: impl Fn(usize, usize, usize, f32, f32) -> String) -> String {
    let months = (0..25).map(|index| (2020 + index / 12, index % 12));
    let days =
        months.flat_map(|(year, month)| (1..=ecotone_world::calendar::DAYS[month]).map(move |day| (year, month, day)));
    days.map(|(year, month, day)| {
        line(year, month + 1, day, celsius(month), millimetres(month) * f32::from(day == 1)) + "\n"
    })
    .collect()
}

#[test]
fn days_are_summed_by_month_whatever_their_dates_look_like() {
    assert_reads(&format!(
        "date,tavg,prcp\n{}",
        days(|year, month, day, c, mm| format!("{year}-{month:02}-{day:02} 00:00:00,{c},{mm}"))
    ));
    assert_reads(&format!(
        "date,tavg,prcp\n{}",
        days(|year, month, day, c, mm| format!("{month}/{day}/{year} 0:00,{c},{mm}"))
    ));
    assert_reads(&format!(
        "date,tavg,prcp\n{}",
        days(|year, month, day, c, mm| format!("{day}/{month}/{year},{c},{mm}"))
    ));
    assert_reads(&format!(
        "year,month,day,temp,prcp\n{}",
        days(|year, month, day, c, mm| format!("{year},{month},{day},{c},{mm}"))
    ));
    let dwd = |year, month, day, c: f32, mm| {
        format!("  44;{year}{month:02}{day:02};{mm};{};eor", if day == 9 { -999.0 } else { c })
    };
    assert_reads(&format!("STATIONS_ID;MESS_DATUM; RSK; TMK;eor\n{}", days(dwd)));
    let tenths = |year, month, day, c: f32, mm: f32| {
        format!("US1,{year}-{month}-{day},{:.0},{},{}", 10.0 * mm, 10.0 * c + 30.0, 10.0 * c - 30.0)
    };
    assert_reads(&format!("STATION,DATE,PRCP,TMAX,TMIN\n{}", days(tenths)));
}

#[test]
fn several_stations_need_a_choice() {
    let rows = |id: &str, name: &str, shift: f32| {
        join("", |i| format!("{id},\"{name}\",1990-{:02},{},5.5\n", i + 1, celsius(i) + shift))
    };
    let text = format!("STATION,NAME,DATE,TAVG,PRCP\n{}{}", rows("A1", "HILL, TX", 0.0), rows("B2", "DALE, TX", 3.0));
    assert!(read(&text).unwrap_err().contains("HILL, TX (A1), DALE, TX (B2)"));
    let chosen = |wanted| {
        choose_station(parse_stations("", text.as_bytes()).unwrap(), Some(wanted))
            .map(|station| station.climate.unwrap().temperature_c[0])
    };
    assert_eq!([chosen("a1"), chosen("dale")], [Ok(-4.5), Ok(-1.5)]);
    assert!(chosen("tx").is_err() && chosen("moor").is_err());
}

#[test]
fn what_a_table_lacks_is_named() {
    let table = |months: usize, value: &str| {
        format!(
            "Month,Temperature,Rain\n{}",
            join("", |i| if i < months { format!("{},{value},60\n", MONTHS[i]) } else { String::new() })
        )
    };
    assert!(read(&table(11, "5")).unwrap_err().contains("temperature of a whole December"));
    assert!(read(&table(12, "warm")).unwrap_err().starts_with("line 2: the temperature is \"warm\""));
    assert!(read(&table(12, "75")).unwrap_err().contains("Fahrenheit"));
    assert!(read(&table(12, "1,5")).unwrap_err().contains("more cells"));
}
