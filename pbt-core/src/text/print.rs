//! Values to text.

use std::fmt::Write;

use super::context::Context;
use super::literal;
use super::read::numbered_variable;
use super::share::{Occurrence, Sharing, Use};
use crate::lean::Each;
use crate::rules::{Program, RelIx, Relation};
use crate::syntax::is_word;
use crate::types::{Constructor, CtorIx, Int, ListKind, Notation, Scalar, Shape, TypeIx};
use crate::value::{Form, Pool, Value};

/// The least room that an argument of an abridged atom gets.
const LEAST_SHARE: usize = 16;

enum Task<'a> {
    Text(&'a str),
    Value(Value, TypeIx),
    /// What follows an element in `[a, b, ..rest]`.
    Tail(Value, TypeIx),
    /// The elements of a set or map from this cell on, with the text before the first.
    Members(Value, TypeIx, &'a str),
    Unbind,
    /// The text from this offset on is a repeated subterm.
    Define(Occurrence, usize),
}

/// Prints values. A part that does not fit its type is shown as `?`.
pub(crate) struct Printer<'a> {
    program: &'a Program,
    pool: &'a Pool,
    pub(crate) context: Context,
    /// Whether the text is for a certificate: it survives quoting, and tells all relations apart.
    pub(crate) pasteable: bool,
    pub(crate) sharing: Option<Sharing>,
    out: String,
    limit: usize,
    tasks: Vec<Task<'a>>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(program: &'a Program, pool: &'a Pool, scope: &[TypeIx]) -> Self {
        Self {
            program,
            pool,
            context: Context::new(scope),
            pasteable: false,
            sharing: None,
            out: String::new(),
            limit: usize::MAX,
            tasks: Vec::new(),
        }
    }

    /// The text of `value`. One that is cut short ends in `…` and is longer than `limit` bytes.
    pub(crate) fn value(&mut self, value: Value, ty: TypeIx, limit: Option<usize>) -> String {
        self.tasks.push(Task::Value(value, ty));
        self.run(limit)
    }

    /// The text of an atom. If it is too long, its arguments share the room.
    pub(crate) fn atom(&mut self, relation: RelIx, args: &[Value], limit: Option<usize>) -> String {
        self.relation(relation, args);
        self.tasks.reverse();
        let whole: String = self.run(limit);
        let Some(limit) = limit.filter(|_| whole.ends_with('…') && !args.is_empty()) else {
            return whole;
        };
        let Relation {
            name, parameters, ..
        } = &self.program.relations[relation];
        let mut text: String = format!("{name}(");
        for (position, (&arg, &ty)) in args.iter().zip(parameters).enumerate() {
            let left: usize = args.len() - position;
            let share: usize = limit.saturating_sub(text.len()) / left;
            text += &self.value(arg, ty, Some(share.max(LEAST_SHARE)));
            text += if left == 1 { ")" } else { ", " };
        }
        text
    }

    fn run(&mut self, limit: Option<usize>) -> String {
        self.limit = limit.unwrap_or(usize::MAX);
        while let Some(task) = self.tasks.pop() {
            if self.out.len() > self.limit {
                self.out.push('…');
                self.tasks.clear();
                self.context.unbind_all();
                break;
            }
            // Each step lists its tasks in reading order.
            let first: usize = self.tasks.len();
            self.step(task);
            self.tasks[first..].reverse();
        }
        std::mem::take(&mut self.out)
    }

    fn step(&mut self, task: Task<'a>) {
        match task {
            Task::Text(text) => self.out.push_str(text),
            Task::Value(value, ty) => self.occurrence(value, ty),
            Task::Tail(list, ty) => self.tail(list, ty),
            Task::Members(list, ty, before) => self.members(list, ty, before),
            Task::Unbind => self.context.unbind(),
            Task::Define(occurrence, start) => {
                if let Some(sharing) = &mut self.sharing {
                    let number: u32 = sharing.define(occurrence, &self.out[start..]);
                    self.out.truncate(start);
                    self.write(format_args!("@{number}"));
                }
            }
        }
    }

    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        // Writing to a `String` cannot fail.
        let _ = self.out.write_fmt(text);
    }

    /// Identifies a subterm, if subterms are being shared and this one has parts.
    fn sharable(&mut self, value: Value, ty: TypeIx) -> Option<(Occurrence, &mut Sharing)> {
        let sharing: &mut Sharing = self.sharing.as_mut()?;
        let has_parts: bool = match self.pool.form(value) {
            Form::Node(_, args) => !args.is_empty(),
            form => matches!(form, Form::Lambda(_) | Form::Apply(..)),
        };
        has_parts.then(|| ((value, ty, self.context.key(self.pool, value)), sharing))
    }

    fn is_repeated(&mut self, value: Value, ty: TypeIx) -> bool {
        self.sharable(value, ty)
            .is_some_and(|(occurrence, sharing)| {
                sharing.is_counting() || sharing.use_of(occurrence) != Use::Once
            })
    }

    fn occurrence(&mut self, value: Value, ty: TypeIx) {
        let start: usize = self.out.len();
        let Some((occurrence, sharing)) = self.sharable(value, ty) else {
            return self.form(value, ty);
        };
        match sharing.visit(occurrence) {
            Use::Once => self.form(value, ty),
            Use::Repeated => {
                self.form(value, ty);
                self.tasks.push(Task::Define(occurrence, start));
            }
            Use::Defined(number) => self.write(format_args!("@{number}")),
        }
    }

    fn form(&mut self, value: Value, ty: TypeIx) {
        match (self.pool.form(value), self.program.types.shape(ty)) {
            (Form::Scalar(key), Shape::Scalar(scalar)) => self.scalar(*scalar, *key),
            (Form::Hole(number), _) => self.write(format_args!("_{number}")),
            (Form::Bound(_) | Form::Fresh(_) | Form::Apply(..), _) => self.neutral(value),
            (Form::Lambda(body), Shape::Function { parameter, result }) => {
                let position: usize = self.context.bind(*parameter);
                self.write(format_args!("|x{position}| "));
                self.tasks
                    .extend([Task::Value(*body, *result), Task::Unbind]);
            }
            (Form::Node(_, args), _) if self.program.types.view(ty).is_some() => {
                let parts = args.iter().zip(self.program.types.view(ty));
                (self.tasks).extend(parts.map(|(&parts, view)| Task::Value(parts, view)));
            }
            (Form::Node(ctor, args), Shape::Data { constructors, .. })
                if ctor.index() < constructors.len() =>
            {
                self.constructor(&constructors[*ctor], args);
            }
            (Form::Node(_, args), Shape::Tuple { fields, array }) => {
                let (open, close): (&str, &str) = match (array, args.len()) {
                    (true, _) => ("[", "]"),
                    (false, 1) => ("(", ",)"),
                    (false, _) => ("(", ")"),
                };
                self.sequence(open, args, fields.iter().copied(), close);
            }
            (Form::Node(..), Shape::List { element, kind }) => {
                self.list(value, ty, *element, *kind);
            }
            (Form::Node(ctor, args), Shape::Relation(_))
                if ctor.index() < self.program.relations.len() =>
            {
                self.relation(RelIx::of_ctor(*ctor), args);
            }
            _ => self.out.push('?'),
        }
    }

    fn scalar(&mut self, scalar: Scalar, key: Int) {
        match scalar {
            // Dividing a wide integer is slow, and a derivation prints millions.
            Scalar::Integer { .. } => match i64::try_from(key) {
                Ok(narrow) => self.write(format_args!("{narrow}")),
                Err(_) => self.write(format_args!("{key}")),
            },
            Scalar::Bool => self.write(format_args!("{}", key != 0)),
            Scalar::F32 | Scalar::F64 => literal::write_float(&mut self.out, scalar, key),
            Scalar::Char => {
                let quote: char = if self.pasteable { '"' } else { '\'' };
                self.out.push(quote);
                literal::write_character(&mut self.out, key, quote, self.pasteable);
                self.out.push(quote);
            }
        }
    }

    /// A variable with its arguments, if any.
    fn neutral(&mut self, value: Value) {
        let mut head: &Form = self.pool.form(value);
        let mut args: Vec<Value> = Vec::new();
        while let Form::Apply(function, argument) = head {
            args.push(*argument);
            head = self.pool.form(*function);
        }
        let position: Option<usize> = self.context.position_of(head);
        match (head, position) {
            (Form::Hole(number), _) => self.write(format_args!("_{number}")),
            (_, Some(position)) => self.write(format_args!("x{position}")),
            (_, None) => self.out.push('?'),
        }
        let mut ty: Option<TypeIx> = position.and_then(|position| self.context.type_at(position));
        for argument in args.into_iter().rev() {
            let shown: Task<'a> = match ty.map(|ty| self.program.types.shape(ty)) {
                Some(Shape::Function { parameter, result }) => {
                    ty = Some(*result);
                    Task::Value(argument, *parameter)
                }
                // A hole has no known type, but its arguments are mostly variables.
                _ => match self.context.position_of(self.pool.form(argument)) {
                    Some(_) => Task::Value(argument, TypeIx::default()),
                    None => Task::Text("_"),
                },
            };
            self.tasks.extend([Task::Text("("), shown, Task::Text(")")]);
        }
    }

    fn constructor(&mut self, constructor: &'a Constructor, args: &[Value]) {
        self.name(constructor.name);
        let fields = constructor.fields.iter();
        match constructor.notation {
            _ if args.is_empty() => {}
            Notation::Named => {
                for (position, (field, &arg)) in fields.zip(args).enumerate() {
                    let before: &str = if position == 0 { " { " } else { ", " };
                    self.tasks
                        .extend([before, field.name, ": "].each(Task::Text));
                    self.tasks.push(Task::Value(arg, field.ty));
                }
                self.tasks.push(Task::Text(" }"));
            }
            _ => self.sequence("(", args, fields.map(|field| field.ty), ")"),
        }
    }

    fn name(&mut self, name: &str) {
        if numbered_variable(name).is_some() {
            self.out.push_str("Self::");
        }
        self.out.push_str(name);
    }

    fn relation(&mut self, relation: RelIx, args: &[Value]) {
        let relations: &Vec<Relation> = &self.program.relations;
        let Relation {
            name, parameters, ..
        } = &relations[relation];
        let is_unique = || relations.iter().filter(|it| it.name == *name).count() == 1;
        if !self.pasteable || (is_word(name) && is_unique()) {
            self.name(name);
        } else {
            let word: &str = if is_word(name) { name } else { "goal" };
            self.write(format_args!("{word}#{}", relation.index()));
        }
        let close: &str = match (args.len(), parameters.len()) {
            (0, 0) => return,
            (0, _) => "..)",
            (given, all) if given < all => ", ..)",
            _ => ")",
        };
        self.sequence("(", args, parameters.iter().copied(), close);
    }

    fn sequence(
        &mut self,
        open: &str,
        values: &[Value],
        types: impl Iterator<Item = TypeIx>,
        close: &'a str,
    ) {
        self.out.push_str(open);
        // Each value takes a byte at least, so the rest would be cut.
        let shown = values.iter().zip(types).take(self.limit.saturating_add(1));
        for (position, (&value, ty)) in shown.enumerate() {
            self.tasks
                .extend((position > 0).then_some(Task::Text(", ")));
            self.tasks.push(Task::Value(value, ty));
        }
        self.tasks.push(Task::Text(close));
    }

    /// The two parts of a list cell or a pair.
    fn halves(&self, value: Value) -> Option<(Value, Value)> {
        match self.pool.form(value) {
            Form::Node(_, args) if args.len() == 2 => Some((args[0], args[1])),
            _ => None,
        }
    }

    fn list(&mut self, list: Value, ty: TypeIx, element: TypeIx, kind: ListKind) {
        if kind == ListKind::Sequence || !self.has_literal(list, ty, element, kind) {
            self.out.push('[');
            match self.halves(list) {
                Some((head, tail)) => self
                    .tasks
                    .extend([Task::Value(head, element), Task::Tail(tail, ty)]),
                None => self.out.push(']'),
            }
        } else if kind == ListKind::Text {
            self.string(list);
        } else {
            self.out.push('{');
            self.members(list, ty, "");
        }
    }

    /// Whether a string, set or map can be written in its own notation, which has no place for a
    /// variable or a definition in the stead of a tail, a character or an entry.
    fn has_literal(&mut self, list: Value, ty: TypeIx, element: TypeIx, kind: ListKind) -> bool {
        let mut rest: Value = list;
        for _ in 0..=self.limit {
            let Some((head, tail)) = self.halves(rest) else {
                return matches!(self.pool.form(rest), Form::Node(..));
            };
            let head_fits: bool = match kind {
                ListKind::Text => matches!(self.pool.form(head), Form::Scalar(_)),
                ListKind::Map => self.halves(head).is_some() && !self.is_repeated(head, element),
                ListKind::Set | ListKind::Sequence => true,
            };
            if !head_fits || self.is_repeated(tail, ty) {
                return false;
            }
            rest = tail;
        }
        true
    }

    fn string(&mut self, mut rest: Value) {
        self.out.push('"');
        while let Some((head, tail)) = self.halves(rest)
            && let Form::Scalar(key) = self.pool.form(head)
            && self.out.len() <= self.limit
        {
            literal::write_character(&mut self.out, *key, '"', self.pasteable);
            rest = tail;
        }
        self.tasks.push(Task::Text("\""));
    }

    fn members(&mut self, list: Value, ty: TypeIx, before: &str) {
        let (Some((head, tail)), Shape::List { element, kind }) =
            (self.halves(list), self.program.types.shape(ty))
        else {
            return self.out.push('}');
        };
        self.out.push_str(before);
        match (kind, self.halves(head)) {
            (ListKind::Map, Some((key, value))) => {
                let part = |position| self.program.field_type(*element, CtorIx::FIRST, position);
                let (key, value) = (Task::Value(key, part(0)), Task::Value(value, part(1)));
                self.tasks.extend([key, Task::Text(": "), value]);
            }
            _ => self.tasks.push(Task::Value(head, *element)),
        }
        self.tasks.push(Task::Members(tail, ty, ", "));
    }

    fn tail(&mut self, list: Value, ty: TypeIx) {
        match self.halves(list) {
            Some((head, tail)) if !self.is_repeated(list, ty) => {
                let element: TypeIx = self.program.field_type(ty, CtorIx::CONS, 0);
                self.out.push_str(", ");
                self.tasks
                    .extend([Task::Value(head, element), Task::Tail(tail, ty)]);
            }
            None if matches!(self.pool.form(list), Form::Node(..)) => self.out.push(']'),
            _ => {
                self.out.push_str(", ..");
                self.tasks.extend([Task::Value(list, ty), Task::Text("]")]);
            }
        }
    }
}
