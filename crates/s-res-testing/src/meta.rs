//! Programs whose recursion goes through meta-calls.

use crate::Random;

/// Ways to call the predicate `NAME/1` on `ARG`. `two/3` and `three/4` pass over further arguments.
pub const WRAPPERS: [&str; 34] = [
    "NAME(ARG)",
    "call(NAME,ARG)",
    "call(user:NAME,ARG)",
    "call(call,user:call(NAME),ARG)",
    "user:NAME(ARG)",
    "run(NAME(ARG))",
    "run((true,NAME(ARG)))",
    "run((NAME(ARG) *-> true ; true))",
    "run(\\+ NAME(ARG))",
    "run(findall(x,NAME(ARG),_))",
    "run(maplist(NAME,[ARG]))",
    "with(user:NAME,ARG)",
    "with(call(NAME),ARG)",
    "phrase({NAME(ARG)},[])",
    "parse(({NAME(ARG)} *-> [] ; []))",
    "parse(([],user:{NAME(ARG)}))",
    "parse(\\+ call(three(NAME,ARG)))",
    "maplist(NAME,[ARG])",
    "maplist(two(NAME),[ARG],_)",
    "maplist(owt(NAME),[a],[ARG])",
    "maplist(owt(NAME),_,[ARG])",
    "foldl(three(NAME),[ARG],a,_)",
    "include(NAME,[ARG],_)",
    "exclude(NAME,[ARG],_)",
    "partition(NAME,[ARG],_,_)",
    "bagof(x,W^NAME(ARG),_)",
    "setof(x,user:(W^NAME(ARG)),_)",
    "aggregate_all(count,NAME(ARG),_)",
    "forall(true,NAME(ARG))",
    "catch(NAME(ARG),_,true)",
    "once(NAME(ARG))",
    "ignore(NAME(ARG))",
    "call([W]>>NAME(W),ARG)",
    "findall(x,NAME(ARG),_,_)",
];

const HELPERS: [(&str, &str); 6] = [
    ("run(", "run(G) :- G."),
    ("with(", "with(G,X) :- call(G,X)."),
    ("parse(", "parse(B) :- phrase(B,[],_)."),
    ("two(", "two(G,X,_) :- call(G,X)."),
    ("owt(", "owt(G,_,X) :- call(G,X)."),
    ("three(", "three(G,X,_,_) :- call(G,X)."),
];

impl Random {
    /// A program for `p/1` and `q/1`.
    pub fn meta_program(&mut self) -> String {
        let one = |random: &mut Self| {
            let [head, callee] = [(); 2].map(|()| random.pick(&["p", "q"]));
            let [pattern, arg] = [(); 2].map(|()| random.pick(&["X", "X", "f(X)", "f(X)", "a"]));
            format!(
                "{head}({pattern}) :- {}.\n",
                random.pick(&WRAPPERS).replace("NAME", callee).replace("ARG", arg)
            )
        };
        Self::with_helpers(self.some(1, 3, one).concat())
    }

    pub fn with_helpers(text: String) -> String {
        let used = HELPERS.iter().filter(|(call, _)| text.contains(call));
        used.fold(text.clone(), |text, (_, clause)| text + clause + "\n")
    }
}
