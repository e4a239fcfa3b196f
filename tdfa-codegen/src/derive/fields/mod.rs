//! Binds the fields that a rule fills to its groups.

mod fit;
mod notation;
mod options;
mod pairing;
mod position;
pub mod scalar;

pub use options::Conversion;

use super::{
    Context, spelling,
    types::{Collection, Item},
};
use crate::{arguments::Setting, job::Job};
use fit::{Checker, Fit};
use options::FieldOptions;
use position::Position;
use proc_macro2::{Span, TokenStream};
use quote::format_ident;
use syn::{Error, Field, Fields, Member, Result, Type, ext::IdentExt, spanned::Spanned};
use tdfa_compiler::{
    diagnostic::Diagnostic,
    expression::{Group, Pattern, Sets},
    request::Usage,
};

/// An option on a rule that gives its one field.
#[derive(Clone)]
pub enum Maker {
    Convert(Conversion),
    Build(TokenStream),
}

impl Maker {
    /// `setting` is `build` or one of [`Conversion::ON_RULES`], on a rule for `fields`.
    pub fn new(setting: &Setting, fields: &Fields) -> Result<Self> {
        let on_field = format!("put `{}` on the field that it converts", setting.key);
        let help = match (fields.len(), setting.key == "build") {
            (0 | 1, true) => return setting.expression().map(Self::Build),
            (1, false) => return Conversion::of(setting).map(Self::Convert),
            (0, false) => "to act on a token with no field, use `build` or `callback`",
            (_, false) => &on_field,
            (_, true) => {
                "make them one tuple or struct, or mark those with no group `default` and set them in a `callback`"
            }
        };
        Err(setting.error(format!(
            "`{}` on a rule is for one field, and there are {}\nhelp: {help}",
            setting.key,
            fields.len()
        )))
    }
}

/// The value that a rule builds: a path such as `Self::Name`, and its fields.
pub struct Target<'i> {
    pub path: TokenStream,
    /// The last name in that path.
    pub name: String,
    pub fields: &'i Fields,
    pub maker: Option<Maker>,
    /// Whether other rules build it too.
    pub has_siblings: bool,
}

pub struct Binding<'i> {
    pub member: Member,
    /// What errors call the field.
    pub name: String,
    pub written: &'i Type,
    /// None if the field has only its default, or is built.
    pub group: Option<usize>,
    pub conversion: Option<Conversion>,
    pub default: Option<TokenStream>,
    pub collection: Option<Collection<'i>>,
    /// Whether the history has the gaps of its group, as far as the field may need them.
    pub has_gaps: bool,
    pub fit: Fit,
    /// Whether it neither names its group nor asks for it.
    by_position: bool,
    /// Whether other rules fill it with the same options.
    is_shared: bool,
    span: Span,
}

pub struct Constructor<'i> {
    pub path: TokenStream,
    pub name: String,
    pub bindings: Vec<Binding<'i>>,
    pub build: Option<TokenStream>,
}

fn span_of(field: &Field) -> Span {
    field.ident.as_ref().map_or_else(|| field.ty.span(), |ident| ident.span())
}

impl<'i> Binding<'i> {
    /// A field with no group yet.
    fn new(index: usize, field: &'i Field, options: &FieldOptions, is_shared: bool) -> Self {
        let (member, name) = match &field.ident {
            Some(ident) => (Member::from(ident.clone()), ident.unraw().to_string()),
            None => (Member::from(index), index.to_string()),
        };
        let by_position =
            options.group.is_none() && field.ident.is_none() && !matches!(options.conversion, Some(Conversion::Flag));
        let (conversion, default) = (options.conversion.clone(), options.default.clone());
        Self {
            member,
            name,
            written: &field.ty,
            group: None,
            conversion,
            default,
            collection: None,
            has_gaps: true,
            fit: Fit::default(),
            by_position,
            is_shared,
            span: span_of(field),
        }
    }

