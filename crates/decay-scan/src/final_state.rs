//! The final states whose ratio a user asks for, and those that a picture sums. Codes are the catalogue's.

use std::collections::BTreeMap;

use decay_cascade::Tables;
use decay_engine::names;
use decay_model::{Catalogue, State};

use crate::cast::Cast;
use crate::refusal::Refusal;
use crate::selection::{Names, Selection};

/// One channel, or all that have certain daughters.
#[derive(Clone, Debug, PartialEq)]
pub struct FinalState {
    /// Sorted, so that two spellings of one final state are equal.
    daughters: Vec<Selection>,
    has_conjugate: bool,
    is_inclusive: bool,
}

impl FinalState {
    /// Reads `a b`, `a b + cc`, or the inclusive `a ...`, in which a name with no sign stands for either charge. So does
    /// a group or a role, and every name if a role hides who the `parent` is. For an antiparticle as `parent`, the result
    /// belongs to the particle's table.
    pub fn parse(catalogue: &Catalogue, parent: Option<State>, text: &str) -> Result<Self, Refusal> {
        let text = text.replace("...", " ... ");
        let mut words: Vec<&str> = text.split([' ', ',']).filter(|word| !["", "+"].contains(word)).collect();
        let has_conjugate = words.pop_if(|word| ["cc", "c.c.", "+cc", "+c.c."].contains(word)).is_some();
        let is_inclusive = words.pop_if(|word| ["...", "X", "anything"].contains(word)).is_some();
        let mut daughters = Vec::new();
        let mut states = Vec::new();
        for word in &words {
            let daughter = Names::of(catalogue).selection(word)?;
            if daughter.code().is_some() {
                states.push(state(catalogue, word)?);
            }
            daughters.push(if is_inclusive || parent.is_none() { daughter } else { daughter.signed() });
        }
        let is_too_short = daughters.len() < if is_inclusive || daughters == [Selection::INVISIBLE] { 1 } else { 2 };
        let is_exact = !is_inclusive && states.len() == daughters.len();
        if let Some(parent) = parent
            && (is_exact || daughters.is_empty())
            && let Some(reason) = impossibility(catalogue, parent, &states)
        {
            return Err(Refusal(reason));
        }
        if is_too_short {
            return Err(Refusal(format!("`{}` is no channel, which has two or more daughters, or `...`", text.trim())));
        }
        if parent.is_some_and(|parent| parent.anti) {
            daughters = daughters.iter().map(|daughter| daughter.conjugate(catalogue)).collect();
        }
        daughters.sort();
        Ok(Self { daughters, has_conjugate, is_inclusive })
    }

    /// The daughters that were named.
    pub fn daughters(&self) -> &[Selection] {
        &self.daughters
    }

    /// What a label has after them.
    pub fn ending(&self) -> &'static str {
        ["", " + c.c.", " X", " X + c.c."][2 * usize::from(self.is_inclusive) + usize::from(self.has_conjugate)]
    }

    /// Whether it names a role that no particle is known to play.
    pub fn lacks_role(&self, cast: &Cast) -> bool {
        self.daughters.iter().filter_map(Selection::role).any(|role| cast.role(role).is_none())
    }

    /// Whether it takes the daughters' own tables to tell which channels count.
    pub fn needs_other_tables(&self) -> bool {
        self.daughters.iter().any(Selection::is_invisible)
    }

    /// Whether a channel counts. `invisible` alone stands for any number of such daughters.
    pub fn holds(&self, cast: &Cast, channel: &[i32]) -> bool {
        if !self.is_inclusive && self.daughters == [Selection::INVISIBLE] {
            return channel.iter().all(|&code| cast.is_invisible(code));
        }
        if channel.len() < self.daughters.len() || (!self.is_inclusive && channel.len() > self.daughters.len()) {
            return false;
        }
        let conjugate = || channel.iter().map(|&code| cast.conjugate(code)).collect::<Vec<_>>();
        has_all(cast, &self.daughters, &mut channel.to_vec())
            || (self.has_conjugate && has_all(cast, &self.daughters, &mut conjugate()))
    }
}

