//! Checks that a group suits the type of its field, so that no number comes out wrong in silence.
//!
//! The checks go by the spelling of the type. What an alias stands for only rustc knows, so for any other name they
//! become constant assertions in the expansion.

use super::{
    Binding, Conversion, notation,
    position::Position,
    scalar::{self, Scalar},
};
use crate::{derive::spelling, job::Job};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit};
use tdfa_compiler::{
    diagnostic::Diagnostic,
    expression::{Expression, Kind, Sets},
    source::Place,
};

/// The bytes of the largest number.
const LARGEST: u64 = 16;
const SEVERAL_BASES: &str = "give each base a pattern of its own, with its `radix` beside it, as in `#[tdfa(\"0x([0-9a-f]+)\", radix = 16)]`; with several fields, give each base a variant";

/// What the expansion needs to know of a field's group and type.
#[derive(Default)]
pub struct Fit {
    /// The bytes of the group, if all its matches have as many.
    pub width: Option<u64>,
    /// None if rustc must be asked.
    pub scalar: Option<Scalar>,
    /// Constant conditions that must hold, and the error for each. They may name `__scalar`.
    pub assertions: Vec<(TokenStream, String)>,
}

pub struct Checker<'c> {
    pub binding: &'c Binding<'c>,
    /// The body of its group.
    pub group: &'c Expression,
    /// The parts of the pattern before the group, nearest first.
    pub before: &'c [&'c Expression],
    pub place: Place,
    pub sets: &'c Sets,
    /// Whether other patterns fill the field with the same options.
    pub is_shared: bool,
    /// If it takes an unnamed group by its position.
    pub position: Option<&'c Position<'c>>,
}

