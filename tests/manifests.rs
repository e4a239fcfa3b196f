//! The macros in real projects: how the derives find their crate, what is out of reach, and the files that are read.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::{Mutex, MutexGuard},
};

const PROGRAM: &str = r#"
#[derive(NAME::Parse)]
#[tdfa("[0-9]+" OPTIONS)]
pub struct Number(pub u8);

pub fn number() -> Option<u8> {
    Some(Number::parse("7").ok()?.0)
}
"#;

const LEXER: &str = r#"
use NAME::Lexer;

#[derive(Lexer)]
#[tdfa(skip = " " OPTIONS)]
pub enum Token {
    #[tdfa("a")]
    A,
}

pub fn ends() -> Vec<usize> {
    Token::lex("a a").map(|(_, span)| span.end).collect()
}
"#;

fn package(name: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2024\"\n{rest}\n")
}

fn program(name: &str, options: &str) -> String {
    [PROGRAM, LEXER].concat().replace("NAME", name).replace(" OPTIONS", options)
}

/// Runs cargo's `command` on a package `user` that has `manifest` and `source`. Beside it lie a crate `c#`
/// that re-exports ours, and an `old` version of ours. In manifests, `TDFA` stands for the keys that name our package.
/// Gives the errors.
fn errors(command: &str, manifest: &str, source: &str) -> Vec<String> {
    let _turn = turn();
    write_projects(manifest, source);
    cargo(&[command])
}

/// The projects share their folder and their builds.
fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("manifests")
}

fn write_projects(manifest: &str, source: &str) {
    let (root, folder) = (env!("CARGO_MANIFEST_DIR"), folder());
    let lock = fs::read_to_string(Path::new(root).join("Cargo.lock")).unwrap();
    let files = [
        ("user/Cargo.toml", package("user", manifest)),
        ("user/src/lib.rs", source.to_owned()),
        ("user/Cargo.lock", lock),
        ("c#/Cargo.toml", package("facade", "[dependencies]\ntdfa = { TDFA }")),
        ("old/Cargo.toml", package("tdfa", "")),
        ("old/src/lib.rs", String::new()),
        ("c#/src/lib.rs", "pub use tdfa::{self, *};".to_owned()),
    ];
    for (path, text) in files {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.replace("TDFA", &format!("package = \"tdfa\", path = {root:?}"))).unwrap();
    }
}

fn cargo(command: &[&str]) -> Vec<String> {
    let (mut cargo, folder) = (Command::new(env!("CARGO")), folder());
    cargo.args(["--offline", "--color=never"]).args(command).env("CARGO_TARGET_DIR", folder.join("target"));
    let output = cargo.current_dir(folder.join("user")).output().unwrap();
    let text = String::from_utf8([output.stdout, b"\n".to_vec(), output.stderr].concat()).unwrap();
    let errors = text.split("\nerror").skip(1).filter(|error| !error.starts_with(": could not compile"));
    let errors: Vec<String> = errors.map(str::to_owned).collect();
    assert_eq!(output.status.success(), errors.is_empty(), "{text}");
    errors
}

fn assert_builds(manifest: &str, source: &str) {
    assert_eq!(errors("check", manifest, source), [""; 0], "{manifest}");
}

/// Each derive, under `name` and with `options`, must fail with one error that has `words`.
fn assert_one_error(dependency: &str, name: &str, options: &str, words: &str) {
    for source in [PROGRAM, LEXER] {
        let source = source.replace("NAME", name).replace(" OPTIONS", options);
        let errors = errors("check", &format!("{ALONE}{dependency}"), &source);
        assert!(matches!(&errors[..], [only] if only.contains(words)), "{errors:#?}");
    }
}

const ALONE: &str = "[workspace]\n[dependencies]\n";

#[test]
fn a_renamed_dependency_is_given_by_its_path() {
    for (dependency, name) in [("re = { TDFA }", "re"), ("gen = { TDFA }", "r#gen")] {
        assert_builds(&format!("{ALONE}{dependency}"), &program(name, &format!(", crate = ::{name}")));
        assert_builds(&format!("{ALONE}{dependency}"), &format!("{} extern crate {name} as tdfa;", program(name, "")));
    }
    assert_one_error("re = { TDFA }", "re", "", "no external crate `tdfa`");
}

#[test]
fn a_crate_that_re_exports_ours_can_take_its_name_or_be_named() {
    assert_builds(&format!("{ALONE}facade = {{ path = \"../c#\" }}"), &program("facade", ", crate = ::facade::tdfa"));
    assert_builds(&format!("{ALONE}tdfa = {{ package = \"facade\", path = \"../c#\" }}"), &program("tdfa", ""));
}

