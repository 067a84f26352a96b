//! The grammar, from the loosest binding to the tightest: `or`, `and`, `not`, comparisons, sums, products, signs, powers.

use crate::error::Error;
use crate::scanner::{Dialect, Name, Scanner};
use crate::tree::{FUNCTIONS, Node, Operator, Relation};

/// These keep every walk through a tree well within the stack.
const MOST_NESTED: usize = 40;
const MOST_VALUES: usize = 500;

/// A spelling comes before any that it starts with.
const RELATIONS: [(&[&str], Relation); 6] = [
    (&["==", "="], Relation::Equal),
    (&["!=", "≠"], Relation::Unequal),
    (&["<=", "≤"], Relation::AtMost),
    (&[">=", "≥"], Relation::AtLeast),
    (&["<"], Relation::Less),
    (&[">"], Relation::Greater),
];

type Parsed = Result<Node, Error>;

/// The tree, with the names that it refers to by position.
pub fn parse(formula: &str, dialect: Dialect) -> Result<(Node, Vec<Name<'_>>), Error> {
    if formula.trim().is_empty() {
        return Err(Error::whole("the formula is empty"));
    }
    let scanner = Scanner::new(formula, dialect);
    let mut parser = Parser { scanner, dialect, names: Vec::new(), depth: 0, values: 0, reads_codes: false };
    let tree = parser.disjunction()?;
    match parser.scanner.rest().chars().next() {
        None => Ok((tree, parser.names)),
        Some(')') => Err(parser.scanner.error("this `)` closes nothing")),
        Some(',') => Err(parser.scanner.error("a comma joins nothing here; conditions are joined by `and`")),
        Some(_) => Err(parser.scanner.error("expected an operator, such as `*`, `>=` or `and`")),
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    dialect: Dialect,
    names: Vec<Name<'a>>,
    depth: usize,
    values: usize,
    /// Whether whole numbers are PDG codes here.
    reads_codes: bool,
}

impl Parser<'_> {
    fn disjunction(&mut self) -> Parsed {
        self.chain(&[(&["or", "||", "|"], Operator::Or)], Self::conjunction)
    }

    fn conjunction(&mut self) -> Parsed {
        self.chain(&[(&["and", "&&", "&"], Operator::And)], Self::negation)
    }

    fn negation(&mut self) -> Parsed {
        if self.scanner.take(&["not", "!"]) {
            return Ok(Node::Not(self.nested(Self::negation)?.into()));
        }
        self.comparison()
    }

    fn comparison(&mut self) -> Parsed {
        let mut start = self.scanner;
        let names_before = self.names.len();
        let mut sides = vec![self.sum()?];
        let mut relations = Vec::new();
        while let Some(relation) = self.operator(&RELATIONS) {
            relations.push(relation);
            sides.push(self.sum()?);
        }
        if relations.is_empty() {
            return Ok(sides.remove(0));
        }
        if self.dialect == Dialect::Counts && self.names.len() == names_before && relations.len() == 1 {
            std::mem::swap(&mut self.scanner, &mut start);
            self.reads_codes = true;
            sides[0] = self.sum()?;
            self.reads_codes = false;
            self.scanner = start;
        }
        Ok(Node::Comparison(sides, relations))
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&[(&["+"], Operator::Add), (&["-", "−"], Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain(&[(&["*"], Operator::Multiply), (&["/"], Operator::Divide)], Self::signed)
    }

    /// `-x^2` is negative, and `2^3^2` is 2⁹.
    fn signed(&mut self) -> Parsed {
        if self.reads_codes
            && let Some(code) = self.scanner.code()
        {
            self.names.push(code);
            return Ok(Node::Name(self.names.len() - 1));
        }
        if self.scanner.take(&["-", "−"]) {
            return Ok(Node::Negative(self.nested(Self::signed)?.into()));
        }
        if self.scanner.take(&["+"]) {
            return self.nested(Self::signed);
        }
        let base = self.value()?;
        if !self.scanner.take(&["^", "**"]) {
            return Ok(base);
        }
        Ok(Node::Binary(Operator::Power, base.into(), self.nested(Self::signed)?.into()))
    }

    fn value(&mut self) -> Parsed {
        self.values += 1;
        if self.values > MOST_VALUES {
            return Err(self.scanner.error(format_args!("a formula has at most {MOST_VALUES} values")));
        }
        if let Some(number) = self.scanner.number()? {
            return Ok(Node::Number(number));
        }
        let start = self.scanner;
        if self.scanner.take(&["("]) {
            let inner = self.nested(Self::disjunction)?;
            return self.close(start).map(|()| inner);
        }
        for function in FUNCTIONS {
            if self.scanner.take(&[function]) && self.scanner.take(&["("]) {
                return self.call(function, start);
            }
            self.scanner = start;
        }
        match self.scanner.name()? {
            Some(name) if name.text == "pi" && self.dialect == Dialect::Quantities => {
                Ok(Node::Number(std::f64::consts::PI))
            }
            Some(name) => {
                self.names.push(name);
                Ok(Node::Name(self.names.len() - 1))
            }
            None => Err(self.scanner.error("expected a number, a name or `(`")),
        }
    }

    fn call(&mut self, function: &'static str, start: Scanner) -> Parsed {
        let mut arguments = vec![self.nested(Self::disjunction)?];
        while self.scanner.take(&[","]) {
            arguments.push(self.nested(Self::disjunction)?);
        }
        self.close(start)?;
        if arguments.len() > 1 && !["min", "max"].contains(&function) {
            return Err(start.error(format_args!("{function} takes one number")));
        }
        Ok(Node::Call(function, arguments))
    }

    fn close(&mut self, opening: Scanner) -> Result<(), Error> {
        match self.scanner.take(&[")"]) {
            true => Ok(()),
            false if self.scanner.rest().is_empty() => Err(opening.error("this `(` is not closed")),
            false => Err(self.scanner.error("expected an operator or `)`")),
        }
    }

    /// Operands with these operators between them, grouped from the left.
    fn chain(&mut self, operators: &[(&[&str], Operator)], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            left = Node::Binary(operator, left.into(), operand(self)?.into());
        }
        Ok(left)
    }

    fn operator<T: Copy>(&mut self, choices: &[(&[&str], T)]) -> Option<T> {
        choices.iter().find(|(spellings, _)| self.scanner.take(spellings)).map(|choice| choice.1)
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MOST_NESTED {
            return Err(self.scanner.error(format_args!("a formula nests at most {MOST_NESTED} deep")));
        }
        self.depth += 1;
        let inner = rule(self);
        self.depth -= 1;
        inner
    }
}
