//! Routes HTTP requests with one set of patterns, the first of which to match wins.
//!
//! `cargo run --example router -- 'GET /users/7'…`

use tdfa::{AnyCaptures, RegexSet, set};

type Handler = fn(&AnyCaptures) -> String;

/// Keeps each pattern beside its handler, so that the two lists cannot drift apart.
macro_rules! routes {
    ($($method:ident $path:literal => $handler:expr,)*) => {
        static ROUTES: RegexSet = set!(
            [$(concat!("^", stringify!($method), " ", $path, r"(?:\?(?<query>[^ ]*))?$")),*],
            define(id = "[0-9]+", name = "[A-Za-z0-9_-]+")
        );
        static HANDLERS: &[Handler] = &[$($handler),*];
    };
}

routes! {
    GET "/" => |_| "200 home".to_owned(),
    GET "/users/me" => |_| "200 your profile".to_owned(),
    GET "/users/(?<user>(?&name))" => |caps| format!("200 the profile of {}", &caps["user"]),
    GET "/users/(?<user>(?&name))/posts/(?<post>(?&id))" => post,
    DELETE "/users/(?<user>(?&name))" => |caps| format!("204 deleted {}", &caps["user"]),
    GET "/search" => |caps| format!("200 results for {:?}", caps.name("query").map_or("", |query| query.as_str())),
    GET r"/static/((?:(?&name)/)*(?&name)\.(?:css|js|png))" => |caps| format!("200 the file {}", &caps[1]),
}

fn post(caps: &AnyCaptures) -> String {
    match caps["post"].parse::<u32>() {
        Ok(post) => format!("200 post {post} by {}", &caps["user"]),
        Err(error) => format!("400 {error}"),
    }
}

fn respond(request: &str) -> String {
    ROUTES.first(request).map_or_else(|| "404 not found".to_owned(), |(route, caps)| HANDLERS[route](&caps))
}

fn main() {
    let mut requests: Vec<String> =
        std::env::args_os().skip(1).map(|text| text.to_string_lossy().into_owned()).collect();
    if requests.is_empty() {
        requests = ["GET /users/me", "GET /users/ada/posts/7", "GET /search?q=tags", "PUT /"].map(str::to_owned).into();
    }
    for request in &requests {
        println!("{request:<28} {}", respond(request));
    }
}

#[test]
fn the_first_route_that_matches_answers() {
    for (request, response) in [
        ("GET /", "200 home"),
        ("GET /users/me", "200 your profile"),
        ("GET /users/mel?tab=1", "200 the profile of mel"),
        ("GET /users/ada/posts/7", "200 post 7 by ada"),
        ("GET /users/ada/posts/4294967296", "400 number too large to fit in target type"),
        ("DELETE /users/ada", "204 deleted ada"),
        ("GET /search?q=tags", "200 results for \"q=tags\""),
        ("GET /static/img/logo.png", "200 the file img/logo.png"),
        ("GET /static/../secret.png", "404 not found"),
    ] {
        assert_eq!(respond(request), response);
    }
}
