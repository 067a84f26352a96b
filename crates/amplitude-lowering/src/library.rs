//! The kernels that have been written, each kept once.

use std::collections::{HashMap, HashSet};

use amplitude_algebra::Patterns;
use decay_ir::format::pack_tape;
use decay_ir::tape::Labelled;
use decay_ir::{Kernel, KernelId, Pass, Passes, PassesId, Residues, ResiduesId};
use twox_hash::XxHash64;

use crate::titles::Title;

/// The algebra and the kernels of one model, or of its variants.
#[derive(Default)]
pub struct Library {
    /// Whether tests hold the model's vertices to their symmetries, so that its points need not pay for that.
    pub is_tested: bool,
    pub(crate) patterns: Patterns,
    pub(crate) written: Vec<Written>,
    pub(crate) residues: Vec<Residues>,
    pub(crate) passes: Vec<Passes>,
    /// The passes of each square, by the order of their spectators.
    pub(crate) three_body: HashMap<(usize, Vec<usize>), PassesId>,
    /// The residues of the diagrams of each pattern.
    pub(crate) diagrams: HashMap<usize, Vec<ResiduesId>>,
    /// The kernel of each pattern of two-body decay.
    pub(crate) two_body: HashMap<usize, KernelId>,
    /// The position of each kernel, residues and passes, by the hash of its content.
    positions: HashMap<u64, usize>,
    names: HashSet<String>,
}

/// A kernel, with all that a printer needs to make it readable.
pub struct Written {
    /// Its entry in the tables.
    pub kernel: Kernel,
    /// Its arithmetic.
    pub labelled: Labelled,
    /// For a formula, what its first user has in each slot.
    pub slots: Vec<String>,
    /// Describes that user, in any number of lines.
    pub comment: String,
}

fn hash(bytes: &[u8]) -> u64 {
    XxHash64::oneshot(0, bytes)
}

impl Library {
    /// The kernels, in the order of their ids.
    pub fn kernels(&self) -> &[Written] {
        &self.written
    }

    /// The kernel with this arithmetic, which is added unless it exists.
    pub(crate) fn kernel(&mut self, labelled: Labelled, title: impl FnOnce() -> Title) -> KernelId {
        self.formula(labelled, Vec::new(), title)
    }

    /// The same for a formula, with a name for each slot.
    pub(crate) fn formula(
        &mut self,
        labelled: Labelled,
        slots: Vec<String>,
        title: impl FnOnce() -> Title,
    ) -> KernelId {
        let tape = pack_tape(&labelled.tape);
        let hash = hash(&tape);
        let position = *self.positions.entry(hash).or_insert(self.written.len());
        if position == self.written.len() {
            let Title { stem, comment } = title();
            let kernel = Kernel { name: self.name(&stem, hash), hash, tape: tape.leak() };
            self.written.push(Written { kernel, labelled, slots, comment });
        }
        KernelId::new(position)
    }

    pub(crate) fn add_residues(&mut self, stem: &str, forms: Vec<u16>, colour: f64, kernel: KernelId) -> ResiduesId {
        let hash = hash(format!("residues {forms:?} {colour} {}", self.hash_of(kernel)).as_bytes());
        let position = *self.positions.entry(hash).or_insert(self.residues.len());
        if position == self.residues.len() {
            let name = self.name(stem, hash);
            self.residues.push(Residues { name, forms: forms.leak(), colour, kernel });
        }
        ResiduesId::new(position)
    }

    pub(crate) fn add_passes(&mut self, stem: &str, passes: Vec<Pass>) -> PassesId {
        let mut content = String::from("passes");
        for Pass { spectator, forms, weight, kernel, ceiling, interferences } in &passes {
            let ceiling = ceiling.map(|id| self.hash_of(id));
            content += &format!(", {spectator} {forms} {weight} {} {ceiling:?}", self.hash_of(*kernel));
            for own in *interferences {
                let kernel = self.hash_of(own.kernel);
                content += &format!(" {} {} {} {} {kernel}", own.spectator, own.forms, own.moments, own.weight);
            }
        }
        let hash = hash(content.as_bytes());
        let position = *self.positions.entry(hash).or_insert(self.passes.len());
        if position == self.passes.len() {
            let name = self.name(stem, hash);
            self.passes.push(Passes { name, passes: passes.leak() });
        }
        PassesId::new(position)
    }

    fn hash_of(&self, kernel: KernelId) -> u64 {
        self.written[kernel.index()].kernel.hash
    }

    /// The stem, and as many digits of the hash as tell it from others. So a name stays while its content does.
    fn name(&mut self, stem: &str, hash: u64) -> &'static str {
        let stem = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let mut name = format!("{stem}_{hash:016x}");
        let free = (stem.len() + 4..name.len()).find(|&length| !self.names.contains(&name[..length]));
        name.truncate(free.unwrap_or(name.len()));
        self.names.insert(name.clone());
        name.leak()
    }
}
