use super::*;
use crate::rules::{Place, Relation, Role, VarIx, Variable};
use crate::text::fixture;

const LEAST: i64 = i32::MIN as i64;
const GREATEST: i64 = i32::MAX as i64;

const X: Pattern = Pattern::Variable(VarIx(0));
const Y: Pattern = Pattern::Variable(VarIx(1));

/// Writes the rules of one relation on `i32`.
struct Writer {
    program: Program,
    ty: TypeIx,
}

impl Writer {
    fn new() -> Self {
        let program = fixture::program();
        let ty = fixture::ty(&program, "i32");
        Self { program, ty }
    }

    fn number(&mut self, value: i64) -> Pattern {
        Pattern::Constant(self.program.constants.intern(Form::Scalar(value.into())))
    }

    fn apply(&mut self, left: Pattern, operator: Operator, right: i64) -> Pattern {
        Pattern::Arithmetic(operator, left.into(), self.number(right).into(), self.ty)
    }

    fn less(&self, left: Pattern, right: Pattern) -> Goal {
        Goal::Less {
            left,
            right,
            or_equal: false,
            ty: self.ty,
        }
    }

    /// `low < subject < high`
    fn between(&mut self, low: i64, subject: Pattern, high: i64) -> Goal {
        let [low, high] = [low, high].map(|it| self.number(it));
        Goal::And(vec![
            self.less(low, subject.clone()),
            self.less(subject, high),
        ])
    }

    /// The range of the argument under each rule, or `None` if nothing limits it.
    fn ranges(mut self, rules: Vec<(Pattern, Goal)>, is_assumable: bool) -> Vec<Option<[i64; 2]>> {
        let variable = Variable {
            name: "v",
            ty: self.ty,
            role: Role::Witness,
            is_wildcard: false,
        };
        let rules = rules.into_iter().map(|(argument, body)| Rule {
            variables: vec![variable.clone(); 2],
            head: vec![argument],
            body,
            weight: 1,
            place: Place::default(),
        });
        self.program.relations = vec![Relation {
            name: "r".to_owned(),
            parameters: vec![self.ty],
            rules: rules.collect(),
            transparent: false,
            library: None,
            closure: None,
        }];
        let analysis = RangeAnalysis::of(&self.program, &[is_assumable]);
        let range = |rule| Some(analysis.of_rule(rule)?.first()?.1.map(Int::as_i64));
        self.program.relations[0].rules.iter().map(range).collect()
    }

    /// The range of `X` under `r(X) :- body`.
    fn range_of_x(self, body: Goal) -> Option<[i64; 2]> {
        self.ranges(vec![(X, body)], false)[0]
    }

    /// `r(0); r(X) :- r(X - step)`
    fn counter(step: i64, is_assumable: bool) -> Option<[i64; 2]> {
        let mut writer = Self::new();
        let previous = writer.apply(X, Operator::Subtract, step);
        let rules = vec![
            (writer.number(0), Goal::True),
            (X, Goal::Atom(RelIx(0), vec![previous])),
        ];
        writer.ranges(rules, is_assumable)[1]
    }
}

#[test]
fn a_counter_is_limited_on_the_side_of_its_base_case_only() {
    assert_eq!(Writer::counter(1, false), Some([1, GREATEST]));
    assert_eq!(Writer::counter(-2, false), Some([LEAST, -2]));
}

#[test]
fn a_hypothesis_may_hold_of_any_value() {
    assert_eq!(Writer::counter(1, true), None);
}

#[test]
fn limits_pass_through_a_sum_to_an_earlier_goal() {
    let mut writer = Writer::new();
    let sum = writer.apply(Y, Operator::Add, 100);
    let body = vec![Goal::Equal(X, sum, writer.ty), writer.between(0, Y, 10)];
    assert_eq!(writer.range_of_x(Goal::And(body)), Some([101, 109]));
}

#[test]
fn a_disjunction_spans_those_of_its_sides_that_can_hold() {
    for (high, expected) in [(30, [1, 29]), (21, [1, 4])] {
        let mut writer = Writer::new();
        let (left, right) = (writer.between(0, X, 5), writer.between(20, X, high));
        let either = Goal::Or(left.into(), right.into());
        assert_eq!(writer.range_of_x(either), Some(expected));
    }
}

#[test]
fn a_conversion_keeps_limits_and_other_operators_set_none() {
    for (operator, right, expected) in [
        (Operator::Convert, 0, Some([1, 9])),
        (Operator::Divide, 100, None),
        (Operator::Remainder, 7, None),
        (Operator::Multiply, -1, None),
    ] {
        let mut writer = Writer::new();
        let computed = writer.apply(X, operator, right);
        let body = writer.between(0, computed, 10);
        assert_eq!(writer.range_of_x(body), expected, "{operator:?}");
    }
}

#[test]
fn a_multiple_has_the_limits_of_its_factor() {
    let mut writer = Writer::new();
    let product = writer.apply(Y, Operator::Multiply, 3);
    let body = vec![
        Goal::Equal(X, product, writer.ty),
        writer.between(-3, Y, 10),
    ];
    assert_eq!(writer.range_of_x(Goal::And(body)), Some([-6, 27]));
}
