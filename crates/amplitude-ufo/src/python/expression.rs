//! Expressions: those of the files, and the formulas that stand in their strings.

use super::lexer::{Lexer, Token};
use crate::error::{Error, Place, Result, excerpt};

/// Keeps every recursion over an expression far from the end of the stack.
const MAX_DEPTH: usize = 64;
const COMPARISONS: [&str; 6] = ["==", "!=", "<", ">", "<=", ">="];

#[derive(Clone, Debug)]
pub enum Node<'a> {
    Number(f64),
    Imaginary(f64),
    Text(String),
    Name(&'a str),
    Attribute(Box<Node<'a>>, &'a str),
    /// What is called, and the arguments, each with its keyword if it has one.
    Call(Box<Node<'a>>, Vec<(Option<&'a str>, Node<'a>)>),
    /// An element of something, which no model needs at tree level.
    Subscript,
    /// A list or a tuple.
    List(Vec<Node<'a>>),
    Dictionary(Vec<[Node<'a>; 2]>),
    /// Two or more operands, each after its operator: `+` and `-`, `*` and `/`, a comparison, `and`, or `or`. The
    /// first has none. A flat list keeps a sum of thousands of terms shallow.
    Chain(Vec<(&'a str, Node<'a>)>),
    Negative(Box<Node<'a>>),
    Not(Box<Node<'a>>),
    Power(Box<[Node<'a>; 2]>),
    /// The condition, the value where it holds, and the other.
    Conditional(Box<[Node<'a>; 3]>),
}

/// The formula in a string. `place` is that of the object which has it.
pub fn parse_formula<'a>(text: &'a str, place: &Place) -> Result<Node<'a>> {
    let unreadable = |_| place.error(format!("the formula `{}` is incomplete, or too long", excerpt(text)));
    let line = Lexer::new(text, place.clone()).next_line().map_err(unreadable)?;
    let tokens = line.map(|line| line.tokens).unwrap_or_default();
    Parser::new(&tokens, &|_| place.clone()).whole()
}

pub struct Parser<'t, 'a> {
    tokens: &'t [(Token<'a>, usize)],
    position: usize,
    depth: usize,
    /// The place of a token, from the number of its line.
    place: &'t dyn Fn(usize) -> Place,
}

impl<'t, 'a> Parser<'t, 'a> {
    pub fn new(tokens: &'t [(Token<'a>, usize)], place: &'t dyn Fn(usize) -> Place) -> Self {
        Self { tokens, position: 0, depth: 0, place }
    }

    /// One expression, or a tuple with no brackets, that takes up all the tokens.
    pub fn whole(mut self) -> Result<Node<'a>> {
        let mut node = self.expression()?;
        if self.peek(0) == Some(Token::Symbol(",")) {
            let mut elements = vec![node];
            while self.take(&[","]).is_some() && self.peek(0).is_some() {
                elements.push(self.expression()?);
            }
            node = Node::List(elements);
        }
        if self.position < self.tokens.len() {
            return Err(self.expected("an operator"));
        }
        Ok(node)
    }

    fn peek(&self, ahead: usize) -> Option<Token<'a>> {
        self.tokens.get(self.position + ahead).map(|token| token.0)
    }

    /// Takes the next token if it is one of these symbols or words.
    fn take(&mut self, choices: &[&str]) -> Option<&'a str> {
        let (Token::Symbol(text) | Token::Name(text)) = self.peek(0)? else { return None };
        if !choices.contains(&text) {
            return None;
        }
        self.position += 1;
        Some(text)
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        self.take(&[symbol]).map(drop).ok_or_else(|| self.expected(&format!("`{symbol}`")))
    }

    fn error(&self, message: String) -> Error {
        let token = self.tokens.get(self.position).or(self.tokens.last());
        (self.place)(token.map_or(0, |token| token.1)).error(message)
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.peek(0) {
            Some(Token::Name(text) | Token::Symbol(text)) => format!("`{}`", excerpt(text)),
            Some(Token::Text(_)) => "a string".into(),
            Some(_) => "a number".into(),
            None => "nothing more".into(),
        };
        self.error(format!("expected {what}, but found {found}"))
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(format!("this nests more than {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Node<'a>>) -> Result<Node<'a>> {
        self.descend()?;
        let node = rule(self);
        self.depth -= 1;
        node
    }

    fn expression(&mut self) -> Result<Node<'a>> {
        let value = self.either()?;
        if self.take(&["if"]).is_none() {
            return Ok(value);
        }
        let condition = self.either()?;
        self.expect("else")?;
        Ok(Node::Conditional(Box::new([condition, value, self.nested(Self::expression)?])))
    }

    fn chain(&mut self, operators: &[&str], operand: fn(&mut Self) -> Result<Node<'a>>) -> Result<Node<'a>> {
        let first = operand(self)?;
        let Some(operator) = self.take(operators) else { return Ok(first) };
        let mut operands = vec![("", first), (operator, operand(self)?)];
        while let Some(operator) = self.take(operators) {
            operands.push((operator, operand(self)?));
        }
        Ok(Node::Chain(operands))
    }

    fn either(&mut self) -> Result<Node<'a>> {
        self.chain(&["or"], |parser| parser.chain(&["and"], Self::comparison))
    }

    fn comparison(&mut self) -> Result<Node<'a>> {
        if self.take(&["not"]).is_some() {
            return Ok(Node::Not(Box::new(self.nested(Self::comparison)?)));
        }
        self.chain(&COMPARISONS, |parser| parser.chain(&["+", "-"], |parser| parser.chain(&["*", "/"], Self::signed)))
    }

    fn signed(&mut self) -> Result<Node<'a>> {
        match self.take(&["+", "-"]) {
            Some("-") => return Ok(Node::Negative(Box::new(self.nested(Self::signed)?))),
            Some(_) => return self.nested(Self::signed),
            None => {}
        }
        let base = self.suffixed()?;
        if self.take(&["**"]).is_none() {
            return Ok(base);
        }
        Ok(Node::Power(Box::new([base, self.nested(Self::signed)?])))
    }

    /// An atom with its attributes, calls and subscripts.
    fn suffixed(&mut self) -> Result<Node<'a>> {
        let depth = self.depth;
        let mut node = self.atom()?;
        while let Some(symbol) = self.take(&[".", "(", "["]) {
            self.descend()?;
            node = match (symbol, self.peek(0)) {
                (".", Some(Token::Name(name))) => {
                    self.position += 1;
                    Node::Attribute(Box::new(node), name)
                }
                (".", _) => return Err(self.expected("a name")),
                ("(", _) => Node::Call(Box::new(node), self.list(")", Self::argument)?),
                _ => self.list("]", Self::expression).map(|_| Node::Subscript)?,
            };
        }
        self.depth = depth;
        Ok(node)
    }

    fn argument(&mut self) -> Result<(Option<&'a str>, Node<'a>)> {
        let (Some(Token::Name(keyword)), Some(Token::Symbol("="))) = (self.peek(0), self.peek(1)) else {
            return Ok((None, self.expression()?));
        };
        self.position += 2;
        Ok((Some(keyword), self.expression()?))
    }

    /// Elements with commas between them, and then the closing bracket.
    fn list<T>(&mut self, closing: &str, element: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut elements = Vec::new();
        while self.take(&[closing]).is_none() {
            elements.push(element(self)?);
            if self.take(&[","]).is_none() {
                self.expect(closing)?;
                break;
            }
        }
        Ok(elements)
    }

    fn atom(&mut self) -> Result<Node<'a>> {
        let node = match self.peek(0) {
            Some(Token::Number(value)) => Node::Number(value),
            Some(Token::Imaginary(value)) => Node::Imaginary(value),
            Some(Token::Name(name)) => Node::Name(name),
            Some(Token::Text(_)) => return Ok(self.joined_texts()),
            Some(Token::Symbol("(" | "[" | "{")) => return self.nested(Self::bracketed),
            _ => return Err(self.expected("a value")),
        };
        self.position += 1;
        Ok(node)
    }

    /// Strings side by side are one. Only line breaks and quotes matter among the escapes: the others stand in TeX names.
    fn joined_texts(&mut self) -> Node<'a> {
        let mut joined = String::new();
        while let Some(Token::Text(text)) = self.peek(0) {
            joined.push_str(text);
            self.position += 1;
        }
        if joined.contains(['\n', '\r', '\\']) {
            joined = joined.replace("\\'", "'").replace("\\\"", "\"");
            joined = joined.replace("\\\r\n", "").replace("\\\n", "").replace(['\n', '\r'], " ");
        }
        Node::Text(joined)
    }

    fn bracketed(&mut self) -> Result<Node<'a>> {
        match self.take(&["(", "[", "{"]) {
            Some("[") => Ok(Node::List(self.list("]", Self::expression)?)),
            Some("{") => Ok(Node::Dictionary(self.list("}", Self::key_and_value)?)),
            _ => {
                let mut elements = self.list(")", Self::expression)?;
                let is_tuple = elements.len() != 1 || self.tokens[self.position - 2].0 == Token::Symbol(",");
                Ok(if is_tuple { Node::List(elements) } else { elements.remove(0) })
            }
        }
    }

    fn key_and_value(&mut self) -> Result<[Node<'a>; 2]> {
        let key = self.expression()?;
        self.expect(":")?;
        Ok([key, self.expression()?])
    }
}
