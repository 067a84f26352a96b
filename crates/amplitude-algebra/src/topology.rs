//! The tree diagrams of a decay.

use amplitude_syntax::{Decay, Field, Model};
use itertools::Itertools;

use crate::colour::{FIRST_SUMMED, Tensor};
use crate::lorentz::{Expression, Port, Symbol, negated};
use crate::rules::{End, Fitted, connect};

/// The ports of the mediator at the first and the second vertex.
const MEDIATOR_PORTS: [Port; 2] = Port::ends(0);

/// Parent → spectator + mediator, followed by mediator → the other two daughters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exchange {
    /// The leg that leaves the parent's vertex.
    pub spectator: usize,
    /// What the parent produces beside the spectator.
    pub mediator: Field,
}

impl Exchange {
    /// The mediator's number among the lines.
    pub const LINE: usize = FIRST_SUMMED as usize;
}

/// One vertex, or two with an exchange between them.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The mediator of a three-body decay. There is none at a vertex with four legs.
    pub exchange: Option<Exchange>,
    /// The parent's vertex first.
    pub vertices: Vec<Fitted>,
}

/// The places in the tables of a tree's vertices that some channels use.
pub(crate) struct Entries {
    members: usize,
    pub places: Vec<[usize; 2]>,
}

impl Entries {
    pub fn of_channel(&self, channel: usize) -> &[[usize; 2]] {
        &self.places[channel * self.members..][..self.members]
    }
}

/// Every diagram that the declared vertices allow, whatever their values. Those with no exchange come last.
pub fn trees(model: &Model, decay: &Decay) -> Vec<Tree> {
    let incoming = |(leg, field): (usize, Field)| End::external(leg, if leg == 0 { field } else { model.anti(field) });
    let ends = decay.legs.iter().map(|leg| leg.field).enumerate().map(incoming).collect_vec();
    let alone = Fitted::find(model, &ends).filter(|_| decay.via.is_empty() || ends.len() == 3);
    let contacts = alone.into_iter().flat_map(|vertex| vertex.pairings(model));
    let contacts = contacts.map(|vertex| Tree { exchange: None, vertices: vec![vertex] });
    if ends.len() == 3 {
        return contacts.collect();
    }
    let is_listed = |field: &Field| decay.via.is_empty() || decay.via.iter().any(|via| via.0 == field.particle);
    let is_allowed = |field: &Field| {
        let particle = model.particle(*field);
        is_listed(field) && particle.propagates && !particle.is_auxiliary
    };
    let exchanged = |(spectator, mediator): (usize, Field)| {
        let pair = ends.iter().filter(|end| end.line != 0 && end.line != spectator).map(|end| end.field);
        model.index.joining(pair.chain([mediator])).first()?;
        let (mut first, mut second): (Vec<End>, Vec<End>) =
            ends.iter().cloned().partition(|end| end.line == 0 || end.line == spectator);
        let momentum = second.iter().flat_map(|end| end.momentum.clone()).collect_vec();
        let line = Exchange::LINE;
        second.push(End { field: mediator, line, port: MEDIATOR_PORTS[1], momentum: negated(&momentum) });
        first.push(End { field: model.anti(mediator), line, port: MEDIATOR_PORTS[0], momentum });
        let vertices = vec![Fitted::find(model, &first)?, Fitted::find(model, &second)?];
        Some(Tree { exchange: Some(Exchange { spectator, mediator }), vertices })
    };
    let exchanges = (1..ends.len()).flat_map(|spectator| {
        let thirds = model.index.thirds(ends[0].field, ends[spectator].field);
        let mediators = thirds.iter().map(|&third| model.anti(third)).filter(is_allowed).sorted();
        mediators.map(move |mediator| (spectator, mediator))
    });
    exchanges.filter_map(exchanged).chain(contacts).collect()
}

