//! Two second opinions on a plan: a certificate that anyone can verify, and the model for another MILP solver.

use std::error::Error;

use lotsize::{Formulation, Instance, ModelFormat, Request, costs_agree};

fn main() -> Result<(), Box<dyn Error>> {
    let request = Request::new(Instance::paper_example()).with_certificate(true);
    let answer = request.solve()?;
    // Where there is none, `answer.notes()` says why.
    let (certificate, plan) = answer.certificate().zip(answer.plan()).ok_or("the plan is not certified")?;
    let bound = certificate.verify(answer.instance(), plan)?;
    println!("units worth {:?} prove that no plan costs less than {bound}", certificate.unit_values());
    assert!(costs_agree(bound, 455.0));

    print!("{}", request.export(Formulation::Paper, ModelFormat::Lp)?);
    Ok(())
}
