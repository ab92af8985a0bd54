//! A model beside each of the variants that its file names.

use std::collections::BTreeSet;

use littoral_messages::{Error, Notes, Progress, Result, ensure, error, note, say, suggest, warn};
use littoral_models::{Fitted, ModelFile};
use littoral_report::variants::{self, Variant};
use littoral_tables::keys::Document;

use crate::{Project, Results};

/// What the file itself is called among its variants.
const BASE: &str = "base";

/// Each observation's source, group, year and values.
type Data = Vec<(String, String, i16, Vec<f64>)>;

/// The observations that a fit's elpd or AIC is of.
fn scored_data(model: &ModelFile, fit: &Fitted) -> Data {
    let Ok(fit) = fit.sampled() else { return model.stock.engine().observations() };
    let scored = fit.predictions.iter().filter(|own| own.log_likelihood.is_some());
    scored
        .map(|own| (own.source.clone(), own.group.clone(), own.year, own.observed.clone()))
        .collect()
}

fn has_key(document: &Document, dotted: &str) -> bool {
    let keys = document.text.parse().map(toml::Value::Table);
    keys.is_ok_and(|keys| {
        dotted.split('.').try_fold(&keys, |section, key| section.get(key)).is_some()
    })
}

impl Project {
    /// The variants of a model file, each with its name. The options' changes go over them too.
    fn variant_documents(&self) -> Result<Vec<(String, Document)>> {
        // Their fits are saved under their names, on file systems that may not tell case.
        let mut stems = BTreeSet::new();
        let mut variants = Vec::new();
        for (name, mut document) in self.document.named_variants()? {
            let is_free =
                name != BASE && !name.is_empty() && stems.insert(document.stem().to_lowercase());
            ensure!(is_free, variant_name_taken, name).map_err(document.in_file())?;
            for (key, value) in
                self.options.set.iter().filter(|(key, _)| !key.starts_with("variants"))
            {
                // What was taken from the file is gone from its variants already.
                if value != "false" || has_key(&document, key) {
                    document = document.with(key, value)?;
                }
            }
            variants.push((name, document));
        }
        Ok(variants)
    }

    /// The same with the keys of its `[variants.NAME]`, under a name of its own, so that its fit is
    /// saved apart.
    pub fn named_variant(&self, name: &str) -> Result<Self> {
        let variants = self.variant_documents()?;
        if let Some((_, document)) = variants.iter().find(|(own, _)| own == name) {
            return Ok(Self { document: document.clone(), options: self.options.clone() });
        }
        let error = match variants.is_empty() {
            _ if name == BASE => return Ok(self.clone()),
            true => error!(no_variants),
            false => {
                let names = variants.iter().map(|(own, _)| own.as_str());
                error!(variant_unknown, name).with_remedy(suggest(name, names))
            }
        };
        Err(self.document.in_file()(error))
    }

    /// Reads the model of each variant that the file names.
    pub(super) fn variant_models(&self, notes: &mut Notes) -> Result<Vec<(String, ModelFile)>> {
        let read = |(name, document): (String, Document)| {
            let kinds = &self.options.stock_kinds;
            let place = say!(variant_named, name);
            let model = notes.about(&place, |notes| ModelFile::read(document, kinds, notes));
            Ok((name, model.map_err(|error: Error| error.within(place))?))
        };
        self.variant_documents()?.into_iter().map(read).collect()
    }

    /// Fits its model and each of its `[variants.NAME]`, reusing any saved fits, and sets their
    /// estimates and advice side by side.
    pub fn variants(&self, progress: &dyn Progress, notes: &mut Notes) -> Result<Results> {
        let options = &self.options;
        let has_variants = self.document.is_model() && !self.document.named_variants()?.is_empty();
        ensure!(has_variants, no_variants).map_err(self.document.in_file())?;
        let base = self.model(progress, notes)?;
        let others = self.variant_models(notes)?;
        let mut keys = base.document.table.clone();
        keys.remove("variants");
        for (name, _) in others.iter().filter(|(_, own)| own.document.table == keys) {
            warn!(notes, variant_changes_nothing, name);
        }
        let title = base.common.title.clone().unwrap_or_else(|| self.document.stem());
        let description = base.common.description.clone();

        let mut results = Results::default();
        let mut fitted = Vec::new();
        let mut base_data = None;
        for (name, model) in [(BASE.to_owned(), base)].into_iter().chain(others) {
            let fitting = self.fitting(&model, progress);
            let mut advice = Results::default();
            let fit = notes.about(say!(variant_named, name), |notes| {
                let fit = match model.stock.needs_fit() {
                    true => fitting.saved_or_new_fit(&mut results, notes)?,
                    false => Fitted::Fixed,
                };
                fitting.advise(&fit, &mut advice, notes).map(|_| fit)
            })?;
            results.inputs.extend(model.document.inputs());
            let data = scored_data(&model, &fit);
            let has_same_data = *base_data.get_or_insert_with(|| data.clone()) == data;
            if !has_same_data {
                note!(notes, variant_has_other_data, name);
            }
            let own = model.common.description.filter(|own| Some(own) != description.as_ref());
            fitted.push(Variant::new(name, own, &fit, has_same_data, &advice.page));
        }
        results.table = variants::table(&fitted);
        if options.report {
            results.failures.iter().for_each(|failure| results.page.alert(failure.message()));
            results.page.append(variants::page(&fitted, notes));
            let title = say!(variants_of, title);
            results.close_report(
                "variants.html",
                title,
                &self.document.text,
                options.seed(),
                notes,
            )?;
        }
        Ok(results)
    }
}
