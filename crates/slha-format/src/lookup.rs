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
                let mut fields = entry.fields();
                if !starts_with_indices(&mut fields, keys) {
                    continue;
                }
                let (Some(value), None) = (fields.next().and_then(parse_number), fields.next()) else {
                    let line = entry.fields().collect::<Vec<_>>().join(" ");
                    let count = keys.len();
                    return Err(format!("block {name} has `{line}` where {count} indices and a number are expected"));
                };
                if found.is_none_or(|(nearest, _)| distance <= nearest) {
                    found = Some((distance, value));
                }
            }
        }
        Ok(found.map(|(_, value)| value))
    }
}

/// Takes a field for each index, and tells whether they agree. A line that ends too soon does, as far as it goes.
pub(crate) fn starts_with_indices<'a>(fields: &mut impl Iterator<Item = &'a str>, indices: &[i32]) -> bool {
    indices.iter().zip(fields).all(|(index, field)| field.parse() == Ok(*index))
}
