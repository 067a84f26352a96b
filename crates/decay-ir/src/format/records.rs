//! The fields of each item of the tables, in the order in which they are written.

use super::record::{Optional, Reader, Record, Writer, choices, record, write_list};
use super::stream::{Damaged, Input, Layout, Output, Reading};
use super::tapes::{pack_tape, unpack_tape};
use crate::cascades::{Cascades, Endings, Start, Step};
use crate::checks::Check;
use crate::decays::{Decays, Note};
use crate::family::{Family, Live};
use crate::formula::{Formula, Function, MatrixKind, Quantity, Read, Source};
use crate::ids::{EndingsId, FunctionId, KernelId, PassesId, QuantityId, ResiduesId, SpeciesId, VertexId};
use crate::loops::{Correction, Loop, LoopLine, LoopRules, Mechanism};
use crate::particle::{Field, Labels, Particle, Species, Spin, State};
use crate::tables::{Conserved, Conventions, Kernel};
use crate::tape::Tape;
use crate::trees::{
    Contact, Current, Diagram, HadronicRules, Interference, Pass, Passes, Residues, ScalarPart, Squared,
    ThreeBodyRules, TwoBodyRules, Undeclared,
};
use crate::vertex::{Link, Vertex};

/// Writes and reads the lists of the tables in this order. Those that are `sorted` stand in text by name, so that the
/// variants of a model share more lines. Reading a field needs the `species`, and a link the `vertices`.
macro_rules! tables {
    (sorted: $($sorted:ident),*; $($list:ident),*) => {
        pub fn write_tables<O: Output>(writer: &mut Writer<O>) {
            let tables = writer.tables;
            tables.name.write(writer);
            $(
                let mut items: Vec<_> = tables.$sorted.iter().collect();
                if O::HAS_NAMES {
                    items.sort_by_key(|item| item.name);
                }
                write_list(items.into_iter(), writer);
            )*
            $(tables.$list.write_as(stringify!($list), writer);)*
        }

        pub fn read_tables(reader: &mut Reader<impl Input>) -> Reading<()> {
            reader.tables.name = Record::read(reader)?;
            $(reader.tables.$sorted = Record::read(reader)?;)*
            $(reader.tables.$list = Optional::read_as(stringify!($list), reader)?;)*
            Ok(())
        }
    };
}

tables!(
    sorted: kernels, residues, passes;
    species, particles, conserved, quantities, functions, vertices, endings, decays, currents, conventions, hand_over,
    scale, warnings, checks, pair_thresholds
);

/// Implements [`Record`] for the ids of the items of a kind, which a list of the tables holds.
macro_rules! references {
    ($($id:ty => $kind:literal in $list:ident),* $(,)?) => {$(
        impl Record for $id {
            fn write(&self, writer: &mut Writer<impl Output>) {
                writer.output.refer(self.index(), writer.tables.$list[self.index()].name);
            }

            #[inline(always)]
            fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
                reader.input.refer($kind).map(Self::new)
            }
        }
    )*};
}

references! {
    KernelId => "kernel" in kernels,
    ResiduesId => "residues" in residues,
    PassesId => "passes" in passes,
    SpeciesId => "species" in species,
    QuantityId => "quantity" in quantities,
    FunctionId => "function" in functions,
    VertexId => "vertex" in vertices,
    EndingsId => "endings" in endings,
}

record!(Residues, Lines, named "residues" { forms, colour, kernel });
record!(Passes, Lines, named "passes" { passes });
record!(Pass, Inline { spectator, forms, weight, kernel; ceiling, interferences });
record!(Interference, Inline { spectator, forms, moments, weight, kernel });

record!(Particle, Lines {
    name, anti_name, code, species, state, spin, charge, colours, numbers, labels;
    mass, mass_formula, width, is_massless, is_light, has_table, table_group, is_optional,
    other_charge, has_conjugate_colour
});
record!(Labels, Inline { symbol, generic; aliases, group });
choices!(Spin { "0" => Scalar, "1/2" => Fermion, "1" => Vector, "3/2" => VectorSpinor, "2" => Tensor });
record!(Conserved, Lines { name; is_parity, is_broken });
record!(Conventions, Lines { name, description; masses, quantities });

record!(Quantity, Lines, named "quantity" { source; shape, default, is_assumed });
choices!(Source {
    "named" => Named(name),
    "block" => Block(block, keys),
    "complex_block" => ComplexBlock(block, keys),
    "formula" => Formula(formula),
    "matrix" => Matrix(kind, entries, part),
});
choices!(MatrixKind { "hermitian" => Hermitian, "symmetric" => Symmetric, "general" => General });
record!(Function, Lines, named "function" { ; body });
record!(Formula, Inline { kernel, reads });
choices!(Read { "of" => Quantity(id), "masses" => Masses(field), "function" => Function(id) });
record!(Vertex, Lines, named "vertex" { source, legs, sizes, names, couplings; scheme });

record!(Check, Lines { vertices, kernel, complaint });

record!(Decays, Lines {
    species, cascades;
    two_body, undeclared, virtual_pair, loop_induced, three_body, underived, hadronic, four_body, self_energy, notes
});
record!(Note, Lines { condition, text });
record!(Squared, Inline { vertex, kernel });
record!(TwoBodyRules, Inline { squared; lacks_qcd, qcd });
record!(Undeclared, Inline { squared; is_excepted });
record!(HadronicRules, Inline { vector, scalar });
record!(ThreeBodyRules, Inline { passes; falls_whole, massless_mediator, diagrams, contacts, scalar_part });
record!(ScalarPart, Inline { family, products });
record!(Diagram, Lines { spectator, mediator, vertices, residues });
record!(Contact, Lines { spectator, vertex, residues });
record!(Current, Lines { source, boson, hadrons, value; resonance });

