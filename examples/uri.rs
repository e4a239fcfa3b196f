//! The URI grammar of RFC 3986, written with abbreviations.
//!
//! `cargo run --example uri -- URI…`

use std::process::ExitCode;
use tdfa::{Regex, tdfa};

static URI: Regex<9> = tdfa!(
    r"(?x) ^ (?<scheme> (?&scheme) ) :
        (?: // (?: (?<userinfo> (?&userinfo) ) @ )? (?<host> (?&host) ) (?: : (?<port> [0-9]* ) )? (?<path> (?&segments) )
          | (?<rootless> /? (?: (?&pchar)+ (?&segments) )? ) )
        (?: \? (?<query> (?&trailer) ) )?
        (?: \# (?<fragment> (?&trailer) ) )? $",
    define(
        scheme = "[A-Za-z] [A-Za-z0-9+.-]*",
        userinfo = "(?: (?&plain) | (?&escape) | : )*",
        host = r"\[ (?: (?&ipv6) | (?&future) ) \] | (?&ipv4) | (?: (?&plain) | (?&escape) )*",
        future = r"[vV] (?&hex)+ \. (?: (?&plain) | : )+",
        ipv6 = "                                   (?&h16c){6} (?&ls32)
            |                                   :: (?&h16c){5} (?&ls32)
            | (?:               (?&h16) )?      :: (?&h16c){4} (?&ls32)
            | (?: (?&h16c){0,1} (?&h16) )?      :: (?&h16c){3} (?&ls32)
            | (?: (?&h16c){0,2} (?&h16) )?      :: (?&h16c){2} (?&ls32)
            | (?: (?&h16c){0,3} (?&h16) )?      :: (?&h16c)    (?&ls32)
            | (?: (?&h16c){0,4} (?&h16) )?      ::             (?&ls32)
            | (?: (?&h16c){0,5} (?&h16) )?      ::             (?&h16)
            | (?: (?&h16c){0,6} (?&h16) )?      ::",
        ls32 = "(?&h16c) (?&h16) | (?&ipv4)",
        h16c = "(?&h16) :",
        h16 = "(?&hex){1,4}",
        ipv4 = r"(?&octet) (?: \. (?&octet) ){3}",
        octet = "25[0-5] | 2[0-4][0-9] | 1[0-9]{2} | [1-9]?[0-9]",
        segments = "(?: / (?&pchar)* )*",
        trailer = "(?: (?&pchar) | [/?] )*",
        pchar = "(?&plain) | (?&escape) | [:@]",
        plain = "[A-Za-z0-9._~!$&'()*+,;=-]",
        escape = "% (?&hex){2}",
        hex = "[0-9A-Fa-f]",
    )
);

/// Each part that the URI has, with its name.
fn parts(uri: &str) -> Option<Vec<(&'static str, &str)>> {
    let caps = URI.captures(uri)?;
    Some(URI.capture_names().zip(&caps).filter_map(|(name, group)| Some((name?, group?.as_str()))).collect())
}

fn main() -> ExitCode {
    let mut uris: Vec<String> = std::env::args_os().skip(1).map(|uri| uri.to_string_lossy().into_owned()).collect();
    if uris.is_empty() {
        uris.push("https://user@[2001:db8::7]:8042/over/there?name=ferret#nose".to_owned());
    }
    let mut status = ExitCode::SUCCESS;
    for uri in &uris {
        match parts(uri) {
            Some(parts) => parts.iter().for_each(|(name, text)| println!("{name:<9} {text}")),
            None => {
                eprintln!("error: {uri:?} is not a URI");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn uris_are_split_and_others_refused() {
    let expected =
        [("scheme", "ldap"), ("host", "[::ffff:1.2.3.4]"), ("port", "389"), ("path", "/c=GB"), ("query", "a?b")];
    assert_eq!(parts("ldap://[::ffff:1.2.3.4]:389/c=GB?a?b").unwrap(), expected);
    assert_eq!(parts("urn:isbn:0451450523").unwrap(), [("scheme", "urn"), ("rootless", "isbn:0451450523")]);
    assert!(["http://[1::2::3]/", "http://a/%zz", "//host", "a b:c"].iter().all(|text| parts(text).is_none()));
}
