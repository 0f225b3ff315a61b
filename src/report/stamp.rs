//! What marks a PDF as an addendum: a line on the pages that keep their numbers, and a checksum of the whole.

use super::{fonts, join};
use lopdf::{Document, Object, ObjectId, Stream, dictionary};
use printpdf::{
    FontId, Mm, Op, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, PdfPage, Point, Pt, TextItem,
};
use sha2::{Digest, Sha256};
use std::ops::Range;

const KEY: &str = "TragwerkAddendum";
/// It stands in the checksum's place while that is formed.
const BLANK: [u8; 64] = [b'0'; 64];
/// The size of the line, which lies in the upper margin of a page and above the border of a sheet.
const WIDTH: Mm = Mm(170.0);
const HEIGHT: Mm = Mm(10.0);
const LEFT: Mm = Mm(25.0);

/// A PDF whose one page is the line.
fn line(text: &str) -> Option<Document> {
    let mut document = PdfDocument::new(text);
    let font = ParsedFont::from_bytes(fonts::REGULAR, 0, &mut Vec::new())?;
    document.resources.fonts.map.insert(FontId("F1".into()), PdfFont::new(font));
    let text = fonts::printable(&text.replace('\n', " "), fonts::is_built_in, &mut Default::default());
    let size = Mm((WIDTH.0 / fonts::width(&text) as f32).min(3.5));
    let ops = vec![
        Op::StartTextSection,
        Op::SetFont { font: PdfFontHandle::External(FontId("F1".into())), size: size.into() },
        Op::SetTextCursor { pos: Point::new(Mm(0.0), Mm(1.8)) },
        Op::ShowText { items: vec![TextItem::Text(text)] },
        Op::EndTextSection,
    ];
    document.pages.push(PdfPage::new(WIDTH, HEIGHT, ops));
    let mut line = document.to_lopdf_document(&Default::default(), &mut Vec::new());
    line.compress();
    Some(line)
}

/// Adds the line to a document, for its pages to show.
fn add_line(document: &mut Document, text: &str) -> Option<ObjectId> {
    let mut line = line(text)?;
    let page = line.page_iter().next()?;
    let content = line.get_page_content(page);
    let mut resources = line.get_dictionary(page).ok()?.get(b"Resources").ok()?.clone();
    join::carry_over(&mut resources, &mut line, document);
    let frame = [Mm(0.0), Mm(0.0), WIDTH, HEIGHT].map(|length| Object::from(Pt::from(length).0)).to_vec();
    let entries =
        dictionary! { "Type" => "XObject", "Subtype" => "Form", "BBox" => frame, "Resources" => resources };
    Some(document.add_object(Stream::new(entries, content)))
}

fn show_line(document: &mut Document, page: ObjectId, line: ObjectId) -> Option<()> {
    let frame = document.get_dictionary(page).ok()?.get_deref(b"MediaBox", document).ok()?;
    let bottom = frame.as_array().ok()?.get(3)?.as_float().ok()? - Pt::from(HEIGHT).0;
    let after = format!("\nQ q 1 0 0 1 {} {bottom} cm /{KEY} Do Q", Pt::from(LEFT).0);
    let [before, after] =
        ["q\n".to_owned(), after].map(|text| document.add_object(Stream::new(dictionary! {}, text.into())));
    let contents = [before].into_iter().chain(document.get_page_contents(page)).chain([after]);
    let contents: Vec<_> = contents.map(Object::from).collect();
    document.get_dictionary_mut(page).ok()?.set("Contents", contents);
    document.add_xobject(page, KEY, line).ok()
}

fn place_of_checksum(pdf: &[u8]) -> Option<Range<usize>> {
    let opening = format!("/{KEY}(");
    let start = pdf.windows(opening.len()).rposition(|window| window == opening.as_bytes())? + opening.len();
    Some(start..start + BLANK.len()).filter(|place| place.end <= pdf.len())
}

fn checksum(pdf: &[u8], place: &Range<usize>) -> Vec<u8> {
    let hash =
        Sha256::new().chain_update(&pdf[..place.start]).chain_update(BLANK).chain_update(&pdf[place.end..]);
    hash.finalize().iter().flat_map(|byte| format!("{byte:02x}").into_bytes()).collect()
}

/// Puts `text` on the pages with these indices, and the checksum in the file.
pub fn as_addendum(pdf: &[u8], text: &str, stamped: &[usize]) -> Option<Vec<u8>> {
    let mut document = Document::load_mem(pdf).ok()?;
    if !stamped.is_empty() {
        let pages: Vec<_> = document.page_iter().collect();
        let line = add_line(&mut document, text)?;
        stamped.iter().try_for_each(|&index| show_line(&mut document, *pages.get(index)?, line))?;
    }
    document.catalog_mut().ok()?.set(KEY, Object::string_literal(BLANK));
    let mut bytes = join::save(document, pdf).ok()?;
    let place = place_of_checksum(&bytes)?;
    let sum = checksum(&bytes, &place);
    bytes[place].copy_from_slice(&sum);
    Some(bytes)
}

/// Whether these are, byte for byte, what [`as_addendum`] has returned.
pub fn is_untouched_addendum(pdf: &[u8]) -> bool {
    place_of_checksum(pdf).is_some_and(|place| checksum(pdf, &place) == pdf[place])
}
