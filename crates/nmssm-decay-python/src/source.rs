//! What a spectrum is made from: a file, parameters, or a program.

use std::fs::File;
use std::path::{Path, PathBuf};

use nmssm_spectrum::calculator::{self, Input, Parameter};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::Failure;

/// Each layer of parameters overrides those before it, but must not contradict itself.
pub fn input(layers: &[Vec<(String, f64)>]) -> Result<Input, calculator::Error> {
    let mut input = Input::new();
    for layer in layers {
        let mut values = Vec::new();
        for (name, value) in layer {
            // `lambda` is a keyword in Python.
            values.push((if name == "lambda_" { Parameter::Lambda } else { name.parse()? }, *value));
        }
        input.set_all(&values)?;
    }
    Ok(input)
}

/// From anything with `items`, such as a mapping or a pandas Series.
pub fn numbers(mapping: &Bound<PyAny>) -> PyResult<Vec<(String, f64)>> {
    let number = |(name, value): (String, Bound<PyAny>)| match value.extract() {
        Ok(value) => Ok((name, value)),
        Err(_) => Err(PyTypeError::new_err(format!("the parameter {name} is {value:?}, which is not a real number"))),
    };
    mapping.call_method0("items")?.try_iter()?.map(|item| number(item?.extract()?)).collect()
}

pub fn read(path: &Path) -> Result<String, Failure> {
    slha_format::read(File::open(path).map_err(Failure::File)?).map_err(Failure::spectrum)
}

/// The parameters that an input file sets, by name.
#[pyfunction]
pub fn read_parameters(py: Python<'_>, path: PathBuf) -> PyResult<Bound<'_, PyDict>> {
    let input = read(&path).and_then(|text| Input::from_slha(&text).map_err(Failure::spectrum));
    let (input, values) = (input.map_err(|failure| failure.exception(Some(&path)))?, PyDict::new(py));
    for &parameter in Parameter::ALL {
        if let Some(value) = input.get(parameter) {
            values.set_item(parameter.name(), value)?;
        }
    }
    Ok(values)
}
