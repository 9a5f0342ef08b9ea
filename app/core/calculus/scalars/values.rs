//! The values of parameters. Types use them, and reduction never does.

use rpds::RedBlackTreeMapSync;

use crate::calculus::{Kind, Name, OrderedSet, Scalar, Sorting, Term, deep};

/// Why a scalar cannot be made a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unvalued {
    Parameter(Name),
    /// The number would be past the limits.
    TooLarge,
}

/// A number for each of some parameters. Persistent, as Γ is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(RedBlackTreeMapSync<Name, Scalar>);

impl Values {
    pub fn set(&mut self, parameter: Name, number: Scalar) {
        debug_assert!(number.is_number());
        self.0.insert_mut(parameter, number);
    }

    pub fn get(&self, parameter: &Name) -> Option<&Scalar> {
        self.0.get(parameter)
    }

    /// In the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = (&Name, &Scalar)> {
        self.0.iter()
    }

    /// The number that `scalar` stands for.
    #[inline]
    pub fn of(&self, scalar: &Scalar) -> Result<Scalar, Unvalued> {
        if scalar.is_number() { Ok(scalar.clone()) } else { self.evaluate(scalar) }
    }

    #[cold]
    fn evaluate(&self, scalar: &Scalar) -> Result<Scalar, Unvalued> {
        if let Some(missing) = scalar.parameters().filter(|name| self.get(name).is_none()).min() {
            return Err(Unvalued::Parameter(missing.clone()));
        }
        let within = |number: Scalar| Some(number).filter(|number| !number.is_too_large());
        let total = within(scalar.clone()).and_then(|scalar| {
            scalar.polynomial().parts().iter().try_fold(Scalar::ZERO, |total, (monomial, coefficient)| {
                let product = monomial.powers().iter().try_fold(coefficient.clone(), |product, (name, exponent)| {
                    within(product.mul(&self.get(name)?.pow(*exponent)?))
                });
                within(total.add(&product?))
            })
        });
        total.ok_or(Unvalued::TooLarge)
    }
}

impl FromIterator<(Name, Scalar)> for Values {
    /// Of two values for one parameter, the later counts.
    fn from_iter<T: IntoIterator<Item = (Name, Scalar)>>(values: T) -> Values {
        Values(values.into_iter().collect())
    }
}

impl Term {
    /// The parameters in the term's scalars, each once, in the order of their names.
    pub fn parameters(&self) -> Vec<Name> {
        let scalars = self.walk(|term| !term.is_pure()).filter_map(|(_, term)| term.as_scaled());
        let distinct: OrderedSet<&Name> = scalars.flat_map(|(scalar, _)| scalar.parameters()).collect();
        let mut names: Vec<Name> = distinct.into_iter().cloned().collect();
        names.arrange_by(Ord::cmp);
        names
    }

    /// The same term, with a number for each scalar.
    pub fn with_values(&self, values: &Values) -> Result<Term, Unvalued> {
        if self.is_pure() {
            return Ok(self.clone());
        }
        let children = self.children().iter().map(|child| deep(|| child.with_values(values)));
        let children = children.collect::<Result<Vec<Term>, Unvalued>>()?;
        let same = children.iter().zip(self.children()).all(|(new, old)| new.address() == old.address());
        Ok(match self.kind() {
            Kind::Scale(scalar, _) if !scalar.is_number() => Term::scale(values.of(scalar)?, children[0].clone()),
            _ if same => self.clone(),
            _ => self.map_children(|index, _| children[index].clone()),
        })
    }
}
