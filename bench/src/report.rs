//! Results as Markdown tables and an SVG chart.

/// Speeds in MB/s, by workload and engine.
pub struct Results {
    pub title: &'static str,
    pub engines: Vec<&'static str>,
    pub rows: Vec<(&'static str, Vec<Option<f64>>)>,
}

/// An engine, its peer, and the least geometric mean and the least single ratio that are aimed for.
pub type Target = (&'static str, &'static str, Option<f64>, Option<f64>);

pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = format!("| {} |\n|---|{}\n", header.join(" | "), "--:|".repeat(header.len() - 1));
    rows.into_iter().for_each(|row| text += &format!("| {} |\n", row.join(" | ")));
    text + "\n"
}

impl Results {
    pub fn against_regex(title: &'static str) -> Self {
        Self { title, engines: vec!["tdfa", "regex"], rows: Vec::new() }
    }

    pub fn only(&self, wanted: fn(&str) -> bool) -> Self {
        Self {
            engines: self.engines.clone(),
            rows: self.rows.iter().filter(|row| wanted(row.0)).cloned().collect(),
            ..*self
        }
    }

    pub fn speeds(&self) -> String {
        let cell = |speed: &Option<f64>| {
            speed.map_or("–".to_owned(), |speed| format!("{speed:.*}", (speed < 10.0) as usize))
        };
        let rows = self
            .rows
            .iter()
            .map(|(name, speeds)| [name.to_string()].into_iter().chain(speeds.iter().map(cell)).collect());
        table(&[&[format!("{}, MB/s", self.title).as_str()], self.engines.as_slice()].concat(), rows)
    }

    /// A line for each speed: the part, the workload, the engine and its MB/s, with tabs between them.
    pub fn runs(&self) -> String {
        let mut text = String::new();
        for (name, speeds) in &self.rows {
            for (engine, speed) in self.engines.iter().zip(speeds) {
                text.extend(speed.map(|speed| format!("{}\t{name}\t{engine}\t{speed:.2}\n", self.title)));
            }
        }
        text
    }

    pub fn ratios(&self, targets: &[Target]) -> String {
        let column = |name| self.engines.iter().position(|&engine| engine == name);
        let row = |&(engine, peer, mean_target, worst_target): &Target| {
            let ratio = |(name, speeds): &(&'static str, Vec<Option<f64>>)| {
                Some((speeds[column(engine)?]? / speeds[column(peer)?]?, *name))
            };
            let ratios: Vec<(f64, &str)> = self.rows.iter().filter_map(ratio).collect();
            let label = format!("{engine} / {peer}");
            let Some(&(worst, name)) = ratios.iter().min_by(|one, other| one.0.total_cmp(&other.0)) else {
                return [vec![label, "missing".to_owned()], vec![String::new(); 4]].concat();
            };
            let mean = (ratios.iter().map(|ratio| ratio.0.ln()).sum::<f64>() / ratios.len() as f64).exp();
            let behind = ratios.iter().filter(|ratio| ratio.0 < 1.0).count();
            let verdict = |value: f64, target: Option<f64>| {
                target.map_or(String::new(), |target| {
                    format!("{target} {}", if value >= target { "met" } else { "**missed**" })
                })
            };
            vec![
                label,
                format!("{mean:.2}"),
                verdict(mean, mean_target),
                format!("{behind} of {} ({:.0}%)", ratios.len(), 100.0 * behind as f64 / ratios.len() as f64),
                format!("{worst:.2} ({name})"),
                verdict(worst, worst_target),
            ]
        };
        let title = format!("Ratio, {}", self.title);
        table(&[&title, "Geometric mean", "Target", "Behind", "Worst", "Target"], targets.iter().map(row))
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A dot for each engine and workload, on a logarithmic scale of speed.
pub fn chart(sections: &[Results]) -> String {
    const COLORS: [&str; 8] = ["#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73", "#cc79a7", "#9467bd", "#555555"];
    let x = |speed: f64| 150.0 + (speed.clamp(10.0, 100_000.0).log10() - 1.0) * 160.0;
    let mut engines: Vec<&str> = Vec::new();
    let (mut body, mut y) = (String::new(), 50);
    for section in sections {
        y += 26;
        body += &format!("<text x='10' y='{y}' font-weight='bold'>{}</text>\n", escape(section.title));
        for (name, speeds) in &section.rows {
            y += 20;
            body +=
                &format!("<text x='20' y='{y}'>{}</text><path d='M150 {} H790' stroke='#eee'/>\n", escape(name), y - 4);
            for (engine, speed) in
                section.engines.iter().zip(speeds).filter_map(|(engine, speed)| Some((engine, (*speed)?)))
            {
                engines.extend(Some(engine).filter(|engine| !engines.contains(engine)));
                let color = COLORS[engines.iter().position(|known| known == engine).unwrap_or(0) % COLORS.len()];
                body += &format!(
                    "<circle cx='{:.1}' cy='{}' r='5' fill='{color}' fill-opacity='0.85'/>\n",
                    x(speed),
                    y - 4
                );
            }
        }
    }
    let mut frame = String::new();
    for (index, (engine, color)) in engines.iter().zip(COLORS).enumerate() {
        let left = 155 + 82 * index;
        frame += &format!(
            "<circle cx='{left}' cy='16' r='5' fill='{color}'/><text x='{}' y='20'>{}</text>\n",
            left + 9,
            escape(engine)
        );
    }
    for (speed, label) in [(1e1, "10 MB/s"), (1e2, "100 MB/s"), (1e3, "1 GB/s"), (1e4, "10 GB/s"), (1e5, "100 GB/s")] {
        frame += &format!(
            "<path d='M{0} 56 V{1}' stroke='#ccc'/><text x='{0}' y='50' text-anchor='middle'>{label}</text>\n",
            x(speed),
            y + 8
        );
    }
    let height = y + 20;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='830' height='{height}' font-family='sans-serif' font-size='13'>\n\
         <rect width='830' height='{height}' fill='white'/>\n{frame}{body}</svg>\n"
    )
}
