//! The final states whose ratio a user asks for, and those that a picture sums. Codes are the catalogue's.

use std::collections::BTreeMap;

use decay_engine::names;
use decay_model::{Catalogue, State};

use crate::refusal::Refusal;

/// One channel, or all that have certain daughters.
#[derive(Clone, Debug, PartialEq)]
pub struct FinalState {
    /// Sorted, with whether the antiparticle would do as well. Those for which it would come last.
    daughters: Vec<(bool, i32)>,
    /// The conjugate daughters, if that channel counts too.
    conjugate: Option<Vec<(bool, i32)>>,
    is_inclusive: bool,
}

impl FinalState {
    /// Reads `a b`, `a b + cc`, or the inclusive `a ...`, in which a name with no sign stands for either charge.
    /// For an antiparticle as `parent`, the result belongs to the particle's table.
    pub fn parse(catalogue: &Catalogue, parent: State, text: &str) -> Result<Self, Refusal> {
        let text = text.replace("...", " ... ");
        let mut words: Vec<&str> = text.split([' ', ',']).filter(|word| !["", "+"].contains(word)).collect();
        let has_conjugate = words.pop_if(|word| ["cc", "c.c.", "+cc", "+c.c."].contains(word)).is_some();
        let is_inclusive = words.pop_if(|word| ["...", "X", "anything"].contains(word)).is_some();
        let states = words.iter().map(|word| state(catalogue, word)).collect::<Result<Vec<_>, _>>()?;
        if let Some(reason) = impossibility(catalogue, parent, &states).filter(|_| !is_inclusive || states.is_empty()) {
            return Err(Refusal(reason));
        }
        let listed = |is_conjugate: bool| {
            let mut daughters: Vec<(bool, i32)> = (words.iter().zip(&states))
                .map(|(word, state)| {
                    let is_either = is_inclusive && !state.anti && !word.ends_with(['+', '-']);
                    (is_either, catalogue.code(state.conjugate_if(is_conjugate && !is_either)))
                })
                .collect();
            daughters.sort_unstable();
            daughters
        };
        Ok(Self {
            daughters: listed(parent.anti),
            conjugate: has_conjugate.then(|| listed(!parent.anti)),
            is_inclusive,
        })
    }

    /// The daughters that were named.
    pub fn daughters(&self) -> impl Iterator<Item = i32> {
        self.daughters.iter().map(|daughter| daughter.1)
    }

    /// What a label has after them.
    pub fn ending(&self) -> &'static str {
        ["", " + c.c.", " X", " X + c.c."][2 * usize::from(self.is_inclusive) + usize::from(self.conjugate.is_some())]
    }

    /// Whether a channel counts.
    pub fn holds(&self, channel: &[i32]) -> bool {
        let has_all = |wanted: &Vec<(bool, i32)>| {
            let mut left = channel.to_vec();
            let take = |&(is_either, code): &(bool, i32)| {
                let place = left.iter().position(|&own| own == code || (is_either && own == -code));
                place.map(|place| left.swap_remove(place)).is_some()
            };
            wanted.iter().all(take) && (self.is_inclusive || left.is_empty())
        };
        has_all(&self.daughters) || self.conjugate.as_ref().is_some_and(has_all)
    }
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