    /// The type that one span converts to, if it is spelled out.
    pub fn leaf(&self) -> Option<&'i Type> {
        let item = match self.collection.as_ref().map(|collection| &collection.item) {
            Some(Item::Associated(_)) => return None,
            Some(&Item::Spelled(item)) => item,
            None => self.written,
        };
        Some(spelling::bare(spelling::optional(item).unwrap_or(item)))
    }

    pub fn has_function(&self) -> bool {
        matches!(self.conversion, Some(Conversion::With(_)))
    }

    /// Whether its items are `Option`s, or with `perhaps` may be.
    fn takes_gaps(&self, perhaps: bool) -> bool {
        self.collection.as_ref().is_some_and(|collection| match collection.item {
            Item::Spelled(item) => spelling::optional(item).is_some(),
            Item::Associated(_) => perhaps,
        })
    }

    /// Why the field cannot take `group`, if it cannot. `declared` says that it has `collect`.
    fn objection(&self, job: &Job, context: &Context, group: &Group, declared: bool) -> Option<String> {
        let is_plain = self.collection.is_none() && spelling::optional(self.written).is_none();
        let is_own =
            |leaf| spelling::is_named(leaf, &context.input.ident) || spelling::is_named(leaf, &format_ident!("Self"));
        Some(match self.conversion {
            Some(Conversion::Flag) if spelling::is_spelled(self.written, "bool") => {
                let message = "`flag` tells whether this group took part, and it always does";
                let help = "put the `?` after the group, as in `(?<name>!)?`, or convert its text with `with = function`";
                (!group.optional && !self.is_shared).then(|| job.request.render(&Diagnostic::new(group.place, message).help(help)))?
            }
            Some(Conversion::Flag) => "`flag` tells whether the group took part, so the field must be a `bool`".to_owned(),
            Some(Conversion::Nested) if self.leaf().is_some_and(is_own) => {
                "a type cannot be `nested` in itself, since matching never recurses\nhelp: take the text, and parse it in a function of your own".to_owned()
            }
            _ if group.optional && is_plain && self.default.is_none() => {
                let message = "this field's group may take no part in a match, so the field must be an `Option`";
                let help = "or put `#[tdfa(default)]` on it, or `#[tdfa(flag)]` on a `bool`; to give it the whole match instead, put `#[tdfa(group = 0)]` on it and write the group as `(?:…)`";
                let inside = "if it is meant to have all that the repeat takes, put that inside the group, as in `((?:…)*)`; the field would get only the last iteration";
                let loops = group.repeat.is_some_and(|repeat| repeat.loops());
                job.request.render(&Diagnostic::new(group.place, message).help(if loops { inside } else { help }))
            }
            _ if self.collection.as_ref().is_some_and(Collection::holds_bytes) && !declared && !group.repeated => {
                "a collection takes a number for each iteration, but this field's group does not repeat\nhelp: use `&[u8]` or `with` for its bytes, or add `collect` for a list of at most one number".to_owned()
            }
            _ => return None,
        })
    }

    /// Refuses a group that would give the field a wrong value, or none. The fields take the groups `taken`.
    fn check(&self, job: &Job, context: &Context, pattern: &Pattern, sets: &Sets, taken: &[usize]) -> Result<Fit> {
        let Some(group) = self.group else { return Ok(Fit::default()) };
        let position = Position { pattern, sets, group, collects: self.collection.is_some(), taken };
        let position =
            Some(&position).filter(|_| self.by_position && group > 0 && pattern.groups[group].name.is_none());
        let check = if job.request.usage == Usage::Lexer { Position::in_token } else { Position::in_value };
        if let Some(error) = position.and_then(check) {
            return Err(job.error(&error));
        }
        // A group in a negative assertion has no body here, and never takes part.
        let Some(body) = pattern.expression.body_of(group) else { return Ok(Fit::default()) };
        let [before, _] = pattern.expression.beside(group);
        let checker = Checker {
            binding: self,
            group: body,
            before: &before,
            place: pattern.groups[group].place,
            sets,
            is_shared: self.is_shared,
            position,
        };
        checker.check(job, &context.private(), self.span)
    }
}

