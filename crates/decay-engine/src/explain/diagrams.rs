//! The diagrams of one channel, each with its vertices and its square.

use decay_model::{Loop, State};
use decay_numerics::dalitz::ThreeBody;

use super::declared::{Declared, Kind};
use crate::point::Point;
use crate::widths::diagrams::{Exchange, OpenChannel, Poles};
use crate::widths::loop_induced::LoopChannels;
use crate::widths::thresholds_of;

const FALLS: &str = "this channel stands or falls whole, and another of its diagrams is left out";

/// One Feynman diagram.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagram {
    /// The diagram as a chain of decays, such as `a -> b (x -> c d)`.
    pub description: String,
    /// The PDG code and the mass of the mediator, if there is one.
    pub mediator: Option<(i32, f64)>,
    /// The vertices, the parent's first. A loop, which is summed over the members of families, has none.
    pub vertices: Vec<Vertex>,
    /// The width in GeV that the diagram would give alone, or 0 if it is left out.
    pub width: f64,
    /// Why a rule leaves it out, if one does.
    pub left_out: Option<String>,
}

/// A vertex of a diagram, as it is declared: the diagram may hold its Hermitian conjugate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// The names of the particles, all incoming.
    pub legs: Vec<&'static str>,
    /// The file and line of the declaration.
    pub source: &'static str,
    /// The couplings in this spectrum.
    pub couplings: Vec<Coupling>,
}

/// The value of one coupling.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coupling {
    /// Its name in the declaration, such as `left`.
    pub name: &'static str,
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

/// The diagrams of a channel whose width at lowest order is `tree`.
pub fn of(point: &Point, declared: &Declared, tree: f64) -> Vec<Diagram> {
    let legs = &declared.legs;
    let mut diagrams = match declared.kind {
        Kind::TwoBody { .. } | Kind::VirtualPair => {
            let description = format!("{} -> {}", point.name(legs[0]), point.names(&legs[1..]));
            let vertices = vertex(point, declared.scheme, legs[0], &legs[1..]).into_iter().collect();
            vec![Diagram { description, mediator: None, vertices, width: tree, left_out: None }]
        }
        Kind::Loop(family, member) => {
            let mut channels = LoopChannels::new(point);
            let diagram = |one: &Loop| Diagram {
                description: format!("{} -> {} ({})", point.name(legs[0]), point.names(&legs[1..]), one.name),
                mediator: None,
                vertices: Vec::new(),
                width: declared.scale * channels.width(family, &member, std::slice::from_ref(one)),
                left_out: None,
            };
            family.rules.loops.iter().map(diagram).collect()
        }
        Kind::Virtual(boson, count) => {
            let (boson, (spectators, products)) = (declared.oriented(boson), legs[1..].split_at(count));
            let description = format!(
                "{} -> {} ({} -> {})",
                point.name(legs[0]),
                point.names(spectators),
                point.name(boson),
                point.names(products)
            );
            let vertices = [
                vertex(point, declared.scheme, legs[0], &[spectators, &[boson]].concat()),
                vertex(point, declared.scheme, boson, products),
            ];
            let (mediator, vertices) =
                (Some((point.code(boson), point.mass(boson))), vertices.into_iter().flatten().collect());
            vec![Diagram { description, mediator, vertices, width: tree, left_out: None }]
        }
        Kind::ThreeBody(family, member) => OpenChannel::new(point, family, member)
            .map_or_else(Vec::new, |channel| exchanges(point, declared, &channel, tree)),
    };
    // A lone diagram's square is the width itself, which is then not integrated twice.
    if let [only] = &mut diagrams.iter_mut().filter(|diagram| diagram.width > 0.0).collect::<Vec<_>>()[..] {
        only.width = tree;
    }
    diagrams
}

