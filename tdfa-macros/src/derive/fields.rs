//! Pairs fields with groups, and writes the expression that fills them.

use super::{
    Context, Target, attributes,
    types::{self, Collection, Item},
};
use crate::{arguments::unknown, emit, job::Job};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Field, Fields, Member, Result, Type, ext::IdentExt, spanned::Spanned};
use tdfa_compiler::{
    diagnostic::{Diagnostic, nearest},
    expression::{Group, Pattern, Taken},
    program::Program,
};

/// The options on a field.
#[derive(Default)]
struct FieldOptions {
    with: Option<TokenStream>,
    /// A group's name or number.
    group: Option<String>,
    collect: Option<()>,
}

impl FieldOptions {
    fn of(field: &Field) -> Result<Self> {
        let mut options = Self::default();
        for (arguments, span) in attributes(&field.attrs)? {
            if arguments.pattern.is_some() {
                return Err(Error::new(span, "a field takes no pattern; name a group after it in the pattern above"));
            }
            for setting in &arguments.settings {
                match setting.name().as_str() {
                    "with" => setting.fill(&mut options.with, setting.expression()?)?,
                    "collect" => setting.fill(&mut options.collect, setting.flag()?)?,
                    "group" => {
                        let number = setting.number::<usize>().map(|number| number.to_string());
                        let group = number
                            .or_else(|_| setting.literal().map(|name| name.pattern()))
                            .or_else(|_| setting.word().map(|name| name.to_string()))?;
                        setting.fill(&mut options.group, group)?;
                    }
                    _ => {
                        return Err(unknown(
                            setting.key.span(),
                            "option",
                            &setting.name(),
                            &["with", "group", "collect"],
                        ));
                    }
                }
            }
        }
        Ok(options)
    }
}

struct Binding<'i> {
    member: Member,
    /// What errors call the field.
    name: String,
    written: &'i Type,
    group: usize,
    with: Option<TokenStream>,
    collection: Option<Collection<'i>>,
}

pub struct Constructor<'i> {
    path: TokenStream,
    bindings: Vec<Binding<'i>>,
}

/// The groups that the fields of a tuple take in turn. The first `own` are not trailing context.
fn positional(fields: &Fields, groups: &[Group], own: usize) -> Vec<usize> {
    let named: Vec<usize> = (1..groups.len()).filter(|&group| groups[group].name.is_some()).collect();
    match (fields.len(), own) {
        (1, 1) if named.is_empty() => vec![0],
        (count, _) if count == named.len() => named,
        _ => (1..groups.len()).collect(),
    }
}

/// The group with the name or number `wanted`.
fn find_group(wanted: &str, groups: &[Group], span: Span) -> Result<usize> {
    let by_number = wanted.parse().ok().filter(|&number| number < groups.len());
    by_number.or_else(|| groups.iter().position(|group| group.name.as_deref() == Some(wanted))).ok_or_else(|| {
        let help = match nearest(wanted, groups.iter().filter_map(|group| group.name.as_deref())) {
            Some(near) => format!("did you mean the group `{near}`?"),
            None if wanted.parse::<usize>().is_ok() => {
                format!("its groups are numbered from 0 to {}", groups.len() - 1)
            }
            None => format!("add `(?<{wanted}>…)` to the pattern"),
        };
        Error::new(span, format!("the pattern has no group `{wanted}` for this field\nhelp: {help}"))
    })
}

