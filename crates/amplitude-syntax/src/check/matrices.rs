//! `diagonalise (values, mixing) = kind(matrix);`

use itertools::Itertools;

use super::checker::{Checked, Checker, Global};
use super::scope::{Scope, not_a};
use crate::ast::{Kind, Name, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Expr, Index, Phase};
use crate::matrix::{Diagonalised, MatrixKind};
use crate::model::{Input, InputSource};

/// The word, the kind, and what it gives.
const KINDS: [(&str, MatrixKind, &[&str]); 3] = [
    ("hermitian", MatrixKind::Hermitian, &["eigenvalues", "R"]),
    ("symmetric", MatrixKind::Symmetric, &["masses", "N"]),
    ("general", MatrixKind::General, &["masses", "U", "V"]),
];
const MAX_SIZE: usize = 64;

impl<'a> Checker<'a> {
    /// The results, each with its name. The mixing of a real Hermitian matrix is real.
    pub(super) fn diagonalise(&mut self, names: &[Name], kind: &Name, matrix: &'a Node) -> Checked<Vec<Input>> {
        let Some((word, kind_of_matrix, results)) = KINDS.into_iter().find(|known| known.0 == kind.text) else {
            return Err(Diagnostic::new(kind.span, "expected `hermitian`, `symmetric` or `general`"));
        };
        if names.len() != results.len() {
            return Err(Diagnostic::new(kind.span, format!("a {word} matrix gives `({})`", results.join(", "))));
        }
        let formulas = self.matrix(matrix)?;
        let size = formulas.len().isqrt();
        let is_real =
            kind_of_matrix == MatrixKind::Hermitian && formulas.iter().all(|entry| entry.phase() == Phase::Real);
        let entry = |(at, formula): (usize, Expr)| {
            self.unnamed_parameter(&format!("matrix_of_{}_{}_{}", names[0].text, at / size + 1, at % size + 1), formula)
        };
        let entries = formulas.into_iter().enumerate().map(entry).collect_vec();
        let result = |(part, name): (usize, &Name)| Input {
            name: name.text.clone(),
            source: InputSource::Matrix(Diagonalised { kind: kind_of_matrix, entries: entries.clone(), part }),
            shape: vec![size; if part == 0 { 1 } else { 2 }],
            phase: if part == 0 || is_real { Phase::Real } else { Phase::Complex },
            default: None,
            is_assumed: false,
        };
        Ok(names.iter().enumerate().map(result).collect())
    }

    /// The entries of a square matrix, row by row: from its rows in brackets, or from the name of an input.
    fn matrix(&self, node: &'a Node) -> Checked<Vec<Expr>> {
        let scope = Scope::default();
        let wrong =
            || not_a("a square matrix", node).help(format!("write up to {MAX_SIZE} rows as in `[[a, b], [b, c]]`"));
        match &node.kind {
            Kind::List(rows) if (1..=MAX_SIZE).contains(&rows.len()) => {
                let row = |row: &'a Node| match &row.kind {
                    Kind::List(entries) if entries.len() == rows.len() => Ok(entries),
                    _ => Err(wrong()),
                };
                let rows = rows.iter().map(row).collect::<Checked<Vec<_>>>()?;
                rows.into_iter().flatten().map(|entry| self.formula(entry, &scope)).collect()
            }
            Kind::Name(name, indices) if indices.is_empty() => {
                let &Global::Input(position) = self.global(name, &scope)? else { return Err(wrong()) };
                let input = &self.model.inputs[position];
                let entry =
                    |(row, column)| Expr::Input(position, vec![Index::Fixed(row), Index::Fixed(column)], input.phase);
                match input.shape[..] {
                    [rows @ ..=MAX_SIZE, columns] if rows == columns => {
                        Ok((0..rows).cartesian_product(0..rows).map(entry).collect())
                    }
                    _ => Err(wrong()),
                }
            }
            _ => Err(wrong()),
        }
    }
}
