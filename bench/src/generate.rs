//! Seeded inputs, for when the stored ones are not there.

const SIZE: usize = 400_000;
const HEX: &str = "0123456789abcdef";

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }

    pub fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.below(options.len() as u64) as usize]
    }

    pub fn word(&mut self) -> String {
        const LETTERS: &[u8] = b"eeeeetttaaaooiinnsshhrrddllcumwfgypbvk";
        (0..3 + self.below(7)).map(|_| LETTERS[self.below(LETTERS.len() as u64) as usize] as char).collect()
    }

    fn letters(&mut self, letters: &str, least: u64, most: u64) -> String {
        let letters: Vec<char> = letters.chars().collect();
        (0..least + self.below(most - least + 1)).map(|_| letters[self.below(letters.len() as u64) as usize]).collect()
    }

    fn russian(&mut self) -> String {
        self.letters("оооооееееааааиииннннтттсссрррввллккммддппууяыьгзбчйхжшюцщэфё", 3, 10)
    }

    fn chinese(&mut self) -> String {
        self.letters("的一是不了人我在有他这中大来上国个到说们为子和你地出道也时年得就那要下以生会自着去之过家学对可里后小心多天", 2, 4)
    }

    /// A line. As in the stored inputs, one in twenty has a character replaced.
    fn record(&mut self, text: String) -> String {
        let place = self.below(20 * text.chars().count() as u64) as usize;
        let other = (b' ' + self.below(95) as u8) as char;
        text.chars().enumerate().map(|(index, own)| if index == place { other } else { own }).chain(['\n']).collect()
    }

    fn several(&mut self, most: u64, separator: &str, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| item(self)).collect::<Vec<_>>().join(separator)
    }

    fn path(&mut self) -> String {
        let query = self.several(3, "&", |random| format!("{}={}", random.word(), random.below(9999)));
        format!(
            "/{}{}",
            self.several(4, "/", Self::word),
            if self.below(2) == 0 { format!("?{query}") } else { String::new() }
        )
    }

    fn json(&mut self, depth: usize) -> String {
        let separator = format!(",\n{}", "  ".repeat(4 - depth));
        match self.below(if depth == 0 { 5 } else { 8 }) {
            0 => self.pick(&["true", "false", "null"]).to_owned(),
            1 => self.below(100_000).to_string(),
            2 => format!("-{}.{}{}", self.below(200), self.below(1000), self.pick(&["", "", "e-3"])),
            3 | 4 => {
                format!("\"{}{}\"", self.several(5, " ", Self::word), self.pick(&["", "", "", "\\n", "\\u00e9", "é"]))
            }
            5 => format!("[{}]", self.several(5, ", ", |random| random.json(depth - 1))),
            _ => format!(
                "{{ {} }}",
                self.several(5, &separator, |random| format!("\"{}\": {}", random.word(), random.json(depth - 1)))
            ),
        }
    }
}

/// Source in a language like C, whose names, comments and strings are made of `word`s.
impl Random {
    fn function(&mut self, word: fn(&mut Self) -> String) -> String {
        let comment = self.several(3, "\n * ", |r| r.several(11, " ", word));
        let head =
            format!("{}{} {}", self.pick(&["", "static ", "static inline ", "extern "]), self.kind(), word(self));
        let parameters = self.several(3, ", ", |r| format!("{} {}", r.kind(), word(r)));
        let body = self.several(8, "", |r| r.statement(word, 1));
        format!("/* {comment} */\n{head}({parameters}) {{\n{body}}}\n\n")
    }

