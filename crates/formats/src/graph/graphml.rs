//! GraphML. Nested graphs are flattened; entities of a DTD are never expanded.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::declared::{Declared, Link, Node, id_attribute, unescaped};
use super::edges::Edges;
use crate::error::{Fault, Result, fault, printable, refuse};
use crate::limits;
use crate::loaded::Log;
use crate::text::{Decimal, is_integer};

pub(super) fn recognises(text: &str) -> bool {
    let mut reader = Reader::from_str(text);
    while text.trim_start().starts_with('<') {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return root.local_name().as_ref() == b"graphml";
            }
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
    }
    false
}

pub(super) fn read(text: &str, edges: &mut Edges, log: &mut Log) -> Result<()> {
    let mut document = Document {
        edges,
        line: 1,
        open: Vec::new(),
        keys: HashMap::new(),
        default_weight: None,
        has_graph: false,
        graph: Declared::default(),
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut content = String::new();
    loop {
        let start = reader.buffer_position() as usize;
        match reader
            .read_event()
            .map_err(|cause| document.malformed(cause))?
        {
            Event::Start(tag) => {
                document.start(&tag)?;
                content.clear();
            }
            Event::End(_) => document.end(&content)?,
            Event::Text(text) => content.push_str(&String::from_utf8_lossy(&text)),
            Event::CData(text) => content.push_str(&String::from_utf8_lossy(&text)),
            Event::GeneralRef(name) => {
                content.push_str(&unescaped(&format!("&{};", String::from_utf8_lossy(&name))))
            }
            Event::Eof => break,
            _ => {}
        }
        let event = text
            .as_bytes()
            .get(start..reader.buffer_position() as usize)
            .unwrap_or_default();
        document.line += event.iter().filter(|&&byte| byte == b'\n').count();
    }
    if !document.open.is_empty() {
        refuse!(
            document.line,
            "the file ends inside an element; it was cut short"
        );
    }
    let Document {
        mut graph,
        default_weight,
        ..
    } = document;
    graph
        .links
        .iter_mut()
        .for_each(|link| link.weight = link.weight.or(default_weight));
    // igraph numbers its nodes `n0`, `n1`, … and keeps their real ids in an attribute.
    let is_numbered = graph
        .nodes
        .iter()
        .all(|node| node.key.strip_prefix('n').is_some_and(is_integer));
    graph.deliver(if is_numbered { &["name"] } else { &[] }, edges, log)
}

/// What a declared attribute is to us.
#[derive(Clone, Copy, Default)]
struct Role<'a> {
    is_weight: bool,
    /// Its name, if it may give the ids.
    id: Option<&'a str>,
}

/// An element that is open.
#[derive(Clone, Copy)]
enum Element<'a> {
    Key(Role<'a>),
    Default,
    Graph { directed: bool },
    Node(usize),
    Edge(usize),
    Data(Role<'a>),
    Other,
}

struct Document<'a, 'e> {
    edges: &'e Edges<'a>,
    line: usize,
    open: Vec<Element<'a>>,
    keys: HashMap<String, Role<'a>>,
    default_weight: Option<f64>,
    has_graph: bool,
    graph: Declared<'a>,
}

impl<'a> Document<'a, '_> {
    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        let line = self.line;
        limits::check_nesting(self.open.len(), line)?;
        let element = match (tag.local_name().as_ref(), self.open.last()) {
            (b"key", _) if self.open.len() == 1 => Element::Key(self.declare_key(tag)?),
            (b"default", Some(Element::Key(_))) => Element::Default,
            (b"graph", _)
                if self.open.len() == 1 && std::mem::replace(&mut self.has_graph, true) =>
            {
                refuse!(line, "a second graph begins; keep one in a file")
            }
            (b"graph", _) => Element::Graph {
                directed: self.attribute(tag, "edgedefault")? == "directed",
            },
            (b"node", Some(Element::Graph { .. })) => {
                let key = self.attribute(tag, "id")?.into();
                self.graph.nodes.push(Node {
                    line,
                    key,
                    names: Vec::new(),
                });
                Element::Node(self.graph.nodes.len() - 1)
            }
            (b"edge", Some(&Element::Graph { directed })) => {
                let (source, target) = (
                    self.attribute(tag, "source")?.into(),
                    self.attribute(tag, "target")?.into(),
                );
                let directed = match &*self.attribute(tag, "directed")? {
                    "" => directed,
                    own => own == "true" || own == "1",
                };
                self.graph.links.push(Link {
                    line,
                    source,
                    target,
                    weight: None,
                    directed,
                });
                Element::Edge(self.graph.links.len() - 1)
            }
            (b"hyperedge", Some(Element::Graph { .. })) => refuse!(
                line,
                "a hyperedge has no place in a simple graph; replace it by edges"
            ),
            (b"data", Some(Element::Node(_) | Element::Edge(_))) => {
                let key = self.attribute(tag, "key")?;
                Element::Data(
                    self.keys
                        .get(&key)
                        .copied()
                        .unwrap_or_else(|| self.role(&key)),
                )
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn end(&mut self, content: &str) -> Result<()> {
        let weight = || {
            Decimal::POINT
                .read(content.trim(), "weight", self.line)
                .map(Some)
        };
        match (self.open.pop(), self.open.last()) {
            (Some(Element::Default), Some(Element::Key(role))) if role.is_weight => {
                self.default_weight = weight()?
            }
            (Some(Element::Data(role)), Some(&Element::Edge(link))) if role.is_weight => {
                self.graph.links[link].weight = weight()?
            }
            (Some(Element::Data(Role { id: Some(name), .. })), Some(&Element::Node(node))) => {
                self.graph.nodes[node]
                    .names
                    .push((name, Cow::Owned(content.to_owned())));
            }
            _ => {}
        }
        Ok(())
    }

    fn declare_key(&mut self, tag: &BytesStart) -> Result<Role<'a>> {
        let (id, name) = (
            self.attribute(tag, "id")?,
            self.attribute(tag, "attr.name")?,
        );
        let mut role = self.role(if name.is_empty() { &id } else { &name });
        role.is_weight &= ["edge", "all", ""].contains(&&*self.attribute(tag, "for")?);
        self.keys.insert(id, role);
        Ok(role)
    }

    fn role(&self, name: &str) -> Role<'a> {
        Role {
            is_weight: self.edges.is_weight(name),
            id: id_attribute(name, self.edges.options),
        }
    }

    /// The value of an XML attribute; empty if it is absent.
    fn attribute(&self, tag: &BytesStart, name: &str) -> Result<String> {
        match tag
            .try_get_attribute(name)
            .map_err(|cause| self.malformed(cause))?
        {
            Some(attribute) => Ok(attribute
                .unescape_value()
                .map_err(|cause| self.malformed(cause))?
                .into_owned()),
            None => Ok(String::new()),
        }
    }

    fn malformed(&self, cause: impl ToString) -> Fault {
        fault!(
            self.line,
            "the XML is malformed ({}); correct it, or check whether the file was cut short",
            printable(&cause.to_string(), 160)
        )
    }
}
