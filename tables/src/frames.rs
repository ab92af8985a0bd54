//! Parquet, Arrow and `DataFrame`s, through polars.

use std::io::Cursor;

use littoral_messages::{Error, Result};
use polars::prelude::{
    Column, DataFrame, DataType, IpcReader, ParquetReader, ParquetWriter, PolarsError, SerReader,
};

use crate::{Cell, RawTable, Sheet};

fn damaged(error: PolarsError) -> Error {
    Error::new(
        format!("cannot be read as Parquet or Arrow ({error})"),
        "check that it is whole, and that its columns are plain values",
    )
}

pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<RawTable> {
    let source = Cursor::new(bytes);
    let frame = if bytes.starts_with(b"PAR1") {
        ParquetReader::new(source).finish()
    } else {
        IpcReader::new(source).finish()
    };
    RawTable::from_data_frame(name, &frame.map_err(|error| damaged(error).at(name))?)
}

impl RawTable {
    /// A table from a `DataFrame`, whose column names are its header. Messages call it `name`.
    pub fn from_data_frame(name: &str, frame: &DataFrame) -> Result<Self> {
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
            .map_err(|e| damaged(e).at(name))?;
        let mut table = Self::empty(name, None);
        table.push(0, frame.get_column_names().into_iter().map(|name| name.as_str()));
        (0..frame.height())
            .for_each(|row| table.push(row + 1, columns.iter().map(|column| column[row].as_str())));
        Ok(table)
    }
}

impl Sheet {
    /// As a `DataFrame`, at full precision.
    pub fn to_data_frame(&self) -> Result<DataFrame> {
        let column = |(index, heading): (usize, &crate::Heading)| {
            let (name, cells) =
                (heading.name.as_str().into(), || self.rows().iter().map(move |row| &row[index]));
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
    Error::new(
        format!("the table cannot be made a DataFrame ({error})"),
        "give its columns different names",
    )
}
