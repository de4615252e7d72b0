//! The HTML file, without a browser.

use crate::support::{cl_text, pipe, pipe_in};
use base64::Engine;
use serde_json::{Value, json};

fn content<'a>(page: &'a str, id: &str) -> &'a str {
    page.split_once(&format!("id=\"{id}\">")).unwrap().1.split_once("</script>").unwrap().0
}

fn facts(page: &str) -> Value {
    serde_json::from_str(content(page, "facts")).unwrap()
}

fn words(page: &str, id: &str) -> Vec<[u8; 4]> {
    base64::engine::general_purpose::STANDARD.decode(content(page, id)).unwrap().as_chunks().0.to_vec()
}

#[test]
fn the_page_holds_each_move_with_its_line_and_the_shape_of_its_cutter() {
    let page =
        pipe("cl-plot --format html", cl_text("CUTTER/8,4; FROM/100,0,0; GOTO/104,2,0; RAPID; GOTO/104,2,6")).text();
    let tips: Vec<_> = words(&page, "tips").into_iter().map(f32::from_le_bytes).collect();
    assert_eq!(tips, [-2.0, -1.0, -3.0, 2.0, 1.0, -3.0, 2.0, 1.0, 3.0]);
    assert_eq!(facts(&page)["centre"], json!([102.0, 1.0, 3.0]));
    assert_eq!(words(&page, "lines").into_iter().map(u32::from_le_bytes).collect::<Vec<_>>(), [3, 4, 6]);
    let profile: Vec<[f64; 2]> = serde_json::from_value(facts(&page)["shapes"][0]["profile"].clone()).unwrap();
    let ball: Vec<_> = profile.iter().filter(|point| point[1] < 4.0).collect();
    assert!(ball.len() > 10 && ball.iter().all(|[radius, height]| (radius.hypot(height - 4.0) - 4.0).abs() < 1e-9));
    assert!(!page.contains("http:") && !page.contains("https:") && !page.contains("src="));
}

#[test]
fn no_text_of_the_users_can_leave_its_element() {
    let folder = tempfile::tempdir().unwrap();
    let (odd, name) = ("</script><!--<script>@@script@@&lt;", "<b>.apt");
    let program = format!("PARTNO {odd}\nPPRINT {odd}\nFROM/0,0,0\nGOTO/1,1,1 $$ {odd}\nFINI\n");
    std::fs::write(folder.path().join(name), &program).unwrap();
    let stages = format!("apt-translate {name} | apt-calc | cl-plot --format html --source {name}");
    let page = pipe_in(folder.path(), &stages, "").text();
    assert!(!content(&page, "facts").contains('<'));
    let facts = facts(&page);
    assert_eq!([&facts["title"], &facts["operations"][0]], [odd, odd]);
    assert_eq!(facts["sources"], json!([{"number": 0, "name": name, "text": program}]));
}

#[test]
fn a_source_is_known_by_its_text_and_the_wrong_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let text = cl_text("GOTO/1,2,3");
    write("job.cls", &text);
    write("copy.cls", &format!("\u{feff}{}", text.replace('\n', "\r\n")));
    let stream = pipe_in(folder.path(), "cl-import job.cls", "").bytes;
    let plot = |name: &str| pipe_in(folder.path(), &format!("cl-plot --format html --source {name}"), &stream);
    assert_eq!(facts(&plot("copy.cls").text())["sources"][0]["text"], text);
    write("job.cls", "edited");
    assert!(plot("job.cls").messages.contains("has changed since"));
    write("other.cls", "another");
    plot("other.cls").refused("was not made from other.cls");
    plot("missing.cls").refused("cannot read missing.cls");
}
