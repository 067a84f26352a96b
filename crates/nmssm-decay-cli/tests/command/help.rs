use crate::Folder;

#[test]
fn every_subcommand_has_a_summary_and_an_example_of_itself() {
    let folder = Folder::new();
    let pictures = ["plot spectrum", "plot dalitz", "plot mass", "plot sweep", "plot plane"];
    for subcommand in
        ["run", "batch", "scan", "compare", "spectrum", "explain", "list", "import", "plot"].iter().chain(&pictures)
    {
        let help = folder.output(&format!("{subcommand} --help"));
        assert!(!help.starts_with("Usage"), "{help}");
        let (_, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{help}"));
        assert!(examples.contains(&format!("nmssm-decay {subcommand} ")), "{help}");
    }
}
