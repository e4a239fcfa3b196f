//! Checks that a group suits the type of its field, so that no number comes out wrong in silence.
//!
//! The checks go by the spelling of the type. What an alias stands for only rustc knows, so for any other name they become
//! constant assertions in the expansion.

use super::{Binding, Conversion, notation, position::Position, scalar::Scalar};
use crate::{derive::spelling, job::Job};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Expr, ExprLit, Lit};
use tdfa_compiler::{
    diagnostic::Diagnostic,
    expression::{Expression, Sets},
    source::Place,
    support::Gather,
};

/// The bytes of the largest number.
const LARGEST: u64 = 16;

/// What the expansion needs to know of a field's group and type.
#[derive(Default)]
pub struct Fit {
    /// The bytes of the group, if all its matches have as many.
    pub width: Option<u64>,
    /// None if rustc must be asked.
    pub scalar: Option<Scalar>,
    /// Constant conditions that must hold, and the error for each. They may name `__scalar`.
    pub demands: Vec<(TokenStream, String)>,
}

pub struct Checker<'c> {
    pub binding: &'c Binding<'c>,
    /// The body of its group.
    pub group: &'c Expression,
    /// The parts of the pattern before the group, nearest first.
    pub before: &'c [&'c Expression],
    pub place: Place,
    pub sets: &'c Sets,
    /// If it takes an unnamed group by its position.
    pub position: Option<&'c Position<'c>>,
}

impl Checker<'_> {
    fn error(&self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.place, message).help(help)
    }

    /// Why a number of `size` bytes might get a wrong value.
    fn doubt(&self, scalar: Scalar, size: Option<u64>) -> Option<Diagnostic> {
        let conversion = &self.binding.conversion;
        let reads_text = matches!(conversion, None | Some(Conversion::Radix(_) | Conversion::With(_)));
        let cut = self.position.filter(|_| reads_text).and_then(|position| position.in_number(scalar));
        if cut.is_some() || conversion.is_some() {
            return cut;
        }
        let decimal = if scalar == Scalar::Float { "`with = str::parse`" } else { "`radix = 10`" };
        if notation::is_binary(self.group, self.sets, size.unwrap_or(LARGEST)) {
            return Some(self.error(
                "this group looks like the raw bytes of a number, but its field would read them as decimal text",
                format!(
                    "put `#[tdfa(little_endian)]` or `#[tdfa(big_endian)]` on the field, or {decimal} if they are text"
                ),
            ));
        }
        let radix = notation::radix(self.group, self.sets).or_else(|| notation::prefix(self.before, self.sets))?;
        let cure = match scalar {
            Scalar::Float => format!("`radix = {radix}` is for integers, so convert it with `with = function`"),
            _ => format!("put `#[tdfa(radix = {radix})]` on the field"),
        };
        Some(self.error(
            format!("this group looks like a number in base {radix}, but its field would read it as decimal"),
            format!("{cure}, or {decimal} if it is decimal"),
        ))
    }

    /// Why no text of the group can convert.
    fn futility(&self, scalar: Scalar) -> Option<Diagnostic> {
        let radix = match self.binding.conversion {
            None if scalar != Scalar::Other => 10,
            Some(Conversion::Radix(radix)) => radix,
            _ => return None,
        };
        let (what, help) = match scalar {
            Scalar::Bool => (
                "`true`, `false`, `0` or `1`".to_owned(),
                "put `#[tdfa(flag)]` on the field to tell whether the group took part, or convert it with `with = function`",
            ),
            _ => (
                format!("a number of its field's type in base {radix}"),
                "put the group around the number alone, without a prefix such as `0x`; on the field, `radix = 16` reads another base, `little_endian` or `big_endian` raw bytes, and `with = function` anything else",
            ),
        };
        (!notation::can_convert(self.group, self.sets, scalar, radix))
            .then(|| self.error(format!("nothing that this group matches is {what}"), help))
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
            _ => fit.demands.push((quote!((#length) == #width), message)),
        }
        Ok(())
    }

    /// `span` is the field's.
    pub fn check(&self, job: &Job, private: &TokenStream, span: Span) -> syn::Result<Fit> {
        let (Binding { conversion, .. }, leaf) = (self.binding, self.binding.leaf());
        let spelled = leaf.and_then(Scalar::of);
        let mut fit = Fit { width: self.group.length(), scalar: spelled.map(|spelled| spelled.0), demands: Vec::new() };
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
            let doubt = scalar.is_number().then(|| self.doubt(scalar, size)).flatten();
            doubt.or_else(|| self.futility(scalar)).map_or(Ok(()), |error| Err(refuse(error)))?;
        } else {
            let demand = |scalar: Scalar| {
                let path = scalar.path(private);
                Some((quote!(!::core::matches!(__scalar, #path)), job.request.render(&self.doubt(scalar, None)?)))
            };
            fit.demands.append(&mut Scalar::NUMBERS.into_iter().filter_map(demand).gather());
        }
        // The type bears only on an empty text, a `0` and a `1`, and a function gets those as they are.
        if fit.demands.is_empty() && (self.group.shortest > 1 || self.binding.has_function()) {
            fit.scalar = Some(Scalar::Other);
        }
        Ok(fit)
    }
}
