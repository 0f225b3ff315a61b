//! Joins finished PDFs into one, with bookmarks and page labels. The first lends its metadata and
//! its output intent, so PDF/A parts give a PDF/A whole.

use super::archival::About;
use lopdf::{Dictionary, Document, Object, ObjectId, StringFormat, dictionary, text_string};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, HashMap};

pub struct Part<'a> {
    pub pdf: &'a [u8],
    /// Put before the part's page numbers.
    pub prefix: String,
    /// The part's own bookmark; without one, its headings stand at the top level.
    pub title: Option<String>,
    pub headings: &'a [(String, usize)],
}

struct Bookmark {
    title: String,
    page: ObjectId,
    children: Vec<Bookmark>,
}

/// Copies objects from one document to another under new numbers.
struct Copier<'a> {
    from: &'a mut BTreeMap<ObjectId, Object>,
    to: &'a mut Document,
    numbers: HashMap<ObjectId, ObjectId>,
}

impl Copier<'_> {
    /// Renumbers the references in an object and copies what they lead to.
    fn follow(&mut self, object: &mut Object) {
        match object {
            Object::Reference(id) => {
                if let Some(mut target) = self.from.remove(id) {
                    let new = self.to.new_object_id();
                    self.numbers.insert(*id, new);
                    self.follow(&mut target);
                    self.to.objects.insert(new, target);
                }
                *object = self.numbers.get(id).map_or(Object::Null, |&new| new.into());
            }
            Object::Array(items) => items.iter_mut().for_each(|item| self.follow(item)),
            Object::Dictionary(entries) => entries.iter_mut().for_each(|(_, value)| self.follow(value)),
            Object::Stream(stream) => stream.dict.iter_mut().for_each(|(_, value)| self.follow(value)),
            _ => {}
        }
    }
}

/// Moves what an object refers to into another document.
pub(super) fn carry_over(object: &mut Object, from: &mut Document, to: &mut Document) {
    Copier { from: &mut from.objects, to, numbers: HashMap::new() }.follow(object);
}

/// Gives a document an identifier that depends on `content` alone, and writes it.
pub fn save(mut document: Document, content: &[u8]) -> Result<Vec<u8>, String> {
    let id = Object::String(Sha256::digest(content)[..16].to_vec(), StringFormat::Hexadecimal);
    document.trailer.set("ID", vec![id.clone(), id]);
    document.reference_table.cross_reference_type = lopdf::xref::XrefType::CrossReferenceTable;
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).map(|_| bytes).map_err(|error| error.to_string())
}

/// With `about`, the whole has metadata of its own.
pub fn join(parts: &[Part], about: Option<About>) -> Result<Vec<u8>, String> {
    let digests: Vec<u8> = parts.iter().flat_map(|part| Sha256::digest(part.pdf)).collect();
    let described = assemble(parts).and_then(|mut whole| {
        about.map_or(Ok(()), |about| about.describe(&mut whole))?;
        Ok(whole)
    });
    save(described.map_err(|error| format!("the PDFs cannot be joined: {error}"))?, &digests)
}

fn assemble(parts: &[Part]) -> lopdf::Result<Document> {
    let mut whole = Document::with_version("1.7");
    let root = whole.new_object_id();
    let mut assembly = Assembly {
        whole,
        root,
        catalog: Dictionary::new(),
        kids: Vec::new(),
        labels: Vec::new(),
        bookmarks: Vec::new(),
        count: 0,
    };
    for part in parts {
        assembly.add(part)?;
    }
    assembly.finish()
}

/// The joined document under way.
struct Assembly {
    whole: Document,
    /// The top of the page tree; its `kids` are the parts' own trees.
    root: ObjectId,
    catalog: Dictionary,
    kids: Vec<Object>,
    labels: Vec<Object>,
    bookmarks: Vec<Bookmark>,
    /// The pages so far.
    count: i64,
}

