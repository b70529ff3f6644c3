//! Numbers and names as text, quickly enough for millions of plants.

use std::borrow::Cow;

/// Appends what `{value:.decimals$}` would.
#[inline]
pub fn put_fixed(out: &mut Vec<u8>, value: f32, decimals: u32) {
    let unit = 10_u64.pow(decimals);
    let parts = (f64::from(value.abs()) * unit as f64).round_ties_even() as u64;
    if value.is_sign_negative() && parts > 0 {
        out.push(b'-');
    }
    put_whole(out, parts / unit);
    let point = out.len();
    put_whole(out, unit + parts % unit);
    out[point] = b'.';
}

/// Appends an integer.
#[inline]
pub fn put_whole(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// Text as a cell of a CSV file, which a spreadsheet will not run as a formula.
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let escaped: Cow<str> =
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}").into() } else { text.into() };
    if escaped.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", escaped.replace('"', "\"\"")).into()
    } else {
        escaped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_those_of_the_standard_formatter() {
        for value in [0.0, 0.0625, -12.3456, 0.9996, 987_654.3, 1e-9] {
            let mut out = Vec::new();
            put_fixed(&mut out, value, 3);
            assert_eq!(out, format!("{value:.3}").into_bytes());
        }
    }

    #[test]
    fn a_formula_and_a_comma_stay_text() {
        assert_eq!(["=cmd()", "a\"b,c", "scots-pine"].map(csv_cell), ["'=cmd()", "\"a\"\"b,c\"", "scots-pine"]);
    }
}
