//! Words relations between the sizes of arguments.

use s_res_horn::{Sizes, Theory, skeleton};
use s_res_report::{SizeConstraint, SizeNorm, SizeRelation, SizeRelations, SizeSign};
use s_res_size::{Constraint, Norm, Sign};
use s_res_term::{Map, Store, Symbol, Var, sym};

use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};

struct Wording<'a> {
    store: &'a mut Store,
    printer: Printer<'a>,
    /// What each norm is called.
    names: Vec<String>,
}

pub(crate) fn word(
    store: &mut Store,
    loaded: &Loaded,
    theory: &Theory,
    sizes: &Sizes,
) -> SizeRelations {
    let mut origins = Map::default();
    for &predicate in &sizes.split {
        let ends = theory.ends(store, predicate).into_iter();
        let origin = |end: u32| (predicate, theory.rules[end as usize].clause);
        origins.extend(theory.variants(store, predicate).into_iter().zip(ends.map(origin)));
    }
    let (norms, relations) = (&sizes.invariant.norms, &sizes.invariant.relations);
    let printer = Printer::lettered(loaded.context().dialect, Detail::Whole);
    let names = norms.iter().enumerate().map(|(i, norm)| name(norm, i, norms.len())).collect();
    let mut wording = Wording { store, printer, names };
    let mut text: Vec<_> =
        norms.iter().enumerate().filter_map(|(i, it)| wording.definition(i, it)).collect();
    for (predicate, relation) in relations {
        let (own, end) = origins.get(predicate).copied().unwrap_or((*predicate, None));
        let ending = end.map(|it| format!(" that ends in line {}", loaded.line_of(it)));
        let claims: Vec<_> = relation.iter().map(|it| wording.claim(it)).collect();
        let (atom, ending) = (wording.symbol(own), ending.unwrap_or_default());
        text.push(match relation.contains(&Constraint::never()) {
            true => format!("There is no proof of {atom}{ending}."),
            false => format!("In every proof of {atom}{ending}, {}.", claims.join(" and ")),
        });
    }
    SizeRelations {
        norms: norms.iter().map(|norm| wording.norm(norm)).collect(),
        split: sizes.split.iter().map(|&predicate| wording.symbol(predicate)).collect(),
        relations: relations.iter().map(|(it, relation)| wording.relation(*it, relation)).collect(),
        text,
    }
}

fn name(norm: &Norm, position: usize, count: usize) -> String {
    let stem = if matches!(norm, Norm::Count(_)) { "count" } else { "size" };
    match count {
        _ if *norm == Norm::length() => "length".to_owned(),
        1 => stem.to_owned(),
        _ => format!("{stem}{}", position + 1),
    }
}

impl Wording<'_> {
    fn symbol(&mut self, symbol: Symbol) -> String {
        let term = skeleton(self.store, symbol);
        self.printer.operand(self.store, term)
    }

    fn norm(&mut self, norm: &Norm) -> SizeNorm {
        match norm {
            Norm::Count(symbol) => SizeNorm::Count(self.symbol(*symbol)),
            Norm::Along(steps) => {
                SizeNorm::Along(steps.iter().map(|&(it, i)| (self.symbol(it), i)).collect())
            }
            _ => SizeNorm::Size,
        }
    }

    fn definition(&mut self, position: usize, norm: &Norm) -> Option<String> {
        let name = self.names[position].clone();
        let meaning = match norm {
            _ if *norm == Norm::length() => return None,
            Norm::Count(sym::CONS) => "the number of list cells in T".to_owned(),
            Norm::Count(symbol) => {
                format!(
                    "how often {} occurs in T",
                    self.printer.dialect.indicator(self.store, *symbol)
                )
            }
            Norm::Along(steps) => {
                let step = |&(symbol, i): &(Symbol, usize)| {
                    format!(
                        "{name}({}) = 1 + {name}({})",
                        self.symbol(symbol),
                        self.printer.name(Var(i as u32))
                    )
                };
                let steps: Vec<_> = steps.iter().map(step).collect();
                return Some(format!(
                    "Let {}, and any other term have {name} 0.",
                    steps.join(", ")
                ));
            }
            _ => "the number of compound terms in T".to_owned(),
        };
        Some(format!("Let {name}(T) be {meaning}."))
    }

    fn relation(&mut self, predicate: Symbol, relation: &[Constraint]) -> SizeRelation {
        let width = self.store.arity(predicate) * self.names.len();
        let constraint = |it: &Constraint| SizeConstraint {
            factors: (0..width).map(|i| it.value.factor(i)).collect(),
            constant: it.value.constant(),
            is: match it.sign {
                Sign::Zero => SizeSign::Zero,
                Sign::NotNegative => SizeSign::NotNegative,
                Sign::MultipleOf(modulus) => SizeSign::MultipleOf(modulus),
            },
        };
        SizeRelation {
            predicate: self.symbol(predicate),
            constraints: relation.iter().map(constraint).collect(),
        }
    }

    fn claim(&self, constraint: &Constraint) -> String {
        let [left, right] = [1, -1].map(|sign| self.side(constraint, sign));
        match constraint.sign {
            Sign::Zero => format!("{left} = {right}"),
            Sign::NotNegative => format!("{left} ≥ {right}"),
            Sign::MultipleOf(modulus) => format!("{left} ≡ {right} (mod {modulus})"),
        }
    }

    /// The terms with one sign, as a sum.
    fn side(&self, constraint: &Constraint, sign: i64) -> String {
        let term = |&(variable, factor): &(usize, i64)| {
            let (argument, norm) = (variable / self.names.len(), variable % self.names.len());
            let size = format!("{}({})", self.names[norm], self.printer.name(Var(argument as u32)));
            if factor.abs() == 1 { size } else { format!("{}·{size}", factor.abs()) }
        };
        let own = constraint.value.terms().iter().filter(|it| it.1.signum() == sign);
        let (mut terms, constant) =
            (own.map(term).collect::<Vec<_>>(), sign * constraint.value.constant());
        terms.extend((constant > 0 || terms.is_empty()).then(|| constant.max(0).to_string()));
        terms.join(" + ")
    }
}
