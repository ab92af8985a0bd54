//! Parquet, Arrow and `DataFrame`s, through polars.

use std::io::Cursor;

use littoral_messages::{Error, Result, error};
use polars::prelude::{
    Column, DataFrame, DataType, IpcReader, ParquetReader, ParquetWriter, PolarsError, SerReader,
};

use crate::grid::Grid;
use crate::sheet::{Cell, Heading, Sheet};

fn damaged(error: PolarsError) -> Error {
    error!(frame_damaged, cause = error.to_string())
}

pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Grid> {
    let source = Cursor::new(bytes);
    let frame = if bytes.starts_with(b"PAR1") {
        ParquetReader::new(source).finish()
    } else {
        IpcReader::new(source).finish()
    };
    grid_of(name, &frame.map_err(damaged)?)
}

pub(crate) fn grid_of(name: &str, frame: &DataFrame) -> Result<Grid> {
    let as_text = |column: &Column| {
        // polars keeps a zoned time as UTC, and needs a zone database to print it any other way.
        let (plain, suffix) = match column.dtype() {
            DataType::Datetime(unit, Some(_)) => {
                (column.to_physical_repr().cast(&DataType::Datetime(*unit, None))?, "Z")
            }
            _ => (column.clone(), ""),
        };
        let text = plain.cast(&DataType::String)?;
        Ok(text
            .str()?
            .iter()
            .map(|cell| cell.map_or(String::new(), |cell| format!("{cell}{suffix}")))
            .collect())
    };
    let columns: Vec<Vec<String>> = frame
        .columns()
        .iter()
        .map(as_text)
        .collect::<std::result::Result<_, _>>()
        .map_err(damaged)?;
    let mut grid = Grid::empty(name, None);
    grid.push(0, frame.get_column_names().into_iter().map(|name| name.as_str()));
    (0..frame.height())
        .for_each(|row| grid.push(row + 1, columns.iter().map(|column| column[row].as_str())));
    Ok(grid)
}

impl Sheet {
    /// As a `DataFrame`, at full precision.
    pub fn to_data_frame(&self) -> Result<DataFrame> {
        let column = |(index, heading): (usize, &Heading)| {
            let name = heading.name.as_str().into();
            let cells = || self.rows().iter().map(move |row| &row[index]);
            let text =
                |cell: &Cell| if let Cell::Text(text) = cell { Some(text.clone()) } else { None };
            let integer =
                |cell: &Cell| if let Cell::Integer(value) = cell { Some(*value) } else { None };
            let number = |cell: &Cell| {
                if let Cell::Number(value) = cell {
                    Some(*value)
                } else {
                    integer(cell).map(|value| value as f64)
                }
            };
            if self.is_text(index) {
                Column::new(name, cells().map(text).collect::<Vec<_>>())
            } else if cells().any(|cell| matches!(cell, Cell::Number(_))) {
                Column::new(name, cells().map(number).collect::<Vec<_>>())
            } else {
                Column::new(name, cells().map(integer).collect::<Vec<_>>())
            }
        };
        DataFrame::new(self.rows().len(), self.headings().iter().enumerate().map(column).collect())
            .map_err(unwritable)
    }

    /// As the bytes of a Parquet file.
    pub fn to_parquet(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        ParquetWriter::new(&mut bytes).finish(&mut self.to_data_frame()?).map_err(unwritable)?;
        Ok(bytes)
    }
}

fn unwritable(error: PolarsError) -> Error {
    error!(frame_unwritable, cause = error.to_string())
}
