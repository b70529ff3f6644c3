//! Files that come zipped, as they were downloaded.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use ecotone_world::{Invalid, refuse};

use crate::error::damaged;

/// Far more than any station's file or elevation tile.
const MAX_BYTES: u64 = 256 << 20;

/// A file's name and contents. Of a zip, that is its largest member with a wanted name, and of a `.gz` its only one.
pub fn unpacked<'a>(
    name: &str,
    bytes: &'a [u8],
    is_wanted: fn(&str) -> bool,
) -> Result<(String, Cow<'a, [u8]>), Invalid> {
    let _span = tracing::debug_span!("unpack").entered();
    match bytes {
        [b'P', b'K', 3, 4, ..] => {
            let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
            let members = (0..zip.len()).filter_map(|index| {
                let member = zip.by_index_raw(index).ok()?;
                let name = member.name().rsplit('/').next()?.to_lowercase();
                Some((member.size(), index, name))
            });
            let members: Vec<_> = members.collect();
            if members.iter().any(|(.., name)| name == "workbook.xml" || name == "mimetype") {
                refuse!("it is a spreadsheet: save its table as CSV");
            }
            members.iter().try_for_each(|(size, ..)| check_size(*size))?;
            let Some((_, index, name)) =
                members.into_iter().filter(|(.., name)| is_wanted(name) && !name.starts_with('.')).max()
            else {
                refuse!("the zip holds no file of a known kind: unpack it, and give the right file");
            };
            Ok((name, read_limited(zip.by_index(index).map_err(damaged)?)?.into()))
        }
        // A gzip file ends with its unpacked size.
        [0x1f, 0x8b, 8, .., a, b, c, d] => {
            check_size(u32::from_le_bytes([*a, *b, *c, *d]).into())?;
            let name = name.to_lowercase();
            Ok((
                name.trim_end_matches(".gz").to_owned(),
                read_limited(flate2::read::MultiGzDecoder::new(bytes))?.into(),
            ))
        }
        _ => Ok((name.to_lowercase(), bytes.into())),
    }
}

fn check_size(bytes: u64) -> Result<(), Invalid> {
    if bytes > MAX_BYTES {
        refuse!(
            "it unpacks to more than the limit of {} MB: unpack it yourself, and give the file that you need",
            MAX_BYTES >> 20
        );
    }
    Ok(())
}

/// The size in a header may be false.
fn read_limited(reader: impl Read) -> Result<Vec<u8>, Invalid> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(damaged)?;
    check_size(bytes.len() as u64).map(|()| bytes)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn the_wanted_member_comes_out_and_one_that_claims_gigabytes_is_refused() {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, contents) in [("notes.html", "a longer text"), ("folder/Data.txt", "1,2")] {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(contents.as_bytes()).unwrap();
        }
        let mut bytes = zip.finish().unwrap().into_inner();
        assert_eq!(
            unpacked("a.zip", &bytes, |name| name.ends_with(".txt")).unwrap(),
            ("data.txt".into(), b"1,2".into())
        );
        let entry = bytes.windows(4).rposition(|signature| signature == b"PK\x01\x02").unwrap();
        bytes[entry + 24..][..4].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
        assert!(unpacked("a.zip", &bytes, |_| true).unwrap_err().0.contains("256 MB"));
    }
}