impl Tree {
    /// The colour tensor of the first coupling at each vertex, which all those of short forms share.
    pub fn colour(&self, model: &Model) -> Tensor {
        self.colour_of(model, &[0, 0])
    }

    /// The colour tensor of one coupling of each vertex.
    pub fn colour_of(&self, model: &Model, couplings: &[usize]) -> Tensor {
        let tensors = (0..).zip(&self.vertices).zip(couplings);
        let tensors = tensors.map(|((number, vertex), &coupling)| vertex.colour_of(model, coupling, number));
        tensors.reduce(|a, b| a.times(&b)).expect("a diagram has a vertex")
    }

    /// Whether all its vertices [are](Fitted::is_renormalisable).
    pub fn is_renormalisable(&self, model: &Model) -> bool {
        self.vertices.iter().all(|vertex| vertex.is_renormalisable(model))
    }

    /// What multiplies one coupling of each vertex. The propagator's denominator is left out, and
    /// so is the factor that all diagrams of a decay share: i for one vertex, and i³ for two and a propagator.
    pub fn amplitude(&self, model: &Model, couplings: &[usize]) -> Expression {
        let factors = (0..).zip(&self.vertices).zip(couplings);
        let factors = factors.map(|((number, vertex), &coupling)| vertex.structure(model, coupling, number));
        let product = factors.reduce(|a, b| &a * &b).expect("a diagram has a vertex");
        let end = self.vertices[0].ends.iter().find(|end| end.line == Exchange::LINE);
        match end {
            Some(end) => connect(&product, model.particle(end.field), MEDIATOR_PORTS, &end.momentum, Symbol::Mediator),
            // A vertex with four legs has i, beside the i³ of the exchanges.
            None if self.vertices[0].ends.len() == 4 => product.scaled(-1),
            None => product,
        }
    }

    /// For each of these channels and each member of the mediator's family, the places in the vertices' tables.
    pub(crate) fn entries(&self, model: &Model, channels: &[Vec<usize>]) -> Entries {
        let members = self.exchange.map_or(1, |exchange| model.size(exchange.mediator));
        let mut places = Vec::with_capacity(channels.len() * members);
        let mut indices = [0; Exchange::LINE + 1];
        for channel in channels {
            indices[..channel.len()].copy_from_slice(channel);
            for member in 0..members {
                indices[Exchange::LINE] = member;
                places.push([0, 1].map(|at| self.vertices.get(at).map_or(0, |vertex| vertex.entry(model, &indices))));
            }
        }
        Entries { members, places }
    }

    /// Whether the product of one coupling from each vertex can be other than zero at any of these places.
    pub(crate) fn is_live(&self, model: &Model, couplings: &[usize], places: &[[usize; 2]]) -> bool {
        let live = |at: usize| &model.vertices[self.vertices[at].vertex].live[couplings[at]];
        let first = live(0);
        let second = (self.vertices.len() > 1).then(|| live(1));
        places.iter().any(|&[at_first, at_second]| first[at_first] && second.is_none_or(|second| second[at_second]))
    }

    /// Every product of one coupling from each vertex.
    pub(crate) fn all_products(&self, model: &Model) -> Vec<Vec<usize>> {
        self.vertices
            .iter()
            .map(|fitted| 0..model.vertices[fitted.vertex].couplings.len())
            .multi_cartesian_product()
            .collect()
    }

    /// The diagram as a chain of decays.
    pub fn describe(&self, model: &Model, decay: &Decay) -> String {
        let name = |leg: usize| model.field_name(decay.legs[leg].field);
        let Some(Exchange { spectator, mediator }) = self.exchange else {
            return format!("{} -> {}", name(0), (1..decay.legs.len()).map(name).join(" "));
        };
        let pair = (1..decay.legs.len()).filter(|&leg| leg != spectator).map(name).join(" ");
        format!("{} -> {} ({} -> {pair})", name(0), name(spectator), model.field_name(mediator))
    }
}
