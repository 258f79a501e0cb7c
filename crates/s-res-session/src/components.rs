//! `components`.

use s_res_report::{Body, Component, Components, CycleStep, Failure, Report};
use s_res_term::{Budget, OrderedSet};

use crate::negations::Negated;
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;

impl Session {
    pub fn components(&mut self, detail: Detail, budget: &mut Budget) -> Result<Report, Failure> {
        let (store, loaded) = (&mut self.store, &self.text);
        let clauses: Vec<_> = loaded.program.active().map(|(id, _)| id).collect();
        let found = s_res_model::components(store, loaded.context(), &clauses, &[], budget)
            .map_err(stop)?;
        let (printer, mut components) =
            (Printer::lettered(&loaded.dialect, detail), Vec::<Component>::new());
        for (position, component) in found.all.into_iter().enumerate() {
            let heads: OrderedSet<_> = component
                .clauses
                .iter()
                .map(|&id| store.canonical(loaded.program.clause(id).head).0)
                .collect();
            let negated =
                component.uses.iter().filter(|(_, negative)| *negative).map(|&(used, _)| used);
            let is_stratified = !component.negates_itself
                && component.uses.iter().all(|&(used, _)| components[used].stratum.is_some());
            let negates: Vec<_> =
                negated.chain(component.negates_itself.then_some(position)).collect();
            let own = (!negates.is_empty())
                .then(|| Negated::by(store, loaded.context(), &component.clauses));
            let is_negated = |used: usize| {
                let clauses = components.get(used).map_or(&component.clauses, |used| &used.clauses);
                own.as_ref().is_some_and(|own| own.meets(store, loaded.context(), clauses))
            };
            let exhausts = negates.iter().copied().filter(|&used| !is_negated(used)).collect();
            components.push(Component {
                stratum: is_stratified.then_some(component.stratum),
                uses: component.uses.iter().map(|&(used, _)| used).collect(),
                negates,
                exhausts,
                heads: heads.into_iter().map(|head| printer.term(store, head)).collect(),
                parameters: component
                    .parameters
                    .iter()
                    .map(|&literal| printer.term(store, literal))
                    .collect(),
                recursive: component.is_recursive,
                clauses: component.clauses,
            });
        }
        let step = |id| {
            let clause = loaded.program.clause(id);
            let text = Printer::naming(&loaded.dialect, Detail::Brief, store, &clause.names)
                .clause(store, clause.head, &clause.body);
            CycleStep { clause: id, place: loaded.place_of(id), text }
        };
        let cycle: Vec<_> = found.cycle.into_iter().flatten().map(step).collect();
        printer.check().map(|()| {
            Body::Components(Components { stratified: cycle.is_empty(), components, cycle }).into()
        })
    }
}
