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
    let is_allowed = |field: &Field| is_listed(field) && !model.particle(*field).is_auxiliary;
    let exchanged = |(spectator, mediator): (usize, Field)| {
        let (mut first, mut second): (Vec<End>, Vec<End>) =
            ends.iter().cloned().partition(|end| end.line == 0 || end.line == spectator);
        let momentum = second.iter().flat_map(|end| end.momentum.clone()).collect_vec();
        let line = Exchange::LINE;
        second.push(End { field: mediator, line, port: MEDIATOR_PORTS[1], momentum: negated(&momentum) });
        first.push(End { field: model.anti(mediator), line, port: MEDIATOR_PORTS[0], momentum });
        let vertices = vec![Fitted::find(model, &first)?, Fitted::find(model, &second)?];
        Some(Tree { exchange: Some(Exchange { spectator, mediator }), vertices })
    };
    let allowed = model.fields().filter(is_allowed).collect_vec();
    let exchanges = (1..ends.len()).flat_map(|spectator| {
        let partners = partners(model, [0, spectator].map(|leg| ends[leg].field.particle));
        allowed.iter().filter(move |field| partners.contains(&field.particle)).map(move |&field| (spectator, field))
    });
    exchanges.filter_map(exchanged).chain(contacts).collect()
}

/// The families that meet these two at some vertex of three legs. It spares the search most of its tries.
fn partners(model: &Model, [a, b]: [usize; 2]) -> Vec<usize> {
    let mut partners = Vec::new();
    for vertex in &model.vertices {
        let [Field { particle: x, .. }, Field { particle: y, .. }, Field { particle: z, .. }] = vertex.fields[..]
        else {
            continue;
        };
        if (x == a || y == a || z == a) && (x == b || y == b || z == b) {
            partners.extend((x + y + z).checked_sub(a + b));
        }
    }
    partners
}

impl Tree {
    /// The colour tensor.
    pub fn colour(&self, model: &Model) -> Tensor {
        let tensors = (0..).zip(&self.vertices).map(|(number, vertex)| vertex.colour(model, number));
        tensors.reduce(|a, b| a.times(&b)).expect("a diagram has a vertex")
    }

    /// What multiplies one coupling of each vertex. The propagator's denominator is left out, and
    /// so is the factor that all diagrams of a decay share: i for one vertex, and i³ for two and a propagator.
    pub fn amplitude(&self, model: &Model, couplings: &[usize]) -> Expression {
        let factors = self.vertices.iter().zip(couplings).map(|(vertex, &c)| vertex.structures(model).swap_remove(c));
        let product = factors.reduce(|a, b| &a * &b).expect("a diagram has a vertex");
        let end = self.vertices[0].ends.iter().find(|end| end.line == Exchange::LINE);
        match end {
            Some(end) => connect(&product, model.particle(end.field), MEDIATOR_PORTS, &end.momentum, Symbol::Mediator),
            // A vertex with four legs has i, beside the i³ of the exchanges.
            None if self.vertices[0].ends.len() == 4 => product.scaled(-1),
            None => product,
        }
    }

    /// The products of one coupling from each vertex that can be other than zero at these indices of the legs,
    /// each as its [`bit`](Self::bit).
    pub(crate) fn live_products(&self, model: &Model, channel: &[usize]) -> u64 {
        let (mut indices, mut live) = ([0; Exchange::LINE + 1], 0);
        indices[..channel.len()].copy_from_slice(channel);
        for member in 0..self.exchange.map_or(1, |exchange| model.size(exchange.mediator)) {
            indices[Exchange::LINE] = member;
            let first = u64::from(self.vertices[0].live_couplings(model, &indices));
            let second = self.vertices.get(1).map_or(1, |vertex| vertex.live_couplings(model, &indices));
            live |= (0..u8::BITS - second.leading_zeros())
                .map(|c| u64::from(second >> c & 1) * (first << (8 * c)))
                .sum::<u64>();
        }
        live
    }

    /// The bit that stands for a product: one coupling of each vertex, by its position.
    pub(crate) fn bit(couplings: &[usize]) -> u64 {
        1 << (couplings[0] + 8 * couplings.get(1).unwrap_or(&0))
    }

    /// Every product of one coupling from each vertex.
    pub(crate) fn all_products(&self, model: &Model) -> Vec<Vec<usize>> {
        self.vertices
            .iter()
            .map(|fitted| 0..model.vertices[fitted.vertex].couplings.len())
            .multi_cartesian_product()
            .collect()
    }

    /// The products whose bits are set.
    pub(crate) fn products(&self, bits: u64) -> Vec<Vec<usize>> {
        let set = (0..64).filter(|bit| bits >> bit & 1 == 1);
        set.map(|bit| [bit % 8, bit / 8][..self.vertices.len()].to_vec()).sorted().collect()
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
