use crate::seeded::check;
use crate::support::around;

#[test]
fn searches_agree_with_the_definition() {
    check(500, around::searches_agree_with_the_definition);
}

#[test]
fn streams_agree_with_the_definition_from_every_restart() {
    check(200, around::streams_agree_with_the_definition);
}

#[test]
fn lexers_agree_with_the_definition() {
    check(300, around::lexers_agree_with_the_definition);
}
