use crate::Folder;

#[test]
fn an_input_gives_the_tables_of_its_spectrum() {
    let folder = Folder::new();
    let outcome = folder.call("spectrum input.slha -o spectrum.slha");
    let spectrum = folder.read("spectrum.slha");
    assert!(spectrum.starts_with(&folder.read("input.slha")));
    assert!(spectrum.contains("is approximate") && outcome.err.contains("is approximate"));
    folder.output("run input.slha -o direct.slha");
    assert_eq!(folder.output("run spectrum.slha"), folder.read("direct.slha"));
    assert_eq!(folder.output("run direct.slha"), folder.read("direct.slha"));
    assert!(folder.output("spectrum input.slha --tree-level").contains("tree level"));
}

#[test]
fn what_cannot_be_computed_is_named() {
    let folder = Folder::new();
    folder.write("tachyon.slha", &(folder.read("input.slha") + "BLOCK EXTPAR\n 36 -650\n"));
    folder.refuses("spectrum tachyon.slha", 1, "tachyon");
    folder.refuses("run tachyon.slha", 1, "tachyon");
    folder.refuses("spectrum nmssm.slha", 1, "pass it to `run`");
}
