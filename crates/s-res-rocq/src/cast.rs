//! Rocq unfolds an infinite term only where it is told to. A proof of one atom becomes one of an
//! equal atom by steps that each use an equation at one place.

use s_res_term::{Term, Var};

use crate::writer::{Writer, Written, beyond};

/// The variable of a motive.
const HOLE: Var = Var(s_res_lemma::FLEXIBLE - 1);
const MAX_STEPS: usize = 10_000;

impl Writer<'_> {
    /// What turns a proof of `proved` into one of `wanted`, outermost first. Each takes the rest as its last argument.
    pub fn casts(&mut self, wanted: Term, proved: Term) -> Written<Vec<String>> {
        let (mut atoms, mut steps) = ([wanted, proved], [Vec::new(), Vec::new()]);
        for _ in 0..MAX_STEPS {
            if atoms[0] == atoms[1] {
                let [unfoldings, foldings] = steps;
                return Ok(unfoldings.into_iter().chain(foldings.into_iter().rev()).collect());
            }
            let (path, parts) = self.difference(atoms);
            let mut unfold =
                |side: usize| Some((side, self.signature.unfold(self.store, parts[side]).ok()?));
            let Some((side, rewrite)) = unfold(0).or_else(|| unfold(1)) else { break };
            let [motive, next] = [Term::var(HOLE), rewrite.value].map(|by| {
                let part = rewrite.replace(self.store, parts[side], by);
                self.put(atoms[side], &path, part)
            });
            self.scope
                .insert(HOLE, ("t'".into(), self.signature.functions[&rewrite.function].result));
            let equation = self.equation(rewrite.function, rewrite.equation, &rewrite.images)?;
            let way = ["unfolding'", "folding'"][side];
            steps[side].push(format!("{way} (fun t' => {}) {equation}", self.formula(motive)?));
            atoms[side] = next;
        }
        beyond("two terms that no finite unfolding makes equal")
    }

    /// The first place where two terms have different roots, and what they have there.
    fn difference(&self, [mut a, mut b]: [Term; 2]) -> (Vec<u32>, [Term; 2]) {
        let mut path = Vec::new();
        while self.store.functor(a) == self.store.functor(b) {
            let mut pairs = (0..).zip(self.store.args(a).iter().zip(self.store.args(b)));
            let Some((i, (&left, &right))) = pairs.find(|(_, (left, right))| left != right) else {
                break;
            };
            path.push(i);
            (a, b) = (left, right);
        }
        (path, [a, b])
    }

    fn put(&mut self, whole: Term, path: &[u32], part: Term) -> Term {
        let descend = |term: &mut Term, &i: &u32| {
            Some((std::mem::replace(term, self.store.args(*term)[i as usize]), i))
        };
        let above: Vec<_> = path.iter().scan(whole, descend).collect();
        above.into_iter().rfold(part, |part, (parent, i)| {
            let mut args = self.store.args(parent).to_vec();
            args[i as usize] = part;
            self.store.functor(parent).map_or(parent, |symbol| self.store.compound(symbol, &args))
        })
    }
}
