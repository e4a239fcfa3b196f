//! Inputs made from a pattern: matches, near misses, and both with other text around them.

use regex_syntax::hir::{Class, Hir, HirKind};

pub struct Samples {
    hir: Hir,
    text: bool,
    state: u64,
}

/// What patterns most often tell apart, and characters of each length.
const FAMILIAR: &str = "aaabbc  1190.;:=/-_\"QZzK\t\né☃𝛃";

impl Samples {
    /// None if the regex crate does not take the pattern.
    pub fn new(pattern: &str, text: bool, seed: u64) -> Option<Self> {
        let hir = regex_syntax::ParserBuilder::new().unicode(text).utf8(text).build().parse(pattern).ok()?;
        Some(Self { hir, text, state: seed })
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }

    fn familiar(&mut self) -> char {
        FAMILIAR.chars().nth(self.below(FAMILIAR.chars().count())).unwrap()
    }

    /// Mostly a familiar member of the ranges, or else any.
    fn member(&mut self, ranges: &[[u32; 2]]) -> Option<u32> {
        let inside = |point: &u32| ranges.iter().any(|range| (range[0]..=range[1]).contains(point));
        let familiar = (0..self.below(12)).map(|_| self.familiar().into()).find(inside);
        let among = [4, 4, 4, 1000][self.below(4)].min(ranges.len()).max(1);
        let [first, last] = *ranges.get(self.below(among))?;
        let any = first + self.below((last - first + 1) as usize) as u32;
        familiar.or(Some([first, last, any, any, any, any][self.below(6)]))
    }

    /// With `sloppy`, a count is now and then one too few or too many.
    fn write(&mut self, hir: &Hir, sloppy: bool, out: &mut Vec<u8>) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => out.extend(&literal.0),
            HirKind::Class(Class::Bytes(class)) => {
                let ranges: Vec<_> = class.iter().map(|range| [range.start().into(), range.end().into()]).collect();
                out.extend(self.member(&ranges).map(|byte| byte as u8));
            }
            HirKind::Class(Class::Unicode(class)) => {
                let ranges: Vec<_> = class.iter().map(|range| [range.start().into(), range.end().into()]).collect();
                out.extend(self.member(&ranges).and_then(char::from_u32).unwrap_or('a').to_string().bytes());
            }
            HirKind::Repetition(repeat) => {
                let (min, max) = (repeat.min as usize, repeat.max.map_or(repeat.min + 40, |max| max) as usize);
                let count = match self.below(if out.len() > 300 { 1 } else { 12 }) {
                    0 => min,
                    1 => max,
                    2 if sloppy => max + 1,
                    3 if sloppy => min.saturating_sub(1),
                    4 => min + self.below(max - min + 1),
                    _ => max.min(min + self.below(4)),
                };
                (0..count).for_each(|_| self.write(&repeat.sub, sloppy, out));
            }
            HirKind::Capture(group) => self.write(&group.sub, sloppy, out),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part, sloppy, out)),
            HirKind::Alternation(branches) => {
                let branch = &branches[self.below(branches.len())];
                self.write(branch, sloppy, out);
            }
        }
    }

    fn piece(&mut self, hir: &Hir) -> Vec<u8> {
        let (mut piece, kind) = (Vec::new(), self.below(8));
        self.write(hir, kind == 0, &mut piece);
        let at = self.below(piece.len() + 1);
        match kind {
            1 => piece.truncate(at),
            2 => drop(piece.splice(at..at, self.familiar().to_string().bytes())),
            3 => drop(piece.drain(at..piece.len().min(at + 1))),
            _ => {}
        }
        piece
    }

    /// A match or a near miss alone. Often one symbol is moved to a neighbor, which may lie just outside its class.
    pub fn record(&mut self) -> Vec<u8> {
        let hir = std::mem::replace(&mut self.hir, Hir::empty());
        let piece = self.piece(&hir);
        self.hir = hir;
        let mut symbols: Vec<u32> = match self.text {
            true => String::from_utf8_lossy(&piece).chars().map(u32::from).collect(),
            false => piece.into_iter().map(u32::from).collect(),
        };
        let (at, distance) = (self.below(3 * symbols.len() + 1), [1, 1, 2, 16, 32, 64, 4096][self.below(7)]);
        if let Some(symbol) = symbols.get_mut(at) {
            *symbol = if self.below(2) == 0 { *symbol + distance } else { symbol.saturating_sub(distance) };
        }
        match self.text {
            true => symbols.into_iter().filter_map(char::from_u32).collect::<String>().into_bytes(),
            false => symbols.into_iter().map(|symbol| symbol as u8).collect(),
        }
    }

    /// A match, if the pattern has no assertion.
    pub fn exact(&mut self) -> Vec<u8> {
        let (hir, mut piece) = (std::mem::replace(&mut self.hir, Hir::empty()), Vec::new());
        self.write(&hir, false, &mut piece);
        self.hir = hir;
        piece
    }

    /// `input` with a few bytes put in that are not UTF-8, unless by chance.
    pub fn damaged(&mut self, mut input: Vec<u8>) -> Vec<u8> {
        const ODD: [&[u8]; 7] =
            [b"\x80", b"\xC0\x80", b"\xD0", b"\xE4\xB8", b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\xFF"];
        for _ in 0..1 + self.below(4) {
            let at = self.below(input.len() + 1);
            input.splice(at..at, ODD[self.below(ODD.len())].iter().copied());
        }
        input
    }

    pub fn input(&mut self) -> Vec<u8> {
        let hir = std::mem::replace(&mut self.hir, Hir::empty());
        let mut input = self.piece(&hir);
        for _ in 0..self.below(5).saturating_sub(2) {
            let filler: String = (0..[1, 1, 3, 40][self.below(4)]).map(|_| self.familiar()).collect();
            // Some shortcuts start only after two kilobytes.
            let filler = if self.below(40) == 0 { filler.repeat(2100 / filler.len()) } else { filler };
            let other = if self.below(2) == 0 { self.piece(&hir) } else { Vec::new() };
            let parts = [other, filler.into_bytes(), input];
            input = if self.below(2) == 0 { parts.concat() } else { parts.into_iter().rev().flatten().collect() };
        }
        self.hir = hir;
        self.valid(input)
    }

    /// An input with long stretches that filters pass over, and stretches on which they find false positives.
    pub fn haystack(&mut self) -> Vec<u8> {
        let (hir, mut input) = (std::mem::replace(&mut self.hir, Hir::empty()), Vec::new());
        for _ in 0..1 + self.below(6) {
            let (mut unit, length) = (self.piece(&hir), [3, 3, 20, 20, 70, 70, 300, 300, 1500, 7000][self.below(10)]);
            match self.below(5) {
                0 => unit = self.familiar().to_string().into_bytes(),
                1 => unit = (0..1 + self.below(30)).map(|_| self.familiar()).collect::<String>().into_bytes(),
                2 => {
                    let at = self.below(unit.len() + 1);
                    unit.splice(at..unit.len().min(at + 1), *b"%");
                }
                _ => {
                    input.extend(unit);
                    continue;
                }
            }
            input.extend(unit.iter().cycle().take(self.below(length)));
        }
        self.hir = hir;
        self.valid(input)
    }

    fn valid(&self, input: Vec<u8>) -> Vec<u8> {
        if self.text { String::from_utf8_lossy(&input).into_owned().into_bytes() } else { input }
    }
}
