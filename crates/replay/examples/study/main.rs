//! The study of `docs/replay.md`: our orders against simple rules, on published sales.
//!
//!     cargo run --release -p lotsize-replay --example study -- FOLDER [--tuning] [STUDY[:SET]]...
//!
//! FOLDER holds the four files that `docs/replay.md` names. A STUDY is `challenge`, `cost`, `service` or `speed`, and all
//! run if none is named. Each result is a row of CSV on the standard output.

mod baseline;
mod catalogue;
mod sales;

use std::error::Error;
use std::path::Path;
use std::time::Instant;

use lotsize_core::Instance;
use lotsize_replay::{Policy, Replay, ReplaySettings, replay};
use sales::{Part, RETAIL, SETS, Sales, Series, Set};

type Outcome = Result<(), Box<dyn Error>>;

const STUDIES: [&str; 4] = ["challenge", "cost", "service", "speed"];
const SERVICE_LEVELS: [f64; 3] = [0.9, 0.95, 0.98];
/// The series in a generated catalogue.
const ITEMS: usize = 200;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (folder, rest) = arguments.split_first().ok_or("usage: study FOLDER [--tuning] [STUDY[:SET]]...")?;
    let is_tuning = rest.iter().any(|argument| argument == "--tuning");
    let mut chosen: Vec<&str> = rest.iter().map(String::as_str).filter(|&argument| argument != "--tuning").collect();
    if chosen.is_empty() {
        chosen = STUDIES.to_vec();
    }
    let study = Study { folder: Path::new(folder), part: if is_tuning { Part::Tuning } else { Part::Report } };
    println!("study,set,items,periods,service_level,policy,avoidable,fill_rate,seconds,setting");
    for argument in chosen {
        let (name, set) = argument.split_once(':').unwrap_or((argument, ""));
        let mut sets = SETS.iter().filter(|it| it.name.starts_with(set)).peekable();
        sets.peek().ok_or_else(|| format!("no set is named {set:?}"))?;
        match name {
            "challenge" => study.challenge()?,
            "cost" => sets.try_for_each(|set| study.cost(set))?,
            "service" => sets.try_for_each(|set| study.service(set))?,
            "speed" => study.speed()?,
            _ => return Err(format!("there is no study {name:?}; choose from {}", STUDIES.join(", ")).into()),
        }
    }
    Ok(())
}

struct Study<'a> {
    folder: &'a Path,
    part: Part,
}

impl Study<'_> {
    /// The catalogues that were tuned on have other terms than those that are reported.
    fn seed(&self) -> u64 {
        if self.part == Part::Tuning { 0 } else { 100 }
    }

    fn challenge(&self) -> Outcome {
        let sales = RETAIL.read(self.folder, self.part)?;
        let result = run("challenge", &RETAIL, &sales, &catalogue::challenge(&sales)?, None)?;
        let (items, periods, cost) = (result.items(), result.periods(), baseline::cost(&sales));
        println!("challenge,{},{items},{periods},,baseline,{cost:.0},,,", RETAIL.name);
        Ok(())
    }

    fn cost(&self, set: &Set) -> Outcome {
        let sales = set.read(self.folder, self.part)?;
        run("cost", set, &sales, &catalogue::generated(&sales, ITEMS, self.seed(), None)?, None).map(drop)
    }

    fn service(&self, set: &Set) -> Outcome {
        let sales = set.read(self.folder, self.part)?;
        SERVICE_LEVELS.into_iter().map(Some).try_for_each(|level| {
            run("service", set, &sales, &catalogue::generated(&sales, ITEMS, self.seed(), level)?, level).map(drop)
        })
    }

    /// The forecast of the retail series, repeated to 20,000. The retail row of `cost` times a replay.
    fn speed(&self) -> Outcome {
        const MANY: usize = 20_000;
        let sales = RETAIL.read(self.folder, self.part)?;
        let renamed = |(row, series): (usize, &Series)| Series { name: row.to_string(), ..series.clone() };
        let series = sales.series.iter().cycle().take(MANY).enumerate().map(renamed).collect();
        let (periods, sales) = (sales.series[0].history.len(), Sales { series, ..sales });
        for level in [None, Some(SERVICE_LEVELS[1])] {
            let (instance, started) = (catalogue::generated(&sales, MANY, self.seed(), level)?, Instant::now());
            lotsize_forecast::forecast(&instance)?;
            let (level, seconds) = (shown(level), started.elapsed().as_secs_f64());
            println!("speed,{},{MANY},{periods},{level},forecast,,,{seconds:.2},", RETAIL.name);
        }
        Ok(())
    }
}

/// A replay with the default settings. Its time stands in our row.
fn run(
    study: &str,
    set: &Set,
    sales: &Sales,
    instance: &Instance,
    level: Option<f64>,
) -> Result<Replay, Box<dyn Error>> {
    let started = Instant::now();
    let result = replay(instance, &ReplaySettings::default().with_from(sales.from))?;
    let seconds = format!("{:.1}", started.elapsed().as_secs_f64());
    let case = format!("{study},{},{},{},{}", set.name, result.items(), result.periods(), shown(level));
    for it in result.policies() {
        let (policy, seconds) = (it.policy(), if it.policy() == Policy::Lotsize { &seconds } else { "" });
        println!("{case},{policy},{:.0},{:.4},{seconds},\"{}\"", it.avoidable(), it.fill_rate(), it.setting());
    }
    Ok(result)
}

fn shown(level: Option<f64>) -> String {
    level.map(|level| level.to_string()).unwrap_or_default()
}
