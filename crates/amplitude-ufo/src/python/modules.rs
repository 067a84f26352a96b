//! Statements to objects. Nothing is run: a constructor's call is noted, and whatever needs more is refused.

use std::collections::HashMap;
use std::rc::Rc;

use super::expression::{Node, Parser};
use super::lexer::{Lexer, Token};
use super::value::{Extent, Object, Value};
use crate::error::{Place, Result, excerpt};
use crate::files::Files;

/// Each class, with its arguments in their order.
const CLASSES: [(&str, &[&str]); 7] = [
    (
        "Particle",
        &["pdg_code", "name", "antiname", "spin", "color", "mass", "width", "texname", "antitexname", "charge"],
    ),
    ("Parameter", &["name", "nature", "type", "value", "texname", "lhablock", "lhacode"]),
    ("Vertex", &["name", "particles", "color", "lorentz", "couplings"]),
    ("Coupling", &["name", "value", "order"]),
    ("Lorentz", &["name", "spins", "structure"]),
    ("Function", &["name", "arguments", "expression"]),
    ("FormFactor", &["name", "type", "value"]),
];
const REQUIRED: [&str; 5] = ["parameters", "particles", "couplings", "lorentz", "vertices"];
const OPTIONAL: [&str; 2] = ["function_library", "form_factors"];

const MAX_IMPORT_DEPTH: usize = 8;
const MAX_LIST_DEPTH: usize = 16;
const MAX_ATTRIBUTES: usize = 100;
/// In bytes, roughly. A few lines that each double a string would otherwise fill any memory.
const MAX_MEMORY: usize = 1 << 28;
const VALUE_SIZE: usize = 64;

type Tokens<'t, 'a> = &'t [(Token<'a>, usize)];
type Names = HashMap<String, Value>;

/// All objects of a model, in the order in which Python would make them.
pub fn objects(files: &Files) -> Result<Vec<Object>> {
    let mut reader = Reader { files, objects: Vec::new(), modules: HashMap::new(), import_depth: 0, memory: 0 };
    for module in REQUIRED.into_iter().chain(OPTIONAL) {
        let place = files.place(&format!("{module}.py"));
        if matches!(reader.import(module, &place)?, Value::Unknown) && REQUIRED.contains(&module) {
            return Err(place.error("this file is missing"));
        }
    }
    Ok(reader.objects)
}

struct Reader<'f> {
    files: &'f Files,
    objects: Vec<Object>,
    modules: HashMap<Rc<str>, Names>,
    import_depth: usize,
    memory: usize,
}

