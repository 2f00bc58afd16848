//! Reads what can be checked from a page of Markdown.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::harness::root;

pub(super) struct Page {
    /// From the top of the checkout.
    pub(super) path: String,
    /// Each with its line.
    pub(super) items: Vec<(usize, Item)>,
}

pub(super) enum Item {
    Fence(Fence),
    /// Code within a sentence or a table.
    Code(String),
    /// The target of a link or an image.
    Link(String),
    Heading(String),
    /// The cells of a table's row, with their code in backticks.
    Row(Vec<String>),
}

pub(super) struct Fence {
    pub(super) language: String,
    pub(super) title: Option<String>,
    pub(super) text: String,
}

impl Page {
    pub(super) fn read(path: &str) -> Self {
        Self::parse(path, &fs::read_to_string(root().join(path)).unwrap())
    }

    pub(super) fn parse(path: &str, markdown: &str) -> Self {
        let (mut items, mut text, mut info, mut cells) =
            (Vec::new(), String::new(), String::new(), Vec::new());
        for (event, range) in Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter() {
            let mut add =
                |item| items.push((markdown[..range.start].matches('\n').count() + 1, item));
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    text.clear();
                    info = match kind {
                        CodeBlockKind::Fenced(info) => info.into_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                }
                Event::Start(Tag::Heading { .. } | Tag::TableCell) => text.clear(),
                Event::Start(Tag::TableRow) => cells.clear(),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    add(Item::Link(dest_url.into_string()));
                }
                Event::Html(html) | Event::InlineHtml(html) => {
                    let values =
                        ["src=\"", "href=\""].into_iter().flat_map(|key| html.split(key).skip(1));
                    values
                        .filter_map(|rest| rest.split('"').next())
                        .for_each(|target| add(Item::Link(target.to_owned())));
                }
                Event::Text(more) => text += &more,
                Event::Code(code) => {
                    text += &format!("`{code}`");
                    add(Item::Code(code.into_string()));
                }
                Event::End(TagEnd::CodeBlock) => add(Item::Fence(Fence::new(&info, &text))),
                Event::End(TagEnd::Heading(_)) => add(Item::Heading(text.clone())),
                Event::End(TagEnd::TableCell) => cells.push(text.clone()),
                Event::End(TagEnd::TableRow) => add(Item::Row(cells.clone())),
                _ => {}
            }
        }
        Self { path: path.to_owned(), items }
    }
}

impl Fence {
    fn new(info: &str, text: &str) -> Self {
        let mut words = info.split_whitespace();
        let language = words.next().unwrap_or_default().to_owned();
        let title = words.find_map(|word| word.strip_prefix("title="));
        Self {
            language,
            title: title.map(|name| name.trim_matches('"').to_owned()),
            text: text.to_owned(),
        }
    }
}
