//! Thompson's construction: a regex as a graph with a node for each class, choice and assertion.

use regex_syntax::hir::{
    Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, LookSet, Repetition,
};

const MOST_NODES: usize = 100_000;
/// How often a loop inside another goes round again. Its words then have six letters on average.
const LOOP_SHARE: f64 = 0.8;

/// The numbers are those of the nodes that come next.
pub(super) enum Node {
    Accept,
    /// One character of the class with this number.
    Read(usize, usize),
    Assert(Look, usize),
    /// Each way on, with its share of the draws.
    Fork(Vec<(usize, f64)>),
}

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) classes: Vec<ClassUnicode>,
    pub(super) start: usize,
    pub(super) looks: LookSet,
}

impl Graph {
    pub(super) const ACCEPT: usize = 0;

    pub(super) fn of(regex: &Hir) -> Result<Self, String> {
        let mut graph: Self = Self {
            nodes: vec![Node::Accept],
            classes: Vec::new(),
            start: 0,
            looks: regex.properties().look_set(),
        };
        graph.start = graph.before(regex, Self::ACCEPT)?;
        Ok(graph)
    }

    fn add(&mut self, node: Node) -> Result<usize, String> {
        if self.nodes.len() == MOST_NODES {
            return Err(format!(
                "with its repetitions written out, it has more than {MOST_NODES} parts"
            ));
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    fn read(&mut self, class: &ClassUnicode, next: usize) -> Result<usize, String> {
        let known: Option<usize> = self.classes.iter().position(|other| other == class);
        self.classes.extend(known.is_none().then(|| class.clone()));
        self.add(Node::Read(known.unwrap_or(self.classes.len() - 1), next))
    }

    /// The node that matches `regex` and goes on to `next`. The parser limits how deep this goes.
    fn before(&mut self, regex: &Hir, next: usize) -> Result<usize, String> {
        const NOT_TEXT: &str = "it can match bytes that are not UTF-8";
        match regex.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => {
                let text: &str = str::from_utf8(&literal.0).map_err(|_| NOT_TEXT)?;
                text.chars().rev().try_fold(next, |next, only| {
                    self.read(
                        &ClassUnicode::new([ClassUnicodeRange::new(only, only)]),
                        next,
                    )
                })
            }
            HirKind::Class(Class::Unicode(class)) => self.read(class, next),
            HirKind::Class(Class::Bytes(class)) => {
                self.read(&class.to_unicode_class().ok_or(NOT_TEXT)?, next)
            }
            HirKind::Look(look) => self.add(Node::Assert(*look, next)),
            HirKind::Repetition(repetition) => self.repeated(repetition, next),
            HirKind::Capture(group) => self.before(&group.sub, next),
            HirKind::Concat(parts) => {
                (parts.iter().rev()).try_fold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(choices) => {
                let share: f64 = 1.0 / choices.len() as f64;
                let starts = choices.iter().map(|it| Ok((self.before(it, next)?, share)));
                let starts: Vec<(usize, f64)> = starts.collect::<Result<_, String>>()?;
                self.add(Node::Fork(starts))
            }
        }
    }

    fn repeated(&mut self, repetition: &Repetition, next: usize) -> Result<usize, String> {
        let Repetition { min, max, sub, .. } = repetition;
        let (mut start, mut copies): (usize, u32) = (next, *min);
        if let Some(max) = *max {
            for left in 1..=max - min {
                // So each count of `x{1,20}` is as likely as another.
                let stop: f64 = 1.0 / (f64::from(left) + 1.0);
                let again: usize = self.before(sub, start)?;
                start = self.add(Node::Fork(vec![(again, 1.0 - stop), (next, stop)]))?;
            }
        } else {
            start = self.add(Node::Fork(Vec::new()))?;
            let again: usize = self.before(sub, start)?;
            self.nodes[start] = Node::Fork(vec![(again, LOOP_SHARE), (next, 1.0 - LOOP_SHARE)]);
            // A copy of `x` before the loop of `x+` would have loops of its own, and random search
            // would spend the whole length in those.
            if copies > 0 {
                (start, copies) = (again, copies - 1);
            }
        }
        (0..copies).try_fold(start, |next, _| self.before(sub, next))
    }
}
