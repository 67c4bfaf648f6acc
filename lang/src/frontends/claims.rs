//! The expectations of a program.

use crate::base::source::FileId;
use crate::ide::{EntryPoint, Inquiry};
use crate::syntax::Program;
use crate::syntax::annotations::{Annotation, AnnotationKind, StatedClaim};

impl Program {
    /// The expectations that are written in `file`, in order. Those that cannot be read are among them.
    pub fn claims(&self, file: FileId) -> Vec<StatedClaim> {
        let stated =
            self.annotations().filter(|(_, own, annotation)| *own == file && annotation.keyword.states_claim());
        let mut queries: Option<Vec<EntryPoint>> = None;
        let claim = |(source, _, annotation): (_, _, &Annotation)| {
            let queries = queries.get_or_insert_with(|| self.entry_points(file)).iter();
            let later =
                queries.filter(|query| query.inquiry == Inquiry::Plan && annotation.range.end < query.range.end);
            let claim = match &annotation.kind {
                AnnotationKind::Expect(claim) => Ok(claim.clone()),
                _ => Err(Box::new(annotation.diagnostic(file)?)),
            };
            Some(StatedClaim {
                source,
                span: annotation.range.in_file(file),
                text: self.text(annotation.content.in_file(file)).into(),
                query: later.min_by_key(|query| query.range).and_then(|query| query.query.clone()),
                claim,
            })
        };
        stated.filter_map(claim).collect()
    }
}
