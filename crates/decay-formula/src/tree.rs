//! A formula's structure, and its arithmetic.

/// The functions of one number, and then `min` and `max`.
pub const FUNCTIONS: [&str; 14] =
    ["sqrt", "abs", "exp", "log", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "min", "max"];

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Number(f64),
    /// The position among the formula's names.
    Name(usize),
    Negative(Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<Node>, Box<Node>),
    /// A chain such as `a < b <= c`, which holds if each link does.
    Comparison(Vec<Node>, Vec<Relation>),
    /// One of [`FUNCTIONS`], with at least one argument.
    Call(&'static str, Vec<Node>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Node {
    pub fn value(&self, name: &mut dyn FnMut(usize) -> f64) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Name(position) => name(*position),
            Self::Negative(inner) => -inner.value(name),
            Self::Not(inner) => 1.0 - truth(inner.value(name)),
            Self::Binary(operator, left, right) => operator.apply(left.value(name), right.value(name)),
            Self::Comparison(sides, relations) => {
                let mut left = sides[0].value(name);
                let mut all = 1.0;
                for (relation, side) in relations.iter().zip(&sides[1..]) {
                    let right = side.value(name);
                    all = Operator::And.apply(all, relation.apply(left, right));
                    left = right;
                }
                all
            }
            Self::Call(function, arguments) => {
                let first = arguments[0].value(name);
                call(function, first, arguments[1..].iter().map(|argument| argument.value(name)))
            }
        }
    }

    /// Raises each name's ceiling to a count beyond which this condition cannot tell counts apart. Where a name is more
    /// than a term of a sum that is compared with a constant, that is infinite.
    pub fn raise_ceilings(&self, ceilings: &mut [f64]) {
        match self {
            Self::Not(inner) => inner.raise_ceilings(ceilings),
            Self::Binary(Operator::And | Operator::Or, left, right) => {
                left.raise_ceilings(ceilings);
                right.raise_ceilings(ceilings);
            }
            Self::Comparison(sides, _) => {
                for pair in sides.windows(2) {
                    pair[0].raise_beyond(pair[1].constant(), ceilings);
                    pair[1].raise_beyond(pair[0].constant(), ceilings);
                }
            }
            _ => self.raise_beyond(Some(0.0), ceilings),
        }
    }

    /// A sum of counts exceeds `bound` as soon as one term does.
    fn raise_beyond(&self, bound: Option<f64>, ceilings: &mut [f64]) {
        let ceiling = match bound {
            Some(bound) if self.is_sum_of_names() => bound.floor() + 1.0,
            _ => f64::INFINITY,
        };
        self.value(&mut |position| {
            ceilings[position] = ceilings[position].max(ceiling);
            0.0
        });
    }

    fn is_sum_of_names(&self) -> bool {
        match self {
            Self::Name(_) => true,
            Self::Binary(Operator::Add, left, right) => left.is_sum_of_names() && right.is_sum_of_names(),
            _ => false,
        }
    }

    fn constant(&self) -> Option<f64> {
        let mut has_name = false;
        let value = self.value(&mut |_| {
            has_name = true;
            0.0
        });
        (!has_name).then_some(value)
    }
}

impl Operator {
    /// `and` and `or` give an answer if one side decides it, even if the other is unknown.
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.powf(right),
            Self::And if left == 0.0 || right == 0.0 => 0.0,
            Self::And => truth(left) * truth(right),
            Self::Or if truth(left) == 1.0 || truth(right) == 1.0 => 1.0,
            Self::Or => truth(left) + truth(right),
        }
    }
}

impl Relation {
    fn apply(self, left: f64, right: f64) -> f64 {
        let Some(order) = left.partial_cmp(&right) else { return f64::NAN };
        f64::from(match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        })
    }
}

fn truth(value: f64) -> f64 {
    if value.is_nan() { value } else { f64::from(value != 0.0) }
}

fn call(function: &str, first: f64, others: impl Iterator<Item = f64>) -> f64 {
    match function {
        "sqrt" => first.sqrt(),
        "abs" => first.abs(),
        "exp" => first.exp(),
        "log" | "ln" => first.ln(),
        "log10" => first.log10(),
        "sin" => first.sin(),
        "cos" => first.cos(),
        "tan" => first.tan(),
        "asin" => first.asin(),
        "acos" => first.acos(),
        "atan" => first.atan(),
        // Unlike `f64::min`, these are unknown if any argument is.
        "min" => others.fold(first, |least, own| if own < least || own.is_nan() { own } else { least }),
        _ => others.fold(first, |most, own| if own > most || own.is_nan() { own } else { most }),
    }
}
