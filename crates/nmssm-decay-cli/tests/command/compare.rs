use crate::Folder;

#[test]
fn the_largest_differences_come_first() {
    let folder = Folder::new();
    let a = "DECAY 1000021 1.0\n 0.5 2 1000006 -6\n 0.5 2 -1000006 6\n\
        DECAY 1000023 2.0\n 0.7 2 1000022 23\n 0.2 2 1000022 25\n 0.1 2 1000022 22\nDECAY 6 1.4\n";
    let b = "DECAY 1000023 1.0\n 0.1 2 22 1000022\n 0.2 2 23 1000022\n 0.1 2 23 1000022\n 0.6 3 1000022 11 -11\n\
        DECAY 1000021 1.1\n 0.5 2 -6 1000006\n 0.5 2 -1000006 6\nDECAY 77 0\n";
    folder.write("a", a);
    folder.write("b", b);
    let expected = "\
A: a
B: b

neutralino2 (1000023): width 2.0000e0 GeV in A, 1.0000e0 GeV in B, B/A = 0.5000
  ratio in A  ratio in B       B - A   daughters
           -    0.600000    0.600000   neutralino1 e- e+
    0.700000    0.300000   -0.400000   neutralino1 Z
    0.200000           -   -0.200000   neutralino1 H1
  1 channel agrees within 0.001

gluino (1000021): width 1.0000e0 GeV in A, 1.1000e0 GeV in B, B/A = 1.1000
  2 channels agree within 0.001

Only in A: t (6)

Only in B: 77
";
    assert_eq!(folder.output("compare a b"), expected);
    assert!(folder.output("compare a b --min-difference 0").contains("0.000000   neutralino1 photon"));
}

#[test]
fn a_ratio_that_is_no_number_comes_first_of_all() {
    let folder = Folder::new();
    folder.write("a", "DECAY 1000021 1.0\n 1.0 2 1000022 21\nDECAY 1000023 1.0\n NaN 2 1000022 23\n");
    folder.write("b", "DECAY 1000021 9.0\n 1.0 2 1000022 21\nDECAY 1000023 1.0\n 1.0 2 1000022 23\n");
    let text = folder.output("compare a b");
    assert!(text.find("NaN").unwrap() < text.find("gluino").unwrap(), "{text}");
}

#[test]
fn a_file_without_tables_is_refused() {
    Folder::new().refuses("compare input.slha input.slha", 1, "input.slha: the file has no DECAY table");
}
