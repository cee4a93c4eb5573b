//! Syntax to values. What is read is well typed and in range, with its sets and maps in order.

use std::collections::HashMap;

use super::context::{Context, ContextKey};
use super::literal;
use super::standard::{self, Meaning};
use crate::lean;
use crate::rules::{Program, RelIx, Relation};
use crate::syntax::{Kind, NodeIx, Syntax, SyntaxError, excerpt, unquote};
use crate::types::{Constructor, CtorIx, Int, ListKind, Notation, Scalar, Shape, TypeIx, Types};
use crate::value::{Form, Pool, Value};

/// The nodes and characters that may be read for each byte of text. A definition is read again at
/// each type and in each scope, which could otherwise cost far more than its length.
const WORK_PER_BYTE: usize = 16;

/// How many bytes of text all the `[value; count]` of one value may stand for.
const MOST_REPEATED_BYTES: usize = 4 << 20;

/// The position that the printer's name for a variable stands for.
pub(super) fn numbered_variable(name: &str) -> Option<usize> {
    name.strip_prefix('x')?.parse().ok()
}

/// Each task but `Read` takes its parts from the values read last.
enum Task<'a> {
    Read(NodeIx, TypeIx),
    Node(CtorIx, usize),
    Apply,
    Lambda(&'a str),
    /// This many elements and then a tail, written at this node.
    List(NodeIx, TypeIx, usize),
    Remember(u32, TypeIx),
}

