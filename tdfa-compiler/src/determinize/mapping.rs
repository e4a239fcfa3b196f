//! Finds the state for a list of configurations, up to a renaming of registers.
//!
//! If new values always made a new state, the construction would never end. So two lists are one state if they have the
//! same threads, and the same threads agree on each tag. Numbering the values by first occurrence turns that into a
//! hash key, and values with the same number give the papers' bijection of registers.
//!
//! After `aa`, `^(a*)aab*$` has two threads that have left the group, with its end in `r3` and `r2`. Another `a` gives
//! the same threads with the values `p` and `r3`. Both lists are numbered 0, 1, so the transition is a loop with the
//! operations `r3←p` and `r2←r3`.

use super::configurations::{APPENDED, Closer, Configurations, DEAD, Value};
use crate::{
    budget::{Budget, Spent},
    expression::look::Neighbor,
    support::Interner,
    tdfa::{Operation, Register, StateId},
};
use tdfa_format::registers::RESERVED;

/// The most states with the same threads that differ only in which threads share registers. Further variants all map to
/// one state in which no register is shared. That costs copies, but bounds the states that tags add.
const VARIANTS: u8 = 6;

pub struct Mapper {
    tags: usize,
    modes: usize,
    keys: Interner,
    /// Each state's configurations, whose values are registers, and the neighbor before it.
    pub states: Vec<(Configurations, Neighbor)>,
    /// Each state's registers, in order of first occurrence.
    registers: Vec<Vec<Register>>,
    shapes: Interner,
    variants: Vec<u8>,
    /// The tag of each register.
    pub owners: Vec<usize>,
    pub degrees: Vec<usize>,
    /// The registers made for the transitions of the current state: by tag, with their values.
    fresh: Vec<Vec<(Value, Register)>>,
    key: Vec<u32>,
    /// The distinct values in the key, with their tags.
    distinct: Vec<(usize, Value)>,
    /// For each register, the number that it last had among the distinct values.
    numbers: Vec<u32>,
}

impl Mapper {
    pub fn new(tags: usize, modes: usize) -> Self {
        // The final registers come first, one for each tag.
        let owners: Vec<usize> = std::iter::repeat_n(usize::MAX, RESERVED).chain(0..tags).collect();
        Self {
            tags,
            modes,
            keys: Interner::default(),
            states: Vec::new(),
            registers: Vec::new(),
            shapes: Interner::default(),
            variants: Vec::new(),
            numbers: vec![0; owners.len()],
            owners,
            degrees: vec![0; tags],
            fresh: vec![Vec::new(); tags],
            key: Vec::new(),
            distinct: Vec::new(),
        }
    }

    /// Forgets the registers made for the previous state's transitions. Reusing them would tie together unrelated
    /// values, and constrain register allocation.
    pub fn begin_state(&mut self) {
        self.fresh.iter_mut().for_each(Vec::clear);
    }

    /// Appends to the key a number for each live value, tag by tag. With `share`, equal values get the same number.
    fn number_values(&mut self, values: &[Value], share: bool) {
        self.distinct.clear();
        let numbers = self.numbers.as_mut_slice();
        let mut tag = 0;
        while tag < self.tags {
            let (first, mut slot) = (self.distinct.len(), tag);
            while slot < values.len() {
                let value = values[slot];
                slot += self.tags;
                if value == DEAD {
                    continue;
                }
                let count = self.distinct.len();
                let mut number = match value {
                    _ if !share || count == first => count,
                    APPENDED.. => (first..count).find(|&number| self.distinct[number].1 == value).unwrap_or(count),
                    _ => numbers[value as usize] as usize,
                };
                if number < first || number >= count || self.distinct[number].1 != value {
                    number = count;
                    self.distinct.push((tag, value));
                    if value < APPENDED {
                        numbers[value as usize] = number as u32;
                    }
                }
                self.key.push(number as u32);
            }
            tag += 1;
        }
    }

    fn new_register(&mut self, tag: usize) -> Register {
        self.owners.push(tag);
        self.numbers.push(0);
        Register::new(self.owners.len() - 1)
    }

    fn add(&mut self, list: &Configurations, before: Neighbor, shape: usize, share: bool) {
        let mut registers: Vec<Register> = Vec::with_capacity(self.distinct.len());
        let mut counts = vec![0; self.tags];
        for index in 0..self.distinct.len() {
            let (tag, value) = self.distinct[index];
            counts[tag] += 1;
            self.degrees[tag] = self.degrees[tag].max(counts[tag]);
            registers.push(if !share {
                self.new_register(tag)
            } else if (RESERVED as u32..APPENDED).contains(&value) {
                Register(value)
            } else if let Some(known) = self.fresh[tag].iter().find(|known| known.0 == value) {
                known.1
            } else {
                let register = self.new_register(tag);
                self.fresh[tag].push((value, register));
                register
            });
        }
        let (mut list, mut numbers) = (list.clone(), self.key[shape..].iter());
        for tag in 0..self.tags {
            for value in list.values.iter_mut().skip(tag).step_by(self.tags).filter(|value| **value != DEAD) {
                *value = numbers.next().map_or(DEAD, |&number| registers[number as usize].0);
            }
        }
        self.states.push((list, before));
        self.registers.push(registers);
    }

    /// The state for `list`, which is added if it is new. Appends to `operations` those that move the values of `list`
    /// into the registers of that state.
    pub fn map(
        &mut self,
        list: &Configurations,
        before: Neighbor,
        closer: &Closer,
        operations: &mut Vec<Operation>,
        budget: &mut Budget,
    ) -> Result<StateId, Spent> {
        self.key.clear();
        self.key.extend_from_slice(&[before as u32, list.threads.len() as u32]);
        self.key.extend_from_slice(list.threads.as_flattened());
        self.key.extend_from_slice(&list.awaited);
        let shape = self.key.len();
        self.number_values(&list.values, true);
        budget.work(30 + 2 * self.key.len() + list.values.len() / 4)?;

        let index = match self.keys.find(&self.key) {
            Some(index) => index,
            None => {
                let number = self.shapes.intern(&self.key[..shape]);
                self.variants.resize(self.shapes.count(), 0);
                let share = self.variants[number] < VARIANTS;
                self.variants[number] += share as u8;
                if !share {
                    self.key.truncate(shape);
                    self.number_values(&list.values, false);
                }
                let index = self.keys.intern(&self.key);
                if index == self.states.len() {
                    budget.work(50 + self.key.len() + 2 * list.values.len())?;
                    budget.memory(256 + 12 * self.key.len() + 4 * list.values.len())?;
                    self.add(list, before, shape, share);
                }
                index
            }
        };
        for (&register, &(_, value)) in self.registers[index].iter().zip(&self.distinct) {
            if register.0 != value {
                operations.push(closer.assign(register, value));
            }
        }
        Ok(StateId::new(self.modes + index))
    }
}

#[cfg(test)]
mod tests {
    use crate::tnfa::testing::Example;

    #[test]
    fn a_state_is_reused_by_copying_into_its_registers() {
        let example = Example::new("^(a*)aab*$");
        let trace = ["r2←p", "r3←p", "r3←p r2←r3", "r3←p r2←r3", "r1←r2 accept stop"];
        assert_eq!(example.trace(&example.pruned(), "aaaa"), trace);
    }
}
