//! Where a channel's width comes from, or why the channel is absent.

mod declared;
mod diagrams;
mod distribution;

use nmssm_channels::State;
use nmssm_spectrum::Spectrum;

use self::declared::{Declared, Kind};
pub use self::diagrams::{Coupling, Diagram, Vertex};
pub use self::distribution::DalitzPlot;
use crate::point::Point;
use crate::widths::hadronic::quark_weight;
use crate::{Channel, Error, Options, widths};

/// An account of one channel. Its diagrams' widths and the interference add up to the tree width.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The declaration under `amplitudes/`, with its loop variables replaced, if there is one.
    pub declaration: Option<&'static str>,
    /// The file and line of the declaration.
    pub source: Option<&'static str>,
    /// The channel's width and ratio. If `--multilim`, `--min-br` or a switch keeps it out of the
    /// table, these are what it would have. `None` if it has no width.
    pub channel: Option<Channel>,
    /// Why the channel is not in the parent's table, as a sentence. `None` if it is.
    pub absence: Option<String>,
    /// The diagrams, those left out too.
    pub diagrams: Vec<Diagram>,
    /// The interference of the diagrams, in GeV.
    pub interference: f64,
}

/// Explains the decay of `parent` to `daughters`, which may come in any order. Codes are the
/// spectrum's own. An antiparticle's decay is explained by its conjugate.
pub fn explain(spectrum: &Spectrum, options: &Options, parent: i32, daughters: &[i32]) -> Result<Explanation, Error> {
    let point = Point::new(spectrum, options)?;
    let legs = legs(&point, parent, daughters)?;
    let codes: Vec<i32> = legs[1..].iter().map(|&state| point.code(state)).collect();
    let find = |options: &Options| -> Result<Option<Channel>, Error> {
        let tables = widths::tables(&Point::new(spectrum, options)?)?;
        Ok(tables.get(point.code(legs[0])).and_then(|table| table.channel(&codes)).copied())
    };
    let declared = Declared::find(&legs);
    let (mut relaxed, mut channel, mut absence) = (options.clone(), find(options)?, None);
    for (relax, reason) in RELAXATIONS {
        if channel.is_none() {
            relax(&mut relaxed);
            channel = find(&relaxed)?;
            absence = channel.map(|_| reason(options));
        }
    }
    let tree = channel.map_or(0.0, |channel| channel.tree);
    let diagrams = declared.as_ref().map_or_else(Vec::new, |declared| diagrams::of(&point, declared, tree));
    if channel.is_none() {
        absence = Some(why_no_width(&point, &legs, declared.as_ref(), &diagrams));
    }
    let squares: f64 = diagrams.iter().map(|diagram| diagram.width).sum();
    let is_alone = diagrams.iter().filter(|diagram| diagram.width > 0.0).count() < 2;
    Ok(Explanation {
        declaration: declared.as_ref().map(|declared| declared.declaration),
        source: declared.as_ref().map(|declared| declared.source),
        channel,
        absence,
        interference: if is_alone { 0.0 } else { tree - squares },
        diagrams,
    })
}

/// A change of the options, and the reason to give if the channel appears after it.
type Relaxation = (fn(&mut Options), fn(&Options) -> String);

const RELAXATIONS: [Relaxation; 4] = [
    (|options| options.min_br = 0.0, |options| format!("Its ratio is below --min-br, which is {:e}.", options.min_br)),
    (
        |options| options.multilim = 0.0,
        |options| {
            let limit = options.multilim;
            format!("The multilim rule drops it: channels of its kind stay under {limit} times the two-body width.")
        },
    ),
    (|options| options.three_body = true, |_| "It is switched off by --no-three-body.".to_owned()),
    (|options| options.loops = true, |_| "It is switched off by --no-loops.".to_owned()),
];

/// The parent and the daughters, conjugated if the parent is an antiparticle.
fn legs(point: &Point, parent: i32, daughters: &[i32]) -> Result<Vec<State>, Error> {
    let states = std::iter::once(&parent).chain(daughters).map(|&code| point.state(code));
    let states = states.collect::<Result<Vec<_>, _>>()?;
    if !states[0].particle().is_sparticle {
        return Err(Error::NoSparticle(parent));
    }
    Ok(if states[0].anti { states.into_iter().map(State::conjugate).collect() } else { states })
}

fn why_no_width(point: &Point, legs: &[State], declared: Option<&Declared>, diagrams: &[Diagram]) -> String {
    let charge = |state: &State| state.particle().charge * if state.anti { -1 } else { 1 };
    let (mass, threshold) = (point.mass(legs[0]), legs[1..].iter().map(|&state| point.mass(state)).sum::<f64>());
    if charge(&legs[0]) != legs[1..].iter().map(charge).sum::<i32>() {
        "It does not conserve charge.".to_owned()
    } else if legs.iter().filter(|state| state.particle().is_sparticle).count() % 2 == 1 {
        "It does not conserve R-parity.".to_owned()
    } else if mass <= threshold {
        format!("It is closed: the parent has {mass:.4} GeV, and the daughters need {threshold:.4} GeV.")
    } else if declared.is_none() {
        "No decay under amplitudes/ declares it, or its couplings are zero for every spectrum.".to_owned()
    } else if let Some(Kind::Virtual(_, count)) = declared.map(|declared| &declared.kind) {
        match count {
            1 => "Hadrons are listed for mass gaps under 1.8 GeV, with --conventions physical.".to_owned(),
            _ => "A four-body decay counts only where neither its boson nor a mediator can be on shell.".to_owned(),
        }
    } else if declared.is_some_and(|declared| is_hadronic(point, declared)) {
        "At this mass gap the quarks are listed as hadrons.".to_owned()
    } else if let Some(reason) = diagrams.iter().find_map(|diagram| diagram.left_out.as_ref()) {
        format!("The rules leave none of its diagrams: {reason}.")
    } else {
        "Its couplings are zero in this spectrum.".to_owned()
    }
}

fn is_hadronic(point: &Point, declared: &Declared) -> bool {
    matches!(declared.kind, Kind::ThreeBody(family, member) if quark_weight(point, family.states(member)) == 0.0)
}
