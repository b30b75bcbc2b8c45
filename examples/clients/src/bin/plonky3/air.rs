//! What is proved: that each row follows from the one before, as x ↦ x·y + 1 with y the next column.

use p3_air::{Air, AirBuilder, BaseAir, WindowAccess};
use p3_field::{Field, PrimeCharacteristicRing};
use p3_matrix::dense::RowMajorMatrix;

pub struct Recurrence {
    pub width: usize,
}

impl<F> BaseAir<F> for Recurrence {
    fn width(&self) -> usize {
        self.width
    }
}

impl<Builder: AirBuilder> Air<Builder> for Recurrence {
    fn eval(&self, builder: &mut Builder) {
        let main = builder.main();
        let (row, next) = (main.current_slice(), main.next_slice());
        for i in 0..self.width {
            builder.when_first_row().assert_eq(row[i], Builder::Expr::from_usize(i));
            let follows = row[i] * row[(i + 1) % self.width] + Builder::Expr::ONE;
            builder.when_transition().assert_eq(next[i], follows);
        }
    }
}

impl Recurrence {
    pub fn trace<F: Field>(&self, height: usize) -> RowMajorMatrix<F> {
        let mut values: Vec<F> = (0..self.width).map(F::from_usize).collect();
        for at in 0..(height - 1) * self.width {
            let neighbour = at - at % self.width + (at + 1) % self.width;
            values.push(values[at] * values[neighbour] + F::ONE);
        }
        RowMajorMatrix::new(values, self.width)
    }
}
