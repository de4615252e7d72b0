//! Reads a library's source, from `lib.rs` down through its `mod` items.

use crate::library::{Library, Mention, Purpose, SilentMatch, Written};
use crate::names::{Binding, File, Kind, Namespace, ScopeId, Segments};
use crate::syntax;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Ident, ImplItem, Item, Token, Visibility};

/// `read` gives the text of a file, by its name from the folder of `lib.rs`.
pub fn parse(read: &dyn Fn(&str) -> Option<String>) -> Library {
    let mut library = Library::default();
    let file = File { name: "lib.rs".into(), module: vec![] };
    let scope = library.names.add_module(None, file.clone());
    Parser { library: &mut library, read, scope, module: vec![], in_test: false }.file(file);
    library
}

/// A made-up library, from the names and texts of its files.
#[cfg(test)]
pub fn made_up(files: &[(&str, &str)]) -> Library {
    parse(&|wanted| files.iter().find(|(name, _)| *name == wanted).map(|(_, text)| text.to_string()))
}

struct Parser<'a> {
    library: &'a mut Library,
    read: &'a dyn Fn(&str) -> Option<String>,
    scope: ScopeId,
    module: Segments,
    in_test: bool,
}

impl Parser<'_> {
    fn file(&mut self, file: File) {
        let text = (self.read)(&file.name).unwrap_or_else(|| panic!("{} is missing", file.name));
        let tree = syn::parse_file(&text)
            .unwrap_or_else(|error| panic!("{}:{}: {error}", file.name, error.span().start().line));
        self.library.files.push(file);
        self.visit_file(&tree);
    }

    fn within(&mut self, scope: ScopeId) -> Parser<'_> {
        Parser { library: self.library, read: self.read, scope, module: self.module.clone(), in_test: self.in_test }
    }

    fn new_block(&mut self) -> Parser<'_> {
        let block = self.library.names.add_block(self.scope);
        self.within(block)
    }

    fn bind(&mut self, binding: Binding, visibility: &Visibility) {
        self.library.names.bind(self.scope, binding, !matches!(visibility, Visibility::Inherited));
    }

    fn define(&mut self, name: &Ident, namespace: Namespace, kind: Kind, visibility: &Visibility) {
        self.bind(Binding::Defined(name.to_string(), namespace, kind), visibility);
    }

    fn mention(&mut self, path: Segments, namespace: Namespace, purpose: Purpose) {
        let purpose = if self.in_test { Purpose::Test } else { purpose };
        self.library.mentions.push(Mention { written: Written { scope: self.scope, path }, namespace, purpose });
    }

    /// For a path that may name a type or a value.
    fn mention_either(&mut self, path: Segments, purpose: Purpose) {
        self.mention(path.clone(), Namespace::Types, purpose);
        self.mention(path, Namespace::Values, purpose);
    }

    fn use_path(&mut self, path: &syn::Path, namespace: Namespace) {
        self.mention(syntax::segments(path), namespace, Purpose::Use);
        visit::visit_path(self, path);
    }

    fn define_item(&mut self, item: &Item) {
        use Namespace::{Types, Values};
        match item {
            Item::Const(item) => self.define(&item.ident, Values, Kind::Other, &item.vis),
            Item::Static(item) => self.define(&item.ident, Values, Kind::Other, &item.vis),
            Item::Fn(item) => self.define(&item.sig.ident, Values, Kind::Other, &item.vis),
            Item::Trait(item) => self.define(&item.ident, Types, Kind::Other, &item.vis),
            Item::Union(item) => self.define(&item.ident, Types, Kind::Other, &item.vis),
            Item::Struct(item) => {
                self.define(&item.ident, Types, Kind::Other, &item.vis);
                self.define(&item.ident, Values, Kind::Other, &item.vis);
            }
            Item::Type(item) => {
                self.define(&item.ident, Types, syntax::type_path(&item.ty).map_or(Kind::Other, Kind::Alias), &item.vis)
            }
            Item::Enum(item) => {
                let mut inside = self.new_block();
                for variant in &item.variants {
                    inside.define(&variant.ident, Values, Kind::Other, &Visibility::Public(Default::default()));
                }
                let kind = Kind::Enum(inside.scope);
                self.define(&item.ident, Types, kind, &item.vis);
            }
            Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => {
                self.define(name, Values, Kind::Other, &Visibility::Inherited)
            }
            _ => {}
        }
    }
}

