//! What a stream of modules holds, as `wasmparser` reads them.

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

use wasmparser::Operator::{self, Block, Br, BrTable, Else, End, If, Loop, Return, Unreachable};
use wasmparser::{Parser, Payload};

#[derive(Default)]
pub struct Census {
    /// The instructions of each module. `else` and `end` do not count.
    pub sizes: Vec<usize>,
    /// How deep the blocks of each module nest.
    pub depths: Vec<usize>,
    /// The instructions that follow a `br`, `br_table`, `return` or `unreachable` in their block.
    pub dead: usize,
    /// The names of the opcodes that came up.
    pub opcodes: HashSet<String>,
}

impl Census {
    /// Fails if the module is not valid.
    pub fn add(&mut self, bytes: &[u8]) -> wasmparser::Result<()> {
        wasmparser::validate(bytes)?;
        let (mut size, mut deepest): (usize, usize) = (0, 0);
        let mut seen: HashSet<Discriminant<Operator<'_>>> = HashSet::new();
        for payload in Parser::new(0).parse_all(bytes) {
            let Payload::CodeSectionEntry(body) = payload? else {
                continue;
            };
            // The depth of the outermost block that control has left.
            let (mut depth, mut left_at): (usize, Option<usize>) = (0, None);
            for operator in body.get_operators_reader()? {
                let operator: Operator<'_> = operator?;
                if let Else | End = operator {
                    left_at = left_at.filter(|&left| left < depth);
                    depth = depth.saturating_sub((operator == End).into());
                    continue;
                }
                self.dead += usize::from(left_at.is_some());
                match operator {
                    Block { .. } | Loop { .. } | If { .. } => depth += 1,
                    Br { .. } | BrTable { .. } | Return | Unreachable => {
                        left_at = left_at.or(Some(depth));
                    }
                    _ => {}
                }
                (size, deepest) = (size + 1, deepest.max(depth));
                if seen.insert(discriminant(&operator)) {
                    let text: String = format!("{operator:?}");
                    self.opcodes
                        .extend(text.split(' ').next().map(str::to_owned));
                }
            }
        }
        self.sizes.push(size);
        self.depths.push(deepest);
        Ok(())
    }

    pub fn instructions(&self) -> usize {
        self.sizes.iter().sum()
    }
}

#[test]
fn it_counts_instructions_nesting_and_dead_code() {
    use crate::syntax::{Function, Instr, Memory, Module, Signature};

    let signature = || Signature {
        params: vec![],
        results: vec![],
    };
    let inner = Instr::Loop(signature(), vec![Instr::Nop]);
    let body = vec![
        Instr::Block(signature(), vec![Instr::Br(0), inner]),
        Instr::Nop,
    ];
    let mut module = Module {
        memory: Memory {
            least: 1,
            most: 1,
            data: vec![],
        },
        globals: vec![],
        functions: vec![Function {
            signature: signature(),
            locals: vec![],
            body,
        }],
    };
    let mut census = Census::default();
    census.add(&crate::encode::encode(&module)).unwrap();
    assert_eq!((census.instructions(), module.instructions()), (5, 5));
    assert_eq!(
        (census.depths[0], census.dead, census.opcodes.len()),
        (2, 2, 4)
    );

    module.functions[0].body.push(Instr::Drop);
    assert!(census.add(&crate::encode::encode(&module)).is_err());
}
