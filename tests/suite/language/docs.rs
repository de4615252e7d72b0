//! The page of definitions says what the translator does.

use super::translate;
use cltape::apt::Options;

const GEOMETRY: &str = include_str!("../../../docs/geometry.md");

#[test]
fn every_form_is_in_the_reference() {
    let page = GEOMETRY.replace("\\|", "|");
    for kind in ["POINT", "LINE", "PLANE", "CIRCLE", "VECTOR", "MATRIX", "PATERN"] {
        let log = translate(&format!("X = {kind}/'no such form'\nFINI"), &Options::default());
        let listed = log.diagnostics()[0].helps().concat();
        let forms: Vec<_> = listed.lines().map(str::trim).filter(|line| line.starts_with(kind)).collect();
        assert!(forms.len() > 5, "{listed}");
        for form in forms {
            assert!(page.contains(&format!("`{form}`")), "docs/geometry.md lacks {form}");
        }
    }
}
