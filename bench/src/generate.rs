//! Seeded inputs, for when the stored ones are not there.

const SIZE: usize = 400_000;

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) % bound
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.below(options.len() as u64) as usize]
    }

    pub fn word(&mut self) -> String {
        const LETTERS: &[u8] = b"eeeeetttaaaooiinnsshhrrddllcumwfgypbvk";
        (0..3 + self.below(7)).map(|_| LETTERS[self.below(LETTERS.len() as u64) as usize] as char).collect()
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