/// What the width of a real boson or a declared factor adds to `tree` is shared out in proportion.
fn exchanges(point: &Point, declared: &Declared, channel: &OpenChannel, tree: f64) -> Vec<Diagram> {
    let (mut poles, mut integrator, legs) = (Poles::default(), point.integrator(), &declared.legs);
    let mut integral = |poles: &Poles| {
        integrator.integrate(&channel.amplitude(poles, 0..poles.poles.len()), point.settings.tolerance, 0.0).value
    };
    let thresholds = thresholds_of(point, channel.member.states[0]);
    let has_fallen = thresholds.has_fallen(point, channel, &mut poles);
    let whole = thresholds.collect(point, channel, &mut poles).map_or(0.0, |_| integral(&poles));
    let scale = if tree > 0.0 && whole > 0.0 { tree / whole } else { channel.symmetry() };
    let live: Vec<Exchange> =
        channel.exchanges(point).filter(|exchange| channel.push(point, exchange, &mut poles)).collect();
    let diagram = |exchange: &Exchange| {
        let shape = thresholds.shape(point, channel, exchange, has_fallen);
        poles.clear();
        let width = shape.filter(|shape| shape.push(point, channel, exchange, &mut poles)).map(|_| integral(&poles));
        let (spectator, mediator) = (legs[exchange.diagram.spectator], declared.oriented(exchange.mediator));
        let pair = ThreeBody::pair(exchange.diagram.spectator).map(|leg| legs[leg]);
        let left_out = if thresholds.leaves_out(point, channel, exchange) {
            Some(format!(
                "{} -> {} is open, and is counted as a two-body decay",
                point.name(legs[0]),
                point.names(&[spectator, mediator])
            ))
        } else {
            shape.is_none().then(|| FALLS.to_owned())
        };
        Diagram {
            description: format!(
                "{} -> {} ({} -> {})",
                point.name(legs[0]),
                point.name(spectator),
                point.name(mediator),
                point.names(&pair)
            ),
            mediator: Some((point.code(mediator), exchange.mass)),
            vertices: [
                vertex(point, declared.scheme, legs[0], &[spectator, mediator]),
                vertex(point, declared.scheme, mediator, &pair),
            ]
            .into_iter()
            .flatten()
            .collect(),
            width: scale * width.unwrap_or(0.0),
            left_out,
        }
    };
    let mut diagrams: Vec<Diagram> = live.iter().map(diagram).collect();
    poles.clear();
    channel.push_contacts(point, &mut poles);
    diagrams.extend((!poles.poles.is_empty()).then(|| Diagram {
        description: format!("{} -> {} (contact)", point.name(legs[0]), point.names(&legs[1..])),
        mediator: None,
        vertices: vertex(point, declared.scheme, legs[0], &legs[1..]).into_iter().collect(),
        width: if has_fallen { 0.0 } else { scale * integral(&poles) },
        left_out: has_fallen.then(|| FALLS.to_owned()),
    }));
    diagrams
}

/// The declared vertex at which `parent` turns into `daughters`.
fn vertex(point: &Point, scheme: Option<&str>, parent: State, daughters: &[State]) -> Option<Vertex> {
    let incoming: Vec<State> = std::iter::once(parent).chain(daughters.iter().map(|state| state.conjugate())).collect();
    let conjugate = incoming.iter().map(|state| state.conjugate()).collect();
    let readings = [(scheme, &incoming), (scheme, &conjugate), (None, &incoming), (None, &conjugate)];
    readings.into_iter().find_map(|(scheme, states)| {
        let fits = |declared: &&decay_model::Vertex| declared.scheme == scheme && declared.legs.len() == states.len();
        point.catalogue.vertices.iter().filter(fits).find_map(|declared| {
            let mut unused = states.clone();
            let take = |field: &decay_model::Field| {
                let at = unused.iter().position(|&state| field.members().any(|member| member == state))?;
                Some(unused.remove(at))
            };
            let legs = declared.legs.iter().map(take).collect::<Option<Vec<State>>>()?;
            let mut indices = [0; 6];
            indices.iter_mut().zip(&legs).for_each(|(index, state)| *index = state.member.into());
            let entry = point.couplings.entry(&point.catalogue.link(declared, &[0, 1, 2, 3]), &indices);
            let coupling = |(at, &name): (usize, _)| Coupling { name, re: entry.get(at).re, im: entry.get(at).im };
            let couplings = declared.names.iter().enumerate().map(coupling).collect();
            Some(Vertex {
                legs: legs.iter().map(|&state| point.name(state)).collect(),
                source: declared.source,
                couplings,
            })
        })
    })
}