    fn kind(&mut self) -> &'static str {
        self.pick(&[
            "int",
            "int",
            "void *",
            "const char *",
            "unsigned long",
            "double",
            "bool",
            "auto",
            "float",
            "short",
        ])
    }

    fn expression(&mut self, word: fn(&mut Self) -> String, depth: usize) -> String {
        match self.below(if depth == 0 { 8 } else { 13 }) {
            0..3 => self.several(2, "_", word),
            3 => format!("{}{}{}", word(self), self.pick(&[".", "->"]), word(self)),
            4 | 5 => self.pick(&["0", "1", "2", "16", "255", "1024", "0x7fff", "0.5", "1e-9", "'\\n'"]).to_owned(),
            6 => self.pick(&["true", "false", "nullptr", "this", "sizeof(int)"]).to_owned(),
            7 => format!("\"{}{}\"", self.several(5, " ", word), self.pick(&["", "", ": %d\\n"])),
            8 | 9 => format!("{}({})", word(self), self.several(3, ", ", |r| r.expression(word, depth - 1))),
            10 => format!("{}[{}]", word(self), self.expression(word, depth - 1)),
            _ => {
                let operator = self.pick(&[" + ", " - ", " * ", " / ", " == ", " != ", " < ", " >= ", " && ", " << "]);
                [0; 2].map(|_| self.expression(word, depth - 1)).join(operator)
            }
        }
    }

    fn statement(&mut self, word: fn(&mut Self) -> String, depth: usize) -> String {
        let (indent, name, value) = ("    ".repeat(depth), word(self), self.expression(word, 2));
        let head = match self.below(if depth > 2 { 8 } else { 11 }) {
            0 | 1 => return format!("{indent}{} {name} = {value};\n", self.kind()),
            2..5 => return format!("{indent}{name} {} {value};\n", self.pick(&["=", "=", "+=", "|="])),
            5 => return format!("{indent}return {value};\n"),
            6 => return format!("{indent}{};\n", self.pick(&["break", "continue", "i++"])),
            7 => return format!("{indent}// {}\n", self.several(10, " ", word)),
            8 => format!("for (int i = 0; i < {name}; i++)"),
            _ => format!("{} ({value})", self.pick(&["if", "if", "else if", "while", "switch"])),
        };
        format!("{indent}{head} {{\n{}{indent}}}\n", self.several(3, "", |r| r.statement(word, depth + 1)))
    }
}

fn capitalized(word: String) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

