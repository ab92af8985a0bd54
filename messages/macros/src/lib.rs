//! The `catalogue!` macro of `littoral-messages`.

mod keys;

use std::fmt::Write;

use proc_macro::{TokenStream, TokenTree};

/// Embeds a crate's messages. Call it once, at the crate's root: `catalogue!("tracks", "layers");`.
///
/// Each name stands for `catalogue/en/NAME.ftl` and `catalogue/fr/NAME.ftl`, beside `Cargo.toml`.
/// The crate does not compile unless both have the same keys with the same arguments.
#[proc_macro]
pub fn catalogue(input: TokenStream) -> TokenStream {
    let names: Vec<_> = input
        .into_iter()
        .filter(|token| matches!(token, TokenTree::Literal(_)))
        .map(|name| name.to_string().replace('"', ""))
        .collect();
    let code = module(&names).unwrap_or_else(|fault| format!("compile_error!({fault:?});"));
    code.parse().unwrap_or_default()
}

fn module(names: &[String]) -> Result<String, String> {
    let root = std::env::var("CARGO_MANIFEST_DIR").map_err(|error| error.to_string())?;
    let paths = |language: &str| -> Vec<_> {
        names.iter().map(|name| format!("{root}/catalogue/{language}/{name}.ftl")).collect()
    };
    let read = |language| {
        let text = |path| std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"));
        paths(language).iter().map(text).collect::<Result<String, _>>()
    };
    let embedded = |language| -> String {
        paths(language).iter().map(|path| format!("include_str!({path:?}),")).collect()
    };
    let mut code = format!(
        "pub static CATALOGUE: littoral_messages::Catalogue =
            littoral_messages::Catalogue::new(&[{}], &[{}]);",
        embedded("en"),
        embedded("fr"),
    );
    // A struct for each key, so that the compiler checks the names in every `say!`.
    for (key, arguments) in keys::of_both(&read("en")?, &read("fr")?)? {
        let fields: String = arguments.iter().map(|name| format!("pub {name}: (),")).collect();
        let _ = write!(code, "pub struct {key} {{ {fields} }}");
    }
    Ok(format!("#[allow(dead_code, non_camel_case_types)] mod catalogue {{ {code} }}"))
}
