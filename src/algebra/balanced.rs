//! A long sum or product, joined as a tree so that its operands stay of like size.

pub struct Tree<T> {
    /// The joins of 2^k items each, longest first.
    partial: Vec<T>,
    count: u64,
}

impl<T> Default for Tree<T> {
    fn default() -> Self {
        Tree { partial: Vec::new(), count: 0 }
    }
}

impl<T> Tree<T> {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn longest(&mut self) -> Option<&mut T> {
        self.partial.first_mut()
    }

    /// `join` is given the earlier operand first, so it need not commute.
    pub fn push<E>(&mut self, item: T, join: impl Fn(&T, &T) -> Result<T, E>) -> Result<(), E> {
        self.count += 1;
        let alike = self.partial.len() - self.count.trailing_zeros() as usize;
        let joined = self.partial.drain(alike..).try_rfold(item, |b, a| join(&a, &b))?;
        self.partial.push(joined);
        Ok(())
    }

    pub fn finish<E>(mut self, if_empty: T, join: impl Fn(&T, &T) -> Result<T, E>) -> Result<T, E> {
        let last = self.partial.pop().unwrap_or(if_empty);
        self.partial.iter().try_rfold(last, |b, a| join(a, &b))
    }
}