impl<'ast> Visit<'ast> for Parser<'_> {
    fn visit_item(&mut self, item: &Item) {
        let mut parser = self.within(self.scope);
        parser.in_test |= syntax::is_for_tests(syntax::attributes(item));
        parser.define_item(item);
        visit::visit_item(&mut parser, item);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        let module = [&self.module[..], &[item.ident.to_string()]].concat();
        let file = match item.content {
            Some(_) => self.library.names.file(self.scope).clone(),
            None => {
                let [plain, folder] = [".rs", "/mod.rs"].map(|ending| module.join("/") + ending);
                File { name: if (self.read)(&folder).is_some() { folder } else { plain }, module: module.clone() }
            }
        };
        let scope = self.library.names.add_module(Some(self.scope), file.clone());
        self.define(&item.ident, Namespace::Types, Kind::Module(scope), &item.vis);
        let mut inside = Parser { module, ..self.within(scope) };
        match &item.content {
            Some((_, items)) => items.iter().for_each(|item| inside.visit_item(item)),
            None => inside.file(file),
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let purpose = if matches!(item.vis, Visibility::Inherited) { Purpose::Use } else { Purpose::ReExport };
        for (path, name) in syntax::imports(&item.tree, &[]) {
            self.mention_either(path.clone(), purpose);
            let binding = match name {
                Some(name) => Binding::Imported(name, path),
                None => Binding::Glob(path),
            };
            self.bind(binding, &item.vis);
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        let mut inside = self.new_block();
        if let Some(path) = syntax::type_path(&item.self_ty) {
            inside.bind(Binding::Imported("Self".into(), path.clone()), &Visibility::Inherited);
            let is_method = |item: &ImplItem| matches!(item, ImplItem::Fn(item) if !syntax::is_for_tests(&item.attrs));
            if item.trait_.is_none() && !inside.in_test && item.items.iter().any(is_method) {
                inside.library.method_blocks.push(Written { scope: inside.scope, path });
            }
        }
        visit::visit_item_impl(&mut inside, item);
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        visit::visit_item_fn(&mut self.new_block(), item);
    }

    fn visit_impl_item_fn(&mut self, item: &syn::ImplItemFn) {
        let mut inside = self.new_block();
        inside.in_test |= syntax::is_for_tests(&item.attrs);
        visit::visit_impl_item_fn(&mut inside, item);
    }

    fn visit_trait_item_fn(&mut self, item: &syn::TraitItemFn) {
        visit::visit_trait_item_fn(&mut self.new_block(), item);
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        visit::visit_expr_closure(&mut self.new_block(), closure);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        visit::visit_block(&mut self.new_block(), block);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        let name = &pattern.ident;
        match syntax::is_variable(name) {
            true => self.define(name, Namespace::Values, Kind::Other, &Visibility::Inherited),
            false => self.use_path(&name.clone().into(), Namespace::Values),
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_expr_match(&mut self, choice: &syn::ExprMatch) {
        self.visit_expr(&choice.expr);
        let (mut patterns, mut silent_line) = (vec![], None);
        for arm in &choice.arms {
            let mut inside = self.new_block();
            let (pattern, guard) = match &arm.pat {
                syn::Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
                pattern => (pattern, None),
            };
            let first = inside.library.mentions.len();
            inside.visit_pat(pattern);
            patterns.extend(inside.library.mentions[first..].iter().map(|mention| mention.written.clone()));
            guard.into_iter().chain([&*arm.body]).for_each(|expression| inside.visit_expr(expression));
            if guard.is_none() && syntax::catches_all(pattern) && syntax::does_nothing(&arm.body) {
                silent_line = Some(pattern.span().start().line);
            }
        }
        if let Some(line) = silent_line.filter(|_| !self.in_test) {
            self.library.silent_matches.push(SilentMatch { line, patterns });
        }
    }

    fn visit_expr_path(&mut self, expression: &syn::ExprPath) {
        expression.qself.iter().for_each(|qself| self.visit_qself(qself));
        self.use_path(&expression.path, Namespace::Values);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.use_path(path, Namespace::Types);
    }

    /// Most macros take expressions. The tokens of any other are searched for paths.
    fn visit_macro(&mut self, call: &syn::Macro) {
        self.use_path(&call.path, Namespace::Values);
        match call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            Ok(arguments) => arguments.iter().for_each(|argument| self.visit_expr(argument)),
            Err(_) => {
                for path in syntax::paths_among(call.tokens.clone()) {
                    self.mention_either(path, Purpose::Use);
                }
            }
        }
    }

    /// `pub(in path)` and attributes, which include doc comments, use nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
