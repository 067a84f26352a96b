use crate::{Dialect, Error, Formula, split_list};

fn read(text: &str, dialect: Dialect) -> Result<Formula<String>, Error> {
    Formula::parse(text, dialect, |name| match name.text {
        "lamda" => Err("there is no `lamda`"),
        text => Ok(text.to_owned()),
    })
}

/// With x = 3, and every other name unknown.
fn value(text: &str) -> f64 {
    read(text, Dialect::Quantities).unwrap().value(|name| if name == "x" { 3.0 } else { f64::NAN })
}

#[test]
fn arithmetic_binds_as_on_paper() {
    let cases = [
        ("1 + 2*x - 4/2/2", 6.0),
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2**-1 + 1.5d1 + .5e+1", 20.5),
        ("x-1-1", 1.0),
        ("max(1, x, 2) * min(4) + abs(-sqrt(x + 1))", 14.0),
        ("cos(pi) + log10(100) + log(exp(2))", 3.0),
        ("1 < x <= 3", 1.0),
        ("1 < x < 2", 0.0),
        ("not x == 2 and x != 4 or 0", 1.0),
        ("x = 2 || x >= 4 && 1", 0.0),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn what_is_unknown_stays_so_unless_the_rest_decides() {
    for text in ["y + 1", "y < 1", "not y", "min(x, y)", "max(y, x)", "x and y", "0 or y"] {
        assert!(value(text).is_nan(), "{text}");
    }
    assert_eq!(["y or x", "y and 0"].map(value), [1.0, 0.0]);
}

#[test]
fn names_keep_their_brackets_and_their_signs() {
    let names = |text, dialect| read(text, dialect).unwrap().terms().join("|");
    let quantities = "br(N2 -> e+ e- ...)*YU[3,3]-rate(a b, (l > 1))+note(\"a)\")-order";
    assert_eq!(
        names(quantities, Dialect::Quantities),
        "br(N2 -> e+ e- ...)|YU[3,3]|rate(a b, (l > 1))|note(\"a)\")|order"
    );
    assert_eq!(names("e+ + e- == 2 and l+tau>=1 and W+ or ~t_1*>t~*2", Dialect::Counts), "e+|e-|l|tau|W+|~t_1*|t~");
    assert_eq!(names("25 >= 2 and -11 + 13 == 1 and 2 <= b", Dialect::Counts), "25|-11|13|b");
    assert_eq!(split_list("YU[3,3], f(a, b),c"), ["YU[3,3]", "f(a, b)", "c"]);
}

#[test]
fn ceilings_are_the_least_that_decide() {
    let ceilings = |text| read(text, Dialect::Counts).unwrap().ceilings();
    assert_eq!(ceilings("l == 3 and not b or 1 < e + mu < 4.5"), [4.0, 1.0, 5.0, 5.0]);
    assert_eq!(ceilings("l > b or l - b == 1"), [f64::INFINITY; 4]);
}

#[test]
fn a_margin_passes_through_zero_where_the_condition_turns() {
    let margin =
        |text| read(text, Dialect::Quantities).unwrap().margin(|name| if name == "x" { 3.0 } else { f64::NAN });
    assert_eq!(["x < 5", "not 1 < x < 3.5", "x > 4 or x < 1", "x == 2", "x"].map(margin), [2.0, -0.5, -1.0, -1.0, 1.0]);
    assert!(margin("x > 3") < 0.0 && margin("x >= 3") > 0.0 && margin("y > 3").is_nan());
}

#[test]
fn a_part_is_substituted_whatever_its_spelling() {
    let [whole, part, expected] =
        ["a-b < c*(a - b)", "(a - b)", "d < c*d"].map(|text| read(text, Dialect::Quantities).unwrap());
    assert_eq!(whole.substitute(&part, &"d".to_owned()), expected);
}

#[test]
fn a_fault_is_told_with_its_place() {
    let cases = [
        ("0.5*lamda", "in `0.5*lamda`, at character 5: there is no `lamda`"),
        ("lamda", "there is no `lamda`"),
        ("2 x", "in `2 x`, at character 3: expected an operator, such as `*`, `>=` or `and`"),
        ("λ +", "at the end of `λ +`: expected a number, a name or `(`"),
        ("2*(1 + x", "in `2*(1 + x`, at character 3: this `(` is not closed"),
        ("mass(N1", "in `mass(N1`, at character 5: this `(` is not closed"),
        ("x)", "in `x)`, at character 2: this `)` closes nothing"),
        ("1.2.3", "in `1.2.3`, at character 1: `1.2.3` is no finite number"),
        ("sqrt(1, 2)", "in `sqrt(1, 2)`, at character 1: sqrt takes one number"),
        (" ", "the formula is empty"),
    ];
    for (text, message) in cases {
        assert_eq!(read(text, Dialect::Quantities).unwrap_err().to_string(), message);
    }
    for endless in ["(", "-", "not ", "1+", "2^", "abs("] {
        let error = read(&(endless.repeat(100_000) + "1"), Dialect::Counts).unwrap_err().to_string();
        assert!(error.contains("at most") && error.len() < 250, "{error}");
    }
}
