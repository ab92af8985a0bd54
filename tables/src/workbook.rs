//! A sheet of an Excel or OpenDocument workbook, as rows of text.

use std::io::Cursor;

use calamine::{Data, Reader, SheetVisible, Sheets};
use littoral_messages::{Error, Result, listed, suggestion};

use crate::numbers::could_be_thousands;
use crate::raw::RawTable;
use crate::text::MOST_BYTES;
use crate::workbook_size::{MOST_CELLS, is_too_large};

fn too_large(name: &str) -> Error {
    let cause =
        "is over the limit for a workbook: 50 million cells, 256 MiB of text, or 1 GiB unpacked";
    Error::new(cause, "split it, or clear stray cells").at(name)
}

fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(serial) if serial.is_datetime() => {
            let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
            let (date, time) = (
                format!("{year}-{month:02}-{day:02}"),
                format!("{hour:02}:{minute:02}:{second:02}.{milli:03}"),
            );
            if serial.as_f64() < 1.0 {
                time
            } else if serial.as_f64().fract() == 0.0 {
                date
            } else {
                format!("{date} {time}")
            }
        }
        other => other.to_string().replace('\u{a0}', " "),
    }
}

pub(crate) fn parse(name: &str, bytes: &[u8], sheet: Option<&str>) -> Result<RawTable> {
    let damaged = |error: &dyn std::fmt::Display| {
        Error::new(
            format!("is not a whole workbook: {error}"),
            "save it again, as .xlsx, .ods or CSV",
        )
        .at(name)
    };
    if is_too_large(bytes) {
        return Err(too_large(name));
    }
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|error| damaged(&error))?;
    let shown = book
        .sheets_metadata()
        .iter()
        .filter(|own| sheet.is_some() || own.visible == SheetVisible::Visible);
    let names: Vec<_> = shown.map(|own| own.name.clone()).collect();
    let (mut tables, mut uncalculated) = (Vec::new(), None);
    for own in names.iter().filter(|own| {
        sheet.is_none_or(|wanted| {
            littoral_messages::folded(wanted) == littoral_messages::folded(own)
        })
    }) {
        let (mut cells, mut has_numbers_as_text) = (Vec::new(), false);
        let mut text = |cell: &Data| {
            has_numbers_as_text |=
                matches!(cell, Data::String(own) if could_be_thousands(own.trim(), '.'));
            text(cell)
        };
        if let Sheets::Xlsx(book) = &mut book {
            // One stray cell far away would make a whole range enormous.
            let mut reader = book.worksheet_cells_reader(own).map_err(|error| damaged(&error))?;
            let mut length = 0;
            while let Some(cell) =
                reader.next_cell_with_formula_metadata().map_err(|error| damaged(&error))?
            {
                let value = cell.value.into();
                if cell.formula.is_some() && value == Data::Empty {
                    uncalculated.get_or_insert(cell.pos.0);
                }
                let text = text(&value);
                // Many cells may share one long text.
                length += text.len() as u64;
                if cells.len() >= MOST_CELLS || length > MOST_BYTES / 4 {
                    return Err(too_large(name));
                }
                cells.push((cell.pos, text));
            }
        } else {
            let range = book.worksheet_range(own).map_err(|error| damaged(&error))?;
            let (top, left) = range.start().unwrap_or_default();
            cells.extend(
                range.used_cells().map(|(row, column, cell)| {
                    ((top + row as u32, left + column as u32), text(cell))
                }),
            );
        }
        cells.retain(|(_, text)| !text.trim().is_empty());
        if !cells.is_empty() {
            let mut table = table_of(name, cells)?;
            table.has_numbers_as_text = has_numbers_as_text;
            tables.push((own, table));
        }
    }
    let error = match (sheet, tables.len()) {
        (_, 1) => {
            let Some(row) = uncalculated else { return Ok(tables.remove(0).1) };
            Error::new(
                "has a formula that was saved without its value",
                "open the workbook in a spreadsheet program, and save it again",
            )
            .at(format!("row {}", u64::from(row) + 1))
        }
        (None, 0) => Error::new("is empty", "check that it is the right file"),
        (Some(wanted), 0) => Error::new(
            format!("has no sheet `{wanted}` with anything in it"),
            suggestion(wanted, names.iter().map(String::as_str)),
        ),
        _ => Error::new(
            format!("has several sheets: {}", listed(tables.iter().map(|table| table.0))),
            format!("name one after the file, as in \"{name}#{}\"", tables[0].0),
        ),
    };
    Err(error.at(name))
}

fn table_of(name: &str, mut cells: Vec<((u32, u32), String)>) -> Result<RawTable> {
    cells.sort_by_key(|cell| cell.0);
    let rows = || cells.chunk_by(|a, b| a.0.0 == b.0.0);
    let width = cells.iter().map(|cell| cell.0.1 as usize + 1).max().unwrap_or(0);
    if rows().count().saturating_mul(width) > MOST_CELLS {
        return Err(too_large(name));
    }
    let mut table = RawTable::empty(name, None);
    for row in rows() {
        let mut texts = vec![""; width];
        row.iter().for_each(|((_, column), text)| texts[*column as usize] = text);
        table.push(row[0].0.0 as usize + 1, texts.into_iter());
    }
    Ok(table)
}
