//! A report's content, kept inside its PDF, from which an addendum sets it again with other page numbers.

use super::document::{Block, Document};
use super::position::{Extract, Form, Letterhead, unconfirmed_columns};
use super::wording::Voice;
use crate::design::Verdict;
use crate::input::date::Date;
use serde::{Deserialize, Serialize};

const KEY: &str = "TragwerkSource";

#[derive(Serialize, Deserialize)]
pub struct Source {
    pub document: Document,
    /// What the report leaves to its submission.
    pub shared: Vec<Block>,
    pub job: Option<String>,
    pub revision: Option<String>,
    pub date: Option<Date>,
}

fn shared(extract: &Extract, voice: Voice) -> Vec<Block> {
    let heading = |key: &str| Block::Heading { level: 2, text: voice.word(key) };
    let parts = [
        ("part.loads", extract.loads.len(), Block::Steps { steps: extract.loads.clone() }),
        ("heading.assumed", extract.assumed.len(), Block::List { items: extract.assumed.clone() }),
        (
            "heading.unconfirmed",
            extract.unconfirmed.len(),
            Block::Table { columns: unconfirmed_columns(voice), rows: extract.unconfirmed.clone() },
        ),
    ];
    parts
        .into_iter()
        .filter(|(_, count, _)| *count > 0)
        .flat_map(|(key, _, block)| [heading(key), block])
        .collect()
}

impl Source {
    pub fn new(
        document: Document,
        extract: &Extract,
        letterhead: &Letterhead,
        form: Form,
        voice: Voice,
    ) -> Self {
        let shared = if form.is_shared { shared(extract, voice) } else { Vec::new() };
        Self {
            document,
            shared,
            job: letterhead.cover.number.clone(),
            revision: letterhead.revision.clone(),
            date: letterhead.date,
        }
    }

    /// The one that its first page shows.
    pub fn verdict(&self) -> Option<Verdict> {
        let of_title =
            |block: &Block| if let Block::Title { verdict, .. } = block { Some(*verdict) } else { None };
        self.document.blocks.iter().find_map(of_title)
    }

    pub fn kept_in(&self, pdf: &[u8]) -> Result<Vec<u8>, String> {
        let data = serde_json::to_vec(self).map_err(|error| error.to_string())?;
        let keep = || -> lopdf::Result<_> {
            let (mut document, mut stream) =
                (lopdf::Document::load_mem(pdf)?, lopdf::Stream::new(Default::default(), data));
            stream.compress()?;
            let id = document.add_object(stream);
            document.catalog_mut()?.set(KEY, id);
            Ok(document)
        };
        super::join::save(keep().map_err(|error| error.to_string())?, pdf)
    }

    /// `None` for a PDF that has none.
    pub fn read(pdf: &[u8]) -> Option<Self> {
        let document = lopdf::Document::load_mem(pdf).ok()?;
        let stream = document.catalog().ok()?.get_deref(KEY.as_bytes(), &document).ok()?.as_stream().ok()?;
        serde_json::from_slice(&stream.decompressed_content().unwrap_or_else(|_| stream.content.clone())).ok()
    }
}
