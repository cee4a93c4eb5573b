//! Finds the names that a piece of Rust takes from outside.
//!
//! A block waits for each variable that it reads, so a name that it binds itself must not count.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Ident, Lit, LitStr, Member, Pat, Token};

/// The free names of `block`, each once, in order.
pub(super) fn of_block(block: &Block) -> Vec<Ident> {
    let mut reads: Reads = Reads::default();
    reads.visit_block(block);
    reads.free()
}

/// The fields that `block` reads of a free name, if it uses that in no other way.
pub(super) fn fields_of(block: &Block, name: &Ident) -> Option<Vec<String>> {
    let mut reads: Reads = Reads::default();
    reads.visit_block(block);
    let own = reads.uses.into_iter().filter(|it| it.0 == *name);
    own.map(|(_, field)| field).collect()
}

/// The free names of `expr`, each once, in order.
pub(super) fn of_expr(expr: &Expr) -> Vec<Ident> {
    let mut reads: Reads = Reads::default();
    reads.visit_expr(expr);
    reads.free()
}

#[derive(Default)]
struct Reads {
    bound: Vec<Ident>,
    /// Each use of a free name, and the field that it takes.
    uses: Vec<(Ident, Option<String>)>,
}

impl Reads {
    fn read(&mut self, name: &Ident) {
        self.read_part(name, None);
    }

    fn read_part(&mut self, name: &Ident, field: Option<String>) {
        if !self.bound.contains(name) {
            self.uses.push((name.clone(), field));
        }
    }

    fn free(self) -> Vec<Ident> {
        let mut free: Vec<Ident> = Vec::new();
        for (name, _) in self.uses {
            if !free.contains(&name) {
                free.push(name);
            }
        }
        free
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outside: usize = self.bound.len();
        visit(self);
        self.bound.truncate(outside);
    }

    /// Reads the names in `{name}` and `{name:?}`.
    fn format_string(&mut self, text: &LitStr) {
        for placeholder in text.value().replace("{{", "").split('{').skip(1) {
            let inside: &str = placeholder.split('}').next().unwrap_or_default();
            let (name, format): (&str, &str) = inside.split_once(':').unwrap_or((inside, ""));
            // A width or a precision, as in `{:>0width$.digits$}`.
            let counts = format.split_inclusive('$').filter_map(|part| {
                let mut words = part
                    .strip_suffix('$')?
                    .rsplit(|it: char| !(it.is_alphanumeric() || it == '_'));
                Some(words.next()?.trim_start_matches('0'))
            });
            for mut name in counts.chain([name]).flat_map(syn::parse_str::<Ident>) {
                name.set_span(text.span());
                self.read(&name);
            }
        }
    }

    /// For a macro whose input is not understood: any name but a member's may be a variable.
    fn tokens(&mut self, tokens: TokenStream) {
        let mut dots: u32 = 0;
        for tree in tokens {
            match &tree {
                TokenTree::Ident(name) if dots != 1 => self.read(name),
                TokenTree::Group(group) => self.tokens(group.stream()),
                _ => {}
            }
            let is_dot: bool = matches!(&tree, TokenTree::Punct(p) if p.as_char() == '.');
            dots = if is_dot { dots + 1 } else { 0 };
        }
    }
}

/// The input of `matches!`.
fn matches_input(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let subject: Expr = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern: Pat = Pat::parse_multi_with_leading_vert(input)?;
    let keyword: Option<Token![if]> = input.parse()?;
    let guard: Option<Expr> = keyword.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((subject, pattern, guard))
}

