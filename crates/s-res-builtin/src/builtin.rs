//! The deterministic built-in predicates: their table, and the switch that runs one.

use std::cmp::Ordering;

use s_res_term::{Number, Shape, sym};

use crate::text::{self, As};
use crate::{
    Context, Fault, Host, Meaning, Namespace, Output, compare, evaluate, format, inspect, lisp,
    order, pending,
};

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

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Builtin {
    True, Fail, Unify, NotUnifiable, Dif, Throw,
    Is, Numeric(Comparison), Standard(Comparison), Compare, Variant(bool), Subsumes,
    Var, Nonvar, Atom, Number, Atomic, Compound, Callable, Integer, Float, String, IsList, Ground,
    Functor, Arg, Univ, CopyTerm, TermVariables, SkipList, Sort, SortOn, Msort, Keysort,
    Convert(As, As), AtomNumber, CharCode, Length, Upcase, Downcase, TermText(As), Join(As), SubText,
    Split, CharType,
    Write, Writeln, Writeq, WriteCanonical, Newline, Tab, Format, FormatTo,
    Candidates, Clause, IsBuiltIn, Wait, Take, Lisp,
}

pub(crate) type Outcome<H> = Result<bool, Fault<<H as s_res_term::Terms>::Ref>>;

impl Builtin {
    #[rustfmt::skip]
    pub(crate) const TABLE: &[(&str, usize, Self)] = {
        use {Builtin::*, Comparison as C};
        &[
            ("true", 0, True), ("otherwise", 0, True), ("flush_output", 0, True), ("fail", 0, Fail), ("false", 0, Fail),
            ("=", 2, Unify), ("\\=", 2, NotUnifiable), ("dif", 2, Dif), ("throw", 1, Throw), ("is", 2, Is),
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
            ("atomic_list_concat", 3, Join(As::Atom)), ("$join", 3, Join(As::String)), ("$sub_text", 4, SubText),
            ("split_string", 4, Split), ("$char_type", 2, CharType),
            ("write", 1, Write), ("put_char", 1, Write), ("writeln", 1, Writeln), ("writeq", 1, Writeq),
            ("print", 1, Writeq), ("write_canonical", 1, WriteCanonical), ("nl", 0, Newline), ("tab", 1, Tab),
            ("format", 1, Format), ("format", 2, Format), ("format", 3, FormatTo),
            ("$candidates", 2, Candidates), ("$clause", 3, Clause), ("$wait", 2, Wait), ("$take", 2, Take),
            ("$lisp", 1, Lisp), ("$built_in", 1, IsBuiltIn),
        ]
    };

    /// Whether it only looks at its arguments, binding and printing nothing.
    pub fn is_test(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            NotUnifiable | Numeric(_) | Standard(_) | Variant(_) | Subsumes | IsList | Ground
        ) || self.is_type_test()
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
    pub fn has_type<H: Host>(self, host: &H, term: H::Ref) -> bool {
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

    /// Runs it on as many arguments as its arity.
    pub fn run<H: Host>(
        self,
        host: &mut H,
        context: Context,
        output: &mut Output,
        args: &[H::Ref],
    ) -> Outcome<H> {
        use Builtin::*;
        let result = match self {
            True => return Ok(true),
            Fail => return Ok(false),
            Unify => args[0],
            NotUnifiable => return Ok(!pending::unifiable(host, args[0], args[1])),
            Dif => return Ok(pending::post_dif(host, args[0], args[1])),
            Throw if host.is_variable(args[0]) => return Err(Fault::Instantiation),
            Throw => return Err(Fault::Ball(args[0])),
            Is => {
                let value = evaluate(host, args[1])?;
                let value = host.new_number(value);
                return Ok(host.unify(args[0], value));
            }
            Numeric(test) => {
                return Ok(test.holds_of(&evaluate(host, args[0])?, &evaluate(host, args[1])?));
            }
            Standard(test) => return Ok(test.holds(compare(host, args[0], args[1]))),
            Compare => {
                let order = host.new_named(
                    ["<", "=", ">"][(compare(host, args[1], args[2]) as i8 + 1) as usize],
                    &[],
                );
                return Ok(host.unify(args[0], order));
            }
            Variant(wanted) => return Ok(inspect::are_variants(host, args[0], args[1]) == wanted),
            Subsumes => return Ok(inspect::subsumes(host, args[0], args[1])),
            Var | Nonvar | Atom | Number | Atomic | Compound | Callable | Integer | Float
            | String => {
                return Ok(self.has_type(host, args[0]));
            }
            IsList => return Ok(host.shape(host.items(args[0]).1) == Shape::Atom(sym::NIL)),
            Ground => return Ok(inspect::first_variable(host, args[0]).is_none()),
            Functor => return inspect::functor(host, args),
            Arg => return inspect::arg(host, args),
            Univ => return inspect::univ(host, args[0], args[1]),
            CopyTerm => pending::copy(host, args[0]),
            TermVariables => host.new_list(&inspect::term_variables(host, args[0])),
            SkipList => return Ok(inspect::skip_list(host, args)),
            Sort | SortOn | Msort | Keysort => order::sort(host, self, args)?,
            Convert(left, right) => return text::convert(host, (left, args[0]), (right, args[1])),
            AtomNumber => return text::atom_number(host, args[0], args[1]),
            CharCode => return text::char_code(host, args[0], args[1]),
            Length => host.new_int(text::of(host, args[0])?.chars().count()),
            Upcase => As::Atom.term(host, &text::of(host, args[0])?.to_uppercase())?,
            Downcase => As::Atom.term(host, &text::of(host, args[0])?.to_lowercase())?,
            TermText(kind) => return text::term_text(host, context, kind, args),
            Join(kind) => return text::join(host, kind, args),
            SubText => text::sub_text(host, args)?,
            Split => text::split_string(host, args)?,
            CharType => return text::char_type(host, args[0], args[1]),
            Write | Writeln | Writeq | WriteCanonical | Newline | Tab | Format | FormatTo => {
                return format::print(host, context, output, self, args);
            }
            IsBuiltIn => {
                let meaning =
                    host.functor(args[0]).map(|symbol| context.meaning(symbol, Namespace::Program));
                return Ok(meaning.is_some_and(|meaning| meaning != Meaning::Defined));
            }
            Candidates => inspect::candidates(host, context, args[0]),
            Clause => return inspect::clause(host, context, args),
            Wait => return Ok(pending::wait(host, args[0], args[1])),
            Take => pending::take(host, args[0]),
            Lisp => return lisp::lisp_value(host, args[0]),
        };
        // The rest are functions, with their result in the last argument.
        Ok(host.unify(result, args[args.len() - 1]))
    }
}
