//! QCD corrections, self-energies and loop-induced families: their couplings, bound to kernels.

use amplitude_algebra::one_loop::{self, Form, Induced, OneLoop};
use amplitude_syntax::{self as syntax, Decay, Field, RuleKind};
use decay_ir::{Correction, KernelId, Loop, LoopLine, LoopRules, Mechanism};
use itertools::Itertools;

use crate::arithmetic::float;
use crate::context::{Context, list, text};
use crate::formulas::Formulas;
use crate::library::Library;
use crate::loop_kernels::{self, Shape};
use crate::titles::{self, Title};

/// Writes the loops of one decay, or of one self-energy.
struct Loops<'a> {
    context: &'a Context<'a>,
    /// The decay or the particle, as the language writes it.
    user: String,
    /// The spins of its legs.
    legs: String,
}

impl<'a> Loops<'a> {
    fn of(context: &'a Context<'a>, decay: &Decay) -> Self {
        Self { context, user: context.model.decay_name(decay), legs: titles::legs(context.model, decay) }
    }

    fn title(&self, shape: Shape, diagram: &one_loop::Loop) -> Title {
        let model = self.context.model;
        let stem = format!("{}_{}_of_{}", shape.word(), self.legs, titles::spins(model, diagram.lines.iter().copied()));
        Title::new(stem, format!("`{}`: {}", self.user, diagram.describe(model, shape == Shape::Mixing)))
    }

    fn diagrams(&self, diagrams: &[one_loop::Loop], shape: Shape, library: &mut Library) -> &'static [Loop] {
        let context = self.context;
        list(diagrams.iter().map(|diagram| {
            let is_quartic = shape == Shape::Triangle && diagram.lines.iter().any(|&line| context.line(line).is_none());
            let shape = if is_quartic { Shape::Quartic } else { shape };
            Loop {
                name: text(diagram.describe(context.model, shape == Shape::Mixing)),
                lines: [0, 1, 2].map(|n| context.line(*diagram.lines.get(n)?)),
                weight: float(diagram.weight),
                vertices: list(diagram.vertices.iter().map(|vertex| context.link(vertex, 3, one_loop::line(0)))),
                kernel: library.kernel(loop_kernels::of_loop(&diagram.terms, shape), || self.title(shape, diagram)),
            }
        }))
    }

    fn form(&self, kind: &str, form: &Form, library: &mut Library) -> KernelId {
        library.kernel(loop_kernels::form(form), || {
            Title::new(format!("{kind}_{}", self.legs), format!("`{}`", self.user))
        })
    }
}

/// The QCD correction of a two-body family.
pub fn correction(
    context: &Context,
    decay: &Decay,
    derived: &one_loop::Correction,
    library: &mut Library,
) -> &'static Correction {
    let loops = Loops::of(context, decay);
    Box::leak(Box::new(Correction {
        halves: derived.is_left.map(|leg| leg.map(|is_left| usize::from(!is_left))),
        square: loops.form("square", &derived.square, library),
        gauge_coupling: context.parameter(derived.gauge.coupling),
        gluon: loops.form(Shape::Gluon.word(), &derived.gluon, library),
        triangles: loops.diagrams(&derived.triangles, Shape::Triangle, library),
    }))
}

/// The self-energy diagrams of a family of particles.
pub fn self_energy(
    context: &Context,
    one_loop: &mut OneLoop,
    particle: usize,
    library: &mut Library,
) -> &'static [Loop] {
    let field = Field { particle, anti: false };
    let loops = Loops { context, user: context.model.field_name(field), legs: titles::spins(context.model, [field]) };
    loops.diagrams(&one_loop.self_energy(field), Shape::SelfEnergy, library)
}

pub fn induced(context: &Context, decay: &Decay, induced: &Induced, library: &mut Library) -> LoopRules {
    let loops = Loops::of(context, decay);
    let (shape, mechanism) = match induced.mechanism {
        one_loop::Mechanism::Mixing => (Shape::Mixing, Mechanism::Mixing),
        one_loop::Mechanism::Bosons(first, second) => {
            let gauge_couplings =
                list(first.into_iter().chain([second]).map(|gauge| context.parameter(gauge.coupling)));
            let lines = context.model.loop_lines.iter().filter(|line| line.belongs_to(decay));
            let lines = list(lines.filter_map(|line| loop_line(context, line, library)));
            (Shape::Bosons, Mechanism::Bosons { gauge_couplings, lines })
        }
        one_loop::Mechanism::Dipole(gauge) => {
            let ceiling = |diagram: &one_loop::Loop| {
                library.kernel(loop_kernels::ceiling(&diagram.terms), || loops.title(Shape::Ceiling, diagram))
            };
            let ceilings = list(induced.loops.iter().map(ceiling));
            (Shape::Dipole, Mechanism::Dipole { gauge_coupling: context.parameter(gauge.coupling), ceilings })
        }
    };
    LoopRules {
        mechanism,
        square: loops.form("square", &induced.square, library),
        loops: loops.diagrams(&induced.loops, shape, library),
        is_alone: context.model.policy.covers(RuleKind::Alone, decay),
    }
}

fn loop_line(context: &Context, line: &syntax::LoopLine, library: &mut Library) -> Option<LoopLine> {
    let name = &context.model.particle(line.fields[3]).name;
    let title = || Title::new(format!("loop_line_{name}"), format!("`loop {name} in`, in {}", line.origin.path));
    let declared = [line.factor.clone()].into_iter().chain(line.mass.clone()).collect_vec();
    Some(LoopLine {
        field: context.line(line.fields[3])?,
        values: Formulas::new(context, &line.bindings).finish(&declared, library, title),
        has_mass: line.mass.is_some(),
    })
}

/// The note for a decay that `every loop decay` found and that cannot be derived. It holds where loops are asked for and
/// the channel is open.
pub fn underived(model: &syntax::Model, decay: &Decay) -> syntax::Note {
    use syntax::{Expr, Index, Phase};
    let parent = Expr::PoleMass(decay.legs[0].field.particle, decay.legs[0].index);
    let daughter = Expr::PoleMass(decay.legs[1].field.particle, Index::Fixed(0));
    let gap = Expr::Sum(vec![parent, Expr::Product(vec![Expr::Number((-1).into()), daughter])]);
    let [first, second] = [1, 2].map(|leg| model.field_name(decay.legs[leg].field));
    syntax::Note {
        leg: decay.legs[0],
        condition: Expr::Product(vec![Expr::Argument(4, Phase::Real), gap]),
        text: format!("lacks its loop-induced decay to {first} {second}, since no loop is derived with its vertices"),
    }
}
