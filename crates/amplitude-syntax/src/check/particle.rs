//! Particles, and the legs of vertices and decays.

use num_traits::{Signed, Zero};

use super::checker::{Checked, Checker};
use super::scope::{Local, Scope, not_a};
use crate::ast::{Entry, Kind, Name, Node};
use crate::colour::Colour;
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Index, Rational};
use crate::field::Leg;
use crate::lorentz::Spin;
use crate::model::Particle;

/// The word, the spin, and whether the particle is its own antiparticle.
const KINDS: [(&str, Spin, bool); 10] = [
    ("scalar", Spin::Scalar, false),
    ("real_scalar", Spin::Scalar, true),
    ("dirac", Spin::Fermion, false),
    ("majorana", Spin::Fermion, true),
    ("vector", Spin::Vector, false),
    ("real_vector", Spin::Vector, true),
    ("dirac_vector_spinor", Spin::VectorSpinor, false),
    ("vector_spinor", Spin::VectorSpinor, true),
    ("tensor", Spin::Tensor, false),
    ("real_tensor", Spin::Tensor, true),
];
const COLOURS: [Colour; 5] = [Colour::Triplet, Colour::Antitriplet, Colour::Sextet, Colour::Antisextet, Colour::Octet];
const PROPERTIES: [&str; 13] = [
    "triplet",
    "sextet",
    "octet",
    "massless",
    "light",
    "auxiliary",
    "propagates",
    "external",
    "charge",
    "mass",
    "width",
    "pdg",
    "names",
];

/// Charges are exact, and this keeps their sums and products from overflowing.
const MAX_CHARGE_DENOMINATOR: i128 = 1_000_000_000_000_000;

