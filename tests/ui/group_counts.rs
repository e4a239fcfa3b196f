use tdfa::{Regex, bytes, tdfa};

static DATE: Regex<3> = tdfa!("([0-9]{4})-([0-9]{2})-([0-9]{2})");
static FRAME: bytes::Regex = tdfa!(b"<(.*)>");

fn main() {}
