use tdfa::captures;

fn main() {
    let _: Option<(&str, &str)> = captures!("(a)(b)", "ab");
    let _: Option<(&str, &str)> = captures!("(a)?", "a");
    let _ = captures!(b"(a)", "a");
    let _ = captures!("(a", "a");
    let _ = captures!("(a)+", "a", history = true);
    let _ = captures!("(a)");
    let _ = captures!("(a)"i, "A");
}
