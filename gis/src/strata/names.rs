//! What each polygon of a layer of strata is called.

use std::path::Path;

use littoral_messages::{Notes, Result, error, list, note};

use crate::{Area, Feature, Layer};

const FIELDS: [&str; 13] = [
    "stratum",
    "Region.Label",
    "Region_Lab",
    "strata",
    "strate",
    "stratum_id",
    "stratum_name",
    "subregion",
    "block",
    "name",
    "nom",
    "label",
    "region",
];

/// An area for each feature. Its region is blank if the layer gives none.
pub(super) fn named(layer: &Layer, field: Option<&str>, notes: &mut Notes) -> Result<Vec<Area>> {
    let is_used = |field: &&str| layer.features.iter().any(|own| value(own, field).is_some());
    let field = field.or_else(|| FIELDS.into_iter().find(is_used));
    let has_regions = is_used(&"region");
    let mut areas = Vec::new();
    for feature in &layer.features {
        let fields = || list(feature.attributes.iter().map(|(name, _)| name));
        let subregion = match field {
            Some(field) => value(feature, field).map(str::to_owned).ok_or_else(|| {
                layer.locate(feature, error!(strata_unnamed, field, fields = fields()))
            })?,
            None if layer.features.len() == 1 => {
                let stem = Path::new(&layer.name).file_stem().unwrap_or_default().to_string_lossy();
                note!(notes, strata_named_by_file, name = &layer.name, stratum = &*stem);
                stem.into_owned()
            }
            None if feature.attributes.is_empty() => {
                return Err(error!(strata_no_fields).at(&layer.name));
            }
            None => return Err(error!(strata_which_field, fields = fields()).at(&layer.name)),
        };
        let subregion = notes.spelling(&subregion);
        let region = match value(feature, "region") {
            Some(region) => notes.spelling(region),
            None if has_regions => return Err(layer.locate(feature, error!(no_region, subregion))),
            None => String::new(),
        };
        areas.push(Area { subregion, region, polygons: feature.polygons.clone() });
    }
    Ok(areas)
}

fn value<'a>(feature: &'a Feature, field: &str) -> Option<&'a str> {
    feature.attribute(field).filter(|name| !name.is_empty())
}
