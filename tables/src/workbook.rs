//! A sheet of an Excel or OpenDocument workbook, as rows of text.

use std::io::Cursor;

use calamine::{Data, Reader, SheetVisible, Sheets};
use littoral_messages::{Error, Result, ensure, error, folded, list, suggest};

use crate::grid::Grid;
use crate::numbers::could_be_thousands;
use crate::text::MOST_BYTES;
use crate::workbook_size::{MOST_CELLS, is_too_large};

/// A cell's text, and where it is, counting from zero.
struct Placed {
    row: u32,
    column: u32,
    text: String,
}

fn damaged(cause: impl ToString) -> Error {
    error!(workbook_damaged, cause = cause.to_string())
}

fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(serial) if serial.is_datetime() => {
            let (year, month, day, hour, minute, second, milli) = serial.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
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

pub(crate) fn parse(name: &str, bytes: &[u8], sheet: Option<&str>) -> Result<Grid> {
    ensure!(!is_too_large(bytes), workbook_too_large)?;
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().iter();
    let shown = sheets.filter(|own| sheet.is_some() || own.visible == SheetVisible::Visible);
    let names: Vec<_> = shown.map(|own| own.name.clone()).collect();
    let mut filled = Vec::new();
    let mut uncalculated = None;
    for own in names.iter().filter(|own| sheet.is_none_or(|wanted| folded(wanted) == folded(own))) {
        let mut cells = Vec::new();
        let mut has_numbers_as_text = false;
        let mut placed = |(row, column), cell: &Data| {
            has_numbers_as_text |=
                matches!(cell, Data::String(own) if could_be_thousands(own.trim(), '.'));
            Placed { row, column, text: text(cell) }
        };
        if let Sheets::Xlsx(book) = &mut book {
            // One stray cell far away would make a whole range enormous.
            let mut reader = book.worksheet_cells_reader(own).map_err(damaged)?;
            let mut length = 0;
            while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                let value = cell.value.into();
                let own = placed(cell.pos, &value);
                if cell.formula.is_some() && value == Data::Empty {
                    uncalculated.get_or_insert(own.row);
                }
                // Many cells may share one long text.
                length += own.text.len() as u64;
                ensure!(cells.len() < MOST_CELLS && length <= MOST_BYTES / 4, workbook_too_large)?;
                cells.push(own);
            }
        } else {
            let range = book.worksheet_range(own).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, cell) in range.used_cells() {
                cells.push(placed((top + row as u32, left + column as u32), cell));
            }
        }
        cells.retain(|cell| !cell.text.trim().is_empty());
        if !cells.is_empty() {
            let mut grid = grid_of(name, cells)?;
            grid.has_numbers_as_text = has_numbers_as_text;
            filled.push((own, grid));
        }
    }
    if let [(first, _), _, ..] = &filled[..] {
        let sheets = list(filled.iter().map(|(own, _)| own));
        return Err(error!(several_sheets, sheets, name, first));
    }
    match (filled.pop(), uncalculated, sheet) {
        (Some((_, grid)), None, _) => Ok(grid),
        (Some(_), Some(row), _) => Err(error!(uncalculated_formula).at_row(u64::from(row) + 1)),
        (None, _, None) => Err(error!(file_empty)),
        (None, _, Some(sheet)) => {
            let remedy = suggest(sheet, names.iter().map(String::as_str));
            Err(error!(no_such_sheet, sheet).with_remedy(remedy))
        }
    }
}

fn grid_of(name: &str, mut cells: Vec<Placed>) -> Result<Grid> {
    cells.sort_by_key(|cell| (cell.row, cell.column));
    let rows = || cells.chunk_by(|a, b| a.row == b.row);
    let width = cells.iter().map(|cell| cell.column as usize + 1).max().unwrap_or(0);
    ensure!(rows().count().saturating_mul(width) <= MOST_CELLS, workbook_too_large)?;
    let mut grid = Grid::empty(name, None);
    for row in rows() {
        let mut texts = vec![""; width];
        row.iter().for_each(|cell| texts[cell.column as usize] = &cell.text);
        grid.push(row[0].row as usize + 1, texts.into_iter());
    }
    Ok(grid)
}