impl<'a> Checker<'a> {
    pub(super) fn particle(&mut self, name: &Name, size: Option<usize>, properties: &'a [Entry]) -> Checked<Particle> {
        let kind = &properties[0].name;
        let Some((_, spin, is_self_conjugate)) = KINDS.into_iter().find(|k| k.0 == kind.text) else {
            let kinds = KINDS.map(|kind| kind.0).join(", ");
            return Err(Diagnostic::new(kind.span, format!("expected one of {kinds}")));
        };
        let mut particle = Particle {
            name: name.text.clone(),
            is_indexed: size.is_some(),
            codes: Vec::new(),
            names: match size {
                Some(size @ 2..) => (1..=size).map(|n| format!("{}{n}", name.text)).collect(),
                _ => vec![name.text.clone()],
            },
            spin,
            is_self_conjugate,
            is_massless: false,
            is_light: false,
            is_auxiliary: false,
            propagates: spin != Spin::VectorSpinor,
            colour: Colour::Singlet,
            charge: Rational::zero(),
            mass: None,
            masses: Vec::new(),
            widths: Vec::new(),
        };
        for (position, property) in properties.iter().enumerate().skip(1) {
            let subject = |entry: &'a Entry| {
                if colour_named(&entry.name.text).is_some() { "colour" } else { &entry.name.text }
            };
            if properties[1..position].iter().any(|earlier| subject(earlier) == subject(property)) {
                return Err(Diagnostic::new(
                    property.name.span,
                    format!("the particle's {} is given twice", subject(property)),
                ));
            }
            self.property(&mut particle, property)?;
        }
        let fail = |message: &str| Err(Diagnostic::new(name.span, message));
        if particle.codes.is_empty() {
            fail("a particle needs `pdg = ...`")
        } else if is_self_conjugate && (!particle.charge.is_zero() || particle.colour != particle.colour.conjugate()) {
            fail("a particle that is its own antiparticle has no charge and is no triplet or sextet")
        } else {
            Ok(particle)
        }
    }

    fn property(&mut self, particle: &mut Particle, Entry { name, value, .. }: &'a Entry) -> Checked<()> {
        let size = particle.names.len();
        if let (Some(colour), None) = (colour_named(&name.text), value) {
            particle.colour = colour;
            return Ok(());
        }
        match (name.text.as_str(), value) {
            ("propagates", None) if particle.spin == Spin::VectorSpinor => particle.propagates = true,
            ("massless", None) if particle.spin == Spin::Vector => particle.is_massless = true,
            ("light", None) if particle.spin == Spin::Fermion => particle.is_light = true,
            ("auxiliary", None) if particle.spin == Spin::Scalar => {
                (particle.is_auxiliary, particle.codes) = (true, vec![0; size]);
            }
            ("charge", Some(value)) => match self.formula(value, &Scope::default())? {
                Expr::Number(q) if q.abs() < 100.into() && *q.denom() <= MAX_CHARGE_DENOMINATOR => particle.charge = q,
                _ => return Err(not_a("a fraction below 100, with at most 15 decimals", value)),
            },
            ("external", None) => particle.propagates = false,
            // Any other mass is a formula, which is read when the parameters are known.
            ("mass", Some(value)) => match self.formula(value, &Scope::default()) {
                Ok(Expr::Number(mass)) if !mass.is_negative() => particle.mass = Some(mass),
                _ => {}
            },
            ("width", Some(_)) => {}
            ("pdg", Some(value)) => {
                particle.codes = per_member(value, size)?.iter().map(|code| self.code(code)).collect::<Checked<_>>()?;
            }
            ("names", Some(value)) => {
                let name = |node: &Node| match &node.kind {
                    Kind::Name(name, indices) if indices.is_empty() => Ok(name.text.clone()),
                    _ => Err(not_a("a name", node)),
                };
                particle.names = per_member(value, size)?.iter().map(name).collect::<Checked<_>>()?;
            }
            _ => {
                let help = "there are triplet, sextet, octet, massless (for vectors), light (for fermions), \
                    auxiliary (for scalars), propagates (for spin 3/2), external, \
                    charge = , mass = , width = , pdg = and names = ";
                return Err(Diagnostic::new(name.span, format!("unexpected property `{}`", name.text))
                    .help(help)
                    .suggest(&name.text, PROPERTIES.into_iter().filter(|known| *known != name.text)));
            }
        }
        Ok(())
    }

    fn code(&mut self, node: &Node) -> Checked<i32> {
        let code = match &node.kind {
            Kind::Number(number) if number.is_integer() => i32::try_from(number.to_integer()).ok(),
            _ => None,
        };
        let code = code.filter(|&code| code > 0).ok_or_else(|| not_a("a positive PDG code", node))?;
        match self.codes.insert(code, node.span) {
            None => Ok(code),
            Some(first) => Err(Diagnostic::new(node.span, format!("the code {code} is taken")).first_declared(first)),
        }
    }

    /// The legs, in the order given. Each new index name is added to the scope.
    pub(super) fn legs(&self, nodes: &[&'a Node], scope: &mut Scope<'a>) -> Checked<Vec<Leg>> {
        let mut legs = Vec::new();
        for (position, node) in nodes.iter().enumerate() {
            let (field, written) = self.field(node, scope)?;
            let (particle, size) = (self.model.particle(field), self.model.size(field));
            let index = match written {
                None if size == 1 => Index::Fixed(0),
                None => {
                    let message = format!("`{0}` is a family: write `{0}[i]` or `{0}[1]`", particle.name);
                    return Err(Diagnostic::new(node.span, message));
                }
                Some((Node { kind: Kind::Name(name, _), .. }, _)) if scope.get(name).is_none() => {
                    let index = if size == 1 { Index::Fixed(0) } else { Index::OfLeg(position) };
                    scope.bind(name, Local::Index(index, size));
                    index
                }
                Some((text @ Node { kind: Kind::Name(..), .. }, _)) => self.index(text, size, scope)?.0,
                Some((text, written_in)) => self.index(text, size, &written_in)?.0,
            };
            legs.push(Leg { field, index });
        }
        Ok(legs)
    }
}

fn colour_named(word: &str) -> Option<Colour> {
    COLOURS.into_iter().find(|colour| colour.word() == word)
}

/// A list with an element for each member of a family. A lone particle needs no brackets.
fn per_member(value: &Node, size: usize) -> Checked<&[Node]> {
    let elements = match &value.kind {
        Kind::List(elements) => elements.as_slice(),
        _ => std::slice::from_ref(value),
    };
    if elements.len() != size {
        let message = format!("expected {size} entries, one for each member, but found {}", elements.len());
        return Err(Diagnostic::new(value.span, message));
    }
    Ok(elements)
}
