//! What the pattern of a group shows of how a number is written in it.
//!
//! `FromStr` reads decimal text. It would take `0196`, from `[0-9A-F]{4}`, for 196, and the two raw bytes `31 32` for
//! 12.

use super::scalar::Scalar;
use tdfa_compiler::{
    expression::{Expression, Kind, Sets},
    support::ByteSet,
};

/// The most states of a [`Syntax`].
const STATES: usize = 10;

/// For each state of a [`Syntax`], a bit for each state that some text leads to.
type Relation = [u16; STATES];

/// A small NFA for the texts that convert. It starts in state 0.
struct Syntax {
    edges: Vec<(usize, Vec<u8>, usize)>,
    accepting: u16,
}

fn compose(first: &Relation, second: &Relation) -> Relation {
    first.map(|states| (0..STATES).filter(|state| states >> state & 1 != 0).fold(0, |all, state| all | second[state]))
}

impl Syntax {
    fn new(scalar: Scalar, radix: u32) -> Self {
        let digits = || (0..0x80).filter(|&byte| char::from(byte).is_digit(radix)).collect::<Vec<_>>();
        let text = |from, text: &str, to| (from, text.as_bytes().to_vec(), to);
        let sign = text(0, if scalar == Scalar::Unsigned { "+" } else { "+-" }, 1);
        let mut edges = vec![sign, (0, digits(), 2), (1, digits(), 2), (2, digits(), 2)];
        match scalar {
            Scalar::Float => {
                edges.extend([text(0, ".", 3), text(1, ".", 3), text(2, ".", 4), (3, digits(), 4), (4, digits(), 4)]);
                edges.extend([text(2, "eE", 5), text(4, "eE", 5), text(5, "+-", 6)]);
                edges.extend([5, 6, 7].map(|from| (from, digits(), 7)));
                // Of `inf`, `infinity` and `nan`, only the letters are checked.
                edges.extend([text(0, "inIN", 8), text(1, "inIN", 8), text(8, "naNA", 9), text(9, "infatyINFATY", 9)]);
                Self { edges, accepting: 1 << 2 | 1 << 4 | 1 << 7 | 1 << 9 }
            }
            Scalar::Bool => {
                let mut edges =
                    vec![text(0, "01", 1), text(0, "t", 2), text(2, "r", 3), text(3, "u", 4), text(4, "e", 1)];
                edges.extend([text(0, "f", 5), text(5, "a", 6), text(6, "l", 7), text(7, "s", 4)]);
                Self { edges, accepting: 1 << 1 }
            }
            _ => Self { edges, accepting: 1 << 2 },
        }
    }

    /// Assertions are taken to hold.
    fn relation(&self, expression: &Expression, sets: &Sets) -> Relation {
        let same: Relation = std::array::from_fn(|state| 1 << state);
        let either = |one: Relation, other: Relation| std::array::from_fn(|state| one[state] | other[state]);
        let mut parts = expression.children().iter().map(|part| self.relation(part, sets));
        match &expression.kind {
            Kind::Symbol { .. } => {
                let (bytes, mut relation) = (ascii(expression, sets), [0; STATES]);
                for (from, _, to) in self.edges.iter().filter(|edge| edge.1.iter().any(|&byte| bytes.contains(byte))) {
                    relation[*from] |= 1 << to;
                }
                relation
            }
            Kind::Alternation(_) => parts.fold([0; STATES], either),
            Kind::Repeat(_, repeat) => {
                // No loop has more than one state, so further iterations lead nowhere new.
                let (once, most) = (parts.next().unwrap_or(same), STATES as u32);
                let optional = repeat.max.map_or(most, |max| most.min(max - repeat.min));
                let required = (0..repeat.min.min(most)).fold(same, |all, _| compose(&all, &once));
                (0..optional).fold(required, |all, _| either(all, compose(&all, &once)))
            }
            _ => parts.fold(same, |all, part| compose(&all, &part)),
        }
    }
}

pub fn ascii(expression: &Expression, sets: &Sets) -> ByteSet {
    expression.bytes(sets).intersection(ByteSet::ASCII)
}

/// Whether `part` has some ASCII, and all of that is `wanted`. So `\d` has only digits.
pub fn has_only(part: &Expression, sets: &Sets, wanted: impl Fn(u8) -> bool) -> bool {
    let bytes = ascii(part, sets);
    !bytes.is_empty() && bytes.bytes().all(wanted)
}

