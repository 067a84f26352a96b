//! How tapes are written.

use super::bytes::{ByteInput, ByteOutput};
use super::record::{Reader, Record, Writer, choices};
use super::stream::{Damaged, Input, Output, Reading};
use crate::ids::NodeId;
use crate::tables::Tables;
use crate::tape::{Elementary, Index, Integral, Leaf, Node, Operation, Product, Signature, Tape};

/// A tape as the bytes that [`Kernel::tape`](crate::Kernel::tape) holds.
pub fn pack_tape(tape: &Tape) -> Vec<u8> {
    let mut writer = Writer { output: ByteOutput::default(), tables: &Tables::default() };
    tape.write(&mut writer);
    writer.output.0
}

/// The tape that [`pack_tape`] wrote.
pub fn unpack_tape(bytes: &'static [u8]) -> Result<Tape, Damaged> {
    Tape::read(&mut Reader { input: ByteInput(bytes), tables: Tables::default() })
}

/// An operand is written as how many nodes before its user it stands, which is mostly 1.
impl Record for Tape {
    fn write(&self, writer: &mut Writer<impl Output>) {
        self.signature.write(writer);
        counted_back(&self.nodes).write(writer);
        self.guards.write(writer);
        self.outputs.write(writer);
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        let signature = Signature::read(reader)?;
        let nodes = counted_back(&Vec::read(reader)?);
        Ok(Self { signature, nodes, guards: Vec::read(reader)?, outputs: Vec::read(reader)? })
    }
}

/// Turns the positions of operands into distances, or those back into positions.
fn counted_back(nodes: &[Node]) -> Vec<Node> {
    let counted = |(at, node): (usize, &Node)| node.with_operands(|id| NodeId::new(at.wrapping_sub(id.index())));
    nodes.iter().enumerate().map(counted).collect()
}

impl Record for NodeId {
    fn write(&self, writer: &mut Writer<impl Output>) {
        writer.output.integer(self.index());
    }

    fn read(reader: &mut Reader<impl Input>) -> Reading<Self> {
        reader.input.integer().map(NodeId::new)
    }
}

choices!(Signature {
    "formula" => Formula,
    "vertex" => Vertex(sizes),
    "two_body" => TwoBody,
    "residues" => Residues,
    "dalitz" => Dalitz,
    "ceiling" => Ceiling,
    "loop" => Loop,
    "loop_ceiling" => LoopCeiling,
    "form" => Form,
});

choices!(Node {
    "bits" => Number(bits),
    "I" => I,
    "read" => Read(leaf),
    "+" => Add(a, b),
    "-" => Subtract(a, b),
    "*" => Multiply(a, b),
    "of" => Call(operation, arguments),
    "apply" => Apply(slot, arguments, is_real),
});

choices!(Operation {
    "negate" => Negate,
    "conj" => Conj,
    "re" => Re,
    "im" => Im,
    "overlap" => Overlap,
    "norm" => Norm,
    "abs" => Abs,
    "recip" => Recip,
    "sqrt" => Sqrt,
    "ln" => Ln,
    "exp" => Exp,
    "li2" => Li2,
    "step" => Step,
    "max" => Max,
    "min" => Min,
    "elementary" => Elementary(function, is_real),
});

choices!(Elementary {
    "sqrt" => Sqrt,
    "ln" => Ln,
    "exp" => Exp,
    "sin" => Sin,
    "cos" => Cos,
    "tan" => Tan,
    "asin" => Asin,
    "acos" => Acos,
    "atan" => Atan,
    "sinh" => Sinh,
    "cosh" => Cosh,
    "tanh" => Tanh,
    "asinh" => Asinh,
    "acosh" => Acosh,
    "atanh" => Atanh,
    "arg" => Arg,
    "power" => Power,
    "if" => If,
});

choices!(Leaf {
    "entry" => Entry { slot, indices, is_real },
    "pole_mass" => PoleMass(slot, member),
    "delta" => Delta(a, b),
    "argument" => Argument(position, is_real),
    "coupling" => Coupling(vertex, position),
    "mass" => Mass(leg),
    "excess" => Excess,
    "product" => Product(product),
    "form" => Form(position),
    "moment" => Moment(position),
    "modulus" => Modulus(position),
    "integral" => Integral(integral),
});

choices!(Index { "fixed" => Fixed(value), "of_leg" => OfLeg(leg) });

choices!(Product { "bc" => Bc, "ab" => Ab, "ac" => Ac, "spread" => Spread });

choices!(Integral {
    "leg" => Leg(n),
    "line" => Line(n),
    "gap" => Gap,
    "tadpole" => Tadpole(n),
    "log" => Log(n),
    "soft_log" => SoftLog,
    "self_energy" => SelfEnergy(n),
    "slope" => Slope(n),
    "bubble" => Bubble(n),
    "bubble_of_legs" => BubbleOfLegs(n),
    "triangle" => Triangle(n),
    "exchange" => Exchange(n),
    "volume" => Volume,
    "inverse" => Inverse(n),
    "ratio" => Ratio(i, j),
    "eikonal" => Eikonal(i, j),
    "dipole" => Dipole(line, a, b),
    "dipole_ceiling" => DipoleCeiling(line, a, b),
});