/// Whether each wanted daughter can have one of the codes to itself. Groups overlap, so every way is tried.
fn has_all(cast: &Cast, wanted: &[Selection], codes: &mut [i32]) -> bool {
    let Some((first, others)) = wanted.split_first() else { return true };
    (0..codes.len()).any(|at| {
        codes.swap(0, at);
        let is_found = first.holds(cast, codes[0]) && has_all(cast, others, &mut codes[1..]);
        codes.swap(0, at);
        is_found
    })
}

/// A name, an alias or one of the catalogue's codes.
pub fn state(catalogue: &Catalogue, word: &str) -> Result<State, Refusal> {
    let code = word.trim().parse().or_else(|_| names::code(catalogue, word))?;
    catalogue.state(code).ok_or_else(|| Refusal(format!("there is no particle with the code {code}")))
}

/// Why no spectrum can have this channel, with the nearest that one could.
pub fn impossibility(catalogue: &Catalogue, parent: State, daughters: &[State]) -> Option<String> {
    let listed = |states: &[State]| states.iter().map(|&state| catalogue.name_of(state)).collect::<Vec<_>>().join(" ");
    let decay = || format!("{} -> {}", catalogue.name_of(parent), listed(daughters));
    if daughters.len() < 2 {
        return Some(format!(
            "`{}` is no channel, which has two or more daughters; the sum over all channels with a daughter \
             is written with `...` after it",
            decay().trim_end()
        ));
    }
    let conserves_charge = |states: &[State]| catalogue.broken_law(parent, states) != Some("charge");
    if conserves_charge(daughters) {
        return None;
    }
    // The fewest daughters are conjugated, and the last ones first.
    let mut choices: Vec<u32> = (1..1 << daughters.len().min(6)).collect();
    choices.sort_by_key(|choice| choice.count_ones());
    let conjugated = |choice: u32| -> Vec<State> {
        let is_chosen = |at: usize| choice.checked_shr((daughters.len() - 1 - at) as u32).unwrap_or(0) & 1 == 1;
        daughters.iter().enumerate().map(|(at, state)| state.conjugate_if(is_chosen(at))).collect()
    };
    let mended = choices.into_iter().map(conjugated).find(|states| conserves_charge(states));
    let advice = mended.map(|states| format!("; did you mean `{}`?", listed(&states))).unwrap_or_default();
    Some(format!("`{}` does not conserve charge{advice}", decay()))
}

/// The ratios by a label such as `parent q qbar + c.c.`. The flavours that the model gives one generic symbol are
/// summed, and so is a channel with its conjugate.
pub fn grouped_ratios(catalogue: &Catalogue, channels: &[(Vec<i32>, f64)]) -> BTreeMap<String, f64> {
    let sorted = |codes: &[i32]| {
        let mut codes = codes.to_vec();
        codes.sort_unstable();
        codes
    };
    let present: Vec<Vec<i32>> = channels.iter().map(|channel| sorted(&channel.0)).collect();
    let conjugate = |&code: &i32| catalogue.state(code).map_or(-code, |state| catalogue.code(state.conjugate()));
    let word = |&code: &i32| catalogue.state(code).map_or(code.to_string(), |own| names::generic(catalogue, own));
    let mut ratios = BTreeMap::new();
    for ((own, ratio), own_sorted) in channels.iter().zip(&present) {
        let mirrored: Vec<i32> = own.iter().map(conjugate).collect();
        let has_twin = Some(sorted(&mirrored)).is_some_and(|twin| twin != *own_sorted && present.contains(&twin));
        let shown = if has_twin { own.max(&mirrored) } else { own };
        let label = shown.iter().map(word).collect::<Vec<_>>().join(" ");
        *ratios.entry(label + if has_twin { " + c.c." } else { "" }).or_default() += ratio;
    }
    ratios
}
