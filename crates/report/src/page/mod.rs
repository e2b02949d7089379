//! What all pages share.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::figures::Gallery;
use crate::table::{Table, html::render, plain};

pub(crate) const STYLE: &str = include_str!("style.css");
pub(crate) const SCRIPT: &str =
    concat!(include_str!("view.js"), include_str!("tables.js"), include_str!("cases.js"));

#[derive(Clone)]
pub(crate) struct Link {
    pub title: String,
    pub address: String,
}

impl Link {
    pub fn new(title: &str, address: &str) -> Self {
        Self { title: plain(title), address: address.to_owned() }
    }
}

/// Where a page has its charts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    Files,
    Inline,
    /// In the page, where their points can name themselves, and as files to take away.
    Both,
}

fn frame(title: &str, head: Markup, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="color-scheme" content="light dark";
                title { (title) " · cutbench" }
                link rel="icon" href="data:,";
                (head)
            }
            body { (body) }
        }
    };
    page.into_string() + "\n"
}

pub(crate) fn page(this: &Link, links: &[Link], body: Markup) -> String {
    let head = html! { link rel="stylesheet" href="style.css"; script defer src="site.js" {} };
    let body = html! {
        header { nav {
            span.brand { "cutbench" }
            @for link in links {
                a href=(link.address) aria-current=[(link.address == this.address).then_some("page")] {
                    (link.title)
                }
            }
        } }
        main { h1 { (this.title) } (body) }
    };
    frame(&this.title, head, body)
}

/// A document as one file that needs no other.
pub(crate) fn single_page(title: &str, tables: &[Table], galleries: &[Gallery]) -> String {
    let title = plain(title);
    let body = html! {
        main {
            h1 { (title) }
            @for table in tables { (render(table, &|_| None, None)) }
            (charts(galleries, Placement::Inline))
        }
        script { (PreEscaped(SCRIPT)) }
    };
    frame(&title, html! { style { (PreEscaped(STYLE)) } }, body)
}

/// Each gallery with its first figure showing, and a list to choose another from.
pub(crate) fn charts(galleries: &[Gallery], placement: Placement) -> Markup {
    html! {
        .charts { @for gallery in galleries.iter().filter(|gallery| !gallery.figures.is_empty()) {
            figure data-chart=(gallery.kind) {
                @for (place, figure) in gallery.figures.iter().enumerate() {
                    @let address = format!("figures/{}", figure.file);
                    .chart.wide[figure.svg.is_wide()] hidden[place > 0] {
                        @if placement == Placement::Files {
                            img src=(address) alt=(plain(figure.svg.title()));
                        } @else {
                            (PreEscaped(figure.svg.to_string()))
                        }
                        @if placement != Placement::Inline { a.file href=(address) download { "SVG" } }
                    }
                }
                figcaption { @if gallery.figures.len() > 1 {
                    label { "Show " select autocomplete="off" {
                        @for figure in &gallery.figures { option { (plain(&figure.choice)) } }
                    } }
                } }
            }
        } }
    }
}
