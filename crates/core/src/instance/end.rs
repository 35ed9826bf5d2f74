//! What follows the last period, and what a result says about it.

use std::fmt;
use std::str::FromStr;

use super::Instance;
use super::contradictions::listed;
use super::usual_lots::RECENT_PERIODS;
use crate::Plan;

/// What follows the last period. It parses from and displays as its name in files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// Nothing, as in the paper. Stock that is left is worth nothing, and every order arrives by the last period.
    #[default]
    Closed,
    /// Demand goes on. Orders are placed within the stated periods, and may arrive after them.
    Open,
}

impl fmt::Display for End {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Open { "open" } else { "closed" })
    }
}

impl FromStr for End {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found =
            [Self::Closed, Self::Open].into_iter().find(|end| name.trim().eq_ignore_ascii_case(&end.to_string()));
        found.ok_or_else(|| "expected open or closed".into())
    }
}

impl Instance {
    /// What follows the last period.
    #[inline]
    pub fn end(&self) -> End {
        self.end
    }

    /// A sentence on what is assumed to follow an open end; `None` for a closed one.
    pub fn assumed_after_end(&self) -> Option<String> {
        let recent = match self.periods.min(RECENT_PERIODS) {
            1 => "period".into(),
            periods => format!("{periods} periods"),
        };
        (self.end == End::Open).then(|| {
            format!(
                "The end is open: after {}, demand is assumed to go on at its mean of the last {recent}, and to be \
                 bought in its usual lots on the terms of those periods.",
                self.describe_period(self.periods - 1)
            )
        })
    }

    /// A sentence on the items whose orders of the first period a closed end probably distorts, if there are any.
    ///
    /// Those are the items whose [usual lot](Self::usual_lots) would not be used up by the end if it were ordered now,
    /// and that the plan orders now or whose usual supplier needs half of the periods to deliver.
    pub fn closed_end_caution(&self, plan: &Plan) -> Option<String> {
        // A single period is a choice of suppliers, and no plan over time.
        if self.end == End::Open || self.periods == 1 {
            return None;
        }
        let mut is_ordered_now = vec![false; self.items.len()];
        for line in plan.orders().iter().take_while(|line| line.period() == 0).filter(|line| !self.is_firm(line)) {
            is_ordered_now.get_mut(line.item()).into_iter().for_each(|it| *it |= line.quantity() > 0.0);
        }
        let lots = self.items.iter().zip(self.usual_lots()).zip(is_ordered_now);
        let distorted = lots.filter_map(|((item, lot), is_ordered_now)| {
            let lot = lot.filter(|lot| is_ordered_now || 2 * lot.lead_time() >= self.periods)?;
            // With less than half a lot's time after the first, the end decides how the two are sized.
            (lot.lead_time() as f64 + 1.5 * lot.periods() > self.periods as f64).then(|| {
                let (name, lead_time, periods) = (item.described(), lot.lead_time(), lot.periods().round());
                let lasting = if periods > 1.0 { format!("about {periods} periods") } else { "a period".into() };
                match lead_time {
                    0 => format!("a lot of {name} usually lasts {lasting}"),
                    _ => format!("a lot of {name} has a lead time of {lead_time} and usually lasts {lasting}"),
                }
            })
        });
        let lead = format!(
            "The plan assumes that nothing follows its {} periods, which probably distorts what is ordered now",
            self.periods
        );
        listed(&lead, distorted).map(|caution| caution + " If demand goes on, add --end open.")
    }
}
