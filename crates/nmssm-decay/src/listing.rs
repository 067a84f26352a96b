//! A model's particles and inputs, as text for people.

use decay_engine::Catalogue;
use decay_model::{Particle, Quantity, Source, Spin};

/// Those whose line has `filter`. An empty part is left out.
pub fn particles_and_inputs(catalogue: &Catalogue, filter: &str) -> String {
    let particles = catalogue.particles.iter().map(|particle| particle_row(catalogue, particle));
    let inputs = catalogue.quantities.iter().filter_map(input_row);
    table(
        ["Particle", "Code", "Declared as", "Spin", "Charge", "Colours", "Mass", "Table", "Other names"],
        particles,
        filter,
    ) + &table(["Input", "From", "Default"], inputs, filter)
}

fn particle_row(catalogue: &Catalogue, particle: &Particle) -> [String; 9] {
    let family = &catalogue.species[particle.species.index()];
    let declared = match family.field.size {
        1 => family.name.to_owned(),
        _ => format!("{}[{}]", family.name, particle.state.member + 1),
    };
    let spin = match particle.spin {
        Spin::Scalar => "0",
        Spin::Fermion => "1/2",
        Spin::Vector => "1",
        Spin::VectorSpinor => "3/2",
        Spin::Tensor => "2",
    };
    let charge = match particle.charge {
        thirds if thirds % 3 == 0 => (thirds / 3).to_string(),
        thirds => format!("{thirds}/3"),
    };
    let mass = match particle.mass {
        _ if particle.is_massless => "0".to_owned(),
        Some(mass) => number(mass),
        None if particle.mass_formula.is_some() => "a formula".to_owned(),
        None => "from MASS".to_owned(),
    };
    let table = match particle.table_group {
        Some(group) => format!("--{group}-tables"),
        None if particle.has_table => "yes".to_owned(),
        None => "no".to_owned(),
    };
    let table = if particle.is_optional { format!("{table}, optional") } else { table };
    let conjugate = (!particle.state.is_self_conjugate).then(|| format!("(antiparticle {})", particle.anti_name));
    let names: Vec<&str> = particle.labels.aliases.iter().copied().chain(conjugate.as_deref()).collect();
    let code = particle.code.to_string();
    [
        particle.name.into(),
        code,
        declared,
        spin.into(),
        charge,
        particle.colours.to_string(),
        mass,
        table,
        names.join(" "),
    ]
}

/// `None` for a parameter, which follows from the inputs.
fn input_row(quantity: &Quantity) -> Option<[String; 3]> {
    let entry = |block: &str, keys: &[i32]| {
        let indices = ["i", "j", "k", "l", "m", "n"].into_iter().take(quantity.shape.len()).map(str::to_owned);
        format!("{block}[{}]", keys.iter().map(i32::to_string).chain(indices).collect::<Vec<_>>().join(","))
    };
    let origin = match quantity.source {
        Source::Named(_) => "the spectrum".to_owned(),
        Source::Block(block, keys) => entry(block, keys),
        Source::ComplexBlock(block, keys) => format!("{0} + i IM{0}", entry(block, keys)),
        Source::Formula(_) | Source::Matrix(..) => return None,
    };
    let sizes: String = quantity.shape.iter().map(|size| format!("[{size}]")).collect();
    Some([format!("{}{sizes}", quantity.name), origin, quantity.default.map(number).unwrap_or_default()])
}

fn number(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}

/// Aligned columns, with an empty line after them.
fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>, filter: &str) -> String {
    let mut rows: Vec<[String; N]> = rows.filter(|row| row.iter().any(|cell| cell.contains(filter))).collect();
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(0, header.map(str::to_owned));
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let padded: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", padded.trim_end())
    };
    rows.iter().map(line).collect::<String>() + "\n"
}
