//! The switch that runs a built-in.

use s_res_term::{Shape, sym};

use crate::builtin::{As, Builtin};
use crate::evaluate::evaluate_in;
use crate::format;
use crate::host::{Abort, Fault, Host, Outcome};
use crate::meaning::Context;
use crate::order::{self, compare};
use crate::state::World;
use crate::variables::{first_variable, term_variables};
use crate::{chars, inspect, lisp, pending, reflect, suspension, text};

impl Builtin {
    /// Runs it on as many arguments as its arity.
    pub fn run<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        args: &[H::Ref],
    ) -> Outcome<H> {
        use Builtin::*;
        let changed = world.dialect.clone();
        let context = Context { dialect: changed.as_deref().unwrap_or(context.dialect), ..context };
        let mut evaluate =
            |host: &mut H, term| evaluate_in(host, term, Some((context, &mut *world)));
        let result = match self {
            True => return Ok(true),
            Fail => return Ok(false),
            Unify => args[0],
            UnifyFinite => return Ok(inspect::unify_finite(host, context, args[0], args[1])),
            NotUnifiable => return Ok(!pending::unifiable(host, args[0], args[1])?),
            Dif => return Ok(pending::post_dif(host, args[0], args[1])),
            Throw if host.is_variable(args[0]) => return Err(Fault::Instantiation),
            Throw | Raise => return Err(Fault::Ball(args[0])),
            Is => {
                let value = evaluate(host, args[1])?;
                let value = host.new_number(value);
                return Ok(host.unify(args[0], value));
            }
            Numeric(test) => {
                return Ok(test.holds_of(&evaluate(host, args[0])?, &evaluate(host, args[1])?));
            }
            Standard(test) => return Ok(test.holds(compare(host, args[0], args[1]))),
            Compare => return order::compare_terms(host, args),
            Refuse => {
                let name = host.functor(args[0]).unwrap_or(sym::NIL);
                return Err(Fault::Abort(Abort::Lacking(name)));
            }
            PartialList => return inspect::partial_list(host, args[0]).map(|()| true),
            Acyclic => return Ok(inspect::is_acyclic(host, args[0])),
            Unifier => return Ok(inspect::unifiable(host, args)),
            Variant(wanted) => return Ok(inspect::are_variants(host, args[0], args[1]) == wanted),
            Subsumes => {
                return Ok(inspect::subsumes(host, args[0], args[1])
                    && (!host.status().is_live || pending::unifiable(host, args[0], args[1])?));
            }
            Var | Nonvar | Atom | Number | Atomic | Compound | Callable | Integer | Float
            | String => {
                return Ok(self.has_type(host, args[0]));
            }
            IsList => return Ok(host.shape(host.items(args[0]).1) == Shape::Atom(sym::NIL)),
            Ground => return Ok(first_variable(host, args[0]).is_none()),
            Functor => return inspect::functor(host, args),
            Arg => return inspect::arg(host, args),
            Univ => return inspect::univ(host, args[0], args[1]),
            CopyTerm => inspect::copy_term(host, args[0])?,
            TermVariables => host.new_list(&term_variables(host, args[0])),
            SkipList => return Ok(inspect::skip_list(host, args)),
            Sort | SortOn | Msort | Keysort => order::sort(host, self, args)?,
            Convert(left, right) => return text::convert(host, (left, right), args),
            AtomNumber => return text::atom_number(host, args[0], args[1]),
            CharCode => return chars::char_code(host, args[0], args[1]),
            Length => text::length(host, args[0], args[1])?,
            Upcase => return text::change_case(host, (As::Atom, chars::upper), args),
            Downcase => return text::change_case(host, (As::Atom, chars::lower), args),
            StringUpper => return text::change_case(host, (As::String, chars::upper), args),
            StringLower => return text::change_case(host, (As::String, chars::lower), args),
            ToString => text::to_string(host, args[0])?,
            TermText(kind) => return text::term_text(host, context, kind, args),
            Join(kind) => return text::join(host, kind, args),
            SubText(kind) => return text::sub_text(host, kind, args),
            Occurrences => text::occurrences(host, args[0], args[1])?,
            Split => text::split_string(host, args)?,
            CharType => return chars::char_type(host, args),
            NextChar => match chars::next_char(host, args[0], args[1])? {
                Some(code) => code,
                None => return Ok(false),
            },
            Write | Writeln | Writeq | WriteCanonical | Newline | PutChar | Tab | Format => {
                return format::print(host, context, &mut world.output, self, args);
            }
            FormatTo => return format::format_to(host, context, world, args),
            Effect(effect) => return effect.run(host, context, world, args),
            Fd(kind) => return kind.run(host, args),
            Suspend => return suspension::suspend(host, context, args[0]),
            BareCopy => host.copy(args[0]),
            Constraints => {
                let goals = pending::linked(host, args[0]);
                host.new_list(&goals)
            }
            Candidates => reflect::candidates(host, context, args[0])?,
            Clause => return reflect::clause(host, context, args),
            Wait => return Ok(pending::wait(host, args[0], args[1])),
            Take => pending::take(host, args[0]),
            Lisp => return lisp::lisp_value(host, args[0]),
        };
        // The rest are functions, with their result in the last argument.
        Ok(host.unify(result, args[args.len() - 1]))
    }
}
