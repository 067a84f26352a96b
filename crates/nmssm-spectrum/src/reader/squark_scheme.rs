//! The renormalisation scheme of the stop and sbottom mixing, which no block states.

use slha_format::Block;

use decay_model::MixingScheme;

use super::blocks::Reader;
use super::table::Result;
use crate::bounds;
use crate::mixing::Mixed;

/// An angle within this of the tree-level one at the spectrum's scale is the running one.
const SAME_ANGLE: f64 = 3e-4;

/// The program that wrote a file, as far as the scheme depends on it.
#[derive(Clone, Copy, PartialEq)]
enum Writer {
    NmssmTools,
    /// Our own, whose mixing runs to the geometric mean of the soft stop masses.
    Calculator,
    /// From version 3.7 on, and without six-by-six mixing.
    RecentSoftsusy,
    Suspect,
    Other,
}

impl Reader<'_> {
    /// Needs the soft masses as the file gives them, with zero for those that it lacks.
    pub fn decide_squark_schemes(&mut self) -> Result<()> {
        if self.draft.parameters.flavour.is_some() {
            self.draft.parameters.squark_schemes = [self.scheme_of_general_mixing(); 2];
            return Ok(());
        }
        let p = &self.draft.parameters;
        let soft = [p.soft_u3, p.soft_d[2]].map(|right| Some([p.soft_q[2], right]).filter(|soft| !soft.contains(&0.0)));
        let pairs = [(Mixed::Stop, soft[0]), (Mixed::Sbottom, soft[1])];
        let is_tree = pairs.map(|(pair, soft)| soft.map(|soft| self.distance_from_tree(pair, soft) < SAME_ANGLE));
        if is_tree == [Some(true); 2] {
            return Ok(());
        }
        let writer = self.writer();
        let otherwise = self.own_scale(writer, soft[0])?.map_or(MixingScheme::OnShell, MixingScheme::RunningAt);
        let by_writer = [writer == Writer::RecentSoftsusy, matches!(writer, Writer::RecentSoftsusy | Writer::Suspect)];
        let scheme = |i: usize| if is_tree[i].unwrap_or(by_writer[i]) { MixingScheme::Running } else { otherwise };
        self.draft.parameters.squark_schemes = [scheme(0), scheme(1)];
        if is_tree.contains(&None) {
            let [stop, sbottom] = self.draft.parameters.squark_schemes.map(|scheme| match scheme {
                MixingScheme::OnShell => "on shell",
                _ => "running",
            });
            self.draft.note(format!(
                "No soft masses show the scheme of the squark mixing. Going by the program that wrote the file, QCD \
                 corrections by default take the stops' as {stop} and the sbottoms' as {sbottom}."
            ));
        }
        Ok(())
    }

    /// Programs write six-by-six mixing with its loop corrections, unless the whole spectrum is at tree level.
    fn scheme_of_general_mixing(&self) -> MixingScheme {
        let is_tree = |pair: Mixed| {
            let implied = self.draft.implied_sfermion_matrix(pair);
            (implied.m12 - pair.tree_matrix(&self.draft.parameters).m12).norm() < 1e-7 * implied.trace().re
        };
        if is_tree(Mixed::Stop) && is_tree(Mixed::Sbottom) { MixingScheme::Running } else { MixingScheme::OnShell }
    }

    /// The angle between the file's mixing and that of the tree-level mass matrix, modulo π/2.
    fn distance_from_tree(&self, pair: Mixed, [left, right]: [f64; 2]) -> f64 {
        let p = &self.draft.parameters;
        let (tree, [first, second]) = (pair.tree_matrix(p), pair.mixing(p));
        let matrix = [[tree.m11 + left, tree.m12], [tree.m21, tree.m22 + right]];
        let splitting = (matrix[0][0].re - matrix[1][1].re).hypot(2.0 * tree.m12.norm());
        // Without its trace the matrix does not magnify the rounding of the rows.
        let mean = 0.5 * (matrix[0][0].re + matrix[1][1].re);
        let term = |i: usize, j: usize| first[i] * (matrix[i][j] - mean * f64::from(i == j)) * second[j].conj();
        let off_diagonal = (term(0, 0) + term(0, 1) + term(1, 0) + term(1, 1)).norm();
        if off_diagonal == 0.0 { 0.0 } else { off_diagonal / splitting }
    }

    /// The scale of a running mixing that is not at the scale of the couplings, if the file points to one.
    fn own_scale(&self, writer: Writer, soft_stops: Option<[f64; 2]>) -> Result<Option<f64>> {
        let (couplings, higgs) = (self.draft.parameters.scale, self.scale_of("HMIX")?);
        let scale = match writer {
            Writer::Calculator => soft_stops.map(|[left, right]| (left * right).abs().sqrt().sqrt()).or(higgs),
            Writer::NmssmTools => higgs.or(Some(self.stop_scale())),
            // Some programs print the scale with fewer digits in one block than in another.
            _ => higgs.filter(|higgs| (higgs / couplings - 1.0).abs() > 1e-3),
        };
        Ok(scale.filter(|&scale| bounds::SCALE.check(scale, String::new).is_ok()))
    }

    fn writer(&self) -> Writer {
        let word = |index: i32| {
            let mut entries = self.named("SPINFO").flat_map(Block::entries);
            entries.find(|entry| entry.indices().ok() == Some([index])).and_then(|entry| entry.fields().nth(1))
        };
        let is = |name: &str| word(1).is_some_and(|word| word.eq_ignore_ascii_case(name));
        let version = || word(2).unwrap_or_default().split('.').map_while(|part| part.parse::<u32>().ok());
        match () {
            _ if is("NMSSMTools") || is("NMHDECAY") || is("NMSPEC") => Writer::NmssmTools,
            _ if is("nmssm-decay") => Writer::Calculator,
            _ if is("SOFTSUSY") && version().ge([3, 7]) && self.named("STOPMIX").next().is_some() => {
                Writer::RecentSoftsusy
            }
            _ if is("SuSpect") => Writer::Suspect,
            _ => Writer::Other,
        }
    }
}
