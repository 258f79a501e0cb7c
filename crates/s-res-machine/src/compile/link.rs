//! Once all code is there, puts special forms in the place of common instructions. One that does the
//! work of several leaves the others where they are, since a jump may lead to them.

use s_res_term::sym;

use crate::code::{Code, Instr, Operand, Reg, Slice};
use crate::heap::Cell;
use crate::switch::Case;

pub fn link(code: &mut Code) {
    for address in 0..code.instrs.len() {
        if let Some(special) = special(code, &code.instrs[address..]) {
            code.instrs[address] = special;
        }
    }
}

fn narrow<const N: usize>(regs: &[Reg]) -> Option<[u8; N]> {
    let mut narrow = [0; N];
    for (place, &reg) in narrow.iter_mut().zip(regs) {
        *place = reg.try_into().ok()?;
    }
    Some(narrow)
}

fn special(code: &Code, instrs: &[Instr]) -> Option<Instr> {
    use Instr::*;
    Some(match *instrs {
        [Call { predicate }, ..] => {
            let switch = code.predicates[predicate as usize].fixed_switch()?;
            let cell = Cell::header(sym::CONS).with_rank(0).0;
            let position = if switch.mask == 0 {
                switch.start as usize
            } else {
                switch.position(&code.cases, cell)
            };
            let Case { key, count, address, clause, .. } = code.cases[position];
            let has_few_keys = switch.mask < 8 && key == cell;
            match count {
                1 if switch.mask == 0 => CallOnly { predicate, address, clause },
                1 if has_few_keys => CallList { predicate, reg: switch.reg, address, clause },
                _ => CallBy { predicate, switch },
            }
        }
        [Match { reg, symbol, args }, ..] => {
            let first = |operand: &Operand| {
                if let Operand::First(reg) = *operand { Some(reg) } else { None }
            };
            let regs: Vec<_> = args.of(&code.operands).iter().map(first).collect::<Option<_>>()?;
            match regs.len() {
                1 => New1 { reg, symbol, regs: narrow(&regs)? },
                3 => New3 { reg, symbol, regs: narrow(&regs)? },
                4 => New4 { reg, symbol, regs: narrow(&regs)? },
                _ => return None,
            }
        }
        [Build { to, symbol, args }, ..] => match *args.of(&code.operands) {
            [Operand::Value(a), Operand::Value(b)] => BuildPair { to, symbol, a, b },
            _ => return None,
        },
        [Save { symbol, resume, len, start }, ..] => {
            let regs = narrow(Slice { start, len }.of(&code.regs))?;
            match len {
                0..=3 => SaveFew { symbol, resume, len: len as u8, regs },
                4..=6 => SaveSome { symbol, resume, len: len as u8, regs },
                _ => return None,
            }
        }
        [Load { regs }, ..] => {
            let regs = regs.of(&code.regs);
            match regs.len() {
                1 => Load1(narrow(regs)?),
                2 => Load2(narrow(regs)?),
                3 => Load3(narrow(regs)?),
                4 => Load4(narrow(regs)?),
                5 => Load5(narrow(regs)?),
                6 => Load6(narrow(regs)?),
                _ => return None,
            }
        }
        [Move { to: a, from: b }, Move { to: c, from: d }, Move { to: e, from: f }, ..] => {
            Move3([[a, b], [c, d], [e, f]])
        }
        [Move { to: a, from: b }, Move { to: c, from: d }, ..] => Move2([[a, b], [c, d]]),
        _ => return None,
    })
}
