//! The same values from Rust written for the one job.

use pbt_examples::paper::lambda::Exp;

#[derive(Clone, Copy)]
enum Token {
    Var(usize),
    App,
    Lam,
}

/// Extends a term in prefix order. `holes` has the binders above each missing subterm.
fn extend(
    tokens: &mut Vec<Token>,
    holes: &mut Vec<usize>,
    room: usize,
    emit: &mut dyn FnMut(Exp),
) -> u64 {
    let Some(binders) = holes.pop() else {
        emit(build(&mut tokens.iter()));
        return 1;
    };
    let mut count: u64 = 0;
    let variables = (0..binders).map(|index| (Token::Var(index), 0, binders));
    for (token, children, inner) in
        variables.chain([(Token::App, 2, binders), (Token::Lam, 1, binders + 1)])
    {
        if holes.len() + children < room {
            tokens.push(token);
            holes.extend(std::iter::repeat_n(inner, children));
            count += extend(tokens, holes, room - 1, emit);
            holes.truncate(holes.len() - children);
            tokens.pop();
        }
    }
    holes.push(binders);
    count
}

fn build(tokens: &mut std::slice::Iter<'_, Token>) -> Exp {
    match tokens.next().expect("the tokens are a whole term") {
        Token::Var(index) => Exp::Var(*index),
        Token::App => Exp::App(Box::new(build(tokens)), Box::new(build(tokens))),
        Token::Lam => Exp::Lam(Box::new(build(tokens))),
    }
}

/// Emits every closed lambda term of at most `size` nodes, and counts them.
pub fn closed_terms(size: u32, emit: &mut dyn FnMut(Exp)) -> u64 {
    extend(&mut Vec::new(), &mut vec![0], size as usize, emit)
}