impl<'i> Constructor<'i> {
    /// Marks the groups that the fields take, and those whose iterations they need.
    pub fn new(job: &Job, context: &Context, target: &Target<'i>, pattern: &mut Pattern) -> Result<Self> {
        let groups = &mut pattern.groups;
        let positional = positional(target.fields, groups, pattern.own_groups);
        let mut bindings = Vec::new();
        for (index, field) in target.fields.iter().enumerate() {
            let options = FieldOptions::of(field)?;
            let (member, name, span) = match &field.ident {
                Some(ident) => (Member::from(ident.clone()), ident.unraw().to_string(), ident.span()),
                None => (Member::from(index), index.to_string(), field.ty.span()),
            };
            let group = match (&options.group, &field.ident) {
                (Some(wanted), _) => find_group(wanted, groups, span)?,
                (None, Some(_)) => find_group(&name, groups, span)?,
                (None, None) => *positional.get(index).ok_or_else(|| {
                    Error::new(span, format!("the pattern has no group left for this field\nhelp: it has {}, and the fields take them in order", groups.len() - 1))
                })?,
            };
            // A function on a group that does not repeat makes the whole vector, as a decoder would.
            let declared = options.collect.is_some();
            let collection = Collection::of(&field.ty, declared, context)
                .filter(|_| declared || options.with.is_none() || groups[group].repeated);
            if groups[group].optional && collection.is_none() && types::optional(&field.ty).is_none() {
                let message = "this field's group may take no part in a match, so the field must be an `Option`";
                let help =
                    "to give it the whole match instead, put `#[tdfa(group = 0)]` on it and write the group as `(?:…)`";
                let error = Diagnostic::new(groups[group].place, message).help(help);
                return Err(Error::new(span, job.request.render(&error)));
            }
            if collection.as_ref().is_some_and(Collection::holds_bytes) && !declared && !groups[group].repeated {
                let help = "use `&[u8]` or `with` for its bytes, or add `collect` for a list of at most one number";
                return Err(Error::new(
                    span,
                    format!(
                        "a collection takes a number for each iteration, but this field's group does not repeat\nhelp: {help}"
                    ),
                ));
            }
            let chosen = options.group.is_some() || field.ident.is_some();
            groups[group].taken = groups[group].taken.max(if chosen { Taken::ByChoice } else { Taken::ByPosition });
            groups[group].recorded |= collection.is_some();
            bindings.push(Binding { member, name, written: &field.ty, group, with: options.with, collection });
        }
        for group in groups.iter() {
            if let Some(name) = group.name.as_ref().filter(|_| group.taken == Taken::No) {
                let unused = Diagnostic::new(group.place, format!("the group `{name}` has no field"));
                return Err(job.error(&unused.help("add a field for it, or write the group as `(?:…)`")));
            }
        }
        Ok(Self { path: target.path.clone(), bindings })
    }

    /// Statements that fill `__log`, if any field needs it.
    fn record(&self, context: &Context, whole: &TokenStream) -> Option<TokenStream> {
        let root = &context.root;
        let collections: Vec<&Collection> =
            self.bindings.iter().filter_map(|binding| binding.collection.as_ref()).collect();
        let capacities: Option<Vec<&TokenStream>> =
            collections.iter().map(|collection| collection.capacity.as_ref()).collect();
        let log = match (
            context.history_capacity,
            capacities.filter(|_| context.input.generics.const_params().next().is_none()),
        ) {
            _ if collections.is_empty() => return None,
            (Some(capacity), _) => quote!(#root::History::<#capacity>),
            // With room to spare, a field that overflows can be named, and paths that lose cost nothing.
            (None, Some(capacities)) => quote!(#root::History::<{ 4 #(+ 2 * #capacities)* }>),
            (None, None) => quote!(#root::__private::Spare),
        };
        Some(quote! {
            let mut __log = #log::new();
            let __input = #root::Haystack::octets(__haystack);
            let __search = |__log: #root::__private::Recorder<'_>| __tdfa::record(__input, #whole[0], __mode, __log).map(|__found| ([], __found.1));
            if #root::__private::record_history::<[_; 0]>(&mut __log, &[], __search).is_err() {
                break '__value #root::__private::Err(#root::ParseError::HistoryFull);
            }
        })
    }

    pub fn emit(&self, context: &Context, program: &Program, rule: usize) -> TokenStream {
        let (root, path) = (&context.root, &self.path);
        let private = quote!(#root::__private);
        let span =
            |group: usize| emit::search::span(&program.searches.captures.groups[rule][group], &quote!(#private::));
        let record = self.record(context, &span(0));
        if self.bindings.is_empty() {
            return quote!(#private::Ok(#path {}));
        }
        let fields = self.bindings.iter().map(|binding| {
            let Binding { member, name, group, .. } = binding;
            let (value, span) = (binding.convert(), span(*group));
            quote! {
                #member: match (#private::Field { haystack: __haystack, name: #name, span: #span }).#value {
                    #private::Ok(__value) => __value,
                    #private::Err(__error) => break '__value #private::Err(__error),
                }
            }
        });
        quote! {
            '__value: {
                #record
                #private::Ok(#path { #(#fields),* })
            }
        }
    }
}

impl Binding<'_> {
    /// The call on a `Field` that gives the field's value.
    fn convert(&self) -> TokenStream {
        let one = |written: &Type| match &self.with {
            Some(with) => quote!(with::<#written, _>(#with)),
            None => types::conversion(written),
        };
        let (written, group) = (self.written, self.group);
        if let Some(Collection { item, push, .. }) = &self.collection {
            let item = match (item, &self.with) {
                (Item::Spelled(item), _) => one(item),
                (Item::Associated(item), Some(with)) => quote!(with::<#item, _>(#with)),
                (Item::Associated(item), None) => quote!(item::<#item, _>()),
            };
            return quote!(each(__log.spans(#group), |__field| __field.#item, |__all: &mut #written, __item| #push.is_ok()));
        }
        match types::optional(written).map(one) {
            Some(inner) => quote!(optional(|__field| __field.#inner)),
            None => one(written),
        }
    }
}
