//! Boolean formulas as reduced ordered binary decision diagrams (BDDs), so that equivalent formulas have the same id.

use crate::{
    budget::{Budget, MAX_AROUND_PATHS, Spent},
    support::{Memo, id},
};

id! {
    /// A formula whose variables are nodes of an NFA. A variable is true if a match goes on from its node, that is, if
    /// the input from the current position takes some path from that node to an accept.
    Formula
}

impl Formula {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        Self(truth.into())
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }
}

#[derive(Clone, Copy)]
struct Decision {
    /// Lower variables are nearer the root. A constant has `u32::MAX`.
    variable: u32,
    /// The formula that remains if the variable is false, and if it is true.
    cases: [Formula; 2],
    /// The most variables on a path from here to a constant, which bounds the depth of recursion.
    depth: u32,
}

pub struct Formulas {
    decisions: Vec<Decision>,
    numbers: Memo<Formula>,
    choices: Memo<Formula>,
    /// For each formula, the last traversal that visited it, and that traversal's result for it.
    met: Vec<(u32, Formula)>,
    walks: u32,
    pub budget: Budget,
}

impl Formulas {
    pub fn new(budget: Budget) -> Self {
        let constant = |formula| Decision { variable: u32::MAX, cases: [formula; 2], depth: 0 };
        let (decisions, met) = (vec![constant(Formula::FALSE), constant(Formula::TRUE)], vec![(0, Formula::FALSE); 2]);
        Self { decisions, numbers: Memo::default(), choices: Memo::default(), met, walks: 0, budget }
    }

    fn decide(&mut self, variable: u32, cases: [Formula; 2]) -> Result<Formula, Spent> {
        let key = [variable, cases[0].0, cases[1].0];
        if key[1] == key[2] {
            return Ok(cases[0]);
        }
        self.budget.work(15)?;
        if let Some(known) = self.numbers.get(&key) {
            return Ok(known);
        }
        let depth = 1 + self.decisions[key[1] as usize].depth.max(self.decisions[key[2] as usize].depth);
        if depth > MAX_AROUND_PATHS {
            return Err(Spent);
        }
        self.decisions.push(Decision { variable, cases, depth });
        self.met.push((0, Formula::FALSE));
        Ok(self.numbers.insert(&key, Formula::new(self.decisions.len() - 1)))
    }

    pub fn variable(&mut self, variable: u32) -> Result<Formula, Spent> {
        self.decide(variable, [Formula::FALSE, Formula::TRUE])
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    fn choose(&mut self, condition: Formula, then: Formula, otherwise: Formula) -> Result<Formula, Spent> {
        let key = [condition.0, then.0, otherwise.0];
        match key {
            [0, ..] => return Ok(otherwise),
            [1, ..] => return Ok(then),
            [_, 1, 0] => return Ok(condition),
            [_, one, other] if one == other => return Ok(then),
            _ => self.budget.work(30)?,
        }
        if let Some(known) = self.choices.get(&key) {
            return Ok(known);
        }
        let parts = key.map(|formula| self.decisions[formula as usize]);
        let variable = parts[0].variable.min(parts[1].variable).min(parts[2].variable);
        let mut case = |truth: usize| {
            let of = |at: usize| if parts[at].variable == variable { parts[at].cases[truth] } else { Formula(key[at]) };
            self.choose(of(0), of(1), of(2))
        };
        let cases = [case(0)?, case(1)?];
        let chosen = self.decide(variable, cases)?;
        Ok(self.choices.insert(&key, chosen))
    }

    pub fn and(&mut self, one: Formula, other: Formula) -> Result<Formula, Spent> {
        self.choose(one, other, Formula::FALSE)
    }

    pub fn or(&mut self, one: Formula, other: Formula) -> Result<Formula, Spent> {
        self.choose(one, Formula::TRUE, other)
    }

    /// The negation of `formula` if `negated`, and otherwise `formula` itself.
    pub fn negate(&mut self, formula: Formula, negated: bool) -> Result<Formula, Spent> {
        self.choose(formula, Formula::constant(!negated), Formula::constant(negated))
    }

    /// The variables of `formula`, ascending.
    pub fn variables(&mut self, formula: Formula) -> Result<Vec<u32>, Spent> {
        self.walks += 1;
        let (mut variables, mut stack) = (Vec::new(), vec![formula]);
        while let Some(formula) = stack.pop() {
            if !formula.is_constant() && std::mem::replace(&mut self.met[formula.index()].0, self.walks) != self.walks {
                let Decision { variable, cases, .. } = self.decisions[formula.index()];
                variables.push(variable);
                stack.extend(cases);
            }
        }
        self.budget.work(10 + 10 * variables.len())?;
        variables.sort_unstable();
        variables.dedup();
        Ok(variables)
    }

    /// `formula` with each variable replaced by its entry in `values`, which is sorted by variable. A variable with no
    /// entry becomes false.
    pub fn substitute(&mut self, formula: Formula, values: &[(u32, Formula)]) -> Result<Formula, Spent> {
        self.walks += 1;
        self.rewrite(formula, values)
    }

    fn rewrite(&mut self, mut formula: Formula, mut values: &[(u32, Formula)]) -> Result<Formula, Spent> {
        let (first, mut passed) = (formula, 0);
        let result = loop {
            let (walk, known) = self.met[formula.index()];
            if formula.is_constant() || walk == self.walks {
                break if formula.is_constant() { formula } else { known };
            }
            let Decision { variable, cases, .. } = self.decisions[formula.index()];
            while let [value, rest @ ..] = values
                && value.0 < variable
            {
                (values, passed) = (rest, passed + 1);
            }
            match values {
                [value, rest @ ..] if value.0 == variable => {
                    let cases = [self.rewrite(cases[0], rest)?, self.rewrite(cases[1], rest)?];
                    break self.choose(value.1, cases[1], cases[0])?;
                }
                _ => (formula, passed) = (cases[0], passed + 1),
            }
        };
        self.met[first.index()] = (self.walks, result);
        self.budget.work(3 + 2 * passed).map(|()| result)
    }
}
