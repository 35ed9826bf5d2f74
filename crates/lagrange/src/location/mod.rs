//! A plain problem as uncapacitated facility location, and two exact searches on it.
//!
//! A *site* is an order that may be placed, a *client* is one product's demand in one period, and a *link* is what a
//! site charges to serve a client whole. For any *values* v of the clients, a site's *slack* is its order cost less
//! Σ (v − link)⁺, and no plan costs less than Σ v + Σ min(0, slack).

mod ascent;
mod branching;
mod build;
mod sweep;

use std::ops::Range;

pub use ascent::Dual;
pub use branching::Branching;
pub use sweep::sweep;

#[derive(Clone, Default)]
pub struct Location {
    sites: Vec<Site>,
    clients: Vec<Client>,
    /// By client, then rising cost.
    links: Vec<Link>,
    /// The cells that are settled as placed, and the cost of all that is settled.
    placed: Vec<usize>,
    settled_cost: f64,
}

#[derive(Clone, Copy)]
struct Site {
    cell: usize,
    cost: f64,
}

#[derive(Clone)]
struct Client {
    links: Range<usize>,
    /// What it pays at the orders that are settled, which is more than at any link. It may be infinite.
    fallback: f64,
    value: f64,
}

#[derive(Clone, Copy)]
struct Link {
    site: usize,
    cost: f64,
}

impl Location {
    pub fn size(&self) -> usize {
        self.links.len()
    }

    /// Of the orders that the relaxation places.
    pub fn usual_order_cost(&self, dual: &Dual) -> f64 {
        let total: f64 = self.sites.iter().zip(&dual.openness).map(|(site, openness)| site.cost * openness).sum();
        total / dual.openness.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }

    fn links_of(&self, client: &Client) -> &[Link] {
        &self.links[client.links.clone()]
    }

    /// What is left once all is settled that would lift the bound above `most`, and one site besides.
    pub fn reduced(&self, dual: &Dual, most: f64, choice: Option<(usize, bool)>) -> Self {
        let allowance = most - dual.bound;
        let settle = |(site, &slack): (usize, &f64)| match choice {
            Some((chosen, is_placed)) if chosen == site => Some(is_placed),
            _ => (slack.abs() > allowance).then_some(slack < 0.0),
        };
        let states: Vec<Option<bool>> = dual.slack.iter().enumerate().map(settle).collect();
        let mut rest = Self { placed: self.placed.clone(), settled_cost: self.settled_cost, ..Self::default() };
        rest.links.reserve(self.links.len());
        let mut new_index = vec![0; self.sites.len()];
        for (index, site) in self.sites.iter().enumerate() {
            new_index[index] = rest.sites.len();
            match states[index] {
                None => rest.sites.push(*site),
                Some(true) => {
                    rest.placed.push(site.cell);
                    rest.settled_cost += site.cost;
                }
                Some(false) => {}
            }
        }
        for client in &self.clients {
            let (first, mut fallback) = (rest.links.len(), client.fallback);
            for link in self.links_of(client) {
                let rise = dual.slack[link.site].max(0.0) + (link.cost - client.value).max(0.0);
                match states[link.site] {
                    Some(true) => {
                        fallback = link.cost;
                        break;
                    }
                    None if rise <= allowance => rest.links.push(Link { site: new_index[link.site], ..*link }),
                    None | Some(false) => {}
                }
            }
            rest.add_client(first, fallback, client.value);
        }
        rest
    }

    /// Its links are those from `first` on.
    fn add_client(&mut self, first: usize, fallback: f64, value: f64) {
        let cheaper = self.links[first..].partition_point(|link| link.cost < fallback);
        self.links.truncate(first + cheaper);
        match self.links.get(first) {
            None => self.settled_cost += fallback,
            Some(cheapest) => {
                let value = value.clamp(cheapest.cost, fallback);
                self.clients.push(Client { links: first..self.links.len(), fallback, value });
            }
        }
    }

    /// The cost of placing these sites, which is infinite if some client is left without any.
    fn cost_of(&self, is_placed: &[bool]) -> f64 {
        let paid = |client: &Client| {
            self.links_of(client).iter().find(|link| is_placed[link.site]).map_or(client.fallback, |link| link.cost)
        };
        let orders = self.sites.iter().zip(is_placed).filter(|(_, is_placed)| **is_placed).map(|(site, _)| site.cost);
        self.settled_cost + orders.chain(self.clients.iter().map(paid)).sum::<f64>()
    }

    /// The cells of these sites and of the settled orders.
    fn cells(&self, is_placed: &[bool]) -> Vec<usize> {
        let cells = self.sites.iter().zip(is_placed).filter(|(_, is_placed)| **is_placed).map(|(site, _)| site.cell);
        cells.chain(self.placed.iter().copied()).collect()
    }
}
