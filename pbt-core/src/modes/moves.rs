//! How a call passes its arguments.

use super::{Moded, Move, Op, OpIx, Place, Register};

/// A premise's registers follow those of its rule or, if it is the last, take their place.
pub(super) fn plan_calls(moded: &mut Moded) {
    for (at, op) in moded.ops.iter_mut().enumerate() {
        if let Op::Call(call) = op {
            call.next = OpIx::new(at + 1);
            call.shift = moded.registers * usize::from(!call.site.last);
            let spare: Register = Register::new(2 * moded.registers);
            call.moves = in_sequence(&call.arguments, call.shift, spare).into();
        }
    }
}

/// Moves that, one by one, leave each argument in its register, counting from `first`.
fn in_sequence(arguments: &[Place], first: usize, spare: Register) -> Vec<Move> {
    let (mut pending, mut moves): (Vec<Move>, Vec<Move>) = Default::default();
    for (at, &from) in arguments.iter().enumerate() {
        let to: Register = Register::new(first + at);
        if from.register != to || from.offset != 0 {
            let mask: i64 = -i64::from(from.register != Register::ZERO);
            pending.push(Move { from, mask, to });
        }
    }
    while let Some(&Move { to: blocked, .. }) = pending.first() {
        let is_free = |it: &Move| {
            (pending.iter()).all(|other| other.to == it.to || other.from.register != it.to)
        };
        if let Some(at) = pending.iter().position(is_free) {
            moves.push(pending.remove(at));
            continue;
        }
        // Only cycles are left. This one is undone before another needs the spare register.
        moves.push(Move {
            from: Place::at(blocked),
            mask: -1,
            to: spare,
        });
        for it in &mut pending {
            if it.from.register == blocked {
                it.from.register = spare;
            }
        }
    }
    moves
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moves_in_sequence_do_what_moves_at_once_would() {
        for code in 0..5_usize.pow(4) * 16 {
            let argument = |at: u32| Place {
                register: Register::new(code / 16 / 5_usize.pow(at) % 5),
                offset: (code >> at & 1) as i64,
            };
            let arguments = [0, 1, 2, 3].map(argument);
            let mut registers = [10, 20, 30, 40, 50, 0];
            let expected = arguments.map(|it| registers[it.register.index()] + it.offset);
            for Move { from, to, .. } in in_sequence(&arguments, 0, Register(5)) {
                registers[to.index()] = registers[from.register.index()] + from.offset;
            }
            assert_eq!(registers[..4], expected, "{arguments:?}");
        }
    }
}