/// Reads values from one text.
pub(crate) struct Reader<'a> {
    program: &'a Program,
    syntax: &'a Syntax,
    source: &'a str,
    pub(crate) context: Context,
    /// The positions of the lambdas' variables of each name, innermost last.
    binders: HashMap<&'a str, Vec<usize>>,
    definitions: HashMap<(u32, TypeIx), (Value, ContextKey)>,
    work_left: usize,
    repeats_left: usize,
    tasks: Vec<Task<'a>>,
    values: Vec<Value>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(program: &'a Program, syntax: &'a Syntax, source: &'a str) -> Self {
        Self {
            program,
            syntax,
            source,
            context: Context::default(),
            binders: HashMap::new(),
            definitions: HashMap::new(),
            work_left: source.len().saturating_mul(WORK_PER_BYTE),
            repeats_left: MOST_REPEATED_BYTES,
            tasks: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Reads `root` at type `ty`, in the context. Every call must be given the same pool.
    pub(crate) fn read(
        &mut self,
        pool: &mut Pool,
        root: NodeIx,
        ty: TypeIx,
    ) -> Result<Value, SyntaxError> {
        self.tasks = vec![Task::Read(root, ty)];
        self.binders.clear();
        self.context.unbind_all();
        while let Some(task) = self.tasks.pop() {
            // Each step lists its tasks in reading order.
            let first: usize = self.tasks.len();
            self.step(pool, task)?;
            self.tasks[first..].reverse();
        }
        Ok(self.pop())
    }

    fn step(&mut self, pool: &mut Pool, task: Task<'a>) -> Result<(), SyntaxError> {
        let value: Value = match task {
            Task::Read(node, ty) => return self.node(pool, node, ty),
            Task::Node(ctor, arity) => pool.intern(Form::Node(ctor, self.pop_many(arity).into())),
            Task::Apply => {
                let argument: Value = self.pop();
                pool.intern(Form::Apply(self.pop(), argument))
            }
            Task::Lambda(name) => {
                self.binders.entry(name).or_default().pop();
                self.context.unbind();
                pool.intern(Form::Lambda(self.pop()))
            }
            Task::List(node, ty, length) => self.join(pool, node, ty, length)?,
            Task::Remember(number, ty) => {
                let value: Value = self.pop();
                let key: ContextKey = self.context.key(pool, value);
                self.definitions.insert((number, ty), (value, key));
                value
            }
        };
        self.values.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Value {
        self.values.pop().expect("parts are read first")
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.values.split_off(self.values.len() - count)
    }

    fn text(&self, node: NodeIx) -> &'a str {
        &self.source[self.syntax.range(node)]
    }

    /// The last segment of a path.
    fn name(&self, node: NodeIx) -> &'a str {
        let path: &str = self.text(node);
        unraw(path.rsplit(':').next().unwrap_or(path).trim_start())
    }

    fn error(&self, node: NodeIx, message: String) -> SyntaxError {
        SyntaxError::new(self.syntax.range(node), message)
    }

    /// `detail` is empty, or follows the message with its own punctuation.
    fn misfit(&self, node: NodeIx, ty: TypeIx, detail: &str) -> SyntaxError {
        let (expected, found) = (self.program.types.name(ty), excerpt(self.text(node)));
        let message: String = format!("expected a value of type `{expected}`, found {found}");
        self.error(node, message + detail)
    }

    fn node(&mut self, pool: &mut Pool, node: NodeIx, ty: TypeIx) -> Result<(), SyntaxError> {
        let children: &[NodeIx] = self.syntax.children(node);
        let work: usize = match children.len() {
            0 => self.text(node).len(),
            count => count,
        };
        self.work_left = self.work_left.checked_sub(work).ok_or_else(|| {
            self.error(node, "the definitions are used in too many ways".to_owned())
        })?;
        if let Some(view) = self.view_at(node, ty) {
            self.build(CtorIx::FIRST, &[node], [view].into_iter());
            return Ok(());
        }
        if self.neutral(pool, node, ty)? || self.standard_call(node, ty) {
            return Ok(());
        }
        match (self.syntax.kind(node), self.program.types.shape(ty)) {
            (Kind::Shared(number), _) => self.shared(pool, number, ty),
            (_, Shape::Scalar(scalar)) => {
                let key: Option<Int> = self.scalar(node, ty, *scalar);
                let key: Int = key.ok_or_else(|| self.misfit(node, ty, ""))?;
                self.values.push(pool.intern(Form::Scalar(key)));
            }
            (Kind::Lambda, Shape::Function { parameter, result }) => {
                let name: &str = self.text(children[0]);
                let position: usize = self.context.bind(*parameter);
                self.binders.entry(name).or_default().push(position);
                self.tasks
                    .extend([Task::Read(children[1], *result), Task::Lambda(name)]);
            }
            (
                Kind::Tuple,
                Shape::Tuple {
                    fields,
                    array: false,
                },
            )
            | (
                Kind::List { rest: false },
                Shape::Tuple {
                    fields,
                    array: true,
                },
            ) if fields.len() == children.len() => {
                self.build(CtorIx::FIRST, children, fields.iter().copied());
            }
            (
                Kind::Repeat,
                Shape::Tuple {
                    fields,
                    array: true,
                },
            ) => {
                if self.repeats(node)? != fields.len() {
                    return Err(self.misfit(node, ty, ""));
                }
                let copies: Vec<NodeIx> = vec![children[0]; fields.len()];
                self.build(CtorIx::FIRST, &copies, fields.iter().copied());
            }
            (_, Shape::List { element, kind }) => self.list(pool, node, ty, *element, *kind)?,
            (_, Shape::Data { constructors, .. }) => self.data(node, ty, constructors)?,
            (_, Shape::Relation(lacking)) => self.relation(node, ty, lacking)?,
            _ => return Err(self.misfit(node, ty, "")),
        }
        Ok(())
    }

    /// Reads `node` if it is `Box::new(x)`, `String::from(x)`, `Vec::new()` or the like.
    fn standard_call(&mut self, node: NodeIx, ty: TypeIx) -> bool {
        let (Kind::Call { partial: false }, [head, args @ ..]) =
            (self.syntax.kind(node), self.syntax.children(node))
        else {
            return false;
        };
        if self.syntax.kind(*head) != Kind::Name {
            return false;
        }
        let shape: &Shape = self.program.types.shape(ty);
        match (standard::meaning(self.text(*head), shape), args) {
            (Some(Meaning::Argument), &[inner]) => self.tasks.push(Task::Read(inner, ty)),
            (Some(Meaning::Empty), []) => self.tasks.push(Task::Node(CtorIx::FIRST, 0)),
            _ => return false,
        }
        true
    }

    /// The count of `[value; count]`. Reading the value that often is then paid for.
    fn repeats(&mut self, node: NodeIx) -> Result<usize, SyntaxError> {
        let &[value, count] = self.syntax.children(node) else {
            unreachable!("a repetition has two parts");
        };
        let times: u128 = literal::integer(self.text(count)).ok_or_else(|| {
            let found: String = excerpt(self.text(count));
            self.error(count, format!("expected a count, found {found}"))
        })?;
        let bytes: u128 = times.saturating_mul(self.text(value).len() as u128);
        if bytes > self.repeats_left as u128 {
            let (found, limit) = (excerpt(self.text(node)), MOST_REPEATED_BYTES >> 20);
            return Err(self.error(node, format!("{found} stands for over {limit} MiB of text")));
        }
        self.repeats_left -= bytes as usize;
        self.work_left = self.work_left.saturating_add(2 * bytes as usize);
        Ok(times as usize)
    }

    /// A value with a view is written as that, unless it is a definition or a variable.
    fn view_at(&self, node: NodeIx, ty: TypeIx) -> Option<TypeIx> {
        let variable: Option<TypeIx> = self.variable(node).and_then(|at| self.context.type_at(at));
        let is_own: bool =
            variable == Some(ty) || matches!(self.syntax.kind(node), Kind::Shared(_));
        self.program.types.view(ty).filter(|_| !is_own)
    }

    fn build(&mut self, ctor: CtorIx, args: &[NodeIx], types: impl Iterator<Item = TypeIx>) {
        let parts = args.iter().zip(types);
        self.tasks
            .extend(parts.map(|(&arg, ty)| Task::Read(arg, ty)));
        self.tasks.push(Task::Node(ctor, args.len()));
    }

    fn shared(&mut self, pool: &Pool, number: u32, ty: TypeIx) {
        match self.definitions.get(&(number, ty)) {
            Some(&(value, key)) if key == self.context.key(pool, value) => self.values.push(value),
            _ => {
                let root: Option<NodeIx> = self.syntax.definition(number);
                let root: NodeIx = root.expect("references are checked with the syntax");
                self.tasks
                    .extend([Task::Read(root, ty), Task::Remember(number, ty)]);
            }
        }
    }

    /// Reads `node` if it is a variable, perhaps with arguments.
    fn neutral(&mut self, pool: &mut Pool, node: NodeIx, ty: TypeIx) -> Result<bool, SyntaxError> {
        let mut head: NodeIx = node;
        while self.syntax.kind(head) == (Kind::Call { partial: false }) {
            head = self.syntax.children(head)[0];
        }
        let Some(position) = self.variable(head) else {
            return Ok(false);
        };
        let mut args: Vec<NodeIx> = Vec::new();
        let mut call: NodeIx = node;
        while let [function, given @ ..] = self.syntax.children(call) {
            args.extend(given.iter().rev());
            call = *function;
        }
        let types: &Types = &self.program.types;
        let mut found: TypeIx = self.context.type_at(position).expect("it is in reach");
        for argument in args.into_iter().rev() {
            let Shape::Function { parameter, result } = types.shape(found) else {
                return Err(self.misfit(node, ty, ", which has too many arguments"));
            };
            self.tasks
                .extend([Task::Read(argument, *parameter), Task::Apply]);
            found = *result;
        }
        if !same_type(types, found, ty) {
            return Err(self.misfit(node, ty, &format!(" of type `{}`", types.name(found))));
        }
        let variable: Form = self.context.variable_at(position);
        self.values.push(pool.intern(variable));
        Ok(true)
    }

    fn variable(&self, node: NodeIx) -> Option<usize> {
        let name: &str = (self.syntax.kind(node) == Kind::Name).then(|| self.text(node))?;
        let bound: Option<&usize> = self.binders.get(name).and_then(|all| all.last());
        let fresh = || numbered_variable(name).filter(|&position| self.context.is_fresh(position));
        bound.copied().or_else(fresh)
    }

    /// The name and the other children of `name`, `name(..)` or `name { .. }`.
    fn named(&self, node: NodeIx) -> Option<(&'a str, &'a [NodeIx])> {
        match (self.syntax.kind(node), self.syntax.children(node)) {
            (Kind::Name, _) => Some((self.name(node), &[])),
            (Kind::Call { .. } | Kind::Record, [head, rest @ ..])
                if self.syntax.kind(*head) == Kind::Name =>
            {
                Some((self.name(*head), rest))
            }
            _ => None,
        }
    }

    fn scalar(&self, node: NodeIx, ty: TypeIx, scalar: Scalar) -> Option<Int> {
        let is_path: bool = matches!(self.syntax.kind(node), Kind::Number | Kind::Name)
            && self.text(node).contains("::");
        let name: &str = self.program.types.name(ty);
        if is_path && let Some(key) = literal::constant(self.text(node), name, scalar) {
            return Some(key);
        }
        match (self.syntax.kind(node), self.named(node), scalar) {
            (Kind::Number, ..) => {
                let text: &str = self.text(node);
                literal::number(text.strip_suffix(name).unwrap_or(text), scalar)
            }
            (Kind::Quoted, _, Scalar::Char) => {
                let character: char = unquote(self.text(node))?.parse().ok()?;
                Some(u32::from(character).into())
            }
            (Kind::Name, Some(("false", _)), Scalar::Bool) => Some(Int::ZERO),
            (Kind::Name, Some(("true", _)), Scalar::Bool) => Some(Int::ONE),
            (Kind::Name, Some(("inf", _)), _) => literal::number("inf", scalar),
            (Kind::Name, Some(("NaN", _)), _) => literal::nan(None, scalar),
            (Kind::Call { partial: false }, Some(("NaN", &[bits])), _) => {
                literal::nan(Some(literal::integer(self.text(bits))?), scalar)
            }
            _ => None,
        }
    }

    fn data(
        &mut self,
        node: NodeIx,
        ty: TypeIx,
        constructors: &[Constructor],
    ) -> Result<(), SyntaxError> {
        let (name, args) = self.named(node).ok_or_else(|| self.misfit(node, ty, ""))?;
        let Some(index) = constructors.iter().position(|it| unraw(it.name) == name) else {
            let name: String = excerpt(name);
            let detail: String =
                format!(": {name} is no constructor of it and no variable in scope");
            return Err(self.misfit(node, ty, &detail));
        };
        let Constructor {
            fields, notation, ..
        } = &constructors[index];
        let args: Vec<NodeIx> = match (self.syntax.kind(node), notation) {
            (Kind::Record, Notation::Named) => self.fields(node, &constructors[index], args)?,
            (Kind::Name, _) | (Kind::Call { partial: false }, Notation::Positional)
                if args.len() == fields.len() =>
            {
                args.to_vec()
            }
            _ => {
                let detail: String = match (fields.len(), notation) {
                    (0, _) => format!(": `{name}` has no fields"),
                    (_, Notation::Named) => format!(": `{name}` has named fields"),
                    (1, _) => format!(": `{name}` takes 1 argument"),
                    (count, _) => format!(": `{name}` takes {count} arguments"),
                };
                return Err(self.misfit(node, ty, &detail));
            }
        };
        self.build(CtorIx::new(index), &args, fields.iter().map(|it| it.ty));
        Ok(())
    }

    /// The values of `written`, which has names and values in turn, in the order of the fields.
    fn fields(
        &self,
        node: NodeIx,
        Constructor { name, fields, .. }: &Constructor,
        written: &[NodeIx],
    ) -> Result<Vec<NodeIx>, SyntaxError> {
        let mut values: Vec<Option<NodeIx>> = vec![None; fields.len()];
        for pair in written.chunks_exact(2) {
            let field: &str = self.name(pair[0]);
            let fault: &str = match fields.iter().position(|it| unraw(it.name) == field) {
                None => "has no field",
                Some(position) if values[position].replace(pair[1]).is_some() => {
                    "repeats the field"
                }
                Some(_) => continue,
            };
            return Err(self.error(pair[0], format!("`{name}` {fault} {}", excerpt(field))));
        }
        let missing = |field: &str| self.error(node, format!("`{name}` lacks the field `{field}`"));
        (values.into_iter().zip(fields))
            .map(|(value, field)| value.ok_or_else(|| missing(field.name)))
            .collect()
    }

    fn relation(
        &mut self,
        node: NodeIx,
        ty: TypeIx,
        lacking: &[TypeIx],
    ) -> Result<(), SyntaxError> {
        let (name, args) = (self.named(node))
            .filter(|_| self.syntax.kind(node) != Kind::Record)
            .ok_or_else(|| self.misfit(node, ty, ""))?;
        let program: &Program = self.program;
        let number: Option<&str> = name.split_once('#').map(|(_, number)| number.trim_start());
        let fits = |&index: &usize| {
            let relation: &Relation = &program.relations[RelIx::new(index)];
            let rest: Option<&[TypeIx]> = relation.parameters.get(args.len()..);
            number.map_or(unraw(&relation.name) == name, |it| it.parse() == Ok(index))
                && rest.is_some_and(|rest| same_types(&program.types, rest, lacking))
        };
        let mut fitting = (0..program.relations.len()).filter(fits).map(RelIx::new);
        match (fitting.next(), fitting.next()) {
            (Some(relation), None) => {
                let parameters: &[TypeIx] = &program.relations[relation].parameters;
                self.build(relation.as_ctor(), args, parameters.iter().copied());
                Ok(())
            }
            (None, _) => Err(self.misfit(node, ty, ": no relation of that name fits")),
            _ => Err(self.misfit(node, ty, ": several relations of that name fit")),
        }
    }

    fn list(
        &mut self,
        pool: &mut Pool,
        node: NodeIx,
        ty: TypeIx,
        element: TypeIx,
        kind: ListKind,
    ) -> Result<(), SyntaxError> {
        let children: &[NodeIx] = self.syntax.children(node);
        let written: Kind = self.syntax.kind(node);
        let has_rest: bool = written == Kind::List { rest: true };
        let mut length: usize = children.len() - usize::from(has_rest);
        match (written, kind) {
            (Kind::Quoted, ListKind::Text) if self.text(node).starts_with('"') => {
                for character in unquote(self.text(node)).unwrap_or_default().chars() {
                    let key: Int = u32::from(character).into();
                    self.values.push(pool.intern(Form::Scalar(key)));
                    length += 1;
                }
            }
            (Kind::List { .. }, _) | (Kind::Set, ListKind::Set) => {
                let elements = children[..length].iter();
                self.tasks
                    .extend(elements.map(|&child| Task::Read(child, element)));
            }
            (Kind::Repeat, _) => {
                length = self.repeats(node)?;
                self.tasks
                    .extend((0..length).map(|_| Task::Read(children[0], element)));
            }
            (Kind::Set, ListKind::Map) if children.is_empty() => {}
            (Kind::Map, ListKind::Map) => {
                let program: &Program = self.program;
                let part = |position| program.field_type(element, CtorIx::FIRST, position);
                for entry in children.chunks_exact(2) {
                    self.build(CtorIx::FIRST, entry, (0..2).map(part));
                }
                length /= 2;
            }
            _ => return Err(self.misfit(node, ty, "")),
        }
        self.tasks.push(match has_rest {
            true => Task::Read(children[length], ty),
            false => Task::Node(CtorIx::FIRST, 0),
        });
        self.tasks.push(Task::List(node, ty, length));
        Ok(())
    }

    fn join(
        &mut self,
        pool: &mut Pool,
        node: NodeIx,
        ty: TypeIx,
        length: usize,
    ) -> Result<Value, SyntaxError> {
        let types: &Types = &self.program.types;
        let &Shape::List { element, kind } = types.shape(ty) else {
            unreachable!("only a list is joined");
        };
        let mut list: Value = self.pop();
        let mut elements: Vec<Value> = self.pop_many(length);
        if matches!(kind, ListKind::Set | ListKind::Map) {
            lean::sort_by(&mut elements, &mut |&a, &b| {
                pool.compare(a, b, types, element)
            });
        }
        for element in elements.into_iter().rev() {
            list = pool.intern(Form::Node(CtorIx::CONS, [element, list].into()));
            if !pool.starts_in_order(list, types, ty) {
                let what: &str = if kind == ListKind::Map {
                    "a key"
                } else {
                    "an element"
                };
                let fault: &str = match self.syntax.kind(node) {
                    Kind::List { rest: true } => "twice or out of order",
                    _ => "twice",
                };
                let found: String = excerpt(self.text(node));
                return Err(self.error(node, format!("{found} has {what} {fault}")));
            }
        }
        Ok(list)
    }
}

fn unraw(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// Function and relation types stand for no Rust type, so equal ones may be in the table twice.
fn same_type(types: &Types, a: TypeIx, b: TypeIx) -> bool {
    let parts = |ty: TypeIx| match types.shape(ty) {
        Shape::Function { parameter, result } => Some([*parameter, *result]),
        _ => None,
    };
    a == b
        || match (types.shape(a), types.shape(b)) {
            (Shape::Relation(a), Shape::Relation(b)) => same_types(types, a, b),
            _ => (parts(a).zip(parts(b))).is_some_and(|(a, b)| same_types(types, &a, &b)),
        }
}

fn same_types(types: &Types, a: &[TypeIx], b: &[TypeIx]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| same_type(types, a, b))
}