pub fn input(name: &str) -> Option<String> {
    let piece: fn(&mut Random) -> String = match name {
        "uris.txt" => |r| format!("{}://{}.example{}\n", r.pick(&["http", "https", "ftp"]), r.word(), r.path()),
        "http.txt" => |r| {
            let headers = r.several(8, "", |r| format!("X-{}: {}\r\n", r.word(), r.several(6, " ", Random::word)));
            format!("{} {} HTTP/1.1\r\n{headers}\r\n\0", r.pick(&["GET", "POST"]), r.path())
        },
        "timestamps.txt" => |r| {
            let [month, day, hour, minute, second] = [12, 28, 23, 59, 59].map(|most| 1 + r.below(most));
            let tail = r.pick(&["Z", ".250Z", "+01:00", ".000125-07:30"]);
            format!("{}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{tail}\n", 1990 + r.below(60))
        },
        "ipv4.txt" => |r| [0; 4].map(|_| r.below(256).to_string()).join(".") + "\n",
        "versions.txt" => |r| {
            let (lead, [major, minor, patch]) = (r.pick(&["", "", "v"]), [20, 120, 3000].map(|most| r.below(most)));
            let release = format!("-{}.{}", r.pick(&["alpha", "beta", "rc", "nightly.2026"]), r.below(30));
            let build = format!("+{}", r.letters(HEX, 7, 12));
            let [release, build] =
                [(release, 2), (build, 3)].map(|(part, odds)| part.repeat((r.below(odds) == 0).into()));
            r.record(format!("{lead}{major}.{minor}.{patch}{release}{build}"))
        },
        "dates.txt" => |r| {
            let [year, month, day] = [130, 12, 31].map(|most| 1 + r.below(most));
            r.record(format!("{}-{month:02}-{day:02}", 1900 + year))
        },
        "uuids.txt" => |r| {
            let parts = [8, 4, 4, 4, 12].map(|length| r.letters(HEX, length, length));
            r.record(parts.join("-"))
        },
        "identifiers.txt" => |r| {
            let (module, name) = (r.several(2, "_", Random::word), r.several(2, "", |r| capitalized(r.word())));
            let number = if r.below(3) == 0 { format!("#{}", r.below(500)) } else { String::new() };
            r.record(format!("{module}::{name}{number}"))
        },
        "people-ru.txt" => |r| {
            let ([last, first, town], year) = ([0; 3].map(|_| capitalized(r.russian())), 1940 + r.below(70));
            let remark = r.several(6, " ", Random::russian);
            r.record(format!("{last} {first}, {year}, г. {town}: {remark}"))
        },
        "people-zh.txt" => |r| {
            let ([name, town, street], phone) = ([0; 3].map(|_| r.chinese()), r.letters("0123456789", 10, 10));
            let (number, remark) = (1 + r.below(400), r.several(6, "", Random::chinese));
            r.record(format!("{name}，1{phone}，{town}市{street}路{number}号，{remark}"))
        },
        "source.c" => |r| r.function(Random::word),
        "source-ru.c" => |r| r.function(Random::russian),
        "source-zh.c" => |r| r.function(Random::chinese),
        "prose.txt" => {
            |r| r.several(14, " ", Random::word) + if r.below(30) == 0 { ", the Tagged Automaton.\n" } else { ".\n" }
        }
        "veryl.vl" => |r| {
            format!(
                "    {} {} {} {}'h{:x}; // {}\n",
                r.pick(&["var", "assign"]),
                r.word(),
                r.pick(&["=", "<<=", ":"]),
                r.below(64),
                r.below(9999),
                r.word()
            )
        },
        "values.json" => |r| r.json(4) + "\n",
        "readings.txt" => {
            |r| format!("{}={}{}\n", r.word(), r.below(20_000) as i64 - 5000, r.pick(&["", " mV", " C", " rpm"]))
        }
        "passwords.txt" => |r| {
            let part = |r: &mut Random| match r.below(6) {
                0 => r.below(10_000).to_string(),
                1 => r.word()[..2].to_uppercase(),
                2 => r.pick(&["!", "@", "#", "$", "%", "_", "-", " "]).to_owned(),
                _ => r.word()[..3].to_owned(),
            };
            (0..3 + r.below(7)).map(|_| part(r)).collect::<String>() + "\n"
        },
        "orders.txt" => |r| {
            let amount = format!(
                "{}{}{}",
                r.pick(&["$", "$", "EUR ", "-", "v", ""]),
                r.below(3000),
                r.pick(&["", ".50", ".99", "%", "px"])
            );
            format!(
                "{} {} {amount} {}, order {}\n",
                r.several(6, " ", Random::word),
                r.below(200),
                r.word(),
                r.below(200_000)
            )
        },
        "syslog.txt" => |r| {
            let ([hour, minute, second], address) =
                ([24, 60, 60].map(|most| r.below(most)), [0; 4].map(|_| r.below(256).to_string()));
            let peer = if r.below(3) == 0 { r.word() + ".example" } else { address.join(".") };
            let (program, message) = (r.pick(&["sshd", "cron", "postfix/smtpd"]), r.several(8, " ", Random::word));
            let day = 1 + r.below(28);
            format!(
                "Mar {day:2} {hour:02}:{minute:02}:{second:02} {} {program}[{}]: {message} from {peer} port {}\n",
                r.word(),
                r.below(32_768),
                r.below(65_536)
            )
        },
        "page.html" => |r| {
            let ([before, inside, after], tag) =
                ([0; 3].map(|_| r.several(9, " ", Random::word)), r.pick(&["b", "i", "em", "code"]));
            format!("<p>{before} <{tag}>{inside}</{tag}> <a href=\"{}\">{}</a> {after}</p>\n", r.path(), r.word())
        },
        _ => return None,
    };
    let (mut random, mut text) = (Random(1), String::new());
    while text.len() < SIZE {
        text += &piece(&mut random);
    }
    Some(text)
}
