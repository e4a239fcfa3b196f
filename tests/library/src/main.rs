//! Runs the library's checks.

fn main() {
    assert!(library::works());
    println!("the library works");
}
