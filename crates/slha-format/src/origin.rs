//! The marks that say where a decay table comes from. Each ends the comment of the table's header.
//!
//! - `[my-program 0c41f7a2]`: the program computed the table. The number is a checksum of its
//!   values, so a table that someone has edited since is no longer the program's.
//! - `[from HDECAY 3.4]`: the table was copied from a file whose DCINFO gave that credit.

use crate::block::Block;
use crate::decay::DecaySection;
use crate::document::Document;
use crate::seal::Seal;
use crate::writer::Writer;

const CREDIT: &str = "[from ";
const LONGEST_WORD: usize = 60;

impl Writer {
    /// As [`decay`](Self::decay), with the mark by which [`DecaySection::is_signed_by`] knows the
    /// table and its channels again. The `name` and the `program` are short words.
    pub fn signed_decay(&mut self, parent: i32, width: f64, name: &str, program: &str) {
        let start = self.begin_decay(parent, width);
        let end = self.out.len();
        for (opening, word) in [(&b"   # "[..], name), (b" [", program)] {
            self.out.extend_from_slice(opening);
            let is_kept = |byte: &u8| byte.is_ascii_graphic() && *byte != b'<';
            match word.as_bytes() {
                bytes if bytes.len() <= LONGEST_WORD && bytes.iter().all(is_kept) => self.out.extend_from_slice(bytes),
                bytes => self.out.extend(bytes.iter().copied().filter(is_kept).take(LONGEST_WORD)),
            }
        }
        self.out.push(b' ');
        let mut seal = Seal::at(self.out.len());
        self.out.extend_from_slice(b"00000000]");
        seal.cover(&self.out[start..end]);
        self.newline();
        self.seal = Some(seal);
    }
}

impl<'a> DecaySection<'a> {
    /// What follows `#` in the header, trimmed.
    pub fn comment(&self) -> &'a str {
        self.section.lines().next().and_then(|line| line.comment()).unwrap_or_default().trim()
    }

    /// Whether the table was written with [`Writer::signed_decay`], and no value has changed since.
    pub fn is_signed(&self) -> bool {
        let program = self.comment().rsplit_once('[').and_then(|(_, mark)| mark.split(' ').next());
        program.is_some_and(|program| program != "from" && self.is_signed_by(program))
    }

    /// As [`is_signed`](Self::is_signed), for one `program`.
    pub fn is_signed_by(&self, program: &str) -> bool {
        let Some((_, mark)) = self.comment().rsplit_once('[').filter(|(_, mark)| mark.starts_with(program)) else {
            return false;
        };
        let Ok(table) = self.parse() else {
            return false;
        };
        let mut again = Writer::new();
        again.signed_decay(table.parent, table.width, "", program);
        for channel in &table.channels {
            again.channel(channel.ratio, &channel.daughters, "");
        }
        again.finish().lines().next().is_some_and(|header| header.ends_with(&format!("[{mark}")))
    }

    fn marked_credit(&self) -> Option<&'a str> {
        self.comment().rsplit_once(CREDIT)?.1.strip_suffix(']')
    }

    /// The header with a mark for `credit`, unless it has one.
    pub(crate) fn credited_header(&self, header: &str, credit: &str) -> Option<String> {
        let opening = if header.contains('#') { "" } else { "   #" };
        self.marked_credit().is_none().then(|| [header, opening, " ", CREDIT, credit, "]"].concat())
    }
}

impl Document<'_> {
    /// Who computed a table of this document, other than `program`: the one in the table's mark, or
    /// the one in the nearest block DCINFO above it, or failing that below it.
    pub fn credit(&self, table: &DecaySection, program: &str) -> Option<String> {
        if let Some(credit) = table.marked_credit() {
            return Some(credit.to_owned());
        }
        let above = self.blocks_named("DCINFO").rfind(|block| block.line() < table.section.line);
        credit_in(above.or_else(|| self.blocks_named("DCINFO").next())?, program)
    }
}

/// The name and the version in a block DCINFO, short enough for a mark.
pub(crate) fn credit_in(info: Block, program: &str) -> Option<String> {
    let name = info.text(1).filter(|name| name != program && !name.is_empty())?;
    let both = format!("{name} {}", info.text(2).unwrap_or_default());
    let credit: String = both.chars().filter(|c| !"[]<".contains(*c)).take(60).collect();
    Some(credit.trim_end().to_owned())
}