impl Reader<'_> {
    /// A module that is not among the files is unknown: one of Python's own, or one that widths do not need.
    fn import(&mut self, module: &str, place: &Place) -> Result<Value> {
        let file = format!("{module}.py");
        let Some(text) = self.files.get(&file) else { return Ok(Value::Unknown) };
        if !self.modules.contains_key(module) {
            if self.import_depth == MAX_IMPORT_DEPTH {
                return Err(place.error(format!("imports nest more than {MAX_IMPORT_DEPTH} deep")));
            }
            self.modules.insert(module.into(), Names::new());
            self.import_depth += 1;
            let names = self.module(text, &self.files.place(&file))?;
            self.import_depth -= 1;
            self.modules.insert(module.into(), names);
        }
        Ok(Value::Module(module.into()))
    }

    fn module(&mut self, text: &str, file: &Place) -> Result<Names> {
        let mut names = Names::new();
        let mut lexer = Lexer::new(text, file.clone());
        // The indentation of the head of a block that is passed over, and of one that may hold imports alone.
        let mut skipped = None;
        let mut conditional = None;
        while let Some(line) = lexer.next_line()? {
            if skipped.is_some_and(|head| line.indent > head) {
                continue;
            }
            skipped = None;
            conditional.take_if(|head| line.indent <= *head);
            let body = line.tokens.iter().position(|token| token.0 == Token::Symbol(":")).map(|colon| colon + 1);
            let body = &line.tokens[body.unwrap_or(0)..];
            let statements = match line.tokens[0].0 {
                Token::Name("def" | "class" | "except") | Token::Symbol("@") => {
                    skipped = Some(line.indent);
                    continue;
                }
                Token::Name("try" | "finally") => body,
                Token::Name("if" | "elif" | "else" | "for" | "while" | "with") => {
                    conditional.get_or_insert(line.indent);
                    body
                }
                _ => &line.tokens,
            };
            for tokens in statements.split(|token| token.0 == Token::Symbol(";")) {
                self.statement(tokens, conditional.is_some(), &mut names, file)?;
            }
        }
        Ok(names)
    }

    fn statement(&mut self, tokens: Tokens, is_conditional: bool, names: &mut Names, file: &Place) -> Result<()> {
        let Some(&(first, line)) = tokens.first() else { return Ok(()) };
        let place = file.at(line);
        match first {
            Token::Name("pass" | "print") | Token::Text(_) => return Ok(()),
            Token::Name("import" | "from") => return self.imports(tokens, names, &place),
            _ if is_conditional => return Err(place.error("this is in a loop or a condition, and no code is run")),
            _ => {}
        }
        let parse = |tokens| Parser::new(tokens, &|number| file.at(number.max(line))).whole();
        let mut parts = assignment_parts(tokens);
        let value = self.evaluate(&parse(parts.pop().unwrap_or_default())?, names, &place)?;
        if parts.is_empty() && !matches!(value, Value::Object(_) | Value::Anti(_)) {
            return Err(place.error("this is no assignment and declares nothing, and no code is run"));
        }
        for target in parts {
            match parse(target)? {
                Node::Name(name) => _ = names.insert(name.to_owned(), value.clone()),
                Node::Attribute(owner, name) => {
                    if let Value::Object(object) = self.evaluate(&owner, names, &place)? {
                        self.set(object, name, value.clone(), &place)?;
                    }
                }
                _ => return Err(place.error("only a name or an attribute can be assigned to, as no code is run")),
            }
        }
        Ok(())
    }

    /// `import a as b, c` or `from .a import b as c, d`. A package's name in front of a module's is dropped.
    fn imports(&mut self, tokens: Tokens, names: &mut Names, place: &Place) -> Result<()> {
        let split = tokens.iter().position(|token| token.0 == Token::Name("import"));
        let (source, list) = tokens.split_at(split.ok_or_else(|| place.error("expected `import`"))?);
        let source = match words(source)[..] {
            [_, .., module] => Some(self.import(module, place)?),
            _ => None,
        };
        if let (Some(Value::Module(module)), [_, (Token::Symbol("*"), _)]) = (&source, list) {
            self.spend(self.modules[module].len() * VALUE_SIZE, place)?;
            names.extend(self.modules[module].clone());
        }
        for item in list[1..].split(|token| token.0 == Token::Symbol(",")) {
            let ([.., name, "as", alias] | [.., name @ alias]) = words(item)[..] else { continue };
            let value = match &source {
                Some(Value::Module(module)) => self.modules[module].get(name).cloned().unwrap_or(Value::Unknown),
                _ => self.import(name, place)?,
            };
            names.insert(alias.to_owned(), value);
        }
        Ok(())
    }

    fn spend(&mut self, bytes: usize, place: &Place) -> Result<()> {
        self.memory = self.memory.saturating_add(bytes);
        if self.memory > MAX_MEMORY {
            return Err(place.error(format!("the model's values exceed {} MB", MAX_MEMORY >> 20)));
        }
        Ok(())
    }

    fn set(&mut self, object: usize, name: &str, value: Value, place: &Place) -> Result<()> {
        self.spend(value.extent().size, place)?;
        let attributes = &mut self.objects[object].attributes;
        if attributes.len() == MAX_ATTRIBUTES {
            return Err(place.error(format!("an object has more than {MAX_ATTRIBUTES} attributes")));
        }
        attributes.push((name.to_owned(), value));
        Ok(())
    }

    fn evaluate(&mut self, node: &Node, names: &Names, place: &Place) -> Result<Value> {
        self.spend(VALUE_SIZE, place)?;
        Ok(match node {
            Node::Number(number) => Value::Number(*number),
            Node::Text(text) => Value::Text(text.as_str().into()),
            Node::Name("True") => Value::Number(1.0),
            Node::Name("False" | "None") => Value::Number(0.0),
            Node::Name(name) => names.get(*name).cloned().unwrap_or(Value::Unknown),
            Node::Attribute(owner, name) => match self.evaluate(owner, names, place)? {
                Value::Object(object) => self.objects[object].get(name).cloned().unwrap_or(Value::Unknown),
                Value::Module(module) => self.modules[&module].get(*name).cloned().ok_or_else(|| {
                    place.error(format!("{module}.py has no `{}`: is that file cut short?", excerpt(name)))
                })?,
                _ => Value::Unknown,
            },
            Node::Call(callee, arguments) => self.call(callee, arguments, names, place)?,
            Node::List(elements) => list(self.each(elements, names, place)?, place)?,
            Node::Dictionary(pairs) => {
                let pairs = pairs.iter().map(|pair| list(self.each(pair, names, place)?, place));
                list(pairs.collect::<Result<_>>()?, place)?
            }
            Node::Negative(inner) => {
                self.evaluate(inner, names, place)?.number().map_or(Value::Unknown, |number| Value::Number(-number))
            }
            Node::Power(operands) => match self.each(&operands[..], names, place)?[..] {
                [Value::Number(base), Value::Number(exponent)] => Value::Number(base.powf(exponent)),
                _ => Value::Unknown,
            },
            Node::Chain(operands) => {
                let mut value = Value::Unknown;
                for (operator, operand) in operands {
                    let operand = self.evaluate(operand, names, place)?;
                    value = self.operate(value, operator, operand, place)?;
                }
                value
            }
            Node::Imaginary(_) | Node::Subscript | Node::Not(_) | Node::Conditional(_) => Value::Unknown,
        })
    }

    fn each(&mut self, nodes: &[Node], names: &Names, place: &Place) -> Result<Vec<Value>> {
        nodes.iter().map(|node| self.evaluate(node, names, place)).collect()
    }

    /// A division is never Python 2's of integers: a charge of `2/3` is meant as it is written.
    fn operate(&mut self, left: Value, operator: &str, right: Value, place: &Place) -> Result<Value> {
        Ok(match (left, operator, right) {
            (_, "", first) => first,
            (Value::Number(a), "+", Value::Number(b)) => Value::Number(a + b),
            (Value::Number(a), "-", Value::Number(b)) => Value::Number(a - b),
            (Value::Number(a), "*", Value::Number(b)) => Value::Number(a * b),
            (Value::Number(a), "/", Value::Number(b)) => Value::Number(a / b),
            (Value::Text(a), "+", Value::Text(b)) => {
                self.spend(a.len() + b.len(), place)?;
                Value::Text(format!("{a}{b}").into())
            }
            _ => Value::Unknown,
        })
    }

    fn call(
        &mut self,
        callee: &Node,
        arguments: &[(Option<&str>, Node)],
        names: &Names,
        place: &Place,
    ) -> Result<Value> {
        let (Node::Name(name) | Node::Attribute(_, name)) = callee else { return Ok(Value::Unknown) };
        if let Node::Attribute(owner, "anti") = callee {
            return Ok(match self.evaluate(owner, names, place)? {
                Value::Object(particle) => Value::Anti(particle),
                Value::Anti(particle) => Value::Object(particle),
                _ => Value::Unknown,
            });
        }
        let Some(&(class, keywords)) = CLASSES.iter().find(|class| class.0 == *name) else { return Ok(Value::Unknown) };
        let object = self.objects.len();
        self.spend(4 * VALUE_SIZE, place)?;
        self.objects.push(Object { class, place: place.clone(), attributes: Vec::new() });
        for (position, (keyword, node)) in arguments.iter().enumerate() {
            let value = self.evaluate(node, names, place)?;
            self.set(object, keyword.or(keywords.get(position).copied()).unwrap_or_default(), value, place)?;
        }
        Ok(Value::Object(object))
    }
}