impl Assembly {
    fn add(&mut self, part: &Part) -> lopdf::Result<()> {
        let mut document = Document::load_mem(part.pdf)?;
        let (pages, own) = (document.get_pages(), document.catalog()?.clone());
        let mut copier = Copier { from: &mut document.objects, to: &mut self.whole, numbers: HashMap::new() };
        let mut tree = own.get(b"Pages")?.clone();
        copier.follow(&mut tree);
        if self.kids.is_empty() {
            for key in ["Metadata", "OutputIntents", "Lang"] {
                if let Ok(mut value) = own.get(key.as_bytes()).cloned() {
                    copier.follow(&mut value);
                    self.catalog.set(key, value);
                }
            }
            if let Ok(mut info) = document.trailer.get(b"Info").cloned() {
                copier.follow(&mut info);
                copier.to.trailer.set("Info", info);
            }
        }
        let copied_page = |page: usize| copier.numbers.get(pages.get(&(page as u32 + 1))?).copied();
        self.bookmarks.extend(bookmarks_of(part, copied_page));
        self.whole.get_dictionary_mut(tree.as_reference()?)?.set("Parent", self.root);
        self.kids.push(tree);
        let label = dictionary! { "S" => "D", "P" => text_string(&part.prefix) };
        self.labels.extend([Object::from(self.count), label.into()]);
        self.count += pages.len() as i64;
        Ok(())
    }

    fn finish(self) -> lopdf::Result<Document> {
        let Self { mut whole, root, mut catalog, kids, labels, bookmarks, count } = self;
        whole
            .objects
            .insert(root, dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => count }.into());
        if let Ok(metadata) = catalog.get(b"Metadata").and_then(Object::as_reference) {
            set_page_count(whole.get_object_mut(metadata)?.as_stream_mut()?, count);
        }
        let outline = whole.new_object_id();
        let mut top = link_bookmarks(&mut whole, outline, &bookmarks);
        top.extend(&dictionary! { "Type" => "Outlines", "Count" => bookmarks.len() as i64 });
        whole.objects.insert(outline, top.into());
        catalog.extend(&dictionary! {
            "Type" => "Catalog", "Pages" => root, "Outlines" => outline, "PageMode" => "UseOutlines",
            "PageLabels" => dictionary! { "Nums" => labels },
        });
        let catalog = whole.add_object(catalog);
        whole.trailer.set("Root", catalog);
        Ok(whole)
    }
}

fn bookmarks_of(part: &Part, copied_page: impl Fn(usize) -> Option<ObjectId>) -> Vec<Bookmark> {
    let mark = |title: &String, page: usize, children| {
        Some(Bookmark { title: title.clone(), page: copied_page(page)?, children })
    };
    let headings = part.headings.iter().filter_map(|(title, page)| mark(title, *page, Vec::new())).collect();
    match &part.title {
        Some(title) => mark(title, 0, headings).into_iter().collect(),
        None => headings,
    }
}

fn set_page_count(metadata: &mut lopdf::Stream, count: i64) {
    let text = String::from_utf8_lossy(&metadata.content).into_owned();
    if let Some((before, after)) = text.split_once("<xmpTPg:NPages>") {
        metadata.set_content(
            format!(
                "{before}<xmpTPg:NPages>{count}{}",
                after.trim_start_matches(|c: char| c.is_ascii_digit())
            )
            .into_bytes(),
        );
    }
}

/// Adds the bookmarks below `parent` and returns the entries that the parent needs.
fn link_bookmarks(document: &mut Document, parent: ObjectId, bookmarks: &[Bookmark]) -> Dictionary {
    let ids: Vec<_> = bookmarks.iter().map(|_| document.new_object_id()).collect();
    for (i, bookmark) in bookmarks.iter().enumerate() {
        let mut item = link_bookmarks(document, ids[i], &bookmark.children);
        item.extend(&dictionary! { "Title" => text_string(&bookmark.title), "Parent" => parent, "Dest" => vec![bookmark.page.into(), "Fit".into()] });
        let neighbours = [("Prev", i.checked_sub(1)), ("Next", Some(i + 1).filter(|&next| next < ids.len()))];
        neighbours
            .into_iter()
            .filter_map(|(key, index)| Some((key, ids[index?])))
            .for_each(|(key, id)| item.set(key, id));
        document.objects.insert(ids[i], item.into());
    }
    match (ids.first(), ids.last()) {
        (Some(&first), Some(&last)) => {
            dictionary! { "First" => first, "Last" => last, "Count" => -(ids.len() as i64) }
        }
        _ => Dictionary::new(),
    }
}
