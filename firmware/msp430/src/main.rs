//! Each macro on a processor whose `usize` has 16 bits. `../run msp430` builds and runs it.

#![no_std]
#![no_main]
#![feature(asm_experimental_arch)]

mod board;
#[cfg(feature = "too_large")]
mod too_large;

use core::hint::black_box;

fn check(name: &str, passed: bool) {
    for part in [if passed { "passed: " } else { "failed: " }, name, "\n"] {
        board::say(part);
    }
}

/// Defines `checks`, for one engine.
#[allow(unused_macros, reason = "some features choose no engine")]
macro_rules! checks {
    ($($options:tt)*) => {
        #[derive(PartialEq, tdfa::Lexer)]
        #[tdfa(skip = " +", $($options)*)]
        enum Token<'a> {
            #[tdfa("[0-9]+")] Number,
            #[tdfa("<([^>]*)>")] Tag(&'a str),
            #[tdfa(literal = "+")] Plus,
        }

        #[derive(tdfa::Parse)]
        #[tdfa(b"=(?:([0-9]+),)+", $($options)*)]
        struct Numbers(tdfa::List<u8, 2>);

        fn checks() {
            // The low 16 bits of U+10061 are those of `a`.
            let pair = tdfa::tdfa!("([a-zé]+)=:=([^;]*);", $($options)*);
            let caps = pair.captures(black_box("\u{10061}xé=:=a long value, past any word;"));
            let spans = caps.map(|caps| [1, 2].map(|group| caps.get(group).map(|group| group.range())));
            check("groups", spans == Some([Some(4..7), Some(10..37)]));

            let tokens = [(Token::Number, 0..2), (Token::Plus, 2..3), (Token::Tag("é"), 4..8)];
            check("tokens", Token::lex(black_box("12+ <é>")).eq(tokens.map(|(token, span)| (Ok(token), span))));

            check("history", Numbers::find(black_box(b"x=7,255,")).is_ok_and(|all| all.0.into_iter().eq([7, 255])));

            let mut stream = tdfa::stream!(b"<([0-9]+)>", $($options)*);
            stream.restart_at(65_534, b"");
            let progress = [b"x<1", b"23>"].map(|chunk| stream.feed(black_box(chunk)))[1];
            check("stream", matches!(progress, tdfa::Progress::Match(spans) if spans.get(1) == Some(65_536..65_539)));
        }
    };
}

#[cfg(feature = "table")]
checks!(engine = table);
#[cfg(feature = "size")]
checks!(optimize = size);
#[cfg(feature = "nfa")]
checks!(engine = nfa);
#[cfg(feature = "code")]
checks!(engine = code);

/// The second input takes all the fuel, so the Pike VM finishes it.
#[cfg(feature = "backtrack")]
fn checks() {
    let regex = tdfa::tdfa!("(.*?) ((?:é|éé|[^;])+)(;.{0,300})", engine = backtrack);
    let spans = |input| {
        regex.captures(black_box(input)).map(|caps| [1, 2, 3].map(|group| caps.get(group).map(|group| group.range())))
    };
    check("groups", spans("\u{10061}x a long value;é") == Some([Some(0..5), Some(6..18), Some(18..21)]));
    check("pike_vm", spans(" éééééééééééééééé").is_none());
}

/// The backtracker has no fuel, so its Pike VM asks.
#[cfg(feature = "around")]
fn checks() {
    let input: &[u8] = black_box(b"k=1 key=22 key=333;");
    check(
        "table",
        tdfa::tdfa!(b"(?<=key=)[0-9]+(?=;)", optimize = size).find(input).map(|found| found.range()) == Some(15..18),
    );
    let asserting = tdfa::tdfa!(b"(?<=key=.?)(?:(?=.*;)(?!2)[0-9])+", engine = backtrack, optimize = size, __fuel = 0);
    check("assertion_dfas", asserting.find(input).map(|found| found.range()) == Some(15..18));
}

/// With 270 sets and as many classes, the NFA has a table of more than 2^16 bits.
#[cfg(feature = "many_classes")]
fn checks() {
    let regex = tdfa::tdfa!(
        concat!(
            "一丁丂七丄丅丆万丈三上下丌不与丏丐丑丒专且丕世丗丘丙业丛东丝丞丟丠両丢丣两严並丧丨丩个丫丬",
            "中丮丯丰丱串丳临丵丶丷丸丹为主丼丽举丿乀乁乂乃乄久乆乇么义乊之乌乍乎乏乐乑乒乓乔乕乖乗乘乙",
            "乚乛乜九乞也习乡乢乣乤乥书乧乨乩乪乫乬乭乮乯买乱乲乳乴乵乶乷乸乹乺乻乼乽乾乿亀亁亂亃亄亅了",
            "亇予争亊事二亍于亏亐云互亓五井亖亗亘亙亚些亜亝亞亟亠亡亢亣交亥亦产亨亩亪享京亭亮亯亰亱亲亳",
            "亴亵亶亷亸亹人亻亼亽亾亿什仁仂仃仄仅仆仇仈仉今介仌仍从仏仐仑仒仓仔仕他仗付仙仚仛仜仝仞仟仠",
            "仡仢代令以仦仧仨仩仪仫们仭仮仯仰仱仲仳仴仵件价仸仹仺任仼份仾仿伀企伂伃伄伅伆伇伈伉伊伋伌伍",
        ),
        engine = nfa,
        optimize = size
    );
    check("many classes", regex.find(black_box(regex.as_str())).map(|found| found.range()) == Some(0..810));
}

/// The tables that are only there for speed are left out here.
#[cfg(feature = "filters")]
fn checks() {
    let input: &[u8] = black_box(b"one, two 2345 \t");
    check("at the end", tdfa::tdfa!(br"[ \t]+$").find(input).map(|found| found.range()) == Some(13..15));
    check("run", tdfa::tdfa!(br"\b[0-9]{3,}\b").find(input).map(|found| found.range()) == Some(9..13));
    check("shortest", tdfa::tdfa!(b"t.*[0-9]").shortest_match(input) == Some(10));
    let words = tdfa::tdfa!(b"ten|six|nine|three|seven|eight|twelve|eleven|a|e|two", engine = trie);
    check("trie", words.find_at(input, 3).map(|found| found.range()) == Some(5..8));
}

#[cfg(feature = "sets")]
fn checks() {
    let set = tdfa::set!([b"RING", br"\+CSQ: ([0-9]+)", b"ERROR", b"BUSY"]);
    check("matches", set.matches(black_box(b"BUSY RING")).iter().eq([0, 3]));
    let first = set.first(black_box(b"BUSY +CSQ: 21"));
    check("first", first.and_then(|(pattern, caps)| Some((pattern, caps.get(1)?.range()))) == Some((1, 11..13)));
}

#[unsafe(no_mangle)]
extern "C" fn main() {
    checks();
    board::say("done\n");
}