/// Whether any text that `group` matches has the form of a `scalar`.
pub fn can_convert(group: &Expression, sets: &Sets, scalar: Scalar, radix: u32) -> bool {
    let syntax = Syntax::new(scalar, radix);
    syntax.relation(group, sets)[0] & syntax.accepting != 0
}

/// The base that the classes of `group` point to, unless that is ten or they point to none.
fn radix_of_classes(group: &Expression, sets: &Sets) -> Option<u32> {
    let digits = |part: &Expression| ascii(part, sets).intersection(ByteSet::range(b'0', b'9'));
    // A class of just the digits of base 2 or 8.
    let small = |class: &Expression| {
        let has_just = |&base: &u8| digits(class) == ByteSet::range(b'0', b'0' + base - 1);
        let is_class = class.only_symbol().is_some() && has_only(class, sets, |byte| !byte.is_ascii_alphabetic());
        [2, 8].into_iter().find(has_just).filter(|_| is_class).map(u32::from)
    };
    let (all, mut found, mut places) = (digits(group), None, 0);
    group.walk(&mut |part| match &part.kind {
        Kind::Symbol { .. } => {
            let class = ascii(part, sets);
            let letters =
                (b'a'..=b'z').take_while(|letter| class.contains(*letter) || class.contains(letter - 32)).count();
            // `\w` and `[^,]` only say where the field ends.
            let is_large = match letters {
                26 => class.contains(b'0') && class.bytes().all(|byte| byte.is_ascii_alphanumeric()),
                _ => letters > 1 && class.count() <= 64 && !all.is_empty(),
            };
            // One such digit is the same in any base, and `[01][0-9]` is decimal.
            let base = small(part).filter(|_| digits(part) == all);
            places += base.is_some() as usize;
            found = found.max(is_large.then_some(10 + letters as u32)).max(base.filter(|_| places > 1));
        }
        Kind::Repeat(body, repeat) if repeat.loops() => found = found.max(small(body)),
        _ => {}
    });
    found
}

/// The base that a prefix such as `0x` names. `before` has the parts before a group, nearest first.
fn radix_of_prefix(before: &[&Expression], sets: &Sets) -> Option<u32> {
    let [nearest, earlier @ ..] = before else { return None };
    let is = |part: &Expression, wanted: u8| {
        part.length() == Some(1) && has_only(part, sets, |byte| byte.to_ascii_lowercase() == wanted)
    };
    let within = |part: &Expression| radix_of_prefix(&part.pieces().into_iter().rev().collect::<Vec<_>>(), sets);
    match (&nearest.kind, earlier) {
        (Kind::Symbol { .. }, [zero, rest @ ..]) if is(zero, b'0') => {
            // `1920x1080` has none.
            let follows_digit = rest.first().is_some_and(|part| has_only(part, sets, |byte| byte.is_ascii_digit()));
            [(b'x', 16), (b'o', 8), (b'b', 2)]
                .into_iter()
                .find(|base| is(nearest, base.0) && !follows_digit)
                .map(|base| base.1)
        }
        (Kind::Concat(_), _) => within(nearest),
        _ => nearest.children().iter().find_map(within),
    }
}

/// The base that the pattern points to for `group`, unless that is ten or it points to none.
pub fn radix(group: &Expression, before: &[&Expression], sets: &Sets) -> Option<u32> {
    radix_of_classes(group, sets).or_else(|| radix_of_prefix(before, sets))
}

/// Whether `group` has up to `size` bytes and takes control bytes, as a binary field does. If its width varies, it must
/// take all of ASCII but the line break, since `[^,]{1,2}` only says where a field ends.
pub fn is_binary(group: &Expression, sets: &Sets, size: u64) -> bool {
    let (bytes, mut has_characters) = (ascii(group, sets), false);
    group.walk(&mut |part| has_characters |= matches!(part.kind, Kind::Symbol { unicode: true, .. }));
    let is_raw = match group.length() {
        Some(_) => (0..b'\t').any(|byte| bytes.contains(byte)),
        None => !has_characters && bytes.union(ByteSet::range(b'\n', b'\n')) == ByteSet::ASCII,
    };
    is_raw && group.longest.is_some_and(|most| most <= size)
}
