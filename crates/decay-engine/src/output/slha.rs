//! Block DCINFO and the DECAY tables.

use slha_format::{Document, Writer};

use super::{Report, largest_first};

impl Report<'_> {
    /// Block DCINFO and every DECAY table.
    pub fn slha(&self) -> String {
        self.append_to(Writer::new())
    }

    /// A copy of `input`, followed by [`slha`](Self::slha). Of the input, only DCINFO and the tables
    /// that are written anew are left out.
    pub fn slha_after(&self, input: &Document) -> String {
        self.append_to(Writer::replacing(input, |code| self.tables.get(code).is_some()))
    }

    fn append_to(&self, mut writer: Writer) -> String {
        writer.block("DCINFO", &self.provenance);
        writer.text_entry(1, self.program.name, "decay calculator");
        writer.text_entry(2, self.program.version, "version");
        for note in self.tables.notes() {
            writer.text_entry(3, note, "");
        }
        let mut comment = String::with_capacity(128);
        for table in self.tables.tables() {
            writer.decay(table.code, table.width, table.name);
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
