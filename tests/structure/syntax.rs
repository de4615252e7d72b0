//! Small questions about pieces of Rust syntax.

use crate::names::Segments;
use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, Expr, Item, Pat, Stmt, Type, UseTree};

pub fn segments(path: &syn::Path) -> Segments {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

/// The path of a type that is written as one, without its generic arguments.
pub fn type_path(written: &Type) -> Option<Segments> {
    match written {
        Type::Path(written) if written.qself.is_none() => Some(segments(&written.path)),
        _ => None,
    }
}

/// Whether the attributes include `#[cfg(test)]`.
pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

pub fn attributes(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Macro(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}

/// Each path of a `use`, with the name that it is given. A glob has no name.
pub fn imports(tree: &UseTree, prefix: &[String]) -> Vec<(Segments, Option<String>)> {
    let longer = |last: &syn::Ident| match last == "self" && !prefix.is_empty() {
        true => prefix.to_vec(),
        false => [prefix, &[last.to_string()]].concat(),
    };
    match tree {
        UseTree::Path(path) => imports(&path.tree, &longer(&path.ident)),
        UseTree::Name(name) => vec![(longer(&name.ident), longer(&name.ident).pop())],
        UseTree::Rename(name) => vec![(longer(&name.ident), Some(name.rename.to_string()))],
        UseTree::Glob(_) => vec![(prefix.to_vec(), None)],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| imports(tree, prefix)).collect(),
    }
}

/// Whatever looks like a path among the tokens of a macro. A word after `.` or `$` is not one.
pub fn paths_among(tokens: TokenStream) -> Vec<Segments> {
    let (mut paths, mut punctuation) = (Vec::<Segments>::new(), String::new());
    let mut after_path = false;
    for token in tokens {
        let before = std::mem::take(&mut punctuation);
        match token {
            TokenTree::Punct(mark) => punctuation = format!("{before}{}", mark.as_char()),
            TokenTree::Ident(word) if after_path && before == "::" => {
                paths.last_mut().unwrap().push(word.to_string());
            }
            TokenTree::Ident(word) => {
                after_path = word == "crate" || !(before == "." || before.ends_with('$') || before.ends_with("::"));
                paths.extend(after_path.then(|| vec![word.to_string()]));
            }
            TokenTree::Group(group) => {
                paths.extend(paths_among(group.stream()));
                after_path = false;
            }
            TokenTree::Literal(_) => after_path = false,
        }
    }
    paths
}

/// Whether a name in a pattern makes a variable. A constant or a variant starts with a capital.
pub fn is_variable(name: &syn::Ident) -> bool {
    !name.to_string().starts_with(char::is_uppercase)
}

/// Whether a pattern takes whatever is left: `_`, a variable, or those inside a tuple, `Some` or `Ok`.
pub fn catches_all(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Ident(name) => {
            is_variable(&name.ident) && name.subpat.as_ref().is_none_or(|(_, inner)| catches_all(inner))
        }
        Pat::Or(choice) => choice.cases.iter().any(catches_all),
        Pat::Reference(reference) => catches_all(&reference.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(catches_all),
        Pat::TupleStruct(wrapper) if wrapper.path.is_ident("Some") || wrapper.path.is_ident("Ok") => {
            wrapper.elems.iter().all(catches_all)
        }
        _ => false,
    }
}

/// Whether an expression is `{}`, `()`, `Ok(())`, `continue`, or a `return` of one of them.
pub fn does_nothing(expression: &Expr) -> bool {
    match expression {
        Expr::Block(block) => {
            block.block.stmts.iter().all(|statement| matches!(statement, Stmt::Expr(inner, _) if does_nothing(inner)))
        }
        Expr::Tuple(tuple) => tuple.elems.is_empty(),
        Expr::Call(call) => {
            matches!(&*call.func, Expr::Path(name) if name.path.is_ident("Ok")) && call.args.iter().all(does_nothing)
        }
        Expr::Continue(_) => true,
        Expr::Return(exit) => exit.expr.as_deref().is_none_or(does_nothing),
        _ => false,
    }
}