#[test]
fn another_version_beside_ours_changes_nothing() {
    assert_builds(
        &format!("{ALONE}old = {{ package = \"tdfa\", path = \"../old\" }}\ntdfa = {{ TDFA }}"),
        &program("tdfa", ""),
    );
}

#[test]
fn the_internals_are_out_of_reach_and_rustc_suggests_none() {
    for (source, words) in [
        (r#"pub fn f() { <tdfa::Regex>::new("a"); }"#, "no function or associated item named `new`"),
        (r#"pub fn f() { <tdfa::RegexSet>::new(["a"]); }"#, "no function or associated item named `new`"),
        (r#"pub fn f() { <tdfa::Captures>::new(); }"#, "no function or associated item named `new`"),
        ("#[derive(Clone, Copy)] struct Wide; impl tdfa::__private::Lanes for Wide {}", "is a \"sealed trait\""),
        ("struct Empty; impl tdfa::Replacer for Empty {}", "missing: `replace_append`"),
        // With the trait in scope, this would call its function.
        (r#"#[derive(tdfa::Lexer)] enum T { #[tdfa("a")] A } const _: &[&str] = T::MODES;"#, "named `MODES`"),
    ] {
        let errors = errors("check", &format!("{ALONE}tdfa = {{ TDFA }}"), source).concat();
        assert!(errors.contains(words) && !errors.contains("::__new") && !errors.contains("::__any"), "{errors}");
    }
}

#[test]
fn no_option_for_tests_reaches_a_user() {
    let source = ["__fuel = 0", "__frames = 2", "__without(filters)"]
        .map(|option| format!("const _: tdfa::Regex = tdfa::regex!(\"a\", {option});"));
    let errors = errors("check", &format!("{ALONE}tdfa = {{ TDFA }}"), &source.concat());
    assert!(errors.len() == 3 && errors.iter().all(|error| error.contains("unknown option")), "{errors:#?}");
}

#[test]
fn a_remapped_folder_is_nowhere_in_the_library() {
    let _turn = turn();
    let source = r#"
        #[tdfa::pattern] pub const A: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/remapped.txt"));
        pub static B: tdfa::Regex = tdfa::regex!(include_str!("remapped.txt"), define_from = "src/remapped.txt");
        pub fn c() -> tdfa::Regex { tdfa::regex!(A, define_from = concat!(env!("CARGO_MANIFEST_DIR"), "/src/remapped.txt")) }"#;
    write_projects(&format!("{ALONE}tdfa = {{ TDFA }}"), source);
    fs::write(folder().join("user/src/remapped.txt"), "A a").unwrap();
    let user = folder().join("user").into_os_string().into_string().unwrap();
    for level in ["0", "3"] {
        let flags =
            [&format!("--remap-path-prefix={user}=/elsewhere"), "-Cdebuginfo=2", &format!("-Copt-level={level}")];
        assert_eq!(cargo(&[&["rustc", "--"][..], &flags].concat()), [""; 0]);
        let library = fs::read(folder().join("target/debug/libuser.rlib")).unwrap();
        let has = |text: &str| library.windows(text.len()).any(|window| window == text.as_bytes());
        assert_eq!([has("/elsewhere"), has(&user)], [true, false]);
    }
}

#[test]
fn a_wrong_path_gives_one_error_that_points_at_it() {
    assert_one_error("re = { TDFA }", "re", ", engine = code, crate = ::wrong::tdfa", "crate = ::wrong::tdfa");
}

/// Writes `files` under the user's `src`, and changes nothing else.
fn errors_with_files(files: &[(&str, &[u8])]) -> Vec<String> {
    files.iter().for_each(|(name, bytes)| fs::write(folder().join("user/src").join(name), bytes).unwrap());
    cargo(&["check"])
}

#[test]
fn editing_a_file_builds_the_crate_again() {
    let _turn = turn();
    for source in [
        r#"pub const A: tdfa::AnyRegex = tdfa::regex!("(?&A)", define_from = "src/edited.txt");"#,
        r#"pub const A: tdfa::RegexSet = tdfa::set!([include_str!("edited.txt")]);"#,
        r#"#[derive(tdfa::Parse)] #[tdfa("(?&A)", define(A = include_str!("edited.txt")))] pub struct A;"#,
        r#"tdfa::stream!(pub struct A = "(?&A)", define_from = "src/edited.txt");"#,
    ] {
        write_projects(&format!("{ALONE}tdfa = {{ TDFA }}"), source);
        assert_eq!([b"A a", b"A ("].map(|text| errors_with_files(&[("edited.txt", text)]).len()), [0, 1], "{source}");
    }
}

#[test]
fn a_fault_in_a_file_gives_its_name_and_line() {
    let files: [(&str, &[u8]); 6] = [
        ("marked.re", b"\xEF\xBB\xBFa"),
        ("wide.txt", b"\xFF\xFEA\0 \0a\0"),
        ("bare.txt", b"\xEF\xBB\xBFA a\r\n\r\nB\t\r\n"),
        ("twice.txt", b"A a\nB b\nA c\n"),
        ("bad.txt", b"# one\nA a(\n"),
        ("other.txt", b"\nB b\n"),
    ];
    let cases = [
        (r#""a", define_from = "src/none.txt""#, "cannot read `", "none.txt`: "),
        (r#""a", define_from = "src""#, "cannot read `", "src`: it is not a file"),
        (r#""a", define_from = "src/wide.txt""#, "src/wide.txt:1: ", "UTF-16"),
        (r#""a", define_from = "src/bare.txt""#, "src/bare.txt:3: ", "`B` has no pattern"),
        (
            r#""a", define_from = "src/twice.txt""#,
            "`A` is defined twice, first at src/twice.txt:1",
            "at src/twice.txt:3",
        ),
        (r#""a", define(B = "b"), define_from = "src/other.txt""#, "`B` is defined twice", "at src/other.txt:2"),
        (r#""(?&A)", define_from = "src/bad.txt""#, "in the abbreviation `A`, at src/bad.txt:2", "a("),
        (r#"include_str!("none.re")"#, "cannot read `", "none.re`: "),
        (r#"include_str!("marked.re")"#, "marked.re:1: ", "byte-order mark"),
        (r#"include_str!("wide.txt")"#, "wide.txt:1: ", "UTF-16"),
    ];
    let source: String =
        cases.iter().map(|case| format!("const _: tdfa::AnyRegex = tdfa::regex!({});\n", case.0)).collect();
    let _turn = turn();
    write_projects(&format!("{ALONE}tdfa = {{ TDFA }}"), &source);
    let errors = errors_with_files(&files);
    assert_eq!(errors.len(), cases.len(), "{errors:#?}");
    for (error, (_, one, other)) in errors.iter().zip(cases) {
        assert!(error.contains(one) && error.contains(other), "{error}");
    }
}

#[test]
fn include_str_in_a_macro_reads_the_file_that_rustc_would_or_is_refused() {
    let _turn = turn();
    write_projects(&format!("{ALONE}tdfa = {{ TDFA }}"), "#[macro_use]\nmod inner;\ndeclare!();");
    fs::create_dir_all(folder().join("user/src/inner")).unwrap();
    let long = format!("(?x)a#{}", "-".repeat(1_000_000));
    for item in [
        r#"pub const A: tdfa::AnyRegex = tdfa::regex!(include_str!("which.re"));"#,
        r#"#[derive(tdfa::Parse)] #[tdfa(include_str!("which.re"))] pub struct A;"#,
    ] {
        let declare = format!("macro_rules! declare {{ () => {{ {item} }} }}");
        let with = |outer: &str| {
            let files = [("inner/mod.rs", &declare[..]), ("inner/which.re", &long), ("which.re", outer)];
            errors_with_files(&files.map(|(name, text)| (name, text.as_bytes())))
        };
        assert_eq!(with(&long), [""; 0]);
        let errors = with(&long.replacen('a', "b", 1));
        assert!(matches!(&errors[..], [error] if error.contains("CARGO_MANIFEST_DIR")), "{errors:#?}");
    }
}

#[test]
fn what_an_alias_stands_for_is_checked_too() {
    let cases = [
        (r#""[0-9A-F]{4}")] struct Value(Number"#, "radix = 16"),
        (r#"b"(?s)..")] struct Value(Number"#, "little_endian"),
        (r#""-?(0|[1-9][0-9]*)")] struct Value(Number"#, "minus sign"),
        (r#"b"...")] struct Value(#[tdfa(big_endian)] Number"#, "does not fit"),
        (r#"b"...")] struct Value([u8; WIDTH]"#, "`[u8; 3]`"),
    ];
    for (declaration, words) in cases {
        let source = format!(
            "#![allow(dead_code)] type Number = i16; const WIDTH: usize = 2; #[derive(tdfa::Parse)] #[tdfa({declaration});
            pub fn run() -> bool {{ Value::parse(Default::default()).is_ok() }}"
        );
        let errors = errors("build", &format!("{ALONE}tdfa = {{ TDFA }}"), &source);
        assert!(matches!(&errors[..], [error] if error.contains(words)), "{declaration}: {errors:#?}");
    }
}
