//! One channel's width and diagrams, or the reason for its absence.

use decay_model::State;

use super::declared::{Declared, Kind};
use super::diagrams::{self, Diagram};
use crate::point::Point;
use crate::widths::hadronic::{pair_weight, quark_weight};
use crate::{Channel, Error, Settings, Subject, widths};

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
    /// For a channel with a derived QCD correction, the scale in GeV at which its couplings are taken to be given.
    pub qcd_scale: Option<f64>,
}

/// Explains the decay of `parent` to `daughters`, which may come in any order. Codes are the
/// spectrum's own. An antiparticle's decay is explained by its conjugate.
pub fn explain(subject: Subject, settings: &Settings, parent: i32, daughters: &[i32]) -> Result<Explanation, Error> {
    let point = Point::new(subject, settings)?;
    let legs = legs(&point, parent, daughters)?;
    let settings = &settings.with_table_of(point.particle(legs[0]));
    let codes: Vec<i32> = legs[1..].iter().map(|&state| point.code(state)).collect();
    let find = |settings: &Settings| -> Result<Option<Channel>, Error> {
        let tables = widths::tables(&Point::new(subject, settings)?)?;
        Ok(tables.get(point.code(legs[0])).and_then(|table| table.channel(&codes)).copied())
    };
    let declared = Declared::find(&point, &legs);
    let (mut relaxed, mut channel, mut absence) = (settings.clone(), find(settings)?, None);
    for (relax, reason) in RELAXATIONS {
        if channel.is_none() {
            relax(&mut relaxed);
            channel = find(&relaxed)?;
            absence = channel.map(|_| reason(settings));
        }
    }
    let tree = channel.map_or(0.0, |channel| channel.tree);
    let diagrams = declared.as_ref().map_or_else(Vec::new, |declared| diagrams::of(&point, declared, tree));
    if channel.is_none() {
        absence = Some(why_no_width(&point, &legs, declared.as_ref(), &diagrams));
    }
    let squares: f64 = diagrams.iter().map(|diagram| diagram.width).sum();
    let is_alone = diagrams.iter().filter(|diagram| diagram.width > 0.0).count() < 2;
    let is_corrected =
        declared.as_ref().is_some_and(|declared| matches!(declared.kind, Kind::TwoBody { is_corrected: true }));
    Ok(Explanation {
        declaration: declared.as_ref().map(|declared| declared.declaration),
        source: declared.as_ref().map(|declared| declared.source),
        channel,
        absence,
        qcd_scale: (is_corrected && settings.qcd && channel.is_some()).then(|| point.scale_for(legs[0])),
        interference: if is_alone { 0.0 } else { tree - squares },
        diagrams,
    })
}

/// A change of the settings, and the reason to give if the channel appears after it.
type Relaxation = (fn(&mut Settings), fn(&Settings) -> String);

const RELAXATIONS: [Relaxation; 4] = [
    (
        |settings| settings.min_br = 0.0,
        |settings| format!("Its ratio is below {}, which is {:e}.", settings.wording.spell("min-br"), settings.min_br),
    ),
    (
        |settings| settings.multilim = 0.0,
        |settings| {
            let limit = settings.multilim;
            format!("The multilim rule drops it: channels of its kind stay under {limit} times the two-body width.")
        },
    ),
    (
        |settings| settings.three_body = true,
        |settings| format!("It is switched off by {}.", settings.wording.spell("no-three-body")),
    ),
    (
        |settings| settings.loops = true,
        |settings| format!("It is switched off by {}.", settings.wording.spell("no-loops")),
    ),
];

/// The parent and the daughters, conjugated if the parent is an antiparticle.
pub fn legs(point: &Point, parent: i32, daughters: &[i32]) -> Result<Vec<State>, Error> {
    let states = std::iter::once(&parent).chain(daughters).map(|&code| point.state(code));
    let states = states.collect::<Result<Vec<_>, _>>()?;
    if !point.particle(states[0]).has_table && point.particle(states[0]).table_group.is_none() {
        return Err(Error::NoTable(parent));
    }
    Ok(if states[0].anti { states.into_iter().map(State::conjugate).collect() } else { states })
}

fn why_no_width(point: &Point, legs: &[State], declared: Option<&Declared>, diagrams: &[Diagram]) -> String {
    let (mass, threshold) = (point.mass(legs[0]), legs[1..].iter().map(|&state| point.mass(state)).sum::<f64>());
    if let Some(law) = point.catalogue.broken_law(legs[0], &legs[1..]) {
        format!("It does not conserve {law}.")
    } else if mass <= threshold && !declared.is_some_and(|declared| matches!(declared.kind, Kind::VirtualPair)) {
        format!("It is closed: the parent has {mass:.4} GeV, and the daughters need {threshold:.4} GeV.")
    } else if pair_weight(point, legs[0], &legs[1..]) == 0.0 && declared.is_some() {
        "It is closed: the mass gap is below the lightest hadron that its quarks can make.".to_owned()
    } else if declared.is_none() {
        "No decay under amplitudes/ declares it, or its couplings are zero for every spectrum.".to_owned()
    } else if let Some(Kind::Virtual(_, count)) = declared.map(|declared| &declared.kind) {
        match count {
            1 => match point.hand_over[1] {
                0.0 => "These conventions take free quarks in place of hadrons.".to_owned(),
                gap => format!("Hadrons are listed for mass gaps under {gap} GeV."),
            },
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
    matches!(declared.kind, Kind::ThreeBody(_, member) if quark_weight(point, member.states) == 0.0)
}
