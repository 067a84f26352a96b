//! Block DCINFO and the DECAY tables.

use std::collections::BTreeSet;

use slha_format::{Document, Edits, Writer};

use super::{Report, card, largest_first, qnumbers};

impl Report<'_> {
    /// Block DCINFO and every DECAY table, after those of the input that [stay](crate::DecayTables::kept).
    pub fn slha(&self) -> String {
        let mut writer = Writer::new();
        if let Ok(given) = Document::parse(&self.given) {
            writer.copy_tables(&given, self.program.name, |code| self.tables.kept().contains(&code));
        }
        self.append_to(writer, None)
    }

    /// A copy of `input`, followed by DCINFO and our tables. The copy lacks its own DCINFO, the tables that ours
    /// replace, and any other that an earlier run computed. Its block MASS has the mass of each optional
    /// particle that took part, and each that is a formula. It gains the `assumed` entries that it lacked, and
    /// a block QNUMBERS for each new particle.
    pub fn slha_after(&self, input: &Document) -> String {
        let mut edits = Edits::default();
        edits.keep_credits(self.program.name);
        for &(code, name, mass) in &self.optional {
            self.write_mass(input, &mut edits, code, name, mass);
        }
        card::complete(self.catalogue, &self.tables.formula_masses, input, &mut edits);
        qnumbers::add_masses(self.catalogue, self.tables, input, &mut edits);
        let mut lacking = card::lacking_widths(self.catalogue, input);
        lacking.retain(|width| self.tables.get(width.0).is_none());
        let without_ours = input.decay_sections().filter(|given| self.tables.get(given.parent()).is_none());
        let unsigned = without_ours.filter(|given| !given.is_signed());
        let unsigned: BTreeSet<i32> = unsigned.map(|given| given.parent().saturating_abs()).collect();
        let is_stale = |code| !unsigned.contains(&code) && !self.asked.contains(&code);
        let is_replaced =
            |code| !self.tables.kept().contains(&code) && (self.tables.get(code).is_some() || is_stale(code));
        let mut writer =
            Writer::editing(input, &edits, |code| is_replaced(code) || lacking.iter().any(|own| own.0 == code));
        qnumbers::write(self.catalogue, input, &mut writer);
        lacking.iter().for_each(|&(code, name, width)| writer.decay(code, width, name));
        self.append_to(writer, self.tables.not_computed.as_deref())
    }

    /// The comment says whether the spectrum program gave a mass, so that a second run has the same notes.
    fn write_mass(&self, input: &Document, edits: &mut Edits, code: i32, name: &str, mass: f64) {
        let entries = input.blocks_named("MASS").flat_map(|block| block.entries());
        let listed = entries.filter(|entry| entry.indices() == Ok([code])).last();
        if listed.is_some_and(|entry| entry.indexed_with_rest::<1>().is_ok_and(|read| read.1.abs() == mass)) {
            return;
        }
        let verb = if listed.is_none_or(|entry| entry.comment().contains("added by")) { "added" } else { "set" };
        let comment = format!("{name}, {verb} by {}", self.program.name);
        edits.set("MASS", code, |writer| writer.entry(&[code], mass, &comment));
    }

    /// `on_copy` is a remark on what the writer holds already.
    fn append_to(&self, mut writer: Writer, on_copy: Option<&str>) -> String {
        writer.block("DCINFO", &self.provenance);
        writer.text_entry(1, self.program.name, "decay calculator");
        writer.text_entry(2, self.program.version, "version");
        let notes = self.tables.lasting_notes().iter().map(String::as_str).chain(on_copy);
        if card::is_param_card(self.catalogue) {
            card::write_notes(&mut writer, &notes.collect::<Vec<_>>());
        } else {
            notes.for_each(|note| writer.text_entry(3, note, ""));
        }
        let mut comment = String::with_capacity(128);
        for table in self.tables.tables().iter().filter(|table| !self.tables.kept().contains(&table.code)) {
            writer.signed_decay(table.code, table.width, table.name, self.program.name);
            for channel in largest_first(table) {
                comment.clear();
                comment.push_str("->");
                self.push_daughters(&mut comment, channel);
                writer.channel(channel.ratio, channel.daughters(), &comment);
            }
        }
        writer.finish()
    }
}
