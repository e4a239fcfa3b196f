//! The types that a byte-string pattern gives. They search `&[u8]`, with Unicode off until `(?u)`.
//!
//! ```
//! static FRAME: tdfa::bytes::Regex<2> = tdfa::tdfa!(br"\x7e([^\x7e]*)\x7e");
//! assert_eq!(&FRAME.captures(b"\x00\x7e\xff\x01\x7e").unwrap()[1], b"\xff\x01");
//! ```

#[cfg(feature = "alloc")]
pub use crate::CaptureLocations;
pub use crate::{CaptureNames, NoExpand, Replacer, ReplacerRef, SetMatches, SetMatchesIntoIter, SetMatchesIter};

macro_rules! aliases {
    ($($name:ident [$($parameters:tt)*] [$($arguments:tt)*] $example:literal)*) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), ") for bytes.")]
        #[doc = concat!("\n```\nlet re = tdfa::tdfa!(br\"(\\xff)\");\n", $example, "\n```")]
        pub type $name<$($parameters)*> = crate::$name<$($arguments)* [u8]>;
    )*};
}

aliases! {
    AnyRegex [] [] r#"assert!(tdfa::bytes::AnyRegex::is_match(&tdfa::regex!(b"a"), b"a\xff"));"#
    AnyCaptures ['h] ['h,] r#"assert_eq!(&tdfa::regex!(b"a(.)").captures(b"a\xff").unwrap()[1], b"\xff");"#
    SubCaptureMatches ['c, 'h] ['c, 'h,] r#"assert_eq!(re.captures(b"\xff").unwrap().iter().count(), 2);"#
    Regex [const N: usize = 33] [N,] r#"assert!(tdfa::bytes::Regex::is_match(&re, b"a\xff"));"#
    RegexSet [] [] r#"assert!(tdfa::bytes::RegexSet::is_match(&tdfa::set!([b"a", b"\xff"]), b"\xff"));"#
    Match ['h] ['h,] r#"assert_eq!(re.find(b"a\xff").unwrap().as_bytes(), b"\xff");"#
    Captures ['h, const N: usize = 33] ['h, N,] r#"assert_eq!(&re.captures(b"a\xff").unwrap()[1], b"\xff");"#
    Matches ['h] ['h,] r#"assert_eq!(re.find_iter(b"\xffa\xff").count(), 2);"#
    CaptureMatches ['h, const N: usize = 33] ['h, N,] r#"assert_eq!(re.captures_iter(b"\xffa\xff").count(), 2);"#
    Split ['h] ['h,] r#"assert!(re.split(b"a\xffb").eq([b"a", b"b"]));"#
    SplitN ['h] ['h,] r#"assert!(re.splitn(b"a\xffb", 1).eq([b"a\xffb"]));"#
}
