//! What the names in a data file stand for.

use std::rc::Rc;

use crate::error::{Error, Place, Result, excerpt};

#[derive(Clone, Debug)]
pub enum Value {
    /// `True` is 1, and `False` and `None` are 0.
    Number(f64),
    Text(Rc<str>),
    /// A list or a tuple, or the keys and values of a dictionary in pairs.
    List(Rc<[Value]>, Extent),
    /// The object at this position.
    Object(usize),
    /// The antiparticle of the particle at this position.
    Anti(usize),
    /// A file of the model, by the name under which it is imported.
    Module(Rc<str>),
    /// Something that only running the code would tell. That is no fault until it is needed.
    Unknown,
}

/// How deep a list nests, and about how many bytes it would take if it shared nothing.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub depth: usize,
    pub size: usize,
}

/// A particle, parameter, vertex or the like, as its constructor was called.
#[derive(Debug)]
pub struct Object {
    pub class: &'static str,
    pub place: Place,
    /// A later one outranks an earlier one with the same name.
    pub attributes: Vec<(String, Value)>,
}

impl Value {
    pub fn extent(&self) -> Extent {
        const SIZE: usize = 32;
        match self {
            Value::List(_, extent) => *extent,
            Value::Text(text) => Extent { depth: 0, size: SIZE + text.len() },
            _ => Extent { depth: 0, size: SIZE },
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Value::Number(number) = self { Some(*number) } else { None }
    }

    pub fn integer(&self) -> Option<i32> {
        let number = self.number()?;
        (number.fract() == 0.0 && number.abs() <= f64::from(i32::MAX)).then_some(number as i32)
    }

    pub fn text(&self) -> Option<Rc<str>> {
        if let Value::Text(text) = self { Some(text.clone()) } else { None }
    }

    /// The elements of a list. Any other value is its own only element.
    pub fn elements(&self) -> &[Value] {
        if let Value::List(elements, _) = self { elements } else { std::slice::from_ref(self) }
    }

    /// As Python's `bool`.
    pub fn is_true(&self) -> bool {
        match self {
            Value::Number(number) => *number != 0.0,
            Value::Text(text) => !text.is_empty(),
            other => !other.elements().is_empty(),
        }
    }
}

impl Object {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.attributes.iter().rfind(|attribute| attribute.0 == name).map(|attribute| &attribute.1)
    }

    /// An attribute that must be there, and be `what`.
    pub fn read<T>(&self, name: &str, what: &str, convert: impl Fn(&Value) -> Option<T>) -> Result<T> {
        let value = self.get(name).ok_or_else(|| self.error(&format!("has no `{name}`")))?;
        convert(value).ok_or_else(|| self.error(&format!("needs {what} as its `{name}`")))
    }

    /// An attribute that is a list of `what`.
    pub fn each<T>(&self, name: &str, what: &str, convert: impl Fn(&Value) -> Option<T>) -> Result<Vec<T>> {
        self.read(name, &format!("a list of {what}"), |value| value.elements().iter().map(&convert).collect())
    }

    pub fn text(&self, name: &str) -> Result<Rc<str>> {
        self.read(name, "a string", Value::text)
    }

    /// A fault whose message starts with the object's class and name.
    pub fn error(&self, rest: &str) -> Error {
        let name = self.get("name").and_then(Value::text).map(|name| format!(" `{}`", excerpt(&name)));
        self.place.error(format!("the {}{} {rest}", self.class, name.unwrap_or_default()))
    }
}
