//! The outline of a document: its dynasts and its variables.

use lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolResponse, SymbolInformation, SymbolKind,
};

use crate::front_end::source::{Span, abridged};
use crate::front_end::tree::{Dynast, Scope, VariableId};
use crate::tools::lsp::document::View;

struct Symbol {
    name: String,
    detail: String,
    kind: SymbolKind,
    whole: Span,
    name_span: Span,
    children: Vec<Symbol>,
}

pub(crate) fn all(view: View) -> DocumentSymbolResponse {
    let (program, source) = (&view.analysis.program, &view.analysis.source);
    let variable = |id: VariableId| {
        let (name_span, detail) =
            (program.variables[id].declared_at, program.variables[id].ty.to_string());
        Symbol {
            name: abridged(source.slice(name_span)),
            detail,
            kind: SymbolKind::Variable,
            whole: name_span,
            name_span,
            children: Vec::new(),
        }
    };
    let dynast = |dynast: &Dynast| {
        let children: Vec<_> = dynast.privates.iter().copied().map(variable).collect();
        Symbol {
            name: format!("dynast {}", abridged(dynast.label.digits())),
            detail: format!("stream {}", dynast.stream + 1),
            kind: SymbolKind::Function,
            whole: children
                .iter()
                .fold(dynast.heading.to(dynast.body.span), |whole, child| whole.to(child.whole)),
            name_span: dynast.heading,
            children,
        }
    };
    let globals = program.variables.iter().filter(|(_, variable)| variable.scope == Scope::Global);
    let mut symbols: Vec<_> =
        globals.map(|(id, _)| variable(id)).chain(program.dynasts.iter().map(dynast)).collect();
    symbols.sort_by_key(|symbol| symbol.whole);
    if view.client.nests_symbols {
        return Vec::from_iter(symbols.iter().map(|symbol| symbol.nested(view))).into();
    }
    let mut flat = Vec::new();
    for parent in &symbols {
        flat.push(parent.flat(view, None));
        flat.extend(parent.children.iter().map(|child| child.flat(view, Some(&parent.name))));
    }
    flat.into()
}

impl Symbol {
    fn nested(&self, view: View) -> DocumentSymbol {
        let (name, detail) = (self.name.clone(), Some(self.detail.clone()));
        let [range, selection] = [self.whole, self.name_span].map(|span| view.text.range(span));
        let children = self.children.iter().map(|child| child.nested(view)).collect();
        DocumentSymbol::new(name, detail, self.kind, None, None, range, selection, Some(children))
    }

    fn flat(&self, view: View, container: Option<&String>) -> SymbolInformation {
        let (name, container_name) = (self.name.clone(), container.cloned());
        let base = BaseSymbolInformation { name, kind: self.kind, tags: None, container_name };
        SymbolInformation::new(None, view.location(self.whole), base)
    }
}
