use tdfa::tdfa;

fn main() {
    tdfa!(r#""\d+"\y"#);
    tdfa!("\\d\t\"\u{41}\\y");
    tdfa!(
        r"(?x)
        [a-z]+   # a name
        = \y     # a value
        "
    );
    tdfa!(r"héllo 世界 é\y");
    tdfa!(b"\xff\x00)");
    tdfa!("(?&outer)", define(outer = "x(?&inner)", inner = "[0-9]{2,1}"));
    tdfa!(concat!("[a-z]+", "=", "(?z)"));
    tdfa!(r"0123456789012345678901234567890123456789 0123456789\y0123456789012345678901234567890123456789 0123456789");
}