impl<'i> Constructor<'i> {
    /// Marks the groups whose iterations the fields need.
    pub fn new(job: &Job, context: &Context, target: &Target<'i>, pattern: &mut Pattern, sets: &Sets) -> Result<Self> {
        let mut options = target.fields.iter().map(FieldOptions::of).collect::<Result<Vec<_>>>()?;
        let mut build = None;
        match target.maker.clone() {
            Some(Maker::Convert(conversion)) => options[0].conversion = Some(conversion),
            Some(Maker::Build(function)) => build = Some(function),
            None => {}
        }
        let (positions, groups) = (pairing::by_position(&options, pattern), &mut pattern.groups);
        let mut bindings = Vec::new();
        for (index, (field, options)) in target.fields.iter().zip(&options).enumerate() {
            let (mut binding, span) =
                (Binding::new(index, field, options, target.has_siblings && target.maker.is_none()), span_of(field));
            let wanted = options.group.as_ref().or(field.ident.as_ref().map(|_| &binding.name));
            let found = match wanted {
                Some(wanted) => pairing::by_name(wanted, groups, span),
                None => positions[index].ok_or_else(|| {
                    Error::new(span, format!("the pattern has no group left for this field\nhelp: it has {}, and the fields take them in order; one with `#[tdfa(default)]` needs none", groups.len() - 1))
                }),
            };
            if build.is_none() && (found.is_ok() || binding.default.is_none() || options.group.is_some()) {
                let group = &mut groups[*binding.group.insert(found?)];
                // A function on a group that does not repeat makes the whole vector, as a decoder would.
                let (declared, with) = (options.collect.is_some(), binding.has_function());
                binding.collection =
                    Collection::of(&field.ty, declared, context).filter(|_| declared || !with || group.repeated);
                if let Some(objection) = binding.objection(job, context, group, declared) {
                    return Err(Error::new(span, objection));
                }
                group.recorded |= binding.collection.is_some();
                group.gaps |= binding.takes_gaps(true) && group.optional && group.repeated;
            }
            bindings.push(binding);
        }
        let mut taken = bindings.iter().filter_map(|binding| binding.group).collect::<Vec<_>>();
        taken.sort();
        taken.dedup();
        for (number, group) in groups.iter().enumerate().filter(|_| build.is_none()) {
            if let Some(name) = group.name.as_ref().filter(|_| !taken.contains(&number)) {
                let unused = Diagnostic::new(group.place, format!("the group `{name}` has no field"));
                return Err(job.error(&unused.help("add a field for it, or write the group as `(?:…)`")));
            }
        }
        for binding in &mut bindings {
            binding.fit = binding.check(job, context, pattern, sets, &taken)?;
        }
        Ok(Self { path: target.path.clone(), name: target.name.clone(), bindings, build })
    }

    /// Unmarks the gaps that no field is known to need. Says whether there were any.
    pub fn forgo_gaps(&mut self, pattern: &mut Pattern) -> bool {
        let mut any = false;
        for (number, group) in pattern.groups.iter_mut().enumerate().filter(|entry| entry.1.gaps) {
            let mut takers: Vec<_> = self.bindings.iter_mut().filter(|binding| binding.group == Some(number)).collect();
            if !takers.iter().any(|binding| binding.takes_gaps(false)) {
                takers.iter_mut().for_each(|binding| binding.has_gaps = false);
                (group.gaps, any) = (false, true);
            }
        }
        any
    }

    /// The fields that are filled from the input.
    pub fn filled(&self) -> impl Iterator<Item = &Binding<'i>> {
        self.bindings.iter().filter(|binding| binding.group.is_some())
    }

    /// Whether it calls a function of the user's with a part of the input.
    pub fn lends_input(&self) -> bool {
        self.build.is_some() || self.filled().any(Binding::has_function)
    }
}
