//! Writes the step that takes one token.

use super::{
    modes,
    rules::{Conduct, Entry, Switch},
};
use crate::{
    derive::{Compiled, Context, fields::Constructor, method, values::Source},
    emit,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use tdfa_compiler::request::Engine;
use tdfa_format::registers::END;

pub struct Writer<'w> {
    pub context: &'w Context<'w>,
    pub compiled: &'w Compiled<'w>,
    pub entries: &'w [Entry<'w>],
    pub modes: &'w [String],
    /// Whether a callback may return a `Result`. Elsewhere its one type helps a closure to infer others.
    pub has_error: bool,
    pub has_on_error: bool,
}

impl Writer<'_> {
    fn span(&self, rule: usize, group: usize) -> TokenStream {
        self.context.span(&self.compiled.program.searches.captures.groups.of(rule)[group])
    }

    /// Whether the rule has a `build` or a `callback`, which are lent the lexer and so can read past the token.
    fn lends(&self, rule: usize) -> bool {
        let builds = self.compiled.constructors[rule].as_ref().is_some_and(|constructor| constructor.build.is_some());
        builds || self.entries[rule].conduct.callback.is_some()
    }

    /// Wraps `step` so that it is undone if a function in it reads past the end of a chunk. See [`Self::arms`] for
    /// `number`.
    fn attempt(number: usize, step: TokenStream) -> TokenStream {
        let number = number as u32;
        quote!(__tokens.__attempt(__CHUNK, #number, #[inline(always)] |__tokens| { #step }))
    }

    /// The token of `rule`, as a `Result` with the lexer's error.
    fn token(&self, rule: usize, constructor: &Constructor) -> TokenStream {
        let Constructor { path, name, bindings, build, .. } = constructor;
        match (build.as_ref().map(|build| (method("__build", build), build)), bindings.first()) {
            (Some((call, build)), Some(field)) => {
                let (member, written, name) = (&field.member, field.written, &field.name);
                quote!(__tokens.#call::<#written, _>(__CHUNK, #name, #build)?.map(|__value| #path { #member: __value }))
            }
            (Some((call, build)), None) => quote!(__tokens.#call::<(), _>(__CHUNK, #name, #build)?.map(|()| #path {})),
            (None, _) => {
                let record = quote!(__tdfa::record(__input, __start, __mode, __tokens.__around(__CHUNK), __log));
                let span = |group| self.span(rule, group);
                let value = Source { context: self.context, span: &span, record }.value(constructor);
                quote!({ let __filled = #value; __tokens.__filled(__filled) })
            }
        }
    }

    /// A `Result` of the `Verdict` of `rule`.
    fn verdict(&self, rule: usize) -> TokenStream {
        let (root, private) = (&self.context.root, self.context.private());
        let token = self.compiled.constructors[rule].as_ref().map(|constructor| self.token(rule, constructor));
        match (token, &self.entries[rule].conduct.callback) {
            (None, None) => quote!(#private::Ok(#root::Verdict::Skip)),
            (None, Some(callback)) => {
                let call = method("__skip", callback);
                quote!(__tokens.#call(#callback))
            }
            (Some(token), None) => quote!(#token.map(#root::Verdict::Emit)),
            (Some(token), Some(callback)) => {
                let call = method(if self.has_error { "__try_call" } else { "__call" }, callback);
                quote!(#token.and_then(|__token| __tokens.#call(__token, #callback)))
            }
        }
    }

    /// The `Step` of `rule`.
    fn outcome(&self, rule: usize) -> TokenStream {
        let (private, number) = (self.context.private(), |mode| modes::number(self.modes, mode) as u8);
        let Conduct { switch, callback, .. } = &self.entries[rule].conduct;
        let switch = match switch {
            // The general way folds to this, but leaves stores of padding on the path of every token.
            None if callback.is_none() => {
                let token = self.compiled.constructors[rule].as_ref().map(|constructor| self.token(rule, constructor));
                return token.map_or_else(|| quote!(#private::None), |token| quote!(#private::Some(#token)));
            }
            None => quote!(None),
            Some(Switch::Pop) => quote!(Some(#private::Switch::Pop)),
            Some(switch @ (Switch::Push(mode) | Switch::To(mode))) => {
                let (kind, mode) =
                    (if matches!(switch, Switch::Push(_)) { quote!(Push) } else { quote!(To) }, number(mode));
                quote!(Some(#private::Switch::#kind(#mode)))
            }
        };
        let verdict = self.verdict(rule);
        quote! {
            let __verdict = #verdict;
            __tokens.__conclude(__CHUNK, __verdict, #private::#switch)
        }
    }

    /// The arms for the rules whose tokens are more than names. The runtime notes by number which functions have
    /// read past a token: 0 is `on_error`, and the rules that lend the lexer count from 1.
    fn arms(&self) -> TokenStream {
        let (private, mut lenders) = (self.context.private(), 0);
        let arm = |rule: usize| {
            let (whole, outcome) = (self.span(rule, 0), self.outcome(rule));
            let mut step = quote!(__tokens.__take(#whole[1]); #outcome);
            if self.lends(rule) {
                lenders += 1;
                step = Self::attempt(lenders, step);
            } else if self.has_on_error {
                step = Self::attempt(0, step);
            }
            quote!(#private::Some(#rule) => { #step })
        };
        (0..self.entries.len()).filter(|&rule| self.bare(rule).is_none()).map(arm).collect()
    }

    /// The path of the rule's token, if that is only a name.
    fn bare(&self, rule: usize) -> Option<&TokenStream> {
        let (conduct, constructor) = (&self.entries[rule].conduct, self.compiled.constructors[rule].as_ref()?);
        let acts = self.lends(rule) || conduct.switch.is_some();
        // After trailing context or look-ahead, the token ends before the run does.
        let ends_with_run = conduct.followed_by.is_none() && !self.compiled.program.overhangs[rule];
        (constructor.bindings.is_empty() && !acts && ends_with_run).then_some(&constructor.path)
    }

    /// The token of `__rule`, which is only a name. Such tokens share an arm, which then needs no jump to tell them
    /// apart.
    fn bare_token(&self) -> Option<TokenStream> {
        let (private, program) = (self.context.private(), &self.compiled.program);
        let bare = ((0..self.entries.len()).filter_map(|rule| Some((rule, self.bare(rule)?)))).collect::<Vec<_>>();
        let ((_, last), others) = bare.split_last()?;
        let (rules, paths) = (others.iter().map(|bare| bare.0), others.iter().map(|bare| bare.1));
        let token = quote!(match __rule { #(#rules => #paths {},)* _ => #last {} });
        // Generated code knows its rule wherever it ends, but a batch does not.
        Some(if program.engine != Engine::Code || program.batch.is_some() {
            quote!(#private::looked_up(#token))
        } else {
            token
        })
    }

    /// The body of `__ready`, if it can give anything.
    pub fn ready(&self) -> Option<TokenStream> {
        let (private, token) = (self.context.private(), self.compiled.program.batch.as_ref().and(self.bare_token())?);
        let bare = Literal::byte_string(
            &((0..self.entries.len()).map(|rule| self.bare(rule).is_some().into())).collect::<Vec<_>>(),
        );
        Some(quote! {
            let __rule = __tokens.__take_bare(#bare)?;
            #private::Some(#token)
        })
    }

    /// The body of `__step`.
    pub fn step(&self) -> TokenStream {
        let (private, program) = (self.context.private(), &self.compiled.program);
        // Each rule measures its groups in its own way, so the shared arm reads only the end that all matches leave.
        let shared = self.bare_token().map(|token| {
            quote! {
                #private::Some(__rule) => {
                    __tokens.__take(__registers[#END]);
                    #private::Some(#private::Ok(#token))
                }
            }
        });
        let (arms, mut no_match) = (self.arms(), quote!(__tokens.__no_match(__haystack)));
        if self.has_on_error {
            no_match = Self::attempt(0, no_match);
        }
        let (search, registers) = (
            emit::tokens(emit::search::name(program, &program.searches.captures)),
            program.captures().written.registers,
        );
        let root = &self.context.root;
        let mut rule = quote!({
            let (_, __at, _) = __tokens.__place(__CHUNK);
            if __CHUNK {
                __tokens.__decide(|__around| __tdfa::chunk(__bytes, __at, __mode, __around, &mut __registers))?
            } else {
                __tdfa::#search(__bytes, __at, __mode, &mut __registers)
            }
        });
        if program.batch.is_some() {
            rule = quote! {
                match __tokens.__foreseen(&__tdfa::BATCH, __CHUNK, &mut __registers) {
                    #private::None => #rule,
                    __foreseen => __foreseen,
                }
            };
        }
        quote! {
            let (__haystack, _, __mode) = __tokens.__place(__CHUNK);
            let (__bytes, mut __registers, __origin) = (#root::Haystack::octets(__haystack), [#private::UNSET; #registers], ());
            let __rule = #rule;
            match __rule {
                #arms
                #shared
                _ => #no_match,
            }
        }
    }
}
