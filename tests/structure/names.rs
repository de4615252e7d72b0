//! The names that each scope of a library holds, and what a path written in that scope stands for.

use std::collections::BTreeMap;

/// The segments of a path, such as `["super", "job", "Job"]`.
pub type Segments = Vec<String>;

/// A module, an enum, an `impl` or a block, by its number in [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ScopeId(usize);

/// Rust lets a module or a type have the same name as a function. Macros count as values here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Types,
    Values,
}

/// What sort of thing a name is defined as.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Module(ScopeId),
    /// The scope holds its variants.
    Enum(ScopeId),
    /// `type Name = Path;`
    Alias(Segments),
    Other,
}

/// A name, in the scope that defines it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition {
    pub scope: ScopeId,
    pub name: String,
    pub kind: Kind,
}

/// One way in which a scope comes by a name.
pub enum Binding {
    Defined(String, Namespace, Kind),
    Imported(String, Segments),
    Glob(Segments),
}

/// A source file, and the path of its module from the top of the library.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
    pub name: String,
    pub module: Segments,
}

struct Scope {
    parent: Option<ScopeId>,
    is_module: bool,
    file: File,
    /// Each binding, and whether it can be seen from outside this scope. Globs are under `*`.
    bindings: BTreeMap<String, Vec<(Binding, bool)>>,
}

/// The look-ups under way. Globs may import each other, so one that comes round again finds nothing.
type Pending = Vec<(ScopeId, String, Namespace)>;

/// All the scopes of a library. The first is the top of the crate.
#[derive(Default)]
pub struct Names {
    scopes: Vec<Scope>,
}

impl Names {
    pub fn add_module(&mut self, parent: Option<ScopeId>, file: File) -> ScopeId {
        self.scopes.push(Scope { parent, is_module: true, file, bindings: BTreeMap::new() });
        ScopeId(self.scopes.len() - 1)
    }

    /// A scope that also sees the names around it, as far out as its module.
    pub fn add_block(&mut self, parent: ScopeId) -> ScopeId {
        let block = self.add_module(Some(parent), self.file(parent).clone());
        self.scopes[block.0].is_module = false;
        block
    }

    pub fn bind(&mut self, scope: ScopeId, binding: Binding, is_public: bool) {
        let name = match &binding {
            Binding::Defined(name, ..) | Binding::Imported(name, _) => name.clone(),
            Binding::Glob(_) => "*".to_owned(),
        };
        self.scopes[scope.0].bindings.entry(name).or_default().push((binding, is_public));
    }

    pub fn file(&self, scope: ScopeId) -> &File {
        &self.scopes[scope.0].file
    }

    /// What each leading part of a path stands for, with re-exports followed to the definition. The list stops short at
    /// a method or an associated item, and is empty for a path into another crate.
    pub fn steps(&self, scope: ScopeId, path: &[String], namespace: Namespace) -> Vec<Definition> {
        self.walk(scope, path, namespace, &mut vec![])
    }

    /// The type that a whole path names, with type aliases followed too.
    pub fn type_named(&self, scope: ScopeId, path: &[String]) -> Option<Definition> {
        let found = self.whole(scope, path, Namespace::Types, &mut vec![])?;
        match &found.kind {
            Kind::Alias(path) => self.type_named(found.scope, path),
            _ => Some(found),
        }
    }

    /// The enum of which a path names a variant.
    pub fn enum_of(&self, scope: ScopeId, path: &[String]) -> Option<Definition> {
        let variant = self.whole(scope, path, Namespace::Values, &mut vec![])?;
        let home = self.scopes[variant.scope.0].parent?;
        self.scopes[home.0].bindings.values().flatten().find_map(|(binding, _)| match binding {
            Binding::Defined(name, _, kind) if *kind == Kind::Enum(variant.scope) => {
                Some(Definition { scope: home, name: name.clone(), kind: kind.clone() })
            }
            _ => None,
        })
    }

    fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self.scopes[scope.0].parent)
    }

    fn modules_around(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        self.outwards(scope).filter(|scope| self.scopes[scope.0].is_module)
    }

    fn whole(&self, from: ScopeId, path: &[String], namespace: Namespace, pending: &mut Pending) -> Option<Definition> {
        self.walk(from, path, namespace, pending).into_iter().nth(path.len().checked_sub(1)?)
    }

    fn walk(&self, from: ScopeId, path: &[String], namespace: Namespace, pending: &mut Pending) -> Vec<Definition> {
        let mut steps: Vec<Definition> = vec![];
        for (index, name) in path.iter().enumerate() {
            let namespace = if index + 1 == path.len() { namespace } else { Namespace::Types };
            let within = match steps.last() {
                Some(last) => self.inside(last),
                None => Some(from),
            };
            let module = |scope| Definition { scope, name: name.clone(), kind: Kind::Module(scope) };
            let found = within.and_then(|within| match name.as_str() {
                "crate" => Some(module(ScopeId(0))),
                "self" => self.modules_around(within).next().map(module),
                "super" => self.modules_around(within).nth(1).map(module),
                _ if index > 0 => self.member(within, name, namespace, from, pending),
                _ => {
                    let blocks = self.outwards(from).take_while(|scope| !self.scopes[scope.0].is_module);
                    let mut scopes = blocks.chain(self.modules_around(from).next());
                    scopes.find_map(|scope| self.member(scope, name, namespace, from, pending))
                }
            });
            let Some(found) = found else { break };
            steps.push(found);
        }
        steps
    }

    /// The scope in which the segment after this one is looked up.
    fn inside(&self, definition: &Definition) -> Option<ScopeId> {
        match &definition.kind {
            Kind::Module(scope) | Kind::Enum(scope) => Some(*scope),
            Kind::Alias(path) => self.inside(&self.type_named(definition.scope, path)?),
            Kind::Other => None,
        }
    }

    /// A name of one scope, as seen from another. A name that is spelled out hides one that a glob brings.
    fn member(
        &self,
        scope: ScopeId,
        name: &str,
        namespace: Namespace,
        from: ScopeId,
        pending: &mut Pending,
    ) -> Option<Definition> {
        let question = (scope, name.to_owned(), namespace);
        if pending.contains(&question) {
            return None;
        }
        pending.push(question);
        let sees_private = self.outwards(from).any(|outer| outer == scope);
        let bindings = [name, "*"].into_iter().filter_map(|key| self.scopes[scope.0].bindings.get(key)).flatten();
        let found =
            bindings.filter(|(_, is_public)| *is_public || sees_private).find_map(|(binding, _)| match binding {
                Binding::Defined(name, space, kind) => {
                    (*space == namespace).then(|| Definition { scope, name: name.clone(), kind: kind.clone() })
                }
                Binding::Imported(_, path) => self.whole(scope, path, namespace, pending),
                Binding::Glob(path) => {
                    let source = self.inside(&self.whole(scope, path, Namespace::Types, pending)?)?;
                    self.member(source, name, namespace, scope, pending)
                }
            });
        pending.pop();
        found
    }
}
