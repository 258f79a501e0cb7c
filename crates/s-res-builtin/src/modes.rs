//! When a built-in is logical: which arguments must be ground for its outcome to be the same in every
//! instance of the call.

use crate::builtin::Builtin;
use crate::host::Host;
use crate::order::compare;
use crate::variables::first_variable;

/// A set of argument positions, a bit for each.
pub type Positions = u64;

/// What a built-in does when it is called in none of its modes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unbound {
    /// Its outcome turns on how far its variables are bound.
    Inspects,
    Throws,
}

/// How a call behaves, given which of its arguments are ground.
#[derive(Clone, Copy, Debug)]
pub struct Behaviour {
    /// `None` if it is logical.
    pub unbound: Option<Unbound>,
    /// The arguments that are ground in its answer.
    pub grounds: Positions,
    /// Some ground inputs are errors.
    pub raises: bool,
}

impl Builtin {
    /// Each mode is the positions that it needs and those that it gives.
    fn modes(self) -> &'static [(Positions, Positions)] {
        use Builtin::*;
        match self {
            True | Fail | Dif | Wait | Take | Lisp | Write | Writeln | Writeq | WriteCanonical
            | Newline | Raise | Refuse | PartialList => &[(0, 0)],
            Unify | UnifyFinite => &[(0b01, 0b11), (0b10, 0b11), (0, 0)],
            Throw | Suspend => &[],
            Effect(crate::Effect::Parts | crate::Effect::IsChanged) => &[(0, 0)],
            Effect(crate::Effect::Predicates | crate::Effect::Operators) => &[(0, 0b1)],
            Effect(crate::Effect::Kind) => &[(0b01, 0b11)],
            Effect(crate::Effect::Parse) => &[(0b01, 0)],
            Fd(kind) if kind.is_constraint() => &[(0, 0)],
            Effect(_) | Fd(_) => &[],
            Is => &[(0b10, 0b11)],
            NotUnifiable | Numeric(_) | Standard(_) | Variant(_) | Subsumes => &[(0b11, 0)],
            Compare | FormatTo => &[(0b110, 0b111)],
            CharType => &[(0b011, 0b111), (0b101, 0b111)],
            NextChar | Occurrences | Unifier => &[(0b011, 0b111)],
            StringUpper | StringLower | ToString => &[(0b01, 0b11)],
            Var | Nonvar | Atom | Number | Atomic | Compound | Callable | Integer | Float
            | String | IsList | Ground | Acyclic | PutChar | Constraints | Tab | Format
            | Clause => &[(0b1, 0)],
            Functor => &[(0b001, 0b111), (0b110, 0)],
            Arg => &[(0b011, 0b111)],
            Univ | Convert(..) | AtomNumber | CharCode => &[(0b01, 0b11), (0b10, 0b11)],
            CopyTerm | BareCopy | TermVariables | Sort | Msort | Keysort | Length | Upcase
            | Downcase => &[(0b01, 0b11)],
            TermText(_) => &[(0b01, 0b11), (0b10, 0)],
            SkipList => &[(0b001, 0b111)],
            SortOn | SubText(_) | Split => &[(0b0111, 0b1111)],
            Join(_) => &[(0b011, 0b111), (0b110, 0b111)],
            Candidates => &[(0, 0b10)],
        }
    }

    pub fn behaviour(self, ground: Positions) -> Behaviour {
        use Builtin::*;
        let mode = self.modes().iter().find(|(needs, _)| needs & !ground == 0);
        let only_looks = (self.is_test() && !matches!(self, Numeric(_)))
            || matches!(
                self,
                Compare | Unifier | CopyTerm | TermVariables | SkipList | Constraints | BareCopy
            );
        let is_total =
            matches!(self, True | Fail | Unify | UnifyFinite | Dif | Wait | Take | Newline)
                || matches!(self, Write | Writeln | Writeq | WriteCanonical | Clause)
                || self == Effect(crate::Effect::IsChanged);
        let always = match self {
            Atom | Number | Atomic | Integer | Float | String | Ground | Compare => 0b1,
            Is | Numeric(_) | Convert(..) | CharCode | AtomNumber | Length => 0b11,
            Functor => 0b110,
            SkipList => 0b010,
            _ => 0,
        };
        let unbound = if only_looks { Unbound::Inspects } else { Unbound::Throws };
        Behaviour {
            unbound: mode.is_none().then_some(unbound),
            grounds: ground | always | mode.map_or(0, |(_, gives)| *gives),
            raises: self == Compare || (!only_looks && !is_total),
        }
    }

    /// Whether this very call has an outcome that holds of all its instances, or else raises an
    /// instantiation error.
    pub fn is_settled<H: Host>(self, host: &mut H, args: &[H::Ref]) -> bool {
        use Builtin::*;
        let are_identical = |host: &H| compare(host, args[0], args[1]).is_eq();
        match self {
            Fd(kind) => host.attempt(|host| {
                !matches!(kind.run(host, args), Ok(true)) || !host.status().is_live
            }),
            NotUnifiable | Dif => are_identical(host) || host.unifier(args[0], args[1]).is_none(),
            _ if self.behaviour(ground_positions(host, args)).unbound.is_none() => true,
            Standard(test) if test.is_equality() => NotUnifiable.is_settled(host, args),
            Standard(_) => are_identical(host),
            Functor | Arg | Univ | Is | Numeric(_) | Throw => true,
            _ => self.is_type_test() && !host.is_variable(args[0]),
        }
    }
}

pub fn ground_positions<H: Host>(host: &H, args: &[H::Ref]) -> Positions {
    let is_ground = |&(_, &arg): &(u32, &H::Ref)| first_variable(host, arg).is_none();
    (0..Positions::BITS).zip(args).filter(is_ground).map(|(i, _)| 1 << i).sum()
}
