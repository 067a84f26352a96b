//! A survey as text and as JSON.

use std::fmt::{self, Display, Formatter};

use decay_cascade::{Chain, Listing, Tree};
use serde_json::{Value, json};

use super::result::{Survey, TableCounts, rank};

/// Rises when a member is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

impl Display for Survey {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let parents = self.parents.iter().map(|&parent| self.word(parent)).collect::<Vec<_>>().join(" ");
        let TableCounts { of_file, computed, standard } = self.tables;
        writeln!(out, "Tables followed: {computed} computed, {of_file} from the file, {standard} standard")?;
        for tree in &self.trees {
            writeln!(out, "\n{}", self.word(tree.code))?;
            self.write_branches(out, tree, "")?;
        }
        for (parent, listing) in &self.chains {
            writeln!(out, "\nChains of {}", self.word(*parent))?;
            write_listing(out, listing, |chains| self.chain(&chains[0]))?;
        }
        if let Some(listing) = &self.final_states {
            writeln!(out, "\nFinal states of {parents}")?;
            let counted =
                |(word, count): (&str, usize)| if count == 1 { word.into() } else { format!("{count} {word}") };
            write_listing(out, listing, |codes| self.counts(codes).map(counted).collect::<Vec<_>>().join(", "))?;
        }
        if !self.rates.is_empty() {
            writeln!(out, "\nRates of {parents}")?;
        }
        self.rates.iter().try_for_each(|(condition, rate)| writeln!(out, "{}   {condition}", probability(*rate)))
    }
}

impl Survey {
    /// All of it, with the notes.
    pub fn json(&self) -> String {
        let chains = self.chains.iter().map(|(parent, listing)| {
            let mut listed = json_listing(listing, "chain", |chains| self.chain(&chains[0]).into());
            listed["parent"] = self.word(*parent).into();
            listed
        });
        let counts = |codes: &Vec<i32>| self.counts(codes).collect::<Value>();
        let TableCounts { of_file, computed, standard } = self.tables;
        let all = json!({
            "format_version": FORMAT_VERSION,
            "parents": self.parents.iter().map(|&parent| self.word(parent)).collect::<Value>(),
            "tables": {"computed": computed, "file": of_file, "standard": standard},
            "chains": chains.collect::<Value>(),
            "final_states": self.final_states.as_ref().map(|listing| json_listing(listing, "particles", counts)),
            "rates": self.rates.iter().cloned().collect::<Value>(),
            "trees": self.trees.iter().map(|tree| self.json_tree(tree)).collect::<Value>(),
            "notes": self.notes,
        });
        format!("{all:#}\n")
    }

    /// Such as `a -> (b -> c d) e`.
    fn chain(&self, chain: &Chain) -> String {
        let mut daughters: Vec<&Chain> = chain.daughters.iter().collect();
        daughters.sort_by_key(|daughter| rank(daughter.code));
        let mut text = self.word(chain.code).to_owned();
        text += if daughters.is_empty() { "" } else { " ->" };
        for daughter in daughters {
            let inner = self.chain(daughter);
            text += &if daughter.daughters.is_empty() { format!(" {inner}") } else { format!(" ({inner})") };
        }
        text
    }

    /// Each distinct word with its number.
    fn counts(&self, sorted_codes: &[i32]) -> impl Iterator<Item = (&str, usize)> + use<'_> {
        let mut counts: Vec<_> = sorted_codes.chunk_by(i32::eq).map(|equal| (equal[0], equal.len())).collect();
        counts.sort_by_key(|own| rank(own.0));
        counts.into_iter().map(|(code, count)| (self.word(code), count))
    }

    /// The branches of a lone unstable daughter follow its channel directly. Of several, each is named first.
    fn write_branches(&self, out: &mut Formatter, tree: &Tree, indent: &str) -> fmt::Result {
        for (at, branch) in tree.branches.iter().enumerate() {
            let (twig, below) = twig(indent, at + 1 == tree.branches.len());
            let decay = format!("{} -> {}", self.word(tree.code), self.words(&branch.daughters));
            writeln!(out, "{twig}{:.1}%  {decay}", 100.0 * branch.ratio)?;
            if let [lone] = &branch.trees[..] {
                self.write_branches(out, lone, &below)?;
                continue;
            }
            for (at, inner) in branch.trees.iter().enumerate() {
                let (twig, below) = self::twig(&below, at + 1 == branch.trees.len());
                writeln!(out, "{twig}{}", self.word(inner.code))?;
                self.write_branches(out, inner, &below)?;
            }
        }
        Ok(())
    }

    fn json_tree(&self, tree: &Tree) -> Value {
        let branches = tree.branches.iter().map(|branch| {
            json!({
                "daughters": self.words(&branch.daughters).split(' ').collect::<Value>(),
                "ratio": branch.ratio,
                "probability": branch.probability,
                "trees": branch.trees.iter().map(|inner| self.json_tree(inner)).collect::<Value>(),
            })
        });
        json!({"particle": self.word(tree.code), "branches": branches.collect::<Value>()})
    }
}

/// The start of a line of a tree, and that of the lines below it.
fn twig(indent: &str, is_last: bool) -> (String, String) {
    let (own, below) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
    (format!("{indent}{own}"), format!("{indent}{below}"))
}

fn write_listing<T>(out: &mut Formatter, listing: &Listing<T>, describe: impl Fn(&T) -> String) -> fmt::Result {
    for (outcome, own) in &listing.entries {
        writeln!(out, "{}   {}", probability(*own), describe(outcome))?;
    }
    if listing.unlisted > 0 {
        writeln!(out, "{}   in {} more", probability(listing.rest), listing.unlisted)?;
    }
    match listing.pruned {
        0.0 => writeln!(out, "{}   pruned", probability(0.0)),
        pruned => {
            writeln!(out, "{}   pruned, in ways less likely than {:.0e} each", probability(pruned), listing.threshold)
        }
    }
}

fn probability(value: f64) -> String {
    if value == 0.0 || value >= 1e-4 { format!("{value:12.6}") } else { format!("{value:12.2e}") }
}

fn json_listing<T>(listing: &Listing<T>, member: &str, describe: impl Fn(&T) -> Value) -> Value {
    let entries = listing.entries.iter().map(|(outcome, own)| json!({"probability": own, member: describe(outcome)}));
    json!({
        "entries": entries.collect::<Value>(),
        "unlisted": listing.unlisted,
        "rest": listing.rest,
        "pruned": listing.pruned,
        "threshold": listing.threshold,
    })
}
