//! A spectrum file that a test can rewrite, entry by entry.

use std::collections::BTreeMap;
use std::fmt::Write;

use nalgebra::DMatrix;
use nmssm_decay::Spectrum;
use num_complex::Complex64;
use slha_format::{Document, parse_number};

pub type Matrix = DMatrix<Complex64>;

pub type Edit = fn(&mut Card);

/// SLHA1's blocks, and the NMSSM's additions to them.
const KEPT: &str = "SMINPUTS MINPAR MASS ALPHA NMIX NMNMIX NMHMIX NMAMIX UMIX VMIX STOPMIX SBOTMIX STAUMIX \
                    HMIX GAUGE YU YD YE AU AD AE MSOFT NMSSMRUN";

#[derive(Clone, Default)]
pub struct Block {
    pub scale: Option<f64>,
    pub entries: BTreeMap<Vec<i32>, f64>,
}

#[derive(Clone, Default)]
pub struct Card {
    pub blocks: BTreeMap<String, Block>,
    /// Text above and below the blocks.
    pub around: [String; 2],
    /// The code that each particle has now, if it has been given another.
    pub codes: BTreeMap<i32, i32>,
}

impl Card {
    pub fn new(text: &str) -> Self {
        let mut card = Self::default();
        for block in Document::parse(text).unwrap().blocks() {
            let name = block.name().to_uppercase();
            if KEPT.split_whitespace().any(|kept| kept == name) {
                let entries = block.entries().map(|entry| {
                    let mut fields: Vec<_> = entry.fields().map(|field| parse_number(field).unwrap()).collect();
                    let value = fields.pop().unwrap();
                    (fields.into_iter().map(|index| index as i32).collect(), value)
                });
                card.blocks.insert(name, Block { scale: block.scale().unwrap(), entries: entries.collect() });
            }
        }
        card
    }

    pub fn text(&self) -> String {
        let mut text = self.around[0].clone();
        for (name, block) in &self.blocks {
            let scale = block.scale.map_or(String::new(), |scale| format!(" Q= {scale:e}"));
            writeln!(text, "BLOCK {name}{scale}").unwrap();
            for (indices, value) in &block.entries {
                indices.iter().for_each(|index| write!(text, " {index}").unwrap());
                writeln!(text, " {value:e}").unwrap();
            }
        }
        text + &self.around[1]
    }

    #[track_caller]
    pub fn spectrum(&self) -> Spectrum {
        Spectrum::from_slha(&self.text()).unwrap_or_else(|error| panic!("{error}"))
    }

    pub fn has(&self, block: &str) -> bool {
        self.blocks.contains_key(block)
    }

    pub fn get(&self, block: &str, indices: &[i32]) -> f64 {
        self.blocks[block].entries[indices]
    }

    pub fn set(&mut self, block: &str, indices: &[i32], value: f64) {
        self.blocks.entry(block.into()).or_default().entries.insert(indices.into(), value);
    }

    pub fn multiply(&mut self, block: &str, indices: &[i32], factor: f64) {
        self.set(block, indices, factor * self.get(block, indices));
    }

    /// Multiplies a real entry by a phase, with the imaginary part in the matching IM block.
    pub fn turn(&mut self, block: &str, indices: &[i32], angle: f64) {
        self.set(&format!("IM{block}"), indices, angle.sin() * self.get(block, indices));
        self.multiply(block, indices, angle.cos());
    }

    pub fn take(&mut self, block: &str, indices: &[i32]) -> f64 {
        self.blocks.get_mut(block).unwrap().entries.remove(indices).unwrap()
    }

    pub fn remove(&mut self, blocks: &[&str]) {
        self.blocks.retain(|name, _| !blocks.contains(&name.as_str()));
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let block = self.blocks.remove(old).unwrap();
        self.blocks.insert(new.into(), block);
    }

    /// Takes out a matrix with its imaginary part.
    pub fn take_matrix(&mut self, name: &str) -> Matrix {
        let [real, imaginary] = [name, &format!("IM{name}")].map(|name| self.blocks.remove(name).unwrap_or_default());
        let size = |axis: usize| real.entries.keys().map(|indices| indices[axis] as usize).max().unwrap();
        Matrix::from_fn(size(0), size(1), |i, j| {
            let part = |block: &Block| block.entries.get(&[i as i32 + 1, j as i32 + 1][..]).copied().unwrap_or(0.0);
            Complex64::new(part(&real), part(&imaginary))
        })
    }

    /// Writes the entries that are not zero.
    pub fn set_matrix(&mut self, name: &str, matrix: &Matrix) {
        for (at, entry) in matrix.iter().enumerate() {
            let indices = [at % matrix.nrows(), at / matrix.nrows()].map(|index| index as i32 + 1);
            for (prefix, part) in [("", entry.re), ("IM", entry.im)].into_iter().filter(|part| part.1 != 0.0) {
                self.set(&format!("{prefix}{name}"), &indices, part);
            }
        }
    }

    pub fn edit_matrix(&mut self, name: &str, edit: impl FnOnce(&mut Matrix)) {
        let mut matrix = self.take_matrix(name);
        edit(&mut matrix);
        self.set_matrix(name, &matrix);
    }

    /// Gives the particle `old[i]` the code `new[i]`.
    pub fn recode(&mut self, old: &[i32], new: &[i32]) {
        let masses: Vec<_> = old.iter().map(|&code| self.get("MASS", &[code])).collect();
        for ((&old, &new), mass) in old.iter().zip(new).zip(masses) {
            self.set("MASS", &[new], mass);
            self.codes.insert(old, new);
        }
    }
}

/// A rotation of `size` axes in the plane of two of them.
pub fn rotation(size: usize, [i, j]: [usize; 2], angle: f64) -> Matrix {
    let mut matrix = Matrix::identity(size, size);
    let (sin, cos) = angle.sin_cos();
    for (at, entry) in [((i, i), cos), ((i, j), sin), ((j, i), -sin), ((j, j), cos)] {
        matrix[at] = entry.into();
    }
    matrix
}
