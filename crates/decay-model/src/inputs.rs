//! What a catalogue asks of a spectrum.

use num_complex::Complex64;

/// One point of a model's parameter space. Particles go by the PDG codes of the catalogue.
pub trait Inputs {
    /// The pole mass in GeV of the particle with this positive code. It is never negative.
    fn mass(&self, code: i32) -> Option<f64>;

    /// The renormalisation scale of the couplings, in GeV.
    fn scale(&self) -> f64;

    /// Whether the source states that scale. If not, and if the model declares none, it is each parent's mass.
    fn has_scale(&self) -> bool {
        true
    }

    /// The input that is declared with this name as its source. It is asked for once, and only if it is needed.
    fn named(&self, _name: &str) -> Option<Array> {
        None
    }

    /// The value of the input that is declared as a function with this name.
    fn function(&self, _name: &str, _argument: f64) -> Option<f64> {
        None
    }

    /// Whether the source has a decay table of its own for the particle with this code.
    fn has_table(&self, _code: i32) -> bool {
        false
    }

    /// The number in an SLHA block, whose name is in capitals. An error says what is wrong with the line.
    fn entry(&self, _block: &str, _keys: &[i32]) -> Result<Option<f64>, String> {
        Ok(None)
    }

    /// Whether a particle has no mass because this point's model lacks it, and not by an oversight.
    fn lacks(&self, _code: i32) -> bool {
        false
    }

    /// Whether an optional particle is to take part, unless the settings say otherwise.
    fn wants(&self, _code: i32) -> bool {
        false
    }

    /// The scheme in which the mixing of this coloured scalar with the rest of its family is given.
    fn mixing_scheme(&self, _code: i32) -> MixingScheme {
        MixingScheme::Running
    }

    /// The code that the source uses for one of the catalogue's, with the same sign.
    fn file_code(&self, code: i32) -> i32 {
        code
    }

    /// The inverse of [`file_code`](Self::file_code).
    fn canonical_code(&self, file_code: i32) -> i32 {
        file_code
    }

    /// The source's decay tables, with the blocks DCINFO that give their credit, as SLHA text.
    fn decay_text(&self) -> &str {
        ""
    }

    /// A note for the user if these masses, by the source's codes, do not fit the other inputs.
    fn note_on_masses(&self, _masses: &[(i32, f64)]) -> Option<String> {
        None
    }

    /// What was derived or assumed in reading the point: one sentence each, for the user.
    fn notes(&self) -> &[String] {
        &[]
    }
}

/// How a mixing matrix of coloured scalars is renormalised. The QCD corrections start from that.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum MixingScheme {
    /// DR-bar, at the scale of the couplings.
    #[default]
    Running,
    /// DR-bar, at this scale in GeV.
    RunningAt(f64),
    /// With its loop corrections.
    OnShell,
}

/// Why an input has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the input `{name}` {reason}")]
pub struct InputError {
    /// The input's declared name.
    pub name: &'static str,
    /// The rest of the sentence.
    pub reason: String,
}

/// A number, or an array of any rank.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    shape: Vec<usize>,
    numbers: Vec<Complex64>,
}

impl Array {
    /// From a real or complex number, or nested arrays of them.
    pub fn of<T: Numbers>(value: &T) -> Self {
        let mut array = Self { shape: Vec::new(), numbers: Vec::with_capacity(T::COUNT) };
        T::push_shape(&mut array.shape);
        value.push_numbers(&mut array.numbers);
        array
    }

    /// The entry with these indices, from 0.
    pub(crate) fn get(&self, indices: &[usize]) -> Option<Complex64> {
        let step = |offset: usize, (&index, &size): (&usize, &usize)| (index < size).then_some(offset * size + index);
        let offset = indices.iter().zip(&self.shape).try_fold(0, step)?;
        (indices.len() == self.shape.len()).then(|| self.numbers[offset])
    }
}

/// A real or complex number, or nested arrays of them.
pub trait Numbers: Sized {
    /// How many there are.
    const COUNT: usize = 1;

    /// Appends the range of each index.
    fn push_shape(_shape: &mut Vec<usize>) {}

    /// Appends the numbers, the last index running fastest.
    fn push_numbers(&self, numbers: &mut Vec<Complex64>);

    /// The inverse of [`push_numbers`](Self::push_numbers), for the numbers from this position on.
    fn read(number: &impl Fn(usize) -> Complex64, start: usize) -> Self;
}

impl Numbers for f64 {
    fn push_numbers(&self, numbers: &mut Vec<Complex64>) {
        numbers.push(self.into());
    }

    #[inline]
    fn read(number: &impl Fn(usize) -> Complex64, start: usize) -> Self {
        number(start).re
    }
}

impl Numbers for Complex64 {
    fn push_numbers(&self, numbers: &mut Vec<Complex64>) {
        numbers.push(*self);
    }

    #[inline]
    fn read(number: &impl Fn(usize) -> Complex64, start: usize) -> Self {
        number(start)
    }
}

impl<T: Numbers, const N: usize> Numbers for [T; N] {
    const COUNT: usize = N * T::COUNT;

    fn push_shape(shape: &mut Vec<usize>) {
        shape.push(N);
        T::push_shape(shape);
    }

    fn push_numbers(&self, numbers: &mut Vec<Complex64>) {
        self.iter().for_each(|part| part.push_numbers(numbers));
    }

    #[inline]
    fn read(number: &impl Fn(usize) -> Complex64, start: usize) -> Self {
        std::array::from_fn(|index| T::read(number, start + index * T::COUNT))
    }
}
