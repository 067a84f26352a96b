//! One number, by its block and its indices.

use crate::document::Document;
use crate::number::parse_number;

impl Document<'_> {
    /// The number under these indices. Of the copies of the block that have it, the one nearest to `scale` counts, and
    /// then the last. An error says what is wrong with its line.
    pub fn number(&self, name: &str, keys: &[i32], scale: f64) -> Result<Option<f64>, String> {
        let mut found = None;
        for block in self.blocks_named(name) {
            let own = block.scale().map_err(|error| error.to_string())?.filter(|&own| own > 0.0);
            let distance = own.map_or(0.0, |own| (own / scale).ln().abs());
            for entry in block.entries() {
                let fields: Vec<&str> = entry.fields().collect();
                if keys.iter().zip(&fields).all(|(key, field)| field.parse() == Ok(*key)) {
                    let expected = || {
                        let (line, count) = (fields.join(" "), keys.len());
                        format!("block {name} has `{line}` where {count} indices and a number are expected")
                    };
                    let value = fields.get(keys.len()..).filter(|rest| rest.len() == 1);
                    let value = value.and_then(|rest| parse_number(rest[0])).ok_or_else(expected)?;
                    found = found.filter(|&(nearest, _)| nearest < distance).or(Some((distance, value)));
                }
            }
        }
        Ok(found.map(|(_, value)| value))
    }
}