impl Checker<'_> {
    fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.place, message).help(help)
    }

    /// The error for a number of `size` bytes that might get a wrong value.
    fn misreading(&self, scalar: Scalar, size: Option<u64>) -> Option<Diagnostic> {
        let (conversion, found) = (&self.binding.conversion, notation::radix(self.group, self.before, self.sets));
        let radix = if let Some(Conversion::Radix(radix)) = *conversion { radix } else { 10 };
        let reads_text = matches!(conversion, None | Some(Conversion::Radix(_) | Conversion::With(_)));
        if let Some(error) = self.position.filter(|_| reads_text).and_then(|position| position.in_number(scalar, radix))
        {
            return Some(error);
        }
        // With the rules `[0-9]+` and `0x([0-9a-f]+)`, a `radix = 16` on the field would read `10` as 16.
        let has_letters = notation::ascii(self.group, self.sets).bytes().any(|byte| byte.is_ascii_alphabetic());
        if self.is_shared && radix != 10 && found != Some(radix) && !has_letters {
            let message = format!(
                "this group looks like a number in base {}, but its field has `radix = {radix}` for all its patterns",
                found.unwrap_or(10)
            );
            return Some(self.error(message, SEVERAL_BASES));
        }
        // Nor can any one base serve `[0-9]+|0x[0-9a-f]+`.
        let is_decimal = |branch: &Expression| {
            let is_numeral =
                branch.longest.is_none() && notation::has_only(branch, self.sets, |byte| byte.is_ascii_digit());
            is_numeral && notation::radix(branch, self.before, self.sets).is_none()
        };
        let is_default = conversion.is_none() && scalar != Scalar::Float;
        if let (Some(found), Kind::Alternation(branches)) =
            (found.filter(|_| is_default || radix != 10), &self.group.kind)
            && branches.iter().any(is_decimal)
        {
            let message =
                format!("one branch of this group looks like a number in base {found}, and another like a decimal one");
            return Some(self.error(message, SEVERAL_BASES));
        }
        if conversion.is_some() {
            return None;
        }
        let (decimal, place) = match (scalar, self.is_shared) {
            (Scalar::Float, _) => ("convert it with `with = function`", "on the field"),
            (_, true) => ("`radix = 10`", "beside this pattern"),
            (_, false) => ("`radix = 10`", "on the field"),
        };
        if notation::is_binary(self.group, self.sets, size.unwrap_or(LARGEST)) {
            return Some(self.error(
                "this group looks like the raw bytes of a number, but its field would read them as decimal text",
                format!("put `little_endian` or `big_endian` {place}, or {decimal} if they are text"),
            ));
        }
        let found = found.filter(|&found| scalar != Scalar::Float || found < 36)?;
        let help = match scalar {
            Scalar::Float => "`radix` is for integers, so convert it with `with = function`".to_owned(),
            _ => format!("put `radix = {found}` {place}, or `radix = 10` if it is decimal"),
        };
        Some(self.error(
            format!("this group looks like a number in base {found}, but its field would read it as decimal"),
            help,
        ))
    }

    /// The error for a group of which no text can convert.
    fn impossibility(&self, scalar: Scalar) -> Option<Diagnostic> {
        let radix = match self.binding.conversion {
            None if scalar != Scalar::Other => 10,
            Some(Conversion::Radix(radix)) => radix,
            _ => return None,
        };
        if notation::can_convert(self.group, self.sets, scalar, radix) {
            return None;
        }
        Some(match scalar {
            Scalar::Bool => self.error(
                "nothing that this group matches is `true`, `false`, `0` or `1`",
                "convert it with `with = function`; or put the group around only the text that means true, and `flag` on the field",
            ),
            _ => self.error(
                format!("nothing that this group matches is a number of its field's type in base {radix}"),
                "put the group around the number alone, without a prefix such as `0x`; on the field, `radix = 16` reads another base, `little_endian` or `big_endian` raw bytes, and `with = function` anything else",
            ),
        })
    }

    /// The group's width, for a field that is `what`.
    fn width(&self, what: &str) -> Result<u64, Diagnostic> {
        self.group.length().ok_or_else(|| {
            let most = self.group.longest.map_or("or more".to_owned(), |longest| format!("to {longest}"));
            self.error(
                format!("{what} needs a group of a fixed width, and this one has {} {most} bytes", self.group.shortest),
                "give it an exact count; with Unicode on, `.` and `\\d` can have several bytes, so use `[0-9]` or a byte-string pattern",
            )
        })
    }

    fn raw(&self, spelled: Option<(Scalar, Option<u64>)>) -> Result<(), Diagnostic> {
        let width = self.width("a field with `little_endian` or `big_endian`")?;
        let (least, most) = match spelled {
            Some((Scalar::Float, Some(size))) => (size, size),
            _ => (1, spelled.and_then(|spelled| spelled.1).unwrap_or(LARGEST)),
        };
        if (least..=most).contains(&width) {
            return Ok(());
        }
        let room = if least == most { format!("{most}") } else { format!("{least} to {most}") };
        Err(self.error(
            format!("this group has {width} bytes, and its field takes {room}"),
            "change the count or the type; a field of `[u8; N]` takes any fixed width",
        ))
    }

    /// `length` is the `N` of `[u8; N]`.
    fn array(&self, length: &Expr, fit: &mut Fit) -> Result<(), Diagnostic> {
        let width = self.width("a field of `[u8; N]`")? as usize;
        let message = format!("the field must be a `[u8; {width}]`, since that is the width of its group");
        match length {
            Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) if number.base10_parse().ok() != Some(width) => {
                return Err(self.error(message, "change the count or the type; a field of `&[u8]` takes any width"));
            }
            Expr::Lit(_) => {}
            _ => fit.assertions.push((quote!((#length) == #width), message)),
        }
        Ok(())
    }

    /// `span` is the field's.
    pub fn check(&self, job: &Job, private: &TokenStream, span: Span) -> syn::Result<Fit> {
        let (Binding { conversion, .. }, leaf) = (self.binding, self.binding.leaf());
        let spelled = leaf.and_then(scalar::of);
        let mut fit =
            Fit { width: self.group.length(), scalar: spelled.map(|spelled| spelled.0), assertions: Vec::new() };
        let refuse = |error: Diagnostic| job.error(&error);
        match (conversion, fit.scalar) {
            (Some(Conversion::Flag | Conversion::Nested), _) => return Ok(Fit { scalar: Some(Scalar::Other), ..fit }),
            (Some(Conversion::Radix(_)), Some(Scalar::Float | Scalar::Bool | Scalar::Other)) => {
                return Err(syn::Error::new(span, "`radix` is for a field that is an integer"));
            }
            (Some(Conversion::Raw { .. }), Some(Scalar::Bool | Scalar::Other)) => {
                return Err(syn::Error::new(span, "`little_endian` and `big_endian` are for a field that is a number"));
            }
            (Some(Conversion::Raw { .. }), _) => self.raw(spelled).map_err(refuse)?,
            (None, _) if let Some(length) = leaf.and_then(spelling::byte_array) => {
                self.array(length, &mut fit).map_err(refuse)?
            }
            _ => {}
        }
        if let Some((scalar, size)) = spelled {
            let misreading = scalar.is_number().then(|| self.misreading(scalar, size)).flatten();
            misreading.or_else(|| self.impossibility(scalar)).map_or(Ok(()), |error| Err(refuse(error)))?;
        } else {
            let assertion = |scalar: Scalar| {
                let path = scalar::path(scalar, private);
                Some((quote!(!::core::matches!(__scalar, #path)), job.request.render(&self.misreading(scalar, None)?)))
            };
            fit.assertions.append(&mut Scalar::NUMBERS.into_iter().filter_map(assertion).collect::<Vec<_>>());
        }
        // The runtime asks for the type only to make `None` of an empty number and a `bool` of `0` or `1`. A longer
        // group needs neither, and a function gets its text as it is.
        if fit.assertions.is_empty() && (self.group.shortest > 1 || self.binding.has_function()) {
            fit.scalar = Some(Scalar::Other);
        }
        Ok(fit)
    }
}
