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

    pub fn margin(&self, name: &mut dyn FnMut(usize) -> f64) -> f64 {
        let sign = 2.0 * truth(self.value(name)) - 1.0;
        let size = match self {
            Self::Not(inner) => inner.margin(name),
            Self::Binary(Operator::And, left, right) => left.margin(name).min(right.margin(name)),
            Self::Binary(Operator::Or, left, right) => left.margin(name).max(right.margin(name)),
            Self::Comparison(sides, relations) => {
                let links = relations.iter().zip(sides.windows(2));
                let margins = links.map(|(relation, pair)| relation.margin(pair[0].value(name), pair[1].value(name)));
                margins.fold(f64::INFINITY, f64::min)
            }
            _ => 1.0,
        };
        sign * size.abs().clamp(1e-100, 1e100)
    }

    pub fn is_sum(&self) -> bool {
        match self {
            Self::Number(_) | Self::Name(_) => true,
            Self::Negative(inner) => inner.is_sum(),
            Self::Binary(Operator::Add | Operator::Subtract, left, right) => left.is_sum() && right.is_sum(),
            Self::Call("abs" | "min" | "max", arguments) => arguments.iter().all(Self::is_sum),
            _ => false,
        }
    }

    /// Whether the two have one structure, with names that `is_same` takes for the same.
    pub fn is_like(&self, other: &Self, is_same: &dyn Fn(usize, usize) -> bool) -> bool {
        let are_like = |own: &[Self], others: &[Self]| {
            own.len() == others.len() && own.iter().zip(others).all(|(own, other)| own.is_like(other, is_same))
        };
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => own == other,
            (Self::Name(own), Self::Name(other)) => is_same(*own, *other),
            (Self::Negative(own), Self::Negative(other)) | (Self::Not(own), Self::Not(other)) => {
                own.is_like(other, is_same)
            }
            (Self::Binary(own, a, b), Self::Binary(other, c, d)) => {
                own == other && a.is_like(c, is_same) && b.is_like(d, is_same)
            }
            (Self::Comparison(sides, own), Self::Comparison(others, other)) => own == other && are_like(sides, others),
            (Self::Call(own, arguments), Self::Call(other, others)) => own == other && are_like(arguments, others),
            _ => false,
        }
    }

    pub fn operands_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Number(_) | Self::Name(_) => Vec::new(),
            Self::Negative(inner) | Self::Not(inner) => vec![inner],
            Self::Binary(_, left, right) => vec![left, right],
            Self::Comparison(operands, _) | Self::Call(_, operands) => operands.iter_mut().collect(),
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
    fn margin(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Less | Self::AtMost => right - left,
            Self::Greater | Self::AtLeast => left - right,
            Self::Equal | Self::Unequal => 2.0 * self.apply(left, right) - 1.0,
        }
    }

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
