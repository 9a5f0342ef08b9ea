//! Γ: the variables declared with `assume`, and the values of parameters.

use rpds::VectorSync;

use crate::calculus::{Name, OrderedSet, SharedMap, SharedSet, Sorting, Term, Unit, Values};

/// Persistent, so that each term of a file keeps the Γ of its own place at no cost.
#[derive(Clone, Debug, Default)]
pub struct Context {
    variables: SharedMap<Name, (usize, Unit)>,
    type_names: SharedSet<Name>,
    /// Every name ever assumed, in order.
    declared: VectorSync<Name>,
    pub values: Values,
}

impl Context {
    pub fn assume(&mut self, name: Name, unit: Unit) {
        let mut names = OrderedSet::default();
        unit.collect_free_names(&mut names);
        names.into_iter().for_each(|name| self.type_names.insert_mut(name));
        self.variables.insert_mut(name.clone(), (self.declared.len(), unit));
        self.declared.push_back_mut(name);
    }

    pub fn get(&self, name: &Name) -> Option<&Unit> {
        self.variables.get(name).map(|(_, unit)| unit)
    }

    /// Whether `name` is in FV(Γ).
    pub fn mentions_type(&self, name: &Name) -> bool {
        self.type_names.contains(name)
    }

    /// The variables that are free in `term`, in the order they were declared.
    pub fn used_by(&self, term: &Term) -> Vec<(&Name, &Unit)> {
        let mut used: OrderedSet<Name> = OrderedSet::default();
        term.collect_free_names(&mut used, &mut OrderedSet::default());
        in_order(used.iter().filter_map(|name| self.variables.get_key_value(name)).collect())
    }

    /// In the order they were declared.
    pub fn variables(&self) -> Vec<(&Name, &Unit)> {
        in_order(self.variables.iter().collect())
    }

    /// The first `most` of `variables`, without a pass over a long Γ.
    pub fn first(&self, most: usize) -> Vec<(&Name, &Unit)> {
        // An assumption of a name that was assumed again is only passed over.
        if self.declared.len() > 2 * self.variables.size() {
            return self.variables().into_iter().take(most).collect();
        }
        let in_force = |(rank, name)| self.variables.get(name).filter(|(own, _)| *own == rank).map(|v| (name, &v.1));
        self.declared.iter().enumerate().filter_map(in_force).take(most).collect()
    }

    /// The names in the last `most` assumptions, in the order they were declared.
    pub fn latest(&self, most: usize) -> Vec<&Name> {
        self.declared.iter().rev().take(most).collect::<OrderedSet<&Name>>().into_iter().rev().collect()
    }
}

fn in_order<'a>(mut variables: Vec<(&'a Name, &'a (usize, Unit))>) -> Vec<(&'a Name, &'a Unit)> {
    variables.arrange_by_key(|(_, (order, _))| *order);
    variables.into_iter().map(|(name, (_, unit))| (name, unit)).collect()
}
