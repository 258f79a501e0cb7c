//! The deterministic built-in predicates, by name.

use std::cmp::Ordering;

use s_res_term::{Number, Shape, Terms, sym};

use crate::state::Effect;

/// The orderings for which a comparison holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Comparison(u8);

impl Comparison {
    const LESS: Self = Self(0b001);
    const EQUAL: Self = Self(0b010);
    const GREATER: Self = Self(0b100);
    const AT_MOST: Self = Self(0b011);
    const AT_LEAST: Self = Self(0b110);
    const DIFFERENT: Self = Self(0b101);

    #[inline]
    pub fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }

    pub fn is_equality(self) -> bool {
        self == Self::EQUAL || self == Self::DIFFERENT
    }

    /// Its name between numbers.
    pub fn name(self) -> &'static str {
        Builtin::TABLE
            .iter()
            .find(|entry| entry.2 == Builtin::Numeric(self))
            .map_or("", |entry| entry.0)
    }

    pub fn holds_of(self, a: &Number, b: &Number) -> bool {
        a.compare(b).map_or(self == Self::DIFFERENT, |ordering| self.holds(ordering))
    }
}

/// A way to hold text as a term.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum As {
    Atom,
    String,
    Codes,
    Chars,
    Number,
    /// A number if it spells one, or else an atom.
    Atomic,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Builtin {
    True, Fail, Unify, UnifyFinite, NotUnifiable, Dif, Throw, Raise, Refuse, PartialList,
    Is, Numeric(Comparison), Standard(Comparison), Compare, Variant(bool), Subsumes,
    Var, Nonvar, Atom, Number, Atomic, Compound, Callable, Integer, Float, String, IsList, Ground,
    Acyclic, Unifier,
    Functor, Arg, Univ, CopyTerm, TermVariables, SkipList, Sort, SortOn, Msort, Keysort,
    Convert(As, As), AtomNumber, CharCode, Length, Upcase, Downcase, TermText(As), Join(As), SubText(As),
    StringUpper, StringLower, ToString, Occurrences, Split, CharType, NextChar,
    Write, Writeln, Writeq, WriteCanonical, Newline, PutChar, Tab, Format, FormatTo,
    Candidates, Clause, Wait, Take, Lisp, Suspend, Constraints, BareCopy,
    Effect(Effect), Fd(crate::clpfd::Fd),
}

impl Builtin {
    #[rustfmt::skip]
    pub(crate) const TABLE: &[(&str, usize, Self)] = {
        use {Builtin::*, Comparison as C};
        &[
            ("true", 0, True), ("otherwise", 0, True), ("flush_output", 0, True), ("fail", 0, Fail), ("false", 0, Fail),
            ("=", 2, Unify), ("\\=", 2, NotUnifiable), ("dif", 2, Dif), ("throw", 1, Throw), ("is", 2, Is),
            ("unify_with_occurs_check", 2, UnifyFinite), ("$raise", 1, Raise), ("$refuse", 1, Refuse),
            ("$partial_list", 1, PartialList), ("acyclic_term", 1, Acyclic), ("unifiable", 3, Unifier),
            ("<", 2, Numeric(C::LESS)), (">", 2, Numeric(C::GREATER)), ("=<", 2, Numeric(C::AT_MOST)),
            (">=", 2, Numeric(C::AT_LEAST)), ("=:=", 2, Numeric(C::EQUAL)), ("=\\=", 2, Numeric(C::DIFFERENT)),
            ("@<", 2, Standard(C::LESS)), ("@>", 2, Standard(C::GREATER)), ("@=<", 2, Standard(C::AT_MOST)),
            ("@>=", 2, Standard(C::AT_LEAST)), ("==", 2, Standard(C::EQUAL)), ("\\==", 2, Standard(C::DIFFERENT)),
            ("compare", 3, Compare), ("=@=", 2, Variant(true)), ("\\=@=", 2, Variant(false)),
            ("subsumes_term", 2, Subsumes),
            ("var", 1, Var), ("nonvar", 1, Nonvar), ("atom", 1, Atom), ("number", 1, Number), ("atomic", 1, Atomic),
            ("compound", 1, Compound), ("callable", 1, Callable), ("integer", 1, Integer), ("float", 1, Float),
            ("string", 1, String), ("is_list", 1, IsList), ("ground", 1, Ground),
            ("functor", 3, Functor), ("$arg", 3, Arg), ("=..", 2, Univ), ("copy_term", 2, CopyTerm),
            ("term_variables", 2, TermVariables), ("$skip_list", 3, SkipList),
            ("sort", 2, Sort), ("sort", 4, SortOn), ("msort", 2, Msort), ("keysort", 2, Keysort),
            ("atom_codes", 2, Convert(As::Atom, As::Codes)), ("atom_chars", 2, Convert(As::Atom, As::Chars)),
            ("atom_string", 2, Convert(As::Atom, As::String)), ("name", 2, Convert(As::Atomic, As::Codes)),
            ("number_codes", 2, Convert(As::Number, As::Codes)), ("number_chars", 2, Convert(As::Number, As::Chars)),
            ("string_codes", 2, Convert(As::String, As::Codes)), ("string_chars", 2, Convert(As::String, As::Chars)),
            ("string_to_atom", 2, Convert(As::String, As::Atom)), ("atom_number", 2, AtomNumber),
            ("char_code", 2, CharCode), ("atom_length", 2, Length), ("string_length", 2, Length),
            ("upcase_atom", 2, Upcase), ("downcase_atom", 2, Downcase),
            ("term_to_atom", 2, TermText(As::Atom)), ("$term_string", 2, TermText(As::String)),
            ("atomic_list_concat", 3, Join(As::Atom)), ("$join", 3, Join(As::String)),
            ("$sub_atom", 4, SubText(As::Atom)), ("$sub_string", 4, SubText(As::String)),
            ("$occurrences", 3, Occurrences), ("text_to_string", 2, ToString),
            ("string_upper", 2, StringUpper), ("string_lower", 2, StringLower),
            ("number_string", 2, Convert(As::Number, As::String)),
            ("split_string", 4, Split), ("$char_type", 3, CharType), ("$next_char", 3, NextChar),
            ("write", 1, Write), ("put_char", 1, PutChar), ("writeln", 1, Writeln), ("writeq", 1, Writeq),
            ("print", 1, Writeq), ("write_canonical", 1, WriteCanonical), ("nl", 0, Newline), ("tab", 1, Tab),
            ("format", 1, Format), ("format", 2, Format), ("format", 3, FormatTo),
            ("$candidates", 2, Candidates), ("$clause", 3, Clause), ("$wait", 2, Wait), ("$take", 2, Take),
            ("$lisp", 1, Lisp), ("$suspend", 1, Suspend), ("$constraints", 2, Constraints),
            ("$bare_copy", 2, BareCopy),
        ]
    };

