//! The simplex on an ordinary LP: the cheapest feed that meets three needs.

use starr_simplex::{Column, Error, Model, Solver};

fn main() -> Result<(), Error> {
    let mut model = Model::new();
    let oats = model.add_column(Column::new(0.30, 0.0, f64::INFINITY));
    let soy = model.add_column(Column::new(0.90, 0.0, 4.0));
    let protein = model.add_row(3.0, f64::INFINITY, [(oats, 0.12), (soy, 0.45)]);
    model.add_row(0.5, 1.2, [(oats, 0.10), (soy, 0.06)]); // fibre
    model.add_row(0.0, 15.0, [(oats, 1.0), (soy, 1.0)]); // bulk

    let mut solver = Solver::new(model)?;
    println!("{:?}: {:.2?} for {:.2}", solver.solve(), solver.values(), solver.objective());
    println!("one more unit of protein costs {:.2}", solver.row_duals()[protein]);

    // An edit keeps the basis. This one asks for too much.
    solver.set_row_bounds(protein, 4.0, f64::INFINITY)?;
    println!("{:?}, as the multipliers {:.2?} prove", solver.solve(), solver.row_duals());
    Ok(())
}
