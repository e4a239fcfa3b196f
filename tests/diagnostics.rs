//! Holds the text and the place of every error and warning. `TRYBUILD=overwrite` records new ones.

#[test]
fn errors_and_warnings_read_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
