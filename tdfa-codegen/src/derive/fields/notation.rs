//! What the pattern of a group shows of how a number is written in it.
//!
//! `FromStr` reads decimal text. It would take `0196`, from `[0-9A-F]{4}`, for 196, and the two raw bytes `31 32` for 12.

use super::scalar::Scalar;
use tdfa_compiler::{
    expression::{Expression, Kind, Sets},
    support::{ByteSet, Gather},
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
        let digits = || (0..0x80).filter(|&byte| char::from(byte).is_digit(radix)).gather();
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

fn ascii(expression: &Expression, sets: &Sets) -> ByteSet {
    expression.bytes(sets).intersection(ByteSet::ASCII)
}

/// Whether any text that `group` matches has the form of a `scalar`.
pub fn can_convert(group: &Expression, sets: &Sets, scalar: Scalar, radix: u32) -> bool {
    let syntax = Syntax::new(scalar, radix);
    syntax.relation(group, sets)[0] & syntax.accepting != 0
}

/// The base that the classes of `group` point to, unless that is ten or they point to none.
pub fn radix(group: &Expression, sets: &Sets) -> Option<u32> {
    let (all, mut found) = (ascii(group, sets), None);
    group.walk(&mut |part| match &part.kind {
        Kind::Symbol { .. } => {
            let class = ascii(part, sets);
            let letters =
                (b'a'..=b'z').take_while(|letter| class.contains(*letter) || class.contains(letter - 32)).count();
            // `\w` and `[^,]` only say where the field ends.
            let is_base = match letters {
                26 => class.contains(b'0') && class.bytes().all(|byte| byte.is_ascii_alphanumeric()),
                _ => letters > 1 && class.count() <= 64 && (b'0'..=b'9').any(|digit| all.contains(digit)),
            };
            if is_base {
                found = found.max(Some(10 + letters as u32));
            }
        }
        Kind::Repeat(body, repeat) if repeat.loops() => {
            let digits = all.intersection(ByteSet::range(b'0', b'9'));
            let has_just = |&base: &u8| digits == ByteSet::range(b'0', b'0' + base - 1) && ascii(body, sets) == digits;
            found = found.max([2, 8].into_iter().find(has_just).map(u32::from));
        }
        _ => {}
    });
    found
}

/// The base that a prefix such as `0x` names. `before` has the parts before a group, nearest first.
pub fn prefix(before: &[&Expression], sets: &Sets) -> Option<u32> {
    let is = |index: usize, wanted: u8| {
        let bytes = before.get(index).filter(|part| part.length() == Some(1)).map(|part| part.bytes(sets));
        bytes.is_some_and(|bytes| bytes.bytes().all(|byte| byte.to_ascii_lowercase() == wanted))
    };
    // `1920x1080` has none.
    let follows_digit = before.get(2).is_some_and(|part| ascii(part, sets).bytes().all(|byte| byte.is_ascii_digit()));
    let named = [(b'x', 16), (b'o', 8), (b'b', 2)].into_iter().find(|base| is(0, base.0));
    named.filter(|_| is(1, b'0') && !follows_digit).map(|base| base.1)
}

/// Whether `group` has a fixed width of up to `size` bytes, and takes control bytes, as a binary field does.
pub fn is_binary(group: &Expression, sets: &Sets, size: u64) -> bool {
    group.length().is_some_and(|width| width <= size) && (0..b'\t').any(|byte| ascii(group, sets).contains(byte))
}
