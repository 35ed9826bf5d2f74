use lotsize_milp::{Formulation, ModelFormat};

use crate::error::Result;
use crate::event::Event;
use crate::request::Request;
use crate::supervisor::Supervisor;

impl Request {
    /// The text of a model file for another MILP solver, with every term. The warnings are comments at its top.
    /// For uncertain demand it is the model of the forecast.
    ///
    /// ```
    /// # use lotsize_lib as lotsize;
    /// use lotsize::{Formulation, Instance, ModelFormat, Request};
    ///
    /// let model = Request::new(Instance::paper_example()).export(Formulation::Strong, ModelFormat::Mps)?;
    /// assert!(model.ends_with("ENDATA\n"));
    /// # Ok::<(), lotsize::Error>(())
    /// ```
    pub fn export(&self, formulation: Formulation, format: ModelFormat) -> Result<String> {
        let supervisor = Supervisor::begin(&self.controls);
        let mut problem = self.problem(&supervisor)?;
        if problem.instance.is_uncertain() {
            problem = problem.forecast(&supervisor, "A model file holds certain demand only.".into())?;
        }
        let further = problem.further_warnings();
        supervisor.tell(Event::Warnings(&further))?;
        let comments = comments(&[problem.stated.warnings(), further].concat(), format);
        Ok(comments + &lotsize_milp::export(&problem.instance, formulation, format)?)
    }
}

/// The warnings as comments in plain ASCII, on lines short enough for every reader.
fn comments(warnings: &[String], format: ModelFormat) -> String {
    const WIDTH: usize = 200;
    let mark = if format == ModelFormat::Lp { '\\' } else { '*' };
    let in_ascii = |letter: char| match letter {
        ' '..='~' => vec![letter],
        _ => letter.escape_default().collect(),
    };
    let mut text = String::new();
    for warning in warnings {
        let letters: Vec<char> = "warning: ".chars().chain(warning.chars().flat_map(in_ascii)).collect();
        text.extend(letters.chunks(WIDTH).map(|line| format!("{mark} {}\n", String::from_iter(line))));
    }
    text
}