record!(Cascades, Inline { ; starts, uncovered });
record!(Start, Lines { step, diagrams, endings });
record!(Endings, Lines, named "endings" { steps });
record!(Step, Lines { products, vertex, weight });

record!(Correction, Inline { halves, square, gauge_coupling, gluon; triangles });
record!(Loop, Lines { name, lines, weight, vertices, kernel });
record!(LoopRules, Inline { mechanism, square, loops; is_alone });
choices!(Mechanism {
    "dipole" => Dipole { gauge_coupling, ceilings },
    "bosons" => Bosons { gauge_couplings, lines },
    "mixing" => Mixing,
});
record!(LoopLine, Lines { field, values; has_mass });

impl Record for Kernel {
    const LAYOUT: Layout = Layout::Lines;

    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.define("kernel", self.name);
        self.hash.write(writer);
        write_tape(self.tape, writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        Ok(Self { name: reader.input.define("kernel")?, hash: u64::read(reader)?, tape: read_tape(reader)? })
    }
}

fn write_tape<O: Output>(bytes: &'static [u8], writer: &mut Writer<O>) {
    if O::HAS_NAMES { unpack_tape(bytes).ok().write_as("tape", writer) } else { writer.output.raw(bytes) }
}

fn read_tape<I: Input>(reader: &mut Reader<I>) -> Reading<&'static [u8]> {
    if !I::HAS_NAMES {
        return reader.input.raw();
    }
    let tape: Option<Tape> = Optional::read_as("tape", reader)?;
    Ok(tape.map_or(&[], |tape| pack_tape(&tape).leak()))
}

/// Where the family starts among the particles, and its size.
impl Record for Species {
    const LAYOUT: Layout = Layout::Lines;

    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.define("species", self.name);
        self.field.first.index.write(writer);
        self.field.size.write(writer);
        self.field.first.is_self_conjugate.write_as("is_self_conjugate", writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let name = reader.input.define("species")?;
        let [index, size] = Record::read(reader)?;
        Ok(Self { name, field: Field::new(index, size, bool::read_as("is_self_conjugate", reader)?) })
    }
}

impl Record for Field {
    fn write(&self, writer: &mut Writer<impl Output>) {
        self.first.anti.write_as("anti", writer);
        writer.tables.particle(self.first).species.write(writer);
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let is_anti = bool::read_as("anti", reader)?;
        let field = reader.tables.species.get(SpeciesId::read(reader)?.index()).ok_or(Damaged)?.field;
        Ok(if is_anti { field.anti() } else { field })
    }
}

impl Record for State {
    fn write(&self, writer: &mut Writer<impl Output>) {
        Field { first: self.sibling(0), size: 1 }.write(writer);
        self.member.write(writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let (field, member) = <(Field, u16)>::read(reader)?;
        if member < field.size { Ok(field.at(member)) } else { Err(Damaged) }
    }
}

/// The vertex, then the line at each of its legs as the digits of one number.
impl Record for Link {
    fn write(&self, writer: &mut Writer<impl Output>) {
        self.is_conjugate.write_as("conj", writer);
        self.vertex.write(writer);
        let legs = writer.tables.vertices[self.vertex.index()].sizes.len();
        writer.output.bits(self.lines[..legs].iter().fold(0, |digits, &line| 16 * digits + u64::from(line)), legs);
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let is_conjugate = bool::read_as("conj", reader)?;
        let id = VertexId::read(reader)?;
        let vertex = reader.tables.vertices.get(id.index()).ok_or(Damaged)?;
        let digits = u64::read(reader)? as usize;
        let lines = [12, 8, 4, 0].map(|shift| (digits >> shift) % 16 % Link::LINES);
        let unused = lines.len().checked_sub(vertex.sizes.len()).ok_or(Damaged)?;
        Ok(Link::new(id, vertex, &lines[unused..], is_conjugate))
    }
}

/// The words of the channels are written as runs: a word, and how often it stands.
impl<const LEGS: usize, Rules: Record> Record for Family<LEGS, Rules> {
    const LAYOUT: Layout = Layout::Lines;

    fn write(&self, writer: &mut Writer<impl Output>) {
        self.declaration.write(writer);
        self.source.write(writer);
        self.legs.write(writer);
        let runs: Vec<_> = self.live.words.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect();
        self.live.words.len().write(writer);
        runs.iter().for_each(|run| run.write(writer));
        self.scheme.write_as("scheme", writer);
        self.factors.write_as("factors", writer);
        self.rules.write(writer);
    }

    #[inline]
    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let [declaration, source] = Record::read(reader)?;
        let legs: [Field; LEGS] = Record::read(reader)?;
        let length = u32::read(reader)? as usize;
        let mut words = Vec::with_capacity(length);
        while words.len() < length {
            let (word, count) = <(u64, usize)>::read(reader)?;
            words.resize(length.min(words.len().saturating_add(count)), word);
        }
        let live = Live::from_words(&legs.map(|leg| leg.size.into()), words.leak());
        let scheme = Optional::read_as("scheme", reader)?;
        let factors = Optional::read_as("factors", reader)?;
        Ok(Self { declaration, source, legs, live, scheme, factors, rules: Rules::read(reader)? })
    }
}
