//! Released names that have a better one now.

#[deprecated(note = "use `exit_removing_temporary_files`")]
pub fn exit_leaving_no_trace(code: u8) -> ! {
    crate::replace::exit_removing_temporary_files(code)
}
