//! A model that is ready to run.

use std::fmt;
use std::ops::Deref;

use decay_ir::format::{self, Damaged};
use decay_ir::{KernelId, PassesId, ResiduesId, Source, Tables};
use decay_numerics::dalitz::{Interference, Pass};

use crate::compiled::Compiled;
use crate::kernel::Kernel;

/// The source of the input that gives the renormalisation scale.
pub const SCALE: &str = "scale";

/// One model: its [`Tables`], which it dereferences to, and the kernels that they name.
pub struct Catalogue {
    tables: Tables,
    kernels: &'static [Kernel],
    /// Each of the tables' passes, as the integrator takes them.
    passes: Vec<&'static [Pass]>,
    /// Where the numbers of each quantity start among all, and then their count.
    pub(crate) starts: Vec<usize>,
    /// Whether it has the input [`SCALE`].
    pub(crate) reads_scale: bool,
}

impl Catalogue {
    /// Takes each kernel from `compiled` if it is there.
    pub fn new(tables: Tables, compiled: &[Compiled]) -> Self {
        let kernels: Vec<Kernel> = tables.kernels.iter().map(|kernel| Kernel::new(kernel, compiled)).collect();
        let kernels = &*kernels.leak();
        let linked = |passes: &decay_ir::Passes| passes.passes.iter().map(|own| pass(own, kernels)).collect::<Vec<_>>();
        let passes = tables.passes.iter().map(|passes| &*linked(passes).leak()).collect();
        let mut starts = vec![0];
        for quantity in tables.quantities {
            starts.push(starts[starts.len() - 1] + quantity.shape.iter().product::<usize>());
        }
        let reads_scale = tables.quantities.iter().any(|quantity| matches!(quantity.source, Source::Named(SCALE)));
        Self { tables, kernels, passes, starts, reads_scale }
    }

    /// The same for tables as [`format::to_bytes`] wrote them.
    pub fn from_bytes(bytes: &'static [u8], compiled: &[Compiled]) -> Result<Self, Damaged> {
        Ok(Self::new(format::from_bytes(bytes)?, compiled))
    }

    /// The kernel that the tables mean.
    #[inline(always)]
    pub fn kernel(&self, id: KernelId) -> &'static Kernel {
        &self.kernels[id.index()]
    }

    /// The square of a three-body amplitude, as the integrator takes it.
    #[inline(always)]
    pub fn passes(&self, id: PassesId) -> &'static [Pass] {
        self.passes[id.index()]
    }

    /// The algebra of a three-body diagram.
    #[inline(always)]
    pub fn residues(&self, id: ResiduesId) -> &'static decay_ir::Residues {
        &self.tables.residues[id.index()]
    }

    /// How many of its kernels run as Rust, and how many are evaluated.
    pub fn compiled_and_evaluated(&self) -> [usize; 2] {
        let compiled = self.kernels.iter().filter(|kernel| kernel.is_compiled()).count();
        [compiled, self.kernels.len() - compiled]
    }
}

fn pass(pass: &decay_ir::Pass, kernels: &'static [Kernel]) -> Pass {
    let interference = |&decay_ir::Interference { spectator, forms, moments, weight, kernel }| Interference {
        spectator,
        forms,
        moments,
        weight,
        kernel: &kernels[kernel.index()],
    };
    Pass {
        spectator: pass.spectator,
        forms: pass.forms,
        weight: pass.weight,
        kernel: &kernels[pass.kernel.index()],
        ceiling: pass.ceiling.map(|id| &kernels[id.index()] as _),
        interferences: pass.interferences.iter().map(interference).collect::<Vec<_>>().leak(),
    }
}

impl Deref for Catalogue {
    type Target = Tables;

    #[inline(always)]
    fn deref(&self) -> &Tables {
        &self.tables
    }
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Catalogue").field("name", &self.name).finish_non_exhaustive()
    }
}