fn list(elements: Vec<Value>, place: &Place) -> Result<Value> {
    let depth = 1 + elements.iter().map(|element| element.extent().depth).max().unwrap_or(0);
    let size = elements.iter().fold(VALUE_SIZE, |size, element| size.saturating_add(element.extent().size));
    if depth > MAX_LIST_DEPTH {
        return Err(place.error(format!("lists nest more than {MAX_LIST_DEPTH} deep")));
    }
    Ok(Value::List(elements.into(), Extent { depth, size }))
}

fn words<'a>(tokens: Tokens<'_, 'a>) -> Vec<&'a str> {
    tokens.iter().filter_map(|token| if let Token::Name(word) = token.0 { Some(word) } else { None }).collect()
}

/// The parts between the `=` signs that stand outside all brackets. The last is the value.
fn assignment_parts<'t, 'a>(tokens: Tokens<'t, 'a>) -> Vec<Tokens<'t, 'a>> {
    let mut depth = 0;
    let is_assignment = |token: &(Token, usize)| {
        match token.0 {
            Token::Symbol("(" | "[" | "{") => depth += 1,
            Token::Symbol(")" | "]" | "}") => depth -= 1,
            _ => {}
        }
        depth == 0 && token.0 == Token::Symbol("=")
    };
    tokens.split(is_assignment).collect()
}
