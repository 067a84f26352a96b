//! PDG codes, in the order of the rows of the mixing matrices.

pub(crate) const NEUTRALINOS: [i32; 5] = [1000022, 1000023, 1000025, 1000035, 1000045];
pub(crate) const CHARGINOS: [i32; 2] = [1000024, 1000037];
pub(crate) const GLUINO: i32 = 1000021;
pub(crate) const GRAVITINO: i32 = 1000039;
pub(crate) const SCALARS: [i32; 3] = [25, 35, 45];
pub(crate) const PSEUDOSCALARS: [i32; 2] = [36, 46];
pub(crate) const NEUTRAL_HIGGS: [i32; 5] = [25, 35, 45, 36, 46];
pub(crate) const CHARGED_HIGGS: i32 = 37;

pub(crate) const UP_SQUARKS: [i32; 6] = [1000002, 1000004, 1000006, 2000002, 2000004, 2000006];
pub(crate) const DOWN_SQUARKS: [i32; 6] = [1000001, 1000003, 1000005, 2000001, 2000003, 2000005];
pub(crate) const SLEPTONS: [i32; 6] = [1000011, 1000013, 1000015, 2000011, 2000013, 2000015];
pub(crate) const SNEUTRINOS: [i32; 3] = [1000012, 1000014, 1000016];

pub(crate) const STOPS: [i32; 2] = [1000006, 2000006];
pub(crate) const SBOTTOMS: [i32; 2] = [1000005, 2000005];
pub(crate) const STAUS: [i32; 2] = [1000015, 2000015];

/// The states that only the NMSSM has.
pub(crate) const SINGLET_STATES: [i32; 3] = [1000045, 45, 46];

/// The sparticles and Higgs bosons of the model, each of which needs a mass.
pub(crate) fn required(nmssm: bool) -> impl Iterator<Item = i32> {
    const FAMILIES: [&[i32]; 9] = [
        &SCALARS,
        &PSEUDOSCALARS,
        &[CHARGED_HIGGS, GLUINO],
        &DOWN_SQUARKS,
        &UP_SQUARKS,
        &SLEPTONS,
        &SNEUTRINOS,
        &NEUTRALINOS,
        &CHARGINOS,
    ];
    let all = FAMILIES.into_iter().flatten().copied();
    all.filter(move |code| nmssm || !SINGLET_STATES.contains(code))
}

/// Whether `code` is a sparticle or Higgs boson of the NMSSM.
pub(crate) fn is_required(code: i32) -> bool {
    is_fermionic_sparticle(code)
        || matches!(code, 25 | 35..=37 | 45 | 46)
        || matches!(code, 1000001..=1000006 | 1000011..=1000016)
        || matches!(code, 2000001..=2000006 | 2000011 | 2000013 | 2000015)
}

/// Whether `code` is a sparticle of the NMSSM, which the gravitino is not.
pub(crate) fn is_sparticle(code: i32) -> bool {
    code > 1_000_000 && is_required(code)
}

pub(crate) fn is_fermionic_sparticle(code: i32) -> bool {
    code == GLUINO || NEUTRALINOS.contains(&code) || CHARGINOS.contains(&code)
}
