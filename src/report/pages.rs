//! Reads finished PDFs back: the parts that were joined, and what each page shows.
//!
//! Two pages are the same if they have the same words, lines and pictures in the same places. The date, the
//! revision and the program's version do not count, since they only say when a page was issued.

use lopdf::{Dictionary, Document, Object, ObjectId, dictionary};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

pub struct Pdf(Document);

/// Pages that are numbered in one run.
pub struct Run {
    pub prefix: String,
    pages: Vec<ObjectId>,
}

impl Run {
    pub fn count(&self) -> usize {
        self.pages.len()
    }
}

/// What a page shows, as hashes but for its words.
#[derive(Default, PartialEq)]
pub struct Page {
    drawing: u64,
    texts: Vec<Words>,
}

#[derive(PartialEq)]
struct Words {
    text: String,
    /// Their place, size and colour.
    state: u64,
}

fn mixed(hash: u64, more: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    (hash, more).hash(&mut hasher);
    hasher.finish()
}

/// The strings among some operands, without the kerning between them.
fn decoded(operands: &[Object], encoding: &lopdf::Encoding) -> Option<String> {
    let piece = |operand: &Object| match operand {
        Object::String(bytes, _) => Document::decode_text(encoding, bytes).ok(),
        Object::Array(items) => decoded(items, encoding),
        _ => Some(String::new()),
    };
    operands.iter().map(piece).collect()
}

impl Page {
    /// `captions` are the words for the date and the revision, each of which stands before its value.
    fn without_issue(mut self, creator: &str, captions: &[String]) -> Self {
        // The foot comes last. It has the program, and then the date and the revision if there are any.
        if self.texts.iter().rev().nth(1).is_some_and(|words| words.text.ends_with(creator)) {
            self.texts.pop();
        }
        let mut is_value = false;
        self.texts.retain(|words| !std::mem::replace(&mut is_value, captions.contains(&words.text)));
        self.texts.iter_mut().for_each(|words| words.text = words.text.replace(creator, ""));
        self
    }
}

impl Pdf {
    pub fn read(bytes: &[u8]) -> Option<Self> {
        Document::load_mem(bytes).ok().map(Self)
    }

    fn text_in(&self, entries: &Dictionary, key: &[u8]) -> Option<String> {
        lopdf::decode_text_string(entries.get_deref(key, &self.0).ok()?).ok()
    }

    /// The index of each run's first page, with its prefix.
    fn labels(&self) -> Option<BTreeMap<usize, String>> {
        let labels = self.0.get_dict_in_dict(self.0.catalog().ok()?, b"PageLabels").ok()?;
        let label = |pair: &[Object]| {
            let entries = self.0.dereference(pair.get(1)?).ok()?.1.as_dict().ok()?;
            Some((usize::try_from(pair[0].as_i64().ok()?).ok()?, self.text_in(entries, b"P")?))
        };
        labels.get_deref(b"Nums", &self.0).ok()?.as_array().ok()?.chunks(2).map(label).collect()
    }

    pub fn whole(&self) -> Run {
        Run { prefix: String::new(), pages: self.0.page_iter().collect() }
    }

    /// The parts that it was joined from.
    pub fn runs(&self) -> Vec<Run> {
        let (mut labels, mut runs) = (self.labels().unwrap_or_default(), Vec::new());
        for (index, page) in self.0.page_iter().enumerate() {
            runs.extend(labels.remove(&index).map(|prefix| Run { prefix, pages: Vec::new() }));
            runs.last_mut().into_iter().for_each(|run| run.pages.push(page));
        }
        runs
    }

    fn picture(&self, page: ObjectId, name: &[u8]) -> Option<&[u8]> {
        let resources = self.0.get_dict_in_dict(self.0.get_dictionary(page).ok()?, b"Resources").ok()?;
        let picture = self.0.get_dict_in_dict(resources, b"XObject").ok()?.get_deref(name, &self.0).ok()?;
        Some(&picture.as_stream().ok()?.content)
    }

    /// Glyphs and resources are numbered anew in every file, so their numbers are left out.
    fn page(&self, id: ObjectId) -> Option<Page> {
        let fonts = self.0.get_page_fonts(id).ok()?.into_iter();
        let encodings: BTreeMap<_, _> = fonts
            .map(|(name, font)| Some((name, font.get_font_encoding(&self.0).ok()?)))
            .collect::<Option<_>>()?;
        let mut page = Page::default();
        let mut encoding = None;
        let mut state = 0;
        let mut saved = Vec::new();
        for operation in self.0.get_and_decode_page_content(id).ok()?.operations {
            let (operator, operands) = (operation.operator.as_str(), &operation.operands);
            let with_operation = |hash| mixed(hash, (operator, format!("{operands:?}")));
            match operator {
                "q" => saved.push(state),
                "Q" => state = saved.pop()?,
                "Tf" => {
                    encoding = encodings.get(operands.first()?.as_name().ok()?);
                    state = mixed(state, operands.get(1)?.as_float().ok()?.to_bits());
                }
                "Tj" | "TJ" => page.texts.push(Words { text: decoded(operands, encoding?)?, state }),
                "Do" => {
                    let picture = self.picture(id, operands.first()?.as_name().ok()?)?;
                    page.drawing = mixed(page.drawing, (state, picture));
                }
                "BT" | "ET" | "BDC" | "BMC" | "EMC" | "cs" | "CS" | "gs" => {}
                "cm" | "Tm" | "Td" | "Tr" | "w" | "d" | "J" | "j" | "M" => state = with_operation(state),
                "g" | "G" | "rg" | "RG" | "sc" | "SC" | "scn" | "SCN" => state = with_operation(state),
                _ => page.drawing = with_operation(mixed(page.drawing, state)),
            }
        }
        Some(page)
    }

    /// `None` if a page cannot be read. `captions` are the words for the date and the revision.
    pub fn shown(&self, run: &Run, captions: &[String]) -> Option<Vec<Page>> {
        let creator = self.text_in(self.0.get_dict_in_dict(&self.0.trailer, b"Info").ok()?, b"Creator")?;
        run.pages.iter().map(|&id| Some(self.page(id)?.without_issue(&creator, captions))).collect()
    }

    /// Those pages as a PDF of their own.
    pub fn cut(&self, run: &Run) -> Result<Vec<u8>, String> {
        let cut = || -> lopdf::Result<_> {
            let mut document = self.0.clone();
            let kids: Vec<_> = run.pages.iter().map(|&page| Object::from(page)).collect();
            let tree = document
                .add_object(dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => run.count() as i64 });
            for &page in &run.pages {
                document.get_dictionary_mut(page)?.set("Parent", tree);
            }
            *document.catalog_mut()? = dictionary! { "Type" => "Catalog", "Pages" => tree };
            document.prune_objects();
            Ok(document)
        };
        super::join::save(cut().map_err(|error| error.to_string())?, run.prefix.as_bytes())
    }
}