impl Visit<'_> for Reads {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        if let Some(name) = path.path.get_ident() {
            self.read(name);
        }
    }

    fn visit_expr_field(&mut self, access: &syn::ExprField) {
        let field: String = match &access.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(position) => position.index.to_string(),
        };
        if let Expr::Path(base) = &*access.base
            && let Some(name) = base.path.get_ident()
        {
            return self.read_part(name, Some(field));
        }
        self.visit_expr(&access.base);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_block(&mut self, block: &Block) {
        self.scoped(|reads| visit::visit_block(reads, block));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|reads| visit::visit_arm(reads, arm));
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        self.scoped(|reads| visit::visit_expr_closure(reads, closure));
    }

    fn visit_expr_while(&mut self, repeat: &syn::ExprWhile) {
        self.scoped(|reads| visit::visit_expr_while(reads, repeat));
    }

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        self.scoped(|reads| {
            reads.visit_expr(&choice.cond);
            reads.visit_block(&choice.then_branch);
        });
        if let Some((_, otherwise)) = &choice.else_branch {
            self.visit_expr(otherwise);
        }
    }

    fn visit_expr_for_loop(&mut self, repeat: &syn::ExprForLoop) {
        self.visit_expr(&repeat.expr);
        self.scoped(|reads| {
            reads.visit_pat(&repeat.pat);
            reads.visit_block(&repeat.body);
        });
    }

    fn visit_expr_let(&mut self, binding: &syn::ExprLet) {
        self.visit_expr(&binding.expr);
        self.visit_pat(&binding.pat);
    }

    fn visit_local(&mut self, binding: &syn::Local) {
        if let Some(init) = &binding.init {
            self.visit_local_init(init);
        }
        self.visit_pat(&binding.pat);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let is_matches: bool = call
            .path
            .segments
            .iter()
            .any(|part| part.ident == "matches");
        if is_matches && let Ok((subject, pattern, guard)) = call.parse_body_with(matches_input) {
            self.visit_expr(&subject);
            return self.scoped(|reads| {
                reads.visit_pat(&pattern);
                guard.iter().for_each(|guard| reads.visit_expr(guard));
            });
        }
        let Ok(arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        else {
            return self.tokens(call.tokens.clone());
        };
        // Backwards, since `name = value` binds a name of the format string before it.
        self.scoped(|reads| {
            let mut named: Vec<Ident> = Vec::new();
            for argument in arguments.iter().rev() {
                match argument {
                    Expr::Assign(assignment) => {
                        reads.visit_expr(&assignment.right);
                        named.extend(of_expr(&assignment.left));
                    }
                    Expr::Lit(syn::ExprLit {
                        lit: Lit::Str(text),
                        ..
                    }) => reads.scoped(|reads| {
                        reads.bound.extend(named.iter().cloned());
                        reads.format_string(text);
                    }),
                    _ => reads.visit_expr(argument),
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    fn free(code: &str) -> String {
        let names = super::of_expr(&syn::parse_str(code).unwrap());
        let mut names: Vec<_> = names.iter().map(ToString::to_string).collect();
        names.sort();
        names.join(" ")
    }

    #[test]
    fn names_bound_inside_are_not_read() {
        assert_eq!(free("xs.iter().all(|x| x < y.len)"), "xs y");
        assert_eq!(free("{ let x = x + 1; let z = 2; x + z }"), "x");
        assert_eq!(free("if let Some(a) = b { a } else { c }"), "b c");
        assert_eq!(free("if let Some(a) = b { 0 } else { a }"), "a b");
        assert_eq!(free("match t { Node(l) if l > k => l, _ => r }"), "k r t");
        assert_eq!(free("for i in 0..n { i; }"), "n");
    }

    #[test]
    fn fields_count_only_if_the_whole_is_not_used() {
        let fields = |code: &str| {
            let [block, name] = [code, "d"];
            super::fields_of(
                &syn::parse_str(block).unwrap(),
                &syn::parse_str(name).unwrap(),
            )
            .map(|names| names.join(" "))
        };
        assert_eq!(fields("{ f(&d.body, d.0.x, e.y) }").unwrap(), "body 0");
        assert_eq!(fields("{ d.xs.iter().map(|d| d.y) }").unwrap(), "xs");
        assert_eq!(fields(r#"{ format!("{}", d.r#type) }"#).unwrap(), "type");
        assert_eq!(fields("{ d.body + d.len() }"), None);
        assert_eq!(fields(r#"{ format!("{d:?}{}", d.x) }"#), None);
    }

    #[test]
    fn macros_are_looked_into() {
        assert_eq!(free("matches!(t, Node(l, ..) if l > k)"), "k t");
        assert_eq!(
            free(r#"format!("{a}{{b}}{c:?}{d}{}", e, d = f)"#),
            "a c e f"
        );
        assert_eq!(free(r#"format!("{a:x>0w$.p$}{:1$}")"#), "a p w");
        assert_eq!(free("vec![x.len(); n]"), "n x");
    }
}