    /// Whether it only looks at its arguments, binding and printing nothing.
    pub fn is_test(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            NotUnifiable
                | Numeric(_)
                | Standard(_)
                | Variant(_)
                | Subsumes
                | IsList
                | Ground
                | Acyclic
        ) || self.is_type_test()
    }

    /// Whether it evaluates arithmetic that may draw random numbers, which no replay can do again.
    pub fn rolls(self, context: crate::Context) -> bool {
        context.library.features.rolls && matches!(self, Self::Is | Self::Numeric(_))
    }

    /// For an effect, or arithmetic that rolls: the argument that a replay takes from the log.
    pub fn logged(self, arity: usize) -> Option<usize> {
        match self {
            Self::Effect(it) => (it.has_result() && !it.is_replayed()).then(|| arity - 1),
            _ => (self == Self::Is).then_some(0),
        }
    }

    /// Whether it only prints.
    pub fn is_output(self) -> bool {
        use Builtin::*;
        matches!(self, Write | Writeln | Writeq | WriteCanonical | Newline | PutChar | Tab | Format)
    }

    /// Whether it looks at nothing but the root of its one argument.
    pub fn is_type_test(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            Var | Nonvar | Atom | Number | Atomic | Compound | Callable | Integer | Float | String
        )
    }

    /// The result of a type test.
    #[inline]
    pub fn has_type<H: Terms>(self, host: &H, term: H::Ref) -> bool {
        let integral = || host.number(term).is_some_and(|number| number.is_integer());
        match (self, host.shape(term)) {
            (Self::Var, shape) => matches!(shape, Shape::Var(_)),
            (_, Shape::Var(_)) => false,
            (Self::Atomic, shape) => !matches!(shape, Shape::Compound(_)),
            // As in SWI-Prolog, the empty list is a constant of its own kind.
            (Self::Atom | Self::Callable, Shape::Atom(sym::NIL)) => false,
            (Self::Integer, Shape::Number) => integral(),
            (Self::Float, Shape::Number) => !integral(),
            (Self::Nonvar, _)
            | (Self::Atom | Self::Callable, Shape::Atom(_))
            | (Self::Compound | Self::Callable, Shape::Compound(_))
            | (Self::Number | Self::Integer, Shape::Int(_))
            | (Self::Number, Shape::Number)
            | (Self::String, Shape::Str(_)) => true,
            _ => false,
        }
    }
}
